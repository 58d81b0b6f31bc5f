//! Takes a figure's panels and curves out of its experiment's frame.

use indexmap::{IndexMap, IndexSet};

use super::printed::Prints;
use super::side::{Side, Spacing, crowd_near_one};
use crate::error::Result;
use crate::number::settled;
use crate::render::notation::Notation;
use crate::render::selection::{Kept, groups};
use crate::run::Solved;
use crate::run::{Entry, entries};
use crate::spec::{Dimension, Figure};

/// More could not be told apart, or would not fit a page.
const MAX_CURVES: usize = 16;
const MAX_PANELS: usize = 12;
/// The share of the room of a case over which its points are spread.
const DODGE: f64 = 0.4;

pub(super) struct Plot {
    pub caption: String,
    pub x: Side,
    /// What the colours of a heat map show.
    pub z: Option<Side>,
    pub panels: Vec<Panel>,
    pub shares_y: bool,
    /// The labels of the curves, and how each is drawn.
    pub pens: IndexMap<String, Pen>,
}

#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub colour: usize,
    pub dash: usize,
}

pub(super) struct Panel {
    pub title: String,
    pub y: Side,
    /// In a heat map, its rows.
    pub curves: Vec<Curve>,
}

pub(super) struct Curve {
    pub pen: Pen,
    pub points: Vec<Point>,
    /// With half a unit of the last digit as the half-width.
    pub printed: Vec<Point>,
    /// In a heat map, where the row lies; the points' `y` is then their colour.
    pub height: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
    pub half_width: f64,
}

impl Panel {
    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.curves.iter().flat_map(|curve| &curve.points)
    }

    pub fn printed(&self) -> impl Iterator<Item = &Point> {
        self.curves.iter().flat_map(|curve| &curve.printed)
    }
}

pub(super) struct Plotter<'a> {
    figure: &'a Figure,
    solved: &'a Solved<'a>,
    kept: &'a Kept,
    notation: Notation<'a>,
    x_axis: Option<usize>,
}

impl<'a> Plotter<'a> {
    pub fn new(figure: &'a Figure, solved: &'a Solved<'a>, kept: &'a Kept, notation: Notation<'a>) -> Self {
        Self { figure, solved, kept, notation, x_axis: solved.axis_names().position(|name| name == figure.x.value) }
    }

    pub fn plot(&self, prints: &Prints) -> Result<Plot> {
        let (figure, title) = (self.figure, &self.figure.selection.title);
        // Where x is a measure, a curve runs along the last axis that varies.
        let is_free = |axis: &usize| !figure.panels.contains(&Dimension::Axis(*axis));
        let along = self.x_axis.or(self.kept.axes(true).into_iter().rfind(is_free));
        let varying = self.kept.axes(true).into_iter().filter(|axis| Some(*axis) != along).map(Dimension::Axis);
        let varying = varying.chain((figure.y.len() > 1).then_some(Dimension::Measure));
        let (mut by_panel, mut by_curve): (Vec<_>, Vec<_>) =
            varying.partition(|dimension| figure.panels.contains(dimension));
        if let Some(rows) = figure.heat.map(Dimension::Axis) {
            by_panel.extend(by_curve.drain(..).filter(|dimension| *dimension != rows));
            by_curve.push(rows);
        }
        let long = self.solved.long(&self.kept.rows(self.solved), &figure.y)?;
        let (entries, groups) = (entries(&long)?, groups(&long, &[&by_panel[..], &by_curve].concat(), self.solved)?);
        let mut plot = Plot {
            caption: String::new(),
            x: self.side(
                self.x_axis,
                figure.x_label.clone().unwrap_or_else(|| self.notation.name(&figure.x.value)),
                figure.is_log_x,
            ),
            z: figure.heat.map(|_| Side::new(self.measure_name(figure.y[0]), figure.is_log_z)),
            panels: Vec::new(),
            shares_y: !by_panel.contains(&Dimension::Measure),
            pens: self.pens(&by_curve, groups.iter().map(|members| &entries[members[0]])),
        };
        if plot.pens.len() > MAX_CURVES && figure.heat.is_none() {
            let error =
                title.error(format!("this figure would have {} curves; {MAX_CURVES} is the most", plot.pens.len()));
            return Err(
                error.hint("choose fewer with `at` or `y`, split them with `panels`, or draw a heat map with `z`")
            );
        }
        let mut panels = IndexMap::new();
        for members in &groups {
            let members: Vec<Entry> = members.iter().map(|member| entries[*member]).collect();
            let title = self.notation.list(&self.labels(&by_panel, &members[0]));
            let panel = panels.entry(title.clone()).or_insert_with(|| Panel {
                title,
                y: self.y_side(&members[0], plot.shares_y),
                curves: Vec::new(),
            });
            let (index, _, pen) = plot
                .pens
                .get_full(&self.notation.list(&self.labels(&by_curve, &members[0])))
                .expect("every curve has a pen");
            // Over a case, the points of several curves stand side by side.
            let is_dodged = !plot.x.categories.is_empty() && figure.heat.is_none();
            let shift =
                if is_dodged { (index as f64 + 0.5) / plot.pens.len() as f64 * DODGE - DODGE / 2.0 } else { 0.0 };
            panel.curves.push(self.curve(&members, *pen, shift, prints));
        }
        if panels.len() > MAX_PANELS {
            return Err(title
                .error(format!("this figure would have {} panels; {MAX_PANELS} is the most", panels.len()))
                .hint("choose fewer with `at`"));
        }
        plot.panels = panels.into_values().collect();
        self.spread_nines(&mut plot);
        plot.caption = self.caption(&plot, entries[0].row);
        Ok(plot)
    }

