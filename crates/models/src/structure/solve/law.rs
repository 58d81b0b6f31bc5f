//! The law of a number over the parts of a structure.
//!
//! Operands that share no part are independent, and their laws are combined value by value, as by the universal
//! generating function (Ushakov, 1986). Only what shares parts takes a decision diagram for each of its values.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use relitab_arithmetic::{Bounded, Doubt};
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};
use relitab_expr::{Arithmetic, Call, Code, Doubles, MAX, MIN, Op, Operands, Operator};
use rustc_hash::FxBuildHasher;

use super::analyser::{Analyser, StructureArithmetic};
use super::call::LoweredCall;
use crate::structure::logic::lower::Lowering;
use crate::structure::logic::term::{MAX_CASES, StructureTerm, TermArithmetic, too_many_cases};

/// The most pairs of values of two operands, which take some seconds.
const MAX_PAIRS: usize = 200_000_000;

/// A function of two numbers.
type Combination<'f> = &'f dyn Fn(Bounded, Bounded) -> Result<Bounded>;

/// The law of an expression, and the events that it reads.
struct PartLaw {
    /// Each value with its probability, which is not 0.
    table: Vec<[Bounded; 2]>,
    events: BTreeSet<usize>,
}

impl PartLaw {
    /// The law of a function of two operands; `None` if they share an event, or if rounding leaves a result in doubt.
    fn combined(mut self, mut other: Self, function: Combination) -> Result<Option<Self>> {
        if !self.events.is_disjoint(&other.events) {
            return Ok(None);
        }
        if self.table.len() * other.table.len() > MAX_PAIRS {
            return Err(too_many_cases());
        }
        let mut by_value: IndexMap<u64, [Bounded; 2], FxBuildHasher> = IndexMap::default();
        for [left, of_left] in &self.table {
            checkpoint();
            for [right, of_right] in &other.table {
                let (value, probability) = (function(*left, *right)?, of_left.times(*of_right));
                if value.is_in_doubt(Doubt::Value) {
                    return Ok(None);
                }
                let [_, total] = by_value.entry((value.value + 0.0).to_bits()).or_insert([value, Bounded::exact(0.0)]);
                *total = total.plus(probability);
            }
            if by_value.len() > MAX_CASES {
                return Err(too_many_cases());
            }
        }
        self.events.append(&mut other.events);
        Ok(Some(Self { table: by_value.into_values().collect(), ..self }))
    }
}

impl Analyser<'_, '_, Doubles> {
    /// The value of a call of `law_of`, as each value with its probability. `time` is the call's own, if it has one.
    pub fn law(&mut self, call: &Call, time: Option<Bounded>) -> Result<Vec<[Bounded; 2]>> {
        time.map_or(Ok(()), |time| call.measure.check_scalar(time.value, false))?;
        let asked = LoweredCall { measure: call.measure, scalar: time, conditions: Vec::new(), reward: None };
        let code = &call.arguments[call.arguments.len() - 1];
        if self.run.reads_time(code) && !time.is_some_and(|time| time.value.is_finite()) {
            return Err(code.place.error("this reads `time()`, and so has a law only at a finite time"));
        }
        Ok(self.law_of_code(code, &asked)?.table)
    }

    fn law_of_code(&mut self, code: &Code, asked: &LoweredCall<Bounded>) -> Result<PartLaw> {
        let reads_parts = Lowering::new(self.rules, &self.shape, self.slot).reads_parts(code);
        let combined = match &code.op {
            _ if !reads_parts => None,
            Op::Binary(operator, sides) if operator.precedence() > Operator::COMPARISON => {
                self.law_of_operands(&sides[..], asked, &|left, right| Doubles.operate(*operator, &left, &right))?
            }
            Op::Function(function, operands) if [MIN.name, MAX.name].contains(&function.name) && operands.len() > 1 => {
                let extreme = |left, right| Doubles.call(function, Operands { law: None, numbers: &[left, right] });
                self.law_of_operands(operands, asked, &extreme)?
            }
            _ => None,
        };
        combined.map_or_else(|| self.law_of_a_sum(code, asked), Ok).map_err(|error| error.at(&code.place))
    }

    fn law_of_operands(
        &mut self,
        operands: &[Code],
        asked: &LoweredCall<Bounded>,
        function: Combination,
    ) -> Result<Option<PartLaw>> {
        let mut law = self.law_of_code(&operands[0], asked)?;
        for operand in &operands[1..] {
            let Some(both) = law.combined(self.law_of_code(operand, asked)?, function)? else { return Ok(None) };
            law = both;
        }
        Ok(Some(law))
    }

    /// The law of an expression as a sum of terms, of which those that share events are taken together.
    fn law_of_a_sum(&mut self, code: &Code, asked: &LoweredCall<Bounded>) -> Result<PartLaw> {
        let term = self.reward(code, asked.scalar.as_ref().filter(|time| time.value.is_finite()))?;
        let mut groups: Vec<(BTreeSet<usize>, Vec<_>)> = Vec::new();
        for summand in term.clone().summands() {
            let wires = Vec::from_iter(summand.iter().map(|(_, wire)| *wire));
            let (mut events, mut summands) = (BTreeSet::from_iter(self.shape.events_behind(&wires)), vec![summand]);
            let own = events.clone();
            for (mut known, mut earlier) in groups.extract_if(.., |(known, _)| !known.is_disjoint(&own)) {
                events.append(&mut known);
                summands.append(&mut earlier);
            }
            groups.push((events, summands));
        }

        let mut law = PartLaw { table: vec![[Bounded::exact(0.0), Bounded::exact(1.0)]], events: BTreeSet::new() };
        for (_, summands) in groups {
            let of_the_group = self.law_by_cases(StructureTerm::of_summands(summands), asked)?;
            match law.combined(of_the_group, &|left, right| Ok(left.plus(right)))? {
                Some(both) => law = both,
                None => return self.law_by_cases(term, asked),
            }
        }
        Ok(law)
    }

    /// The law of a term, from a decision diagram for each of its values.
    fn law_by_cases(&mut self, term: StructureTerm<Bounded>, asked: &LoweredCall<Bounded>) -> Result<PartLaw> {
        let cases = TermArithmetic { numbers: &Doubles, shape: &self.shape, guards: &[] }.cases(term)?;
        let wires = Vec::from_iter(cases.iter().map(|(_, wire)| *wire));
        let events = self.shape.events_behind(&wires);
        let is_periodic = events.iter().any(|event| self.period_of(*event) > 0.0);
        if asked.is_forever(&Doubles) && (is_periodic || !Doubles::suits_diagrams(self, &wires, true)?) {
            let error =
                Error::input("the parts behind this are tested or renewed on a schedule, so its law has no limit");
            return Err(error.hint("give a finite time, or ask `steady(e <= x)` for the mean over a period"));
        }

        let mut table = Vec::new();
        for (value, wire) in cases {
            let call = LoweredCall { conditions: vec![wire], reward: None, ..*asked };
            let probability =
                self.when_asked(&call, &mut |analyser, when| Ok(analyser.probability(wire, when)?.holds))?;
            table.extend((probability.value > 0.0).then_some([value, probability]));
        }
        Ok(PartLaw { table, events: events.into_iter().collect() })
    }
}
