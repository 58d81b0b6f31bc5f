//! Chooses among the methods, and gives the best design with its error and its proof.

use relitab_arithmetic::Bounded;
use relitab_base::Result;

use super::branch_and_bound::{self, DISCRETE_CELLS};
use super::chart::Chart;
use super::placement::{self, Placed};
use super::pool::Pool;
use super::problem::{Constraint, Design, Problem, Relation, Trial, is_below};
use super::sqp::{CLOSELY, ROUGHLY, descend};
use super::variable::Variable;
use super::{dynamic_programming, evolution, lattice, multistart};

/// Beside continuous variables, branch and bound gets so many cells: for arithmetic, and for a costly design.
const CELLS: [usize; 2] = [3000, 150];
/// It seldom finishes with more variables than this, and then gets a tenth of those cells.
const FEW_VARIABLES: usize = 4;
/// The most times that a better design may start the last steps again.
const MAX_ROUNDS: usize = 4;
/// A rough minimum may equal the best one if it is within this share of it, and of its depth below the usual values.
const MAY_TIE: f64 = 1e-6;
/// The most minima that are placed, to compare them.
const MAX_PLACED: usize = 6;
/// Rough minima that are this near to each other in a chart are one minimum.
const SAME_MINIMUM: f64 = 1e-2;
/// A variable that has gone this share of the way to the last value that is searched is at an infinite end.
const NEARLY_ALL: f64 = 0.01;
/// A pole shows at this share of a variable's value to either side.
const BESIDE: f64 = 1e-12;
/// It makes the objective rise there by this share of its depth below the usual values.
const STEEP: f64 = 0.01;
/// A solution comes with so many worse designs.
const WORSE_DESIGNS: usize = 8;

/// What shows that no design is better.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Proof {
    DynamicProgramming,
    /// Each other whole design has been tried, or excluded by an enclosure.
    Enumeration,
    /// Enclosures have excluded all but the next surroundings of the design.
    BranchAndBound,
}

/// The best design that has been found.
#[derive(Debug, Clone)]
pub struct Solution {
    pub values: Vec<f64>,
    pub objective: Bounded,
    /// Designs about as far away as the true minimum may be, in each direction that is uncertain.
    pub neighbours: Vec<Vec<f64>>,
    /// Other designs that are as good, or some of them.
    pub ties: Vec<Vec<f64>>,
    /// Some designs, feasible or not, each with a greater objective than the one before.
    pub worse: Vec<Vec<f64>>,
    pub proof: Option<Proof>,
}

/// Why a problem has no solution.
#[derive(Debug, Clone, PartialEq)]
pub enum NoSolution {
    /// It has no value at any design that was tried.
    NoValue,
    /// No design that was tried meets the constraints, and this one comes nearest.
    Infeasible { nearest: Vec<f64>, is_proved: bool },
    /// The objective does not rise as this variable tends to that end.
    Endless(usize, f64),
    /// The objective is -∞ at this design, or has a pole next to it.
    Infinite(Vec<f64>),
    /// The objective is least near this design, which has a kink or a jump and must meet an equality.
    NotSmooth(Vec<f64>),
}

/// The feasible design with the least objective. Of equal ones, it is the first in the order of their values.
pub fn minimise(
    design: &mut dyn Design,
    variables: &[Variable],
    constraints: &[Constraint],
) -> Result<std::result::Result<Solution, NoSolution>> {
    let mut search = Search { problem: Problem::new(design, variables, constraints), pool: Pool::default() };
    let (minima, proof) = if search.problem.is_discrete() { search.discrete()? } else { search.continuous()? };
    Ok(match search.solution(minima, proof) {
        Ok(solution) if search.is_at_a_pole(&solution)? => Err(NoSolution::Infinite(solution.values)),
        Ok(solution) => search.endless(&solution.values, solution.objective)?.map_or(Ok(solution), Err),
        Err(NoSolution::NotSmooth(values)) => {
            let objective = search.pool.best().objective;
            Err(search.endless(&values, objective)?.unwrap_or(NoSolution::NotSmooth(values)))
        }
        refusal => refusal,
    })
}

struct Search<'a> {
    problem: Problem<'a>,
    pool: Pool,
}

