//! The starts of a clock in the past, convolved with its kernel, as polynomials over a panel.
//!
//! Every integral is exact. Lengths come from exact sums of the ends, since a span of 1e-9 may meet a slice of 1e9.

use std::sync::LazyLock;

use nalgebra::SVector;
use rayon::prelude::*;
use relitab_arithmetic::Bounded;
use relitab_base::vector::vectorised;

use super::kernel::RenewalKernel;
use super::slices::{KernelResponse, KernelSlice};
use crate::clocks::galerkin::legendre::{
    FINE_GAUSS, GAUSS, GaussRule, PanelPolynomial, TERMS, TermMatrix, TermVector, basis, each_term, norm,
};

/// A span and a slice whose product is below this are left out.
const NEGLIGIBLE_PRODUCT: f64 = 1e-36;
/// Adding a slice to so many states takes as long as a span and a slice do.
const STATES_A_PAIR: usize = 16;
/// Over so small a share of a corner, the plain rule has all the digits.
const SHORT_PART: f64 = 0.02;
/// An overlap below this share of the time, and below `SLIVER_OF_WIDTH` too, comes of rounding the ends.
const SLIVER_OF_TIME: f64 = 1e-13;
/// That share of what overlaps and is moved.
const SLIVER_OF_WIDTH: f64 = 1e-9;

/// The density of starts over a stretch of time.
#[derive(Debug, Clone)]
pub(super) struct StartDensity {
    pub start: f64,
    pub end: f64,
    pub density: PanelPolynomial,
}

/// The times at which a clock has started in one state: a density, and atoms.
#[derive(Debug, Clone, Default)]
pub(super) struct StartHistory {
    /// The density, stretch by stretch in ascending order.
    pub spans: Vec<StartDensity>,
    /// Times with their probabilities, ascending.
    pub atoms: Vec<(f64, f64)>,
}

impl StartHistory {
    /// The time of the first start; infinite if there is none.
    pub fn earliest(&self) -> f64 {
        let of_spans = self.spans.first().map_or(f64::INFINITY, |span| span.start);
        self.atoms.first().map_or(of_spans, |(time, _)| time.min(of_spans))
    }

    /// The time of the last start; 0 if there is none.
    pub fn latest(&self) -> f64 {
        let of_spans = self.spans.last().map_or(0.0, |span| span.end);
        self.atoms.last().map_or(of_spans, |(time, _)| time.max(of_spans))
    }

    /// The spans that may reach into a stretch, rounding allowed for.
    pub fn spans_near(&self, start: f64, end: f64, now: f64) -> &[StartDensity] {
        let margin = 4.0 * f64::EPSILON * now;
        let first = self.spans.partition_point(|span| span.end < start - margin);
        &self.spans[first..self.spans.partition_point(|span| span.start <= end + margin).max(first)]
    }
}

/// first - second - third, rounded once.
fn gap(first: f64, second: f64, third: f64) -> f64 {
    Bounded::exact(first).minus(Bounded::exact(second)).minus(Bounded::exact(third)).value
}

/// The response to the past over a panel. `work` counts the integrals.
pub(super) fn of_history(
    source: &StartHistory,
    kernel: &mut RenewalKernel,
    panel: [f64; 2],
    work: &mut u64,
) -> KernelResponse {
    let [start, end] = panel;
    let mut response = KernelResponse::zeros(kernel.sizes);
    // What the kernel does far within both the panel and the span before it shows only by its moments.
    let before = source
        .spans
        .last()
        .map_or(f64::INFINITY, |span| if span.end == start { span.end - span.start } else { start - span.end });
    let since_an_atom =
        source.atoms.iter().rfind(|(time, _)| *time < start).map_or(f64::INFINITY, |(time, _)| start - time);
    let slices: Vec<&KernelSlice> = kernel.slices_for(before.min(since_an_atom).min(end - start)).collect();
    let through_the_spans = |slice: &&KernelSlice| {
        let (mut moments, mut pairs) = (TermMatrix::zeros(), 0);
        for span in source.spans_near(start - slice.end, end - slice.start, end) {
            if span.density.0.amax() * (span.end - span.start) * slice.size > NEGLIGIBLE_PRODUCT {
                vectorised(
                    #[inline(always)]
                    || add_pair(&mut moments, span, slice, panel),
                );
                pairs += 1;
            }
        }
        (moments, pairs)
    };
    let of_slices: Vec<(TermMatrix, u64)> = slices.par_iter().map(through_the_spans).collect();
    for (slice, (mut moments, pairs)) in slices.into_iter().zip(of_slices) {
        *work += pairs;
        let first = source.atoms.partition_point(|(time, _)| (time + slice.end).next_up() < start);
        for (time, mass) in source.atoms[first..].iter().take_while(|(time, _)| time + slice.start <= end) {
            moments += shifted([slice.start, slice.end], *time, panel) * *mass;
        }

        if moments != TermMatrix::zeros() {
            *work += (response.occupancy.len() / STATES_A_PAIR) as u64;
            response.add(&to_coefficients(moments, end - start), &slice.response);
        }
    }

    for atom in kernel.atoms.iter().filter(|atom| atom.time > 0.0) {
        let spans = source.spans_near(start - atom.time, end - atom.time, end);
        if spans.is_empty() {
            continue;
        }
        let delayed = |span: &StartDensity| {
            to_coefficients(shifted([span.start, span.end], atom.time, panel), end - start) * span.density.0
        };
        let delayed = PanelPolynomial(spans.iter().map(delayed).sum());
        response
            .firing
            .iter_mut()
            .zip(kernel.source.firings_at(atom.time))
            .for_each(|(sum, share)| sum.add(atom.weight * share, &delayed));
    }
    response
}

