//! Numbers that carry their derivatives: forward automatic differentiation, nested to any order.
//!
//! Each open derivative has an infinitesimal ε, with ε² = 0. A number is a + bε in the last of them, where a and b are
//! numbers in the earlier ones. Then f(a + bε) = f(a) + f′(a) bε, so a function need only give its first derivative.

use std::ops::{Add, Div, Mul, Neg, Sub};

use smallvec::{SmallVec, smallvec};

use crate::Bounded;

/// The Bernoulli numbers B₂ to B₁₄, each as a fraction.
pub const BERNOULLI: [[f64; 2]; 7] =
    [[1.0, 6.0], [-1.0, 30.0], [1.0, 42.0], [-1.0, 30.0], [5.0, 66.0], [-691.0, 2730.0], [7.0, 6.0]];
/// From this argument on, the series in `BERNOULLI` gives all digits of each polygamma function that can be asked.
const FAR: f64 = 50.0;

/// A polynomial in some infinitesimals, with a bound on the error of each coefficient. Bit i of a coefficient's index
/// tells whether its term has the infinitesimal i.
#[derive(Debug, Clone)]
pub struct Taylor(SmallVec<[Bounded; 2]>);

impl From<Bounded> for Taylor {
    fn from(value: Bounded) -> Self {
        Self(smallvec![value])
    }
}

impl From<f64> for Taylor {
    /// A double as a constant without an error.
    fn from(value: f64) -> Self {
        Bounded::exact(value).into()
    }
}

impl Taylor {
    /// The most infinitesimals. Each doubles the coefficients, and triples the work of a product.
    pub const MAX_ORDER: u32 = 8;

    /// The value, without the derivatives.
    pub fn value(&self) -> Bounded {
        self.0[0]
    }

    /// The value, if the number has no infinitesimal.
    pub fn constant(&self) -> Option<Bounded> {
        (self.0.len() == 1).then(|| self.0[0])
    }

    /// The number of infinitesimals up to the last that this number has.
    pub fn order(&self) -> u32 {
        self.0.len().trailing_zeros()
    }

    /// The number plus an infinitesimal, whose index is not below its order.
    pub fn varying(&self, index: u32) -> Self {
        Self::joined(self, &1.0.into(), index)
    }

    /// The a and the b of a + bε, for an infinitesimal after which the number has none. Without that ε, b is `None`.
    pub fn split(&self, index: u32) -> (Self, Option<Self>) {
        match self.0.split_at_checked(1 << index) {
            Some((a, b)) if !b.is_empty() => (Self(a.into()), Some(Self(b.into()))),
            _ => (self.clone(), None),
        }
    }

    /// The derivative with respect to an infinitesimal after which the number has none.
    pub fn slope(&self, index: u32) -> Self {
        self.split(index).1.unwrap_or_else(|| 0.0.into())
    }

    /// The number a + bε.
    fn joined(a: &Self, b: &Self, index: u32) -> Self {
        let half = |part: &Self| (0..1 << index).map(|term| part.term(term)).collect::<SmallVec<[Bounded; 2]>>();
        Self(half(a).into_iter().chain(half(b)).collect())
    }

    fn term(&self, index: usize) -> Bounded {
        self.0.get(index).copied().unwrap_or(Bounded::exact(0.0))
    }

    /// Whether every coefficient is below a share of that of another number, or of its error.
    pub fn is_negligible_beside(&self, other: &Self, share: f64) -> bool {
        let size = |term: Bounded| term.value.abs() + term.radius();
        self.0.iter().enumerate().all(|(index, term)| size(*term) <= share * size(other.term(index)))
    }

    /// The number with the size of each coefficient of another added to the error of its own.
    pub fn widened(&self, by: &Self) -> Self {
        Self(self.0.iter().enumerate().map(|(index, term)| term.widened(by.term(index).value.abs())).collect())
    }

    /// A function of the number, from the function's `value` in doubles and its first derivative.
    pub fn through(&self, value: &dyn Fn(Bounded) -> Bounded, slope: &dyn Fn(&Self) -> Self) -> Self {
        let last = self.order().saturating_sub(1);
        match self.split(last) {
            (a, Some(b)) => Self::joined(&a.through(value, slope), &(slope(&a) * b), last),
            (_, None) => value(self.value()).into(),
        }
    }

    /// The exponential.
    pub fn exp(&self) -> Self {
        self.through(&Bounded::exp, &Self::exp)
    }

    /// The exponential less 1.
    pub fn exp_m1(&self) -> Self {
        self.through(&Bounded::exp_m1, &Self::exp)
    }

    /// The natural logarithm.
    pub fn ln(&self) -> Self {
        self.through(&Bounded::ln, &|x| Self::from(1.0) / x)
    }

