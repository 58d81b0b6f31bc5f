//! The Markov renewal equations (Çinlar, 1975), for one general clock at a time, or several that start together.
//!
//! The past is the density of the clock's starts in each state. A panel's probabilities are that past convolved with
//! the kernels, and what the starts within the panel add. Galerkin's method keeps the moments of whatever it does not
//! resolve, so a density that is infinite at 0 costs a few panels.

mod cohort;
mod convolution;
mod equations;
mod firings;
pub mod kernel;
mod kinks;
mod old_cohorts;
pub mod one_clock;
pub mod segment;
mod slices;
mod together;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use relitab_base::{Error, Result};

use super::galerkin::forward::PanelProbabilities;
use super::galerkin::profile::RateProfile;
use super::galerkin::width_control::{WidthControl, worst};
use super::integrator::{IntegratorOptions, PanelIntegrator, SolvedPanel};
use super::layout::ClockLayout;
use crate::process::timed_rates::{Arrow, TimeDependentRates, Variation};
use cohort::Cohort;
use convolution::{StartDensity, StartHistory, of_history};
use equations::{PanelEquations, PanelSolution};
use kinks::Kinks;
use segment::ConstantRateSegment;
use slices::KernelResponse;

/// No panel is narrower than this share of its time.
const NARROWEST_SHARE: f64 = 1e-13;
/// So many integrals or products of blocks take about half a minute.
const MAX_WORK: u64 = 6_000_000;
/// The kernels of so many sets of rates are kept.
const KEPT_SEGMENTS: usize = 16;

/// Integrates the Markov renewal equations, panel by panel.
pub(super) struct RenewalIntegrator {
    layout: Arc<ClockLayout>,
    options: IntegratorOptions,
    time: f64,
    /// The latest sets of rates with their kernels. The present one is the last.
    segments: Vec<ConstantRateSegment>,
    profile: RateProfile,
    /// The index of the next firing in the schedule.
    next_firing: usize,

    /// The probability of each state without a clock.
    free: Vec<f64>,
    /// The starts since the last jump, at `since`, and the clocks that ran through that.
    sources: BTreeMap<usize, StartHistory>,
    cohorts: Vec<Cohort>,
    since: f64,
    /// The atoms of firings to come.
    pending_firings: BTreeMap<firings::PendingFiring, f64>,

    followed: BTreeSet<usize>,
    kinks: Kinks,
    width_control: WidthControl,
    has_dropped: bool,
    work: u64,
    opening_jumps: f64,
}

