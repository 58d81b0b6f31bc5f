//! Doubles that carry a bound on their error (running error analysis; Wilkinson, 1963).
//!
//! The bound says when rounding could decide something: a comparison, a sign, or whether a number
//! is whole. The four operations have no branch, so that they compile to vector instructions.

/// The relative error of one correctly rounded operation.
const ROUNDING: f64 = f64::EPSILON / 2.0;
/// The relative error of a function from `libm`, which keeps within a unit of the last place or so.
const FUNCTION_ROUNDING: f64 = 2.0 * f64::EPSILON;
/// Bounds are of first order and are rounded themselves, so a decision keeps twice their distance.
const MARGIN: f64 = 2.0;
/// Plain arithmetic whose relative error is above this is worked out again exactly. It
/// leaves a digit to spare within the 1e-9 that arithmetic promises.
const MAX_CANCELLATION: f64 = 1e-10;
/// Up to here, every whole number is a double.
pub(crate) const MAX_WHOLE: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
/// Five digits and ten binary places make at most fifteen decimal digits, which doubles keep.
const MAX_SHORT: f64 = 1e5;
const SHORT_FRACTIONS: f64 = 1024.0;

/// A double, and how far it may be from the value that the decimals as typed would give.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Bounded {
    pub value: f64,
    /// Infinite where rounding may have decided something on the way.
    pub error: f64,
    origin: Origin,
}

/// It fills a whole word: with a `bool` and its padding, the interpreter takes twice as long.
#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(u64)]
enum Origin {
    Other,
    /// Decimals and rational operations alone, so that the exact value is cheap.
    Plain,
}

/// What must be known of a number.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Doubt {
    /// That it is defined, that rounding has decided nothing in it, and that it has kept its digits if it is plain.
    Value,
    /// Whether it is negative, zero or positive.
    Sign,
    /// Whether it is a whole number, and between which two it lies if not.
    Wholeness,
}

impl Bounded {
    #[inline(always)]
    pub const fn exact(value: f64) -> Self {
        Self::of_parts(value, 0.0, true)
    }

    /// The shortest decimal that reads as this double, which is what a user typed.
    #[inline(always)]
    pub fn typed(value: f64) -> Self {
        let is_whole = (value.trunc() == value) & (value.abs() <= MAX_WHOLE);
        let is_short = ((value * SHORT_FRACTIONS).trunc() == value * SHORT_FRACTIONS) & (value.abs() < MAX_SHORT);
        if is_whole | is_short { Self::exact(value) } else { Self::rounded(value) }
    }

    /// The double nearest to a fraction.
    #[inline(always)]
    pub fn rounded(value: f64) -> Self {
        Self::new(value, ROUNDING * value.abs(), true)
    }

    /// The result of a numerical method.
    #[inline(always)]
    pub fn computed(value: f64, relative_error: f64) -> Self {
        Self::new(value, relative_error * value.abs(), false)
    }

    /// A number beyond the range of doubles counts as infinite.
    #[inline(always)]
    pub fn new(value: f64, error: f64, is_plain: bool) -> Self {
        Self::of_parts(value, if value.is_infinite() { 0.0 } else { error }, is_plain)
    }

    #[inline(always)]
    pub const fn of_parts(value: f64, error: f64, is_plain: bool) -> Self {
        Self { value, error, origin: if is_plain { Origin::Plain } else { Origin::Other } }
    }

