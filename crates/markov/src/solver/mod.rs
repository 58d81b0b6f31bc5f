//! Puts each query to the right process, by the right method: directly, by an exact route, or by simulation.

pub mod matrix;
pub mod route;
mod starts;
mod waiting;

use std::sync::Arc;

use relitab_arithmetic::Bounded;
use relitab_base::{ErrorKind, Result, Strategy};
use relitab_calculus::{Break, Breakpoint, Span};
use relitab_measures::{Asked, Query, Reward, Sampling, Stop};

use super::process::Process;
use super::process::timed_rates::TimeDependentRates;
use super::question::{Question, check_the_clocks_fire};
use super::simulation::{Shift, Simulator};
use crate::accuracy::bound::{ErrorPropagation, InputErrors};
use crate::accuracy::method::{Effort, Method, Methods};
use crate::clocks::fading_rates;
use crate::clocks::homogeneous::HomogeneousSolver;
use crate::clocks::reduction::loops;
use route::{ExactRoute, Obstacle, ROUTE_PLANS};
use waiting::on_leaving;

/// How many stopped processes keep their solutions.
const KEPT_STOPS: usize = 6;

/// The solutions of one process. Measures and runs that ask it share its work.
pub struct Solver {
    whole: ExactSolvers,
    stopped: Vec<(Stop<f64>, ExactSolvers)>,
    simulator: Simulator,
    /// The solver that counts firings, once one is needed; the inner `None` if this one serves.
    counting: Option<Option<Box<Self>>>,
}

/// The exact ways to the answers about one process.
struct ExactSolvers {
    plain: HomogeneousSolver,
    /// The route of each plan that has been tried so far; `None` where a plan does not apply.
    routes: Vec<Option<ExactRoute>>,
}

/// How a run wants its measures solved.
#[derive(Debug, Clone, Copy)]
pub struct SolveOptions {
    pub effort: Effort,
    pub sampling: Sampling,
    /// How simulated values are moved, to see what their errors do to an expression.
    pub shift: Option<Shift>,
}

impl From<Sampling> for SolveOptions {
    fn from(sampling: Sampling) -> Self {
        Self { effort: Effort::Usual, sampling, shift: None }
    }
}

/// The answer to a query, with the methods behind it.
pub struct QuerySolution {
    pub value: Bounded,
    pub methods: Methods,
    /// Why the query is simulated. Only a plan looks for that.
    pub obstacle: Option<Obstacle>,
}

impl ExactSolvers {
    fn new(process: Arc<Process>, strategy: Strategy) -> Self {
        Self { plain: HomogeneousSolver::new(process, strategy), routes: Vec::new() }
    }

    fn bytes(&self) -> usize {
        self.plain.bytes() + self.routes.iter().flatten().map(ExactRoute::bytes).sum::<usize>()
    }

    /// The route of a plan, with its methods, if it can answer.
    fn route(&mut self, plan: usize, asked: &Asked<f64>) -> Option<(&mut ExactRoute, Methods)> {
        while self.routes.len() <= plan {
            self.routes.push(ROUTE_PLANS[self.routes.len()].follow(&self.plain.process, &self.plain.strategy));
        }
        let route = self.routes[plan].as_mut()?;
        let mark = if self.plain.process.reads_time() { Methods::default() } else { Methods::HAS_ERROR_COLUMN };
        route.methods(asked).map(|methods| (route, methods.with(mark)))
    }

    fn first_route(&mut self, asked: &Asked<f64>) -> Option<(&mut ExactRoute, Methods)> {
        let plan = (0..ROUTE_PLANS.len()).find(|plan| self.route(*plan, asked).is_some())?;
        self.route(plan, asked)
    }
}

impl Solver {
    /// A solver for a process, which has done no work yet.
    pub fn new(process: Arc<Process>, strategy: Strategy) -> Self {
        Self {
            whole: ExactSolvers::new(process, strategy),
            stopped: Vec::new(),
            simulator: Simulator::default(),
            counting: None,
        }
    }

    /// The process as the model has given it, before any query stops it.
    pub(super) fn process(&self) -> &Process {
        &self.whole.plain.process
    }

    /// The strategy by which algorithms are chosen.
    pub(super) fn strategy(&self) -> &Strategy {
        &self.whole.plain.strategy
    }

    /// About how much memory it holds, beside the process that it was given.
    pub fn bytes(&self) -> usize {
        let of_stopped = self.stopped.iter().map(|(_, stopped)| stopped.plain.process.bytes() + stopped.bytes());
        let of_counting = self.counting.iter().flatten().map(|counting| counting.bytes());
        self.whole.bytes() + of_stopped.chain(of_counting).sum::<usize>() + self.simulator.bytes()
    }

