//! Evaluates the arguments of a call, in the states of a model that suits it.

use std::rc::Rc;

use relitab_arithmetic::{Bounded, Doubt};
use relitab_base::{Error, Result};
use relitab_expr::{Call, Code, Doubles, Interpreter, Op};
use relitab_markov::{InputErrors, Methods, RewardErrors};
use relitab_measures::{Absorption, Argument, Asked, Measure, Query, Role};

use super::firings;
use super::from_each::FromEach;
use crate::cache::Cached;
use crate::chain::build::{BuiltChain, StateSpace, build};
use crate::chain::explore::kernel::ExplorationTarget;
use crate::chain::explore::packing::ValuesByState;
use crate::chain::rules::ChainRules;
use crate::interface::SolveRequest;

/// A query, and the built model whose states it speaks of.
pub struct PosedQuery {
    pub built: Rc<BuiltChain>,
    /// The methods behind the model's own graph and rates.
    pub methods: Methods,
    pub query: Query<f64>,
    pub errors: InputErrors,
}

/// A call of a measure, with the value of its scalar argument if it has one, such as a time or an order.
#[derive(Clone, Copy)]
pub struct MeasureCall<'a> {
    pub call: &'a Call,
    /// The call's own measure, or else `at` for one instant of an accumulated reward or for a limit.
    pub measure: &'static Measure,
    pub scalar: Option<Bounded>,
    /// Whether the reward is evaluated. Otherwise it is 0, and the caller puts another in its place.
    pub has_a_reward: bool,
    /// Whether the states at which an exploration has stopped are known to be those of the call's target.
    pub is_explored_to_its_target: bool,
}

impl<'a> MeasureCall<'a> {
    /// Evaluates the scalar argument of a call.
    pub fn new(call: &'a Call, run: &mut Interpreter<Doubles>) -> Result<Self> {
        let scalar = call.arguments_by_role().find(|(role, _)| role.is_the_scalar());
        let scalar = scalar.map(|(_, code)| run.settled_number(Doubt::Wholeness, code)).transpose()?;
        Ok(Self { call, measure: call.measure, scalar, has_a_reward: true, is_explored_to_its_target: false })
    }

    /// The call of `at` with the same reward, for one instant of an accumulated reward.
    pub fn at(self, time: Bounded) -> Self {
        Self { measure: Measure::named("at").expect("it is listed"), scalar: Some(time), ..self }
    }

    /// The target past which no state need be explored. The result is `None` if all states are needed: the call has no
    /// target, the target counts only from a later time, or some argument reads a measure from each state.
    fn target(self, run: &mut Interpreter<Doubles>) -> Result<Option<ExplorationTarget<'a>>> {
        let call = self.call;
        let opening = call.argument(Role::Opening).map(|code| run.settled_number(Doubt::Sign, code)).transpose()?;
        let has_columns = call.arguments.iter().any(|code| matches!(code.op, Op::Columns(_)));
        let code = call.argument(Role::Target).filter(|_| !has_columns && opening.is_none_or(|time| time.value == 0.0));
        Ok(code.map(|code| ExplorationTarget { code, first_slot: call.first_slot, frame: run.frame.clone() }))
    }
}

/// The built models that the cache has for this run, and for the request's cuts.
fn known_chains(request: &SolveRequest) -> impl Iterator<Item = Cached<BuiltChain>> {
    request.model_cache.all::<BuiltChain>().into_iter().filter(|(built, _)| built.states.packing().cuts == request.cuts)
}

