//! Reads the keys of a spec. This file reads the top level, each key after those that it refers to, and the modules
//! beside it read one key each.

mod cases;
mod data;
mod definitions;
mod experiment;
mod family;
mod fit;
mod formula;
mod include;
mod input_table;
mod model;
mod names;
mod optimum;
mod parameters;
mod published;
mod report;
mod settings;
mod simulation;
pub mod sweep;
mod uncertain;
mod unknown;

use std::path::Path;

use relitab_base::threads::on_large_stacks;
use relitab_base::{Errors, Result, Text};
use relitab_measures::Sampling;

use super::file::{self, GivenFiles, SpecFolder};
use super::yaml::node::{Fields, YamlNode};
use super::yaml::pasted;
use crate::types::experiment::Experiment;
use crate::types::formula::PrintedFormula;
use crate::types::input::Input;
use crate::types::model::Model;
use crate::types::report::artwork::Artwork;
use crate::types::report::diagram::Diagram;
use crate::types::report::exhibit::Table;
use crate::types::report::figure::{Figure, StandaloneFigure};
use crate::types::report::locale::Locale;
use crate::types::report::quoted::Quoted;
use crate::types::spec::Spec;
use crate::types::unknown::Unknown;
use include::{SharedEntry, SpecDocuments};
use report::exhibit;

const KEYS: [&str; 26] = [
    "spec",
    "title",
    "source",
    "notes",
    "include",
    "notation",
    "units",
    "parameters",
    "cases",
    "data",
    "models",
    "fits",
    "optima",
    "uncertain",
    "simulation",
    "experiments",
    "formulas",
    "extracted",
    "unknowns",
    "tables",
    "figures",
    "diagrams",
    "values",
    "locale",
    "artwork",
    "formats",
];

