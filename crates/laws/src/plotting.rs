//! Probability papers, and the places of life data on them.

use relitab_calculus::turning_point;

use crate::Observation;
use crate::product_limit::{self, Change};
use crate::special::normal_tails;

/// The most rounds of Turnbull's iteration.
const MAX_ROUNDS: usize = 5000;
/// The iteration ends once no probability moves by more than this, which no picture would show.
const SETTLED: f64 = 1e-7;
/// An interval with a smaller share of the probability than this is on its way to none, and gets no point.
const LEAST_SHARE: f64 = 1e-4;

/// A scale of probabilities on which the laws of a family are straight lines, against the time or its logarithm.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Paper {
    Weibull,
    Normal,
    Logistic,
    Gumbel,
}

impl Paper {
    /// The paper for a family by its name, and whether its times are spaced by their logarithms. A family that has no
    /// paper of its own gets Weibull's if its times are all positive, and else the normal one.
    pub fn of_a_family(name: &str, is_positive: bool) -> (Self, bool) {
        match name {
            "lognormal" => (Self::Normal, true),
            "loglogistic" => (Self::Logistic, true),
            "gumbel" => (Self::Gumbel, false),
            "normal" | "beta" => (Self::Normal, false),
            _ if is_positive => (Self::Weibull, true),
            _ => (Self::Normal, false),
        }
    }

    /// The quantile of the family's standard law, which is infinite at 0 and at 1.
    pub fn position(self, probability: f64) -> f64 {
        match self {
            Self::Weibull => libm::log(-libm::log1p(-probability)),
            Self::Normal if probability == 0.0 || probability == 1.0 => f64::INFINITY.copysign(probability - 0.5),
            Self::Normal => {
                turning_point(-40.0, 40.0, |z| Ok(normal_tails(z).below >= probability)).map_or(f64::NAN, |[_, z]| z)
            }
            Self::Logistic => libm::log(probability) - libm::log1p(-probability),
            Self::Gumbel => -libm::log(-libm::log(probability)),
        }
    }
}

/// Times with estimates of the distribution function that assume no law, given survival to the first entry. There are
/// none for intervals together with late entries.
pub fn plotting_positions(observations: &[Observation]) -> Vec<[f64; 2]> {
    match observations.iter().all(|seen| seen.is_exact() || seen.high.is_infinite()) {
        true => middles_of_the_steps(observations),
        false if observations.iter().all(|seen| seen.entry == 0.0) => self_consistent(observations),
        false => Vec::new(),
    }
}

/// The middle of each step of Kaplan and Meier's estimate.
fn middles_of_the_steps(observations: &[Observation]) -> Vec<[f64; 2]> {
    let end =
        |seen: &Observation| (seen.low, if seen.is_exact() { Change::Failure } else { Change::Suspension }, seen.count);
    let entries =
        observations.iter().filter(|seen| seen.entry != 0.0).map(|seen| (seen.entry, Change::Entry, seen.count));
    let (steps, _) = product_limit::estimate(observations.iter().map(end).chain(entries).collect());

    let (mut below, mut positions) = (0.0, Vec::new());
    for (time, step) in steps {
        positions.push([time, below + step / 2.0]);
        below += step;
    }
    positions
}

/// Turnbull's estimate (1976) at the end of each stretch between two times of the data that has a probability.
fn self_consistent(observations: &[Observation]) -> Vec<[f64; 2]> {
    let mut ends: Vec<f64> = observations.iter().flat_map(|seen| [seen.low, seen.high]).collect();
    ends.sort_by(f64::total_cmp);
    ends.dedup();
    let index = |time: f64| ends.partition_point(|end| *end < time);
    let stretches: Vec<(usize, usize, f64)> = observations
        .iter()
        .map(|seen| (index(seen.low) + usize::from(!seen.is_exact()), index(seen.high) + 1, seen.count))
        .collect();
    let size: f64 = observations.iter().map(|seen| seen.count).sum();

    let mut masses = vec![1.0 / ends.len() as f64; ends.len()];
    for _ in 0..MAX_ROUNDS {
        let before: Vec<f64> = [0.0].into_iter().chain(running_sums(&masses)).collect();
        let mut changes = vec![0.0; ends.len() + 1];
        for (first, past, count) in &stretches {
            let weight = count / size / (before[*past] - before[*first]);
            changes[*first] += weight;
            changes[*past] -= weight;
        }
        let mut moved: f64 = 0.0;
        for (mass, factor) in masses.iter_mut().zip(running_sums(&changes)) {
            moved = moved.max((*mass * (factor - 1.0)).abs());
            *mass *= factor;
        }
        if moved < SETTLED {
            break;
        }
    }
    let points = ends.iter().zip(&masses).zip(running_sums(&masses));
    let has_a_place = |((end, mass), below): &((&f64, &f64), f64)| {
        end.is_finite() && **mass > LEAST_SHARE * below && *below < 1.0 - SETTLED
    };
    points.filter(has_a_place).map(|((end, _), below)| [*end, below]).collect()
}

fn running_sums(terms: &[f64]) -> impl Iterator<Item = f64> {
    terms.iter().scan(0.0, |sum, term| {
        *sum += term;
        Some(*sum)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn positions(rows: &[[f64; 3]]) -> Vec<[f64; 2]> {
        plotting_positions(&Vec::from_iter(rows.iter().map(|&[low, high, count]| Observation {
            low,
            high,
            count,
            entry: 0.0,
        })))
    }

    #[test]
    fn a_suspension_at_the_time_of_a_failure_is_still_at_risk() {
        let found = positions(&[[1.0, 1.0, 1.0], [1.0, f64::INFINITY, 1.0], [2.0, 2.0, 2.0]]);
        assert_eq!(found, [[1.0, 0.125], [2.0, 0.625]]);
    }

    #[test]
    fn single_inspections_give_the_shares_that_were_found_failed() {
        let inf = f64::INFINITY;
        let found = positions(&[[0.0, 10.0, 3.0], [10.0, inf, 7.0], [0.0, 20.0, 5.0], [20.0, inf, 5.0]]);
        assert_eq!(
            Vec::from_iter(found.iter().map(|[time, share]| (*time, (1e4 * share).round()))),
            [(10.0, 3000.0), (20.0, 5000.0)]
        );
    }
}
