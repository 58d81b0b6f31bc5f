//! Turns an expression over a structure's parts into wires of its circuit. All that reads no part is left to the
//! interpreter.

use relitab_base::Result;
use relitab_expr::{Arithmetic, Code, Folding, Interpreter, OfParts, Op, Operator, PartFunction};
use relitab_logic::circuit::{Gate, Wire};
use relitab_logic::dynamic::MAX_COUNT;
use relitab_spec::PartAttribute;

use super::shape::StructureShape;
use super::term::{StructureTerm, TermArithmetic};
use crate::report::Member;
use crate::structure::rules::StructureRules;

/// The most terms of a sum over parts, or of such sums within one another.
const MAX_TERMS: i64 = 2_000_000;

/// Turns expressions over a structure's parts into wires and terms, and adds their gates to the circuit.
pub struct Lowering<'a> {
    pub rules: &'a StructureRules,
    pub shape: &'a StructureShape,
    /// The slot that stands for the structure's state.
    slot: usize,
    /// Whether the expression defines a named gate, which is the only place for a dynamic gate.
    is_in_a_gate: bool,
    /// The conditions under which the present expression is evaluated.
    guards: Vec<Wire>,
}

type Lowered<A> = Result<StructureTerm<<A as relitab_arithmetic::Field>::Number>>;

impl<'a> Lowering<'a> {
    /// A lowering of expressions that have the structure's state in `slot`, and may have no dynamic gate.
    pub fn new(rules: &'a StructureRules, shape: &'a StructureShape, slot: usize) -> Self {
        Self { rules, shape, slot, is_in_a_gate: false, guards: Vec::new() }
    }

    /// A lowering of the definition of a named gate, which may have dynamic gates.
    pub fn of_a_gate(rules: &'a StructureRules, shape: &'a StructureShape) -> Self {
        Self { is_in_a_gate: true, ..Self::new(rules, shape, 0) }
    }

    fn terms<'t, A>(&'t self, numbers: &'t A) -> TermArithmetic<'t, A> {
        TermArithmetic { numbers, shape: self.shape, guards: &self.guards }
    }

    /// Whether an expression reads the state of the structure.
    pub fn reads_parts(&self, code: &Code) -> bool {
        matches!(&code.op, Op::Parts(parts) if parts.slot == self.slot)
            || code.children().iter().any(|child| self.reads_parts(child))
    }

    fn add(&self, gate: Gate, inputs: Vec<Wire>) -> Wire {
        self.shape.circuit.borrow_mut().add(gate, inputs)
    }

    /// The wire that is true where an expression is not 0.
    pub fn condition<A: Arithmetic>(&mut self, code: &Code, run: &mut Interpreter<A>) -> Result<Wire> {
        let wire = match &code.op {
            Op::Not(inner) => self.condition(inner, run).map(|wire| !wire),
            Op::Binary(operator @ (Operator::And | Operator::Or), _) => self.connective(*operator, code, run),
            Op::Parts(parts) if parts.slot == self.slot && parts.reading != PartFunction::Flow => {
                self.of_parts(code, parts, run)
            }
            _ if !self.reads_parts(code) => {
                let truth = run.condition(code)?;
                self.terms(run.numbers).is_not_zero(StructureTerm::constant(truth))
            }
            _ => {
                let term = self.term(code, run)?;
                self.terms(run.numbers).is_not_zero(term)
            }
        };
        wire.map_err(|error| error.at(&code.place))
    }

    /// The wires of some conditions. A family of parts, and a list, stand for all that is in them.
    pub fn conditions<A: Arithmetic>(&mut self, codes: &[Code], run: &mut Interpreter<A>) -> Result<Vec<Wire>> {
        let mut wires = Vec::new();
        for code in codes {
            match &code.op {
                Op::List(items) => wires.extend(self.conditions(items, run)?),
                _ if self.part_in(code).is_some() => {
                    for instance in self.instances(code, run)? {
                        wires.push(self.of_instance(instance, run)?);
                    }
                }
                _ => wires.push(self.condition(code, run)?),
            }
        }
        Ok(wires)
    }