impl Search<'_> {
    /// The feasible designs of the pool, and the proof that they hold the best.
    fn discrete(&mut self) -> Result<(Vec<Placed>, Option<Proof>)> {
        let proof = match dynamic_programming::search(&mut self.problem, &mut self.pool)? {
            true => Some(Proof::DynamicProgramming),
            false => self.enumerate()?.then_some(Proof::Enumeration),
        };
        Ok((self.pool.all().iter().filter(|trial| trial.is_feasible()).cloned().map(Placed::exactly).collect(), proof))
    }

    /// Searches a discrete problem, and tells whether that has left out no design.
    fn enumerate(&mut self) -> Result<bool> {
        self.explore()?;
        let cells = self.problem.budget(DISCRETE_CELLS);
        let cells = if self.problem.assignments() <= cells as f64 { usize::MAX } else { cells };
        if branch_and_bound::search(&mut self.problem, &mut self.pool, cells)? {
            return Ok(true);
        }
        self.evolve()?;
        Ok(false)
    }

    /// The best local minima, and the proof that they hold the best design.
    fn continuous(&mut self) -> Result<(Vec<Placed>, Option<Proof>)> {
        self.explore()?;
        let is_few = self.problem.variables.len() <= FEW_VARIABLES;
        let cells = self.problem.budget(CELLS) / if is_few { 1 } else { 10 };
        let (mut minima, mut has_evolved) = (Vec::new(), false);
        for _ in 0..MAX_ROUNDS {
            let mut smooth = self.smooth_minimum(self.pool.best().clone())?;
            if smooth.is_none() && !std::mem::replace(&mut has_evolved, true) {
                self.evolve()?;
                smooth = self.smooth_minimum(self.pool.best().clone())?;
            }
            minima = self.minima(smooth)?;
            let before = self.pool.best().clone();
            let is_proved = branch_and_bound::search(&mut self.problem, &mut self.pool, cells)?;
            let best = minima
                .iter()
                .map(Placed::objective)
                .reduce(|one, other| if is_below(other, one) { other } else { one });
            let is_better =
                self.pool.best().beats(&before) && best.is_none_or(|best| is_below(self.pool.best().objective, best));
            if !is_better {
                return Ok((minima, is_proved.then_some(Proof::BranchAndBound)));
            }
            let lower = descend(&mut self.problem, self.pool.best().clone(), ROUGHLY)?;
            self.pool.offer(lower.trial);
            lattice::search(&mut self.problem, &mut self.pool)?;
        }
        let smooth = self.smooth_minimum(self.pool.best().clone())?;
        minima.extend(self.minima(smooth)?);
        Ok((minima, None))
    }

    /// Fills the pool from samples of all variables, from the neighbours of those, and from samples of the continuous
    /// variables at the best assignment.
    fn explore(&mut self) -> Result<()> {
        let Self { problem, pool } = self;
        let (all, continuous) = (Vec::from_iter(0..problem.variables.len()), problem.continuous());
        multistart::search(problem, pool, &all, &vec![0.0; all.len()])?;
        lattice::search(problem, pool)?;
        if problem.assignments() > 1.0 && !continuous.is_empty() {
            let best = pool.best().clone();
            multistart::search(problem, pool, &continuous, &best.values)?;
        }
        Ok(())
    }

    /// Lets a population of samples evolve, and searches on from its best design and those of the pool.
    fn evolve(&mut self) -> Result<()> {
        let Self { problem, pool } = self;
        let all = Vec::from_iter(0..problem.variables.len());
        let samples = multistart::samples(problem, &all, &vec![0.0; all.len()])?.into_iter().map(|(_, trial)| trial);
        let population = samples.take(evolution::population_size(problem)).collect();
        let best = evolution::evolve(problem, population)?.swap_remove(0);
        pool.offer(descend(problem, best, ROUGHLY)?.trial);
        lattice::search(problem, pool)
    }

    fn smooth_minimum(&mut self, start: Trial) -> Result<Option<Placed>> {
        let descent = descend(&mut self.problem, start.clone(), CLOSELY)?;
        let placed = placement::place(&mut self.problem, &descent)?;
        // A start that breaks a constraint by less than the margin is not better.
        let is_worse = |placed: &Placed| {
            start.is_feasible() && is_below(start.objective, placed.objective().widened(placed.objective().error))
        };
        Ok(placed.filter(|placed| !is_worse(placed)))
    }

    /// Places the best design of the pool, unless that is a `smooth` minimum already, and the others that may be as good.
    fn minima(&mut self, smooth: Option<Placed>) -> Result<Vec<Placed>> {
        let (variables, best) = (self.problem.variables, self.pool.best().objective);
        let reach = MAY_TIE * (best.value.abs() + self.depth_of(best));
        let may_tie = |trial: &&Trial| !is_below(best.widened(reach), trial.objective);
        let candidates = self.pool.all().iter().filter(|trial| trial.is_feasible() && best.value.is_finite());
        let mut starts: Vec<Trial> = Vec::new();
        for candidate in candidates.filter(may_tie) {
            if starts.iter().all(|start| are_apart(variables, start, candidate)) {
                starts.push(candidate.clone());
            }
        }

        let has_an_equality = self.problem.constraints.iter().any(|constraint| constraint.relation == Relation::Equal);
        let mut minima: Vec<Placed> = Vec::new();
        for (rank, start) in starts.into_iter().take(MAX_PLACED).enumerate() {
            let placed = match if rank == 0 { smooth.clone() } else { self.smooth_minimum(start.clone())? } {
                Some(placed) => placed,
                None if has_an_equality && rank == 0 => return Ok(Vec::new()),
                None if has_an_equality => continue,
                None => evolution::place(&mut self.problem, start)?,
            };
            self.pool.offer(placed.trial.clone());
            if minima.iter().all(|known| are_apart(variables, &known.trial, &placed.trial)) {
                minima.push(placed);
            }
        }
        Ok(minima)
    }

    fn solution(&mut self, mut minima: Vec<Placed>, proof: Option<Proof>) -> std::result::Result<Solution, NoSolution> {
        let nearest = self.pool.best().values.clone();
        if self.pool.best().is_feasible() && self.pool.best().objective.value == f64::NEG_INFINITY {
            return Err(NoSolution::Infinite(nearest));
        }
        minima.sort_by(|one, other| one.trial.rank(&other.trial));
        let Some(least) = minima.first().map(Placed::objective) else {
            return Err(match self.pool.best().violation {
                0.0 => NoSolution::NotSmooth(nearest),
                f64::INFINITY => NoSolution::NoValue,
                _ => NoSolution::Infeasible { nearest, is_proved: proof.is_some() },
            });
        };
        minima.retain(|other| !is_below(least, other.objective()));
        minima.sort_by(|one, other| one.trial.values.partial_cmp(&other.trial.values).expect("no value is NaN"));

        let first = minima.remove(0);
        let neighbours: Vec<Vec<f64>> = first.neighbours.iter().map(|neighbour| neighbour.values.clone()).collect();
        let (objective, ties) = (first.objective(), minima.into_iter().map(|tie| tie.trial.values).collect());
        Ok(Solution {
            values: first.trial.values,
            objective,
            neighbours,
            ties,
            worse: self.worse_than(objective),
            proof,
        })
    }

    /// How far an objective lies below the median of the first trials.
    fn depth_of(&self, objective: Bounded) -> f64 {
        let mut typical = Vec::from_iter(self.problem.first_trials.iter().map(|trial| trial.objective.value));
        typical.sort_by(f64::total_cmp);
        typical.get(typical.len() / 2).map_or(0.0, |median| (median - objective.value).abs())
    }

    /// Whether the objective rises steeply on both sides of a solution, as it does from the double next to a pole.
    fn is_at_a_pole(&mut self, Solution { values, objective, .. }: &Solution) -> Result<bool> {
        for index in self.problem.continuous() {
            let (variable, mut steep_sides) = (self.problem.variables[index], 0);
            for side in [1.0 - BESIDE, 1.0 + BESIDE] {
                let mut beside = values.clone();
                beside[index] = variable.nearest(side * values[index]);
                let trial = self.problem.trial(beside)?;
                let is_steep = trial.objective.value - objective.value
                    > STEEP * self.depth_of(*objective) + objective.error.min(trial.objective.error);
                steep_sides += usize::from(is_steep && (trial.is_feasible() || trial.violation.is_infinite()));
            }
            if steep_sides == 2 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The first variable of the best design that is at an infinite end, or that is as good there. A costly design is not
    /// tried at a vast whole number, which may be the size of a model.
    fn endless(&mut self, values: &[f64], objective: Bounded) -> Result<Option<NoSolution>> {
        for (index, variable) in self.problem.variables.iter().enumerate() {
            let can_be_tried = !variable.is_whole || !self.problem.design.is_costly();
            for end in [variable.low, variable.high].into_iter().filter(|end| end.is_infinite()) {
                let mut far = values.to_vec();
                far[index] = variable.nearest(end);
                let is_there = values[index] / far[index] > NEARLY_ALL;
                let is_as_good = |trial: Trial| trial.is_feasible() && !is_below(objective, trial.objective);
                if is_there || (can_be_tried && is_as_good(self.problem.trial(far)?)) {
                    return Ok(Some(NoSolution::Endless(index, end)));
                }
            }
        }
        Ok(None)
    }

    fn worse_than(&self, mut objective: Bounded) -> Vec<Vec<f64>> {
        let mut trials = self.problem.first_trials.clone();
        trials.sort_by(|one, other| one.objective.value.total_cmp(&other.objective.value));
        trials.retain(|trial| {
            let is_worse = is_below(objective, trial.objective);
            objective = if is_worse { trial.objective } else { objective };
            is_worse
        });
        trials.into_iter().take(WORSE_DESIGNS).map(|trial| trial.values).collect()
    }
}

/// Whether two trials stand for different minima.
fn are_apart(variables: &[Variable], one: &Trial, other: &Trial) -> bool {
    Chart::around(variables, &one.values).distance_to(&other.values) > SAME_MINIMUM
}
