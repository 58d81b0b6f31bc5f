//! Sets an expression as a TeX formula, as a paper would print it.

mod calculus;
mod conditions;
mod fits;
mod functions;
mod gates;
mod measures;
mod parts;
mod piece;
mod properties;
mod scope;
mod trials;
mod units;

use relitab_base::Place;
use relitab_base::{Result, Text};
use relitab_expr::{Ast, Operator, OwnFunction, Syntax};

use super::notation::{Convention, Notation, in_a_formula};
use super::numeral::Numeral;
use super::text;
use piece::{Subformula, TexPrecedence, fenced};
use scope::{NameMeaning, TexScope};

/// In running text, a fraction of up to so many letters is slanted.
const SHORT_FRACTION: usize = 30;
/// A matrix of more rows would not fit a page.
const MAX_MATRIX_ROWS: usize = 30;
/// A range of up to so many numbers is written out.
const SHORT_RANGE: f64 = 4.0;

#[derive(Clone, Copy, PartialEq)]
enum Fractions {
    Stacked,
    /// Only long ones are stacked, since small type is hard to read.
    InText,
    Slanted,
}

/// Sets expressions as TeX, in a spec's notation and in one style of fractions.
#[derive(Clone, Copy)]
pub(super) struct Typesetter<'s> {
    notation: Notation<'s>,
    fractions: Fractions,
    scope: Option<&'s TexScope<'s>>,
    /// The whole formula, whose letters no variable of a limit or an integral may take.
    whole: Option<&'s Ast>,
    /// The model that goes without saying.
    subject: Option<&'s str>,
}

impl<'s> Typesetter<'s> {
    /// A typesetter for a formula on a line of its own, which stacks its fractions.
    pub fn displayed(notation: Notation<'s>) -> Self {
        Self { notation, fractions: Fractions::Stacked, scope: None, whole: None, subject: None }
    }

    /// A typesetter for running text, which stacks only long fractions.
    pub fn in_text(notation: Notation<'s>) -> Self {
        Self { fractions: Fractions::InText, ..Self::displayed(notation) }
    }

    /// A typesetter for a label on one line, which stacks no fraction.
    pub fn slanted(notation: Notation<'s>) -> Self {
        Self::displayed(notation).small()
    }

    /// The typesetter with a model as its subject, whose measures then do not name it.
    pub fn about(self, model: Option<&'s str>) -> Self {
        Self { subject: model, ..self }
    }

    /// Sets an expression whose value is a number, a list or a law, as TeX.
    pub fn formula(self, ast: &Ast) -> String {
        self.truth_value(ast).unwrap_or_else(|| Typesetter { whole: Some(ast), ..self }.set(ast).tex)
    }

    /// Parses the text of an expression, and sets it as `formula` does.
    pub fn written(self, expression: &str) -> Result<String> {
        relitab_expr::parse(&Text::standalone("formula", expression)).map(|ast| self.formula(&ast))
    }

    /// A name with its definition and its unit, as prose.
    pub fn equation(self, name: &str, value: &Ast) -> String {
        let (sign, tex) = self.random_time(value).unwrap_or_else(|| ("=", self.formula(value)));
        let equation = format!("${} {sign} {tex}$", self.notation.symbol(name));
        if value.parts().iter().any(|part| matches!(part.syntax, Syntax::Name(_) | Syntax::Quantity(..))) {
            return equation;
        }
        self.notation.measured(equation, name)
    }

    /// The definition of a function of the spec's own, as prose: "R(n, t) = …".
    pub fn definition(self, function: &OwnFunction) -> String {
        format!("${}$", self.sides_of(function).join(" = "))
    }

    /// The two sides of the definition of a function, as TeX.
    pub fn sides_of(self, function: &OwnFunction) -> [String; 2] {
        let arguments: Vec<String> = function.arguments.iter().map(|name| self.notation.symbol(&name.value)).collect();
        [self.applied(&function.name.value, &arguments).tex, self.formula(&function.body)]
    }

    /// Sets the statement that a name takes the whole numbers of a range: i ∈ {1, …, n}.
    pub fn range(self, name: &str, from: &Ast, to: &Ast) -> String {
        self.range_of(&self.notation.symbol(name), from, to)
    }

    /// Sets the whole numbers that a symbol runs over.
    pub fn range_of(self, symbol: &str, from: &Ast, to: &Ast) -> String {
        format!("{symbol} \\in \\{{{}\\}}", self.notation.list(&self.members(from, to)))
    }

