//! Turns a model and its parameters into a process: explores the states once, then weighs the edges.

mod chain;

pub(crate) use chain::export;
pub(crate) use chain::jumps::{Jump, StateGraph};
pub(crate) use chain::large::{Large, Stop};
pub(crate) use chain::rules::Rules;
pub(crate) use chain::space::{MAX_STATES, Space};
pub(crate) use chain::symbolic::SymbolicModel;
pub(crate) use chain::weigh::weigh;
