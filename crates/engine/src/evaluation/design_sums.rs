//! Writes an expression of a design as a sum whose terms read few variables, for dynamic programming.
//!
//! A product is such a sum too, by its logarithm.

use std::collections::BTreeSet;

use relitab_arithmetic::Bounded;
use relitab_expr::{Code, Folding, Op, Operator, Target, Value};

use super::design_constraints::{Part, Splitter};
use super::evaluator::Evaluator;

/// Names within names are followed so deep. Beyond that, a part counts as reading all that it depends on.
const MAX_DEPTH: usize = 12;

/// A part that reads a variable, with its factor.
pub(super) struct Term<'c> {
    factor: Bounded,
    pub part: Part<'c>,
    is_a_logarithm: bool,
}

/// An expression that rises with a sum of terms, and is 0 where that sum is `-constant`.
pub(super) struct Terms<'c> {
    pub terms: Vec<Term<'c>>,
    pub constant: Bounded,
}

impl<'c> Terms<'c> {
    /// A condition that is no comparison. It is one term, so it belongs to one stage.
    pub fn of_a_condition(condition: &Part<'c>) -> Self {
        let term = Term { factor: Bounded::exact(-1.0), part: condition.clone(), is_a_logarithm: false };
        Self { terms: vec![term], constant: Bounded::exact(0.5) }
    }
}

impl Term<'_> {
    /// The value of the term; NaN if it has none.
    pub fn value(&self, evaluator: &mut Evaluator) -> f64 {
        match self.part.number(evaluator) {
            Ok(number) if self.is_a_logarithm && number.is_exactly_zero() => self.factor.value * f64::NEG_INFINITY,
            Ok(number) if self.is_a_logarithm => self.factor.value * number.ln().value,
            Ok(number) => self.factor.value * number.value,
            Err(_) => f64::NAN,
        }
    }
}

