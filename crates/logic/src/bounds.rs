//! Bounds on the probability of a condition whose decision diagram is too large, from its leading cut sets.
//!
//! The cut sets are expanded from the events upward, and each gate keeps only its most probable ones, as in the
//! truncated expansion of risk assessment. A bound on all that a gate has dropped goes upward with them. The kept sets
//! give the lower bound, and that bound on the rest is added for the upper one.

use std::rc::Rc;

use relitab_base::threads::checkpoint;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::bdd::{Bdd, CompactBounded, CompactField, ProbabilityPair};
use crate::circuit::{Circuit, Gate, Wire};

/// The cut sets that a gate keeps.
const KEPT_SETS: usize = 5000;
/// The set of rank i of one input of an `and` is joined with the first so many / i sets of the other.
const PAIRS: usize = 8000;
/// The most nodes of the diagram of the leading sets.
const MAX_NODES: usize = 500_000;
/// Each bound is moved outward by this share, which covers the rounding of its sums.
const MARGIN: f64 = 1e-9;

/// An event times 2, plus 1 if it is that the event does not happen.
type Literal = usize;

/// A condition as some of its cut sets, and a bound on the probability of the others.
#[derive(Clone, Default)]
struct TruncatedSets {
    /// The sets, each in ascending order and with its probability. The most probable come first.
    sets: Vec<(Vec<Literal>, f64)>,
    rest: f64,
    /// The events that the condition reads.
    events: FxHashSet<usize>,
}

struct Expansion<'e> {
    circuit: &'e Circuit,
    events: &'e [ProbabilityPair<f64>],
    known: FxHashMap<Wire, Rc<TruncatedSets>>,
}

/// A lower and an upper bound on the probability of a wire; `None` if it has other gates than `and`, `or` and votes.
pub fn from_cut_sets(circuit: &Circuit, root: Wire, events: &[ProbabilityPair<f64>]) -> Option<[f64; 2]> {
    let whole = Expansion { circuit, events, known: FxHashMap::default() }.of(root)?;
    let weights =
        Vec::from_iter(events.iter().map(|pair| pair.map(|side| CompactBounded { value: *side, error: 0.0 })));
    let mut count = whole.sets.len();
    let lower = loop {
        match Bdd::of_sets(&whole.sets[..count]) {
            Some(diagram) => break diagram.probability(&weights, &CompactField).ok()?.holds.value,
            None => count /= 2,
        }
    };
    Some([lower * (1.0 - MARGIN), ((lower + whole.tail(count)) * (1.0 + MARGIN)).min(1.0)])
}

impl Bdd {
    /// The diagram of the union of some sets; `None` if it is too large.
    fn of_sets(sets: &[(Vec<Literal>, f64)]) -> Option<Self> {
        let mut circuit = Circuit::default();
        let mut product = |(set, _): &(Vec<Literal>, f64)| {
            let literals =
                Vec::from_iter(set.iter().map(|literal| circuit.event(literal / 2).negated_if(literal % 2 == 1)));
            circuit.and(literals)
        };
        let products = Vec::from_iter(sets.iter().map(&mut product));
        let root = circuit.or(products);
        Self::new(&circuit, root, MAX_NODES).ok()
    }
}

impl TruncatedSets {
    fn certain(holds: bool) -> Self {
        Self { sets: Vec::from_iter(holds.then(|| (Vec::new(), 1.0))), ..Self::default() }
    }

    /// A bound on the probability of the sets from a rank on, and of those that have been dropped.
    fn tail(&self, rank: usize) -> f64 {
        (self.sets[rank..].iter().map(|(_, probability)| probability).sum::<f64>() + self.rest).min(1.0)
    }

    /// Keeps the most probable sets that hold no other.
    fn truncated(mut self) -> Self {
        self.sets.sort_by(|first, second| {
            second.1.total_cmp(&first.1).then(first.0.len().cmp(&second.0.len())).then(first.0.cmp(&second.0))
        });
        let mut by_first: FxHashMap<Option<Literal>, Vec<usize>> = FxHashMap::default();
        for (set, probability) in std::mem::take(&mut self.sets) {
            let starts = set.iter().copied().map(Some).chain([None]);
            let mut rivals = starts.filter_map(|start| by_first.get(&start)).flatten();
            if rivals.any(|rank| self.sets[*rank].0.iter().all(|literal| set.contains(literal))) {
                continue;
            }
            if self.sets.len() >= KEPT_SETS {
                self.rest += probability;
                continue;
            }
            by_first.entry(set.first().copied()).or_default().push(self.sets.len());
            self.sets.push((set, probability));
        }
        self
    }

