//! Runs trials: on a tape and on all threads where the body can be recorded, and one by one in the interpreter elsewhere.

use std::rc::Rc;

use rayon::prelude::*;
use relitab_base::threads::checkpoint;
use relitab_base::{Algorithm, Error, Result, number};
use relitab_expr::{
    Arithmetic, Code, Doubles, Interpreter, LANES, OutputReading, Recorded, Recording, Tape, TapeMachine, TapeNode,
};
use relitab_laws::ScoreMap;
use relitab_markov::Methods;
use relitab_sampling::{Batch, Outcome, Trial, Trials};
use rustc_hash::FxHashMap;

use super::bindings::RunBindings;
use super::calculus_body::CalculationBody;
use super::recorder::Recorder;
use super::trials_draws::{Draws, drawn, shaped};
use super::trials_limit_states::LimitState;

/// The trials that a thread takes at once.
const PIECE: usize = 32 * LANES;
/// A lane whose value is less certain than this share is left to the interpreter.
const KNOWN: f64 = 1e-6;

/// A body with the names that its trials draw.
pub(super) struct TrialRunner<'r, 'a, 'p> {
    body: &'r mut CalculationBody<'a, 'p>,
    draws: &'r Draws<'p>,
    limit_states: Vec<LimitState<'a>>,
    /// The tape of each outcome that has been asked for, with the node of its value; `None` if it has no tape.
    tapes: FxHashMap<Outcome, Option<(Tape, TapeNode)>>,
    /// The methods of a typical trial, which stands for all.
    pub methods: Methods,
}

/// The score of a dimension in a typical trial. No two are equal, since a sample of equal values has no estimate.
fn typical(dimension: usize) -> f64 {
    libm::sin(dimension as f64)
}

/// An outcome in any kind of number.
pub(super) fn outcome_of<A: Arithmetic>(
    outcome: Outcome,
    body: &Code,
    limit_states: &[LimitState],
    run: &mut Interpreter<A>,
) -> Result<A::Number> {
    match outcome {
        Outcome::Value => run.number(body),
        Outcome::Margin(index) => limit_states[index].margin(run),
    }
}

impl<'r, 'a, 'p> TrialRunner<'r, 'a, 'p> {
    /// Tries one point in the interpreter, which shows the methods, and the errors that a tape cannot see.
    pub fn new(
        body: &'r mut CalculationBody<'a, 'p>,
        draws: &'r Draws<'p>,
        limit_states: Vec<LimitState<'a>>,
    ) -> Result<Self> {
        let mut runner = Self { body, draws, limit_states, tapes: FxHashMap::default(), methods: Methods::default() };
        let (value, methods) =
            runner.interpreted(Outcome::Value, &Vec::from_iter((1..=draws.dimensions()).map(typical)));
        value?;
        if methods.is_simulated() {
            let error = Error::accuracy("this rests on a simulation, whose noise would blur its law");
            return Err(error.at(&runner.body.code.place).hint("`plan` shows which measure is simulated"));
        }
        runner.methods = methods.without_a_guess();
        runner.record(Outcome::Value);
        Ok(runner)
    }

    /// The outcome of one trial by the interpreter, with its methods, which stay out of the run's own log.
    fn interpreted(&mut self, outcome: Outcome, scores: &[f64]) -> (Result<f64>, Methods) {
        checkpoint();
        let (CalculationBody { evaluator, code, frame, .. }, draws) = (&mut *self.body, self.draws);
        let of_the_run = std::mem::take(&mut evaluator.method_log);
        let found = evaluator.method_log.clone().during(|| {
            draws.in_a_trial(evaluator, |evaluator| {
                let value = draws.bind(evaluator, scores).and_then(|()| {
                    outcome_of(
                        outcome,
                        code,
                        &self.limit_states,
                        &mut Interpreter::new(&Doubles, evaluator, frame.clone()),
                    )
                });
                value
                    .map(|value| value.value)
                    .map_err(|error| error.continued(&format!(", in the trial with {}", draws.shown(evaluator))))
            })
        });
        evaluator.method_log = of_the_run;
        found
    }

