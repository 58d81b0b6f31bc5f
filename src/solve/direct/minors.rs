//! Stationary weights as minors of the generator (the Markov chain tree theorem).
//!
//! They are expanded column by column over sets of rows, which needs no division and passes over every zero.

use rustc_hash::FxHashMap;

use super::closed_form::{Field, Scalar};
use crate::algebra::{Fraction, Polynomial, Ring};
use crate::error::Result;

type Rows = u64;

impl Scalar for Fraction {
    fn whole(value: i64) -> Self {
        Fraction::whole(value)
    }

    fn is_zero(&self) -> bool {
        Fraction::is_zero(self)
    }
}

impl Field for Ring {
    type Number = Fraction;

    fn add(&self, left: &Fraction, right: &Fraction) -> Result<Fraction> {
        Ring::add(self, left, right)
    }

    fn subtract(&self, left: &Fraction, right: &Fraction) -> Result<Fraction> {
        Ring::subtract(self, left, right)
    }

    fn multiply(&self, left: &Fraction, right: &Fraction) -> Result<Fraction> {
        Ring::multiply(self, left, right)
    }

    fn divide(&self, left: &Fraction, right: &Fraction) -> Result<Fraction> {
        Ring::divide(self, left, right)
    }

    fn stationary(&self, rates: Vec<Vec<Fraction>>) -> Result<Vec<Fraction>> {
        let (size, mut matrix, mut scales) = (rates.len(), Vec::new(), Vec::new());
        for (row, rates) in rates.into_iter().enumerate() {
            let leaving = self.sum(rates[..row].iter().chain(&rates[row + 1..]))?;
            let mut entries: Vec<Fraction> = rates.into_iter().map(Fraction::negated).collect();
            entries[row] = leaving;
            // The last column is never read. Multiplying a row by its denominators divides its weight.
            entries.pop();
            let mut scale = Polynomial::constant(1);
            for entry in &entries {
                scale =
                    self.product(&scale, &self.cancelled(&entry.denominator, &self.gcd(&scale, &entry.denominator)?)?)?;
            }
            let whole = |entry: &Fraction| self.product(&entry.numerator, &self.cancelled(&scale, &entry.denominator)?);
            matrix.push(entries.iter().map(whole).collect::<Result<Vec<_>>>()?);
            scales.push(scale);
        }
        let (mut minors, all) = (expand(&matrix, self)?, Rows::MAX >> (Rows::BITS as usize - size));
        let weight = |(row, scale): (usize, &Polynomial)| {
            let weight = self.product(&minors.remove(&(all ^ 1 << row)).unwrap_or_default(), scale)?;
            Ok(if (size - 1 - row) % 2 == 1 { weight.negated() } else { weight }.into())
        };
        scales.iter().enumerate().map(weight).collect()
    }
}

/// The determinants of a matrix with one row more than columns, by the set of rows that each keeps.
fn expand(matrix: &[Vec<Polynomial>], ring: &Ring) -> Result<FxHashMap<Rows, Polynomial>> {
    let mut minors = FxHashMap::from_iter([(0, Polynomial::constant(1))]);
    for column in 0..matrix.len() - 1 {
        let is_spent = |row: &usize| matrix[*row][column + 1..].iter().all(Polynomial::is_zero);
        let spent: Rows = (0..matrix.len()).filter(is_spent).map(|row| 1 << row).sum();
        let mut next = FxHashMap::<Rows, Polynomial>::default();
        for (rows, minor) in minors {
            for row in (0..matrix.len()).filter(|row| rows >> row & 1 == 0 && !matrix[*row][column].is_zero()) {
                // Only one row may be left out in the end.
                if (spent & !(rows | 1 << row)).count_ones() <= 1 {
                    ring.spend(16)?;
                    let (term, sum) =
                        (ring.product(&minor, &matrix[row][column])?, next.entry(rows | 1 << row).or_default());
                    *sum = std::mem::take(sum).plus(if (rows >> row).count_ones() % 2 == 1 {
                        term.negated()
                    } else {
                        term
                    });
                }
            }
        }
        minors = next;
    }
    Ok(minors)
}
