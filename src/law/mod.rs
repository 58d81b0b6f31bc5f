//! Probability distributions of a time, one a file.

mod deterministic;
mod exponential;
mod form;
mod gamma;
mod lognormal;
mod pareto;
mod quadrature;
mod uniform;
mod weibull;

use std::mem::Discriminant;

use rand_pcg::Pcg64Mcg;

pub(crate) use form::{Form, Functional, Memoryless};
pub(crate) use quadrature::{Density, Node};

use crate::error::{Error, Result};
use crate::number;

/// Makes `Law`, and all else that must know every family.
macro_rules! families {
    ($($module:ident::$family:ident),* $(,)?) => {
        /// A valid distribution. Two ways to write the same one, such as a Weibull law of shape 1 and an
        /// exponential law, give the same variant.
        #[derive(Debug, Clone, Copy, PartialEq)]
        pub(crate) enum Law {
            $($family($module::$family)),*
        }

        impl Law {
            #[inline]
            fn family(&self) -> &dyn Family {
                match self {
                    $(Self::$family(law) => law),*
                }
            }
        }

        /// Every way to write a distribution.
        pub(crate) fn forms() -> impl Iterator<Item = &'static Form> {
            [$($module::FORMS),*].into_iter().flatten()
        }
    };
}

families! {
    exponential::Exponential,
    weibull::Weibull,
    pareto::Pareto,
    gamma::Gamma,
    lognormal::Lognormal,
    uniform::Uniform,
    deterministic::Deterministic,
}

pub(crate) type LawKey = (Discriminant<Law>, Vec<u64>);

/// Sums of samples up to this stay finite.
const LONGEST_SAMPLE: f64 = 1e300;
/// So many terms of the series of 1 - (1 - e^-x) / x give all digits for x below 1.
const SERIES_TERMS: i32 = 20;

/// How far a time lies above its least value.
pub(crate) enum Spread {
    None,
    /// Evenly, up to this width.
    Even(f64),
    Smooth(Density),
}

trait Family {
    /// What tells it from the others of its family.
    fn parameters(&self) -> Vec<f64>;

    /// A time of its size, also where it has no mean.
    fn scale(&self) -> f64;

    /// The least and the greatest time.
    fn support(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }

    fn spread(&self) -> Spread;

    /// E X^order, or `None` if that diverges.
    fn moment(&self, order: f64) -> Option<f64>;

    /// E e^(-sX), where that has a closed form.
    fn transform(&self, _s: f64) -> Option<f64> {
        None
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> f64;
}

impl Law {
    /// Equal for equal laws, and hashable.
    pub fn key(&self) -> LawKey {
        (std::mem::discriminant(self), self.family().parameters().into_iter().map(f64::to_bits).collect())
    }

    /// The rate, if the law has no memory.
    pub fn rate(&self) -> Option<f64> {
        if let Self::Exponential(law) = self { Some(law.rate) } else { None }
    }

    pub fn least(&self) -> f64 {
        self.family().support().0
    }

    pub fn greatest(&self) -> f64 {
        self.family().support().1
    }

    pub fn is_random(&self) -> bool {
        !matches!(self, Self::Deterministic(_))
    }

    pub fn spread(&self) -> Spread {
        self.family().spread()
    }

    /// The order from which on the moments are infinite.
    pub fn tail_index(&self) -> f64 {
        if let Spread::Smooth(density) = self.spread() { density.tail_index } else { f64::INFINITY }
    }

    /// The mean or, where that is infinite, the scale.
    pub fn typical(&self) -> f64 {
        self.family().moment(1.0).filter(|mean| mean.is_finite()).unwrap_or(self.family().scale())
    }

    #[inline]
    pub fn sample(&self, random: &mut Pcg64Mcg) -> f64 {
        self.family().sample(random)
    }

    /// E X^order, for any real order.
    pub fn moment(&self, order: f64) -> Result<f64> {
        if !order.is_finite() {
            return Err(Error::input("the order of a moment must be finite"));
        }
        match self.family().moment(order) {
            _ if order == 0.0 => Ok(1.0),
            None => Ok(f64::INFINITY),
            Some(moment) if moment.is_finite() => Ok(moment),
            Some(_) => Err(Error::accuracy("this moment is finite, but above 1e308")),
        }
    }

    /// The Laplace–Stieltjes transform E e^(-sX).
    pub fn transform(&self, s: f64) -> Result<f64> {
        check_transform_argument(s)?;
        if s == 0.0 {
            return Ok(1.0);
        }
        if let Some(closed) = self.family().transform(s) {
            return Ok(closed);
        }
        let of_spread = match self.spread() {
            Spread::Even(width) if s * width > 0.0 => -libm::expm1(-s * width) / (s * width),
            Spread::None | Spread::Even(_) => 1.0,
            Spread::Smooth(density) => {
                let term = |node: &Node| node.weight * libm::exp(-s * node.time);
                density.expect(1.0 / s, |nodes| Ok(vec![nodes.all().map(term).sum()]))?[0].min(1.0)
            }
        };
        Ok(libm::exp(-s * self.least()) * of_spread)
    }

    /// 1 minus the transform, with its own relative accuracy.
    pub fn shortfall(&self, s: f64) -> Result<f64> {
        let of_spread = match self.spread() {
            _ if s == 0.0 => 0.0,
            Spread::None => 0.0,

            Spread::Even(width) if s * width < 1.0 => {
                (2..2 + SERIES_TERMS).rev().fold(0.0, |rest, term| s * width / f64::from(term) * (1.0 - rest))
            }
            Spread::Even(width) => 1.0 + libm::expm1(-s * width) / (s * width),
            Spread::Smooth(density) => {
                let term = |node: &Node| node.weight * -libm::expm1(-s * node.time);
                density.expect(1.0 / s, |nodes| Ok(vec![nodes.all().map(term).sum()]))?[0]
            }
        };
        Ok(libm::exp(-s * self.least()) * of_spread - libm::expm1(-s * self.least()))
    }

    /// About what share of the mean comes from times above this one.
    pub fn share_beyond(&self, time: f64) -> Result<f64> {
        let Spread::Smooth(density) = self.spread() else { return Ok(f64::from(self.greatest() > time)) };
        if !density.has_mean() {
            return Ok(1.0);
        }
        let nodes = density.coarse_nodes()?;
        let mut beyond = 0.0;
        for node in nodes.all().filter(|node| self.least() + node.time > time) {
            beyond += (self.least() + node.time) * node.weight;
        }
        Ok(beyond / self.typical())
    }
}

pub(crate) fn check_transform_argument(s: f64) -> Result<()> {
    if s >= 0.0 && s.is_finite() {
        return Ok(());
    }
    Err(Error::input(format!("`s` must be finite and not negative, but it is {}", number::exact(s))))
}

/// `scale^order · e^logarithm`, without overflow on the way.
fn scaled_power(scale: f64, order: f64, logarithm: f64) -> f64 {
    let (power, factor) = (libm::pow(scale, order), libm::exp(logarithm));
    if power.is_normal() && factor.is_normal() {
        power * factor
    } else {
        libm::exp(order * libm::log(scale) + logarithm)
    }
}
