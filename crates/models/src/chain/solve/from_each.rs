//! Measures as if the model started in each of some states, and the expressions that read them.

use relitab_arithmetic::{Bounded, ROUNDING};
use relitab_base::{Error, Result};
use relitab_expr::{Call, Code, Doubles, Frame, Interpreter, Op};
use relitab_markov::Method;
use relitab_measures::{Quantity, Sought};

use super::filter;
use super::query::{MeasureCall, pose_to};
use crate::cache::Cached;
use crate::chain::build::BuiltChain;
use crate::chain::explore::packing::{Packing, ValuesByState};
use crate::chain::explore::successor::{SuccessorVisitor, visit_successors};
use crate::chain::rules::{ChainRules, CompiledBranch};
use crate::interface::SolveRequest;

/// The roundings in the two sums over a state's transitions and in their quotient, beside one for each transition.
const ROUNDINGS_OF_A_MEAN: f64 = 4.0;

/// Evaluates expressions over states, which may read measures that start from each state.
pub struct FromEach<'a> {
    pub rules: &'a ChainRules,
    /// The built model. It has all its states, unless no measure is read.
    pub cached: &'a Cached<BuiltChain>,
    pub request: &'a SolveRequest<'a>,
}

impl FromEach<'_> {
    /// The built model whose states the expressions are evaluated in.
    pub fn built(&self) -> &BuiltChain {
        &self.cached.0
    }

    /// Evaluates a reward or a condition in every state. The state's variables go to `first_slot` and on.
    pub fn in_all_states(
        &self,
        code: &Code,
        first_slot: usize,
        run: &mut Interpreter<Doubles>,
    ) -> Result<ValuesByState> {
        let states = &self.built().states;
        if !matches!(code.op, Op::Columns(_)) {
            return states.values(code, first_slot, self.rules, run);
        }
        let numbers = self.in_states(&Vec::from_iter(0..states.count()), code, first_slot, run)?;
        Ok(ValuesByState {
            values: numbers.iter().map(|number| number.value).collect(),
            radii: numbers.iter().map(|number| number.radius()).collect(),
        })
    }

    /// Evaluates an expression in some states, after solving the measures that it reads. A value may be infinite.
    pub fn in_states(
        &self,
        states: &[usize],
        code: &Code,
        first_slot: usize,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Vec<Bounded>> {
        let (mut columns, mut body) = (Vec::new(), code);
        if let Op::Columns(of_measures) = &code.op {
            for (slot, (sought, part)) in
                (of_measures.first_slot..).zip(of_measures.wanted.iter().zip(&of_measures.parts))
            {
                let Op::Measure(call) = &part.op else { unreachable!("a column is a measure") };
                columns.push((slot, self.measure(states, call, *sought, run).map_err(|error| error.at(&part.place))?));
            }
            body = of_measures.body();
        }

        let in_state = |(row, state): (usize, &usize)| {
            let (key, packing) = self.built().states.key(*state);
            packing.enter(key, first_slot, run);
            columns.iter().for_each(|(slot, column)| run.frame.set(*slot, column[row]));
            run.number(body).map_err(|error| packing.in_state(error, key, self.rules))
        };
        states.iter().enumerate().map(in_state).collect()
    }

    fn measure(
        &self,
        states: &[usize],
        call: &Call,
        sought: Sought,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Vec<Bounded>> {
        if let Quantity::Filtered(kind) = call.measure.quantity {
            return filter::in_states(self, states, kind, call, run);
        }
        if !self.built().process.is_a_plain_chain() {
            let error = Error::input("this is asked from each state, which needs a Markov chain with constant rates");
            return Err(error.hint("with clocks or `time()`, `P=?`, `S=?` and `R=?` work from the one initial state"));
        }
        if let Quantity::Next = call.measure.quantity {
            let is_possible = |probability: Bounded| Bounded::exact(f64::from(probability.value > 0.0));
            let probabilities = self.after_a_transition(states, call, run)?;
            return Ok(if sought == Sought::Value {
                probabilities
            } else {
                probabilities.into_iter().map(is_possible).collect()
            });
        }

        let posed = pose_to(self.cached.clone(), self.rules, MeasureCall::new(call, run)?, self.request, run)?;
        let mut options = self.request.options;
        options.sampling.is_forced = false;
        let (values, methods) = self.rules.with_solver(&posed, self.request, run, |solver, _| {
            solver.solve_from(states, (&posed.query, &posed.errors), sought, &options)
        })?;
        self.request.method_log.note(methods);
        Ok(values)
    }

    /// The probability that a condition holds after one transition from each of some states, which is PRISM's `X`. A
    /// state that has no transition stays as it is.
    fn after_a_transition(
        &self,
        states: &[usize],
        call: &Call,
        run: &mut Interpreter<Doubles>,
    ) -> Result<Vec<Bounded>> {
        if self.rules.has_clocks() || self.rules.has_immediates {
            return Err(Error::input("`X` needs a model whose transitions all have rates or probabilities"));
        }
        let (built, holds) = (self.built(), self.in_all_states(&call.arguments[0], call.first_slot, run)?.values);
        let (good, all) = (built.process.flows(&holds), built.process.flows(&vec![1.0; holds.len()]));
        self.request.method_log.note(Method::Exploration.into());

        let run = &mut run.in_frame(Frame::default());
        let from = |state: &usize| {
            let (key, packing) = built.states.key(*state);
            let mut returns = SelfLoops { rules: self.rules, packing, key, weight: 0.0, branches: 0.0 };
            packing.enter(key, 0, run);
            visit_successors(self.rules, &mut returns, run)?;

            let (good, all) = (good[*state] + returns.weight * holds[*state], all[*state] + returns.weight);
            let error = 2.0 * (built.weight_error + ROUNDING * (ROUNDINGS_OF_A_MEAN + returns.branches));
            Ok(if all == 0.0 { Bounded::exact(holds[*state]) } else { Bounded::computed(good / all, error) })
        };
        states.iter().map(from).collect()
    }
}

/// Sums the transitions that lead back to their own state, which a chain does not keep.
struct SelfLoops<'a> {
    rules: &'a ChainRules,
    packing: &'a Packing,
    key: &'a [u64],
    weight: f64,
    branches: f64,
}

impl SuccessorVisitor<Doubles> for SelfLoops<'_> {
    fn taken(&mut self, branch: &CompiledBranch, weight: Bounded, run: &mut Interpreter<Doubles>) -> Result<()> {
        self.branches += 1.0;
        if self.packing.target(self.key, branch, self.rules, run)?[..] == *self.key {
            self.stays(weight, run)
        } else {
            Ok(())
        }
    }

    fn stays(&mut self, weight: Bounded, _: &mut Interpreter<Doubles>) -> Result<()> {
        self.weight += weight.value;
        Ok(())
    }
}
