//! The functions of a law whose arguments or time carry derivatives.
//!
//! A family gives only its two tails. The density is their slope, and a quantile is their inverse. A law that is not
//! listed here is left to differences.

use relitab_arithmetic::{Bounded, Origin, Taylor};
use relitab_laws::Tails;

use super::special::{ERFC, GAMMA};
use super::taylor::{beta_i, gamma_p};
use crate::value::Distribution;

/// A function of a law at a time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LawValue {
    Below,
    Above,
    Density,
    Hazard,
}

/// The distribution function and the survival function.
type TaylorTails = [Taylor; 2];

impl LawValue {
    /// Whether the value is a probability.
    pub fn is_a_tail(self) -> bool {
        matches!(self, Self::Below | Self::Above)
    }

    /// This function at a time, from the law's `tails` at any time. They may read infinitesimals below `free`.
    pub fn of(self, tails: &mut dyn FnMut(&Taylor) -> Option<TaylorTails>, time: &Taylor, free: u32) -> Option<Taylor> {
        if self.is_a_tail() {
            let [below, above] = tails(time)?;
            return Some(if self == Self::Below { below } else { above });
        }
        let [below, above] = tails(&time.varying(free))?;
        let density = if below.value().value < 0.5 { below.slope(free) } else { -above.slope(free) };
        Some(if self == Self::Density { density } else { density / above.split(free).0 })
    }
}

/// A function of a named law at a time inside its support.
pub(super) fn at_a_time(value: LawValue, law: &Distribution<Taylor>, time: &Taylor) -> Option<Taylor> {
    let free = law.arguments.iter().chain([time]).map(Taylor::order).max()?;
    value.of(&mut |time| tails(law, time), time, free)
}

/// The argument of a law that has a name, if its form has one.
fn argument<'l>(law: &'l Distribution<Taylor>, name: &str) -> Option<&'l Taylor> {
    law.form.arguments.iter().position(|known| *known == name).map(|index| &law.arguments[index])
}

/// The mean of a law whose scale is 1.
fn unit_mean(law: &Distribution<Taylor>) -> Option<Taylor> {
    let one = Taylor::from(1.0);
    Some(match law.form.name {
        "exponential" => one,
        "weibull" => GAMMA.of(&(&one + &one / argument(law, "shape")?)),
        "gamma" => argument(law, "shape")?.clone(),
        "lognormal" => argument(law, "sigma").map(|sigma| (sigma * sigma / Taylor::from(2.0)).exp())?,
        _ => return None,
    })
}

/// The scale of a law, which for a lognormal one is its median.
fn scale(law: &Distribution<Taylor>) -> Option<Taylor> {
    let given = argument(law, "scale").or(argument(law, "median")).cloned();
    given
        .or_else(|| Some(Taylor::from(1.0) / argument(law, "rate")?))
        .or_else(|| Some(argument(law, "mu")?.exp()))
        .or_else(|| Some(argument(law, "mean")? / unit_mean(law)?))
}

/// The mean of a named law.
pub(super) fn mean(law: &Distribution<Taylor>) -> Option<Taylor> {
    argument(law, "mean").cloned().or_else(|| Some(scale(law)? * unit_mean(law)?))
}

/// The tails of a named law. Outside the support, a logarithm makes them NaN.
fn tails(law: &Distribution<Taylor>, time: &Taylor) -> Option<TaylorTails> {
    let (one, given) = (Taylor::from(1.0), |name: &str| argument(law, name));
    let of_hazard = |hazard: Taylor| [-(-hazard.clone()).exp_m1(), (-hazard).exp()];
    let of_normal = |z: Taylor| {
        let x = z / Taylor::from(Bounded::exact(2.0).sqrt());
        [-x.clone(), x].map(|x| ERFC.of(&x) / Taylor::from(2.0))
    };
    let with_the_rest = |below: Taylor| [below.clone(), &one - below];
    let log_ratio = || Some((time / scale(law)?).ln());
    Some(match law.form.name {
        "exponential" => of_hazard(log_ratio()?.exp()),
        "weibull" => of_hazard((log_ratio()? * given("shape")?).exp()),
        "loglogistic" => {
            let log_odds = log_ratio()? * given("shape")?;
            [-log_odds.clone(), log_odds].map(|logarithm| &one / (&one + logarithm.exp()))
        }
        "lognormal" => of_normal(log_ratio()? / given("sigma")?),
        "normal" => of_normal((time - given("mean")?) / given("sd")?),
        "gumbel" => {
            let [above, below] = of_hazard(((given("location")? - time) / given("scale")?).exp());
            [below, above]
        }
        "gamma" => with_the_rest(gamma_p(given("shape")?, &(time / scale(law)?))?),
        "beta" => with_the_rest(beta_i(given("a")?, given("b")?, time)?),
        _ => return None,
    })
}

/// The quantile of a named law, by Newton's method from that in doubles. Each step doubles the orders that are right.
pub(super) fn quantile(law: &Distribution<Taylor>, level: &Taylor) -> Option<Taylor> {
    let values: Vec<f64> = law.arguments.iter().map(|argument| argument.value().value).collect();
    let (is_low, rest) = (level.value().value < 0.5, Taylor::from(1.0) - level);
    let start =
        (law.form.build)(&values).ok()?.quantile(Tails { below: level.value().value, above: rest.value().value });

    let mut time = Taylor::from(Bounded::new(start, 0.0, Origin::Solved));
    let order = law.arguments.iter().chain([level]).map(Taylor::order).max()?;
    for _ in 0..=order.ilog2() + 1 {
        let [below, above] = tails(law, &time)?;
        let excess = if is_low { below - level } else { &rest - above };
        time = &time - excess / at_a_time(LawValue::Density, law, &time)?;
    }
    Some(time)
}
