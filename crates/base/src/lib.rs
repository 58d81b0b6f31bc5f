//! What every other crate of relitab rests on. It knows no mathematics of reliability.
//!
//! It takes messages, places in a user's file, numbers and pieces of work. It gives errors that point into a file
//! ([`Error`]), numbers as text ([`number`]), threads with large stacks that can be stopped ([`threads`]), the budget of
//! [`memory`], loops over vectors ([`vector`]), and the [`Strategy`] by which a test forces an algorithm.

pub mod error;
pub mod letters;
pub mod memory;
pub mod number;
pub mod progress;
mod strategy;
pub mod threads;
pub mod vector;

pub use error::{Error, ErrorKind, Errors, Place, Result, Text, align};
pub use strategy::{Algorithm, Mesh, Strategy};
