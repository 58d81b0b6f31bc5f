//! Conditions and sets of states. Any number can be a condition and any condition a number, and a reader is told which.

use relitab_expr::{Ast, Operator, Syntax};
use relitab_spec::Description;

use super::Typesetter;
use super::piece::{Subformula, TexPrecedence, fenced};
use super::scope::{NameMeaning, TexScope};
use crate::render::notation::Convention;

/// A label that takes more steps than this to show that it is a condition is set as a number, which is as true.
const MAX_LABEL_STEPS: usize = 8;

/// Some named states, or a label.
struct NamedStates<'s> {
    /// The name of each state or of the label, as TeX.
    members: Vec<String>,
    is_label: bool,
    time: Option<&'s str>,
}

impl<'s> Typesetter<'s> {
    /// Sets an expression that is taken to be true or false, as TeX.
    pub fn condition(self, ast: &Ast) -> String {
        Typesetter { whole: self.whole.or(Some(ast)), ..self }.holds(ast, true).tex
    }

    /// A label with its definition, as prose.
    pub fn label(self, name: &str, definition: &Ast) -> String {
        let (sign, tex) = match self.named_states(definition) {
            Some(states) if !states.is_label => ("=", states.as_set(self)),
            _ if self.is_condition(definition) => ("\\Leftrightarrow", self.condition(definition)),
            _ => ("=", self.formula(definition)),
        };
        format!("${} {sign} {tex}$", self.notation.symbol(name))
    }

    /// The word for `true` or `false`, which the parser has made numbers of.
    pub(super) fn truth_value(self, ast: &Ast) -> Option<String> {
        let written = ast.place.written().to_lowercase();
        let is_word = ast.children().is_empty() && ["true", "false"].contains(&written.as_str());
        is_word.then(|| format!("\\text{{{}}}", self.notation.words.get(&format!("is_{written}"))))
    }

    /// Whether an expression is true or false by its form, and so is no number to a reader.
    pub(super) fn is_condition(self, ast: &Ast) -> bool {
        self.is_condition_within(ast, MAX_LABEL_STEPS)
    }

    fn is_condition_within(self, ast: &Ast, steps: usize) -> bool {
        match &ast.syntax {
            _ if self.is_of_parts(ast) => true,
            Syntax::Not(_) | Syntax::Lenient(_) => true,
            Syntax::Binary(operator, ..) => operator.gives_a_truth(),
            Syntax::Function(name, arguments) if name.value == "if" => {
                arguments.iter().skip(1).all(|(_, branch)| self.is_condition_within(branch, steps))
            }
            Syntax::Name(name) => match self.meaning(name) {
                NameMeaning::State(_) => true,
                NameMeaning::Label { model, definition, .. } if steps > 0 => {
                    self.within(&TexScope::of_state(model, None, None)).is_condition_within(definition, steps - 1)
                }
                _ => false,
            },
            _ => false,
        }
    }

    /// Sets a condition as a number, with the indicator function: 1{A}.
    pub(super) fn indicator(self, ast: &Ast) -> Subformula {
        self.note(Convention::Indicator);
        let tex = format!("\\mathbf{{1}}{}", fenced("\\{", &self.holds(ast, true).tex, "\\}"));
        Subformula { ends_in_word: true, ..Subformula::new(tex, TexPrecedence::Atom) }
    }

    /// The states in which a condition holds, for an index.
    pub(super) fn states_where(self, ast: &Ast) -> String {
        match self.named_states(ast) {
            Some(states) if states.members.len() > 1 || states.read_as_numbers() => states.as_set(self),
            _ => self.small().holds(ast, true).tex,
        }
    }

    /// Sets the statement that an expression is true or, if `truth` fails, that it is false. A number is compared with
    /// 0.
    pub(super) fn holds(self, ast: &Ast, truth: bool) -> Subformula {
        if let Some(piece) = self.part_of_a_property(ast) {
            return self.denied_unless(truth, piece);
        }
        if self.is_of_parts(ast) || self.is_a_label_of_parts(ast) {
            return self.denied_unless(truth, self.of_parts(ast));
        }
        if let Some(states) = self.named_states(ast) {
            return states.membership(self, truth);
        }
        match &ast.syntax {
            Syntax::Not(inner) => self.holds(inner, !truth),
            Syntax::Lenient(comparison) => self.holds(comparison, truth),
            _ if self.truth_value(ast).is_some() || self.is_switch(ast) => {
                self.denied_unless(truth, Subformula::new(self.formula(ast), TexPrecedence::Atom))
            }
            _ if !self.is_condition(ast) => Subformula::new(
                format!("{} {} 0", self.tex(ast, TexPrecedence::Sum), if truth { "\\ne" } else { "=" }),
                TexPrecedence::Comparison,
            ),
            Syntax::Binary(operator, left, right) => self.denied_unless(truth, self.joined(*operator, left, right)),
            _ => {
                let parts = ast.children();
                let [holds, fails] = [parts[1], parts[2]].map(|branch| self.holds(branch, truth));
                self.choice(parts[0], holds, fails)
            }
        }
    }

    fn is_a_label_of_parts(self, ast: &Ast) -> bool {
        let Syntax::Name(name) = &ast.syntax else { return false };
        let NameMeaning::Label { model, .. } = self.meaning(name) else { return false };
        match model.description {
            Description::Structure(_) => self.is_condition(ast),
            Description::Chain(_) => false,
        }
    }

