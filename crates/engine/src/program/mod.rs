//! The compiled expressions of one sweep, and which axes each of them depends on.

mod column_orders;
mod dependence;
mod mixed_units;
mod resolver;
mod uncertain;
pub mod validate;
pub mod warnings;

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use indexmap::IndexSet;
use relitab_arithmetic::Bounded;
use relitab_base::{Error, Place, Result, Strategy};
use relitab_expr::{Arithmetic, Ast, Call, Code, Fit, FitQuestion, Interpreter, Op, Operation, TIME, TRIAL, Value};
use relitab_measures::Sampling;
use relitab_models::{Axes, Cache, CompiledModel, Dependence, ModelCache, Setting, StateLabel, default_max_states};
use relitab_spec::{Axis, Definitions, Spec};
use smallvec::SmallVec;

pub(crate) use column_orders::ColumnOrders;
use resolver::{ProgramResolver, Resolved};

/// Definitions are evaluated by recursion, so their nesting is bounded.
const MAX_NESTING: usize = 400;

/// What to compile of a spec, beside all that this reads.
#[derive(Default, Clone, Copy)]
pub struct CompileTargets<'a> {
    pub measures: Option<&'a Definitions>,
    /// Nameless expressions, which see the measures.
    pub extras: &'a [&'a Ast],
    /// A model by its index, and some expressions over its state.
    pub model: Option<(usize, &'a [Ast])>,
    /// Whether the spec's unknowns are further axes, after the others.
    pub frees_unknowns: bool,
}

impl<'a> CompileTargets<'a> {
    /// The targets that are only some nameless expressions.
    pub fn extras(extras: &'a [&'a Ast]) -> Self {
        Self { extras, ..Self::default() }
    }

    /// The targets that are only some measures.
    pub fn measures(measures: &'a Definitions) -> Self {
        Self { measures: Some(measures), ..Self::default() }
    }
}

/// The point of a sweep at which a run is, with all that replaces a global's definition there.
#[derive(Debug, Clone, Default)]
pub struct SweepPoint {
    /// The setting of each axis.
    pub settings: SmallVec<[Setting; 4]>,
    /// Globals that have a number in place of their definitions.
    pub pins: Vec<(usize, f64)>,
    /// Parameters that the expressions around have set, the innermost last.
    pub bound: Vec<(usize, Value<Bounded>)>,
}

/// A value that is computed once for a run: a parameter, a measure or a nameless expression.
#[derive(Debug, Default)]
pub(super) struct Global {
    pub name: String,
    /// The axis whose value this is, unless a case overrides it.
    pub axis: Option<usize>,
    /// The values that the cases of the sweep give the global. The first that applies wins.
    overrides: Vec<Override>,
    /// The axis through which an expression sets the global.
    setter: Option<usize>,
    /// The global's values in the cases that an expression chooses.
    chosen: Vec<Override>,
    /// The name of a fit or an optimum that chooses a value for the global, if one does.
    chooser: Option<String>,
    pub code: Option<Code>,
    /// The law from which a trial draws the global, or the list of its laws.
    law: Option<Code>,
    /// Whether `--set` has given the global its code.
    is_set: bool,
    pub dependence: Dependence,
}

/// What one case of an axis sets.
#[derive(Debug)]
struct Override {
    axis: usize,
    case: usize,
    code: Code,
    /// Whether the case itself gives this value, and does not only undo what another has set.
    is_its_own: bool,
}

impl Global {
    fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    /// The expressions that may give the global its value outside a trial.
    fn definitions(&self) -> impl Iterator<Item = &Code> {
        self.overrides.iter().chain(&self.chosen).map(|case| &case.code).chain(&self.code)
    }

    fn codes(&self) -> impl Iterator<Item = &Code> {
        self.definitions().chain(&self.law)
    }

    fn override_at(&self, point: &SweepPoint) -> Option<&Code> {
        let applies = |case: &&Override| point.settings[case.axis] == Setting::Case(case.case);
        self.overrides.iter().find(applies).map(|case| &case.code)
    }

    /// The axis that gives its value at a point, if one does.
    pub fn axis_at(&self, point: &SweepPoint) -> Option<usize> {
        self.axis.filter(|_| self.override_at(point).is_none())
    }
}

/// A model of the spec, which is compiled only if something calls it.
#[derive(Debug, Default)]
struct ModelEntry {
    compiled: Option<Box<dyn CompiledModel>>,
    /// What the model's graph depends on.
    shape: Dependence,
    /// What anything in the model depends on.
    whole: Dependence,
    /// Whether the model reads its own time, which is among the axes of neither `shape` nor `whole`.
    reads_time: bool,
}

