//! The likelihood of a fit, as a function of its variables.

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Error, Mesh, Result, number};
use relitab_expr::{FitCodes, Value};
use relitab_laws::{Distance, Law, LogLikelihood, Observation, PointwiseLaw};
use relitab_optimiser::Likelihood;

use super::calculus_body::CalculationBody;
use super::differentiating::{Differentiator, formula_of};
use super::fit_formula::FormulaLaw;
use super::fit_sample::Observations;

/// A fit with its data, in the run that asks about it.
pub(super) struct FitLikelihood<'f, 'a, 'p> {
    pub body: &'f mut CalculationBody<'a, 'p>,
    pub codes: &'f FitCodes<'f>,
    /// The data of a law; `None` for a log-likelihood of the user's own.
    pub observations: Option<&'f Observations>,
    /// Why the first point that was left out has no value.
    pub first_fault: Option<Error>,
    /// The error of a point at which the likelihood is infinite, if one has been tried.
    pub unbounded: Option<Error>,
}

impl FitLikelihood<'_, '_, '_> {
    /// Does some work while the variables have some values. The inner error is that of the work, and the outer one ends
    /// the fit.
    pub fn at<T>(
        &mut self,
        values: &[Bounded],
        mut work: impl FnMut(&mut CalculationBody) -> Result<T>,
    ) -> Result<Result<T>> {
        self.body.evaluator.work.add_a_value()?;
        let numbers = || values.iter().copied().map(Value::Number);
        let parameters = self.codes.parameters.iter().map(|(_, target)| *target).zip(numbers());
        let settings: Vec<_> =
            [(self.codes.list, Value::List(numbers().collect()))].into_iter().chain(parameters).collect();
        self.body.unless_simulated(|body| body.with_all(&settings, &mut |body| Ok(work(body))))
    }

    /// The log-likelihood at some values, which is finite or else an inner error.
    pub fn log_likelihood_at(&mut self, values: &[Bounded]) -> Result<Result<Bounded>> {
        let (codes, place) = (self.codes, &self.codes.model.place);
        let Some(observations) = self.observations else {
            let finite = |total: Bounded| match total.value.is_finite() && !total.is_unknown() {
                true => Ok(total),
                false => Err(place.error("this log-likelihood is not finite")),
            };
            return Ok(self.at(values, |body| body.run(|run| run.number(codes.model)))?.and_then(finite));
        };

        let mut is_unbounded = false;
        let total = self.at(values, |body| {
            let mut sum = LogLikelihood::default();
            for_each_row(body, codes, observations, &mut |law, observation, row| {
                if observation.low < 0.0 && law.least() == 0.0 {
                    let time = number::brief(observation.low, 10);
                    return Err(place.error(format!(
                        "row {row} of the data has a negative time, {time}, which this law does not allow"
                    )));
                }
                let term = sum.add(law, observation);
                is_unbounded = term == f64::INFINITY && observation.is_exact();
                if term.is_finite() { Ok(()) } else { Err(place.error(impossible(observation, row, is_unbounded))) }
            })?;
            Some(sum.total())
                .filter(|total| total.value.is_finite())
                .ok_or_else(|| place.error("the log-likelihood overflows"))
        })?;
        if is_unbounded {
            self.unbounded = total.as_ref().err().cloned();
        }
        Ok(total)
    }

    /// The law of the first row at some values. That of a formula is tabulated, which checks that it is a law.
    pub fn law_at(&mut self, values: &[Bounded]) -> Result<Law> {
        let (codes, observations) = (self.codes, self.observations.expect("a fit of a law has data"));
        self.at(values, |body| law_of_a_row(body, codes, observations.rows[0]))?
    }

    /// A distance between the sample and the law at some values.
    pub fn distance_at(&mut self, values: &[Bounded], distance: Distance) -> Result<Bounded> {
        let (codes, observations) = (self.codes, self.observations.expect("a fit with a distance has data"));
        if self.law_at(values)?.has_atoms() {
            return Err(Error::input("this statistic needs a continuous law"));
        }
        self.at(values, |body| {
            let mut sample = Vec::new();
            for_each_row(body, codes, observations, &mut |law, observation, row| {
                if !observation.is_exact() || observation.entry != 0.0 || observation.count.fract() != 0.0 {
                    let error = Error::input(format!("this statistic needs a complete sample, but row {row} of the data is censored, entered late or weighted"));
                    return Err(error.hint("compare the fits of such data by `aic()`"));
                }
                sample.push((law.tails(observation.low), observation.count));
                Ok(())
            })?;
            let statistic = distance.of(sample);
            Ok(Bounded::new(statistic, relitab_laws::LAW_ERROR * (observations.size() + statistic), Origin::Solved))
        })?
    }
}

