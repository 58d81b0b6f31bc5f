//! A number that depends on which parts have failed: a sum of values, each of which counts where its condition holds.

use std::ops::Range;

use indexmap::IndexMap;
use relitab_arithmetic::Doubt;
use relitab_base::{Error, Result};
use relitab_expr::{Arithmetic, Distribution, Function, MAX, MIN, Operands, Operator};
use relitab_logic::circuit::{Gate, Wire};
use relitab_logic::frontier::{Layers, Next};
use rustc_hash::FxHashMap;

use super::shape::StructureShape;

/// The most combinations of values that some operands can have together. Each may need a decision diagram.
pub const MAX_CASES: usize = 200_000;
/// The relative difference below which two numbers are equal if their bounds overlap. Two doubles tell all others
/// apart.
const TIE_TOLERANCE: f64 = 1e-13;

/// Some values, each with the condition under which it counts.
type GuardedValues<N> = Vec<(N, Wire)>;

/// A number that depends on the parts, as Σ vᵢ 1{Cᵢ} over its values vᵢ and their conditions Cᵢ.
#[derive(Clone)]
pub struct StructureTerm<N> {
    pub values: GuardedValues<N>,
    /// Whether exactly one of the conditions holds, whatever has failed.
    pub is_by_cases: bool,
    /// Runs of the values whose conditions exclude one another, such as the levels of one block in a sum.
    exclusive: Vec<Range<usize>>,
}

/// The arithmetic of terms.
pub struct TermArithmetic<'a, A> {
    pub numbers: &'a A,
    pub shape: &'a StructureShape,
    /// The conditions that hold wherever the result counts. Elsewhere it may be undefined.
    pub guards: &'a [Wire],
}

impl<N> StructureTerm<N> {
    /// The term that has one value, whatever has failed.
    pub fn constant(value: N) -> Self {
        Self::by_cases(vec![(value, Wire::TRUE)])
    }

    /// The term of some values, of whose conditions exactly one holds.
    pub fn by_cases(values: GuardedValues<N>) -> Self {
        Self { exclusive: Vec::from_iter((values.len() > 1).then_some(0..values.len())), values, is_by_cases: true }
    }

    /// The sum of some values, of whose conditions nothing is known.
    pub fn sum(values: GuardedValues<N>) -> Self {
        Self { values, is_by_cases: false, exclusive: Vec::new() }
    }

    /// The sum of two terms, with the values of both.
    pub fn plus(mut self, other: Self) -> Self {
        let offset = self.values.len();
        self.exclusive.extend(other.exclusive.into_iter().map(|run| run.start + offset..run.end + offset));
        self.values.extend(other.values);
        Self { is_by_cases: false, ..self }
    }

    /// The terms that it is the sum of: each run of exclusive values, and each other value.
    pub fn summands(self) -> Vec<GuardedValues<N>> {
        let (mut summands, mut runs) = (Vec::<GuardedValues<N>>::new(), self.exclusive.iter().peekable());
        for (index, value) in self.values.into_iter().enumerate() {
            while runs.next_if(|run| run.end <= index).is_some() {}
            match summands.last_mut().filter(|_| runs.peek().is_some_and(|run| run.start < index)) {
                Some(run) => run.push(value),
                None => summands.push(vec![value]),
            }
        }
        summands
    }

    /// The sum of some `summands`.
    pub fn of_summands(summands: impl IntoIterator<Item = GuardedValues<N>>) -> Self {
        summands.into_iter().map(Self::by_cases).fold(Self::sum(Vec::new()), Self::plus)
    }

    /// The term without the values that `is_zero` names.
    pub fn without(self, is_zero: impl Fn(&(N, Wire)) -> bool) -> Self {
        let kept = |summand: GuardedValues<N>| summand.into_iter().filter(|value| !is_zero(value)).collect();
        Self::of_summands(self.summands().into_iter().map(kept))
    }

    /// The term that is 1 where a condition holds, and else 0.
    pub fn indicator<A: Arithmetic<Number = N>>(wire: Wire, numbers: &A) -> Self {
        match wire.is_constant() {
            true => Self::constant(numbers.whole((wire == Wire::TRUE).into())),
            false => Self::sum(vec![(numbers.whole(1), wire)]),
        }
    }

    fn as_constant(&self) -> Option<&N> {
        if let [(value, Wire::TRUE)] = &self.values[..] { Some(value) } else { None }
    }
}

