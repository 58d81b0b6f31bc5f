//! Reads an entry that may be written `{for: …, KEY: …}`.

use relitab_base::{Result, Text};
use relitab_expr::{Loop, StateNames, Syntax};

use super::model::read_loops;
use crate::readers::yaml::node::{Fields, YamlNode};

/// The loops of `{for: …, KEY: …}` and what stands under its other key; or else no loop, and the node itself.
pub(super) fn with_loops<'n>(node: &'n YamlNode, what: &'static str, key: &str) -> Result<(Vec<Loop>, &'n YamlNode)> {
    if !node.is_map() {
        return Ok((Vec::new(), node));
    }
    let fields: Fields = node.fields(what, &["for", key])?;
    fields.need("for")?;
    Ok((read_loops(&StateNames::default(), &fields)?, fields.need(key)?))
}

/// As `with_loops`, for a name that is a list if it has loops.
pub(super) fn list<'n>(
    name: &Text,
    node: &'n YamlNode,
    what: &'static str,
    key: &str,
) -> Result<(Vec<Loop>, &'n YamlNode)> {
    let (loops, inner) = with_loops(node, what, key)?;
    if let Some(late) = loops.iter().find(|each| !matches!(each.from.syntax, Syntax::Number(1.0))) {
        let message = format!("`{}` is a list, whose items count from 1, so this loop must start at 1", name.value);
        return Err(late.from.place.error(message));
    }
    Ok((loops, inner))
}
