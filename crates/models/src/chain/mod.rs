//! Markov chains and processes with clocks, given by variables and transitions.
//!
//! Each folder uses only those before it. `rules` compiles the expressions, `explore/` finds the reachable states, and
//! `build/` puts one run's weights on them. `solve/` then answers a call on finitely many states, `unbounded/` chooses where to cut off a variable without an upper end, and `export/` writes the model for other
//! tools.

mod build;
mod explore;
mod export;
mod rules;
pub mod solve;
mod unbounded;

use relitab_arithmetic::{Exact, Real};
use relitab_base::Result;
use relitab_calculus::{Break, Breakpoint, Span};
use relitab_expr::{Call, Code, Doubles, Frame, Interpreter, Recorded, Recording};
use relitab_markov::Method;
use relitab_measures::{Filter, LIMIT, Quantity, Role};

use super::cache::ModelCache;
use crate::interface::{Answer, CompiledModel, ExportFormat, SolveRequest, StateGraph, StateLabel, has_no_limit};
use explore::space::SmallSpace;
use solve::from_each::FromEach;
use solve::query::MeasureCall;
use solve::response::Task;

pub(super) use rules::ChainRules;

impl CompiledModel for ChainRules {
    fn graph_expressions(&self) -> Vec<&Code> {
        self.graph_expressions().collect()
    }

    fn weight_expressions(&self) -> Vec<&Code> {
        self.weight_expressions().collect()
    }

    fn check(&self, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<()> {
        let cuts = &unbounded::first_cuts(self, request, run)?;
        build::build(self, None, &SolveRequest { cuts, ..*request }, run).map(drop)
    }

    fn answer(&self, call: &Call, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<Answer> {
        if let Quantity::Filtered(filter) = call.measure.quantity {
            return run.at_time(None, |run| self.filtered(filter, call, request, run));
        }
        self.answer_or_plan(call, Task::Solve, request, run)
    }

    fn plan(&self, call: &Call, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<Answer> {
        // The methods behind a filter show only when it is solved.
        if let Quantity::Filtered(_) = call.measure.quantity {
            return self.answer(call, request, run);
        }
        self.answer_or_plan(call, Task::Plan, request, run)
    }

    fn breakpoints(
        &self,
        call: &Call,
        times: Span,
        least: Break,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Option<Vec<Breakpoint>>> {
        if let Quantity::OccupationCdf = call.measure.quantity {
            // It jumps where the time meets the allowance, which no list of times tells.
            return Ok(None);
        }
        let request = &SolveRequest { cuts: &unbounded::first_cuts(self, request, run)?, ..*request };
        run.at_time(None, |run| solve::breakpoints::of_a_call(self, call, times, least, request, run))
    }

    fn is_discrete(&self) -> bool {
        self.is_discrete
    }

    fn variable_ranges(&self) -> &[[Code; 2]] {
        if self.unbounded.is_empty() && !self.has_families() { &self.ranges } else { &[] }
    }

    fn exact(&self, call: &Call, model_cache: &ModelCache, run: &mut Interpreter<Exact>) -> Result<Real> {
        solve::closed_form::exact(self, call, model_cache, run)
    }

    fn record(&self, call: &Call, request: &SolveRequest, run: &mut Interpreter<Recording>) -> Result<Recorded> {
        solve::closed_form::record(self, call, &request.model_cache, run)
    }

    fn export(
        &self,
        format: ExportFormat,
        labels: &[StateLabel],
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
    ) -> Result<(String, Option<&'static str>)> {
        export::write(self, format, labels, request, run)
    }

    fn state_graph(&self, most: usize, run: &mut Interpreter<Doubles>) -> Result<Option<StateGraph>> {
        if !self.endless_variables(run)?.is_empty() {
            return Ok(None);
        }
        let space = SmallSpace::explore(most, self, &[], &mut run.in_frame(Frame::default()))?;
        Ok(space.map(|space| space.state_graph(self)))
    }
}

/// Evaluates the scalar argument of a call, which is in the caller's time, while all else is in the model's.
fn prepare_call<'c>(rules: &ChainRules, call: &'c Call, run: &mut Interpreter<Doubles>) -> Result<MeasureCall<'c>> {
    let measure_call = MeasureCall::new(call, run)?;
    let is_forever = measure_call.scalar.is_some_and(|time| time.value == f64::INFINITY);
    if !is_forever || !call.argument(Role::Time).is_some_and(|time| run.reads_time(time)) {
        return Ok(measure_call);
    }
    // A structure asks for its long run, and only a Markov chain in continuous time is sure to have a limit.
    if rules.is_discrete || rules.has_clocks() || rules.reads_time(run) {
        return Err(has_no_limit());
    }
    Ok(MeasureCall { measure: &LIMIT, ..measure_call })
}

impl ChainRules {
    fn answer_or_plan(
        &self,
        call: &Call,
        task: Task,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Answer> {
        if let Quantity::OccupationCdf = call.measure.quantity {
            return solve::occupation::answer(self, call, task, request, run);
        }
        let measure_call = prepare_call(self, call, run)?;
        run.at_time(None, |run| unbounded::answer(self, measure_call, task, request, run))
    }

    /// Answers a call of one of PRISM's filters, which needs all the states.
    fn filtered(
        &self,
        filter: Filter,
        call: &Call,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Answer> {
        let cached = solve::query::whole(self, request, run)?;
        let value = solve::filter::value(&FromEach { rules: self, cached: &cached, request }, filter, call, run)?;
        let methods = cached.1.with(Method::Exploration);
        Ok(Answer { value, methods, obstacle: None, states: cached.0.states.count(), warning: None })
    }
}
