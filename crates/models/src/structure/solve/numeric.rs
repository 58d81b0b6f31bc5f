//! The probabilities of conditions in doubles. Each cluster of dynamic gates enters the decision diagram as a few
//! independent events.

use std::rc::Rc;

use relitab_arithmetic::Bounded;
use relitab_base::Result;
use relitab_expr::{Doubles, Interpreter};
use relitab_logic::bdd::{CompactBounded, CompactField, ProbabilityPair};
use relitab_logic::circuit::Wire;
use rustc_hash::FxHashMap;

use super::analyser::{Analyser, InstantFunction, StructureArithmetic, WeightedDiagram};
use super::chain::order_matters;
use super::cluster::Cluster;
use crate::structure::logic::shape::ConditionDiagram;
use crate::structure::parts::ageing::When;
use crate::structure::parts::behaviour::{EventBehaviour, share_of};
use crate::structure::parts::tested;

/// The decision diagram and the clusters of a condition, which give its probability at any instant.
pub struct PreparedCondition {
    pub diagram: Rc<ConditionDiagram>,
    /// The clusters below the condition. Each has an event for every outcome but its last: that it has this outcome,
    /// given that it has no earlier one.
    pub clusters: Vec<Rc<Cluster>>,
    /// The outputs of each cluster.
    pub outputs: Vec<Vec<Wire>>,
}

fn compact(events: &[ProbabilityPair<Bounded>]) -> Vec<ProbabilityPair<CompactBounded>> {
    events.iter().map(|probability| probability.map(|side| CompactBounded::from(*side))).collect()
}

impl StructureArithmetic for Doubles {
    fn at_time<T>(
        run: &mut Interpreter<Self>,
        time: Option<&Bounded>,
        work: impl FnOnce(&mut Interpreter<Self>) -> T,
    ) -> T {
        run.at_time(time.copied(), |run| work(run))
    }

    fn event_probability(
        analyser: &mut Analyser<Self>,
        event: usize,
        when: &When<Bounded>,
    ) -> Result<ProbabilityPair<Bounded>> {
        let built = analyser.built.clone();
        analyser
            .event_probability(&built.behaviours.all[event], event, when)
            .map_err(|error| analyser.at_event(event, error))
    }

    fn weighted_diagram(
        analyser: &mut Analyser<Self>,
        wire: Wire,
        when: &When<Bounded>,
    ) -> Result<WeightedDiagram<Bounded>> {
        let prepared = analyser.prepared(wire)?;
        let mut events = vec![ProbabilityPair::certain(false, &Doubles); analyser.shape.events()];
        for event in prepared.diagram.events.iter().copied() {
            if event < events.len() {
                events[event] = Self::event_probability(analyser, event, when)?;
            }
        }
        for cluster in &prepared.clusters {
            events.extend(conditional_probabilities(&cluster.outcomes(when, analyser.request)?));
        }
        Ok(WeightedDiagram { diagram: prepared.diagram.clone(), events })
    }

    fn probability(&self, weighted: &WeightedDiagram<Bounded>) -> Result<ProbabilityPair<Bounded>> {
        let probability = weighted.diagram.bdd.probability(&compact(&weighted.events), &CompactField)?;
        Ok(probability.map(|side| Bounded::from(*side)).balanced())
    }

    fn birnbaum(&self, weighted: &mut WeightedDiagram<Bounded>) -> Result<Vec<Bounded>> {
        Ok(weighted.diagram.bdd.birnbaum(&compact(&weighted.events))?.into_iter().map(Bounded::from).collect())
    }

    fn long_run(
        analyser: &mut Analyser<Self>,
        wires: &[Wire],
        needs_limit: bool,
        function: &mut InstantFunction<Self>,
    ) -> Result<Bounded> {
        analyser.mean_over_a_period(wires, needs_limit, function)
    }

    fn suits_diagrams(analyser: &mut Analyser<Self>, wires: &[Wire], is_long_run: bool) -> Result<bool> {
        Ok(!is_long_run || analyser.clusters_behind(wires)?.iter().all(|cluster| cluster.is_smooth))
    }
}

/// The probability of each outcome but the last, given that no earlier one is the case. Nothing is subtracted.
fn conditional_probabilities(outcomes: &[Bounded]) -> Vec<ProbabilityPair<Bounded>> {
    let (mut probabilities, mut later) = (Vec::new(), outcomes[outcomes.len() - 1]);
    for of_outcome in outcomes.iter().rev().skip(1) {
        let total = of_outcome.plus(later);
        probabilities.push(match total.is_near(0.0) || total.value == 0.0 {
            // Hardly any path comes this far, so the event may be anything.
            true => ProbabilityPair::certain(false, &Doubles).map(|side| side.widened(f64::from(!total.is_exact()))),
            false => ProbabilityPair { holds: of_outcome.over(total), fails: later.over(total) },
        });
        later = total;
    }
    probabilities.reverse();
    probabilities
}