    /// Whether this is a parameter that is given as `true` or `false`.
    fn is_switch(self, ast: &Ast) -> bool {
        let Syntax::Name(name) = &ast.syntax else { return false };
        let spec = self.notation.spec;
        let sets = [&spec.parameters].into_iter().chain(spec.cases.values().flat_map(|cases| cases.values()));
        let values: Vec<&Ast> = sets.filter_map(|set| set.get(name)).map(|definition| &definition.value).collect();
        let is_a_parameter = matches!(self.meaning(name), NameMeaning::Other) && !values.is_empty();
        is_a_parameter && values.iter().all(|value| self.truth_value(value).is_some())
    }

    fn denied_unless(self, truth: bool, piece: Subformula) -> Subformula {
        if truth {
            return piece;
        }
        Subformula::new(
            format!("\\text{{{} }} {}", self.notation.words.get("not"), piece.at_least(TexPrecedence::Atom).tex),
            TexPrecedence::Not,
        )
    }

    /// Sets "a if c, else b".
    pub(super) fn choice(self, condition: &Ast, holds: Subformula, fails: Subformula) -> Subformula {
        let holds = holds.at_least(TexPrecedence::Or).tex;
        let condition = self.holds(condition, true).at_least(TexPrecedence::Or).tex;
        let otherwise = format!("\\text{{{} }}", self.notation.words.get("else"));
        Subformula::new(
            format!("{holds} {} {condition}, \\ {otherwise} {}", self.word("if"), fails.tex),
            TexPrecedence::Choice,
        )
    }

    fn joined(self, operator: Operator, left: &Ast, right: &Ast) -> Subformula {
        if operator == Operator::Unequal && self.is_condition(left) && self.is_condition(right) {
            let [left, right] = [left, right].map(|side| self.holds(side, true).at_least(TexPrecedence::Not).tex);
            return Subformula::new(format!("{left} {} {right}", self.word("xor")), TexPrecedence::Choice);
        }
        if let Operator::Or | Operator::And = operator {
            let (precedence, key) =
                if operator == Operator::Or { (TexPrecedence::Or, "or") } else { (TexPrecedence::And, "and") };
            // Few readers know that "and" binds more tightly than "or".
            let side = |ast| match self.holds(ast, true) {
                piece if piece.precedence == precedence => piece.tex,
                piece => piece.at_least(TexPrecedence::Not).tex,
            };
            return Subformula::new(format!("{} {} {}", side(left), self.word(key), side(right)), precedence);
        }
        let (left, right) = (self.tex(left, TexPrecedence::Sum), self.tex(right, TexPrecedence::Sum));
        Subformula::new(format!("{left} {} {right}", Self::sign(operator)), TexPrecedence::Comparison)
    }

    /// The TeX of a comparison's operator.
    pub(super) fn sign(operator: Operator) -> &'static str {
        match operator {
            Operator::Equal => "=",
            Operator::Unequal => "\\ne",
            Operator::Less => "<",
            Operator::AtMost => "\\le",
            Operator::Greater => ">",
            _ => "\\ge",
        }
    }

    /// The states of a label that is a condition, of a named state, or of several named states with `or` between them.
    fn named_states(self, ast: &Ast) -> Option<NamedStates<'s>> {
        match &ast.syntax {
            Syntax::Name(name) if self.is_condition(ast) => {
                let members = vec![self.notation.symbol(name)];
                match self.meaning(name) {
                    NameMeaning::State(time) => Some(NamedStates { members, is_label: false, time }),
                    NameMeaning::Label { time, .. } => Some(NamedStates { members, is_label: true, time }),
                    _ => None,
                }
            }
            Syntax::Binary(Operator::Or, left, right) => {
                let right = self.named_states(right).filter(|right| !right.is_label)?;
                let left = self.named_states(left).filter(|left| !left.is_label && left.time == right.time)?;
                Some(NamedStates { members: [left.members, right.members].concat(), ..left })
            }
            _ => None,
        }
    }
}

impl NamedStates<'_> {
    fn read_as_numbers(&self) -> bool {
        self.members.iter().any(|member| member.starts_with(|first: char| first.is_ascii_digit()))
    }

    fn as_set(&self, setter: Typesetter) -> String {
        format!("\\{{{}\\}}", setter.notation.list(&self.members))
    }

    /// "X(t) = 0", "X(t) ∈ up" or, where there is no time and no doubt, just "up".
    fn membership(&self, setter: Typesetter, truth: bool) -> Subformula {
        let is_single = self.members.len() == 1;
        if self.time.is_none() && is_single && !self.read_as_numbers() {
            return setter.denied_unless(truth, Subformula::of_symbol(self.members[0].clone()));
        }
        let sign = match (is_single && !self.is_label, truth) {
            (true, true) => "=",
            (true, false) => "\\ne",
            (false, true) => "\\in",
            (false, false) => "\\notin",
        };
        let time = self.time.map(|time| format!("({time})")).unwrap_or_default();
        let states = if is_single { self.members[0].clone() } else { self.as_set(setter) };
        Subformula::new(
            format!("{}{time} {sign} {states}", setter.letter(Convention::State)),
            TexPrecedence::Comparison,
        )
    }
}
