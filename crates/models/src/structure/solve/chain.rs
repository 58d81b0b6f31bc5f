//! The states, rates and arguments of a structure as a chain, in any arithmetic.

use std::collections::BTreeMap;
use std::rc::Rc;

use relitab_arithmetic::{Bounded, ROUNDING};
use relitab_base::{Error, Result};
use relitab_logic::circuit::Wire;
use relitab_logic::dynamic::{Cause, Exploration};
use relitab_measures::{Argument, Quantity, Role};

use super::analyser::{Analyser, StructureArithmetic};
use super::call::LoweredCall;
use crate::structure::parts::ageing::Duration;
use crate::structure::parts::behaviour::EventBehaviour;

/// The relative error from the roundings between the arguments of an Erlang law and the rate of its stages.
const STAGE_ERROR: f64 = 8.0 * ROUNDING;

/// The error for a measure that can depend on the order of simultaneous failures.
pub fn order_matters() -> Error {
    let error = Error::accuracy(
        "this has no single value: it can depend on the order of failures that happen at the same moment",
    );
    error.hint("two dependants of one trigger stand under a priority gate, or two gates race for a spare; let one dependant trigger the other")
}

impl<A: StructureArithmetic> Analyser<'_, '_, A> {
    /// Explores the chain behind some outputs; `None` if the order of simultaneous failures can change an output. Fails
    /// if some part can stand in no chain.
    pub fn explore(&self, outputs: &[Wire], stops: usize, most: usize) -> Result<Option<Rc<Exploration>>> {
        let behaviours = &self.built.behaviours;
        for event in self.shape.events_behind(outputs) {
            let fault = match &behaviours.all[event] {
                EventBehaviour::Timed => "its probability reads `time()`",
                EventBehaviour::Share(..) => "common-cause factors split its probability, and not a rate",
                EventBehaviour::Ageing(ageing) if ageing.life.may_be_negative() => "its life can be negative",
                _ => continue,
            };
            let error = Error::input(format!("this measure needs a chain, and a part can stand in none if {fault}"));
            return Err(self
                .at_event(event, error.hint("outside dynamic gates, `at`, `accumulated` and `steady` need no chain")));
        }

        let exploration = self.shape.exploration(outputs, stops, &behaviours.abilities, most)?;
        for event in exploration.dormant_events.iter().copied() {
            let Some(ageing) = behaviours.all[event].ageing().filter(|ageing| ageing.life.law().is_some()) else {
                continue;
            };
            let dormancy = self.numbers().nearest(&ageing.dormancy);
            if ageing.life.stages().is_none()
                && dormancy != Some(1.0)
                && (dormancy != Some(0.0) || self.rules.has_repairs())
            {
                let error =
                    Error::input("a spare whose life has memory needs `dormancy: 1`, or 0 where nothing is mended");
                return Err(self.at_event(event, error.hint("an exponential or Erlang life takes any dormancy")));
            }
        }
        let rate = |cause| self.numbers().nearest(&self.rate(cause).ok()??);
        Ok(exploration.is_indifferent_to_order(rate).then_some(exploration))
    }

    /// The life or the repair time whose end is the cause of a move; `None` for a test.
    pub fn duration(&self, cause: Cause) -> Option<&Duration<A::Number>> {
        match cause {
            Cause::Wear { event, .. } => Some(&self.built.behaviours.all[event].ageing()?.life),
            Cause::Repair(event) => self.built.behaviours.all[event].ageing()?.repair.as_ref(),
            Cause::Test { .. } => None,
        }
    }

