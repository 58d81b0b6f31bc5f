//! The ways by which a process with general clocks or changing rates may still be solved exactly.

use std::sync::Arc;

use relitab_arithmetic::Bounded;
use relitab_base::{Algorithm, Result, Strategy};
use relitab_calculus::{Break, Breakpoint, Span};
use relitab_measures::Asked;

use crate::accuracy::bound::{ErrorPropagation, InputErrors};
use crate::accuracy::method::{Effort, Method, Methods};
use crate::clocks::homogeneous::HomogeneousSolver;
use crate::clocks::layout::ClockLayout;
use crate::clocks::marching::{MarchingSolver, MarchingWithRates};
use crate::clocks::reduction::{race, stages};
use crate::clocks::schedule;
use crate::clocks::two_clocks::TwoClockSolver;
use crate::process::Process;
use crate::process::timed_rates::{TimeDependentRates, Variation};
use crate::question::Question;

/// A Markov chain of up to so many stages is the quickest and most accurate way.
const FEW_STAGES: usize = 300;

#[derive(Clone, Copy, PartialEq)]
enum RouteKind {
    /// The process is solved as a small Markov chain.
    Chain,
    /// The process is solved as any chain, or as a regenerative process in the long run.
    Direct,
    /// The process is integrated over time, with the deterministic clocks on a schedule where they can be.
    Scheduled,
    /// The process is integrated over time, with no schedule.
    Unscheduled,
    /// The long run is found with the remaining time of one of two clocks as a supplementary variable.
    TwoClocks,
    /// The same, only where a general clock always runs beside a schedule. Its periods would be slow to become alike.
    TwoClocksForASchedule,
    /// The process is integrated over time, with clocks that start together as one cycle.
    Together,
}

/// One way to try: whether Erlang clocks are written out as stages, and how the result is solved.
#[derive(Clone, Copy)]
pub(super) struct RoutePlan {
    writes_out_stages: bool,
    kind: RouteKind,
}

/// The plans, in the order in which they are tried.
pub(super) const ROUTE_PLANS: [RoutePlan; 12] = [
    RoutePlan { writes_out_stages: true, kind: RouteKind::Chain },
    RoutePlan { writes_out_stages: false, kind: RouteKind::Direct },
    RoutePlan { writes_out_stages: false, kind: RouteKind::TwoClocksForASchedule },
    RoutePlan { writes_out_stages: false, kind: RouteKind::Scheduled },
    RoutePlan { writes_out_stages: false, kind: RouteKind::Unscheduled },
    RoutePlan { writes_out_stages: true, kind: RouteKind::Direct },
    RoutePlan { writes_out_stages: true, kind: RouteKind::Scheduled },
    RoutePlan { writes_out_stages: true, kind: RouteKind::Unscheduled },
    RoutePlan { writes_out_stages: false, kind: RouteKind::TwoClocks },
    RoutePlan { writes_out_stages: true, kind: RouteKind::TwoClocks },
    RoutePlan { writes_out_stages: false, kind: RouteKind::Together },
    RoutePlan { writes_out_stages: true, kind: RouteKind::Together },
];

enum RouteSolver {
    Numerical(Box<HomogeneousSolver>),
    Marching(MarchingSolver),
    TwoClocks(Box<TwoClockSolver>),
}

/// A process as a plan has rewritten it, with its solver.
pub(super) struct ExactRoute {
    /// The methods that have rewritten the process.
    reductions: Methods,
    solver: RouteSolver,
}

impl RoutePlan {
    /// Rewrites a process by the plan; `None` if the plan does not apply.
    pub fn follow(self, process: &Arc<Process>, strategy: &Strategy) -> Option<ExactRoute> {
        let (mut process, mut reductions) = (process.clone(), Methods::default());
        if self.writes_out_stages {
            if strategy.choose(Algorithm::Stages, &[Algorithm::GeneralClocks]) != Algorithm::Stages {
                return None;
            }
            process = Arc::new(stages::written_out(&process)?);
            reductions = Method::Stages.into();
        }
        if self.kind == RouteKind::TwoClocksForASchedule && !always_runs_beside_a_schedule(&process) {
            return None;
        }
        let is_apart = match self.kind {
            RouteKind::Scheduled
                if strategy.choose(Algorithm::Schedule, &[Algorithm::NoSchedule]) == Algorithm::NoSchedule =>
            {
                return None;
            }
            RouteKind::Scheduled => {
                Some(schedule::candidates(&process)).filter(|candidates| candidates.contains(&true))?
            }
            _ => vec![false; process.clocks.ids()],
        };

        let solver = |process: Arc<Process>| match self.kind {
            RouteKind::Chain if process.states() > FEW_STAGES || !process.clocks.is_empty() => None,
            RouteKind::Chain | RouteKind::Direct => Some(HomogeneousSolver::new(process, strategy.clone()))
                .filter(HomogeneousSolver::has_a_method)
                .map(|found| RouteSolver::Numerical(found.into())),
            RouteKind::Scheduled | RouteKind::Unscheduled => ClockLayout::new(process, is_apart.clone())
                .map(|layout| RouteSolver::Marching(MarchingSolver::new(layout, strategy.mesh))),
            RouteKind::Together => ClockLayout::together(process)
                .map(|layout| RouteSolver::Marching(MarchingSolver::new(layout, strategy.mesh))),
            RouteKind::TwoClocks | RouteKind::TwoClocksForASchedule => {
                TwoClockSolver::new(&process, strategy.mesh).map(|solver| RouteSolver::TwoClocks(solver.into()))
            }
        };
        if let Some(solver) = solver(process.clone()) {
            return Some(ExactRoute { reductions, solver });
        }
        let with_winners = race::with_winners(&process, &is_apart).filter(|_| self.kind != RouteKind::Chain)?;
        Some(ExactRoute { reductions: reductions.with(Method::Race), solver: solver(Arc::new(with_winners))? })
    }
}

