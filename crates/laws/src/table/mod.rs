//! A formula for a survival function, a density or a hazard, as a table that needs no interpreter.
//!
//! The table holds a *rate*, which is the density or the hazard. The rate is a Chebyshev series over each panel, and a
//! power of the distance beyond the outermost panels. `life` makes a like table from the values that a model gives.

mod chebyshev;
mod life;
mod tabulate;

use chebyshev::ChebyshevSeries;

pub use life::{LifeSamples, LifeTable};
pub use tabulate::tabulate;

/// A power that is closer to 0 than this is 0 but for rounding.
const NO_POWER: f64 = 1e-6;

/// The function of a law that a formula gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FormulaKind {
    /// The survival function S. It is sampled as -ln S, which keeps the digits of both tails.
    Survival,
    /// The density f.
    Density,
    /// The hazard f / S.
    Hazard,
}

/// The density or the hazard of a law over its whole support, with its integrals.
#[derive(Debug, PartialEq)]
pub struct RateTable {
    /// Whether the rate is the density. Otherwise it is the hazard.
    pub is_a_density: bool,
    pub support: (f64, f64),
    /// The panels in ascending order, without gaps.
    pub panels: Vec<RatePanel>,
    /// The rate before the first panel, and after the last.
    pub power_tails: [PowerTail; 2],
    /// The integral of a density, which rounding leaves not quite 1.
    pub area: f64,
    /// The times inside the support at which the rate has a kink or a jump.
    pub kinks: Vec<f64>,
}

/// The rate over one interval. The variable of its series is the share of the interval, from 0 to 1.
#[derive(Debug, PartialEq)]
pub struct RatePanel {
    pub left: f64,
    pub right: f64,
    /// The rate itself.
    rate: ChebyshevSeries,
    /// The integral of the rate from `left` on.
    integral: ChebyshevSeries,
    /// The integral of the rate before the panel.
    pub before: f64,
    /// The integral of the rate over the panel.
    pub within: f64,
    /// The integral of the rate after the panel.
    after: f64,
    /// The absolute error of the rate.
    pub rate_error: f64,
}

/// The rate beyond an edge, as a power law: rate(t) · |t - origin| = weight · ((t - origin) / (edge - origin))^power.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct PowerTail {
    origin: f64,
    edge: f64,
    pub weight: f64,
    pub power: f64,
}

impl PowerTail {
    fn log_ratio(&self, time: f64) -> f64 {
        libm::log((time - self.origin) / (self.edge - self.origin))
    }

    fn rate(&self, time: f64) -> f64 {
        let power = Some(self.power - 1.0).filter(|power| power.abs() > NO_POWER || time != self.origin);
        let factor = power.map_or(1.0, |power| libm::exp(power * self.log_ratio(time)));
        if self.weight == 0.0 { 0.0 } else { self.weight / (self.edge - self.origin).abs() * factor }
    }

    /// The integral from a time to the end of the support, where that is finite.
    fn beyond(&self, time: f64) -> f64 {
        if self.weight == 0.0 {
            0.0
        } else {
            self.weight / self.power.abs() * libm::exp(self.power * self.log_ratio(time))
        }
    }

    /// The integral from the edge to a time.
    fn up_to(&self, time: f64) -> f64 {
        let logarithm = self.log_ratio(time);
        let integral = if self.power == 0.0 { logarithm } else { libm::expm1(self.power * logarithm) / self.power };
        self.weight * integral.abs()
    }
}

impl RateTable {
    /// The panel that holds a time, with the time's share of it; or else the index of the power tail that holds the
    /// time.
    pub fn find(&self, time: f64) -> std::result::Result<(&RatePanel, f64), usize> {
        match self.panels.get(self.panels.partition_point(|panel| panel.right < time)) {
            Some(panel) if time >= panel.left => Ok((panel, (time - panel.left) / (panel.right - panel.left))),
            Some(_) => Err(0),
            None => Err(1),
        }
    }

    /// The density or the hazard at a time, never negative. A density is not yet divided by `area`.
    pub fn rate(&self, time: f64) -> f64 {
        self.find(time)
            .map_or_else(|tail| self.power_tails[tail].rate(time), |(panel, share)| panel.rate.at(share).max(0.0))
    }

    /// The integrals of the rate before a time and after it.
    pub fn integrals(&self, time: f64) -> [f64; 2] {
        let (first, last) = (&self.panels[0], &self.panels[self.panels.len() - 1]);
        match self.find(time) {
            Ok((panel, share)) => {
                let part = panel.integral.at(share).clamp(0.0, panel.within);
                [panel.before + part, panel.within - part + panel.after]
            }
            Err(0) => [self.power_tails[0].beyond(time), self.power_tails[0].up_to(time) + first.within + first.after],
            // A hazard is tabulated until nothing survives.
            Err(_) if self.power_tails[1].weight == 0.0 && !self.is_a_density => [f64::INFINITY, 0.0],
            Err(_) => [last.before + last.within + self.power_tails[1].up_to(time), self.power_tails[1].beyond(time)],
        }
    }
}
