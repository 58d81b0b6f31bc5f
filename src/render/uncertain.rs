//! The uncertain results of a spec, which get a row and pictures in an appendix without being asked.

use indexmap::IndexMap;
use relitab_engine::Probe;
use relitab_expr::{Ast, Syntax};
use relitab_spec::Experiment;

use super::notation::Notation;
use super::point;
use super::typeset::Typesetter;

/// The levels of the quantiles that a risk assessment prints.
pub(crate) const REPORTED_LEVELS: [f64; 3] = [0.05, 0.5, 0.95];

/// A `law_of` that an experiment asks about, in the first run of that experiment.
pub(super) struct UncertainResult<'s> {
    pub law: &'s Ast,
    pub body: &'s Ast,
    pub experiment: &'s Experiment,
    pub probe: Probe<'s>,
}

/// Each distinct `law_of` of each experiment, but for those of conditions, which have only two values.
pub(super) fn results(notation: Notation<'_>) -> Vec<UncertainResult<'_>> {
    let mut all = IndexMap::new();
    for (name, experiment) in &notation.spec.experiments {
        for law in point::parts_read(&experiment.measures, notation.spec) {
            let Some([(_, body), ..]) = law.as_a_law_of() else { continue };
            let probe = Probe::of_an_experiment(notation.spec, experiment);
            // A body that reads the variable of a sum around it has no value by itself.
            if !is_a_condition(body, experiment, notation) && probe.compiles(body) {
                all.entry((name, law.written())).or_insert(UncertainResult { law, body, experiment, probe });
            }
        }
    }
    all.into_values().collect()
}

fn is_a_condition(body: &Ast, experiment: &Experiment, notation: Notation) -> bool {
    let definition = match &body.syntax {
        Syntax::Name(name) => experiment.measures.get(name).or(notation.spec.parameters.get(name)),
        _ => None,
    };
    match &definition.map_or(body, |definition| &definition.value).syntax {
        Syntax::Binary(operator, ..) => operator.gives_a_truth(),
        other => matches!(other, Syntax::Not(_)),
    }
}

/// An expression as prose: a name with its unit, or else a formula.
pub(super) fn label(ast: &Ast, notation: Notation) -> String {
    match &ast.syntax {
        Syntax::Name(name) => notation.heading(name),
        _ => format!("${}$", Typesetter::in_text(notation).formula(ast)),
    }
}

/// An uncertain name as prose. That of a model is shown as its part or its parameter is, with the model if another has the same.
pub(super) fn input_name(name: &str, notation: Notation) -> String {
    let is_ambiguous = |own: &str| {
        notation
            .spec
            .uncertain
            .keys()
            .any(|other| other != name && other.split_once('.').is_some_and(|(_, its)| its == own))
    };
    match name.split_once('.') {
        Some((model, own)) if is_ambiguous(own) => format!("{} ({})", notation.name(own), notation.model(model)),
        Some((model, own)) if notation.spec.models.contains_key(model) => notation.name(own),
        _ => notation.name(name),
    }
}

impl UncertainResult<'_> {
    /// The call that gives the quantile at a level.
    pub fn quantile(&self, level: f64) -> Ast {
        Ast::call("quantile", [self.law.clone(), Ast::number(level, &self.law.place)], &self.law.place)
    }

    /// What tells this result from another of the same expression: the run, and the names that alone are drawn.
    pub fn conditions(&self, notation: Notation) -> Vec<String> {
        let chosen = self.law.as_a_law_of().into_iter().flatten().skip(1);
        let chosen = Vec::from_iter(chosen.map(|(_, name)| input_name(&name.written(), notation)));
        let only = (!chosen.is_empty())
            .then(|| notation.words.fill("uncertain only", &[("names", &notation.series(&chosen))]));
        self.experiment
            .sweep
            .iter()
            .filter_map(|axis| point::in_words(axis, self.probe, notation))
            .chain(only)
            .collect()
    }
}
