//! What the ways to eliminate a block have in common: their numbers, and the equations that their factors solve.

use std::iter::Sum;
use std::ops::{Add, Div, Mul};

use nalgebra::Scalar;

use crate::wide::Wide;

/// A product of rates below this may have lost digits to underflow.
pub(super) const LEAST_SAFE: f64 = 1e-290;

/// What is asked of the balance equations of a block. Each list has an entry for each of the block's states.
#[derive(Clone, Copy)]
pub enum BalanceProblem<'a> {
    /// A multiple of the stationary distribution of a closed class.
    Stationary,
    /// The time spent in each state of a transient block, given what enters each from outside.
    Occupancy(&'a [Wide]),
    /// What is gained from each state of a transient block on, given each state's rate of gain.
    Totals(&'a [Wide]),
}

/// A block with its states eliminated.
pub trait Factors {
    /// The solution of a problem, by substitution.
    fn solve(&self, problem: BalanceProblem) -> Vec<Wide>;
}

/// A number in which states are eliminated: a double or, where that would underflow, one with a wide exponent.
pub trait EliminationNumber:
    Scalar + Copy + From<f64> + Sum + Add<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    /// Whether the number is exactly 0.
    fn is_zero(self) -> bool;
    /// The size, as far as the risk of underflow goes.
    fn headroom(self) -> f64;
    /// The same number, fit to be a factor in `plus_product`. A quotient always is.
    fn normalised(self) -> Self;
    /// The sum with a product, in a form that suits vector instructions.
    fn plus_product(self, first: Self, second: Self) -> Self;
}

impl EliminationNumber for f64 {
    #[inline(always)]
    fn is_zero(self) -> bool {
        self == 0.0
    }

    #[inline(always)]
    fn headroom(self) -> f64 {
        self
    }

    #[inline(always)]
    fn normalised(self) -> Self {
        self
    }

    #[inline(always)]
    fn plus_product(self, first: Self, second: Self) -> Self {
        self + first * second
    }
}

impl EliminationNumber for Wide {
    #[inline(always)]
    fn is_zero(self) -> bool {
        Wide::is_zero(self)
    }

    #[inline(always)]
    fn headroom(self) -> f64 {
        1.0
    }

    #[inline(always)]
    fn normalised(self) -> Self {
        Wide::normalised(self)
    }

    #[inline(always)]
    fn plus_product(self, first: Self, second: Self) -> Self {
        Wide::plus_product(self, first, second)
    }
}

/// Adds a rate times the shares of a pivot's row to the rates of another row.
#[inline(always)]
pub(super) fn pass_on<T: EliminationNumber>(rate: T, shares: &[T], rates: &mut [T]) {
    let rate = rate.normalised();
    for (sum, share) in rates.iter_mut().zip(shares) {
        *sum = sum.plus_product(rate, *share);
    }
}
