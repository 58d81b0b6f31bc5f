//! Variables without an upper end, by truncation.
//!
//! Such a variable is held at a cut, which rises until what lies beyond it cannot matter. `tail` bounds that from the
//! solution of the truncated model, and `far` tells how the model behaves where no state has been built.

mod far;
mod tail;

use relitab_arithmetic::Bounded;
use relitab_base::number::NEGLIGIBLE;
use relitab_base::{Error, ErrorKind, Result};
use relitab_expr::{Doubles, Interpreter, Op};
use relitab_markov::{Effort, Method};
use relitab_measures::Quantity;

use super::explore::space::TRAP_AT_A_CUT;
use super::rules::ChainRules;
use super::solve::query::{self, MeasureCall};
use super::solve::response::Task;
use crate::interface::{Answer, SolveRequest};
use tail::{Tail, Truncated};

/// The first cut for the first computation, and for the second.
const FIRST_CUTS: [i64; 2] = [32, 48];
/// The most states of a truncated Markov chain. A cut that needs more is not tried.
const MAX_STATES: usize = 4_000_000;
/// The most states beside general clocks, whose solvers take far longer for each.
const MAX_STATES_WITH_CLOCKS: usize = 70_000;
/// What is cut off may take this share of the error that the methods promise.
const SHARE_OF_THE_ERROR: f64 = 0.1;
/// The share that takes its place for tight work.
const TIGHT_SHARE: f64 = 1e-5;
/// A cut rises by at most this factor in one step, since the decay that it is chosen by may not last.
const MAX_RISE: i64 = 16;

/// The cuts at which a model is first built; empty if all its variables have an upper end. Immediate transitions must
/// come to rest below them.
pub fn first_cuts(rules: &ChainRules, request: &SolveRequest, run: &mut Interpreter<Doubles>) -> Result<Vec<i64>> {
    let (endless, [first, second]) = (rules.endless_variables(run)?, FIRST_CUTS);
    let cut = |variable: usize| if endless.contains(&variable) { request.strategy.mesh.pick(first, second) } else { 0 };
    let mut cuts: Vec<i64> = if endless.is_empty() { Vec::new() } else { (0..rules.ranges.len()).map(cut).collect() };
    while rules.has_immediates && cuts.iter().any(|cut| (1..MAX_STATES_WITH_CLOCKS as i64).contains(cut)) {
        match query::whole(rules, &SolveRequest { cuts: &cuts, ..*request }, run) {
            Err(error) if error.message() == TRAP_AT_A_CUT => cuts.iter_mut().for_each(|cut| *cut *= 4),
            _ => break,
        }
    }
    Ok(cuts)
}

/// Solves or plans a call, of a model whose variables need not have an upper end.
pub fn answer(
    rules: &ChainRules,
    measure_call: MeasureCall,
    task: Task,
    request: &SolveRequest,
    run: &mut Interpreter<Doubles>,
) -> Result<Answer> {
    let cuts = first_cuts(rules, request, run)?;
    let Some(endless) = cuts.iter().position(|cut| *cut > 0) else {
        return rules.respond(measure_call, task, request, run);
    };
    if measure_call.call.arguments.iter().any(|code| matches!(code.op, Op::Columns(_))) {
        return Err(rules.needs_an_upper_end(endless));
    }
    let is_a_count = matches!(measure_call.measure.quantity, Quantity::States);
    if is_a_count || task == Task::Plan {
        let first = rules.respond(measure_call, task, &SolveRequest { cuts: &cuts, ..*request }, run)?;
        return Ok(match is_a_count {
            true => Answer { value: Bounded::exact(f64::INFINITY), ..first },
            false => Answer { methods: first.methods.with(Method::Truncation), ..first },
        });
    }

    // An exact method chooses the cuts, even where the value is then to be simulated.
    let mut unforced = *request;
    unforced.options.sampling.is_forced = false;
    let mut search = CutSearch { rules, measure_call, request: &unforced, cuts };
    let mut answer = search.settled(run)?;
    if request.options.sampling.is_forced {
        answer = rules.respond(measure_call, task, &SolveRequest { cuts: &search.cuts, ..*request }, run)?;
    }
    Ok(Answer { methods: answer.methods.with(Method::Truncation), ..answer })
}

/// The search for cuts that are high enough for one call.
struct CutSearch<'a> {
    rules: &'a ChainRules,
    measure_call: MeasureCall<'a>,
    request: &'a SolveRequest<'a>,
    /// The cut of each variable, or 0 for one that has an upper end.
    cuts: Vec<i64>,
}

