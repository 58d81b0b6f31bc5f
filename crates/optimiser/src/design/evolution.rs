//! Differential evolution (Storn and Price, 1997), for problems with kinks, jumps or a thin feasible region.
//!
//! It only compares designs. Its random numbers have a fixed seed, so it is deterministic.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use relitab_base::Result;

use super::chart::Chart;
use super::placement::Placed;
use super::problem::{Problem, Trial};
use crate::point::Point;

/// A population has so many members for each variable, and two more such groups.
const MEMBERS_A_VARIABLE: usize = 6;
/// The most members of a population.
const MAX_MEMBERS: usize = 120;
/// The most generations for each variable: of arithmetic, and of a costly design.
const GENERATIONS_A_VARIABLE: [usize; 2] = [300, 120];
/// The most trials of one evolution, likewise.
const MAX_TRIALS: [usize; 2] = [200_000, 30_000];
/// The range of the factor on the difference of two members.
const FACTORS: std::ops::Range<f64> = 0.4..0.9;
/// A child takes each variable from its mutant with one of these probabilities. The first follows a slanted ridge.
const CROSSOVERS: [f64; 3] = [1.0, 0.9, 0.3];
/// A mutant starts from a member of the best part of the population, which has this share of it.
const ELITE: f64 = 0.4;
/// A population has converged once its objectives differ by less than this share, beyond their errors.
const LEVEL: f64 = 1e-20;
/// An objective that changes so many times more to one side than to the other has a jump there.
const JUMP: f64 = 1e3;
/// The radii, in a chart, of the two first populations around a minimum that is to be placed.
const RADII: [f64; 2] = [1e-2, 1e-3];

/// The number of members of a population.
pub(super) fn population_size(problem: &Problem) -> usize {
    (MEMBERS_A_VARIABLE * (problem.variables.len() + 2)).min(MAX_MEMBERS)
}

/// The last generation of a population, the best first.
pub(super) fn evolve(problem: &mut Problem, mut population: Vec<Trial>) -> Result<Vec<Trial>> {
    let (size, mut random) = (population.len(), generator(problem));
    let generations = problem.budget(GENERATIONS_A_VARIABLE) * problem.variables.len();
    for _ in 0..generations.min(problem.budget(MAX_TRIALS) / size) {
        population.sort_by(Trial::rank);
        if has_converged(&population[0], &population[size - 1]) {
            break;
        }
        for target in 0..size {
            let base = random.random_range(0..(ELITE * size as f64).ceil() as usize);
            let [from, to] = [(); 2].map(|()| random.random_range(0..size));
            let (factor, crossover) = (random.random_range(FACTORS), CROSSOVERS[random.random_range(0..3)]);
            let mut values = population[target].values.clone();
            for (index, variable) in problem.variables.iter().enumerate() {
                let [base, from, to] = [base, from, to].map(|member| population[member].values[index]);
                if random.random_bool(crossover) {
                    values[index] = variable.nearest(base + factor * (to - from));
                }
            }
            if population.iter().any(|member| member.values == values) {
                continue;
            }
            let child = problem.trial(values)?;
            if child.rank(&population[target]).is_le() {
                population[target] = child;
            }
        }
    }
    population.sort_by(Trial::rank);
    Ok(population)
}

fn generator(problem: &Problem) -> Pcg64Mcg {
    Pcg64Mcg::seed_from_u64(2 * problem.trials as u64 + problem.design.mesh().pick(0, 1))
}

fn has_converged(best: &Trial, worst: &Trial) -> bool {
    let spread = worst.objective.minus(best.objective);
    best.violation == worst.violation
        && (!best.is_feasible() || spread.value <= spread.radius() + LEVEL * best.objective.value.abs())
}

/// Places a feasible minimum that is not smooth. A population may converge too early, so the error is its spread and
/// the distance to a second one, which starts afresh.
pub(super) fn place(problem: &mut Problem, start: Trial) -> Result<Placed> {
    let mut first = around(problem, &start, RADII[0])?;
    first[0] = start;
    let first = evolve(problem, first)?;
    let second = around(problem, &first[0], RADII[1])?;
    let mut all = evolve(problem, second)?;
    all.extend(first);
    all.retain(Trial::is_feasible);
    all.sort_by(Trial::rank);

    let (best, mut neighbours) = (&all[0], Vec::<Trial>::new());
    for index in problem.continuous() {
        let distance = |member: &Trial| (member.values[index] - best.values[index]).abs();
        let farthest = all.iter().max_by(|one, other| distance(one).total_cmp(&distance(other))).unwrap_or(best);
        if neighbours.iter().chain([best]).all(|known| known.values != farthest.values) {
            neighbours.push(farthest.clone());
            neighbours.extend(opposite(problem, best, farthest)?);
        }
    }
    Ok(Placed { trial: best.clone(), neighbours })
}

/// The design on the other side of the best from a neighbour, unless the objective jumps on the way there.
fn opposite(problem: &mut Problem, best: &Trial, neighbour: &Trial) -> Result<Option<Trial>> {
    let pairs = problem.variables.iter().zip(best.values.iter().zip(&neighbour.values));
    let opposite =
        problem.trial(pairs.map(|(variable, (best, other))| variable.nearest(2.0 * best - other)).collect())?;
    let change = |other: &Trial| other.objective.minus(best.objective).value.abs();
    let is_continuous = change(&opposite) <= JUMP * (change(neighbour) + best.objective.error);
    Ok(is_continuous.then_some(opposite))
}

/// A population within a radius of a trial, with the same whole variables.
fn around(problem: &mut Problem, centre: &Trial, radius: f64) -> Result<Vec<Trial>> {
    let (chart, mut random) = (Chart::around(problem.variables, &centre.values), generator(problem));
    let mut member = || chart.values(&Point::from_fn(chart.size(), |_, _| random.random_range(-radius..radius)));
    (0..population_size(problem)).map(|_| problem.trial(member())).collect()
}
