//! A kernel as polynomials over slices of the time since a start.

use crate::clocks::galerkin::legendre::{GAUSS, PanelPolynomial, TERMS, TermMatrix, TermVector, basis, norm};
use crate::clocks::galerkin::width_control::PanelTolerance;

/// A kernel is finer than what is made of it, so that its errors are no noise there.
pub const FINER: f64 = 1e-2;
/// The probability that does not matter in a kernel.
pub const FLOOR: f64 = 1e-30;
/// A kernel ends where less than this is left.
pub const NOTHING_LEFT: f64 = 1e-34;

/// The tolerance of a kernel, if `share` is that of what is made of it.
pub fn tolerance_for(share: f64) -> PanelTolerance {
    PanelTolerance { share: FINER * share, floor: FLOOR, is_strict: true }
}

/// The occupancy of some states and the density of firings of their clocks, over a stretch of time.
#[derive(Debug, Clone)]
pub struct KernelResponse {
    /// For each state, the probability of being there before the next start.
    pub occupancy: Vec<PanelPolynomial>,
    /// For each clock of each state, the density of its firing there.
    pub firing: Vec<PanelPolynomial>,
}

impl KernelResponse {
    /// A response of 0 in so many states, with so many clocks in all.
    pub fn zeros([states, clocks]: [usize; 2]) -> Self {
        Self { occupancy: vec![PanelPolynomial::default(); states], firing: vec![PanelPolynomial::default(); clocks] }
    }

    /// Adds a map of another, and takes on its number of states.
    pub fn add(&mut self, map: &TermMatrix, other: &Self) {
        for (sums, terms) in [(&mut self.occupancy, &other.occupancy), (&mut self.firing, &other.firing)] {
            sums.resize(terms.len(), PanelPolynomial::default());
            sums.iter_mut().zip(terms).for_each(|(sum, term)| sum.0 += map * term.0);
        }
    }
}

/// A kernel over one stretch of the time since the start.
pub struct KernelSlice {
    pub start: f64,
    pub end: f64,
    pub response: KernelResponse,
    /// About the probability that the clock still runs.
    pub size: f64,
}

impl KernelSlice {
    /// The slice with a response over a span.
    pub fn new([start, end]: [f64; 2], response: KernelResponse) -> Self {
        let size = response.occupancy.iter().map(|occupancy| occupancy.0.lp_norm(1)).sum();
        Self { start, end, response, size }
    }
}

/// One slice from 0 to an end, with the moments of some that fill that time.
pub fn joined<'s>(slices: impl Iterator<Item = &'s KernelSlice>, end: f64) -> KernelSlice {
    let mut head = KernelSlice { start: 0.0, end, response: KernelResponse::zeros([0; 2]), size: 0.0 };
    for slice in slices {
        let (mut map, width) = (TermMatrix::zeros(), slice.end - slice.start);
        for (place, weight) in GAUSS.over(0.0, 1.0) {
            let in_head = basis::<TERMS>((slice.start + place * width) / end);
            map.ger(
                weight * width / end,
                &TermVector::from_fn(|term, _| norm(term) * in_head[term]),
                &TermVector::from(basis(place)),
                1.0,
            );
        }
        head.response.add(&map, &slice.response);
        head.size = head.size.max(slice.size);
    }
    head
}
