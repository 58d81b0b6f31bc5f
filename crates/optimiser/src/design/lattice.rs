//! A best-first search over the whole variables. For each assignment of those, the continuous ones descend.

use std::collections::HashSet;

use relitab_base::Result;

use super::pool::Pool;
use super::problem::{Problem, Trial};
use super::sqp::{ROUGHLY, descend};
use super::variable::Variable;

/// Beside continuous variables, so many assignments are all tried: for arithmetic, and for a costly design.
const FEW_ASSIGNMENTS: [usize; 2] = [256, 64];
/// The search ends once the neighbours of so many assignments in a row have brought nothing better, likewise.
const PATIENCE: [usize; 2] = [8, 4];
/// The most trials of one search, likewise.
const MAX_TRIALS: [usize; 2] = [400_000, 20_000];
/// A variable of so few values may be a choice among types, so each is a neighbour of every other.
const FEW_VALUES: f64 = 8.0;

/// Offers a pool the assignments around its designs, and around the best of those in turn.
pub(super) fn search(problem: &mut Problem, pool: &mut Pool) -> Result<()> {
    let tries_all = !problem.is_discrete() && problem.assignments() <= problem.budget(FEW_ASSIGNMENTS) as f64;
    let (variables, last_trial) = (problem.variables, problem.trials + problem.budget(MAX_TRIALS));
    let assignment = |values: &[f64]| -> Vec<i64> {
        variables.iter().zip(values).filter(|(variable, _)| variable.is_whole).map(|(_, value)| *value as i64).collect()
    };
    let mut seen = HashSet::new();
    let mut open: Vec<Trial> =
        pool.all().iter().filter(|trial| seen.insert(assignment(&trial.values))).cloned().collect();

    let mut idle = 0;
    while (tries_all || idle < problem.budget(PATIENCE)) && problem.trials < last_trial {
        let Some(next) = (0..open.len()).min_by(|one, other| open[*one].rank(&open[*other])) else { break };
        let (parent, best) = (open.swap_remove(next), pool.best().clone());
        for values in neighbours(variables, &parent.values).into_iter().filter(|values| seen.insert(assignment(values)))
        {
            let start = problem.trial(values)?;
            let child = descend(problem, start, ROUGHLY)?.trial;
            pool.offer(child.clone());
            open.push(child);
        }
        idle = if pool.best().beats(&best) { 0 } else { idle + 1 };
    }
    Ok(())
}

/// The designs in which one whole variable has moved, or in which one has risen by 1 and another has fallen by 1.
fn neighbours(variables: &[Variable], values: &[f64]) -> Vec<Vec<f64>> {
    let wholes = || (0..variables.len()).filter(|index| variables[*index].is_whole);
    let moved = |moves: &[(usize, f64)]| {
        let mut moved = values.to_vec();
        moves.iter().for_each(|(index, step)| moved[*index] = variables[*index].nearest(values[*index] + step));
        moved
    };
    let mut all = Vec::new();
    for index in wholes() {
        all.extend(
            strides(variables[index], values[index]).flat_map(|step| [step, -step]).map(|step| moved(&[(index, step)])),
        );
        all.extend(wholes().filter(|other| *other != index).map(|other| moved(&[(index, 1.0), (other, -1.0)])));
    }
    all
}

/// The distances that one variable moves by. It at most doubles its distance from its first value.
fn strides(variable: Variable, value: f64) -> impl Iterator<Item = f64> {
    let is_a_choice = variable.count() <= FEW_VALUES;
    let longest = if is_a_choice { variable.count() } else { (value - variable.low).max(2.0) };
    std::iter::successors(Some(1.0), move |stride| Some(if is_a_choice { stride + 1.0 } else { 2.0 * stride }))
        .take_while(move |stride| *stride <= longest)
}
