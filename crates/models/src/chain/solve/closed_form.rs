//! Solves a small Markov model by elimination, in exact numbers or on a tape.

use std::rc::Rc;

use relitab_arithmetic::{Doubt, Exact, Field, Real, not_rational, undecided};
use relitab_base::Result;
use relitab_expr::{Arithmetic, Call, Code, Frame, Interpreter, Operator, Recorded, Recording, WithoutErrorBounds};
use relitab_laws::Memoryless;
use relitab_markov::{MAX_SYMBOLIC_STATES, Methods, SymbolicChain, answer_exactly, elimination_error, sensitivity};
use relitab_measures::{Argument, Asked, Quantity, Query, Reward, Role};

use super::gains::{Gains, StateGains};
use crate::cache::ModelCache;
use crate::chain::build::changed_while_built;
use crate::chain::build::weights::{check_matrix, for_each_tangible_flow};
use crate::chain::explore::space::SmallSpace;
use crate::chain::rules::{ChainRules, CompiledTransition};
use crate::limits::most_exact_states;

/// The largest relative error of a rate or a reward that a tape without error bounds counts on.
const INPUT_ERROR: f64 = 1e-15;

/// The states of a model, and its chain with rates of the type `N`.
struct ClosedFormChain<N> {
    space: SmallSpace,
    chain: SymbolicChain<N>,
}

/// Computes the value of a call in exact arithmetic.
pub fn exact(rules: &ChainRules, call: &Call, model_cache: &ModelCache, run: &mut Interpreter<Exact>) -> Result<Real> {
    let exact = run.numbers;
    let closed = build(rules, most_exact_states(exact), model_cache, run)?;
    let query = lower(rules, call, &closed.space, run)?;
    let over_time = answer_exactly(&closed.chain, &query, exact)?;
    if call.counted.is_empty() || matches!(call.measure.quantity, Quantity::Average(_)) {
        return Ok(over_time);
    }
    exact.add(&over_time, &Gains::new(rules, call, &closed.space.packing, Some(&closed.space), run).at_the_start()?)
}

/// Records the solution of a call on a tape. Unless the recording is precise, the elimination carries no error bounds,
/// and the result gets an a priori bound from the number of states.
pub fn record(
    rules: &ChainRules,
    call: &Call,
    model_cache: &ModelCache,
    run: &mut Interpreter<Recording>,
) -> Result<Recorded> {
    // A weight that is 0 in some lanes would let other transitions fire there.
    if rules.has_immediates {
        return Err(Recording::declined());
    }
    let (recording, field) = (run.numbers, WithoutErrorBounds(run.numbers));
    let closed = recording.unconditionally(|| build(rules, MAX_SYMBOLIC_STATES, model_cache, run))?;
    let query = lower(rules, call, &closed.space, run)?;

    // Where one of these vanishes, the chain is another.
    let weights = closed.chain.edges.iter().flatten().chain(&closed.chain.initial).map(|(_, weight)| weight);
    let discount = query.stop.iter().flat_map(|stop| &stop.discount);
    let varying_discount = discount.clone().filter(|discount| discount.known().is_none());
    weights.clone().chain(varying_discount).for_each(|weight| _ = field.positive(*weight));
    if recording.is_precise || matches!(query.asked, Asked::States) {
        return closed.chain.answer(&query, recording);
    }

    let reward = match &query.asked {
        Asked::Average(Reward::Given(reward)) | Asked::Total(Reward::Given(reward)) => &reward[..],
        Asked::Average(Reward::Hit | Reward::NotHit | Reward::Firings(_))
        | Asked::Total(Reward::Hit | Reward::NotHit | Reward::Firings(_))
        | Asked::At(..)
        | Asked::Accumulated(..)
        | Asked::Frequency { .. }
        | Asked::Sojourn(_)
        | Asked::Moment(_)
        | Asked::Quantile(_)
        | Asked::States => &[],
    };
    weights.chain(discount).chain(reward).for_each(|input| field.known_to(*input, INPUT_ERROR));
    let solutions = if let Asked::Moment(order) = query.asked { order as f64 } else { 1.0 };
    let states = closed.space.states();
    let error = solutions * (elimination_error(states) + (sensitivity(states) + 1.0) * INPUT_ERROR);
    Ok(recording.computed(closed.chain.answer(&query, &field)?, error))
}

