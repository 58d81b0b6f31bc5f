//! What happens at one instant: atoms of the general clocks fire, and so do the scheduled clocks.

use std::collections::BTreeMap;

use relitab_base::{Error, Result};

use super::cohort::{Cohort, occupancy_after, still_running};
use super::equations::WORTH_FOLLOWING;
use super::{RenewalIntegrator, old_cohorts};
use crate::limits::SAME_TIME;
use crate::process::timed_rates::TimeDependentRates;
use crate::question::time_stands_still;

/// So many rounds of firings in no time are taken for an endless loop.
const MAX_ROUNDS: usize = 100_000;

/// A firing of a clock that was in a state at an earlier time. Times are by their bits, which are in their order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PendingFiring {
    time: u64,
    state: usize,
    lag: u64,
}

impl PendingFiring {
    /// The time at which the firing is due.
    pub fn time(&self) -> f64 {
        f64::from_bits(self.time)
    }
}

impl RenewalIntegrator {
    /// Puts a probability into a state, whose clock starts if it has one.
    pub(super) fn enter(&mut self, state: usize, mass: f64) -> Result<()> {
        let now = self.time;
        if mass <= WORTH_FOLLOWING {
            self.has_dropped |= mass > 0.0;
            return Ok(());
        }
        self.kinks.add_after(now, 0);
        if self.layout.general(state).is_none() {
            self.followed.insert(state);
            self.free[state] += mass;
            return Ok(());
        }

        match self.sources.entry(state).or_default().atoms.as_mut_slice() {
            [.., (time, earlier)] if *time == now => *earlier += mass,
            _ => self.sources.entry(state).or_default().atoms.push((now, mass)),
        }
        for atom in self.segment().period(state, 0.0)?.kernel.atoms.clone() {
            let due = PendingFiring { time: (now + atom.time).to_bits(), state, lag: atom.time.to_bits() };
            *self.pending_firings.entry(due).or_default() += mass * atom.weight;
        }
        Ok(())
    }

    /// Fires all that is due. If anything is, it gives the jumps that are counted.
    pub(super) fn fire(&mut self, timed_rates: &mut dyn TimeDependentRates) -> Result<Option<f64>> {
        let (soon, mut jumps) = (self.time * (1.0 + SAME_TIME), None);
        for _ in 0..MAX_ROUNDS {
            let scheduled = self.layout.schedule.firing(self.next_firing).filter(|firing| firing.time <= soon);
            let counted = if self.pending_firings.keys().next().is_some_and(|due| due.time() <= soon) {
                self.fire_atoms(scheduled.map(|firing| firing.clock), timed_rates)?
            } else if let Some(firing) = scheduled {
                self.next_firing += 1;
                self.fire_scheduled(firing.clock, timed_rates)?
            } else {
                if jumps.is_some() {
                    self.width_control.restart();
                }
                return Ok(jumps);
            };
            jumps = Some(jumps.unwrap_or(0.0) + counted);
        }
        Err(time_stands_still())
    }

    /// Fires the atoms that are due, and gives the jumps that are counted. `rival` is a scheduled clock that is due
    /// too.
    fn fire_atoms(&mut self, rival: Option<u32>, timed_rates: &mut dyn TimeDependentRates) -> Result<f64> {
        let layout = self.layout.clone();
        let soon = self.time * (1.0 + SAME_TIME);
        let factors = self.layout.factors(self.time, timed_rates)?;
        let (mut entering, mut jumps) = (BTreeMap::<usize, f64>::new(), 0.0);
        while let Some((due, mass)) = self
            .pending_firings
            .first_entry()
            .filter(|first| first.key().time() <= soon)
            .map(|first| first.remove_entry())
        {
            let period = self.segment().period(due.state, 0.0)?;
            let shares = period.kernel.source.firings_at(f64::from_bits(due.lag));
            let clocks =
                period.places.states.iter().flat_map(|state| layout.generals(*state).map(|clock| (*state, clock)));
            for ((state, clock), share) in Vec::from_iter(clocks.zip(shares)) {
                let mut earlier = layout.process.clocks.of(state).iter().take_while(|other| other.id != clock.id);
                if earlier.any(|other| Some(other.id) == rival) {
                    return Err(Error::accuracy(
                        "a general clock expires at the very time of a scheduled one that goes first",
                    ));
                }
                for arrow in layout.process.clocks.arrows(clock) {
                    let moved = mass * share * arrow.at(&factors);
                    if !layout.continues(state, Some(clock.id), arrow.target) {
                        *entering.entry(arrow.target).or_default() += moved;
                    }
                    jumps += moved * self.options.worth(&layout.process, state, Some(clock.id), arrow.target);
                }
            }
        }
        entering.into_iter().try_for_each(|(state, mass)| self.enter(state, mass))?;
        Ok(jumps)
    }

