//! Numbers that a distribution gives.

use super::{Arguments, Function, Operands, Tex};
use crate::arithmetic::{Bounded, Exact, Field, Real, not_rational};
use crate::error::Result;
use crate::expr::value::Distribution;
use crate::law::{Functional, Law, check_transform_argument};

pub(super) const FUNCTIONS: &[&Function] = &[&LST, &MOMENT];

/// The relative error of a law's own routines.
const LAW_ERROR: f64 = 1e-14;

/// The Laplace–Stieltjes transform E e^(-sX).
const LST: Function = Function {
    name: "lst",
    arguments: Arguments::LawAndNumber,
    value: |x| {
        // The sign of `s` decides whether there is an error.
        if x[0].is_near(0.0) {
            return Ok(Bounded::exact(1.0).doubted_if(true));
        }
        Ok(with_bound(law(x.law)?.transform(x[0].value)?, &x))
    },
    exact: exact_transform,
    tex: Tex::Named,
    prism: None,
};

/// E X^order, for any real order.
const MOMENT: Function = Function {
    name: "moment",
    arguments: Arguments::LawAndNumber,
    value: |x| {
        let law = law(x.law)?;
        Ok(with_bound(law.moment(x[0].value)?, &x).doubted_if(x[0].is_near(law.tail_index())))
    },
    exact: exact_moment,
    tex: Tex::Named,
    prism: None,
};

fn law<N>(distribution: Option<&Distribution<N>>) -> Result<Law> {
    distribution.and_then(|distribution| distribution.law).ok_or_else(|| not_rational("this distribution"))
}

/// These functions behave like powers and exponentials, whose condition numbers are their orders
/// and their logarithms.
fn with_bound(value: f64, operands: &Operands<Bounded>) -> Bounded {
    let inputs = operands.law.iter().flat_map(|law| &law.arguments).chain(operands.numbers);
    let inherited: f64 = inputs.filter(|input| input.error > 0.0).map(|input| input.error / input.value.abs()).sum();
    let condition = 1.0 + operands[0].value.abs() + libm::log(value.max(f64::MIN_POSITIVE)).abs();
    Bounded::computed(value, LAW_ERROR + condition * inherited)
}

fn closed_form(exact: &Exact, operands: &Operands<Real>, wanted: Functional) -> Result<Option<Real>> {
    operands.law.map_or(Ok(None), |law| (law.form.exact)(exact, &law.arguments, wanted))
}

fn exact_transform(exact: &Exact, operands: Operands<Real>) -> Result<Real> {
    let s = exact.nearest(&operands[0]);
    s.map(check_transform_argument).transpose()?;
    if let Some(closed) = closed_form(exact, &operands, Functional::Transform(&operands[0]))? {
        return Ok(closed);
    }

    let what = "`lst` of this distribution";
    exact.need_intervals(what)?;
    let (law, s) = (law(operands.law)?, s.ok_or_else(|| not_rational(what))?);
    let transform = law.transform(s)?;
    if transform <= 0.5 {
        return exact.blurred(what, Bounded::computed(transform, LAW_ERROR));
    }
    // Formulas subtract a transform from 1, so that difference must have the digits.
    exact.subtract(&exact.whole(1), &exact.blurred(what, Bounded::computed(law.shortfall(s)?, LAW_ERROR))?)
}

fn exact_moment(exact: &Exact, operands: Operands<Real>) -> Result<Real> {
    if let Some(closed) = closed_form(exact, &operands, Functional::Moment(&operands[0]))? {
        return Ok(closed);
    }

    let what = "this `moment`";
    exact.need_intervals(what)?;
    let order = exact.nearest(&operands[0]).ok_or_else(|| not_rational(what))?;
    let error = if order == 0.0 { 0.0 } else { LAW_ERROR };
    exact.blurred(what, Bounded::computed(law(operands.law)?.moment(order)?, error))
}