    /// The solver of the process without self-loops, if a query counts firings and the process has such loops.
    fn for_a_count(&mut self, query: &Query<f64>) -> Option<&mut Self> {
        let Some(Reward::Firings(_)) = query.asked.reward() else { return None };
        let HomogeneousSolver { process, strategy, .. } = &self.whole.plain;
        let new =
            || loops::without_self_loops(process).map(|process| Self::new(process.into(), strategy.clone()).into());
        self.counting.get_or_insert_with(new).as_deref_mut()
    }

    /// The methods that `solve` would try first, with a stand-in for the value.
    pub fn plan(
        &mut self,
        query: &Query<f64>,
        value: Bounded,
        sampling: &Sampling,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<QuerySolution> {
        if let Some(counting) = self.for_a_count(query) {
            return counting.plan(query, value, sampling, timed_rates);
        }
        if let Some(wait) = self.wait_of_a_plain_chain(query)? {
            let asked = Asked::At(wait.time, Reward::Hit);
            return self.plan(&Query { stop: Some(on_leaving(wait)), asked }, value, sampling, timed_rates);
        }
        let solvers = self.stopped_by(query.stop.as_ref());
        let (process, question) = (solvers.plain.process.clone(), Question::new(&query.asked, &solvers.plain.process)?);
        if !sampling.is_forced
            && let Some(methods) = solvers
                .plain
                .method(&question)
                .map(Methods::from)
                .or_else(|| Some(solvers.first_route(&query.asked)?.1))
        {
            return Ok(QuerySolution { value, methods, obstacle: None });
        }
        let obstacle = if sampling.is_forced { Obstacle::Forced } else { Obstacle::of(&process) };
        Ok(QuerySolution {
            value,
            methods: Simulator::plan(&process, &question, sampling, timed_rates)?,
            obstacle: Some(obstacle),
        })
    }

    /// The answer to a query, with the errors of the method and of the inputs in its bound. It tries the exact methods
    /// in turn, and simulates what none of them takes.
    pub fn solve(
        &mut self,
        query: &Query<f64>,
        errors: &InputErrors,
        options: &SolveOptions,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<QuerySolution> {
        if let Some(counting) = self.for_a_count(query) {
            return counting.solve(query, errors, options, timed_rates);
        }
        if let Some(wait) = self.wait_of_a_plain_chain(query)? {
            return self.solve_after_a_wait(wait, query, errors, options);
        }
        let solvers = self.stopped_by(query.stop.as_ref());
        let (process, question) = (solvers.plain.process.clone(), Question::new(&query.asked, &solvers.plain.process)?);
        check_the_clocks_fire(&process, &question)?;
        if query.stop.as_ref().is_some_and(|stop| stop.must_hit) && process.may_never_hit() {
            return Ok(QuerySolution {
                value: Bounded::exact(f64::INFINITY),
                methods: Method::Gth.into(),
                obstacle: None,
            });
        }
        if let Some(method) = solvers.plain.method(&question).filter(|_| !options.sampling.is_forced) {
            solvers.plain.auxiliary_methods = Methods::default();
            let value = ErrorPropagation { solver: &mut solvers.plain, method, errors, effort: options.effort }
                .answer(&question)?;
            return Ok(QuerySolution { value, methods: solvers.plain.auxiliary_methods.with(method), obstacle: None });
        }

        // What is too large for one way is left to the next, and in the end to simulation.
        let mut first_failure = None;
        let is_simulated = options.sampling.is_forced || self.simulator.knows(&question, &query.stop);
        for plan in (0..ROUTE_PLANS.len()).filter(|_| !is_simulated) {
            let Some((route, methods)) = self.stopped_by(query.stop.as_ref()).route(plan, &query.asked) else {
                continue;
            };
            match route.answer(&query.asked, errors, options.effort, timed_rates) {
                Err(error) if error.kind() == ErrorKind::Accuracy => _ = first_failure.get_or_insert(error),
                Err(error) => return Err(error),
                Ok(value) => {
                    fading_rates::check(&process, &question, value.value, timed_rates)?;
                    return Ok(QuerySolution { value, methods, obstacle: None });
                }
            }
        }
        let sample = self.simulator.sample(&process, question, &query.stop, &options.sampling, timed_rates);
        let sample =
            sample.map_err(|error| first_failure.filter(|_| error.kind() == ErrorKind::Accuracy).unwrap_or(error))?;
        let methods = sample.methods.with(Method::Simulation);
        Ok(QuerySolution { value: Bounded::computed(sample.moved_by(options.shift), 0.0), methods, obstacle: None })
    }

    /// The times in a span at which the probabilities behind a query may jump or turn; `None` if they are too many to
    /// list.
    pub fn breakpoints(
        &mut self,
        query: &Query<f64>,
        times: Span,
        least: Break,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Option<Vec<Breakpoint>> {
        let of_rates = timed_rates.breakpoints(times)?;
        if self.process().clocks.is_empty() {
            return Some(of_rates);
        }
        let route = self.stopped_by(query.stop.as_ref()).first_route(&query.asked);
        let of_clocks = route.map_or(Some(Vec::new()), |(route, _)| route.breakpoints(times, least, timed_rates));
        Breakpoint::union([Some(of_rates), of_clocks])
    }

    fn stopped_by(&mut self, stop: Option<&Stop<f64>>) -> &mut ExactSolvers {
        let Some(stop) = stop else { return &mut self.whole };
        if let Some(index) = self.stopped.iter().position(|(known, _)| known == stop) {
            return &mut self.stopped[index].1;
        }
        self.stopped.truncate(KEPT_STOPS - 1);
        let process = match &stop.wait {
            Some(wait) => self.process().stopped_after(wait, &stop.absorptions),
            None => self.process().stopped(&stop.absorptions, stop.discount.unwrap_or(0.0)),
        };
        &mut self
            .stopped
            .push_mut((stop.clone(), ExactSolvers::new(Arc::new(process), self.whole.plain.strategy.clone())))
            .1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::timed_rates::ConstantRates;
    use crate::testing::*;
    use relitab_laws::Law;
    use relitab_measures::Absorption;

    fn solve(process: Arc<Process>, query: &Query<f64>, sampling: Sampling) -> QuerySolution {
        let mut solver = Solver::new(process, Strategy::default());
        solver.solve(query, &InputErrors::default(), &sampling.into(), &mut ConstantRates).unwrap()
    }

    fn until_both_have_failed(asked: Asked<f64>) -> Query<f64> {
        let absorptions = vec![Absorption::GoesOn, Absorption::GoesOn, Absorption::Hit];
        Query { stop: Some(Stop { absorptions, discount: None, wait: None, must_hit: false }), asked }
    }

    /// Gaver's mean life of a pair, 1 / λ + 1 / (2λ (1 - g)), where g = e^(-λd) is the transform of a repair of length
    /// d.
    fn mean_life(failure: f64, repair: f64) -> f64 {
        1.0 / failure + 1.0 / (2.0 * failure * -(-failure * repair).exp_m1())
    }

    #[test]
    fn a_pair_with_a_fixed_repair_has_gavers_mean_life() {
        let found = solve(
            pair_with_a_crew(FAILURE, &Law::fixed(8.0)),
            &until_both_have_failed(Asked::Moment(1)),
            Sampling::default(),
        );
        assert!(found.methods.contains(Method::Regenerative));
        assert_holds(found.value, mean_life(FAILURE, 8.0), 1e-8);
    }

    #[test]
    fn the_renewal_equations_give_two_lives_in_a_row_before_the_first_repair_can_end() {
        let query = until_both_have_failed(Asked::At(7.0, Reward::Hit));
        let found = solve(pair_with_a_crew(1e-6, &Law::fixed(8.0)), &query, Sampling::default());
        assert!(found.methods.contains(Method::RenewalEquations));
        assert_holds(found.value, (-7e-6_f64).exp_m1().powi(2), 1e-6);
    }

    #[test]
    fn a_unit_that_is_tested_daily_has_its_sawtooth_after_decades() {
        let query = Query { stop: None, asked: Asked::At(MISSION + 6.0, Reward::Given(vec![0.0, 1.0])) };
        let found = solve(tested_unit(FAILURE, 24.0), &query, Sampling::default());
        assert!(found.methods.contains(Method::ForwardEquations));
        assert_holds(found.value, -(-FAILURE * 6.0).exp_m1(), 1e-6);
    }

    #[test]
    fn simulation_finds_gavers_mean_life_with_and_without_importance_sampling() {
        for (failure, is_rare) in [(0.02, false), (1e-7, true)] {
            let forced = Sampling { is_forced: true, ..Sampling::default() };
            let found =
                solve(pair_with_a_crew(failure, &Law::fixed(8.0)), &until_both_have_failed(Asked::Moment(1)), forced);
            assert_eq!(found.methods.contains(Method::ImportanceSampling), is_rare);
            // The half-width is 1%, so this is four standard errors.
            assert!((found.value.value / mean_life(failure, 8.0) - 1.0).abs() < 0.02, "{failure}: {:?}", found.value);
        }
    }
}
