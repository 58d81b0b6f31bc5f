//! Each fit: what is fitted to what, and its estimates with their standard errors and limits.

use relitab_engine::{Estimate, Probe};
use relitab_expr::{Ast, Fit, Sample, SampleSource, Syntax};

use super::blocks::{Block, Run};
use crate::render::notation::{Notation, in_a_formula};
use crate::render::numeral::Numeral;
use crate::render::point;
use crate::render::typeset::Typesetter;

/// The significant digits of an estimate and its limits, and those of its standard error.
const DIGITS: [usize; 2] = [5, 3];
/// The decimals of a log-likelihood, of which only differences matter.
const DECIMALS: i32 = 3;
/// A limit takes some hundred passes over the data. Beyond so many rows, the standard error says as much.
const MAX_ROWS_FOR_LIMITS: usize = 20_000;

/// The section on the fits; empty if there are none.
pub(super) fn blocks(notation: Notation) -> Vec<Block> {
    let spec = notation.spec;
    spec.fits.values().filter(|fit| spec.uses(&fit.name.value)).flat_map(|fit| of_a_fit(fit, notation)).collect()
}

/// The description of a fit, and its table if the spec's own parameters give it an estimate.
fn of_a_fit(fit: &Fit, notation: Notation) -> Vec<Block> {
    let (words, mut sentences) = (notation.words, description(fit, notation));
    let is_long = fit.rows_of_its_table() > MAX_ROWS_FOR_LIMITS;
    let questions = &["value", "error", "lower", "upper"][..if is_long { 2 } else { 4 }];

    let mut calls = vec![fit.call("loglik", Vec::new()), fit.call("aic", Vec::new())];
    for (name, _) in &fit.over {
        calls.extend(questions.iter().map(|question| fit.call(question, vec![Ast::name(&name.value, &name.place)])));
    }
    let answers = Probe::new(notation.spec, &[]).estimates(&calls).unwrap_or_default();
    let [Some(loglik), Some(aic), of_variables @ ..] = &answers[..] else {
        return vec![Block::text(sentences.join(" "))];
    };

    let shown = |numeral: Numeral, estimate: &Estimate| {
        numeral.known_part(estimate.value, estimate.bound).map(|numeral| notation.number(&numeral))
    };
    let [loglik, aic] =
        [loglik, aic].map(|value| shown(Numeral::fixed(value.value, DECIMALS), value).unwrap_or_default());
    sentences.extend(point::swept_values(fit.expressions(), &[], notation));
    sentences.push(words.fill("fit reaches", &[("loglik", &loglik), ("aic", &aic)]));

    let cell = |(question, answer): (&&str, &Option<Estimate>)| {
        let digits = DIGITS[usize::from(*question == "error")];
        answer.and_then(|answer| shown(Numeral::significant(answer.value, digits), &answer)).unwrap_or("—".to_owned())
    };
    let rows = fit.over.iter().zip(of_variables.chunks(questions.len())).map(|((name, _), answers)| {
        [notation.heading(&name.value)].into_iter().chain(questions.iter().zip(answers).map(cell)).collect()
    });
    let headings = ["parameter", "fit estimate", "fit error", "fit lower", "fit upper"].map(|key| words.get(key));
    let table = Block::plain_table(&headings[..=questions.len()], &[1, 2, 3, 4], rows);
    [Block::introduction(vec![Run::plain(sentences.join(" "))])].into_iter().chain(table).collect()
}

fn description(fit: &Fit, notation: Notation) -> Vec<String> {
    let (words, tex, name) =
        (notation.words, Typesetter::in_text(notation), notation.set_off(&notation.word(&fit.name.value)));
    let formula = |ast: &Ast| format!("${}$", tex.formula(ast));
    let Some(Sample { source, kept, low, high, failed, count, entry }) = &fit.sample else {
        return vec![words.fill("fit of a likelihood", &[("fit", &name), ("loglik", &formula(&fit.model))])];
    };
    let data = match source {
        SampleSource::Table { name, .. } => notation.set_off(&name.value),
        SampleSource::Times(times) => formula(times),
    };
    let mut sentences =
        vec![words.fill("fit of a law", &[("fit", &name), ("law", &formula(&fit.model)), ("data", &data)])];

    let times =
        if low.place.is_the_same_as(&high.place) { vec![("time", low)] } else { vec![("low", low), ("high", high)] };
    let is_usual = |key: &str, ast: &Ast| match ast.syntax {
        Syntax::Number(number) => number == f64::from(key != "entry"),
        _ => ast.is_name(key),
    };
    let readings = times.into_iter().chain([("failed", failed), ("count", count), ("entry", entry)]);
    let reading = |(key, ast): (&str, &Ast)| format!("${} = {}$", in_a_formula(&notation.word(key)), tex.formula(ast));
    let readings: Vec<String> = readings.filter(|(key, ast)| !is_usual(key, ast)).map(reading).collect();
    sentences
        .extend((!readings.is_empty()).then(|| words.fill("fit reads", &[("readings", &notation.series(&readings))])));
    sentences.extend(
        (!is_usual("where", kept))
            .then(|| words.fill("fit keeps", &[("condition", &format!("${}$", tex.condition(kept)))])),
    );
    sentences
}
