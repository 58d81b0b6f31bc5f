//! A Markov model as one tape, from a state to the weight and the target of each branch.

use indexmap::IndexMap;
use relitab_arithmetic::{Bounded, Field, MAX_WHOLE};
use relitab_base::Result;
use relitab_expr::{
    Allowed, Arithmetic, Code, Doubles, Frame, Interpreter, MIN, Operands, Operator, OutputReading, Recorded,
    Recording, Tape, TapeNode, Value, record,
};

use super::assignments::{self, FieldAssignment};
use super::packing::{Packing, finite};
use super::successor::{SuccessorVisitor, visit_successors};
use crate::chain::rules::{ChainRules, CompiledBranch};

/// A condition past which no state is explored.
pub struct ExplorationTarget<'a> {
    pub code: &'a Code,
    /// The frame slot from which the condition reads the state's variables.
    pub first_slot: usize,
    /// The variables around the call that has the condition as its target.
    pub frame: Frame<Bounded>,
}

/// A tape that computes the weight and the assignments of every branch. Its inputs are a state's variables.
pub struct TransitionKernel {
    pub tape: Tape,
    pub branches: Vec<KernelBranch>,
    /// The node that is not 0 in a state of the target, where no branch is taken.
    pub stops: TapeNode,
}

/// The nodes of the tape for one branch of a transition instance, or for staying in the state.
pub struct KernelBranch {
    /// The conditions of the branch, which is taken where none of them is 0.
    pub conditions: Vec<TapeNode>,
    /// The conjunction of those conditions.
    pub is_taken: TapeNode,
    /// The weight of the branch where it is taken.
    pub weight: TapeNode,
    /// The weight, or 0 where the branch is not taken. The tape does not run this step, which serves an export.
    pub rate: TapeNode,
    /// The fields that the branch changes, each with its new value.
    pub set: Vec<(usize, TapeNode)>,
}

/// Collects the branches while the successor function is recorded.
struct BranchRecorder<'a> {
    rules: &'a ChainRules,
    packing: &'a Packing,
    fields: Vec<Recorded>,
    branches: Vec<KernelBranch>,
}

impl TransitionKernel {
    /// Records the transitions from a symbolic state. Fails if the model does not fit on a tape.
    pub fn new(
        rules: &ChainRules,
        packing: &Packing,
        target: Option<&ExplorationTarget>,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Self> {
        let recording = Recording::default();
        let stops = match target {
            Some(target) => record_value(
                &recording,
                target.code,
                target.first_slot,
                packing,
                &mut run.in_frame(target.frame.clone()),
            )?,
            None => recording.whole(0),
        };

        let mut visitor = BranchRecorder { rules, packing, fields: inputs(packing, &recording), branches: Vec::new() };
        let goes_on = recording.operate(Operator::Equal, &stops, &recording.whole(0))?;
        if !recording.is_zero(&goes_on) {
            record(&recording, run, |run| {
                packing.fill(&mut run.frame, 0, |field| visitor.fields[field], &recording);
                recording.under(&goes_on, || visit_successors(rules, &mut visitor, run))
            })?;
        }

        let (branches, stops) = (visitor.branches, recording.node(stops));
        let outputs = branches
            .iter()
            .flat_map(|branch| branch.set.iter().map(|(_, value)| *value).chain([branch.is_taken, branch.weight]));
        let outputs = outputs.chain([stops]);
        Ok(Self { tape: recording.finish(outputs, OutputReading::SingleLanes)?, branches, stops })
    }
}

/// The lesser of a value and a cut. The value must be whole even where the cut is less.
fn held_at(cut: i64, value: Recorded, recording: &Recording) -> Result<Recorded> {
    recording.violation(&value, Allowed::whole(-MAX_WHOLE, MAX_WHOLE));
    recording.call(&MIN, Operands { law: None, numbers: &[value, recording.whole(cut)] })
}

/// An input of the tape for each field of a state.
fn inputs(packing: &Packing, recording: &Recording) -> Vec<Recorded> {
    packing.ranges().enumerate().map(|(field, range)| recording.whole_input(field, range)).collect()
}

/// Records a reward or a condition as a function of the state's variables.
pub fn record_value(
    recording: &Recording,
    code: &Code,
    first_slot: usize,
    packing: &Packing,
    run: &mut Interpreter<Doubles>,
) -> Result<Recorded> {
    record(recording, run, |run| {
        let fields = inputs(packing, recording);
        packing.fill(&mut run.frame, first_slot, |field| fields[field], recording);
        finite(code, run)
    })
}

impl BranchRecorder<'_> {
    fn push(&mut self, weight: Recorded, set: Vec<(usize, TapeNode)>, recording: &Recording) {
        let [weight, rate] = [weight, recording.masked(weight)].map(|number| recording.node(number));
        let (conditions, is_taken) = (recording.conditions(), recording.mask());
        self.branches.push(KernelBranch { conditions, is_taken, weight, rate, set });
    }
}

impl SuccessorVisitor<Recording> for BranchRecorder<'_> {
    fn taken(&mut self, branch: &CompiledBranch, weight: Recorded, run: &mut Interpreter<Recording>) -> Result<()> {
        let (recording, mut changed) = (run.numbers, IndexMap::new());
        for FieldAssignment { field, value, is_picked, code } in assignments::of(branch, self.packing, self.rules, run)?
        {
            let value = match self.packing.cut_of(field) {
                Some(cut) => held_at(cut, value, recording)?,
                None => value,
            };
            recording.under(&is_picked, || recording.violation(&value, self.packing.allowed(field)));

            let old = *changed.get(&field).unwrap_or(&self.fields[field]);
            let new = match is_picked {
                Recorded::Known(_) => value,
                Recorded::Varying(_) => recording
                    .select(&is_picked, &mut |holds| Ok(Value::Number(if holds { value } else { old })))?
                    .number(&code.place)?,
            };
            changed.insert(field, new);
        }
        let set = changed.into_iter().map(|(field, value)| (field, recording.node(value))).collect();
        self.push(weight, set, recording);
        Ok(())
    }

    fn stays(&mut self, weight: Recorded, run: &mut Interpreter<Recording>) -> Result<()> {
        self.push(weight, Vec::new(), run.numbers);
        Ok(())
    }
}
