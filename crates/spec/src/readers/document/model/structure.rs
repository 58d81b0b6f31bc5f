//! Reads fault trees, block diagrams and networks that are written in YAML.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use relitab_base::{Errors, Result, Text};
use relitab_expr::{Ast, StateNames, Syntax};

use super::names::{check_new, read_loops};
use crate::readers::document::input_table::{self, TableNotes, table_source};
use crate::readers::file::SpecFolder;
use crate::readers::table::input::{DESCRIPTION, InputColumn};
use crate::readers::yaml::node::{Fields, MapEntry, YamlContent, YamlNode};
use crate::types::definition::Definition;
use crate::types::model::structure::{
    CommonCauseGroup, CommonCauseModel, Constraint, Part, PartAttribute, StructureDescription,
};

/// The key that makes a part's probability or rate uncertain.
const ERROR_FACTOR: &str = "error_factor";

/// Reads a structure that is written in YAML. `form` is the key `events` or `blocks`, and `declared` its value, which
/// may name a table.
pub(super) fn read(
    form: &Text,
    declared: &YamlNode,
    fields: &Fields,
    folder: &SpecFolder,
    notes: &mut TableNotes,
) -> Result<(StateNames, StructureDescription)> {
    let is_of_blocks = form.value == "blocks";
    if is_of_blocks {
        fields.forbid("gates", "belongs with `events`; a block diagram has `labels`")?;
        fields.forbid("sequences", "belongs with `events`")?;
    }
    let rows =
        table_source(declared).map(|source| read_rows(declared, &source, is_of_blocks, folder, notes)).transpose()?;
    let parts: Vec<MapEntry> = match &rows {
        Some(rows) => rows.iter().map(|(name, node)| (name, node)).collect(),
        None => declared.entries()?,
    };
    let gates = fields.named("gates", read_gate)?;
    if parts.is_empty() {
        return Err(form.error(format!("`{}` must not be empty", form.value)));
    }

    let mut names = StateNames::default();
    for (name, _) in &parts {
        // A spreadsheet may call a part `PT-101`, which an expression reads as `event("PT-101")`.
        if rows.is_none() {
            check_new(&names, name)?;
        }
        names.members.insert(name.value.clone(), name.place.clone());
    }
    for Definition { name, .. } in gates.values() {
        check_new(&names, name)?;
        names.members.insert(name.value.clone(), name.place.clone());
    }
    let mut descriptions = IndexMap::new();
    for (name, node) in parts.iter().copied().chain(fields.or_default("gates", YamlNode::entries)?) {
        let described = node.entries().unwrap_or_default().into_iter().find(|(key, _)| key.value == DESCRIPTION);
        descriptions
            .extend(described.map(|(_, text)| text.prose()).transpose()?.map(|text| (name.value.clone(), text)));
    }

    let sequence = |node: &YamlNode| Ok(Constraint { is_sequence: true, members: expressions(node)? });
    let structure = StructureDescription {
        is_of_blocks,
        parts: Errors::all(parts.iter().map(|(name, node)| read_part(name, node, is_of_blocks, &names)))?,
        gates: gates.into_values().collect(),
        groups: fields.each("common_cause", read_group)?,
        constraints: fields.each("sequences", sequence)?,
        descriptions,
        ..StructureDescription::default()
    };
    Ok((names, StructureDescription { tops: structure.unread_gates(), ..structure }))
}

fn expressions(node: &YamlNode) -> Result<Vec<Ast>> {
    node.one_or_more().iter().map(YamlNode::expression).collect()
}

/// Reads a gate: an expression, or a map with that under `of` and a description.
fn read_gate(name: &Text, node: &YamlNode) -> Result<Definition> {
    relitab_expr::check_name(name)?;
    let value = if node.is_map() { node.fields("a gate", &["of", DESCRIPTION])?.need("of")? } else { node };
    Ok(Definition { name: name.clone(), value: value.expression()? })
}

/// The attributes of an event or of a block. The first is the one that stands in place of a life.
fn attributes(is_a_block: bool) -> Vec<PartAttribute> {
    let of_its_sort = if is_a_block { &PartAttribute::OF_BLOCKS[..] } else { &PartAttribute::OF_EVENTS[..] };
    [of_its_sort, &PartAttribute::OF_ALL].concat()
}

/// The keys of an event or of a block.
fn keys(is_a_block: bool) -> Vec<&'static str> {
    let others = ["for", ERROR_FACTOR, DESCRIPTION].into_iter().chain(is_a_block.then_some("directed"));
    attributes(is_a_block).into_iter().map(PartAttribute::key).chain(others).collect()
}

