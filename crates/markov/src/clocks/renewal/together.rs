//! The slices of the kernel of clocks that start together.
//!
//! Until the last of them has fired or been discarded, all are equally old. Their hazards are thus rates that change
//! with the time since the start, and the forward equations give the kernel.

use std::sync::Arc;

use relitab_base::Result;
use relitab_laws::QuadratureNode;

use super::slices::{KernelResponse, KernelSlice, NOTHING_LEFT, tolerance_for};
use crate::clocks::galerkin::forward::{ForwardIntegrator, RateLink, RateNetwork};
use crate::clocks::galerkin::legendre::PanelPolynomial;
use crate::clocks::galerkin::profile::RateProfile;
use crate::clocks::hazards::{Lifetime, WithHazards};
use crate::clocks::layout::ClockLayout;
use crate::limits::SAME_TIME;
use crate::process::graph::StateNumbering;
use crate::process::timed_rates::ConstantRates;

/// The whole kernel of some clocks that start together in one state.
pub struct Together {
    /// The number of its states, and that of their clocks.
    pub sizes: [usize; 2],
    /// The end of the last slice.
    pub end: f64,
    slices: std::vec::IntoIter<KernelSlice>,
    /// Each time at which some clock has an atom, with the probability that each clock fires then.
    atoms: Vec<(f64, Vec<f64>)>,
}

/// A clock in one state of the kernel.
struct CycleClock {
    id: u32,
    state: usize,
    /// The position of its law among the lifetimes.
    life: usize,
    /// Where it leads with each probability; `None` is out of the kernel.
    branches: Vec<(Option<usize>, f64)>,
}

/// The forward equations from a start up to the next one.
struct Cycle {
    clocks: Vec<CycleClock>,
    lives: Vec<Lifetime>,
    forward: ForwardIntegrator,
    profile: RateProfile,
}

impl Together {
    /// The kernel from a state, and the process's state behind each of its own. `share` is the tolerance of what is
    /// made of it.
    pub fn new(layout: &ClockLayout, start: usize, share: f64) -> Result<(Self, Vec<usize>)> {
        let (mut cycle, states) = Cycle::new(layout, start, share)?;
        let mut due = cycle.times_of_atoms()?;
        let (mut slices, mut atoms) = (Vec::<KernelSlice>::new(), Vec::new());
        loop {
            let now = cycle.forward.time;
            let at_once = due.split_off(due.partition_point(|(time, _)| *time > now * (1.0 + SAME_TIME)));
            if !at_once.is_empty() {
                atoms.push((now, cycle.fire(&at_once)?));
            }
            let is_over = cycle.forward.distribution.iter().all(|share| *share == 0.0)
                || slices.last().is_some_and(|last| last.size < NOTHING_LEFT);
            if is_over || now >= f64::MAX {
                let sizes = [states.len(), cycle.clocks.len()];
                return Ok((Self { sizes, end: now, slices: slices.into_iter(), atoms }, states));
            }
            slices.push(cycle.advance(due.last().map_or(f64::MAX, |(time, _)| *time))?);
        }
    }

    /// The times of its atoms. Their probabilities are in `firings_at`.
    pub fn atoms(&self) -> Vec<QuadratureNode> {
        self.atoms.iter().map(|(time, _)| QuadratureNode { time: *time, weight: 1.0 }).collect()
    }

    /// The probability that each clock fires at the time of an atom.
    pub fn firings_at(&self, time: f64) -> Vec<f64> {
        self.atoms[self.atoms.partition_point(|(known, _)| *known < time)].1.clone()
    }

    /// The slice after the last that was taken, which must end before `end`.
    pub fn next_slice(&mut self) -> KernelSlice {
        self.slices.next().expect("the slices reach the end")
    }
}

