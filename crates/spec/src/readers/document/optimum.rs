//! Reads the key `optima`.

use relitab_base::{Errors, Result, Text};
use relitab_expr::{DesignConstraint, DesignVariable, Extreme, Optimum};

use super::family;
use crate::readers::yaml::node::YamlNode;
use crate::types::spec::Cases;

/// The keys of an objective.
const GOALS: [&str; 4] = ["minimise", "maximise", "minimize", "maximize"];
/// The hint for whatever is wrong under `over`.
const OVER: &str =
    "give each variable its range, as in `over: {T: 10..1000, k: whole 1..5, n: {for: i in 1..3, in: whole 1..8}}`";

/// Reads an entry of `optima`.
pub(super) fn read(name: &Text, node: &YamlNode, cases: &Cases) -> Result<Optimum> {
    relitab_expr::check_name(name)?;
    let fields = node.fields("an optimum", &[&GOALS[..], &["over", "subject_to"]].concat())?;
    let (goal, objective) = fields.one_of(&GOALS)?;
    let extreme = if goal.value.starts_with("min") { Extreme::Least } else { Extreme::Greatest };

    let entries = fields.need("over").and_then(YamlNode::entries).map_err(|error| error.hint(OVER))?;
    let over: Vec<DesignVariable> = Errors::all(entries.into_iter().map(|(name, node)| variable(name, node, cases)))?;
    if over.is_empty() {
        return Err(fields.need("over")?.place.error("`over` is empty").hint(OVER));
    }
    let subject_to = Errors::all(fields.get("subject_to").into_iter().flat_map(YamlNode::one_or_more).map(constraint))?;
    Ok(Optimum { name: name.clone(), extreme, objective: objective.expression()?, over, subject_to })
}

fn variable(name: &Text, node: &YamlNode, cases: &Cases) -> Result<DesignVariable> {
    relitab_expr::check_name(name)?;
    if cases.contains_key(&name.value) {
        let error = name.error(format!("`{}` is a set of cases, which an optimum cannot choose among", name.value));
        return Err(error.hint("sweep the cases, or let a whole variable be an index into lists"));
    }
    let (loops, range) = family::list(name, node, "a family of variables", "in")?;
    let range = range.text().and_then(|range| relitab_expr::parse_real_or_whole_range(&range));
    let (is_whole, ends) = range.map_err(|error| error.hint(OVER))?;
    Ok(DesignVariable { name: name.clone(), loops, is_whole, ends: ends.into() })
}

fn constraint(node: &YamlNode) -> Result<DesignConstraint> {
    let (loops, condition) = family::with_loops(node, "a family of constraints", "holds")?;
    Ok(DesignConstraint { loops, condition: condition.expression()? })
}
