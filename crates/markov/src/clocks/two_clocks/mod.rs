//! The long run of a process with two general clocks at once, by supplementary variables (Cox, 1955).
//!
//! Whenever a clock starts, fires or is discarded, at most one is old, and the past is summed up by the state and that
//! clock's remaining time. The distribution of that time obeys an integral equation, which a discontinuous Galerkin
//! method turns into a chain with a dense block for each state. The mesh is refined until the answer settles.
//!
//! `epochs` sorts the moves. `mesh`, `quadrature` and `evolution` discretise the remaining times, the laws and the
//! rates. `kernel` and `races` give the steps between epochs, and `interrupted` those where both times vary apart.
//! `scheme` puts the chain together, and `elimination` solves it with `product`.

mod blocks;
mod elimination;
mod epochs;
mod evolution;
mod interrupted;
mod kernel;
mod mesh;
mod nodal;
mod product;
mod quadrature;
mod races;
mod scheme;

use std::sync::Arc;

use relitab_arithmetic::Bounded;
use relitab_base::vector::largest;
use relitab_base::{Error, Mesh, Result};

use super::reduction::copies;
use crate::accuracy::bound::NumericalSolver;
use crate::accuracy::method::{ABSOLUTE_BOUND, Effort, Method};
use crate::ctmc::long_run::LongRun;
use crate::process::Process;
use crate::question::Question;
use epochs::Epochs;
use mesh::{LEVELS, Level};

/// The answer has settled when its estimated relative error is below this.
const SETTLED: f64 = 5e-7;
/// Tight work goes on to this, as far as there are levels.
const TIGHTLY_SETTLED: f64 = 2e-9;
/// Where the levels end before that, a value with this error is still given, with its bound.
const BETTER_THAN_SIMULATION: f64 = 1e-4;
/// A value that changes by this share between the first two levels is taken to rest on the tails of the laws.
const RESTS_ON_TAILS: f64 = 1e-2;
/// The error of a level is taken to be at least this share of the change before the last. Two levels may agree by chance.
const FASTEST_CONVERGENCE: f64 = 1.0 / 30.0;
/// The relative error of the quadratures, which no change of level need show.
const QUADRATURE_ERROR: f64 = 1e-9;
/// The highest order of a moment. The probabilities of the copies for a higher one would underflow.
const MAX_ORDER: usize = 8;
/// The probability of moving to the next copy within the mean time to hit.
const COPYING: f64 = 1e-20;

/// The solver of a process in which at most two clocks run or are paused at once.
pub struct TwoClockSolver {
    epochs: Epochs,
    mesh: Mesh,
    /// Whether the steps of a large region are all kept, however unlikely.
    keeps_all_steps: bool,
    /// The long run at each level so far.
    levels: Vec<(Level, Result<LongRun>)>,
}

impl TwoClockSolver {
    /// A solver that has done no work yet; `None` if the process is not of this class.
    pub fn new(process: &Process, mesh: Mesh) -> Option<Self> {
        Some(Self { epochs: Epochs::new(process)?, mesh, keeps_all_steps: false, levels: Vec::new() })
    }

    /// The process whose states its questions refer to. They tell which clocks are paused.
    pub fn process(&self) -> &Arc<Process> {
        &self.epochs.process
    }

    /// About the memory that the process and its solutions take.
    pub fn bytes(&self) -> usize {
        self.epochs.process.bytes() * (2 + self.levels.len())
    }

    /// The method, if it can answer a question.
    pub fn method(&self, question: &Question) -> Option<Method> {
        let is_too_high = matches!(question, Question::Moment(order) if *order > MAX_ORDER);
        (question.is_time_free() && !is_too_high).then_some(Method::SupplementaryVariables)
    }

