//! Reads limit states off an expression. Each has a margin, which tells how near a trial has come to its event.
//!
//! A union is split into its events, so that the search for one cannot lead away from another.

use relitab_base::Result;
use relitab_expr::{Arithmetic, Code, Interpreter, MAX, MIN, Op, Operands, Operator};
use relitab_sampling::Statistic;

use crate::program::Program;

/// Further limit states get no search of their own.
const MAX_LIMIT_STATES: usize = 16;
/// The most nodes of an expression that are looked through, with its parameters written out.
const MAX_NODES: usize = 2000;

/// One side of a comparison.
#[derive(Clone, Copy)]
pub(super) enum Side<'c> {
    Code(&'c Code),
    Number(f64),
}

/// An event as a condition on the draws.
pub(super) enum LimitState<'c> {
    /// That the first side is the lesser.
    Below([Side<'c>; 2]),
    All(Vec<Self>),
    Any(Vec<Self>),
}

/// The reader of limit states.
pub(super) struct LimitStates<'c> {
    program: &'c Program,
    nodes_left: usize,
}

/// The code that some code stands for, if it is a parameter or a measure with one definition.
fn resolved<'c>(program: &'c Program, mut code: &'c Code) -> &'c Code {
    while let Op::Global(id) = code.op
        && let Some(definition) = program.only_definition(id)
    {
        code = definition;
    }
    code
}

/// Whether some code is a comparison, or is made of conditions.
pub(super) fn is_a_condition(program: &Program, code: &Code) -> bool {
    match &resolved(program, code).op {
        Op::Binary(operator, _) => operator.gives_a_truth(),
        op => matches!(op, Op::Not(_)),
    }
}

impl<'c> LimitStates<'c> {
    /// The events of which a tail of a body is the union, or at which its value may change for a mean.
    pub fn of(program: &'c Program, body: &'c Code, statistic: Statistic) -> Vec<LimitState<'c>> {
        let (mut reader, mut found) = (Self { program, nodes_left: MAX_NODES }, Vec::new());
        match statistic {
            Statistic::Above(_) | Statistic::Below(_) if is_a_condition(program, body) => {
                reader.condition(body, matches!(statistic, Statistic::Above(_))).split_into(&mut found);
            }
            Statistic::Below(threshold) => {
                reader.below([Side::Code(body), Side::Number(threshold)]).split_into(&mut found)
            }
            Statistic::Above(threshold) => {
                reader.below([Side::Number(threshold), Side::Code(body)]).split_into(&mut found)
            }
            Statistic::Moment(_) | Statistic::Variance => reader.within(body, &mut found),
            Statistic::Quantile(_) => {}
        }
        if found.len() > MAX_LIMIT_STATES {
            let others = found.split_off(MAX_LIMIT_STATES - 1);
            found.push(LimitState::Any(others));
        }
        found
    }

    fn enter(&mut self, code: &'c Code) -> Option<&'c Op> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        Some(&resolved(self.program, code).op)
    }

    /// The event that a condition holds, or that it fails.
    fn condition(&mut self, code: &'c Code, holds: bool) -> LimitState<'c> {
        let ordered = |first: Side<'c>, second: Side<'c>| if holds { [first, second] } else { [second, first] };
        match self.enter(code) {
            Some(Op::Not(inner)) => self.condition(inner, !holds),
            Some(Op::Binary(operator @ (Operator::And | Operator::Or), sides)) => {
                let sides = sides.iter().map(|side| self.condition(side, holds)).collect();
                if (*operator == Operator::And) == holds { LimitState::All(sides) } else { LimitState::Any(sides) }
            }
            Some(Op::Binary(Operator::Less | Operator::AtMost, sides)) => {
                self.below(ordered(Side::Code(&sides[0]), Side::Code(&sides[1])))
            }
            Some(Op::Binary(Operator::Greater | Operator::AtLeast, sides)) => {
                self.below(ordered(Side::Code(&sides[1]), Side::Code(&sides[0])))
            }
            _ => LimitState::Below(ordered(Side::Number(0.5), Side::Code(code))),
        }
    }

    /// The event that one side is below another, with a `min` or a `max` on either side taken apart.
    fn below(&mut self, sides: [Side<'c>; 2]) -> LimitState<'c> {
        for (index, of_a_union) in [(0, MIN.name), (1, MAX.name)] {
            if let Side::Code(code) = sides[index]
                && let Some(Op::Function(function, arguments)) = self.enter(code)
                && [MIN.name, MAX.name].contains(&function.name)
                && arguments.len() > 1
            {
                let with = |argument: &'c Code| {
                    if index == 0 { [Side::Code(argument), sides[1]] } else { [sides[0], Side::Code(argument)] }
                };
                let events = arguments.iter().map(|argument| self.below(with(argument))).collect();
                return if function.name == of_a_union { LimitState::Any(events) } else { LimitState::All(events) };
            }
        }
        LimitState::Below(sides)
    }

    /// Adds the conditions within some arithmetic, and the places at which a `min` or a `max` of two changes sides.
    fn within(&mut self, code: &'c Code, found: &mut Vec<LimitState<'c>>) {
        if is_a_condition(self.program, code) {
            return self.condition(code, true).split_into(found);
        }
        match self.enter(code) {
            Some(Op::Function(function, sides))
                if let [first, second] = &sides[..]
                    && [MIN.name, MAX.name].contains(&function.name) =>
            {
                found.push(LimitState::Below([first, second].map(Side::Code)));
                sides.iter().for_each(|side| self.within(side, found));
            }
            Some(Op::Binary(..) | Op::Negate(_) | Op::If(_) | Op::Function(..)) => {
                resolved(self.program, code).children().iter().for_each(|child| self.within(child, found));
            }
            _ => {}
        }
    }
}

impl LimitState<'_> {
    /// Adds the events of which this one is the union.
    fn split_into(self, events: &mut Vec<Self>) {
        match self {
            Self::Any(all) => all.into_iter().for_each(|event| event.split_into(events)),
            _ => events.push(self),
        }
    }

    /// The margin, which is 0 or less where the event happens.
    pub fn margin<A: Arithmetic>(&self, run: &mut Interpreter<A>) -> Result<A::Number> {
        let (function, events) = match self {
            Self::Below(sides) => {
                let [lesser, greater] = sides.map(|side| match side {
                    Side::Code(code) => run.number(code),
                    Side::Number(number) => run.numbers.literal(&number.into()),
                });
                return run.numbers.subtract(&lesser?, &greater?);
            }
            Self::All(events) => (&MAX, events),
            Self::Any(events) => (&MIN, events),
        };
        let margins = events.iter().map(|event| event.margin(run)).collect::<Result<Vec<_>>>()?;
        run.numbers.call(function, Operands { law: None, numbers: &margins })
    }
}
