//! Finds the best design of an entry of `optima`, or the extreme value over several variables.

use relitab_arithmetic::Bounded;
use relitab_base::{Error, Mesh, Result, number};
use relitab_expr::{Calculation, Extreme, Value};
use relitab_markov::Method;
use relitab_optimiser::{NoSolution, Proof, Solution, minimise};

use super::calculus_body::CalculationBody;
use super::design_problem::{DesignProblem, at, parts};
use super::design_variables::DesignVariables;
use super::shifted_optima::Shifts;

/// A place that is known to this share is the nearest double or the next, and counts as exact. A minimum at a jump then
/// stays on its side of that jump.
const LAST_DIGIT: f64 = 2.0 * f64::EPSILON;

/// The value of an optimum's hidden parameter: the best design with its errors, its neighbours, and some worse designs. A
/// design lists the value of each name.
fn hidden_value(best: Value<Bounded>, neighbours: Vec<Value<Bounded>>, worse: Vec<Value<Bounded>>) -> Value<Bounded> {
    Value::List([best, Value::List(neighbours.into()), Value::List(worse.into())].into())
}

/// The values that the hidden parameter would have with each of its designs as the best one.
pub(super) fn shifts(value: &Value<Bounded>) -> Shifts {
    let Value::List(items) = value else { unreachable!("a solution is a list") };
    let [best, Value::List(neighbours), Value::List(worse)] = &items[..] else { unreachable!("it has three items") };
    let alone = |design: &Value<Bounded>| {
        hidden_value(design.map(&|number| Bounded { error: 0.0, ..*number }), Vec::new(), Vec::new())
    };
    Shifts {
        exact: alone(best),
        neighbours: neighbours.iter().map(alone).collect(),
        worse: worse.iter().map(alone).collect(),
    }
}

/// The value of a calculation whose operation is `Operation::Design`.
pub(super) fn solution(
    body: &mut CalculationBody,
    calculation: &Calculation,
    extreme: Extreme,
) -> Result<Value<Bounded>> {
    let variables = DesignVariables::of(body, calculation)?;
    check_that_all_are_read(body, calculation, &variables)?;
    let Solution { values, mut neighbours, ties, worse, proof, .. } = solve(body, calculation, extreme, &variables)?;
    body.evaluator.method_log.note(proof.map_or(Method::PlaceOfOptimum, method_of).into());
    if let Some(tie) = ties.first() {
        body.evaluator.method_log.note(Method::EqualOptima.into());
        let message = format!(
            "{} is taken as the best design, but {} is as good",
            variables.shown(&values),
            variables.shown(tie)
        );
        body.evaluator
            .program
            .warn(body.code.place.error(message).hint("to choose between them, add a small term to the objective"));
    }
    // The second computation must not refute a print that belongs to an equal design.
    if body.evaluator.strategy.mesh == Mesh::Second {
        neighbours.extend(ties);
    }

    let error = |index: usize| {
        let farthest = neighbours.iter().map(|neighbour| (neighbour[index] - values[index]).abs()).fold(0.0, f64::max);
        if farthest <= LAST_DIGIT * values[index].abs() { 0.0 } else { 2.0 * farthest }
    };
    let design = |number: &dyn Fn(usize) -> Bounded| {
        Value::List(variables.settings(number).into_iter().map(|(_, value)| value).collect())
    };
    let exactly = |values: &Vec<f64>| design(&|index| variables.number(index, values[index]));
    let best = design(&|index| variables.number(index, values[index]).widened(error(index)));
    Ok(hidden_value(best, neighbours.iter().map(exactly).collect(), worse.iter().map(exactly).collect()))
}

/// The value of `minimum` or `maximum` over several variables.
pub(super) fn extreme_value(
    body: &mut CalculationBody,
    calculation: &Calculation,
    extreme: Extreme,
) -> Result<Bounded> {
    let variables = DesignVariables::of(body, calculation)?;
    if body.evaluator.is_planning && calculation.in_measure {
        // One look at the body shows its methods.
        body.evaluator.method_log.note(Method::Search.into());
        let (code, inside) = (body.code, Vec::from_iter(variables.ranges.iter().map(|range| range.sample(0.5))));
        let settings = variables.settings(|index| variables.number(index, inside[index]));
        return body.with_all(&settings, &mut |body| body.run(|run| run.number(code)));
    }
    let Solution { objective, proof, .. } = solve(body, calculation, extreme, &variables)?;
    body.evaluator.method_log.note(proof.map_or(Method::Search, method_of).into());
    let least = if proof.is_some() { objective } else { body.evaluator.improved(objective) };
    Ok(if extreme == Extreme::Greatest { least.negated() } else { least })
}

