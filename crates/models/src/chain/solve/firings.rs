//! A reward that counts firings, in doubles.
//!
//! Its value has three parts: what is earned at a rate, what the firings of clocks earn, and what immediate transitions
//! earn at time 0.

use std::collections::BTreeMap;

use relitab_arithmetic::Bounded;
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};
use relitab_expr::{Call, Code, Doubles, Interpreter};
use relitab_markov::RewardErrors;
use relitab_measures::{Absorption, Quantity, Query, Reward};

use super::gains::{Gains, counts_immediates, is_counted};
use super::query::{self, MeasureCall, PosedQuery};
use super::solver::QueryAction;
use crate::chain::build::StateSpace;
use crate::chain::build::clocks::ids_of;
use crate::chain::explore::packing::ValuesByState;
use crate::chain::rules::{ChainRules, CompiledTransition};
use crate::interface::{Answer, SolveRequest};

fn has_a_rate(transition: &CompiledTransition) -> bool {
    transition.clock.is_none() && transition.priority.is_none()
}

fn is_a_clock(transition: &CompiledTransition) -> bool {
    transition.clock.is_some()
}

/// An expression that makes the gains of some transitions change with the time, if there is one.
fn changing<'c>(
    rules: &'c ChainRules,
    call: &'c Call,
    is_wanted: fn(&CompiledTransition) -> bool,
    run: &mut Interpreter<Doubles>,
) -> Option<&'c Code> {
    let counts_immediates = counts_immediates(call, rules);
    let earning = rules
        .transitions
        .iter()
        .filter(|transition| is_wanted(transition) && (counts_immediates || is_counted(transition, call)));
    earning.flat_map(|transition| transition.weights().chain(call.coefficients())).find(|code| run.reads_time(code))
}

/// Whether the rate at which a call's firings earn changes with the time.
pub fn rates_change(rules: &ChainRules, call: &Call, run: &mut Interpreter<Doubles>) -> bool {
    !call.counted.is_empty() && changing(rules, call, has_a_rate, run).is_some()
}

/// Adds to a reward what the transitions with rates earn in each state. `time` is that of the interpreter.
pub fn add_rates(
    reward: &mut ValuesByState,
    (rules, states): (&ChainRules, &StateSpace),
    call: &Call,
    time: Option<Bounded>,
    run: &mut Interpreter<Doubles>,
) -> Result<()> {
    if let Some(code) = changing(rules, call, has_a_rate, run).filter(|_| time.is_none()) {
        return Err(code.place.error("this reads `time()`, so only `accumulated` can count these firings"));
    }
    let mut gains = Gains::new(rules, call, states.packing(), states.small(), run);
    for state in (0..states.count()).filter(|state| states.stops().is_none_or(|stops| !stops[*state])) {
        checkpoint();
        let over_time = Bounded::exact(reward.values[state]).widened(reward.radii[state]);
        let sum = over_time.plus(gains.in_state(states.key(state).0, has_a_rate)?.rate);
        (reward.values[state], reward.radii[state]) = (sum.value, sum.radius());
    }
    Ok(())
}

/// Adds to the answer of a call what is earned in an instant: by the clocks, and at time 0.
pub fn with_instants(
    mut answer: Answer,
    rules: &ChainRules,
    measure_call: MeasureCall,
    request: &SolveRequest,
    run: &mut Interpreter<Doubles>,
    action: QueryAction,
) -> Result<Answer> {
    let call = measure_call.call;
    if call.counted.is_empty() || !(rules.has_clocks() || rules.has_immediates) {
        return Ok(answer);
    }
    if let Some(code) = changing(rules, call, is_a_clock, run) {
        return Err(code.place.error("this reads `time()`, so the firings of the clock cannot be counted"));
    }
    let mut posed = query::pose(rules, MeasureCall { has_a_reward: false, ..measure_call }, request, run)?;
    let (at_the_start, of_clocks) =
        run.at_time(Some(Bounded::exact(0.0)), |run| gains_of_instants(&posed, rules, call, run))?;
    if !matches!(call.measure.quantity, Quantity::Average(_)) {
        answer.value = answer.value.plus(at_the_start);
    }

    // A solver keeps its digits only where the gains have one sign.
    for sign in [1.0, -1.0] {
        let gains = || of_clocks.iter().filter(|(_, gain)| sign * gain.value > 0.0);
        let Some(error) = gains().map(|(_, gain)| gain.relative_error()).reduce(f64::max) else { continue };
        let reward = Reward::Firings(gains().map(|(key, gain)| (*key, gain.value.abs())).collect());
        posed.query = Query { asked: posed.query.asked.with_reward(reward), ..posed.query };
        posed.errors.of_reward = RewardErrors::Relative(error);
        let part = rules.submit_posed(&posed, call, request, run, action)?;
        answer.value = answer.value.plus(part.value.times(Bounded::exact(sign)));
        (answer.methods, answer.obstacle) = (answer.methods.with(part.methods), answer.obstacle.or(part.obstacle));
    }
    if answer.value.value.is_nan() {
        return Err(Error::input("the sum is undefined: it gains and loses without end"));
    }
    Ok(answer)
}

/// What one firing of a clock earns, by the state before it and the clock's id.
type ClockGains = BTreeMap<(u32, u32), Bounded>;

/// What is earned at time 0, and by each firing of a clock in the states where the query goes on.
fn gains_of_instants(
    posed: &PosedQuery,
    rules: &ChainRules,
    call: &Call,
    run: &mut Interpreter<Doubles>,
) -> Result<(Bounded, ClockGains)> {
    let space = posed.built.states.small().expect("a model with clocks or immediate transitions is not on a tape");
    let goes_on =
        |state: usize| posed.query.stop.as_ref().is_none_or(|stop| stop.absorptions[state] == Absorption::GoesOn);
    let (mut gains, mut of_clocks) = (Gains::new(rules, call, &space.packing, Some(space), run), ClockGains::new());
    for (state, key) in space.tangible_keys().enumerate().filter(|(state, _)| rules.has_clocks() && goes_on(*state)) {
        for (instance, gain) in gains.in_state(key, is_a_clock)?.of_clocks {
            let instance = space.instances.get_index_of(&instance).expect("the space has every enabled instance");
            of_clocks.extend(ids_of(instance as u32, space).map(|id| ((state as u32, id), gain)));
        }
    }
    Ok((gains.at_the_start()?, of_clocks))
}
