//! Polynomials on 0..1 as sums of Legendre's, and Gauss's rules.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use nalgebra::{SMatrix, SVector};

/// So many terms give a power of the time to 1e-9 over an octave.
pub const TERMS: usize = 12;
/// From its first guess, Newton's method has all the digits of a root after so many steps.
const NEWTON_STEPS: usize = 6;

/// The coefficients of a polynomial, or its values at the places of `GAUSS`.
pub type TermVector = SVector<f64, TERMS>;
/// A linear map from one polynomial to another.
pub type TermMatrix = SMatrix<f64, TERMS, TERMS>;

/// The Gauss–Legendre rule that is exact for a product of two polynomials.
pub static GAUSS: LazyLock<GaussRule<TERMS>> = LazyLock::new(GaussRule::new);
/// The Gauss–Legendre rule that is exact for a product of three polynomials.
pub static FINE_GAUSS: LazyLock<GaussRule<{ 3 * TERMS / 2 }>> = LazyLock::new(GaussRule::new);

/// The map from the coefficients of a polynomial to its values at the nodes of `GAUSS`.
pub static TO_VALUES: LazyLock<TermMatrix> =
    LazyLock::new(|| TermMatrix::from_fn(|place, term| basis::<TERMS>(GAUSS.places[place])[term]));
/// The map from those values back to the coefficients.
pub static TO_TERMS: LazyLock<TermMatrix> =
    LazyLock::new(|| TermMatrix::from_fn(|term, place| norm(term) * GAUSS.weights[place] * TO_VALUES[(place, term)]));

/// The map from the coefficients of a polynomial that jumps from 0 at its start to those of its derivative.
pub static DERIVATIVE: LazyLock<TermMatrix> = LazyLock::new(|| {
    TermMatrix::from_fn(|row, column| norm(row) * if column >= row || (row + column) % 2 == 0 { 1.0 } else { -1.0 })
});

/// The nodes and the weights of a Gauss–Legendre rule on 0..1.
pub struct GaussRule<const N: usize> {
    pub places: [f64; N],
    pub weights: [f64; N],
}

impl<const N: usize> GaussRule<N> {
    /// The rule of N nodes.
    pub fn new() -> Self {
        let nodes: [(f64, f64); N] = from_fn(|index| gauss_node(index, N));
        Self { places: nodes.map(|(place, _)| place), weights: nodes.map(|(_, weight)| weight) }
    }

    /// The places and the weights over a stretch.
    pub fn over(&self, start: f64, width: f64) -> impl Iterator<Item = (f64, f64)> {
        self.places.iter().zip(&self.weights).map(move |(place, weight)| (start + width * place, width * weight))
    }
}

/// The place and the weight of one node of the Gauss–Legendre rule on 0..1 with so many. The places are the roots of a
/// Legendre polynomial, which Newton's method finds.
pub fn gauss_node(index: usize, nodes: usize) -> (f64, f64) {
    let order = nodes as f64;
    let with_slope = |x: f64| {
        let (mut before, mut value) = (1.0, x);
        for degree in (1..nodes).map(|degree| degree as f64) {
            (before, value) = (value, ((2.0 * degree + 1.0) * x * value - degree * before) / (degree + 1.0));
        }
        (value, order * (before - x * value) / (1.0 - x * x))
    };
    let guess = -libm::cos(PI * (index as f64 + 0.75) / (order + 0.5));
    let root = (0..NEWTON_STEPS).fold(guess, |x, _| x - with_slope(x).0 / with_slope(x).1);
    ((1.0 + root) / 2.0, 1.0 / ((1.0 - root * root) * with_slope(root).1.powi(2)))
}

/// The factor 2k + 1 that turns the integral against the term k into its coefficient.
pub fn norm(term: usize) -> f64 {
    (2 * term + 1) as f64
}

/// The two factors of Bonnet's recursion for each term.
const RECURSION: [[f64; 2]; 2 * TERMS] = {
    let (mut factors, mut term) = ([[0.0; 2]; 2 * TERMS], 1);
    while term < 2 * TERMS {
        factors[term] = [(2 * term - 1) as f64 / term as f64, (term - 1) as f64 / term as f64];
        term += 1;
    }
    factors
};

/// The first Legendre polynomials at a place.
#[inline(always)]
pub fn basis<const N: usize>(place: f64) -> [f64; N] {
    let mut terms = [1.0; N];
    terms[1] = 2.0 * place - 1.0;
    for term in 2..N {
        let [ahead, back] = RECURSION[term];
        terms[term] = ahead * terms[1] * terms[term - 1] - back * terms[term - 2];
    }
    terms
}

