//! The moments and the Laplace–Stieltjes transform of a law.

use relitab_arithmetic::{Bounded, Doubt, Enclosure, Exact, Field, ROUNDING, Real, not_rational};
use relitab_base::Result;
use relitab_laws::{Functional, Law, Tails, check_transform_argument};

use super::law_enclosures::at_points;
use super::notation::Tex;
use super::taylor_laws;
use super::{Arguments, Function, GraphShape, Operands, Slope};
use crate::syntax::{Ast, Operator, Syntax};
use crate::value::Distribution;

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&Function] = &[&LST, &MOMENT, &MEAN, &VARIANCE];

/// The relative error of a law's own moments and transforms.
const MOMENT_ERROR: f64 = 1e-14;
/// From this value on, taking a transform from 1 would cost more than a digit.
const NEAR_ONE: f64 = 0.9;
/// The quantiles that leave out this probability on each side stand for the size of a law.
const FAR_TAIL: f64 = 1e-3;
/// The greatest order that counts in a condition number. A larger argument is that of a transform, whose logarithm
/// alone tells its condition.
const MAX_ORDER: f64 = 1000.0;

/// The Laplace–Stieltjes transform E e^(-sX).
const LST: Function = Function {
    name: "lst",
    arguments: Arguments::LawAndNumber,
    shape: GraphShape::Plain,
    // The sign of `s` decides whether there is an error.
    value: |x| if x[0].is_near(0.0) { Ok(Bounded::exact(1.0).doubted_if(true)) } else { transform(x) },
    exact: exact_transform,
    enclosure: |x| at_points(x, Enclosure::NOT_NEGATIVE, transform),
    slope: Slope::Unknown,
    tex: Tex::Mean(|time, s| {
        let place = s.place.clone();
        let negated = Ast { syntax: Syntax::Negate(s.into()), place: place.clone() };
        Ast::call("exp", [negated.joined(Operator::Multiply, time)], &place)
    }),
    prism: None,
};

/// E X^order, for any real order.
const MOMENT: Function = Function {
    name: "moment",
    arguments: Arguments::LawAndNumber,
    shape: GraphShape::Plain,
    value: |x| {
        let law = law(x.law)?;
        Ok(moment(law, &x)?.doubted_if(x[0].is_near(law.tail_index())))
    },
    exact: exact_moment,
    enclosure: |x| at_points(x, Enclosure::ANY, |x| moment(law(x.law)?, &x)),
    slope: Slope::Unknown,
    tex: Tex::Mean(|time, order| match order.syntax {
        Syntax::Number(1.0) => time,
        _ => time.joined(Operator::Power, order),
    }),
    prism: None,
};

const MEAN: Function = Function {
    name: "mean",
    arguments: Arguments::Law,
    shape: GraphShape::Plain,
    value: mean,
    exact: |exact, x| exact_moment(exact, Operands { numbers: &[exact.whole(1)], ..x }),
    enclosure: |x| at_points(x, Enclosure::ANY, mean),
    slope: Slope::Whole(|x| taylor_laws::mean(x.law?)),
    tex: Tex::Mean(|time, _| time),
    prism: None,
};

const VARIANCE: Function = Function {
    name: "variance",
    arguments: Arguments::Law,
    shape: GraphShape::Plain,
    value: variance,
    exact: exact_variance,
    enclosure: |x| at_points(x, Enclosure::NOT_NEGATIVE, variance),
    slope: Slope::Unknown,
    tex: Tex::Named,
    prism: None,
};

/// The law in doubles of a distribution, or an error if its arguments depend on symbols.
pub(super) fn law<N>(distribution: Option<&Distribution<N>>) -> Result<&Law> {
    distribution.and_then(|distribution| distribution.law.as_ref()).ok_or_else(|| not_rational("this distribution"))
}

/// The condition number of a moment or a transform. These behave like powers and exponentials, whose condition numbers
/// are their orders and their logarithms.
fn condition(value: f64, argument: f64) -> f64 {
    1.0 + argument.abs().min(MAX_ORDER) + libm::log(value.clamp(f64::MIN_POSITIVE, f64::MAX)).abs()
}

