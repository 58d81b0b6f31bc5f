//! One path of a process, event by event.

use rand::{RngExt, SeedableRng};
use rand_distr::Exp1;
use rand_pcg::Pcg64Mcg;
use relitab_base::Error;
use relitab_base::threads::checkpoint;

use super::setup::{SimulationModel, TimedLaws};
use crate::limits::SAME_TIME;
use crate::process::Process;
use crate::process::clocks::Clock;

/// So many events in no time at all are taken for an endless loop.
const MAX_INSTANT_EVENTS: u32 = 1_000_000;

/// Why a path cannot go on.
#[derive(Debug)]
pub(super) enum PathError {
    OutOfEvents,
    TimeStandsStill,
    Fault(Error),
}

/// The state of one clock on a path.
#[derive(Clone, Copy, Default)]
struct Timer {
    left: f64,
    /// The time that was drawn.
    span: f64,
    age: f64,
    /// The last step in which it ran; 0 once it has fired.
    step: u64,
}

/// One sample path, at the start of a stay whose length has been drawn.
pub(super) struct SamplePath<'p> {
    process: &'p Process,
    pub model: &'p SimulationModel<'p>,
    laws: Option<TimedLaws<'p>>,
    pub random: Pcg64Mcg,
    timers: Vec<Timer>,
    step: u64,
    first_step: u64,
    instant_events: u32,
    /// Which of the state's clocks ends the stay, if no rate does.
    firing: Option<usize>,
    /// Where a rate that reads the time leads, if that ends the stay.
    led_to: Option<usize>,
    pub state: usize,
    /// The time at which the path entered its state.
    pub now: f64,
    /// How long the path stays in its state; infinite if that absorbs.
    pub hold: f64,
    pub events_left: u64,
    /// Whether any path so far has drawn a random number.
    pub is_random: bool,
}

impl<'p> SamplePath<'p> {
    /// A path that has not started, with a budget of events.
    pub fn new(model: &'p SimulationModel, laws: Option<TimedLaws<'p>>, events_left: u64) -> Self {
        let process = model.process;
        Self {
            process,
            model,
            laws,
            random: Pcg64Mcg::new(0),
            timers: vec![Timer::default(); process.clocks.ids()],
            step: 0,
            first_step: 0,
            instant_events: 0,
            firing: None,
            led_to: None,
            state: 0,
            now: 0.0,
            hold: 0.0,
            events_left,
            is_random: false,
        }
    }

    /// Begins anew. With a seed to each path, neighbouring runs of a sweep err alike.
    pub fn start(&mut self, seed: u64) -> Result<(), PathError> {
        self.random = Pcg64Mcg::seed_from_u64(seed);
        self.step += 1;
        (self.first_step, self.instant_events, self.now) = (self.step, 0, 0.0);
        let initial = self.process.chain.initial.iter().map(|(state, share)| (*state as usize, *share));
        let state = self.choose(initial, 1.0);
        self.enter(state)
    }

    /// A random number, uniform from 0 to 1.
    pub fn uniform(&mut self) -> f64 {
        self.is_random = true;
        self.random.random()
    }

    /// Takes one event from the budget, and fails if none is left.
    pub fn count_an_event(&mut self) -> Result<(), PathError> {
        checkpoint();
        self.events_left = self.events_left.checked_sub(1).ok_or(PathError::OutOfEvents)?;
        Ok(())
    }

    /// How long each clock, by its id, had run when the path entered its state. It is 0 for one that is neither running
    /// nor paused.
    pub fn ages(&self, resumes: &[bool]) -> impl Iterator<Item = f64> {
        let is_kept =
            |timer: &Timer, resumes: bool| timer.step == self.step || (resumes && timer.step > self.first_step);
        self.timers
            .iter()
            .zip(resumes)
            .map(move |(timer, resumes)| if is_kept(timer, *resumes) { timer.age } else { 0.0 })
    }

    /// Ends the stay, which must be finite.
    #[inline]
    pub fn advance(&mut self) -> Result<(), PathError> {
        let (process, clocks) = (self.process, self.process.clocks.of(self.state));
        let fired_span = self.firing.map(|index| self.timers[clocks[index].id as usize].span);
        for clock in clocks {
            let timer = &mut self.timers[clock.id as usize];
            (timer.left, timer.age) = (timer.left - self.hold, timer.age + self.hold);
            if fired_span.is_some_and(|span| timer.left <= SAME_TIME * span.min(timer.span)) {
                timer.left = 0.0;
            }
        }
        self.instant_events = if self.hold > 0.0 { 0 } else { self.instant_events + 1 };
        if self.instant_events > MAX_INSTANT_EVENTS {
            return Err(PathError::TimeStandsStill);
        }
        self.now += self.hold;
        let (model, now) = (self.model, self.now);
        if let Some(factors) = model.factors.as_ref().filter(|factors| now * (1.0 - 2.0 * SAME_TIME) > factors.end()) {
            let never_ends = || {
                Error::accuracy(
                    "a path may stay for ever where its rates have fallen to 0, which a simulation cannot weigh",
                )
            };
            return Err(PathError::Fault(factors.fault.clone().unwrap_or_else(never_ends)));
        }

        let target = match (self.firing, self.led_to) {
            (Some(index), _) => {
                self.timers[clocks[index].id as usize].step = 0;
                let branches = process.clocks.arrows(&clocks[index]);
                self.choose(
                    branches.map(|arrow| (arrow.target, arrow.weight * model.factor_at(arrow.factor, now))),
                    1.0,
                )
            }
            (None, Some(target)) => target,
            (None, None) if model.factors.is_none() => {
                self.choose(process.chain.edges(self.state), model.leaving_rates[self.state])
            }
            (None, None) => {
                let constant = process.arrows(self.state).filter(|arrow| arrow.factor == 0);
                self.choose(constant.map(|arrow| (arrow.target, arrow.weight)), model.leaving_rates[self.state])
            }
        };
        self.enter(target)
    }

