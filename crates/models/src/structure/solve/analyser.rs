//! A structure as one run has built it, and what an arithmetic must be able to do with it.

use std::cell::RefCell;
use std::rc::Rc;

use relitab_base::{Error, Result};
use relitab_expr::{Arithmetic, Call, Code, Frame, Interpreter};
use relitab_logic::bdd::ProbabilityPair;
use relitab_logic::circuit::{Gate, Wire};
use relitab_markov::Methods;
use rustc_hash::FxHashMap;

use super::cluster::Cluster;
use super::numeric::PreparedCondition;
use crate::interface::SolveRequest;
use crate::limits::max_nodes;
use crate::structure::logic::lower::Lowering;
use crate::structure::logic::shape::{ConditionDiagram, StructureShape};
use crate::structure::logic::term::StructureTerm;
use crate::structure::parts::ageing::When;
use crate::structure::parts::behaviour::{EventBehaviour, EventBehaviours};
use crate::structure::rules::StructureRules;

/// The size beyond which a shape, which grows from call to call, is dropped and built again.
const MAX_SHAPE_BYTES: usize = 1 << 30;

/// The output wires of a chain, and how many of the first of them stop it.
pub type Outputs = (Vec<Wire>, usize);

/// A shape with the behaviours of its events in one run, and the chains that have been built with their rates.
pub struct BuiltStructure<N> {
    pub shape: Rc<StructureShape>,
    pub behaviours: EventBehaviours<N>,
    /// The constant that stands for each event of probability 0 or 1.
    certain: FxHashMap<Wire, Wire>,
    /// The conditions in which those constants have been put so far.
    simplified: RefCell<FxHashMap<Wire, Wire>>,
    /// The conditions that have been prepared so far.
    pub prepared: RefCell<FxHashMap<Wire, Rc<PreparedCondition>>>,
    /// The chain of each set of outputs so far; `None` where the order of simultaneous failures matters.
    pub clusters: RefCell<FxHashMap<Outputs, Option<Rc<Cluster>>>>,
}

/// A built structure with the interpreter and the request of one call. Its methods compute probabilities and measures.
pub struct Analyser<'a, 'r, A: Arithmetic> {
    pub rules: &'a StructureRules,
    pub shape: Rc<StructureShape>,
    pub built: Rc<BuiltStructure<A::Number>>,
    pub request: &'a SolveRequest<'a>,
    pub run: &'a mut Interpreter<'r, A>,
    /// The slot that stands for the state in the present call.
    pub slot: usize,
    /// The methods behind the shape and the rates.
    methods: Methods,
}

/// A decision diagram, and the probability of each event at one instant.
pub struct WeightedDiagram<N> {
    pub diagram: Rc<ConditionDiagram>,
    pub events: Vec<ProbabilityPair<N>>,
}

/// A function that gives a value at each instant, or at each phase of the long run.
pub type InstantFunction<'f, A> = dyn FnMut(
        &mut Analyser<A>,
        &When<<A as relitab_arithmetic::Field>::Number>,
    ) -> Result<<A as relitab_arithmetic::Field>::Number>
    + 'f;

/// The operations on a structure that doubles do in one way, and exact numbers in another.
pub trait StructureArithmetic: Arithmetic<Number: 'static> {
    /// Does some work with `time()` set to a value, or unset. Exact arithmetic has no `time()`, and just does the work.
    fn at_time<T>(
        run: &mut Interpreter<Self>,
        time: Option<&Self::Number>,
        work: impl FnOnce(&mut Interpreter<Self>) -> T,
    ) -> T;

    /// The probability that an event has happened, if it stands in no chain with others.
    fn event_probability(
        analyser: &mut Analyser<Self>,
        event: usize,
        when: &When<Self::Number>,
    ) -> Result<ProbabilityPair<Self::Number>>;

    /// The decision diagram of a condition, with the probabilities of its events at an instant.
    fn weighted_diagram(
        analyser: &mut Analyser<Self>,
        wire: Wire,
        when: &When<Self::Number>,
    ) -> Result<WeightedDiagram<Self::Number>>;

    /// The probability of the condition of a weighted diagram.
    fn probability(&self, weighted: &WeightedDiagram<Self::Number>) -> Result<ProbabilityPair<Self::Number>>;

    /// The Birnbaum importance of each event: P(condition | event) - P(condition | no event).
    fn birnbaum(&self, weighted: &mut WeightedDiagram<Self::Number>) -> Result<Vec<Self::Number>>;

    /// The long-run mean of a function that reads some conditions. If the caller `needs_limit`, a periodic function is
    /// an error.
    fn long_run(
        analyser: &mut Analyser<Self>,
        wires: &[Wire],
        needs_limit: bool,
        function: &mut InstantFunction<Self>,
    ) -> Result<Self::Number>;

    /// Whether decision diagrams can give the probabilities of some conditions at an instant, or in the long run.
    fn suits_diagrams(analyser: &mut Analyser<Self>, wires: &[Wire], is_long_run: bool) -> Result<bool>;
}

