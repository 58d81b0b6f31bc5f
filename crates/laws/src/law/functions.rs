//! The support, distribution function, density, hazard, quantiles and samples of any law, at any real time.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use relitab_base::{Error, Result};
use relitab_calculus::turning_point;

use super::Law;
use super::family::LONGEST_SAMPLE;
use super::quadrature::QuadratureNode;
use crate::Tails;

/// The relative error of a density or a tail, for each unit of its logarithm.
pub const LAW_ERROR: f64 = 2e-14;
/// Below this, a survival function has too few digits to divide by.
const LEAST_SURVIVAL: f64 = 1e-295;

impl Law {
    /// The lower end of the support, which may be -∞.
    pub fn least(&self) -> f64 {
        self.family().support().0
    }

    /// The upper end of the support, which may be +∞.
    pub fn greatest(&self) -> f64 {
        self.family().support().1
    }

    /// F(t) = P(X ≤ t) and S(t) = P(X > t), each with its own relative accuracy.
    pub fn tails(&self, time: f64) -> Tails {
        match time {
            _ if time >= self.greatest() => Tails { below: 1.0, above: 0.0 },
            _ if time < self.least() || time == f64::NEG_INFINITY => Tails { below: 0.0, above: 1.0 },
            _ => self.family().tails(time),
        }
    }

    /// The density f(t) of the continuous part of the law, which is 0 outside the support. Atoms are left out.
    pub fn density(&self, time: f64) -> f64 {
        if time.is_finite() && (self.least()..=self.greatest()).contains(&time) {
            self.family().density(time)
        } else {
            0.0
        }
    }

    /// The tails and the density at one time, which for some families is quicker than the two apart.
    pub fn tails_and_density(&self, time: f64) -> (Tails, f64) {
        let (least, greatest) = self.family().support();
        if least < time && time < greatest {
            self.family().tails_and_density(time)
        } else {
            (self.tails(time), self.density(time))
        }
    }

    /// The probability P(X = t) of one time.
    pub fn mass(&self, time: f64) -> f64 {
        self.family().mass(time)
    }

