//! The best designs that a search has found so far.

use super::problem::Trial;

/// So many designs are kept, among which equally good ones are then looked for.
pub(super) const KEPT: usize = 17;

/// Distinct designs, the best first.
#[derive(Default)]
pub(super) struct Pool(Vec<Trial>);

impl Pool {
    /// Keeps a trial if it is among the best.
    pub fn offer(&mut self, trial: Trial) {
        let rank = self.0.partition_point(|known| known.rank(&trial).is_le());
        if rank < KEPT && self.0.iter().all(|known| known.values != trial.values) {
            self.0.insert(rank, trial);
            self.0.truncate(KEPT);
        }
    }

    /// The best design. Some trial must have been offered.
    pub fn best(&self) -> &Trial {
        &self.0[0]
    }

    pub fn all(&self) -> &[Trial] {
        &self.0
    }

    /// Whether the pool has no room for another design that is only as good as the best.
    pub fn is_full_of_ties(&self) -> bool {
        self.0.get(KEPT - 1).is_some_and(|last| !self.best().beats(last))
    }
}
