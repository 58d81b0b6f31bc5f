//! An `expectation` that quadrature cannot afford, by the trials that `law_of` has.

use relitab_arithmetic::Bounded;
use relitab_base::{Error, Result, number};
use relitab_expr::{Calculation, InexactLaw, Target, Value};
use relitab_laws::ScoreMap;
use relitab_sampling::{Batch, Outcome, PlainSample, Trial, Trials, estimate};

use super::calculus_body::CalculationBody;
use super::calculus_expectation::RandomVariable;
use super::trials::{SampleKey, mean_of, remembered};
use super::trials_draws::drawn;
use super::trials_limit_states::{LimitState, LimitStates};
use super::trials_runner::{infinite_term, outcome_of};

/// The body of an expectation as a function of its variables' scores.
struct SampledBody<'s, 'a, 'p> {
    body: &'s mut CalculationBody<'a, 'p>,
    /// The name, the target and the law of each variable.
    variables: Vec<(String, Target, ScoreMap)>,
    limit_states: Vec<LimitState<'a>>,
}

/// The mean of a body over some variables, with a sampling error.
pub(super) fn sampled<'a, 'p: 'a>(
    body: &mut CalculationBody<'a, 'p>,
    calculation: &Calculation,
    variables: &[RandomVariable],
) -> Result<Bounded> {
    let (key, statistic) =
        (SampleKey::new(body, &calculation.parts, calculation.first_slot, Vec::new()), mean_of(body));
    remembered(body, key, statistic, |body| {
        let of_a_variable = |((target, law), (name, _)): (&RandomVariable, &(String, Target))| {
            Ok((name.clone(), *target, ScoreMap::new(InexactLaw::of(Some(law))?.law.clone())))
        };
        let variables = variables.iter().zip(&calculation.variables).map(of_a_variable).collect::<Result<_>>()?;
        let (sampling, limit_states) =
            (body.evaluator.options.sampling, LimitStates::of(body.evaluator.program, body.code, statistic));
        let (found, methods) = body.evaluator.method_log.clone().during(|| {
            body.unless_simulated(|body| {
                estimate(
                    &mut SampledBody { body, variables, limit_states },
                    &mut PlainSample::default(),
                    statistic,
                    &sampling,
                )
            })
        });
        found.map(|value| value.with(methods))
    })
}

impl SampledBody<'_, '_, '_> {
    fn at(&mut self, outcome: Outcome, scores: &[f64]) -> Result<f64> {
        self.body.evaluator.work.add_a_value()?;
        let values =
            || self.variables.iter().zip(scores).map(|((name, target, law), score)| (name, *target, law.at(*score)));
        let settings = Vec::from_iter(values().map(|(_, target, value)| (target, Value::Number(drawn(value)))));
        let code = self.body.code;
        let found = self
            .body
            .with_all(&settings, &mut |body| body.run(|run| outcome_of(outcome, code, &self.limit_states, run)));
        found.map(|found| found.value).map_err(|error| {
            let shown = Vec::from_iter(
                values().map(|(name, _, value)| format!("{name} = {}", number::brief(value, number::USUAL_DIGITS))),
            );
            error.continued(&format!(", in the trial with {}", shown.join(", ")))
        })
    }
}

impl Trials for SampledBody<'_, '_, '_> {
    fn dimensions(&self) -> usize {
        self.variables.len()
    }

    fn is_quick(&self) -> bool {
        !self.body.evaluator.program.solves_again(self.body.code, None)
    }

    fn limit_states(&self) -> usize {
        self.limit_states.len()
    }

    fn run(&mut self, outcome: Outcome, batch: &Batch) -> Result<Vec<Trial>> {
        let mut trials = vec![Trial::OPEN; batch.indices.len()];
        batch.complete(outcome, self.dimensions(), &mut trials, |scores| self.at(outcome, scores)).map(|()| trials)
    }

    fn fault(&mut self, scores: &[f64]) -> Error {
        self.at(Outcome::Value, scores).map_or_else(|error| error, infinite_term)
    }
}