/// Hands over each term's values at the places of a rule within a stretch. Its plain loops compile to vector
/// instructions.
#[inline(always)]
pub fn each_term(rule: &GaussRule<TERMS>, start: f64, width: f64, mut visit: impl FnMut(usize, &[f64; TERMS])) {
    let (mut before, mut line) = ([1.0; TERMS], rule.places);
    for x in &mut line {
        *x = 2.0 * (start + width * *x) - 1.0;
    }
    let mut values = line;
    visit(0, &before);
    visit(1, &values);
    for (term, [ahead, back]) in RECURSION.iter().enumerate().take(TERMS).skip(2) {
        for at in 0..TERMS {
            (before[at], values[at]) = (values[at], ahead * line[at] * values[at] - back * before[at]);
        }
        visit(term, &values);
    }
}

/// A polynomial on 0..1, by its coefficients in the shifted Legendre polynomials.
#[derive(Debug, Clone, Copy, Default)]
pub struct PanelPolynomial(pub TermVector);

impl PanelPolynomial {
    /// The polynomial of degree 0 with a value.
    pub fn constant(value: f64) -> Self {
        Self(TermVector::ith(0, value))
    }

    /// The polynomial with some values at the nodes of `GAUSS`.
    pub fn through(values: &TermVector) -> Self {
        Self(*TO_TERMS * values)
    }

    /// The values at the nodes of `GAUSS`.
    pub fn values(&self) -> TermVector {
        *TO_VALUES * self.0
    }

    /// The value at a place from 0 to 1.
    #[inline]
    pub fn at(&self, place: f64) -> f64 {
        self.0.dot(&TermVector::from(basis(place)))
    }

    /// The values at the nodes of `GAUSS` over the times `start..end`, where the polynomial stands for the times
    /// `first..last`.
    #[inline(always)]
    pub fn values_within(&self, [first, last]: [f64; 2], [start, end]: [f64; 2]) -> TermVector {
        let width = last - first;
        self.values_over((start - first) / width, (end - start) / width)
    }

    /// The values at the nodes of `GAUSS` over a part of 0..1.
    #[inline(always)]
    pub fn values_over(&self, start: f64, width: f64) -> TermVector {
        let mut values = [0.0; TERMS];
        each_term(
            &GAUSS,
            start,
            width,
            #[inline(always)]
            |term, of_term| {
                for at in 0..TERMS {
                    values[at] += self.0[term] * of_term[at];
                }
            },
        );
        values.into()
    }

    /// The value at 0.
    pub fn first(&self) -> f64 {
        self.0.as_slice().chunks_exact(2).map(|pair| pair[0] - pair[1]).sum()
    }

    /// The value at 1.
    pub fn last(&self) -> f64 {
        self.0.sum()
    }

    /// The integral from 0 to 1, which is the first coefficient.
    pub fn mean(&self) -> f64 {
        self.0[0]
    }

    /// The integral over a part of 0..1, by quadrature, so that a short part keeps its digits.
    pub fn integral_over(&self, start: f64, width: f64) -> f64 {
        width * self.values_over(start, width).dot(&TermVector::from(GAUSS.weights))
    }

    /// The size of the last two coefficients, which is more than a smooth function has beyond them.
    pub fn remainder(&self) -> f64 {
        self.0[TERMS - 1].abs() + self.0[TERMS - 2].abs()
    }

    /// Adds a multiple of another polynomial.
    pub fn add(&mut self, weight: f64, other: &Self) {
        self.0 += other.0 * weight;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of(function: impl Fn(f64) -> f64) -> PanelPolynomial {
        PanelPolynomial::through(&GAUSS.places.map(function).into())
    }

    #[test]
    fn a_polynomial_through_a_smooth_function_has_its_values_and_its_integral() {
        let polynomial = of(f64::exp);
        assert!((polynomial.at(0.3) - 0.3_f64.exp()).abs() < 1e-14 && (polynomial.first() - 1.0).abs() < 1e-13);
        assert!((polynomial.integral_over(0.0, 1e-9) / 1e-9_f64.exp_m1() - 1.0).abs() < 1e-13);
    }

    #[test]
    fn the_derivative_of_a_power_is_the_next_lower_one() {
        let slope = PanelPolynomial(*DERIVATIVE * of(|x| x.powi(5)).0);
        assert!((slope.0 - of(|x| 5.0 * x.powi(4)).0).norm() < 1e-12);
    }
}
