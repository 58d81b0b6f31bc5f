//! The mean of a body over independent laws.

use std::rc::Rc;

use super::body::Body;
use crate::arithmetic::{Bounded, Origin};
use crate::calculus::{self, Range};
use crate::error::Result;
use crate::expr::{Calculation, Code, Distribution, Inexact, Target, Value};
use crate::number::NEGLIGIBLE;
use crate::solve::Method;

/// A variable and its law.
pub(super) type Random = (Target, Rc<Distribution<Bounded>>);

pub(super) fn of(body: &mut Body, calculation: &Calculation, codes: &[Code]) -> Result<Bounded> {
    let mut variables: Vec<Random> = Vec::new();
    for ((_, target), code) in calculation.variables.iter().zip(codes) {
        variables.push((*target, body.run(|run| run.value(code))?.distribution(&code.place)?));
    }
    body.evaluator.trail.note(Method::Quadrature.into());
    if body.evaluator.is_planning && calculation.in_measure {
        let typical = |(target, law): &Random| {
            (
                *target,
                Value::Number(Bounded::exact(
                    law.law.as_ref().map_or(1.0, |law| law.quantile(crate::law::Tails { below: 0.5, above: 0.5 })),
                )),
            )
        };
        return body.with_all(&variables.iter().map(typical).collect::<Vec<_>>(), &mut |body| {
            body.run(|run| run.number(calculation.body()))
        });
    }
    body.unless_simulated(|body| integrated(body, &variables))
}

fn integrated(body: &mut Body, variables: &[Random]) -> Result<Bounded> {
    let [(target, distribution), inner @ ..] = variables else {
        let code = body.code;
        body.evaluator.work.add_a_value()?;
        return body.unless_simulated(|body| body.run(|run| run.number(code)));
    };
    let whole = Inexact::of(Some(distribution))?;
    let landmarks = body.range(*target, whole.law.least(), whole.law.greatest()).landmarks;
    let first_unset = body.first_unset;
    body.first_unset = if let Target::Slot(slot) = target { slot + 1 } else { first_unset };
    let mut given = |x: Bounded| body.with(*target, Value::Number(x), |body| integrated(body, inner));

    let mut mean = Bounded::new(0.0, 0.0, Origin::Solved);
    for atom in whole.law.atoms()? {
        mean = mean.plus(whole.rounded(atom.weight).times(given(Bounded::typed(atom.time))?));
    }
    // Each part is integrated before its shift, so that a density may be infinite at its start.
    for (share, by, law) in whole.law.parts().iter().filter(|(_, _, law)| law.has_density()) {
        let (part, by) = (whole.part(law), Bounded::exact(*by));
        let landmarks = landmarks.iter().map(|landmark| landmark - by.value).chain(law.landmarks()).collect();
        let mut weighted = |x: Bounded| match part.density(x)? {
            density if density.value <= NEGLIGIBLE => Ok(Bounded::exact(0.0)),
            density => Ok(density.times(given(x.plus(by))?)),
        };
        mean = mean.plus(
            whole
                .rounded(*share)
                .times(calculus::integral(&mut weighted, &Range::new(law.least(), law.greatest(), landmarks))?),
        );
    }
    body.first_unset = first_unset;
    Ok(mean)
}
