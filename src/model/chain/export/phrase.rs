//! Writes the steps of a tape as expressions of the PRISM language, which tells truths from numbers.

use std::collections::HashMap;

use crate::expr::{Node, Operator, Step, Tape, is_check};

/// A longer expression becomes a formula, so that what is shared is written once.
const MAX_LENGTH: usize = 160;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Type {
    Bool,
    Int,
    Double,
}

#[derive(Clone)]
pub(super) struct Phrase {
    text: String,
    pub kind: Type,
    /// Whether it needs brackets as an operand.
    is_compound: bool,
}

impl Phrase {
    fn atom(text: String, kind: Type) -> Self {
        Self { text, kind, is_compound: false }
    }

    fn compound(text: String, kind: Type) -> Self {
        Self { text, kind, is_compound: true }
    }

    fn constant(value: f64) -> Self {
        let (text, kind) = match value.fract() == 0.0 && value.abs() < 2e9 {
            true => (format!("{}", value as i64), Type::Int),
            false => (format!("{value:?}"), Type::Double),
        };
        Self { text, kind, is_compound: value < 0.0 }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn operand(&self) -> String {
        if self.is_compound { format!("({})", self.text) } else { self.text.clone() }
    }

    pub fn number(self) -> Self {
        if self.kind == Type::Bool { Self::compound(format!("{} ? 1 : 0", self.operand()), Type::Int) } else { self }
    }

    pub fn whole(self) -> Self {
        if self.kind == Type::Double { Self::atom(format!("floor({})", self.text), Type::Int) } else { self.number() }
    }

    /// Some tools divide and raise whole numbers as whole numbers.
    fn real(self) -> String {
        match self.number() {
            own if own.kind == Type::Double => own.operand(),
            own if own.text.bytes().all(|byte| byte.is_ascii_digit()) => format!("{}.0", own.text),
            own => format!("(1.0*{})", own.operand()),
        }
    }

    pub fn truth(self) -> Self {
        match (self.kind, self.text.as_str()) {
            (Type::Bool, _) => self,
            (_, "0" | "1") => Self::atom((self.text == "1").to_string(), Type::Bool),
            _ => Self::compound(format!("{}!=0", self.operand()), Type::Bool),
        }
    }

    fn joined(self, operator: Operator, right: Self) -> Self {
        use Operator::*;
        let (sign, kind) = match operator {
            Divide => return Self::compound(format!("{}/{}", self.number().operand(), right.real()), Type::Double),
            Power => return Self::atom(format!("pow({}, {})", self.real(), right.real()), Type::Double),
            Or if self.text == "0" => return right.truth(),
            Or | And => {
                let sign = if operator == Or { "|" } else { "&" };
                return Self::compound(
                    format!("{} {sign} {}", self.truth().operand(), right.truth().operand()),
                    Type::Bool,
                );
            }
            Equal if self.kind == Type::Bool && right.text == "0" => {
                return Self::compound(format!("!{}", self.operand()), Type::Bool);
            }
            Equal => ("=", Type::Bool),
            Unequal => ("!=", Type::Bool),
            Less => ("<", Type::Bool),
            AtMost => ("<=", Type::Bool),
            Greater => (">", Type::Bool),
            AtLeast => (">=", Type::Bool),
            Add => ("+", self.kind.max(right.kind).max(Type::Int)),
            Subtract => ("-", self.kind.max(right.kind).max(Type::Int)),
            Multiply => ("*", self.kind.max(right.kind).max(Type::Int)),
        };
        Self::compound(format!("{}{sign}{}", self.number().operand(), right.number().operand()), kind)
    }

    fn call(name: &str, first: Self, second: Self) -> Result<Self, String> {
        let (first, second, e) = (first.number(), second.number(), std::f64::consts::E);
        let (x, y, kind) = (first.operand(), second.operand(), first.kind.max(second.kind));
        let (text, kind) = match name {
            _ if is_check(name) => return Ok(first),
            "min" | "max" => (format!("{name}({}, {})", first.text, second.text), kind),
            "floor" | "ceil" => (format!("{name}({})", first.text), Type::Int),
            "abs" => (format!("max({x}, -{x})"), kind),
            "round" => (format!("({x}<0 ? ceil({x}-0.5) : floor({x}+0.5))"), Type::Int),
            // Tools differ on the remainder of a negative number.
            "mod" => (format!("({x}-{y}*floor({x}/{}))", second.real()), kind),
            "exp" => (format!("pow({e}, {})", first.real()), Type::Double),
            "sqrt" => (format!("pow({}, 0.5)", first.real()), Type::Double),
            "ln" => (format!("log({}, {e})", first.real()), Type::Double),
            "log10" => (format!("log({}, 10.0)", first.real()), Type::Double),
            _ => return Err(format!("the PRISM language has no `{name}` of a variable")),
        };
        Ok(Self::atom(text, kind))
    }
}

/// Its methods fail with the reason why something cannot be written.
pub(super) struct Writer<'a> {
    variables: &'a [String],
    written: HashMap<Node, Phrase>,
    pub formulas: Vec<String>,
}

