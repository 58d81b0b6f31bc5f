//! Vertical bars: where they stand, grouped or stacked, and how they are drawn.

use relitab_spec::{BarLayout, Locale};
use tiny_skia::{Rect, Transform};

use super::canvas::DrawResult;
use super::curve::{CurvePainter, CurveStyle, PlottedCurve};
use super::panel::PlottedPoint;
use super::pen::RING_RADIUS;
use super::side::{Side, Spacing};
use crate::render::numeral::Numeral;
use crate::render::picture::{INK, Lettering, SMALL, Scene, WHITE, polyline};

/// More bars in a panel would be too thin to show their hatching.
pub(super) const MAX_BARS: usize = 64;
/// The share of the room of a case that its bars take together.
const BREADTH: f64 = 0.72;
/// The significant digits of the number at the end of a bar.
const DIGITS: usize = 3;
/// The distance from the end of a bar to its number, in pixels.
const GAP: f32 = 10.0;
/// The height of the gap in a bar that is cut, in pixels.
const BREAK: f32 = 12.0;

/// Makes bars of the curves of a panel. `stacks` has the stack that each belongs to, counting from 0; where bars are
/// grouped, each curve is a stack of its own. Negative values are stacked downward.
pub(super) fn arrange(curves: &mut [&mut PlottedCurve], stacks: &[usize], layout: BarLayout) {
    let count = stacks.iter().max().map_or(1, |last| last + 1);
    let width = BREADTH / count as f64;
    // The ends so far below and above 0, for each stack and each x.
    let mut ends = vec![vec![[0.0; 2]; curves.first().map_or(0, |curve| curve.points.len())]; count];
    for (curve, stack) in curves.iter_mut().zip(stacks) {
        let shift = (*stack as f64 + 0.5) * width - BREADTH / 2.0;
        curve.style = CurveStyle::Bars(width);
        curve.points.iter_mut().chain(&mut curve.printed).for_each(|point| point.x += shift);
        if layout == BarLayout::Stacked {
            curve.printed.clear();
            for (point, ends) in curve.points.iter_mut().zip(&mut ends[*stack]) {
                let end = &mut ends[usize::from(point.y >= 0.0)];
                curve.feet.push(*end);
                point.y += *end;
                *end = if point.y.is_finite() { point.y } else { *end };
            }
        }
    }
}

/// Whether a bar would end beyond its axis, away from its foot.
pub(super) fn is_cut(point: &PlottedPoint, side: &Side) -> bool {
    let [low, high] = side.limits;
    let is_too_low = side.spacing == Spacing::Linear && point.y < 0.0 && point.y < low.unwrap_or(f64::MIN);
    is_too_low || side.position(point.y) > high.map_or(f64::MAX, |high| side.position(high))
}

/// Draws a slanting gap across a bar, at a height.
fn draw_break(scene: &mut Scene, [left, right]: [f32; 2], y: f32) {
    let edge =
        |offset: f32| [(left - BREAK / 2.0, y + offset + BREAK / 2.0), (right + BREAK / 2.0, y + offset - BREAK / 2.0)];
    scene.line(polyline(edge(0.0)), WHITE, BREAK, &[]);
    for offset in [-BREAK / 2.0, BREAK / 2.0] {
        scene.line(polyline(edge(offset)), INK, 2.0, &[]);
    }
}

impl CurvePainter<'_, '_, '_> {
    /// Draws the bars of a curve, and their error bars. One that goes beyond the frame ends there, with a break.
    pub(super) fn draw_bars(&mut self, curve: &PlottedCurve, width: f64) -> DrawResult {
        let (side, scale) = (self.sides[1], self.scales[1]);
        let is_drawn = |(_, point): &(usize, &PlottedPoint)| side.can_show(point.y) || is_cut(point, side);
        for (index, point) in curve.points.iter().enumerate().filter(is_drawn) {
            let foot = match side.spacing {
                Spacing::Linear => scale.place(curve.feet.get(index).copied().unwrap_or(0.0)),
                Spacing::Logarithmic | Spacing::Nines | Spacing::Paper(_) => scale.range.start,
            };
            let (left, from) = self.pixel((point.x - width / 2.0, foot));
            let (right, to) = self.pixel((point.x + width / 2.0, scale.place(point.y)));
            let scene = &mut self.canvas.scene.borrow_mut();
            if let Some(bar) = Rect::from_ltrb(left, from.min(to), right, from.max(to)) {
                curve.pen.fill(scene, bar);
            }
            if is_cut(point, side) {
                draw_break(scene, [left, right], to + 2.0 * BREAK * if point.y < 0.0 { -1.0 } else { 1.0 });
                self.seen.cut_bars = true;
            }
        }
        self.seen.bars |= self.error_bars(curve, &curve.points)?;
        Ok(())
    }

    /// Writes its value at the end of each bar that is not stacked, if all of them have room.
    pub(super) fn number_bars(&self, curves: &[&PlottedCurve], locale: Locale) {
        let bars = curves.iter().filter(|curve| matches!(curve.style, CurveStyle::Bars(_)) && curve.feet.is_empty());
        let points: Vec<&PlottedPoint> =
            bars.flat_map(|curve| &curve.points).filter(|point| self.is_inside(point)).collect();
        let mut places: Vec<f32> = points.iter().map(|point| self.on_the_canvas(point).0).collect();
        places.sort_by(f32::total_cmp);
        let room = places.windows(2).map(|pair| pair[1] - pair[0] - GAP).fold(f32::INFINITY, f32::min);

        let are_counts = points.iter().all(|point| point.y.fract() == 0.0 && point.y.abs() < 1e5);
        let numeral = |point: &&PlottedPoint| match are_counts {
            true => Numeral::fixed(point.y, 0),
            false => Numeral::significant(point.y, DIGITS),
        };
        let numerals = Numeral::alike(points.iter().map(numeral).collect());
        let numbers: Vec<Lettering> =
            numerals.iter().map(|numeral| Lettering::new(&numeral.text(locale), SMALL, locale)).collect();
        let are_exact = points.iter().all(|point| point.half_width == 0.0);
        if !are_exact || numbers.iter().any(|number| number.width > room) {
            return;
        }
        let gap = if curves.iter().any(|curve| !curve.printed.is_empty()) { GAP + RING_RADIUS } else { GAP };
        for (point, number) in points.into_iter().zip(numbers) {
            let (x, y) = self.on_the_canvas(point);
            let baseline = if point.y < 0.0 { y + gap + number.ascent } else { y - gap };
            let place = Transform::from_translate(x - number.width / 2.0, baseline);
            self.canvas.scene.borrow_mut().label(number, place);
        }
    }
}
