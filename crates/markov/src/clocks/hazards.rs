//! A clock that runs from time 0 and never restarts is as old as the process, so its hazard is a rate that changes with
//! the time.

use relitab_base::{Error, Result};
use relitab_calculus::{Breakpoint, Span};
use relitab_laws::{Law, Tails};

use crate::process::timed_rates::TimeDependentRates;

/// Once less than this survives, a hazard is not needed, and might overflow.
const NONE_SURVIVE: f64 = 1e-60;

/// The law of a clock that runs from time 0 and never restarts, with the breakpoints of its hazard.
pub(super) struct Lifetime {
    pub law: Law,
    breakpoints: Vec<Breakpoint>,
    end: f64,
}

impl Lifetime {
    /// The lifetime with a law. It ends where less than `NONE_SURVIVE` is left.
    pub fn new(law: Law) -> Result<Self> {
        let end = law.quantile(Tails { below: 1.0, above: NONE_SURVIVE });
        let breakpoints = [law.breakpoints()?, vec![Breakpoint::jump(end)]].concat();
        Ok(Self { law, breakpoints, end })
    }

    /// The hazard f(t) / R(t) at a time, without the atoms.
    fn hazard(&self, time: f64) -> f64 {
        let (tails, density) = self.law.tails_and_density(time);
        if time < self.end && density > 0.0 { density / tails.above } else { 0.0 }
    }
}

/// A model's factors, and then the hazards of some lifetimes.
pub(super) struct WithHazards<'a> {
    pub model: &'a mut dyn TimeDependentRates,
    /// Whether the process has any of the model's factors.
    pub reads_the_model: bool,
    pub lives: &'a [Lifetime],
}

impl TimeDependentRates for WithHazards<'_> {
    fn count(&self) -> usize {
        self.lives.len() + if self.reads_the_model { self.model.count() } else { 1 }
    }

    fn factors(&mut self, time: f64) -> Result<Vec<f64>> {
        let mut factors = if self.reads_the_model { self.model.factors(time)? } else { vec![1.0] };
        factors.extend(self.lives.iter().map(|life| life.hazard(time)));
        Ok(factors)
    }

    fn breakpoints(&mut self, times: Span) -> Option<Vec<Breakpoint>> {
        let of_lives = self.lives.iter().flat_map(|life| &life.breakpoints).filter(|point| point.is_within(times));
        let of_the_model = if self.reads_the_model { self.model.breakpoints(times) } else { Some(Vec::new()) };
        Breakpoint::union([of_the_model, Some(of_lives.copied().collect())])
    }

    fn law(&mut self, source: u32, time: f64) -> Result<Law> {
        self.model.law(source, time)
    }

    fn in_state(&self, error: Error, state: usize, time: f64) -> Error {
        self.model.in_state(error, state, time)
    }
}
