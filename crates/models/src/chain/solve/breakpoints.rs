//! Where a chain's measure may jump or turn in time: at its firings, and where its rates or its reward do.

use indexmap::IndexSet;
use relitab_arithmetic::Bounded;
use relitab_base::Result;
use relitab_calculus::{Break, Breakpoint, Span};
use relitab_expr::{Call, Code, Doubles, Interpreter};
use relitab_measures::Role;

use super::query::{self, MeasureCall};
use crate::chain::build::StateSpace;
use crate::chain::rules::ChainRules;
use crate::interface::SolveRequest;

/// The breakpoints of a call's measure in a span of time; `None` if they are too many to list.
pub fn of_a_call(
    rules: &ChainRules,
    call: &Call,
    times: Span,
    least: Break,
    request: &SolveRequest,
    run: &mut Interpreter<Doubles>,
) -> Result<Option<Vec<Breakpoint>>> {
    let over_states = call.arguments_by_role().filter(|(role, _)| role.is_over_states()).map(|(_, code)| code);
    let changing: Vec<&Code> = over_states.chain(call.coefficients()).filter(|code| run.reads_time(code)).collect();
    if changing.is_empty() && !rules.has_clocks() && !rules.reads_time(run) {
        return Ok(Some(Vec::new()));
    }

    // The method that reaches the last time is the one whose firings count.
    let end = if times[1].is_finite() { times[1] } else { times[0].max(1.0) };
    let last = Bounded::exact(end.ceil());
    let measure_call = MeasureCall {
        call,
        measure: call.measure,
        scalar: Some(last),
        has_a_reward: true,
        is_explored_to_its_target: false,
    };
    let is_a_sum = call.argument(Role::Horizon).and(call.argument(Role::Reward)).is_some();
    let posed = query::pose(rules, if is_a_sum { measure_call.at(last) } else { measure_call }, request, run)?;
    let mut all = vec![rules.with_solver(&posed, request, run, |solver, timed_rates| {
        Ok(solver.breakpoints(&posed.query, times, least, timed_rates))
    })?];
    for code in changing {
        all.extend(in_each_state(code, call, &posed.built.states, run, |run| run.breakpoints(code, times)));
    }
    Ok(Breakpoint::union(all))
}

/// Does some work for each combination of the variables that an argument of a call reads.
pub fn in_each_state<T>(
    code: &Code,
    call: &Call,
    states: &StateSpace,
    run: &mut Interpreter<Doubles>,
    mut work: impl FnMut(&mut Interpreter<Doubles>) -> T,
) -> Vec<T> {
    let (read, mut seen, mut results) = (code.free_slots(), IndexSet::new(), Vec::new());
    for state in 0..states.count() {
        let (key, packing) = states.key(state);
        if seen.insert(packing.values_of(key, |variable| read.contains(&(call.first_slot + variable)))) {
            packing.enter(key, call.first_slot, run);
            results.push(work(run));
        }
    }
    results
}
