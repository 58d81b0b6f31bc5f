//! The clocks that run in each state of a process. None of them is exponential.

use std::ops::Range;

use relitab_laws::Law;

use super::timed_rates::Arrow;

/// A general clock in one state. While it keeps running from state to state, its law stays the same.
#[derive(Debug, Clone)]
pub struct Clock {
    pub id: u32,
    pub law: Law,
    /// Whether it is paused, not discarded, in a state where it does not run.
    pub resumes: bool,
    /// If the law reads the time, the number by which `TimeDependentRates` knows it. `law` is then that of a start at
    /// time 0.
    pub source: Option<u32>,
    branches: Range<usize>,
}

impl Clock {
    /// A clock without branches; `Clocks::push` gives it those.
    pub fn new(id: u32, law: Law, resumes: bool, source: Option<u32>) -> Self {
        Self { id, law, resumes, source, branches: 0..0 }
    }
}

/// The clocks of every state of a process, with their branches, in compressed rows.
#[derive(Debug, Default)]
pub struct Clocks {
    running: Vec<Clock>,
    /// For each state, where its clocks end in `running`.
    ends: Vec<u32>,
    branches: Vec<Arrow>,
}

impl Clocks {
    /// Adds a clock to the state that is being written, with its targets and their probabilities.
    pub fn push(&mut self, clock: Clock, branches: impl IntoIterator<Item = Arrow>) {
        let first = self.branches.len();
        self.branches.extend(branches);
        self.running.push(Clock { branches: first..self.branches.len(), ..clock });
    }

    /// Ends the state that is being written, and begins the next.
    pub fn end_state(&mut self) {
        self.ends.push(self.running.len() as u32);
    }

    /// Whether no state has a clock.
    pub fn is_empty(&self) -> bool {
        self.running.is_empty()
    }

    /// The clocks of all states, state by state.
    pub fn all(&self) -> &[Clock] {
        &self.running
    }

    /// The number of ids, which is one more than the greatest.
    pub fn ids(&self) -> usize {
        self.running.iter().map(|clock| clock.id as usize + 1).max().unwrap_or(0)
    }

    /// The positions in `all` of the clocks of a state.
    #[inline]
    pub fn range(&self, state: usize) -> Range<usize> {
        let Some(end) = self.ends.get(state) else { return 0..0 };
        state.checked_sub(1).map_or(0, |previous| self.ends[previous] as usize)..*end as usize
    }

    /// The clocks of a state, in the order in which they fire when they expire together.
    #[inline]
    pub fn of(&self, state: usize) -> &[Clock] {
        &self.running[self.range(state)]
    }

    /// Whether the clock with an id runs in a state.
    pub fn runs(&self, id: u32, state: usize) -> bool {
        self.of(state).iter().any(|clock| clock.id == id)
    }

    /// The position in `all` of the clock with an id, if that runs in a state.
    pub fn position(&self, id: u32, state: usize) -> Option<usize> {
        self.range(state).find(|position| self.running[*position].id == id)
    }

    /// The branches of a clock, whose probabilities sum to 1.
    #[inline]
    pub fn arrows(&self, clock: &Clock) -> impl Iterator<Item = Arrow> + Clone + use<'_> {
        self.branches[clock.branches.clone()].iter().copied()
    }

    /// The targets and the weights of a clock's branches, without their time-dependent factors.
    #[inline]
    pub fn branches(&self, clock: &Clock) -> impl Iterator<Item = (usize, f64)> + Clone + use<'_> {
        self.arrows(clock).map(|arrow| (arrow.target, arrow.weight))
    }

    /// Whether the probability of some branch depends on the time.
    pub fn have_factors(&self) -> bool {
        self.branches.iter().any(|arrow| arrow.factor > 0)
    }

    /// Whether a state is left the moment that it is entered.
    pub fn is_instant(&self, state: usize) -> bool {
        self.of(state).iter().any(|clock| clock.law.greatest() == 0.0 && clock.source.is_none())
    }
}