impl Likelihood for FitLikelihood<'_, '_, '_> {
    fn log_likelihood(&mut self, values: &[f64]) -> Result<Option<Bounded>> {
        Ok(self.log_likelihood_at(&tried(values))?.map_err(|fault| _ = self.first_fault.get_or_insert(fault)).ok())
    }

    fn quantity(&mut self, values: &[f64]) -> Result<Option<Bounded>> {
        let quantity = self.codes.quantity.expect("a standard error or a limit has a quantity");
        Ok(self
            .at(&tried(values), |body| body.run(|run| run.number(quantity)))?
            .ok()
            .filter(|value| !value.is_unknown()))
    }

    fn mesh(&self) -> Mesh {
        self.body.evaluator.strategy.mesh
    }
}

/// Values that a method tries, which have no error of their own.
pub(super) fn tried(values: &[f64]) -> Vec<Bounded> {
    values.iter().map(|value| Bounded::new(*value, 0.0, Origin::Solved)).collect()
}

fn law_of_a_row(body: &mut CalculationBody, codes: &FitCodes, row: usize) -> Result<Law> {
    body.frame.set(codes.row, Bounded::exact(row as f64));
    let distribution = body.run(|run| run.value(codes.model))?.distribution(&codes.model.place)?;
    Ok(distribution.law.clone().expect("a law in doubles is built"))
}

/// What is done with the law, the observation and the number of a row.
type RowVisitor<'v> = dyn FnMut(&mut dyn PointwiseLaw, &Observation, usize) -> Result<()> + 'v;

/// Visits each observation. A law that reads no column is built once, and a formula for a tail is not tabulated.
fn for_each_row(
    body: &mut CalculationBody,
    codes: &FitCodes,
    observations: &Observations,
    visit: &mut RowVisitor,
) -> Result<()> {
    let mut rows = observations.all.iter().zip(observations.rows.iter().copied());
    if let Some(formula) = formula_of(body.evaluator, codes.model) {
        let mut frame = body.frame.map(|number| (*number).into());
        let differentiator = &mut Differentiator::new(body.evaluator);
        return rows.try_for_each(|(observation, row)| {
            frame.set(codes.row, (row as f64).into());
            visit(&mut FormulaLaw { differentiator, formula, frame: &frame }, observation, row)
        });
    }
    if codes.model.free_slots().contains(&codes.row) {
        return rows.try_for_each(|(observation, row)| visit(&mut &law_of_a_row(body, codes, row)?, observation, row));
    }
    let law = law_of_a_row(body, codes, observations.rows[0])?;
    rows.try_for_each(|(observation, row)| visit(&mut &law, observation, row))
}

/// What is wrong with an observation whose likelihood is 0 or infinite.
fn impossible(observation: &Observation, row: usize, is_unbounded: bool) -> String {
    let [low, high] = [observation.low, observation.high].map(|time| number::brief(time, 10));
    let what = match observation.high {
        f64::INFINITY => format!("unit that still works at {low}"),
        _ if observation.is_exact() => format!("failure at {low}"),
        _ => format!("failure between {low} and {high}"),
    };
    let fault = if is_unbounded { "can give an infinite density to" } else { "gives no probability to" };
    format!("the law {fault} the {what}, in row {row} of the data")
}
