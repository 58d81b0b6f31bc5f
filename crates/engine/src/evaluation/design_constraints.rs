//! Takes the expressions of a design apart: follows names, writes loops out, and finds the comparisons in a condition.

use relitab_arithmetic::Bounded;
use relitab_base::{Place, Result};
use relitab_expr::{Code, Doubles, Folding, Frame, Interpreter, MAX, MIN, Op, Operator};
use relitab_optimiser::{Constraint, Relation};

use super::design_variables::DesignVariables;
use super::evaluator::Evaluator;
use crate::program::{GlobalDefinition, Program};

/// A loop of more rounds is not written out.
const MAX_ROUNDS: i64 = 10_000;

/// An expression within a design, with the variables of the loops around it.
#[derive(Clone)]
pub(super) struct Part<'c> {
    pub code: &'c Code,
    pub frame: Frame<Bounded>,
    /// The slots that have their values in the frame.
    pub known_slots: Vec<usize>,
}

/// A constraint of a design, whose excess is `lesser - greater`.
pub(super) struct Comparison<'c> {
    /// Where the user wrote it.
    pub place: &'c Place,
    pub constraint: Constraint,
    /// The side that must be the lesser, or else a condition that is no comparison.
    pub lesser: Part<'c>,
    pub greater: Option<Part<'c>>,
}

/// Looks into the expressions of a design, while its variables are set.
pub(super) struct Splitter<'s, 'c, 'p> {
    pub evaluator: &'s mut Evaluator<'p>,
    pub variables: &'s DesignVariables<'c>,
}

impl<'c> Part<'c> {
    /// Another expression in the same loops.
    pub fn beside(&self, code: &'c Code) -> Self {
        Self { code, ..self.clone() }
    }

    /// Does some work with an interpreter that has the part's variables.
    pub fn run<T>(&self, evaluator: &mut Evaluator, work: impl FnOnce(&mut Interpreter<Doubles>) -> T) -> T {
        work(&mut Interpreter::new(&Doubles, evaluator, self.frame.clone()))
    }

    pub fn number(&self, evaluator: &mut Evaluator) -> Result<Bounded> {
        self.run(evaluator, |run| run.number(self.code))
    }
}

impl Comparison<'_> {
    /// How far the constraint is broken. A condition that is no comparison has 1 where it fails, and -1 where it holds.
    pub fn excess(&self, evaluator: &mut Evaluator) -> Result<Bounded> {
        match &self.greater {
            Some(greater) => Ok(self.lesser.number(evaluator)?.minus(greater.number(evaluator)?)),
            None => {
                Ok(Bounded::exact(1.0 - 2.0 * self.lesser.run(evaluator, |run| run.condition(self.lesser.code))?.value))
            }
        }
    }
}