impl RenewalIntegrator {
    /// An integrator at time 0, and the distribution after whatever fires then.
    pub fn new(
        layout: Arc<ClockLayout>,
        options: IntegratorOptions,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<(Self, Vec<f64>)> {
        let (process, kinks) = (layout.process.clone(), Kinks::new(&layout.general_laws()));
        let mut renewal = Self {
            time: 0.0,
            segments: Vec::new(),
            profile: RateProfile::new(true),
            next_firing: 0,
            free: vec![0.0; process.states()],
            sources: BTreeMap::new(),
            cohorts: Vec::new(),
            since: 0.0,
            pending_firings: BTreeMap::new(),
            followed: BTreeSet::new(),
            kinks,
            width_control: WidthControl::new(1.0),
            has_dropped: false,
            work: 0,
            opening_jumps: 0.0,
            layout,
            options,
        };
        renewal.take_up_the_rates(timed_rates)?;
        renewal.width_control = WidthControl::new(renewal.segment().narrowest / renewal.options.panel_mesh.narrowest);
        for (state, share) in &process.chain.initial {
            renewal.enter(*state as usize, *share)?;
        }
        renewal.opening_jumps = renewal.fire(timed_rates)?.unwrap_or(0.0);
        let distribution = renewal.distribution()?;
        Ok((renewal, distribution))
    }

    fn segment(&mut self) -> &mut ConstantRateSegment {
        self.segments.last_mut().expect("there is one from the start")
    }

    /// Switches to the rates of the present time, and gives the time up to which they stay as they are, as far as is
    /// known.
    fn take_up_the_rates(&mut self, timed_rates: &mut dyn TimeDependentRates) -> Result<f64> {
        let (factors, end) = match self.layout.process.variation {
            Variation::None => (vec![1.0], f64::MAX),
            _ => {
                let piece = self.profile.after(self.time, timed_rates)?;
                (piece.factors.iter().map(|factor| factor.mean()).collect(), piece.end)
            }
        };
        if self.segments.last().is_some_and(|segment| segment.factors == factors) {
            return Ok(end);
        }
        if !self.segments.is_empty() {
            self.gather_cohorts()?;
            self.renew_pending_firings()?;
        }
        let known = self
            .segments
            .iter()
            .position(|segment| segment.factors == factors)
            .map(|index| self.segments.remove(index));
        self.segments.truncate(KEPT_SEGMENTS - 1);
        self.segments.push(
            known.unwrap_or_else(|| ConstantRateSegment::new(self.layout.clone(), factors, self.options.panel_mesh)),
        );
        Ok(end)
    }

    /// The next time at which something certainly happens.
    fn limit(&mut self, rates_end: f64) -> Result<f64> {
        let (time, since, narrowest) = (self.time, self.since, self.segment().narrowest);
        let scheduled = self.layout.schedule.time_of(self.next_firing)?;
        let mut limit = self
            .pending_firings
            .keys()
            .next()
            .map_or(f64::MAX, firings::PendingFiring::time)
            .min(rates_end)
            .min(scheduled)
            .min(self.options.end_of_the_count(time));
        // The chain beside a cohort is only sampled, so no panel may pass over its quick start.
        let states: BTreeSet<usize> = self.cohorts.iter().flat_map(|cohort| cohort.0.keys().copied()).collect();
        for state in states {
            let lag = (time - since + narrowest).max(NARROWEST_SHARE * time);
            limit = limit
                .min(since + 2.0 * self.segment().period(state, 0.0)?.kernel.clock().evolution.stretch_at(lag).end);
        }
        Ok(limit)
    }

    fn solve(&mut self, panel: [f64; 2]) -> Result<PanelSolution> {
        let segment = self.segments.last_mut().expect("there is one from the start");
        let mut past = KernelResponse::zeros([self.free.len(), segment.branches.len()]);
        for (start, source) in &self.sources {
            let period = segment.period(*start, panel[1] - source.earliest())?;
            let response = of_history(source, &mut period.kernel, panel, &mut self.work);
            period.places.add(&response, &mut past);
        }
        for cohort in &self.cohorts {
            cohort.respond(segment, self.since, panel, &mut past, &mut self.work)?;
        }

        let mut equations =
            PanelEquations { layout: &self.layout, segment, width: panel[1] - panel[0], opening: &self.free, past };
        let solution = equations.solve(&mut self.followed)?;
        self.work += solution.work;
        if self.work > MAX_WORK {
            return Err(Error::accuracy("the renewal equations would take too long to reach this time"));
        }
        Ok(solution)
    }

    /// The widest panel up to a limit that meets the tolerance, with its solution.
    fn next_panel(&mut self, mut limit: f64) -> Result<([f64; 2], PanelSolution)> {
        let (start, tolerance) = (self.time, self.options.panel_mesh.tolerance);
        let narrowest = self.segment().narrowest.max(NARROWEST_SHARE * start);
        loop {
            let panel = [start, self.width_control.end(start, narrowest, limit)];
            let (width, solution) = (panel[1] - start, self.solve(panel)?);
            let of_starts = solution.starts.iter().map(|(_, density)| tolerance.excess_of_rate(density, panel));
            let excess =
                worst(solution.response.occupancy.iter().map(|share| tolerance.excess(share, panel)).chain(of_starts));

            let kink = self.kinks.sharpest_before(panel[1]).filter(|_| excess > 1.0);
            if let Some(kink) = kink {
                limit = kink;
            } else if excess > 1.0 && width > 2.0 * narrowest {
                self.width_control.reject(width, excess);
            } else if excess.is_infinite() {
                return Err(Error::accuracy("the renewal equations have no solution here"));
            } else {
                self.width_control.accept(width, excess);
                return Ok((panel, solution));
            }
        }
    }

    /// The counted jumps within a panel, by rates and by general clocks.
    fn jumps(&mut self, response: &KernelResponse, width: f64) -> f64 {
        let (segment, mut count) = (self.segments.last().expect("there is one from the start"), 0.0);
        for state in (0..self.free.len()).filter(|_| self.options.counted.is_some()) {
            let process = &self.layout.process;
            let worth = |fired: Option<u32>, arrow: Arrow| {
                arrow.at(&segment.factors) * self.options.worth(process, state, fired, arrow.target)
            };
            count +=
                response.occupancy[state].mean() * process.arrows(state).map(|arrow| worth(None, arrow)).sum::<f64>();
            for (position, clock) in process.clocks.range(state).zip(process.clocks.of(state)) {
                let branches = process.clocks.arrows(clock).map(|arrow| worth(Some(clock.id), arrow));
                count += response.firing[position].mean() * branches.sum::<f64>();
            }
        }
        count * width
    }
}

impl PanelIntegrator for RenewalIntegrator {
    fn advance(&mut self, timed_rates: &mut dyn TimeDependentRates) -> Result<SolvedPanel> {
        let rates_end = self.take_up_the_rates(timed_rates)?;
        let limit = self.limit(rates_end)?;
        let ([start, end], solution) = self.next_panel(limit)?;

        self.time = end;
        for (state, density) in solution.starts.into_iter().filter(|(_, density)| density.0.amax() > 0.0) {
            self.sources.entry(state).or_default().spans.push(StartDensity { start, end, density });
        }
        for state in self.followed.iter().filter(|state| self.layout.general(**state).is_none()) {
            self.free[*state] = solution.response.occupancy[*state].last().abs();
        }
        self.has_dropped |= solution.has_leaked || self.segment().has_cut_a_kernel_off();

        self.kinks.pass(end);
        let (of_flows, of_firings) = (self.jumps(&solution.response, end - start), self.fire(timed_rates)?);
        let closing = of_firings.map(|_| self.distribution()).transpose()?;
        let stretch = PanelProbabilities { start, end, shares: solution.response.occupancy };
        Ok(SolvedPanel { stretch, closing, jumps: of_flows + of_firings.unwrap_or(0.0), has_dropped: self.has_dropped })
    }

    fn opening_jumps(&self) -> f64 {
        self.opening_jumps
    }
}