impl Analyser<'_, '_, Doubles> {
    fn event_probability(
        &mut self,
        behaviour: &EventBehaviour<Bounded>,
        event: usize,
        when: &When<Bounded>,
    ) -> Result<ProbabilityPair<Bounded>> {
        match behaviour {
            EventBehaviour::Fixed(probability) => Ok(*probability),
            EventBehaviour::Share(share, whole) => {
                share_of(&self.event_probability(whole, event, when)?, share, &Doubles)
            }
            EventBehaviour::Timed => {
                let time = match when {
                    When::LongRun(_) if self.period_of(event) == 0.0 => Bounded::exact(f64::INFINITY),
                    When::At(time) | When::LongRun(time) => *time,
                };
                let instance = self.shape.instance_of(event);
                let part = &self.rules.parts[instance.part];
                self.run.in_frame(instance.frame(&Doubles)).at_time(Some(time), |run| part.probability(run))
            }
            EventBehaviour::Ageing(ageing) => {
                if let Some(in_closed_form) = ageing.probability(when, &Doubles)? {
                    return Ok(in_closed_form);
                }
                if let Some(by_recurrence) = tested::probability(ageing, when)? {
                    return Ok(by_recurrence);
                }
                let cluster = self.alone(event)?;
                let outcomes = cluster.outcomes(when, self.request)?;
                let of = |holds| match cluster.exploration.outcomes.get_index_of(&vec![holds]) {
                    Some(index) => outcomes[index],
                    None => Bounded::exact(0.0),
                };
                Ok(ProbabilityPair { holds: of(true), fails: of(false) })
            }
        }
    }

    /// The process of one part by itself.
    fn alone(&mut self, event: usize) -> Result<Rc<Cluster>> {
        self.cluster(&[self.event(event)], 0)?.ok_or_else(order_matters)
    }

    /// The chains that the probabilities of some conditions rest on.
    pub fn clusters_behind(&mut self, wires: &[Wire]) -> Result<Vec<Rc<Cluster>>> {
        let mut clusters = Vec::new();
        for wire in wires {
            let (prepared, built) = (self.prepared(*wire)?, self.built.clone());
            clusters.extend(prepared.clusters.iter().cloned());
            for event in prepared.diagram.events.iter().copied() {
                let ageing = built.behaviours.all.get(event).and_then(EventBehaviour::ageing);
                if ageing.is_some_and(|ageing| ageing.needs_clocks()) {
                    clusters.push(self.alone(event)?);
                }
            }
        }
        Ok(clusters)
    }

    /// Builds the clusters below a condition and the decision diagram above them, once for each run.
    pub fn prepared(&mut self, wire: Wire) -> Result<Rc<PreparedCondition>> {
        if let Some(known) = self.built.prepared.borrow().get(&wire) {
            return Ok(known.clone());
        }
        let split = self.shape.split(wire);
        let clusters =
            split.clusters.iter().map(|outputs| self.cluster(outputs, 0)).collect::<Result<Option<Vec<_>>>>()?;
        // An order that matters to the outputs of a cluster may not matter to the whole.
        let whole = [vec![Wire::of(wire.gate())]];
        let (root, outputs, clusters) = match clusters {
            Some(clusters) => (split.root, &split.clusters[..], clusters),
            None => (wire, &whole[..], vec![self.cluster(&whole[0], 0)?.ok_or_else(order_matters)?]),
        };

        let expanded = if clusters.is_empty() { root } else { self.expanded(root, outputs, &clusters) };
        let prepared =
            Rc::new(PreparedCondition { diagram: self.shape.diagram(expanded)?, clusters, outputs: outputs.to_vec() });
        self.built.prepared.borrow_mut().insert(wire, prepared.clone());
        Ok(prepared)
    }

    /// A condition with the outputs of its clusters written in the events of their outcomes.
    fn expanded(&self, root: Wire, outputs: &[Vec<Wire>], clusters: &[Rc<Cluster>]) -> Wire {
        let mut circuit = self.shape.circuit.borrow_mut();
        let mut replacements = FxHashMap::default();
        let mut first_event = self.shape.events();
        for (outputs, cluster) in outputs.iter().zip(clusters) {
            let outcomes = &cluster.exploration.outcomes;
            for (position, output) in outputs.iter().enumerate() {
                let mut wire = Wire::constant(outcomes[outcomes.len() - 1][position]);
                for (index, outcome) in outcomes.iter().enumerate().rev().skip(1) {
                    let event = circuit.event(first_event + index);
                    wire = if outcome[position] { circuit.or([event, wire]) } else { circuit.and([!event, wire]) };
                }
                replacements.insert(*output, wire);
            }
            first_event += outcomes.len() - 1;
        }
        circuit.substituted(root, &replacements)
    }
}
