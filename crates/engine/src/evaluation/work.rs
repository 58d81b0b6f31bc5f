//! A limit on the work of one integral or optimum, with all that is nested in it.

use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};
use relitab_markov::Methods;

use super::calculus_memo::MemoTable;

/// So many values of a body take about half a minute at most.
pub(super) const MAX_VALUES: u64 = 60_000_000;
/// Solving a model counts as so many values of a body.
const VALUES_A_SOLUTION: u64 = 30;
/// Each state of a model that is solved counts as so many more values.
const VALUES_A_STATE: u64 = 1;
/// A solution that marches through time counts so many times as much as another.
const A_MARCH: u64 = 100;
/// The objective and the constraints of one design count as so many values.
const VALUES_A_DESIGN: u64 = 10;
/// A calculation may solve models that are larger than all before them up to so many states in all, which is some tens
/// of seconds.
const MAX_GROWN_STATES: u64 = 40_000_000;
/// So many larger models are free, since a few of any size are no sign that a search will not end.
const FREE_GROWTHS: u64 = 8;

/// The depth of the calculations in progress, the work that the outermost has taken, and its memo table.
#[derive(Default)]
pub struct WorkCounter {
    depth: usize,
    values: u64,
    growth: ModelGrowth,
    /// What all calculations together may still take, where that is limited.
    allowance: Option<u64>,
    pub(super) memo: MemoTable,
}

/// The solutions of models that were larger than any before them.
#[derive(Default)]
struct ModelGrowth {
    count: u64,
    largest: usize,
    states: u64,
}

impl WorkCounter {
    /// Limits all further calculations together to so many values.
    pub fn limit(&mut self, values: u64) {
        self.allowance = Some(values);
    }

    /// A counter that has counted nothing.
    pub fn with_the_same_limit(&self) -> Self {
        Self { allowance: self.allowance, ..Self::default() }
    }

    /// Notes the start of a calculation. The outermost one starts with a count of 0 and an empty memo table.
    pub fn enter(&mut self) {
        if self.depth == 0 {
            *self = self.with_the_same_limit();
        }
        self.depth += 1;
    }

    /// Whether a calculation is in progress.
    pub fn is_inside(&self) -> bool {
        self.depth > 0
    }

    /// Starts the count again if the outermost calculation is the only one and has passed its limit, and tells whether so.
    pub fn restarts(&mut self) -> bool {
        let is_spent = self.depth == 1 && self.values > MAX_VALUES;
        if is_spent {
            self.values = 0;
        }
        is_spent
    }

    /// Notes the end of the innermost calculation.
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Counts the solution of a model. Only nested work and growth count, so that one optimiser over a large model is never
    /// refused.
    pub fn add_a_solution(&mut self, states: usize, methods: Methods) {
        let ModelGrowth { count, largest, states: so_far } = self.growth;
        if self.depth > 0 && states > largest {
            let counted = if count < FREE_GROWTHS { 0 } else { states as u64 };
            self.growth = ModelGrowth { count: count + 1, largest: states, states: so_far + counted };
        }
        if self.depth > 1 {
            self.values += (VALUES_A_SOLUTION + VALUES_A_STATE * states as u64)
                * if methods.integrate_over_time() { A_MARCH } else { 1 };
        }
    }

    /// Counts one value of a body, and fails if the work is beyond its limit. An interrupt also takes effect here.
    pub fn add_a_value(&mut self) -> Result<()> {
        self.add(1)
    }

    /// Counts one design that is tried, likewise.
    pub fn add_a_design(&mut self) -> Result<()> {
        self.add(VALUES_A_DESIGN)
    }

    fn add(&mut self, values: u64) -> Result<()> {
        checkpoint();
        if self.growth.states > MAX_GROWN_STATES {
            let message = format!("this has not ended, and its model has grown to {} states", self.growth.largest);
            return Err(
                Error::accuracy(message).hint("narrow the range; what is sought may lie in no model of any size")
            );
        }
        self.values += values;
        self.allowance = self.allowance.map(|left| left.saturating_sub(values));
        if self.values <= MAX_VALUES && self.allowance != Some(0) {
            return Ok(());
        }
        let error = Error::accuracy("this is nested too deeply: it would take more than 60 million values");
        Err(error.hint("put a closed form in the place of an inner integral, or work an inner optimum out first"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_model_that_keeps_growing_ends_a_search_and_one_of_a_fixed_size_does_not() {
        let is_refused = |states: fn(usize) -> usize| {
            let mut work = WorkCounter::default();
            work.enter();
            (1..=10_000).any(|step| {
                work.add_a_solution(states(step), Methods::default());
                work.add_a_value().is_err()
            })
        };
        assert!(is_refused(|step| step * step) && !is_refused(|_| 1_000_000));
    }
}
