//! Reads what a spec asks of its report: `tables`, `figures`, `diagrams`, `values`, `artwork` and `formats`.

pub mod artwork;
mod diagram;
pub mod exhibit;
mod figure;
mod figure_additions;
mod quoted;
mod standalone_figure;
pub mod style;
