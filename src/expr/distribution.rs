//! Distributions as expressions write them: always with named arguments.

use super::compile::Code;
use super::evaluate::Context;
use super::syntax::Ast;
use crate::error::{Result, Text};
use crate::law::{Form, Law, forms};
use crate::number;

/// The form that a call has, with its arguments in order; `None` if it names no distribution.
pub(super) fn find_form<'a>(
    name: &Text,
    arguments: &'a [(Option<Text>, Ast)],
) -> Result<Option<(&'static Form, Vec<&'a Ast>)>> {
    let forms: Vec<&Form> = forms().filter(|form| form.name == name.value).collect();
    if forms.is_empty() {
        return Ok(None);
    }
    let given = |wanted: &&str| {
        arguments
            .iter()
            .find(|(named, _)| named.as_ref().is_some_and(|named| named.value == *wanted))
            .map(|(_, value)| value)
    };
    for form in forms.iter().filter(|form| form.arguments.len() == arguments.len()) {
        if let Some(ordered) = form.arguments.iter().map(given).collect() {
            return Ok(Some((form, ordered)));
        }
    }
    let is_known = |named: &Text| forms.iter().any(|form| form.arguments.contains(&named.value.as_str()));
    let error = match arguments.iter().find(|(named, _)| !named.as_ref().is_some_and(is_known)) {
        Some((Some(named), _)) => named.error(format!("`{}` has no argument `{}`", name.value, named.value)),
        Some((None, value)) => value.place.error("the arguments of a distribution are named"),
        None => name.error(format!("these arguments do not make a `{}` distribution", name.value)),
    };
    let ways: Vec<String> =
        forms.iter().map(|form| format!("`{}({} = …)`", form.name, form.arguments.join(" = …, "))).collect();
    Err(error.hint(format!("write {}", ways.join(" or "))))
}

pub(super) fn build(form: &Form, arguments: &[Code], context: &mut impl Context, frame: &mut [f64]) -> Result<Law> {
    let mut values = [0.0; 2];
    for (value, argument) in values.iter_mut().zip(arguments) {
        *value = argument.number(context, frame)?;
    }
    (form.build)(&values).map_err(|invalid| {
        let (name, value) = (form.arguments[invalid.argument], number::brief(values[invalid.argument], 10));
        arguments[invalid.argument].place.error(format!("`{name}` must be {}, but it is {value}", invalid.rule))
    })
}