impl Spec {
    /// Reads a spec from a file.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::from_files(path.as_ref(), GivenFiles::new())
    }

    /// Reads a spec from a file, with some files in memory standing in for those at their paths.
    pub fn from_files(path: &Path, given: GivenFiles) -> Result<Self> {
        let folder = SpecFolder::of(path, given);
        Self::read(path, &folder.read_spec(path)?, &folder)
    }

    /// Reads a spec from text, as if it stood in a file at `path`.
    pub fn from_yaml(path: impl AsRef<Path>, yaml: &str) -> Result<Self> {
        file::check_size("the spec", yaml.len())?;
        let (path, folder) = (path.as_ref(), SpecFolder::of(path.as_ref(), GivenFiles::new()));
        Self::read(path, &file::normalised(&path.display().to_string(), yaml), &folder)
    }

    /// Builds a spec whose one model is the fault tree of a Galileo file, or of some Open-PSA files.
    pub fn of_a_tree(files: &[impl AsRef<Path>]) -> Result<Self> {
        let files: Vec<Text> =
            files.iter().map(|file| Text::standalone("argument", &file.as_ref().to_string_lossy())).collect();
        let mut spec = Self::from_yaml("tree", "spec: 1")?;
        spec.models.insert("tree".to_owned(), Model::of_a_tree(&files)?);
        spec.uncertain.extend(spec.models[0].uncertain());
        Ok(spec)
    }

    /// Parses a spec, and on failure tries again with the damage of pasting repaired. A spec that can be read as it
    /// stands is never repaired, so no valid one changes its meaning.
    fn read(path: &Path, file: &Text, folder: &SpecFolder) -> Result<Self> {
        on_large_stacks(|| {
            Self::parse(path, file, folder).or_else(|error| match pasted::repaired(&file.value) {
                Some(repaired) => Self::parse(path, &Text::standalone(&file.place.source.name, &repaired), folder),
                None => Err(error),
            })
        })
    }

    fn parse(path: &Path, file: &Text, folder: &SpecFolder) -> Result<Self> {
        let lossy = |part: Option<&std::ffi::OsStr>| part.unwrap_or_default().to_string_lossy().into_owned();
        let documents = SpecDocuments::read(file, Input::of_text(lossy(path.file_name()), file), folder)?;
        let (fields, name) = (documents.own().fields("a spec", &KEYS)?, lossy(path.file_stem()));
        let shown = |entry: &SharedEntry| Ok((entry.name.value.clone(), entry.node.prose()?));
        let mut spec = Self {
            title: fields.optional("title", YamlNode::prose)?.unwrap_or_else(|| name.clone()),
            name,
            citation: fields.optional("source", YamlNode::prose)?,
            notes: fields.or_default("notes", |notes| notes.one_or_more().iter().map(YamlNode::prose).collect())?,
            notation: Errors::all(documents.entries("notation")?.iter().map(shown))?,
            sampling: simulation::read(&fields, Sampling::default())?,
            is_extracted: fields.or_default("extracted", YamlNode::flag)?,
            locale: fields.or_default("locale", |node| {
                Locale::parse(&node.text()?.value).map_err(|rule| node.place.error(rule))
            })?,
            artwork: fields.or_default("artwork", Artwork::read)?,
            formats: fields.or_default("formats", report::artwork::read_formats)?,
            inputs: documents.files(),
            ..Self::default()
        };
        let mut errors = Errors::default();
        let words = spec.read_definitions(&documents, &mut errors)?;
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        spec.experiments = errors
            .keep(fields.named("experiments", |name, node| Experiment::read(name, node, &spec, &words, folder)))
            .unwrap_or_default();
        let blocks = spec.experiments.values().flat_map(|experiment| &experiment.published);
        spec.inputs.extend(blocks.filter_map(|block| block.file.clone()));

        spec.formulas =
            errors.keep(fields.each("formulas", |node| PrintedFormula::read(node, &spec.cases))).unwrap_or_default();
        errors.check()?;
        spec.unknowns =
            fields.named("unknowns", |name, node| Unknown::read(name, node, &spec.parameters))?.into_values().collect();
        spec.tables = fields.named("tables", |title, node| Table::read(title, node, &spec))?.into_values().collect();
        spec.read_figures(&fields)?;
        let diagrams = fields.named("diagrams", |title, node| Diagram::read(title, node, &spec))?;
        spec.diagrams = fields.get("diagrams").map(|_| diagrams.into_values().collect());
        if let Some(Ok(table)) = fields.get("values").filter(|node| !node.is_map()).map(YamlNode::text)
            && table.value.contains('\n')
        {
            let error =
                table.error("`values` at the top of a spec names numbers for running text, and this is a table");
            return Err(error.hint("in its experiment, write `published: [{where: Table 1, values: …}]`"));
        }
        spec.quoted = fields.named("values", |name, node| Quoted::read(name, node, &spec))?.into_values().collect();
        spec.units = spec.read_units(&documents.entries("units")?)?;
        spec.warnings = spec.unused_notation(&fields)?;
        spec.warnings.extend(exhibit::reserved_file_names(&spec));
        exhibit::check_file_names(&spec)?;
        Ok(spec)
    }

    fn read_figures(&mut self, fields: &Fields) -> Result<()> {
        let (mut figures, mut standalone) = (Vec::new(), Vec::new());
        fields.named("figures", |title, node| {
            match StandaloneFigure::read(title, figures.len() + standalone.len(), node, self)? {
                Some(figure) => standalone.push(figure),
                None => figures.push(Figure::read(title, node, self)?),
            }
            Ok(())
        })?;
        (self.figures, self.standalone_figures) = (figures, standalone);
        Ok(())
    }
}

/// Checks the key `spec`. This comes first, because the keys of another format would only give misleading errors.
fn check_version(root: &YamlNode) -> Result<()> {
    match root.entries()?.into_iter().find(|(key, _)| key.value == "spec") {
        None => Err(root.place.error("a spec must state its format").hint("start it with `spec: 1`")),
        Some((_, version)) if version.text()?.value == "1" => Ok(()),
        Some((_, version)) => Err(version.place.error("this version of relitab reads format 1 only")),
    }
}
