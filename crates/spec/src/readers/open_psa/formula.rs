//! The Boolean formulas of a model, as conditions of a spec.

use relitab_base::Result;
use relitab_expr::{Ast, Operator};

use super::catalogue::{Catalogue, Container};
use super::expression;
use super::xml::XmlElement;

/// The name of the gate or the event that an element refers to.
pub(super) fn reference(catalogue: &Catalogue, element: &XmlElement, within: &Container) -> Result<Ast> {
    let name = element.leaf(&["name", "type"])?.need("name")?;
    let entry = &catalogue.entries[catalogue.find(name, false, within)?];
    let wanted = element.get("type").map_or(element.name(), |kind| &kind.value);
    if wanted != "event" && wanted != entry.kind.tag() {
        return Err(name.error(format!(
            "`{}` is defined as a {}, and not as a {wanted}",
            name.value,
            entry.kind.tag()
        )));
    }
    Ok(Ast::name(&entry.name.value, &name.place))
}

/// The condition that an element stands for, whose names are looked up from the container `within`.
pub(super) fn formula(catalogue: &Catalogue, element: &XmlElement, within: &Container) -> Result<Ast> {
    let (place, count) = (&element.tag.place, element.children.len());
    let (keys, counts): (&[&str], _) = match element.name() {
        "event" | "gate" | "basic-event" | "house-event" => return reference(catalogue, element, within),
        "constant" => return expression::truth(element),
        "and" | "or" | "nand" | "nor" | "xor" => (&[], 1..=usize::MAX),
        "not" => (&[], 1..=1),
        "imply" => (&[], 2..=2),
        "iff" => (&[], 2..=usize::MAX),
        "atleast" => (&["min"], 1..=usize::MAX),
        "cardinality" => (&["min", "max"], 1..=usize::MAX),
        _ => return Err(element.unsupported()),
    };
    element.allow(keys)?;
    if !counts.contains(&count) {
        return Err(element.tag.error(format!("`{}` cannot have {count} inputs", element.name())));
    }

    let mut inputs: Vec<Ast> =
        element.children.iter().map(|child| formula(catalogue, child, within)).collect::<Result<_>>()?;
    let at_least = |key: &str, more: usize| -> Result<Ast> {
        let written = element.need(key)?;
        let bound = written.value.parse().ok().filter(|bound: &usize| *bound <= count);
        let bound = bound.ok_or_else(|| written.error(format!("expected a whole number up to {count}")))?;
        Ok(Ast::call("at_least", [vec![Ast::number((bound + more) as f64, place)], inputs.clone()].concat(), place))
    };
    Ok(match element.name() {
        "atleast" => at_least("min", 0)?,
        "cardinality" => at_least("min", 0)?.joined(Operator::And, at_least("max", 1)?.logical_not()),
        "and" => Ast::all(inputs, place),
        "or" => Ast::any(inputs, place),
        "nand" => Ast::all(inputs, place).logical_not(),
        "nor" | "not" => Ast::any(inputs, place).logical_not(),
        "imply" => inputs.remove(0).logical_not().joined(Operator::Or, inputs.remove(0)),
        name => Ast::chained(if name == "xor" { Operator::Unequal } else { Operator::Equal }, inputs)
            .expect("it has an input"),
    })
}
