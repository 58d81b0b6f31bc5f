//! The leading cut sets of a failure, and the importances of all its events at once.

use std::rc::Rc;

use relitab_arithmetic::Bounded;
use relitab_base::Result;
use relitab_expr::{Code, Doubles};
use relitab_logic::circuit::Wire;
use relitab_measures::Importance;
use rustc_hash::{FxHashMap, FxHashSet};

use super::survey::{SurveyPlan, UNKNOWN};
use crate::report::{CutSetSummary, EventName, RankedEvent, Ranking, ReportOptions, StructureReport, Survey};
use crate::structure::parts::ageing::When;
use crate::structure::solve::analyser::{Analyser, StructureArithmetic, WeightedDiagram};
use crate::structure::solve::cluster::Cluster;
use crate::structure::solve::instant::{Conditional, quotient};
use crate::structure::solve::numeric::PreparedCondition;

/// The cut sets times the pieces of time whose means take about a second.
const MAX_SETS_IN_PIECES: usize = 500_000;
/// So many cut sets get their means over time in any case.
const LEAST_SETS: usize = 100;
/// The nodes of the diagrams of all events' cut sets that take some tenths of a second to build.
const MAX_UNION_NODES: usize = 300_000;
/// Beyond so many nodes, the events of probability 0 or 1 are left out of a report.
const MAX_NODES_AS_WRITTEN: usize = 1_000_000;
/// A report that the spec asks for may build so many times more.
const ASKED_FOR: usize = 10;
/// Those nodes times the pieces of time whose means take some seconds.
const MAX_UNION_NODES_IN_PIECES: usize = 2_000_000;
/// The quantities of an event: its probability, and the numerator and the denominator of each importance.
const QUANTITIES: usize = 1 + 2 * Importance::ALL.len();
/// The relative error up to which a conditional probability is taken from the Birnbaum importance. A worse one is
/// computed by itself.
const CONDITIONAL_TOLERANCE: f64 = 1e-9;
/// The most states of a chain whose events are ranked, since each such event needs two more chains.
const MAX_RANKED_STATES: usize = 500;

impl Analyser<'_, '_, Doubles> {
    /// Makes the structure report of a condition of failure. A guess that is a condition of success is negated first.
    pub fn report(&mut self, failure: &Code, options: ReportOptions) -> Result<StructureReport> {
        let written = self.written_condition(failure)?;
        let is_negated = options.is_a_guess && self.is_of_success(self.shape.resolved(written));
        let written = written.negated_if(is_negated);
        let wire = self.shape.resolved(written);
        // An event of probability 0 has cut sets and importances too, so it stays while that costs little.
        let simplified = self.without_certain_events(wire);
        let wire = if simplified == wire || self.shape.diagram_within(wire, MAX_NODES_AS_WRITTEN).is_ok() {
            wire
        } else {
            simplified
        };

        let plan = SurveyPlan { survey: self.survey(wire, options.time)?, is_quick: options.is_quick };
        let ranking = self.ranking(wire, plan, options);
        // Where the whole is too large, each of its gates might be.
        let outline = self.outline(written, ranking.is_ok().then_some(plan), options.most_items);
        let network = self.network(plan, options.most_items)?;
        let bounds = match plan.survey {
            Survey::Timeless if ranking.is_err() => self.bounds(wire, &When::At(Bounded::exact(0.0))),
            Survey::At(time) if ranking.is_err() => self.bounds(wire, &When::At(Bounded::typed(time))),
            _ => None,
        };
        Ok(StructureReport { survey: plan.survey, is_negated, outline, network, ranking, bounds })
    }

    /// Whether failures can only turn a condition false.
    fn is_of_success(&self, wire: Wire) -> bool {
        let is_coherent = |wire| self.shape.is_coherent(wire).unwrap_or(false);
        !self.shape.circuit.borrow().is_structurally_coherent(wire) && is_coherent(!wire)
    }

    /// The name of an event, marked as the part's own failure if the diagram has its trigger as an event apart.
    fn name_of_its_own(&self, event: usize) -> EventName {
        match (self.name_of(event), self.event(event)) {
            (EventName::Whole(member), wire) if self.shape.resolved(wire) != wire => EventName::Alone(member),
            (name, _) => name,
        }
    }