    /// The times that have a positive probability, each with that probability as its weight.
    pub fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        self.family().atoms()
    }

    /// Whether some of the law's probability is continuous.
    pub fn has_density(&self) -> bool {
        match self {
            Self::Deterministic(_) | Self::Poisson(_) | Self::Binomial(_) | Self::Geometric(_) | Self::Discrete(_) => {
                false
            }
            Self::Truncated(law) => law.inner().has_density(),
            Self::Shifted(_) | Self::Mixture(_) => self.parts().iter().any(|(_, _, part)| part.has_density()),
            _ => true,
        }
    }

    /// Whether some single time has a positive probability.
    pub fn has_atoms(&self) -> bool {
        match self {
            Self::Deterministic(_) | Self::Poisson(_) | Self::Binomial(_) | Self::Geometric(_) | Self::Discrete(_) => {
                true
            }
            Self::Shifted(_) | Self::Mixture(_) | Self::Truncated(_) | Self::Life(_) => {
                self.atoms().is_ok_and(|atoms| !atoms.is_empty())
            }
            _ => false,
        }
    }

    /// The limited mean E min(X, t) = ∫₀ᵗ S(x) dx, where that has a closed form.
    pub fn limited_mean(&self, time: f64) -> Option<f64> {
        (time > 0.0 && time.is_finite()).then(|| self.family().limited_mean(time))?.filter(|mean| mean.is_normal())
    }

    /// The hazard h(t) = f(t) / S(t). At an atom it is P(X = t) / P(X ≥ t), and past the support it is infinite.
    pub fn hazard(&self, time: f64) -> Result<f64> {
        let (mass, above) = (self.mass(time), self.tails(time).above);
        match self.family().hazard(time) {
            _ if mass > 0.0 => Ok(mass / (mass + above)),
            _ if time < self.least() => Ok(0.0),
            _ if time >= self.greatest() && time.is_finite() => Ok(f64::INFINITY),
            Some(hazard) if !hazard.is_nan() => Ok(hazard),
            _ if above >= LEAST_SURVIVAL => Ok(self.density(time) / above),
            _ => Err(Error::accuracy(
                "the hazard is not known this far out, where the survival function is below 1e-295",
            )),
        }
    }

    /// The quantile inf {t : F(t) ≥ p}, for the level p. The smaller tail of the level decides, since it has the
    /// digits.
    pub fn quantile(&self, level: Tails) -> f64 {
        let is_reached = |time: f64| match self.tails(time) {
            tails if level.below <= level.above => tails.below >= level.below,
            tails => tails.above <= level.above,
        };
        if level.above == 0.0 {
            return self.greatest();
        }
        if is_reached(self.least()) {
            return self.least();
        }
        turning_point(self.least(), self.greatest(), |time| Ok(is_reached(time))).map_or(f64::NAN, |[_, time]| time)
    }

    /// The quantile whose level is that of a standard normal score.
    #[inline]
    pub fn at_score(&self, score: f64) -> f64 {
        self.family().at_score(score).unwrap_or_else(|| self.quantile(Tails::of_score(score)))
    }

    /// Whether `at_score` needs no bisection.
    pub(crate) fn has_quantiles_in_closed_form(&self) -> bool {
        self.family().at_score(0.0).is_some()
    }

    /// The least time at which F(t) ≥ 1/2.
    pub fn median(&self) -> f64 {
        self.family().median().unwrap_or_else(|| self.quantile(Tails { below: 0.5, above: 0.5 }))
    }

    /// Whether times next to this one can occur.
    pub fn is_in_the_support(&self, time: f64) -> bool {
        let holds = |(_, by, part): &(f64, f64, Self)| {
            let is_within = (part.least()..=part.greatest()).contains(&(time - by));
            is_within && (part.density(time - by) > 0.0 || part.log_mass_or_density(time - by).is_some())
        };
        self.parts().iter().any(holds)
    }

    /// The time from which on all functions of the law are smooth. It is infinite for a count.
    pub fn last_kink(&self) -> f64 {
        let of_part = |(_, by, part): (f64, f64, Law)| {
            let ends = [part.least(), part.greatest()].into_iter().filter(|end| end.is_finite());
            let is_a_count = !part.has_density() && part.is_random();
            by + if is_a_count { f64::INFINITY } else { ends.chain(part.family().kinks()).fold(0.0, f64::max) }
        };
        self.parts().into_iter().map(of_part).fold(0.0, f64::max)
    }

    /// Whether an end of the support of a part, or an atom, lies within a distance of a time. A function of the law may
    /// jump there.
    pub fn jumps_near(&self, time: f64, distance: f64) -> bool {
        let is_near = |point: f64| (point - time).abs() <= distance;
        match self {
            Self::Shifted(_) | Self::Mixture(_) => {
                self.parts().iter().any(|(_, by, part)| part.jumps_near(time - by, distance))
            }
            Self::Discrete(law) => law.has_a_value_near(time, distance),
            Self::Life(law) => is_near(0.0) || law.table().atoms.iter().any(|atom| is_near(atom.time)),
            _ => {
                is_near(self.least())
                    || is_near(self.greatest())
                    || (is_near(time.round()) && self.mass(time.round()) > 0.0)
            }
        }
    }

    /// The point from which the law measures times. Rounding errors grow with the distance from there.
    pub fn origin(&self) -> f64 {
        self.family().origin()
    }

    /// The absolute error of the density at a time, beyond that of rounding. Only a table causes any.
    pub fn density_error(&self, time: f64) -> f64 {
        self.family().density_error(time)
    }

    /// The absolute error of both tails at a time, beyond that of rounding. Only a model's life has any.
    pub fn tail_error(&self, time: f64) -> f64 {
        match self {
            Self::Life(law) => law.table().tail_error(time),
            Self::Shifted(_) | Self::Mixture(_) => {
                self.parts().iter().map(|(share, by, part)| share * part.tail_error(time - by)).sum()
            }
            Self::Truncated(law) => law.tail_error(time),
            _ => 0.0,
        }
    }

    /// The law as a mixture of laws that are neither shifted nor mixed, each as (probability, shift, law).
    pub fn parts(&self) -> Vec<(f64, f64, Law)> {
        match self {
            Self::Shifted(law) => vec![(1.0, law.by, Law::clone(&law.inner))],
            Self::Discrete(law) => law.table().map(|(share, value)| (share, 0.0, Self::fixed(value))).collect(),
            Self::Mixture(law) => {
                let of = |(share, part): &(f64, Law)| {
                    part.parts().into_iter().map(|(inner, by, law)| (share * inner, by, law)).collect::<Vec<_>>()
                };
                law.parts.iter().flat_map(of).collect()
            }
            _ => vec![(1.0, 0.0, self.clone())],
        }
    }

    /// Draws a value of X, by the family's own method or else by inversion. Inversion draws the tail first, so that
    /// both tails keep their digits.
    #[inline]
    pub fn sample(&self, random: &mut Pcg64Mcg) -> f64 {
        self.family().sample(random).unwrap_or_else(|| {
            let (share, is_above) = (random.sample::<f64, _>(rand_distr::Open01) / 2.0, random.random());
            let tails = if is_above {
                Tails { below: 1.0 - share, above: share }
            } else {
                Tails { below: share, above: 1.0 - share }
            };
            self.quantile(tails).min(LONGEST_SAMPLE)
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::testing::{assert_close, law};

    #[test]
    fn both_tails_keep_their_digits_far_out() {
        let normal = law("normal", &[("mean", 0.0), ("sd", 1.0)]);
        assert_close(normal.tails(10.0).above, 7.619_853_024_160_5e-24, 1e-12);
        assert_close(normal.tails(-10.0).below, 7.619_853_024_160_5e-24, 1e-12);
        assert_close(law("weibull", &[("shape", 2.0), ("scale", 1.0)]).tails(1e-50).below, 1e-100, 1e-12);
    }

    #[test]
    fn quantiles_are_those_of_the_normal_and_chi_square_tables() {
        let level = Tails { below: 0.975, above: 0.025 };
        assert_close(law("normal", &[("mean", 0.0), ("sd", 1.0)]).quantile(level), 1.959_964, 1e-6);
        // The chi-square law with 10 degrees of freedom.
        assert_close(law("gamma", &[("shape", 5.0), ("scale", 2.0)]).quantile(level), 20.483, 3e-5);
    }

    #[test]
    fn the_hazard_is_known_after_the_survival_function_has_underflowed() {
        let erlang = law("erlang", &[("shape", 2.0), ("mean", 2.0)]);
        assert_eq!(erlang.tails(1000.0).above, 0.0);
        assert_close(erlang.hazard(1000.0).unwrap(), 1000.0 / 1001.0, 1e-13);
    }

    #[test]
    fn samples_pass_the_kolmogorov_smirnov_test_of_their_law() {
        const SAMPLES: u32 = 1000;
        // The critical value at the level 0.001.
        let critical = 1.95 / f64::from(SAMPLES).sqrt();
        let shaped =
            ["weibull", "gamma", "pareto", "loglogistic"].map(|name| law(name, &[("shape", 1.5), ("scale", 2.0)]));
        let others = [
            law("lognormal", &[("mean", 2.0), ("sd", 1.0)]),
            law("inverse_gaussian", &[("mean", 2.0), ("shape", 3.0)]),
            law("exponential", &[("rate", 1.0)]).truncated(5.0, 7.0).unwrap(),
        ];
        let mut random = Pcg64Mcg::seed_from_u64(1);
        for law in shaped.into_iter().chain(others) {
            let mut levels: Vec<f64> = (0..SAMPLES).map(|_| law.tails(law.sample(&mut random)).below).collect();
            levels.sort_by(f64::total_cmp);
            let gaps = (1..=SAMPLES).zip(levels).map(|(rank, level)| level - f64::from(rank) / f64::from(SAMPLES));
            assert!(gaps.map(f64::abs).fold(0.0, f64::max) < critical, "{law:?}");
        }
    }
}