fn build<A: Arithmetic<Number: 'static>>(
    rules: &ChainRules,
    most: usize,
    model_cache: &ModelCache,
    run: &mut Interpreter<A>,
) -> Result<Rc<ClosedFormChain<A::Number>>> {
    if let Some((known, _)) = model_cache.all().pop() {
        return Ok(known);
    }
    let run = &mut run.in_frame(Frame::default());
    check_matrix(rules, run)?;
    let space = SmallSpace::explore(most, rules, &[], run)?.ok_or_else(|| {
        let message = format!("this model is too large for a closed form: the limit is {most} states");
        rules.place.error(message).hint("make it smaller with `--set`")
    })?;

    if rules.initial_condition.is_some() && space.starts > 1 {
        return Err(rules.place.error("a closed form needs one initial state"));
    }

    let mut edges = vec![Vec::new(); space.tangible_states()];
    let initial = for_each_tangible_flow(rules, &space, run, |flow, run| {
        let mut rate = flow.weight;
        let transition = flow.instance.map(|instance| space.transition(instance, rules));
        if let Some(clock) = transition.filter(|transition| transition.clock.is_some()) {
            rate = run.numbers.multiply(&rate, &rate_of_clock(clock, run)?)?;
        }
        if flow.to != flow.from {
            edges[flow.from].push((flow.to, rate));
        }
        Ok(())
    })?;

    let initial =
        initial.ok_or_else(changed_while_built)?.into_iter().map(|(state, share)| (state as usize, share)).collect();
    let closed =
        Rc::new(ClosedFormChain { space, chain: SymbolicChain { edges, initial, is_discrete: rules.is_discrete } });
    model_cache.keep(closed.clone(), 0, Methods::default());
    Ok(closed)
}

/// The rate of a clock whose law is exponential and the same in all states. Any other clock is an error.
fn rate_of_clock<A: Arithmetic>(transition: &CompiledTransition, run: &mut Interpreter<A>) -> Result<A::Number> {
    let (numbers, timing) = (run.numbers, &transition.timing);
    let law = run.value(timing)?.distribution(&timing.place)?;
    let is_the_same_in_all_states = transition.clock.is_some_and(|clock| !clock.reads_state);
    match law.form.memoryless.filter(|_| is_the_same_in_all_states) {
        Some(Memoryless::Rate) => Ok(law.arguments[0].clone()),
        Some(Memoryless::Mean) => numbers.divide(&numbers.whole(1), &law.arguments[0]),
        None => Err(timing.place.error("closed forms need a Markov chain, and this is not a rate")),
    }
}

/// Evaluates the arguments of a call in every state, and makes the query of them.
fn lower<A: Arithmetic>(
    rules: &ChainRules,
    call: &Call,
    space: &SmallSpace,
    run: &mut Interpreter<A>,
) -> Result<Query<A::Number>> {
    let mut arguments = Vec::new();
    for (role, code) in call.arguments_by_role() {
        if !role.is_over_states() {
            let scalar = run.settled_number(Doubt::Wholeness, code)?;
            let nearest = run.numbers.nearest(&scalar);
            arguments.push(Argument::Scalar(scalar, nearest));
            continue;
        }
        let values = space.tangible_keys().map(|key| space.packing.value(key, code, call.first_slot, rules, run));
        let values: Vec<A::Number> = values.collect::<Result<_>>()?;
        arguments.push(match role {
            Role::Reward if call.counted.is_empty() => Argument::Reward(values),
            Role::Reward => Argument::Reward(with_firings(values, rules, call, space, run)?),
            _ => {
                Argument::Condition(values.iter().map(|value| holds(value, code, run.numbers)).collect::<Result<_>>()?)
            }
        });
    }
    let query = call.measure.lower(arguments, rules.is_discrete)?;
    if query.stop.as_ref().is_some_and(|stop| stop.wait.is_some()) {
        Err(not_rational("a measure over time"))
    } else {
        Ok(query)
    }
}

/// A reward with the rate at which the call's firings earn in each state. Every clock must be exponential.
fn with_firings<A: Arithmetic>(
    reward: Vec<A::Number>,
    rules: &ChainRules,
    call: &Call,
    space: &SmallSpace,
    run: &mut Interpreter<A>,
) -> Result<Vec<A::Number>> {
    let mut gains = Gains::new(rules, call, &space.packing, Some(space), run);
    let of_states: Vec<_> = space.tangible_keys().map(|key| gains.in_state(key, |_| true)).collect::<Result<_>>()?;
    let (numbers, run) = (run.numbers, &mut run.in_frame(Frame::default()));
    let total = |(reward, StateGains { rate, of_clocks }): (A::Number, StateGains<A::Number>)| {
        of_clocks.iter().try_fold(numbers.add(&reward, &rate)?, |sum, (instance, gain)| {
            let instance = space.instances.get_index_of(instance).expect("the space has every enabled instance");
            let rate = rate_of_clock(space.bind(instance as u32, rules, run), run)?;
            numbers.add(&sum, &numbers.multiply(&rate, gain)?)
        })
    };
    reward.into_iter().zip(of_states).map(total).collect()
}

fn holds<A: Arithmetic>(value: &A::Number, code: &Code, numbers: &A) -> Result<bool> {
    let truth =
        numbers.operate(Operator::Unequal, value, &numbers.whole(0)).ok().and_then(|truth| numbers.nearest(&truth));
    truth.map(|truth| truth != 0.0).ok_or_else(|| undecided().at(&code.place))
}
