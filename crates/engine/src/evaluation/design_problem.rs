//! The objective and the constraints of a design, as functions of its variables.

use relitab_arithmetic::{Bounded, Enclosure, Origin};
use relitab_base::{Error, Mesh, Result};
use relitab_expr::{Calculation, Enclosures, Extreme, Frame, Operation};
use relitab_optimiser::{Design, Outcome, Sum};

use super::calculus_body::CalculationBody;
use super::design_constraints::{Comparison, Part, Splitter};
use super::design_sums::Terms;
use super::design_variables::DesignVariables;
use super::enclosing::Encloser;
use super::evaluator::Evaluator;

/// A constraint that a numerical method leaves in doubt by more than this share of its scale is decided by no proof.
const DECIDED: f64 = 1e-12;
/// The first so many designs of a search lie all over the ranges.
const FIRST_SAMPLES: usize = 40;
/// A search that leaves out more than this share of those is refused.
const MOST: f64 = 0.9;
/// A number that has no value.
const NO_VALUE: Bounded = Bounded::exact(f64::NAN);

/// A design in the run that asks about it.
pub(super) struct DesignProblem<'d, 'c, 'a, 'p> {
    pub body: &'d mut CalculationBody<'a, 'p>,
    pub variables: &'d DesignVariables<'c>,
    pub comparisons: &'d [Comparison<'c>],
    objective: Part<'c>,
    extreme: Extreme,
    is_costly: bool,
    /// The objective and then each constraint as a sum, once they have been asked for.
    sums: Vec<Terms<'c>>,
    pub omissions: Omissions,
}

/// What a search has had to leave out or to guess.
#[derive(Default)]
pub(super) struct Omissions {
    /// Why the first design that has no value has none.
    pub first: Option<Error>,
    /// The first design that has no value though no constraint excludes it, and no real variable is at an end.
    pub unexplained: Option<(Vec<f64>, Error)>,
    /// Whether the error of a numerical method has left a constraint undecided.
    pub has_a_doubt: bool,
    /// The number of designs that have been tried, and of those among the first that are `unexplained`.
    tried: usize,
    left_out: usize,
}

impl Omissions {
    /// Whether so many designs were left out that the best of the others says nothing.
    pub fn are_most(&self) -> bool {
        self.left_out as f64 > MOST * FIRST_SAMPLES as f64
    }
}

/// The objective of a calculation, and the comparisons that its constraints consist of.
pub(super) fn parts<'c, 'p: 'c>(
    body: &mut CalculationBody<'_, 'p>,
    calculation: &'c Calculation,
    variables: &DesignVariables<'c>,
) -> Result<(Part<'c>, Vec<Comparison<'c>>)> {
    let known_slots = (0..calculation.first_slot).collect();
    let whole = Part { code: calculation.body(), frame: body.frame.clone(), known_slots };
    let (Operation::Design(_), [objective, conditions @ ..]) = (calculation.operation, whole.code.children()) else {
        return Ok((whole, Vec::new()));
    };
    let comparisons = while_set(body, variables, |splitter| {
        conditions.iter().map(|condition| splitter.comparisons(whole.beside(condition))).collect::<Result<Vec<_>>>()
    })??;
    Ok((whole.beside(objective), comparisons.into_iter().flatten().collect()))
}

/// Looks into expressions while the variables have some values, which do not matter.
fn while_set<'c, 'p: 'c, T>(
    body: &mut CalculationBody<'_, 'p>,
    variables: &DesignVariables<'c>,
    mut work: impl FnMut(&mut Splitter<'_, 'c, 'p>) -> T,
) -> Result<T> {
    let settings = variables.settings(|_| Bounded::exact(1.0));
    body.with_all(&settings, &mut |body| Ok(work(&mut Splitter { evaluator: body.evaluator, variables })))
}

impl<'d, 'c, 'a, 'p: 'c> DesignProblem<'d, 'c, 'a, 'p> {
    pub fn new(
        body: &'d mut CalculationBody<'a, 'p>,
        variables: &'d DesignVariables<'c>,
        (objective, extreme): (Part<'c>, Extreme),
        comparisons: &'d [Comparison<'c>],
    ) -> Self {
        let is_costly = body.evaluator.program.solves_again(body.code, Some(variables.axes));
        Self {
            body,
            variables,
            comparisons,
            objective,
            extreme,
            is_costly,
            sums: Vec::new(),
            omissions: Omissions::default(),
        }
    }

    /// Notes why a design has no value, unless a constraint excludes it anyway.
    fn note_a_fault(&mut self, values: &[f64], fault: Error, is_excluded: bool) {
        let mut ranges = self.variables.ranges.iter().zip(values);
        let is_extreme = ranges.any(|(range, value)| range.is_continuous() && range.is_extreme(*value));
        self.omissions.first.get_or_insert(fault.clone());
        if !is_excluded && !is_extreme {
            self.omissions.left_out += usize::from(self.omissions.tried <= FIRST_SAMPLES);
            self.omissions.unexplained.get_or_insert_with(|| (values.to_vec(), fault));
        }
    }
}

