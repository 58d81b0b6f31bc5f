//! Reads the key `include`, and gathers the entries that a spec and the files that it includes define together.

use std::collections::{BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use relitab_base::{Errors, Result, Text};

use super::{KEYS, check_version};
use crate::readers::file::{SpecFolder, identity};
use crate::readers::yaml::node::YamlNode;
use crate::readers::yaml::parse;
use crate::types::input::Input;

/// The keys whose entries may read each other, and so tell which entries of an included file are used.
const DEFINING_KEYS: [&str; 7] = ["parameters", "cases", "data", "models", "fits", "optima", "uncertain"];
/// The keys with which a table or a model names a file.
const KEYS_OF_FILES: [&str; 5] = ["file", "prism", "properties", "open_psa", "galileo"];

/// A spec's own YAML and that of each file that it includes. A file comes after all that it includes.
pub(super) struct SpecDocuments(Vec<SpecDocument>);

struct SpecDocument {
    root: YamlNode,
    folder: SpecFolder,
    file: Input,
    /// The positions of the documents that it includes, directly or through others.
    includes: BTreeSet<usize>,
}

/// An entry of a key that included files share with the spec, such as one parameter or one model.
pub(super) struct SharedEntry<'d> {
    pub name: &'d Text,
    pub node: &'d YamlNode,
    /// The folder of the file that defines it.
    pub folder: &'d SpecFolder,
    pub is_included: bool,
    document: usize,
}

impl SharedEntry<'_> {
    /// The entry's name, which for a function is without its arguments.
    pub fn bare_name(&self) -> &str {
        self.name.value.split('(').next().unwrap_or_default().trim()
    }

    /// Whether two entries say the same, and any files that they name are the same too.
    fn agrees_with(&self, other: &Self) -> bool {
        let names_a_file = self.node.has_a_key(&KEYS_OF_FILES);
        self.name.value.replace(' ', "") == other.name.value.replace(' ', "")
            && self.node.says_the_same_as(other.node)
            && (!names_a_file || self.folder.is_the_same_as(other.folder))
    }
}

impl SpecDocuments {
    /// Parses a spec, and reads all that it includes.
    pub fn read(text: &Text, file: Input, folder: &SpecFolder) -> Result<Self> {
        let mut documents = Self(Vec::new());
        documents.add(text, file, folder.clone(), &mut Vec::new())?;
        Ok(documents)
    }

    /// Adds a document after those that it includes, and gives its position. `open` are the files on the way to it.
    fn add(
        &mut self,
        text: &Text,
        file: Input,
        folder: SpecFolder,
        open: &mut Vec<(PathBuf, String)>,
    ) -> Result<usize> {
        let root = parse::read(text)?;
        check_version(&root)?;
        let names = root.fields("a spec", &KEYS)?.or_default("include", YamlNode::texts)?;

        open.push((identity(Path::new(&file.path)), file.listed.clone()));
        let mut includes = BTreeSet::new();
        for name in names {
            let (text, included) = folder.read_text(&name)?;
            let path = identity(Path::new(&included.path));
            if let Some(first) = open.iter().position(|(open, _)| *open == path) {
                let cycle: Vec<&str> =
                    open[first..].iter().chain([&open[first]]).map(|(_, listed)| listed.as_str()).collect();
                return Err(name.error(format!("the files include each other: {}", cycle.join(" → "))));
            }
            let position = match self.0.iter().position(|known| identity(Path::new(&known.file.path)) == path) {
                Some(known) => known,
                None => self.add(&text, included.clone(), folder.around(&included), open)?,
            };
            includes.extend(self.0[position].includes.iter().copied().chain([position]));
        }
        open.pop();
        self.0.push(SpecDocument { root, folder, file, includes });
        Ok(self.0.len() - 1)
    }

    /// The YAML of the spec itself.
    pub fn own(&self) -> &YamlNode {
        &self.0[self.0.len() - 1].root
    }

    /// The spec's own file, and then those that it includes.
    pub fn files(&self) -> Vec<Input> {
        let mut files: Vec<Input> = self.0.iter().map(|document| document.file.clone()).collect();
        files.rotate_right(1);
        files
    }

    /// The entries of a key in all documents. That of a file wins over those of the files that it includes; any others
    /// of one name must agree.
    pub fn entries(&self, key: &str) -> Result<Vec<SharedEntry<'_>>> {
        let mut all: Vec<SharedEntry> = Vec::new();
        for (document, SpecDocument { root, folder, .. }) in self.0.iter().enumerate() {
            let entries = root.fields("a spec", &KEYS)?.or_default(key, YamlNode::entries)?;
            let is_included = document + 1 < self.0.len();
            all.extend(entries.into_iter().map(|(name, node)| SharedEntry {
                name,
                node,
                folder,
                is_included,
                document,
            }));
        }
        if self.0.len() == 1 {
            return Ok(all);
        }

        let name_of = |entry: &SharedEntry| match key {
            "parameters" if entry.name.value.contains('(') => format!("{}(…)", entry.bare_name()),
            _ => entry.name.value.clone(),
        };
        let mut by_name: IndexMap<String, Vec<SharedEntry>> = IndexMap::new();
        for entry in all {
            let rivals = by_name.entry(name_of(&entry)).or_default();
            rivals.retain(|rival| !self.0[entry.document].includes.contains(&rival.document));
            rivals.push(entry);
        }
        Errors::all(by_name.into_iter().map(|(name, rivals)| self.agreed(&name, rivals)))
    }

    /// The first of some entries of one name, if all agree.
    fn agreed<'d>(&self, name: &str, mut rivals: Vec<SharedEntry<'d>>) -> Result<SharedEntry<'d>> {
        let first = rivals.remove(0);
        match rivals.iter().find(|other| other.document == first.document || !other.agrees_with(&first)) {
            Some(other) if other.document == first.document => {
                Err(other.name.error(format!("`{name}` is defined twice")))
            }
            Some(other) => {
                let error =
                    other.name.error(format!("{} defines `{name}` differently", self.0[first.document].file.path));
                Err(error.hint("define it in the spec that includes both, whose own entry wins"))
            }
            None => Ok(first),
        }
    }

    /// The names that included files define and that the spec does not mention, not even through other entries.
    /// `mentioned` are the words in its tables and in the files of its models.
    pub fn unused_names(&self, mentioned: impl Iterator<Item = String>) -> Result<HashSet<String>> {
        let mut unused = Vec::new();
        for key in DEFINING_KEYS {
            unused.extend(self.entries(key)?.into_iter().filter(|entry| entry.is_included));
        }
        if unused.is_empty() {
            return Ok(HashSet::new());
        }
        let (mut reached, mut open): (HashSet<String>, _) = (mentioned.collect(), vec![self.own()]);
        while let Some(node) = open.pop() {
            let mut words = Vec::new();
            node.words_and_keys(&mut words);
            reached.extend(words.into_iter().map(str::to_owned));
            open.extend(unused.extract_if(.., |entry| reached.contains(entry.bare_name())).map(|entry| entry.node));
        }
        Ok(unused.iter().map(|entry| entry.bare_name().to_owned()).collect())
    }
}
