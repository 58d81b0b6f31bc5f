//! Where tools read a Galileo file differently. Storm's reading holds, with a warning.

use std::collections::HashMap;

use indexmap::IndexSet;
use relitab_base::{Error, Text};
use relitab_expr::Syntax;

use super::{GalileoElement, GalileoElements};
use crate::types::model::structure::{Part, PartAttribute, StructureDescription};

const SPARE_GATES: [&str; 4] = ["wsp", "csp", "hsp", "spare"];

/// Makes each spare that the top also reads active from the start, as Storm does, and adds a warning wherever tools
/// differ.
pub(super) fn follow_storm(top: &Text, elements: &GalileoElements, structure: &mut StructureDescription) {
    let of_the_top = module(top, elements);
    let positions: HashMap<String, usize> =
        structure.parts.iter().map(|part| part.name.value.clone()).zip(0..).collect();
    for (_, element) in elements.values() {
        let GalileoElement::Gate(kind, inputs) = element else { continue };
        structure.warnings.extend(inputs.iter().filter_map(|input| dropped_input(&input.text, elements)));
        for spare in inputs.iter().skip(1).map(|input| &input.text).filter(|_| is_a_spare_gate(kind)) {
            let members = module(spare, elements);
            let mut own: Vec<usize> = members.iter().filter_map(|member| positions.get(*member).copied()).collect();
            own.retain(|position| !structure.parts[*position].data.contains_key(&PartAttribute::Probability));
            own.sort_unstable();
            let mut parts = own.iter().map(|position| &structure.parts[*position]);
            structure.warnings.extend(parts.clone().find_map(|part| against_the_keyword(kind, part)));

            if !members.is_disjoint(&of_the_top) && parts.any(|part| dormancy(part) != Some(1.0)) {
                own.iter().for_each(|position| _ = structure.parts[*position].data.remove(&PartAttribute::Dormancy));
                let warning = spare
                    .error("the top also reads this spare, so it is active from the start, and `dorm` is not used");
                structure
                    .warnings
                    .push(warning.hint("Storm reads it so; under `gates` in a spec, it would stay dormant"));
            }
        }
    }
}

fn is_a_spare_gate(kind: &Text) -> bool {
    SPARE_GATES.contains(&kind.value.as_str())
}

/// An element and all that it reads, but not through a spare gate.
fn module<'w>(name: &'w Text, elements: &GalileoElements<'w>) -> IndexSet<&'w str> {
    let (mut members, mut next) = (IndexSet::from([name.value.as_str()]), 0);
    while let Some(member) = members.get_index(next).copied() {
        if let Some((_, GalileoElement::Gate(kind, inputs))) = elements.get(member)
            && !is_a_spare_gate(kind)
        {
            members.extend(inputs.iter().map(|input| input.text.value.as_str()));
        }
        next += 1;
    }
    members
}

/// A part's dormancy factor, 1 by default, or `None` if it is no plain number.
fn dormancy(part: &Part) -> Option<f64> {
    part.data
        .get(&PartAttribute::Dormancy)
        .map_or(Some(1.0), |given| if let Syntax::Number(share) = given.syntax { Some(share) } else { None })
}

/// A warning if a part's dormancy contradicts the `csp` or `hsp` gate that it stands under.
fn against_the_keyword(kind: &Text, part: &Part) -> Option<Error> {
    let (heat, meant) = match kind.value.as_str() {
        "csp" => ("cold", 0.0),
        "hsp" => ("hot", 1.0),
        _ => return None,
    };
    let why = if part.data.contains_key(&PartAttribute::Dormancy) {
        "its `dorm` decides"
    } else {
        "it has no `dorm`, which then is 1"
    };
    let warning = part
        .name
        .error(format!("`{}` is no {heat} spare, though it stands under `{}`: {why}", part.name.value, kind.value));
    (dormancy(part) != Some(meant))
        .then(|| warning.hint(format!("Storm reads it so; for a {heat} spare, write `dorm={meant}`")))
}

/// A warning if a gate's input is a `seq` or a `mutex`. A dependency gets none: it is an input of a gate as a matter of
/// course, and no tool lets it fail.
fn dropped_input(input: &Text, elements: &GalileoElements) -> Option<Error> {
    let (_, GalileoElement::Restriction(kind, _)) = elements.get(input.value.as_str())? else { return None };
    let warning =
        input.error(format!("this input is left out, since a `{}` restricts its inputs and never fails", kind.value));
    let hint = "Storm reads it so; for a gate that fails once all of them have, add an `and` of the same inputs";
    ["seq", "mutex"].contains(&kind.value.as_str()).then(|| warning.hint(hint))
}
