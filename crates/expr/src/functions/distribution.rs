//! The functions of a law and a time or a level: distribution, survival, density, hazard, quantile and renewal
//! function.

use std::f64::consts::LN_2;

use relitab_arithmetic::{Bounded, Enclosure, Origin, ROUNDING};
use relitab_base::{Error, Mesh, Result, number};
use relitab_laws::{LAW_ERROR, Law, Tails};

use super::law_enclosures::{at_points, of_a_tail, with_a_fixed_law};
use super::laws::{in_doubles, law};
use super::notation::Tex;
use super::taylor_laws::{self, LawValue};
use super::{Arguments, Function, GraphShape, Operands, Slope};
use crate::value::Distribution;

/// The functions of this file, for the table of names.
pub(super) const FUNCTIONS: &[&Function] = &[&CDF, &SURVIVAL, &PDF, &HAZARD, &QUANTILE, &RENEWALS];

/// The relative error with which a law's routines round the distance from its origin.
const TIME_ERROR: f64 = 8.0 * ROUNDING;
/// The condition number of the logarithm of a tail with respect to a shape, at most.
const SHAPE_CONDITION: f64 = 8.0;
/// A quantile that is not known to this relative error stands where the distribution function is flat.
const FLAT: f64 = 1e-6;

/// Defines a function of a law and a time. Near a jump the time is settled exactly first, and the doubles of that then
/// decide.
macro_rules! of_a_time {
    ($name:literal, $value:ident, $tex:literal, $slope:expr, $enclosure:expr) => {
        Function {
            name: $name,
            arguments: Arguments::LawAndNumber,
            shape: GraphShape::AlongLaw,
            value: |x| {
                let law = InexactLaw::of(x.law)?;
                Ok(law.$value(x[0])?.doubted_if(law.may_jump_at(x[0])))
            },
            exact: |exact, x| in_doubles(exact, concat!("`", $name, "`"), x, |x| InexactLaw::of(x.law)?.$value(x[0])),
            enclosure: $enclosure,
            slope: $slope,
            tex: Tex::OfLaw($tex),
            prism: None,
        }
    };
}

const CDF: Function =
    of_a_time!("cdf", below, "F", Slope::OfALaw(LawValue::Below), |x| { of_a_tail(&x, |law| Ok(law.cdf_over(x[0]))) });
const SURVIVAL: Function = of_a_time!("survival", above, r"\bar{F}", Slope::OfALaw(LawValue::Above), |x| {
    of_a_tail(&x, |law| law.survival_over(x[0]))
});
const PDF: Function = of_a_time!("pdf", mass_or_density, "f", Slope::OfALaw(LawValue::Density), |x| {
    with_a_fixed_law(&x, Enclosure::NOT_NEGATIVE, |law| law.density_over(x[0]))
});
const HAZARD: Function = of_a_time!("hazard", hazard, "h", Slope::OfALaw(LawValue::Hazard), |x| {
    with_a_fixed_law(&x, Enclosure::NOT_NEGATIVE, |law| law.hazard_over(x[0]))
});
const RENEWALS: Function = of_a_time!("renewals", renewals, "M", Slope::Unknown, |x| {
    at_points(x, Enclosure::NOT_NEGATIVE, |x| InexactLaw::of(x.law)?.renewals(x[0]))
});

const QUANTILE: Function = Function {
    name: "quantile",
    arguments: Arguments::LawAndNumber,
    shape: GraphShape::Plain,
    value: |x| if x[0].is_near(0.0) || is_nearly_one(x[0]) { Ok(x[0].doubted_if(true)) } else { quantile(x) },
    exact: |exact, x| in_doubles(exact, "`quantile`", x, quantile),
    enclosure: |x| at_points(x, Enclosure::ANY, quantile),
    slope: Slope::Whole(|x| taylor_laws::quantile(x.law?, &x[0])),
    tex: Tex::OfLaw("F^{-1}"),
    prism: None,
};

fn is_nearly_one(level: Bounded) -> bool {
    Bounded::exact(1.0).minus(level).is_near(0.0)
}

fn quantile(operands: Operands<Bounded>) -> Result<Bounded> {
    InexactLaw::of(operands.law)?.quantile(operands[0])
}

/// A law whose arguments have errors, which its functions carry into their error bounds.
pub struct InexactLaw<'l> {
    pub law: &'l Law,
    /// The sum of the relative errors of the law's arguments.
    inherited: f64,
    /// How far the errors of the arguments may move the law as a whole.
    origin_error: f64,
}

