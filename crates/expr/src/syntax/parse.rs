//! A precedence-climbing parser for expressions, ranges and loops.

use std::ops::Range;

use relitab_base::{Error, Place, Result, Text};

use super::token::{ExprToken, continues_name, starts_name, tokens};
use super::{Ast, Loop, Operator, PropertySelector, Syntax};
use crate::units::Unit;

const KEYWORDS: [&str; 7] = ["and", "or", "not", "in", "true", "false", "inf"];

/// The hint for a `%` that is meant as in C.
const REMAINDER: &str = "`%` stands after a number, and means per cent; for a remainder, write `mod(a, b)`";

/// The greatest height of a syntax tree. It is bounded because trees are walked by recursion.
pub const MAX_HEIGHT: usize = 500;

/// Fails if a tree of this height is beyond `MAX_HEIGHT`.
pub fn check_height(height: usize) -> Result<()> {
    if height <= MAX_HEIGHT {
        return Ok(());
    }
    Err(Error::input(format!("the expression is too long or too deeply nested: the limit is {MAX_HEIGHT} levels")))
}

/// Parses a whole text as one expression.
pub fn parse(text: &Text) -> Result<Ast> {
    parse_all(text, |parser| parser.expression(0))
}

/// Parses `a..b`, and gives its two ends.
pub fn parse_range(text: &Text) -> Result<(Ast, Ast)> {
    parse_all(text, ExprParser::range)
}

/// Parses `a..b` or `whole a..b`, and tells whether it is the second.
pub fn parse_real_or_whole_range(text: &Text) -> Result<(bool, (Ast, Ast))> {
    parse_all(text, |parser| Ok((parser.eat_whole(), parser.range()?)))
}

/// Parses `i in a..b`, or several such loops between commas.
pub fn parse_loops(text: &Text) -> Result<Vec<Loop>> {
    parse_all(text, |parser| {
        let mut loops = vec![parser.loop_head()?];
        while parser.eat(",") {
            loops.push(parser.loop_head()?);
        }
        Ok(loops)
    })
}

/// Parses the heading of a function, such as `R(n, t)`, and gives its name and those of its arguments.
pub fn parse_heading(text: &Text) -> Result<(Text, Vec<Text>)> {
    parse_all(text, |parser| {
        let name = parser.name("a name")?;
        parser.expect("(")?;
        Ok((name, parser.until(")", |parser| parser.name("the name of an argument"))?))
    })
}

/// The name under which a PRISM file's label or reward is known: the very call that refers to it.
pub fn quoted_name(kind: &str, name: &str) -> String {
    format!("{kind}(\"{name}\")")
}

/// The kind and the name in a `quoted_name`.
pub fn unquoted(name: &str) -> Option<(&str, &str)> {
    name.strip_suffix("\")")?.split_once("(\"")
}

/// Fails unless an expression could refer to this name.
pub fn check_name(name: &Text) -> Result<()> {
    if KEYWORDS.contains(&name.value.as_str()) {
        return Err(name.error(format!("`{}` is a keyword and cannot be a name", name.value)));
    }
    if !name.value.starts_with(starts_name) || !name.value.chars().all(continues_name) {
        let error = name.error(format!("`{}` cannot be a name", name.value));
        return Err(error.hint("a name starts with a letter, and goes on with letters, digits and `_`"));
    }
    Ok(())
}

/// Runs `read` on the tokens of a text, and fails if any is left over.
fn parse_all<'a, T>(text: &'a Text, read: impl FnOnce(&mut ExprParser<'a>) -> Result<T>) -> Result<T> {
    let mut parser = ExprParser { text, tokens: tokens(text)?, next: 0, height: 0 };
    let result = read(&mut parser)?;
    match parser.peek() {
        ExprToken::End => Ok(result),
        _ => Err(parser.expected("an operator")),
    }
}

/// The tokens of a text, and how far they have been read.
pub(super) struct ExprParser<'a> {
    text: &'a Text,
    tokens: Vec<(ExprToken<'a>, Range<usize>)>,
    next: usize,
    height: usize,
}

