//! Curves or bars of measures against x, with their bands, markers, printed values and reference lines.

use indexmap::IndexMap;
use relitab_base::Result;
use relitab_expr::Extreme;
use relitab_spec::{BarLayout, Figure, Locale, SideStyle, Spec};

use super::PlotDrawing;
use crate::frames::Results;
use crate::render::figure::bar;
use crate::render::figure::canvas::DrawResult;
use crate::render::figure::curve::{CurvePainter, CurveStyle, PlottedCurve, VisibleMarks};
use crate::render::figure::data::FigureData;
use crate::render::figure::defaults::{crowd_near_one, curves_need_logarithms, step_through_decades};
use crate::render::figure::layout::{
    GridLines, Medium, PanelArea, PanelLayout, PanelScales, draw_right_axis, right_axis_width,
};
use crate::render::figure::legend::{Legend, Sample};
use crate::render::figure::panel::{FigurePanel, PlottedPoint};
use crate::render::figure::pen::{self, Pen};
use crate::render::figure::printed::Prints;
use crate::render::figure::reference::ReferenceLines;
use crate::render::figure::scale::AxisScale;
use crate::render::figure::series::PanelSeries;
use crate::render::figure::side::{Side, Spacing};
use crate::render::notation::Notation;
use crate::render::picture::{INK, Lettering, Page, SMALL, polyline};

/// The most panels that stand side by side.
const MAX_COLUMNS: usize = 3;
/// The share by which x is longer than its values at each end, so that no marker hides on the frame.
const X_MARGIN: f64 = 0.03;
/// The share by which y is longer than its values at each end, so that no curve hides on the frame.
const Y_MARGIN: f64 = 0.04;
/// That share where an optimum, a bar or a reference line needs room for a label, or for the line that drops from it.
const LABELLED_MARGIN: f64 = 0.12;
/// A curve that starts at exactly 1 on an axis of nines sets the scale only after one part in so many of its x.
const SKIPPED_START: f64 = 50.0;
/// A panel that fills less of a common scale would look flat.
const LEAST_FILL: f64 = 0.25;
/// Two figures that are to be compared share a scale down to this fill, since the contrast is what they show.
const LEAST_FILL_IN_A_PAIR: f64 = 0.1;

type CurvePanel = FigurePanel<PlottedCurve>;

/// Panels of curves over a common x.
pub(in crate::render) struct Curves {
    x: Side,
    series: PanelSeries,
    /// The second vertical axis.
    right: Option<Side>,
    lines: ReferenceLines,
    /// Which point of each curve is marked as its optimum.
    mark: Option<Extreme>,
    /// The values of another figure, which the vertical scale covers too.
    shared: Vec<f64>,
    /// The sentence on the band, if there is one.
    about_band: Option<String>,
}

impl Curves {
    /// Makes the curves of a figure, and chooses the spacing of its sides.
    pub(super) fn new(data: &FigureData, prints: &Prints, results: &Results) -> Result<Self> {
        let (FigureData { figure, notation, .. }, x) = (data, data.x_side());
        let series = PanelSeries::new(data, &x, prints, results)?;
        let lines = ReferenceLines::of(figure, [&x, &series.panels[0].y], notation.spec)?;
        let right = (!figure.right.is_empty()).then(|| data.side(None, data.shared_label(&figure.right)));
        let about_band = figure.band.map(|edges| {
            let [low, high] = edges.map(|measure| notation.set_off(&notation.name(data.measure_name(measure))));
            notation.words.fill("between_caption", &[("low", &low), ("high", &high)])
        });

        let mut curves = Self { x, series, right, lines, mark: figure.mark, shared: Vec::new(), about_band };
        curves.choose_spacing(figure, notation.spec)?;
        let is_shown = |side, value| match side {
            0 => curves.x.shows(value),
            _ => curves.series.panels.iter().any(|panel| panel.y.shows(value)),
        };
        curves.lines.check(notation.spec, is_shown)?;
        Ok(curves)
    }

    /// One panel of curves that are already made, with the pens of their labels.
    pub(in crate::render::figure) fn of_one_panel(
        [x, y]: [Side; 2],
        pens: IndexMap<String, Pen>,
        curves: Vec<PlottedCurve>,
    ) -> Self {
        let panels =
            vec![FigurePanel { title: Default::default(), labels: Vec::new(), y, measure: None, series: curves }];
        let series = PanelSeries { panels, pens, bars: BarLayout::None, may_miss_jumps: false, remarks: Vec::new() };
        Self {
            x,
            series,
            right: None,
            lines: ReferenceLines::default(),
            mark: None,
            shared: Vec::new(),
            about_band: None,
        }
    }

