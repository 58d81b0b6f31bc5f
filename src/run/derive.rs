//! The closed form of an expression.

use super::evaluator::Evaluator;
use super::exact::ExactRun;
use super::program::validate::validate;
use super::program::{Point, Program, Wanted};
use crate::arithmetic::Exact;
use crate::error::{Result, Text};
use crate::expr::{self, Ast, Frame};
use crate::model::Setting;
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
    let ast = expr::parse(&Text::standalone("expression", expression))?;
    let axes = symbol_axes(spec, symbols)?;
    validate(spec, Some(&ast), &axes)?;
    let extras = [&ast];
    let wanted = Wanted::extras(&extras);

    let program = Program::new(spec, &axes, &wanted)?;
    let point = Point { settings: axes.iter().map(|_| Setting::Number(1.0)).collect(), ..Point::default() };
    let (numbers, all_axes) = (Exact::rational(MAX_PRODUCTS), Vec::from_iter(0..axes.len()));
    let form = ExactRun::symbolic(&program, point, &all_axes, &numbers)?.number(program.extras[0])?;
    let names: Vec<String> = axes.iter().map(|axis| axis.name.value.clone()).collect();
    let text = numbers.ring().write(form.fraction().map_err(|error| error.at(&ast.place))?, &names);

    // What symbols leave open, such as a matrix's row sums, is checked at the parameters' own values.
    if let Ok(plain) = Program::new(spec, &[], &wanted) {
        check_models(&plain)?;
    }
    Ok(text)
}

/// An axis of one value for each symbol.
fn symbol_axes(spec: &Spec, symbols: &[&str]) -> Result<Vec<Axis>> {
    let list = Text::standalone("symbols", &symbols.join(","));
    let mut axes: Vec<Axis> = Vec::new();
    for name in list.value.split_terminator(',').map(|name| list.part(name.trim())) {
        expr::check_name(&name)?;
        let is_set = spec.alterations().any(|(set, _)| set == name.value);
        if is_set || axes.iter().any(|axis| axis.name.value == name.value) {
            return Err(name.error(format!("`{}` is given twice", name.value)));
        }
        axes.push(Axis { values: AxisValues::listed(vec![Ast::number(1.0, &name.place)]), name });
    }
    Ok(axes)
}

fn check_models(program: &Program) -> Result<()> {
    let mut evaluator = Evaluator::new(program);
    for (model, _) in program.compiled_models().enumerate().filter(|(_, is_compiled)| *is_compiled) {
        evaluator.consult(model, Frame::default(), |kind, request, run| kind.check(&request, run))?;
    }
    Ok(())
}
