//! The steps of two classical refinements, for searches that each have their own rule for stopping.

use crate::Bounded;

/// The weights of the two ends of a bracket in the Illinois method (Dowell and Jarratt, 1971). An end that stays twice
/// in a row counts half, so that the secant does not creep up on the root from one side.
pub struct Illinois {
    weights: [f64; 2],
    last_moved: usize,
}

impl Default for Illinois {
    fn default() -> Self {
        Self { weights: [1.0; 2], last_moved: 1 }
    }
}

impl Illinois {
    /// The share of the way from the end 0 to the end 1 at which to look next, given the values at those ends.
    pub fn share(&self, values: [f64; 2]) -> f64 {
        let [from, to] = [0, 1].map(|end| self.weights[end] * values[end]);
        from / (from - to)
    }

    /// Notes that the end 0 or 1 has moved to the new point.
    pub fn moved(&mut self, end: usize) {
        if end == self.last_moved {
            self.weights[1 - end] /= 2.0;
        }
        (self.weights[end], self.last_moved) = (1.0, end);
    }
}

/// The next row of Neville's table, which extrapolates a quotient and the row `above` it to a step of 0. From row to
/// row, the term k of the error falls by `ratio` to the power k.
pub fn neville_row(quotient: Bounded, above: &[Bounded], ratio: f64) -> Vec<Bounded> {
    let mut row = vec![quotient];
    for (order, coarse) in (1..).zip(above) {
        let fine = row[row.len() - 1];
        row.push(fine.plus(fine.minus(*coarse).over(Bounded::exact(ratio.powi(order) - 1.0))));
    }
    row
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn three_rows_remove_two_terms_of_the_error() {
        let quotient = |step: f64| Bounded::exact(7.0 + 3.0 * step + 5.0 * step * step);
        let row = [1.0, 0.5, 0.25].into_iter().fold(Vec::new(), |above, step| neville_row(quotient(step), &above, 2.0));
        assert!((row[2].value - 7.0).abs() < 1e-15);
    }

    #[test]
    fn a_convex_function_has_its_root_within_a_dozen_secants() {
        let (function, mut ends, mut secants) = (|x: f64| x * x - 2.0, [0.0, 3.0], Illinois::default());
        for _ in 0..12 {
            let at = ends[0] + secants.share(ends.map(function)) * (ends[1] - ends[0]);
            let end = usize::from(function(at) >= 0.0);
            ends[end] = at;
            secants.moved(end);
        }
        assert!(ends.iter().any(|end| (end - std::f64::consts::SQRT_2).abs() < 1e-14), "{ends:?}");
    }
}
