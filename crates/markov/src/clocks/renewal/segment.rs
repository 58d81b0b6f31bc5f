//! A process while its rates stay the same.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::sync::Arc;

use relitab_base::{Error, Result};
use relitab_laws::{Law, Tails};

use super::kernel::RenewalKernel;
use super::one_clock::OneClock;
use super::slices::KernelResponse;
use super::together::Together;
use crate::clocks::galerkin::forward::{RateLink, RateNetwork};
use crate::clocks::integrator::PanelMesh;
use crate::clocks::layout::ClockLayout;
use crate::process::graph::StateNumbering;
use crate::process::timed_rates::Arrow;

/// The quantiles that show how narrow a law is.
const BULK: [f64; 2] = [0.01, 0.99];

/// A kernel's narrowest slice is this share of the narrowest panel. A panel of about its own width would see that it
/// has only the right moments.
const HEAD_SHARE: f64 = 1.0 / 64.0;

/// The most slices, each times its states. So many take about ten seconds, and 400 MB.
const MAX_TABULATED: usize = 800_000;

/// A kernel, and where it lies in the process.
pub(super) struct StartKernel {
    pub places: KernelPlaces,
    pub kernel: RenewalKernel,
}

/// The process's state behind each of a kernel's, and the position in `Clocks::all` of each of its clocks.
#[derive(Clone)]
pub(super) struct KernelPlaces {
    pub states: Vec<usize>,
    pub clocks: Vec<usize>,
}

impl KernelPlaces {
    /// Adds a response of the kernel to that of the whole process.
    pub fn add(&self, response: &KernelResponse, all: &mut KernelResponse) {
        self.states.iter().zip(&response.occupancy).for_each(|(state, term)| all.occupancy[*state].add(1.0, term));
        self.clocks.iter().zip(&response.firing).for_each(|(clock, term)| all.firing[*clock].add(1.0, term));
    }
}

/// The rates of a process between two of their jumps, and the kernels under those rates.
pub(super) struct ConstantRateSegment {
    pub factors: Vec<f64>,
    /// For each state, the rates that leave no general clock running.
    pub exits: Vec<Vec<(usize, f64)>>,
    /// For each of `Clocks::all`, the branches that leave none running. A scheduled clock never fires by these.
    pub branches: Vec<Vec<(usize, f64)>>,
    /// A panel of this width need only have the right moments.
    pub narrowest: f64,
    layout: Arc<ClockLayout>,
    share: f64,
    /// The slices of all periods, each times its states.
    tabulated: usize,
    periods: BTreeMap<usize, StartKernel>,
    /// The kernels of the laws alone.
    plain: BTreeMap<usize, RenewalKernel>,
}

/// The shortest time that matters to a law.
pub fn shortest_time(law: &Law) -> f64 {
    let of_part = |(_, by, part): (f64, f64, Law)| {
        let [early, late] = BULK.map(|below| part.quantile(Tails { below, above: 1.0 - below }));
        [by, part.least(), part.typical(), late - early]
    };
    law.parts().into_iter().flat_map(of_part).filter(|time| *time > 0.0).fold(f64::INFINITY, f64::min)
}

impl ConstantRateSegment {
    /// The segment in which the factors have these values. Its kernels are made as they are needed.
    pub fn new(layout: Arc<ClockLayout>, factors: Vec<f64>, panel_mesh: PanelMesh) -> Self {
        let process = &layout.process;
        let (mut exits, mut branches, mut fastest) = (Vec::new(), Vec::new(), 0.0_f64);
        let weighed = |arrow: Arrow| Some((arrow.target, arrow.at(&factors))).filter(|(_, weight)| *weight > 0.0);
        for state in 0..process.states() {
            fastest = fastest.max(process.arrows(state).map(|arrow| arrow.at(&factors)).sum());
            exits.push(
                process
                    .arrows(state)
                    .filter(|arrow| !layout.continues(state, None, arrow.target))
                    .filter_map(weighed)
                    .collect(),
            );
            for clock in process.clocks.of(state) {
                let restarts = |arrow: &Arrow| !layout.continues(state, Some(clock.id), arrow.target);
                branches.push(process.clocks.arrows(clock).filter(restarts).filter_map(weighed).collect());
            }
        }
        let shortest = layout.general_laws().iter().map(shortest_time).fold(1.0 / fastest, f64::min);
        let narrowest = panel_mesh.narrowest * if shortest.is_finite() { shortest } else { 1.0 };
        let share = panel_mesh.tolerance.share;
        Self {
            factors,
            exits,
            branches,
            narrowest,
            layout,
            share,
            tabulated: 0,
            periods: BTreeMap::new(),
            plain: BTreeMap::new(),
        }
    }

    /// The kernel from a start in a state that has a clock, tabulated up to a time.
    pub fn period(&mut self, start: usize, time: f64) -> Result<&mut StartKernel> {
        if !self.periods.contains_key(&start) {
            let period = self.new_period(start)?;
            self.periods.insert(start, period);
        }
        let period = self.periods.get_mut(&start).expect("it has just been made");
        let before = period.kernel.slices.len();
        period.kernel.extend(time)?;
        self.tabulated += (period.kernel.slices.len() - before) * period.places.states.len();
        if self.tabulated > MAX_TABULATED {
            return Err(Error::accuracy(
                "a clock starts in too many states, and runs through too many, for the renewal equations",
            ));
        }
        Ok(period)
    }

    /// The kernel of a state's clock if nothing else happened.
    pub fn plain(&mut self, state: usize, time: f64) -> Result<&mut RenewalKernel> {
        let kernel = match self.plain.entry(state) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(place) => {
                let (law, network) = (self.layout.law(state).clone(), Arc::new(RateNetwork::new(1, Vec::new())));
                place.insert(OneClock::new(law, network, vec![1.0], self.narrowest * HEAD_SHARE, self.share)?.into())
            }
        };
        kernel.extend(time)?;
        Ok(kernel)
    }

    /// Whether some kernel has ended before its law, so that a probability of 0 may only be very small.
    pub fn has_cut_a_kernel_off(&self) -> bool {
        self.periods.values().map(|period| &period.kernel).chain(self.plain.values()).any(|kernel| kernel.is_cut_off)
    }

    fn new_period(&self, start: usize) -> Result<StartKernel> {
        let (kernel, states) = match self.layout.generals(start).count() {
            1 => self.one_clock(start).map(|(clock, states)| (clock.into(), states))?,
            _ => Together::new(&self.layout, start, self.share).map(|(clocks, states)| (clocks.into(), states))?,
        };
        Ok(StartKernel { places: KernelPlaces { clocks: self.layout.positions(&states), states }, kernel })
    }

    fn one_clock(&self, start: usize) -> Result<(OneClock, Vec<usize>)> {
        let (process, mut links) = (&self.layout.process, Vec::new());
        let mut numbering = StateNumbering::new(process.states());
        numbering.of(start);
        let mut from = 0;
        while let Some(state) = numbering.old.get(from).copied() {
            for arrow in process.arrows(state).filter(|arrow| arrow.at(&self.factors) > 0.0) {
                let to = self.layout.continues(state, None, arrow.target).then(|| numbering.of(arrow.target) as usize);
                links.push(RateLink { from, to, weight: arrow.at(&self.factors), factors: [0, 0], worth: 0.0 });
            }
            from += 1;
        }

        let (network, first) =
            (Arc::new(RateNetwork::new(from, links)), (0..from).map(|state| f64::from(state == 0)).collect());
        let law = self.layout.law(start).clone();
        Ok((OneClock::new(law, network, first, self.narrowest * HEAD_SHARE, self.share)?, numbering.old))
    }
}
