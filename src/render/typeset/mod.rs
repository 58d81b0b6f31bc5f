//! Sets an expression as a TeX formula, in the spec's notation.

use super::notation::Notation;
use super::text::{SIGNS, Stretch, stretches};
use crate::error::{Result, Text};
use crate::expr::{self, Ast, Function, Loop, Operator, Syntax, Tex};
use crate::number;

const ATOM: u8 = Operator::ATOM;
/// A longer formula, in bytes of TeX, may need a line break.
const MAX_UNBROKEN: usize = 130;

#[derive(Clone, Copy)]
pub(super) struct Typesetter<'s> {
    notation: Notation<'s>,
    /// Exponents and limits are too small for stacked fractions.
    is_small: bool,
}

impl<'s> Typesetter<'s> {
    pub fn new(notation: Notation<'s>) -> Self {
        Self { notation, is_small: false }
    }

    /// For a label on one line.
    pub fn inline(notation: Notation<'s>) -> Self {
        Self { notation, is_small: true }
    }

    pub fn formula(self, ast: &Ast) -> String {
        self.set(ast).0
    }

    pub fn written(self, expression: &str) -> Result<String> {
        expr::parse(&Text::standalone("formula", expression)).map(|ast| self.formula(&ast))
    }

    /// `λ12` and `mean_life` are a letter with an index and a word; `alpha` is a Greek letter.
    pub fn name(self, name: &str) -> String {
        if let Some([Stretch::Formula(formula, _)]) = self.notation.given(name).map(stretches).as_deref() {
            return formula.to_string();
        }
        if let Some((kind, quoted)) = expr::unquoted(name) {
            let plain = quoted.replace(|letter: char| !letter.is_alphanumeric(), "_");
            return format!("{}({})", word("mathrm", kind), word("mathit", &plain));
        }
        let letter = |stem: &str| {
            let greek =
                SIGNS.iter().find(|sign| sign.letter.is_alphabetic() && sign.tex.strip_prefix('\\') == Some(stem));
            greek.map(|sign| sign.letter.to_string()).or((stem.chars().count() == 1).then(|| stem.to_owned()))
        };
        let stem = name.trim_end_matches(|last: char| last.is_ascii_digit());
        let (stem, index) = name.split_once('_').unwrap_or((stem, &name[stem.len()..]));
        match letter(stem).filter(|_| !index.contains('_') && !stem.is_empty()) {
            Some(letter) if index.is_empty() => letter,
            Some(letter) => format!(
                "{letter}_{{{}}}",
                if index.chars().count() > 1 { word("mathrm", index) } else { index.to_owned() }
            ),
            None => word("mathit", name),
        }
    }

    pub fn range(self, from: &Ast, to: &Ast) -> String {
        format!("{}, \\dots, {}", self.formula(from), self.formula(to))
    }

    pub fn loop_head(self, over: &Loop) -> String {
        format!("{} = {}", self.name(&over.name.value), self.range(&over.from, &over.to))
    }

    fn spaced(self, word: &str) -> String {
        format!("\\text{{ {} }}", self.notation.words.get(word))
    }

    fn small(self, ast: &Ast) -> String {
        Self { is_small: true, ..self }.formula(ast)
    }

    /// In brackets, unless it binds at least as tightly as `floor`.
    fn bound(self, ast: &Ast, floor: u8) -> String {
        let (text, precedence) = self.set(ast);
        if precedence < floor { bracketed(&text) } else { text }
    }