/// The polynomial over a panel that has the moments of a span's part within that.
pub(super) fn projected(span: &StartDensity, panel: [f64; 2]) -> PanelPolynomial {
    PanelPolynomial(to_coefficients(shifted([span.start, span.end], 0.0, panel), panel[1] - panel[0]) * span.density.0)
}

fn to_coefficients(moments: TermMatrix, width: f64) -> TermMatrix {
    TermMatrix::from_fn(|row, column| moments[(row, column)] * (norm(row) / width))
}

/// The integrals of the panel's terms against those of a stretch that is moved by a delay.
fn shifted([from, to]: [f64; 2], delay: f64, [start, end]: [f64; 2]) -> TermMatrix {
    let (lead, width) = (-gap(start, from, delay), to - from);
    let length = width.min(end - start).min(-gap(start, to, delay)).min(gap(end, from, delay));
    let mut moments = TermMatrix::zeros();
    if length > (SLIVER_OF_TIME * end).min(SLIVER_OF_WIDTH * width.min(end - start).min(delay)) {
        for (offset, weight) in GAUSS.over(0.0, length) {
            let in_panel = TermVector::from(basis((lead.max(0.0) + offset) / (end - start)));
            moments.ger(weight, &in_panel, &TermVector::from(basis((offset - lead.min(0.0)) / width)), 1.0);
        }
    }
    moments
}

/// As the lag grows, a span moves into the panel, through it or over it, and out again.
#[derive(Clone, Copy, PartialEq)]
enum Overlap {
    In,
    Through,
    Out,
}

/// Adds the integrals of the panel's terms against the slice's, through the span.
#[inline(always)]
fn add_pair(moments: &mut TermMatrix, span: &StartDensity, slice: &KernelSlice, [start, end]: [f64; 2]) {
    let (of_span, of_slice, of_panel) = (span.end - span.start, slice.end - slice.start, end - start);
    let (shorter, longer) = (of_span.min(of_panel), of_span.max(of_panel));
    // Each lag at which the trajectory changes is an end of the panel less an end of the span.
    let middle = if of_span < of_panel {
        [(start, span.start), (end, span.end)]
    } else {
        [(end, span.end), (start, span.start)]
    };
    let lags = [(start, span.end), middle[0], middle[1], (end, span.start)];
    let parts = [(Overlap::In, shorter), (Overlap::Through, longer - shorter), (Overlap::Out, shorter)];

    for ((passing, whole), lags) in parts.into_iter().zip(lags.windows(2)) {
        let [begins, ends] = [lags[0], lags[1]].map(|(late, early)| gap(late, early, slice.start));
        let length = whole.min(of_slice).min(ends).min(-gap(lags[0].0, lags[0].1, slice.end));
        if length <= 0.0 {
            continue;
        }
        let is_plain = passing == Overlap::Through || length < SHORT_PART * whole;
        let (places, weights) = if is_plain {
            (&GAUSS.places[..], &GAUSS.weights[..])
        } else {
            (&FINE_GAUSS.places[..], &FINE_GAUSS.weights[..])
        };
        for (place, weight) in places.iter().zip(weights) {
            let offset = place * length;
            let (gone, left) = (offset - begins.min(0.0), whole.min(ends) - offset);
            let (in_panel, in_span, overlap) = match passing {
                Overlap::In => (0.0, of_span - gone, gone),
                Overlap::Through if of_span < of_panel => (gone, 0.0, of_span),
                Overlap::Through => (0.0, left, of_panel),
                Overlap::Out => (of_panel - left, 0.0, left),
            };
            let densities = span.density.values_over(in_span / of_span, overlap / of_span);
            let integrals = against_terms(&densities, in_panel / of_panel, overlap / of_panel);

            let in_slice: [f64; TERMS] = basis((begins.max(0.0) + offset) / of_slice);
            for (column, term) in moments.data.0.iter_mut().zip(in_slice) {
                let factor = weight * length * overlap * term;
                for row in 0..TERMS {
                    column[row] += factor * integrals[row];
                }
            }
        }
    }
}

