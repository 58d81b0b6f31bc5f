//! The initial states that `init … endinit` lists one by one.

use relitab_expr::{Ast, Operator, Syntax};

use super::resolver::{PrismResolver, Site};
use crate::types::model::chain::{Assignment, Assignments, Branch, Start};
use crate::types::prism::scope::Declaration;

/// The comment that gives the probability of an initial state. The language has no initial distribution, so an export
/// writes this and a number after each one.
pub const START_COMMENT: &str = "// with probability";

/// The initial distribution of an `init` condition that, as it is written, names one state, or several that each have
/// their probability. Any other condition gives `None`.
pub(super) fn listed(condition: &Ast, variables: usize, resolver: &mut PrismResolver) -> Option<Vec<Start>> {
    let states = condition.operands(Operator::Or);
    let start = |state: &&Ast| {
        let probability = if states.len() > 1 { Some(probability(state)?) } else { None };
        Some(Start { loops: Vec::new(), branch: Branch { probability, set: assignments(state, variables, resolver)? } })
    };
    states.iter().map(start).collect()
}

fn probability(state: &Ast) -> Option<Ast> {
    let line = state.place.source.text[state.place.range.end..].lines().next()?;
    let number =
        line.trim().strip_prefix(START_COMMENT)?.trim().parse().ok().filter(|number: &f64| number.is_finite())?;
    Some(Ast::number(number, &state.place))
}

/// The values in a condition that gives each variable exactly one.
fn assignments(state: &Ast, variables: usize, resolver: &mut PrismResolver) -> Option<Assignments> {
    let mut set = Assignments::new();
    for part in state.operands(Operator::And) {
        let (variable, value) = match &part.syntax {
            Syntax::Binary(Operator::Equal, variable, value) => {
                (&**variable, resolver.resolve(value, Site::CONSTANT).ok()?)
            }
            Syntax::Not(variable) => (&**variable, Ast::number(0.0, &part.place)),
            _ => (part, Ast::number(1.0, &part.place)),
        };
        let Syntax::Name(name) = &variable.syntax else { return None };
        let Some(Declaration::Variable { index, .. }) = resolver.scope.get(name) else { return None };
        set.push(Assignment::new(*index, value));
    }
    set.sort_by_key(|assignment| assignment.variable);
    set.iter().map(|assignment| assignment.variable).eq(0..variables).then_some(set)
}
