//! The moments and the Laplace–Stieltjes transform of any law: in closed form where its family has one, and otherwise
//! by quadrature.

use relitab_base::{Error, Mesh, Result, number};

use super::Law;
use super::family::ClosedMoment;
use super::quadrature::{QuadratureNode, SHORTEST_TIME, mean_of_growing};
use crate::Excess;

/// So many terms of the series of 1 - (1 - e^-x) / x give all digits for x below 1.
const SERIES_TERMS: i32 = 20;
/// The power with which a distribution function leaves 0 is read off at this share of the scale.
const NEAR_ZERO: f64 = 1e-30;
/// The error of a power that is read off a tail. An order this close to divergence counts as divergent.
const POWER_ERROR: f64 = 1e-9;
/// A second moment of so many times the squared mean loses no more than two digits to it.
const WIDE: f64 = 1.01;

impl Law {
    /// The tail index: the order from which on the moments are infinite.
    pub fn tail_index(&self) -> f64 {
        if self.mass(f64::INFINITY) > 0.0 { 0.0 } else { self.family().tail_index() }
    }

    /// Whether E X is finite.
    pub fn has_mean(&self) -> bool {
        self.tail_index() > 1.0
    }

    /// A typical time: the mean or, where that is infinite, the family's scale.
    pub fn typical(&self) -> f64 {
        self.moment(1.0).ok().filter(|mean| mean.is_finite()).unwrap_or(self.family().scale())
    }

    /// The moment E X^order, which may be infinite. The order may be any real number, unless X can be negative.
    pub fn moment(&self, order: f64) -> Result<f64> {
        if !order.is_finite() {
            return Err(Error::input("the order of a moment must be finite"));
        }
        if self.least() < 0.0 && (order < 0.0 || order.fract() != 0.0) {
            return Err(Error::input("a law that can be negative has only moments of whole orders, from 0 on"));
        }
        let moment = match self.family().moment(order) {
            _ if order == 0.0 => return Ok(1.0),
            ClosedMoment::Finite(moment) => Some(moment),
            ClosedMoment::Infinite => None,
            ClosedMoment::Unknown => moment_by_quadrature(self, order)?,
        };
        match moment {
            None => Ok(f64::INFINITY),
            Some(moment) if moment.is_finite() => Ok(moment),
            Some(_) => Err(Error::accuracy("this moment is finite, but above 1e308")),
        }
    }

    /// The variance E (X - E X)², which may be infinite. No two moments are subtracted.
    pub fn variance(&self) -> Result<f64> {
        if self.tail_index() <= 2.0 + POWER_ERROR {
            return Ok(f64::INFINITY);
        }
        if let Some(closed) = self.family().variance() {
            return Ok(closed);
        }
        let mean = self.moment(1.0)?;
        if let (Excess::Smooth(_), true) = (self.excess(), self.tail_index().is_finite()) {
            // A power tail has closed moments, and no grid reaches its end.
            let square = self.moment(2.0)?;
            if square > WIDE * mean * mean {
                return Ok(square - mean * mean);
            }
        }
        mean_of_growing(self, f64::INFINITY, |node| (node.weight.sqrt() * (node.time - mean)).powi(2))
    }

    /// The Laplace–Stieltjes transform E e^(-sX).
    pub fn transform(&self, s: f64) -> Result<f64> {
        check_transform_argument(s)?;
        if s == 0.0 {
            return Ok(1.0 - self.mass(f64::INFINITY));
        }
        if let Some(closed) = self.family().transform(s) {
            return Ok(closed);
        }
        let of_excess = match self.excess() {
            Excess::Uniform(width) if s * width > 0.0 => -libm::expm1(-s * width) / (s * width),
            Excess::None | Excess::Uniform(_) => 1.0,
            _ if self.least().is_infinite() => return transform_on_the_whole_line(self, s),
            Excess::Smooth(_) | Excess::General => {
                let term = |node: &QuadratureNode| node.weight * libm::exp(-s * node.time);
                self.expect(1.0 / s, Mesh::First, |nodes| Ok(vec![nodes.all().map(term).sum()]))?[0].min(1.0)
            }
        };
        Ok(libm::exp(-s * self.least()) * of_excess)
    }

    /// The complement 1 - E e^(-sX) of the transform, with its own relative accuracy, for a law that is never negative.
    pub fn transform_complement(&self, s: f64) -> Result<f64> {
        let of_excess = match self.excess() {
            _ if s == 0.0 => return Ok(self.mass(f64::INFINITY)),
            Excess::None => 0.0,

            Excess::Uniform(width) if s * width < 1.0 => {
                (2..2 + SERIES_TERMS).rev().fold(0.0, |rest, term| s * width / f64::from(term) * (1.0 - rest))
            }
            Excess::Uniform(width) => 1.0 + libm::expm1(-s * width) / (s * width),
            Excess::Smooth(_) | Excess::General => {
                let term = |node: &QuadratureNode| node.weight * -libm::expm1(-s * node.time);
                self.expect(1.0 / s, Mesh::First, |nodes| Ok(vec![nodes.all().map(term).sum()]))?[0]
            }
        };
        Ok(libm::exp(-s * self.least()) * of_excess - libm::expm1(-s * self.least()))
    }