    fn measure_name(&self, measure: usize) -> String {
        self.notation.name(self.solved.experiment.measure_name(measure))
    }

    fn labels(&self, dimensions: &[Dimension], entry: &Entry) -> Vec<String> {
        let label = |dimension: &Dimension| match dimension {
            Dimension::Axis(axis) => {
                self.notation.setting(&self.solved.grid.axes[*axis], self.solved.grid.index(*axis, entry.row))
            }
            Dimension::Measure => self.measure_name(entry.measure),
        };
        dimensions.iter().map(label).collect()
    }

    /// The first dimension picks the colour. Every curve has dashes of its own, for print in grey.
    fn pens<'e>(&self, by_curve: &[Dimension], firsts: impl Iterator<Item = &'e Entry>) -> IndexMap<String, Pen> {
        let (mut colours, mut pens) = (IndexSet::new(), IndexMap::new());
        for labels in firsts.map(|first| self.labels(by_curve, first)) {
            pens.insert(
                self.notation.list(&labels),
                Pen { colour: colours.insert_full(labels.first().cloned()).0, dash: 0 },
            );
        }
        pens.sort_by(|_, left, _, right| left.colour.cmp(&right.colour));
        pens.values_mut().enumerate().for_each(|(index, pen)| pen.dash = index);
        pens
    }

    fn side(&self, axis: Option<usize>, label: String, is_logarithmic: bool) -> Side {
        match axis.filter(|axis| self.solved.grid.axes[*axis].number(0).is_none()) {
            Some(axis) => {
                let (indices, axis) = (self.kept.indices(axis), &self.solved.grid.axes[axis]);
                let names = indices.iter().map(|index| self.notation.value(axis, *index));
                Side { categories: names.collect(), ..Side::new(label, false) }
            }
            None => Side::new(label, is_logarithmic),
        }
    }

    fn y_side(&self, first: &Entry, shares_y: bool) -> Side {
        let usual = match self.figure.heat {
            Some(axis) => self.notation.name(&self.solved.grid.axes[axis].name),
            None if self.figure.y.len() == 1 || !shares_y => self.measure_name(first.measure),
            None => String::new(),
        };
        self.side(self.figure.heat, self.figure.y_label.clone().unwrap_or(usual), self.figure.is_log_y)
    }

    /// A run's number on an axis, or the place of its case.
    fn coordinate(&self, axis: usize, row: usize) -> f64 {
        let index = self.solved.grid.index(axis, row);
        let place = || self.kept.indices(axis).iter().position(|kept| *kept == index).unwrap_or(0) as f64;
        self.solved.grid.axes[axis].number(index).unwrap_or_else(place)
    }

    fn curve(&self, members: &[Entry], pen: Pen, shift: f64, prints: &Prints) -> Curve {
        let (grid, column) =
            (&self.solved.grid, self.solved.frame.column(&self.figure.x.value).and_then(|column| column.f64()).ok());
        let x_of = |row: usize| match self.x_axis {
            Some(axis) => self.coordinate(axis, row) + shift,
            None => settled(column.and_then(|column| column.get(row)).unwrap_or(f64::NAN)),
        };
        let point = |entry: &Entry| Point {
            x: x_of(entry.row),
            y: settled(entry.estimate.value),
            half_width: entry.estimate.error.unwrap_or(0.0),
        };
        let mut points: Vec<Point> = members.iter().map(point).collect();
        if self.x_axis.is_some() {
            points.sort_by(|left, right| left.x.total_cmp(&right.x));
        }
        // On an axis of numbers, a print may lie between two runs.
        let free = self.x_axis.filter(|axis| grid.axes[*axis].number(0).is_some());
        let mut printed = Vec::new();
        for entry in members.iter().take(if free.is_some() { 1 } else { usize::MAX }).filter(|_| !prints.is_empty()) {
            let run =
                (0..grid.axes.len()).map(|axis| (Some(axis) != free).then(|| grid.index(axis, entry.row))).collect();
            let of_run = prints.get(&(run, entry.measure)).into_iter().flatten();
            printed.extend(of_run.map(|(x, print)| Point {
                x: x.unwrap_or_else(|| x_of(entry.row)),
                y: print.value,
                half_width: print.rounding,
            }));
        }
        printed.retain(|point| {
            self.figure.heat.is_none()
                && (free.is_none() || (points[0].x..=points[points.len() - 1].x).contains(&point.x))
        });
        Curve {
            pen,
            points,
            printed,
            height: self.figure.heat.map_or(0.0, |axis| self.coordinate(axis, members[0].row)),
        }
    }

    fn spread_nines(&self, plot: &mut Plot) {
        let size = if plot.shares_y { plot.panels.len() } else { 1 };
        for panels in plot.panels.chunks_mut(size) {
            let values: Vec<f64> = panels.iter().flat_map(Panel::points).map(|point| point.y).collect();
            let suits = || !self.figure.is_log_y && self.figure.heat.is_none() && crowd_near_one(&values);
            if self.figure.has_nines.unwrap_or_else(suits) {
                match &mut plot.z {
                    Some(z) => z.spacing = Spacing::Nines,
                    None => panels.iter_mut().for_each(|panel| panel.y.spacing = Spacing::Nines),
                }
            }
        }
    }

    fn caption(&self, plot: &Plot, row: usize) -> String {
        let is_fixed = |axis: &usize| Some(*axis) != self.x_axis && Some(*axis) != self.figure.heat;
        let fixed = self.notation.settings(&self.solved.grid, self.kept.axes(false).into_iter().filter(is_fixed), row);
        let any = |holds: &dyn Fn(&Side, &Point) -> bool| {
            plot.panels
                .iter()
                .any(|panel| panel.points().any(|point| holds(plot.z.as_ref().unwrap_or(&panel.y), point)))
        };
        let is_estimate = any(&|_, point| point.half_width > 0.0);
        let is_at_one = |y: &Side, point: &Point| y.spacing == Spacing::Nines && point.y == 1.0;
        let remarks = [
            ("nines_caption", plot.z.is_none() && any(&|y, _| y.spacing == Spacing::Nines)),
            ("bands_caption", is_estimate && plot.z.is_none()),
            ("simulated_caption", is_estimate && plot.z.is_some()),
            ("printed_caption", plot.panels.iter().any(|panel| panel.printed().next().is_some())),
            (
                "left_out_caption",
                any(&|y, point| !plot.x.can_show(point.x) || !(y.can_show(point.y) || is_at_one(y, point))),
            ),
        ];
        let remarks =
            remarks.into_iter().filter(|(_, applies)| *applies).map(|(key, _)| self.notation.words.get(key).to_owned());
        let caption = self.figure.selection.caption.clone().or_else(|| self.notation.for_settings(&fixed));
        caption.into_iter().chain(remarks).collect::<Vec<_>>().join(" ")
    }
}
