//! Gathers what an appendix says, as plain data for its templates: by subject, and as the sections of `blocks`, which
//! every format sets in the same order.

mod blocks;
mod event_trees;
mod experiments;
mod fits;
mod formulas;
mod key;
mod models;
mod optima;
mod parameters;
mod requirements;
mod structures;
mod uncertainty;
mod unknowns;
mod verdicts;

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use relitab_base::Result;
use relitab_spec::Spec;
use serde::Serialize;

use super::notation::Notation;
use super::picture::{COLUMN_MILLIMETRES, Picture};
use super::text::is_cyrillic;
use super::title::Title;
use crate::frames::Results;
use crate::verify::Report;
use blocks::{Block, Run, Section};
use experiments::ExperimentView;
use formulas::FormulaTable;
use models::SetupView;
use requirements::RequirementsView;
use verdicts::Verdicts;

/// A small diagram has room to be so many times larger than its type asks.
const ENLARGEMENT: f32 = 1.25;
/// The greatest width and height of a picture on a page of A4 with its caption, in millimetres.
const PAGE: [f32; 2] = [170.0, 210.0];

/// The variables of an appendix's templates.
#[derive(Serialize)]
pub(super) struct Appendix<'a> {
    title: &'a str,
    source: Option<&'a str>,
    /// The sentence that nothing is compared, if `--set` changed the spec.
    altered: Option<String>,
    verdicts: Verdicts,
    requirements: Option<RequirementsView>,
    setup: SetupView,
    notes: Vec<String>,
    unknowns: Vec<unknowns::UnknownView>,
    tables: Vec<IncludedTable>,
    pub figures: Vec<IncludedFigure>,
    formulas: Vec<FormulaTable>,
    experiments: Vec<ExperimentView>,
    /// A sentence on each method that is used.
    methods: Vec<String>,
    symbols: Vec<key::KeyEntry>,
    has_cyrillic: bool,
    sections: Vec<Section>,
}

/// A table that is already rendered.
#[derive(Serialize)]
pub(super) struct IncludedTable {
    #[serde(flatten)]
    pub title: Title,
    /// The table's text in each format whose appendix holds it, by the name under which templates read it.
    #[serde(flatten)]
    pub markup: BTreeMap<&'static str, String>,
}

/// The variables of one figure, in its own template and in an appendix.
#[derive(Serialize)]
pub(super) struct IncludedFigure {
    #[serde(flatten)]
    pub title: Title,
    /// The width in columns of a journal, at the size for which the figure's type is chosen.
    columns: f64,
    is_narrow: bool,
    /// The width and the height on a page, in millimetres.
    millimetres: [f64; 2],
    /// The SVG, as a `data:` address.
    image: String,
    /// The SVG for a phone, as a `data:` address, if the figure has several panels.
    stacked_image: Option<String>,
    is_diagram: bool,
}

impl IncludedFigure {
    /// The variables of a picture, whose SVG is already made.
    pub fn new(Picture { title, scene, stacked, is_diagram }: &Picture, svg: &str, spec: &Spec) -> Self {
        let address = |svg: &str| format!("data:image/svg+xml;base64,{}", BASE64_STANDARD.encode(svg));
        let natural = scene.width * scene.millimetres_a_pixel / COLUMN_MILLIMETRES;
        let is_free = spec.artwork.width.is_none() && spec.artwork.font_size.is_none();
        let columns = if is_free { natural.max((ENLARGEMENT * natural).min(1.0)) } else { natural };
        let size = [1.0, scene.height / scene.width].map(|side| side * columns * COLUMN_MILLIMETRES);
        let fit = (PAGE[0] / size[0]).min(PAGE[1] / size[1]).min(1.0);
        let columns = f64::from((columns * 100.0).round()) / 100.0;
        Self {
            title: title.clone(),
            columns,
            is_narrow: columns <= 1.0,
            millimetres: size.map(|side| f64::from((10.0 * fit * side).round()) / 10.0),
            image: address(svg),
            stacked_image: stacked.as_ref().map(|scene| address(&scene.svg(title))),
            is_diagram: *is_diagram,
        }
    }
}

