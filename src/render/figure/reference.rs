//! Reference lines: a target, the limits of a safety integrity level, or a mission time.

use plotters::prelude::*;
use relitab_base::Result;
use relitab_engine::Probe;
use relitab_spec::{Figure, ReferenceLine, Spec};

use super::canvas::{DrawResult, fine};
use super::layout::PanelArea;
use super::scale::AxisScale;
use super::side::Side;
use crate::render::picture::{Ink, Lettering, SMALL};

const GREY: RGBColor = RGBColor(70, 70, 70);
/// The dashes of a reference line, in line widths. They are longer than those of any curve.
const DASHES: [f32; 2] = [11.0, 5.0];
/// The distance from a line to the middle of its label, in pixels.
const BESIDE: f32 = 0.8 * SMALL;
/// The places along its line at which a label may stand, the best first.
const PLACES: [f32; 7] = [1.0, 0.0, 0.75, 0.25, 0.5, 0.88, 0.12];

/// The reference lines of a figure, at values of x and at values of y.
#[derive(Default)]
pub(super) struct ReferenceLines([Vec<(ReferenceLine, f64)>; 2]);

impl ReferenceLines {
    /// Works out the values of a figure's lines, in the units of its two sides.
    pub fn of(figure: &Figure, sides: [&Side; 2], spec: &Spec) -> Result<Self> {
        let [xs, ys] = [0, 1].map(|side| {
            let valued = |line: &ReferenceLine| match sides[side].categories.is_empty() {
                true => {
                    Ok((line.clone(), Probe::new(spec, &[]).estimate(&line.value)?.value / sides[side].unit_length))
                }
                false => Err(line.value.place.error("a line has no place among cases or bars")),
            };
            figure.lines[side].iter().map(valued).collect::<Result<_>>()
        });
        Ok(Self([xs?, ys?]))
    }

    /// The values of the lines on x, for `side` 0, or on y.
    pub fn values(&self, side: usize) -> impl Iterator<Item = f64> + Clone {
        self.0[side].iter().map(|(_, value)| *value)
    }

    /// Refuses a line for which `is_shown` fails, given the line's side and its value. `--set` may move a line anywhere.
    pub fn check(&self, spec: &Spec, is_shown: impl Fn(usize, f64) -> bool) -> Result<()> {
        let mut all =
            [0, 1].into_iter().flat_map(|side| self.0[side].iter().map(move |(line, value)| (side, line, *value)));
        let Some((_, line, _)) = all.find(|(side, _, value)| !spec.is_altered() && !is_shown(*side, *value)) else {
            return Ok(());
        };
        let rule = "a line lies within the limits, above 0 on a logarithmic axis, and below 1 on one of nines";
        Err(line.value.place.error("this line has no place on its axis").hint(rule))
    }

    /// Each line that a panel shows, with its side and its position there.
    fn shown(&self, scales: [&AxisScale; 2]) -> Vec<(usize, &ReferenceLine, f64)> {
        let on = |side: usize| {
            self.0[side]
                .iter()
                .filter_map(move |(line, value)| Some((side, line, scales[side].position_within(*value)?)))
        };
        on(0).chain(on(1)).collect()
    }

    /// Draws the lines across a panel. Over colours, each has a white line beneath it.
    pub fn draw(&self, area: &mut PanelArea, scales: [&AxisScale; 2], is_over_colours: bool) -> DrawResult {
        let [x, y] = scales.map(|scale| &scale.range);
        let ends = |(side, _, at)| if side == 0 { [(at, y.start), (at, y.end)] } else { [(x.start, at), (x.end, at)] };
        let lines = |colour: RGBColor, width: f32| {
            let style = colour.stroke_width(fine(width) as u32);
            self.shown(scales).into_iter().map(move |line| PathElement::new(ends(line), style))
        };
        area.canvas.dashes.set(&[]);
        area.chart.draw_series(lines(WHITE, 5.0).filter(|_| is_over_colours))?;
        area.canvas.dashes.set(&DASHES);
        area.chart.draw_series(lines(GREY, 2.4))?;
        area.canvas.dashes.set(&[]);
        Ok(())
    }

    /// Sets the name of each line beside it, where that hides the least.
    pub fn label(&self, area: &PanelArea, scales: [&AxisScale; 2], ink: &mut Ink) {
        let frame = area.frame;
        for (side, line, position) in self.shown(scales).into_iter().filter(|(_, line, _)| !line.name.is_empty()) {
            let label = Lettering::within(&line.name, SMALL, frame.width() / 2.0, area.canvas.locale);
            let (share, half) = (scales[side].share(position) as f32, label.width / 2.0);
            let beside = |place: f32| {
                if side == 0 {
                    let (x, y) = (
                        frame.left() + share * frame.width(),
                        frame.bottom() - BESIDE - place * (frame.height() - 2.0 * BESIDE),
                    );
                    [(x + half + BESIDE / 2.0, y), (x - half - BESIDE / 2.0, y)]
                } else {
                    let (x, y) = (frame.left() + place * frame.width(), frame.bottom() - share * frame.height());
                    [(x, y - BESIDE), (x, y + BESIDE)]
                }
            };
            let centres: Vec<(f32, f32)> = PLACES.into_iter().flat_map(beside).collect();
            ink.place(&mut area.canvas.scene.borrow_mut(), label, &centres, frame, false);
        }
    }
}