    /// Gives each side its spacing and its limits: the spec's, or else the defaults.
    fn choose_spacing(&mut self, figure: &Figure, spec: &Spec) -> Result<()> {
        let [x_style, y_style, _] = &figure.sides;
        let xs: Vec<f64> = self.curves().flat_map(|curve| &curve.points).map(|point| point.x).collect();
        self.x.space(x_style, step_through_decades(&xs) && self.lines.values(0).all(|x| x > 0.0));
        self.x.limit(x_style, &xs, spec)?;
        let is_x_linear = self.x.spacing == Spacing::Linear && self.x.categories.is_empty();
        let heights = |curve: &PlottedCurve| Vec::from_iter(curve.points.iter().map(|point| point.y));

        let on_the_right: Vec<Vec<f64>> = self.curves().filter(|curve| curve.is_on_the_right).map(heights).collect();
        if let Some(right) = &mut self.right {
            right.space(&SideStyle::default(), curves_need_logarithms(&on_the_right, is_x_linear));
            if crowd_near_one(&on_the_right.concat()) {
                right.spacing = Spacing::Nines;
            }
        }

        let (lines, can_bend) = (Vec::from_iter(self.lines.values(1)), self.series.bars != BarLayout::Stacked);
        let mut by_measure: IndexMap<Option<usize>, Vec<&mut CurvePanel>> = IndexMap::new();
        for panel in &mut self.series.panels {
            by_measure.entry(panel.measure).or_default().push(panel);
        }
        for panels in by_measure.into_values() {
            let curves: Vec<Vec<f64>> = panels.iter().flat_map(|panel| panel.on_a_side(false)).map(heights).collect();
            let values = curves.concat();
            let are_bars_near_one =
                self.series.bars == BarLayout::Grouped && values.iter().all(|value| (0.9..1.0).contains(value));
            let suits_nines = (crowd_near_one(&values) || are_bars_near_one)
                && y_style.is_logarithmic != Some(true)
                && y_style.limits[1].is_none()
                && lines.iter().all(|line| *line < 1.0);
            // A reference line counts as a curve, so that the limits of several safety integrity levels stand apart.
            let with_lines = [curves, lines.iter().map(|line| vec![*line; 2]).collect()].concat();
            for panel in panels {
                panel.y.space(y_style, can_bend && curves_need_logarithms(&with_lines, is_x_linear));
                if figure.has_nines.unwrap_or(can_bend && suits_nines) {
                    panel.y.spacing = Spacing::Nines;
                }
                panel.y.limit(y_style, &values, spec)?;
            }
        }
        Ok(())
    }

    /// How many panels the figure has.
    pub(super) fn panel_count(&self) -> usize {
        self.series.panels.len()
    }

    fn curves(&self) -> impl Iterator<Item = &PlottedCurve> {
        self.series.panels.iter().flat_map(|panel| &panel.series)
    }

    /// Gives two figures of one panel each a common vertical scale, unless one would look flat on it. It tells whether
    /// it did.
    pub(super) fn share_scale_with(&mut self, other: &mut Self, locale: Locale) -> bool {
        let ([own], [theirs]) = (&self.series.panels[..], &other.series.panels[..]) else { return false };
        if own.y.spacing != theirs.y.spacing || own.y.limits != theirs.y.limits || self.series.bars != other.series.bars
        {
            return false;
        }
        let values = [self.heights(&[own], false), other.heights(&[theirs], false)];
        let common = self.scale(&own.y, &values.concat(), false, locale);
        let is_common = values
            .iter()
            .all(|values| fill(&self.scale(&own.y, values, false, locale), &common) > LEAST_FILL_IN_A_PAIR);
        if is_common {
            [other.shared, self.shared] = values;
        }
        is_common
    }

    /// Draws the legend and the panels, with the curves over the grid lines.
    pub(super) fn draw(&self, medium: Medium, notation: Notation) -> DrawResult<PlotDrawing> {
        let (spec, panels, page) = (notation.spec, &self.series.panels, Page::of(notation.spec));
        let has_marks = self.curves().any(|curve| curve.is_marked() || !curve.printed.is_empty());
        let x_margin = if has_marks || self.lines.values(0).count() > 0 { X_MARGIN } else { 0.0 };
        let xs = self.curves().flat_map(|curve| &curve.points).map(|point| point.x).chain(self.lines.values(0));
        let scales =
            PanelScales { x: AxisScale::new(&self.x, xs, x_margin, spec.locale), ys: self.y_scales(spec.locale) };
        let all: Vec<&CurvePanel> = panels.iter().collect();
        let right =
            self.right.as_ref().map(|side| (side, self.scale(side, &self.heights(&all, true), true, spec.locale)));

        let columns = medium.columns(panels.len(), if right.is_some() { 2 } else { MAX_COLUMNS }, page);
        let layout = PanelLayout::new(
            &self.x,
            panels,
            scales,
            columns,
            right.as_ref().map(|(_, scale)| right_axis_width(scale)),
            spec,
        );
        let has_sparse_markers = page.is_monochrome && pen::share_dashes(self.series.pens.values());
        let mut seen = VisibleMarks::default();
        let scene = layout.draw(self.legend(layout.width(), has_sparse_markers, notation), spec.locale, |area| {
            layout.draw_axes(
                area,
                if self.series.bars == BarLayout::None { GridLines::Shown } else { GridLines::Across },
            )?;
            let right = right.as_ref().map(|(side, scale)| (*side, scale));
            self.draw_panel(area, layout.scales_of(area.index), right, has_sparse_markers, &mut seen)
        })?;
        Ok(PlotDrawing { scene, remarks: self.remarks(&seen, notation) })
    }

