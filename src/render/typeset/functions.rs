//! Functions and laws.

use super::Typesetter;
use super::piece::{Bond, Piece, fenced};
use crate::error::Text;
use crate::expr::{self, Ast, Function, Syntax, Tex};
use crate::render::notation::{Convention, in_a_formula};
use crate::render::text::plain;

type Argument = (Option<Text>, Ast);

/// The name and the arguments of a law that is written out. Only a law has named arguments.
fn as_law(ast: &Ast) -> Option<(&str, &[Argument])> {
    match &ast.syntax {
        Syntax::Function(name, arguments) if is_law(arguments) => Some((&name.value, arguments)),
        _ => None,
    }
}

fn is_law(arguments: &[Argument]) -> bool {
    arguments.iter().any(|(name, _)| name.is_some())
}

impl Typesetter<'_> {
    /// For a law that is written out, the sign after the name of its time, and what follows: "= τ" for a fixed delay.
    pub fn random_time(self, law: &Ast) -> Option<(&'static str, String)> {
        Some(match as_law(law)? {
            ("deterministic", [(_, delay)]) => ("=", self.formula(delay)),
            _ => {
                self.note(Convention::Law);
                ("\\sim", self.formula(law))
            }
        })
    }

    pub(super) fn function(self, name: &str, arguments: &[Argument]) -> Piece {
        if is_law(arguments) {
            return self.law(name, arguments);
        }
        let values: Vec<&Ast> = arguments.iter().map(|(_, value)| value).collect();
        let function = Function::named(name).filter(|function| function.arguments.accepts(values.len()));
        match (function.map_or(Tex::Named, |function| function.tex), &values[..]) {
            (_, [condition, holds, fails]) if name == "if" => self.choice(condition, self.set(holds), self.set(fails)),
            (Tex::Hidden, [value]) => self.set(value),
            (Tex::Mean(of), [law, number]) => self.mean_over(law, |time| of(time, (*number).clone())),
            (Tex::Template { text, precedence, argument_precedence, has_small_arguments }, _) => {
                let setter = if has_small_arguments { self.small() } else { self };
                let set: Vec<String> =
                    values.iter().map(|value| setter.tex(value, Bond::of(argument_precedence))).collect();
                Piece::new(expr::fill_template(text, '#', &set), Bond::of(precedence))
            }
            _ => {
                let values: Vec<String> = values.iter().map(|value| self.tex(value, Bond::Or)).collect();
                let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "");
                Piece::new(
                    format!("\\operatorname{{{name}}}{}", fenced("(", &self.notation.list(&values), ")")),
                    Bond::Atom,
                )
            }
        }
    }

    /// "Weibull(shape 2, mean 8)".
    fn law(self, name: &str, arguments: &[Argument]) -> Piece {
        let words = self.notation.words;
        let argument = |(name, value): &Argument| {
            let name = name.as_ref().map_or("", |name| &name.value);
            let value = self.small().tex(value, Bond::Or);
            let label = words.get_or(&format!("argument {name}"), name);
            // Not "σ = σ".
            let speaks_for_itself = plain(label).trim_end_matches([' ', '=']) == plain(&format!("${value}$"));
            if speaks_for_itself { value } else { format!("{} {value}", in_a_formula(label)) }
        };
        let arguments: Vec<String> = arguments.iter().map(argument).collect();
        let name = in_a_formula(words.get_or(&format!("law {name}"), name));
        Piece::new(format!("{name}{}", fenced("(", &self.notation.list(&arguments), ")")), Bond::Atom)
    }

    /// The mean of an expression of a random time. The name of a law stands for its time too.
    fn mean_over(self, law: &Ast, of: impl Fn(Ast) -> Ast) -> Piece {
        self.note(Convention::Mean);
        let (index, time) = if matches!(law.syntax, Syntax::Name(_) | Syntax::Index(..)) {
            (String::new(), law.clone())
        } else {
            let letter = self.letter(Convention::Law);
            (
                format!("_{{{letter} \\sim {}}}", self.small().set(law).tex),
                Ast::name(letter.trim_start_matches('\\'), &law.place),
            )
        };
        let tex = format!("\\mathrm{{E}}{index}{}", fenced("[", &self.set(&of(time)).tex, "]"));
        Piece { ends_in_word: true, ..Piece::new(tex, Bond::Atom) }
    }
}