    fn ranking(&mut self, wire: Wire, plan: SurveyPlan, options: ReportOptions) -> Result<Ranking> {
        let behind = self.shape.events_behind(&[wire]);
        let values = self.surveyed(&[wire], plan, |analyser, when| analyser.quantities(wire, &behind, when))?;

        let (mut events, mut probabilities) = (Vec::new(), vec![0.0; self.shape.events()]);
        let unions = options.has_fussell_vesely.then(|| self.unions_of_cut_sets(wire, &behind, plan)).flatten();
        let failure = values[0];
        for (index, (event, values)) in behind.iter().zip(values[1..].chunks(QUANTITIES)).enumerate() {
            if values.iter().all(|value| !value.value.is_nan()) {
                let fussell_vesely =
                    unions.as_ref().map_or(Ok(None), |unions| quotient(&[unions[index], failure], &Doubles))?;
                events.push(RankedEvent { fussell_vesely, ..ranked(self.name_of_its_own(*event), values)? });
                probabilities[*event] = values[0].value;
            }
        }
        // Equal parts keep their order, whatever rounding does.
        events.sort_by(|first, second| (second.criticality() as f32).total_cmp(&(first.criticality() as f32)));

        let cut_sets =
            self.shape.is_static(wire).then(|| self.cut_sets(wire, plan, &probabilities, options.most_cut_sets));
        Ok(Ranking { failure, cut_sets: cut_sets.transpose()?, unranked: behind.len() - events.len(), events })
    }

    /// For each of some events, the probability of the union of the cut sets that hold it; `None` for a failure that is
    /// not static and coherent, or if that would take too long.
    fn unions_of_cut_sets(&mut self, wire: Wire, events: &[usize], plan: SurveyPlan) -> Option<Vec<Bounded>> {
        let most = if plan.is_quick { MAX_UNION_NODES } else { ASKED_FOR * MAX_UNION_NODES };
        let most = most.min(MAX_UNION_NODES_IN_PIECES / self.pieces(&[wire], plan.survey).ok()?.len().max(1));
        // Where a failure can undo the top, a union of cut sets is no part of it.
        let is_coherent = self.shape.is_static(wire) && self.shape.is_coherent(wire).ok()?;
        let diagram = is_coherent.then(|| self.shape.diagram(wire))?.ok()?;
        if events.len() * (self.shape.events() + diagram.cut_sets(self.shape.most_nodes).ok()?.size()) > most {
            return None;
        }
        let (mut unions, mut nodes) = (Vec::new(), 0);
        for event in events {
            let union = *unions.push_mut(self.cut_sets_with(wire, &[*event]).ok()?);
            nodes += self.shape.diagram(union).ok()?.bdd.size();
            if nodes > most {
                return None;
            }
        }
        let each = |analyser: &mut Self, when: &When<Bounded>| {
            unions.iter().map(|union| Ok(analyser.probability(*union, when)?.holds)).collect()
        };
        self.surveyed(&[wire], plan, each).ok()
    }

    /// The probability of a failure at an instant, and then the `QUANTITIES` of each of some events.
    fn quantities(&mut self, wire: Wire, events: &[usize], when: &When<Bounded>) -> Result<Vec<Bounded>> {
        let mut weighted = Doubles::weighted_diagram(self, wire, when)?;
        let (failure, birnbaum) = (Doubles.probability(&weighted)?.holds, Doubles.birnbaum(&mut weighted)?);
        let prepared = self.prepared(wire)?;
        let is_small =
            |cluster: &Rc<Cluster>| cluster.exploration.moves.len() <= MAX_RANKED_STATES && cluster.is_smooth;
        let are_small = prepared.clusters.iter().all(is_small);
        let in_the_diagram: FxHashSet<usize> = prepared.diagram.events.iter().copied().collect();
        let behind_one_output = self.events_behind_one_output(&prepared);

        let mut values = vec![failure];
        for event in events.iter().copied() {
            let mut of_its_own = |event: usize| from_birnbaum(&mut weighted, event, failure, birnbaum[event]);
            let conditional = match behind_one_output.get(&event) {
                _ if in_the_diagram.contains(&event) => Some(of_its_own(event)?),
                _ if !are_small => None,
                Some((output, outcome)) => {
                    self.through_an_output(event, *output, &of_its_own(*outcome)?, when).ok().flatten()
                }
                None => self.conditional(wire, self.event(event), when).ok(),
            };
            let Some(conditional) = conditional else {
                values.extend([UNKNOWN; QUANTITIES]);
                continue;
            };
            values.push(conditional.of_part);
            for importance in Importance::ALL {
                values.extend(conditional.fraction(importance, &Doubles)?);
            }
        }
        Ok(values)
    }

    /// For each event of a cluster that has one output, the condition of that cluster's first outcome, and the event
    /// that stands for it in the diagram.
    fn events_behind_one_output(&self, prepared: &PreparedCondition) -> FxHashMap<usize, (Wire, usize)> {
        let (mut found, mut first_event) = (FxHashMap::default(), self.shape.events());
        for (cluster, outputs) in prepared.clusters.iter().zip(&prepared.outputs) {
            let outcomes = &cluster.exploration.outcomes;
            if let ([output], 2) = (&outputs[..], outcomes.len()) {
                let first = (output.negated_if(!outcomes[0][0]), first_event);
                found.extend(self.shape.events_behind(outputs).into_iter().map(|event| (event, first)));
            }
            first_event += outcomes.len() - 1;
        }
        found
    }

