//! The probability of a condition and that of its negation. Both are sums of products, so both keep their digits.

use relitab_arithmetic::{Bounded, Field};
use relitab_base::Result;

use super::{Bdd, LevelVariable, ModuleDiagram};
use crate::circuit::Wire;

/// The probabilities that something holds and that it does not, each with its own relative accuracy.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ProbabilityPair<N> {
    pub holds: N,
    pub fails: N,
}

impl<N> ProbabilityPair<N> {
    /// The pair (1, 0) of what surely holds, or the pair (0, 1) of what surely does not.
    pub fn certain<F: Field<Number = N>>(holds: bool, field: &F) -> Self {
        Self { holds: field.whole(holds.into()), fails: field.whole((!holds).into()) }
    }

    /// Converts both probabilities to another kind of number.
    pub fn map<M>(&self, convert: impl Fn(&N) -> M) -> ProbabilityPair<M> {
        ProbabilityPair { holds: convert(&self.holds), fails: convert(&self.fails) }
    }

    /// The pair of the negation if `negates` is true, and otherwise the pair itself.
    #[inline]
    pub fn negated_if(self, negates: bool) -> Self {
        if negates { Self { holds: self.fails, fails: self.holds } } else { self }
    }
}

impl ProbabilityPair<Bounded> {
    /// Replaces the greater probability by 1 less the smaller, which has more digits.
    pub fn balanced(self) -> Self {
        let is_likely = self.holds.value > self.fails.value;
        let smaller = self.negated_if(is_likely).holds;
        Self { holds: smaller, fails: Bounded::exact(1.0).minus(smaller) }.negated_if(is_likely)
    }
}

/// The probability of the function at an edge, from the probabilities of the nodes.
#[inline]
pub(super) fn probability_at<N: Clone>(of_nodes: &[ProbabilityPair<N>], wire: Wire) -> ProbabilityPair<N> {
    of_nodes[wire.gate()].clone().negated_if(wire.is_negated())
}

impl Bdd {
    /// The probability of the condition, given that of each independent event by its index.
    #[inline(always)]
    pub fn probability<F: Field>(
        &self,
        events: &[ProbabilityPair<F::Number>],
        field: &F,
    ) -> Result<ProbabilityPair<F::Number>> {
        Ok(self.module_probabilities(events, field)?.pop().expect("a diagram has a module"))
    }

    /// The probability of each module. The last is that of the whole condition.
    #[inline(always)]
    pub(super) fn module_probabilities<F: Field>(
        &self,
        events: &[ProbabilityPair<F::Number>],
        field: &F,
    ) -> Result<Vec<ProbabilityPair<F::Number>>> {
        let mut probabilities = Vec::with_capacity(self.modules.len());
        for module in &self.modules {
            let of_nodes = module.node_probabilities(&module.of_levels(events, &probabilities), field)?;
            probabilities.push(probability_at(&of_nodes, module.root));
        }
        Ok(probabilities)
    }
}

impl ModuleDiagram {
    /// Picks a value for each level, from the values of the events and those of the inner modules.
    pub(super) fn of_levels<T: Clone>(&self, events: &[T], modules: &[T]) -> Vec<T> {
        let item = |variable: &LevelVariable| match *variable {
            LevelVariable::Event(event) => events[event].clone(),
            LevelVariable::Module(module) => modules[module].clone(),
        };
        self.variables.iter().map(item).collect()
    }

    /// The probability of each node by Shannon's decomposition, P(f) = (1 - p) P(low) + p P(high), where p is the
    /// probability of the node's variable.
    #[inline(always)]
    pub(super) fn node_probabilities<F: Field>(
        &self,
        levels: &[ProbabilityPair<F::Number>],
        field: &F,
    ) -> Result<Vec<ProbabilityPair<F::Number>>> {
        let mut probabilities = Vec::with_capacity(self.nodes.len());
        probabilities.push(ProbabilityPair::certain(true, field));
        for node in &self.nodes[1..] {
            let variable = &levels[node.level as usize];
            let (low, high) = (probability_at(&probabilities, node.low), probability_at(&probabilities, node.high));
            let mean =
                |low, high| field.add(&field.multiply(&variable.fails, low)?, &field.multiply(&variable.holds, high)?);
            probabilities
                .push(ProbabilityPair { holds: mean(&low.holds, &high.holds)?, fails: mean(&low.fails, &high.fails)? });
        }
        Ok(probabilities)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bdd::CompactField;
    use crate::bdd::testing::{PROBABILITIES, RandomTree, pair};
    use crate::circuit::{Circuit, Gate};

    #[test]
    fn the_probability_of_a_tree_is_the_sum_over_its_truth_table() {
        for seed in 0..200 {
            let tree = RandomTree::new(seed, seed % 2 == 1);
            let found = tree.diagram.probability(&PROBABILITIES.map(pair), &CompactField).unwrap();
            let expected = tree.enumerated(PROBABILITIES);
            assert_eq!((found.holds.value, found.fails.value), (expected, 1.0 - expected), "seed {seed}");
            assert_eq!(tree.diagram.can_hold(), tree.truth.contains(&true), "seed {seed}");
        }
    }

    #[test]
    fn the_complement_of_an_almost_sure_condition_keeps_its_digits() {
        let mut circuit = Circuit::default();
        let events: Vec<Wire> = (0..100).map(|event| circuit.event(event)).collect();
        let two_or_more = circuit.add(Gate::AtLeast(2), events);
        let diagram = Bdd::new(&circuit, two_or_more, 10_000).unwrap();
        let found = diagram.probability(&[pair(0.5); 100], &CompactField).unwrap();
        // Of the 2^100 sets of events, 1 has none and 100 have one.
        assert_eq!(found.fails.value, 101.0 / (1_u128 << 100) as f64);
    }
}
