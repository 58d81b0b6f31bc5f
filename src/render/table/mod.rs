//! Which tables a spec gets, and what their cells say.

mod grid;
mod pivot;

use std::collections::{HashMap, HashSet};

use serde::Serialize;

use super::format::Numeral;
use super::notation::Notation;
use super::selection::{Entry, Kept, entries};
use super::title::{Kind, Title};
use crate::error::Result;
use crate::number;
use crate::run::{Results, Solved};
use crate::spec::{self, Dimension, Layout, Precision, Style};
use crate::verify::{Joined, Report, ValueCheck, Verdict};
use grid::{Cell, Content, Grid};
use pivot::Pivot;

pub(super) const DIGITS: usize = 6;
/// A table with more runs than this, unless the spec lays it out, becomes a summary.
pub(super) const MAX_DEFAULT_RUNS: usize = 200;
const MAX_CELLS: usize = 20_000;

#[derive(Debug, Serialize)]
pub(super) struct Table {
    #[serde(flatten)]
    pub title: Title,
    #[serde(flatten)]
    whole: Grid,
    /// The same in pieces that each fit a printed page.
    parts: Vec<Grid>,
}

/// The paper's own tables first, then the spec's, then one for each experiment that is shown nowhere.
pub(super) fn all(results: &Results, report: &Report, notation: Notation) -> Result<Vec<Table>> {
    let (spec, mut tables) = (results.spec, Vec::new());
    let maker = |experiment: usize| Maker { solved: &results.experiments[experiment], notation, report };
    for joined in &report.joined {
        tables.push(maker(joined.experiment).published(joined)?);
    }
    for table in &spec.tables {
        tables.extend(maker(table.selection.experiment).requested(table)?);
    }
    let selections =
        || spec.tables.iter().map(|table| &table.selection).chain(spec.figures.iter().map(|figure| &figure.selection));
    for (index, experiment) in spec.experiments.values().enumerate() {
        let has_caption = !spec.is_altered() && experiment.published.iter().any(|block| block.caption.is_some());
        if !has_caption && selections().all(|selection| selection.experiment != index) {
            tables.push(maker(index).default()?);
        }
    }
    Kind::Table.number(tables.iter_mut().map(|table| &mut table.title), notation);
    Ok(tables)
}

struct Maker<'a> {
    solved: &'a Solved<'a>,
    notation: Notation<'a>,
    report: &'a Report,
}

