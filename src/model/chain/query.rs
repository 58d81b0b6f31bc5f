//! Evaluates the arguments of a call, in the states of a model that suits it.

use std::rc::Rc;

use super::build::{Built, InStates, States, build};
use super::kernel::Target;
use super::rules::Rules;
use crate::arithmetic::Bounded;
use crate::error::{Error, Result};
use crate::expr::{Call, Doubles, Interpreter};
use crate::measure::{Argument, Asked, Fate, Measure, Query, Role};
use crate::model::kind::Request;
use crate::solve::{InputErrors, Methods, RewardErrors};

/// A query, and the built model whose states it speaks of.
pub(super) struct Posed {
    pub built: Rc<Built>,
    /// Those behind the model's own shape and rates.
    pub methods: Methods,
    pub query: Query<f64>,
    pub errors: InputErrors,
}

/// A call, with the value of its single number if it has one.
#[derive(Clone, Copy)]
pub(super) struct Asking<'a> {
    pub call: &'a Call,
    /// The call's own, or else `at` for one moment of its sum.
    pub measure: &'static Measure,
    pub scalar: Option<Bounded>,
}

pub(super) fn pose(rules: &Rules, asking: Asking, request: &Request, run: &mut Interpreter<Doubles>) -> Result<Posed> {
    let call = asking.call;
    let target =
        call.argument(Role::Target).map(|code| Target { code, first_slot: call.first_slot, frame: run.frame.clone() });

    for (built, methods) in request.shelf.all::<Built>() {
        let is_own = built.states.are_of_the_sort_for(target.as_ref()) && built.states.stops().is_none();
        if target.is_none() && !is_own {
            continue;
        }
        match lower(rules, asking, &built, run) {
            Ok((query, errors)) if stays_within(&query, &built.states) => {
                return Ok(Posed { built, methods, query, errors });
            }
            Err(error) if is_own => return Err(error),
            // States that were explored for another call may be too few, or have one that this call never reaches.
            _ => {}
        }
    }

    let (built, methods) = build(rules, target.as_ref(), request, run)?;
    let (query, errors) = lower(rules, asking, &built, run)?;
    Ok(Posed { built, methods, query, errors })
}

fn lower(
    rules: &Rules,
    Asking { call, measure, scalar }: Asking,
    built: &Built,
    run: &mut Interpreter<Doubles>,
) -> Result<(Query<f64>, InputErrors)> {
    let mut errors =
        InputErrors { of_weights: built.weight_error, of_start: built.start_errors, ..InputErrors::default() };
    let mut arguments = Vec::with_capacity(call.arguments.len());
    for (role, code) in call.arguments_by_role() {
        if let Some(scalar) = scalar.filter(|_| !role.is_over_states()) {
            errors.of_argument = scalar.relative_error();
            arguments.push(Argument::Scalar(scalar.value, Some(scalar.value)));
            continue;
        }
        let time = scalar.filter(|_| measure.roles().any(|role| role == Role::Time));
        let InStates { values, radii } =
            run.at_time(time, |run| built.states.values(code, call.first_slot, rules, run))?;
        arguments.push(if role == Role::Reward {
            errors.of_reward = RewardErrors::of(&values, radii);
            Argument::Reward(values)
        } else {
            Argument::Condition(values.into_iter().map(|value| value != 0.0).collect())
        });
    }
    Ok((measure.lower(arguments, rules.is_discrete)?, errors))
}

/// Whether the query hits wherever the exploration stopped.
fn stays_within(query: &Query<f64>, states: &States) -> bool {
    let Some(stops) = states.stops() else { return true };
    let has_hit = |fates: &[Fate]| stops.iter().zip(fates).all(|(stops, fate)| !stops || *fate == Fate::Hit);
    query.stop.as_ref().is_some_and(|stop| has_hit(&stop.fates))
}

impl Posed {
    pub fn warning(&self, call: &Call) -> Option<Error> {
        let (Asked::Moment(_), Some(stop)) = (&self.query.asked, &self.query.stop) else { return None };
        let starts_inside = self.built.process.starts().all(|state| stop.fates[state] == Fate::Hit);
        // A target that moves with a loop variable may well begin at the start.
        let target = call.argument(Role::Target).filter(|_| starts_inside && call.free_slots().next().is_none())?;
        let warning = target.place.error("the model starts inside this target, so the time to it is 0");
        Some(warning.hint(
            "a model starts in its first state, or with each variable at its lowest, unless `initial` says otherwise",
        ))
    }
}
