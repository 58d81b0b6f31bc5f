//! Dynamic programming over stages, by lists of undominated partial designs (Kettelle, 1962).
//!
//! A partial design is dominated by one that has a lower objective and uses no more of any resource. It is also dropped
//! if the later stages cannot fit beside it. No resource need be whole.

use relitab_base::Result;
use relitab_base::threads::checkpoint;

use super::pool::{KEPT, Pool};
use super::problem::Problem;
use super::stages::{Staged, staged};

/// Two totals that differ by less than this share may be equal, but for the rounding of their terms.
const SAME: f64 = 1e-12;
/// The most partial designs that one stage may make.
const MAX_CANDIDATES: usize = 20_000_000;
/// The most comparisons of partial designs in all, which take some seconds.
const MAX_COMPARISONS: usize = 3_000_000_000;

/// Partial designs, or the choices of one stage.
#[derive(Default)]
struct List {
    /// The objective and the resources of each, one after the other.
    totals: Vec<f64>,
    /// For each, its place in the list before, and its choice at this stage.
    sources: Vec<[u32; 2]>,
}

/// Offers a pool the best designs, and tells whether they are proved so. If not, this method does not suit the problem.
pub(super) fn search(problem: &mut Problem, pool: &mut Pool) -> Result<bool> {
    let Some(staged) = staged(problem)? else { return Ok(false) };
    let Some(lists) = Program { width: staged.capacities.len(), comparisons: 0 }.lists(&staged) else {
        return Ok(false);
    };

    // The totals are rounded, so the constraints themselves decide.
    let mut feasible = 0;
    for last in 0..lists[lists.len() - 1].sources.len() {
        let (mut values, mut place) = (vec![0.0; problem.variables.len()], last);
        for (stage, list) in staged.stages.iter().zip(&lists).rev() {
            let [before, choice] = list.sources[place];
            let chosen = stage.variables.iter().zip(&stage.choices[choice as usize].values);
            chosen.for_each(|(index, value)| values[*index] = *value);
            place = before as usize;
        }
        let trial = problem.trial(values)?;
        feasible += usize::from(trial.is_feasible());
        pool.offer(trial);
        if feasible == KEPT {
            break;
        }
    }
    Ok(feasible > 0)
}

struct Program {
    /// The number of totals of a partial design.
    width: usize,
    comparisons: usize,
}

impl Program {
    /// The undominated partial designs after each stage, the best first; `None` if there are too many.
    fn lists(&mut self, Staged { stages, capacities }: &Staged) -> Option<Vec<List>> {
        let mut of_stages = Vec::new();
        for stage in stages {
            let totals = stage.choices.iter().flat_map(|choice| choice.amounts.iter().copied()).collect();
            let sources = (0..stage.choices.len() as u32).map(|choice| [0, choice]).collect();
            of_stages.push(self.undominated(&List { totals, sources })?);
        }

        let start = List { totals: vec![0.0; self.width], sources: vec![[0, 0]] };
        let mut lists: Vec<List> = Vec::new();
        for (index, choices) in of_stages.iter().enumerate() {
            let room = self.room(capacities, &of_stages, index + 1);
            let candidates = self.extended(lists.last().unwrap_or(&start), choices, &room)?;
            lists.push(self.undominated(&candidates)?);
        }
        Some(lists)
    }

    /// What the first stages may use of each capacity, if the others are to fit.
    fn room(&self, capacities: &[f64], of_stages: &[List], first_stages: usize) -> Vec<f64> {
        let of_an_amount = |(amount, capacity): (usize, &f64)| {
            let least = |list: &List| list.totals.chunks(self.width).map(|row| row[amount]).fold(f64::MAX, f64::min);
            let rounding = SAME * (capacity.abs() + of_stages.iter().map(|list| least(list).abs()).sum::<f64>());
            capacity + rounding - of_stages[first_stages..].iter().map(least).sum::<f64>()
        };
        capacities.iter().enumerate().map(of_an_amount).collect()
    }

    /// Each partial design with each choice that fits beside it.
    fn extended(&self, partial: &List, choices: &List, room: &[f64]) -> Option<List> {
        let mut all = List::default();
        for (place, totals) in partial.totals.chunks(self.width).enumerate() {
            checkpoint();
            for (amounts, [_, choice]) in choices.totals.chunks(self.width).zip(&choices.sources) {
                let sums = totals.iter().zip(amounts).map(|(total, amount)| total + amount);
                if sums.clone().zip(room).all(|(sum, room)| sum <= *room) {
                    all.totals.extend(sums);
                    all.sources.push([place as u32, *choice]);
                }
            }
            if all.sources.len() > MAX_CANDIDATES {
                return None;
            }
        }
        Some(all)
    }

    /// The undominated members of a list, the best first. Of those that only tie with others, as many stay as a pool keeps.
    fn undominated(&mut self, list: &List) -> Option<List> {
        let width = self.width;
        let mut order: Vec<(f64, usize)> = list.totals.iter().copied().step_by(width).zip(0..).collect();
        order.sort_unstable_by(|one, other| one.0.total_cmp(&other.0).then(one.1.cmp(&other.1)));
        let uses_no_more =
            |one: &[f64], other: &[f64]| one[1..].iter().zip(&other[1..]).all(|(one, other)| one <= other);

        // Of the kept members before `first_tie`, which are clearly better, the front has those that use the least.
        let (mut kept, mut front, mut first_tie) = (List::default(), Vec::<usize>::new(), 0);
        for (objective, place) in order {
            let row = |index: usize| &kept.totals[index * width..][..width];
            while first_tie < kept.sources.len() && row(first_tie)[0] < objective - SAME * objective.abs() {
                if !front.iter().any(|other| uses_no_more(row(*other), row(first_tie))) {
                    front.retain(|other| !uses_no_more(row(first_tie), row(*other)));
                    front.push(first_tie);
                }
                first_tie += 1;
            }
            let totals = &list.totals[place * width..][..width];
            let dominator = front.iter().rev().position(|other| uses_no_more(row(*other), totals));
            self.comparisons += dominator.unwrap_or(front.len() + kept.sources.len() - first_tie);
            let mut ties = (first_tie..kept.sources.len()).filter(|other| uses_no_more(row(*other), totals));
            if dominator.is_none() && ties.nth(KEPT - 1).is_none() {
                checkpoint();
                kept.totals.extend(totals);
                kept.sources.push(list.sources[place]);
            }
            if self.comparisons > MAX_COMPARISONS {
                return None;
            }
        }
        Some(kept)
    }
}
