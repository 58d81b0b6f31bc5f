//! Straight-line programs that work on many states, or many runs, at once.
//!
//! A step that is known to be exact, as arithmetic on a model's variables is, carries no bounds. One that depends on a
//! few small whole numbers alone is looked up in a `table`. The `schedule` gives registers to the steps that
//! are needed, and the `machine` runs their `instructions`.

mod instructions;
mod machine;
mod schedule;
mod table;

use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use indexmap::IndexSet;
use relitab_arithmetic::{Bounded, Doubt, MAX_WHOLE, Origin};
use relitab_laws::Form;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::functions::{Function, Operands};
use super::syntax::Operator;
use crate::allowed::Allowed;
use crate::value::Distribution;
use schedule::Schedule;
use table::Table;

pub use instructions::{LANES, Lanes, Register, Shorts};
pub use machine::{InputLanes, TapeMachine, set_bits};
pub use schedule::OutputReading;

/// The range of a truth value.
const TRUTHS: [f64; 2] = [0.0, 1.0];

/// A step of a tape by its position, which stands for its result.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct TapeNode(u32);

/// One operation of a tape. Numbers are kept as bits, so that equal steps are found and made once.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum TapeStep {
    /// The value, the digits beyond it and the error.
    Constant([u64; 3], Origin),
    Input(usize),
    /// An operation on the values alone.
    Bare(Operator, TapeNode, TapeNode),
    /// An operation that carries error bounds.
    Bounded(Operator, TapeNode, TapeNode),
    /// A condition, and the values where it is not 0 and where it is.
    Select(TapeNode, TapeNode, TapeNode),
    Call(Box<Invocation>),
    /// Gives a value a relative error.
    Computed(TapeNode, u64),
    /// A routine on the values alone of some nodes.
    Routine(SharedRoutine, Vec<TapeNode>),
}

/// A method that would take too many steps to be written on a tape, and that works on all lanes at once.
pub trait LaneRoutine: Debug + Send + Sync {
    /// The result in each lane.
    fn run(&self, inputs: &[&Lanes]) -> Lanes;
}

/// A routine that equals only itself.
#[derive(Debug, Clone)]
pub struct SharedRoutine(pub(super) Arc<dyn LaneRoutine>);

impl PartialEq for SharedRoutine {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for SharedRoutine {}

impl Hash for SharedRoutine {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Arc::as_ptr(&self.0).cast::<()>().hash(state);
    }
}

/// A call of a built-in function on a tape. A law is built again in each lane, from its form and its arguments.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Invocation {
    pub function: &'static Function,
    pub law: Option<(&'static Form, Vec<TapeNode>)>,
    pub numbers: Vec<TapeNode>,
}

/// What a check asks of the number in each lane.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum LaneTest {
    Beyond(Doubt),
    Within(Allowed),
    /// The number is known to a relative error, which is kept as bits.
    Known(u64),
}

/// Fails the lanes in which the mask is not 0 and the node does not pass the test.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct LaneCheck {
    mask: TapeNode,
    node: TapeNode,
    test: LaneTest,
}

/// A straight-line program without repeated steps, and the checks that a lane must pass for its results to count.
#[derive(Debug, Default)]
pub struct Tape {
    steps: IndexSet<TapeStep, FxBuildHasher>,
    /// The least and the greatest result of each step that gives exact whole numbers.
    wholes: Vec<Option<[f64; 2]>>,
    tables: Vec<Option<Box<Table>>>,
    /// The entries of all tables together.
    table_entries: usize,
    checks: IndexSet<LaneCheck, FxBuildHasher>,
    schedule: Schedule,
}

impl TapeNode {
    #[inline(always)]
    fn index(self) -> usize {
        self.0 as usize
    }
}

impl TapeStep {
    fn operands(&self) -> Vec<TapeNode> {
        match self {
            Self::Constant(..) | Self::Input(_) => Vec::new(),
            Self::Bare(_, left, right) | Self::Bounded(_, left, right) => vec![*left, *right],
            Self::Select(condition, holds, fails) => vec![*condition, *holds, *fails],
            Self::Call(call) => {
                call.law.iter().flat_map(|(_, arguments)| arguments).chain(&call.numbers).copied().collect()
            }
            Self::Computed(node, _) => vec![*node],
            Self::Routine(_, inputs) => inputs.clone(),
        }
    }
}