    /// The whole numbers of a range: all of a short one, and else its ends with dots between them.
    fn members(self, from: &Ast, to: &Ast) -> Vec<String> {
        match (&from.syntax, &to.syntax) {
            (Syntax::Number(first), Syntax::Number(last)) if (0.0..SHORT_RANGE).contains(&(last - first)) => {
                (0..=(last - first) as u8).map(|step| self.number(first + f64::from(step)).tex).collect()
            }
            (Syntax::Number(first), Syntax::Number(f64::INFINITY)) => {
                vec![self.number(*first).tex, self.number(first + 1.0).tex, "\\dots".to_owned()]
            }
            _ => vec![self.small().formula(from), "\\dots".to_owned(), self.small().formula(to)],
        }
    }

    /// The typesetter for exponents, indices and limits, which are too small for stacked fractions.
    fn small(self) -> Self {
        Self { fractions: Fractions::Slanted, ..self }
    }

    fn word(self, key: &str) -> String {
        format!("\\text{{ {} }}", self.notation.words.get(key))
    }

    fn note(self, convention: Convention) {
        self.notation.symbols.note(convention);
    }

    /// The letter of a convention, which the key will then explain.
    fn letter(self, convention: Convention) -> &'static str {
        self.note(convention);
        self.notation.symbols.letter(convention)
    }

    fn tex(self, ast: &Ast, precedence: TexPrecedence) -> String {
        self.set(ast).at_least(precedence).tex
    }

    fn set(self, ast: &Ast) -> Subformula {
        match &ast.syntax {
            _ if let Some(piece) = self.part_of_a_property(ast) => piece,
            _ if ast.is_the_word_inf() && !matches!(self.meaning("inf"), NameMeaning::Other) => self.name("inf"),
            Syntax::Number(value) => self.number(*value),
            Syntax::Quantity(number, unit) => self.quantity(number, unit),
            _ if let Some(piece) = self.of_trials(ast) => piece,
            Syntax::Measure { measure, arguments, .. } if measure.value == relitab_expr::SEQUENCE => {
                self.of_a_sequence(arguments)
            }
            _ if self.is_of_parts(ast) => self.indicator(ast),
            Syntax::Function(name, arguments) => self.function(&name.value, arguments),
            _ if self.is_condition(ast) => self.indicator(ast),
            Syntax::Name(name) => self.unit(name).unwrap_or_else(|| self.name(name)),
            Syntax::List(rows) if let Some(matrix) = self.matrix(rows) => matrix,
            Syntax::List(items) => {
                let items: Vec<String> = items.iter().map(|item| self.tex(item, TexPrecedence::Or)).collect();
                Subformula::new(fenced("(", &self.notation.list(&items), ")"), TexPrecedence::Atom)
            }
            Syntax::Negate(inner) => self.set(inner).negated(),
            Syntax::Not(_) | Syntax::Lenient(_) => self.indicator(ast),
            Syntax::Property { model, pick } => self.property(&model.value, pick),
            Syntax::Columns { body, .. } => self.set(body),
            Syntax::Binary(operator, left, right) => self.arithmetic(*operator, left, right),
            Syntax::Index(list, index) => self.indexed(list, index),
            Syntax::Fold { folding, over, body } => self.fold(*folding, over, body),
            Syntax::FoldOfItems { folding, name, list, body } => self.fold_of_items(*folding, &name.value, list, body),
            Syntax::Member { owner, member } => self.column(&owner.value, &member.value),
            Syntax::Calculus(calculus) => self.calculus(calculus),
            Syntax::Measure { arguments, .. } if let Some((fit, question)) = self.as_a_fit_call(ast) => {
                self.fit_call(fit, question, arguments)
            }
            Syntax::Measure { model, arguments, .. }
                if arguments.len() == 1 && self.notation.spec.optima.contains_key(&model.value) =>
            {
                self.at_an_optimum(&model.value, &arguments[0])
            }
            Syntax::Measure { model, measure, arguments } => self.measure(&model.value, &measure.value, arguments),
        }
    }

    /// Sets lists of one length as the rows of a matrix, in a formula on a line of its own.
    fn matrix(self, rows: &[Ast]) -> Option<Subformula> {
        let entries = |row: &Ast| match &row.syntax {
            Syntax::List(entries) => {
                Some(Vec::from_iter(entries.iter().map(|entry| self.small().tex(entry, TexPrecedence::Or))))
            }
            _ => None,
        };
        let rows: Vec<Vec<String>> = rows.iter().map(entries).collect::<Option<_>>()?;
        let is_regular =
            rows.iter().all(|row| row.len() == rows[0].len() && (1..=text::MAX_MATRIX_COLUMNS).contains(&row.len()));
        let rows: Vec<String> = rows.iter().map(|row| row.join(" & ")).collect();
        (self.fractions == Fractions::Stacked && is_regular && (2..=MAX_MATRIX_ROWS).contains(&rows.len())).then(|| {
            Subformula::new(format!("\\begin{{pmatrix}}{}\\end{{pmatrix}}", rows.join(" \\\\ ")), TexPrecedence::Atom)
        })
    }

    fn number(self, value: f64) -> Subformula {
        let numeral = Numeral::exact(value.abs());
        let precedence = match numeral.power {
            None => TexPrecedence::Atom,
            Some(_) if numeral.digits.is_empty() => TexPrecedence::Raised,
            Some(_) => TexPrecedence::Product,
        };
        // The formula gets its decimal marks when it is written out.
        let size = Subformula::new(numeral.tex(Default::default()), precedence);
        if value < 0.0 { size.negated() } else { size }
    }

    /// Sets a name. Within a measure, a variable of the state is a function of the time.
    fn name(self, name: &str) -> Subformula {
        let symbol = Subformula::of_symbol(self.notation.symbol(name));
        match self.meaning(name) {
            NameMeaning::Variable(Some(time)) | NameMeaning::Label { time: Some(time), .. } => {
                self.note(Convention::Variable);
                Subformula {
                    ends_in_word: true,
                    ..Subformula::new(
                        format!("{}({time})", symbol.at_least(TexPrecedence::Raised).tex),
                        TexPrecedence::Atom,
                    )
                }
            }
            _ => symbol,
        }
    }

    /// Sets a column of data by its name, with that of its table as a superscript if the spec has several.
    fn column(self, table: &str, column: &str) -> Subformula {
        let symbol = self.notation.symbol(column);
        if self.notation.spec.data.len() == 1 {
            return Subformula::of_symbol(symbol);
        }
        let tex = format!("{{{symbol}}}^{{{}}}", in_a_formula(&self.notation.word(table)));
        Subformula { ends_in_word: true, ..Subformula::new(tex, TexPrecedence::Raised) }
    }

    /// Sets a variable, or the member of a family that some indices pick.
    pub fn member(self, name: &str, indices: &[Ast], place: &Place) -> String {
        match indices {
            [] => self.notation.symbol(name),
            _ => self.formula(&Ast::name(name, place).indexed(indices)),
        }
    }

    fn indexed(self, mut list: &Ast, index: &Ast) -> Subformula {
        let mut indices = vec![self.small().tex(index, TexPrecedence::Sum)];
        while let Syntax::Index(outer, index) = &list.syntax {
            indices.insert(0, self.small().tex(index, TexPrecedence::Sum));
            list = outer;
        }
        if let Syntax::Name(name) = &list.syntax
            && let NameMeaning::Variable(Some(time)) = self.meaning(name)
        {
            self.note(Convention::Variable);
            let tex = format!("{{{}}}_{{{}}}({time})", self.notation.symbol(name), self.notation.list(&indices));
            return Subformula { ends_in_word: true, ..Subformula::new(tex, TexPrecedence::Atom) };
        }
        let list = self.set(list).at_least(TexPrecedence::Atom);
        let base = if list.tex.contains(['_', '^']) { format!("{{{}}}", list.tex) } else { list.tex };
        Subformula { tex: format!("{base}_{{{}}}", self.notation.list(&indices)), ..list }
    }

    fn arithmetic(self, operator: Operator, left: &Ast, right: &Ast) -> Subformula {
        match operator {
            // The check that a PRISM command's probabilities sum to 1 is no part of the model.
            _ if matches!(&right.syntax, Syntax::Function(name, _) if name.value == relitab_expr::TOTAL.name) => {
                self.set(left)
            }
            Operator::Power => {
                let base = self.set(left).at_least(TexPrecedence::Atom);
                Subformula {
                    tex: format!("{}^{{{}}}", base.tex, self.small().set(right).tex),
                    precedence: TexPrecedence::Raised,
                    ..base
                }
            }
            Operator::Multiply => self.set(left).times(self.set(right)),
            Operator::Divide => self.fraction(self.set(left), self.set(right)),
            _ => {
                let sign = if operator == Operator::Add { '+' } else { '-' };
                Subformula::new(
                    format!("{} {sign} {}", self.tex(left, TexPrecedence::Sum), self.tex(right, TexPrecedence::Open)),
                    TexPrecedence::Sum,
                )
            }
        }
    }

    fn fraction(self, above: Subformula, below: Subformula) -> Subformula {
        let letters = |piece: &Subformula| text::plain(&format!("${}$", piece.tex)).chars().count();
        let is_slanted = match self.fractions {
            Fractions::Stacked => false,
            Fractions::InText => {
                matches!(below.precedence, TexPrecedence::Atom | TexPrecedence::Raised)
                    && above.precedence >= TexPrecedence::Product
                    || letters(&above) + letters(&below) <= SHORT_FRACTION
            }
            Fractions::Slanted => true,
        };
        if is_slanted {
            above.over(below)
        } else {
            Subformula::new(format!("\\frac{{{}}}{{{}}}", above.tex, below.tex), TexPrecedence::Raised)
        }
    }
}
