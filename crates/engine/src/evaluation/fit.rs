//! Answers the calls of a fit: finds the maximum of its likelihood, and what follows from that.

use relitab_arithmetic::Bounded;
use relitab_base::{Error, Mesh, Result, number};
use relitab_expr::{Calculation, Code, FitCodes, FitQuestion, Value};
use relitab_laws::{BareFamily, DirectEstimate, likelihood_fall, plotting_positions};
use relitab_markov::Method;
use relitab_optimiser::{Likelihood, Maximum, Range, Side, maximise};

use super::calculus::open_range;
use super::calculus_body::CalculationBody;
use super::fit_likelihood::{FitLikelihood, tried};
use super::fit_refusals;
use super::fit_sample::Observations;

/// A direct estimate that is less certain than this share is left to the search, which says why.
const WELL_PLACED: f64 = 1e-7;

/// The value of a calculation whose operation is `Operation::Fit`.
pub(super) fn answer(
    body: &mut CalculationBody,
    calculation: &Calculation,
    question: FitQuestion,
    family: Option<&'static BareFamily>,
) -> Result<Value<Bounded>> {
    let codes = FitCodes::of(calculation);
    body.evaluator.method_log.note(Method::MaximumLikelihood.into());
    let estimates = codes.estimates.map(|code| body.run(|run| run.value(code))).transpose()?;
    let estimates: Vec<Bounded> = estimates.iter().flat_map(Value::numbers).copied().collect();
    let observations = codes.sample.map(|sample| Observations::read(body, sample, codes.row)).transpose()?;
    let ranges = codes.ranges.iter().map(|ends| range(body, ends)).collect::<Result<_>>()?;
    let likelihood =
        FitLikelihood { body, codes: &codes, observations: observations.as_ref(), first_fault: None, unbounded: None };
    let mut fit = Fitting { likelihood, family, ranges, estimates, in_measure: calculation.in_measure };

    Ok(Value::Number(match question {
        FitQuestion::Estimate => return Ok(Value::List(fit.estimate()?.into_iter().map(Value::Number).collect())),
        FitQuestion::Positions => return fit.positions(),
        FitQuestion::Value | FitQuestion::Law => unreachable!("these only read the estimates"),
        FitQuestion::Error => fit.about_the_quantity(|_| Bounded::exact(0.0), |maximum| maximum.standard_error())?,
        FitQuestion::Shortfall => {
            let value = fit.likelihood.body.run(|run| run.number(codes.level.expect("a shortfall has a value")))?.value;
            fit.about_the_quantity(|_| Bounded::exact(0.0), |maximum| maximum.shortfall(value))?
        }
        FitQuestion::Lower => fit.limit(Side::Lower)?,
        FitQuestion::Upper => fit.limit(Side::Upper)?,
        FitQuestion::LogLikelihood => fit.log_likelihood()?,
        FitQuestion::Aic | FitQuestion::Aicc | FitQuestion::Bic => fit.criterion(question)?,
        FitQuestion::Distance(distance) => {
            fit.at_the_estimate(|likelihood, values| likelihood.distance_at(values, distance))?
        }
    }))
}

fn range(body: &mut CalculationBody, codes: &[Code]) -> Result<Range> {
    let [low, high] = open_range(body, codes).map_err(|error| error.at(&codes[0].place))?;
    Ok(Range { low: low.value, high: high.value })
}

struct Fitting<'f, 'a, 'p> {
    likelihood: FitLikelihood<'f, 'a, 'p>,
    family: Option<&'static BareFamily>,
    ranges: Vec<Range>,
    /// The estimates, unless they are being looked for.
    estimates: Vec<Bounded>,
    in_measure: bool,
}

