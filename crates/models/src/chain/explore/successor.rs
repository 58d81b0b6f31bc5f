//! The successor function: where a state leads, and with what weights. Every explorer calls it, in its own arithmetic.

use relitab_arithmetic::Doubt;
use relitab_base::{Result, number};
use relitab_expr::{Allowed, Arithmetic, Code, Interpreter, Operands, Operator, REST, Trend};
use relitab_markov::{SUM_TOLERANCE, WEIGHTS};
use smallvec::SmallVec;

use crate::chain::rules::{ChainRules, CompiledBranch, CompiledTransition};

/// The values that a rate or a probability may have.
const WEIGHT: Allowed = Allowed::between(*WEIGHTS.start(), *WEIGHTS.end()).or_zero();
/// The values that a partial sum of probabilities may have.
const AT_MOST_ONE: Allowed = Allowed::between(0.0, 1.0 + SUM_TOLERANCE);
/// The normal doubles. A product of two weights below these has lost digits.
const NORMAL: Allowed = Allowed::between(f64::MIN_POSITIVE, f64::MAX);

/// A visitor of the branches that leave one state, in the order of the transitions and their branches.
pub trait SuccessorVisitor<A: Arithmetic> {
    /// Whether a weight that reads the time is evaluated at the interpreter's time, and not given as 1.
    const KNOWS_THE_TIME: bool = false;

    /// Notes that the guard of a transition holds, at the values of its loop variables that are in the frame.
    fn enabled(&mut self, _transition: usize, _run: &Interpreter<A>) {}

    /// Notes that the transition can fire, with its rate or weight, or 1 for a clock. Its branches follow.
    fn fires(&mut self, _weight: &A::Number) {}

    /// Notes a branch whose weight is 0.
    fn untaken(&mut self) {}

    /// Notes a branch of positive weight. The weight is a rate or, for a clock and in discrete time, a probability.
    fn taken(&mut self, branch: &CompiledBranch, weight: A::Number, run: &mut Interpreter<A>) -> Result<()>;

    /// Notes the weight that some probabilities leave over, where staying put matters: for a clock, for an
    /// immediate transition, and in discrete time.
    fn stays(&mut self, _weight: A::Number, _run: &mut Interpreter<A>) -> Result<()> {
        Ok(())
    }

    /// Notes that all transitions have fired, and whether they were immediate ones.
    fn ends(&mut self, _is_vanishing: bool) {}
}

/// Follows every transition from the state whose variables are in the first slots.
pub fn visit_successors<A: Arithmetic>(
    rules: &ChainRules,
    visitor: &mut impl SuccessorVisitor<A>,
    run: &mut Interpreter<A>,
) -> Result<()> {
    visit_some_successors(rules, |_| true, visitor, run)
}

/// Follows the wanted transitions from the state whose variables are in the first slots.
#[inline]
pub fn visit_some_successors<A: Arithmetic>(
    rules: &ChainRules,
    is_wanted: impl Fn(&CompiledTransition) -> bool,
    visitor: &mut impl SuccessorVisitor<A>,
    run: &mut Interpreter<A>,
) -> Result<()> {
    let mut firing = StateFiring::new(rules, run.numbers);
    if rules.has_immediates {
        let is_immediate = |transition: &CompiledTransition| transition.priority.is_some();
        for_each_enabled(rules, is_immediate, run, |index, run| firing.compete(&rules.transitions[index], run))?;
    }
    for_each_enabled(rules, is_wanted, run, |index, run| {
        visitor.enabled(index, run);
        firing.fire(&rules.transitions[index], visitor, run)
    })?;
    firing.finish(visitor, run)
}

/// Does some work for each instance of the wanted transitions whose guard holds, with its loop variables in the frame.
#[inline]
fn for_each_enabled<A: Arithmetic>(
    rules: &ChainRules,
    is_wanted: impl Fn(&CompiledTransition) -> bool,
    run: &mut Interpreter<A>,
    mut work: impl FnMut(usize, &mut Interpreter<A>) -> Result<()>,
) -> Result<()> {
    let numbers = run.numbers;
    for index in candidates(rules, run).filter(|index| is_wanted(&rules.transitions[*index])) {
        let transition = &rules.transitions[index];
        let is_source = is_source(transition, run)?;
        if numbers.is_zero(&is_source) {
            continue;
        }
        numbers.under(&is_source, || {
            transition.loops.each(run, &mut |run| {
                let guard = transition.when.as_ref().map_or(Ok(numbers.whole(1)), |when| run.condition(when))?;
                if numbers.is_zero(&guard) { Ok(()) } else { numbers.under(&guard, || work(index, run)) }
            })
        })?;
    }
    Ok(())
}

