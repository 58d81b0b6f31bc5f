//! The minimal cut sets of a condition: the minimal solutions of its BDD (Rauzy, 1993), as zero-suppressed diagrams
//! (ZBDDs; Minato, 1993).
//!
//! A cut set makes the condition hold while no other event has happened, so the condition need not be coherent. In a
//! ZBDD, `Wire::TRUE` is the family of the empty set alone, `Wire::FALSE` is the empty family, and no other edge is
//! complemented.

use std::cell::RefCell;
use std::collections::BinaryHeap;
use std::sync::Arc;

use relitab_arithmetic::Field;
use relitab_base::Result;

use super::store::{IteNode, NodeStore, TooManyNodes, cofactors};
use super::{Bdd, LevelVariable, ModuleDiagram};
use crate::circuit::{Circuit, Wire};
use crate::node_limit::too_many_nodes;

/// All minimal cut sets of a condition, which can be counted and summed without being listed.
#[derive(Debug)]
pub struct MinimalCutSets {
    /// A ZBDD for each module of the BDD. A module's variable stands for any one of that module's own sets.
    modules: Vec<ModuleDiagram>,
}

/// A family of sets as the root of a ZBDD, unless the limit on nodes is reached.
type ZbddResult = std::result::Result<Wire, TooManyNodes>;

/// The computation of the minimal solutions of one BDD.
struct Minimiser<'a> {
    /// The nodes of the BDD.
    nodes: &'a [IteNode],
    /// The nodes of the ZBDD.
    sets: NodeStore,
    /// Whether the function is known to be coherent, which allows a quicker way.
    is_coherent: bool,
    /// The minimal solutions of each edge of the BDD, once they are known.
    known: Vec<Option<Wire>>,
}

impl Minimiser<'_> {
    /// The minimal solutions of a function: those of its low cofactor and, with the top variable added, those of its
    /// high cofactor that contain none of the former.
    fn minimal_solutions(&mut self, wire: Wire) -> ZbddResult {
        if let Some(known) = self.known[wire.bits() as usize].or(wire.is_constant().then_some(wire)) {
            return Ok(known);
        }
        let level = self.nodes[wire.gate()].level;
        let [low, high] = cofactors(self.nodes, wire, level);
        let (without_it, with_it) = (self.minimal_solutions(low)?, self.minimal_solutions(high)?);
        let with_it = if self.is_coherent { self.failing(with_it, low)? } else { self.without(with_it, without_it)? };

        let sets = self.zbdd_node(level, without_it, with_it)?;
        self.known[wire.bits() as usize] = Some(sets);
        Ok(sets)
    }

    /// The ZBDD node with two children. A node whose high child is the empty family is suppressed.
    fn zbdd_node(&mut self, level: u32, low: Wire, high: Wire) -> ZbddResult {
        if high == Wire::FALSE { Ok(low) } else { self.sets.find_or_add(IteNode { level, low, high }) }
    }

    /// The members of a family of sets at which a function of the BDD is false.
    fn failing(&mut self, sets: Wire, mut wire: Wire) -> ZbddResult {
        // A coherent function holds at the empty set only if it always does.
        if sets.is_constant() {
            return Ok(if wire == Wire::TRUE { Wire::FALSE } else { sets });
        }
        let IteNode { level, low, high } = self.sets.nodes[sets.gate()];
        while self.nodes[wire.gate()].level < level {
            wire = self.nodes[wire.gate()].low.negated_if(wire.is_negated());
        }
        if wire.is_constant() {
            return Ok(if wire == Wire::TRUE { Wire::FALSE } else { sets });
        }
        if let Some(known) = self.sets.computed(sets, wire) {
            return Ok(known);
        }

        let [if_not, if_so] = cofactors(self.nodes, wire, level);
        let (low, high) = (self.failing(low, if_not)?, self.failing(high, if_so)?);
        let result = self.zbdd_node(level, low, high)?;
        self.sets.cache_result(sets, wire, result);
        Ok(result)
    }

    /// Rauzy's "without": the members of `sets` that contain no member of `others`, which must be minimal.
    fn without(&mut self, sets: Wire, mut others: Wire) -> ZbddResult {
        let IteNode { level, low, high } = self.sets.nodes[sets.gate()];
        if sets.is_constant() {
            return Ok(if others == Wire::TRUE { Wire::FALSE } else { sets });
        }
        while self.sets.nodes[others.gate()].level < level {
            others = self.sets.nodes[others.gate()].low;
        }
        if others == Wire::FALSE {
            return Ok(sets);
        }
        if others == Wire::TRUE || others == sets {
            return Ok(Wire::FALSE);
        }
        if let Some(known) = self.sets.computed(sets, others) {
            return Ok(known);
        }

        let other = self.sets.nodes[others.gate()];
        let (high, lacking) =
            if other.level == level { (self.without(high, other.high)?, other.low) } else { (high, others) };
        let (low, high) = (self.without(low, lacking)?, self.without(high, lacking)?);
        let result = self.zbdd_node(level, low, high)?;
        self.sets.cache_result(sets, others, result);
        Ok(result)
    }
}

