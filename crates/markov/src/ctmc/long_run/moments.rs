//! Moments of the time to absorption, as sums of positive terms (Neuts, 1981, on phase-type laws).

use relitab_base::{Result, Strategy};

use super::TransientBlock;
use crate::process::chain::Chain;
use crate::wide::Wide;

/// E T^order. With N the matrix of expected times, this is k! α Nᵏ 1 in continuous time. In
/// discrete time k! α Nᵏ Pᵏ⁻¹ 1 is a factorial moment, and Stirling numbers turn those into powers.
pub fn moment(chain: &Chain, order: usize, strategy: &Strategy) -> Result<Wide> {
    let transients = TransientBlock::new(chain, strategy);
    let mut inflow: Vec<Wide> = chain.initial_vector().into_iter().map(Wide::from).collect();
    let mut totals = vec![Wide::ONE];
    for step in 1..=order {
        inflow = transients.occupancy(inflow)?.into_iter().map(|time| time * Wide::from(step as f64)).collect();
        totals.push(inflow.iter().copied().sum());
        if let Some(stay) = &chain.stay {
            let mut next: Vec<Wide> = inflow.iter().zip(stay).map(|(mass, stay)| *mass * Wide::from(*stay)).collect();
            for (state, mass) in inflow.iter().enumerate() {
                chain.edges(state).for_each(|(target, probability)| next[target] += *mass * Wide::from(probability));
            }
            inflow = next;
        }
    }
    if !chain.is_discrete() {
        return Ok(totals[order]);
    }
    Ok(stirling_row(order).into_iter().zip(totals).map(|(count, total)| count * total).sum())
}

/// The Stirling numbers of the second kind S(n, 0), …, S(n, n).
fn stirling_row(n: usize) -> Vec<Wide> {
    let mut row = vec![Wide::ZERO; n + 1];
    row[0] = Wide::ONE;
    for size in 1..=n {
        for parts in (1..=size).rev() {
            row[parts] = row[parts - 1] + Wide::from(parts as f64) * row[parts];
        }
        row[0] = Wide::ZERO;
    }
    row
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::chain::ChainBuilder;

    #[test]
    fn three_stages_have_the_moments_of_an_erlang_law() {
        let mut builder = ChainBuilder::default();
        for stage in 0..4 {
            builder.push_edge((stage + 1).min(3), 1e-9);
            builder.end_state();
        }
        let chain = builder.finish(vec![(0, 1.0)], None);
        // E T^k = n (n + 1) … (n + k - 1) / λ^k.
        for (order, truth) in [(1, 3e9), (2, 12e18), (3, 60e27)] {
            assert!(
                (moment(&chain, order, &Strategy::default()).unwrap().nearest() / truth - 1.0).abs() < 1e-14,
                "{order}"
            );
        }
    }
}