    /// Draws the reference lines of a panel, the curves of both its vertical axes, and last the labels within it.
    fn draw_panel(
        &self,
        area: &mut PanelArea,
        scales: [&AxisScale; 2],
        right: Option<(&Side, &AxisScale)>,
        has_sparse_markers: bool,
        seen: &mut VisibleMarks,
    ) -> DrawResult {
        let (panel, canvas, frame) = (&self.series.panels[area.index], area.canvas, area.frame);
        let (moment, mut optima) = (canvas.scene.borrow().moment(), Vec::new());
        self.lines.draw(area, scales, false)?;
        for ((side, scale), is_on_the_right) in [(&panel.y, scales[1])].into_iter().chain(right).zip([false, true]) {
            let curves: Vec<&PlottedCurve> = panel.on_a_side(is_on_the_right).collect();
            let (sides, scales) = ([&self.x, side], [scales[0], scale]);
            let mut painter = CurvePainter { sides, scales, chart: &mut area.chart, canvas, seen, has_sparse_markers };
            painter.paint(&curves)?;
            if right.is_none() && curves.iter().all(|curve| matches!(curve.style, CurveStyle::Bars(_))) {
                painter.number_bars(&curves, canvas.locale);
            }
            let marked =
                curves.iter().filter_map(|curve| curve.optimum.as_ref()).filter(|(best, _)| painter.is_inside(best));
            optima.extend(marked.map(|(best, words)| (painter.on_the_canvas(best), words)));
        }

        let mut ink = canvas.scene.borrow().ink_since(moment);
        self.lines.label(area, scales, &mut ink);
        let scene = &mut canvas.scene.borrow_mut();
        for (at, words) in optima.into_iter().filter(|(_, words)| !words.is_empty()) {
            ink.place_beside(scene, Lettering::new(words, SMALL, canvas.locale), at, frame);
        }
        if let Some((_, scale)) = right {
            scene.line(polyline([(frame.right(), frame.top()), (frame.right(), frame.bottom())]), INK, 2.0, &[]);
            draw_right_axis(scene, frame, frame.right(), scale, canvas.locale);
        }
        Ok(())
    }

    /// The values that one of the vertical axes of some panels must cover.
    fn heights(&self, panels: &[&CurvePanel], is_on_the_right: bool) -> Vec<f64> {
        let side = self.right.as_ref().filter(|_| is_on_the_right).unwrap_or(&panels[0].y);
        let mut heights = Vec::new();
        for curve in panels.iter().flat_map(|panel| panel.on_a_side(is_on_the_right)) {
            // A curve that starts at exactly 1 has nines without end there.
            let skipped = match (curve.points.first(), curve.points.last()) {
                (Some(first), Some(last)) if side.spacing == Spacing::Nines && first.y == 1.0 => {
                    first.x + (last.x - first.x) / SKIPPED_START
                }
                _ => f64::NEG_INFINITY,
            };
            let is_covered = |point: &&PlottedPoint| point.x >= skipped && self.x.shows(point.x);
            let ends = |point: &PlottedPoint| [point.y, point.y - point.half_width, point.y + point.half_width];
            heights.extend(curve.extent(side).into_iter().filter(is_covered).flat_map(ends));
            heights.extend(curve.printed.iter().filter(|point| self.x.shows(point.x)).map(|point| point.y));
        }
        heights
    }

    /// The vertical scale that covers some values and, on the left, the reference lines.
    fn scale(&self, side: &Side, heights: &[f64], is_on_the_right: bool, locale: Locale) -> AxisScale {
        let others = self.lines.values(1).chain(self.shared.iter().copied()).filter(|_| !is_on_the_right);
        let values = heights.iter().copied().chain(others);
        if self.series.bars != BarLayout::None && !is_on_the_right {
            return AxisScale::for_bars(side, values, LABELLED_MARGIN, locale);
        }
        AxisScale::new(side, values, if self.mark.is_some() { LABELLED_MARGIN } else { Y_MARGIN }, locale)
    }

