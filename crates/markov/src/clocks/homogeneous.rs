//! Answers questions about a process with constant rates and at most one clock at a time, and keeps the work that they
//! share.

use std::sync::Arc;

use relitab_arithmetic::{Bounded, Origin, ROUNDING};
use relitab_base::vector::largest;
use relitab_base::{Algorithm, Result, Strategy};

use super::regenerative::{self, TruncationDepth};
use crate::accuracy::bound::{NumericalSolver, elimination_error};
use crate::accuracy::method::{Effort, Method, Methods};
use crate::ctmc::iterative::krylov::BiCgStab;
use crate::ctmc::iterative::{certified, cycles};
use crate::ctmc::long_run::{self, LongRun, moments};
use crate::ctmc::transient::quantile;
use crate::ctmc::transient::solver::{TimedReward, TransientSolver};
use crate::ctmc::transient::uniformization::TargetAccuracy;
use crate::limits::DENSE_STATES;
use crate::process::Process;
use crate::process::chain::Chain;
use crate::question::{QuantileLevel, Question, RewardMode, within_range};

/// Probabilities this close, relatively, count as equal where a quantile jumps.
const TIE: f64 = 1e-12;
/// What a large regenerative process has left out is worth a second solution if it widens a bound by this factor.
const FLOOR_SHOWS: f64 = 1.5;

/// The solver of a Markov chain, or of a Markov regenerative process in the long run.
pub struct HomogeneousSolver {
    pub process: Arc<Process>,
    pub strategy: Strategy,
    /// The methods that have been called on beside those that `method` names. A caller may clear it.
    pub auxiliary_methods: Methods,
    is_regenerative: bool,
    long_run: Option<LongRun>,
    /// The errors of a regenerative process's long run, and the depth to which it is solved.
    errors: regenerative::LongRunErrors,
    depth: TruncationDepth,
    /// The long run at the other depth, if that has been needed.
    deeper: Option<Box<Self>>,
    krylov: Option<BiCgStab>,
    over_time: Option<TransientSolver>,
}

impl HomogeneousSolver {
    /// A solver for a process, which has done no work yet.
    pub fn new(process: Arc<Process>, strategy: Strategy) -> Self {
        let is_regenerative = !process.clocks.is_empty() && regenerative::applies(&process);
        Self {
            process,
            strategy,
            auxiliary_methods: Methods::default(),
            is_regenerative,
            long_run: None,
            errors: regenerative::LongRunErrors::default(),
            depth: TruncationDepth::Usual,
            deeper: None,
            krylov: None,
            over_time: None,
        }
    }

    /// About how much memory its solutions take. A sparse method holds the rates about twice more.
    pub fn bytes(&self) -> usize {
        2 * self.process.bytes() + self.over_time.as_ref().map_or(0, TransientSolver::bytes)
    }

    /// The method whose promise the answer to a question keeps; `None` if this solver cannot answer it.
    pub fn method(&self, question: &Question) -> Option<Method> {
        let method = match question {
            _ if self.process.reads_time() => return None,
            Question::OverTime(..) | Question::Quantile(_) | Question::Moment(2..) if self.has_clocks() => return None,
            Question::Firings(_) if !question.is_time_free() => return None,
            _ if self.has_clocks() && !self.is_regenerative => return None,
            _ if self.has_clocks() && self.process.states() <= DENSE_STATES => Method::Regenerative,
            _ if self.has_clocks() => Method::LargeRegenerative,
            Question::OverTime(..) | Question::Quantile(_) => Method::over_time(self.process.states()),
            _ if long_run::algorithm(&self.process.graph, &self.strategy) == Algorithm::Elimination => Method::Gth,
            Question::Average(_)
            | Question::Total(_)
            | Question::Frequency(..)
            | Question::Sojourn(_)
            | Question::Moment(_)
            | Question::Firings(_) => Method::Iteration,
        };
        Some(method)
    }

    /// Whether it can answer some question.
    pub fn has_a_method(&self) -> bool {
        self.method(&Question::Moment(1)).is_some()
    }

    fn has_clocks(&self) -> bool {
        !self.process.clocks.is_empty()
    }

