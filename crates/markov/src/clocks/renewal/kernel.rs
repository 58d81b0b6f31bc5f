//! The kernel of a Markov renewal process: where the process is a time after its clocks have started in one state, and
//! how often they fire there.

use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};
use relitab_laws::QuadratureNode;

use super::one_clock::OneClock;
use super::slices::{KernelSlice, NOTHING_LEFT, joined};
use super::together::Together;

/// Over this share of its width, a polynomial of twice the terms is one of the usual terms but for rounding.
const FAR_SHORTER: f64 = 1.0 / 128.0;
/// The most polynomials that one kernel may hold.
const MAX_POLYNOMIALS: usize = 5_000_000;

/// What makes the slices of a kernel.
pub enum KernelSource {
    OneClock(Box<OneClock>),
    Together(Together),
}

impl KernelSource {
    /// How the firings at the time of an atom are shared among the clocks of the kernel's states.
    pub fn firings_at(&mut self, time: f64) -> Vec<f64> {
        match self {
            Self::OneClock(clock) => clock.evolution.at(time),
            Self::Together(clocks) => clocks.firings_at(time),
        }
    }
}

/// The kernel from one start, slice by slice. It grows as far as it is asked, and its slices do not depend on that.
pub struct RenewalKernel {
    pub source: KernelSource,
    pub atoms: Vec<QuadratureNode>,
    /// The number of its states, and that of their clocks.
    pub sizes: [usize; 2],
    pub slices: Vec<KernelSlice>,
    /// For each slice, one with the moments of all up to it.
    heads: Vec<KernelSlice>,
    /// Whether it has ended before its laws.
    pub is_cut_off: bool,
    /// The time by which every clock has fired.
    end: f64,
}

impl From<OneClock> for RenewalKernel {
    fn from(clock: OneClock) -> Self {
        let (atoms, sizes, end) = (clock.atoms.clone(), [clock.states(); 2], clock.law.greatest());
        Self::new(KernelSource::OneClock(clock.into()), atoms, sizes, end)
    }
}

impl From<Together> for RenewalKernel {
    fn from(clocks: Together) -> Self {
        let (atoms, sizes, end) = (clocks.atoms(), clocks.sizes, clocks.end);
        Self::new(KernelSource::Together(clocks), atoms, sizes, end)
    }
}

impl RenewalKernel {
    fn new(source: KernelSource, atoms: Vec<QuadratureNode>, sizes: [usize; 2], end: f64) -> Self {
        Self { source, atoms, sizes, slices: Vec::new(), heads: Vec::new(), is_cut_off: false, end: end.min(f64::MAX) }
    }

    /// Its one clock. Only such a kernel is taken through a jump in the rates or a scheduled firing.
    pub fn clock(&mut self) -> &mut OneClock {
        match &mut self.source {
            KernelSource::OneClock(clock) => clock,
            KernelSource::Together(_) => unreachable!("clocks that start together have constant rates and no schedule"),
        }
    }

    /// Adds slices up to a time since the start, or until the clocks have surely fired.
    pub fn extend(&mut self, time: f64) -> Result<()> {
        loop {
            let start = self.slices.last().map_or(0.0, |slice| slice.end);
            if self.is_cut_off || start >= self.end || (start >= time && !self.slices.is_empty()) {
                return Ok(());
            }
            checkpoint();
            if self.slices.len() * self.sizes[0] > MAX_POLYNOMIALS {
                return Err(Error::accuracy("what happens while one clock runs is too much to be tabulated"));
            }
            let slice = match &mut self.source {
                KernelSource::OneClock(clock) => clock.slice_from(start),
                KernelSource::Together(clocks) => clocks.next_slice(),
            };
            self.is_cut_off = slice.size < NOTHING_LEFT;
            self.heads.push(joined(self.heads.last().into_iter().chain([&slice]), slice.end));
            self.slices.push(slice);
        }
    }

    /// The slices, of which those that are far shorter than a time come as one.
    pub fn slices_for(&self, time: f64) -> impl Iterator<Item = &KernelSlice> {
        let short = self.slices.partition_point(|slice| slice.end <= FAR_SHORTER * time);
        self.heads[..short].last().into_iter().chain(&self.slices[short..])
    }

    /// The probability of each of its states just after a time, up to which it must have been tabulated. A time that is
    /// within a distance of an atom counts as that atom's.
    pub fn occupancy_after(&self, time: f64, distance: f64) -> Vec<f64> {
        let time = self.atoms.iter().map(|atom| atom.time).find(|atom| (atom - time).abs() <= distance).unwrap_or(time);
        let Some(slice) = self.slices.get(self.slices.partition_point(|slice| slice.end <= time)) else {
            return vec![0.0; self.sizes[0]];
        };
        let place = (time - slice.start) / (slice.end - slice.start);
        slice.response.occupancy.iter().map(|share| share.at(place).abs()).collect()
    }
}
