//! Turns frames and verdicts into data files, tables, figures and appendices, all in memory.
//!
//! The modules build on each other in this order. `text`, `numeral`, `words` and `notation` say how prose, numbers and
//! names are written, and `typeset` sets expressions. `table`, `figure`, `diagram` and `structure` make the exhibits,
//! whose drawings are the scenes of `picture`. `appendix` gathers them as plain data, and `output` writes that in each
//! format, with the `templates`.

mod appendix;
mod axis_values;
mod caption;
mod checks;
mod data;
mod diagram;
mod figure;
mod gallery;
mod manifest;
mod notation;
mod numeral;
mod output;
mod picture;
mod point;
mod quoted;
#[cfg(test)]
mod read_back;
mod reasons;
mod selection;
mod structure;
mod table;
mod templates;
mod text;
mod title;
mod typeset;
mod uncertain;
mod words;

use std::collections::BTreeMap;
use std::fmt;
use std::path::PathBuf;

use polars::prelude::DataFrame;
use rayon::prelude::*;
use relitab_base::threads::{checkpoint, on_large_stacks};
use relitab_base::{Error, Result};
use relitab_spec::Spec;

use crate::frames::Results;
use crate::frames::polars_use::claim_polars_threads;
use crate::verify::Report;
use appendix::{Appendix, IncludedFigure, IncludedTable};
use gallery::Gallery;
use notation::{Notation, Symbols};
use output::{LatexProse, OutputFolder, TableMarkup, WholeReport, formats_of};
use picture::Picture;
use structure::Exhibits;
use table::ReportTable;

pub(crate) use data::Csv;
pub(crate) use manifest::{MANIFEST, Manifest, hash, input_hashes};
pub use templates::Templates;
pub(crate) use uncertain::REPORTED_LEVELS;

/// Everything that belongs in one spec's folder, in memory. [`write`](crate::write) stores it.
pub struct Rendered {
    /// The name of the spec, and so of the folder.
    pub(crate) name: String,
    /// The bytes of each file, by its path within the folder.
    pub(crate) files: BTreeMap<String, Vec<u8>>,
    /// The frames, by the paths of their CSV files. They may be large, so they become CSV only as they are stored.
    /// Until then the manifest lacks their hashes.
    pub(crate) data: BTreeMap<String, DataFrame>,
    pub(crate) manifest: Manifest,
    /// The files that the spec has read, without links or relative parts.
    pub(crate) inputs: Vec<PathBuf>,
}

impl Rendered {
    /// A table, a figure or an appendix, by its path within the folder. The data are in [`Results::frames`].
    pub fn file(&self, path: &str) -> Option<&[u8]> {
        self.files.get(path).map(Vec::as_slice)
    }

    /// Every table, figure and appendix with its path, in the order of the paths.
    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.files.iter().map(|(path, bytes)| (path.as_str(), bytes.as_slice()))
    }
}

impl fmt::Debug for Rendered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rendered").field("name", &self.name).field("files", &self.files.keys()).finish_non_exhaustive()
    }
}

/// Makes the tables, figures and appendices of some results, with the report on them.
pub fn render(results: &Results, report: &Report, templates: &Templates) -> Result<Rendered> {
    if !report.is_whole_and_of(results) {
        return Err(Error::input("the report is not the one that `verify` gave on these results"));
    }
    claim_polars_threads()?;
    on_large_stacks(|| all_files(results, report, templates))
}

fn all_files(results: &Results, report: &Report, templates: &Templates) -> Result<Rendered> {
    let spec = results.spec;
    let notation = Notation { spec, words: templates.words(spec.locale), symbols: &Symbols::new(spec) };
    let mut folder = OutputFolder::new(templates.tera(spec.locale));

    let mut exhibits = Exhibits::all(results, notation)?;
    exhibits.pictures.extend(figure::uncertainty::unasked(notation)?);
    let tables = table::all(results, report, std::mem::take(&mut exhibits.tables), notation)?;
    let included = write_tables(&tables, spec, &mut folder)?;
    let gallery = Gallery::new(results, report, exhibits, notation)?;
    let figures = write_figures(&gallery.pictures, spec, &mut folder)?;
    let values = quoted::all(results)?;
    let appendix = Appendix::new(results, report, notation, included, figures, gallery.remarks)?;
    let estimates_note = notation.words.get("estimates_note");
    let whole = WholeReport { appendix: &appendix, tables: &tables, values: &values, estimates_note };
    formats_of(spec).try_for_each(|format| format.write_appendix(&whole, &mut folder))?;
    folder.add("values.json", values.json());

    let files = folder.files;
    let data = results.frames().map(|(name, frame)| (format!("data/{name}.csv"), frame.clone())).collect();
    let inputs = spec.inputs().filter_map(|path| path.canonicalize().ok()).collect();
    Ok(Rendered { name: spec.name().to_owned(), manifest: Manifest::new(results, report, &files), files, data, inputs })
}

/// Writes each table in every format, and gives what the appendix needs of them.
fn write_tables(tables: &[ReportTable], spec: &Spec, folder: &mut OutputFolder) -> Result<Vec<IncludedTable>> {
    let mut included = Vec::new();
    for table in tables {
        checkpoint();
        let mut markup = BTreeMap::new();
        for format in formats_of(spec) {
            if let Some(TableMarkup { variable, text }) = format.write_table(table, folder)? {
                markup.insert(variable, text);
            }
        }
        if let Some(csv) = &table.csv {
            folder.add(format!("tables/{}.csv", table.title.file), csv.clone());
        }
        included.push(IncludedTable { title: table.title.clone(), markup });
    }
    Ok(included)
}

/// Writes the images of each picture and its files in every format, and gives what the appendix needs of them.
fn write_figures(pictures: &[Picture], spec: &Spec, folder: &mut OutputFolder) -> Result<Vec<IncludedFigure>> {
    let images: Vec<_> = pictures
        .par_iter()
        .inspect(|_| checkpoint())
        .map(|Picture { title, scene, .. }| (scene.png(), scene.svg(title), scene.pdf()))
        .collect();
    let mut included = Vec::new();
    for (picture, (png, svg, pdf)) in pictures.iter().zip(images) {
        let figure = IncludedFigure::new(picture, &svg, spec);
        for format in formats_of(spec) {
            format.write_figure(&figure, folder)?;
        }
        for (extension, bytes) in [("png", png?), ("svg", svg.into_bytes()), ("pdf", pdf)] {
            folder.add(format!("figures/{}.{extension}", picture.title.file), bytes);
        }
        included.push(figure);
    }
    Ok(included)
}

/// An expression as TeX for math mode, in a spec's notation.
pub(crate) fn latex_formula(expression: &str, spec: &Spec, templates: &Templates) -> Result<String> {
    let notation = Notation { spec, words: templates.words(spec.locale), symbols: &Symbols::new(spec) };
    let formula = typeset::Typesetter::displayed(notation).written(expression)?;
    Ok(LatexProse::new(spec.locale).prose(&format!("${formula}$")).trim_matches('$').to_owned())
}

/// Finds what `render` would object to in the spec's tables, figures and values, without writing them out.
pub(crate) fn check(results: &Results, report: &Report, templates: &Templates) -> Result<()> {
    let spec = results.spec;
    let notation = Notation { spec, words: templates.words(spec.locale), symbols: &Symbols::new(spec) };
    table::all(results, report, Vec::new(), notation)?;
    Gallery::new(results, report, Exhibits::asked(results, notation)?, notation)?;
    quoted::all(results).map(drop)
}
