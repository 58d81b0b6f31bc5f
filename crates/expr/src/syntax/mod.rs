//! The syntax tree of an expression as it was written, and the parser that builds it.

mod calculus;
mod fit;
mod optimum;
pub mod parse;
pub(super) mod token;
mod uncertain;

pub use calculus::{Calculus, Extreme, Folding, LawFunction, Operation, Variable};
pub use fit::{Fit, FitQuestion, Sample, SampleSource};
pub use optimum::{DesignConstraint, DesignVariable, Optimum};
pub use uncertain::{LAW_OF, LawQuestion, TRIAL, Uncertain};

use relitab_base::{Place, Text};
use relitab_measures::Sought;

use crate::units::Unit;

/// A node of a syntax tree, with the place of its text in the source.
#[derive(Debug, Clone)]
pub struct Ast {
    pub syntax: Syntax,
    pub place: Place,
}

/// What a node of a syntax tree is, with its children.
#[derive(Debug, Clone)]
pub enum Syntax {
    Number(f64),
    /// A number with a unit after it, such as `6 months` or `5%`.
    Quantity(Box<Ast>, &'static Unit),
    Name(String),
    List(Vec<Ast>),
    Negate(Box<Ast>),
    Not(Box<Ast>),
    Binary(Operator, Box<Ast>, Box<Ast>),
    Index(Box<Ast>, Box<Ast>),
    /// `name(argument, …)`, where an argument may be named.
    Function(Text, Vec<(Option<Text>, Ast)>),
    /// `sum(i in a..b, e)` and its like.
    Fold {
        folding: Folding,
        over: Box<Loop>,
        body: Box<Ast>,
    },
    /// `sum(x in v, e)` and its like, over the items of a list.
    FoldOfItems {
        folding: Folding,
        name: Text,
        list: Box<Ast>,
        body: Box<Ast>,
    },
    Calculus(Box<Calculus>),
    /// `table.column`.
    Member {
        owner: Text,
        member: Text,
    },
    /// `model.measure(argument, …)`.
    Measure {
        model: Text,
        measure: Text,
        arguments: Vec<Ast>,
    },
    /// `model.property(…)`.
    Property {
        model: Text,
        pick: PropertySelector,
    },
    /// A comparison of the PRISM language, where an undefined side is unequal to all.
    Lenient(Box<Ast>),
    /// A whole argument over states. Its body reads each call by its `column_name`, as if the model started in the
    /// state at hand.
    Columns {
        calls: Vec<(Sought, Ast)>,
        body: Box<Ast>,
    },
}

/// The call of a model whose arguments name an initiator and a sequence, and may then give a time.
pub const SEQUENCE: &str = "sequence";

/// Which property is meant.
#[derive(Debug, Clone)]
pub enum PropertySelector {
    /// The property's name, or the property itself.
    Text(Text),
    /// The property's position in its file, from 1.
    Position(usize, Place),
}

/// The name by which the body of `Syntax::Columns` reads the call at an index. No user can write it.
pub fn column_name(index: usize) -> String {
    format!("#column {index}")
}

/// `name in from..to`.
#[derive(Debug, Clone)]
pub struct Loop {
    pub name: Text,
    pub from: Ast,
    pub to: Ast,
}

/// A binary operator.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

impl Operator {
    /// The precedence of `not`.
    pub const NOT: u8 = 3;
    /// The precedence of every comparison.
    pub const COMPARISON: u8 = 4;
    /// The precedence of the unary minus.
    pub const NEGATION: u8 = 7;
    /// The precedence of what never needs brackets.
    pub const ATOM: u8 = 9;

    /// Whether the result is true or false, as that of a comparison, `and` or `or` is.
    pub const fn gives_a_truth(self) -> bool {
        self.precedence() <= Self::COMPARISON
    }

    /// How tightly the operator binds: a higher number binds tighter.
    pub const fn precedence(self) -> u8 {
        match self {
            Self::Or => 1,
            Self::And => 2,
            Self::Add | Self::Subtract => 5,
            Self::Multiply | Self::Divide => 6,
            Self::Power => 8,
            _ => Self::COMPARISON,
        }
    }

