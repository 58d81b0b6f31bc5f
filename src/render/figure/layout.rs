//! Lays the panels of a figure out with plotters, and draws their axes, titles and labels.

use std::cell::{Cell, RefCell};

use plotters::prelude::*;
use relitab_spec::{Locale, Spec};
use tiny_skia::{Rect, Transform};

use super::canvas::{Canvas, DrawResult, fine, pixels};
use super::legend::Legend;
use super::panel::FigurePanel;
use super::scale::AxisScale;
use super::side::Side;
use crate::render::picture::{CAP_HEIGHT, INK, Lettering, Page, Scene, TYPE, polyline};
use crate::render::text::broken_into_lines;
use crate::render::title::letters;

/// The least room above a frame and to its right, in pixels.
const MARGIN: f32 = 0.6 * TYPE;
/// The length of a tick, in pixels.
const TICK: f32 = 9.0;
/// The name of a case that stands upright is made smaller beyond this length.
const MAX_TURNED: f32 = 12.0 * TYPE;
/// All such names shrink together down to this share of the usual type, and below it only the longest.
const SMALLEST_TURNED: f32 = 0.6;

/// The name of a case is broken into so many lines at most.
const MAX_NAME_LINES: usize = 3;
/// The distance between the lines of such a name, in pixels.
const LEADING: f32 = 1.15 * TYPE;
/// A narrower panel has no room for its labels, in pixels.
const LEAST_PANEL_WIDTH: f32 = 16.0 * TYPE;

/// plotters' chart of one panel, which maps positions on the two scales to the canvas.
pub(super) type Chart<'a, 'c> = ChartContext<'a, &'c Canvas, Cartesian2d<AxisScale, AxisScale>>;

/// What a figure is drawn for, which decides how its panels stand.
#[derive(Clone, Copy)]
pub(super) enum Medium {
    Page,
    /// The panels stand one below the other.
    Phone,
}

impl Medium {
    /// How many of a figure's panels stand side by side. `most` is the limit of its kind, and at least 2.
    pub fn columns(self, panels: usize, most: usize, page: Page) -> usize {
        let usual = match (self, panels) {
            (Self::Phone, _) | (Self::Page, 1) => 1,
            (Self::Page, 2 | 4) => 2,
            (Self::Page, _) => most,
        };
        usual.min((page.full_width() / LEAST_PANEL_WIDTH) as usize).max(1)
    }
}

/// Whether lines run across a panel from its ticks.
pub(super) enum GridLines {
    Shown,
    /// Only from the ticks of y.
    Across,
    Hidden,
}

/// The scale of x, which all panels share, and the scale of y of each panel.
pub(super) struct PanelScales {
    pub x: AxisScale,
    pub ys: Vec<AxisScale>,
}

/// The scales and margins of all panels of a figure, chosen together so that their frames line up.
pub(super) struct PanelLayout<'p, Series> {
    panels: &'p [FigurePanel<Series>],
    scales: PanelScales,
    columns: usize,
    /// The room to the left of a frame, in pixels, for each column of panels.
    lefts: Vec<f32>,
    /// The room on the other three sides of every frame, in pixels.
    right: f32,
    top: f32,
    bottom: f32,
    width: f32,
    names: CaseNames,
}

/// How the names of cases stand along x.
enum CaseNames {
    /// On one line, as the labels of any ticks.
    AsTicks,
    /// Each broken into these lines.
    Broken(Vec<Vec<String>>),
    /// Upright, for lack of room.
    Turned,
}

/// The place of one panel, in which a kind of figure draws.
pub(super) struct PanelArea<'a, 'c> {
    /// Which panel this is.
    pub index: usize,
    /// The plotting area, in pixels.
    pub frame: Rect,
    pub chart: Chart<'a, 'c>,
    pub canvas: &'c Canvas,
}

impl PanelArea<'_, '_> {
    /// The pixel of a position on the panel's two scales.
    pub fn pixel(&self, position: (f64, f64)) -> (f32, f32) {
        let (x, y) = self.chart.backend_coord(&position);
        (pixels(x), pixels(y))
    }
}

/// The width in pixels of a figure with so many columns of panels: one column of a journal, or two.
pub(super) fn figure_width(columns: usize, page: Page) -> f32 {
    if columns == 1 { page.column() } else { page.full_width() }
}

/// A name broken between its words into lines of at most a width; `None` if it cannot be.
fn broken(name: &str, width: f32, locale: Locale) -> Option<Vec<String>> {
    let fits = |line: &str| Lettering::new(line, TYPE, locale).width <= width;
    let lines = broken_into_lines(name.split(|letter| letter == ' ' && !name.contains('$')), fits);
    (lines.len() <= MAX_NAME_LINES && lines.iter().all(|line| fits(line))).then_some(lines)
}