/// Whether a process has a schedule, and beside that a general clock that restarts in every state that can be left.
fn always_runs_beside_a_schedule(process: &Arc<Process>) -> bool {
    let is_scheduled = Some(schedule::candidates(process)).filter(|candidates| candidates.contains(&true));
    let layout = is_scheduled.and_then(|is_scheduled| ClockLayout::new(process.clone(), is_scheduled));
    layout.is_some_and(|layout| {
        let is_timed = |state: usize| layout.general(state).is_some() || process.graph.targets(state).is_empty();
        layout.restarts && (0..process.states()).all(is_timed)
    })
}

impl ExactRoute {
    /// About the memory that the rewritten process and its solutions take.
    pub fn bytes(&self) -> usize {
        match &self.solver {
            RouteSolver::Numerical(homogeneous) => homogeneous.process.bytes() + homogeneous.bytes(),
            RouteSolver::Marching(marching) => marching.layout.process.bytes() + marching.bytes(),
            RouteSolver::TwoClocks(solver) => solver.bytes(),
        }
    }

    /// The question about its own states, and its last method; `None` if it cannot answer.
    fn pose(&self, asked: &Asked<f64>) -> Option<(Question, Method)> {
        let process = match &self.solver {
            RouteSolver::Numerical(homogeneous) => &homogeneous.process,
            RouteSolver::Marching(marching) => &marching.layout.process,
            RouteSolver::TwoClocks(solver) => solver.process(),
        };
        let question = Question::new(asked, process).ok()?;
        let method = match &self.solver {
            RouteSolver::Numerical(homogeneous) => homogeneous.method(&question),
            RouteSolver::Marching(marching) => marching.method(&question),
            RouteSolver::TwoClocks(solver) => solver.method(&question),
        };
        Some((question, method?))
    }

    /// The methods by which the route would answer; `None` if it cannot.
    pub fn methods(&self, asked: &Asked<f64>) -> Option<Methods> {
        self.pose(asked).map(|(_, method)| self.reductions.with(method))
    }

    /// The answer, with the errors of the inputs in its bound. The route must have `methods` for what is asked.
    pub fn answer(
        &mut self,
        asked: &Asked<f64>,
        errors: &InputErrors,
        effort: Effort,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Bounded> {
        let (question, method) = self.pose(asked).expect("it has been chosen for its methods");
        match &mut self.solver {
            RouteSolver::Numerical(homogeneous) => {
                ErrorPropagation { solver: &mut **homogeneous, method, errors, effort }.answer(&question)
            }
            RouteSolver::TwoClocks(solver) => {
                ErrorPropagation { solver: &mut **solver, method, errors, effort }.answer(&question)
            }
            RouteSolver::Marching(marching) => {
                ErrorPropagation { solver: &mut MarchingWithRates { marching, timed_rates }, method, errors, effort }
                    .answer(&question)
            }
        }
    }

    /// The breakpoints that the clocks make within a span of time; `None` if they are too many to list.
    pub fn breakpoints(
        &mut self,
        times: Span,
        least: Break,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Option<Vec<Breakpoint>> {
        match &mut self.solver {
            RouteSolver::Numerical(_) | RouteSolver::TwoClocks(_) => Some(Vec::new()),
            RouteSolver::Marching(marching) => marching.breakpoints(times, least, timed_rates),
        }
    }
}

/// Why a process has no exact method. Clocks are by id.
#[derive(Debug, Clone, PartialEq)]
pub enum Obstacle {
    /// The spec asks for simulation.
    Forced,
    /// Some clocks run together, and do not all start together.
    Overlap(Vec<u32>),
    /// A clock is paused, and then goes on.
    Pause(u32),
    /// A clock restarts, and its law reads the time.
    LawReadsTime(u32),
    /// A clock restarts, beside rates that change smoothly.
    BesideChangingRates(u32),
    /// The process is of an exact class, and this measure or this size is not.
    Measure,
}

impl Obstacle {
    /// The first reason why a process has no exact method.
    pub(super) fn of(process: &Process) -> Self {
        let (clocks, is_scheduled) = (process.clocks.all(), schedule::candidates(process));
        let mut restarts = vec![false; process.clocks.ids()];
        for state in 0..process.states() {
            let started = process.moves(state).flat_map(|(fired, target)| process.started(state, fired, target));
            started.for_each(|clock| restarts[clock.id as usize] = !is_scheduled[clock.id as usize]);
        }
        let unscheduled = |state: usize| -> Vec<u32> {
            process.clocks.of(state).iter().map(|clock| clock.id).filter(|id| !is_scheduled[*id as usize]).collect()
        };
        let crowd = (0..process.states()).map(unscheduled).filter(|ids| ids.len() > 1).rev().max_by_key(Vec::len);
        let restarting = || clocks.iter().filter(|clock| restarts[clock.id as usize]);

        if let Some(clock) = clocks.iter().find(|clock| clock.resumes).filter(|_| process.pauses()) {
            Self::Pause(clock.id)
        } else if let Some(clock) = restarting().find(|clock| clock.source.is_some()) {
            Self::LawReadsTime(clock.id)
        } else if let Some(ids) = crowd.filter(|_| restarts.contains(&true)) {
            Self::Overlap(ids)
        } else if let Some(clock) = restarting().next().filter(|_| process.variation == Variation::Smooth) {
            Self::BesideChangingRates(clock.id)
        } else {
            Self::Measure
        }
    }
}
