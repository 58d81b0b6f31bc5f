//! The state space of a structure as a Markov chain: for dynamic gates, which depend on the order of failures, and for
//! the first failure of a structure whose parts are repaired.
//!
//! `dependencies` and `clusters` find the gates that need a chain. `machine` lays them out as the bytes of a state, and
//! `propagation` and `relevance` give the state after one event. `explore` finds all states, and `lumping` checks that
//! the order of simultaneous failures does not matter.

mod clusters;
mod dependencies;
mod explore;
mod lumping;
mod machine;
mod propagation;
mod relevance;

pub use clusters::ClusterSplit;
pub use dependencies::{DependencyIndex, DynamicConstraint, EventDependencies};
pub use explore::{Cause, Exploration};
pub use machine::{EventAbilities, MAX_COUNT};
