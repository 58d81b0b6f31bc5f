//! The fields of a state that a branch sets, where an index may pick among the members of a family.

use relitab_arithmetic::Doubt;
use relitab_base::Result;
use relitab_base::number::counted;
use relitab_expr::{Allowed, Arithmetic, Code, Interpreter, Operator, Value, VariableShape, as_whole};

use super::packing::Packing;
use crate::chain::rules::{ChainRules, CompiledAssignment, CompiledBranch};

/// A new value for one field.
pub struct FieldAssignment<'c, N> {
    pub field: usize,
    pub value: N,
    /// 1 where the indices pick this field, and else 0. Only on a tape is it ever other than 1.
    pub is_picked: N,
    /// The expression of the value.
    pub code: &'c Code,
}

/// Evaluates the assignments of a branch in the state that is in the first slots. Fails if two set the same field.
pub fn of<'c, A: Arithmetic>(
    branch: &'c CompiledBranch,
    packing: &Packing,
    rules: &ChainRules,
    run: &mut Interpreter<A>,
) -> Result<Vec<FieldAssignment<'c, A::Number>>> {
    let (numbers, mut all) = (run.numbers, Vec::<FieldAssignment<A::Number>>::new());
    for assignment @ CompiledAssignment { variable, value: code, .. } in &branch.set {
        let name = rules.variables.get(*variable).map_or("", String::as_str);
        let (picked, earlier) = (picked(assignment, &packing.shapes[*variable], name, run)?, all.len());
        let value = match picked.first() {
            Some((VariableShape::Single(_), _)) => Value::Number(run.settled_number(Doubt::Wholeness, code)?),
            _ => run.value(code)?,
        };
        for (shape, is_picked) in picked {
            spread(&value, shape, name, code, &mut |field, value| {
                all.push(FieldAssignment { field, value, is_picked: is_picked.clone(), code })
            })?;
        }

        let (before, new) = all.split_at(earlier);
        for (first, second) in before.iter().flat_map(|first| new.iter().map(move |second| (first, second))) {
            if first.field == second.field
                && numbers
                    .violation(&numbers.multiply(&first.is_picked, &second.is_picked)?, Allowed::between(0.0, 0.0))
                    .is_some()
            {
                return Err(code.place.error(format!("`{}` is set twice", packing.name(first.field, rules))));
            }
        }
    }
    Ok(all)
}

/// The parts of a variable that the indices of an assignment may pick, each with the truth of that.
fn picked<'s, A: Arithmetic>(
    assignment: &CompiledAssignment,
    whole: &'s VariableShape,
    name: &str,
    run: &mut Interpreter<A>,
) -> Result<Vec<(&'s VariableShape, A::Number)>> {
    let numbers = run.numbers;
    let mut picked = vec![(whole, numbers.whole(1))];
    for code in &assignment.indices {
        let index = run.settled_number(Doubt::Wholeness, code)?;
        for (shape, is_picked) in std::mem::take(&mut picked) {
            if let Some(known) = numbers.nearest(&index) {
                picked.push((shape.item(name, as_whole(known, &code.place)?, &code.place)?, is_picked));
                continue;
            }
            let (first, items) = shape.items(name, &code.place)?;
            let allowed = Allowed::whole(first as f64, (first + items.len() as i64 - 1) as f64);
            numbers.under(&is_picked, || numbers.violation(&index, allowed));
            for (own, item) in (first..).zip(items) {
                let is_its_own = numbers.operate(Operator::Equal, &index, &numbers.whole(own))?;
                picked.push((item, numbers.multiply(&is_picked, &is_its_own)?));
            }
        }
    }
    Ok(picked)
}

/// Hands `assign` each field of a shape with its part of a value. A number is the value of all the members.
fn spread<N: Clone>(
    value: &Value<N>,
    shape: &VariableShape,
    name: &str,
    code: &Code,
    assign: &mut impl FnMut(usize, N),
) -> Result<()> {
    let (Value::List(values), VariableShape::Family { items, .. }) = (value, shape) else {
        let number = value.clone().number(&code.place)?;
        shape.positions().for_each(|field| assign(field, number.clone()));
        return Ok(());
    };
    if values.len() != items.len() {
        let (given, wanted) = (counted(values.len(), "value", "values"), counted(items.len(), "member", "members"));
        return Err(code.place.error(format!("this gives {given} to {wanted} of `{name}`")));
    }
    values.iter().zip(items).try_for_each(|(value, item)| spread(value, item, name, code, assign))
}