/// A cut set in the making: its events so far with the product of their weights, and the nodes from which it is to be
/// completed.
#[derive(Clone)]
struct PartialSet {
    events: Vec<usize>,
    product: f64,
    open: Vec<(usize, Wire)>,
}

impl MinimalCutSets {
    /// The minimal cut sets of a diagram, in at most `max_nodes` nodes for each module. `is_coherent` allows a quicker
    /// algorithm, and may be false for a coherent condition too.
    pub fn of(diagram: &Bdd, is_coherent: bool, max_nodes: usize) -> Result<Self> {
        let mut modules = Vec::new();
        for module in &diagram.modules {
            let known = vec![None; 2 * module.nodes.len()];
            let mut minimiser = Minimiser {
                nodes: &module.nodes,
                sets: NodeStore::new(Arc::new(max_nodes.into())),
                is_coherent,
                known,
            };
            let root = minimiser.minimal_solutions(module.root).map_err(|TooManyNodes| too_many_nodes(max_nodes))?;
            let (nodes, root) = minimiser.sets.extract(root);
            modules.push(ModuleDiagram { variables: module.variables.clone(), nodes, root });
        }
        Ok(Self { modules })
    }

    /// Evaluates the ZBDDs from the bottom up, and gives the value of the whole and that of each node of each module.
    /// `join` takes the values of a node's variable, of its low child and of its high child.
    fn fold<T: Clone>(
        &self,
        [empty_set, no_set]: [T; 2],
        events: &[T],
        join: impl Fn(&T, &T, &T) -> Result<T>,
    ) -> Result<(T, Vec<Vec<T>>)> {
        let (mut of_roots, mut all) = (Vec::new(), Vec::new());
        for module in &self.modules {
            let levels = module.of_levels(events, &of_roots);
            let mut values = vec![empty_set.clone(), no_set.clone()];
            for node in &module.nodes[1..] {
                values.push(join(
                    &levels[node.level as usize],
                    &values[position(node.low)],
                    &values[position(node.high)],
                )?);
            }
            of_roots.push(values[position(module.root)].clone());
            all.push(values);
        }
        Ok((of_roots.pop().expect("a diagram has a module"), all))
    }

    /// The sum over the cut sets of the product of their events' weights. With probabilities as weights it is the
    /// rare-event approximation, and with weights of 1 it is the number of cut sets.
    pub fn sum<F: Field>(&self, weights: &[F::Number], field: &F) -> Result<F::Number> {
        let join = |of_variable: &_, low: &_, high: &_| field.add(low, &field.multiply(of_variable, high)?);
        Ok(self.fold([field.whole(1), field.whole(0)], weights, join)?.0)
    }

    /// The number of cut sets that have exactly `order` events. `events` is the number of events in the model.
    pub fn count_of_order<F: Field>(&self, order: usize, events: usize, field: &F) -> Result<F::Number> {
        // A value is the counts by order, up to the one that is wanted.
        let join = |of_variable: &Vec<F::Number>, low: &Vec<F::Number>, high: &Vec<F::Number>| {
            let mut counts = low.clone();
            counts.resize(low.len().max((of_variable.len() + high.len()).min(order + 1)), field.whole(0));
            for (variable_order, of_variable) in
                of_variable.iter().enumerate().filter(|(_, of_variable)| !field.is_zero(of_variable))
            {
                for (count, high) in counts.iter_mut().skip(variable_order).zip(high) {
                    *count = field.add(count, &field.multiply(of_variable, high)?)?;
                }
            }
            Ok(counts)
        };
        let single = vec![vec![field.whole(0), field.whole(1)]; events];
        let (counts, _) = self.fold([vec![field.whole(1)], Vec::new()], &single, join)?;
        Ok(counts.get(order).cloned().unwrap_or_else(|| field.whole(0)))
    }

    /// The number of nodes in the ZBDDs of all modules.
    pub fn size(&self) -> usize {
        self.modules.iter().map(|module| module.nodes.len()).sum()
    }

    /// Adds to a circuit the condition that all events of some cut set have happened, among the sets that hold a marked
    /// event. `is_marked` has an item for each event of the model.
    pub fn union_of_those_with(&self, is_marked: &[bool], circuit: &mut Circuit) -> Result<Wire> {
        // A value is two conditions: that any set of a family has happened, and that a marked one has.
        let of_event = |(event, is_marked): (usize, &bool)| {
            let wire = circuit.event(event);
            [wire, if *is_marked { wire } else { Wire::FALSE }]
        };
        let events: Vec<[Wire; 2]> = is_marked.iter().enumerate().map(of_event).collect();
        let circuit = RefCell::new(circuit);
        let join = |[any, marked]: &[Wire; 2], low: &[Wire; 2], high: &[Wire; 2]| {
            let mut circuit = circuit.borrow_mut();
            let [with_any, by_variable, by_rest] =
                [[*any, high[0]], [*marked, high[0]], [*any, high[1]]].map(|both| circuit.and(both));
            Ok([circuit.or([low[0], with_any]), circuit.or([low[1], by_variable, by_rest])])
        };
        Ok(self.fold([[Wire::TRUE, Wire::FALSE], [Wire::FALSE; 2]], &events, join)?.0[1])
    }