/// The room that `draw_right_axis` takes.
pub(super) fn right_axis_width(scale: &AxisScale) -> f32 {
    scale.widest_label() + 2.4 * TYPE
}

/// Draws the ticks and the label of a vertical axis to the right of `left`, as tall as a frame.
pub(super) fn draw_right_axis(scene: &mut Scene, frame: Rect, left: f32, scale: &AxisScale, locale: Locale) {
    let height = |share: f32| frame.bottom() - share * frame.height();
    for (position, tick) in &scale.ticks {
        let y = height(scale.share(*position) as f32);
        scene.line(polyline([(left, y), (left + TICK, y)]), INK, 2.0, &[]);
        scene.label(
            Lettering::new(tick, TYPE, locale),
            Transform::from_translate(left + 2.0 * TICK, y + TYPE * CAP_HEIGHT / 2.0),
        );
    }
    let label = Lettering::within(&scale.label(), TYPE, frame.height(), locale);
    let place = upward(left + scale.widest_label() + 1.8 * TYPE, height(0.5) + label.width / 2.0);
    scene.label(label, place);
}

/// The place of a line of type that reads upward from a point.
pub(super) fn upward(x: f32, y: f32) -> Transform {
    Transform::from_row(0.0, -1.0, 1.0, 0.0, x, y)
}

/// The title of a panel, after its letter.
pub(super) fn panel_title(index: usize, title: &str, locale: Locale) -> String {
    format!("({}) {title}", letters(index, locale))
}

impl<'p, Series> PanelLayout<'p, Series> {
    /// Chooses the margins, and thins the ticks of x until their labels fit. `room_on_the_right` is the width of what
    /// the kind draws beside each frame, if anything.
    pub fn new(
        x: &Side,
        panels: &'p [FigurePanel<Series>],
        mut scales: PanelScales,
        columns: usize,
        room_on_the_right: Option<f32>,
        spec: &Spec,
    ) -> Self {
        let full_width = figure_width(columns, Page::of(spec));
        let width = full_width / columns as f32;
        let has_label = panels.iter().any(|panel| !panel.y.label.is_empty());
        let left = |column: usize| {
            let widest =
                scales.ys.iter().skip(column).step_by(columns).map(AxisScale::widest_label).fold(0.0, f32::max);
            widest.min(width / 3.0) + if has_label { 2.6 } else { 1.0 } * TYPE
        };
        let lefts: Vec<f32> = (0..columns).map(left).collect();
        let overhang = if x.categories.is_empty() { scales.x.widest_label() / 2.0 } else { 0.0 };
        let right = room_on_the_right.unwrap_or(MARGIN + overhang).min(width / 3.0);

        let length = width - lefts.iter().copied().fold(0.0, f32::max) - right;
        let names = if scales.x.fit(length) || x.categories.is_empty() {
            CaseNames::AsTicks
        } else {
            let room = length / x.categories.len() as f32 - TYPE / 2.0;
            let lines: Option<_> = x.categories.iter().map(|name| broken(name, room, spec.locale)).collect();
            lines.map_or(CaseNames::Turned, CaseNames::Broken)
        };
        let of_names = match &names {
            CaseNames::AsTicks => TYPE,
            CaseNames::Broken(names) => LEADING * names.iter().map(Vec::len).max().unwrap_or(1) as f32,
            CaseNames::Turned => scales.x.widest_label().min(MAX_TURNED),
        };
        let top = if panels.len() > 1 { 2.0 * TYPE } else { MARGIN };
        Self { panels, scales, columns, lefts, right, top, bottom: 2.4 * TYPE + of_names, width: full_width, names }
    }

    /// The width of the whole figure, in pixels.
    pub fn width(&self) -> f32 {
        self.width
    }

    /// The scales of x and y in a panel.
    pub fn scales_of(&self, panel: usize) -> [&AxisScale; 2] {
        [&self.scales.x, &self.scales.ys[panel]]
    }

    fn left(&self, panel: usize) -> f32 {
        self.lefts[panel % self.lefts.len()]
    }

