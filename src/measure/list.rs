//! The measures, each in terms of a quantity that the methods know.

use super::Quantity::{Accumulated, At, Average, Frequency, Moment, Quantile, Sojourn, States, Total};
use super::Role::{Discount, Horizon, Level, Order, Reward, Rival, Set, Target, Time};
use super::{Measure, Of, Quantity, Role};

pub(super) const MEASURES: &[Measure] = &[
    measure("steady", &[("e", Reward)], Average(Of::Reward)),
    measure("at", &[("t", Time), ("e", Reward)], At(Of::Reward)),
    measure("accumulated", &[("t", Horizon), ("e", Reward)], Accumulated(Of::Reward)),
    measure("laplace", &[("s", Discount), ("e", Reward)], Total(Of::Reward)),
    measure("reach", &[("t", Horizon), ("A", Target)], At(Of::Hit)),
    measure("survival", &[("t", Horizon), ("A", Target)], At(Of::NotHit)),
    measure("first", &[("A", Target), ("B", Rival)], Average(Of::Hit)),
    measure("time_to", &[("A", Target)], Moment),
    measure("time_to_moment", &[("k", Order), ("A", Target)], Moment),
    measure("time_to_transform", &[("s", Discount), ("A", Target)], Average(Of::Hit)),
    measure("time_to_quantile", &[("p", Level), ("A", Target)], Quantile),
    measure("accumulated_until", &[("A", Target), ("e", Reward)], Total(Of::Reward)),
    measure("frequency", &[("A", Set), ("B", Set)], Frequency),
    measure("sojourn", &[("A", Set)], Sojourn),
    measure("states", &[], States),
];

const fn measure(name: &'static str, parameters: &'static [(&'static str, Role)], quantity: Quantity) -> Measure {
    Measure { name, parameters, quantity }
}

/// What engineers call a measure, in small letters, and how it is written for the model `#`.
pub(super) const USUAL_NAMES: &[(&[&str], &str)] = &[
    (&["mttf", "mttff", "mtff", "mttdl", "mtta", "mean_life", "lifetime"], "#.time_to(down)"),
    (&["mtbf"], "1 / #.frequency(not down, down)"),
    (&["mttr", "mdt"], "#.sojourn(down)"),
    (&["mut"], "#.sojourn(not down)"),
    (&["availability"], "#.steady(not down)"),
    (&["unavailability", "pfd", "pfd_avg", "pfdavg", "stationary", "steady_state"], "#.steady(down)"),
    (&["pfh", "rocof"], "#.frequency(not down, down)"),
    (&["reliability"], "#.survival(t, down)"),
    (&["unreliability"], "#.reach(t, down)"),
    (&["transient"], "#.at(t, down)"),
];
