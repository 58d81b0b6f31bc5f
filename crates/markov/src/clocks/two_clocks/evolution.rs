//! What the rates do within a region, as a function of the time since an epoch.
//!
//! The transition matrix e^(Qt) is tabulated at the nodes of panels that double in width, so that each octave follows
//! from the one before by squaring. At the time of an atom it is worked out exactly.

use nalgebra::DMatrix;
use relitab_base::threads::checkpoint;

use super::epochs::{Epochs, Region, Survivors, is_same_time};
use super::mesh::Level;
use super::nodal::{NodalBasis, NodalValues};
use super::quadrature::merged;
use crate::ctmc::transient::squaring::{short_transition, square};
use crate::ctmc::transient::uniformization::UniformizedChain;
use crate::process::chain::{Chain, ChainBuilder};

/// The nodes of a panel.
const PANEL_NODES: usize = 10;
/// The first panel ends at about this share of the shortest time, so that a power of the time keeps its digits there.
const FIRST_PANEL: f64 = 1.0 / 16.0;
/// Each level moves the panels by this factor, so that no two share their errors.
const SHIFT: f64 = 0.87;

/// The times at which a function of the time is tabulated: first the exact ones, and then the nodes of the panels.
pub struct TimeBasis {
    exact: Vec<f64>,
    /// The ends of the panels, without 0. A constant has one panel, with one node.
    pub edges: Vec<f64>,
    panels_an_octave: usize,
    basis: &'static NodalBasis,
}

/// How a function at one time follows from its table: from the entries that start at `first`, with these weights.
pub struct Interpolation {
    pub first: usize,
    pub count: usize,
    pub weights: NodalValues,
}

impl TimeBasis {
    /// The basis of the constant functions.
    pub fn constant() -> Self {
        Self { exact: Vec::new(), edges: vec![f64::INFINITY], panels_an_octave: 1, basis: NodalBasis::with(1) }
    }

    /// The basis of a level, from 0 to `end`.
    pub fn new(exact: Vec<f64>, shortest: f64, end: f64, level: Level) -> Self {
        let panels_an_octave = 1 + level.index / 2;
        let mut edges = vec![FIRST_PANEL * shortest * SHIFT.powi(level.index as i32)];
        while let Some(start) = edges.last().copied().filter(|last| *last < end) {
            edges.extend((1..=panels_an_octave).map(|panel| start + start * panel as f64 / panels_an_octave as f64));
        }
        Self { exact: merged(exact), edges, panels_an_octave, basis: NodalBasis::with(PANEL_NODES) }
    }

    /// The entries of a table that reaches a time.
    pub fn entries_up_to(&self, time: f64) -> usize {
        self.between(time).first + self.basis.len()
    }

    /// The interpolation at a time that has no probability of its own.
    #[inline]
    pub fn between(&self, time: f64) -> Interpolation {
        let panel = self.edges.partition_point(|edge| *edge < time).min(self.edges.len() - 1);
        let [low, high] = self.panel(panel);
        let (first, count) = (self.exact.len() + panel * self.basis.len(), self.basis.len());
        Interpolation { first, count, weights: self.basis.at((time - low) / (high - low)) }
    }

    /// The interpolation at the time of an atom or a point.
    pub fn exactly(&self, time: f64) -> Interpolation {
        let exact = |first: usize| Interpolation { first, count: 1, weights: NodalBasis::with(1).at(0.0) };
        self.exact.iter().position(|known| is_same_time(*known, time)).map_or_else(|| self.between(time), exact)
    }

    fn panel(&self, panel: usize) -> [f64; 2] {
        [panel.checked_sub(1).map_or(0.0, |before| self.edges[before]), self.edges[panel]]
    }

    fn time_of(&self, entry: usize) -> f64 {
        let Some(node) = entry.checked_sub(self.exact.len()) else { return self.exact[entry] };
        let [low, high] = self.panel(node / self.basis.len());
        low + self.basis.places[node % self.basis.len()] * (high - low)
    }

    /// The entry at half the time of another, if there is one.
    fn at_half_the_time(&self, entry: usize) -> Option<usize> {
        let first_after_the_first_panel = self.exact.len() + self.basis.len();
        entry.checked_sub(self.panels_an_octave * self.basis.len()).filter(|half| *half >= first_after_the_first_panel)
    }
}

/// The probability of being in each state of a region a time after each, with no epoch by a rate in between.
pub struct Evolution {
    states: usize,
    entries: usize,
    /// By the start, then the state, and then the entry of the table.
    tables: Vec<f64>,
}

impl Evolution {
    /// Tabulates a region at the first so many `entries` of a basis.
    pub fn new(epochs: &Epochs, region: &Region, times: &TimeBasis, entries: usize) -> Self {
        let (chain, states) = (subordinated_chain(epochs, region), region.states.len());
        let mut evolution = Self { states, entries, tables: vec![1.0; states * states * entries] };
        if chain.rates.is_empty() {
            return evolution;
        }
        let (steps, mut recent) = (UniformizedChain::new(&chain), std::collections::BTreeMap::new());
        for entry in 0..entries {
            checkpoint();
            let matrix = match times.at_half_the_time(entry).and_then(|half| recent.remove(&half)) {
                Some(half) => square(&half).unwrap_or(half),
                None => transition(&chain, &steps, times.time_of(entry)),
            };
            for (start, state) in (0..states).flat_map(|start| (0..states).map(move |state| (start, state))) {
                evolution.tables[(start * states + state) * entries + entry] = matrix[(state, start)];
            }
            recent.insert(entry, matrix);
        }
        evolution
    }

    /// The table of one state from one start, both by their positions in the region.
    pub fn table(&self, start: usize, state: usize) -> &[f64] {
        &self.tables[(start * self.states + state) * self.entries..][..self.entries]
    }
}

/// The rates within a region. One more state absorbs those that are epochs.
fn subordinated_chain(epochs: &Epochs, region: &Region) -> Chain {
    let mut builder = ChainBuilder::default();
    for state in &region.states {
        for found in epochs.moves(*state).into_iter().filter(|found| found.fired.is_none()) {
            let within = region.states.binary_search(&found.target).ok().filter(|_| found.survivors == Survivors::Both);
            builder.push_edge(within.unwrap_or(region.states.len()) as u32, found.weight);
        }
        builder.end_state();
    }
    builder.end_state();
    builder.finish(Vec::new(), None)
}

/// The transition matrix over a time, by scaling and squaring.
fn transition(chain: &Chain, steps: &UniformizedChain, time: f64) -> DMatrix<f64> {
    let halvings = libm::log2(steps.rate * time).ceil().max(0.0) as i32;
    let short = short_transition(chain, steps, libm::scalbn(time, -halvings));
    (0..halvings).fold(short, |matrix, _| square(&matrix).unwrap_or(matrix))
}