    fn record(&mut self, outcome: Outcome) {
        let (CalculationBody { evaluator, code, frame, .. }, draws) = (&mut *self.body, self.draws);
        let choice = evaluator.strategy.choose(Algorithm::Lanes, &[Algorithm::SingleRuns, Algorithm::Lanes]);
        let record = || {
            let recording = Recording::default();
            let node = draws.in_a_trial(evaluator, |evaluator| {
                let (bindings, mut inputs) = (RunBindings::new(evaluator.program, evaluator.point.clone(), []), 0..);
                for name in &draws.names {
                    let mut input = |_: &_| Ok(recording.input(inputs.next().expect("it has no end")));
                    bindings.once(name.id, || shaped(&name.laws, &name.law.place, &mut input))?;
                }
                let recorder = &mut Recorder {
                    recording: &recording,
                    bindings: Rc::new(bindings),
                    inputs: 1 << draws.axis,
                    evaluator,
                };
                let run = &mut Interpreter::new(&recording, recorder, frame.map(|number| Recorded::Known(*number)));
                outcome_of(outcome, code, &self.limit_states, run).map(|value| recording.node(value))
            });
            let node = node.ok()?;
            Some((recording.finish([node], OutputReading::Registers).ok()?, node))
        };
        self.tapes
            .entry(outcome)
            .or_insert_with(|| (choice == Algorithm::Lanes && draws.are_independent()).then(record).flatten());
    }
}

/// Fills in some trials from an index on. One that the tape cannot do is left with NaN.
fn run_a_tape((tape, node): &(Tape, TapeNode), maps: &[ScoreMap], batch: &Batch, first: usize, trials: &mut [Trial]) {
    let (mut machine, mut scores) = (TapeMachine::new(tape), vec![0.0; LANES * maps.len()]);
    for (first, trials) in (first..).step_by(LANES).zip(trials.chunks_mut(LANES)) {
        checkpoint();
        for (lane, (trial, scores)) in trials.iter_mut().zip(scores.chunks_mut(maps.len())).enumerate() {
            trial.weight = batch.point(first + lane, scores);
        }
        machine.run(|dimension, register| {
            (0..LANES)
                .for_each(|lane| register.set(lane, drawn(maps[dimension].at(scores[lane * maps.len() + dimension]))));
        });
        for (lane, trial) in trials.iter_mut().enumerate() {
            let value = machine.register(*node).get(lane);
            trial.value = if !machine.has_failed(lane) && value.is_within(KNOWN) { value.value } else { f64::NAN };
        }
    }
}

impl Trials for TrialRunner<'_, '_, '_> {
    fn dimensions(&self) -> usize {
        self.draws.dimensions()
    }

    fn is_quick(&self) -> bool {
        self.tapes[&Outcome::Value].is_some()
    }

    fn limit_states(&self) -> usize {
        self.limit_states.len()
    }

    fn run(&mut self, outcome: Outcome, batch: &Batch) -> Result<Vec<Trial>> {
        self.record(outcome);
        let (maps, mut trials) = (&self.draws.maps, vec![Trial::OPEN; batch.indices.len()]);
        if let Some(tape) = &self.tapes[&outcome] {
            let pieces = trials.par_chunks_mut(PIECE).enumerate();
            pieces
                .for_each(|(piece, trials)| run_a_tape(tape, maps, batch, batch.indices.start + piece * PIECE, trials));
        }
        batch
            .complete(outcome, self.dimensions(), &mut trials, |scores| self.interpreted(outcome, scores).0)
            .map(|()| trials)
    }

    fn fault(&mut self, scores: &[f64]) -> Error {
        self.interpreted(Outcome::Value, scores).0.map_or_else(|error| error, infinite_term)
    }
}

/// The error of a trial that has a value, but no finite term in a mean.
pub(super) fn infinite_term(value: f64) -> Error {
    Error::accuracy(format!(
        "a trial gives {}, whose term is infinite or undefined",
        number::brief(value, number::USUAL_DIGITS)
    ))
}