impl CutSearch<'_> {
    /// Raises the cuts until they suffice, and gives the answer with what is cut off in its bound.
    fn settled(&mut self, run: &mut Interpreter<Doubles>) -> Result<Answer> {
        let (rules, measure_call) = (self.rules, self.measure_call);
        loop {
            let cuts = self.cuts.clone();
            let request = &SolveRequest { cuts: &cuts, ..*self.request };
            let posed = query::pose(rules, MeasureCall { has_a_reward: false, ..measure_call }, request, run)?;
            let (states, truncated) = (posed.built.states.count(), Truncated { rules, measure_call, posed, request });
            let least = truncated.least_cuts(run)?;
            if least != cuts {
                self.raise_to(least, states)?;
                continue;
            }

            let answer =
                rules.respond(measure_call, Task::Solve, request, run).map_err(|error| self.after_a_rise(error))?;
            let (allowed, mut higher, mut error, mut is_estimated) =
                (self.allowed_error(&answer), cuts.clone(), 0.0, false);
            for variable in (0..cuts.len()).filter(|variable| cuts[*variable] > 0) {
                match truncated.tail(variable, &answer, allowed, run).map_err(|error| self.after_a_rise(error))? {
                    Tail::Bounded(bound) => error += bound,
                    Tail::Estimated(bound) => (error, is_estimated) = (error + bound, true),
                    Tail::Matters { rise } => higher[variable] *= rise.clamp(2, MAX_RISE),
                    Tail::Escapes => return Ok(Answer { value: Bounded::exact(f64::INFINITY), ..answer }),
                }
            }
            if higher == cuts && is_estimated {
                let change = self.change_at_lower_cuts(answer.value, run)?;
                error += change;
                higher.iter_mut().filter(|_| change > 2.0 * allowed).for_each(|cut| *cut *= 2);
            }
            if higher == cuts {
                return Ok(Answer { value: answer.value.widened(error), ..answer });
            }
            self.raise_to(higher, states)?;
        }
    }

    /// The error that the tail of one variable may add to an answer.
    fn allowed_error(&self, answer: &Answer) -> f64 {
        let share = if self.request.options.effort == Effort::Tight { TIGHT_SHARE } else { SHARE_OF_THE_ERROR };
        let variables = self.cuts.iter().filter(|cut| **cut > 0).count() as f64;
        let promised = answer.methods.with(Method::Truncation).bound() * answer.value.value.abs();
        (share * promised.max(answer.value.radius()) / variables).max(NEGLIGIBLE)
    }

    /// How far the value moves if the outer quarter of each range is cut off too, beyond what its bounds explain.
    fn change_at_lower_cuts(&self, value: Bounded, run: &mut Interpreter<Doubles>) -> Result<f64> {
        let cuts: Vec<i64> = self.cuts.iter().map(|cut| cut - cut / 4).collect();
        let lower = self
            .rules
            .respond(self.measure_call, Task::Solve, &SolveRequest { cuts: &cuts, ..*self.request }, run)?
            .value;
        Ok(if lower.value == value.value {
            0.0
        } else {
            ((lower.value - value.value).abs() - lower.radius() - value.radius()).max(0.0)
        })
    }

    /// Takes higher cuts, or twice the present ones if those would give too many `states`. Fails if these would too.
    fn raise_to(&mut self, higher: Vec<i64>, states: usize) -> Result<()> {
        let most =
            if self.rules.has_clocks() { MAX_STATES_WITH_CLOCKS } else { MAX_STATES }.min(self.request.max_states);
        let doubled = self.cuts.iter().zip(&higher).map(|(cut, higher)| (2 * cut).min(*higher)).collect();
        let rising = self.cuts.iter().zip(&higher).position(|(cut, higher)| higher > cut).expect("some cut rises");
        let fits = |cuts: &Vec<i64>| {
            let rises =
                cuts.iter().zip(&self.cuts).filter(|(_, old)| **old > 0).map(|(new, old)| *new as f64 / *old as f64);
            states as f64 * rises.product::<f64>() <= most as f64 && cuts.iter().all(|cut| *cut <= MAX_STATES as i64)
        };
        self.cuts = [higher, doubled].into_iter().find(fits).ok_or_else(|| self.out_of_reach(rising))?;
        Ok(())
    }

    /// An error of a truncated model. That it has grown too large is the fault of the highest cut.
    fn after_a_rise(&self, error: Error) -> Error {
        let highest =
            (0..self.cuts.len()).max_by_key(|variable| self.cuts[*variable]).expect("some variable has a cut");
        let is_of_the_size = error.kind() == ErrorKind::Accuracy && error.message().contains(" states");
        if is_of_the_size && self.cuts[highest] > MAX_RISE * FIRST_CUTS[1] { self.out_of_reach(highest) } else { error }
    }

    fn out_of_reach(&self, variable: usize) -> Error {
        let (name, cut) = (&self.rules.variables[variable], self.cuts[variable]);
        let error = Error::accuracy(format!("`{name}` has no upper end, and its values beyond {cut} still matter"));
        let hint = "the model may have no long run, or a tail too long to follow; an upper end makes it finite";
        error.at(&self.rules.ranges[variable][1].place).hint(hint)
    }
}
