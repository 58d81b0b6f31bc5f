//! The measures that decision diagrams give at one instant, or in the long run, in any arithmetic.

use relitab_base::{Error, Result};
use relitab_logic::circuit::{Gate, Wire};
use relitab_markov::never_visited;
use relitab_measures::{Importance, Observable, Quantity, Role, Structural};
use rustc_hash::FxHashMap;

use super::analyser::{Analyser, InstantFunction, StructureArithmetic};
use super::call::LoweredCall;
use crate::structure::parts::ageing::When;
use crate::structure::parts::behaviour::EventBehaviour;

/// The probabilities that the importance measures of a part for a failure are made of.
pub struct Conditional<N> {
    /// The probability that the part has failed.
    pub of_part: N,
    /// The probability of the failure.
    pub of_failure: N,
    /// The probability of the failure, given that the part has failed.
    pub if_failed: N,
    /// The probability of the failure, given that the part works.
    pub if_working: N,
    /// The Birnbaum importance `if_failed - if_working`, with all its digits.
    pub birnbaum: N,
}

impl<N: Clone> Conditional<N> {
    /// The numerator and the denominator of an importance measure. In the long run each is averaged.
    pub fn fraction<A: StructureArithmetic<Number = N>>(&self, importance: Importance, numbers: &A) -> Result<[N; 2]> {
        Ok(match importance {
            Importance::Birnbaum => [self.birnbaum.clone(), numbers.whole(1)],
            Importance::Criticality => [numbers.multiply(&self.of_part, &self.birnbaum)?, self.of_failure.clone()],
            Importance::Diagnostic => [numbers.multiply(&self.of_part, &self.if_failed)?, self.of_failure.clone()],
            Importance::AchievementWorth => [self.if_failed.clone(), self.of_failure.clone()],
            Importance::ReductionWorth => [self.of_failure.clone(), self.if_working.clone()],
        })
    }
}

/// The value of a fraction, which is infinite if only its denominator is 0, and `None` for 0 / 0.
pub fn quotient<A: StructureArithmetic>([above, below]: &[A::Number; 2], numbers: &A) -> Result<Option<A::Number>> {
    match (numbers.is_zero(above), numbers.is_zero(below)) {
        (true, true) => Ok(None),
        (false, true) => numbers.literal(&f64::INFINITY.into()).map(Some),
        _ => numbers.divide(above, below).map(Some),
    }
}

/// The error of an importance for a failure that cannot happen.
pub(super) fn undefined_importance() -> Error {
    Error::input("this importance is undefined: the failure has probability 0, or one below 1e-308")
}

impl<A: StructureArithmetic> Analyser<'_, '_, A> {
    /// Computes the value of a call whose route is `SolutionRoute::Instant`.
    pub fn at_an_instant(&mut self, call: &LoweredCall<A::Number>) -> Result<A::Number> {
        let (numbers, wires) = (self.numbers(), call.wires());
        match call.measure.quantity {
            Quantity::OfParts(Structural::CutSets) => self.count_cut_sets(wires[0], call.scalar.as_ref()),
            Quantity::OfParts(Structural::RareEvent) => {
                self.when_asked(call, &mut |analyser, when| analyser.rare_event(wires[0], when))
            }
            Quantity::OfParts(Structural::Importance(importance)) => self.importance(importance, call),
            Quantity::OfParts(Structural::FussellVesely) => self.fussell_vesely(call),
            Quantity::OfParts(Structural::Given) => {
                self.ratio_of(call, [self.both(wires[0], wires[1]), wires[1]])?.ok_or_else(|| {
                    Error::input(
                        "this is undefined: the condition that is given has probability 0, or one below 1e-308",
                    )
                })
            }
            Quantity::OfParts(Structural::Signature) => self.signature(call),
            Quantity::Frequency => self.frequency(call.jump()),
            Quantity::Sojourn => {
                let share = A::long_run(self, &wires, false, &mut |analyser, when| {
                    Ok(analyser.probability(wires[0], when)?.holds)
                })?;
                quotient(&[share, self.frequency(call.jump())?], numbers)?.ok_or_else(never_visited)
            }
            quantity @ (Quantity::OfParts(Structural::Probability) | Quantity::At(_) | Quantity::Average(_)) => {
                if let Some(reward) = &call.reward {
                    return self.when_asked(call, &mut |analyser, when| analyser.mean(&reward.term, when));
                }
                let wire = wires[0].negated_if(matches!(quantity, Quantity::At(Observable::NotHit)));
                self.when_asked(call, &mut |analyser, when| Ok(analyser.probability(wire, when)?.holds))
            }
            Quantity::Total(_)
            | Quantity::Life
            | Quantity::OccupationCdf
            | Quantity::OfParts(Structural::Law)
            | Quantity::TotalToHit
            | Quantity::Accumulated(_)
            | Quantity::Moment
            | Quantity::Quantile
            | Quantity::States
            | Quantity::Next
            | Quantity::Filtered(_) => unreachable!("`route` sends none of these to an instant"),
        }
    }

