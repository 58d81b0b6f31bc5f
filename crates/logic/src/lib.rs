//! The Boolean side of fault trees, block diagrams and networks. The crate takes a condition on events, as a `circuit`,
//! and gives its probability, its minimal cut sets and the importance of each event, or else the states and transitions
//! of its Markov chain. It knows no lifetimes: the caller supplies the probabilities and the rates.
//!
//! `layers` and `node_limit` lie at the bottom, and `circuit` rests on them. The three folders rest on those, and not
//! on one another: `bdd` makes binary decision diagrams of static conditions, `dynamic` explores the states of dynamic
//! fault trees, and `frontier` turns a network into a layered table that a circuit takes as one gate.

pub mod bdd;
pub mod bounds;
pub mod circuit;
pub mod dynamic;
pub mod frontier;
mod layers;
mod node_limit;