    /// Draws the legend, and has `draw_panel` draw each panel. That calls `draw_axes`, before or after its own marks.
    pub fn draw(
        &self,
        legend: Legend,
        locale: Locale,
        mut draw_panel: impl FnMut(&mut PanelArea) -> DrawResult,
    ) -> DrawResult<Scene> {
        let rows = self.panels.len().div_ceil(self.columns);
        let panel_height = self.top
            + self.bottom
            + if self.columns == 3 || rows > 1 {
                12.0 * TYPE
            } else {
                (0.465 * self.width / self.columns as f32).max(12.0 * TYPE)
            };
        let scene = RefCell::new(Scene::new(self.width(), legend.height() + rows as f32 * panel_height));
        let canvas = Canvas { scene, locale, dashes: Cell::new(&[]) };
        {
            let (top, body) = (&canvas).into_drawing_area().split_vertically(fine(legend.height()));
            legend.draw((self.width() + self.lefts[0] - self.right) / 2.0, &top, &canvas)?;
            for (index, area) in body.split_evenly((rows, self.columns)).iter().enumerate().take(self.panels.len()) {
                let chart = ChartBuilder::on(area)
                    .margin_top(fine(self.top))
                    .margin_right(fine(self.right))
                    .x_label_area_size(fine(self.bottom))
                    .y_label_area_size(fine(self.left(index)))
                    .build_cartesian_2d(self.scales.x.clone(), self.scales.ys[index].clone())?;
                let (across, down) = chart.plotting_area().get_pixel_range();
                let frame =
                    Rect::from_ltrb(pixels(across.start), pixels(down.start), pixels(across.end), pixels(down.end))
                        .ok_or(DrawingAreaErrorKind::LayoutError)?;
                draw_panel(&mut PanelArea { index, frame, chart, canvas: &canvas })?;
            }
        }
        Ok(canvas.scene.into_inner())
    }

    /// Draws a panel's axes with their ticks and labels, and its title.
    pub fn draw_axes(&self, area: &mut PanelArea, grid_lines: GridLines) -> DrawResult {
        area.canvas.dashes.set(&[]);
        let ink = RGBColor(INK[0], INK[1], INK[2]);
        let unlabelled = |_: &f64| String::new();
        let mut mesh = area.chart.configure_mesh();
        mesh.bold_line_style(RGBColor(218, 218, 218).stroke_width(fine(1.5) as u32))
            .light_line_style(RGBColor(238, 238, 238).stroke_width(fine(1.5) as u32))
            .axis_style(ink.stroke_width(fine(2.0) as u32))
            .set_all_tick_mark_size(fine(TICK))
            .label_style(("sans-serif", fine(TYPE)).into_font().color(&ink));
        match grid_lines {
            GridLines::Shown => &mut mesh,
            GridLines::Across => mesh.disable_x_mesh(),
            GridLines::Hidden => mesh.disable_mesh(),
        };
        if !matches!(self.names, CaseNames::AsTicks) {
            mesh.x_label_formatter(&unlabelled);
        }
        mesh.draw()?;
        self.letter(area.index, area.frame, area.canvas);
        Ok(())
    }

    /// Sets the labels around a frame, each made smaller if it must be.
    fn letter(&self, index: usize, frame: Rect, canvas: &Canvas) {
        let (panel, mut scene) = (&self.panels[index], canvas.scene.borrow_mut());
        let within = |label: &str, width: f32| Lettering::within(label, TYPE, width, canvas.locale);
        let label = within(&self.scales.x.label(), frame.width());
        let place = Transform::from_translate(
            frame.left() + (frame.width() - label.width) / 2.0,
            frame.bottom() + self.bottom - 0.6 * TYPE,
        );
        scene.label(label, place);
        let label = within(&self.scales.ys[index].label(), frame.height());
        let place =
            upward(frame.left() - self.left(index) + 1.3 * TYPE, frame.top() + (frame.height() + label.width) / 2.0);
        scene.label(label, place);
        if self.panels.len() > 1 {
            let title = panel_title(index, &panel.title, canvas.locale);
            scene.label(
                within(&title, frame.width()),
                Transform::from_translate(frame.left(), frame.top() - 0.55 * TYPE),
            );
        }
        self.name_cases(frame, &mut scene, canvas.locale);
    }

    /// Sets the names of cases that do not fit on one line.
    fn name_cases(&self, frame: Rect, scene: &mut Scene, locale: Locale) {
        for (index, (position, name)) in self.scales.x.ticks.iter().enumerate() {
            let (x, top) =
                (frame.left() + self.scales.x.share(*position) as f32 * frame.width(), frame.bottom() + 2.0 * TICK);
            match &self.names {
                CaseNames::AsTicks => {}
                CaseNames::Broken(names) => {
                    for (row, line) in names[index].iter().enumerate() {
                        let line = Lettering::new(line, TYPE, locale);
                        let place = Transform::from_translate(
                            x - line.width / 2.0,
                            top + TYPE * CAP_HEIGHT + row as f32 * LEADING,
                        );
                        scene.label(line, place);
                    }
                }
                CaseNames::Turned => {
                    let share = (self.bottom - 2.4 * TYPE) / self.scales.x.widest_label();
                    let size = (TYPE * share.clamp(SMALLEST_TURNED, 1.0))
                        .min(0.9 * frame.width() / self.scales.x.ticks.len() as f32);
                    let label = Lettering::within(name, size, self.bottom - 2.4 * TYPE, locale);
                    let place = upward(x + size * CAP_HEIGHT / 2.0, top + label.width);
                    scene.label(label, place);
                }
            }
        }
    }
}
