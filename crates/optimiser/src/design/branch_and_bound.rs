//! Branch and bound with interval arithmetic (Skelboe, 1974), the cell with the least bound first.
//!
//! It proves that no design beats the best of a pool, or finds a better one. Where the enclosures exclude nothing, it
//! tries all designs.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use relitab_arithmetic::{Enclosure, Scaled};
use relitab_base::Result;

use super::chart::Chart;
use super::pool::Pool;
use super::problem::{Constraint, Outcome, Problem, Relation};
use super::variable::Variable;

/// A discrete problem of so many designs is always finished, and a larger one gets so many cells: for arithmetic, and for
/// a costly design.
pub(super) const DISCRETE_CELLS: [usize; 2] = [100_000, 5000];
/// A cell whose distance from the best design is less than this, in a chart, counts as that design.
const SAME_PLACE: f64 = 1e-9;
/// A positive range is cut at its geometric mean if its ends are so many times apart.
const WIDE: f64 = 8.0;

/// The two ends of each variable, and a lower bound on the objective between them.
struct Cell {
    ends: Vec<[f64; 2]>,
    least: Scaled,
    /// The number of cuts that have made the cell.
    depth: usize,
}

/// Examines so many cells at most, and tells whether the best design of the pool is then proved.
pub(super) fn search(problem: &mut Problem, pool: &mut Pool, most_cells: usize) -> Result<bool> {
    let ends = problem.variables.iter().map(|variable| [variable.low, variable.high]).collect();
    let mut open = BinaryHeap::from([Cell { ends, least: Scaled::MINUS_INFINITY, depth: 0 }]);
    for _ in 0..most_cells {
        let Some(cell) = open.pop() else { return Ok(true) };
        if is_excluded(&cell, problem, pool) {
            continue;
        }
        let halves = cell.halves(problem.variables);
        if halves.is_none() || !problem.is_discrete() {
            let centre = problem.variables.iter().zip(&cell.ends).map(|(variable, ends)| cut(*variable, *ends));
            let trial = problem.trial(centre.collect())?;
            if problem.is_discrete() || trial.beats(pool.best()) {
                pool.offer(trial);
            }
        }
        if halves.is_none() && !problem.is_discrete() && !is_excluded(&cell, problem, pool) {
            return Ok(false);
        }
        for ends in halves.into_iter().flatten() {
            let is_a_point = ends.iter().all(|[low, high]| low == high);
            let least = if is_a_point { Some(cell.least) } else { least_objective(problem, &ends) };
            open.extend(least.map(|least| Cell { ends, least, depth: cell.depth + 1 }));
        }
    }
    Ok(open.iter().all(|cell| is_excluded(cell, problem, pool)))
}

/// A lower bound on the objective in a cell; `None` if the cell breaks a constraint throughout.
fn least_objective(problem: &mut Problem, ends: &[[f64; 2]]) -> Option<Scaled> {
    let Outcome { objective, excesses } = problem.design.enclosures(ends);
    let is_broken = |(constraint, excess): (&Constraint, &Enclosure)| {
        Scaled::ZERO.is_below(excess.low)
            || (constraint.relation == Relation::Equal && excess.high.is_below(Scaled::ZERO))
    };
    let least = if objective.low.mantissa().is_unknown() { Scaled::MINUS_INFINITY } else { objective.low };
    (!problem.constraints.iter().zip(&excesses).any(is_broken)).then_some(least)
}

/// Whether a cell can hold no other design that is as good as the best.
fn is_excluded(cell: &Cell, problem: &Problem, pool: &Pool) -> bool {
    let (best, objective) = (pool.best(), Scaled::from(pool.best().objective));
    if !best.is_feasible() {
        return false;
    }
    if problem.is_discrete() {
        return objective.is_below(cell.least) || (pool.is_full_of_ties() && !cell.least.is_less(objective));
    }
    let is_near = |side: usize| {
        let corner = Vec::from_iter(cell.ends.iter().map(|ends| ends[side]));
        Chart::around(problem.variables, &best.values).distance_to(&corner) <= SAME_PLACE
    };
    objective.is_below(cell.least) || (is_near(0) && is_near(1))
}

/// The value at which the range of a variable is cut, which is the last of the lower half.
fn cut(variable: Variable, [low, high]: [f64; 2]) -> f64 {
    let middle = match (low.is_finite(), high.is_finite()) {
        (false, false) => 0.0,
        (true, false) => low + low.abs().max(1.0),
        (false, true) => high - high.abs().max(1.0),
        (true, true) if low > 0.0 && high > WIDE * low => low.sqrt() * high.sqrt(),
        (true, true) => low.midpoint(high),
    };
    variable.nearest(if variable.is_whole { middle.floor() } else { middle })
}

impl Cell {
    /// The ends of the two halves, with the variables cut in turn; `None` if no variable can be cut.
    fn halves(&self, variables: &[Variable]) -> Option<[Vec<[f64; 2]>; 2]> {
        (self.depth..self.depth + variables.len()).map(|turn| turn % variables.len()).find_map(|index| {
            let ([low, high], last) = (self.ends[index], cut(variables[index], self.ends[index]));
            let next = if variables[index].is_whole { last + 1.0 } else { last };
            let mut halves = [self.ends.clone(), self.ends.clone()];
            (halves[0][index], halves[1][index]) = ([low, last], [next, high]);
            (last < high && low < next).then_some(halves)
        })
    }
}

/// The greatest cell has the least bound and, among those, the most cuts.
impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        let digits = |cell: &Self| (cell.least.saturated(), cell.least.mantissa().low);
        digits(other).partial_cmp(&digits(self)).unwrap_or(Ordering::Equal).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}