    fn list<'a>(self, items: impl IntoIterator<Item = &'a Ast>) -> String {
        self.notation.list(&items.into_iter().map(|item| self.bound(item, 1)).collect::<Vec<_>>())
    }

    fn set(self, ast: &Ast) -> (String, u8) {
        let (sum, product) = (Operator::Add.precedence(), Operator::Multiply.precedence());
        match &ast.syntax {
            Syntax::Number(value) if value.is_infinite() => ("\\infty".to_owned(), ATOM),
            Syntax::Number(value) => match number::exact(*value).split_once('e') {
                Some(("1", power)) => (format!("10^{{{power}}}"), Operator::NEGATION),
                Some((digits, power)) => (format!("{digits} \\cdot 10^{{{power}}}"), product),
                None => (number::exact(*value), ATOM),
            },
            Syntax::Name(name) => {
                let text = self.name(name);
                let is_compound = self.notation.given(name).is_some() && text.contains([' ', '^']);
                (text, if is_compound { product } else { ATOM })
            }
            Syntax::List(items) => (bracketed(&self.list(items)), ATOM),
            Syntax::Negate(inner) => (format!("-{}", self.bound(inner, product)), sum),
            Syntax::Not(inner) => {
                (format!("\\text{{{} }} {}", self.notation.words.get("not"), self.bound(inner, ATOM)), Operator::NOT)
            }
            Syntax::Binary(_, left, right) if matches!(&right.syntax, Syntax::Function(name, _) if name.value == expr::TOTAL.name) => {
                self.set(left)
            }

            Syntax::Binary(operator, left, right) => self.binary(*operator, left, right),
            Syntax::Index(list, index) => {
                let (list, indices) = match &list.syntax {
                    Syntax::Index(list, first) => (list, format!("{},{}", self.small(first), self.small(index))),
                    _ => (list, self.small(index)),
                };
                let list = self.bound(list, ATOM);
                (
                    if list.contains(['_', '^']) {
                        format!("{{{list}}}_{{{indices}}}")
                    } else {
                        format!("{list}_{{{indices}}}")
                    },
                    ATOM,
                )
            }
            Syntax::Function(name, arguments) => self.function(&name.value, arguments),
            Syntax::Fold { product: is_product, over, body } => {
                let (sign, name) = (if *is_product { "prod" } else { "sum" }, self.name(&over.name.value));
                let body = self.last_factor(body);
                (format!("\\{sign}_{{{name}={}}}^{{{}}} {body}", self.small(&over.from), self.small(&over.to)), sum)
            }
            Syntax::Measure { model, measure, arguments } => (
                format!(
                    "{}_{{{}}}{}",
                    word("mathrm", &measure.value),
                    word("mathrm", &model.value),
                    bracketed(&self.list(arguments))
                ),
                ATOM,
            ),
        }
    }

    /// A sum sign reaches to the end of its term, so there it needs no brackets.
    fn last_factor(self, ast: &Ast) -> String {
        self.bound(ast, if matches!(ast.syntax, Syntax::Fold { .. }) { 0 } else { Operator::Multiply.precedence() })
    }

    /// Whether a factor after this could be taken for its argument.
    fn ends_in_word(self, ast: &Ast) -> bool {
        match &ast.syntax {
            Syntax::Binary(Operator::Multiply, _, last) | Syntax::Negate(last) => self.ends_in_word(last),
            Syntax::Binary(Operator::Divide, ..) => self.is_small,
            Syntax::Name(_) | Syntax::Measure { .. } | Syntax::Index(..) => self.formula(ast).starts_with("\\math"),
            _ => false,
        }
    }

    fn binary(self, operator: Operator, left: &Ast, right: &Ast) -> (String, u8) {
        let precedence = operator.precedence();
        let sign = match operator {
            Operator::Power => return (format!("{}^{{{}}}", self.bound(left, ATOM), self.small(right)), precedence),
            Operator::Divide if !self.is_small => {
                return (format!("\\frac{{{}}}{{{}}}", self.formula(left), self.formula(right)), Operator::NEGATION);
            }
            Operator::Multiply => {
                let is_negated = matches!(left.syntax, Syntax::Negate(_));
                let (first, second) =
                    (self.bound(left, if is_negated { 0 } else { precedence }), self.last_factor(right));
                let needs_dot = second.starts_with(|next: char| next.is_ascii_digit())
                    || second.starts_with("\\math")
                    || self.ends_in_word(left);
                let is_open = is_negated || matches!(right.syntax, Syntax::Fold { .. });
                return (
                    format!("{first}{}{second}", if needs_dot { " \\cdot " } else { " " }),
                    if is_open { precedence - 1 } else { precedence },
                );
            }
            Operator::Divide => "/",
            Operator::Add => "+",
            Operator::Subtract => "-",
            Operator::Or => &self.spaced("or"),
            Operator::And => &self.spaced("and"),
            Operator::Equal => "=",
            Operator::Unequal => "\\ne",
            Operator::Less => "<",
            Operator::AtMost => "\\le",
            Operator::Greater => ">",
            Operator::AtLeast => "\\ge",
        };
        // A function's template may be a sum too.
        let may_be_sum =
            matches!(right.syntax, Syntax::Binary(Operator::Add | Operator::Subtract, ..) | Syntax::Function(..));
        let is_sum = may_be_sum || starts_with_minus(right);
        let right_floor =
            if matches!(operator, Operator::Add | Operator::Subtract) && !is_sum { precedence } else { precedence + 1 };
        (
            format!(
                "{} {sign} {}",
                self.bound(left, precedence + u8::from(precedence == Operator::COMPARISON)),
                self.bound(right, right_floor)
            ),
            precedence,
        )
    }

    fn function(self, name: &str, arguments: &[(Option<Text>, Ast)]) -> (String, u8) {
        if let ("if", [(_, condition), (_, holds), (_, fails)]) = (name, arguments) {
            let (holds, condition, fails) = (self.bound(holds, 1), self.formula(condition), self.formula(fails));
            return (format!("{holds} {} {condition}, {} {fails}", self.spaced("if"), self.spaced("else")), 0);
        }

        let function = Function::named(name).filter(|function| function.arguments.accepts(arguments.len()));
        match function.map_or(Tex::Named, |function| function.tex) {
            Tex::Named => (self.named_call(name, arguments), ATOM),
            Tex::Hidden => self.set(&arguments[0].1),
            Tex::Template { text, precedence, argument_precedence, has_small_arguments } => {
                let setter = Self { is_small: self.is_small || has_small_arguments, ..self };
                let set: Vec<String> =
                    arguments.iter().map(|(_, argument)| setter.bound(argument, argument_precedence)).collect();
                (expr::fill_template(text, '#', &set), precedence)
            }
        }
    }

    fn named_call(self, name: &str, arguments: &[(Option<Text>, Ast)]) -> String {
        let set = |(named, value): &(Option<Text>, Ast)| match named {
            Some(named) => format!("{} = {}", word("mathrm", &named.value), self.formula(value)),
            None => self.formula(value),
        };
        let arguments: Vec<String> = arguments.iter().map(set).collect();
        word("mathrm", name) + &bracketed(&self.notation.list(&arguments))
    }
}

fn word(font: &str, name: &str) -> String {
    format!("\\{font}{{{}}}", name.replace(['_', ' '], "\\ "))
}

fn bracketed(text: &str) -> String {
    let is_tall = ["\\frac", "\\sum", "\\prod", "\\binom", "\\sqrt"].iter().any(|tall| text.contains(tall));
    match is_tall {
        // A line cannot break between `\left` and `\right`.
        true if text.len() > MAX_UNBROKEN => format!("\\Biggl({text}\\Biggr)"),
        true => format!("\\left({text}\\right)"),
        false => format!("({text})"),
    }
}

fn starts_with_minus(ast: &Ast) -> bool {
    match &ast.syntax {
        Syntax::Binary(Operator::Multiply, left, _) => starts_with_minus(left),
        other => matches!(other, Syntax::Negate(_)),
    }
}
