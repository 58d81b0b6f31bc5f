//! How functions are differentiated, and those whose derivatives need a series.

use relitab_arithmetic::{Bounded, Taylor};

use super::special::LNGAMMA;
use super::taylor_laws::{self, LawValue};
use super::{Function, Operands};
use crate::syntax::Operator;

/// The most terms of a series. An argument that needs more is left to differences.
const MAX_TERMS: u32 = 2000;
/// A series ends with a term below this share of its sum.
const LAST_TERM: f64 = 1e-19;
/// A series may end only where its terms fall by this ratio at least, so that the rest is a few times the last.
const FALLING: f64 = 0.9;

/// How a function gets its value for operands that carry derivatives.
#[derive(Debug, Clone, Copy)]
pub enum Slope {
    /// It has no rule, and is left to differences.
    Unknown,
    /// It has one argument, and this first derivative.
    Derivative(fn(&Taylor) -> Taylor),
    /// It is this value of a law at a time.
    OfALaw(LawValue),
    /// This gives the whole value, or `None` at a kink and wherever else it cannot.
    Whole(fn(Operands<Taylor>) -> Option<Taylor>),
}

impl Function {
    /// The value with its derivatives; `None` if the function has no rule for these operands.
    pub(crate) fn differentiated(&self, operands: Operands<Taylor>) -> Option<Taylor> {
        match self.slope {
            Slope::Unknown => None,
            Slope::Derivative(_) => Some(self.of(&operands[0])),
            Slope::OfALaw(value) => taylor_laws::at_a_time(value, operands.law?, &operands[0]),
            Slope::Whole(whole) => whole(operands),
        }
    }

    /// The value of a function that has a `Slope::Derivative`.
    pub(super) fn of(&self, x: &Taylor) -> Taylor {
        let Slope::Derivative(slope) = self.slope else { unreachable!("only such functions are called in this way") };
        let value =
            |x: Bounded| (self.value)(Operands { law: None, numbers: &[x] }).unwrap_or(Bounded::exact(f64::NAN));
        x.through(&value, &slope)
    }
}

/// The operand that is less or greater than all others; `None` if another may equal it.
pub(super) fn extreme(operands: &[Taylor], beats: Operator) -> Option<Taylor> {
    let wins = |index: &usize| {
        let mut others = operands.iter().enumerate().filter(|(other, _)| other != index);
        others.all(|(_, other)| {
            let (own, other) = (operands[*index].value(), other.value());
            !own.overlaps(other) && beats.on_doubles(own.value, other.value) == 1.0
        })
    };
    (0..operands.len()).find(wins).map(|index| operands[index].clone())
}

/// ln B(a, b).
pub(super) fn ln_beta(a: &Taylor, b: &Taylor) -> Taylor {
    LNGAMMA.of(a) + LNGAMMA.of(b) - LNGAMMA.of(&(a + b))
}

/// P(a, x) = xᵃ e^-x / Γ(a + 1) · Σ xⁿ / ((a + 1) … (a + n)).
pub(super) fn gamma_p(a: &Taylor, x: &Taylor) -> Option<Taylor> {
    let first = (a * x.ln() - x - LNGAMMA.of(&(a + Taylor::from(1.0)))).exp();
    Some(first * series(|n| x / (a + n))?)
}

/// Iₓ(a, b) = xᵃ (1 - x)ᵇ / (a B(a, b)) · Σ (a + b)ₙ / (a + 1)ₙ xⁿ, from the nearer end.
pub(super) fn beta_i(a: &Taylor, b: &Taylor, x: &Taylor) -> Option<Taylor> {
    let one = Taylor::from(1.0);
    if x.value().value > 0.5 {
        return Some(&one - beta_i(b, a, &(&one - x))?);
    }
    let first = (a * x.ln() + b * (&one - x).ln() - ln_beta(a, b)).exp() / a;
    Some(first * series(|n| (a + b + &n - &one) / (a + n) * x)?)
}

/// The sum of a series that starts with 1, from the ratio of the term n to the one before.
fn series(ratio: impl Fn(Taylor) -> Taylor) -> Option<Taylor> {
    let (mut term, mut sum) = (Taylor::from(1.0), Taylor::from(1.0));
    for n in 1..MAX_TERMS {
        let ratio = ratio(f64::from(n).into());
        term = term * &ratio;
        sum = sum + &term;
        if ratio.value().value < FALLING && term.is_negligible_beside(&sum, LAST_TERM) {
            return Some(sum.widened(&(term * Taylor::from(100.0))));
        }
    }
    None
}