    /// Whether it comes from decimals by rational operations alone.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        self.origin == Origin::Plain
    }

    /// Marks it for exact arithmetic if something holds.
    #[inline(always)]
    pub fn doubted_if(self, holds: bool) -> Self {
        Self { error: if holds { f64::INFINITY } else { self.error }, ..self }
    }

    /// Whether its bound leaves open on which side of a point it lies.
    #[inline(always)]
    pub fn is_near(self, point: f64) -> bool {
        (self.error > 0.0) & ((self.value - point).abs() <= MARGIN * self.error)
    }

    #[inline(always)]
    pub fn is_in_doubt(self, doubt: Doubt) -> bool {
        let is_unknown = self.value.is_nan() | !self.error.is_finite();
        match doubt {
            Doubt::Value => is_unknown | (self.is_plain() & (self.error > MAX_CANCELLATION * self.value.abs())),
            Doubt::Sign => is_unknown | self.is_near(0.0),
            Doubt::Wholeness => is_unknown | self.is_near(self.value.round_ties_even()),
        }
    }

    /// Whether the two bounds leave open which is greater.
    #[inline(always)]
    pub fn overlaps(self, other: Self) -> bool {
        Self { error: self.error + other.error, ..self }.is_near(other.value)
    }

    /// The value to show. Plain arithmetic that is within its bound of a whole number gives that.
    #[inline(always)]
    pub fn shown(self) -> f64 {
        let whole = self.value.round_ties_even();
        let is_whole = self.is_plain() & ((self.value - whole).abs() <= self.error);
        // Adding 0 turns -0 into 0.
        0.0 + if is_whole { whole } else { self.value }
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self { value: self.value.abs(), ..self }
    }

    #[inline(always)]
    pub fn negated(self) -> Self {
        Self { value: 0.0 - self.value, ..self }
    }

    /// The rounding is measured (Knuth's two-sum), so sums of whole numbers stay exact.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let value = self.value + other.value;
        let part = value - self.value;
        let rounding = (self.value - (value - part)) + (other.value - part);

        Self::new(value, self.error + other.error + rounding.abs(), self.is_plain() & other.is_plain())
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        let value = self.value * other.value;
        let rounding = self.value.mul_add(other.value, -value).abs();
        let inherited = self.error * (other.value.abs() + other.error) + other.error * self.value.abs();
        Self::new(value, inherited + rounding, self.is_plain() & other.is_plain())
    }

    #[inline(always)]
    pub fn over(self, divisor: Self) -> Self {
        let value = self.value / divisor.value;
        let residual = value.mul_add(divisor.value, -self.value).abs();
        let spread = (self.error + value.abs() * divisor.error + residual) / (divisor.value.abs() - divisor.error);
        let error = if divisor.value.is_infinite() { 0.0 } else { spread };

        let is_signless = divisor.is_near(0.0) | (value.is_infinite() & self.is_near(0.0));
        Self::new(value, error, self.is_plain() & divisor.is_plain()).doubted_if(is_signless)
    }

    pub fn raised_to(self, power: Self) -> Self {
        let value = libm::pow(self.value, power.value);
        let has_whole_power = power.error == 0.0 && power.value.trunc() == power.value;
        let has_whole_base = self.error == 0.0 && self.value.trunc() == self.value;
        if has_whole_base && has_whole_power && (1.0..MAX_WHOLE).contains(&value.abs()) {
            return Self::exact(value);
        }

        let by_base = if self.error > 0.0 { (power.value * self.error / self.value).abs() } else { 0.0 };
        let by_power = if power.error > 0.0 { libm::log(self.value.abs()).abs() * power.error } else { 0.0 };
        let error = if value == 0.0 { 0.0 } else { value.abs() * (by_base + by_power + FUNCTION_ROUNDING) };

        // A whole power is rational, and a negative number has no other. The powers of 0 and of infinity jump at 0.
        let is_at_a_jump = self.is_near(0.0)
            || power.is_in_doubt(Doubt::Wholeness)
            || (power.value.is_infinite() && self.is_near(self.value.signum()));
        Self::new(value, error, self.is_plain() && has_whole_power).doubted_if(is_at_a_jump)
    }

    /// A smooth function of it, from the function's value and slope there.
    #[inline]
    pub fn smooth(self, value: f64, slope: f64) -> Self {
        let inherited = if self.error > 0.0 { slope.abs() * self.error } else { 0.0 };
        Self::new(value, inherited + FUNCTION_ROUNDING * value.abs(), false)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;
    use crate::arithmetic::{Exact, Field};

    #[test]
    fn arithmetic_on_whole_numbers_and_halves_is_known_to_be_exact() {
        let [half, three, seven] = [0.5, 3.0, 7.0].map(Bounded::typed);
        assert_eq!(seven.times(three).minus(half).over(half).raised_to(three), Bounded::exact(68921.0));
    }

    #[test]
    fn what_rounding_leaves_of_a_difference_is_in_doubt() {
        let [one, first, second] = [1.0, 0.7, 0.3].map(Bounded::typed);
        assert!(one.minus(first).minus(second).is_in_doubt(Doubt::Value));
        assert!(!one.minus(first).is_in_doubt(Doubt::Wholeness));
        assert!(!Bounded::typed(1e-12).is_in_doubt(Doubt::Sign));
    }

    #[test]
    fn the_bound_holds_the_exact_value() {
        let mut random = Pcg64Mcg::seed_from_u64(1);
        let exact = Exact::rational(u64::MAX);
        for _ in 0..2000 {
            let (mut bounded, mut truth) = (Bounded::exact(1.0), exact.whole(1));
            for _ in 0..6 {
                let decimal = f64::from(random.random_range(1..3000)) / 1000.0;
                let (next, real) = (Bounded::typed(decimal), exact.typed(decimal).unwrap());
                (bounded, truth) = match random.random_range(0..4) {
                    0 => (bounded.plus(next), exact.add(&truth, &real).unwrap()),
                    1 => (bounded.minus(next), exact.subtract(&truth, &real).unwrap()),
                    2 => (bounded.times(next), exact.multiply(&truth, &real).unwrap()),
                    _ => (bounded.over(next), exact.divide(&truth, &real).unwrap()),
                };
            }
            let truth = exact.nearest(&truth).unwrap();
            let is_within = (bounded.value - truth).abs() <= bounded.error + ROUNDING * truth.abs();
            assert!(is_within || bounded.is_in_doubt(Doubt::Value), "{bounded:?} misses {truth}");
        }
    }
}
