//! Reads the key `uncertain`.

use relitab_base::{Result, Text};
use relitab_expr::Uncertain;

use super::family;
use crate::readers::yaml::node::YamlNode;
use crate::types::spec::Cases;

/// Reads an entry of `uncertain`.
pub(super) fn read(name: &Text, node: &YamlNode, cases: &Cases) -> Result<Uncertain> {
    relitab_expr::check_name(name)?;
    if cases.contains_key(&name.value) {
        return Err(name.error(format!("`{}` is a set of cases, which cannot be drawn", name.value)));
    }
    let (loops, law) = family::list(name, node, "a list of draws", "law")?;
    Ok(Uncertain { name: name.clone(), loops, law: law.expression()?, usual: None })
}
