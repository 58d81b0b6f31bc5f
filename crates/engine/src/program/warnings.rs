//! Warnings for what is allowed, but seldom meant.

use std::collections::BTreeSet;
use std::sync::PoisonError;

use relitab_base::{Error, Place, Text, number};
use relitab_expr::{Ast, Call, Code, Op, Operation, Operator, TIME};
use relitab_markov::Basis;
use relitab_measures::Role;
use relitab_spec::{Description, Model, Spec};

use super::Program;
use super::mixed_units::mixed_unit_warnings;
use super::validate::assigned;
use crate::estimate::Estimate;

/// The warnings about a spec's models, and about some of its programs once they have been run.
pub fn spec_warnings<'p>(spec: &Spec, programs: impl IntoIterator<Item = &'p Program>) -> Vec<Error> {
    model_warnings(spec, None).into_iter().chain(programs.into_iter().flat_map(program_warnings)).collect()
}

/// The warnings about a spec's models: names that hide parameters, what the readers of their files have noted, and
/// units that do not agree, also in an `extra` expression.
pub fn model_warnings(spec: &Spec, extra: Option<&Ast>) -> Vec<Error> {
    let of_files = spec.models.values().flat_map(|model| match &model.description {
        Description::Structure(structure) => structure.warnings.clone(),
        Description::Chain(_) => Vec::new(),
    });
    hidden_parameters(spec)
        .into_iter()
        .chain(of_files)
        .chain(spec.table_warnings.clone())
        .chain(mixed_unit_warnings(spec, extra))
        .collect()
}

/// The warnings about a program's expressions, and those that its runs have given so far.
pub fn program_warnings(program: &Program) -> Vec<Error> {
    let mut warnings = Vec::new();
    program.walk(&mut |code| warnings.extend(program.parameter_behind_a_variable(code)));
    for call in program.calls() {
        warnings.extend(program.frozen_time(call));
        warnings.extend(call.warning.get().cloned());
    }
    let mut of_runs = program.warnings.lock().unwrap_or_else(PoisonError::into_inner).clone();
    of_runs.sort_by_key(Error::as_warning);
    warnings.extend(of_runs);
    warnings
}

/// A warning for each transition that no run has enabled so far.
///
/// PRISM files and altered specs are left out, since synchronising PRISM's commands gives idle transitions as a matter
/// of course, and so may `--set`. So are included models, which serve other specs too.
pub fn idle_transition_warnings(spec: &Spec) -> Vec<Error> {
    let mut warnings = Vec::new();
    let is_own = |model: &&Model| model.files.is_empty() && !spec.origins.included.contains(&model.name.value);
    let models = spec.models.values().filter(is_own).filter(|_| !spec.is_altered());
    for model in models {
        let chain = match &model.description {
            Description::Chain(chain) => chain,
            Description::Structure(_) => continue,
        };
        for (_, transition) in
            chain.transitions.iter().enumerate().filter(|(index, _)| chain.coverage.is_never_enabled(*index))
        {
            let place = &transition.when.as_ref().unwrap_or(transition.timing.expression()).place;
            warnings.push(place.error("this transition never fires: no state that a run reaches enables it"));
        }
    }
    warnings
}

/// A warning for each name in a model that hides a parameter. A PRISM file's constants take their values from
/// parameters of the same name, so those files are left out.
fn hidden_parameters(spec: &Spec) -> Vec<Error> {
    let parameters: Vec<&Text> =
        spec.parameters.values().map(|parameter| &parameter.name).chain(assigned(spec, &[])).collect();
    let mut warnings = Vec::new();
    for model in spec.models.values().filter(|model| model.files.is_empty()) {
        let names = &model.names;
        let variables = names.variables.iter().map(|name| (name, "variable"));
        let states = names.states.keys().map(|name| (name, "state"));
        for (name, what) in variables
            .chain(states)
            .chain(names.members.keys().map(|name| (name, "part or gate")))
            .chain(names.labels.keys().map(|name| (name, "label")))
        {
            let Some(parameter) = parameters.iter().find(|parameter| parameter.value == *name) else { continue };
            let model = &model.name.value;
            let warning = parameter.error(format!("the {what} `{name}` of the model `{model}` hides this parameter"));
            warnings.push(
                warning
                    .hint(format!("inside `{model}` and its measures, `{name}` means the {what}; rename one of them")),
            );
        }
    }
    warnings
}

/// Which parts of a quotient to follow.
#[derive(Clone, Copy, PartialEq)]
enum QuotientParts {
    All,
    Numerators,
}

impl Program {
    pub(super) fn walk<'p>(&'p self, visit: &mut dyn FnMut(&'p Code)) {
        let models = self.models.iter().filter_map(|model| model.compiled.as_ref());
        let of_models =
            models.flat_map(|compiled| compiled.graph_expressions().into_iter().chain(compiled.weight_expressions()));
        for code in self.globals.iter().flat_map(|global| global.codes()).chain(of_models) {
            code.walk(&mut |code| visit(code));
        }
    }

    fn calls(&self) -> Vec<&Call> {
        let mut calls = Vec::new();
        self.walk(&mut |code| {
            if let Op::Measure(call) = &code.op {
                calls.push(&**call);
            }
        });
        calls
    }