impl Fitting<'_, '_, '_> {
    fn estimate(&mut self) -> Result<Vec<Bounded>> {
        let observations = self.likelihood.observations;
        let degenerate = observations.and_then(|data| fit_refusals::of_degenerate_data(data, self.ranges.len()));
        // A bare family of two arguments can be as narrow as it likes, which other laws need not be.
        if let Some(error) = degenerate.clone().filter(|_| self.family.is_some()) {
            return Err(error);
        }
        if let Some(direct) = self.direct_estimate() {
            return Ok(direct.values.into());
        }
        let guess = self.family.zip(observations).map(|(family, data)| family.guess(&data.all));
        let found = maximise(&mut self.likelihood, &self.ranges, guess.as_deref())?.map(|maximum| maximum.estimate());
        if let Some(unbounded) = self.likelihood.unbounded.take() {
            let error = fit_refusals::no_estimate(unbounded.message());
            return Err(error.hint("give such a failure an interval, by `low` and `high`"));
        }
        let names: Vec<&str> = match self.family {
            Some(family) => family.arguments.iter().map(|(name, _)| *name).collect(),
            None => self.likelihood.codes.parameters.iter().map(|(name, _)| name.as_str()).collect(),
        };
        let fault = self.likelihood.first_fault.take();
        if let (Ok(estimates), Some(_)) = (&found, observations) {
            self.likelihood.law_at(&tried(&Vec::from_iter(estimates.iter().map(|estimate| estimate.value))))?;
        }
        found.map_err(|why| match degenerate {
            Some(error) if why != relitab_optimiser::NoMaximum::NoValue => error,
            _ => fit_refusals::of_the_likelihood(&why, &names, fault),
        })
    }

    /// The estimate of a family that has a method of its own. The second computation does not take that method.
    fn direct_estimate(&self) -> Option<DirectEstimate> {
        let family = self.family.filter(|_| self.likelihood.mesh() == Mesh::First)?;
        let direct = family.direct_estimate(&self.likelihood.observations?.all)?;
        Some(direct).filter(|direct| direct.values.iter().all(|value| value.is_within(WELL_PLACED)))
    }

    /// The plotting positions. The fitted law gives the share that had failed before any unit was watched.
    fn positions(&mut self) -> Result<Value<Bounded>> {
        let data = &self.likelihood.observations.expect("only a fit of a law is plotted").all;
        let first_entry = data.iter().map(|seen| seen.entry).fold(f64::INFINITY, f64::min);
        let unseen =
            if first_entry == 0.0 { 0.0 } else { self.likelihood.law_at(&self.estimates)?.tails(first_entry).below };
        let pair = |[time, share]: [f64; 2]| {
            Value::List(tried(&[time, unseen + (1.0 - unseen) * share]).into_iter().map(Value::Number).collect())
        };
        Ok(Value::List(plotting_positions(data).into_iter().map(pair).collect()))
    }

    fn places(&self) -> Vec<f64> {
        self.estimates.iter().map(|estimate| estimate.value).collect()
    }

    /// A function of the variables at the estimate. Its bound includes what the error of each variable moves it by.
    fn at_the_estimate(
        &mut self,
        mut function: impl FnMut(&mut FitLikelihood, &[Bounded]) -> Result<Bounded>,
    ) -> Result<Bounded> {
        let places = self.places();
        let mut value = function(&mut self.likelihood, &tried(&places))?;
        for (index, estimate) in self.estimates.iter().enumerate() {
            let mut moved = places.clone();
            moved[index] += estimate.radius();
            value = value.widened((function(&mut self.likelihood, &tried(&moved))?.value - value.value).abs());
        }
        Ok(value)
    }

    fn log_likelihood(&mut self) -> Result<Bounded> {
        self.at_the_estimate(|likelihood, values| likelihood.log_likelihood_at(values)?)
    }

    /// The criterion of Akaike (1974), that of Hurvich and Tsai (1989) for small samples, or that of Schwarz (1978).
    fn criterion(&mut self, question: FitQuestion) -> Result<Bounded> {
        let FitLikelihood { body, codes, observations, .. } = &mut self.likelihood;
        let size = codes.size.map(|size| body.run(|run| run.number(size))).transpose()?.map(|size| size.value);
        let (k, n) = (self.ranges.len() as f64, size.or(observations.map(Observations::size)).unwrap_or(f64::INFINITY));
        let least = if question == FitQuestion::Aicc { k + 1.0 } else { 0.0 };
        if n <= least {
            return Err(Error::input(format!(
                "this criterion needs more than {least} observations, but there are {n}"
            )));
        }
        let penalty = match question {
            FitQuestion::Aicc => 2.0 * k + 2.0 * k * (k + 1.0) / (n - k - 1.0),
            FitQuestion::Bic => k * libm::log(n),
            _ => 2.0 * k,
        };
        let log_likelihood = self.log_likelihood()?;
        Ok(Bounded::computed(penalty, 4.0 * f64::EPSILON).minus(log_likelihood).minus(log_likelihood))
    }

    fn limit(&mut self, side: Side) -> Result<Bounded> {
        let mut level = FitQuestion::USUAL_LEVEL;
        if let Some(code) = self.likelihood.codes.level {
            level = self.likelihood.body.run(|run| run.number(code))?.value;
            if !(level > 0.0 && level < 1.0) {
                let error = code
                    .place
                    .error(format!("a level must lie between 0 and 1, but this is {}", number::brief(level, 10)));
                return Err(error.hint("it is two-sided: 0.9 gives the one-sided 95% limit"));
            }
        }
        self.about_the_quantity(|value| value, |maximum| maximum.limit(side, likelihood_fall(level)))
    }

    /// What `inference` gives at the maximum, or else what `if_fixed` makes of a quantity that does not read the fit.
    fn about_the_quantity(
        &mut self,
        if_fixed: impl FnOnce(Bounded) -> Bounded,
        inference: impl FnOnce(&mut Maximum) -> Result<Bounded>,
    ) -> Result<Bounded> {
        let (codes, evaluator) = (self.likelihood.codes, &self.likelihood.body.evaluator);
        let quantity = codes.quantity.expect("a standard error or a limit has a quantity");
        let targets = codes.parameters.iter().map(|(_, target)| target).chain([&codes.list]);
        let axes = evaluator.program.dependence([quantity]).axes;
        let reads_the_fit = targets.filter_map(|target| target.axis()).any(|axis| axes >> axis & 1 == 1);
        let is_planned = evaluator.is_planning && self.in_measure;

        let value = self.likelihood.at(&self.estimates, |body| body.run(|run| run.number(quantity)))??;
        if is_planned {
            return Ok(value);
        }
        if !reads_the_fit {
            return Ok(if_fixed(value));
        }
        let places = self.places();
        let maximum = match self.direct_estimate() {
            Some(DirectEstimate { values, spread }) => {
                Maximum::known(&mut self.likelihood, &self.ranges, &values, &spread)?
            }
            None => maximise(&mut self.likelihood, &self.ranges, Some(&places))?.ok(),
        };
        inference(&mut maximum.ok_or_else(|| Error::accuracy("the likelihood is too flat at its maximum for this"))?)
    }
}
