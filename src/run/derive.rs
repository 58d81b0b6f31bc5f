//! The closed form of an expression.

use super::evaluator::Evaluator;
use super::program::Program;
use super::program::validate::validate;
use super::symbolic::Symbolic;
use crate::error::{Result, Text};
use crate::expr::{self, Ast, Value};
use crate::spec::{Axis, AxisValues, Spec};

/// A few seconds' worth.
const MAX_PRODUCTS: u64 = 50_000_000;

/// An expression over the spec's parameters and models, as a rational function of some parameters.
///
/// The result is in lowest terms and in the syntax of expressions. Every other parameter has its
/// value, exactly as it is typed.
///
/// ```
/// let yaml = "{spec: 1, models: {unit: {states: [up, down], matrix: [[rest, a], [b, rest]]}}}";
/// let spec = relitab::Spec::from_yaml("unit.yaml", yaml)?;
/// assert_eq!(relitab::derive(&spec, "unit.steady(up)", &["a", "b"])?, "b / (a + b)");
/// # Ok::<(), relitab::Error>(())
/// ```
pub fn derive(spec: &Spec, expression: &str, symbols: &[&str]) -> Result<String> {
    let (ast, list) =
        (expr::parse(&Text::standalone("expression", expression))?, Text::standalone("symbols", &symbols.join(",")));
    let mut axes: Vec<Axis> = Vec::new();
    for name in list.value.split_terminator(',').map(|name| list.part(name.trim())) {
        expr::check_name(&name)?;
        if axes.iter().any(|axis| axis.name.value == name.value) || spec.alterations().any(|(set, _)| set == name.value)
        {
            return Err(name.error(format!("`{}` is given twice", name.value)));
        }
        axes.push(Axis { values: AxisValues::Listed(vec![Ast::number(1.0, &name.place)]), name });
    }
    validate(spec, Some(&ast), &axes)?;
    let (mut program, point) =
        (Program::new(spec, &axes, &Default::default(), &[&ast])?, vec![Value::Number(1.0); axes.len()]);
    let mut symbolic = Symbolic::new(&program, &point, &(0..axes.len()).collect::<Vec<_>>(), MAX_PRODUCTS)?;
    let form = symbolic.value(program.extras[0]).map(|form| {
        symbolic.numbers.write(&form, &axes.iter().map(|axis| axis.name.value.clone()).collect::<Vec<_>>())
    })?;
    // The numeric checks of a model, such as a matrix's row sums, hold for its closed form too.
    if let Ok(plain) = Program::new(spec, &[], &Default::default(), &[&ast]) {
        program = plain;
        Evaluator::new(&program).build_all()?;
    }
    Ok(form)
}