    /// Lowers a sequence such as `a or b or c` to one gate. What follows a constant that decides it is not evaluated.
    fn connective<A: Arithmetic>(&mut self, operator: Operator, code: &Code, run: &mut Interpreter<A>) -> Result<Wire> {
        let (is_or, guards) = (operator == Operator::Or, self.guards.len());
        let (mut open, mut inputs) = (vec![code], Vec::new());
        while let Some(next) = open.pop().filter(|_| inputs.last() != Some(&Wire::constant(is_or))) {
            match &next.op {
                Op::Binary(same, sides) if *same == operator => open.extend(sides.iter().rev()),
                _ => {
                    let input = *inputs.push_mut(self.condition(next, run)?);
                    self.guards.push(input.negated_if(is_or));
                }
            }
        }
        self.guards.truncate(guards);
        Ok(self.add(if is_or { Gate::Or } else { Gate::And }, inputs))
    }

    fn of_parts<A: Arithmetic>(&mut self, code: &Code, parts: &OfParts, run: &mut Interpreter<A>) -> Result<Wire> {
        let gate = match parts.reading {
            PartFunction::Member(member) => return self.member(code, member, run),
            PartFunction::Connected | PartFunction::Flow => return self.connected(&parts.arguments, run),
            PartFunction::AtLeast => {
                let count = run.whole(&parts.arguments[0])?.max(0) as usize;
                let inputs = self.conditions(&parts.arguments[1..], run)?;
                return Ok(self.add(Gate::AtLeast(count), inputs));
            }
            PartFunction::PriorityAnd => Gate::PriorityAnd,
            PartFunction::PriorityOr => Gate::PriorityOr,
            PartFunction::Spare => Gate::Spare(self.shape.circuit.borrow().size()),
        };
        if !self.is_in_a_gate {
            return Err(code
                .place
                .error("a dynamic gate may stand only under the `gates` of a fault tree")
                .hint("give it a name there"));
        }
        let inputs = self.conditions(&parts.arguments, run)?;
        let is_repeated = |position: usize| inputs[..position].contains(&inputs[position]);
        if !(1..=MAX_COUNT).contains(&inputs.len())
            || (matches!(gate, Gate::Spare(_)) && (0..inputs.len()).any(is_repeated))
        {
            return Err(code.place.error(format!("this gate needs from 1 to {MAX_COUNT} different inputs")));
        }
        Ok(self.add(gate, inputs))
    }

    fn member<A: Arithmetic>(&mut self, code: &Code, member: usize, run: &mut Interpreter<A>) -> Result<Wire> {
        if let Some(gate) = member.checked_sub(self.rules.parts.len()).map(|gate| self.shape.gates[gate]) {
            return if code.children().is_empty() { Ok(gate) } else { Err(code.place.error("a gate has no index")) };
        }
        self.of_instance(self.instance(code, member, run)?, run)
    }

    /// The one instance of a part that an expression names.
    fn instance<A: Arithmetic>(&self, code: &Code, part: usize, run: &mut Interpreter<A>) -> Result<usize> {
        let part = &self.rules.parts[part];
        if code.children().len() < part.loops.slots().count() {
            let name = &part.name.value;
            let error = code.place.error(format!("`{name}` is a family of parts, and needs all its indices here"));
            return Err(error.hint(format!("write `{name}[1]`, or `at_least(1, {name})` for any of them")));
        }
        Ok(self.instances(code, run)?.start)
    }

    /// The condition that the name of an instance stands for. That of a block with levels is that its level is not 0.
    fn of_instance<A: Arithmetic>(&self, instance: usize, run: &mut Interpreter<A>) -> Result<Wire> {
        match self.level_of(instance, run)? {
            Some(level) => self.terms(run.numbers).is_not_zero(level),
            None => Ok(self.shape.instances[instance].failed.negated_if(self.rules.is_of_blocks)),
        }
    }