    fn fire_scheduled(&mut self, id: u32, timed_rates: &mut dyn TimeDependentRates) -> Result<f64> {
        let layout = self.layout.clone();
        let now = self.time;
        let factors = self.layout.factors(self.time, timed_rates)?;
        let branches = |state: usize| {
            let clock = layout.process.clocks.of(state).iter().find(|clock| clock.id == id);
            let arrows =
                clock.map(|clock| layout.process.clocks.arrows(clock).map(|arrow| (arrow.target, arrow.at(&factors))));
            arrows.map_or(vec![(state, 1.0)], Iterator::collect)
        };
        self.gather_cohorts()?;

        let (mut entering, mut jumps) = (BTreeMap::<usize, f64>::new(), 0.0);
        for state in 0..self.free.len() {
            let mass = std::mem::take(&mut self.free[state]);
            for (target, share) in branches(state).into_iter().filter(|_| mass > 0.0) {
                *entering.entry(target).or_default() += mass * share;
                jumps += mass * share * self.options.worth(&layout.process, state, Some(id), target);
            }
        }
        for cohort in std::mem::take(&mut self.cohorts) {
            let mut moved = Cohort::default();
            for (state, source) in cohort.0 {
                let mass = still_running(&source, self.segment().plain(state, now - source.earliest())?, now);
                for (target, share) in branches(state) {
                    match layout.continues(state, Some(id), target) {
                        true => moved.add(target, share, &source),
                        false => *entering.entry(target).or_default() += mass * share,
                    }
                    jumps += mass * share * self.options.worth(&layout.process, state, Some(id), target);
                }
            }
            self.cohorts.push(moved);
        }

        self.renew_pending_firings()?;
        entering.into_iter().try_for_each(|(state, mass)| self.enter(state, mass))?;
        Ok(jumps)
    }

    /// Every running clock, by its start and by its state now.
    fn present_cohorts(&mut self) -> Result<Vec<Cohort>> {
        let (segment, mut all) = (self.segments.last_mut().expect("there is one from the start"), Vec::new());
        for cohort in &self.cohorts {
            all.push(cohort.evolved(segment, self.time - self.since)?);
        }
        for (start, source) in &self.sources {
            all.push(Cohort::of_starts(*start, source, segment, self.time)?);
        }
        all.iter_mut().try_for_each(|cohort| cohort.thin(segment, self.time))?;
        all.retain(|cohort| !cohort.0.is_empty());
        Ok(all)
    }

    /// Makes the present time that of the last jump.
    pub(super) fn gather_cohorts(&mut self) -> Result<()> {
        let (cohorts, layout, now) = (self.present_cohorts()?, self.layout.clone(), self.time);
        (self.cohorts, self.since) = (old_cohorts::joined(cohorts, &layout, self.segment(), now)?, now);
        self.sources.clear();
        self.kinks.add_after(self.time, 0);
        self.width_control.restart();
        Ok(())
    }

    /// Lists anew the atoms that are still to fire, from the cohorts.
    pub(super) fn renew_pending_firings(&mut self) -> Result<()> {
        let (segment, now) = (self.segments.last_mut().expect("there is one from the start"), self.time);
        self.pending_firings.clear();
        for (state, source) in self.cohorts.iter().flat_map(|cohort| &cohort.0) {
            for atom in &segment.plain(*state, 0.0)?.atoms {
                for (start, mass) in
                    source.atoms.iter().filter(|(start, _)| start + atom.time > now * (1.0 + SAME_TIME))
                {
                    let due = PendingFiring {
                        time: (start + atom.time).to_bits(),
                        state: *state,
                        lag: (start + atom.time - now).to_bits(),
                    };
                    *self.pending_firings.entry(due).or_default() += mass * atom.weight;
                }
            }
        }
        Ok(())
    }

    /// The probability of each state now.
    pub(super) fn distribution(&mut self) -> Result<Vec<f64>> {
        let (mut distribution, now) = (self.free.clone(), self.time);
        if self.layout.are_together {
            let segment = self.segments.last_mut().expect("there is one from the start");
            for (start, source) in &self.sources {
                let period = segment.period(*start, (now * (1.0 + 2.0 * SAME_TIME) - source.earliest()).next_up())?;
                let shares = occupancy_after(source, &period.kernel, now);
                period.places.states.iter().zip(shares).for_each(|(state, share)| distribution[*state] += share);
            }
            return Ok(distribution);
        }
        for (state, source) in self.present_cohorts()?.into_iter().flat_map(|cohort| cohort.0) {
            distribution[state] += still_running(&source, self.segment().plain(state, now - source.earliest())?, now);
        }
        Ok(distribution)
    }
}