    /// The comparison that holds just where this one fails. Any other operator stays.
    pub fn negated(self) -> Self {
        match self {
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            other => other,
        }
    }

    /// The comparison that says the same with its sides swapped. Any other operator stays.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Less => Self::Greater,
            Self::AtMost => Self::AtLeast,
            Self::Greater => Self::Less,
            Self::AtLeast => Self::AtMost,
            other => other,
        }
    }
}

impl Ast {
    /// A literal number at a place.
    pub fn number(value: f64, place: &Place) -> Self {
        Self { syntax: Syntax::Number(value), place: place.clone() }
    }

    /// A reference to a name, at a place.
    pub fn name(name: &str, place: &Place) -> Self {
        Self { syntax: Syntax::Name(name.to_owned()), place: place.clone() }
    }

    /// A call of a function, with no named arguments.
    pub fn call(name: &str, arguments: impl IntoIterator<Item = Ast>, place: &Place) -> Self {
        let (name, arguments) = (Text { value: name.to_owned(), place: place.clone() }, arguments.into_iter());
        Self {
            syntax: Syntax::Function(name, arguments.map(|argument| (None, argument)).collect()),
            place: place.clone(),
        }
    }

    /// The expression `self operator right`, at the place of `self`.
    pub fn joined(self, operator: Operator, right: Ast) -> Self {
        Self { place: self.place.clone(), syntax: Syntax::Binary(operator, self.into(), right.into()) }
    }

    /// The expression `self[i][j]…`, at the place of `self`.
    pub fn indexed(self, indices: &[Ast]) -> Self {
        let item = |list: Self, index: &Ast| Self {
            place: list.place.clone(),
            syntax: Syntax::Index(list.into(), index.clone().into()),
        };
        indices.iter().fold(self, item)
    }

