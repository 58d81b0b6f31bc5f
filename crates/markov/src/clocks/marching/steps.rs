//! A chain in discrete time whose probabilities read the number of the step.

use std::sync::Arc;

use relitab_base::{Error, Result, number};

use crate::clocks::galerkin::forward::PanelProbabilities;
use crate::clocks::integrator::{IntegratorOptions, PanelIntegrator, SolvedPanel};
use crate::process::Process;
use crate::process::chain::SUM_TOLERANCE;
use crate::process::timed_rates::TimeDependentRates;

/// Takes one step of the chain as each panel.
pub(super) struct DiscreteSteps {
    pub process: Arc<Process>,
    pub options: IntegratorOptions,
    pub time: f64,
    pub distribution: Vec<f64>,
}

impl PanelIntegrator for DiscreteSteps {
    fn advance(&mut self, timed_rates: &mut dyn TimeDependentRates) -> Result<SolvedPanel> {
        let (process, factors) = (&self.process, timed_rates.factors(self.time)?);
        let (mut after, mut jumps) = (vec![0.0; process.states()], 0.0);
        for (state, mass) in self.distribution.iter().enumerate() {
            let leaving: f64 = process.arrows(state).map(|arrow| arrow.at(&factors)).sum();
            if leaving > 1.0 + SUM_TOLERANCE {
                let message =
                    format!("the probabilities of a step come to {}, which is above 1", number::brief(leaving, 12));
                return Err(timed_rates.in_state(Error::input(message), process.origin(state) as usize, self.time));
            }
            // What is left of a sum that is 1 but for rounding is nothing.
            after[state] += if 1.0 - leaving > 4.0 * f64::EPSILON { mass * (1.0 - leaving) } else { 0.0 };
            for arrow in process.arrows(state) {
                after[arrow.target] += mass * arrow.at(&factors);
                jumps += mass * arrow.at(&factors) * self.options.worth(process, state, None, arrow.target);
            }
        }

        let stretch =
            PanelProbabilities { end: self.time + 1.0, ..PanelProbabilities::constant(self.time, &self.distribution) };
        (self.time, self.distribution) = (stretch.end, after.clone());
        Ok(SolvedPanel { stretch, closing: Some(after), jumps, has_dropped: false })
    }
}
