//! The families that can be fitted by their name alone, with their usual arguments and a first guess at those.

use crate::Observation;

const POSITIVE: [f64; 2] = [0.0, f64::INFINITY];
const REAL: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A family that a fit may name without arguments.
#[derive(Debug)]
pub struct BareFamily {
    pub name: &'static str,
    /// The name and the range of each argument that is fitted.
    pub arguments: &'static [(&'static str, [f64; 2])],
    /// Whether `guess` takes the moments of the logarithms of the times, and not of the times.
    is_of_logarithms: bool,
    /// Rough values of the arguments, from a mean and a standard deviation.
    guess: fn(f64, f64) -> Vec<f64>,
}

static FAMILIES: [BareFamily; 9] = [
    BareFamily {
        name: "exponential",
        arguments: &[("rate", POSITIVE)],
        is_of_logarithms: false,
        guess: |mean, _| vec![1.0 / mean],
    },
    BareFamily {
        name: "weibull",
        arguments: &[("shape", POSITIVE), ("scale", POSITIVE)],
        is_of_logarithms: true,
        guess: |mean, sd| vec![1.0 / sd, libm::exp(mean + sd)],
    },
    BareFamily {
        name: "gamma",
        arguments: &[("shape", POSITIVE), ("scale", POSITIVE)],
        is_of_logarithms: false,
        guess: |mean, sd| vec![(mean / sd).powi(2), sd * (sd / mean)],
    },
    BareFamily {
        name: "loglogistic",
        arguments: &[("shape", POSITIVE), ("scale", POSITIVE)],
        is_of_logarithms: true,
        guess: |mean, sd| vec![1.5 / sd, libm::exp(mean)],
    },
    BareFamily {
        name: "lognormal",
        arguments: &[("mu", REAL), ("sigma", POSITIVE)],
        is_of_logarithms: true,
        guess: |mean, sd| vec![mean, sd],
    },
    BareFamily {
        name: "normal",
        arguments: &[("mean", REAL), ("sd", POSITIVE)],
        is_of_logarithms: false,
        guess: |mean, sd| vec![mean, sd],
    },
    BareFamily {
        name: "inverse_gaussian",
        arguments: &[("mean", POSITIVE), ("shape", POSITIVE)],
        is_of_logarithms: false,
        guess: |mean, sd| vec![mean, mean * (mean / sd).powi(2)],
    },
    BareFamily {
        name: "gumbel",
        arguments: &[("location", REAL), ("scale", POSITIVE)],
        is_of_logarithms: false,
        guess: |mean, sd| vec![mean - sd / 2.0, sd],
    },
    BareFamily {
        name: "beta",
        arguments: &[("a", POSITIVE), ("b", POSITIVE)],
        is_of_logarithms: false,
        guess: |mean, sd| [mean, 1.0 - mean].map(|share| share * mean * (1.0 - mean) / (sd * sd)).into(),
    },
];

impl BareFamily {
    /// Every such family.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        FAMILIES.iter()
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
