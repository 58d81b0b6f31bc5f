//! The variables of a design: their ranges, and the parameters that they set.

use relitab_arithmetic::{Bounded, Doubt, Origin};
use relitab_base::{Result, number};
use relitab_expr::{Calculation, Code, Operation, Target, Value};
use relitab_models::Axes;
use relitab_optimiser::Variable;

use super::calculus::ends_of;
use super::calculus_body::CalculationBody;

/// The most variables of a design, for which the matrices of a descent are still quick.
const MAX_VARIABLES: usize = 1000;

/// A name that a design sets.
pub(super) struct DesignName<'c> {
    pub name: &'c str,
    pub target: Target,
    /// The index of its variable, or lists of such indices.
    pub shape: Value<usize>,
}

/// All variables of a design, with the members of its families one by one.
pub(super) struct DesignVariables<'c> {
    pub names: Vec<DesignName<'c>>,
    pub ranges: Vec<Variable>,
    /// The ends of each range, with the digits that were typed.
    ends: Vec<[Bounded; 2]>,
    /// The axes through which the names are set.
    pub axes: Axes,
}

impl<'c> DesignVariables<'c> {
    /// Evaluates the ranges of a calculation.
    pub fn of(body: &mut CalculationBody, calculation: &'c Calculation) -> Result<Self> {
        let axis_of = |target: &Target| -> Axes { 1 << target.axis().expect("a design sets parameters") };
        let axes = calculation.variables.iter().map(|(_, target)| axis_of(target)).sum();
        let mut all = Self { names: Vec::new(), ranges: Vec::new(), ends: Vec::new(), axes };
        let ranges = calculation.parts.chunks(2).zip(&calculation.are_whole);
        for ((name, target), (codes, is_whole)) in calculation.variables.iter().zip(ranges) {
            let program = body.evaluator.program;
            if let Some(end) = codes.iter().find(|end| program.dependence([*end]).axes & axes & !axis_of(target) != 0) {
                let error =
                    end.place.error(format!("the range of `{name}` reads another variable of the same optimum"));
                return Err(error
                    .hint("give it a fixed range, and write the rest as a condition under `subject_to` of `optima`"));
            }
            let doubt = if *is_whole { Doubt::Wholeness } else { Doubt::Value };
            let mut end = |code: &Code| match body.run(|run| run.value(code))? {
                family @ Value::List(_) if matches!(calculation.operation, Operation::Design(_)) => Ok(family),
                _ => body.run(|run| run.settled_number(doubt, code)).map(Value::Number),
            };
            let ends = [end(&codes[0])?, end(&codes[1])?];
            let shape =
                all.add([&ends[0], &ends[1]], *is_whole, &codes[0]).map_err(|error| error.at(&codes[0].place))?;
            all.names.push(DesignName { name, target: *target, shape });
        }
        if all.ranges.is_empty() {
            return Err(calculation.parts[0].place.error("this family is empty, so there is nothing to choose"));
        }
        Ok(all)
    }

    /// Adds the variables between two ends, or between two lists of ends, and gives their indices.
    fn add(&mut self, ends: [&Value<Bounded>; 2], is_whole: bool, code: &Code) -> Result<Value<usize>> {
        if let [Value::List(lows), Value::List(highs)] = ends
            && lows.len() == highs.len()
        {
            let members = lows.iter().zip(&**highs).map(|(low, high)| self.add([low, high], is_whole, code));
            return members.collect::<Result<_>>().map(Value::List);
        }
        if self.ranges.len() == MAX_VARIABLES {
            return Err(code.place.error(format!("an optimum may have at most {MAX_VARIABLES} variables")));
        }
        let ends = [ends[0].clone().number(&code.place)?, ends[1].clone().number(&code.place)?];
        let [low, high] = ends_of(is_whole, &ends)?;
        self.ranges.push(Variable { low, high, is_whole });
        self.ends.push(ends);
        Ok(Value::Number(self.ranges.len() - 1))
    }

    /// The number that a variable is at a value that the optimiser tries.
    pub fn number(&self, index: usize, value: f64) -> Bounded {
        match self.ends[index].iter().find(|end| end.value == value) {
            _ if self.ranges[index].is_whole => Bounded::exact(value),
            Some(end) => Bounded { origin: Origin::Solved, ..*end },
            None => Bounded::new(value, 0.0, Origin::Solved),
        }
    }

    /// The value of each name, from that of each variable.
    pub fn settings<N>(&self, number: impl Fn(usize) -> N) -> Vec<(Target, Value<N>)> {
        self.names.iter().map(|name| (name.target, name.shape.map(&|index| number(*index)))).collect()
    }

    /// A design as a message shows it: `n = [3, 2], T = 1.5`.
    pub fn shown(&self, values: &[f64]) -> String {
        fn of_a_shape(shape: &Value<usize>, values: &[f64]) -> String {
            match shape {
                Value::List(items) => {
                    format!("[{}]", Vec::from_iter(items.iter().map(|item| of_a_shape(item, values))).join(", "))
                }
                single => number::brief(values[*single.numbers()[0]], number::USUAL_DIGITS),
            }
        }
        number::settings(self.names.iter().map(|name| (name.name, of_a_shape(&name.shape, values))))
    }

    /// The name that a variable belongs to.
    pub fn name_of(&self, index: usize) -> &str {
        self.names.iter().find(|name| name.shape.numbers().contains(&&index)).map_or("", |name| name.name)
    }
}
