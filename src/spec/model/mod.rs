//! Models as written. Each kind has a reader of its own; all have a name and names for their states.

mod chain;

use std::path::Path;

pub(crate) use chain::{Assignments, Branch, Chain, Start, Timing, Transition};

use super::file::decode::{Input, read_beside};
use super::file::node::{Fields, Node};
use super::prism;
use crate::error::{Result, Text};
use crate::expr::{self, StateNames};

const KEYS: [&str; 8] = ["time", "variables", "states", "initial", "transitions", "matrix", "labels", "prism"];

#[derive(Debug)]
pub(crate) struct Model {
    pub name: Text,
    pub names: StateNames,
    /// The file in another language that it comes from.
    pub file: Option<Input>,
    pub description: Description,
}

/// What a model of each kind says.
#[derive(Debug)]
pub(crate) enum Description {
    Chain(Chain),
}

impl Model {
    /// For what only a chain has, such as a state diagram.
    pub fn as_chain(&self) -> Option<&Chain> {
        match &self.description {
            Description::Chain(chain) => Some(chain),
        }
    }

    pub(super) fn read(name: &Text, node: &Node, folder: &Path) -> Result<Self> {
        expr::check_name(name)?;
        let fields = node.fields("a model", &KEYS)?;
        let (form, declared) = fields.one_of(&["variables", "states", "prism"])?;
        if form.value == "prism" {
            return Self::read_prism(name, declared, &fields, folder);
        }
        let (names, chain) = chain::read(form, declared, &fields)?;
        Ok(Self { name: name.clone(), names, file: None, description: Description::Chain(chain) })
    }

    fn read_prism(name: &Text, path: &Node, fields: &Fields, folder: &Path) -> Result<Self> {
        for key in ["time", "initial", "transitions", "matrix"] {
            fields.forbid(key, "cannot stand beside `prism`, whose file gives it")?;
        }
        let (text, input) = read_beside(folder, &path.text()?)?;
        let (mut names, chain) = prism::read(name, &text)?;
        read_labels(&mut names, fields)?;
        Ok(Self { name: name.clone(), names, file: Some(input), description: Description::Chain(chain) })
    }
}

fn read_labels(names: &mut StateNames, fields: &Fields) -> Result<()> {
    for (label, definition) in fields.or_default("labels", Node::definitions)? {
        check_new(names, &definition.name)?;
        names.labels.insert(label, definition.value);
    }
    Ok(())
}

fn check_new(StateNames { variables, states, labels }: &StateNames, name: &Text) -> Result<()> {
    expr::check_name(name)?;
    if variables.contains(&name.value) || states.contains_key(&name.value) || labels.contains_key(&name.value) {
        return Err(name.error(format!("`{}` is defined twice in this model", name.value)));
    }
    Ok(())
}