impl<'l> InexactLaw<'l> {
    /// The law of a distribution, with the errors of its arguments. It is an error if there is no law in doubles.
    pub fn of(distribution: Option<&'l Distribution<Bounded>>) -> Result<Self> {
        let law = law(distribution)?;
        let arguments = distribution.map_or(&[][..], |distribution| &distribution.arguments);
        let inherited: f64 = arguments.iter().map(|argument| argument.relative_error()).sum();
        let origin = law.origin();
        let is_given = || arguments.iter().any(|argument| argument.value == origin);
        let origin_error = if origin == 0.0 {
            0.0
        } else {
            let rounding = if is_given() { 0.0 } else { TIME_ERROR };
            origin.abs() * (inherited + rounding)
        };
        Ok(Self { law, inherited, origin_error })
    }

    /// One of the laws that this one is made of, with the same relative errors.
    pub fn part(&self, law: &'l Law) -> Self {
        Self { law, inherited: self.inherited, origin_error: law.origin().abs() * self.inherited }
    }

    /// The errors of the time and of the law's location and scale, as one absolute error of the time.
    pub(super) fn time_error(&self, time: Bounded) -> f64 {
        let time_error =
            time.radius() + self.origin_error + (time.value - self.law.origin()).abs() * (self.inherited + TIME_ERROR);
        if time.value.is_finite() { time_error } else { 0.0 }
    }

    fn may_jump_at(&self, time: Bounded) -> bool {
        let distance = 2.0 * (time.radius() + time.value.abs() * self.inherited);
        time.value.is_finite() && distance > 0.0 && self.law.jumps_near(time.value, distance)
    }

    /// A probability or a density, with the errors of the routine and of the shape.
    pub fn rounded(&self, value: f64) -> Bounded {
        let logarithm = LN_2 * f64::from(libm::ilogb(value.clamp(f64::MIN_POSITIVE, f64::MAX)).abs());
        let error = value * (1.0 + logarithm) * (LAW_ERROR + SHAPE_CONDITION * self.inherited);
        Bounded::new(value, error, Origin::Solved)
    }

    /// The logarithm of a probability or a density, with the errors of the routine and of the shape.
    pub(super) fn rounded_logarithm(&self, logarithm: f64) -> Bounded {
        let error = (1.0 + logarithm.abs()) * (LAW_ERROR + SHAPE_CONDITION * self.inherited);
        Bounded::new(logarithm, error, Origin::Solved)
    }

    /// P(X ≤ t) and P(X > t). The greater is taken as 1 minus the smaller, which has more digits.
    pub fn tails(&self, time: Bounded) -> [Bounded; 2] {
        let (Tails { below, above }, density) = self.law.tails_and_density(time.value);
        let moved =
            Some(density * self.time_error(time)).filter(|moved| moved.is_finite() && below > 0.0 && above > 0.0);
        let has_underflowed =
            below.min(above) < number::NEGLIGIBLE && self.law.least() < time.value && time.value < self.law.greatest();
        let smaller = self.rounded(below.min(above)).widened(
            moved.unwrap_or(0.0)
                + self.law.tail_error(time.value)
                + if has_underflowed { f64::MIN_POSITIVE } else { 0.0 },
        );
        let greater = Bounded::exact(1.0).minus(smaller);
        if below < above { [smaller, greater] } else { [greater, smaller] }
    }

    fn below(&self, time: Bounded) -> Result<Bounded> {
        Ok(self.tails(time)[0])
    }

    fn above(&self, time: Bounded) -> Result<Bounded> {
        Ok(self.tails(time)[1])
    }

    /// The integral of the survival function from 0 to t, where that has a closed form.
    ///
    /// The survival function falls, so the slope of the integral at t is at most the integral divided by t.
    pub fn limited_mean(&self, time: Bounded) -> Option<Bounded> {
        let mean = self.law.limited_mean(time.value)?;
        Some(self.rounded(mean).widened(self.time_error(time) * (mean / time.value)))
    }

    /// The mean shortfall E (level - X)⁺ and the mean surplus E (X - level)⁺, where those have a closed form. Their
    /// slopes in the level are the two tails.
    pub fn shortfall_and_surplus(&self, level: Bounded) -> Option<[Bounded; 2]> {
        let ([shortfall, surplus], error) = (self.law.shortfall_and_surplus(level.value)?, self.time_error(level));
        let slopes = [self.law.tails(level.value + error).below, self.law.tails(level.value - error).above];
        Some([self.rounded(shortfall).widened(error * slopes[0]), self.rounded(surplus).widened(error * slopes[1])])
    }