/// Does some work while the variables have some values. An error is one that ends the search.
pub(super) fn at<T>(
    body: &mut CalculationBody,
    variables: &DesignVariables,
    values: &[f64],
    mut work: impl FnMut(&mut Evaluator) -> T,
) -> Result<T> {
    body.evaluator.work.add_a_design()?;
    let settings = variables.settings(|index| variables.number(index, values[index]));
    body.unless_simulated(|body| body.with_all(&settings, &mut |body| Ok(work(body.evaluator))))
}

impl<'c, 'p: 'c> Design for DesignProblem<'_, 'c, '_, 'p> {
    fn outcome(&mut self, values: &[f64], everywhere: bool) -> Result<Outcome<Bounded>> {
        let (mut fault, mut is_excluded) = (None, false);
        let outcome = at(self.body, self.variables, values, |evaluator| {
            let mut or_none =
                |value: Result<Bounded>| value.map_err(|error| _ = fault.get_or_insert(error)).unwrap_or(NO_VALUE);
            let excesses = Vec::from_iter(self.comparisons.iter().map(|each| or_none(each.excess(evaluator))));
            for (Comparison { constraint, .. }, excess) in self.comparisons.iter().zip(&excesses) {
                is_excluded |= !excess.is_unknown() && !constraint.is_met_by(*excess);
                self.omissions.has_a_doubt |=
                    excess.origin == Origin::Solved && excess.is_near(0.0) && excess.error > DECIDED * constraint.scale;
            }
            let objective =
                if everywhere || !is_excluded { or_none(self.objective.number(evaluator)) } else { NO_VALUE };
            Outcome {
                objective: if self.extreme == Extreme::Greatest { objective.negated() } else { objective },
                excesses,
            }
        })?;
        self.omissions.tried += 1;
        if let Some(fault) = fault {
            self.note_a_fault(values, fault, is_excluded);
        }
        Ok(outcome)
    }

    fn enclosures(&mut self, cell: &[[f64; 2]]) -> Outcome<Enclosure> {
        let end = |index: usize, side: usize| Enclosure::from(self.variables.number(index, cell[index][side]));
        let (settings, numbers) =
            (self.variables.settings(|index| end(index, 0).with(end(index, 1))), Enclosures::default());
        let enclose = &mut |encloser: &mut Encloser, _: &mut Frame<Enclosure>| {
            let mut of_a_part = |part: &Part| {
                encloser.number(part.code, &part.frame.map(|number| (*number).into())).unwrap_or(Enclosure::ANY)
            };
            let objective = of_a_part(&self.objective);
            let excess = |Comparison { lesser, greater, .. }: &Comparison| match (of_a_part(lesser), greater) {
                (lesser, Some(greater)) => lesser.minus(of_a_part(greater)),
                (truth, None) if truth == 0.0.into() => 1.0.into(),
                (_, None) => Enclosure::ANY,
            };
            let excesses = self.comparisons.iter().map(excess).collect();
            Ok(Outcome {
                objective: if self.extreme == Extreme::Greatest { objective.negated() } else { objective },
                excesses,
            })
        };
        let found = Encloser::new(self.body.evaluator, &numbers).with(&settings, &mut Frame::default(), enclose);
        found.unwrap_or_else(|_| Outcome { objective: Enclosure::ANY, excesses: Vec::new() })
    }

    fn sums(&mut self) -> Vec<Sum> {
        let sign = if self.extreme == Extreme::Greatest { -1.0 } else { 1.0 };
        let found = while_set(self.body, self.variables, |splitter| {
            let mut all = vec![splitter.sum(&[(sign, &self.objective)], false)];
            all.extend(self.comparisons.iter().map(|Comparison { lesser, greater, .. }| match greater {
                Some(greater) => splitter.sum(&[(1.0, lesser), (-1.0, greater)], true),
                None => Terms::of_a_condition(lesser),
            }));
            let described = |sum: &Terms<'c>| Sum {
                terms: sum.terms.iter().map(|term| Vec::from_iter(splitter.variables_read(&term.part))).collect(),
                bound: -sum.constant.value,
            };
            (all.iter().map(described).collect(), all)
        });
        let (described, sums) = found.unwrap_or_default();
        self.sums = sums;
        described
    }

    fn terms(&mut self, values: &[f64], constraints: &[usize], terms: &[[usize; 2]]) -> Result<Option<Vec<f64>>> {
        at(self.body, self.variables, values, |evaluator| {
            let mut has_a_fault = false;
            for comparison in constraints.iter().map(|index| &self.comparisons[*index]) {
                match comparison.excess(evaluator) {
                    Ok(excess) if !comparison.constraint.is_met_by(excess) => return None,
                    excess => has_a_fault |= excess.is_err(),
                }
            }
            let value = |[sum, term]: &[usize; 2]| {
                if has_a_fault { f64::NAN } else { self.sums[*sum].terms[*term].value(evaluator) }
            };
            Some(terms.iter().map(value).collect())
        })
    }

    fn is_costly(&self) -> bool {
        self.is_costly
    }

    fn mesh(&self) -> Mesh {
        self.body.evaluator.strategy.mesh
    }
}