    /// The answer with the error of the method alone, for a reward that keeps its sign.
    pub fn answer(&mut self, question: &Question, effort: Effort) -> Result<Bounded> {
        if let Some(value) = self.certified(question, effort) {
            self.strategy.note(Algorithm::Krylov);
            return Ok(value);
        }
        let value = match question {
            Question::OverTime(mode, time, reward) => return self.over_time(*mode, *time, reward, effort.into()),
            Question::Quantile(level) => {
                return Ok(Bounded::computed(self.quantile(QuantileLevel(*level), effort)?, 0.0));
            }
            Question::Moment(0) => 1.0,
            Question::Moment(_) if self.process.may_never_hit() => f64::INFINITY,
            Question::Moment(order @ 2..) => moments::moment(&self.process.chain, *order, &self.strategy)?.narrow()?,
            Question::Average(_)
            | Question::Total(_)
            | Question::Frequency(..)
            | Question::Sojourn(_)
            | Question::Moment(_)
            | Question::Firings(_) => {
                let (long_run, process) = self.long_run()?;
                long_run.answer(process, question)?.expect("the question has a method")
            }
        };
        let found = Bounded::computed(value, self.long_run_error(question));
        Ok(self.above_the_floor(found, question, effort))
    }

    /// Allows for what a large regenerative process has left out, and solves it again in full if that shows.
    fn above_the_floor(&mut self, found: Bounded, question: &Question, effort: Effort) -> Bounded {
        let scale = match question {
            _ if self.errors.floor == 0.0 || !found.value.is_finite() => return found,
            Question::Average(reward) => largest(reward),
            Question::Frequency(..) => self.process.chain.rates.iter().copied().fold(found.value, f64::max),
            Question::Total(_)
            | Question::OverTime(..)
            | Question::Sojourn(_)
            | Question::Moment(_)
            | Question::Quantile(_)
            | Question::Firings(_) => found.value.abs().max(1.0),
        };
        let widened = found.widened(self.errors.floor * scale);
        if widened.error <= FLOOR_SHOWS * found.error || self.depth == TruncationDepth::Full {
            return widened;
        }
        let deeper = || {
            Box::new(Self { depth: TruncationDepth::Full, ..Self::new(self.process.clone(), self.strategy.clone()) })
        };
        self.deeper.get_or_insert_with(deeper).answer(question, effort).unwrap_or(widened)
    }

    /// The relative error of an answer that is put together from the long run of every state.
    fn long_run_error(&self, question: &Question) -> f64 {
        let of_method = match self.method(question) {
            Some(Method::Iteration) => cycles::ERROR,
            Some(Method::LargeRegenerative) => self.errors.relative + cycles::ERROR,
            Some(Method::Regenerative) => self.errors.relative,
            _ => 0.0,
        };
        let of_method = of_method + long_run::fine_error(&self.process.graph, &self.strategy);
        let solutions = if let Question::Moment(order) = question { *order as f64 } else { 1.0 };
        solutions * (of_method + elimination_error(self.process.states()))
    }

    /// The quick way for a chain too large to eliminate. `None` leaves it to the slow one, which never subtracts.
    fn certified(&mut self, question: &Question, effort: Effort) -> Option<Bounded> {
        if !question.is_time_free()
            || self.has_clocks()
            || long_run::algorithm(&self.process.graph, &self.strategy) != Algorithm::Krylov
        {
            return None;
        }
        let answer = certified::answer(&self.process, &mut self.krylov, question, effort)?;
        let value =
            if let Question::Average(reward) = question { within_range(answer.value, reward) } else { answer.value };
        Some(Bounded::new(value, answer.radius() + ROUNDING * value.abs(), Origin::Solved))
    }

    fn long_run(&mut self) -> Result<(&LongRun, &Process)> {
        let long_run = match self.long_run.take() {
            Some(known) => known,
            None if self.is_regenerative => {
                let long_run;
                (long_run, self.errors) = regenerative::long_run(&self.process, self.depth, &self.strategy)?;
                long_run
            }
            None => LongRun::of(&self.process.chain, &self.strategy)?,
        };
        if long_run.is_aggregated {
            self.auxiliary_methods |= Method::Aggregation.into();
        }
        Ok((self.long_run.insert(long_run), &self.process))
    }