/// The model with all its reachable states and their rates, from the cache if it is there.
pub fn whole(rules: &ChainRules, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<Cached<BuiltChain>> {
    let known = known_chains(request).find(|(built, _)| built.states.stops().is_none());
    known.map_or_else(|| build(rules, None, request, run), Ok)
}

/// Makes the query of a call. It takes a cached model that has the states that the call needs, or else builds one.
pub fn pose(
    rules: &ChainRules,
    measure_call: MeasureCall,
    request: &SolveRequest,
    run: &mut Interpreter<Doubles>,
) -> Result<PosedQuery> {
    let Some(target) = measure_call.target(run)? else {
        return pose_to(whole(rules, request, run)?, rules, measure_call, request, run);
    };

    for cached in known_chains(request) {
        let is_own = matches!(*cached.0.states, StateSpace::Small(_));
        match pose_to(cached, rules, measure_call, request, run) {
            Ok(posed) if stays_within(&posed.query, &posed.built.states) => return Ok(posed),
            Err(error) if is_own => return Err(error),
            // States that were explored for another call may be too few, or have one that this call never reaches.
            _ => {}
        }
    }
    let measure_call = MeasureCall { is_explored_to_its_target: true, ..measure_call };
    pose_to(build(rules, Some(&target), request, run)?, rules, measure_call, request, run)
}

/// Makes the query of a call on a given built model, by evaluating the arguments in its states.
pub fn pose_to(
    cached: Cached<BuiltChain>,
    rules: &ChainRules,
    MeasureCall { call, measure, scalar, has_a_reward, is_explored_to_its_target }: MeasureCall,
    request: &SolveRequest,
    run: &mut Interpreter<Doubles>,
) -> Result<PosedQuery> {
    let built = &cached.0;
    let mut errors =
        InputErrors { of_weights: built.weight_error, of_start: built.start_errors, ..InputErrors::default() };
    let mut arguments = Vec::with_capacity(call.arguments.len());
    for (role, code) in call.arguments_by_role() {
        if let Some(scalar) = scalar.filter(|_| !role.is_over_states()) {
            let (number, error) = number_for(role, code, scalar, run)?;
            errors.of_argument += error;
            arguments.push(Argument::Scalar(number, Some(number)));
            continue;
        }
        if role == Role::Reward && !has_a_reward {
            arguments.push(Argument::Reward(vec![0.0; built.states.count()]));
            continue;
        }
        if let Some(stops) = built.states.stops().filter(|_| role == Role::Target && is_explored_to_its_target) {
            arguments.push(Argument::Condition(stops.to_vec()));
            continue;
        }
        let time = scalar.filter(|_| measure.roles().any(|role| role == Role::Time));
        let from_each = FromEach { rules, cached: &cached, request };
        let ValuesByState { values, radii } = run.at_time(time, |run| {
            let mut values = from_each.in_all_states(code, call.first_slot, run)?;
            if role == Role::Reward && !call.counted.is_empty() {
                firings::add_rates(&mut values, (rules, &built.states), call, time, run)?;
            }
            Ok::<_, Error>(values)
        })?;
        arguments.push(if role == Role::Reward {
            errors.of_reward = RewardErrors::of(&values, radii);
            Argument::Reward(values)
        } else {
            Argument::Condition(values.into_iter().map(|value| value != 0.0).collect())
        });
    }
    Ok(PosedQuery { query: measure.lower(arguments, rules.is_discrete)?, errors, built: cached.0, methods: cached.1 })
}

/// The value of a scalar argument, with its relative error. The error of the opening of an interval of time also shows
/// in the time that is left after it.
fn number_for(role: Role, code: &Code, scalar: Bounded, run: &mut Interpreter<Doubles>) -> Result<(f64, f64)> {
    if role != Role::Opening {
        return Ok((scalar.value, scalar.relative_error()));
    }
    let opening = run.settled_number(Doubt::Wholeness, code)?;
    // Ends that only rounding tells apart are one instant.
    if opening.overlaps(scalar) || opening.value == scalar.value {
        return Ok((scalar.value, 0.0));
    }
    Ok((
        opening.value,
        opening.relative_error() + (opening.radius() + scalar.radius()) / (scalar.value - opening.value).abs(),
    ))
}

/// Whether the query hits wherever the exploration stopped.
fn stays_within(query: &Query<f64>, states: &StateSpace) -> bool {
    let Some(stops) = states.stops() else { return true };
    let has_hit = |absorptions: &[Absorption]| {
        stops.iter().zip(absorptions).all(|(stops, absorption)| !stops || *absorption == Absorption::Hit)
    };
    query.stop.as_ref().is_some_and(|stop| has_hit(&stop.absorptions))
}

impl PosedQuery {
    /// Fails if the answer could depend on the probabilities of initial states that have none.
    pub fn check_the_start(&self, rules: &ChainRules) -> Result<()> {
        let (process, starts) = (&self.built.process, self.built.process.starts().count());
        let Some(condition) = rules.initial_condition.as_ref().filter(|_| starts > 1) else { return Ok(()) };
        let is_of_the_long_run = match self.query.asked {
            Asked::Average(_) | Asked::Frequency { .. } | Asked::Sojourn(_) => true,
            Asked::Total(_)
            | Asked::At(..)
            | Asked::Accumulated(..)
            | Asked::Moment(_)
            | Asked::Quantile(_)
            | Asked::States => false,
        };
        if is_of_the_long_run && self.query.stop.is_none() && process.has_one_closed_class() {
            return Ok(());
        }
        let error = condition.place.error(format!("{starts} states are initial, and this gives them no probabilities"));
        Err(error.hint(r#"ask a property with a filter, such as `filter(avg, P=? [ F<=10 "down" ], "init")`"#))
    }

    /// A warning if the query is a moment of the time to a target in which the model starts.
    pub fn warning(&self, call: &Call) -> Option<Error> {
        let (Asked::Moment(_), Some(stop)) = (&self.query.asked, &self.query.stop) else { return None };
        let starts_inside = self.built.process.starts().all(|state| stop.absorptions[state] == Absorption::Hit);
        // A target that moves with a loop variable may well begin at the start.
        let target = call.argument(Role::Target).filter(|_| starts_inside && call.free_slots().next().is_none())?;
        let warning = target.place.error("the model starts inside this target, so the time to it is 0");
        Some(warning.hint(
            "a model starts in its first state, or with each variable at its lowest, unless `initial` says otherwise",
        ))
    }
}