impl<'a> Writer<'a> {
    pub fn new(variables: &'a [String]) -> Self {
        Self { variables, written: HashMap::new(), formulas: Vec::new() }
    }

    /// Must be called between two tapes.
    pub fn forget(&mut self) {
        self.written.clear();
    }

    pub fn write(&mut self, tape: &Tape, node: Node) -> Result<Phrase, String> {
        if let Some(known) = self.written.get(&node) {
            return Ok(known.clone());
        }
        let mut write = |node: Node| self.write(tape, node);
        let mut phrase = match tape.step(node) {
            Step::Constant(bits) if f64::from_bits(bits).is_finite() => Phrase::constant(f64::from_bits(bits)),
            Step::Constant(_) => return Err("the PRISM language has no infinite or undefined number".to_owned()),
            Step::Input(variable) => Phrase::atom(self.variables[variable].clone(), Type::Int),
            Step::Within(inner, ..) => write(inner)?,
            Step::Binary(operator, left, right) => write(left)?.joined(operator, write(right)?),
            Step::Call(index, first, second) => {
                Phrase::call(Tape::function_name(index), write(first)?, write(second)?)?
            }
            Step::Select(condition, holds, fails) => {
                let (condition, holds, fails) =
                    (write(condition)?.truth(), write(holds)?.number(), write(fails)?.number());
                let text = format!("{} ? {} : {}", condition.operand(), holds.operand(), fails.operand());
                Phrase::compound(text, holds.kind.max(fails.kind))
            }
        };
        if phrase.text.len() > MAX_LENGTH {
            let name = format!("part{}_", self.formulas.len() + 1);
            self.formulas.push(format!("formula {name} = {};", phrase.text));
            phrase = Phrase::atom(name, phrase.kind);
        }
        self.written.insert(node, phrase.clone());
        Ok(phrase)
    }

    /// Adds the conditions under which a weight is not zero, and gives its value under them.
    pub fn guarded(&mut self, tape: &Tape, node: Node, conditions: &mut Vec<String>) -> Result<Phrase, String> {
        match tape.step(node) {
            Step::Within(inner, ..) => self.guarded(tape, inner, conditions),
            Step::Select(condition, value, zero) if tape.as_constant(zero) == Some(0.0) => {
                self.guarded(tape, condition, conditions)?;
                self.guarded(tape, value, conditions)
            }
            Step::Binary(Operator::Multiply, left, right) => {
                let left = self.guarded(tape, left, conditions)?;
                Ok(left.joined(Operator::Multiply, self.guarded(tape, right, conditions)?))
            }
            _ => {
                let value = self.write(tape, node)?;
                let condition = value.clone().truth().operand();
                if tape.as_constant(node).is_none_or(|value| value == 0.0) && !conditions.contains(&condition) {
                    conditions.push(condition);
                }
                Ok(value.number())
            }
        }
    }
}
