//! Clocks that keep running through a jump in the rates, or through the firing of a scheduled clock.
//!
//! Such a clock is known by the time of its start and by the state at the jump. From there the chain beside it starts
//! afresh, while its law goes on.

use std::collections::BTreeMap;

use relitab_base::Result;
use relitab_base::vector::add_multiple;

use super::convolution::{StartDensity, StartHistory, of_history};
use super::kernel::RenewalKernel;
use super::segment::ConstantRateSegment;
use super::slices::KernelResponse;
use crate::clocks::galerkin::legendre::{GAUSS, PanelPolynomial, TermVector};
use crate::limits::SAME_TIME;

/// A span or an atom that has less left than this is forgotten.
const NOTHING_LEFT: f64 = 1e-32;

/// The start histories of the clocks that are in each state at a jump. All have the same spans and atoms, and none
/// allows for the clock's having fired.
#[derive(Default)]
pub(super) struct Cohort(pub BTreeMap<usize, StartHistory>);

/// Where the spans of a source meet the slices of a kernel, seen from a time. The stretches ascend.
fn meetings<'s>(
    source: &'s StartHistory,
    kernel: &RenewalKernel,
    now: f64,
) -> Vec<(&'s StartDensity, usize, [f64; 2])> {
    let mut all = Vec::new();
    for (index, slice) in kernel.slices.iter().enumerate().rev() {
        let [earliest, latest] = [now - slice.end, now - slice.start];
        for span in source.spans_near(earliest, latest, now) {
            let stretch = [span.start.max(earliest), span.end.min(latest)];
            all.extend((stretch[0] < stretch[1]).then_some((span, index, stretch)));
        }
    }
    all
}

fn values_over(span: &StartDensity, part: [f64; 2]) -> TermVector {
    span.density.values_within([span.start, span.end], part)
}

/// The probability of one state of a kernel, from the density of a start history.
fn of_spans(source: &StartHistory, kernel: &RenewalKernel, state: usize, now: f64) -> f64 {
    let of_meeting = |(span, slice, [start, end]): (&StartDensity, usize, [f64; 2])| {
        let (slice, width) = (&kernel.slices[slice], end - start);
        let (of_slice, occupancy) = (slice.end - slice.start, &slice.response.occupancy[state]);
        let shares = occupancy.values_over((now - start - slice.start) / of_slice, -width / of_slice);
        width * values_over(span, [start, end]).component_mul(&shares).dot(&TermVector::from(GAUSS.weights))
    };
    meetings(source, kernel, now).into_iter().map(of_meeting).sum()
}

/// The probability that the clock of a start history still runs. The kernel is that of its law alone.
pub(super) fn still_running(source: &StartHistory, plain: &mut RenewalKernel, now: f64) -> f64 {
    let clock = plain.clock();
    let of_atoms: f64 =
        source.atoms.iter().map(|(time, mass)| mass * clock.outlasts(now - time, SAME_TIME * now)).sum();
    (of_spans(source, plain, 0, now) + of_atoms).abs()
}

/// The probability of each state of a kernel just after a time, from a start history.
pub(super) fn occupancy_after(source: &StartHistory, kernel: &RenewalKernel, now: f64) -> Vec<f64> {
    let mut shares = Vec::from_iter((0..kernel.sizes[0]).map(|state| of_spans(source, kernel, state, now).abs()));
    for (time, mass) in &source.atoms {
        add_multiple(&mut shares, *mass, &kernel.occupancy_after(now - time, SAME_TIME * now));
    }
    shares
}

impl Cohort {
    /// The cohort of the clocks that have started in one state since the last jump.
    pub fn of_starts(start: usize, source: &StartHistory, segment: &mut ConstantRateSegment, now: f64) -> Result<Self> {
        let period = segment.period(start, now - source.earliest())?;
        let mut sources = vec![StartHistory::default(); period.places.states.len()];
        for (span, _, stretch @ [start, end]) in meetings(source, &period.kernel, now) {
            let (starts, shares) =
                (values_over(span, stretch), period.kernel.clock().evolution.values_over(now - start, start - end));
            for (source, share) in sources.iter_mut().zip(shares) {
                source.spans.push(StartDensity {
                    start,
                    end,
                    density: PanelPolynomial::through(&starts.component_mul(&share)),
                });
            }
        }
        for (time, mass) in &source.atoms {
            if period.kernel.clock().outlasts(now - time, SAME_TIME * now) * mass > NOTHING_LEFT {
                let shares = period.kernel.clock().evolution.at(now - time);
                sources.iter_mut().zip(shares).for_each(|(source, share)| source.atoms.push((*time, mass * share)));
            }
        }
        Ok(Self(period.places.states.iter().copied().zip(sources).collect()))
    }

    /// The cohort after the chain beside its clocks has run for a time.
    pub fn evolved(&self, segment: &mut ConstantRateSegment, time: f64) -> Result<Self> {
        let mut later = Self::default();
        for (state, source) in &self.0 {
            let period = segment.period(*state, 0.0)?;
            period
                .places
                .states
                .iter()
                .zip(period.kernel.clock().evolution.at(time))
                .for_each(|(target, share)| later.add(*target, share, source));
        }
        Ok(later)
    }

    /// Adds a multiple of a start history to that of a state.
    pub fn add(&mut self, state: usize, weight: f64, source: &StartHistory) {
        let zeros = || StartHistory {
            spans: source
                .spans
                .iter()
                .map(|span| StartDensity { density: PanelPolynomial::default(), ..*span })
                .collect(),
            atoms: source.atoms.iter().map(|(time, _)| (*time, 0.0)).collect(),
        };
        if weight > 0.0 {
            let sum = self.0.entry(state).or_insert_with(zeros);
            sum.spans.iter_mut().zip(&source.spans).for_each(|(sum, span)| sum.density.add(weight, &span.density));
            sum.atoms.iter_mut().zip(&source.atoms).for_each(|((_, sum), (_, mass))| *sum += weight * mass);
        }
    }

    /// Forgets the states in which nothing is left.
    pub fn thin(&mut self, segment: &mut ConstantRateSegment, now: f64) -> Result<()> {
        for (state, source) in std::mem::take(&mut self.0) {
            if still_running(&source, segment.plain(state, now - source.earliest())?, now) > NOTHING_LEFT {
                self.0.insert(state, source);
            }
        }
        Ok(())
    }

    /// Adds its response over a panel to that of the whole process. The last jump was at `since`.
    pub fn respond(
        &self,
        segment: &mut ConstantRateSegment,
        since: f64,
        panel: [f64; 2],
        all: &mut KernelResponse,
        work: &mut u64,
    ) -> Result<()> {
        for (state, source) in &self.0 {
            let alone = of_history(source, segment.plain(*state, panel[1] - source.earliest())?, panel, work);
            let (running, firing) = (alone.occupancy[0].values(), alone.firing[0].values());
            let period = segment.period(*state, 0.0)?;
            let shares = period.kernel.clock().evolution.values_over(panel[0] - since, panel[1] - panel[0]);
            let times = |factor: TermVector| {
                shares.iter().map(|share| PanelPolynomial::through(&factor.component_mul(share))).collect()
            };
            period.places.add(&KernelResponse { occupancy: times(running), firing: times(firing) }, all);
        }
        Ok(())
    }
}
