//! Compiles a reward that counts the firings of named transitions.
//!
//! Such a reward is r(state) + Σ c(state) · firings(name). It is split here into r and each c, so that no solver meets
//! `firings`, and no coefficient is found as a difference.

use std::ops::Range;

use relitab_base::{Error, Place, Result, Text};

use super::{Compiler, NameScope, StateNames};
use crate::code::{Code, Op};
use crate::syntax::{Ast, Folding, Operator, Syntax};

/// The name of the function that counts firings.
pub const FIRINGS: &str = "firings";

/// A reward, split into the part that is earned over time and the coefficient of each name that is counted.
pub(super) struct SplitReward {
    pub over_time: Code,
    /// Each name by its position among the model's transitions, with what one firing earns.
    pub coefficients: Vec<(usize, Code)>,
}

/// The variable that stands for the count of a name until the reward is split. No user can write it.
fn placeholder(name: &str) -> String {
    format!("#{FIRINGS} {name}")
}

/// The name in `firings(name)`.
fn counted_name(arguments: &[(Option<Text>, Ast)]) -> Option<(&str, &Place)> {
    if let [(None, Ast { syntax: Syntax::Name(name), place })] = arguments { Some((name, place)) } else { None }
}

impl Compiler<'_, '_> {
    /// Compiles a reward that may count firings, in the state that is in scope.
    pub(super) fn counting_reward(&mut self, reward: &Ast, state: &StateNames) -> Result<SplitReward> {
        let mut names = Vec::new();
        if !self.names.functions().contains_key(FIRINGS) {
            counted_names(reward, state, &mut names)?;
        }
        let first = self.slots;
        names.iter().for_each(|name| _ = self.enter_local(&placeholder(&state.transitions[*name])));
        let counts = Counts(first..self.slots);

        let mut part = |wanted: Option<usize>| -> Result<Code> {
            let part = counts.linear_part(self.compile(reward)?, wanted)?;
            Ok(part.unwrap_or_else(|| constant(0.0, &reward.place)))
        };
        let over_time = part(None)?;
        let coefficients =
            (first..).zip(&names).map(|(slot, name)| Ok((*name, part(Some(slot))?))).collect::<Result<_>>()?;
        names.iter().for_each(|_| self.leave());
        Ok(SplitReward { over_time, coefficients })
    }

    /// Compiles `firings(name)`, which only `counting_reward` brings into scope.
    pub(super) fn firings(&self, function: &Text, arguments: &[(Option<Text>, Ast)]) -> Result<Op> {
        let wanted = counted_name(arguments).map(|(name, _)| placeholder(name));
        let slot = self.scopes.iter().rev().find_map(|scope| match scope {
            NameScope::Local(name, slot) if Some(name) == wanted.as_ref() => Some(*slot),
            _ => None,
        });
        slot.map(Op::Slot).ok_or_else(|| {
            let hint = "it may stand in the `e` of `steady(e)`, `accumulated(t, e)` and `accumulated_until(A, e)`, and not in a label";
            function.error("firings cannot be counted here").hint(hint)
        })
    }
}

/// Adds to `names` the transitions that a reward counts. Those in a measure within it are that measure's own.
fn counted_names(reward: &Ast, state: &StateNames, names: &mut Vec<usize>) -> Result<()> {
    match &reward.syntax {
        Syntax::Measure { .. } => Ok(()),
        Syntax::Function(function, arguments) if function.value == FIRINGS => {
            let (name, place) =
                counted_name(arguments).ok_or_else(|| function.error("`firings` takes the name of one transition"))?;
            let index = state.transitions.get_index_of(name).ok_or_else(|| unknown_transition(name, place, state))?;
            names.extend((!names.contains(&index)).then_some(index));
            Ok(())
        }
        _ => reward.children().into_iter().try_for_each(|child| counted_names(child, state, names)),
    }
}

fn unknown_transition(name: &str, place: &Place, state: &StateNames) -> Error {
    let error = place.error(format!("no transition of this model has the name `{name}`"));
    match state.transitions.is_empty() {
        true if state.members.is_empty() => error.hint(format!("give a transition the key `name: {name}`")),
        true => error.hint("a structure has no transitions; `frequency(not down, down)` counts its failures"),
        false => error.suggest(name, &state.transitions),
    }
}

fn constant(value: f64, place: &Place) -> Code {
    Code { op: Op::Constant(value.into()), place: place.clone() }
}

/// The slots that stand for counts of firings.
struct Counts(Range<usize>);

impl Counts {
    fn are_read_by(&self, code: &Code) -> bool {
        !self.0.is_empty() && code.free_slots().iter().any(|slot| self.0.contains(slot))
    }

    /// The coefficient of the count in the slot `wanted` or, without one, the part that reads no count. The result is
    /// `None` where that is 0. Fails if the code is not linear in the counts.
    fn linear_part(&self, code: Code, wanted: Option<usize>) -> Result<Option<Code>> {
        if !self.are_read_by(&code) {
            return Ok(wanted.is_none().then_some(code));
        }
        let (place, part) = (code.place, |code: Code| self.linear_part(code, wanted));
        let binary = |operator: Operator, sides: [Code; 2]| Op::Binary(operator, Box::new(sides));
        let or_zero = |part: Option<Code>| part.unwrap_or_else(|| constant(0.0, &place));
        let op = match code.op {
            Op::Slot(slot) => (wanted == Some(slot)).then(|| Op::Constant(1.0.into())),
            Op::Negate(inner) => part(*inner)?.map(|inner| Op::Negate(inner.into())),
            Op::Binary(operator @ (Operator::Add | Operator::Subtract), sides) => match sides.map(part) {
                [Ok(None), Ok(None)] => None,
                [left, right] => Some(binary(operator, [or_zero(left?), or_zero(right?)])),
            },
            Op::Binary(operator @ (Operator::Multiply | Operator::Divide), sides) if !self.are_read_by(&sides[1]) => {
                let [left, factor] = *sides;
                part(left)?.map(|left| binary(operator, [left, factor]))
            }
            Op::Binary(Operator::Multiply, sides) if !self.are_read_by(&sides[0]) => {
                let [factor, right] = *sides;
                part(right)?.map(|right| binary(Operator::Multiply, [factor, right]))
            }
            Op::If(parts) if !self.are_read_by(&parts[0]) => {
                let [condition, holds, fails] = *parts;
                Some(Op::If(Box::new([condition, or_zero(part(holds)?), or_zero(part(fails)?)])))
            }
            Op::Fold { folding: Folding::Sum, name, slot, parts }
                if !parts[..2].iter().any(|end| self.are_read_by(end)) =>
            {
                let [from, to, body] = *parts;
                part(body)?.map(|body| Op::Fold {
                    folding: Folding::Sum,
                    name,
                    slot,
                    parts: Box::new([from, to, body]),
                })
            }
            _ => {
                let error = place.error("a count of firings may only be scaled and added");
                return Err(error.hint("apply anything else to the whole measure, as in `1 / m.steady(firings(fail))`"));
            }
        };
        Ok(op.map(|op| Code { op, place }))
    }
}