    /// A function without a known slope, whose bound has the effect of the time's error by a finite difference.
    fn with_finite_difference(&self, time: Bounded, function: impl Fn(f64) -> Result<f64>) -> Result<Bounded> {
        let (value, time_error) = (function(time.value)?, self.time_error(time));
        if time_error == 0.0 || !value.is_normal() {
            return Ok(self.rounded(value));
        }
        let step = time_error.max(time.value.abs().next_up() - time.value.abs());
        let is_smooth_to = |step: &f64| {
            !self.law.jumps_near(time.value + step, step.abs() / 2.0) && self.law.density(time.value + step) > 0.0
        };
        let beside = [step, -step].into_iter().find(is_smooth_to).and_then(|step| function(time.value + step).ok());
        Ok(self.rounded(value).widened(beside.map_or(0.0, |beside| (beside - value).abs() * time_error / step)))
    }

    /// The density at a time, with its error bound.
    pub fn density(&self, time: Bounded) -> Result<Bounded> {
        let density = self.with_finite_difference(time, |time| Ok(self.law.density(time)))?;
        let has_underflowed = density.value < number::NEGLIGIBLE && self.law.log_mass_or_density(time.value).is_some();
        Ok(density.widened(self.law.density_error(time.value) + if has_underflowed { f64::MIN_POSITIVE } else { 0.0 }))
    }

    /// P(X = t) at an atom, and the density at any other time.
    pub(super) fn mass_or_density(&self, time: Bounded) -> Result<Bounded> {
        match self.law.mass(time.value) {
            0.0 => self.density(time),
            mass => Ok(self.rounded(mass).widened(mass * self.inherited * (time.value - self.law.typical()).abs())),
        }
    }

    /// The hazard rate at a time, with an error bound that includes that of the survival function.
    pub(super) fn hazard(&self, time: Bounded) -> Result<Bounded> {
        let hazard = self.with_finite_difference(time, |time| self.law.hazard(time))?;
        let above = self.tails(time)[1];
        let is_a_quotient = above.value > number::NEGLIGIBLE;
        Ok(hazard.widened(if is_a_quotient {
            (hazard.value * above.error + self.law.density_error(time.value)) / above.value
        } else {
            0.0
        }))
    }

    /// The least time at which the distribution function reaches a level.
    fn quantile(&self, level: Bounded) -> Result<Bounded> {
        let rest = Bounded::exact(1.0).minus(level);
        if level.value < 0.0 || rest.value < 0.0 {
            return Err(Error::input(format!(
                "a probability is from 0 to 1, but this is {}",
                number::exact(level.value)
            )));
        }
        // A level that is reached but for rounding counts as reached, as at an atom.
        let smaller = if level.value < rest.value { level } else { rest };
        let slack = if smaller.value == 0.0 { 0.0 } else { smaller.radius() + self.rounded(smaller.value).error };
        let at = |more: f64| self.law.quantile(Tails { below: level.value + more, above: rest.value - more });
        let (early, time) = (at(-slack), at(0.0));
        if self.law.mass(early) > 0.0 || !time.is_finite() {
            return Ok(Bounded::new(early, early.abs() * self.inherited, Origin::Solved));
        }
        let late = at(slack);
        let middle = early / 2.0 + late / 2.0;
        if !self.law.is_in_the_support(middle) {
            return Ok(Bounded::new(
                early,
                early.abs() * self.inherited + self.time_error(Bounded::rounded(early)),
                Origin::Solved,
            ));
        }
        // Between two modes, the distribution function may stay at the level for long, to all its digits.
        let time = if late - early > FLAT * time.abs() { middle } else { time };
        Ok(Bounded::new(
            time,
            (time - early).max(late - time) + self.time_error(Bounded::rounded(time)),
            Origin::Solved,
        ))
    }

    fn renewals(&self, time: Bounded) -> Result<Bounded> {
        self.renewals_on(time, Mesh::First)
    }

    /// The renewal function M(t), the mean number of renewals up to a time, on one of the two meshes.
    pub(super) fn renewals_on(&self, time: Bounded, mesh: Mesh) -> Result<Bounded> {
        if self.law.least() < 0.0 {
            return Err(Error::input("this law can be negative, so it has no renewals")
                .hint("truncate it: `truncated(…, 0, inf)`"));
        }
        if !self.law.is_random() {
            // A quotient that is whole but for rounding counts as whole.
            let count = time.value.max(0.0) / self.law.least();
            return Ok(Bounded::exact((count * (1.0 + TIME_ERROR)).floor()));
        }
        let count = self.law.renewals(time.value, mesh)?;
        Ok(count.widened(self.rounded(count.value).error + count.value * SHAPE_CONDITION * time.relative_error()))
    }
}