    /// The level of an instance, if it has levels.
    fn level_of<A: Arithmetic>(
        &self,
        instance: usize,
        run: &mut Interpreter<A>,
    ) -> Result<Option<StructureTerm<A::Number>>> {
        let instance = &self.shape.instances[instance];
        let Some(code) = self.rules.parts[instance.part].data.get(&PartAttribute::Levels) else { return Ok(None) };
        let levels = instance.numbers(code, self.rules, run)?;
        Ok(Some(StructureTerm::by_cases(levels.into_iter().zip(instance.levels.iter().copied()).collect())))
    }

    fn part_in(&self, code: &Code) -> Option<usize> {
        let Op::Parts(parts) = &code.op else { return None };
        let PartFunction::Member(member) = parts.reading else { return None };
        (parts.slot == self.slot && member < self.rules.parts.len()).then_some(member)
    }

    /// The instances of a part whose indices begin with the ones that an expression gives.
    pub fn instances<A: Arithmetic>(&self, code: &Code, run: &mut Interpreter<A>) -> Result<std::ops::Range<usize>> {
        let part = self.part_in(code).ok_or_else(|| code.place.error("expected the name of a part"))?;
        let indices: Vec<i64> = code.children().iter().map(|index| run.whole(index)).collect::<Result<_>>()?;
        let family = self.shape.families[part].clone();
        let members = &self.shape.instances[family.clone()];
        let first = members.partition_point(|member| member.indices < indices);
        let count = members[first..].partition_point(|member| member.indices.starts_with(&indices));
        if count == 0 && !indices.is_empty() {
            let name = Member { name: self.rules.parts[part].name.value.clone(), indices };
            let ends = members
                .first()
                .zip(members.last())
                .map(|(first, last)| [first, last].map(|end| end.describe(self.rules)));
            let hint = ends.map_or("its range is empty".to_owned(), |[first, last]| {
                format!("its parts are `{first}` to `{last}`")
            });
            return Err(code.place.error(format!("there is no part `{name}`")).hint(hint));
        }
        Ok(family.start + first..family.start + first + count)
    }

    /// Lowers a number that may depend on which parts have failed.
    pub fn term<A: Arithmetic>(&mut self, code: &Code, run: &mut Interpreter<A>) -> Lowered<A> {
        self.compound(code, run).map_err(|error| error.at(&code.place))
    }

    fn compound<A: Arithmetic>(&mut self, code: &Code, run: &mut Interpreter<A>) -> Lowered<A> {
        let numbers = run.numbers;
        match &code.op {
            _ if !self.reads_parts(code) => run.number(code).map(StructureTerm::constant),
            Op::Parts(parts) if parts.slot == self.slot && parts.reading == PartFunction::Flow => {
                self.flow(&parts.arguments, run)
            }
            Op::Parts(parts) if parts.slot != self.slot => run.number(code).map(StructureTerm::constant),
            Op::Parts(_)
                if let Some(part) = self.part_in(code)
                    && let Some(level) = self.level_of(self.instance(code, part, run)?, run)? =>
            {
                Ok(level)
            }
            Op::Not(_) | Op::Parts(_) | Op::Binary(Operator::And | Operator::Or, _) => {
                Ok(StructureTerm::indicator(self.condition(code, run)?, numbers))
            }
            Op::Negate(inner) => {
                let inner = self.term(inner, run)?;
                self.terms(numbers).operate(Operator::Multiply, StructureTerm::constant(numbers.whole(-1)), inner)
            }
            Op::Binary(operator, sides) => {
                let (left, right) = (self.term(&sides[0], run)?, self.term(&sides[1], run)?);
                self.terms(numbers).operate(*operator, left, right)
            }
            Op::If(parts) => self.choice(parts, run),
            Op::Index(parts) => self.item(parts, run),
            Op::Fold { folding, slot, parts, .. } if *folding != Folding::List => {
                self.fold(*folding, *slot, parts, run)
            }
            Op::Function(function, arguments) => {
                let (law, others) = arguments.split_at(function.arguments.laws());
                let law = law.first().map(|law| run.value(law)?.distribution(&law.place)).transpose()?;
                let terms = others.iter().map(|argument| self.term(argument, run)).collect::<Result<_>>()?;
                self.terms(numbers).call(function, law.as_deref(), terms)
            }
            _ => Err(code.place.error("the state of a part cannot be read in this").hint(PartFunction::PLACES)),
        }
    }

