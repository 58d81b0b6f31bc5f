//! `accumulated_cdf`: the distribution of the time that a Markov chain spends in a set.

use relitab_arithmetic::Doubt;
use relitab_base::{Error, Result};
use relitab_expr::{Call, Doubles, Interpreter};
use relitab_markov::{Method, occupation_cdf};

use super::from_each::FromEach;
use super::query;
use super::response::Task;
use crate::chain::rules::ChainRules;
use crate::interface::{Answer, PLACEHOLDER, SolveRequest};

/// Answers or plans a call of `accumulated_cdf`.
pub fn answer(
    rules: &ChainRules,
    call: &Call,
    task: Task,
    request: &SolveRequest,
    run: &mut Interpreter<Doubles>,
) -> Result<Answer> {
    let [time, set, allowance] = &call.arguments[..] else { unreachable!("it is listed with three arguments") };
    let [time, allowance] =
        [run.settled_number(Doubt::Wholeness, time)?, run.settled_number(Doubt::Wholeness, allowance)?];
    call.measure.check_scalar(time.value, rules.is_discrete)?;
    let refusal = |what: &str| {
        let error = Error::input(format!("`accumulated_cdf` needs a finite Markov chain, and this model has {what}"));
        error.hint("`accumulated(t, A)` gives the mean of that time")
    };
    if !rules.endless_variables(run)?.is_empty() {
        return Err(refusal("a variable without an upper end"));
    }
    if rules.reads_time(run) || run.reads_time(set) {
        return Err(refusal("something that reads `time()`"));
    }

    run.at_time(None, |run| {
        let cached = query::whole(rules, request, run)?;
        let built = &cached.0;
        let process = built.process.as_a_chain().ok_or_else(|| refusal("a general clock"))?;
        if rules.initial_condition.is_some() && built.process.starts().count() > 1 {
            return Err(refusal("several initial states without probabilities"));
        }
        let holds = FromEach { rules, cached: &cached, request }.in_all_states(set, call.first_slot, run)?.values;
        let is_inside =
            Vec::from_iter((0..process.chain.states()).map(|state| holds[process.origin(state) as usize] != 0.0));

        // Times that only rounding tells apart are equal.
        let allowance = if allowance.overlaps(time) { time } else { allowance };
        let error = built.weight_error + time.relative_error() + allowance.relative_error();
        let value = match task {
            Task::Plan => PLACEHOLDER,
            Task::Solve => occupation_cdf(&process.chain, &is_inside, time.value, allowance.value, error)?,
        };
        let methods = cached.1.with(Method::Occupation);
        Ok(Answer { value, methods, obstacle: None, states: built.states.count(), warning: None })
    })
}
