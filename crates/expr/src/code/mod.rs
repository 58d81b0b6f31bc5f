//! An expression whose names are resolved, so that evaluation looks nothing up.

pub mod shared;

use std::sync::{Arc, OnceLock};

use relitab_base::{Error, Place};
use relitab_laws::Form;
use relitab_measures::{Measure, Role, Sought};
use smallvec::SmallVec;

use super::functions::Function;
use super::syntax::{Folding, Operation, Operator};
use super::value_functions::ValueFunction;
use crate::literal::Literal;
use shared::Shared;

/// A compiled expression: an operation, and the place in the source at which its errors are shown.
#[derive(Debug)]
pub struct Code {
    pub op: Op,
    pub place: Place,
}

/// The operation at a node of compiled code, with its operands.
#[derive(Debug)]
pub enum Op {
    Constant(Literal),
    /// A state or loop variable, by its position in the frame.
    Slot(usize),
    Family(Box<FamilyReading>),
    /// A value that is computed once for a run.
    Global(usize),
    List(Vec<Code>),
    /// A list of typed numbers, which is a column of a data table.
    Numbers(Arc<[f64]>),
    Negate(Box<Code>),
    Not(Box<Code>),
    Binary(Operator, Box<[Code; 2]>),
    /// `list[index]`.
    Index(Box<[Code; 2]>),
    /// A condition, the value where it holds, and the value where it fails.
    If(Box<[Code; 3]>),
    /// A call of a function that gives a number.
    Function(&'static Function, Vec<Code>),
    /// A distribution, with its arguments in the order of the form.
    Law(&'static Form, Vec<Code>),
    /// A call of a function of lists or laws.
    ValueFunction(&'static ValueFunction, Vec<Code>),
    /// A sum, product, minimum, maximum or list over whole numbers. The parts are the range's two ends and the body.
    Fold {
        folding: Folding,
        name: Box<str>,
        slot: usize,
        parts: Box<[Code; 3]>,
    },
    Measure(Box<Call>),
    Calculus(Box<Calculation>),
    Parts(Box<OfParts>),
    /// A long label, which is evaluated once in each state.
    Shared(Arc<Shared>),
    /// A comparison that takes an undefined side as unequal to all, where it would else be an error.
    Lenient(Box<Code>),
    Columns(Box<Columns>),
}

/// A family of state variables, with the indices that follow its name.
#[derive(Debug)]
pub struct FamilyReading {
    pub name: Box<str>,
    pub slot: usize,
    pub indices: Vec<Code>,
    /// Whether each index counts the items from 1, as that of `sum(x)` does, whatever the family's own indices are.
    pub are_positions: Vec<bool>,
}

/// An argument over states that reads other measures of its model, each as if the model started in the state at hand.
#[derive(Debug)]
pub struct Columns {
    /// The slot for the value of the first call.
    pub first_slot: usize,
    /// What is wanted of each call.
    pub wanted: Vec<Sought>,
    /// The calls, and then the body.
    pub parts: Vec<Code>,
}

/// An expression that only a structure can evaluate, since it reads the state of the structure's parts.
#[derive(Debug)]
pub struct OfParts {
    pub reading: PartFunction,
    pub arguments: Vec<Code>,
    /// The slot that stands for the structure's state.
    pub slot: usize,
}

/// What an expression reads of a structure's parts: one member, or a function of several.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PartFunction {
    /// A part or a gate, by its position among the model's names. The arguments are its indices.
    Member(usize),
    AtLeast,
    Connected,
    Flow,
    PriorityAnd,
    PriorityOr,
    Spare,
}

impl PartFunction {
    /// The hint for a part that stands where its state cannot be read.
    pub const PLACES: &str = "parts may stand in conditions, arithmetic, `if`, functions of numbers, and finite sums";

    /// The functions of parts, each with its name, how its arguments are written, and their least and greatest number.
    pub const FUNCTIONS: [(Self, &str, &str, [usize; 2]); 6] = [
        (Self::AtLeast, "at_least", "k, a, b, …", [2, usize::MAX]),
        (Self::Connected, "connected", "a, b, …", [0, usize::MAX]),
        (Self::Flow, "flow", "a, b", [2, 2]),
        (Self::PriorityAnd, "pand", "a, b, …", [1, usize::MAX]),
        (Self::PriorityOr, "por", "a, b, …", [1, usize::MAX]),
        (Self::Spare, "spare", "primary, spare, …", [1, usize::MAX]),
    ];

    /// The function of parts that has this name, if there is one.
    pub fn named(name: &str) -> Option<Self> {
        Self::FUNCTIONS.into_iter().find(|(_, known, ..)| *known == name).map(|(reading, ..)| reading)
    }
}

/// A compiled integral, expectation, optimum, root, derivative, `with` or `law`.
#[derive(Debug)]
pub struct Calculation {
    pub operation: Operation,
    /// Whether the range of each variable has only whole numbers. It is empty if the variables have no ranges.
    pub are_whole: Vec<bool>,
    /// The name of each variable, and where its value goes.
    pub variables: Vec<(String, Target)>,
    /// The values of the variables in turn, and then the body. The body of a law that is given by a tail is the list
    /// of both tails, the distribution function first.
    pub parts: Vec<Code>,
    /// The first slot that the calculation sets itself.
    pub first_slot: usize,
    /// Whether the calculation stands in an experiment's measure, not in a parameter or a model.
    pub in_measure: bool,
}

/// Where a variable of a `Calculation` puts its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Slot(usize),
    /// A parameter, which has an axis of its own for this, so that all that depends on it follows.
    Parameter {
        id: usize,
        axis: usize,
    },
    /// An axis of its own for a set of cases, so that all that depends on the case follows.
    Cases {
        axis: usize,
    },
}

impl Target {
    /// The axis through which the target is set; `None` for a slot.
    pub fn axis(self) -> Option<usize> {
        match self {
            Self::Slot(_) => None,
            Self::Parameter { axis, .. } | Self::Cases { axis } => Some(axis),
        }
    }
}

impl Calculation {
    /// Whether the range of the first variable has only whole numbers.
    pub fn is_whole(&self) -> bool {
        self.are_whole.first() == Some(&true)
    }