/// Reads a table in which a row is a part and a column a key, and gives each row as the map that a spec would have.
fn read_rows(
    declared: &YamlNode,
    source: &Text,
    are_blocks: bool,
    folder: &SpecFolder,
    notes: &mut TableNotes,
) -> Result<Vec<(Text, YamlNode)>> {
    let mut table = input_table::read(declared, folder, notes)?;
    let names = table.take_names(if are_blocks { "block" } else { "event" }, source)?;
    let keys = keys(are_blocks);
    for column in &mut table.columns {
        // A spreadsheet's heading may be `Tested every`.
        let as_a_key = column.name.value.to_lowercase().replace(' ', "_");
        if keys.contains(&as_a_key.as_str()) {
            column.name.value = as_a_key;
        }
    }
    table.check_headings()?;
    let (columns, others): (Vec<_>, Vec<_>) =
        table.columns.iter().partition(|column| keys.contains(&column.name.value.as_str()));
    notes.warnings.extend(others.into_iter().map(InputColumn::unread));
    if columns.iter().all(|column| ![keys[0], "rate", "life", "levels"].contains(&column.name.value.as_str())) {
        let error = source.error(format!("the table needs a column `{}`, `rate` or `life`", keys[0]));
        return Err(error.hint("`columns: {Failure rate: rate}` renames a column"));
    }

    Errors::all(names.into_iter().zip(table.rows()).map(|(name, row)| {
        let mut entries = Vec::new();
        for column in &columns {
            let cell = match column.is_the_description() {
                true => Some(table.cell(row, column)).filter(|cell| !cell.value.is_empty()),
                false => table.expression(row, column)?.inspect(|cell| notes.note_words(cell)),
            };
            // The key stands at its cell, so that an error about it shows the row.
            entries.extend(cell.map(|cell| {
                (
                    cell.reading(&column.name.value),
                    YamlNode { content: YamlContent::Scalar(cell.value), place: cell.place },
                )
            }));
        }
        // In a table, a column that does not suit a row is no error.
        if entries.iter().all(|(key, _)| !["probability", "rate"].contains(&key.value.as_str())) {
            let unread = entries.extract_if(.., |(key, _)| key.value == ERROR_FACTOR);
            notes.warnings.extend(unread.map(|(key, _)| {
                key.error("this error factor is left out, since its row has no `probability` or `rate`")
            }));
        }
        let node = YamlNode { content: YamlContent::Map(entries), place: name.place.clone() };
        Ok((name, node))
    }))
}

fn read_part(name: &Text, node: &YamlNode, is_a_block: bool, names: &StateNames) -> Result<Part> {
    let known = attributes(is_a_block);
    let fields = node.fields(if is_a_block { "a block" } else { "an event" }, &keys(is_a_block));
    let fields = fields.map_err(|error| {
        if node.is_map() { error } else { error.hint(format!("write `{{{}: …}}`", known[0].key())) }
    })?;

    let kinds = [known[0].key(), "rate", "life", "levels"];
    if fields.get("levels").is_some() {
        fields.need("probabilities")?;
        for key in ["between", "node"] {
            fields.forbid(key, "cannot stand beside `levels`: an edge or a node works or has failed")?;
        }
    } else {
        fields.forbid("probabilities", "needs `levels`")?;
    }
    if !["rate", "life"].contains(&fields.one_of(&kinds[..3 + usize::from(is_a_block)])?.0.value.as_str()) {
        for key in ["repair", "tested_every", "dormancy"] {
            fields.forbid(key, "needs a `rate` or a `life`")?;
        }
    }
    for (key, needed) in [("first_test", "tested_every"), ("directed", "between"), ("capacity", "between")] {
        if fields.get(needed).is_none() {
            fields.forbid(key, &format!("needs `{needed}`"))?;
        }
    }
    if fields.get("probability").or(fields.get("rate")).is_none() {
        fields.forbid(ERROR_FACTOR, "needs a `probability` or a `rate`")?;
    }
    if fields.get("between").is_some() {
        fields.forbid("node", "cannot stand beside `between`: a block is an edge or a node")?;
    }

    let mut data = BTreeMap::new();
    for datum in known {
        data.extend(fields.optional(datum.key(), YamlNode::expression)?.map(|value| (datum, value)));
    }
    if let Some(trigger) = data.get_mut(&PartAttribute::TriggeredBy)
        && let Syntax::List(triggers) = &trigger.syntax
    {
        *trigger = Ast::any(triggers.clone(), &trigger.place);
    }
    let is_directed = fields.or_default("directed", YamlNode::flag)?;
    let error_factor = fields.optional(ERROR_FACTOR, YamlNode::expression)?;
    Ok(Part { loops: read_loops(names, &fields)?, error_factor, is_directed, ..Part::single(name.clone(), data) })
}

fn read_group(node: &YamlNode) -> Result<CommonCauseGroup<Ast>> {
    let keys = CommonCauseModel::ALL.map(CommonCauseModel::key);
    let fields = node.fields("a common-cause group", &[&["members"], &keys[..]].concat())?;
    let (key, factors) = fields.one_of(&keys)?;
    let model =
        CommonCauseModel::ALL.into_iter().find(|model| model.key() == key.value).expect("it is one of the keys");
    Ok(CommonCauseGroup {
        place: key.place.clone(),
        members: expressions(fields.need("members")?)?,
        model,
        factors: expressions(factors)?,
    })
}
