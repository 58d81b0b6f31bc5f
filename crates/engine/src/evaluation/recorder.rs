//! Records what a run computes as a tape, with some axes or some drawn values as its inputs.

use std::rc::Rc;

use relitab_arithmetic::Doubt;
use relitab_base::{Place, Result};
use relitab_expr::{
    Arithmetic, Call, Code, Constants, Context, Frame, Interpreter, OutputReading, Recorded, Recording, Tape, TapeNode,
    Value,
};
use relitab_models::{Axes, Dependence};

use super::bindings::RunBindings;
use super::evaluator::Evaluator;

/// The context in which the interpreter writes a run on a tape.
pub(super) struct Recorder<'a, 'p> {
    pub recording: &'a Recording,
    /// The globals, among which those that are inputs are known from the start.
    pub bindings: Rc<RunBindings<'p, Recorded>>,
    /// The axes that stand for the inputs.
    pub inputs: Axes,
    /// The evaluator for all that no input reaches. Its models keep their graphs and diagrams for the tape too.
    pub evaluator: &'a mut Evaluator<'p>,
}

/// A run as a tape.
pub(crate) struct RunTape {
    pub tape: Tape,
    pub measures: Vec<TapeNode>,
}

/// Records the first `measures` globals as a tape whose inputs are some axes. The other axes keep the values that they
/// have in the evaluator.
pub(crate) fn record(
    recording: Recording,
    evaluator: &mut Evaluator,
    inputs: &[usize],
    measures: usize,
) -> Result<RunTape> {
    let program = evaluator.program;
    let bound = inputs.iter().enumerate().map(|(input, axis)| (*axis, recording.input(input)));
    let mut recorder = Recorder {
        recording: &recording,
        bindings: Rc::new(RunBindings::new(program, evaluator.point.clone(), bound)),
        inputs: inputs.iter().map(|axis| 1 << axis).sum(),
        evaluator,
    };

    let mut nodes = Vec::new();
    for measure in 0..measures {
        let place = &program.code(measure).place;
        nodes.push(recording.node(recorder.global(measure, place)?.number(place)?));
    }
    Ok(RunTape { tape: recording.finish(nodes.iter().copied(), OutputReading::Registers)?, measures: nodes })
}

impl Recorder<'_, '_> {
    fn varies(&self, dependence: Dependence) -> bool {
        dependence.axes & self.inputs != 0
    }

    fn constants(&mut self) -> Constants<'_> {
        Constants { recording: self.recording, doubles: self.evaluator }
    }
}

impl Context<Recording> for Recorder<'_, '_> {
    fn global(&mut self, id: usize, place: &Place) -> Result<Value<Recorded>> {
        let (bindings, recording) = (self.bindings.clone(), self.recording);
        if self.varies(bindings.program.globals[id].dependence) {
            return recording.unconditionally(|| bindings.global(id, place, recording, self));
        }
        let value = self.constants().global(id, place)?;
        // A half-width or a guess must be carried through each run by itself.
        let methods = self.evaluator.methods(id);
        if methods.is_simulated() || methods.has_guessed() { Err(Recording::declined()) } else { Ok(value) }
    }

    fn measure(&mut self, call: &Call, frame: &Frame<Recorded>) -> Result<Recorded> {
        let bindings = self.bindings.clone();
        if bindings.program.reads_time_inside(call) {
            return Err(Recording::declined());
        }
        let (recording, consultation) = (self.recording, self.evaluator.consultation(call.model));
        bindings.program.model(call.model).record(
            call,
            &consultation.request(),
            &mut Interpreter::new(recording, self, frame.clone()),
        )
    }

    fn is_drawn(&self, code: &Code) -> bool {
        self.evaluator.is_drawn(code)
    }

    fn settle(&mut self, code: &Code, doubt: Doubt, frame: &Frame<Recorded>) -> Result<Option<Recorded>> {
        if self.varies(self.bindings.program.dependence([code])) {
            return Ok(Some(self.recording.fail_lanes()));
        }
        self.constants().settle(code, doubt, frame)
    }
}
