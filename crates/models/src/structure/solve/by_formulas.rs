//! A structure in a kind of number that has only the closed forms of its parts: exact numbers, and the steps of a tape.

use std::sync::Arc;

use relitab_arithmetic::{Exact, ROUNDING, Real, not_rational};
use relitab_base::Result;
use relitab_expr::{Arithmetic, Interpreter, LaneRoutine, Lanes, Recorded, Recording, WithoutErrorBounds};
use relitab_logic::bdd::{Bdd, ProbabilityPair};
use relitab_logic::circuit::Wire;

use super::analyser::{Analyser, InstantFunction, StructureArithmetic, WeightedDiagram};
use crate::structure::parts::ageing::When;
use crate::structure::parts::behaviour::{EventBehaviour, share_of};

/// On a tape, the probability of an event must be known to this share.
const INPUT_ERROR: f64 = 1e-13;
/// The roundings of one level of a diagram.
const ROUNDINGS_A_LEVEL: f64 = 4.0;

/// A kind of number in which no chain is solved and no integral taken.
pub trait ByFormulas: Arithmetic<Number: 'static> {
    /// The probability of the condition of a weighted diagram.
    fn of_a_diagram(&self, weighted: &WeightedDiagram<Self::Number>) -> Result<ProbabilityPair<Self::Number>>;
}

impl ByFormulas for Exact {
    fn of_a_diagram(&self, weighted: &WeightedDiagram<Real>) -> Result<ProbabilityPair<Real>> {
        weighted.diagram.bdd.probability(&weighted.events, self)
    }
}

/// A diagram as one step of a tape. Its inputs are the two sides of each event in turn.
#[derive(Debug)]
struct DiagramRoutine {
    bdd: Arc<Bdd>,
    events: Vec<usize>,
    is_negated: bool,
}

impl LaneRoutine for DiagramRoutine {
    fn run(&self, inputs: &[&Lanes]) -> Lanes {
        let pairs = inputs.chunks(2).map(|sides| ProbabilityPair { holds: sides[0], fails: sides[1] });
        self.bdd
            .probabilities(&Vec::from_iter(self.events.iter().copied().zip(pairs)))
            .negated_if(self.is_negated)
            .holds
    }
}

impl ByFormulas for Recording {
    fn of_a_diagram(
        &self,
        WeightedDiagram { diagram, events }: &WeightedDiagram<Recorded>,
    ) -> Result<ProbabilityPair<Recorded>> {
        let inputs =
            Vec::from_iter(diagram.events.iter().flat_map(|event| [events[*event].holds, events[*event].fails]));
        if self.is_precise || inputs.is_empty() {
            return diagram.bdd.probability(events, self);
        }
        let bare = WithoutErrorBounds(self);
        inputs.iter().for_each(|input| bare.known_to(*input, INPUT_ERROR));
        let side = |is_negated: bool| {
            let routine = DiagramRoutine { bdd: diagram.bdd.clone(), events: diagram.events.clone(), is_negated };
            let error = diagram.events.len() as f64 * (INPUT_ERROR + ROUNDINGS_A_LEVEL * ROUNDING);
            self.computed(bare.routine(Arc::new(routine), &inputs), error)
        };
        // A check makes its side be worked out, and hardly anything reads the other.
        Ok(ProbabilityPair { holds: bare.positive(side(false)), fails: side(true) })
    }
}

impl<A: ByFormulas> StructureArithmetic for A {
    fn at_time<T>(
        run: &mut Interpreter<Self>,
        _: Option<&A::Number>,
        work: impl FnOnce(&mut Interpreter<Self>) -> T,
    ) -> T {
        work(run)
    }

    fn event_probability(
        analyser: &mut Analyser<Self>,
        event: usize,
        when: &When<A::Number>,
    ) -> Result<ProbabilityPair<A::Number>> {
        event_probability(&analyser.built.behaviours.all[event], when, analyser.numbers())
    }

    fn weighted_diagram(
        analyser: &mut Analyser<Self>,
        wire: Wire,
        when: &When<A::Number>,
    ) -> Result<WeightedDiagram<A::Number>> {
        if !analyser.shape.is_static(wire) {
            return Err(not_rational("the importance of a part under a dynamic gate"));
        }
        let (numbers, diagram) = (analyser.numbers(), analyser.shape.diagram(wire)?);
        let mut events = vec![ProbabilityPair::certain(false, numbers); analyser.shape.events()];
        for event in diagram.events.iter().copied() {
            events[event] = Self::event_probability(analyser, event, when)?;
        }
        Ok(WeightedDiagram { diagram, events })
    }

    fn probability(&self, weighted: &WeightedDiagram<A::Number>) -> Result<ProbabilityPair<A::Number>> {
        self.of_a_diagram(weighted)
    }

    fn birnbaum(&self, weighted: &mut WeightedDiagram<A::Number>) -> Result<Vec<A::Number>> {
        let mut birnbaum = vec![self.whole(0); weighted.events.len()];
        for event in weighted.diagram.events.clone() {
            birnbaum[event] =
                self.subtract(&weighted.given(event, true, self)?.holds, &weighted.given(event, false, self)?.holds)?;
        }
        Ok(birnbaum)
    }

    fn long_run(
        analyser: &mut Analyser<Self>,
        wires: &[Wire],
        _: bool,
        function: &mut InstantFunction<Self>,
    ) -> Result<A::Number> {
        let is_tested =
            |event: usize| analyser.built.behaviours.all[event].ageing().is_some_and(|ageing| ageing.tests.is_some());
        if analyser.shape.events_behind(wires).into_iter().any(is_tested) {
            return Err(not_rational("the long run of a tested part"));
        }
        function(analyser, &When::LongRun(analyser.numbers().whole(0)))
    }

    fn suits_diagrams(analyser: &mut Analyser<Self>, wires: &[Wire], _: bool) -> Result<bool> {
        Ok(wires.iter().all(|wire| analyser.shape.is_static(*wire)))
    }
}

fn event_probability<A: ByFormulas>(
    behaviour: &EventBehaviour<A::Number>,
    when: &When<A::Number>,
    numbers: &A,
) -> Result<ProbabilityPair<A::Number>> {
    match behaviour {
        EventBehaviour::Fixed(probability) => Ok(probability.clone()),
        EventBehaviour::Share(share, whole) => share_of(&event_probability(whole, when, numbers)?, share, numbers),
        EventBehaviour::Ageing(ageing) if let Some(probability) = ageing.probability(when, numbers)? => Ok(probability),
        _ => Err(not_rational("the probability of such a part")),
    }
}