    /// Roughly the share E[X; X > t] / E X of the mean that comes from times above t. For a fixed or a uniform law it
    /// is just 1 or 0, as there are such times or not.
    pub fn share_beyond(&self, time: f64) -> Result<f64> {
        if matches!(self.excess(), Excess::None | Excess::Uniform(_)) {
            return Ok(f64::from(self.greatest() > time));
        }
        if !self.has_mean() {
            return Ok(1.0);
        }
        let nodes = self.coarse_nodes()?;
        let mut beyond = 0.0;
        for node in nodes.all().filter(|node| self.least() + node.time > time) {
            beyond += (self.least() + node.time) * node.weight;
        }
        Ok(beyond / self.typical())
    }

    /// Whether the second moment has a closed form, which stands for the moments in general.
    pub fn has_closed_moments(&self) -> bool {
        match self {
            Self::Mixture(law) => law.parts.iter().all(|(_, part)| part.has_closed_moments()),
            _ => !matches!(self.family().moment(2.0), ClosedMoment::Unknown),
        }
    }

    /// Whether the variance needs no quadrature.
    pub fn has_closed_variance(&self) -> bool {
        let is_closed =
            |(.., part): &(f64, f64, Self)| !matches!(part, Self::Convolution(_)) && part.family().variance().is_some();
        self.parts().iter().all(is_closed)
    }

    /// Whether the transform E e^(-sX) needs no quadrature.
    pub fn has_closed_transform(&self) -> bool {
        match self {
            Self::Mixture(law) => law.parts.iter().all(|(_, part)| part.has_closed_transform()),
            _ => matches!(self.excess(), Excess::None | Excess::Uniform(_)) || self.family().transform(1.0).is_some(),
        }
    }
}

/// Fails unless the argument s of a transform is finite and not negative.
pub fn check_transform_argument(s: f64) -> Result<()> {
    if s >= 0.0 && s.is_finite() {
        return Ok(());
    }
    Err(Error::input(format!("`s` must be finite and not negative, but it is {}", number::exact(s))))
}

/// The moment E X^order by quadrature, or `None` if it diverges at 0 or at infinity.
fn moment_by_quadrature(law: &Law, order: f64) -> Result<Option<f64>> {
    if order >= law.tail_index() - POWER_ERROR {
        return if law.least().is_finite() {
            Ok(None)
        } else {
            Err(Error::input("this law has no moment of that order"))
        };
    }
    if order < 0.0 && law.least() == 0.0 {
        let near = NEAR_ZERO * law.family().scale();
        let power = libm::log2(law.tails(2.0 * near).below / law.tails(near).below);
        if law.mass(0.0) > 0.0 || power + order <= POWER_ERROR {
            return Ok(None);
        }
    }
    let term = |node: QuadratureNode| match libm::pow(node.time, order) {
        _ if node.time == 0.0 => 0.0,
        power if power.is_finite() => node.weight * power,
        power => libm::exp(libm::log(node.weight) + order * libm::log(node.time.abs())).copysign(power),
    };
    mean_of_growing(law, if order < 1.0 { SHORTEST_TIME } else { f64::INFINITY }, term).map(Some)
}

/// The transform E e^(-sX) of a law without a least value, for which e^(-sx) grows without bound.
fn transform_on_the_whole_line(law: &Law, s: f64) -> Result<f64> {
    mean_of_growing(law, 1.0 / s, |node| libm::exp(libm::log(node.weight) - s * node.time))
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use crate::testing::{assert_close, law};

    #[test]
    fn the_half_normal_law_has_its_moments_by_quadrature() {
        let half = law("normal", &[("mean", 0.0), ("sd", 1.0)]).truncated(0.0, f64::INFINITY).unwrap();
        assert_close(half.moment(1.0).unwrap(), (2.0 / PI).sqrt(), 1e-12);
        assert_close(half.moment(4.0).unwrap(), 3.0, 1e-12);
        assert_eq!(half.moment(-1.0).unwrap(), f64::INFINITY);
    }

    #[test]
    fn the_rayleigh_law_has_its_transform_by_quadrature() {
        let rayleigh = law("weibull", &[("shape", 2.0), ("scale", 1.0)]);
        for s in [1e-30, 0.1, 3.0] {
            let shortfall = s * PI.sqrt() / 2.0 * libm::exp(s * s / 4.0) * libm::erfc(s / 2.0);
            assert_close(rayleigh.transform_complement(s).unwrap(), shortfall, 1e-12);
            assert_close(rayleigh.transform(s).unwrap(), 1.0 - shortfall, 1e-12);
        }
    }
}