impl Maker<'_> {
    fn table(&self, title: &str, (caption, content): (String, Content)) -> Table {
        let (whole, parts) = content.lay_out(self.notation.spec.locale);
        Table { title: Title::new(title, caption), whole, parts }
    }

    /// A `published` block in the paper's layout, with computed values to the paper's digits.
    fn published(&self, joined: &Joined) -> Result<Table> {
        let block = &self.solved.experiment.published[joined.block];
        let cell = |((entry, cell), check): ((Entry, &spec::PublishedCell), &Option<usize>)| {
            let Some((printed, check)) = cell.printed.as_ref().zip(check.map(|check| &self.report.values[check]))
            else {
                return Cell::plain("–");
            };
            let value = entry.value / check.scale;
            let numeral = match check.verdict {
                _ if check.error.is_some() => Numeral::estimate(value, entry.half_width / check.scale),
                _ if printed.claim != spec::Claim::Digits => Numeral::significant(value, 6),
                // At a tie, the paper's way of rounding is as good as ours.
                Verdict::Match => Numeral::like(printed.value, printed),
                _ if value.abs() < printed.unit() => Numeral::significant(value, 3),
                _ => Numeral::like(value, printed),
            };
            self.marked(numeral, Some(check), false)
        };
        let cells = entries(&joined.frame)?.into_iter().zip(&block.cells).zip(&joined.checks).map(cell).collect();
        let pivot = Pivot {
            solved: self.solved,
            notation: self.notation,
            long: &joined.frame,
            layout: &block.layout,
            scales: &block.scales,
            keeps_order: true,
        };
        Ok(self.table(&block.location.value, pivot.table(block.caption.clone(), cells)?))
    }

    fn requested(&self, table: &spec::Table) -> Result<Option<Table>> {
        let spec::Table { selection, measures, layout, style } = table;
        let Some(kept) = Kept::of(selection, self.solved, self.notation.spec)? else { return Ok(None) };
        if kept.count() * measures.len() > MAX_CELLS {
            return Err(selection
                .title
                .error("this table would have more than 20,000 cells")
                .hint("choose fewer runs with `at`"));
        }
        Ok(Some(self.table(
            &selection.title.value,
            self.computed(selection.caption.clone(), &kept, measures, layout.clone(), style)?,
        )))
    }

    fn default(&self) -> Result<Table> {
        let (kept, name) = (Kept::all(self.solved), &self.solved.experiment.name.value);
        let measures: Vec<usize> = (0..self.solved.methods.len()).collect();
        let down = if kept.count() == 1 && measures.len() > 1 { vec![Dimension::Measure] } else { Vec::new() };
        let content = match kept.count() {
            ..=MAX_DEFAULT_RUNS => {
                self.computed(None, &kept, &measures, Layout { down, ..Layout::default() }, &Style::default())?
            }
            _ => self.summary(),
        };
        let mut letters = name.chars();
        Ok(self.table(
            &(letters.next().iter().map(char::to_ascii_uppercase).collect::<String>() + letters.as_str()),
            content,
        ))
    }

    /// Axes that the layout leaves out go down the side, and the measures across the top.
    fn computed(
        &self,
        caption: Option<String>,
        kept: &Kept,
        measures: &[usize],
        mut layout: Layout,
        style: &Style,
    ) -> Result<(String, Content)> {
        let unplaced: Vec<Dimension> =
            kept.axes(true).into_iter().map(Dimension::Axis).filter(|axis| !layout.has(*axis)).collect();
        layout.down.splice(..0, unplaced);
        if !layout.has(Dimension::Measure) && (measures.len() > 1 || layout.across.is_empty()) {
            layout.across.push(Dimension::Measure);
        }
        let long = self.solved.long(&kept.rows(self.solved), measures)?;
        let entries = entries(&long)?;
        let is_noted = |check: &&ValueCheck| {
            check.experiment == self.solved.experiment.name.value && check.verdict != Verdict::Match
        };
        let checks: HashMap<(usize, &str), &ValueCheck> =
            self.report.values.iter().filter(is_noted).map(|check| ((check.row, &*check.measure), check)).collect();
        let scale = |entry: &Entry| style.scales.get(entry.measure).copied().unwrap_or(1.0);
        let is_count =
            |entry: &Entry| super::format::is_count(entry.value) && entry.half_width == 0.0 && scale(entry) == 1.0;
        let fractional: HashSet<usize> =
            entries.iter().filter(|entry| !is_count(entry)).map(|entry| entry.measure).collect();
        let cell = |entry: &Entry| {
            let default =
                if fractional.contains(&entry.measure) { Precision::Digits(DIGITS) } else { Precision::Decimals(0) };
            let precision = style.precisions.get(entry.measure).copied().flatten().unwrap_or(default);
            let check = checks.get(&(entry.row, self.solved.experiment.measure_name(entry.measure))).copied();
            self.marked(
                Numeral::with_precision(entry.value / scale(entry), entry.half_width / scale(entry), precision),
                check,
                true,
            )
        };
        let pivot = Pivot {
            solved: self.solved,
            notation: self.notation,
            long: &long,
            layout: &layout,
            scales: &style.scales,
            keeps_order: false,
        };
        pivot.table(caption, entries.iter().map(cell).collect())
    }

    fn summary(&self) -> (String, Content) {
        let (frame, words) = (&self.solved.frame, self.notation.words);
        let headings = ["least", "greatest"].map(|key| vec![words.get(key).to_owned()]).into();
        let mut content = Content { side: vec![String::new()], headings, rows: Vec::new() };
        for column in frame.columns().iter().filter(|column| column.dtype().is_float()) {
            let values = || column.f64().into_iter().flat_map(|values| values.into_no_null_iter());
            let ends =
                [values().fold(f64::INFINITY, f64::min), values().fold(f64::NEG_INFINITY, f64::max)].map(|end| {
                    let numeral = if number::round(end, DIGITS) == end {
                        Numeral::short(end)
                    } else {
                        Numeral::significant(end, DIGITS)
                    };
                    self.marked(numeral, None, false)
                });
            content.rows.push([Cell::plain(&self.notation.name(column.name()))].into_iter().chain(ends).collect());
        }
        let file = format!("data/{}.csv", self.solved.experiment.name.value);
        (words.fill("summary_caption", &[("runs", &frame.height().to_string()), ("file", &file)]), content)
    }

    /// A cell, with a note that gives both values if the paper prints something else there.
    fn marked(&self, numeral: Numeral, check: Option<&ValueCheck>, shows_scale: bool) -> Cell {
        let mut cell = Cell::number(numeral, self.notation.spec.locale);
        if let Some(check) = check.filter(|check| check.verdict != Verdict::Match) {
            let ([printed, computed], words) = (self.notation.both_values(check, shows_scale), self.notation.words);
            let note = words.fill(
                "cell_note",
                &[("printed", &printed), ("computed", &computed), ("verdict", &words.verdict(check.verdict))],
            );
            cell.is_mismatch = check.verdict == Verdict::Mismatch;
            cell.note = Some(
                check.reason.iter().filter(|_| !cell.is_mismatch).fold(note, |note, reason| format!("{note} {reason}")),
            );
        }
        cell
    }
}
