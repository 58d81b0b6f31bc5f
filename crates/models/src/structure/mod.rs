//! Fault trees, block diagrams and networks: structures of parts.
//!
//! Each folder uses only those before it. `rules` compiles the expressions, `logic/` turns them into a Boolean circuit,
//! and `parts/` gives the probability of each basic event over time. `solve/` answers a call with decision diagrams and
//! chains, and `report/` makes the structure report.

mod logic;
mod parts;
mod report;
mod rules;
mod solve;

pub(super) use rules::StructureRules;
pub use solve::bounds::between;

use std::collections::HashSet;

use relitab_arithmetic::{Bounded, Exact, Real};
use relitab_base::{Result, Strategy};
use relitab_calculus::{Break, Breakpoint, Span};
use relitab_expr::{Allowed, Arithmetic, Call, Code, Doubles, Interpreter, Recorded, Recording};
use relitab_markov::{Method, Methods};
use relitab_measures::{Quantity, Sampling, Structural};
use relitab_spec::PartAttribute;

use super::cache::ModelCache;
use crate::interface::{Answer, CompiledModel, MethodLog, PLACEHOLDER, SolveRequest};
use crate::report::{ReportOptions, StructureReport};
use solve::analyser::Analyser;
use solve::call::{LoweredCall, SolutionRoute};

/// The limit on states in exact arithmetic, which would take too long on the decision diagrams that a larger one
/// allows.
const MAX_EXACT_STATES: usize = 25_000;

impl CompiledModel for StructureRules {
    fn graph_expressions(&self) -> Vec<&Code> {
        self.graph_expressions().collect()
    }

    fn weight_expressions(&self) -> Vec<&Code> {
        self.weight_expressions().collect()
    }

    fn rate_expressions(&self) -> Vec<&Code> {
        let of_tests = [PartAttribute::TestedEvery, PartAttribute::FirstTest];
        let times =
            Vec::from_iter(self.parts.iter().flat_map(|part| of_tests.iter().filter_map(|datum| part.data.get(datum))));
        let times: HashSet<*const Code> = times.into_iter().map(std::ptr::from_ref).collect();
        self.weight_expressions().filter(|code| !times.contains(&std::ptr::from_ref(*code))).collect()
    }

    fn check(&self, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<()> {
        Analyser::new(self, 0, request, run).map(drop)
    }

    fn answer(&self, call: &Call, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<Answer> {
        self.answer_or_plan(call, request, run, false)
    }

    fn plan(&self, call: &Call, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<Answer> {
        self.answer_or_plan(call, request, run, true)
    }

    fn breakpoints(
        &self,
        call: &Call,
        times: Span,
        least: Break,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Option<Vec<Breakpoint>>> {
        let mut analyser = Analyser::new(self, call.first_slot, request, run)?;
        let call = LoweredCall::new(call, Some(Bounded::exact(1.0)), &mut analyser)?;
        analyser.breakpoints_of(&call, times, least)
    }

    fn law(
        &self,
        call: &Call,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
    ) -> Result<(Vec<[Bounded; 2]>, usize)> {
        let time = Analyser::scalar(call, run)?;
        let mut analyser = Analyser::new(self, call.first_slot, request, run)?;
        let table = analyser.law(call, time)?;
        analyser.keep();
        Ok((table, analyser.shape.instances.len()))
    }

    fn exact(&self, call: &Call, model_cache: &ModelCache, run: &mut Interpreter<Exact>) -> Result<Real> {
        let (method_log, strategy) = (&MethodLog::default(), &Strategy::default());
        let request = SolveRequest {
            model_cache: *model_cache,
            method_log,
            max_states: MAX_EXACT_STATES,
            strategy,
            options: Sampling::default().into(),
            cuts: &[],
        };
        let scalar = Analyser::scalar(call, run)?;
        let mut analyser = Analyser::new(self, call.first_slot, &request, run)?;
        let call = LoweredCall::new(call, scalar, &mut analyser)?;
        analyser.closed_form(&call)
    }

    fn record(&self, call: &Call, request: &SolveRequest, run: &mut Interpreter<Recording>) -> Result<Recorded> {
        let (recording, scalar) = (run.numbers, Analyser::scalar(call, run)?);
        scalar.inspect(|time| _ = recording.violation(time, Allowed::between(0.0, f64::MAX)));
        let mut analyser = recording.unconditionally(|| Analyser::new(self, call.first_slot, request, run))?;
        let call = LoweredCall::new(call, scalar, &mut analyser)?;
        // Any other measure divides, and would have to know where its divisor is 0.
        let is_a_mean = matches!(
            call.measure.quantity,
            Quantity::OfParts(Structural::Probability) | Quantity::At(_) | Quantity::Average(_)
        );
        if !is_a_mean || call.route(&mut analyser)? != SolutionRoute::Instant {
            return Err(Recording::declined());
        }
        let value = analyser.at_an_instant(&call);
        analyser.keep();
        value
    }

    fn structure_report(
        &self,
        failure: &Code,
        options: ReportOptions,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
    ) -> Result<StructureReport> {
        Analyser::new(self, 0, request, run)?.report(failure, options)
    }
}

impl StructureRules {
    /// Answers a call by its route, or only finds the methods of that. An integral that cannot be done falls back on a
    /// chain.
    fn answer_or_plan(
        &self,
        call: &Call,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
        is_planned: bool,
    ) -> Result<Answer> {
        let scalar = Analyser::scalar(call, run)?;
        let mut analyser = Analyser::new(self, call.first_slot, request, run)?;
        let call = LoweredCall::new(call, scalar, &mut analyser)?;
        let route = call.route(&mut analyser)?;

        let (found, mut methods) = request.method_log.during(|| match route {
            SolutionRoute::Chain => Ok(None),
            _ if is_planned => analyser.plan(&call, route).map(Some),
            SolutionRoute::Instant => {
                analyser.at_an_instant(&call).map(Some).map_err(|error| analyser.with_bounds(error, &call))
            }
            SolutionRoute::OverTime => analyser.over_time(&call),
        });
        let value = match found? {
            Some(value) => {
                methods |= Method::DecisionDiagram.into();
                value
            }
            None => {
                let solved = analyser.through_a_chain(&call, is_planned)?;
                methods |= solved.methods.without_marks();
                solved.value
            }
        };
        analyser.keep();
        Ok(Answer { value, methods, obstacle: None, states: analyser.shape.instances.len(), warning: None })
    }
}

impl Analyser<'_, '_, Doubles> {
    /// Notes the methods that a call would take with decision diagrams, and gives a placeholder for its value.
    fn plan(&mut self, call: &LoweredCall<Bounded>, route: SolutionRoute) -> Result<Bounded> {
        let mut methods = match route {
            SolutionRoute::OverTime if matches!(call.measure.quantity, Quantity::Quantile) => Method::Root.into(),
            SolutionRoute::OverTime => Method::Quadrature.into(),
            SolutionRoute::Instant | SolutionRoute::Chain => Methods::default(),
        };
        let mut ageing_parts = self.built.behaviours.all.iter().filter_map(|behaviour| behaviour.ageing());
        let has_clocks = ageing_parts.any(|ageing| ageing.needs_clocks());
        if self.shape.is_dynamic || has_clocks {
            for cluster in self.clusters_behind(&call.wires())? {
                methods |= cluster.methods.without_marks();
            }
        }
        self.request.method_log.note(methods);
        Ok(PLACEHOLDER)
    }
}
