//! The figures that a spec asks for.

use relitab_base::Text;
use relitab_expr::{Ast, Extreme};

use super::exhibit::{Dimension, Selection};
use crate::types::axis::Axis;

/// A request for a plot of curves or bars, or for a map of one measure over two axes.
#[derive(Debug, Clone)]
pub struct Figure {
    pub selection: Selection,
    /// The axis or measure along the abscissa.
    pub x: Text,
    /// The measures that are drawn; in a heat map, the one that the colours show.
    pub y: Vec<usize>,
    /// The axis up the side of a heat map.
    pub heat: Option<usize>,
    /// The dimensions whose values each get a panel of their own.
    pub panels: Vec<Dimension>,
    pub x_label: Option<String>,
    pub y_label: Option<String>,
    /// The scales and limits of x, y and z.
    pub sides: [SideStyle; 3],
    /// Whether the measure is spaced by its nines; `None` leaves that to its values.
    pub has_nines: Option<bool>,
    /// Which point of each curve is marked as its optimum.
    pub mark: Option<Extreme>,
    /// The experiment whose printed values are marked.
    pub printed: Option<usize>,
    /// Whether the measures are bars; `None` leaves that to x, and gives bars over cases.
    pub bars: Option<BarLayout>,
    /// The measures between which a band is shaded.
    pub band: Option<[usize; 2]>,
    /// The reference lines at values of x, and those at values of y.
    pub lines: [Vec<ReferenceLine>; 2],
    /// Whether each value holds up to the next x.
    pub has_steps: bool,
    /// The measures on a second vertical axis.
    pub right: Vec<usize>,
    pub also: Vec<Overlay>,
    pub relief: Relief,
}

/// A figure that needs no experiment.
#[derive(Debug, Clone)]
pub struct StandaloneFigure {
    pub title: Text,
    /// Its place among all entries of `figures`.
    pub position: usize,
    pub caption: Option<String>,
    /// The labels of x and y.
    pub labels: [Option<String>; 2],
    /// The parameters and cases that the figure sets.
    pub at: Vec<Axis>,
    pub subject: FigureSubject,
}

/// What a [`StandaloneFigure`] shows.
#[derive(Debug, Clone)]
pub enum FigureSubject {
    /// The probability plot of the fit with this name.
    Fit(Text),
    /// The tornado chart of an expression: over its uncertain names, or over its parameters if they `vary` by a share.
    Tornado { of: Ast, vary: Option<f64> },
}

impl FigureSubject {
    /// The expression that the figure shows, if it has one.
    pub fn expression(&self) -> Option<&Ast> {
        if let Self::Tornado { of, .. } = self { Some(of) } else { None }
    }
}

/// How the bars of several series stand at one x.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BarLayout {
    Grouped,
    Stacked,
    /// `bars: false`, which gives markers over cases.
    None,
}

/// A straight line at one value of x or y.
#[derive(Debug, Clone)]
pub struct ReferenceLine {
    /// The label, which may be empty.
    pub name: String,
    pub value: Ast,
}

/// An entry of `also`: further curves, or points.
#[derive(Debug, Clone)]
pub struct Overlay {
    pub source: OverlaySource,
    /// What the legend says, in place of the names.
    pub label: Option<String>,
}

/// Where the values of an [`Overlay`] come from.
#[derive(Debug, Clone)]
pub enum OverlaySource {
    /// Some measures of an experiment against an axis or a measure.
    Experiment { selection: Selection, x: Text, y: Vec<usize> },
    /// A table of data, with an expression for each of its columns x and y.
    Data { table: Text, columns: [Ast; 2] },
}

/// How a map shows the height of its measure, beside the colours.
#[derive(Debug, Clone, Default)]
pub enum Relief {
    #[default]
    Flat,
    /// Lines at these levels or, if there are none, at round ones.
    Contours(Vec<Ast>),
    Surface,
}

impl Figure {
    /// The experiments whose results the figure shows.
    pub fn experiments(&self) -> impl Iterator<Item = usize> {
        let others = self.also.iter().filter_map(|overlay| match &overlay.source {
            OverlaySource::Experiment { selection, .. } => Some(selection.experiment),
            OverlaySource::Data { .. } => None,
        });
        [self.selection.experiment].into_iter().chain(others)
    }

    /// The expressions that the figure reads, outside any experiment.
    pub fn expressions(&self) -> impl Iterator<Item = &Ast> {
        let limits = self.sides.iter().flat_map(|side| side.limits.iter().flatten());
        let columns = self.also.iter().flat_map(|overlay| match &overlay.source {
            OverlaySource::Data { columns, .. } => &columns[..],
            OverlaySource::Experiment { .. } => &[],
        });
        let levels = if let Relief::Contours(levels) = &self.relief { &levels[..] } else { &[] };
        limits.chain(self.lines.iter().flatten().map(|line| &line.value)).chain(columns).chain(levels)
    }
}

/// What a spec says of one side of a figure. What it leaves open follows from the values.
#[derive(Debug, Clone, Default)]
pub struct SideStyle {
    pub is_logarithmic: Option<bool>,
    /// The lower and the upper limit, each `None` if it is left open.
    pub limits: [Option<Ast>; 2],
}
