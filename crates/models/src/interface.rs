//! The trait that every compiled model implements, with the requests that it takes and the answers that it gives.

use std::cell::Cell;
use std::fmt::Debug;
use std::sync::Arc;

use relitab_arithmetic::{Bounded, Exact, Origin, Real, not_rational};
use relitab_base::{Error, Result, Strategy};
use relitab_calculus::{Break, Breakpoint, Span};
use relitab_expr::{Call, Code, Doubles, Interpreter, Recorded, Recording, VariableShape};
use relitab_markov::{Methods, SolveOptions};

use super::cache::ModelCache;
use crate::report::{ReportOptions, StructureReport};

/// The value that a measure has while it is only planned.
pub(super) const PLACEHOLDER: Bounded = Bounded { origin: Origin::Solved, ..Bounded::exact(1.0) };

/// A model with its names resolved. It is immutable, and keeps what it builds in the model cache that it is given.
///
/// Each method's interpreter is at the run's parameters, with the variables around the call in its frame.
pub trait CompiledModel: Debug + Send + Sync {
    /// The expressions that decide the model's graph or circuit.
    fn graph_expressions(&self) -> Vec<&Code>;

    /// The expressions that `graph_expressions` leaves out, such as rates and probabilities.
    fn weight_expressions(&self) -> Vec<&Code>;

    /// Those of the `weight_expressions` that are no times of tests.
    fn rate_expressions(&self) -> Vec<&Code> {
        self.weight_expressions()
    }

    /// Builds the whole model, which finds the errors in it.
    fn check(&self, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<()>;

    /// Computes the value of a call of a measure, in doubles and with an error bound.
    fn answer(&self, call: &Call, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<Answer>;

    /// The methods and the size that `answer` would have, without the work. The value is a placeholder.
    fn plan(&self, call: &Call, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<Answer>;

    /// The times in a span at which a measure over time may jump or turn; `None` if they are too many to list.
    /// Breakpoints that are weaker than `least` may be left out.
    fn breakpoints(
        &self,
        call: &Call,
        times: Span,
        least: Break,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Option<Vec<Breakpoint>>>;

    /// Whether the model moves in whole steps.
    fn is_discrete(&self) -> bool {
        false
    }

    /// The value of a call of `law_of`, as each value with its probability, and the size of what was built.
    fn law(
        &self,
        _call: &Call,
        _request: &SolveRequest,
        _run: &mut Interpreter<Doubles>,
    ) -> Result<(Vec<[Bounded; 2]>, usize)> {
        Err(Error::input("this kind of model has no parts"))
    }

    /// The least and the greatest value of each variable. The list is empty unless all variables have both.
    fn variable_ranges(&self) -> &[[Code; 2]] {
        &[]
    }

    /// Computes the value of a call in exact arithmetic: as a rational function of the symbols, or as an interval.
    fn exact(&self, _call: &Call, _model_cache: &ModelCache, _run: &mut Interpreter<Exact>) -> Result<Real> {
        Err(not_rational("a measure of this kind of model"))
    }

    /// Writes the work of `answer` on a tape, for a long sweep or for trials. An error leaves those to `answer`.
    fn record(&self, _call: &Call, _request: &SolveRequest, _run: &mut Interpreter<Recording>) -> Result<Recorded> {
        Err(not_rational("a measure of this kind of model"))
    }

    /// Writes the model in another tool's format, with a warning if the text cannot say all that the model does.
    fn export(
        &self,
        _format: ExportFormat,
        _labels: &[StateLabel],
        _request: &SolveRequest,
        _run: &mut Interpreter<Doubles>,
    ) -> Result<(String, Option<&'static str>)> {
        Err(Error::input("this kind of model cannot be exported"))
    }

    /// The states and transitions for a diagram; `None` if the model has more states than `most`, or none to draw.
    fn state_graph(&self, _most: usize, _run: &mut Interpreter<Doubles>) -> Result<Option<StateGraph>> {
        Ok(None)
    }

    /// Makes the structure report of a condition of failure: the gates below it, its cut sets and its importances.
    fn structure_report(
        &self,
        _failure: &Code,
        _options: ReportOptions,
        _request: &SolveRequest,
        _run: &mut Interpreter<Doubles>,
    ) -> Result<StructureReport> {
        Err(Error::input("this kind of model has no parts"))
    }
}

/// The error for `m.at(time(), e)` in a part of a structure whose long run is asked for, where `m` may have no limit.
pub(super) fn has_no_limit() -> Error {
    let error = Error::input("the long run of a structure needs the limit of this, and its model may have none");
    error.hint("give the part `m.steady(e)`, or take the mean over a mission with `accumulated`")
}

/// The caches, limits and options with which a run wants a model solved.
#[derive(Clone, Copy)]
pub struct SolveRequest<'a> {
    pub model_cache: ModelCache<'a>,
    pub method_log: &'a MethodLog,
    /// The limit on the states of a chain. The limit on the nodes of a decision diagram follows from it.
    pub max_states: usize,
    /// The algorithms that a test forces, and the record of those that were used.
    pub strategy: &'a Strategy,
    pub options: SolveOptions,
    /// How far above its lowest value each variable without an upper end is cut off, by the variables' positions. A run
    /// leaves this empty, and the model chooses.
    pub cuts: &'a [i64],
}

/// The value of a call of a measure, and how it was found.
pub struct Answer {
    pub value: Bounded,
    pub methods: Methods,
    /// The reason why a planned measure would be simulated.
    pub obstacle: Option<String>,
    /// The size of what was built: the states of a chain, or the parts of a structure.
    pub states: usize,
    /// A warning of something that is allowed, but seldom meant.
    pub warning: Option<Error>,
}

/// The methods behind the value that is being worked out.
#[derive(Default)]
pub struct MethodLog(Cell<Methods>);

impl MethodLog {
    /// Adds some methods to the log.
    #[inline]
    pub fn note(&self, methods: Methods) {
        let mut all = self.0.get();
        all |= methods;
        self.0.set(all);
    }

    /// Does some work, and tells which methods it used.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> (T, Methods) {
        let earlier = self.0.take();
        let result = work();
        let used = self.0.get();
        self.note(earlier);
        (result, used)
    }
}

/// A format in which a Markov model can be exported.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// The PRISM language, which Storm reads too.
    Prism,
    /// Matrix Market: the generator, or the transition matrix.
    Mtx,
    /// Graphviz.
    Dot,
}

/// A label or a named state, compiled with the model's variables in the first slots.
#[derive(Debug)]
pub struct StateLabel {
    pub name: String,
    pub code: Code,
}

/// A small model's states and transitions, written out one by one.
pub struct StateGraph {
    /// The values of the variables; for a named state, its index among the names.
    pub states: Vec<Vec<i64>>,
    /// Whether each state is left at once, by an immediate transition.
    pub is_vanishing: Vec<bool>,
    /// Where each variable stands among the values of a state.
    pub shapes: Vec<Arc<VariableShape>>,
    /// The number of initial states, which come first in `states`.
    pub starts: usize,
    pub jumps: Vec<Jump>,
}

/// An edge of a [`StateGraph`]: one branch of a transition, from one state.
pub struct Jump {
    pub from: usize,
    pub to: usize,
    /// The index of the transition in the model.
    pub transition: usize,
    /// The values of the transition's loop variables.
    pub loops: Vec<i64>,
    /// The index of the branch in its transition.
    pub branch: usize,
}
