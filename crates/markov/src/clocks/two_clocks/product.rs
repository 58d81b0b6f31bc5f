//! The product of two dense matrices with many zeros in their corners.
//!
//! Unlike a tuned kernel it skips those, and its last bits do not depend on the processor.

use nalgebra::DMatrix;
use relitab_base::vector::vectorised;

/// The rows and the columns of a tile of the product, which stays in the registers.
const ROWS: usize = 8;
const COLUMNS: usize = 4;

/// `N` rows or columns of a matrix, side by side, over the stretch in which not all are 0.
struct Strip<const N: usize> {
    first: usize,
    entries: Vec<[f64; N]>,
}

impl<const N: usize> Strip<N> {
    /// The strip whose entries at each of so many places `entry` gives.
    #[inline(always)]
    fn new(length: usize, entry: impl Fn(usize) -> [f64; N]) -> Self {
        let is_filled = |place: &usize| entry(*place) != [0.0; N];
        let first = (0..length).find(is_filled).unwrap_or(length);
        let end = (first..length).rfind(is_filled).map_or(first, |last| last + 1);
        Self { first, entries: (first..end).map(entry).collect() }
    }

    fn end(&self) -> usize {
        self.first + self.entries.len()
    }
}

/// Adds `left · right` to a matrix, and gives the multiplications.
pub fn add_product(sum: &mut DMatrix<f64>, left: &DMatrix<f64>, right: &DMatrix<f64>) -> f64 {
    let (rows, inner, columns, mut work) = (left.nrows(), left.ncols(), right.ncols(), 0);
    let (lefts, rights, sums) = (left.as_slice(), right.as_slice(), sum.as_mut_slice());
    let of_rows = |row: usize| {
        Strip::<ROWS>::new(inner, |place| {
            let part = &lefts[place * rows..][row..rows];
            part.first_chunk()
                .copied()
                .unwrap_or_else(|| std::array::from_fn(|at| part.get(at).copied().unwrap_or(0.0)))
        })
    };
    let strips: Vec<Strip<ROWS>> = (0..rows).step_by(ROWS).map(of_rows).collect();

    for column in (0..columns).step_by(COLUMNS) {
        let entry =
            |place: usize| std::array::from_fn(|at| rights.get((column + at) * inner + place).copied().unwrap_or(0.0));
        let factors = Strip::<COLUMNS>::new(inner, entry);
        for (strip, row) in strips.iter().zip((0..).step_by(ROWS)) {
            let (first, end) = (strip.first.max(factors.first), strip.end().min(factors.end()));
            if first >= end {
                continue;
            }
            let tile =
                tile(&strip.entries[first - strip.first..end - strip.first], &factors.entries[first - factors.first..]);
            for (sums, terms) in sums[column * rows..].chunks_exact_mut(rows).zip(tile) {
                sums[row..].iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
            }
            work += (end - first) * ROWS * COLUMNS;
        }
    }
    work as f64
}

/// The sum of the outer products of some pairs of vectors.
fn tile(lefts: &[[f64; ROWS]], rights: &[[f64; COLUMNS]]) -> [[f64; ROWS]; COLUMNS] {
    vectorised(
        #[inline(always)]
        || {
            let mut tile = [[0.0; ROWS]; COLUMNS];
            for (left, right) in lefts.iter().zip(rights) {
                for column in 0..COLUMNS {
                    for row in 0..ROWS {
                        tile[column][row] += left[row] * right[column];
                    }
                }
            }
            tile
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_with_ragged_tiles_and_empty_corners_is_the_plain_one() {
        let left =
            DMatrix::from_fn(29, 17, |row, column| if row > column + 3 { 0.0 } else { (row * 7 + column) as f64 });
        let right = DMatrix::from_fn(17, 10, |row, column| if row < column { 0.0 } else { (row + 2 * column) as f64 });
        let mut sum = DMatrix::repeat(29, 10, 1.0);
        add_product(&mut sum, &left, &right);
        assert_eq!(sum, DMatrix::repeat(29, 10, 1.0) + left * right);
    }
}