    #[inline]
    fn choose(&mut self, mut options: impl Iterator<Item = (usize, f64)>, total: f64) -> usize {
        let (mut chosen, mut passed) = options.next().expect("there is always somewhere to go");
        let mut point = None;
        for (option, weight) in options {
            if *point.get_or_insert_with(|| total * self.uniform()) < passed {
                break;
            }
            (chosen, passed) = (option, passed + weight);
        }
        chosen
    }

    #[inline]
    fn enter(&mut self, state: usize) -> Result<(), PathError> {
        self.count_an_event()?;
        (self.state, self.hold, self.firing, self.led_to) = (state, f64::INFINITY, None, None);
        let mut first_span: f64 = 0.0;
        for (index, clock) in self.process.clocks.of(state).iter().enumerate() {
            let last_step = self.timers[clock.id as usize].step;
            if last_step != self.step && !(clock.resumes && last_step > self.first_step) {
                let span = self.draw(clock)?;
                self.timers[clock.id as usize] = Timer { left: span, span, age: 0.0, step: 0 };
            }
            let timer = &mut self.timers[clock.id as usize];
            timer.step = self.step + 1;
            // Of clocks that expire together, the one written first fires first.
            if timer.left < self.hold - SAME_TIME * first_span.min(timer.span) {
                (self.hold, self.firing, first_span) = (timer.left, Some(index), timer.span);
            }
        }
        self.step += 1;
        if self.model.leaving_rates[state] > 0.0 {
            let hold = self.hold_by_rates();
            if hold < self.hold {
                (self.hold, self.firing) = (hold, None);
            }
        }
        self.race_the_changing_rates();
        Ok(())
    }

    #[inline]
    fn draw(&mut self, clock: &Clock) -> Result<f64, PathError> {
        let timed = clock
            .source
            .zip(self.laws)
            .map(|(source, laws)| laws(source, self.now))
            .transpose()
            .map_err(PathError::Fault)?;
        let law = timed.as_ref().unwrap_or(&clock.law);
        self.is_random |= law.is_random();
        Ok(law.sample(&mut self.random))
    }

    #[inline]
    fn race_the_changing_rates(&mut self) {
        let Some(factors) = &self.model.factors else { return };
        for arrow in self.process.arrows(self.state).filter(|arrow| arrow.factor > 0) {
            self.is_random = true;
            let amount = self.random.sample::<f64, _>(Exp1) / arrow.weight;
            if let Some(hold) = factors.time_for(arrow.factor, self.now, amount, self.hold) {
                (self.hold, self.firing, self.led_to) = (hold, None, Some(arrow.target));
            }
        }
    }

    /// What the firing earns that ends the stay, or 0 if a rate ends it. `gains` are in the order of `Clocks::all`.
    pub fn gain_of_the_firing(&self, gains: &[f64]) -> f64 {
        self.firing.map_or(0.0, |index| gains[self.process.clocks.range(self.state).start + index])
    }

    /// Whether it stays where it is for ever.
    pub fn has_come_to_rest(&self) -> bool {
        self.hold.is_infinite() && self.model.factors.as_ref().is_none_or(|factors| factors.fault.is_none())
    }

    #[inline]
    fn hold_by_rates(&mut self) -> f64 {
        let rate = self.model.leaving_rates[self.state];
        let stay = self.process.chain.stay.as_ref().map(|stay| stay[self.state]);
        if stay == Some(0.0) {
            return 1.0;
        }
        self.is_random = true;
        let draw: f64 = self.random.sample(Exp1);
        match stay {
            None => draw / rate,
            Some(stay) => {
                // The number of steps is geometric. The logarithm comes from whichever probability is the smaller.
                let log_stay = if stay < 0.5 { libm::log(stay) } else { libm::log1p(-rate) };
                (draw / -log_stay).floor() + 1.0
            }
        }
    }
}

/// A time in which a path earns at one rate.
#[derive(Debug, Clone, Copy)]
pub(super) struct RewardStay {
    pub start: f64,
    pub end: f64,
    /// The reward, times the path's weight.
    pub worth: f64,
}