impl Cycle {
    fn new(layout: &ClockLayout, start: usize, share: f64) -> Result<(Self, Vec<usize>)> {
        let process = &layout.process;
        let mut numbering = StateNumbering::new(process.states());
        numbering.of(start);
        let (mut links, mut clocks, mut lives) = (Vec::new(), Vec::new(), Vec::<Lifetime>::new());
        let mut from = 0;
        while let Some(state) = numbering.old.get(from).copied() {
            let mut within = |fired: Option<u32>, target: usize| {
                layout.continues(state, fired, target).then(|| numbering.of(target) as usize)
            };
            let link =
                |to, weight, hazard: usize| RateLink { from, to, weight, factors: [0, hazard as u32], worth: 0.0 };
            links.extend(process.chain.edges(state).map(|(target, rate)| link(within(None, target), rate, 0)));
            for clock in process.clocks.of(state) {
                let life = lives.iter().position(|life| life.law == clock.law).unwrap_or(lives.len());
                if life == lives.len() {
                    lives.push(Lifetime::new(clock.law.clone())?);
                }
                let branches = process.clocks.branches(clock).map(|(to, share)| (within(Some(clock.id), to), share));
                let clock =
                    clocks.push_mut(CycleClock { id: clock.id, state: from, life, branches: branches.collect() });
                links.extend(clock.branches.iter().map(|(to, share)| link(*to, *share, 1 + life)));
            }
            from += 1;
        }

        let first = (0..from).map(|state| f64::from(state == 0)).collect();
        let forward = ForwardIntegrator::new(Arc::new(RateNetwork::new(from, links)), first, tolerance_for(share));
        Ok((Self { clocks, lives, forward, profile: RateProfile::new(false) }, numbering.old))
    }

    /// The time of each atom and the position of its law, the latest first.
    fn times_of_atoms(&self) -> Result<Vec<(f64, usize)>> {
        let mut times = Vec::new();
        for (position, life) in self.lives.iter().enumerate() {
            times.extend(life.law.atoms()?.iter().map(|atom| (atom.time, position)));
        }
        times.sort_by(|first, second| second.0.total_cmp(&first.0));
        Ok(times)
    }

    /// Fires the atoms that are due, in the order of the clocks, and gives the probability that each clock has fired.
    fn fire(&mut self, due: &[(f64, usize)]) -> Result<Vec<f64>> {
        let mut in_order = Vec::from_iter(self.clocks.iter().enumerate());
        in_order.sort_by_key(|(_, clock)| clock.id);
        let (mut fired, distribution) = (vec![0.0; self.clocks.len()], &mut self.forward.distribution);
        // A clock that has fired is in no later state of the kernel, so each fires in every state in one pass.
        for (position, clock) in in_order {
            let Some((time, _)) = due.iter().find(|(_, life)| *life == clock.life) else { continue };
            let share = self.lives[clock.life].law.hazard(*time)?;
            fired[position] = distribution[clock.state] * share;
            distribution[clock.state] *= 1.0 - share;
            for (target, branch) in clock.branches.iter().filter_map(|(target, branch)| target.zip(Some(branch))) {
                distribution[target] += fired[position] * branch;
            }
        }
        self.forward.restart();
        Ok(fired)
    }

    /// The next slice, which ends no later than a limit.
    fn advance(&mut self, limit: f64) -> Result<KernelSlice> {
        let mut hazards = WithHazards { model: &mut ConstantRates, reads_the_model: false, lives: &self.lives };
        let piece = self.profile.after(self.forward.time, &mut hazards)?;
        if piece.start == self.forward.time && piece.starts_at_a_breakpoint {
            self.forward.restart();
        }
        let stretch = self.forward.advance(piece.end.min(limit), Some(piece));

        let span = [stretch.start, stretch.end];
        let hazards = piece.values_over(span);
        let density = |clock: &CycleClock| {
            PanelPolynomial::through(&stretch.shares[clock.state].values().component_mul(&hazards[1 + clock.life]))
        };
        let firing = self.clocks.iter().map(density).collect();
        Ok(KernelSlice::new(span, KernelResponse { occupancy: stretch.shares, firing }))
    }
}
