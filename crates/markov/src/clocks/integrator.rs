//! What the integrators over time have in common: the fineness of their panels, and what each panel gives.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use relitab_base::{Mesh, Result};

use super::galerkin::forward::PanelProbabilities;
use super::galerkin::width_control::PanelTolerance;
use crate::limits::SAME_TIME;
use crate::process::Process;
use crate::process::timed_rates::TimeDependentRates;
use crate::question::{CountedSpan, FiringCount};

/// How fine the panels of an integrator are.
#[derive(Debug, Clone, Copy)]
pub struct PanelMesh {
    pub tolerance: PanelTolerance,
    /// The share of a model's shortest time below which the renewal equations only keep moments.
    pub narrowest: f64,
}

impl PanelMesh {
    /// The mesh for the first computation or for the second. The widths of the panels follow from the tolerance, so
    /// another tolerance moves them all.
    pub fn on(self, mesh: Mesh) -> Self {
        let share = mesh.pick(1.0, SECOND_MESH);
        Self {
            tolerance: PanelTolerance { share: share * self.tolerance.share, ..self.tolerance },
            narrowest: share * self.narrowest,
        }
    }
}

/// The share of each tolerance that the second mesh keeps.
const SECOND_MESH: f64 = 0.13;

/// How fine an integrator's panels are, and which jumps it counts.
#[derive(Clone)]
pub struct IntegratorOptions {
    pub panel_mesh: PanelMesh,
    pub counted: Option<Arc<CountedJumps>>,
}

/// The jumps that an integrator counts.
pub enum CountedJumps {
    /// Those from one set to another.
    Between([Vec<f64>; 2]),
    Firings(FiringCount),
}

impl IntegratorOptions {
    /// What a move from a state to a target counts for. `fired` is the clock that makes it, if it is no rate.
    pub fn worth(&self, process: &Process, state: usize, fired: Option<u32>, target: usize) -> f64 {
        match self.counted.as_deref() {
            None => 0.0,
            Some(CountedJumps::Between([from, to])) => f64::from(process.is_jump([from, to], state, target)),
            Some(CountedJumps::Firings(count)) => fired.map_or(0.0, |id| count.gain(process, state, id)),
        }
    }

    /// The time after `now` at which a panel must end, since jumps are known only for whole panels.
    pub fn end_of_the_count(&self, now: f64) -> f64 {
        match self.counted.as_deref() {
            Some(CountedJumps::Firings(FiringCount { span: CountedSpan::UpTo(end), .. }))
                if now < end * (1.0 - SAME_TIME) =>
            {
                *end
            }
            _ => f64::MAX,
        }
    }
}

/// The probabilities over one panel of time, and what happens at its end.
pub struct SolvedPanel {
    pub stretch: PanelProbabilities,
    /// The distribution after the firings at its end, if there are any.
    pub closing: Option<Vec<f64>>,
    /// The expected number of counted jumps, within the panel and at its end.
    pub jumps: f64,
    /// Whether a probability of 0 may stand for one that is only too small to follow.
    pub has_dropped: bool,
}

/// A method that goes on panel by panel. The public `MarkovChain` holds a solver, and promises these markers.
pub trait PanelIntegrator: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Solves the next panel, as wide as the tolerance allows, and fires what is due at its end.
    fn advance(&mut self, timed_rates: &mut dyn TimeDependentRates) -> Result<SolvedPanel>;

    /// The expected number of counted jumps at the very start.
    fn opening_jumps(&self) -> f64 {
        0.0
    }
}
