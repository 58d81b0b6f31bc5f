//! The errors of fits that have no estimate.

use relitab_base::{Error, number};
use relitab_optimiser::NoMaximum;

use super::fit_sample::Observations;

/// The error of a fit without an estimate, for a reason.
pub(super) fn no_estimate(reason: impl std::fmt::Display) -> Error {
    Error::input(format!("there is no estimate: {reason}"))
}

/// The error of data that a law fits ever better as it narrows or moves off; `None` for other data.
pub(super) fn of_degenerate_data(observations: &Observations, variables: usize) -> Option<Error> {
    let [low, high] = observations.common_times()?;
    let [from, to] = [low, high].map(|time| number::brief(time, 10));
    if high == f64::INFINITY {
        let error = no_estimate("no unit has failed, so the longer the life, the greater the likelihood");
        return Some(error.hint("such data give only a bound; that of a constant rate is `quantile(chi_squared(df = 2), level) / (2 * total_time)`"));
    }
    let when = if low == high { format!("at {from}") } else { format!("between {from} and {to}") };
    let reason = format!(
        "all units may fail at one and the same time, {when}, so the narrower the law, the greater the likelihood"
    );
    (variables > 1).then(|| {
        no_estimate(reason).hint("hold the shape, as in `weibull(shape = 2, scale = s)`, and fit the scale alone")
    })
}

/// The error of a likelihood without a maximum, whose variables have some names. `fault` is why a point had no value.
pub(super) fn of_the_likelihood(why: &NoMaximum, names: &[&str], fault: Option<Error>) -> Error {
    let point = |values: &[f64]| {
        let settings = names.iter().zip(values).map(|(name, value)| format!("{name} = {}", number::brief(*value, 6)));
        settings.collect::<Vec<_>>().join(", ")
    };
    match why {
        NoMaximum::NoValue => {
            let error = fault.unwrap_or_else(|| no_estimate("the likelihood is 0"));
            error.hint("the likelihood has no value at any point that the fit has tried, so there is no estimate")
        }
        NoMaximum::Flat(variables) => {
            let flat: Vec<&str> = variables.iter().map(|index| names[*index]).collect();
            let reason = match flat[..] {
                [name] => format!("the data do not determine `{name}`, since every value of it is as likely"),
                _ => format!(
                    "the data cannot tell `{}` apart, since a change in one is made up by another",
                    flat.join("` and `")
                ),
            };
            no_estimate(reason).hint("give one of the variables a fixed value, and take it out of `over`")
        }
        NoMaximum::AtAnEnd(ends) => {
            let end = |(index, end): &(usize, f64)| format!("`{}` tends to {}", names[*index], number::brief(*end, 10));
            let ends = ends.iter().map(end).collect::<Vec<_>>().join(", or as ");
            let error =
                no_estimate(format!("the likelihood is greatest at the end of a range: it does not fall as {ends}"));
            error.hint("fit the simpler law that this one tends to, unless the range is just too narrow")
        }
        NoMaximum::Tie([first, second]) => {
            let error = no_estimate(format!(
                "the data cannot tell two points apart, ({}) and ({})",
                point(first),
                point(second)
            ));
            error.hint("narrow a range under `over`, so that it holds only one of them")
        }
        NoMaximum::NotSmooth(values) => {
            let error =
                no_estimate(format!("the likelihood has no smooth maximum; it is greatest near {}", point(values)));
            error.hint("the law may start or end at a time of failure there; hold that variable, or narrow a range under `over`")
        }
    }
}