    fn at_level(&mut self, level: Level, question: &Question) -> Result<f64> {
        let known = self.levels.iter().position(|(known, _)| *known == level).unwrap_or(self.levels.len());
        if known == self.levels.len() {
            let neglected = if self.keeps_all_steps { 0.0 } else { level.neglected() };
            self.levels.push((level, scheme::long_run(&self.epochs, level, neglected)));
        }
        let (long_run, process) = (self.levels[known].1.as_ref().map_err(Error::clone)?, &self.epochs.process);
        let value = long_run.answer(process, question)?.expect("the question has this method");
        // The graph makes a total infinite wherever it leads, and a law with an end may never let the process go there.
        let has_an_end = self.epochs.laws.iter().any(|law| law.least() > 0.0 || law.greatest().is_finite());
        let is_doubtful = |state: usize| {
            process.graph.classes().is_recurrent(state) && long_run.share[state].nearest() < QUADRATURE_ERROR
        };
        if value.is_infinite() && has_an_end && (0..process.states()).any(is_doubtful) {
            return Err(unsettled());
        }
        Ok(value)
    }

    /// The answer from the first level that agrees with the two before it.
    fn settled(&mut self, question: &Question, effort: Effort) -> Result<Bounded> {
        let floor =
            if let Question::Average(reward) = question { SETTLED * ABSOLUTE_BOUND * largest(reward) } else { 0.0 };
        let level = |index: usize, follows_tails: bool| Level { index, follows_tails, mesh: self.mesh };
        let (first, second) = (level(0, false), level(1, false));
        let [plain, with_tails] = [false, true]
            .map(|follows| Vec::from_iter((usize::from(follows)..LEVELS).map(|index| level(index, follows))));
        let (first, second) = (self.at_level(first, question)?, self.at_level(second, question)?);
        let rests_on_tails = (second - first).abs() > RESTS_ON_TAILS * second.abs() + floor;

        let (mut values, mut best) = (Vec::new(), None);
        for level in if rests_on_tails { with_tails } else { plain } {
            match self.at_level(level, question) {
                Ok(value) => values.push(value),
                Err(error) => return best.ok_or(error),
            }
            let [.., earliest, earlier, value] = values[..] else { continue };
            if value.is_infinite() && [earliest, earlier] == [value; 2] {
                return Ok(Bounded::exact(value));
            }
            let change = (value - earlier).abs().max(FASTEST_CONVERGENCE * (earlier - earliest).abs());
            let is_within = |share: f64| change <= share * value.abs() + floor && value.is_finite();
            if is_within(BETTER_THAN_SIMULATION) {
                best = Some(Bounded::computed(value, QUADRATURE_ERROR).widened(change + floor));
            }
            if is_within(if effort == Effort::Usual { SETTLED } else { TIGHTLY_SETTLED }) {
                break;
            }
        }
        best.ok_or_else(unsettled)
    }

    /// A moment above the first, as the mean time in the last of some copies of the process.
    fn moment(&mut self, order: usize, effort: Effort) -> Result<Bounded> {
        let mean = self.settled(&Question::Moment(1), Effort::Usual)?.value;
        if mean == 0.0 || mean.is_infinite() {
            return Ok(Bounded::exact(mean));
        }
        let (process, copy_of) = copies::linked(&self.epochs.process, order, COPYING / mean);
        let mut linked = Self { keeps_all_steps: true, ..Self::new(&process, self.mesh).ok_or_else(unsettled)? };
        let is_in_the_last = |parent: &usize| f64::from(copy_of[*parent] + 1 == order && !process.is_hit(*parent));
        let time =
            linked.settled(&Question::Total(linked.epochs.parents.iter().map(is_in_the_last).collect()), effort)?;
        Ok((2..=order).fold(time, |moment, factor| {
            moment.over(Bounded::exact(COPYING)).times(Bounded::exact(factor as f64)).times(Bounded::rounded(mean))
        }))
    }
}

fn unsettled() -> Error {
    Error::accuracy("the equations of the two clocks do not settle as their mesh is refined")
}

impl NumericalSolver for TwoClockSolver {
    fn process(&self) -> &Process {
        &self.epochs.process
    }

    fn answer(&mut self, question: &Question, effort: Effort) -> Result<Bounded> {
        match question {
            Question::Moment(order @ 2..) => self.moment(*order, effort),
            _ => self.settled(question, effort),
        }
    }
}
