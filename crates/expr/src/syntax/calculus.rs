//! The forms that bring in a variable: sums, integrals, optima and their like.

use relitab_base::{Result, Text};
use relitab_laws::BareFamily;

use super::parse::ExprParser;
use super::token::ExprToken;
use super::{Ast, FitQuestion, LawQuestion, Loop, Syntax};

/// How the terms of `sum`, `prod`, `min`, `max` or `list` are combined.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Folding {
    Sum,
    Product,
    Least,
    Greatest,
    List,
}

/// An operation on an expression as a function of some variables.
#[derive(Debug, Clone)]
pub struct Calculus {
    pub operation: Operation,
    pub variables: Vec<Variable>,
    pub body: Ast,
}

/// A variable that a `Calculus` brings in.
#[derive(Debug, Clone)]
pub struct Variable {
    pub name: Text,
    /// The two ends of the variable's range; or else its law, its new value, or its present one.
    pub values: Vec<Ast>,
    /// Whether the range has only whole numbers.
    pub is_whole: bool,
}

/// What a `Calculus` does with its body.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    With,
    Integral,
    Expectation,
    /// The extreme value: `minimum` or `maximum`.
    Value(Extreme),
    /// The argument at which the extreme value is taken: `argmin` or `argmax`.
    Place(Extreme),
    Root,
    Derivative,
    Law(LawFunction),
    /// The law of a model's life, from a list of its two tails. Only the compiler writes it, for `m.life(A)`.
    Life,
    /// A question to a fit, with the fit's family if that is bare. Only the compiler writes it, as `FitCodes` describes.
    Fit(FitQuestion, Option<&'static BareFamily>),
    /// The best design, as `Optimum::solution` describes it. No user can write it.
    Design(Extreme),
    /// A question to `law_of`. Only the compiler writes it, as `TrialCodes` describes.
    Trials(LawQuestion),
}

/// The function of a law that a formula gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LawFunction {
    Survival,
    Distribution,
    Density,
    Hazard,
}

/// Whether an optimum is a minimum or a maximum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Extreme {
    Least,
    Greatest,
}

const FOLDINGS: [(&str, Folding); 5] = [
    ("sum", Folding::Sum),
    ("prod", Folding::Product),
    ("min", Folding::Least),
    ("max", Folding::Greatest),
    ("list", Folding::List),
];
const GIVEN: [(&str, LawFunction); 4] = [
    ("survival", LawFunction::Survival),
    ("cdf", LawFunction::Distribution),
    ("pdf", LawFunction::Density),
    ("hazard", LawFunction::Hazard),
];

impl Calculus {
    /// Whether this is an optimum over several variables, or over a family.
    pub fn is_a_design(&self) -> bool {
        matches!((self.operation, self.variables.len()), (Operation::Design(_), _) | (Operation::Value(_), 2..))
    }
}

impl Folding {
    /// The value over an empty range, which is the identity of the operation. For a list, it is the length.
    pub fn identity(self) -> f64 {
        match self {
            Self::Sum | Self::List => 0.0,
            Self::Product => 1.0,
            Self::Least => f64::INFINITY,
            Self::Greatest => f64::NEG_INFINITY,
        }
    }
}

impl Operation {
    /// Every operation, with its name and how its arguments are written.
    pub const ALL: [(Self, &str, &str); 10] = [
        (Self::With, "with", "name = value, e"),
        (Self::Integral, "integral", "x in a..b, e"),
        (Self::Expectation, "expectation", "x in d, e"),
        (Self::Value(Extreme::Least), "minimum", "x in a..b, e"),
        (Self::Value(Extreme::Greatest), "maximum", "x in a..b, e"),
        (Self::Place(Extreme::Least), "argmin", "x in a..b, e"),
        (Self::Place(Extreme::Greatest), "argmax", "x in a..b, e"),
        (Self::Root, "root", "x in a..b, e"),
        (Self::Derivative, "derivative", "name, e"),
        (Self::Law(LawFunction::Survival), "law", "x in a..b, survival = e"),
    ];

    /// Whether the calculation belongs to an entry of `fits`, `optima` or `uncertain`. It then says nothing of how its value changes
    /// with a variable from outside.
    pub fn is_of_an_entry(self) -> bool {
        matches!(self, Self::Fit(..) | Self::Design(_) | Self::Trials(_))
    }

    /// Whether the operation makes a law of a formula for one of its tails.
    pub fn gives_a_tail(self) -> bool {
        matches!(self, Self::Law(LawFunction::Survival | LawFunction::Distribution))
    }