impl<N: Clone> WeightedDiagram<N> {
    /// The conditional probability of the condition, given that one event has happened or has not.
    pub fn given<A: StructureArithmetic<Number = N>>(
        &mut self,
        event: usize,
        has_happened: bool,
        numbers: &A,
    ) -> Result<ProbabilityPair<N>> {
        let usual = std::mem::replace(&mut self.events[event], ProbabilityPair::certain(has_happened, numbers));
        let probability = numbers.probability(self);
        self.events[event] = usual;
        probability
    }
}

impl<'a, 'r, A: StructureArithmetic> Analyser<'a, 'r, A> {
    /// Takes the structure at this run's parameters from the cache, or builds it. The call's state is in `slot`.
    pub fn new(
        rules: &'a StructureRules,
        slot: usize,
        request: &'a SolveRequest<'a>,
        run: &'a mut Interpreter<'r, A>,
    ) -> Result<Self> {
        let model_cache = &request.model_cache;
        let known = model_cache
            .all::<BuiltStructure<A::Number>>()
            .into_iter()
            .find(|(built, _)| built.shape.bytes() <= MAX_SHAPE_BYTES);
        let (built, methods) = match known {
            Some(known) => known,
            None => {
                model_cache.make_room();
                let (built, methods) =
                    request.method_log.during(|| A::at_time(run, None, |run| build(rules, request, run)));
                (Rc::new(built?), methods)
            }
        };
        request.method_log.note(methods);
        let analyser = Self { rules, shape: built.shape.clone(), built, request, run, slot, methods };
        analyser.keep();
        Ok(analyser)
    }

    /// Stores the shape and the built structure in the cache, with the sizes that they have grown to.
    pub fn keep(&self) {
        let of_clusters: usize = self.built.clusters.borrow().values().flatten().map(|cluster| cluster.bytes()).sum();
        self.request.model_cache.keep_shape(self.shape.clone(), self.shape.bytes(), self.methods);
        self.request.model_cache.keep(self.built.clone(), self.shape.bytes() + of_clusters, self.methods);
    }

