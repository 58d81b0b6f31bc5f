//! The binomial law: the number of successes in n trials, each with the probability p.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use relitab_base::Result;

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::{Form, LawResult, require};
use super::poisson::atoms_around;
use super::quadrature::QuadratureNode;
use crate::Tails;
use crate::special_beta::{beta_tails, binomial_term, ln_beta};

/// The most trials. The distribution function of more would take millions of terms.
const MAX_TRIALS: f64 = 1e12;

/// The ways to write a binomial law: by n and p.
pub(super) const FORMS: &[Form] = &[Form::new("binomial", &["n", "p"], |given| with_trials(given[0], given[1]))];

/// A binomial law that is not fixed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Binomial {
    trials: f64,
    chance: f64,
}

fn with_trials(trials: f64, chance: f64) -> LawResult {
    require((0.0..=MAX_TRIALS).contains(&trials) && trials.fract() == 0.0, 0, "a whole number from 0 to 1e12")?;
    require((0.0..=1.0).contains(&chance), 1, "from 0 to 1")?;
    let is_fixed = trials == 0.0 || chance.fract() == 0.0;
    Ok(if is_fixed { Law::fixed(trials * chance) } else { Law::Binomial(Binomial { trials, chance }) })
}

impl Family for Binomial {
    fn parameters(&self) -> Vec<f64> {
        vec![self.trials, self.chance]
    }

    fn scale(&self) -> f64 {
        (self.trials * self.chance).max(1.0)
    }

    fn support(&self) -> (f64, f64) {
        (0.0, self.trials)
    }

    /// P(X > k) = Iₚ(k + 1, n - k).
    fn tails(&self, time: f64) -> Tails {
        beta_tails(time.floor() + 1.0, self.trials - time.floor(), Tails::of(self.chance)).swapped()
    }

    fn density(&self, _: f64) -> f64 {
        0.0
    }

    fn mass(&self, time: f64) -> f64 {
        match (0.0..=self.trials).contains(&time) && time.fract() == 0.0 {
            true => binomial_term(time, self.trials - time, Tails::of(self.chance)),
            false => 0.0,
        }
    }

    fn log_density(&self, time: f64) -> Option<f64> {
        let ways = -libm::log1p(self.trials) - ln_beta(time + 1.0, self.trials - time + 1.0);
        Some(ways + time * libm::log(self.chance) + (self.trials - time) * libm::log1p(-self.chance))
    }

    fn mode(&self) -> Option<f64> {
        Some(((self.trials + 1.0) * self.chance).floor().min(self.trials))
    }

    fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        atoms_around(self, self.trials * self.chance, self.variance().map_or(0.0, f64::sqrt))
    }

    fn moment(&self, order: f64) -> ClosedMoment {
        if order == 1.0 { ClosedMoment::Finite(self.trials * self.chance) } else { ClosedMoment::Unknown }
    }

    fn variance(&self) -> Option<f64> {
        Some(self.trials * self.chance * (1.0 - self.chance))
    }

    /// E e^(-sX) = (1 - p + p e^-s)ⁿ.
    fn transform(&self, s: f64) -> Option<f64> {
        Some(libm::exp(self.trials * libm::log1p(self.chance * libm::expm1(-s))))
    }

    fn sum_of(&self, count: f64) -> Option<Law> {
        with_trials(count * self.trials, self.chance).ok()
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        rand_distr::Binomial::new(self.trials as u64, self.chance).ok().map(|law| random.sample(law) as f64)
    }
}