/// What gives a global its value at a point.
pub(super) enum GlobalDefinition<'p> {
    Code(&'p Code),
    Number(f64),
    Bound(Value<Bounded>),
}

/// The compiled globals and models that one task needs of a spec. Threads share it, each with its own evaluator.
#[derive(Debug)]
pub struct Program {
    /// All globals, by their ids. The measures come first, in order.
    pub(super) globals: Vec<Global>,
    models: Vec<ModelEntry>,
    /// The ids of the extra expressions.
    pub extras: Vec<usize>,
    /// The ids of the expressions that give the axes their values.
    pub(super) axis_values: Vec<usize>,
    pub(super) labels: Vec<StateLabel>,
    pub sampling: Sampling,
    /// The choice of algorithms. It forces nothing, unless a test has set it.
    pub strategy: Strategy,
    pub(super) max_states: usize,
    /// The number of axes: those of the sweep, and then those through which expressions set parameters.
    pub(super) axes: usize,
    pub(super) swept_axes: usize,
    measures: usize,
    /// The global of `time()` and its axis, if something reads it.
    pub(super) time: Option<(usize, usize)>,
    /// The axis that tells one trial from another, if something has trials.
    trial: Option<usize>,
    /// Whether some law is given by a formula for a tail.
    pub(super) has_formula_laws: bool,
    pub(super) column_orders: ColumnOrders,
    /// The warnings of the compilation and of the runs so far. Nothing that is computed reads them.
    warnings: Mutex<Vec<Error>>,
}

impl Program {
    /// Compiles what is wanted of a spec, with all that this reads, for a sweep over `axes`.
    pub fn new(spec: &Spec, axes: &[Axis], wanted: &CompileTargets) -> Result<Self> {
        let unknowns = spec.unknowns.iter().filter(|_| wanted.frees_unknowns).map(|unknown| &unknown.name);
        let names: Vec<_> = axes.iter().map(|axis| &axis.name).chain(unknowns).collect();
        if let Some(name) = names.get(Axes::BITS as usize) {
            return Err(name.error(format!("there may be at most {} axes", Axes::BITS)));
        }

        let no_measures = Definitions::default();
        let measures = wanted.measures.unwrap_or(&no_measures);
        let mut resolver = ProgramResolver::new(spec, axes, measures, wanted.frees_unknowns)?;
        let extras = wanted.extras.iter().map(|ast| resolver.add(ast, true)).collect::<Result<_>>()?;
        let values = axes.iter().flat_map(Axis::expressions);
        let axis_values = values.map(|ast| resolver.add(ast, false)).collect::<Result<_>>()?;
        let labels = wanted.model.map_or(Ok(Vec::new()), |(model, labels)| resolver.add_model(model, labels))?;
        let Resolved { globals, models, setters, overridden } = resolver.complete()?;

        let time = globals.iter().position(|global| global.name == TIME).and_then(|id| Some((id, globals[id].setter?)));
        let mut program = Self {
            time,
            trial: globals.iter().find(|global| global.name == TRIAL).and_then(|global| global.setter),
            has_formula_laws: false,
            column_orders: ColumnOrders::default(),
            warnings: Mutex::default(),
            globals,
            models,
            extras,
            axis_values,
            labels,
            sampling: spec.sampling,
            strategy: Strategy::default(),
            max_states: spec.max_states.unwrap_or_else(default_max_states),
            axes: names.len() + setters,
            swept_axes: names.len(),
            measures: measures.len(),
        };
        while program.propagate_dependencies() {}
        let mut has_formula_laws = false;
        program.walk(&mut |code| {
            has_formula_laws |= matches!(&code.op, Op::Calculus(law) if law.operation.gives_a_tail())
        });
        program.has_formula_laws = has_formula_laws;
        program.check_guards()?;
        let felt = overridden.into_iter().filter(|value| program.is_read_within_a_with(&value.place, value.parameter));
        program.warnings = Mutex::new(felt.map(|value| value.warning).collect());
        Ok(program)
    }

    fn time_axis(&self) -> Axes {
        self.time.map_or(0, |(_, axis)| 1 << axis)
    }

    /// Whether some code depends on `time()`, directly or through a global.
    pub(super) fn reads_time(&self, code: &Code) -> bool {
        self.time.is_some() && self.dependence([code]).axes & self.time_axis() != 0
    }

    /// Whether a call reads its own model's time.
    pub(super) fn reads_time_inside(&self, call: &Call) -> bool {
        let mut over_states = call.arguments_by_role().filter(|(role, _)| role.is_over_states());
        self.models[call.model].reads_time || over_states.any(|(_, code)| self.reads_time(code))
    }

