//! `accumulated` of a reward that reads the time: the integral, or the sum, of `at`.

use std::rc::Rc;

use relitab_arithmetic::{Bounded, Enclosure};
use relitab_base::{Error, Mesh, Result};
use relitab_calculus::{Break, Breakpoint, Extent, Piecewise, Span};
use relitab_expr::{Doubles, Interpreter};
use relitab_markov::Method;
use relitab_measures::Role;

use super::breakpoints::{in_each_state, of_a_call};
use super::query::{self, MeasureCall};
use super::solver;
use crate::chain::build::BuiltChain;
use crate::chain::rules::ChainRules;
use crate::interface::{Answer, SolveRequest};

/// The most steps that are summed one by one in discrete time. So many take some seconds.
const MAX_STEPS: f64 = 1e6;

impl MeasureCall<'_> {
    fn end(self) -> Bounded {
        self.scalar.expect("`accumulated` has a horizon")
    }

    /// The call of `at` whose states and methods stand for those of all times: at the horizon, or at 1 if that is
    /// infinite.
    fn at_the_end(self) -> Self {
        self.at(if self.end().value.is_finite() { self.end() } else { Bounded::exact(1.0) })
    }
}

/// The methods of an accumulated reward that reads the time: those of `at`, and a quadrature or a series.
pub fn plan(
    rules: &ChainRules,
    measure_call: MeasureCall,
    request: &SolveRequest,
    run: &mut Interpreter<Doubles>,
) -> Result<Answer> {
    measure_call.measure.check_scalar(measure_call.end().value, rules.is_discrete)?;
    let plan = rules.submit(measure_call.at_the_end(), request, run, solver::plan)?;
    Ok(Answer {
        methods: plan.methods.with(if rules.is_discrete { Method::Series } else { Method::Quadrature }),
        ..plan
    })
}

/// Computes ∫ E r(X(t), t) dt up to the horizon or, in discrete time, the sum over the steps before it. Fails if `at`
/// would be simulated.
pub fn answer(
    rules: &ChainRules,
    measure_call: MeasureCall,
    request: &SolveRequest,
    run: &mut Interpreter<Doubles>,
) -> Result<Answer> {
    let (plan, end) = (plan(rules, measure_call, request, run)?, measure_call.end());
    if plan.methods.is_simulated() {
        let error =
            Error::accuracy("a reward that reads `time()` can be accumulated only where the model has an exact method");
        return Err(error.hint("`plan` shows which clocks are simulated; `at` works with them"));
    }
    let built = query::pose(rules, measure_call.at_the_end(), request, run)?.built;
    let mut reward = MeanReward { rules, measure_call, built, request, run };
    let value = match end.value {
        _ if !rules.is_discrete => relitab_calculus::integral(&mut reward, [0.0, end.value])?,
        f64::INFINITY => relitab_calculus::series(&mut reward, 0.0)?,
        ..=MAX_STEPS => (0..end.value as u32).try_fold(Bounded::exact(0.0), |sum, step| {
            Ok::<_, Error>(sum.plus(reward.at(Bounded::exact(step.into()))?))
        })?,
        _ => return Err(Error::accuracy("a reward that reads `time()` is summed over a million steps at most")),
    };
    Ok(Answer { value, ..plan })
}

/// The mean reward E r(X(t), t), as a function of the time.
struct MeanReward<'a, 'r> {
    rules: &'a ChainRules,
    measure_call: MeasureCall<'a>,
    built: Rc<BuiltChain>,
    request: &'a SolveRequest<'a>,
    run: &'a mut Interpreter<'r, Doubles>,
}

impl Piecewise for MeanReward<'_, '_> {
    fn at(&mut self, time: Bounded) -> Result<Bounded> {
        Ok(self.rules.submit(self.measure_call.at(time), self.request, self.run, solver::solve)?.value)
    }

    /// A mean lies between the least and the greatest reward.
    fn extent(&mut self, times: Span) -> Extent {
        let call = self.measure_call.call;
        if !call.counted.is_empty() {
            return Extent::UNKNOWN;
        }
        let reward = call.argument(Role::Reward).expect("`accumulated` has a reward");
        let of_states =
            in_each_state(reward, call, &self.built.states, self.run, |run| run.extent(reward, times).values);
        Extent { values: of_states.into_iter().reduce(Enclosure::with).unwrap_or(Enclosure::ANY), is_rough: true }
    }

    fn breakpoints(&mut self, times: Span) -> Option<Vec<Breakpoint>> {
        of_a_call(self.rules, self.measure_call.call, times, Break::Centre, self.request, self.run).ok()?
    }

    fn mesh(&self) -> Mesh {
        self.request.strategy.mesh
    }
}