    /// Lowers `if`: each value of a branch counts where its own condition and that of the branch hold.
    fn choice<A: Arithmetic>(&mut self, [condition, holds, fails]: &[Code; 3], run: &mut Interpreter<A>) -> Lowered<A> {
        let condition = self.condition(condition, run)?;
        let (mut whole, mut is_by_cases) = (StructureTerm::sum(Vec::new()), true);
        for (guard, branch) in
            [(condition, holds), (!condition, fails)].into_iter().filter(|(guard, _)| *guard != Wire::FALSE)
        {
            self.guards.push(guard);
            let mut term = self.term(branch, run)?;
            self.guards.pop();
            is_by_cases &= term.is_by_cases;
            term.values.iter_mut().for_each(|(_, wire)| *wire = self.add(Gate::And, vec![guard, *wire]));
            whole = whole.plus(term);
        }
        Ok(if is_by_cases { StructureTerm::by_cases(whole.values) } else { whole })
    }

    /// Lowers an item of a list, whose index may depend on the parts.
    fn item<A: Arithmetic>(&mut self, [list, index]: &[Code; 2], run: &mut Interpreter<A>) -> Lowered<A> {
        let outside = |count: usize| index.place.error(format!("this index can be outside the list's 1..{count}"));
        if let (Op::List(items), false) = (&list.op, self.reads_parts(index)) {
            let item = usize::try_from(run.whole(index)? - 1).ok().and_then(|offset| items.get(offset));
            return self.term(item.ok_or_else(|| outside(items.len()))?, run);
        }
        let (items, position) = (run.value(list)?.list(&list.place)?, self.term(index, run)?);
        self.terms(run.numbers).apply(vec![position], |position| {
            let position =
                run.numbers.nearest(&position[0]).filter(|position| *position >= 1.0 && position.fract() == 0.0);
            let item = position.and_then(|position| items.get(position as usize - 1));
            item.ok_or_else(|| outside(items.len()))?.clone().number(&list.place)
        })
    }

    /// Lowers a sum, a product, a minimum or a maximum over a range.
    fn fold<A: Arithmetic>(
        &mut self,
        folding: Folding,
        slot: usize,
        [from, to, body]: &[Code; 3],
        run: &mut Interpreter<A>,
    ) -> Lowered<A> {
        let (numbers, mut terms) = (run.numbers, Vec::new());
        run.each(slot, [from, to], MAX_TERMS, &mut |run| self.term(body, run).map(|term| terms.push(term)))?;

        // The product or the least of some conditions is one gate, and so is the greatest.
        let as_condition = |term: &StructureTerm<A::Number>| match &term.values[..] {
            [(value, wire)] if numbers.nearest(value) == Some(1.0) => Some(*wire),
            _ => None,
        };
        let conditions: Option<Vec<Wire>> = terms.iter().map(as_condition).collect();
        if let Some(wires) = conditions
            && folding != Folding::Sum
            && !terms.is_empty()
        {
            let gate = if folding == Folding::Greatest { Gate::Or } else { Gate::And };
            return Ok(StructureTerm::indicator(self.add(gate, wires), numbers));
        }
        let arithmetic = self.terms(numbers);
        let nothing = StructureTerm::constant(numbers.literal(&folding.identity().into())?);
        terms.into_iter().try_fold(nothing, |total, term| match folding {
            Folding::Sum => arithmetic.operate(Operator::Add, total, term),
            Folding::Product => arithmetic.operate(Operator::Multiply, total, term),
            Folding::Least => arithmetic.call(&relitab_expr::MIN, None, vec![total, term]),
            Folding::Greatest => arithmetic.call(&relitab_expr::MAX, None, vec![total, term]),
            Folding::List => unreachable!("a list is no term"),
        })
    }
}
