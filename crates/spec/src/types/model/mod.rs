//! Models as written, before any parameter has a value. A model is a chain or a structure.

pub mod chain;
pub mod coverage;
pub mod event_tree;
pub mod structure;

use relitab_base::Text;
use relitab_expr::{StateNames, Uncertain};

use super::input::Input;
use super::prism::vocabulary::Vocabulary;
use chain::ChainDescription;
use structure::StructureDescription;

/// A model as written: its description, and the names that expressions over its states may use.
#[derive(Debug, Clone)]
pub struct Model {
    pub name: Text,
    pub names: StateNames,
    /// The files in another language that the model comes from.
    pub files: Vec<Input>,
    pub description: Description,
    /// The declarations and properties of its PRISM files, if it has any.
    pub vocabulary: Vocabulary,
}

/// The content of a model, by its kind.
#[derive(Debug, Clone)]
pub enum Description {
    Chain(ChainDescription),
    Structure(StructureDescription),
}

impl Model {
    /// A model with an empty PRISM vocabulary.
    pub(crate) fn new(name: &Text, names: StateNames, description: Description, files: Vec<Input>) -> Self {
        Self { name: name.clone(), names, files, description, vocabulary: Vocabulary::default() }
    }
}

impl Model {
    /// The uncertain names that the model's error factors and deviates stand for.
    pub(crate) fn uncertain(&self) -> impl Iterator<Item = (String, Uncertain)> {
        let all =
            if let Description::Structure(structure) = &self.description { &structure.uncertain[..] } else { &[] };
        all.iter().map(|each| (each.name.value.clone(), each.clone()))
    }

    /// Whether a name is that of a block with levels, which is a number and no condition.
    pub fn has_levels(&self, name: &str) -> bool {
        let Description::Structure(structure) = &self.description else { return false };
        let part = self.names.members.get_index_of(name).and_then(|position| structure.parts.get(position));
        part.is_some_and(|part| part.data.contains_key(&structure::PartAttribute::Levels))
    }
}
