//! Splits a discrete problem of sums into stages, which share no term, and lists the choices of each.

use relitab_base::Result;

use super::problem::{Problem, Relation, Sum};

/// The most assignments of one stage: for arithmetic, and for a costly design.
const MAX_ASSIGNMENTS: [usize; 2] = [100_000, 2000];

/// An assignment of the variables of one stage.
pub(super) struct Choice {
    pub values: Vec<f64>,
    /// What it adds to the objective, and then to each resource.
    pub amounts: Vec<f64>,
}

/// Some variables, and the assignments of them that meet the constraints which read no others.
pub(super) struct Stage {
    pub variables: Vec<usize>,
    pub choices: Vec<Choice>,
}

/// A problem whose stages are tied together only by sums.
pub(super) struct Staged {
    pub stages: Vec<Stage>,
    /// The greatest allowed total of each amount. That of the objective is infinite.
    pub capacities: Vec<f64>,
}

/// A problem as two or more stages; `None` if it has no such form, if a stage is too large, or if a term has no value.
pub(super) fn staged(problem: &mut Problem) -> Result<Option<Staged>> {
    let sums = problem.design.sums();
    let groups = groups(problem.variables.len(), &sums);
    let size = |group: &Vec<usize>| group.iter().map(|index| problem.variables[*index].count()).product::<f64>();
    if groups.len() < 2 || groups.iter().any(|group| size(group) > problem.budget(MAX_ASSIGNMENTS) as f64) {
        return Ok(None);
    }

    // The objective and each constraint on several stages give an amount, and an equality gives its negative too.
    let is_within = |sum: &Sum, group: &[usize]| sum.terms.iter().flatten().all(|index| group.contains(index));
    let mut amounts = vec![(0, 1.0)];
    for (sum, constraint) in (1..).zip(problem.constraints) {
        if !groups.iter().any(|group| is_within(&sums[sum], group)) {
            amounts.push((sum, 1.0));
            amounts.extend((constraint.relation == Relation::Equal).then_some((sum, -1.0)));
        }
    }

    let mut stages = Vec::new();
    for variables in groups {
        let own: Vec<usize> = (0..sums.len() - 1).filter(|index| is_within(&sums[index + 1], &variables)).collect();
        let Some(choices) = choices(problem, &variables, &own, &sums, &amounts)? else { return Ok(None) };
        stages.push(Stage { variables, choices });
    }
    let of_constraints = amounts[1..].iter().map(|(sum, sign)| sign * sums[*sum].bound);
    Ok(Some(Staged { stages, capacities: [f64::INFINITY].into_iter().chain(of_constraints).collect() }))
}

/// The least sets of variables such that each term reads only one set.
fn groups(variables: usize, sums: &[Sum]) -> Vec<Vec<usize>> {
    let mut labels: Vec<usize> = (0..variables).collect();
    for term in sums.iter().flat_map(|sum| &sum.terms) {
        let joined: Vec<usize> = term.iter().map(|index| labels[*index]).collect();
        labels.iter_mut().filter(|label| joined.contains(label)).for_each(|label| *label = joined[0]);
    }
    let members = |label: usize| Vec::from_iter((0..variables).filter(|index| labels[*index] == label));
    (0..variables).map(members).filter(|group| !group.is_empty()).collect()
}

/// The choices of some variables under their `own` constraints. `amounts` are sums by their indices, each with a sign.
fn choices(
    problem: &mut Problem,
    variables: &[usize],
    own: &[usize],
    sums: &[Sum],
    amounts: &[(usize, f64)],
) -> Result<Option<Vec<Choice>>> {
    let (mut terms, mut added_to) = (Vec::new(), Vec::new());
    for (amount, (sum, _)) in amounts.iter().enumerate() {
        for (term, _) in sums[*sum].terms.iter().enumerate().filter(|(_, read)| variables.contains(&read[0])) {
            terms.push([*sum, term]);
            added_to.push(amount);
        }
    }

    let (ranges, mut choices) = (problem.variables, Vec::new());
    let mut values: Vec<f64> = ranges.iter().map(|variable| variable.low).collect();
    loop {
        if let Some(found) = problem.design.terms(&values, own, &terms)? {
            let mut totals = vec![0.0; amounts.len()];
            added_to.iter().zip(found).for_each(|(amount, term)| totals[*amount] += amounts[*amount].1 * term);
            if totals.iter().any(|total| total.is_nan() || *total == f64::NEG_INFINITY) {
                return Ok(None);
            }
            choices.push(Choice { values: variables.iter().map(|index| values[*index]).collect(), amounts: totals });
        }
        let Some(rising) = variables.iter().rposition(|index| values[*index] < ranges[*index].high) else { break };
        values[variables[rising]] += 1.0;
        variables[rising + 1..].iter().for_each(|index| values[*index] = ranges[*index].low);
    }
    choices.retain(|choice| choice.amounts.iter().all(|amount| amount.is_finite()));
    Ok(Some(choices))
}