    /// Whether a name is that of a form with a syntax of its own. A spec may still define `list`, as format 1 allows.
    pub fn is_reserved(name: &str) -> bool {
        Self::ALL.iter().any(|(_, known, _)| *known == name)
            || FOLDINGS.iter().any(|(known, folding)| *known == name && *folding != Folding::List)
            || ["if", "label", "reward"].contains(&name)
    }
}

impl ExprParser<'_> {
    /// Parses a form that brings in a variable, from after its opening bracket; `None` if the name is that of a plain
    /// function.
    pub(super) fn binding_form(&mut self, name: &Text) -> Result<Option<Syntax>> {
        if let Some((_, folding)) = FOLDINGS.into_iter().find(|(known, _)| *known == name.value) {
            // `sum(i = 1..n, e)` is a slip for a range, and gets the error of one.
            let is_a_slip =
                matches!(folding, Folding::Sum | Folding::Product) && self.peek_second() == ExprToken::Sign("=");
            let is_a_function = !self.is_at_a_variable() && !is_a_slip;
            return if is_a_function { Ok(None) } else { self.fold(folding).map(Some) };
        }
        let Some((operation, _, usage)) = Operation::ALL.into_iter().find(|(_, known, _)| *known == name.value) else {
            return Ok(None);
        };
        let calculus =
            self.calculus(operation).map_err(|error| error.hint(format!("write `{}({usage})`", name.value)))?;

        let twice = calculus.variables.iter().enumerate().find(|(index, variable)| {
            calculus.variables[..*index].iter().any(|earlier| earlier.name.value == variable.name.value)
        });
        match twice {
            Some((_, variable)) => Err(variable.name.error(format!("`{}` is given twice", variable.name.value))),
            None => Ok(Some(Syntax::Calculus(Box::new(calculus)))),
        }
    }

    /// Reads the word `whole` before a range, unless it is the name of the range's first end.
    pub(super) fn eat_whole(&mut self) -> bool {
        self.peek_second() != ExprToken::Sign("..") && self.eat("whole")
    }

    fn is_at_a_variable(&self) -> bool {
        matches!(self.peek_second(), ExprToken::Word("in") | ExprToken::Sign("∈"))
    }

    /// Parses `i in a..b, e)` or `x in v, e)`.
    fn fold(&mut self, folding: Folding) -> Result<Syntax> {
        let name = self.name("`i in a..b`")?;
        self.membership()?;
        let first = self.expression(0)?;
        let last = if self.eat("..") { Some(self.expression(0)?) } else { None };
        self.expect(",")?;
        let body = self.expression(0)?.into();
        self.expect(")")?;
        Ok(match last {
            Some(to) => Syntax::Fold { folding, over: Box::new(Loop { name, from: first, to }), body },
            None => Syntax::FoldOfItems { folding, name, list: first.into(), body },
        })
    }

    fn calculus(&mut self, mut operation: Operation) -> Result<Calculus> {
        let mut variables = Vec::new();
        loop {
            let (name, mut is_whole) = (self.name("a name")?, false);
            let values = match operation {
                Operation::Derivative => vec![Ast::name(&name.value, &name.place)],
                Operation::With => vec![self.expect("=").and_then(|()| self.setting())?],
                Operation::Expectation => vec![self.membership().and_then(|()| self.expression(0))?],
                _ => {
                    self.membership()?;
                    let takes_wholes = matches!(operation, Operation::Value(_) | Operation::Place(_) | Operation::Root);
                    is_whole = takes_wholes && self.eat_whole();
                    <[Ast; 2]>::from(self.range()?).into()
                }
            };
            variables.push(Variable { name, values, is_whole });
            self.expect(",")?;
            let has_another = match operation {
                Operation::With => self.peek_second() == ExprToken::Sign("="),
                Operation::Expectation | Operation::Value(_) => self.is_at_a_variable(),
                Operation::Place(_) if self.is_at_a_variable() => {
                    let error = self.name("a name")?.error("this gives the place of one variable only");
                    return Err(error.hint("an entry of `optima` gives the places of several"));
                }
                _ => false,
            };
            if !has_another {
                break;
            }
        }

        if let Operation::Law(given) = &mut operation {
            let named =
                GIVEN.into_iter().find(|(name, _)| self.peek_second() == ExprToken::Sign("=") && self.eat(name));
            *given = named.ok_or_else(|| self.expected("`survival =`, `cdf =`, `pdf =` or `hazard =`"))?.1;
            self.expect("=")?;
        }
        let body = self.expression(0)?;
        self.expect(")").map(|()| Calculus { operation, variables, body })
    }
}