    /// The arithmetic of the interpreter.
    pub fn numbers(&self) -> &'r A {
        self.run.numbers
    }

    /// The wire of a condition as it was written, without the effect of triggers.
    pub fn written_condition(&mut self, code: &Code) -> Result<Wire> {
        let mut lowering = Lowering::new(self.rules, &self.shape, self.slot);
        A::at_time(self.run, None, |run| lowering.condition(code, run))
    }

    /// The wire of a condition, with the triggers that need no chain written into it.
    pub fn condition(&mut self, code: &Code) -> Result<Wire> {
        let wire = self.written_condition(code)?;
        Ok(self.shape.resolved(wire))
    }

    /// Lowers a reward at a time, with the triggers that need no chain written into it and its zero values dropped.
    pub fn reward(&mut self, code: &Code, time: Option<&A::Number>) -> Result<StructureTerm<A::Number>> {
        let mut lowering = Lowering::new(self.rules, &self.shape, self.slot);
        let mut term = A::at_time(self.run, time, |run| lowering.term(code, run))?;
        term = term.without(|(value, _)| self.run.numbers.is_zero(value));
        term.values.iter_mut().for_each(|(_, wire)| *wire = self.shape.resolved(*wire));
        Ok(term)
    }

    /// The conjunction of two conditions.
    pub fn both(&self, first: Wire, second: Wire) -> Wire {
        self.shape.circuit.borrow_mut().and([first, second])
    }

    /// A condition with constants for the events of probability 0 or 1, by which a plant model switches its branches.
    pub fn without_certain_events(&self, wire: Wire) -> Wire {
        if self.built.certain.is_empty() {
            return wire;
        }
        let simplified = || self.shape.circuit.borrow_mut().substituted(wire, &self.built.certain);
        *self.built.simplified.borrow_mut().entry(wire).or_insert_with(simplified)
    }

    /// The probability that a condition holds at an instant.
    pub fn probability(&mut self, wire: Wire, when: &When<A::Number>) -> Result<ProbabilityPair<A::Number>> {
        let wire = self.without_certain_events(wire);
        let gate = self.shape.circuit.borrow().gate(wire);
        if let (Gate::Event(event), false) = (gate, self.shape.is_dynamic) {
            return Ok(A::event_probability(self, event, when)?.negated_if(wire.is_negated()));
        }
        let weighted = A::weighted_diagram(self, wire, when)?;
        self.numbers().probability(&weighted)
    }

    /// The mean of a term at an instant: Σ vᵢ P(Cᵢ).
    pub fn mean(&mut self, term: &StructureTerm<A::Number>, when: &When<A::Number>) -> Result<A::Number> {
        let (numbers, mut total) = (self.numbers(), self.numbers().whole(0));
        for (value, wire) in &term.values {
            let probability = self.probability(*wire, when)?.holds;
            // An infinite value counts for nothing where it cannot be.
            if !numbers.is_zero(&probability) || numbers.nearest(value).is_none_or(f64::is_finite) {
                total = numbers.add(&total, &numbers.multiply(value, &probability)?)?;
            }
        }
        Ok(total)
    }

    /// Adds to an error the place and the name of the part that an event belongs to.
    pub fn at_event(&self, event: usize, error: Error) -> Error {
        let instance = self.shape.instance_of(event);
        error.at(&self.rules.parts[instance.part].name.place).in_part(instance.describe(self.rules))
    }

    /// Evaluates the scalar argument of a call, such as a time or an order, which is in the caller's time.
    pub fn scalar(call: &Call, run: &mut Interpreter<A>) -> Result<Option<A::Number>> {
        let scalar = call.arguments_by_role().find(|(role, _)| !role.is_over_states());
        scalar.map(|(_, code)| run.settled_number(relitab_arithmetic::Doubt::Wholeness, code)).transpose()
    }
}

/// Evaluates the behaviours of the events, on a cached shape or a new one.
fn build<A: StructureArithmetic>(
    rules: &StructureRules,
    request: &SolveRequest,
    run: &mut Interpreter<A>,
) -> Result<BuiltStructure<A::Number>> {
    let run = &mut run.in_frame(Frame::default());
    let shape = match request
        .model_cache
        .all::<StructureShape>()
        .into_iter()
        .find(|(shape, _)| shape.bytes() <= MAX_SHAPE_BYTES)
    {
        Some((shape, methods)) => {
            request.method_log.note(methods);
            shape
        }
        None => Rc::new(StructureShape::new(rules, max_nodes(request.max_states), run)?),
    };
    let behaviours = EventBehaviours::new(rules, &shape, run)?;
    let is_zero = |side: &A::Number| run.numbers.nearest(side) == Some(0.0) && run.numbers.is_zero(side);
    let mut certain = FxHashMap::default();
    for (event, behaviour) in behaviours.all.iter().enumerate().filter(|_| !shape.is_dynamic) {
        if let EventBehaviour::Fixed(ProbabilityPair { holds, fails }) = behaviour
            && (is_zero(holds) || is_zero(fails))
        {
            certain.insert(shape.circuit.borrow_mut().event(event), Wire::constant(is_zero(fails)));
        }
    }
    Ok(BuiltStructure {
        shape,
        behaviours,
        certain,
        simplified: RefCell::default(),
        prepared: RefCell::default(),
        clusters: RefCell::default(),
    })
}