    /// Panels of one measure share a scale, unless that would leave one of them nearly flat.
    fn y_scales(&self, locale: Locale) -> Vec<AxisScale> {
        let panels = &self.series.panels;
        let scale = |panels: &[&CurvePanel]| self.scale(&panels[0].y, &self.heights(panels, false), false, locale);
        let separate: Vec<AxisScale> = panels.iter().map(|panel| scale(&[panel])).collect();
        let shared = |(panel, alone): (&CurvePanel, &AxisScale)| {
            let kin = panels.iter().zip(&separate).filter(|(other, _)| other.measure == panel.measure);
            let (panels, scales): (Vec<&CurvePanel>, Vec<&AxisScale>) = kin.unzip();
            let common = scale(&panels);
            if scales.iter().all(|scale| fill(scale, &common) > LEAST_FILL) { common } else { alone.clone() }
        };
        panels.iter().zip(&separate).map(shared).collect()
    }

    /// The legend of the curves, if there are several, and of the marker of printed values, if there are any.
    fn legend(&self, width: f32, has_sparse_markers: bool, notation: Notation) -> Legend {
        let mut entries = Vec::new();
        for (label, pen) in self.series.pens.iter().filter(|_| self.series.pens.len() > 1) {
            let curves: Vec<&PlottedCurve> = self.curves().filter(|curve| curve.pen == *pen).collect();
            let has_marker = has_sparse_markers || curves.iter().any(|curve| curve.is_marked());
            let sample = curves.first().map(|curve| match curve.style {
                CurveStyle::Line | CurveStyle::Steps => Sample::Line { pen: *pen, has_marker },
                CurveStyle::Markers => Sample::Marker(*pen),
                CurveStyle::Bars(_) => Sample::Bar(*pen),
            });
            entries.extend(sample.map(|sample| (sample, label.as_str())));
        }
        if self.curves().any(|curve| !curve.printed.is_empty()) {
            entries.push((Sample::Ring, notation.words.get("printed_marker")));
        }
        Legend::new(&entries, width, notation.spec.locale)
    }

    fn remarks(&self, seen: &VisibleMarks, notation: Notation) -> Vec<String> {
        let sides: Vec<&Side> = self.series.panels.iter().map(|panel| &panel.y).chain(&self.right).collect();
        let with_nines = sides.iter().filter(|side| side.spacing == Spacing::Nines).count();
        let is_estimate = self.curves().flat_map(|curve| &curve.points).any(|point| point.half_width > 0.0);
        let leaves_out = |panel: &CurvePanel| {
            panel.series.iter().any(|curve| {
                let side = self.right.as_ref().filter(|_| curve.is_on_the_right).unwrap_or(&panel.y);
                let is_cut =
                    |point: &PlottedPoint| matches!(curve.style, CurveStyle::Bars(_)) && bar::is_cut(point, side);
                curve.points.iter().any(|point| point.is_left_out(&self.x, side) && !is_cut(point))
            })
        };
        let has_bars = self.series.bars != BarLayout::None;
        let keys = [
            ("nines_caption", with_nines == sides.len()),
            ("some_nines_caption", (1..sides.len()).contains(&with_nines)),
            ("bands_caption", seen.bands && seen.bars),
            ("only_bands_caption", seen.bands && !seen.bars),
            ("only_bars_caption", seen.bars && !seen.bands && !has_bars),
            ("whiskers_caption", seen.bars && !seen.bands && has_bars),
            ("narrow_caption", is_estimate && !seen.bands && !seen.bars),
            ("printed_caption", seen.bars_of_prints),
            ("rings_caption", seen.rings && !seen.bars_of_prints),
            ("nested_caption", seen.nested_rings),
            ("minimum_caption", seen.optima && self.mark == Some(Extreme::Least)),
            ("maximum_caption", seen.optima && self.mark == Some(Extreme::Greatest)),
            ("unmarked_caption", seen.lacks_optima),
            ("cut_bars_caption", seen.cut_bars),
            ("missed_jumps_caption", self.series.may_miss_jumps),
            ("left_out_caption", self.series.panels.iter().any(leaves_out)),
        ];
        self.series
            .remarks
            .iter()
            .chain(&self.about_band)
            .cloned()
            .chain(notation.words.those_that_apply(&keys))
            .collect()
    }
}

impl CurvePanel {
    /// The curves of the right vertical axis, or those of the left.
    fn on_a_side(&self, is_on_the_right: bool) -> impl Iterator<Item = &PlottedCurve> {
        self.series.iter().filter(move |curve| curve.is_on_the_right == is_on_the_right)
    }
}

/// The share of a common scale that another takes.
fn fill(own: &AxisScale, common: &AxisScale) -> f64 {
    common.share(own.range.end) - common.share(own.range.start)
}
