//! Answers questions by time marching: for time-dependent rates, and for general clocks at a finite time.

mod infinite_horizon;
mod kolmogorov;
mod period_map;
mod periodic_limit;
mod steps;
mod trajectory;

use std::sync::Arc;

use relitab_arithmetic::Bounded;
use relitab_base::vector::largest;
use relitab_base::{Error, Mesh, Result};
use relitab_calculus::{Break, Breakpoint, Span};
use relitab_laws::Law;

use super::galerkin::width_control::PanelTolerance;
use super::integrator::{CountedJumps, IntegratorOptions, PanelMesh};
use super::layout::ClockLayout;
use super::renewal::RenewalIntegrator;
use super::schedule::Repetition;
use crate::accuracy::bound::NumericalSolver;
use crate::accuracy::method::{ABSOLUTE_BOUND, Effort, Method};
use crate::ctmc::transient::quantile::least_time;
use crate::limits::{FOREVER, SAME_TIME};
use crate::process::Process;
use crate::process::timed_rates::{TimeDependentRates, Variation};
use crate::question::{CountedSpan, QuantileLevel, Question, RewardMode, complement, never_visited};
use kolmogorov::KolmogorovIntegrator;
use period_map::PeriodMap;
use periodic_limit::PeriodicLimit;
use trajectory::{Summand, Trajectory};

/// The mesh that serves nearly always: the last two Legendre coefficients of a panel are below 1e-8 of its least value.
const USUAL_MESH: PanelMesh =
    PanelMesh { tolerance: PanelTolerance { share: 1e-8, floor: 1e-25, is_strict: false }, narrowest: 1e-4 };
/// The mesh for a time just after a start, where a probability that grows from 0 must keep its digits too.
const ONSET_MESH: PanelMesh =
    PanelMesh { tolerance: PanelTolerance { is_strict: true, ..USUAL_MESH.tolerance }, narrowest: 1e-9 };
/// The mesh for a time that is still closer to a start.
const EARLY_ONSET_MESH: PanelMesh = PanelMesh { narrowest: 1e-18, ..ONSET_MESH };
/// The mesh for tight work, which gives three more digits than the usual one.
const TIGHT_MESH: PanelMesh =
    PanelMesh { tolerance: PanelTolerance { share: 3e-11, ..USUAL_MESH.tolerance }, narrowest: 1e-6 };
/// The meshes, in the order in which they are tried.
const MESHES: [PanelMesh; 4] = [USUAL_MESH, ONSET_MESH, EARLY_ONSET_MESH, TIGHT_MESH];
/// A bound within this share needs no finer trajectory.
const GOOD_ENOUGH: f64 = 4e-7;
/// Gauss's rule takes the powers of the time up to this exactly.
const MAX_ORDER: usize = 24;
/// After more periods than this, or than there are states, their chain is quicker than going through them.
const MANY_PERIODS: usize = 64;

/// What has been solved on one mesh.
struct MeshSolutions {
    options: IntegratorOptions,
    trajectory: Option<Trajectory>,
    /// The period map, once it has been tried; the inner `None` if it does not apply or is too large.
    period_map: Option<Option<PeriodMap>>,
}

/// The solutions over time of one process, on each mesh.
pub struct MarchingSolver {
    pub layout: Arc<ClockLayout>,
    /// The solutions for each of `MESHES`.
    solutions: Box<[MeshSolutions; MESHES.len()]>,
}

impl MarchingSolver {
    /// A solver that has solved no panel yet, for the first computation or for the second.
    pub fn new(layout: ClockLayout, mesh: Mesh) -> Self {
        let options = |panel_mesh: PanelMesh| IntegratorOptions { panel_mesh: panel_mesh.on(mesh), counted: None };
        let solutions = MESHES.map(|panel_mesh| MeshSolutions::new(options(panel_mesh))).into();
        Self { layout: Arc::new(layout), solutions }
    }

