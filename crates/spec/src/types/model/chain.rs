//! Markov chains and processes with clocks, as guarded transitions over integer variables.

use indexmap::IndexMap;
use relitab_expr::{Ast, Loop};

use super::coverage::Coverage;

/// A Markov chain, or a process with clocks, as guarded transitions over integer variables. A model of named states has
/// one nameless variable, the index of its state.
#[derive(Debug, Clone, Default)]
pub struct ChainDescription {
    pub is_discrete: bool,
    /// The lowest and highest value of each variable.
    pub ranges: Vec<(Ast, Ast)>,
    /// The loops of each variable that is a family, by its index. Its range may read their variables.
    pub families: IndexMap<usize, Vec<Loop>>,
    /// The variables whose ranges are only those of their type.
    pub unbounded: Vec<usize>,
    /// The initial distribution.
    pub starts: Vec<Start>,
    /// A condition that stands in place of `starts`: the initial states are those in which it holds, and they have no
    /// probabilities.
    pub initial_condition: Option<Ast>,
    pub transitions: Vec<Transition>,
    /// The rows of the key `matrix`, kept to check their sums. A diagonal entry written `rest` is `None`.
    pub matrix: Vec<Vec<Option<Ast>>>,

    /// Whether the enabled transitions share each step equally, as in a PRISM `dtmc`. They then have the same timing,
    /// which is compiled once.
    pub shares_steps_equally: bool,
    pub coverage: Coverage,
}

/// A new value for a variable, or for some members of a family.
#[derive(Debug, Clone)]
pub struct Assignment {
    /// The index of the variable among those of the model.
    pub variable: usize,
    /// The indices after the name of a family. Where some are left out, the value is a list, or one number for all.
    pub indices: Vec<Ast>,
    pub value: Ast,
}

/// The assignments of one branch, which all read the state before it.
pub type Assignments = Vec<Assignment>;

impl Assignment {
    /// A new value for a whole variable.
    pub fn new(variable: usize, value: Ast) -> Self {
        Self { variable, indices: Vec::new(), value }
    }
}

/// An initial state with its probability, or one for each value of the loops.
#[derive(Debug, Clone)]
pub struct Start {
    pub loops: Vec<Loop>,
    pub branch: Branch,
}

/// A guarded transition, or one for each value of the loops.
#[derive(Debug, Clone)]
pub struct Transition {
    /// The position of its name among those of the model's transitions, if it has one.
    pub name: Option<usize>,
    pub loops: Vec<Loop>,
    /// The named states that the transition leaves; empty in a model of variables.
    pub from: Vec<usize>,
    /// The guard.
    pub when: Option<Ast>,
    pub timing: Timing,
    pub branches: Vec<Branch>,
}

/// How long an enabled transition takes to fire.
#[derive(Debug, Clone)]
pub enum Timing {
    /// A rate or, in discrete time, a probability.
    Rate(Ast),
    /// A delay with a general law. If it `resumes`, the clock keeps its age while the transition is disabled.
    Clock { law: Ast, resumes: bool },
    /// No delay. Of the enabled transitions with the highest priority, one fires in proportion to its weight.
    Immediate { weight: Ast, priority: Option<Ast> },
}

impl Timing {
    /// The rate, the law or the weight.
    pub fn expression(&self) -> &Ast {
        match self {
            Self::Rate(ast) | Self::Clock { law: ast, .. } | Self::Immediate { weight: ast, .. } => ast,
        }
    }
}

/// One outcome of a transition, or one initial state: its assignments and their probability.
#[derive(Debug, Clone)]
pub struct Branch {
    /// The probability, or `None` for 1.
    pub probability: Option<Ast>,
    pub set: Assignments,
}

impl Branch {
    /// The new value of a whole variable, if the branch gives it one.
    pub fn value_of(&self, variable: usize) -> Option<&Ast> {
        let assigned =
            self.set.iter().find(|assignment| assignment.variable == variable && assignment.indices.is_empty());
        assigned.map(|assignment| &assignment.value)
    }
}
