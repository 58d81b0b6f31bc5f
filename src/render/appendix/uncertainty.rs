//! The uncertain names with their laws, and the mean and the percentiles of each uncertain result.

use relitab_engine::Estimate;
use relitab_expr::{Ast, Syntax, Uncertain};

use super::blocks::{Block, Run};
use crate::render::notation::Notation;
use crate::render::numeral::Numeral;
use crate::render::typeset::Typesetter;
use crate::render::uncertain::{self, UncertainResult};

/// The significant digits of a mean or a quantile.
const DIGITS: usize = 3;
/// The budget of a value that nobody has asked for, which takes a second or so.
const MAX_EVENTS: u64 = 20_000_000;
/// The uncertain names of models are listed if there are no more than this.
const MAX_LISTED: usize = 60;

/// The section on uncertainty; empty if nothing is uncertain.
pub(super) fn blocks(notation: Notation) -> Vec<Block> {
    let (spec, words) = (notation.spec, notation.words);
    let is_shown = |each: &&Uncertain| spec.uses(&each.name.value) && each.usual.is_none();
    let of_models = Vec::from_iter(spec.uncertain.values().filter(|each| each.usual.is_some()));
    let results = uncertain::results(notation);
    let listed = of_models.iter().copied().filter(|_| of_models.len() <= MAX_LISTED && !results.is_empty());
    let inputs =
        Vec::from_iter(spec.uncertain.values().filter(is_shown).chain(listed).map(|each| input_row(each, notation)));

    let mut blocks = Vec::new();
    if let Some(table) = Block::plain_table(&["parameter", "uncertain law"].map(|key| words.get(key)), &[], inputs) {
        blocks.extend([Block::introduction(vec![Run::plain(words.get("uncertain inputs"))]), table]);
    }
    let has_several = results.iter().any(|result| !std::ptr::eq(result.experiment, results[0].experiment));
    let headings =
        ["uncertain result", "uncertain where", "uncertain mean", "uncertain 5", "uncertain 50", "uncertain 95"];
    let rows = results.iter().map(|result| result_row(result, has_several, notation));
    if let Some(table) = Block::plain_table(&headings.map(|key| words.get(key)), &[2, 3, 4, 5], rows) {
        blocks.extend([Block::introduction(vec![Run::plain(words.get("uncertain results"))]), table]);
    }
    blocks
}

fn input_row(Uncertain { name, loops, law, usual }: &Uncertain, notation: Notation) -> Vec<String> {
    let (tex, shown) = (Typesetter::in_text(notation), uncertain::input_name(&name.value, notation));
    let indices = Vec::from_iter(loops.iter().map(|each| Ast::name(&each.name.value, &each.name.place)));
    let is_a_factor = usual.as_ref().is_some_and(|usual| matches!(usual.syntax, Syntax::Number(1.0)));
    let shown = match (&indices[..], is_a_factor) {
        ([], true) => notation.words.fill("uncertain factor", &[("part", &shown)]),
        ([], false) => notation.labelled(shown, &name.value),
        _ => super::optima::with_loops(tex.member(&name.value, &indices, &name.place), loops, notation),
    };
    vec![shown, format!("${}$", tex.formula(law))]
}

fn result_row(result: &UncertainResult, names_its_experiment: bool, notation: Notation) -> Vec<String> {
    let mean = Ast::call("mean", [result.law.clone()], &result.law.place);
    let calls =
        Vec::from_iter([mean].into_iter().chain(uncertain::REPORTED_LEVELS.map(|level| result.quantile(level))));
    let answers = result.probe.with_most_events(MAX_EVENTS).estimates(&calls).unwrap_or(vec![None; calls.len()]);
    let cell = |answer: Option<Estimate>| {
        let numeral = answer.map(|answer| Numeral::significant(answer.value, DIGITS));
        numeral.map_or("—".to_owned(), |numeral| notation.number(&numeral))
    };
    let experiment = names_its_experiment.then(|| notation.word(&result.experiment.name.value));
    let conditions = notation.list(&Vec::from_iter(experiment.into_iter().chain(result.conditions(notation))));
    [uncertain::label(result.body, notation), conditions].into_iter().chain(answers.into_iter().map(cell)).collect()
}