impl<'a> ExprParser<'a> {
    fn peek(&self) -> ExprToken<'a> {
        self.tokens[self.next].0
    }

    /// The token after the next one, without reading either.
    pub(super) fn peek_second(&self) -> ExprToken<'a> {
        self.tokens.get(self.next + 1).map_or(ExprToken::End, |(token, _)| *token)
    }

    /// Reads the next token if it is this sign or word, and tells whether it was.
    pub(super) fn eat(&mut self, spelling: &str) -> bool {
        let found = matches!(self.peek(), ExprToken::Sign(written) | ExprToken::Word(written) if written == spelling);
        self.next += usize::from(found);
        found
    }

    /// Reads a sign or a word that must come next.
    pub(super) fn expect(&mut self, sign: &str) -> Result<()> {
        if self.eat(sign) { Ok(()) } else { Err(self.expected(&format!("`{sign}`"))) }
    }

    fn here(&self) -> Place {
        self.text.locate(self.tokens[self.next].1.clone())
    }

    /// The error that `what` should come next, with a hint for the usual mistakes.
    pub(super) fn expected(&self, what: &str) -> Error {
        let found = &self.text.value[self.tokens[self.next].1.clone()];
        if self.peek() == ExprToken::End {
            let error = self.text.error(format!("the expression ends where {what} should follow"));
            return match what {
                "`)`" | "`]`" => {
                    error.hint("inside YAML's `{…}` or `[…]`, put an expression that has commas in quotes")
                }
                _ => error,
            };
        }
        let error = self.here().error(format!("expected {what}, found `{found}`"));
        match (self.peek(), what) {
            (ExprToken::Sign("%"), _) => error.hint(REMAINDER),
            (ExprToken::Number(_) | ExprToken::Word(_) | ExprToken::Sign("("), _) if self.follows_a_percent_sign() => {
                error.hint(REMAINDER)
            }
            (ExprToken::Sign("="), _) => error.hint("compare with `==`"),
            (ExprToken::Sign(","), "an operator") => error.hint("in an expression the decimal mark is a point"),
            (ExprToken::Sign("*"), "a value") => error.hint("write a power with `^`"),
            (ExprToken::Word(_) | ExprToken::Sign("("), "an operator" | "`)`") => {
                error.hint("write a product with `*`")
            }
            _ => error,
        }
    }

    fn follows_a_percent_sign(&self) -> bool {
        self.tokens[..self.next].last().is_some_and(|(token, _)| *token == ExprToken::Sign("%"))
    }

    /// A node that covers the tokens from `first` up to the last one read.
    fn node(&self, first: usize, syntax: Syntax) -> Ast {
        Ast { syntax, place: self.text.locate(self.tokens[first].1.start..self.tokens[self.next - 1].1.end) }
    }

    fn descend(&mut self) -> Result<()> {
        self.height += 1;
        check_height(self.height).map_err(|error| error.at(&self.here()).hint("name some of its parts"))
    }

    fn operator(&self) -> Option<Operator> {
        Some(match self.peek() {
            ExprToken::Word("or") => Operator::Or,
            ExprToken::Word("and") => Operator::And,
            ExprToken::Sign("==") => Operator::Equal,
            ExprToken::Sign("!=") => Operator::Unequal,
            ExprToken::Sign("<") => Operator::Less,
            ExprToken::Sign("<=") => Operator::AtMost,
            ExprToken::Sign(">") => Operator::Greater,
            ExprToken::Sign(">=") => Operator::AtLeast,
            ExprToken::Sign("+") => Operator::Add,
            ExprToken::Sign("-") => Operator::Subtract,
            ExprToken::Sign("*") => Operator::Multiply,
            ExprToken::Sign("/") => Operator::Divide,
            ExprToken::Sign("^") => Operator::Power,
            _ => return None,
        })
    }

    /// An expression whose operators all bind at least as tightly as `floor`.
    pub(super) fn expression(&mut self, floor: u8) -> Result<Ast> {
        let (first, height) = (self.next, self.height);
        self.descend()?;
        let mut left = self.operand(floor)?;
        let mut compared = false;
        while let Some(operator) = self.operator().filter(|operator| operator.precedence() >= floor) {
            let compares = operator.precedence() == Operator::COMPARISON;
            if compares && compared {
                return Err(self.here().error("comparisons cannot be chained").hint("write `a < b and b < c`"));
            }
            compared = compares;
            self.next += 1;
            self.descend()?;
            let right = self.expression(operator.precedence() + u8::from(operator != Operator::Power))?;
            left = self.node(first, Syntax::Binary(operator, Box::new(left), Box::new(right)));
        }
        self.height = height;
        Ok(left)
    }

    fn operand(&mut self, floor: u8) -> Result<Ast> {
        let first = self.next;
        if floor <= Operator::NOT && self.eat("not") {
            let inner = self.expression(Operator::NOT)?;
            return Ok(self.node(first, Syntax::Not(Box::new(inner))));
        }
        if self.eat("-") {
            let inner = self.expression(Operator::NEGATION)?;
            return Ok(self.node(first, Syntax::Negate(Box::new(inner))));
        }
        if self.eat("+") {
            return self.expression(Operator::NEGATION);
        }
        let syntax = self.atom()?;
        let mut value = self.node(first, syntax);
        while self.eat("[") {
            self.descend()?;
            let index = self.expression(0)?;
            self.expect("]")?;
            value = self.node(first, Syntax::Index(Box::new(value), Box::new(index)));
        }
        Ok(value)
    }

    fn atom(&mut self) -> Result<Syntax> {
        if self.eat("(") {
            let inner = self.expression(0)?;
            self.expect(")")?;
            return Ok(inner.syntax);
        }
        if self.eat("[") {
            return Ok(Syntax::List(self.until("]", |parser| parser.expression(0))?));
        }
        let constant = match self.peek() {
            ExprToken::Number(value) => return Ok(self.number(value)),
            ExprToken::Word("true") => 1.0,
            ExprToken::Word("false") => 0.0,
            ExprToken::Word("inf") => f64::INFINITY,
            _ => return self.named(),
        };
        self.next += 1;
        Ok(Syntax::Number(constant))
    }

    /// Reads a number, with its unit if one follows.
    fn number(&mut self, value: f64) -> Syntax {
        let number = Ast::number(value, &self.here());
        self.next += 1;
        let (ExprToken::Word(next) | ExprToken::Sign(next)) = self.peek() else { return number.syntax };
        let Some(unit) = Unit::named(next) else { return number.syntax };
        self.next += 1;
        Syntax::Quantity(Box::new(number), unit)
    }

    fn named(&mut self) -> Result<Syntax> {
        let name = self.name("a value")?;
        if self.eat(".") {
            let measure = self.name("a measure or a column")?;
            if !self.eat("(") {
                return Ok(Syntax::Member { owner: name, member: measure });
            }
            if measure.value == "property" {
                return Ok(Syntax::Property { model: name, pick: self.pick()? });
            }
            let takes_names = measure.value == super::SEQUENCE;
            let arguments =
                self.until(")", |parser| if takes_names { parser.quoted_or_value() } else { parser.expression(0) })?;
            return Ok(Syntax::Measure { model: name, measure, arguments });
        }
        if !self.eat("(") {
            return Ok(Syntax::Name(name.value));
        }
        let is_quoted = matches!(self.peek(), ExprToken::Quoted(_));
        if name.value == "label" || name.value == "reward" || (name.value == "state_reward" && is_quoted) {
            let ExprToken::Quoted(quoted) = self.peek() else { return Err(self.expected("a name in quotes")) };
            self.next += 1;
            return self.expect(")").map(|()| Syntax::Name(quoted_name(&name.value, quoted)));
        }
        if let ("event", ExprToken::Quoted(quoted)) = (name.value.as_str(), self.peek()) {
            self.next += 1;
            return self.expect(")").map(|()| Syntax::Name(quoted.to_owned()));
        }
        match self.binding_form(&name)? {
            Some(syntax) => Ok(syntax),
            None => Ok(Syntax::Function(name, self.until(")", Self::argument)?)),
        }
    }

    fn pick(&mut self) -> Result<PropertySelector> {
        let pick = match self.peek() {
            ExprToken::Quoted(text) => PropertySelector::Text(self.text.part(text)),
            ExprToken::Number(position) if position.fract() == 0.0 => {
                PropertySelector::Position(position as usize, self.here())
            }
            _ => {
                let error = self.here().error("expected a property or its name in quotes, or its position in the file");
                return Err(error.hint(r#"write, for example, `property('P=? [ F<=10 "down" ]')`"#));
            }
        };
        self.next += 1;
        let closed = self.expect(")").map_err(|_| {
            self.here().error("expected `)`").hint("put a property that has \" in it between single quotes")
        });
        closed.map(|()| pick)
    }

    /// Reads a name that is no keyword. `what` says in an error what was expected.
    pub(super) fn name(&mut self, what: &str) -> Result<Text> {
        match self.peek() {
            ExprToken::Word(word) if !KEYWORDS.contains(&word) => {
                self.next += 1;
                Ok(self.text.part(word))
            }
            _ => Err(self.expected(what)),
        }
    }

    fn argument(&mut self) -> Result<(Option<Text>, Ast)> {
        let mut name = None;
        if self.peek_second() == ExprToken::Sign("=") {
            name = Some(self.name("the argument's name")?);
            self.next += 1;
        }
        Ok((name, self.expression(0)?))
    }

    /// Reads items between commas, up to and including the sign `close`.
    fn until<T>(&mut self, close: &str, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.expected(&format!("`{close}`")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Reads the value that `with` gives a name. A case whose name is no expression stands in quotes.
    pub(super) fn setting(&mut self) -> Result<Ast> {
        let ExprToken::Quoted(case) = self.peek() else { return self.expression(0) };
        self.next += 1;
        Ok(Ast::name(case, &self.text.part(case).place))
    }

    /// Reads a name in quotes, which `unquoted` tells from any other name, or else an expression.
    fn quoted_or_value(&mut self) -> Result<Ast> {
        let ExprToken::Quoted(name) = self.peek() else { return self.expression(0) };
        self.next += 1;
        Ok(Ast::name(&quoted_name(super::SEQUENCE, name), &self.text.part(name).place))
    }

    /// Reads `a..b`.
    pub(super) fn range(&mut self) -> Result<(Ast, Ast)> {
        let from = self.expression(0)?;
        self.expect("..")?;
        Ok((from, self.expression(0)?))
    }

    /// Reads `in` or `∈`.
    pub(super) fn membership(&mut self) -> Result<()> {
        if self.eat("∈") { Ok(()) } else { self.expect("in") }
    }

    /// Reads `i in a..b`.
    fn loop_head(&mut self) -> Result<Loop> {
        let name = self.name("`i in a..b`")?;
        self.membership()?;
        let (from, to) = self.range()?;
        Ok(Loop { name, from, to })
    }
}
