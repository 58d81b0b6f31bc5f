//! Reads the key `tables`, and the keys that tables share with figures.

use std::collections::HashSet;

use relitab_base::{Error, Result, Text};
use relitab_expr::Extreme;

use crate::readers::yaml::node::{Fields, YamlNode};
use crate::types::experiment::Experiment;
use crate::types::report::exhibit::{Layout, Selection, Table, slug};
use crate::types::report::style::Style;
use crate::types::spec::Spec;

impl Layout {
    /// Reads the keys `down`, `across` and `groups`. No dimension or measure may be placed twice.
    pub(crate) fn read(fields: &Fields, experiment: &Experiment) -> Result<Self> {
        let mut layout = Self::default();
        for key in ["down", "across"] {
            for name in fields.or_default(key, YamlNode::texts)? {
                let dimension = experiment.dimension(&name)?;
                if layout.has(dimension) {
                    return Err(name.error(format!("`{}` is placed twice", name.value)));
                }
                if key == "down" {
                    layout.down.push(dimension);
                } else {
                    layout.across.push(dimension);
                }
            }
        }
        for (heading, members) in fields.or_default("groups", YamlNode::entries)? {
            let names = members.texts()?;
            let members = names.iter().map(|name| experiment.measure_index(name)).collect::<Result<Vec<_>>>()?;
            if let Some(twice) =
                members.iter().position(|member| layout.groups.iter().any(|(_, others)| others.contains(member)))
            {
                return Err(names[twice].error(format!("`{}` is in two groups", names[twice].value)));
            }
            layout.groups.push((heading.value.clone(), members));
        }
        Ok(layout)
    }
}

impl Selection {
    /// Reads the keys `experiment`, `at` and `caption`. The first may be left out if the spec has only one experiment.
    pub(crate) fn read(title: &Text, fields: &Fields, spec: &Spec) -> Result<Self> {
        let experiment = match fields.get("experiment") {
            None if spec.experiments.len() == 1 => 0,
            _ => spec.experiment_index(&fields.need("experiment")?.text()?)?,
        };
        let kept = |axis: &Text, values: &YamlNode| match values.texts()? {
            values if values.is_empty() => Err(axis.error(format!("`{}` has no values", axis.value))),
            values => Ok((spec.experiments[experiment].axis_index(axis)?, values)),
        };
        let at = fields.named("at", kept)?.into_values().collect();
        Ok(Self { title: title.clone(), caption: fields.optional("caption", YamlNode::prose)?, experiment, at })
    }
}

/// The measures that a key lists, or all of them.
pub fn read_measures(fields: &Fields, key: &str, experiment: &Experiment) -> Result<Vec<usize>> {
    let mut measures = Vec::new();
    for name in fields.or_default(key, YamlNode::texts)? {
        let measure = experiment.measure_index(&name)?;
        if measures.contains(&measure) {
            return Err(name.error(format!("`{}` is listed twice", name.value)));
        }
        measures.push(measure);
    }
    Ok(if measures.is_empty() { (0..experiment.measures.len()).collect() } else { measures })
}

impl Table {
    /// Reads an entry of `tables`.
    pub(crate) fn read(title: &Text, node: &YamlNode, spec: &Spec) -> Result<Self> {
        let fields = node.fields(
            "a table",
            &[
                "experiment",
                "caption",
                "at",
                "measures",
                "down",
                "across",
                "groups",
                "digits",
                "decimals",
                "scale",
                "best",
                "sort",
            ],
        )?;
        let selection = Selection::read(title, &fields, spec)?;
        let experiment = &spec.experiments[selection.experiment];
        Ok(Self {
            measures: read_measures(&fields, "measures", experiment)?,
            layout: Layout::read(&fields, experiment)?,
            style: Style::read(&fields, experiment)?,
            best: fields.optional("best", read_extreme)?,
            sort: fields.optional("sort", |node| Ok((experiment.measure_index(&node.text()?)?, node.text()?)))?,
            selection,
        })
    }
}

/// Reads `minimum` or `maximum`.
pub fn read_extreme(node: &YamlNode) -> Result<Extreme> {
    node.choice(&[("minimum", Extreme::Least), ("maximum", Extreme::Greatest)])
}

/// The titles of the experiments, of the tables, and of the figures and diagrams. Each of the three has a folder.
fn titles_of_files(spec: &Spec) -> [Vec<&Text>; 3] {
    let experiments = spec.experiments.values().map(|experiment| &experiment.name).collect();
    let tables = spec.tables.iter().map(|table| &table.selection.title).collect();
    let diagrams = spec.diagrams.iter().flatten().map(|diagram| &diagram.title);
    let standalone = spec.standalone_figures.iter().map(|figure| &figure.title);
    [
        experiments,
        tables,
        spec.figures.iter().map(|figure| &figure.selection.title).chain(standalone).chain(diagrams).collect(),
    ]
}

/// A warning for each output whose name Windows reserves for a device, with any extension.
pub fn reserved_file_names(spec: &Spec) -> Vec<Error> {
    let is_reserved = |name: &str| {
        let is_numbered = |port| name.strip_prefix(port).is_some_and(|rest| matches!(rest.as_bytes(), [b'0'..=b'9']));
        ["aux", "con", "nul", "prn"].contains(&name) || is_numbered("com") || is_numbered("lpt")
    };
    let warning = |name: &str| {
        let warning =
            Error::input(format!("Windows reserves the name `{name}`, so these outputs cannot be checked out there"));
        warning.hint("choose another name")
    };
    let titles = titles_of_files(spec).into_iter().flatten().chain(spec.blocks().map(|(_, block)| &block.location));
    let of_titles =
        titles.filter(|title| is_reserved(&slug(&title.value))).map(|title| warning(&title.value).at(&title.place));
    let own_name = spec.name.split('.').next().filter(|stem| is_reserved(&stem.to_lowercase()));
    own_name.map(warning).into_iter().chain(of_titles).collect()
}

/// Checks that no two experiments, tables, or figures and diagrams would share a file, as names that differ only in
/// case or punctuation do.
pub fn check_file_names(spec: &Spec) -> Result<()> {
    for titles in titles_of_files(spec) {
        let mut seen = HashSet::new();
        if let Some(title) = titles.iter().find(|title| !seen.insert(slug(&title.value))) {
            return Err(title.error(format!("`{}` would be written to the same file as an earlier entry", title.value)));
        }
    }
    Ok(())
}