impl Invocation {
    /// The value of the call, given those of its operands. It is NaN where the interpreter would give an error.
    #[inline]
    fn value(&self, read: impl Fn(TapeNode) -> Bounded) -> Bounded {
        let undefined = Bounded::exact(f64::NAN);
        let read_all = |nodes: &[TapeNode]| SmallVec::<[Bounded; 3]>::from_iter(nodes.iter().map(|node| read(*node)));
        let numbers = read_all(&self.numbers);
        if numbers.iter().any(|number| number.value.is_nan()) {
            return undefined;
        }

        let mut law = None;
        if let Some((form, nodes)) = &self.law {
            let arguments = read_all(nodes);
            let values: SmallVec<[f64; 3]> = arguments.iter().map(|argument| argument.value).collect();
            let Ok(built) = (form.build)(&values) else { return undefined };
            law = Some(Distribution::new(form, arguments, Some(built)));
        }
        (self.function.value)(Operands { law: law.as_ref(), numbers: &numbers }).unwrap_or(undefined)
    }
}

/// Whether a number is an exact whole one.
fn is_whole(number: Bounded) -> bool {
    number.is_exact() && number.origin == Origin::Rational && number.value.fract() == 0.0
}

impl LaneTest {
    #[inline(always)]
    fn passes(self, number: Bounded) -> bool {
        match self {
            Self::Beyond(doubt) => !number.is_in_doubt(doubt),
            Self::Within(allowed) => allowed.contains(number.value),
            Self::Known(error) => number.is_within(f64::from_bits(error)),
        }
    }
}

impl Tape {
    /// How many steps have been recorded, needed or not.
    pub(super) fn len(&self) -> usize {
        self.steps.len()
    }

    /// The step that gives a node.
    #[inline]
    pub fn step(&self, node: TapeNode) -> &TapeStep {
        &self.steps[node.index()]
    }

    /// The number that a node gives, if its step is a constant.
    pub fn as_constant(&self, node: TapeNode) -> Option<Bounded> {
        let TapeStep::Constant(parts, origin) = *self.step(node) else { return None };
        let [value, low, error] = parts.map(f64::from_bits);
        Some(Bounded { value, low, error, origin })
    }

    fn is_exactly(&self, node: TapeNode, value: f64) -> bool {
        self.wholes[node.index()] == Some([value; 2])
    }

    fn is_truth(&self, node: TapeNode) -> bool {
        self.wholes[node.index()].is_some_and(|[low, high]| low >= 0.0 && high <= 1.0)
    }

    /// The number of steps that run, which is about what a run costs.
    pub fn cost(&self) -> usize {
        self.schedule.steps.len() + self.checks.len()
    }

    fn push(&mut self, step: TapeStep, wholes: Option<[f64; 2]>) -> TapeNode {
        if let Some(index) = self.steps.get_index_of(&step) {
            return TapeNode(index as u32);
        }
        let is_slow = match step {
            TapeStep::Bounded(..) | TapeStep::Call(_) => true,
            // Its operand would otherwise be looked up in every lane.
            TapeStep::Bare(Operator::Unequal, left, _) => self.wholes[left.index()].is_none(),
            _ => false,
        };
        let table = is_slow.then(|| Table::of(&step, self)).flatten();
        let wholes = wholes.or_else(|| table.as_ref()?.wholes());
        self.wholes.push(wholes.filter(|[low, high]| -MAX_WHOLE <= *low && *high <= MAX_WHOLE));
        self.table_entries += table.as_ref().map_or(0, |table| table.entries.len());
        self.tables.push(table.map(Box::new));
        TapeNode(self.steps.insert_full(step).0 as u32)
    }

    /// The step that gives a number in every lane.
    pub(super) fn constant(&mut self, number: Bounded) -> TapeNode {
        let Bounded { value, low, error, origin } = number;
        let step = TapeStep::Constant([value, low, error].map(f64::to_bits), origin);
        self.push(step, is_whole(number).then_some([value; 2]))
    }