    fn or(mut self, other: &Self) -> Self {
        self.sets.extend(other.sets.iter().cloned());
        self.events.extend(&other.events);
        Self { rest: self.rest + other.rest, ..self }.truncated()
    }
}

impl Expansion<'_> {
    fn probability<'l>(&self, literals: impl IntoIterator<Item = &'l Literal>) -> f64 {
        literals.into_iter().map(|literal| self.events[literal / 2].negated_if(literal % 2 == 1).holds).product()
    }

    fn of(&mut self, wire: Wire) -> Option<Rc<TruncatedSets>> {
        // The gates below come first, so that a long chain of them needs no recursion.
        let mut open = vec![wire];
        while let Some(next) = open.last().copied() {
            let inputs =
                Vec::from_iter(self.circuit.inputs(next).iter().map(|input| input.negated_if(next.is_negated())));
            let waiting = open.len();
            open.extend(inputs.iter().filter(|input| !self.known.contains_key(input)));
            if open.len() == waiting && !self.known.contains_key(&open.pop()?) {
                let sets =
                    self.of_a_gate(next, &Vec::from_iter(inputs.iter().map(|input| self.known[input].clone())))?;
                self.known.insert(next, Rc::new(sets));
            }
        }
        self.known.get(&wire).cloned()
    }

    /// The sets of a wire from those of its inputs, which are negated if the wire is.
    fn of_a_gate(&self, wire: Wire, inputs: &[Rc<TruncatedSets>]) -> Option<TruncatedSets> {
        checkpoint();
        let needed = match self.circuit.gate(wire) {
            Gate::True => return Some(TruncatedSets::certain(!wire.is_negated())),
            Gate::Event(event) => {
                let set = vec![2 * event + usize::from(wire.is_negated())];
                let probability = self.probability(&set);
                return Some(TruncatedSets {
                    sets: vec![(set, probability)],
                    rest: 0.0,
                    events: FxHashSet::from_iter([event]),
                });
            }
            Gate::Or | Gate::Named(_) => 1,
            Gate::And => inputs.len(),
            Gate::AtLeast(needed) => needed,
            Gate::Table { .. } | Gate::PriorityAnd | Gate::PriorityOr | Gate::Spare(_) => return None,
        };
        let needed = if wire.is_negated() { inputs.len() + 1 - needed } else { needed };

        // For each k, the sets of "at least k of the inputs so far". Only those that can still reach `needed` count.
        let mut at_least = Vec::from_iter((0..=needed).map(|count| TruncatedSets::certain(count == 0)));
        for (index, input) in inputs.iter().enumerate() {
            let least = (needed + index + 1).saturating_sub(inputs.len()).max(1);
            for count in (least..=needed.min(index + 1)).rev() {
                let with_it =
                    if count == 1 { TruncatedSets::clone(input) } else { self.and(&at_least[count - 1], input) };
                at_least[count] = with_it.or(&at_least[count]);
            }
        }
        at_least.pop()
    }

    fn and(&self, first: &TruncatedSets, second: &TruncatedSets) -> TruncatedSets {
        let is_independent = first.events.is_disjoint(&second.events);
        let rest = if is_independent { first.rest * second.tail(0) } else { first.rest.min(second.tail(0)) };
        let mut both =
            TruncatedSets { sets: Vec::new(), rest, events: first.events.union(&second.events).copied().collect() };
        let mut tails = vec![second.rest];
        second.sets.iter().rev().for_each(|(_, probability)| tails.push(tails[tails.len() - 1] + probability));

        for (rank, (set, _)) in first.sets.iter().enumerate() {
            let partners = second.sets.len().min(PAIRS / (rank + 1));
            for (other, _) in &second.sets[..partners] {
                let mut joined = [&set[..], other].concat();
                joined.sort_unstable();
                joined.dedup();
                if joined.windows(2).all(|pair| pair[0] / 2 != pair[1] / 2) {
                    let probability = self.probability(&joined);
                    both.sets.push((joined, probability));
                }
            }
            // The literals of the set that the other input does not read are independent of all its sets.
            let (shared, own): (Vec<_>, Vec<_>) =
                set.iter().partition(|literal| second.events.contains(&(*literal / 2)));
            both.rest += self.probability(own) * self.probability(shared).min(tails[second.sets.len() - partners]);
        }
        both.rest = both.rest.min(first.tail(0)).min(second.tail(0));
        both
    }
}