/// The mean of some values times each term, over a stretch of 0..1.
#[inline(always)]
fn against_terms(values: &TermVector, start: f64, width: f64) -> [f64; TERMS] {
    const LANES: usize = 4;
    let (mut weighted, mut means) = (GAUSS.weights, [0.0; TERMS]);
    for at in 0..TERMS {
        weighted[at] *= values[at];
    }
    each_term(
        &GAUSS,
        start,
        width,
        #[inline(always)]
        |term, of_term| {
            let mut sums = [0.0; LANES];
            for at in 0..TERMS {
                sums[at % LANES] += weighted[at] * of_term[at];
            }
            means[term] = (sums[0] + sums[2]) + (sums[1] + sums[3]);
        },
    );
    means
}

/// The integrals of a kernel's function against twice the usual terms, over a panel's width. They hold all that it does
/// to the starts within that panel.
pub(super) type KernelMoments = SVector<f64, { 2 * TERMS }>;

/// The map from those starts to their response, for each moment.
static OF_A_MOMENT: LazyLock<Vec<TermMatrix>> = LazyLock::new(|| {
    let mut maps = vec![TermMatrix::zeros(); 2 * TERMS];
    for (lag, weight) in GaussRule::<{ 2 * TERMS }>::new().over(0.0, 1.0) {
        let delay = to_coefficients(shifted([0.0, 1.0], lag, [0.0, 1.0]), 1.0);
        for (order, term) in basis::<{ 2 * TERMS }>(lag).into_iter().enumerate() {
            maps[order] += delay * (norm(order) * weight * term);
        }
    }
    maps
});

/// The map from the density of the starts within a panel to a response within it, given the moments of the kernel.
pub(super) fn map_of(moments: &KernelMoments) -> TermMatrix {
    OF_A_MOMENT.iter().zip(moments).fold(TermMatrix::zeros(), |sum, (map, moment)| sum + map * *moment)
}

/// The moments of a kernel over the width of a panel, for each of its states and their clocks.
pub(super) struct LocalMoments {
    pub occupancy: Vec<KernelMoments>,
    pub firing: Vec<KernelMoments>,
}

impl LocalMoments {
    /// The moments of a kernel that has been tabulated up to `width`.
    pub fn new(kernel: &mut RenewalKernel, width: f64) -> Self {
        let [occupancy, firing] = kernel.sizes.map(|size| vec![KernelMoments::zeros(); size]);
        let mut local_moments = Self { occupancy, firing };
        for slice in kernel.slices_for(width).take_while(|slice| slice.start < width) {
            let mut map = nalgebra::SMatrix::<f64, { 2 * TERMS }, TERMS>::zeros();
            for (offset, weight) in FINE_GAUSS.over(0.0, slice.end.min(width) - slice.start) {
                let in_slice = TermVector::from(basis(offset / (slice.end - slice.start)));
                map.ger(weight, &KernelMoments::from(basis((slice.start + offset) / width)), &in_slice, 1.0);
            }
            let sums = local_moments.occupancy.iter_mut().chain(&mut local_moments.firing);
            sums.zip(slice.response.occupancy.iter().chain(&slice.response.firing))
                .for_each(|(sum, term)| *sum += map * term.0);
        }
        for atom in kernel.atoms.iter().filter(|atom| atom.time < width) {
            let terms = KernelMoments::from(basis(atom.time / width)) * atom.weight;
            local_moments
                .firing
                .iter_mut()
                .zip(kernel.source.firings_at(atom.time))
                .for_each(|(sum, share)| *sum += terms * share);
        }
        local_moments
    }

    /// The response within a panel to a density of starts within it.
    pub fn response(&self, density: &TermVector) -> KernelResponse {
        let columns: Vec<TermVector> = OF_A_MOMENT.iter().map(|map| map * density).collect();
        let map = nalgebra::SMatrix::<f64, TERMS, { 2 * TERMS }>::from_columns(&columns);
        let all = |moments: &[KernelMoments]| moments.iter().map(|moments| PanelPolynomial(map * moments)).collect();
        KernelResponse { occupancy: all(&self.occupancy), firing: all(&self.firing) }
    }
}