    /// The step that reads an input. `wholes` is its range, if it is an exact whole number.
    pub(super) fn input(&mut self, index: usize, wholes: Option<[f64; 2]>) -> TapeNode {
        self.push(TapeStep::Input(index), wholes)
    }

    /// The operand that an operation leaves as it is, if there is one.
    fn unchanged(&self, operator: Operator, left: TapeNode, right: TapeNode) -> Option<TapeNode> {
        use Operator::{Add, And, Divide, Multiply, Or, Subtract, Unequal};
        match operator {
            Add if self.is_exactly(left, 0.0) => Some(right),
            Add | Subtract if self.is_exactly(right, 0.0) => Some(left),
            Multiply if self.is_exactly(left, 1.0) => Some(right),
            Multiply | Divide if self.is_exactly(right, 1.0) => Some(left),
            And if self.is_exactly(left, 1.0) && self.is_truth(right) => Some(right),
            And if self.is_exactly(right, 1.0) && self.is_truth(left) => Some(left),
            Or if self.is_exactly(left, 0.0) && self.is_truth(right) => Some(right),
            Unequal if self.is_exactly(right, 0.0) && self.is_truth(left) => Some(left),
            _ => None,
        }
    }

    /// The range of an operation's results, if they are sure to be exact whole numbers.
    fn whole_results(&self, operator: Operator, left: TapeNode, right: TapeNode) -> Option<[f64; 2]> {
        let (left, right) = (self.wholes[left.index()]?, self.wholes[right.index()]?);
        match operator {
            Operator::Divide | Operator::Power => None,
            Operator::Add | Operator::Subtract | Operator::Multiply => {
                let corners = left.map(|left| right.map(|right| operator.on_doubles(left, right)));
                let corners = corners.as_flattened().iter().copied();
                let range = [corners.clone().fold(f64::MAX, f64::min), corners.fold(f64::MIN, f64::max)];
                (-MAX_WHOLE < range[0] && range[1] < MAX_WHOLE).then_some(range)
            }
            _ => Some(TRUTHS),
        }
    }

    /// The result of a comparison or a conjunction, if the ranges of its operands settle it.
    fn settled_truth(&self, operator: Operator, left: TapeNode, right: TapeNode) -> Option<f64> {
        if operator == Operator::And {
            return (self.is_exactly(left, 0.0) || self.is_exactly(right, 0.0)).then_some(0.0);
        }
        let (left, right) = (self.wholes[left.index()]?, self.wholes[right.index()]?);
        // The difference of the two sides is least, and greatest, at these ends.
        let [least, greatest] = [(left[0], right[1]), (left[1], right[0])].map(|(x, y)| operator.on_doubles(x, y));
        let is_settled = match operator {
            Operator::Equal | Operator::Unequal => left[1] < right[0] || right[1] < left[0],
            _ => operator.precedence() == Operator::COMPARISON && least == greatest,
        };
        is_settled.then_some(least)
    }

    /// The step for an operation without error bounds. Constants are folded, and identities dropped.
    pub(super) fn bare(&mut self, operator: Operator, left: TapeNode, right: TapeNode) -> TapeNode {
        if let Some((left, right)) = self.as_constant(left).zip(self.as_constant(right)) {
            return self.constant(Bounded::exact(operator.on_doubles(left.value, right.value)));
        }
        if let Some(truth) = self.settled_truth(operator, left, right) {
            return self.constant(Bounded::exact(truth));
        }
        let is_logical = matches!(operator, Operator::And | Operator::Or);
        let wholes = if is_logical { Some(TRUTHS) } else { self.whole_results(operator, left, right) };
        self.unchanged(operator, left, right)
            .unwrap_or_else(|| self.push(TapeStep::Bare(operator, left, right), wholes))
    }

