//! Reads the loops and labels that any model may declare, and keeps its names distinct.

use relitab_base::{Result, Text};
use relitab_expr::{Loop, StateNames};

use crate::readers::yaml::node::{Fields, YamlNode};

/// Reads the key `for`, whose variables must differ from each other and from the model's names.
pub(crate) fn read_loops(names: &StateNames, fields: &Fields) -> Result<Vec<Loop>> {
    let mut loops: Vec<Loop> = Vec::new();
    for text in fields.or_default("for", YamlNode::texts)? {
        for next in relitab_expr::parse_loops(&text)? {
            check_new(names, &next.name)?;
            if loops.iter().any(|earlier| earlier.name.value == next.name.value) {
                return Err(next.name.error(format!("`{}` is defined twice in this `for`", next.name.value)));
            }
            loops.push(next);
        }
    }
    Ok(loops)
}

/// Reads the key `labels` into the model's names.
pub(super) fn read_labels(names: &mut StateNames, fields: &Fields) -> Result<()> {
    for (label, definition) in fields.or_default("labels", YamlNode::definitions)? {
        check_new(names, &definition.name)?;
        names.labels.insert(label, definition.value);
    }
    Ok(())
}

/// Checks that a name is valid, and is not yet a state, a member, a variable or a label of the model.
pub(super) fn check_new(names: &StateNames, name: &Text) -> Result<()> {
    relitab_expr::check_name(name)?;
    if names.declares(&name.value) {
        return Err(name.error(format!("`{}` is defined twice in this model", name.value)));
    }
    Ok(())
}
