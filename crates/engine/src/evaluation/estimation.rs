//! Gives the value of a measure its final bound and, if it is simulated, its half-width.

use relitab_arithmetic::{Bounded, Doubt};
use relitab_base::{Error, Result};
use relitab_expr::{Context, Frame};
use relitab_markov::{Basis, GROUPS, Shift};

use super::evaluator::Evaluator;
use super::exact::{self, Budget};
use crate::estimate::{Computed, Estimate};

/// So many times a group's deviation is about one half-width, and the furthest of all groups goes beyond two.
const FAR: f64 = 8.0;

/// A far move counts as a jump if it does so many times more than a near one foretells, and leaves the interval.
pub const JUMP: f64 = 4.0;

impl Evaluator<'_> {
    /// The value of a measure, in which the errors of optima count as noise.
    pub(super) fn number(&mut self, id: usize) -> Result<Bounded> {
        let code = self.program.code(id);
        self.last_shifted = None;
        let mut number = self.value(id)?.number(&code.place)?;
        if number.is_out_of_range() && !self.methods(id).is_simulated() {
            number = self.settle(code, Doubt::Value, &Frame::default()).ok().flatten().unwrap_or(number);
        }
        Ok(number.doubted_if(self.methods(id).has_guessed()))
    }

    /// The value of a measure or a nameless expression as [`Self::computed`] gives it, rounded to one double.
    pub fn estimate(&mut self, id: usize) -> Result<Estimate> {
        self.computed(id).map(Estimate::from)
    }

    /// The value of a measure or a nameless expression. It is computed again with more bits if its bound is wider than
    /// the methods promise.
    pub fn computed(&mut self, id: usize) -> Result<Computed> {
        let number = match self.number(id) {
            Ok(number) => number,
            Err(error) => return self.with_optima_shifted(id, f64::INFINITY).ok_or(error),
        };
        if self.methods(id).is_simulated() {
            return self.with_half_width(id, number);
        }
        if self.methods(id).meet_their_tolerance(number, 1.0) {
            return Ok(Computed { number, half_width: None, basis: self.methods(id).basis() });
        }
        self.tightened(id, Budget::Run)
    }

    /// The value of a measure or a nameless expression, with as many digits as a budget allows. A simulated value stays
    /// as it is.
    pub fn tightened(&mut self, id: usize, budget: Budget) -> Result<Computed> {
        let number = match self.number(id) {
            Ok(number) => number,
            Err(error) => return self.with_optima_shifted(id, f64::INFINITY).ok_or(error),
        };
        if self.methods(id).is_simulated() {
            return self.with_half_width(id, number);
        }
        if let Some(shifted) = self.with_optima_shifted(id, number.error) {
            return Ok(shifted);
        }
        let is_better = |tight: &Bounded| tight.error <= number.error || number.value.is_infinite();
        Ok(Computed {
            number: exact::tighten(self, id, budget).filter(is_better).unwrap_or(number),
            half_width: None,
            basis: self.methods(id).basis(),
        })
    }

    fn with_half_width(&mut self, id: usize, number: Bounded) -> Result<Computed> {
        let sampling_error = self.sampling_error(id, number.value);
        self.shift(None);
        let (half_width, jump) =
            sampling_error.ok().filter(|(half_width, _)| half_width.is_finite()).ok_or_else(|| {
                let error =
                    Error::accuracy("this is undefined or infinite for some values within the error of its simulation");
                error.at(&self.program.code(id).place).hint("lower `relative_error` under `simulation`")
            })?;
        self.value(id)?;
        Ok(Computed { number: number.widened(jump), half_width: Some(half_width.max(jump)), basis: Basis::Sampled })
    }

    /// The half-width, and the size of a jump that the sampling error reaches, as that of a comparison.
    /// The groups' shares of the error are independent, so their effects add in squares.
    fn sampling_error(&mut self, id: usize, value: f64) -> Result<(f64, f64)> {
        let near: Vec<f64> =
            (0..GROUPS).map(|group| self.change(id, value, Shift { group, times: 1.0 })).collect::<Result<_>>()?;
        let half_width = near.iter().copied().fold(0.0, libm::hypot);

        let mut jump: f64 = 0.0;
        for (group, near) in near.into_iter().enumerate() {
            // A far move may leave the domain of the expression, which says nothing of a jump.
            let far =
                self.change(id, value, Shift { group, times: FAR }).ok().filter(|far| far.is_finite()).unwrap_or(0.0);
            let is_a_step = near > 0.0 && far == near;
            if is_a_step || far > JUMP * (FAR * near + half_width) {
                jump = jump.max(far);
            }
        }
        Ok((half_width, jump))
    }

    /// How far a value moves when the simulated values under it do.
    fn change(&mut self, id: usize, value: f64, shift: Shift) -> Result<f64> {
        self.shift(Some(shift));
        let moved = self.number(id)?.value;
        Ok(if moved == value { 0.0 } else { (moved - value).abs() })
    }
}