    /// A law, with its named arguments.
    pub fn law<'a>(name: &str, arguments: impl IntoIterator<Item = (&'a str, Ast)>, place: &Place) -> Self {
        let text = |value: &str| Text { value: value.to_owned(), place: place.clone() };
        let arguments = arguments.into_iter().map(|(name, value)| (Some(text(name)), value)).collect();
        Self { syntax: Syntax::Function(text(name), arguments), place: place.clone() }
    }

    /// This expression folded over some loops, the first outermost.
    pub fn folded(self, folding: Folding, loops: &[Loop]) -> Self {
        loops.iter().rev().fold(self, |body, over| Self {
            place: body.place.clone(),
            syntax: Syntax::Fold { folding, over: over.clone().into(), body: body.into() },
        })
    }

    /// The call `owner.name(…)` of a model, a fit or an optimum.
    pub fn call_of(owner: &Text, name: &str, arguments: Vec<Ast>) -> Self {
        let syntax = Syntax::Measure { model: owner.clone(), measure: owner.reading(name), arguments };
        Self { syntax, place: owner.place.clone() }
    }

    /// The expression `1 - self`, which is `e` itself for `1 - e`, and `exp(e)` for `-expm1(e)`.
    pub fn complement(&self) -> Self {
        match &self.syntax {
            Syntax::Binary(Operator::Subtract, one, rest) if matches!(one.syntax, Syntax::Number(1.0)) => {
                (**rest).clone()
            }
            Syntax::Negate(inner)
                if let Syntax::Function(name, arguments) = &inner.syntax
                    && name.value == "expm1" =>
            {
                Self { syntax: Syntax::Function(name.reading("exp"), arguments.clone()), place: self.place.clone() }
            }
            _ => Self::number(1.0, &self.place).joined(Operator::Subtract, self.clone()),
        }
    }

    /// The logical negation `not self`, at the same place.
    pub fn logical_not(self) -> Self {
        Self { place: self.place.clone(), syntax: Syntax::Not(self.into()) }
    }

    /// Joins operands by an associative operator; `None` for no operands. The tree is balanced, so a thousand make ten
    /// levels.
    pub fn chained(operator: Operator, mut operands: Vec<Ast>) -> Option<Self> {
        if operands.len() < 2 {
            return operands.pop();
        }
        let later = operands.split_off(operands.len().div_ceil(2));
        Some(Self::chained(operator, operands)?.joined(operator, Self::chained(operator, later)?))
    }

    /// The conjunction of some conditions; 1, at `place`, for none.
    pub fn all(conditions: Vec<Ast>, place: &Place) -> Self {
        Self::chained(Operator::And, conditions).unwrap_or_else(|| Self::number(1.0, place))
    }

    /// The disjunction of some conditions; 0, at `place`, for none.
    pub fn any(conditions: Vec<Ast>, place: &Place) -> Self {
        Self::chained(Operator::Or, conditions).unwrap_or_else(|| Self::number(0.0, place))
    }

    /// Whether the expression is just this name.
    pub fn is_name(&self, name: &str) -> bool {
        matches!(&self.syntax, Syntax::Name(written) if written == name)
    }

    /// Whether the expression is written `inf`, which a PRISM file may use as a name, and not in another spelling of
    /// infinity.
    pub fn is_the_word_inf(&self) -> bool {
        matches!(self.syntax, Syntax::Number(f64::INFINITY))
            && self.place.written().trim_matches(['(', ')', ' ']) == "inf"
    }

    /// The units that are written in the expression, after a number or by their names. A name may still be the user's.
    pub fn units(&self) -> impl Iterator<Item = &'static Unit> {
        self.parts().into_iter().filter_map(|part| match &part.syntax {
            Syntax::Quantity(_, unit) => Some(*unit),
            Syntax::Name(name) => Unit::named(name),
            _ => None,
        })
    }

    /// Whether the expression is made of numbers and units alone, with at least one unit, as `2 / year` is.
    pub fn has_units(&self) -> bool {
        let is_a_name = |part: &&Ast| matches!(&part.syntax, Syntax::Name(name) if Unit::named(name).is_none());
        self.units().next().is_some() && !self.parts().iter().any(is_a_name)
    }

    /// The operands of `a op b op c …` for one operator, in their order. Any other expression is its own only operand.
    pub fn operands(&self, operator: Operator) -> Vec<&Ast> {
        let (mut operands, mut open) = (Vec::new(), vec![self]);
        while let Some(ast) = open.pop() {
            match &ast.syntax {
                Syntax::Binary(same, left, right) if *same == operator => open.extend([&**right, left]),
                _ => operands.push(ast),
            }
        }
        operands
    }

    /// Every node of the tree, breadth first, starting with this one.
    pub fn parts(&self) -> Vec<&Ast> {
        let (mut parts, mut next) = (vec![self], 0);
        while let Some(part) = parts.get(next) {
            parts.extend(part.children());
            next += 1;
        }
        parts
    }

    /// The nodes directly below this one, in the order in which they are written.
    pub fn children(&self) -> Vec<&Ast> {
        match &self.syntax {
            Syntax::Number(_)
            | Syntax::Quantity(..)
            | Syntax::Name(_)
            | Syntax::Member { .. }
            | Syntax::Property { .. } => Vec::new(),
            Syntax::List(items) | Syntax::Measure { arguments: items, .. } => items.iter().collect(),
            Syntax::Negate(inner) | Syntax::Not(inner) | Syntax::Lenient(inner) => vec![inner],
            Syntax::Columns { calls, body } => calls.iter().map(|(_, call)| call).chain([&**body]).collect(),
            Syntax::Binary(_, left, right) | Syntax::Index(left, right) => vec![left, right],
            Syntax::Function(_, arguments) => arguments.iter().map(|(_, argument)| argument).collect(),
            Syntax::Fold { over, body, .. } => vec![&over.from, &over.to, body],
            Syntax::FoldOfItems { list, body, .. } => vec![list, body],
            Syntax::Calculus(calculus) => {
                calculus.variables.iter().flat_map(|variable| &variable.values).chain([&calculus.body]).collect()
            }
        }
    }

    /// The variables that this node brings in, and the body in which they are in scope.
    pub fn binding(&self) -> Option<(Vec<&Text>, &Ast)> {
        match &self.syntax {
            Syntax::Fold { over, body, .. } => Some((vec![&over.name], body)),
            Syntax::FoldOfItems { name, body, .. } => Some((vec![name], body)),
            Syntax::Calculus(calculus) => {
                Some((calculus.variables.iter().map(|variable| &variable.name).collect(), &calculus.body))
            }
            _ => None,
        }
    }

    /// A copy of this node with each child replaced by `change`, or the first error of that.
    pub fn try_map<E>(&self, mut change: impl FnMut(&Ast) -> Result<Ast, E>) -> Result<Ast, E> {
        let syntax = match &self.syntax {
            Syntax::Number(_)
            | Syntax::Quantity(..)
            | Syntax::Name(_)
            | Syntax::Member { .. }
            | Syntax::Property { .. } => self.syntax.clone(),
            Syntax::List(items) => Syntax::List(items.iter().map(change).collect::<Result<_, E>>()?),
            Syntax::Negate(inner) => Syntax::Negate(change(inner)?.into()),
            Syntax::Not(inner) => Syntax::Not(change(inner)?.into()),
            Syntax::Lenient(inner) => Syntax::Lenient(change(inner)?.into()),
            Syntax::Columns { calls, body } => {
                let calls = calls.iter().map(|(sought, call)| Ok((*sought, change(call)?)));
                Syntax::Columns { calls: calls.collect::<Result<_, E>>()?, body: change(body)?.into() }
            }
            Syntax::Binary(operator, left, right) => {
                Syntax::Binary(*operator, change(left)?.into(), change(right)?.into())
            }
            Syntax::Index(list, index) => Syntax::Index(change(list)?.into(), change(index)?.into()),
            Syntax::Function(name, arguments) => {
                let arguments = arguments.iter().map(|(named, argument)| Ok((named.clone(), change(argument)?)));
                Syntax::Function(name.clone(), arguments.collect::<Result<_, E>>()?)
            }
            Syntax::Fold { folding, over, body } => {
                let over = Loop { name: over.name.clone(), from: change(&over.from)?, to: change(&over.to)? };
                Syntax::Fold { folding: *folding, over: over.into(), body: change(body)?.into() }
            }
            Syntax::FoldOfItems { folding, name, list, body } => Syntax::FoldOfItems {
                folding: *folding,
                name: name.clone(),
                list: change(list)?.into(),
                body: change(body)?.into(),
            },
            Syntax::Calculus(calculus) => {
                let mut variables = Vec::new();
                for Variable { name, values, is_whole } in &calculus.variables {
                    variables.push(Variable {
                        name: name.clone(),
                        is_whole: *is_whole,
                        values: values.iter().map(&mut change).collect::<Result<_, E>>()?,
                    });
                }
                Syntax::Calculus(Box::new(Calculus { variables, body: change(&calculus.body)?, ..**calculus }))
            }
            Syntax::Measure { model, measure, arguments } => Syntax::Measure {
                model: model.clone(),
                measure: measure.clone(),
                arguments: arguments.iter().map(change).collect::<Result<_, E>>()?,
            },
        };
        Ok(Self { syntax, place: self.place.clone() })
    }

    /// A copy of this node with each child replaced by `change`.
    pub fn map(&self, mut change: impl FnMut(&Ast) -> Ast) -> Ast {
        let Ok(changed) = self.try_map(|child| Ok::<_, std::convert::Infallible>(change(child)));
        changed
    }

    /// The name of the case that the expression stands for in `with`, be it `PT-101` or `"Pump A"`.
    pub fn as_a_case(&self) -> String {
        if let Syntax::Name(name) = &self.syntax { name.clone() } else { self.written() }
    }

    /// The expression as the user typed it, on one line.
    pub fn written(&self) -> String {
        if let Syntax::List(items) = &self.syntax {
            return format!("[{}]", items.iter().map(Ast::written).collect::<Vec<_>>().join(", "));
        }
        self.place.written().split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
