//! Reads PRISM's expressions into our own trees.

use super::token::{Token, Tokens};
use crate::error::{Result, Text};
use crate::expr::{Ast, Operator, Syntax, check_height};

/// Each sign with its level, the loosest first. `=>` and `<=>` are rewritten with `not`.
const OPERATORS: [(&str, u8, Operator); 15] = [
    ("=>", 1, Operator::Or),
    ("<=>", 2, Operator::Equal),
    ("|", 3, Operator::Or),
    ("&", 4, Operator::And),
    ("=", 6, Operator::Equal),
    ("!=", 6, Operator::Unequal),
    ("<", 7, Operator::Less),
    ("<=", 7, Operator::AtMost),
    (">", 7, Operator::Greater),
    (">=", 7, Operator::AtLeast),
    ("+", 8, Operator::Add),
    ("-", 8, Operator::Subtract),
    ("*", 9, Operator::Multiply),
    ("/", 9, Operator::Divide),
    ("^", 10, Operator::Power),
];
const NOT: u8 = 5;
const NEGATION: u8 = 11;

fn not(inner: Ast) -> Ast {
    Ast { place: inner.place.clone(), syntax: Syntax::Not(inner.into()) }
}

impl Tokens<'_> {
    pub fn expression(&mut self) -> Result<Ast> {
        let (first, height) = (self.next, self.height);
        let mut value = self.binding(0)?;
        if self.eat("?") {
            self.grow()?;
            let holds = self.expression()?;
            self.expect(":")?;
            value = Ast::call("if", [value, holds, self.expression()?], &self.since(first));
        }
        self.height = height;
        Ok(value)
    }

    fn grow(&mut self) -> Result<()> {
        self.height += 1;
        check_height(self.height).map_err(|error| error.at(&self.here()).hint("make formulas of some of its parts"))
    }

    /// An expression whose operators all bind at least as tightly as `floor`.
    fn binding(&mut self, floor: u8) -> Result<Ast> {
        let (first, height) = (self.next, self.height);
        self.grow()?;
        let mut left = self.operand(floor)?;
        while let Some((sign, level, operator)) =
            OPERATORS.into_iter().find(|(sign, level, _)| *level >= floor && self.is(0, sign))
        {
            self.next += 1;
            self.grow()?;
            let right = self.binding(level + u8::from(sign != "=>"))?;
            let (premise, right) = match sign {
                "=>" => (not(left), right),
                "<=>" => (not(left), not(right)),
                _ => (left, right),
            };
            left = Ast { place: self.since(first), ..premise.joined(operator, right) };
        }
        self.height = height;
        Ok(left)
    }

    fn operand(&mut self, floor: u8) -> Result<Ast> {
        let first = self.next;
        let syntax = if let Token::Number(value) = self.peek(0) {
            self.next += 1;
            Syntax::Number(value)
        } else if self.eat("true") || self.eat("false") {
            Syntax::Number(f64::from(self.since(first).written() == "true"))
        } else if self.eat("!") {
            Syntax::Not(self.binding(floor.max(NOT))?.into())
        } else if self.eat("-") {
            Syntax::Negate(self.binding(NEGATION)?.into())
        } else if self.eat("(") {
            let inner = self.expression()?;
            self.expect(")").map(|()| inner.syntax)?
        } else {
            let name = self.name("a value")?;
            if self.eat("(") { self.function(name)?.syntax } else { Syntax::Name(name.value) }
        };
        Ok(Ast { syntax, place: self.since(first) })
    }

    fn function(&mut self, mut name: Text) -> Result<Ast> {
        if name.value == "func" {
            name = self.name("a function")?;
            self.expect(",")?;
        }
        let (arguments, place) = (self.several(",", Self::expression)?, &name.place);
        self.expect(")")?;
        let ln = |argument: &Ast| Ast::call("ln", [argument.clone()], place);
        let wanted = match (name.value.as_str(), &arguments[..]) {
            ("min" | "max", _) | ("floor" | "ceil", [_]) | ("mod", [_, _]) => {
                return Ok(Ast::call(&name.value, arguments, place));
            }
            // PRISM rounds a tie up, where we round it away from zero.
            ("round", [value]) => {
                return Ok(Ast::call("floor", [value.clone().joined(Operator::Add, Ast::number(0.5, place))], place));
            }
            ("pow", [base, power]) => return Ok(base.clone().joined(Operator::Power, power.clone())),
            ("log", [value, base]) => return Ok(ln(value).joined(Operator::Divide, ln(base))),
            ("floor" | "ceil" | "round", _) => "one argument",
            ("mod" | "pow" | "log", _) => "two arguments",
            _ => {
                let error = name.error(format!("the PRISM language has no function `{}`", name.value));
                return Err(error.suggest(&name.value, ["min", "max", "floor", "ceil", "round", "pow", "mod", "log"]));
            }
        };
        Err(name.error(format!("`{}` takes {wanted}", name.value)))
    }
}
