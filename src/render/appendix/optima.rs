//! Each optimum: its problem, its best design, and the constraints that bind.

use relitab_engine::{Estimate, Probe};
use relitab_expr::{Ast, DesignConstraint, DesignVariable, Extreme, Folding, Loop, Operator, Optimum, Syntax, Value};
use relitab_markov::Basis;

use super::blocks::{Block, Run};
use crate::render::notation::Notation;
use crate::render::numeral::{Numeral, is_count};
use crate::render::point;
use crate::render::typeset::Typesetter;

/// The significant digits of a value, and those of a slack.
const DIGITS: [usize; 2] = [6, 3];
/// The objective gets a further digit for each leading 9, up to so many in all.
const MAX_DIGITS: usize = 14;

/// The section on the optima; empty if there are none.
pub(super) fn blocks(notation: Notation) -> Vec<Block> {
    let used = notation.spec.optima.values().filter(|optimum| notation.spec.uses(&optimum.name.value));
    used.flat_map(|optimum| of_an_optimum(optimum, notation)).collect()
}

/// The problem, with its solution if the spec's own parameters give it one.
fn of_an_optimum<'s>(optimum: &'s Optimum, notation: Notation<'s>) -> Vec<Block> {
    let names = optimum.over.iter().map(|variable| Ast::name(&variable.name.value, &variable.name.place));
    let asked = [optimum.objective.clone()].into_iter().chain(names).chain(optimum.subject_to.iter().map(slack));
    let calls = Vec::from_iter(asked.map(|ast| optimum.value(ast)));
    let probe = Probe::new(notation.spec, &[]);
    let answers = probe.values(&calls).ok().filter(|answers| answers[0].is_some()).unwrap_or(vec![None; calls.len()]);
    let (values, slacks) = answers[1..].split_at(optimum.over.len());

    let (words, tex) = (notation.words, Typesetter::in_text(notation));
    let goal = if optimum.extreme == Extreme::Least { "minimum" } else { "maximum" };
    let (name, objective) = (notation.set_off(&notation.word(&optimum.name.value)), tex.formula(&optimum.objective));
    let mut sentences =
        vec![words.fill(&format!("design {goal}"), &[("design", &name), ("objective", &format!("${objective}$"))])];
    sentences.extend((!optimum.subject_to.is_empty()).then(|| words.get("design constrained").to_owned()));
    if let Some(Value::Number(reached)) = &answers[0] {
        sentences.extend(point::swept_values(optimum.expressions(), &[], notation));
        sentences.push(
            words.fill(&format!("design reaches {goal}"), &[("value", &shown(reached, digits_of(reached), notation))]),
        );
        sentences.push(
            words.get(if reached.basis == Basis::Searched { "design searched" } else { "design proved" }).to_owned(),
        );
    }

    let of_variables = optimum.over.iter().zip(values).map(|(variable, value)| {
        let value = value.as_ref().map(|value| listed(value, notation)).unwrap_or_default();
        vec![notation.heading(&variable.name.value), domain(variable, notation), value]
    });
    let of_constraints =
        optimum.subject_to.iter().zip(slacks).map(|(constraint, slack)| row(constraint, slack, notation));
    let headings =
        [["design variable", "design range", "design value"], ["design constraint", "design slack", "design binds"]];
    let [of_a_variable, of_a_constraint] = headings.map(|keys| keys.map(|key| words.get(key)));
    let tables = [
        Block::plain_table(&of_a_variable, &[], of_variables),
        Block::plain_table(&of_a_constraint, &[1], of_constraints),
    ];
    [Block::introduction(vec![Run::plain(sentences.join(" "))])]
        .into_iter()
        .chain(tables.into_iter().flatten())
        .collect()
}

/// The sides of a comparison, the one that must be the lesser first.
fn sides(condition: &Ast) -> Option<[&Ast; 2]> {
    match &condition.syntax {
        Syntax::Binary(Operator::AtMost | Operator::Less | Operator::Equal, left, right) => Some([left, right]),
        Syntax::Binary(Operator::AtLeast | Operator::Greater, left, right) => Some([right, left]),
        _ => None,
    }
}

/// The expression for the least room that a comparison has in any round. Any other condition is just itself.
fn slack(DesignConstraint { loops, condition }: &DesignConstraint) -> Ast {
    let room = |[lesser, greater]: [&Ast; 2]| greater.clone().joined(Operator::Subtract, lesser.clone());
    sides(condition).map_or(condition.clone(), room).folded(Folding::Least, loops)
}

fn row(constraint: &DesignConstraint, slack: &Option<Value<Estimate>>, notation: Notation) -> Vec<String> {
    let stated =
        with_loops(Typesetter::in_text(notation).condition(&constraint.condition), &constraint.loops, notation);
    let (slack, verdict) = match slack.as_ref().filter(|_| sides(&constraint.condition).is_some()) {
        Some(Value::Number(slack)) if slack.value.abs() <= 2.0 * slack.bound => {
            ("0".to_owned(), notation.words.get("design binding"))
        }
        Some(Value::Number(slack)) => (shown(slack, DIGITS[1], notation), ""),
        _ => (String::new(), ""),
    };
    vec![stated, slack, verdict.to_owned()]
}

fn domain(DesignVariable { name, loops, is_whole, ends: [low, high] }: &DesignVariable, notation: Notation) -> String {
    let indices = Vec::from_iter(loops.iter().map(|each| Ast::name(&each.name.value, &each.name.place)));
    let tex = Typesetter::slanted(notation);
    let member = tex.member(&name.value, &indices, &name.place);
    with_loops(
        if *is_whole { tex.range_of(&member, low, high) } else { tex.domain(&member, [low, high], false) },
        loops,
        notation,
    )
}

/// A statement in TeX as prose, with the loops for which it holds.
pub(super) fn with_loops(statement: String, loops: &[Loop], notation: Notation) -> String {
    let range =
        |each: &Loop| format!("${}$", Typesetter::slanted(notation).range(&each.name.value, &each.from, &each.to));
    match loops {
        [] => format!("${statement}$"),
        _ => {
            let ranges = notation.series(&Vec::from_iter(loops.iter().map(range)));
            notation.words.fill("design for", &[("statement", &format!("${statement}$")), ("loops", &ranges)])
        }
    }
}

/// The digits that show an objective. A reliability near 1 needs more.
fn digits_of(objective: &Estimate) -> usize {
    let nines = if (0.9..1.0).contains(&objective.value) { -libm::log10(1.0 - objective.value) as usize } else { 0 };
    (DIGITS[0] + nines.saturating_sub(1)).min(MAX_DIGITS)
}

fn shown(estimate: &Estimate, digits: usize, notation: Notation) -> String {
    let numeral = match estimate.bound <= f64::EPSILON * estimate.value.abs() {
        true if is_count(*estimate) => Some(Numeral::exact(estimate.value)),
        true => Some(Numeral::rounded(estimate.value, digits)),
        false => Numeral::significant(estimate.value, digits).known_part(estimate.value, estimate.bound),
    };
    numeral.map_or("—".to_owned(), |numeral| notation.number(&numeral))
}

/// A number, or the members of a family between commas. An inner list stands in brackets.
fn listed(value: &Value<Estimate>, notation: Notation) -> String {
    let item = |item: &Value<Estimate>| match item {
        Value::List(_) => format!("({})", listed(item, notation)),
        _ => listed(item, notation),
    };
    match value {
        Value::List(items) => notation.list(&Vec::from_iter(items.iter().map(item))),
        single => single.numbers().into_iter().map(|number| shown(number, digits_of(number), notation)).collect(),
    }
}