    /// The conditional probabilities of a failure for an event that bears on it only through a condition, for which
    /// they are known. That takes the chain of their cluster alone. `None` if the event is certain, or impossible.
    fn through_an_output(
        &mut self,
        event: usize,
        output: Wire,
        of_output: &Conditional<Bounded>,
        when: &When<Bounded>,
    ) -> Result<Option<Conditional<Bounded>>> {
        let Some(cluster) = self.cluster(&[output, self.event(event)], 0)? else { return Ok(None) };
        // The joint law, by the state of the event and then by that of the output.
        let mut joint = [[Bounded::exact(0.0); 2]; 2];
        for (outcome, probability) in cluster.exploration.outcomes.iter().zip(cluster.outcomes(when, self.request)?) {
            joint[usize::from(outcome[1])][usize::from(outcome[0])] = probability;
        }
        let given = |[fails, holds]: [Bounded; 2]| -> Result<Option<[Bounded; 2]>> {
            let share = |part: Bounded| quotient(&[part, fails.plus(holds)], &Doubles);
            Ok(share(fails)?.zip(share(holds)?).map(<[_; 2]>::from))
        };
        let Some((if_working, if_failed)) = given(joint[0])?.zip(given(joint[1])?) else { return Ok(None) };

        let mixed =
            |[fails, holds]: [Bounded; 2]| fails.times(of_output.if_working).plus(holds.times(of_output.if_failed));
        // The difference is taken on the side that is rarer, and so has more digits.
        let rise = match if_failed[1].value < if_working[0].value {
            true => if_failed[1].minus(if_working[1]),
            false => if_working[0].minus(if_failed[0]),
        };
        Ok(Some(Conditional {
            of_part: joint[1][0].plus(joint[1][1]),
            of_failure: of_output.of_failure,
            if_failed: mixed(if_failed),
            if_working: mixed(if_working),
            birnbaum: rise.times(of_output.birnbaum),
        }))
    }

    /// Lists the cut sets whose events have the greatest products of `probabilities`. Over time, a set's own
    /// probability is the mean of the product, which is not the product of the means.
    fn cut_sets(&mut self, wire: Wire, plan: SurveyPlan, probabilities: &[f64], most: usize) -> Result<CutSetSummary> {
        let affordable = MAX_SETS_IN_PIECES / self.pieces(&[wire], plan.survey)?.len().max(1);
        let diagram = self.prepared(wire)?.diagram.clone();
        let family = diagram.cut_sets(self.shape.most_nodes)?;
        let mut sets = family.leading(probabilities, most.min(affordable.max(LEAST_SETS)))?;
        sets.iter_mut().for_each(|set| set.sort());

        let values = self.surveyed(&[wire], plan, |analyser, when| {
            let events = Doubles::weighted_diagram(analyser, wire, when)?.events;
            let product = |set: &Vec<usize>| {
                set.iter().fold(Bounded::exact(1.0), |product, event| product.times(events[*event].holds))
            };
            Ok([analyser.rare_event(wire, when)?].into_iter().chain(sets.iter().map(product)).collect())
        })?;
        let mut sets: Vec<(Vec<usize>, Bounded)> = sets.into_iter().zip(values[1..].iter().copied()).collect();
        sets.sort_by(|first, second| {
            (second.1.value as f32).total_cmp(&(first.1.value as f32)).then(first.0.cmp(&second.0))
        });

        let names = |set: &[usize]| set.iter().map(|event| self.name_of_its_own(*event)).collect();
        let leading = sets.iter().map(|(set, probability)| (names(set), *probability)).collect();
        Ok(CutSetSummary { count: self.count_cut_sets(wire, None)?, sum: values[0], leading })
    }
}

/// The conditional probabilities of a failure from its Birnbaum importance B: P + (1 - p) B and P - p B, where P is the
/// probability of the failure and p that of the event.
fn from_birnbaum(
    weighted: &mut WeightedDiagram<Bounded>,
    event: usize,
    of_failure: Bounded,
    birnbaum: Bounded,
) -> Result<Conditional<Bounded>> {
    let of_event = weighted.events[event];
    let mut given = |has_happened, found: Bounded| match found.is_within(CONDITIONAL_TOLERANCE) {
        true => Ok(found),
        false => weighted.given(event, has_happened, &Doubles).map(|probability| probability.holds),
    };
    let if_failed = given(true, of_failure.plus(of_event.fails.times(birnbaum)))?;
    let if_working = given(false, of_failure.minus(of_event.holds.times(birnbaum)))?;
    Ok(Conditional { of_part: of_event.holds, of_failure, if_failed, if_working, birnbaum })
}

/// An event with the importances that its `QUANTITIES` give.
fn ranked(name: EventName, values: &[Bounded]) -> Result<RankedEvent> {
    let mut importances = [None; Importance::ALL.len()];
    for (importance, fraction) in importances.iter_mut().zip(values[1..].chunks(2)) {
        *importance = quotient(&[fraction[0], fraction[1]], &Doubles)?;
    }
    Ok(RankedEvent { name, probability: values[0], importances, fussell_vesely: None })
}