    /// The power x^y.
    pub fn raised_to(&self, power: &Self) -> Self {
        let Some(power) = power.constant() else { return (self.ln() * power).exp() };
        if power.is_exactly_zero() {
            return 1.0.into();
        }
        let lower = Self::from(power.minus(Bounded::exact(1.0)));
        self.through(&|x| x.raised_to(power), &|x| x.raised_to(&lower) * Self::from(power))
    }

    /// The derivative of the digamma function of an order from 1, for a positive number.
    pub fn polygamma(&self, order: u32) -> Self {
        self.through(&|x| polygamma(order, x), &|x| x.polygamma(order + 1))
    }

    fn sum(&self, other: &Self) -> Self {
        Self((0..self.0.len().max(other.0.len())).map(|index| self.term(index).plus(other.term(index))).collect())
    }

    fn difference(&self, other: &Self) -> Self {
        Self((0..self.0.len().max(other.0.len())).map(|index| self.term(index).minus(other.term(index))).collect())
    }

    fn product(&self, other: &Self) -> Self {
        let mut product: SmallVec<[Bounded; 2]> = smallvec![Bounded::exact(0.0); self.0.len().max(other.0.len())];
        for (i, left) in self.0.iter().enumerate() {
            for (j, right) in other.0.iter().enumerate().filter(|(j, _)| i & j == 0) {
                product[i | j] = product[i | j].plus(left.times(*right));
            }
        }
        Self(product)
    }

    /// Solves quotient · divisor = self, from the value upwards.
    fn quotient(&self, divisor: &Self) -> Self {
        let mut quotient: SmallVec<[Bounded; 2]> = SmallVec::new();
        for index in 0..self.0.len().max(divisor.0.len()) {
            let known = divisor.0.iter().enumerate().skip(1).filter(|(j, _)| index & j == *j);
            let rest = known.fold(self.term(index), |rest, (j, term)| rest.minus(quotient[index ^ j].times(*term)));
            quotient.push(rest.over(divisor.value()));
        }
        Self(quotient)
    }
}

/// ψ⁽ⁿ⁾(x) = (-1)ⁿ⁺¹ n! Σ (x + k)^-(n + 1), whose tail is summed by the formula of Euler and Maclaurin.
fn polygamma(order: u32, x: Bounded) -> Bounded {
    if x.value <= 0.0 || x.value.is_nan() {
        return Bounded::exact(f64::NAN);
    }
    let (n, exact) = (f64::from(order), Bounded::exact);
    let power = |x: Bounded, exponent: f64| x.raised_to(exact(-exponent));
    let steps = (FAR - x.value).ceil().max(0.0);
    let near = (0..steps as u32).fold(exact(0.0), |sum, k| sum.plus(power(x.plus(exact(k.into())), n + 1.0)));

    let far = x.plus(exact(steps));
    let mut sum = near.plus(power(far, n).over(exact(n))).plus(power(far, n + 1.0).over(exact(2.0)));
    let mut factor = power(far, n).over(exact(n));
    for (k, [numerator, denominator]) in (1..).map(|k: u32| f64::from(2 * k)).zip(BERNOULLI) {
        factor = factor.times(exact((n + k - 2.0) * (n + k - 1.0))).over(exact((k - 1.0) * k)).over(far.times(far));
        sum = sum.plus(factor.times(exact(numerator)).over(exact(denominator)));
    }
    // The series is off by less than its last term.
    let signed_factorial = -(1..=order).map(|k| -f64::from(k)).product::<f64>();
    sum.widened(2.0 * factor.value).times(exact(signed_factorial))
}

/// Implements an operator for numbers and their references, on both sides.
macro_rules! operators {
    ($($operator:ident::$method:ident is $function:ident),*) => {$(
        impl<T: std::borrow::Borrow<Taylor>> $operator<T> for &Taylor {
            type Output = Taylor;

            fn $method(self, other: T) -> Taylor {
                Taylor::$function(self, other.borrow())
            }
        }

        impl<T: std::borrow::Borrow<Taylor>> $operator<T> for Taylor {
            type Output = Taylor;

            fn $method(self, other: T) -> Taylor {
                Taylor::$function(&self, other.borrow())
            }
        }
    )*};
}

operators!(Add::add is sum, Sub::sub is difference, Mul::mul is product, Div::div is quotient);

impl Neg for Taylor {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0.into_iter().map(Bounded::negated).collect())
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn the_polygamma_functions_have_their_values_at_one_and_at_a_half() {
        for (order, x, expected) in [(1, 1.0, PI * PI / 6.0), (1, 0.5, PI * PI / 2.0), (3, 0.5, PI.powi(4))] {
            assert!((polygamma(order, Bounded::exact(x)).value / expected - 1.0).abs() < 1e-15, "{order} at {x}");
        }
    }

    #[test]
    fn the_third_derivative_of_a_reciprocal_is_exact() {
        let x = Taylor::from(2.0).varying(0).varying(1).varying(2);
        assert_eq!((Taylor::from(1.0) / x).slope(2).slope(1).slope(0).value().value, -6.0 / 16.0);
    }
}
