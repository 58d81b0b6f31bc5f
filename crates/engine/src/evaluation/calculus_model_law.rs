//! The laws that models give: `m.life(A)` and `m.law_of(e)`.

use std::rc::Rc;

use relitab_arithmetic::Bounded;
use relitab_base::{Error, Result};
use relitab_calculus::{Break, Span, too_many_breakpoints};
use relitab_expr::{Calculation, Call, Code, Distribution, Frame, Op, Target, Value};
use relitab_laws::{Form, Law, LifeSamples};
use relitab_markov::{Effort, Method};

use super::calculus_body::CalculationBody;
use super::evaluator::Evaluator;

/// A law as a value, whose probabilities have a relative error.
fn law_with_an_error(law: Law, error: f64) -> Value<Bounded> {
    let arguments = [Bounded::computed(1.0, error)].into_iter().collect();
    Value::Law(Rc::new(Distribution::new(&Form::COMPOSED, arguments, Some(law))))
}

/// The value of a call of `law_of`.
pub(super) fn law_of_parts(evaluator: &mut Evaluator, call: &Call, frame: &Frame<Bounded>) -> Result<Value<Bounded>> {
    let (table, parts) =
        evaluator.consult(call.model, frame.clone(), |compiled, request, run| compiled.law(call, &request, run))?;
    evaluator.method_log.note(Method::DecisionDiagram.into());
    evaluator.states[call.model] = Some(parts);

    // A probability that has underflowed has no digits to lose.
    let numbers = table.iter().flatten().filter(|number| number.value.is_normal() && !number.is_out_of_range());
    let error = numbers.map(|number| number.relative_error()).fold(0.0, f64::max);
    let total: f64 = table.iter().map(|[_, probability]| probability.value.max(0.0)).sum();
    let law = Law::discrete(
        table.iter().map(|[value, probability]| (value.value, probability.value.max(0.0) / total)).collect(),
    )?;
    Ok(law_with_an_error(law, error + (total - 1.0).abs()))
}

/// The value of a call of `life`. The body is its lower tail. A plan takes each tail once, if that is inside a measure.
pub(super) fn life(body: &mut CalculationBody, calculation: &Calculation) -> Result<Value<Bounded>> {
    let (age, above) = (calculation.variables[0].1, &calculation.body().children()[1]);
    if let Op::Measure(call) = &above.op
        && body.evaluator.program.model(call.model).is_discrete()
    {
        let error = Error::input("`life` is for models in continuous time");
        return Err(
            error.hint("in discrete time, `reach(t, A)` and `time_to_quantile(p, A)` give the law of the steps")
        );
    }
    body.evaluator.method_log.note(Method::Tabulation.into());
    if body.evaluator.is_planning && calculation.in_measure {
        body.at(age, Bounded::exact(1.0))?;
        return Ok(law_with_an_error(Law::fixed(1.0), 0.0));
    }

    let usual = std::mem::replace(&mut body.evaluator.options.effort, Effort::Tight);
    let found = Law::of_a_life(&mut ModelLife { body, age, above });
    body.evaluator.options.effort = usual;
    found.map(|(law, error)| law_with_an_error(law, error))
}

/// The two tails of a model's life, as functions of a variable.
struct ModelLife<'f, 'a, 'p> {
    body: &'f mut CalculationBody<'a, 'p>,
    age: Target,
    above: &'f Code,
}

impl ModelLife<'_, '_, '_> {
    fn tail(&mut self, code: &Code, time: f64) -> Result<Bounded> {
        let (body, age) = (&mut *self.body, self.age);
        let (tail, methods) =
            body.evaluator.method_log.clone().during(|| body.part_at(code, age, Bounded::exact(time)));
        if methods.is_simulated() {
            let error = Error::accuracy("this life can only be simulated, which gives no law");
            return Err(error.hint("`reach(t, A)` and `time_to(A)` are simulated; `plan` tells why"));
        }
        tail
    }
}

impl LifeSamples for ModelLife<'_, '_, '_> {
    fn below(&mut self, time: f64) -> Result<Bounded> {
        self.tail(self.body.code, time)
    }

    fn above(&mut self, time: f64) -> Result<Bounded> {
        self.tail(self.above, time)
    }

    fn breakpoints(&mut self, span: Span) -> Result<Vec<f64>> {
        let all = self.body.breakpoints(self.age, &[], span).ok_or_else(too_many_breakpoints)?;
        Ok(all.iter().filter(|point| point.kind > Break::Centre).map(|point| point.at.value).collect())
    }

    fn first_time(&self) -> f64 {
        // Neither is a round number, at which a model is likely to jump.
        self.body.evaluator.strategy.mesh.pick(std::f64::consts::SQRT_2, std::f64::consts::LOG2_10 / 3.0)
    }
}
