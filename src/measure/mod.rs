//! What can be asked of a model. A measure is a name with arguments, and it is lowered once, to a
//! query that every method and every kind of number understands.

mod list;
mod query;

pub(crate) use query::{Argument, Asked, Fate, Query, Reward, Stop};

use crate::error::{Result, Text};
use list::{MEASURES, USUAL_NAMES};

#[derive(Debug)]
pub(crate) struct Measure {
    pub name: &'static str,
    /// Each with the name that a hint gives it. One that is a single number comes first.
    pub parameters: &'static [(&'static str, Role)],
    quantity: Quantity,
    /// How a paper would print it, with the holes in «» that `render/typeset/measures.rs` lists.
    pub tex: &'static str,
}

/// What an argument is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// A finite time.
    Time,
    /// A time that may be infinite.
    Horizon,
    /// The argument of a transform: the rate at which the process is killed.
    Discount,
    /// Of a moment.
    Order,
    /// Of a quantile.
    Level,
    /// A number in each state.
    Reward,
    /// A condition that stops the process, which has then hit.
    Target,
    /// A condition that stops the process, which has then missed.
    Rival,
    /// A condition that only marks states.
    Set,
}

/// What is taken of the process, once its arguments have stopped it.
#[derive(Debug, Clone, Copy)]
enum Quantity {
    /// In the long run.
    Average(Of),
    /// The integral over all time.
    Total(Of),
    At(Of),
    Accumulated(Of),
    /// Of jumps from the first set to the second.
    Frequency,
    /// The mean stay in the set.
    Sojourn,
    /// Of the time to hit; the first unless an order is given.
    Moment,
    Quantile,
    States,
}

#[derive(Debug, Clone, Copy)]
enum Of {
    Reward,
    Hit,
    NotHit,
}

impl Role {
    /// Whether the argument is evaluated in every state, and not once.
    pub fn is_over_states(self) -> bool {
        matches!(self, Self::Reward | Self::Target | Self::Rival | Self::Set)
    }
}

impl Measure {
    pub fn all() -> impl Iterator<Item = &'static Self> {
        MEASURES.iter()
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|measure| measure.name == name)
    }

    /// For a name such as `mttf`, a hint at the measure that gives it.
    pub fn hint_for(usual_name: &str, model: &str) -> Option<String> {
        let (_, call) = USUAL_NAMES.iter().find(|(names, _)| names.contains(&usual_name.to_lowercase().as_str()))?;
        Some(format!("write `{}`, where `down` is the condition of failure", call.replace('#', model)))
    }

    /// The measure of this name, if it takes so many arguments.
    pub fn find(model: &str, name: &Text, arguments: usize) -> Result<&'static Self> {
        let Some(measure) = Self::named(&name.value) else {
            let error = name.error(format!("there is no measure `{}`", name.value));
            return Err(match Self::hint_for(&name.value, model) {
                Some(hint) => error.hint(hint),
                None => error.suggest(&name.value, Self::all().map(|measure| measure.name)),
            });
        };
        if measure.parameters.len() != arguments {
            let wanted: Vec<&str> = measure.parameters.iter().map(|(parameter, _)| *parameter).collect();
            let error = name.error(format!("wrong number of arguments for `{}`", name.value));
            return Err(error.hint(format!("write `{}({})`", name.value, wanted.join(", "))));
        }
        Ok(measure)
    }

    pub fn roles(&self) -> impl Iterator<Item = Role> + use<> {
        self.parameters.iter().map(|(_, role)| *role)
    }
}
