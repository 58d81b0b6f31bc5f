//! The parameters and cases at which a model is drawn, where the spec does not say, and the words for them.

use indexmap::IndexSet;
use relitab_base::{Result, Text};
use relitab_engine::Probe;
use relitab_expr::{Ast, Syntax};
use relitab_spec::{Axis, AxisValues, Definitions, Diagram, Experiment, Spec};

use super::notation::Notation;
use super::numeral::Numeral;
use crate::frames::Results;

/// The parts of some measures, and of the parameters and functions that those read.
pub(super) fn parts_read<'s>(measures: &'s Definitions, spec: &'s Spec) -> Vec<&'s Ast> {
    parts_behind(measures.values().map(|measure| &measure.value), spec)
}

/// The parts of some expressions, and of the parameters and functions that those read.
pub(super) fn parts_behind<'s>(expressions: impl Iterator<Item = &'s Ast>, spec: &'s Spec) -> Vec<&'s Ast> {
    let mut parts: Vec<&Ast> = expressions.flat_map(Ast::parts).collect();
    let (mut next, mut seen) = (0, IndexSet::new());
    while let Some(part) = parts.get(next) {
        let definition = match &part.syntax {
            Syntax::Name(name) if seen.insert(name) => spec.parameters.get(name).map(|parameter| &parameter.value),
            Syntax::Function(name, _) if seen.insert(&name.value) => {
                spec.functions.get(&name.value).map(|own| &own.body)
            }
            _ => None,
        };
        parts.extend(definition.into_iter().flat_map(Ast::parts));
        next += 1;
    }
    parts
}

/// The experiments that measure the model of a diagram.
pub(super) fn measuring<'s>(diagram: &Diagram, spec: &'s Spec) -> impl Iterator<Item = &'s Experiment> {
    let name = &spec.models[diagram.model].name.value;
    let is_of_it = move |part: &&Ast| match &part.syntax {
        Syntax::Measure { model, .. } | Syntax::Property { model, .. } => model.value == *name,
        _ => false,
    };
    spec.experiments.values().filter(move |experiment| parts_read(&experiment.measures, spec).iter().any(is_of_it))
}

/// The diagram's `at`, and a value for each parameter that only a sweep gives: the first of a size, and else the
/// greatest, since a sweep of rates may start from 0.
pub(super) fn completed(diagram: &Diagram, sizes: &IndexSet<String>, results: &Results) -> Vec<Axis> {
    let (spec, mut at) = (results.spec, diagram.at.clone());
    for (axis, swept) in
        results.experiments.iter().flat_map(|solved| solved.experiment.sweep.iter().zip(&solved.grid.axes))
    {
        let name = &axis.name.value;
        let is_set = spec.parameters.contains_key(name) || spec.uncertain.contains_key(name) || has(&at, axis);
        let mut values = (0..swept.values.len()).filter_map(|index| swept.number(index));
        let value = if sizes.contains(name) { values.next() } else { values.reduce(f64::max) };
        if let Some(value) = value.filter(|_| !is_set && !spec.cases.contains_key(name)) {
            at.push(fixed(&axis.name, value));
        }
    }
    at
}

/// Whether a point sets the name of an axis.
fn has(at: &[Axis], axis: &Axis) -> bool {
    at.iter().any(|given| given.name.value == axis.name.value)
}

/// An axis of one number.
pub(super) fn fixed(name: &Text, value: f64) -> Axis {
    Axis { name: name.clone(), values: AxisValues::listed(vec![Ast::number(value, &name.place)]) }
}

/// A point, with the first case of each further axis of cases that some experiments sweep.
pub(super) fn with_first_cases<'s>(at: &[Axis], experiments: impl Iterator<Item = &'s Experiment>) -> Vec<Axis> {
    let mut at = at.to_vec();
    for axis in experiments.flat_map(|experiment| &experiment.sweep) {
        if let AxisValues::Cases(cases) = &axis.values
            && !has(&at, axis)
        {
            at.push(Axis { name: axis.name.clone(), values: AxisValues::Cases(cases[..1].to_vec()) });
        }
    }
    at
}

/// Does some work at a point or, if a name has no value there, with the first cases that the sweeps go through.
pub(super) fn or_in_first_cases<T>(at: &[Axis], spec: &Spec, work: impl Fn(&[Axis]) -> Result<T>) -> Result<T> {
    work(at).or_else(|error| match with_first_cases(at, spec.experiments.values()) {
        completed if completed.len() > at.len() => work(&completed),
        _ => Err(error),
    })
}

/// What a point sets an axis to, as part of a sentence: "λ = 2 h⁻¹", or "the design *new*".
pub(super) fn in_words(axis: &Axis, probe: Probe, notation: Notation) -> Option<String> {
    let name = &axis.name.value;
    if let AxisValues::Cases(cases) = &axis.values {
        return Some(notation.case(name, notation.spec.cases[name].get_index(cases[0])?.0));
    }
    let value = Numeral::short(probe.estimate(&Ast::name(name, &axis.name.place)).ok()?.value);
    Some(notation.measured(format!("{} = {}", notation.name(name), notation.number(&value)), name))
}

/// The sentence that gives the value at a point of each swept parameter that some expressions read, if they read any.
pub(super) fn swept_values<'s>(
    expressions: impl Iterator<Item = &'s Ast>,
    at: &'s [Axis],
    notation: Notation<'s>,
) -> Option<String> {
    let (spec, mut seen) = (notation.spec, IndexSet::new());
    let read = parts_behind(expressions, spec);
    let axes = at.iter().chain(spec.experiments.values().flat_map(|experiment| &experiment.sweep));
    let is_read =
        |axis: &&Axis| read.iter().any(|part| part.is_name(&axis.name.value)) && seen.insert(axis.name.value.clone());
    let values: Vec<String> =
        axes.filter(is_read).filter_map(|axis| in_words(axis, Probe::new(spec, at), notation)).collect();
    (!values.is_empty()).then(|| notation.words.fill("fit at", &[("values", &notation.series(&values))]))
}