impl<'c, 'p: 'c> Splitter<'_, 'c, 'p> {
    pub fn program(&self) -> &'p Program {
        self.evaluator.program
    }

    /// The definition that a name stands for, if that reads a variable; otherwise the part itself.
    pub fn followed(&self, mut part: Part<'c>) -> Part<'c> {
        // A longer chain of names would be a cycle.
        for _ in 0..self.program().globals.len() {
            let Some(code) = self.definition(part.code) else { break };
            part = Part { code, frame: Frame::default(), known_slots: Vec::new() };
        }
        part
    }

    /// The definition of a name that reads a variable, and is none itself.
    pub fn definition(&self, code: &Code) -> Option<&'p Code> {
        let Op::Global(id) = code.op else { return None };
        let reads_a_variable = self.program().globals[id].dependence.axes & self.variables.axes != 0;
        match self.program().definition(id, &self.evaluator.point, &code.place) {
            Ok(GlobalDefinition::Code(definition)) if reads_a_variable => Some(definition),
            _ => None,
        }
    }

    /// The value of a part that is the same in every design.
    pub fn constant(&mut self, part: &Part<'c>) -> Option<Bounded> {
        let is_known = part.code.free_slots().iter().all(|slot| part.known_slots.contains(slot));
        if is_known && self.variables_read(part).is_empty() { part.number(self.evaluator).ok() } else { None }
    }

    /// The body of a sum or its like in each round; `None` unless the part is one with fixed ends.
    pub fn rounds(&mut self, part: &Part<'c>) -> Option<(Folding, Vec<Part<'c>>)> {
        let Op::Fold { folding, slot, parts, .. } = &part.code.op else { return None };
        let mut end = |code: &'c Code| Some(self.constant(&part.beside(code))?.value).filter(|end| end.fract() == 0.0);
        let (first, last) = (end(&parts[0])? as i64, end(&parts[1])? as i64);
        let round = |index: i64| {
            let mut body = part.beside(&parts[2]);
            body.frame.set(*slot, Bounded::exact(index as f64));
            body.known_slots.push(*slot);
            body
        };
        (last.saturating_sub(first) < MAX_ROUNDS).then(|| (*folding, (first..=last).map(round).collect()))
    }

    /// The comparisons that must all hold for a condition to hold.
    pub fn comparisons(&mut self, condition: Part<'c>) -> Result<Vec<Comparison<'c>>> {
        let (place, part) = (&condition.code.place, self.followed(condition));
        let conjuncts = match (&part.code.op, self.rounds(&part)) {
            (Op::Binary(Operator::And, sides), _) => sides.iter().map(|side| part.beside(side)).collect(),
            (_, Some((Folding::Product | Folding::Least, rounds))) => rounds,
            (Op::Binary(operator, sides), _) if let Some((relation, lesser)) = relation(*operator) => {
                return Ok(self.of_two_sides(
                    relation,
                    [lesser, 1 - lesser].map(|side| part.beside(&sides[side])),
                    &part.code.place,
                ));
            }
            _ if self.may_be_a_truth(&part) => {
                let constraint = Constraint { relation: Relation::AtMost, scale: 0.0 };
                return Ok(vec![Comparison { place, constraint, lesser: part, greater: None }]);
            }
            _ => {
                return Err(place.error("this is no condition").hint("compare it with its limit, as in `cost <= 175`"));
            }
        };
        let of_each: Vec<_> =
            conjuncts.into_iter().map(|conjunct| self.comparisons(conjunct)).collect::<Result<_>>()?;
        Ok(of_each.into_iter().flatten().collect())
    }

    /// Whether a part may be a condition, and is not plain arithmetic.
    fn may_be_a_truth(&mut self, part: &Part<'c>) -> bool {
        match (self.constant(part), &part.code.op) {
            (Some(truth), _) => truth.value == 0.0 || truth.value == 1.0,
            (None, Op::Binary(operator, _)) => matches!(operator, Operator::Or | Operator::Unequal),
            (None, Op::Fold { folding, .. }) => *folding != Folding::Sum,
            (None, op) => matches!(op, Op::Not(_) | Op::If(_) | Op::Calculus(_) | Op::Index(_)),
        }
    }

    /// `max(a, b) <= c` is two comparisons, each of which is smooth where its sides are.
    fn of_two_sides(
        &mut self,
        relation: Relation,
        [lesser, greater]: [Part<'c>; 2],
        place: &'c Place,
    ) -> Vec<Comparison<'c>> {
        let (lessers, greaters) = match relation {
            Relation::Equal => (vec![lesser], vec![greater]),
            _ => (self.operands(lesser, Folding::Greatest), self.operands(greater, Folding::Least)),
        };
        let mut all = Vec::new();
        for (lesser, greater) in lessers.iter().flat_map(|lesser| greaters.iter().map(move |greater| (lesser, greater)))
        {
            let fixed = self.constant(greater).or_else(|| self.constant(lesser));
            let scale = fixed.map(|fixed| fixed.value.abs()).filter(|scale| scale.is_finite()).unwrap_or(0.0);
            let constraint = Constraint { relation, scale };
            all.push(Comparison { place, constraint, lesser: lesser.clone(), greater: Some(greater.clone()) });
        }
        all
    }

    /// The operands of a maximum or a minimum; the part itself if it is none.
    fn operands(&mut self, side: Part<'c>, extreme: Folding) -> Vec<Part<'c>> {
        let (part, function) = (self.followed(side.clone()), if extreme == Folding::Least { &MIN } else { &MAX });
        match (&part.code.op, self.rounds(&part)) {
            (Op::Function(called, items), _) if *called == function && items.len() > 1 => {
                items.iter().map(|item| part.beside(item)).collect()
            }
            (_, Some((folding, rounds))) if folding == extreme => rounds,
            _ => vec![side],
        }
    }
}

/// The relation that an operator asks for, and which of its sides must be the lesser.
fn relation(operator: Operator) -> Option<(Relation, usize)> {
    match operator {
        Operator::AtMost => Some((Relation::AtMost, 0)),
        Operator::AtLeast => Some((Relation::AtMost, 1)),
        Operator::Less => Some((Relation::Less, 0)),
        Operator::Greater => Some((Relation::Less, 1)),
        Operator::Equal => Some((Relation::Equal, 0)),
        _ => None,
    }
}
