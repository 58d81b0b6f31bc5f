//! The probabilities of all states from a time on, as far as they have been asked for.
//!
//! The panels depend on the process alone. So a value does not depend on which others were asked, and a curve costs
//! what its last point does.

use std::sync::Arc;

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::threads::checkpoint;
use relitab_base::vector::{dot, largest};
use relitab_base::{Error, Result};
use relitab_calculus::Breakpoint;

use crate::clocks::galerkin::forward::PanelProbabilities;
use crate::clocks::galerkin::legendre::{FINE_GAUSS, PanelPolynomial};
use crate::clocks::galerkin::width_control::NOISE;
use crate::clocks::integrator::{PanelIntegrator, PanelMesh, SolvedPanel};
use crate::limits::SAME_TIME;
use crate::process::Process;
use crate::process::timed_rates::TimeDependentRates;

/// Once less than this can still move, nothing changes any more.
pub(super) const SETTLED: f64 = 1e-25;
/// The floors of all panels, and all that is dropped, come to less than this.
pub(super) const FLOOR: f64 = 1e-23;
/// So many polynomials take two gigabytes.
const MAX_POLYNOMIALS: usize = 20_000_000;
/// The most panels of a trajectory.
const MAX_PANELS: usize = 500_000;
/// What each panel may add to the relative error, beside the tolerance.
const ERROR_A_PANEL: f64 = 1e-13;

/// What is summed over time.
#[derive(Clone, Copy)]
pub(super) enum Summand<'a> {
    /// A reward with an order k, weighted by the slope of the k-th power of the time.
    Reward(&'a [f64], usize),
    /// The jumps that the integrator counts.
    Jumps,
}

/// The dense output of an integrator: all its panels so far.
pub(super) struct Trajectory {
    process: Arc<Process>,
    integrator: Box<dyn PanelIntegrator>,
    panel_mesh: PanelMesh,
    start: f64,
    opening: Vec<f64>,
    pub panels: Vec<SolvedPanel>,
    /// Why the integrator cannot go on.
    fault: Option<Error>,
}

