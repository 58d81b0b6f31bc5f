//! Answers a call of a measure on a structure.
//!
//! `analyser` holds the built structure, and the other files add methods to it. `call` lowers a call and chooses one of
//! three routes: decision diagrams at one time (`instant`), integrals and roots of those (`over_time`, with
//! `breakpoints`), or a Markov chain or a process with clocks (`chain`, `cluster`). `law` gives the law of a number.
//! `numeric` has what is particular to doubles, and `closed_form` what is particular to exact numbers.

pub mod analyser;
pub mod bounds;
pub mod breakpoints;
mod by_formulas;
pub mod call;
mod chain;
mod closed_form;
pub mod cluster;
mod cut_sets;
pub mod instant;
mod law;
pub mod numeric;
mod over_time;
