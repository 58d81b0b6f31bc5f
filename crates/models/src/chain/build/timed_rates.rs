//! Evaluates the time-dependent rates and laws of a built model, at the times that a solver asks for.

use std::ops::Range;

use relitab_base::{Error, Result, number};
use relitab_calculus::{Breakpoint, Span, common_period};
use relitab_expr::{Doubles, Interpreter};
use relitab_laws::Law;
use relitab_markov::TimeDependentRates;

use super::clocks::law_of;
use super::sources::{solver_time, weights};
use super::{BuiltChain, StateSpace};
use crate::chain::rules::{ChainRules, CompiledTransition};

/// A built model with the interpreter that evaluates its time-dependent rates and laws.
pub struct RateEvaluator<'a, 'r> {
    pub rules: &'a ChainRules,
    pub built: &'a BuiltChain,
    pub run: Interpreter<'r, Doubles>,
}

impl RateEvaluator<'_, '_> {
    /// Does some work at a time, for each source of weights.
    fn each(
        &mut self,
        time: f64,
        mut work: impl FnMut(&CompiledTransition, &Range<u32>, &mut Interpreter<Doubles>) -> Result<()>,
    ) -> Result<()> {
        let (rules, built) = (self.rules, self.built);
        let StateSpace::Small(space) = &*built.states else { return Ok(()) };
        self.run.at_time(solver_time(time), |run| {
            built.sources.weights.iter().try_for_each(|((instance, _), (state, factors))| {
                let transition = space.bind_in(*state as usize, *instance, rules, run);
                work(transition, factors, run)
                    .map_err(|error| at_time(error, &space.packing.describe(&space.keys[*state as usize], rules), time))
            })
        })
    }
}

/// Adds to an error the state and the time at which it arose.
fn at_time(error: Error, state: &str, time: f64) -> Error {
    error.in_state(format!("{state}, at time {}", number::brief(time, 6)))
}

impl TimeDependentRates for RateEvaluator<'_, '_> {
    fn count(&self) -> usize {
        self.built.sources.count() as usize
    }

    fn factors(&mut self, time: f64) -> Result<Vec<f64>> {
        let (rules, mut all) = (self.rules, vec![1.0]);
        self.each(time, |transition, factors, run| {
            let (weights, rest) = weights(transition, rules, run)?;
            let has_a_rest = factors.len() > weights.len();
            if rest > 0.0 && !has_a_rest && transition.clock.is_some() {
                let error =
                    transition.timing.place.error("the branches of this clock come to less than 1 only now and then");
                return Err(error.hint("add a branch for the rest"));
            }
            all.extend(weights.into_iter().chain(has_a_rest.then_some(rest)));
            Ok(())
        })?;
        Ok(all)
    }

    fn breakpoints(&mut self, times: Span) -> Option<Vec<Breakpoint>> {
        let (rules, StateSpace::Small(space)) = (self.rules, &*self.built.states) else { return Some(Vec::new()) };
        Breakpoint::union(self.built.sources.weights.iter().map(|((instance, _), (state, _))| {
            let transition = space.bind_in(*state as usize, *instance, rules, &mut self.run);
            Breakpoint::union(transition.weights().map(|code| self.run.breakpoints(code, times)))
        }))
    }

    fn period(&self) -> Option<f64> {
        self.built.sources.periods.iter().try_fold(0.0, |all, period| common_period(all, (*period)?))
    }

    fn law(&mut self, source: u32, time: f64) -> Result<Law> {
        let (StateSpace::Small(space), Some(((instance, _), state))) =
            (&*self.built.states, self.built.sources.laws.get_index(source as usize))
        else {
            unreachable!("a source is that of a model that was explored state by state");
        };
        let timing = &space.bind_in(*state as usize, *instance, self.rules, &mut self.run).timing;
        let law = self.run.at_time(solver_time(time), |run| law_of(timing, run));
        let described = || space.packing.describe(&space.keys[*state as usize], self.rules);
        law.map(|(law, _)| law).map_err(|error| at_time(error, &described(), time))
    }

    fn in_state(&self, error: Error, state: usize, time: f64) -> Error {
        at_time(error, &self.built.states.describe(state, self.rules), time)
    }
}
