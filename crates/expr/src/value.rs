//! What an expression gives, in a kind of number `N`.

use std::rc::Rc;

use relitab_arithmetic::MAX_WHOLE;
use relitab_base::{Error, Place, Result, number};
use relitab_laws::{Form, Law};
use smallvec::SmallVec;

/// The value of an expression: a number, a list of values, or a probability law.
#[derive(Debug, Clone)]
pub enum Value<N> {
    Number(N),
    List(Rc<[Value<N>]>),
    Law(Rc<Distribution<N>>),
}

/// A law as an expression wrote it.
#[derive(Debug)]
pub struct Distribution<N> {
    /// The way in which the law is written, which names its arguments.
    pub form: &'static Form,
    /// The arguments in the order of the form. A law that is made of others has all the numbers that went into it.
    pub arguments: SmallVec<[N; 3]>,
    /// The law in doubles; `None` where an argument depends on a symbol, a range or a lane.
    pub law: Option<Law>,
}

impl<N> Value<N> {
    #[cold]
    fn is_not(&self, wanted: &str, place: &Place) -> Error {
        let found = match self {
            Self::Number(_) => "a number",
            Self::List(_) => "a list",
            Self::Law(_) => "a distribution",
        };
        place.error(format!("expected {wanted}, but this is {found}"))
    }

    /// The value as a number; any other value is an error at `place`.
    #[inline]
    pub fn number(self, place: &Place) -> Result<N> {
        match self {
            Self::Number(number) => Ok(number),
            Self::List(_) => Err(self.is_not("a number", place)),
            Self::Law(_) => {
                Err(self.is_not("a number", place).hint("`mean(d)` is its mean, and `after:` makes it a clock"))
            }
        }
    }

    /// The items of a list; any other value is an error at `place`.
    pub fn list(self, place: &Place) -> Result<Rc<[Self]>> {
        if let Self::List(items) = self { Ok(items) } else { Err(self.is_not("a list", place)) }
    }

    /// The items of a list, borrowed; any other value is an error at `place`.
    #[inline]
    pub fn as_list(&self, place: &Place) -> Result<&[Self]> {
        if let Self::List(items) = self { Ok(items) } else { Err(self.is_not("a list", place)) }
    }

    /// The value as a law; any other value is an error at `place`.
    pub fn distribution(self, place: &Place) -> Result<Rc<Distribution<N>>> {
        match self {
            Self::Law(distribution) => Ok(distribution),
            _ => Err(self.is_not("a distribution", place).hint("a fixed delay is `deterministic(value = …)`")),
        }
    }

    /// Every number in the value, in order, with those of nested lists and the arguments of laws.
    pub fn numbers(&self) -> Vec<&N> {
        match self {
            Self::Number(number) => vec![number],
            Self::List(items) => items.iter().flat_map(Self::numbers).collect(),
            Self::Law(distribution) => distribution.arguments.iter().collect(),
        }
    }

    /// The value in another kind of number, or the first error that `convert` gives.
    pub fn try_map<M>(&self, convert: &impl Fn(&N) -> Result<M>) -> Result<Value<M>> {
        Ok(match self {
            Self::Number(number) => Value::Number(convert(number)?),
            Self::List(items) => Value::List(items.iter().map(|item| item.try_map(convert)).collect::<Result<_>>()?),
            Self::Law(law) => {
                let arguments = law.arguments.iter().map(convert).collect::<Result<_>>()?;
                Value::Law(Rc::new(Distribution::new(law.form, arguments, law.law.clone())))
            }
        })
    }

    /// The value in another kind of number.
    pub fn map<M>(&self, convert: &impl Fn(&N) -> M) -> Value<M> {
        match self {
            Self::Number(number) => Value::Number(convert(number)),
            Self::List(items) => Value::List(items.iter().map(|item| item.map(convert)).collect()),
            Self::Law(distribution) => Value::Law(Rc::new(distribution.map(convert))),
        }
    }
}

impl<N> Distribution<N> {
    /// A law from its form, the arguments of that form, and what they build in doubles.
    pub fn new(form: &'static Form, arguments: SmallVec<[N; 3]>, law: Option<Law>) -> Self {
        Self { form, arguments, law }
    }

    /// The law with its arguments in another kind of number.
    pub fn map<M>(&self, convert: impl Fn(&N) -> M) -> Distribution<M> {
        Distribution::new(self.form, self.arguments.iter().map(convert).collect(), self.law.clone())
    }
}

/// A double as an integer, or an error at `place` unless it is whole and below `MAX_WHOLE` in size.
#[inline]
pub fn as_whole(value: f64, place: &Place) -> Result<i64> {
    let whole = value as i64;
    if whole as f64 != value || value.abs() >= MAX_WHOLE {
        return Err(place.error(format!("expected a whole number, but this is {}", number::exact(value))));
    }
    Ok(whole)
}
