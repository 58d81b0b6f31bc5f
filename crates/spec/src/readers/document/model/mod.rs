//! Reads the key `models`. One key of each model chooses its reader: `chain`, `structure`, or that of a file in another
//! language.

mod chain;
mod error_factors;
mod event_tree;
mod names;
mod structure;

pub(super) use names::read_loops;

use relitab_base::{Error, Result, Text};

use super::input_table::TableNotes;
use crate::readers::file::SpecFolder;
use crate::readers::yaml::node::{Fields, YamlNode};
use crate::readers::{galileo, open_psa, prism};
use crate::types::model::{Description, Model};
use names::read_labels;

/// The keys that say what kind of model it is. A model has exactly one of them.
const FORMS: [&str; 7] = ["variables", "states", "prism", "events", "blocks", "open_psa", "galileo"];
/// The keys that only a chain written in YAML may have.
const OF_CHAINS: [&str; 4] = ["time", "initial", "transitions", "matrix"];
/// The keys that only a structure written in YAML may have.
const OF_STRUCTURES: [&str; 4] = ["gates", "common_cause", "sequences", "event_tree"];

impl Model {
    /// Reads the fault tree of a Galileo file or of some Open-PSA files. XML is told from Galileo by its first sign.
    pub(crate) fn of_a_tree(paths: &[Text]) -> Result<Self> {
        let (text, file) = SpecFolder::default().read_text(&paths[0])?;
        let (names, structure, files) = match paths {
            _ if text.value.trim_start().starts_with('<') => open_psa::read("tree", &SpecFolder::default(), paths)?,
            _ if [".yaml", ".yml"].iter().any(|extension| paths[0].value.ends_with(extension)) => {
                let message = format!("`{}` is a spec, and `tree` reads Open-PSA and Galileo files", paths[0].value);
                return Err(
                    Error::input(message).hint("`relitab run` solves a spec, and its appendix lists the cut sets")
                );
            }
            [_, second, ..] => return Err(second.error("a Galileo tree is one file")),
            _ => galileo::read(&text).map(|(names, structure)| (names, structure, vec![file]))?,
        };
        Ok(Self::new(&paths[0].reading("tree"), names, Description::Structure(structure), files))
    }

    /// Reads a PRISM model, and its property file if there is one. Both paths start from `folder`.
    pub(crate) fn of_prism(name: &Text, folder: &SpecFolder, path: &Text, properties: Option<&Text>) -> Result<Self> {
        let (text, file) = folder.read_text(path)?;
        let (names, chain, vocabulary) = prism::read(name, &text)?;
        let mut model = Self { vocabulary, ..Self::new(name, names, Description::Chain(chain), vec![file]) };
        if let Some(path) = properties {
            let (text, file) = folder.read_text(path)?;
            model.vocabulary.add(&text, &mut model.names, false)?;
            model.files.push(file);
        }
        Ok(model)
    }

    /// Reads an entry of `models`. The files that it names are found from `folder`.
    pub(crate) fn read(name: &Text, node: &YamlNode, folder: &SpecFolder, notes: &mut TableNotes) -> Result<Self> {
        relitab_expr::check_name(name)?;
        let fields =
            node.fields("a model", &[&FORMS[..], &OF_CHAINS, &OF_STRUCTURES, &["labels", "properties"]].concat())?;
        let (form, declared) = fields.one_of(&FORMS)?;
        forbid_other_keys(&form.value, &fields)?;

        let structure = |names, structure, files| Self::new(name, names, Description::Structure(structure), files);
        let mut model = match form.value.as_str() {
            "variables" | "states" => {
                let (names, chain) = chain::read(form, declared, &fields)?;
                return Ok(Self::new(name, names, Description::Chain(chain), Vec::new()));
            }
            "prism" => Self::of_prism(
                name,
                folder,
                &declared.text()?,
                fields.optional("properties", YamlNode::text)?.as_ref(),
            )?,
            "galileo" => {
                let (text, file) = folder.read_text(&declared.text()?)?;
                galileo::read(&text).map(|(names, parts)| structure(names, parts, vec![file]))?
            }
            "open_psa" if declared.one_or_more().is_empty() => return Err(form.error("`open_psa` must name a file")),
            "open_psa" => open_psa::read(&name.value, folder, &declared.texts()?)
                .map(|(names, parts, files)| structure(names, parts, files))?,
            _ => {
                let (names, mut parts) = structure::read(form, declared, &fields, folder, notes)?;
                error_factors::add(name, &mut parts)?;
                structure(names, parts, Vec::new())
            }
        };
        read_labels(&mut model.names, &fields)?;
        if let (Some(node), Description::Structure(parts)) = (fields.get("event_tree"), &mut model.description) {
            parts.event_trees.push(event_tree::read(node, &mut model.names)?);
        }
        Ok(model)
    }
}

fn forbid_other_keys(form: &str, fields: &Fields) -> Result<()> {
    if form != "prism" {
        fields.forbid("properties", "belongs with `prism`; any chain takes a query in `property('…')`")?;
    }
    let (keys, reason) = match form {
        "variables" | "states" => (OF_STRUCTURES.to_vec(), "belongs with `events` or `blocks`".to_owned()),
        "events" | "blocks" => (OF_CHAINS.to_vec(), "belongs with `variables` or `states`".to_owned()),
        _ => ([&OF_CHAINS[..], &OF_STRUCTURES].concat(), format!("cannot stand beside `{form}`, whose file gives it")),
    };
    keys.into_iter().try_for_each(|key| fields.forbid(key, &reason))
}
