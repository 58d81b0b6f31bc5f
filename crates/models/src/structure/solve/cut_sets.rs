//! The measures that count or join sets of failures: minimal cut sets, the importance of Fussell and Vesely, and the
//! signature.

use relitab_arithmetic::undecided;
use relitab_base::{Error, Result};
use relitab_logic::circuit::Wire;
use rustc_hash::FxHashMap;

use super::analyser::{Analyser, StructureArithmetic};
use super::call::LoweredCall;
use super::instant::undefined_importance;
use crate::structure::logic::shape::PartInstance;
use crate::structure::parts::ageing::When;

/// The most parts of a model that has a signature. With more, the numbers of sets of one size overflow a double.
const MAX_SIGNATURE_PARTS: usize = 1000;
/// The nodes times the rank of a signature that take about ten seconds.
const MAX_SIGNATURE_COUNTS: usize = 130_000_000;

impl<A: StructureArithmetic> Analyser<'_, '_, A> {
    fn check_static(&self, wire: Wire) -> Result<()> {
        self.shape.check_two_states(self.shape.events_behind(&[wire]), self.rules, "cut sets")?;
        let error = || Error::input("this has no minimal cut sets, since the order of its failures matters");
        if self.shape.is_static(wire) {
            Ok(())
        } else {
            Err(error().hint("ask for those of a gate with no dynamic gate below it"))
        }
    }

    /// The number of minimal cut sets of a condition, or of those with `order` events.
    pub fn count_cut_sets(&mut self, wire: Wire, order: Option<&A::Number>) -> Result<A::Number> {
        self.check_static(wire)?;
        let (numbers, diagram, events) = (self.numbers(), self.shape.diagram(wire)?, self.shape.events());
        let cut_sets = diagram.cut_sets(self.shape.most_nodes)?;
        match order {
            Some(order) => {
                cut_sets.count_of_order(numbers.nearest(order).ok_or_else(undecided)? as usize, events, numbers)
            }
            None => cut_sets.sum(&vec![numbers.whole(1); events], numbers),
        }
    }

    /// The rare-event approximation: the sum, over the minimal cut sets, of the product of their events' probabilities.
    pub fn rare_event(&mut self, wire: Wire, when: &When<A::Number>) -> Result<A::Number> {
        self.check_static(wire)?;
        let weighted = A::weighted_diagram(self, wire, when)?;
        let weights: Vec<A::Number> = weighted.events.into_iter().map(|probability| probability.holds).collect();
        weighted.diagram.cut_sets(self.shape.most_nodes)?.sum(&weights, self.numbers())
    }

    /// The condition that some minimal cut set of a failure has failed, among those that hold any of some events.
    pub fn cut_sets_with(&self, failure: Wire, events: &[usize]) -> Result<Wire> {
        self.check_static(failure)?;
        let is_marked: Vec<bool> = (0..self.shape.events()).map(|event| events.contains(&event)).collect();
        let diagram = self.shape.diagram(failure)?;
        diagram.cut_sets(self.shape.most_nodes)?.union_of_those_with(&is_marked, &mut self.shape.circuit.borrow_mut())
    }

    /// The importance of Fussell (1975) and Vesely. A member of a group is in the sets of all its causes.
    pub(super) fn fussell_vesely(&mut self, call: &LoweredCall<A::Number>) -> Result<A::Number> {
        let (failure, failed) = (call.conditions[0], call.conditions[1].negated_if(self.rules.is_of_blocks));
        self.shape.check_two_states(self.shape.events_behind(&call.conditions), self.rules, "importance")?;
        let is_the_part = |instance: &&PartInstance| self.shape.resolved(instance.failed) == failed;
        let Some(part) = self.shape.instances.iter().find(is_the_part) else {
            let error = Error::input("the last argument of `fussell_vesely` must be one part");
            return Err(error.hint("cut sets are made of parts; for a gate, use `diagnostic` or `given`"));
        };
        let events = self.shape.circuit.borrow().events([part.failed]);
        if !self.numbers().is_zero(&self.count_cut_sets(failure, Some(&self.numbers().whole(0)))?) {
            let error = Error::input("this holds while all parts work, so no cut set has a part");
            return Err(error.hint("give the condition of failure, such as `not up`"));
        }
        self.ratio_of(call, [self.cut_sets_with(failure, &events)?, failure])?.ok_or_else(undefined_importance)
    }

    /// The probability that the failure of a rank brings a condition, if all parts fail one by one in random order.
    pub(super) fn signature(&mut self, call: &LoweredCall<A::Number>) -> Result<A::Number> {
        let (numbers, parts) = (self.numbers(), self.shape.instances.len());
        self.shape.check_two_states(0..parts, self.rules, "signature")?;
        let rank = call.scalar.as_ref().and_then(|rank| numbers.nearest(rank)).ok_or_else(undecided)? as usize;
        if !(1..=parts).contains(&rank) {
            return Err(Error::input(format!("`i` must be from 1 to the number of parts, {parts}, but it is {rank}")));
        }
        if parts > MAX_SIGNATURE_PARTS {
            return Err(Error::input(format!(
                "a signature is for {MAX_SIGNATURE_PARTS} parts at most, and this model has {parts}"
            )));
        }
        if !self.shape.is_static(call.conditions[0]) {
            return Err(Error::input("this has no signature, since a dynamic gate or a dependency bears on it"));
        }
        let common: FxHashMap<Wire, Wire> =
            (parts..self.shape.events()).map(|event| (self.event(event), Wire::FALSE)).collect();
        let failure = self.shape.circuit.borrow_mut().substituted(call.conditions[0], &common);
        if !self.shape.is_coherent(failure)? {
            let error = Error::input("this has no signature, since a further failure can turn it false");
            return Err(error.hint("give the condition of failure, such as `not up`"));
        }
        let diagram = self.shape.diagram(failure)?;
        if diagram.bdd.size() * rank > MAX_SIGNATURE_COUNTS {
            return Err(Error::accuracy("this signature would take too long, since its decision diagram is too large"));
        }
        diagram.bdd.signature(rank, parts, numbers, |count| numbers.nearest(count).unwrap_or(0.0))
    }
}