impl Trajectory {
    /// A trajectory without panels, from an integrator and its distribution at the time `start`.
    pub fn new(
        process: Arc<Process>,
        (integrator, opening): (impl PanelIntegrator + 'static, Vec<f64>),
        start: f64,
        panel_mesh: PanelMesh,
    ) -> Self {
        Self { process, integrator: Box::new(integrator), panel_mesh, start, opening, panels: Vec::new(), fault: None }
    }

    /// The memory that the panels take.
    pub fn bytes(&self) -> usize {
        self.panels.len() * self.opening.len() * size_of::<PanelPolynomial>()
    }

    /// The time up to which there are panels.
    pub fn end(&self) -> f64 {
        self.panels.last().map_or(self.start, |panel| panel.stretch.end)
    }

    /// The distribution after so many panels.
    pub fn after(&self, panels: usize) -> Vec<f64> {
        let Some(panel) = panels.checked_sub(1).map(|last| &self.panels[last]) else { return self.opening.clone() };
        panel.closing.clone().unwrap_or_else(|| panel.stretch.shares.iter().map(|share| share.last().abs()).collect())
    }

    /// Adds the next panel. Once next to nothing can still move, that is a constant one without an end.
    pub fn add_a_panel(&mut self, timed_rates: &mut dyn TimeDependentRates) -> Result<()> {
        if self.panels.len() >= MAX_PANELS || self.panels.len() * self.opening.len() > MAX_POLYNOMIALS {
            self.fault
                .get_or_insert(Error::accuracy("the equations over time would take too many steps to reach this time"));
        }
        if let Some(fault) = &self.fault {
            return Err(fault.clone());
        }

        let mut now = self.after(self.panels.len());
        let can_move = |state: &usize| !self.process.graph.targets(*state).is_empty();
        let moving: f64 = (0..now.len()).filter(can_move).map(|state| now[state]).sum();
        let panel = if moving < SETTLED {
            (0..now.len()).filter(can_move).for_each(|state| now[state] = 0.0);
            let has_dropped = moving > 0.0 || self.panels.last().is_some_and(|panel| panel.has_dropped);
            SolvedPanel {
                stretch: PanelProbabilities::constant(self.end(), &now),
                closing: None,
                jumps: 0.0,
                has_dropped,
            }
        } else {
            self.integrator.advance(timed_rates).inspect_err(|fault| self.fault = Some(fault.clone()))?
        };
        self.panels.push(panel);
        Ok(())
    }

    /// Adds panels up to a time. It goes a little past it, to take in a firing that is then but for rounding; a fault
    /// there does no harm.
    pub fn reach(&mut self, time: f64, timed_rates: &mut dyn TimeDependentRates) -> Result<()> {
        while time > self.start && self.end() < (time * (1.0 + SAME_TIME)).min(f64::MAX) {
            checkpoint();
            if let Err(fault) = self.add_a_panel(timed_rates) {
                return if self.end() >= time * (1.0 - SAME_TIME) { Ok(()) } else { Err(fault) };
            }
        }
        Ok(())
    }

    /// The panels that have ended by a time.
    fn panels_by(&self, time: f64) -> usize {
        self.panels.partition_point(|panel| panel.stretch.end <= time * (1.0 + SAME_TIME))
    }

    /// The distribution, if the time is the start or that of a firing. It must have been reached.
    fn at_a_firing(&self, time: f64) -> Option<&[f64]> {
        let near = self.panels[..self.panels_by(time)]
            .iter()
            .rev()
            .take_while(|panel| panel.stretch.end >= time * (1.0 - SAME_TIME));
        near.filter_map(|panel| panel.closing.as_deref()).next().or((time <= self.start).then_some(&self.opening))
    }

    fn panel_at(&self, time: f64) -> usize {
        self.panels.partition_point(|panel| panel.stretch.end < time).min(self.panels.len() - 1)
    }

    /// The distribution at a time that has been reached, after any firing then.
    pub fn distribution(&self, time: f64) -> Vec<f64> {
        self.at_a_firing(time).map(<[f64]>::to_vec).unwrap_or_else(|| {
            let stretch = &self.panels[self.panel_at(time)].stretch;
            stretch.shares.iter().map(|share| share.at(stretch.place_of(time)).abs()).collect()
        })
    }

    /// The mean of a reward at a time, with its bound.
    pub fn at(&mut self, time: f64, reward: &[f64], timed_rates: &mut dyn TimeDependentRates) -> Result<Bounded> {
        self.reach(time, timed_rates)?;
        if time <= self.start {
            return Ok(Bounded::computed(dot(&self.opening, reward), NOISE));
        }
        let index = self.panel_at(time);
        let (value, local) = match self.at_a_firing(time) {
            Some(distribution) => (dot(distribution, reward), 0.0),
            None => (dot(&self.distribution(time), reward), rewarded(&self.panels[index].stretch, reward).1),
        };
        Ok(self.bounded(value, local, largest(reward), index))
    }

    /// A value with the errors of the panels up to one. `scale` is what a probability of 1 would be worth.
    fn bounded(&self, value: f64, local: f64, scale: f64, panel: usize) -> Bounded {
        let share = self.panel_mesh.tolerance.share + ERROR_A_PANEL * panel as f64;
        let is_certainly_nothing = value == 0.0 && local == 0.0 && !self.panels[panel].has_dropped;
        let error = share * value.abs() + local + if is_certainly_nothing { 0.0 } else { FLOOR * scale };
        if (value + error).is_nan() {
            Bounded::new(0.0, f64::INFINITY, Origin::Solved)
        } else {
            Bounded::new(value, error, Origin::Solved)
        }
    }

    /// The integral of a summand from the start, which is the origin of the powers, up to a time. Jumps are only known
    /// up to the end of a panel.
    pub fn sum(&mut self, time: f64, summand: Summand, timed_rates: &mut dyn TimeDependentRates) -> Result<Bounded> {
        self.reach(time, timed_rates)?;
        let opening = if let Summand::Jumps = summand { self.integrator.opening_jumps() } else { 0.0 };
        if time <= self.start {
            return Ok(if opening == 0.0 { Bounded::exact(0.0) } else { Bounded::computed(opening, NOISE) });
        }
        let last = self.panel_at(time);
        let Summand::Reward(reward, order) = summand else {
            let jumps = self.panels[..self.panels_by(time)].iter().map(|panel| panel.jumps).sum::<f64>();
            return Ok(self.bounded(opening + jumps, 0.0, 1.0, last));
        };

        let (mut sum, mut local) = (0.0, 0.0);
        for (index, SolvedPanel { stretch, .. }) in self.panels[..=last].iter().enumerate() {
            let width = if index == last { time } else { stretch.end } - stretch.start;
            let weight = |offset: f64| order as f64 * (stretch.start - self.start + offset).powi(order as i32 - 1);
            if order == 1 && index < last {
                sum +=
                    width * stretch.shares.iter().zip(reward).map(|(share, reward)| share.mean() * reward).sum::<f64>();
                continue;
            }
            let (polynomial, error) = rewarded(stretch, reward);
            let term = |(offset, share): (f64, f64)| share * weight(offset) * polynomial.at(offset / stretch.width());
            sum += FINE_GAUSS.over(0.0, width).map(term).sum::<f64>();
            local = error * width * weight(width);
        }
        let lasting = self.panels[..=last]
            .iter()
            .rfind(|panel| panel.stretch.end < f64::MAX)
            .map_or(0.0, |panel| panel.stretch.end);
        let scale = largest(reward) * (time.min(lasting) - self.start).max(0.0).powi(order as i32);
        Ok(self.bounded(sum, local, scale, last))
    }

    /// The ends of the panels so far, of which the firings are jumps.
    pub fn breakpoints(&self) -> impl Iterator<Item = Breakpoint> {
        self.panels.iter().filter(|panel| panel.stretch.end < f64::MAX).map(|panel| match panel.closing {
            Some(_) => Breakpoint::jump(panel.stretch.end),
            None => Breakpoint::centre(panel.stretch.end),
        })
    }

    /// The times up to one at which the probabilities jump.
    pub fn firings_by(&self, time: f64) -> impl Iterator<Item = f64> {
        self.panels[..self.panels_by(time)]
            .iter()
            .filter(|panel| panel.closing.is_some())
            .map(|panel| panel.stretch.end)
    }
}

/// The mean reward over a stretch, and how far its values may be off.
fn rewarded(stretch: &PanelProbabilities, reward: &[f64]) -> (PanelPolynomial, f64) {
    let (mut sum, mut error) = (PanelPolynomial::default(), 0.0);
    for (share, reward) in stretch.shares.iter().zip(reward).filter(|(_, reward)| **reward != 0.0) {
        sum.add(*reward, share);
        error += reward.abs() * (share.remainder() + NOISE * share.0.amax());
    }
    (sum, error)
}