    /// The step for an operation with error bounds, or without them if its results are sure to be exact.
    pub(super) fn bounded(&mut self, operator: Operator, left: TapeNode, right: TapeNode) -> TapeNode {
        if self.whole_results(operator, left, right).is_some() {
            return self.bare(operator, left, right);
        }
        // A lane in which a comparison is not exact fails its check, so the others are truths.
        let wholes = (operator.precedence() == Operator::COMPARISON).then_some(TRUTHS);
        self.unchanged(operator, left, right)
            .unwrap_or_else(|| self.push(TapeStep::Bounded(operator, left, right), wholes))
    }

    /// The step that gives `holds` where the condition is not 0, and `fails` elsewhere.
    pub(super) fn select(&mut self, condition: TapeNode, holds: TapeNode, fails: TapeNode) -> TapeNode {
        match self.as_constant(condition) {
            Some(known) if known.value == 0.0 => fails,
            Some(_) => holds,
            None if holds == fails => holds,
            None if self.is_truth(holds) && self.is_exactly(fails, 0.0) => self.bare(Operator::And, condition, holds),
            None if self.is_exactly(holds, 1.0) && self.is_truth(fails) => self.bare(Operator::Or, condition, fails),
            None => {
                let both = self.wholes[holds.index()].zip(self.wholes[fails.index()]);
                let wholes = both.map(|(holds, fails)| [holds[0].min(fails[0]), holds[1].max(fails[1])]);
                self.push(TapeStep::Select(condition, holds, fails), wholes)
            }
        }
    }

    /// The step that calls a built-in function.
    pub(super) fn call(&mut self, invocation: Invocation) -> TapeNode {
        self.push(TapeStep::Call(Box::new(invocation)), None)
    }

    /// The step that runs a routine.
    pub(super) fn routine(&mut self, routine: Arc<dyn LaneRoutine>, inputs: Vec<TapeNode>) -> TapeNode {
        self.push(TapeStep::Routine(SharedRoutine(routine), inputs), None)
    }

    /// The step that gives the value of a node a relative error, as the result of a numerical method.
    pub(super) fn computed(&mut self, node: TapeNode, relative_error: f64) -> TapeNode {
        match self.as_constant(node) {
            Some(known) => self.constant(Bounded::computed(known.value, relative_error)),
            None => self.push(TapeStep::Computed(node, relative_error.to_bits()), None),
        }
    }

    /// Whether a node is sure to pass a test in every lane, so that no check is needed.
    pub(super) fn always_passes(&self, node: TapeNode, test: LaneTest) -> bool {
        if let Some(known) = self.as_constant(node) {
            return test.passes(known);
        }
        if let Some(table) = self.table(node) {
            return table.entries.iter().all(|entry| test.passes(*entry));
        }
        let is_comparison = matches!(self.step(node), TapeStep::Bounded(..));
        match (self.wholes[node.index()], test) {
            (None, _) => false,
            (Some(_), LaneTest::Known(_)) => true,
            (Some(_), LaneTest::Beyond(doubt)) => !(is_comparison && doubt == Doubt::Value),
            (Some([low, high]), LaneTest::Within(allowed)) => {
                let is_one_stretch = low >= allowed.low || (low == 0.0 && allowed.low <= 1.0);
                is_one_stretch && allowed.contains(low) && allowed.contains(high)
            }
        }
    }

    /// Adds a check, which fails the lanes where the mask is not 0 and the node does not pass the test.
    pub(super) fn check(&mut self, mask: TapeNode, node: TapeNode, test: LaneTest) {
        self.checks.insert(LaneCheck { mask, node, test });
    }

    /// A step that is 1 where a node is not 0, and else 0.
    pub(super) fn truth_of(&mut self, node: TapeNode) -> TapeNode {
        let is_never_zero = self.table(node).is_some_and(|table| table.entries.iter().all(|entry| entry.value != 0.0));
        let [zero, one] = [0.0, 1.0].map(|value| self.constant(Bounded::exact(value)));
        if is_never_zero { one } else { self.bare(Operator::Unequal, node, zero) }
    }

    /// Settles the steps that run: those that the checks need, and these outputs.
    pub(super) fn scheduled(mut self, outputs: impl IntoIterator<Item = TapeNode>, reading: OutputReading) -> Self {
        self.schedule = Schedule::new(&self, outputs, reading);
        self
    }
}