    fn check_guards(&self) -> Result<()> {
        let mut graph_expressions = self
            .models
            .iter()
            .filter_map(|model| model.compiled.as_ref())
            .flat_map(|compiled| compiled.graph_expressions());
        let Some(code) = graph_expressions.find(|code| self.reads_time(code)) else { return Ok(()) };
        let error =
            code.place.error("this reads `time()`, which must not decide the states of a model or where they lead");
        Err(error.hint("put the condition into the rate, as in `if(time() < 2, lam, 0)`, or use a deterministic clock"))
    }

    /// A model that some code calls, or that was wanted.
    pub(super) fn model(&self, index: usize) -> &dyn CompiledModel {
        self.models[index].compiled.as_deref().expect("a model that is called is compiled")
    }

    /// Whether each model of the spec is compiled, in the spec's order.
    pub(super) fn compiled_models(&self) -> impl ExactSizeIterator<Item = bool> {
        self.models.iter().map(|model| model.compiled.is_some())
    }

    /// The view of a cache for one model, which knows the axes that the model depends on.
    pub(super) fn model_cache<'c>(&self, model: usize, cache: &'c Cache) -> ModelCache<'c> {
        ModelCache { cache, model, shape: self.models[model].shape, whole: self.models[model].whole }
    }

    /// Whether the state graph of some model depends on an axis.
    pub(super) fn changes_a_graph(&self, axis: usize) -> bool {
        self.models.iter().any(|model| model.shape.axes >> axis & 1 == 1)
    }

    /// Whether anything in some model depends on an axis, be it only a rate.
    pub(super) fn changes_a_model(&self, axis: usize) -> bool {
        self.models.iter().any(|model| model.whole.axes >> axis & 1 == 1)
    }

    /// The code of a measure, an extra expression or a value of an axis.
    pub(super) fn code(&self, id: usize) -> &Code {
        self.globals[id].code.as_ref().expect("measures and nameless expressions have code")
    }

    /// The axes that anything in a model depends on, without its own time.
    pub(super) fn axes_of_a_model(&self, index: usize) -> Axes {
        self.models[index].whole.axes
    }

    /// Keeps a warning of some run. Of those at one place, the one that sorts first stays, whichever thread comes
    /// first.
    pub(super) fn warn(&self, warning: Error) {
        let mut warnings = self.warnings.lock().unwrap_or_else(PoisonError::into_inner);
        match warnings.iter_mut().find(|known| known.is_at_the_place_of(&warning)) {
            Some(known) if warning.message() < known.message() => *known = warning,
            Some(_) => {}
            None => warnings.push(warning),
        }
    }

    /// The parameters that are compiled, with their names.
    pub fn parameters(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        let others = self.globals.iter().enumerate().skip(self.measures);
        others
            .map(|(id, global)| (id, global.name.as_str()))
            .filter(|(_, name)| !["", TIME].contains(name) && !name.starts_with('#') && !name.contains('.'))
    }

    /// Whether a global is given outright: no axis sets it, and it reads no other.
    pub fn is_given(&self, id: usize) -> bool {
        let mut reads_another = false;
        self.globals[id]
            .definitions()
            .for_each(|code| code.walk(&mut |code| reads_another |= matches!(code.op, Op::Global(_))));
        !self.is_swept(id) && !reads_another
    }

    /// Whether a global depends on an axis of the sweep.
    pub(super) fn is_swept(&self, id: usize) -> bool {
        (self.globals[id].dependence.axes.trailing_zeros() as usize) < self.swept_axes
    }

    /// Whether one measure is worked out from another.
    pub fn reads(&self, measure: usize, other: usize) -> bool {
        let (mut is_read, mut open) = (vec![false; self.globals.len()], vec![measure]);
        while let Some(id) = open.pop() {
            let Some(code) = &self.globals[id].code else { continue };
            code.walk(&mut |code| match code.op {
                Op::Global(read) if !std::mem::replace(&mut is_read[read], true) => open.push(read),
                _ => {}
            });
        }
        is_read[other]
    }

    /// The one fit whose estimates a measure reads, unless it also asks something else of a fit.
    pub fn fit_behind<'s>(&self, measure: usize, spec: &'s Spec) -> Option<&'s Fit> {
        let behind = Vec::from_iter(self.globals_behind(measure).into_iter().map(|id| &self.globals[id]));
        let mut asks_more = false;
        for code in behind.iter().flat_map(|global| global.codes()) {
            code.walk(&mut |code| {
                let question =
                    if let Op::Calculus(calculation) = &code.op { Some(calculation.operation) } else { None };
                asks_more |= matches!(question, Some(Operation::Fit(question, _)) if question != FitQuestion::Estimate);
            });
        }
        let mut fits = spec.fits.values().filter(|fit| behind.iter().any(|global| global.name == fit.estimates_name()));
        fits.next().filter(|_| !asks_more && fits.next().is_none())
    }

    /// The other globals that the value of one may read, also by way of models.
    pub(super) fn globals_behind(&self, id: usize) -> Vec<usize> {
        self.globals_read_by(self.globals[id].codes().collect()).into_iter().filter(|other| *other != id).collect()
    }

    /// The globals that some expressions may read, also by way of others and of models.
    fn globals_read_by<'c>(&'c self, mut open: Vec<&'c Code>) -> IndexSet<usize> {
        let (mut behind, mut models) = (IndexSet::new(), HashSet::new());
        while let Some(code) = open.pop() {
            code.walk(&mut |code| match &code.op {
                Op::Global(read) if behind.insert(*read) => open.extend(self.globals[*read].codes()),
                Op::Measure(call) if models.insert(call.model) => {
                    let model = self.model(call.model);
                    open.extend(model.graph_expressions().into_iter().chain(model.weight_expressions()));
                }
                _ => {}
            });
        }
        behind
    }

    /// What defines a global at a point. `place` is where the global is read.
    ///
    /// The first of these applies: a value that an expression has set, a case that an expression has chosen, a pin, a
    /// case or a value of the sweep, and the global's own code.
    pub(super) fn definition(&self, id: usize, point: &SweepPoint, place: &Place) -> Result<GlobalDefinition<'_>> {
        let global = &self.globals[id];
        if let Some((_, value)) = point.bound.iter().rfind(|(bound, _)| *bound == id) {
            return Ok(GlobalDefinition::Bound(value.clone()));
        }
        let is_chosen = |case: &&Override| point.settings.get(case.axis) == Some(&Setting::Case(case.case));
        if let Some(case) = global.chosen.iter().find(is_chosen) {
            return Ok(GlobalDefinition::Code(&case.code));
        }
        if let Some((_, pinned)) = point.pins.iter().find(|(pinned, _)| *pinned == id) {
            return Ok(GlobalDefinition::Number(*pinned));
        }
        let code = match global.axis_at(point).map(|axis| point.settings[axis]) {
            Some(Setting::Number(number)) => return Ok(GlobalDefinition::Number(number)),
            Some(Setting::Expression(index)) => Some(self.code(self.axis_values[index])),
            Some(Setting::Case(_)) | None => global.override_at(point).or(global.code.as_ref()),
        };
        code.map(GlobalDefinition::Code).ok_or_else(|| {
            if global.name == TIME {
                let hint = "it may stand in a rate, a branch's probability, a clock's law, and the `e` of `at` and `accumulated`";
                return place.error("`time()` has no value here").hint(hint);
            }
            if let Some(entry) = &global.chooser {
                let error = place.error(format!("`{}` has a value only inside the calls of `{entry}`", global.name));
                return error.hint(format!("write `{entry}.value(…)` around what reads it"));
            }
            let error = place.error(format!("`{}` has no value in this case", global.name));
            error.hint("give it a default under `parameters`")
        })
    }

    /// Fails if evaluating a global would close a cycle or nest too deeply. `open` are the globals that are being
    /// evaluated.
    pub(super) fn check_nesting(&self, id: usize, open: &[usize], place: &Place) -> Result<()> {
        if let Some(first) = open.iter().position(|open| *open == id) {
            let names = open[first..].iter().map(|open| self.globals[*open].name.as_str());
            return Err(cycle(names.filter(|name| !name.is_empty()).collect()).at(place));
        }
        if open.len() >= MAX_NESTING {
            return Err(place.error(format!("definitions are nested more than {MAX_NESTING} deep")));
        }
        Ok(())
    }
}

impl GlobalDefinition<'_> {
    /// The value that the definition gives, in the interpreter's type of number.
    pub fn evaluate<A: Arithmetic>(self, run: &mut Interpreter<A>) -> Result<Value<A::Number>> {
        match self {
            Self::Code(code) => run.value(code),
            Self::Number(number) => run.numbers.literal(&number.into()).map(Value::Number),
            Self::Bound(value) => value.try_map(&|number| run.numbers.adopt(*number)),
        }
    }
}

/// The error of some definitions, each of which reads the next.
fn cycle(mut names: Vec<&str>) -> Error {
    names.extend(names.first().copied());
    Error::input(format!("the definitions form a cycle: {}", names.join(" → ")))
}
