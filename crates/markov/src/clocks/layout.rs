//! The part that each clock of a process plays in the equations over time.

use std::sync::Arc;

use relitab_base::Result;
use relitab_calculus::common_period;
use relitab_laws::Law;

use super::schedule::{FiringSchedule, Repetition};
use crate::process::Process;
use crate::process::clocks::Clock;
use crate::process::timed_rates::{TimeDependentRates, Variation};

/// The clocks of a process, parted into scheduled ones and general ones.
pub struct ClockLayout {
    pub process: Arc<Process>,
    pub schedule: FiringSchedule,
    /// Whether each clock, by its id, is on the schedule.
    is_scheduled: Vec<bool>,
    /// Whether some other clock starts after time 0. If none does, each is a lifetime, whose hazard is a rate.
    pub restarts: bool,
    /// Whether several general clocks may run at once although they restart. They then start together.
    pub are_together: bool,
}

impl ClockLayout {
    /// The layout with some clocks on a schedule; `None` if the other clocks are neither all lifetimes, nor one at a
    /// time beside rates that only jump.
    pub fn new(process: Arc<Process>, is_scheduled: Vec<bool>) -> Option<Self> {
        let is_general = |clock: &&Clock| !is_scheduled[clock.id as usize];
        let starts_one = |state: usize| {
            process
                .moves(state)
                .any(|(fired, target)| process.started(state, fired, target).any(|clock| is_general(&clock)))
        };
        let restarts = (0..process.states()).any(starts_one);
        let is_alone = |state: usize| process.clocks.of(state).iter().filter(is_general).count() <= 1;
        let is_regenerative = (0..process.states()).all(is_alone)
            && process.variation < Variation::Smooth
            && process.clocks.all().iter().all(|clock| clock.source.is_none());
        if (restarts && !is_regenerative) || process.pauses() {
            return None;
        }
        Some(Self {
            schedule: FiringSchedule::new(&process, &is_scheduled),
            process,
            is_scheduled,
            restarts,
            are_together: false,
        })
    }

    /// The layout of a process with constant rates, in which no clock starts while another goes on; `None` for another.
    pub fn together(process: Arc<Process>) -> Option<Self> {
        let is_scheduled = vec![false; process.clocks.ids()];
        let schedule = FiringSchedule::new(&process, &is_scheduled);
        let layout = Self { schedule, process, is_scheduled, restarts: true, are_together: true };
        let process = &layout.process;
        let keeps_them_together = |state: usize| {
            process.moves(state).all(|(fired, target)| {
                !layout.continues(state, fired, target) || process.started(state, fired, target).next().is_none()
            })
        };
        let is_crowded = (0..process.states()).any(|state| process.clocks.of(state).len() > 1);
        (is_crowded && !process.reads_time() && !process.pauses() && (0..process.states()).all(keeps_them_together))
            .then_some(layout)
    }

    /// The clocks of a state that are not scheduled.
    pub fn generals(&self, state: usize) -> impl Iterator<Item = &Clock> {
        self.process.clocks.of(state).iter().filter(|clock| !self.is_scheduled[clock.id as usize])
    }

    /// The first general clock of a state.
    pub fn general(&self, state: usize) -> Option<&Clock> {
        self.generals(state).next()
    }

    /// The law of a state's general clock, which it must have.
    pub fn law(&self, state: usize) -> &Law {
        &self.general(state).expect("the state has a general clock").law
    }

    /// The positions in `Clocks::all` of the general clocks of some states, state by state.
    pub fn positions(&self, states: &[usize]) -> Vec<usize> {
        let clocks = &self.process.clocks;
        let all = states.iter().flat_map(|state| clocks.range(*state));
        all.filter(|position| !self.is_scheduled[clocks.all()[*position].id as usize]).collect()
    }

    /// Whether some general clock of a state keeps running through a move, in which a clock may have fired.
    pub fn continues(&self, state: usize, fired: Option<u32>, target: usize) -> bool {
        self.generals(state).any(|clock| Some(clock.id) != fired && self.process.clocks.runs(clock.id, target))
    }

    /// The different laws of the general clocks.
    pub fn general_laws(&self) -> Vec<Law> {
        let mut laws: Vec<Law> = Vec::new();
        for clock in (0..self.process.states()).flat_map(|state| self.generals(state)) {
            if !laws.contains(&clock.law) {
                laws.push(clock.law.clone());
            }
        }
        laws
    }

    /// The start and the period from which on both the schedule and the rates repeat, if they do.
    pub fn repetition(&self, timed_rates: &dyn TimeDependentRates) -> Option<Repetition> {
        let of_rates = if self.process.variation == Variation::None { 0.0 } else { timed_rates.period()? };
        let of_schedule = self.schedule.repetition.or_else(|| self.schedule.ending())?;
        let period = common_period(of_rates, of_schedule.period)
            .filter(|period| *period > 0.0 && !self.process.chain.is_discrete())?;
        Some(Repetition { period, ..of_schedule })
    }

    /// Whether some clock is not on the schedule.
    pub fn has_general_clocks(&self) -> bool {
        (0..self.process.states()).any(|state| self.general(state).is_some())
    }

    /// The factors of the branches' probabilities, for a firing at a time.
    pub fn factors(&self, time: f64, timed_rates: &mut dyn TimeDependentRates) -> Result<Vec<f64>> {
        if self.process.clocks.have_factors() { timed_rates.factors(time) } else { Ok(vec![1.0]) }
    }
}
