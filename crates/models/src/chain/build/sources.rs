//! The rates, probabilities and laws that read the time.
//!
//! A source is a transition instance, with values for the variables that those expressions read. States that agree on
//! these variables share the source, so that it is evaluated once for each time.

use std::ops::Range;

use indexmap::IndexMap;
use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Result, number};
use relitab_calculus::common_period;
use relitab_expr::{Code, Doubles, Interpreter, Trend};
use relitab_markov::{SUM_TOLERANCE, Variation};

use crate::chain::explore::space::SmallSpace;
use crate::chain::rules::{ChainRules, CompiledTransition};

/// The cap on a rate, which keeps its products finite. A greater rate, such as a hazard past the end of its law, is as
/// good as this one.
const MAX_RATE: f64 = 1e100;

/// The powers of ten near which a clock's branches are probed. If they leave no probability over at any of these times,
/// they are taken never to.
const PROBED_DECADES: Range<i32> = -4..10;

/// The factor that moves each probed time a little off its power of ten.
const PROBE_FACTOR: f64 = 0.73;

/// An instance, and the values of the variables that it reads.
type SourceKey = (u32, Vec<i64>);

/// The sources of the weights and laws that read the time.
///
/// Each weight of a source has a factor, which is a function of the time. Factor 0 is the constant 1.
#[derive(Default)]
pub struct TimedSources {
    /// The sources of weights, each with one of its states and the factors of its branches.
    pub(super) weights: IndexMap<SourceKey, (u32, Range<u32>)>,
    /// The sources of laws, each with one of its states.
    pub(super) laws: IndexMap<SourceKey, u32>,
    /// Whether the weights are constant, change in steps, or change smoothly.
    pub variation: Variation,
    /// The period of each source of weights; `None` where it has none.
    pub(super) periods: Vec<Option<f64>>,
}

/// The source of some expressions of an instance in a state.
fn key<'c>(instance: u32, state: u32, codes: impl Iterator<Item = &'c Code>, space: &SmallSpace) -> SourceKey {
    let read: Vec<usize> = codes.flat_map(Code::free_slots).collect();
    (instance, space.packing.values_of(&space.keys[state as usize], |variable| read.contains(&variable)))
}

/// A time that a solver has chosen, as the interpreter takes it.
pub(super) fn solver_time(time: f64) -> Option<Bounded> {
    Some(Bounded::new(time, 0.0, Origin::Solved))
}

impl TimedSources {
    /// The number of factors, including the constant one.
    pub(super) fn count(&self) -> u32 {
        self.weights.last().map_or(1, |(_, (_, factors))| factors.end)
    }

    /// The factors of an instance in a state: one for each branch, and one more if a clock may fire without effect. The
    /// result is `None` if the weights are constant. A new source is added.
    pub fn factors_of(
        &mut self,
        instance: u32,
        state: u32,
        rules: &ChainRules,
        space: &SmallSpace,
        run: &mut Interpreter<Doubles>,
    ) -> Option<Range<u32>> {
        let transition = Some(space.transition(instance, rules)).filter(|transition| transition.varies(run))?;
        let key = key(instance, state, transition.weights(), space);
        if let Some((_, factors)) = self.weights.get(&key) {
            return Some(factors.clone());
        }

        space.bind_in(state as usize, instance, rules, run);
        let is_smooth = transition.weights().any(|code| run.trend(code) == Trend::Smooth);
        self.variation = self.variation.max(if is_smooth { Variation::Smooth } else { Variation::Stepwise });
        self.periods.push(transition.weights().try_fold(0.0, |all, code| common_period(all, run.period(code)?)));
        let leaves_some = |decade: i32| {
            let weights = run.at_time(solver_time(PROBE_FACTOR * number::power_of_ten(decade)), |run| {
                weights(transition, rules, run)
            });
            weights.is_ok_and(|(_, rest)| rest > 0.0)
        };
        let has_a_rest = transition.clock.is_some() && PROBED_DECADES.into_iter().any(leaves_some);
        let factors = self.count()..self.count() + transition.branches.len() as u32 + u32::from(has_a_rest);
        self.weights.insert(key, (state, factors.clone()));
        Some(factors)
    }

    /// The source of the law of an instance in a state, which is added if it is new; `None` if the law does not read
    /// the time.
    pub fn of_law(
        &mut self,
        instance: u32,
        state: u32,
        rules: &ChainRules,
        space: &SmallSpace,
        run: &mut Interpreter<Doubles>,
    ) -> Option<u32> {
        let timing = Some(&*space.transition(instance, rules).timing).filter(|timing| run.reads_time(timing))?;
        let entry = self.laws.entry(key(instance, state, [timing].into_iter(), space));
        let source = entry.index() as u32;
        entry.or_insert(state);
        Some(source)
    }
}

/// Evaluates a rate or a probability that reads the time, capped at `MAX_RATE`. Fails if it is surely negative.
fn weight(code: &Code, what: &str, run: &mut Interpreter<Doubles>) -> Result<f64> {
    let weight = run.number(code)?;
    if weight.value < -weight.radius() {
        return Err(code.place.error(format!("this {what} turns negative")));
    }
    Ok(weight.value.clamp(0.0, MAX_RATE))
}

/// The weight of each branch of a transition at the interpreter's time, and the probability that the branches leave
/// over.
pub(super) fn weights(
    transition: &CompiledTransition,
    rules: &ChainRules,
    run: &mut Interpreter<Doubles>,
) -> Result<(Vec<f64>, f64)> {
    let rate = if transition.clock.is_some() { 1.0 } else { weight(&transition.timing, rules.weight_name(), run)? };
    let (mut weights, mut rest) = (Vec::new(), 1.0);
    for code in transition.branches.iter().map(|branch| branch.probability.as_ref()) {
        let share = code.map_or(Ok(1.0), |code| weight(code, "probability", run))?;
        rest -= share;
        if let Some(code) = code.filter(|_| rest < -SUM_TOLERANCE) {
            return Err(code.place.error("the branches' probabilities come to more than 1 with this one"));
        }
        weights.push(rate * share);
    }
    Ok((weights, if rest > SUM_TOLERANCE { rest } else { 0.0 }))
}
