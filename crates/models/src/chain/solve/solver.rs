//! Hands a query to the solver of a built process. The solver is cached, with the solutions that it has found.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use relitab_arithmetic::Bounded;
use relitab_base::{Error, Result};
use relitab_expr::{Call, Doubles, Frame, Interpreter};
use relitab_markov::{Method, Methods, Process, QuerySolution, SolveOptions, Solver, TimeDependentRates};
use relitab_measures::Asked;

use super::obstacle;
use super::query::{self, MeasureCall, PosedQuery};
use crate::chain::build::timed_rates::RateEvaluator;
use crate::chain::rules::ChainRules;
use crate::interface::{Answer, PLACEHOLDER, SolveRequest};

/// The solver of a built process, with the solutions that it has found.
pub struct CachedSolver {
    process: Arc<Process>,
    /// The solver. While it is borrowed, only the expressions that read the time are evaluated.
    solver: RefCell<Solver>,
    /// The methods behind the expressions that read the time.
    methods: Cell<Methods>,
}

/// What a solver is to do with a query: [`solve`] or [`plan`].
pub type QueryAction =
    fn(&mut Solver, &PosedQuery, &SolveOptions, &mut dyn TimeDependentRates) -> Result<QuerySolution>;

/// Computes the answer to a query.
pub fn solve(
    solver: &mut Solver,
    posed: &PosedQuery,
    options: &SolveOptions,
    timed_rates: &mut dyn TimeDependentRates,
) -> Result<QuerySolution> {
    solver.solve(&posed.query, &posed.errors, options, timed_rates)
}

/// Finds the methods that a query would take, with a placeholder for its value.
pub fn plan(
    solver: &mut Solver,
    posed: &PosedQuery,
    options: &SolveOptions,
    timed_rates: &mut dyn TimeDependentRates,
) -> Result<QuerySolution> {
    solver.plan(&posed.query, PLACEHOLDER, &options.sampling, timed_rates)
}

/// The solver that the cache has for a process, or else a new one.
fn cached_solver(process: &Arc<Process>, request: &SolveRequest) -> Rc<CachedSolver> {
    let mut known = request.model_cache.all::<CachedSolver>().into_iter().map(|(cached, _)| cached);
    known.find(|cached| Arc::ptr_eq(&cached.process, process)).unwrap_or_else(|| {
        let solver = RefCell::new(Solver::new(process.clone(), request.strategy.clone()));
        Rc::new(CachedSolver { process: process.clone(), solver, methods: Cell::default() })
    })
}

impl ChainRules {
    /// Poses a call's query, and lets `action` solve or plan it with the solver of the process.
    pub fn submit(
        &self,
        measure_call: MeasureCall,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
        action: QueryAction,
    ) -> Result<Answer> {
        self.submit_posed(&query::pose(self, measure_call, request, run)?, measure_call.call, request, run, action)
    }

    /// Lets `action` solve or plan a call's query, which has been posed.
    pub fn submit_posed(
        &self,
        posed: &PosedQuery,
        call: &Call,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
        action: QueryAction,
    ) -> Result<Answer> {
        let (states, warning) = (posed.built.states.count(), posed.warning(call));
        request.method_log.note(posed.methods);
        if let Asked::States = posed.query.asked {
            let (value, methods) = (Bounded::exact(states as f64), Method::Exploration.into());
            return Ok(Answer { value, methods, obstacle: None, states, warning });
        }

        posed.check_the_start(self)?;
        let options = SolveOptions { sampling: request.options.sampling.for_model(&self.name), ..request.options };
        let QuerySolution { value, methods, obstacle } =
            self.with_solver(posed, request, run, |solver, timed_rates| action(solver, posed, &options, timed_rates))?;
        let obstacle = obstacle.map(|obstacle| obstacle::in_words(&obstacle, self, &posed.built));
        Ok(Answer { value, methods, obstacle, states, warning })
    }

    /// Does some work with the cached solver of a query's process and its time-dependent rates. Fails if those rates
    /// read the model's own measures, or rest on a simulation.
    pub fn with_solver<T>(
        &self,
        posed: &PosedQuery,
        request: &SolveRequest,
        run: &mut Interpreter<Doubles>,
        work: impl FnOnce(&mut Solver, &mut dyn TimeDependentRates) -> Result<T>,
    ) -> Result<T> {
        let cached = cached_solver(&posed.built.process, request);
        let mut solver = cached
            .solver
            .try_borrow_mut()
            .map_err(|_| self.place.error("the rates of this model read its own measures"))?;
        let mut timed_rates = RateEvaluator { rules: self, built: &posed.built, run: run.in_frame(Frame::default()) };
        let (result, methods) = request.method_log.during(|| work(&mut solver, &mut timed_rates));

        cached.methods.set(cached.methods.get().with(methods));
        request.method_log.note(cached.methods.get());
        request.model_cache.keep(cached.clone(), solver.bytes(), posed.methods);
        if cached.methods.get().is_simulated() && !posed.methods.is_simulated() {
            return Err(Error::accuracy(
                "a rate that reads `time()` rests on a simulation, whose noise would mislead the solver",
            )
            .at(&self.place));
        }
        result
    }
}