    /// About the memory that the panels take.
    pub fn bytes(&self) -> usize {
        let bytes = |solutions: &MeshSolutions| {
            solutions.trajectory.as_ref().map_or(0, Trajectory::bytes)
                + solutions.period_map.iter().flatten().map(PeriodMap::bytes).sum::<usize>()
        };
        self.solutions.iter().map(bytes).sum()
    }

    /// The method that would answer a question; `None` if this solver cannot.
    pub fn method(&self, question: &Question) -> Option<Method> {
        let (layout, schedule) = (&self.layout, &self.layout.schedule);
        let can_answer = match question {
            Question::OverTime(_, time, _) => *time <= schedule.known_until,
            Question::Quantile(level) => *level < 1.0,
            Question::Moment(order) => *order <= MAX_ORDER,
            Question::Total(_) => true,
            Question::Firings(_) => question.time().unwrap_or(f64::INFINITY) <= schedule.known_until,
            Question::Average(_) | Question::Frequency(..) | Question::Sojourn(_) => schedule.known_until.is_infinite(),
        };
        can_answer.then_some(if layout.restarts { Method::RenewalEquations } else { Method::ForwardEquations })
    }

    /// The times in a span at which its clocks may make the probabilities jump or turn; `None` if they are too many.
    pub fn breakpoints(
        &mut self,
        times: Span,
        least: Break,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Option<Vec<Breakpoint>> {
        let (laws, mut all) = (self.layout.general_laws(), self.layout.schedule.firings_within(times)?);
        for law in &laws {
            all.extend(law.breakpoints().ok()?);
        }
        // A clock that restarts echoes its breakpoints. The panels are polynomials, so their ends are all that there
        // are.
        if self.layout.restarts && (least < Break::Jump || laws.iter().any(Law::has_atoms)) {
            let trajectory = self.solutions[0].trajectory(&self.layout, timed_rates).ok()?;
            trajectory.reach(times[1].min(FOREVER), timed_rates).ok()?;
            all.extend(trajectory.breakpoints());
        }
        let widened = all.into_iter().map(|point| point.widened(2.0 * SAME_TIME));
        Breakpoint::union([Some(widened.filter(|point| point.is_within(times)).collect())])
    }
}

/// A marching solver together with the model whose rates it reads while it works.
pub struct MarchingWithRates<'a, 't> {
    pub marching: &'a mut MarchingSolver,
    pub timed_rates: &'a mut (dyn TimeDependentRates + 't),
}

impl NumericalSolver for MarchingWithRates<'_, '_> {
    fn process(&self) -> &Process {
        &self.marching.layout.process
    }

    fn answer(&mut self, question: &Question, effort: Effort) -> Result<Bounded> {
        let (MarchingSolver { layout, solutions }, timed_rates) = (&mut *self.marching, &mut *self.timed_rates);
        let [usual, strict @ .., tight] = &mut **solutions;
        let is_good = |found: Bounded| {
            let floor = ABSOLUTE_BOUND * question.reward().map_or(1.0, largest);
            found.is_within(GOOD_ENOUGH) || found.radius() <= floor || question.time().is_none()
        };

        let mut best = usual.answer(layout, question, timed_rates)?;
        let mut improved = |best: Bounded, finer: &mut MeshSolutions| match finer.answer(layout, question, timed_rates)
        {
            Ok(found) if found.error < best.error => found,
            _ => best,
        };
        for finer in strict {
            if !is_good(best) {
                best = improved(best, finer);
            }
        }
        if effort == Effort::Tight {
            best = improved(best, tight);
        }

        if best.error.is_infinite() {
            return Err(Error::accuracy("the rates change faster than doubles can follow"));
        }
        Ok(best)
    }
}

impl MeshSolutions {
    fn new(options: IntegratorOptions) -> Self {
        Self { options, trajectory: None, period_map: None }
    }