/// How many transitions the interpreter tries in the state whose variables are in the first slots.
pub fn count_candidates<A: Arithmetic>(rules: &ChainRules, run: &Interpreter<A>) -> usize {
    candidates(rules, run).count()
}

/// The transitions that the state may enable, in their order.
fn candidates<A: Arithmetic>(rules: &ChainRules, run: &Interpreter<A>) -> impl Iterator<Item = usize> + use<A> {
    let mut found: SmallVec<[usize; 16]> = SmallVec::new();
    let Some(dispatch) = &rules.dispatch else { return (0..rules.transitions.len()).chain(found) };
    dispatch.gather(&|slot| run.numbers.nearest(run.frame.get(slot)), &mut found);
    found.sort_unstable();
    (0..0).chain(found)
}

/// Whether the state is one of the named ones that a transition leaves.
#[inline]
fn is_source<A: Arithmetic>(transition: &CompiledTransition, run: &Interpreter<A>) -> Result<A::Number> {
    let (numbers, state) = (run.numbers, run.frame.get(0));
    let mut count = numbers.whole(transition.from.is_empty().into());
    for from in &transition.from {
        count = numbers.add(&count, &numbers.operate(Operator::Equal, state, &numbers.whole(*from as i64))?)?;
    }
    Ok(count)
}

/// Fires the transitions that are enabled in one state, one by one.
pub struct StateFiring<'r, A: Arithmetic> {
    rules: &'r ChainRules,
    /// The sum of the probabilities of the transitions so far, in discrete time.
    total: A::Number,
    /// The highest priority of an immediate transition that can fire; `None` in a state in which time passes.
    priority: Option<i64>,
}

impl<'r, A: Arithmetic> StateFiring<'r, A> {
    /// Begins a state, with no transition fired yet.
    pub fn new(rules: &'r ChainRules, numbers: &A) -> Self {
        Self { rules, total: numbers.whole(0), priority: None }
    }

    /// Notes the priority of an enabled transition, if it is immediate. All must compete before any fires.
    pub fn compete(&mut self, transition: &CompiledTransition, run: &mut Interpreter<A>) -> Result<()> {
        let Some(priority) = &transition.priority else { return Ok(()) };
        if let Some(code) = transition.weights().chain([priority]).find(|code| run.reads_time(code)) {
            return Err(code.place.error("an immediate transition cannot read `time()`"));
        }
        if !run.numbers.is_zero(&weight(&transition.timing, "weight", run)?) {
            self.priority = self.priority.max(Some(run.whole(priority)?));
        }
        Ok(())
    }

    /// Whether an immediate transition fires, so that no time passes in the state.
    pub fn is_vanishing(&self) -> bool {
        self.priority.is_some()
    }

    /// Evaluates the weights of an enabled transition, checks them, and hands its branches to the visitor.
    pub fn fire<V: SuccessorVisitor<A>>(
        &mut self,
        transition: &CompiledTransition,
        visitor: &mut V,
        run: &mut Interpreter<A>,
    ) -> Result<()> {
        let priority = transition.priority.as_ref().map(|priority| run.whole(priority)).transpose()?;
        if priority != self.priority {
            transition.branches.iter().for_each(|_| visitor.untaken());
            return Ok(());
        }
        if !V::KNOWS_THE_TIME && transition.varies(run) {
            return fire_with_unit_weights(transition, visitor, run);
        }
        let (numbers, timing) = (run.numbers, &transition.timing);
        let rate = match transition.clock {
            Some(_) => numbers.whole(1),
            None => weight(timing, if self.is_vanishing() { "weight" } else { self.rules.weight_name() }, run)?,
        };
        if numbers.is_zero(&rate) {
            transition.branches.iter().for_each(|_| visitor.untaken());
            return Ok(());
        }
        visitor.fires(&rate);
        numbers.under(&rate, || self.follow_branches(transition, &rate, visitor, run))?;

        if self.rules.shares_steps_equally {
            self.total = numbers.operate(Operator::Or, &self.total, &numbers.masked(numbers.whole(1)))?;
        } else if self.rules.is_discrete && !self.is_vanishing() {
            self.total = numbers.add(&self.total, &numbers.masked(rate))?;
            check_sum(&self.total, "the probabilities of a step", timing, numbers)?;
        }
        Ok(())
    }