impl<'c, 'p: 'c> Splitter<'_, 'c, 'p> {
    /// The sum of some parts, each with a sign. Only a sum that `is_bounded` needs its constant.
    pub fn sum(&mut self, parts: &[(f64, &Part<'c>)], is_bounded: bool) -> Terms<'c> {
        let mut sum = Terms { terms: Vec::new(), constant: Bounded::exact(0.0) };
        parts.iter().for_each(|(sign, part)| self.add_terms(&mut sum, Bounded::exact(*sign), (*part).clone(), 0));
        let [Term { factor, part, .. }] = &sum.terms[..] else { return sum };

        // factor · P + constant rises with sign(factor) · ln P, and is 0 where P is `at_the_bound`.
        let sign = factor.value.signum();
        let at_the_bound = if is_bounded { sum.constant.negated().over(*factor) } else { Bounded::exact(1.0) };
        let mut product = Terms { terms: Vec::new(), constant: at_the_bound.ln().times(Bounded::exact(-sign)) };
        self.add_factors(&mut product, sign, part.clone(), 0);
        if product.terms.len() > 1 && product.constant.value.is_finite() { product } else { sum }
    }

    fn add_terms(&mut self, sum: &mut Terms<'c>, factor: Bounded, written: Part<'c>, depth: usize) {
        if let Some(constant) = self.constant(&written) {
            sum.constant = sum.constant.plus(factor.times(constant));
            return;
        }
        let part = self.followed(written.clone());
        let operand = |index: usize| part.beside(&part.code.children()[index]);
        let (one, mut constant) = (Bounded::exact(1.0), |index: usize| self.constant(&operand(index)));
        let operands = match &part.code.op {
            _ if depth > MAX_DEPTH => None,
            Op::Negate(_) => Some(vec![(one.negated(), operand(0))]),
            Op::Binary(Operator::Add, _) => {
                Some(Vec::from_iter(part.code.operands(Operator::Add).into_iter().map(|code| (one, part.beside(code)))))
            }
            Op::Binary(Operator::Subtract, _) => Some(vec![(one, operand(0)), (one.negated(), operand(1))]),
            Op::Binary(Operator::Multiply, _) => {
                (0..2).find_map(|side| Some(vec![(constant(side)?, operand(1 - side))]))
            }
            Op::Binary(Operator::Divide, _) => constant(1).map(|divisor| vec![(one.over(divisor), operand(0))]),
            Op::Fold { folding: Folding::Sum, .. } => {
                self.rounds(&part).map(|(_, rounds)| rounds.into_iter().map(|round| (one, round)).collect())
            }
            _ => None,
        };
        match operands {
            Some(all) => {
                all.into_iter().for_each(|(times, part)| self.add_terms(sum, factor.times(times), part, depth + 1))
            }
            None => sum.terms.push(Term { factor, part: written, is_a_logarithm: false }),
        }
    }

    fn add_factors(&mut self, product: &mut Terms<'c>, power: f64, written: Part<'c>, depth: usize) {
        if let Some(constant) = self.constant(&written) {
            product.constant = product.constant.plus(constant.ln().times(Bounded::exact(power)));
            return;
        }
        let part = self.followed(written.clone());
        let operands = match &part.code.op {
            _ if depth > MAX_DEPTH => None,
            Op::Binary(Operator::Multiply, _) => Some(Vec::from_iter(
                part.code.operands(Operator::Multiply).into_iter().map(|code| (1.0, part.beside(code))),
            )),
            Op::Binary(Operator::Divide, sides) => {
                Some(vec![(1.0, part.beside(&sides[0])), (-1.0, part.beside(&sides[1]))])
            }
            Op::Fold { folding: Folding::Product, .. } => {
                self.rounds(&part).map(|(_, rounds)| rounds.into_iter().map(|round| (1.0, round)).collect())
            }
            _ => None,
        };
        match operands {
            Some(all) => {
                all.into_iter().for_each(|(times, part)| self.add_factors(product, power * times, part, depth + 1))
            }
            None => product.terms.push(Term { factor: Bounded::exact(power), part: written, is_a_logarithm: true }),
        }
    }

    /// The variables that a part may read.
    pub fn variables_read(&mut self, part: &Part<'c>) -> BTreeSet<usize> {
        let mut read = BTreeSet::new();
        self.add_variables_read(part, &mut read, 0);
        read
    }

    fn add_variables_read(&mut self, part: &Part<'c>, read: &mut BTreeSet<usize>, depth: usize) {
        let (program, code) = (self.program(), part.code);
        let mut axes = program.dependence([code]).axes & self.variables.axes;
        if axes == 0 {
            return;
        }
        if let Some(members) = self.members(part) {
            return read.extend(members.numbers());
        }
        let inner: Vec<Part<'c>> = match &code.op {
            _ if depth > MAX_DEPTH => Vec::new(),
            Op::Global(_) => Vec::from_iter(self.definition(code).map(|_| self.followed(part.clone()))),
            // The length of a family is the same in every design.
            Op::ValueFunction(function, list)
                if function.name == "length" && self.members(&part.beside(&list[0])).is_some() =>
            {
                return;
            }
            Op::Fold { .. } if let Some((_, rounds)) = self.rounds(part) => {
                axes = 0;
                rounds
            }
            // Under a parameter that the calculation sets, an index may have another value than here.
            Op::Calculus(inner) if inner.variables.iter().any(|(_, target)| !matches!(target, Target::Slot(_))) => {
                let set: u64 = inner.variables.iter().filter_map(|(_, target)| Some(1 << target.axis()?)).sum();
                axes &= program.dependence([inner.body()]).axes & !set;
                inner.parts[..inner.parts.len() - 1].iter().map(|code| part.beside(code)).collect()
            }
            op => {
                axes &= if let Op::Measure(call) = op { program.axes_of_a_model(call.model) } else { 0 };
                code.children().iter().map(|code| part.beside(code)).collect()
            }
        };
        let is_followed = matches!(code.op, Op::Global(_)) && !inner.is_empty();
        for name in self.variables.names.iter().filter(|_| !is_followed) {
            if name.target.axis().is_some_and(|axis| axes >> axis & 1 == 1) {
                read.extend(name.shape.numbers());
            }
        }
        inner.iter().for_each(|inner| self.add_variables_read(inner, read, depth + usize::from(is_followed)));
    }

    /// The variables that a part stands for, if it is a name of the design with fixed indices.
    fn members(&mut self, part: &Part<'c>) -> Option<Value<usize>> {
        match &part.code.op {
            Op::Global(read) => {
                let is_read = |target: Target| matches!(target, Target::Parameter { id, .. } if id == *read);
                self.variables.names.iter().find(|name| is_read(name.target)).map(|name| name.shape.clone())
            }
            Op::Index(sides) => {
                let [list, index]: &'c [Code; 2] = sides;
                let Value::List(members) = self.members(&part.beside(list))? else { return None };
                members.get((self.constant(&part.beside(index))?.value as usize).checked_sub(1)?).cloned()
            }
            _ => None,
        }
    }
}