fn method_of(proof: Proof) -> Method {
    match proof {
        Proof::DynamicProgramming => Method::DynamicProgramming,
        Proof::Enumeration => Method::WholeNumbers,
        Proof::BranchAndBound => Method::BranchAndBound,
    }
}

fn check_that_all_are_read(
    body: &CalculationBody,
    calculation: &Calculation,
    variables: &DesignVariables,
) -> Result<()> {
    let read = body.evaluator.program.dependence([calculation.body()]).axes;
    let is_unread = |index: &usize| variables.names[*index].target.axis().is_some_and(|axis| read >> axis & 1 == 0);
    let Some(index) = (0..variables.names.len()).find(is_unread) else { return Ok(()) };
    let message = format!(
        "neither the objective nor a constraint reads `{}`, so no value of it is best",
        variables.names[index].name
    );
    Err(calculation.parts[2 * index].place.error(message))
}

/// The best design, or the error that says why there is none. A design that had to be left out takes the proof away.
fn solve<'c, 'p: 'c>(
    body: &mut CalculationBody<'_, 'p>,
    calculation: &'c Calculation,
    extreme: Extreme,
    variables: &DesignVariables<'c>,
) -> Result<Solution> {
    let (objective, comparisons) = parts(body, calculation, variables)?;
    let constraints = Vec::from_iter(comparisons.iter().map(|comparison| comparison.constraint));
    let mut problem = DesignProblem::new(body, variables, (objective, extreme), &comparisons);
    let mut solution = match minimise(&mut problem, &variables.ranges, &constraints)? {
        Ok(solution) => solution,
        Err(why) => return Err(refusal(&mut problem, why)?),
    };
    if let Some((values, fault)) = &problem.omissions.unexplained {
        if problem.omissions.are_most() {
            let message =
                format!("most designs have no value, such as {}: {}", variables.shown(values), fault.message());
            return Err(Error::accuracy(message).hint("narrow the ranges, or exclude such designs by a constraint"));
        }
        let message =
            format!("designs without a value were left out, such as {}: {}", variables.shown(values), fault.message());
        let warning =
            problem.body.code.place.error(message).hint("narrow the ranges, or exclude such designs by a constraint");
        problem.body.evaluator.program.warn(warning);
    }
    solution.proof.take_if(|_| problem.omissions.unexplained.is_some() || problem.omissions.has_a_doubt);
    Ok(solution)
}

fn refusal(problem: &mut DesignProblem, why: NoSolution) -> Result<Error> {
    let variables = problem.variables;
    Ok(match why {
        NoSolution::NoValue => problem.omissions.first.take().unwrap_or_else(|| {
            Error::input("the objective is infinite for every design that was tried")
                .hint("write a limit as a condition under `subject_to` of `optima`, which the search can approach")
        }),
        NoSolution::Infeasible { nearest, is_proved } => infeasible(problem, &nearest, is_proved)?,
        NoSolution::Endless(index, end) => {
            let (name, end) = (variables.name_of(index), number::brief(end, 1));
            Error::input(format!(
                "there is no best design, since the objective gets no worse as `{name}` tends to {end}"
            ))
            .hint(format!("give `{name}` a finite range, or a constraint"))
        }
        NoSolution::Infinite(values) => Error::input(format!(
            "there is no best design, since the objective is infinite at {}",
            variables.shown(&values)
        )),
        NoSolution::NotSmooth(values) => Error::accuracy(format!(
            "the best design is near {}, but a kink or a jump there keeps it from being placed on an equality",
            variables.shown(&values)
        ))
        .hint("solve the equality for one variable, and define that under `parameters`"),
    })
}

/// The error that shows the design which comes nearest to the constraints, at the first one that it breaks.
fn infeasible(problem: &mut DesignProblem, nearest: &[f64], is_proved: bool) -> Result<Error> {
    let (variables, comparisons) = (problem.variables, problem.comparisons);
    let broken = at(problem.body, variables, nearest, |evaluator| {
        let broken = comparisons
            .iter()
            .find(|each| !each.excess(evaluator).is_ok_and(|excess| each.constraint.is_met_by(excess)))?;
        Some((broken, broken.greater.as_ref().and(broken.excess(evaluator).ok())))
    })?;
    let claim =
        if is_proved { "no design meets the constraints" } else { "no design was found that meets the constraints" };
    let by = broken.and_then(|(_, excess)| excess).filter(|excess| excess.value != 0.0);
    let by = by.map(|excess| format!(" by {}", number::brief(excess.value.abs(), 3))).unwrap_or_default();
    let error =
        Error::input(format!("{claim}; the nearest is {}, which misses this one{by}", variables.shown(nearest)));
    Ok(error.at(broken.map_or(&problem.body.code.place, |(broken, _)| broken.place)))
}