impl<A: Arithmetic> TermArithmetic<'_, A> {
    /// Applies a binary operator to two terms. Sums and multiples stay sums of indicators where they can, and all else
    /// is worked out case by case.
    pub fn operate(
        &self,
        operator: Operator,
        left: StructureTerm<A::Number>,
        right: StructureTerm<A::Number>,
    ) -> Result<StructureTerm<A::Number>> {
        let is_finite = |term: &StructureTerm<A::Number>| {
            term.values.iter().all(|(value, _)| self.numbers.nearest(value).is_none_or(f64::is_finite))
        };
        let is_a_divisor =
            |term: &StructureTerm<A::Number>| term.as_constant().is_some_and(|value| !self.numbers.is_zero(value));
        // Any other sum stays a sum, whose mean needs no joint law.
        let keeps_its_cases =
            left.is_by_cases && right.is_by_cases && left.as_constant().or(right.as_constant()).is_some();
        match operator {
            _ if operator.precedence() == Operator::COMPARISON => {
                Ok(StructureTerm::indicator(self.compare(operator, left, right)?, self.numbers))
            }
            Operator::Add if !keeps_its_cases => Ok(left.plus(right)),
            _ if !is_finite(&left) || !is_finite(&right) => self.combine(operator, left, right),
            Operator::Subtract if !keeps_its_cases => self.difference(left, right),
            Operator::Multiply if left.values.len() == 1 => self.scaled(operator, right, &left.values[0]),
            Operator::Multiply if right.values.len() == 1 => self.scaled(operator, left, &right.values[0]),
            Operator::Divide if is_a_divisor(&right) => self.scaled(operator, left, &right.values[0]),
            _ => self.combine(operator, left, right),
        }
    }

    /// Multiplies or divides a term by a value, and makes the result 0 outside that value's condition.
    fn scaled(
        &self,
        operator: Operator,
        mut term: StructureTerm<A::Number>,
        (by, only_if): &(A::Number, Wire),
    ) -> Result<StructureTerm<A::Number>> {
        for (value, wire) in &mut term.values {
            *value = self.numbers.operate(operator, value, by)?;
            *wire = self.shape.circuit.borrow_mut().and([*only_if, *wire]);
        }
        Ok(StructureTerm { is_by_cases: term.is_by_cases && *only_if == Wire::TRUE, ..term })
    }

    /// Subtracts two terms. `n - sum(…)` becomes a sum of the opposite conditions, so that its mean keeps its digits.
    fn difference(
        &self,
        left: StructureTerm<A::Number>,
        right: StructureTerm<A::Number>,
    ) -> Result<StructureTerm<A::Number>> {
        let numbers = self.numbers;
        if let Some(constant) = left.as_constant().filter(|_| !right.is_by_cases && right.exclusive.is_empty()) {
            let rest = numbers.subtract(constant, &numbers.sum(right.values.iter().map(|(value, _)| value))?)?;
            if numbers.nearest(&rest).is_some_and(|rest| rest >= 0.0) {
                let opposite = right.values.into_iter().map(|(value, wire)| (value, !wire));
                return Ok(StructureTerm::sum(opposite.chain([(rest, Wire::TRUE)]).collect()));
            }
        }
        Ok(left.plus(self.scaled(Operator::Multiply, right, &(numbers.whole(-1), Wire::TRUE))?))
    }

    fn combine(
        &self,
        operator: Operator,
        left: StructureTerm<A::Number>,
        right: StructureTerm<A::Number>,
    ) -> Result<StructureTerm<A::Number>> {
        self.apply(vec![left, right], |values| self.numbers.operate(operator, &values[0], &values[1]))
    }

    /// Calls a function of some terms. The least or the greatest of several is found pair by pair, with fewer cases.
    pub fn call(
        &self,
        function: &'static Function,
        law: Option<&Distribution<A::Number>>,
        mut terms: Vec<StructureTerm<A::Number>>,
    ) -> Result<StructureTerm<A::Number>> {
        let call = |values: &[A::Number]| self.numbers.call(function, Operands { law, numbers: values });
        if ![MIN.name, MAX.name].contains(&function.name) || terms.len() <= 2 {
            return self.apply(terms, call);
        }
        let first = terms.remove(0);
        terms.into_iter().try_fold(first, |extreme, term| self.apply(vec![extreme, term], call))
    }

    /// Applies a function to each combination of values that some terms can have together, and merges equal results. An
    /// error counts only if its combination can occur.
    pub fn apply(
        &self,
        terms: Vec<StructureTerm<A::Number>>,
        function: impl Fn(&[A::Number]) -> Result<A::Number>,
    ) -> Result<StructureTerm<A::Number>> {
        let mut joint = vec![(Vec::new(), Wire::TRUE)];
        for term in terms {
            let cases = self.cases(term)?;
            if joint.len() * cases.len() > MAX_CASES {
                return Err(too_many_cases());
            }
            let mut circuit = self.shape.circuit.borrow_mut();
            let pairs = joint.iter().flat_map(|earlier| cases.iter().map(move |case| (earlier, case)));
            joint = pairs
                .map(|((values, earlier), (value, wire))| {
                    ([&values[..], std::slice::from_ref(value)].concat(), circuit.and([*earlier, *wire]))
                })
                .collect();
        }

        let mut by_value: IndexMap<ValueKey, (A::Number, Vec<Wire>)> = IndexMap::new();
        for (operands, wire) in joint {
            let undefined =
                || relitab_arithmetic::undefined(operands.iter().filter_map(|operand| self.numbers.nearest(operand)));
            let is_nan = |value: &A::Number| self.numbers.nearest(value).is_some_and(f64::is_nan);
            match function(&operands).and_then(|value| if is_nan(&value) { Err(undefined()) } else { Ok(value) }) {
                Ok(value) => {
                    by_value.entry(self.key(&value, by_value.len())).or_insert((value, Vec::new())).1.push(wire)
                }
                Err(error) if self.can_hold(wire)? => return Err(error),
                Err(_) => {}
            }
        }
        let mut circuit = self.shape.circuit.borrow_mut();
        Ok(StructureTerm::by_cases(by_value.into_values().map(|(value, wires)| (value, circuit.any(wires))).collect()))
    }

    fn can_hold(&self, wire: Wire) -> Result<bool> {
        let guarded = self.shape.circuit.borrow_mut().and(self.guards.iter().copied().chain([wire]));
        let is_ordered = self.shape.circuit.borrow().is_dynamic(guarded);
        Ok(is_ordered || self.shape.diagram(guarded)?.bdd.can_hold())
    }

    fn key(&self, value: &A::Number, fresh: usize) -> ValueKey {
        self.numbers.nearest(value).map_or(ValueKey::Symbolic(fresh), |value| ValueKey::Value((value + 0.0).to_bits()))
    }

    /// The values of a term, each with the condition that it has that value. A sum is swept as a network is.
    pub fn cases(&self, term: StructureTerm<A::Number>) -> Result<GuardedValues<A::Number>> {
        if term.is_by_cases {
            return Ok(term.values);
        }
        let (constant, varying) = self.split(term)?;
        // Once a value of an exclusive run counts, the sweep passes over the rest of that run.
        let ends_a_run = |summand: &GuardedValues<A::Number>| {
            Vec::from_iter((1..=summand.len()).map(|count| count == summand.len()))
        };
        let ends_a_run: Vec<bool> = varying.clone().summands().iter().flat_map(ends_a_run).collect();
        let varying = varying.values;
        match &varying[..] {
            [] => return Ok(vec![(constant, Wire::TRUE)]),
            [(value, wire)] => return Ok(vec![(self.numbers.add(&constant, value)?, *wire), (constant, !*wire)]),
            _ => {}
        }

        let (mut sums, mut outcomes) = (IndexMap::from([(self.key(&constant, 0), constant)]), FxHashMap::default());
        let mut failure = None;
        let layers = Layers::sweep(
            (0, false),
            0,
            varying.len(),
            self.shape.most_nodes,
            |input, state: &(usize, bool), holds| {
                let (mut sum, has_counted) = *state;
                let holds = holds && !has_counted;
                match holds.then(|| self.numbers.add(&sums[sum], &varying[input].0)) {
                    _ if sums.len() > MAX_CASES => failure = Some(too_many_cases()),
                    Some(Ok(value)) => {
                        let entry = sums.entry(self.key(&value, sums.len()));
                        sum = entry.index();
                        entry.or_insert(value);
                    }
                    Some(Err(error)) => failure = Some(error),
                    None => {}
                }
                let outcome = outcomes.len() as u32;
                if input + 1 < varying.len() {
                    Next::State((sum, (holds || has_counted) && !ends_a_run[input]))
                } else {
                    Next::End(*outcomes.entry(sum).or_insert(outcome))
                }
            },
        )?;
        failure.map_or(Ok(()), Err)?;

        let mut circuit = self.shape.circuit.borrow_mut();
        let (table, inputs) = (circuit.table(layers), Vec::from_iter(varying.iter().map(|(_, wire)| *wire)));
        let reached = sums.into_values().enumerate().filter_map(|(sum, value)| Some((value, *outcomes.get(&sum)?)));
        Ok(reached
            .map(|(value, outcome)| (value, circuit.add(Gate::Table { table, outcome }, inputs.clone())))
            .collect())
    }

    /// Splits a term into the sum of the values that always count, and the values that count only under some condition.
    fn split(&self, term: StructureTerm<A::Number>) -> Result<(A::Number, StructureTerm<A::Number>)> {
        let always = term.values.iter().filter(|(_, wire)| *wire == Wire::TRUE).map(|(value, _)| value);
        let constant = self.numbers.sum(always)?;
        Ok((constant, term.without(|(value, wire)| wire.is_constant() || self.numbers.is_zero(value))))
    }

    /// The condition that a term is not 0.
    pub fn is_not_zero(&self, term: StructureTerm<A::Number>) -> Result<Wire> {
        self.compare(Operator::Unequal, term, StructureTerm::constant(self.numbers.whole(0)))
    }

    fn compare(
        &self,
        operator: Operator,
        left: StructureTerm<A::Number>,
        right: StructureTerm<A::Number>,
    ) -> Result<Wire> {
        let counted = match (left.as_constant(), right.as_constant()) {
            (None, Some(bound)) => self.by_count(&left, |value| self.holds(operator, value, bound))?,
            (Some(bound), None) => self.by_count(&right, |value| self.holds(operator, bound, value))?,
            _ => None,
        };
        if let Some(wire) = counted {
            return Ok(wire);
        }
        let truth = |values: &[A::Number]| Ok(self.numbers.whole(self.holds(operator, &values[0], &values[1])?.into()));
        let cases = self.apply(vec![left, right], truth)?.values;
        match cases.iter().find(|(truth, _)| !self.numbers.is_zero(truth)) {
            Some(_) if cases.len() == 1 && self.guards.is_empty() => Ok(Wire::TRUE),
            found => Ok(found.map_or(Wire::FALSE, |(_, wire)| *wire)),
        }
    }

    /// A condition on a sum of equal values, as voting gates; `None` for another term.
    fn by_count(
        &self,
        term: &StructureTerm<A::Number>,
        holds: impl Fn(&A::Number) -> Result<bool>,
    ) -> Result<Option<Wire>> {
        let (mut value, StructureTerm { values: varying, .. }) = self.split(term.clone())?;
        let step = |(value, _): &(A::Number, Wire)| self.numbers.nearest(value).filter(|step| step.is_finite());
        if term.is_by_cases || varying.iter().any(|one| step(one).is_none() || step(one) != step(&varying[0])) {
            return Ok(None);
        }
        let mut truths = vec![holds(&value)?];
        for (step, _) in &varying {
            value = self.numbers.add(&value, step)?;
            truths.push(holds(&value)?);
        }

        let (mut circuit, mut runs, mut count) = (self.shape.circuit.borrow_mut(), Vec::new(), 0);
        for run in truths.chunk_by(bool::eq) {
            let ends = [count, count + run.len()];
            if run[0] {
                let [from, beyond] =
                    ends.map(|end| circuit.add(Gate::AtLeast(end), varying.iter().map(|(_, wire)| *wire).collect()));
                runs.push(circuit.and([from, !beyond]));
            }
            count = ends[1];
        }
        Ok(Some(circuit.or(runs)))
    }

    /// Whether a comparison of two numbers holds. Fails if their errors leave it open by more than `TIE_TOLERANCE`.
    fn holds(&self, operator: Operator, left: &A::Number, right: &A::Number) -> Result<bool> {
        let (numbers, zero) = (self.numbers, self.numbers.whole(0));
        let mut truth = numbers.operate(operator, left, right)?;
        if numbers.is_in_doubt(&truth, Doubt::Value) {
            let difference = numbers.subtract(left, right)?;
            let size = |number| numbers.nearest(number).unwrap_or(0.0).abs();
            let is_open = numbers.is_in_doubt(&difference, Doubt::Sign);
            if is_open && size(&difference).max(numbers.method_error(&difference)) > TIE_TOLERANCE * size(left).max(1.0)
            {
                return Err(Error::accuracy("the errors of these numbers leave their comparison open"));
            }
            truth = numbers.operate(operator, if is_open { &zero } else { &difference }, &zero)?;
        }
        Ok(!numbers.is_zero(&truth))
    }
}

/// The key by which equal values are merged. A value with symbols in it is taken to be new.
#[derive(PartialEq, Eq, Hash)]
enum ValueKey {
    Value(u64),
    Symbolic(usize),
}

/// The error for a number with more values than are followed.
pub fn too_many_cases() -> Error {
    Error::accuracy(format!("this can have more than {MAX_CASES} values")).hint("round its numbers to a common step")
}