fn with_bound(value: f64, operands: &Operands<Bounded>) -> Bounded {
    let inputs = operands.law.iter().flat_map(|law| &law.arguments).chain(operands.numbers);
    let inherited: f64 = inputs.map(|input| input.relative_error()).sum();
    Bounded::computed(value, MOMENT_ERROR + condition(value, operands[0].value) * (inherited + ROUNDING))
}

fn moment(law: &Law, operands: &Operands<Bounded>) -> Result<Bounded> {
    let order = operands[0].value;
    let found = with_bound(law.moment(order)?, operands);
    if law.least() >= 0.0 || order % 2.0 == 0.0 || law.origin() == found.value {
        return Ok(found);
    }
    // Negative and positive times cancel, so the error goes by their size.
    let size = law
        .quantile(Tails { below: 1.0 - FAR_TAIL, above: FAR_TAIL })
        .abs()
        .max(law.quantile(Tails { below: FAR_TAIL, above: 1.0 - FAR_TAIL }).abs());
    Ok(found.widened(with_bound(libm::pow(size, order), operands).error))
}

fn mean(operands: Operands<Bounded>) -> Result<Bounded> {
    (MOMENT.value)(Operands { numbers: &[Bounded::exact(1.0)], ..operands })
}

fn variance(operands: Operands<Bounded>) -> Result<Bounded> {
    let (law, operands) = (law(operands.law)?, Operands { numbers: &[Bounded::exact(2.0)], ..operands });
    let found = with_bound(law.variance()?, &operands);
    if !found.value.is_normal() {
        return Ok(Bounded::exact(found.value));
    }
    // An error of the times is that of their distances from the mean, however small those are.
    let inherited: f64 = operands.law.iter().flat_map(|law| &law.arguments).map(|input| input.relative_error()).sum();
    let of_the_times = if law.has_closed_variance() { inherited } else { inherited + MOMENT_ERROR };
    Ok(found.widened(2.0 * of_the_times * law.typical().abs() * found.value.sqrt()))
}

fn exact_variance(exact: &Exact, operands: Operands<Real>) -> Result<Real> {
    let moment = |order: i64| closed_form(exact, &operands, Functional::Moment(&exact.whole(order)));
    match (moment(1)?, moment(2)?) {
        (Some(mean), Some(square)) if !square.is_infinite() => exact.subtract(&square, &exact.multiply(&mean, &mean)?),
        _ => in_doubles(exact, "this `variance`", Operands { numbers: &[exact.whole(2)], ..operands }, variance),
    }
}

fn transform(operands: Operands<Bounded>) -> Result<Bounded> {
    let (law, s) = (law(operands.law)?, operands[0].value);
    Ok(match law.transform(s)? {
        // Formulas subtract a transform from 1, so that difference must have the digits.
        NEAR_ONE.. if law.least() >= 0.0 => {
            Bounded::exact(1.0).minus(with_bound(law.transform_complement(s)?, &operands))
        }
        transform => with_bound(transform, &operands),
    })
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

    in_doubles(exact, "`lst` of this distribution", operands, transform)
}

/// Evaluates a function without a closed form for exact arithmetic: the operands are rounded, and the result in doubles
/// becomes an interval. `what` names the function in an error.
pub(super) fn in_doubles(
    exact: &Exact,
    what: &str,
    operands: Operands<Real>,
    function: impl Fn(Operands<Bounded>) -> Result<Bounded>,
) -> Result<Real> {
    exact.need_intervals(what)?;
    let bounded = |number: &Real| exact.settled(number, Doubt::Wholeness).unwrap_or(Bounded::exact(f64::NAN));
    let law = operands.law.map(|law| law.map(bounded));
    let found = function(Operands { law: law.as_ref(), numbers: &[bounded(&operands[0])] })?;
    if found.value.is_infinite() { exact.typed(found.value) } else { exact.inexact(what, found) }
}

fn exact_moment(exact: &Exact, operands: Operands<Real>) -> Result<Real> {
    if let Some(closed) = closed_form(exact, &operands, Functional::Moment(&operands[0]))? {
        return Ok(closed);
    }

    let what = "this `moment`";
    exact.need_intervals(what)?;
    if exact.is_zero(&operands[0]) {
        return Ok(exact.whole(1));
    }
    in_doubles(exact, what, operands, |x| moment(law(x.law)?, &x))
}
