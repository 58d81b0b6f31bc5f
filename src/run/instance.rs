//! One model at one point of a sweep: its states and its solver.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::expr::{Code, Context};
use crate::model::{Large, Rules, Space, Stop, weigh};
use crate::paths::{Path, Paths};
use crate::solve::{Methods, Process, Solver};

/// Up to so many states, a model is explored whole and one state at a time.
const SMALL: usize = 2000;

#[derive(Clone)]
pub(super) enum States {
    Small(Arc<Space>),
    Large(Arc<Large>),
}

#[derive(Default)]
pub(super) struct Instance {
    pub states: Option<States>,
    pub solver: Option<Solver>,
    /// The methods behind the model's own shape and rates.
    pub methods: Methods,
}

impl States {
    pub fn count(&self) -> usize {
        match self {
            Self::Small(space) => space.states(),
            Self::Large(large) => large.states(),
        }
    }

    /// If they were explored only up to a target, the states that are in it.
    pub fn stops(&self) -> Option<&[bool]> {
        if let Self::Large(large) = self { large.stops.as_deref() } else { None }
    }

    pub fn values(
        &self,
        code: &Code,
        first_slot: usize,
        rules: &Rules,
        context: &mut impl Context,
        frame: &mut [f64],
    ) -> Result<Vec<f64>> {
        match self {
            Self::Small(space) => space.values(code, first_slot, rules, context, frame),
            Self::Large(large) => large.values(code, first_slot, rules, context, frame),
        }
    }

    /// Keeps the states that are `known` if this run's rates fit them. A large model is not explored past `stop`.
    pub fn build(
        known: Option<Self>,
        most: usize,
        paths: &Paths,
        rules: &Rules,
        context: &mut impl Context,
        frame: &mut [f64],
        stop: Option<Stop>,
    ) -> Result<(Self, Process)> {
        let kept = match &known {
            Some(Self::Small(space)) => weigh(rules, space, context, frame)?,
            Some(Self::Large(large)) => large.weigh(rules, context, frame, stop.filter(|_| large.stops.is_some()))?,
            None => None,
        };
        if let Some(pair) = known.zip(kept) {
            return Ok(pair);
        }
        let small = match paths.choose(Path::SmallExplorer, &[Path::LargeExplorer]) {
            Path::LargeExplorer => 0,
            _ => SMALL,
        };
        let space = match Space::explore_up_to(small.min(most), rules, context, frame)? {
            Some(space) => space,
            None => match Large::explore(most, rules, context, frame, stop)? {
                Some((large, process)) => {
                    paths.note(Path::LargeExplorer);
                    return Ok((Self::Large(Arc::new(large)), process));
                }
                None => Space::explore(most, rules, context, frame)?,
            },
        };
        paths.note(Path::SmallExplorer);
        let process = weigh(rules, &space, context, frame)?
            .ok_or_else(|| Error::accuracy("rounding decides which transitions this model has"))?;
        Ok((Self::Small(Arc::new(space)), process))
    }
}
