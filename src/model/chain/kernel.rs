//! A Markov model as one tape, from a state to the rate and the target of each branch.

use super::packing::Packing;
use super::rules::{Rules, Transition};
use super::space::SUM_TOLERANCE;
use crate::expr::{Code, Context, Lowering, Node, Operator, Tape};

pub(crate) struct Kernel {
    pub tape: Tape,
    pub arrows: Vec<Arrow>,
    /// Sums of probabilities, which are NaN if they are above 1.
    pub sums: Vec<Node>,
    /// Where this holds, no arrow counts.
    pub stop: Option<Node>,
}

pub(crate) struct Arrow {
    /// 0 where the branch is not taken.
    pub rate: Node,
    pub set: Vec<(usize, Node)>,
    /// The target's packed key.
    pub target: Node,
}

struct Builder<'a, C> {
    lowering: Lowering<'a, C>,
    rules: &'a Rules,
    packing: &'a Packing,
    key: Node,
    total: Node,
    arrows: Vec<Arrow>,
    sums: Vec<Node>,
}

impl Kernel {
    /// The input after the variables is the state's key. `stop` is a condition, with the slot of
    /// its first variable and the frame around it. `None` if the model does not fit on a tape.
    pub fn new(
        rules: &Rules,
        packing: &Packing,
        context: &mut impl Context,
        frame: &[f64],
        stop: Option<(&Code, usize, &[f64])>,
    ) -> Option<Self> {
        let variables = rules.ranges.len();
        let mut lowering = Lowering::new(context, frame, 0..variables);
        let (key, total) = (lowering.tape.input(variables), lowering.tape.constant(0.0));
        let mut builder = Builder { lowering, rules, packing, key, total, arrows: Vec::new(), sums: Vec::new() };
        rules.transitions.iter().try_for_each(|transition| builder.instances(transition, 0))?;
        builder.stay(builder.total, None);
        let Builder { mut lowering, arrows, sums, .. } = builder;
        let stop = match stop {
            Some((code, first_slot, around)) => {
                let tape = &mut lowering.tape;
                let slot = |(slot, value): (usize, &f64)| {
                    if (first_slot..first_slot + variables).contains(&slot) {
                        tape.input(slot - first_slot)
                    } else {
                        tape.constant(*value)
                    }
                };
                lowering.slots = around.iter().enumerate().map(slot).collect();
                Some(lowering.number(code)?)
            }
            None => None,
        };
        Some(Self { tape: lowering.tape, arrows, sums, stop })
    }
}

impl<C: Context> Builder<'_, C> {
    fn instances(&mut self, transition: &Transition, depth: usize) -> Option<()> {
        let Some((slot, ends)) = transition.loops.0.get(depth) else { return self.instance(transition) };
        self.lowering.range(ends.each_ref())?.try_for_each(|value| {
            self.lowering.slots[*slot] = self.lowering.tape.constant(value as f64);
            self.instances(transition, depth + 1)
        })
    }

    fn weight(&mut self, code: &Code) -> Option<Node> {
        self.lowering.number(code).map(|node| self.lowering.tape.within(node, [0.0, 1e300], false))
    }

    fn instance(&mut self, transition: &Transition) -> Option<()> {
        let (state, mut guard) =
            (self.lowering.slots[0], self.lowering.tape.constant(f64::from(transition.from.is_empty())));
        for from in &transition.from {
            let is_there = self.lowering.tape.with(Operator::Equal, state, *from as f64);
            guard = self.lowering.tape.binary(Operator::Or, guard, is_there);
        }
        if let Some(when) = &transition.when {
            guard = self.lowering.number(when).map(|when| self.lowering.tape.only_if(guard, when))?;
        }
        if self.lowering.tape.as_constant(guard) == Some(0.0) {
            return Some(());
        }
        let rate = self.weight(&transition.timing).map(|rate| self.lowering.tape.only_if(guard, rate))?;
        let mut taken = self.lowering.tape.constant(0.0);
        for branch in &transition.branches {
            let mut arrow = Arrow { rate, set: Vec::new(), target: self.key };
            let share = match &branch.probability {
                Some(share) => self.weight(share).map(|share| self.lowering.tape.only_if(rate, share))?,
                None => self.lowering.tape.constant(1.0),
            };
            arrow.rate = self.lowering.tape.binary(Operator::Multiply, rate, share);
            taken = self.lowering.tape.binary(Operator::Add, taken, share);
            for (variable, code) in &branch.set {
                let (value, old, (range, place)) =
                    (self.lowering.number(code)?, self.lowering.slots[*variable], self.packing.field(*variable));
                let tape = &mut self.lowering.tape;
                let checked = tape.within(value, range, true);
                let change = tape.binary(Operator::Subtract, checked, old);
                let shift = tape.with(Operator::Multiply, change, place);
                arrow.target = tape.binary(Operator::Add, arrow.target, shift);
                arrow.set.push((*variable, value));
            }
            self.arrows.push(arrow);
        }
        if self.rules.is_discrete {
            self.total = self.lowering.tape.binary(Operator::Add, self.total, rate);
        }
        self.stay(taken, Some(rate));
        Some(())
    }

    /// Checks a sum of probabilities. In discrete time, what it leaves over stays put.
    fn stay(&mut self, sum: Node, rate: Option<Node>) {
        let tape = &mut self.lowering.tape;
        let checked = tape.within(sum, [0.0, 1.0 + SUM_TOLERANCE], false);
        self.sums.extend(Some(checked).filter(|checked| tape.as_constant(*checked).is_none_or(f64::is_nan)));
        if self.rules.is_discrete {
            let one = tape.constant(1.0);
            let rest = tape.binary(Operator::Subtract, one, sum);
            let counts = tape.with(Operator::Greater, rest, 4.0 * f64::EPSILON);
            let rest = tape.only_if(counts, rest);
            let rate = tape.binary(Operator::Multiply, rate.unwrap_or(one), rest);
            self.arrows.extend((tape.as_constant(rest) != Some(0.0)).then_some(Arrow {
                rate,
                set: Vec::new(),
                target: self.key,
            }));
        }
    }
}