    /// Lists up to `count` cut sets with the greatest positive products of weights, the greatest first (Lawler, 1972).
    pub fn leading(&self, weights: &[f64], count: usize) -> Result<Vec<Vec<usize>>> {
        let (_, best) = self.fold([1.0, 0.0], weights, |of_variable, low, high| Ok(low.max(of_variable * high)))?;
        let best_product = |partial: &PartialSet| {
            partial
                .open
                .iter()
                .fold(partial.product, |product, (module, wire)| product * best[*module][position(*wire)])
        };

        let last = self.modules.len() - 1;
        let mut partials =
            vec![PartialSet { events: Vec::new(), product: 1.0, open: vec![(last, self.modules[last].root)] }];
        // Positive doubles are ordered as their bits are.
        let mut queue = BinaryHeap::from([(best_product(&partials[0]).to_bits(), 0)]);
        let mut found = Vec::new();
        while let Some((_, index)) = queue.pop().filter(|(best_product, _)| *best_product > 0 && found.len() < count) {
            // The best completion is followed to its end, and each other branch waits its turn.
            let mut partial = partials[index].clone();
            while let Some((module, wire)) = partial.open.pop() {
                if !wire.is_constant() {
                    let mut sides = self.split_at_node(partial, module, wire, weights);
                    sides.sort_by(|first, second| best_product(first).total_cmp(&best_product(second)));
                    let [worse, better] = sides;
                    if best_product(&worse) > 0.0 {
                        queue.push((best_product(&worse).to_bits(), partials.len()));
                        partials.push(worse);
                    }
                    partial = better;
                }
            }
            found.push(partial.events);
        }
        Ok(found)
    }

    /// The two continuations of a partial set at a node: without the node's variable, and with it.
    fn split_at_node(&self, mut lacking: PartialSet, module: usize, wire: Wire, weights: &[f64]) -> [PartialSet; 2] {
        let (node, mut having) = (self.modules[module].nodes[wire.gate()], lacking.clone());
        lacking.open.push((module, node.low));
        having.open.push((module, node.high));
        match self.modules[module].variables[node.level as usize] {
            LevelVariable::Event(event) => {
                having.events.push(event);
                having.product *= weights[event];
            }
            LevelVariable::Module(inner) => having.open.push((inner, self.modules[inner].root)),
        }
        [lacking, having]
    }
}

/// The index of a ZBDD edge among the values of `fold`, where the two terminals come before the nodes.
fn position(wire: Wire) -> usize {
    wire.gate() + usize::from(wire != Wire::TRUE)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bdd::CompactField;
    use crate::bdd::testing::{EVENTS, PROBABILITIES, RandomTree, has, sets};

    /// The sets at which the top event holds and does not hold at any proper subset, the most probable first.
    fn enumerated(tree: &RandomTree) -> Vec<Vec<usize>> {
        let is_minimal = |set: usize| (0..set).all(|other| other & !set != 0 || !tree.truth[other]);
        let events = |set| (0..EVENTS).filter(|event| has(set, *event)).collect();
        let mut all: Vec<Vec<usize>> = sets().filter(|set| tree.truth[*set] && is_minimal(*set)).map(events).collect();
        let product = |set: &[usize]| set.iter().map(|event| PROBABILITIES[*event]).product::<f64>();
        all.sort_by(|first, second| product(second).total_cmp(&product(first)));
        all
    }

    #[test]
    fn the_minimal_cut_sets_are_those_of_the_truth_table_in_order_of_probability() {
        for (has_negations, is_coherent) in [(false, true), (false, false), (true, false)] {
            for seed in 0..100 {
                let tree = RandomTree::new(seed, has_negations);
                let cut_sets = MinimalCutSets::of(&tree.diagram, is_coherent, 10_000).unwrap();
                let mut found = cut_sets.leading(&PROBABILITIES, usize::MAX).unwrap();
                found.iter_mut().for_each(|set| set.sort());
                assert_eq!(found, enumerated(&tree), "seed {seed}, {has_negations}, {is_coherent}");
            }
        }
    }

    #[test]
    fn cut_sets_are_counted_by_order_without_being_listed() {
        for seed in 0..50 {
            let tree = RandomTree::new(seed, false);
            let (cut_sets, all) = (MinimalCutSets::of(&tree.diagram, true, 10_000).unwrap(), enumerated(&tree));
            let total = cut_sets.sum(&[CompactField.whole(1); EVENTS], &CompactField).unwrap();
            assert_eq!(total.value, all.len() as f64, "seed {seed}");
            for order in 0..=EVENTS {
                let found = cut_sets.count_of_order(order, EVENTS, &CompactField).unwrap();
                let expected = all.iter().filter(|set| set.len() == order).count();
                assert_eq!(found.value, expected as f64, "seed {seed}, order {order}");
            }
        }
    }
}