    /// Evaluates a function at the time of a call, which may be the long run, or no time at all.
    pub(super) fn when_asked(
        &mut self,
        call: &LoweredCall<A::Number>,
        function: &mut InstantFunction<A>,
    ) -> Result<A::Number> {
        match &call.scalar {
            Some(time) if !call.is_forever(self.numbers()) => function(self, &When::At(time.clone())),
            None if call.measure.needs_parts() => {
                let name = call.measure.name.replace("probability", "at");
                self.check_timeless(&call.wires(), &format!("write `{name}(t, …)`"))?;
                function(self, &When::At(self.numbers().whole(0)))
            }
            _ => {
                let is_a_limit = call.has(Role::Horizon) && call.reward.is_some();
                A::long_run(self, &call.wires(), is_a_limit, function)
            }
        }
    }

    /// The quotient of two functions at the time of a call. In the long run it is that of their means.
    pub(super) fn ratio(
        &mut self,
        call: &LoweredCall<A::Number>,
        mut fraction: impl FnMut(&mut Analyser<A>, &When<A::Number>) -> Result<[A::Number; 2]>,
    ) -> Result<Option<A::Number>> {
        // The numerator and the denominator are computed together, unless each is averaged over a period.
        let mut at_one_instant = None;
        let mut side = |analyser: &mut Self, side: usize| {
            analyser.when_asked(call, &mut |analyser, when| {
                let both = at_one_instant.take().map_or_else(|| fraction(analyser, when), Ok)?;
                at_one_instant = matches!(when, When::At(_)).then(|| both.clone());
                Ok(both[side].clone())
            })
        };
        quotient(&[side(self, 0)?, side(self, 1)?], self.numbers())
    }

    /// The ratio of the probabilities of two conditions at the time of a call; `None` if both are 0.
    pub(super) fn ratio_of(
        &mut self,
        call: &LoweredCall<A::Number>,
        [above, below]: [Wire; 2],
    ) -> Result<Option<A::Number>> {
        self.ratio(call, |analyser, when| {
            Ok([analyser.probability(above, when)?.holds, analyser.probability(below, when)?.holds])
        })
    }

    fn importance(&mut self, importance: Importance, call: &LoweredCall<A::Number>) -> Result<A::Number> {
        let (numbers, failure) = (self.numbers(), call.conditions[0]);
        self.shape.check_two_states(self.shape.events_behind(&call.conditions[1..]), self.rules, "importance")?;
        let part = call.conditions[1].negated_if(self.rules.is_of_blocks);
        self.ratio(call, |analyser, when| analyser.conditional(failure, part, when)?.fraction(importance, numbers))?
            .ok_or_else(undefined_importance)
    }

    /// The probabilities of a failure with a part failed and with it working. `part` holds once the part has failed.
    pub fn conditional(&mut self, failure: Wire, part: Wire, when: &When<A::Number>) -> Result<Conditional<A::Number>> {
        let (numbers, of_part) = (self.numbers(), self.probability(part, when)?);
        let mut weighted = A::weighted_diagram(self, failure, when)?;
        let (of_failure, gate) = (numbers.probability(&weighted)?.holds, self.shape.circuit.borrow().gate(part));
        let is_independent =
            |event: &usize| !part.is_negated() && (!self.shape.is_dynamic || weighted.diagram.events.contains(event));
        if let Gate::Event(event) = gate
            && is_independent(&event)
        {
            let (if_failed, if_working) =
                (weighted.given(event, true, numbers)?.holds, weighted.given(event, false, numbers)?.holds);
            let birnbaum = numbers.birnbaum(&mut weighted)?.swap_remove(event);
            return Ok(Conditional { of_part: of_part.holds, of_failure, if_failed, if_working, birnbaum });
        }

        // A member of a group, a spare or a gate tells of other parts too.
        let mut given = |side: Wire, probability: &A::Number| {
            let both = self.probability(self.both(failure, side), when)?.holds;
            quotient(&[both, probability.clone()], numbers)?
                .ok_or_else(|| Error::input("this importance is undefined: the state of the part is certain"))
        };
        let (if_failed, if_working) = (given(part, &of_part.holds)?, given(!part, &of_part.fails)?);
        Ok(Conditional {
            of_part: of_part.holds,
            of_failure,
            birnbaum: numbers.subtract(&if_failed, &if_working)?,
            if_failed,
            if_working,
        })
    }

