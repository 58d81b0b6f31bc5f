//! A query from other starts than the model's own: from each in turn, or from all at once by the backward equations.

use std::sync::Arc;

use relitab_arithmetic::Bounded;
use relitab_base::{Algorithm, Result};
use relitab_measures::{Query, Sought};

use super::{SolveOptions, Solver};
use crate::accuracy::bound::{InputErrors, StartErrors};
use crate::accuracy::method::Methods;
use crate::ctmc::backward::{self, BackwardSolver};
use crate::limits::DENSE_STATES;
use crate::process::timed_rates::ConstantRates;

/// From so few states of a large chain, the forward methods are the quicker.
const FEW_STARTS: f64 = 4.0;
/// The forward methods reach any time in about so many passes over the edges.
const PASSES_A_START: f64 = 1e4;

impl Solver {
    /// The answer if a plain chain started in each of some states of its model.
    pub fn solve_from(
        &mut self,
        starts: &[usize],
        (query, errors): (&Query<f64>, &InputErrors),
        sought: Sought,
        options: &SolveOptions,
    ) -> Result<(Vec<Bounded>, Methods)> {
        let errors = &InputErrors { of_start: StartErrors::default(), ..errors.clone() };
        let usual = if self.are_few(starts, query) { Algorithm::Forward } else { Algorithm::Backward };
        if sought == Sought::Value
            && self.strategy().choose(usual, &[Algorithm::Forward, Algorithm::Backward]) == Algorithm::Forward
        {
            self.strategy().note(Algorithm::Forward);
            return self.one_by_one(starts, query, errors, options);
        }

        self.strategy().note(Algorithm::Backward);
        let (answers, methods) =
            BackwardSolver { process: self.process(), query, sought, strategy: self.strategy() }.answers(errors)?;
        let answers = self.process().lowered(answers);
        Ok((starts.iter().map(|start| answers[*start]).collect(), methods))
    }

    fn are_few(&self, starts: &[usize], query: &Query<f64>) -> bool {
        let (chain, count) = (&self.process().chain, starts.len() as f64);
        if chain.states() <= DENSE_STATES {
            return false;
        }
        let last_time = query.asked.time().or(query.wait().map(|wait| &wait.time));
        count <= FEW_STARTS || last_time.is_some_and(|time| count <= backward::passes(chain, *time) / PASSES_A_START)
    }

    fn one_by_one(
        &mut self,
        starts: &[usize],
        query: &Query<f64>,
        errors: &InputErrors,
        options: &SolveOptions,
    ) -> Result<(Vec<Bounded>, Methods)> {
        let (mut answers, mut methods) = (Vec::new(), Methods::default());
        for start in starts {
            let solved = if self.process().starts().eq([*start]) {
                self.solve(query, errors, options, &mut ConstantRates)?
            } else {
                let mut other = Self::new(Arc::new(self.process().started_in(*start)), self.strategy().clone());
                other.solve(query, errors, options, &mut ConstantRates)?
            };
            answers.push(solved.value);
            methods |= solved.methods;
        }
        Ok((answers, methods))
    }
}
