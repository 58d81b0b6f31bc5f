//! What is to be minimised under which constraints, and how two trial designs compare.

use std::cmp::Ordering;

use relitab_arithmetic::{Bounded, Enclosure};
use relitab_base::{Mesh, Result};

use super::variable::Variable;

/// The objectives of so many first trials are kept.
const REMEMBERED: usize = 40;

/// An objective to minimise, and the excess of each constraint, as functions of some variables.
///
/// A number that has no value is NaN, and its point is left out. An error ends all work.
pub trait Design {
    /// The objective and the excesses at some values. Where a constraint is not met, the objective is needed only
    /// `everywhere`.
    fn outcome(&mut self, values: &[f64], everywhere: bool) -> Result<Outcome<Bounded>>;

    /// Enclosures of the objective and the excesses while each variable ranges between two ends.
    fn enclosures(&mut self, cell: &[[f64; 2]]) -> Outcome<Enclosure>;

    /// The objective and then each constraint as a sum, whose terms read as few variables as can be seen.
    fn sums(&mut self) -> Vec<Sum>;

    /// Some terms of the `sums` at some values, each given by its sum and its place in that; `None` if one of some
    /// constraints is not met there.
    fn terms(&mut self, values: &[f64], constraints: &[usize], terms: &[[usize; 2]]) -> Result<Option<Vec<f64>>>;

    /// Whether a value takes the solution of a model, or an integral.
    fn is_costly(&self) -> bool;

    /// The choice of sample points and steps.
    fn mesh(&self) -> Mesh;
}

/// The objective, and the excess of each constraint.
#[derive(Debug, Clone)]
pub struct Outcome<N> {
    pub objective: N,
    pub excesses: Vec<N>,
}

/// A sum that rises with the objective, or with the excess of a constraint.
#[derive(Debug, Clone)]
pub struct Sum {
    /// The variables that each term reads.
    pub terms: Vec<Vec<usize>>,
    /// The value of the sum at which the excess is 0.
    pub bound: f64,
}

/// How the excess of a constraint must compare with 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Relation {
    AtMost,
    Less,
    Equal,
}

/// A constraint on a design.
#[derive(Debug, Clone, Copy)]
pub struct Constraint {
    pub relation: Relation,
    /// The size of the constraint's fixed side; 0 if it has none.
    pub scale: f64,
}

impl Constraint {
    /// Whether an excess meets the constraint. One that cannot be told from 0 counts as 0.
    pub fn is_met_by(self, excess: Bounded) -> bool {
        let is_zero = excess.value.abs() <= excess.radius();
        !excess.is_unknown()
            && match self.relation {
                Relation::AtMost => is_zero || excess.value < 0.0,
                Relation::Less => !is_zero && excess.value < 0.0,
                Relation::Equal => is_zero,
            }
    }

    /// An excess in units of the scale. Far from 0 that is a logarithm, since an unavailability spans many decades.
    pub(super) fn scaled(self, excess: f64) -> f64 {
        if self.scale > 0.0 { libm::asinh(excess / self.scale) } else { excess }
    }
}

/// A design that has been tried.
#[derive(Debug, Clone)]
pub(super) struct Trial {
    pub values: Vec<f64>,
    /// The objective, which is infinite where it has no value.
    pub objective: Bounded,
    pub excesses: Vec<Bounded>,
    /// The sum of the scaled excesses of the constraints that are not met. It is 0 only for a feasible design that has a
    /// value.
    pub violation: f64,
}

impl Trial {
    pub fn is_feasible(&self) -> bool {
        self.violation == 0.0
    }

    /// The order of Deb (2000): by violation, and then by objective.
    pub fn rank(&self, other: &Self) -> Ordering {
        let key = |trial: &Self| [trial.violation, trial.objective.value, trial.objective.low];
        key(self).partial_cmp(&key(other)).expect("a trial has no NaN in these")
    }

    /// Whether this is better than another trial by more than their errors.
    pub fn beats(&self, other: &Self) -> bool {
        if self.is_feasible() && other.is_feasible() {
            return is_below(self.objective, other.objective);
        }
        self.violation < other.violation
    }
}

/// Whether the first number is less than the second by more than their errors.
pub(super) fn is_below(first: Bounded, second: Bounded) -> bool {
    let gap = second.minus(first);
    gap.value > gap.radius()
}

/// A design with its variables and constraints, while it is searched.
pub(super) struct Problem<'a> {
    pub design: &'a mut dyn Design,
    pub variables: &'a [Variable],
    pub constraints: &'a [Constraint],
    /// The number of trials so far.
    pub trials: usize,
    /// The first trials that had an objective.
    pub first_trials: Vec<Trial>,
}

impl<'a> Problem<'a> {
    pub fn new(design: &'a mut dyn Design, variables: &'a [Variable], constraints: &'a [Constraint]) -> Self {
        Self { design, variables, constraints, trials: 0, first_trials: Vec::new() }
    }

    /// The indices of the continuous variables.
    pub fn continuous(&self) -> Vec<usize> {
        (0..self.variables.len()).filter(|index| self.variables[*index].is_continuous()).collect()
    }

    /// Whether no variable is continuous.
    pub fn is_discrete(&self) -> bool {
        !self.variables.iter().any(|variable| variable.is_continuous())
    }

    /// The number of ways to choose the whole variables.
    pub fn assignments(&self) -> f64 {
        self.variables.iter().filter(|variable| variable.is_whole).map(|variable| variable.count()).product()
    }

    /// The first of two budgets for a design that is arithmetic, and the second for a costly one.
    pub fn budget(&self, [usual, costly]: [usize; 2]) -> usize {
        if self.design.is_costly() { costly } else { usual }
    }

    /// Tries a design.
    pub fn trial(&mut self, values: Vec<f64>) -> Result<Trial> {
        self.trials += 1;
        let Outcome { objective, excesses } = self.design.outcome(&values, !self.is_discrete())?;
        let has_a_value = !objective.is_unknown() && objective.value < f64::INFINITY;
        let of_a_constraint = |(constraint, excess): (&Constraint, &Bounded)| match constraint.is_met_by(*excess) {
            true => 0.0,
            false if excess.is_unknown() => f64::INFINITY,
            false => constraint.scaled(excess.value).abs().max(f64::MIN_POSITIVE),
        };
        let violation = match self.constraints.iter().zip(&excesses).map(of_a_constraint).sum() {
            0.0 if !has_a_value => f64::INFINITY,
            violation => violation,
        };

        let objective = if has_a_value { objective } else { Bounded::exact(f64::INFINITY) };
        let trial = Trial { values, objective, excesses, violation };
        if has_a_value && self.first_trials.len() < REMEMBERED {
            self.first_trials.push(trial.clone());
        }
        Ok(trial)
    }
}