impl<'a> Appendix<'a> {
    /// Gathers an appendix around its tables and figures. `remarks` say why some model is not drawn.
    pub fn new(
        results: &'a Results,
        report: &Report,
        notation: Notation,
        tables: Vec<IncludedTable>,
        figures: Vec<IncludedFigure>,
        remarks: Vec<String>,
    ) -> Result<Self> {
        let spec = results.spec;
        let settings: Vec<String> =
            spec.alterations().map(|(name, value)| notation.equation(&name, &[value])).collect();
        let mut methods = relitab_markov::Methods::default();
        results.experiments.iter().flat_map(|solved| &solved.methods).for_each(|used| methods |= *used);
        let mut appendix = Self {
            title: &spec.title,
            source: spec.citation.as_deref(),
            altered: spec
                .is_altered()
                .then(|| notation.words.fill("altered", &[("settings", &notation.list(&settings))])),
            verdicts: Verdicts::new(results, report, notation),
            requirements: RequirementsView::new(results, report, notation),
            setup: SetupView::new(notation, remarks),
            notes: spec.notes.clone(),
            unknowns: unknowns::all(notation)?,
            tables,
            figures,
            formulas: formulas::all(report, notation),
            experiments: results.experiments.iter().map(|solved| ExperimentView::new(solved, notation)).collect(),
            methods: methods.names().map(|name| notation.words.get(&format!("about {name}")).to_owned()).collect(),
            symbols: Vec::new(),
            has_cyrillic: false,
            sections: Vec::new(),
        };
        appendix.add_sections(results, notation);
        appendix.has_cyrillic = serde_json::to_string(&appendix).is_ok_and(|all| all.contains(is_cyrillic));
        Ok(appendix)
    }

    /// Arranges the subjects as sections. The key to the signs is made once all formulas are set.
    fn add_sections(&mut self, results: &Results, notation: Notation) {
        let (models, parameters) =
            (self.setup.take_model_blocks(notation), self.setup.parameter_blocks(results, notation));
        let (fits, optima) = (fits::blocks(notation), optima::blocks(notation));
        let (event_trees, uncertainty) = (event_trees::blocks(notation), uncertainty::blocks(notation));
        self.symbols = key::entries(notation);

        let notes = (!self.notes.is_empty()).then(|| Block::List { items: self.notes.clone() });
        let about_tables = self
            .verdicts
            .has_letters()
            .then(|| Block::introduction(vec![Run::plain(notation.words.get("about_tables"))]));
        let has_charts = self.figures.iter().any(|figure| !figure.is_diagram);
        let methods = (!self.experiments.is_empty()).then(|| Block::text(self.methods.join(" ")));
        let sections: [(&str, Vec<Block>); 15] = [
            ("verdicts", self.verdicts.blocks(notation)),
            ("requirements", self.requirements.iter().flat_map(|requirements| requirements.blocks(notation)).collect()),
            ("model", models),
            ("parameters", parameters),
            ("estimation", fits),
            ("optimisation", optima),
            ("event_trees", event_trees),
            ("uncertainty", uncertainty),
            ("notation", Vec::from_iter(key::table(&self.symbols, notation))),
            ("assumptions", notes.into_iter().chain(unknowns::blocks(&self.unknowns, notation)).collect()),
            ("tables", about_tables.into_iter().chain((!self.tables.is_empty()).then_some(Block::Tables)).collect()),
            ("figures", Vec::from_iter(has_charts.then_some(Block::Figures { are_diagrams: false }))),
            ("formulas", formulas::blocks(&self.formulas, notation)),
            ("differences", self.verdicts.differences(notation)),
            (
                "method",
                methods.into_iter().chain(self.experiments.iter().flat_map(|one| one.blocks(notation))).collect(),
            ),
        ];
        let filled = sections.into_iter().filter(|(_, blocks)| !blocks.is_empty());
        self.sections = filled.map(|(key, blocks)| Section { key, blocks }).collect();
    }
}