    fn transient_solver(&mut self) -> (&mut TransientSolver, &Chain) {
        let chain = &self.process.chain;
        (self.over_time.get_or_insert_with(|| TransientSolver::new(chain, self.strategy.clone())), chain)
    }

    /// A reward at or up to a time. Where tight work is refused, the usual value is given.
    fn over_time(&mut self, mode: RewardMode, time: f64, reward: &[f64], accuracy: TargetAccuracy) -> Result<Bounded> {
        if mode == RewardMode::At
            && let Some(value) = self.as_in_the_long_run(time, reward)
        {
            return Ok(value);
        }
        let asked_at = TimedReward { mode, time, reward };
        let (transient, chain) = self.transient_solver();
        let (algorithm, value) = match transient.value(chain, asked_at, accuracy) {
            Err(_) if accuracy.effort == Effort::Tight => {
                transient.value(chain, asked_at, TargetAccuracy { effort: Effort::Usual, ..accuracy })
            }
            found => found,
        }?;
        self.strategy.note(algorithm);
        if algorithm == Algorithm::Laguerre {
            self.auxiliary_methods |= Method::ImplicitSteps.into();
        }
        Ok(value)
    }

    /// The long-run average in place of a value at a time; `None` unless the start provably changes no digit.
    fn as_in_the_long_run(&mut self, time: f64, reward: &[f64]) -> Option<Bounded> {
        let (transient, chain) = self.transient_solver();
        let of_the_start = 2.0 * transient.distance_from_the_long_run(chain, time)? * largest(reward);
        let average = self.answer(&Question::Average(reward.to_vec()), Effort::Tight).ok()?;
        (of_the_start <= ROUNDING * average.value.abs()).then(|| {
            self.strategy.note(Algorithm::MixingBound);
            self.auxiliary_methods |= Method::Gth.into();
            average.widened(of_the_start)
        })
    }

    fn quantile(&mut self, level: QuantileLevel, effort: Effort) -> Result<f64> {
        let (is_discrete, may_never_hit) = (self.process.chain.is_discrete(), self.process.may_never_hit());
        let (reward, accuracy) = (level.reward(&self.process), TargetAccuracy { effort, floor: level.smaller_side() });
        let is_met = |mean: f64, slack: f64| level.excess(mean, slack) >= 0.0;
        if is_met(self.over_time(RewardMode::At, 0.0, &reward, effort.into())?.value, TIE) {
            return Ok(0.0);
        }

        let limit =
            if may_never_hit { self.long_run()?.0.average(&reward).nearest() } else { level.when_all_have_hit() };
        let is_out_of_reach = !is_met(limit, TIE) || (level.0 == 1.0 && may_never_hit);
        if is_out_of_reach || level.0 == 1.0 || !is_met(limit, -TIE) {
            // The level is the limit itself, which only a chain without loops ever attains.
            return Ok(if is_discrete && !is_out_of_reach {
                quantile::longest_way_to_hit(&self.process)
            } else {
                f64::INFINITY
            });
        }

        let slack = if is_discrete { TIE } else { 0.0 };
        quantile::least_time(self.guess_at_a_quantile(level), is_discrete, |time| {
            Ok(level.excess(self.over_time(RewardMode::At, time, &reward, accuracy)?.value, slack))
        })
    }

    /// A first guess at a quantile, as that of an exponential time with the same mean. A large chain starts from one
    /// jump instead, since it may not reach a time that is far too late.
    fn guess_at_a_quantile(&mut self, level: QuantileLevel) -> f64 {
        let one_jump = 1.0 / self.transient_solver().0.steps.rate;
        if self.process.states() > DENSE_STATES || self.process.may_never_hit() {
            return one_jump;
        }
        let mean = self.long_run().and_then(|(long_run, process)| long_run.total(process, &process.has_not_hit()));
        let guess = mean.map(|mean| -mean * libm::log1p(-level.0));
        guess.ok().filter(|guess| guess.is_normal()).unwrap_or(one_jump)
    }
}

impl NumericalSolver for HomogeneousSolver {
    fn process(&self) -> &Process {
        &self.process
    }

    fn answer(&mut self, question: &Question, effort: Effort) -> Result<Bounded> {
        self.answer(question, effort)
    }
}
