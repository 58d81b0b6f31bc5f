//! A Markov model, at one point, in the formats of other tools.

mod explicit;
mod phrase;
mod prism;

use super::rules::Rules;
use crate::error::Result;
use crate::expr::Code;

pub(crate) use explicit::{dot, matrix_market};
pub(crate) use prism::prism;

/// A label or a named state, compiled with the model's variables in the first slots.
pub(crate) struct Label<'a> {
    pub name: &'a str,
    pub code: &'a Code,
}

impl Rules {
    pub fn check_markov(&self) -> Result<()> {
        match self.transitions.iter().find(|transition| transition.clock.is_some()) {
            Some(clocked) => {
                Err(clocked.timing.place.error("only a Markov model can be exported, and this is a clock"))
            }
            None => Ok(()),
        }
    }
}
