//! Functions and laws.

use relitab_base::Text;
use relitab_expr::{Ast, Builtin, Operation, Syntax, Tex};
use relitab_measures::Measure;

use super::Typesetter;
use super::piece::{Subformula, TexPrecedence, fenced};
use crate::render::notation::{Convention, in_a_formula};
use crate::render::text::plain;

type FunctionArgument = (Option<Text>, Ast);

/// Whether some arguments are those of a law, since only a law has named ones.
fn is_law(arguments: &[FunctionArgument]) -> bool {
    arguments.iter().any(|(name, _)| name.is_some())
}

impl Typesetter<'_> {
    /// The sign and the TeX that follow the name of a random time: ∼ and the law, or = and a fixed delay. `None` unless
    /// the law is written out.
    pub fn random_time(self, law: &Ast) -> Option<(&'static str, String)> {
        match &law.syntax {
            Syntax::Function(name, arguments) if name.value == "deterministic" && arguments.len() == 1 => {
                Some(("=", self.formula(&arguments[0].1)))
            }
            _ if self.is_a_law(law) => {
                self.note(Convention::Law);
                Some(("\\sim", self.formula(law)))
            }
            _ => None,
        }
    }

    /// Whether this is a law that is written out.
    pub fn is_a_law(self, ast: &Ast) -> bool {
        match &ast.syntax {
            Syntax::Function(name, arguments) => is_law(arguments) || self.is_composition(&name.value),
            Syntax::Calculus(calculus) => matches!(calculus.operation, Operation::Law(_)),
            Syntax::Measure { measure, arguments, .. } => {
                Measure::taking(&measure.value, arguments.len()).is_some_and(Measure::gives_a_law)
            }
            _ => false,
        }
    }

    fn is_composition(self, name: &str) -> bool {
        let gives_a_law = Builtin::named(name).is_some_and(|builtin| matches!(builtin.tex(), Tex::Law));
        gives_a_law && !self.notation.spec.functions.contains_key(name)
    }

    /// A function of the spec's own, at some arguments.
    pub(super) fn applied(self, name: &str, arguments: &[String]) -> Subformula {
        let symbol = Subformula::of_symbol(self.notation.symbol(name)).at_least(TexPrecedence::Raised).tex;
        Subformula {
            ends_in_word: true,
            ..Subformula::new(symbol + &fenced("(", &self.notation.list(arguments), ")"), TexPrecedence::Atom)
        }
    }

    /// Sets a call of a function: a law, one of the spec's own, a function of parts, or a built-in one in its usual
    /// notation.
    pub(super) fn function(self, name: &str, arguments: &[FunctionArgument]) -> Subformula {
        if is_law(arguments) || self.is_composition(name) {
            return self.law(name, arguments);
        }
        let values: Vec<&Ast> = arguments.iter().map(|(_, value)| value).collect();
        let listed = || values.iter().map(|value| self.tex(value, TexPrecedence::Or)).collect::<Vec<String>>();
        if self.notation.spec.functions.contains_key(name) {
            return self.applied(name, &listed());
        }
        if relitab_expr::PartFunction::named(name).is_some() {
            return self.function_of_parts(name, arguments);
        }
        if let (relitab_expr::FIRINGS, [Ast { syntax: Syntax::Name(transition), .. }]) = (name, &values[..]) {
            let (letter, transition) =
                (self.letter(Convention::Firings), in_a_formula(&self.notation.word(transition)));
            let time = self.time_of_the_state().map(|time| format!("({time})")).unwrap_or_default();
            return Subformula {
                ends_in_word: true,
                ..Subformula::new(format!("{letter}_{{{transition}}}{time}"), TexPrecedence::Atom)
            };
        }
        if let ("sum" | "prod", [list]) = (name, &values[..]) {
            return Subformula::new(
                format!("\\{name} {}", self.tex(list, TexPrecedence::Product)),
                TexPrecedence::Open,
            );
        }
        if name == "time" {
            return Subformula::new(self.present_time(), TexPrecedence::Atom);
        }
        let function = Builtin::named(name).filter(|function| function.accepts(values.len()));
        match (function.map_or(Tex::Named, Builtin::tex), &values[..]) {
            (_, [condition, holds, fails]) if name == "if" => self.choice(condition, self.set(holds), self.set(fails)),
            (Tex::Hidden, [value]) => self.set(value),
            (Tex::Mean(of), [law, number]) => self.mean_over(law, |time| of(time, (*number).clone())),
            (Tex::Mean(_), [law]) if !self.notation.spec.is_list_valued(law) => self.mean_over(law, |time| time),
            (Tex::OfLaw(letter), [law, at]) => {
                self.note(Convention::OfLaw);
                let tex = format!(
                    "{letter}_{{{}}}{}",
                    self.small().set(law).tex,
                    fenced("(", &self.tex(at, TexPrecedence::Or), ")")
                );
                Subformula { ends_in_word: true, ..Subformula::new(tex, TexPrecedence::Atom) }
            }
            (Tex::Template { text, precedence, argument_precedence, has_small_arguments }, _) => {
                let setter = if has_small_arguments { self.small() } else { self };
                let set: Vec<String> =
                    values.iter().map(|value| setter.tex(value, TexPrecedence::of(argument_precedence))).collect();
                Subformula::new(relitab_expr::fill_template(text, '#', &set), TexPrecedence::of(precedence))
            }
            _ => {
                let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "");
                Subformula::new(
                    format!("\\operatorname{{{name}}}{}", fenced("(", &self.notation.list(&listed()), ")")),
                    TexPrecedence::Atom,
                )
            }
        }
    }

    /// Sets a law with its arguments: "Weibull(shape 2, mean 8)".
    fn law(self, name: &str, arguments: &[FunctionArgument]) -> Subformula {
        let words = self.notation.words;
        let argument = |(name, value): &FunctionArgument| {
            let value = self.small().tex(value, TexPrecedence::Or);
            let Some(Text { value: name, .. }) = name else { return value };
            let label = words.get_or(&format!("argument {name}"), name);
            // Not "σ = σ".
            let speaks_for_itself = plain(label).trim_end_matches([' ', '=']) == plain(&format!("${value}$"));
            if speaks_for_itself { value } else { format!("{} {value}", in_a_formula(label)) }
        };
        let arguments: Vec<String> = arguments.iter().map(argument).collect();
        let name = in_a_formula(words.get_or(&format!("law {name}"), name));
        Subformula::new(format!("{name}{}", fenced("(", &self.notation.list(&arguments), ")")), TexPrecedence::Atom)
    }

    /// The mean of an expression of a random time. The name of a law stands for its time too.
    fn mean_over(self, law: &Ast, of: impl Fn(Ast) -> Ast) -> Subformula {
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
        Subformula { ends_in_word: true, ..Subformula::new(tex, TexPrecedence::Atom) }
    }
}