    /// The rate of a move, times the dormancy factor for a dormant spare; `None` for a move that needs a clock.
    pub fn rate(&self, cause: Cause) -> Result<Option<A::Number>> {
        let (numbers, Some(duration)) = (self.numbers(), self.duration(cause)) else { return Ok(None) };
        let rate = match (duration, duration.stages(), cause) {
            (Duration::Rate(rate), ..) => rate.clone(),
            (Duration::Law(law), Some((stages, rate)), _) if stages == 1 || matches!(cause, Cause::Wear { .. }) => {
                let method_error =
                    |argument| numbers.method_error(argument) / numbers.nearest(argument).unwrap_or(1.0).abs();
                numbers
                    .adopt(Bounded::computed(rate, STAGE_ERROR + law.arguments.iter().map(method_error).sum::<f64>()))?
            }
            _ => return Ok(None),
        };
        match (cause, self.built.behaviours.all.as_slice()) {
            (Cause::Wear { event, is_dormant: true }, all) if let Some(ageing) = all[event].ageing() => {
                numbers.multiply(&rate, &ageing.dormancy).map(Some)
            }
            _ => Ok(Some(rate)),
        }
    }

    /// The states in which a chain can begin, each with its probability.
    pub fn starts(&self, exploration: &Exploration) -> Result<BTreeMap<usize, A::Number>> {
        let (numbers, mut starts) = (self.numbers(), BTreeMap::new());
        for start in &exploration.starts {
            let mut probability = numbers.whole(1);
            for (event, has_failed) in exploration.uncertain.iter().zip(&start.failures) {
                let initially = match &self.built.behaviours.all[*event] {
                    EventBehaviour::Fixed(initially) => Some(initially),
                    other => other.ageing().and_then(|ageing| ageing.initially_down.as_ref()),
                };
                let initially = initially.expect("an uncertain start has a probability");
                probability =
                    numbers.multiply(&probability, if *has_failed { &initially.holds } else { &initially.fails })?;
            }
            let total = starts.entry(start.state as usize).or_insert(numbers.whole(0));
            *total = numbers.add(total, &probability)?;
        }
        starts.retain(|_, probability| !numbers.is_zero(probability));
        Ok(starts)
    }

    /// The outputs of the chain that answers a call, and how many of them stop it.
    pub fn outputs(&self, call: &LoweredCall<A::Number>) -> (Vec<Wire>, usize) {
        let reads_all = match call.measure.quantity {
            Quantity::Frequency => call.conditions[0] != !call.conditions[1],
            Quantity::States => true,
            Quantity::Average(_)
            | Quantity::Total(_)
            | Quantity::TotalToHit
            | Quantity::At(_)
            | Quantity::Accumulated(_)
            | Quantity::Sojourn
            | Quantity::Moment
            | Quantity::Quantile
            | Quantity::Next
            | Quantity::Life
            | Quantity::OccupationCdf
            | Quantity::Filtered(_)
            | Quantity::OfParts(_) => false,
        };
        let all = (0..self.shape.events()).filter(|_| reads_all).map(|event| self.event(event));
        let stops = call.measure.roles().filter(|role| [Role::Target, Role::Rival].contains(role)).count();
        (call.wires().into_iter().chain(all).collect(), stops)
    }

    /// The arguments of a call, evaluated in the states of its chain.
    pub fn arguments(
        &self,
        call: &LoweredCall<A::Number>,
        exploration: &Exploration,
    ) -> Result<Vec<Argument<A::Number>>> {
        let (numbers, mut arguments, mut position) = (self.numbers(), Vec::new(), 0);
        let outcome_of = |state: &u32| &exploration.outcomes[*state as usize];
        for role in call.measure.roles() {
            arguments.push(match (&call.scalar, &call.reward) {
                (Some(scalar), _) if !role.is_over_states() => {
                    Argument::Scalar(scalar.clone(), numbers.nearest(scalar))
                }
                (_, Some(reward)) if role == Role::Reward => {
                    let earned = |outcome: &Vec<bool>| {
                        let values = reward.term.values.iter().zip(&outcome[call.conditions.len()..]);
                        numbers.sum(values.filter(|(_, holds)| **holds).map(|((value, _), _)| value))
                    };
                    Argument::Reward(exploration.outcome_of.iter().map(outcome_of).map(earned).collect::<Result<_>>()?)
                }
                _ => {
                    position += 1;
                    Argument::Condition(
                        exploration.outcome_of.iter().map(|state| outcome_of(state)[position - 1]).collect(),
                    )
                }
            });
        }
        Ok(arguments)
    }
}