    fn follow_branches(
        &self,
        transition: &CompiledTransition,
        rate: &A::Number,
        visitor: &mut impl SuccessorVisitor<A>,
        run: &mut Interpreter<A>,
    ) -> Result<()> {
        let numbers = run.numbers;
        if let [only @ CompiledBranch { probability: None, .. }] = &transition.branches[..] {
            return visitor.taken(only, rate.clone(), run);
        }

        let mut shared_out = numbers.whole(0);
        for branch in &transition.branches {
            let share = probability(branch, run)?;
            shared_out = numbers.add(&shared_out, &share)?;
            if let Some(code) = &branch.probability {
                check_sum(&shared_out, "the branches' probabilities", code, numbers)?;
            }
            if numbers.is_zero(&share) {
                visitor.untaken();
                continue;
            }
            numbers.under(&share, || {
                let weight = numbers.multiply(rate, &share)?;
                match numbers.violation(&weight, NORMAL) {
                    Some(_) => Err(transition.timing.place.error("a branch of this is below 1e-308")),
                    None => visitor.taken(branch, weight, run),
                }
            })?;
        }

        if self.rules.is_discrete || transition.clock.is_some() || self.is_vanishing() {
            stay(rate, shared_out, visitor, run)?;
        }
        Ok(())
    }

    /// Ends the state. In discrete time, the visitor is given the probability that the transitions leave over.
    pub fn finish(self, visitor: &mut impl SuccessorVisitor<A>, run: &mut Interpreter<A>) -> Result<()> {
        visitor.ends(self.is_vanishing());
        let idles = self.rules.is_discrete && !self.is_vanishing();
        if idles { stay(&run.numbers.whole(1), self.total, visitor, run) } else { Ok(()) }
    }
}

/// Fires a transition whose weights read the time. Each weight that is not always 0 is given as 1, and the
/// time-dependent rates supply the true value as a factor.
fn fire_with_unit_weights<A: Arithmetic>(
    transition: &CompiledTransition,
    visitor: &mut impl SuccessorVisitor<A>,
    run: &mut Interpreter<A>,
) -> Result<()> {
    let never_fires = transition.clock.is_none() && run.trend(&transition.timing) == Trend::Zero;
    for branch in &transition.branches {
        if never_fires || branch.probability.as_ref().is_some_and(|code| run.trend(code) == Trend::Zero) {
            visitor.untaken();
        } else {
            visitor.taken(branch, run.numbers.whole(1), run)?;
        }
    }
    if transition.clock.is_some() { visitor.stays(run.numbers.whole(1), run) } else { Ok(()) }
}

/// Tells the visitor of the part of a weight that some probabilities leave over.
fn stay<A: Arithmetic>(
    weight: &A::Number,
    sum: A::Number,
    visitor: &mut impl SuccessorVisitor<A>,
    run: &mut Interpreter<A>,
) -> Result<()> {
    let numbers = run.numbers;
    let rest = numbers.call(&REST, Operands { law: None, numbers: &[sum] })?;
    if numbers.is_zero(&rest) { Ok(()) } else { visitor.stays(numbers.multiply(weight, &rest)?, run) }
}

fn check_sum<A: Arithmetic>(sum: &A::Number, what: &str, last: &Code, numbers: &A) -> Result<()> {
    let Some(sum) = numbers.violation(sum, AT_MOST_ONE) else { return Ok(()) };
    Err(last.place.error(format!("{what} come to {} with this one, which is above 1", number::brief(sum, 12))))
}

/// Fails if the weight of a path through immediate transitions has underflowed.
pub fn check_product<A: Arithmetic>(weight: &A::Number, rules: &ChainRules, numbers: &A) -> Result<()> {
    let error = |_| rules.place.error("a way through the immediate transitions has a weight below 1e-308");
    numbers.violation(weight, NORMAL).map(error).map_or(Ok(()), Err)
}

/// Evaluates the probability of a branch, which is 1 if none is given.
pub fn probability<A: Arithmetic>(branch: &CompiledBranch, run: &mut Interpreter<A>) -> Result<A::Number> {
    branch.probability.as_ref().map_or(Ok(run.numbers.whole(1)), |code| weight(code, "probability", run))
}

/// Evaluates a rate or a probability, and checks its range. The value is 0 only if it is so by the decimals as typed.
#[inline]
pub fn weight<A: Arithmetic>(code: &Code, what: &str, run: &mut Interpreter<A>) -> Result<A::Number> {
    let weight = run.settled_number(Doubt::Sign, code)?;
    let Some(value) = run.numbers.violation(&weight, WEIGHT) else { return Ok(weight) };
    let shown = number::brief(value, 10);
    Err(code.place.error(match value < 0.0 {
        true => format!("this {what} is negative: {shown}"),
        false => format!("this {what} is {shown}, outside 1e-300 to 1e300"),
    }))
}
