//! Finds the reachable states of a chain, in any arithmetic.
//!
//! `packing` encodes a state as a key, and `assignments` finds the fields that a branch sets. `successor` follows the transitions from one state, and `initial` finds the
//! initial states. On these rest `space`, a breadth-first search, and `kernel`, which records the transitions on a
//! tape.

pub mod assignments;
pub mod initial;
pub mod kernel;
pub mod packing;
pub mod space;
pub mod successor;
