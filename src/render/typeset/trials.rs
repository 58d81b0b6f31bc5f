//! The questions to `law_of`, and the sequences of event trees.

use relitab_expr::{Ast, LawQuestion, Operator, Syntax, unquoted};

use super::Typesetter;
use super::piece::{Subformula, TexPrecedence, fenced};
use crate::render::notation::{Convention, in_a_formula};

impl Typesetter<'_> {
    /// Sets a call whose first argument is a `law_of`, or is itself one; `None` for any other expression.
    pub(super) fn of_trials(self, ast: &Ast) -> Option<Subformula> {
        let Syntax::Function(name, arguments) = &ast.syntax else { return None };
        let question =
            LawQuestion::ALL.into_iter().find(|(_, known, count)| *known == name.value && *count == arguments.len());
        let law = if question.is_some() { &arguments[0].1 } else { ast };
        let [(_, body), chosen @ ..] =
            law.as_a_law_of().filter(|_| !self.notation.spec.functions.contains_key(relitab_expr::LAW_OF))?
        else {
            return None;
        };
        self.note(Convention::Trials);
        let drawn = Vec::from_iter(chosen.iter().map(|(_, name)| self.small().formula(name)));
        let index = if drawn.is_empty() { "\\mathrm{u}".to_owned() } else { self.notation.list(&drawn) };
        let of = |sign: &str, inner: &Ast| {
            format!("{sign}_{{{index}}}{}", fenced("[", &self.tex(inner, TexPrecedence::Or), "]"))
        };
        let chance = |condition: &Ast| format!("\\Pr_{{{index}}}{}", fenced("\\{", &self.condition(condition), "\\}"));
        let with_the_argument = |operator: Operator| body.clone().joined(operator, arguments[1].1.clone());
        let tex = match question.map(|(question, ..)| question) {
            None => of("\\mathcal{L}", body),
            Some(LawQuestion::Mean) if self.is_condition(body) => chance(body),
            Some(LawQuestion::Mean) => of("\\mathrm{E}", body),
            Some(LawQuestion::Variance) => of("\\mathrm{Var}", body),
            Some(LawQuestion::Moment) => of("\\mathrm{E}", &with_the_argument(Operator::Power)),
            Some(LawQuestion::Cdf) => chance(&with_the_argument(Operator::AtMost)),
            Some(LawQuestion::Survival) => chance(&with_the_argument(Operator::Greater)),
            Some(LawQuestion::Quantile) => of(&format!("Q^{{{}}}", self.small().formula(&arguments[1].1)), body),
        };
        Some(Subformula::new(tex, TexPrecedence::Raised))
    }

    /// Sets the probability of a sequence, given its initiating event, at a time if it has one.
    pub(super) fn of_a_sequence(self, arguments: &[Ast]) -> Subformula {
        self.note(Convention::Probability);
        let name = |ast: &Ast| match &ast.syntax {
            Syntax::Name(name) => unquoted(name).map(|(_, name)| in_a_formula(&self.notation.word(name))),
            _ => None,
        };
        let mut names: Vec<String> = arguments.iter().map_while(name).collect();
        let time = arguments.get(names.len()).map(|time| fenced("(", &self.tex(time, TexPrecedence::Or), ")"));
        if let Some(sequence) = names.last_mut() {
            *sequence += &time.unwrap_or_default();
        }
        names.reverse();
        Subformula::new(format!("\\Pr{}", fenced("\\{", &names.join(" \\mid "), "\\}")), TexPrecedence::Atom)
    }
}
