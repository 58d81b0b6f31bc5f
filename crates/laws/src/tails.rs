//! The two tails of a distribution at one time.

/// P(X ≤ t) and P(X > t), each with its own relative accuracy, since 1 minus a number near 1 has few digits.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tails {
    /// The distribution function F(t) = P(X ≤ t).
    pub below: f64,
    /// The survival function S(t) = P(X > t).
    pub above: f64,
}

impl Tails {
    /// A probability with its complement.
    pub fn of(below: f64) -> Self {
        Self { below, above: 1.0 - below }
    }

    /// The tails of the standard normal law at a score z.
    pub fn of_score(score: f64) -> Self {
        crate::special::normal_tails(score)
    }

    /// The tails of -X at -t, but for an atom there.
    pub fn swapped(self) -> Self {
        Self { below: self.above, above: self.below }
    }

    /// The tails S = e^-H and F = 1 - e^-H, from the cumulative hazard H.
    pub fn of_hazard(cumulative: f64) -> Self {
        if cumulative < std::f64::consts::LN_2 {
            let below = -libm::expm1(-cumulative);
            Self { below, above: 1.0 - below }
        } else {
            let above = libm::exp(-cumulative);
            Self { below: 1.0 - above, above }
        }
    }
}
