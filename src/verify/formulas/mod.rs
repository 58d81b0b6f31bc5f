//! Proves a printed formula against its model, or else tries it at seeded points.

mod points;
mod sampling;

use super::report::{FormulaCheck, Verdict};
use crate::algebra::Fraction;
use crate::arithmetic::Exact;
use crate::error::Result;
use crate::number;
use crate::run::{ExactRun, Grid, Wanted};
use crate::spec::{Axis, AxisValues, Formula, Spec};
use points::Point;
use sampling::Sampler;

/// A proof that takes more products of terms than this is given up, and the formula is sampled.
const MAX_PRODUCTS: u64 = 20_000_000;
/// A derived form longer than this would help no reader.
const MAX_DERIVED: usize = 1500;

/// The sides of a formula, by index.
const OF: usize = 0;
const PRINTED: usize = 1;
const CORRECTED: usize = 2;

/// How one side compares with `of`.
enum Outcome {
    Proved,
    Agrees,
    /// With a counterexample in words, and its point.
    Fails(String, Point),
}

/// What exact arithmetic says of a side.
enum Proof<'a> {
    Holds,
    /// The side is another function than `of`, for the listed values of this point.
    FailsFor(&'a Point),
    OutOfReach,
}

struct Checker<'a> {
    formula: &'a Formula,
    grid: Grid,
    points: Vec<Point>,
    /// The axes that are real intervals.
    symbols: Vec<usize>,
}

pub(super) fn check(spec: &Spec, formula: &Formula) -> Result<FormulaCheck> {
    let checker = Checker::new(spec, formula)?;
    let outcome = |side: usize| checker.outcome(side).map_err(|error| error.at(&formula.sides()[side].place));
    let location = formula.location.value.clone();
    let mut check = FormulaCheck {
        location,
        verdict: Verdict::Mismatch,
        reason: None,
        counterexample: None,
        derived: None,
        is_exact: false,
    };
    match (outcome(PRINTED)?, &formula.correction) {
        (Outcome::Proved, None) => (check.verdict, check.is_exact) = (Verdict::Proved, true),
        (Outcome::Agrees, None) => check.verdict = Verdict::Agrees,
        (Outcome::Proved | Outcome::Agrees, Some(_)) => {
            check.reason = Some("the printed formula holds, so `corrected` must go".to_owned())
        }
        (Outcome::Fails(failure, point), correction) => {
            check.counterexample = Some(format!("the printed formula {failure}"));
            check.derived = checker.derived(&point);
            let Some((_, reason)) = correction else {
                return Ok(FormulaCheck { reason: check.counterexample.clone(), ..check });
            };
            match outcome(CORRECTED)? {
                Outcome::Fails(failure, _) => check.reason = Some(format!("the corrected formula {failure}")),
                holds => {
                    check.verdict = Verdict::Erratum;
                    check.reason = Some(reason.clone());
                    check.is_exact = matches!(holds, Outcome::Proved);
                }
            }
        }
    }
    Ok(check)
}

impl<'a> Checker<'a> {
    fn new(spec: &Spec, formula: &'a Formula) -> Result<Self> {
        // To the grid, an interval is the list of its two ends.
        let as_listed = |symbol: &Axis| match &symbol.values {
            AxisValues::Range(ends) => Axis { name: symbol.name.clone(), values: AxisValues::listed(ends.to_vec()) },
            _ => symbol.clone(),
        };
        let axes: Vec<Axis> = formula.symbols.iter().map(as_listed).collect();
        let grid = Grid::new(spec, &axes, &Wanted { extras: &formula.sides(), ..Wanted::measures(&formula.with) })?;
        let symbols = (0..formula.symbols.len()).filter(|axis| Formula::is_interval(&formula.symbols[*axis])).collect();
        Ok(Self { formula, points: points::seeded(formula, &grid)?, grid, symbols })
    }

    fn outcome(&self, side: usize) -> Result<Outcome> {
        let mut sampler = Sampler::new(&self.grid, side);
        // Sampling comes first, since it also finds what is wrong with the model at these points.
        let sampled = sampler.first_failure(&self.points);
        let point = match (&sampled, self.prove(side)) {
            (Err(error), _) if error.kind() == crate::ErrorKind::Input => return Err(error.clone()),
            // No proof outweighs a counterexample.
            (Ok(Some((_, point))), _) => *point,
            (_, Proof::Holds) => return Ok(Outcome::Proved),
            (_, Proof::FailsFor(point)) if !self.symbols.is_empty() => point,
            _ => return sampled.map(|_| Outcome::Agrees),
        };
        let simple = point.simple_ones(self.formula, &self.grid);
        let tried = || simple.iter().chain([point]);
        let clear = tried().find_map(|point| Some((sampler.first_failure([point]).ok()??.0, point)));
        let slight = || tried().find_map(|point| Some((self.exact_gap(side, point)?, point)));
        let (failure, point) = clear.or_else(slight).unwrap_or(("is not the model's function".to_owned(), point));
        Ok(Outcome::Fails(failure, point.clone()))
    }

    /// Exact arithmetic in which the symbols keep to their intervals.
    fn numbers(&self, products: u64) -> Option<Exact> {
        let mut numbers = Exact::rational(products);
        for axis in self.symbols.iter().map(|axis| &self.grid.axes[*axis]) {
            numbers.confine_symbol([axis.number(0)?, axis.number(1)?]).ok()?;
        }
        Some(numbers)
    }

    /// Some sides as rational functions of some symbols, with the other values of a point.
    fn forms(&self, sides: &[usize], point: &Point, symbols: &[usize], numbers: &Exact) -> Option<Vec<Fraction>> {
        let program = &self.grid.program;
        let mut run = ExactRun::symbolic(program, point.in_the_sweep(), symbols, numbers).ok()?;
        sides.iter().map(|side| run.number(program.extras[*side]).ok()?.fraction().ok().cloned()).collect()
    }

    fn prove(&self, side: usize) -> Proof<'_> {
        let combinations = points::combinations(self.formula, &self.grid);
        if combinations > points::MAX_COMBINATIONS {
            return Proof::OutOfReach;
        }
        for point in &self.points[..combinations] {
            let numbers = self.numbers(MAX_PRODUCTS / combinations as u64);
            match numbers.and_then(|numbers| self.forms(&[side, OF], point, &self.symbols, &numbers)) {
                None => return Proof::OutOfReach,
                Some(forms) if forms[0] != forms[1] => return Proof::FailsFor(point),
                Some(_) => {}
            }
        }
        Proof::Holds
    }

    /// A difference too small for floating point to show.
    fn exact_gap(&self, side: usize, point: &Point) -> Option<String> {
        let numbers = Exact::rational(MAX_PRODUCTS);
        let [found, expected] = self.forms(&[side, OF], point, &[], &numbers)?.try_into().ok()?;
        let gap = numbers.ring().subtract(&found, &expected).ok().filter(|gap| !gap.is_zero())?;

        let (gap, expected) = (number::brief(gap.nearest()?, 3), number::brief(expected.nearest()?, 10));
        Some(format!("is off by {gap} at {}, where the model gives {expected}", point.shown()))
    }

    /// The closed form of `of`, for a point's listed values.
    fn derived(&self, point: &Point) -> Option<String> {
        let numbers = self.numbers(MAX_PRODUCTS)?;
        let form = self.forms(&[OF], point, &self.symbols, &numbers)?.pop()?;
        let names: Vec<String> = self.symbols.iter().map(|axis| self.grid.axes[*axis].name.clone()).collect();
        Some(numbers.ring().write(&form, &names)).filter(|text| text.len() <= MAX_DERIVED)
    }
}
