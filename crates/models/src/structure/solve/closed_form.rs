//! A small structure in exact numbers: for `derive`, for proofs, and for more digits.

use relitab_arithmetic::{Exact, Real, not_rational};
use relitab_base::{ErrorKind, Result};
use relitab_markov::{SymbolicChain, answer_exactly};

use super::analyser::Analyser;
use super::call::{LoweredCall, SolutionRoute};
use super::chain::order_matters;
use crate::limits::most_exact_states;

impl Analyser<'_, '_, Exact> {
    /// Computes the value of a call in exact arithmetic: by decision diagrams at an instant, or else by a small Markov
    /// chain.
    pub fn closed_form(&mut self, call: &LoweredCall<Real>) -> Result<Real> {
        if call.route(self)? == SolutionRoute::Instant {
            return self.at_an_instant(call);
        }
        let (exact, (outputs, stops)) = (self.numbers(), self.outputs(call));
        let most = most_exact_states(exact);
        let exploration = self.explore(&outputs, stops, most).map_err(|error| match error.kind() {
            ErrorKind::Accuracy => {
                self.rules.name.error(format!("this model is too large for a closed form: the limit is {most} states"))
            }
            _ => error,
        });
        let exploration = exploration?.ok_or_else(order_matters)?;

        let mut edges = Vec::new();
        for (state, moves) in exploration.moves.iter().enumerate() {
            let edge = |(cause, target): &(_, u32)| {
                Ok((*target as usize, self.rate(*cause)?.ok_or_else(|| not_rational("a part with a clock"))?))
            };
            let mut row: Vec<(usize, Real)> = moves.iter().map(edge).collect::<Result<_>>()?;
            row.retain(|(target, _)| *target != state);
            edges.push(row);
        }
        let chain =
            SymbolicChain { edges, initial: self.starts(&exploration)?.into_iter().collect(), is_discrete: false };
        let query = call.measure.lower(self.arguments(call, &exploration)?, false)?;
        answer_exactly(&chain, &query, exact)
    }
}
