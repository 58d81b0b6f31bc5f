//! Tells the conditions of a property from its numbers.

use relitab_expr::{Ast, Syntax, unquoted};

use super::translate::Translator;
use crate::types::prism::property::{Construct, Property};
use crate::types::prism::scope::{Declaration, DeclaredType};

/// The limit on following names that stand for one another. They may form a cycle, which is reported elsewhere.
const MAX_STEPS: usize = 100;

impl Translator<'_> {
    /// Whether an expression, as it is written, is Boolean and not a number. `None` where only the spec knows.
    pub fn is_a_condition(&self, ast: &Ast, property: &Property) -> Option<bool> {
        self.sort(ast, property, MAX_STEPS)
    }

    fn sort(&self, ast: &Ast, property: &Property, steps: usize) -> Option<bool> {
        let steps = steps.checked_sub(1)?;
        match (&ast.syntax, property.construct(ast)) {
            (_, Some(Construct::Query(_, threshold))) => Some(threshold.is_some()),
            (_, Some(Construct::Filter { name, of, .. })) => match name.value.as_str() {
                "first" | "state" | "print" | "printall" | "store" => self.sort(of, property, steps),
                name => Some(["forall", "exists", "argmin", "argmax"].contains(&name)),
            },
            (_, Some(_)) => None,
            (Syntax::Number(_), _) => {
                Some(ast.place.written().contains("true") || ast.place.written().contains("false"))
            }
            (Syntax::Not(_), _) => Some(true),
            (Syntax::Binary(operator, ..), _) => Some(operator.gives_a_truth()),
            (Syntax::Function(name, arguments), _) if name.value == "if" => self.sort(&arguments[1].1, property, steps),
            (Syntax::Name(name), _) => self.sort_of_a_name(name, property, steps),
            _ => Some(false),
        }
    }

    fn sort_of_a_name(&self, name: &str, property: &Property, steps: usize) -> Option<bool> {
        if let Some((_, quoted)) = unquoted(name) {
            return self.vocabulary.named(quoted).map_or(Some(true), |other| self.sort(&other.body, other, steps));
        }
        match self.vocabulary.scope.get(name) {
            Some(Declaration::Constant(constant)) => Some(constant.kind == DeclaredType::Bool),
            Some(Declaration::Variable { kind, .. }) => Some(*kind == DeclaredType::Bool),
            Some(Declaration::Formula(body)) => self.sort(body, property, steps),
            None => self.names.states.contains_key(name).then_some(true),
        }
    }
}
