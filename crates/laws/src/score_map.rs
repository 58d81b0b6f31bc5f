//! A law as a function of a standard normal score, which turns random scores into draws of the law.

use crate::law::Law;

/// A table reaches this score on each side, beyond which one draw in a billion falls.
const LAST_SCORE: f64 = 6.0;
/// The nodes of a table in each unit of the score.
const NODES_A_UNIT: f64 = 16.0;
/// A cell of a table is used if the error at its middle is below this share of its rise.
const TOLERANCE: f64 = 1e-5;

/// The quantiles of a law by their scores, for a law that is drawn from many times.
pub struct ScoreMap {
    law: Law,
    /// The quantiles at evenly spaced scores, less the law's lower end and in logarithms if it has one. It is empty for
    /// a law whose quantiles have a closed form or may jump.
    nodes: Vec<f64>,
    /// Whether the cubic through each four nodes in a row is close enough between the middle two.
    is_smooth: Vec<bool>,
}

impl ScoreMap {
    /// Tabulates the quantiles, where each would take a bisection.
    pub fn new(law: Law) -> Self {
        let is_continuous = law.has_density() && law.atoms().is_ok_and(|atoms| atoms.is_empty());
        let mut map = Self { law, nodes: Vec::new(), is_smooth: Vec::new() };
        if is_continuous && !map.law.has_quantiles_in_closed_form() {
            let count = (2.0 * LAST_SCORE * NODES_A_UNIT) as usize + 1;
            map.nodes = (0..count).map(|index| map.node_at(index as f64)).collect();
            let is_smooth = |(first, nodes): (usize, &[f64])| {
                (cubic(nodes, 0.5) - map.node_at(first as f64 + 1.5)).abs() <= TOLERANCE * (nodes[2] - nodes[1])
            };
            map.is_smooth = map.nodes.windows(4).enumerate().map(is_smooth).collect();
        }
        map
    }

    fn node_at(&self, position: f64) -> f64 {
        let (quantile, least) = (self.law.at_score(position / NODES_A_UNIT - LAST_SCORE), self.law.least());
        if least.is_finite() { libm::log(quantile - least) } else { quantile }
    }

    /// The quantile whose level is that of a score.
    #[inline]
    pub fn at(&self, score: f64) -> f64 {
        let position = (score + LAST_SCORE) * NODES_A_UNIT - 1.0;
        let first = position as usize;
        if position < 0.0 || self.is_smooth.get(first) != Some(&true) {
            return self.law.at_score(score);
        }
        let (node, least) = (cubic(&self.nodes[first..], position.fract()), self.law.least());
        if least.is_finite() { least + libm::exp(node) } else { node }.min(self.law.greatest())
    }
}

/// The cubic through four values at -1, 0, 1 and 2, by Lagrange's formula.
fn cubic(values: &[f64], x: f64) -> f64 {
    let outer = x * (x - 1.0) * ((x + 1.0) * values[3] - (x - 2.0) * values[0]) / 6.0;
    outer + (x + 1.0) * (x - 2.0) * ((x - 1.0) * values[1] - x * values[2]) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::law::forms;
    use crate::tails::Tails;

    #[test]
    fn every_way_to_a_quantile_gives_the_level_of_its_score() {
        let laws = forms().filter_map(|form| (form.build)(&[1.5, 3.5, 4.5][..form.arguments.len().min(3)]).ok());
        for law in laws.filter(Law::has_density) {
            let map = ScoreMap::new(law.clone());
            for score in [-4.3, -1.01, 0.2, 2.77, 4.4] {
                let (found, wanted) = (law.tails(map.at(score)), Tails::of_score(score));
                let error = (found.below / wanted.below - 1.0).abs().max((found.above / wanted.above - 1.0).abs());
                assert!(error < 1e-5, "{law:?} at {score}: {error}");
            }
        }
    }
}
