//! Puts the answer to a call together from the queries that it takes.

use relitab_base::Result;
use relitab_expr::{Call, Doubles, Interpreter};
use relitab_measures::Role;

use super::query::MeasureCall;
use super::solver::{self, QueryAction};
use super::{accumulation, firings};
use crate::chain::rules::ChainRules;
use crate::interface::{Answer, SolveRequest};

/// What is wanted of a call: its value, or only the methods that it would take.
#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    Solve,
    Plan,
}

impl Task {
    /// What a solver does with each query.
    pub fn action(self) -> QueryAction {
        match self {
            Self::Solve => solver::solve,
            Self::Plan => solver::plan,
        }
    }
}

impl ChainRules {
    /// Solves or plans a call.
    pub fn respond(
        &self,
        measure_call: MeasureCall,
        task: Task,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Answer> {
        let over_time = match (self.sums_a_changing_reward(measure_call.call, run), task) {
            (true, Task::Solve) => accumulation::answer(self, measure_call, request, run),
            (true, Task::Plan) => accumulation::plan(self, measure_call, request, run),
            (false, _) => self.submit(measure_call, request, run, task.action()),
        };
        firings::with_instants(over_time?, self, measure_call, request, run, task.action())
    }

    /// Whether a call accumulates a reward that reads the time.
    fn sums_a_changing_reward(&self, call: &Call, run: &mut Interpreter<Doubles>) -> bool {
        let reward = call.argument(Role::Horizon).and(call.argument(Role::Reward));
        reward.is_some_and(|reward| run.reads_time(reward) || firings::rates_change(self, call, run))
    }
}