    /// A warning if the variable of a sum or a law has the name of a parameter that its body reads. Such a variable
    /// sets no parameter, though that of an integral does.
    fn parameter_behind_a_variable(&self, code: &Code) -> Option<Error> {
        let (name, body) = match &code.op {
            Op::Fold { name, parts, .. } => (&**name, &parts[2]),
            Op::Calculus(law) if matches!(law.operation, Operation::Law(_)) => {
                (law.variables[0].0.as_str(), law.body())
            }
            _ => return None,
        };
        let hidden = self.globals.iter().position(|global| global.name == name)?;
        let warning = code
            .place
            .error(format!("the variable `{name}` does not set the parameter `{name}`, which is read in here"));
        self.reads_parameter(body, hidden).then(|| {
            warning.hint(format!("to set it, write `with({name} = {name}, …)` inside; else rename the variable"))
        })
    }

    /// Whether some code reads a parameter, itself or through others or a model, and does not set it.
    fn reads_parameter(&self, code: &Code, parameter: usize) -> bool {
        let (mut open, mut seen, name) = (vec![code], BTreeSet::new(), &self.globals[parameter].name);
        while let Some(part) = open.pop() {
            match &part.op {
                Op::Global(id) if seen.insert(*id) => open.extend(self.globals[*id].codes()),
                Op::Measure(call) => {
                    let model = self.model(call.model);
                    open.extend(
                        model.graph_expressions().into_iter().chain(model.weight_expressions()).chain(part.children()),
                    );
                }
                Op::Calculus(inner) if inner.variables.iter().any(|(set, _)| set == name) => {}
                _ => open.extend(part.children()),
            }
        }
        seen.contains(&parameter)
    }

    /// Whether the `with` around a place reads a parameter.
    pub(super) fn is_read_within_a_with(&self, place: &Place, parameter: usize) -> bool {
        let mut is_read = false;
        self.walk(&mut |code| match &code.op {
            Op::Calculus(with) if with.operation == Operation::With && code.place.contains(place) => {
                is_read |= self.reads_parameter(with.body(), parameter);
            }
            _ => {}
        });
        is_read
    }

    /// A warning if the time of a call also sets its model's rates. Such a rate looks as if it changed with time, but
    /// it keeps one value all through a run.
    fn frozen_time(&self, call: &Call) -> Option<Error> {
        let time = call.argument(Role::Time).or(call.argument(Role::Horizon))?;
        let rates = || self.model(call.model).rate_expressions();
        let shared = match time.op {
            Op::Global(id) if self.parameters_in(rates(), QuotientParts::All).contains(&id) => id,
            // In `at(10 / lam, …)` the rate sets the time and not the other way round, which is fine.
            _ => {
                let in_rates = self.parameters_in(rates(), QuotientParts::Numerators);
                self.clock_parameters(time).into_iter().find(|id| in_rates.contains(id))?
            }
        };
        let name = Some(&self.globals[shared].name).filter(|name| *name != TIME)?;
        let warning =
            time.place.error(format!("`{name}` is the time of this measure, and it also sets the model's rates"));
        Some(warning.hint(format!("a rate does not change during a run: it has its value at `{name}` from time 0 on; write `time()` for the time within a run")))
    }

    /// The parameters that a time is a multiple of: the swept ones, or else its only one.
    fn clock_parameters(&self, time: &Code) -> Vec<usize> {
        let mut given: Vec<usize> = self.parameters_in(vec![time], QuotientParts::Numerators).into_iter().collect();
        given.retain(|id| self.globals[*id].codes().all(|code| code.as_typed_number().is_some()));
        if given.len() > 1 {
            given.retain(|id| self.globals[*id].axis.is_some());
        }
        given
    }

    /// The named globals that some expressions read, directly or not. A law's arguments do not count,
    /// since a clock that fires at the time of a measure is usual.
    fn parameters_in<'c>(&'c self, mut open: Vec<&'c Code>, parts: QuotientParts) -> BTreeSet<usize> {
        let mut read = BTreeSet::new();
        while let Some(code) = open.pop() {
            match &code.op {
                Op::Law(..) => {}
                Op::Binary(Operator::Divide, sides) if parts == QuotientParts::Numerators => open.push(&sides[0]),
                Op::Global(id) if read.insert(*id) => open.extend(self.globals[*id].codes()),
                _ => open.extend(code.children()),
            }
        }
        read.retain(|id| !self.globals[*id].name.is_empty());
        read
    }
}

/// The warning about a value that could not be computed to the bound that its methods promise.
pub fn imprecision_warning(place: &Place, estimate: Estimate) -> Error {
    if estimate.bound.is_infinite() {
        return place.error("this rests on a comparison that the errors of its measures leave open");
    }
    let digits = (number::known_digits(estimate.value, estimate.bound) + 2).max(number::USUAL_DIGITS);
    let (value, bound) = (number::brief(estimate.value, digits), number::brief(estimate.bound, 2));
    if estimate.basis == Basis::Searched {
        return place
            .error(format!("this optimum is too flat to be placed more closely: it is {value}, give or take {bound}"));
    }
    let warning = place.error(format!("digits cancel here: this is {value}, give or take {bound}"));
    warning.hint("ask for a small number directly, as in `steady(down)`")
}
