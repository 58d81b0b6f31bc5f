//! Takes the description of a model, and gives a [`CompiledModel`], which builds the model at a run's parameters and
//! answers calls of its measures.
//!
//! `interface` declares that trait, and `report` holds the data of a structure report. `chain/` implements the trait
//! for Markov chains and processes with clocks, and `structure/` for fault trees, block diagrams and networks. Neither
//! of the two imports the other. Both keep what they build in the `cache`, and share `loops` and `limits`.

mod cache;
mod chain;
mod compile;
mod interface;
mod limits;
mod loops;
mod report;
mod structure;

pub use cache::{Axes, Cache, Dependence, ModelCache, Setting};
pub use compile::compile;
pub use interface::{CompiledModel, ExportFormat, Jump, MethodLog, SolveRequest, StateGraph, StateLabel};
pub use limits::default_max_states;
pub use report::{
    AskedTime, CutSetSummary, EventName, LEADING_CUT_SETS, MAX_RANKED, Member, NetworkEdge, NetworkOutline, Outline,
    OutlineBlock, OutlineItemKind, OutlineLink, RankedEvent, Ranking, ReportOptions, StructureReport, Survey,
};
pub use structure::between;
