//! Answers a question to `law_of`: hands the trials to `relitab_sampling`, and keeps what they gave.

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Error, Result, number};
use relitab_expr::{Calculation, Code, LawQuestion, Op, TrialCodes};
use relitab_markov::{Method, SimulatedValue};
use relitab_models::Setting;
use relitab_sampling::{PlainSample, Statistic, estimate};

use super::calculus_body::CalculationBody;
use super::evaluator::{Variables, variables};
use super::trials_draws::Draws;
use super::trials_limit_states::{LimitStates, is_a_condition};
use super::trials_runner::TrialRunner;

/// So many samples are kept, each of up to some tens of megabytes.
const MAX_SAMPLES: usize = 4;
/// So many estimates are kept. The half-width of a measure asks for each of its own again and again.
const MAX_ESTIMATES: usize = 1000;

/// What decides the values of some trials.
#[derive(Clone, PartialEq)]
pub(super) struct SampleKey {
    /// The code of the body, or of the global that it is.
    body: *const Code,
    chosen: Vec<usize>,
    settings: Vec<Setting>,
    variables: Variables,
}

/// The last samples and estimates of an evaluator.
#[derive(Default)]
pub(super) struct TrialMemo {
    samples: Vec<(SampleKey, PlainSample)>,
    estimates: Vec<(SampleKey, Statistic, SimulatedValue)>,
    /// The number of trials so far, by which the models' caches tell one from another.
    pub count: usize,
}

/// The value of a calculation whose operation is `Operation::Trials`.
pub(super) fn answer(body: &mut CalculationBody, calculation: &Calculation, question: LawQuestion) -> Result<Bounded> {
    let codes = TrialCodes::of(calculation);
    if body.evaluator.point.settings[codes.axis] != Setting::UNSET {
        return Err(Error::accuracy("`law_of` cannot stand inside another, whose trials its noise would blur")
            .hint("take the inner mean by `expectation`"));
    }
    body.evaluator.method_log.note(Method::Trials.into());
    if body.evaluator.is_planning && calculation.in_measure {
        // One look at the body shows its methods.
        return Ok(body.run(|run| run.number(codes.body)).unwrap_or(Bounded::exact(1.0)));
    }
    let statistic = statistic(body, &codes, question)?;
    let key = SampleKey::new(body, std::slice::from_ref(codes.body), calculation.first_slot, codes.chosen.clone());
    remembered(body, key.clone(), statistic, |body| estimated(body, &codes, statistic, key))
}

/// The estimate of a statistic, which `work` makes unless it is known. It is moved as the run's half-width asks.
pub(super) fn remembered<'a, 'p>(
    body: &mut CalculationBody<'a, 'p>,
    key: SampleKey,
    statistic: Statistic,
    work: impl FnOnce(&mut CalculationBody<'a, 'p>) -> Result<SimulatedValue>,
) -> Result<Bounded> {
    let estimates = &body.evaluator.trial_memo.estimates;
    let value = match estimates.iter().rfind(|(of, asked, _)| *of == key && *asked == statistic) {
        Some((.., known)) => known.clone(),
        None => {
            let value = work(body)?;
            keep(&mut body.evaluator.trial_memo.estimates, (key, statistic, value.clone()), MAX_ESTIMATES);
            value
        }
    };
    body.evaluator.method_log.note(value.methods);
    Ok(Bounded::new(value.moved_by(body.evaluator.options.shift), 0.0, Origin::Solved))
}

/// The statistic that is the mean of a body. That of a condition is a probability.
pub(super) fn mean_of(body: &CalculationBody) -> Statistic {
    if is_a_condition(body.evaluator.program, body.code) { Statistic::Above(0.0) } else { Statistic::Moment(1.0) }
}

fn keep<T>(all: &mut Vec<T>, newest: T, most: usize) {
    all.drain(..(all.len() + 1).saturating_sub(most));
    all.push(newest);
}

fn statistic(body: &mut CalculationBody, codes: &TrialCodes, question: LawQuestion) -> Result<Statistic> {
    let argument =
        codes.argument.map(|code| body.run(|run| run.number(code))).transpose()?.map_or(1.0, |number| number.value);
    Ok(match question {
        LawQuestion::Mean => mean_of(body),
        LawQuestion::Moment => Statistic::Moment(argument),
        LawQuestion::Variance => Statistic::Variance,
        LawQuestion::Cdf => Statistic::Below(argument),
        LawQuestion::Survival => Statistic::Above(argument),
        LawQuestion::Quantile if argument > 0.0 && argument < 1.0 => Statistic::Quantile(argument),
        LawQuestion::Quantile => {
            return Err(Error::input(format!(
                "trials give a quantile only at a level between 0 and 1, but this is {}",
                number::exact(argument)
            )));
        }
    })
}

impl SampleKey {
    /// The key of a body in the present run. `codes` are all that its trials read, and set the slots from `first_slot` on.
    pub fn new(body: &CalculationBody, codes: &[Code], first_slot: usize, chosen: Vec<usize>) -> Self {
        let (program, point) = (body.evaluator.program, &body.evaluator.point);
        let axes = program.dependence(codes).axes;
        let read = point.settings.iter().enumerate().filter(|(axis, _)| axes >> axis & 1 == 1);
        // The questions to `law_of` about one parameter or one measure share their trials.
        let of_a_global = match codes {
            [Code { op: Op::Global(id), .. }] => program.globals[*id].code.as_ref(),
            _ => None,
        };
        Self {
            body: of_a_global.unwrap_or(body.code),
            chosen,
            settings: read.map(|(_, setting)| *setting).collect(),
            variables: variables(
                codes.iter().flat_map(Code::free_slots).filter(|slot| *slot < first_slot),
                &body.frame,
            ),
        }
    }
}

fn estimated<'a, 'p: 'a>(
    body: &mut CalculationBody<'a, 'p>,
    codes: &TrialCodes,
    statistic: Statistic,
    key: SampleKey,
) -> Result<SimulatedValue> {
    let draws = body.unless_simulated(|body| Draws::of(body.evaluator, codes))?;
    if draws.dimensions() == 0 {
        let (value, methods) = body
            .evaluator
            .method_log
            .clone()
            .during(|| body.unless_simulated(|body| body.run(|run| run.number(codes.body))));
        return Ok(SimulatedValue::exact(statistic.of_a_constant(value?.value)).with(methods));
    }
    let (sampling, samples) = (body.evaluator.options.sampling, &mut body.evaluator.trial_memo.samples);
    let mut plain = samples.extract_if(.., |(of, _)| *of == key).next().map(|(_, sample)| sample).unwrap_or_default();

    let limit_states = LimitStates::of(body.evaluator.program, body.code, statistic);
    let mut runner = TrialRunner::new(body, &draws, limit_states)?;
    let (found, methods) = (estimate(&mut runner, &mut plain, statistic, &sampling), runner.methods);
    keep(&mut body.evaluator.trial_memo.samples, (key, plain), MAX_SAMPLES);
    found.map(|value| value.with(methods))
}
