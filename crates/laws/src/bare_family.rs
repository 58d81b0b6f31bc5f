//! The families that can be fitted by their name alone, with their usual arguments and a first guess at those.

use relitab_arithmetic::{Bounded, Origin};

use crate::Observation;
use crate::location_scale::{LocationScale, Standard, Unit};

const POSITIVE: [f64; 2] = [0.0, f64::INFINITY];
const REAL: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A family that a fit may name without arguments.
#[derive(Debug)]
pub struct BareFamily {
    pub name: &'static str,
    /// The name and the range of each argument that is fitted.
    pub arguments: &'static [(&'static str, [f64; 2])],
    /// Whether `guess` and `standard` are about the logarithms of the times, and not about the times.
    is_of_logarithms: bool,
    /// The standard law of a location-scale family, and how the arguments follow from those two.
    standard: Option<(Standard, Arguments)>,
    /// Rough values of the arguments, from a mean and a standard deviation.
    guess: fn(f64, f64) -> Vec<f64>,
}

/// The arguments of a family whose times, or their logarithms, have the location μ and the scale σ.
#[derive(Debug, Clone, Copy)]
enum Arguments {
    /// μ and σ.
    LocationAndScale,
    /// 1 / σ and e^μ.
    ShapeAndScale,
}

/// An estimate that is known to be the only maximum of its likelihood.
pub struct DirectEstimate {
    pub values: [Bounded; 2],
    /// The rows of a square root B of the covariance of the values, which is B Bᵀ.
    pub spread: [[f64; 2]; 2],
}

static FAMILIES: [BareFamily; 9] = [
    BareFamily {
        name: "exponential",
        arguments: &[("rate", POSITIVE)],
        is_of_logarithms: false,
        standard: None,
        guess: |mean, _| vec![1.0 / mean],
    },
    BareFamily {
        name: "weibull",
        arguments: &[("shape", POSITIVE), ("scale", POSITIVE)],
        is_of_logarithms: true,
        standard: Some((Standard::SmallestExtreme, Arguments::ShapeAndScale)),
        guess: |mean, sd| vec![1.0 / sd, libm::exp(mean + sd)],
    },
    BareFamily {
        name: "gamma",
        arguments: &[("shape", POSITIVE), ("scale", POSITIVE)],
        is_of_logarithms: false,
        standard: None,
        guess: |mean, sd| vec![(mean / sd).powi(2), sd * (sd / mean)],
    },
    BareFamily {
        name: "loglogistic",
        arguments: &[("shape", POSITIVE), ("scale", POSITIVE)],
        is_of_logarithms: true,
        standard: Some((Standard::Logistic, Arguments::ShapeAndScale)),
        guess: |mean, sd| vec![1.5 / sd, libm::exp(mean)],
    },
    BareFamily {
        name: "lognormal",
        arguments: &[("mu", REAL), ("sigma", POSITIVE)],
        is_of_logarithms: true,
        standard: Some((Standard::Normal, Arguments::LocationAndScale)),
        guess: |mean, sd| vec![mean, sd],
    },
    BareFamily {
        name: "normal",
        arguments: &[("mean", REAL), ("sd", POSITIVE)],
        is_of_logarithms: false,
        standard: Some((Standard::Normal, Arguments::LocationAndScale)),
        guess: |mean, sd| vec![mean, sd],
    },
    BareFamily {
        name: "inverse_gaussian",
        arguments: &[("mean", POSITIVE), ("shape", POSITIVE)],
        is_of_logarithms: false,
        standard: None,
        guess: |mean, sd| vec![mean, mean * (mean / sd).powi(2)],
    },
    BareFamily {
        name: "gumbel",
        arguments: &[("location", REAL), ("scale", POSITIVE)],
        is_of_logarithms: false,
        standard: Some((Standard::LargestExtreme, Arguments::LocationAndScale)),
        guess: |mean, sd| vec![mean - sd / 2.0, sd],
    },
    BareFamily {
        name: "beta",
        arguments: &[("a", POSITIVE), ("b", POSITIVE)],
        is_of_logarithms: false,
        standard: None,
        guess: |mean, sd| [mean, 1.0 - mean].map(|share| share * mean * (1.0 - mean) / (sd * sd)).into(),
    },
];

impl BareFamily {
    /// Every such family.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        FAMILIES.iter()
    }

    /// The estimate of a location-scale family from failures and suspensions; `None` for any other family or data, or if
    /// there is none.
    pub fn direct_estimate(&self, observations: &[Observation]) -> Option<DirectEstimate> {
        let (standard, arguments) = self.standard?;
        let mut units = Vec::with_capacity(observations.len());
        for seen in observations {
            let y = if self.is_of_logarithms { libm::log(seen.low) } else { seen.low };
            match (seen.is_exact(), seen.high) {
                _ if seen.entry != 0.0 => return None,
                (false, f64::INFINITY) if y == f64::NEG_INFINITY => {}
                (true, _) | (_, f64::INFINITY) if y.is_finite() => {
                    units.push(Unit { y, count: seen.count, has_failed: seen.is_exact() })
                }
                _ => return None,
            }
        }
        let LocationScale { values, errors, spread } = standard.estimate(units)?;
        let [location, scale] = [0, 1].map(|index| Bounded::new(values[index], errors[index], Origin::Solved));
        let estimate = match arguments {
            Arguments::LocationAndScale => DirectEstimate { values: [location, scale], spread },
            Arguments::ShapeAndScale => {
                let values = [Bounded::exact(1.0).over(scale), location.exp()];
                let [shape, scale] = values.map(|value| value.value);
                DirectEstimate {
                    values,
                    spread: [spread[1].map(|part| -shape * shape * part), spread[0].map(|part| scale * part)],
                }
            }
        };
        Some(estimate).filter(|estimate| estimate.values.iter().all(|value| value.value.is_finite()))
    }

    /// Rough values of the arguments, as if each unit had failed at the last finite time that is known of it.
    pub fn guess(&self, observations: &[Observation]) -> Vec<f64> {
        let weighted = || {
            let times =
                observations.iter().map(|seen| (if seen.high.is_finite() { seen.high } else { seen.low }, seen.count));
            let times = times.map(|(time, count)| (if self.is_of_logarithms { libm::log(time) } else { time }, count));
            times.filter(|(time, _)| time.is_finite())
        };
        let size: f64 = weighted().map(|(_, count)| count).sum();
        let mean = weighted().map(|(time, count)| count * time).sum::<f64>() / size;
        let variance = weighted().map(|(time, count)| count * (time - mean).powi(2)).sum::<f64>() / size;
        (self.guess)(mean, variance.sqrt())
    }
}

impl PartialEq for BareFamily {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for BareFamily {}
