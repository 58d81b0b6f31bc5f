//! Methods that end after a fixed number of steps.

pub mod closed_form;
pub mod factors;
pub mod gth;
pub mod minors;
pub mod multifrontal;