    /// The expression that is integrated, optimised or otherwise evaluated.
    pub fn body(&self) -> &Code {
        &self.parts[self.parts.len() - 1]
    }
}

impl Columns {
    /// The expression that reads the values of the calls.
    pub fn body(&self) -> &Code {
        &self.parts[self.wanted.len()]
    }
}

/// A compiled call of a model's measure, `model.measure(…)`.
#[derive(Debug)]
pub struct Call {
    pub model: usize,
    pub measure: &'static Measure,
    /// The measure's own arguments, and then a coefficient for each name that is `counted`.
    pub arguments: Vec<Code>,
    /// The names whose firings the reward counts, by their positions among those of the model's transitions.
    pub counted: Vec<usize>,
    /// Where in the frame the arguments expect the model's variables.
    pub first_slot: usize,
    /// Whether the call stands in an experiment's measure, not in a parameter or a model.
    pub in_measure: bool,
    /// A warning about the call that some run has raised. Nothing that is computed reads it.
    pub warning: OnceLock<Error>,
}

impl Call {
    /// Each argument of the call, with the role that the measure gives it.
    pub fn arguments_by_role(&self) -> impl Iterator<Item = (Role, &Code)> {
        self.measure.roles().zip(&self.arguments)
    }

    /// What one firing earns, for each name that is `counted`. It reads the state before the firing.
    pub fn coefficients(&self) -> &[Code] {
        &self.arguments[self.arguments.len() - self.counted.len()..]
    }

    /// The first argument that has a role, if any has.
    pub fn argument(&self, wanted: Role) -> Option<&Code> {
        self.arguments_by_role().find(|(role, _)| *role == wanted).map(|(_, code)| code)
    }

    /// The slots from around the call that its arguments read.
    pub fn free_slots(&self) -> impl Iterator<Item = usize> {
        self.arguments.iter().flat_map(Code::free_slots).filter(|slot| *slot < self.first_slot)
    }
}

impl Code {
    /// The operands of this node. A shared label gives the variables and globals that it reads.
    pub fn children(&self) -> &[Code] {
        match &self.op {
            Op::Constant(_) | Op::Slot(_) | Op::Global(_) | Op::Numbers(_) => &[],
            Op::List(items) | Op::Function(_, items) | Op::Law(_, items) | Op::ValueFunction(_, items) => items,
            Op::Negate(inner) | Op::Not(inner) | Op::Lenient(inner) => std::slice::from_ref(inner),
            Op::Binary(_, parts) | Op::Index(parts) => &parts[..],
            Op::If(parts) | Op::Fold { parts, .. } => &parts[..],
            Op::Measure(call) => &call.arguments,
            Op::Calculus(calculation) => &calculation.parts,
            Op::Parts(parts) => &parts.arguments,
            Op::Family(reading) => &reading.indices,
            Op::Shared(shared) => &shared.reads,
            Op::Columns(columns) => &columns.parts,
        }
    }

    /// Calls `visit` on this node and on all below it.
    pub fn walk<'c>(&'c self, visit: &mut impl FnMut(&'c Code)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    /// The slots that the expression reads and does not set itself. A loop or a measure sets the highest ones.
    pub fn free_slots(&self) -> SmallVec<[usize; 4]> {
        let mut read = SmallVec::new();
        let mut first_set = usize::MAX;
        self.walk(&mut |code| match &code.op {
            Op::Slot(slot) if !read.contains(slot) => read.push(*slot),
            Op::Parts(parts) if !read.contains(&parts.slot) => read.push(parts.slot),
            Op::Family(reading) if !read.contains(&reading.slot) => read.push(reading.slot),
            Op::Fold { slot, .. } => first_set = first_set.min(*slot),
            Op::Measure(call) => first_set = first_set.min(call.first_slot),
            Op::Calculus(calculation) => first_set = first_set.min(calculation.first_slot),
            _ => {}
        });
        read.retain(|slot| *slot < first_set);
        read
    }

    /// The operands of `a op b op c …` for one operator, in their order. Any other expression is its own only operand.
    pub fn operands(&self, operator: Operator) -> Vec<&Code> {
        let (mut operands, mut open) = (Vec::new(), vec![self]);
        while let Some(code) = open.pop() {
            match &code.op {
                Op::Binary(same, sides) if *same == operator => open.extend(sides.iter().rev()),
                _ => operands.push(code),
            }
        }
        operands
    }

    /// The value of a literal or a negated one, if its double says all that was typed.
    pub fn as_typed_number(&self) -> Option<f64> {
        match &self.op {
            Op::Constant(Literal { number, digits: None }) => Some(number.value),
            Op::Negate(inner) => inner.as_typed_number().map(|value| 0.0 - value),
            _ => None,
        }
    }
}