    fn failure_rate(&self, event: usize) -> Result<Option<A::Number>> {
        match &self.built.behaviours.all[event] {
            EventBehaviour::Ageing(ageing) => ageing.failure_rate(self.numbers()),
            other => Ok(other.is_final().then(|| self.numbers().whole(0))),
        }
    }

    /// The side of a jump that failures make true, if the two sides are a coherent condition and its negation.
    fn coherent_side(&self, [from, to]: [Wire; 2]) -> Result<Option<Wire>> {
        for side in [to, from].into_iter().filter(|_| from == !to) {
            if self.shape.is_coherent(side)? {
                return Ok(Some(side));
            }
        }
        Ok(None)
    }

    /// The events whose failures and repairs may count as jumps. Where the two sets overlap, those of any part may.
    fn jumping_events(&self, [from, to]: [Wire; 2]) -> Result<Vec<usize>> {
        let overlap = from != !to && self.shape.diagram(self.both(from, to))?.bdd.can_hold();
        Ok(if overlap { (0..self.shape.events()).collect() } else { self.shape.events_behind(&[from, to]) })
    }

    /// Whether decision diagrams give the long-run frequency of jumps from one set to another, without a chain.
    pub fn has_frequency(&self, jump: [Wire; 2]) -> Result<bool> {
        if !jump.iter().all(|wire| self.shape.is_static(*wire)) {
            return Ok(false);
        }
        let events = self.jumping_events(jump)?;
        for event in &events {
            if self.failure_rate(*event)?.is_none() || !self.shape.is_static(self.event(*event)) {
                return Ok(false);
            }
        }
        // A test repairs several parts at once, and only a coherent condition gets by without counting those jumps.
        Ok(events.iter().all(|event| self.built.behaviours.abilities[*event].schedules.is_empty())
            || self.coherent_side(jump)?.is_some())
    }

    /// The wire of a basic event.
    pub fn event(&self, event: usize) -> Wire {
        self.shape.circuit.borrow_mut().event(event)
    }

    /// The long-run frequency of jumps from one set to another. A part fails as often as it is repaired, so each jump
    /// that it makes has that frequency (Schneeweiss, 1981).
    fn frequency(&mut self, jump: [Wire; 2]) -> Result<A::Number> {
        let (numbers, events, coherent) = (self.numbers(), self.jumping_events(jump)?, self.coherent_side(jump)?);
        A::long_run(self, &jump, false, &mut |analyser, when| {
            let birnbaum =
                coherent.map(|side| numbers.birnbaum(&mut A::weighted_diagram(analyser, side, when)?)).transpose()?;
            let mut total = numbers.whole(0);
            for event in events.iter().copied() {
                let Some(rate) = analyser.failure_rate(event)?.filter(|rate| !numbers.is_zero(rate)) else { continue };
                let failures = numbers.multiply(&rate, &analyser.probability(analyser.event(event), when)?.fails)?;
                let counted = birnbaum
                    .as_ref()
                    .map_or_else(|| analyser.crossings(jump, event, when), |birnbaum| Ok(birnbaum[event].clone()))?;
                total = numbers.add(&total, &numbers.multiply(&failures, &counted)?)?;
            }
            Ok(total)
        })
    }

    /// The probability that an event's failure makes a jump, plus the probability that its repair does.
    fn crossings(&mut self, [from, to]: [Wire; 2], event: usize, when: &When<A::Number>) -> Result<A::Number> {
        let event = self.event(event);
        let given = |wire, holds| {
            self.shape.circuit.borrow_mut().substituted(wire, &FxHashMap::from_iter([(event, Wire::constant(holds))]))
        };
        let [by_failure, by_repair] = [false, true].map(|before| self.both(given(from, before), given(to, !before)));
        self.numbers().add(&self.probability(by_failure, when)?.holds, &self.probability(by_repair, when)?.holds)
    }
}