    fn trajectory(
        &mut self,
        layout: &Arc<ClockLayout>,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<&mut Trajectory> {
        let (process, options, panel_mesh) = (layout.process.clone(), self.options.clone(), self.options.panel_mesh);
        let trajectory = match self.trajectory.take() {
            Some(known) => known,
            None if process.chain.is_discrete() => {
                let distribution = process.chain.initial_vector();
                let steps = steps::DiscreteSteps {
                    process: process.clone(),
                    options,
                    time: 0.0,
                    distribution: distribution.clone(),
                };
                Trajectory::new(process, (steps, distribution), 0.0, panel_mesh)
            }
            None if layout.restarts => {
                Trajectory::new(process, RenewalIntegrator::new(layout.clone(), options, timed_rates)?, 0.0, panel_mesh)
            }
            None => Trajectory::new(
                process,
                KolmogorovIntegrator::new(layout.clone(), options, timed_rates)?,
                0.0,
                panel_mesh,
            ),
        };
        Ok(self.trajectory.insert(trajectory))
    }

    fn period_map(
        &mut self,
        layout: &Arc<ClockLayout>,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Option<&mut PeriodMap>> {
        if self.period_map.is_none() {
            let repetition = layout.repetition(timed_rates).filter(|_| !layout.has_general_clocks());
            self.period_map = Some(
                repetition
                    .map(|repetition| PeriodMap::new(layout, &self.options, repetition, timed_rates))
                    .transpose()?
                    .flatten(),
            );
        }
        Ok(self.period_map.as_mut().and_then(Option::as_mut))
    }

    fn answer(
        &mut self,
        layout: &Arc<ClockLayout>,
        question: &Question,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Bounded> {
        match question {
            Question::OverTime(mode, time, reward) => self.over_time(layout, *mode, *time, reward, timed_rates),
            Question::Average(reward) => self.average(layout, Summand::Reward(reward, 1), timed_rates),
            Question::Total(reward) => self.total(layout, reward, 1, timed_rates),
            Question::Moment(0) => Ok(Bounded::exact(1.0)),
            Question::Moment(order) => self.total(layout, &layout.process.has_not_hit(), *order, timed_rates),
            Question::Quantile(level) => self.quantile(layout, *level, timed_rates),
            Question::Frequency(from, to) => self.frequency(layout, [from.clone(), to.clone()], timed_rates),
            Question::Firings(count) => {
                self.counting(CountedJumps::Firings(count.clone())).jumps(layout, count.span, timed_rates)
            }
            Question::Sojourn(inside) => {
                let share = self.average(layout, Summand::Reward(inside, 1), timed_rates)?;
                match self.frequency(layout, [inside.clone(), complement(inside)], timed_rates)? {
                    stays if stays.value > stays.error => Ok(share.over(stays)),
                    _ if share.value > share.error => Ok(Bounded::exact(f64::INFINITY)),
                    _ => Err(never_visited()),
                }
            }
        }
    }

    fn over_time(
        &mut self,
        layout: &Arc<ClockLayout>,
        mode: RewardMode,
        time: f64,
        reward: &[f64],
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Bounded> {
        let many = layout.process.states().min(MANY_PERIODS) as f64;
        if layout.repetition(timed_rates).is_some_and(|Repetition { start, period, .. }| time > start + many * period)
            && let Some(period_map) = self.period_map(layout, timed_rates)?
        {
            return period_map.over_time(mode, time, reward);
        }
        let trajectory = self.trajectory(layout, timed_rates)?;
        match mode {
            RewardMode::At => trajectory.at(time, reward, timed_rates),
            RewardMode::Accumulated => trajectory.sum(time, Summand::Reward(reward, 1), timed_rates),
        }
    }

    /// The search for a periodic limit, where the schedule and the rates repeat in the end and no lifetime is running.
    fn periodic_limit<'a>(
        &'a mut self,
        layout: &'a Arc<ClockLayout>,
        timed_rates: &'a mut dyn TimeDependentRates,
    ) -> Result<Option<PeriodicLimit<'a>>> {
        let repetition = layout.repetition(timed_rates);
        let is_constant_from = |repetition: &Repetition| {
            layout.process.variation == Variation::Stepwise
                && timed_rates
                    .breakpoints([repetition.start + repetition.period, FOREVER])
                    .is_some_and(|all| all.is_empty())
        };
        let repetition = repetition.or_else(|| layout.schedule.repetition.filter(is_constant_from));
        let Some(repetition) = repetition.filter(|_| layout.restarts || !layout.has_general_clocks()) else {
            return Ok(None);
        };
        let trajectory = self.trajectory(layout, timed_rates)?;
        Ok(Some(PeriodicLimit { trajectory, layout, repetition, timed_rates }))
    }

    fn average(
        &mut self,
        layout: &Arc<ClockLayout>,
        summand: Summand,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Bounded> {
        let (process, classes) = (&layout.process, layout.process.graph.classes());
        let keeps_changing =
            |state: usize| classes.is_recurrent(state) && process.arrows(state).any(|arrow| arrow.factor > 0);
        if timed_rates.period().is_some_and(|period| period > 0.0) && (0..process.states()).any(keeps_changing) {
            return Err(infinite_horizon::no_long_run("its rates keep changing, period after period"));
        }
        if let Some(period_map) = self.period_map(layout, timed_rates)? {
            return period_map.average(summand);
        }
        if let Some(mut periodic_limit) = self.periodic_limit(layout, timed_rates)? {
            return periodic_limit.average(summand);
        }
        infinite_horizon::limit(self.trajectory(layout, timed_rates)?, summand, timed_rates)
    }

    fn total(
        &mut self,
        layout: &Arc<ClockLayout>,
        reward: &[f64],
        order: usize,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Bounded> {
        if let Some(period_map) = self.period_map(layout, timed_rates)? {
            return period_map.total(reward, order);
        }
        if let Some(mut periodic_limit) = self.periodic_limit(layout, timed_rates)?.filter(|_| order == 1) {
            return periodic_limit.total(Summand::Reward(reward, 1));
        }
        infinite_horizon::total(self.trajectory(layout, timed_rates)?, &layout.process, reward, order, timed_rates)
    }

    fn frequency(
        &self,
        layout: &Arc<ClockLayout>,
        sets: [Vec<f64>; 2],
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Bounded> {
        self.counting(CountedJumps::Between(sets)).jumps(layout, CountedSpan::LongRun, timed_rates)
    }

    /// New solutions on the same mesh, which count some jumps.
    fn counting(&self, counted: CountedJumps) -> Self {
        Self::new(IntegratorOptions { counted: Some(Arc::new(counted)), ..self.options })
    }

    /// The counted jumps over a span of time.
    fn jumps(
        &mut self,
        layout: &Arc<ClockLayout>,
        span: CountedSpan,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Bounded> {
        match span {
            CountedSpan::LongRun => self.average(layout, Summand::Jumps, timed_rates),
            CountedSpan::UpTo(time) => self.trajectory(layout, timed_rates)?.sum(time, Summand::Jumps, timed_rates),
            CountedSpan::AllTime => {
                if let Some(period_map) = self.period_map(layout, timed_rates)? {
                    let total = period_map.sum(Question::Total, Summand::Jumps)?;
                    return period_map.with_the_floors(total);
                }
                if let Some(mut periodic_limit) = self.periodic_limit(layout, timed_rates)? {
                    return periodic_limit.total(Summand::Jumps);
                }
                infinite_horizon::all_jumps(self.trajectory(layout, timed_rates)?, layout.restarts, timed_rates)
            }
        }
    }

    fn quantile(
        &mut self,
        layout: &Arc<ClockLayout>,
        level: f64,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Bounded> {
        let (process, level) = (&layout.process, QuantileLevel(level));
        let reward = level.reward(process);
        // A level that is reached but for the method's error counts as reached, as on a step.
        let slack = TIGHT_MESH.tolerance.share;
        let mut excess = |time: f64| -> Result<f64> {
            if time > FOREVER {
                return Ok(0.0);
            }
            Ok(level.excess(self.over_time(layout, RewardMode::At, time, &reward, timed_rates)?.value, slack))
        };
        if excess(0.0)? >= 0.0 {
            return Ok(Bounded::exact(0.0));
        }
        let time = least_time(1.0, process.chain.is_discrete(), excess)?;
        Ok(Bounded::computed(if time > FOREVER { f64::INFINITY } else { time }, 2.0 * SAME_TIME))
    }
}
