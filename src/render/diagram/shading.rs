//! Which states to shade: the failed ones or, where the spec does not name them, those that it asks about.

use relitab_base::Result;
use relitab_expr::{Ast, Operator, Syntax};
use relitab_measures::{Measure, Role};
use relitab_models::StateGraph;
use relitab_spec::{Diagram, Spec};

use super::symbolic::Symbolic;
use crate::render::notation::Notation;
use crate::render::typeset::Typesetter;

/// The shaded states of a diagram, and what the shading means.
#[derive(Default)]
pub(super) struct Shading {
    /// Whether each state is shaded; empty if none is.
    pub states: Vec<bool>,
    /// A sentence for the caption.
    pub meaning: Option<String>,
}

/// Shades the failed states if the spec names them, or else by the first condition of a measure that parts the states,
/// or else the absorbing states.
pub(super) fn of(diagram: &Diagram, graph: &StateGraph, symbolic: &Symbolic, notation: Notation) -> Result<Shading> {
    let values = |ast: &Ast| graph.states.iter().map(|state| symbolic.value(ast, state)).collect::<Result<Vec<f64>>>();
    // No measure sees a vanishing state.
    let shading = |mut states: Vec<bool>, meaning: String| {
        states.iter_mut().zip(&graph.is_vanishing).for_each(|(is_shaded, is_vanishing)| *is_shaded &= !is_vanishing);
        Shading { meaning: states.contains(&true).then_some(meaning), states }
    };
    let failed = notation.words.get("failed_caption").to_owned();
    if let Some(asked) = diagram.failed.as_ref().filter(|_| diagram.is_asked) {
        return Ok(shading(values(asked)?.iter().map(|value| *value != 0.0).collect(), failed));
    }

    // What is only guessed to be a condition may be a count, or hold everywhere, or need a value from a sweep.
    let splits = |ast: &Ast| {
        let values = values(ast).ok().filter(|values| values.iter().all(|value| [0.0, 1.0].contains(value)))?;
        (values.contains(&0.0) && values.contains(&1.0))
            .then(|| values.iter().map(|value| *value == 1.0).collect::<Vec<bool>>())
    };
    if let Some(states) = diagram.failed.as_ref().and_then(splits) {
        return Ok(shading(states, failed));
    }
    let model = &notation.spec.models[diagram.model];
    for asked in asked_about(notation.spec, &model.name.value) {
        if picks_by_sweep(asked, notation.spec) {
            continue;
        }
        let Some(states) = splits(asked) else { continue };
        // A system starts in good order.
        let condition = if states[0] {
            Ast { syntax: Syntax::Not(Box::new(asked.clone())), ..asked.clone() }
        } else {
            asked.clone()
        };
        let condition = Typesetter::slanted(notation).in_model(model, |tex| format!("${}$", tex.condition(&condition)));
        let meaning = notation.words.fill("shaded_caption", &[("condition", &condition)]);
        return Ok(shading(states.iter().map(|holds| *holds != states[0]).collect(), meaning));
    }
    let is_absorbing = |state: usize| graph.jumps.iter().all(|jump| jump.from != state || jump.to == state);
    Ok(shading((0..graph.states.len()).map(is_absorbing).collect(), notation.words.get("absorbing_caption").to_owned()))
}

/// The arguments of a model's measures that may be conditions, with the targets first.
fn asked_about<'s>(spec: &'s Spec, model: &str) -> Vec<&'s Ast> {
    let measures =
        spec.experiments.values().flat_map(|experiment| experiment.measures.values()).map(|measure| &measure.value);
    let mut found = Vec::new();
    for part in measures.chain(spec.formulas.iter().map(|formula| &formula.of)).flat_map(Ast::parts) {
        if let Syntax::Measure { model: called, measure, arguments } = &part.syntax
            && called.value == model
            && let Some(measure) = Measure::named(&measure.value)
        {
            found.extend(
                measure
                    .parameters
                    .iter()
                    .map(|(_, role)| *role)
                    .zip(arguments)
                    .filter(|(role, _)| role.is_over_states()),
            );
        }
    }
    found.sort_by_key(|(role, _)| *role != Role::Target);
    found.into_iter().map(|(_, argument)| argument).collect()
}

/// Whether a condition is an equation such as `s == i` with `i` swept, which singles out another state in every row.
fn picks_by_sweep(condition: &Ast, spec: &Spec) -> bool {
    let mut axes = spec.experiments.values().flat_map(|experiment| &experiment.sweep);
    let Syntax::Binary(Operator::Equal, left, right) = &condition.syntax else { return false };
    axes.any(|axis| left.is_name(&axis.name.value) || right.is_name(&axis.name.value))
}
