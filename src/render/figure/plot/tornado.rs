//! A tornado chart: for each input, a bar from the usual value to that with the input low, and one to that with it high.

use tiny_skia::{Rect, Transform};

use super::PlotDrawing;
use crate::render::figure::pen;
use crate::render::notation::Notation;
use crate::render::numeral::Numeral;
use crate::render::picture::{CAP_HEIGHT, INK, Lettering, SMALL, STROKE, Scene, TYPE, polyline};

/// Further inputs are left out.
const MAX_BARS: usize = 12;
/// The distance from one bar to the next, in pixels.
const ROW: f32 = 56.0;
/// The thickness of a bar, in pixels.
const BAR: f32 = 36.0;
/// The space around the names and the numbers, in pixels.
const GAP: f32 = 14.0;
/// A name that takes more of the width than this share is set in smaller type.
const MAX_NAME_SHARE: f32 = 0.3;
/// The significant digits of a value, unless more are needed to tell the ends of the longest bar apart.
const DIGITS: usize = 3;

/// Some inputs, that with the longest bars first.
pub(in crate::render) struct Tornado {
    /// What the lengths show.
    heading: String,
    usual: f64,
    /// The name of each input, and the values with it low and high.
    bars: Vec<(String, [f64; 2])>,
    /// The words for low and for high.
    keys: [String; 2],
    left_out: usize,
}

impl Tornado {
    /// The chart of the inputs that move the value; `None` if there are none, or if a value is infinite.
    pub fn new(heading: String, usual: f64, mut bars: Vec<(String, [f64; 2])>, keys: [String; 2]) -> Option<Self> {
        let length = |[low, high]: [f64; 2]| (usual.max(low).max(high) - usual.min(low).min(high)) as f32;
        bars.retain(|(_, values)| *values != [usual; 2]);
        bars.sort_by(|first, second| length(second.1).total_cmp(&length(first.1)));
        let left_out = bars.drain(MAX_BARS.min(bars.len())..).len();
        let is_finite = bars.iter().flat_map(|(_, values)| values).chain([&usual]).all(|value| value.is_finite());
        (is_finite && !bars.is_empty()).then_some(Self { heading, usual, bars, keys, left_out })
    }

    /// Draws the chart with the names on the left, the key above, and the usual value and the heading below.
    pub(super) fn draw(&self, width: f32, notation: Notation) -> PlotDrawing {
        let (locale, values) = (notation.spec.locale, self.bars.iter().flat_map(|(_, values)| *values));
        let [least, greatest] = [f64::min, f64::max].map(|extreme| values.clone().fold(self.usual, extreme));
        let further_digits = libm::log10(least.abs().max(greatest.abs()) / (greatest - least)).clamp(0.0, 9.0) as usize;
        let number = |value: f64| {
            Lettering::new(&notation.number(&Numeral::significant(value, DIGITS + further_digits)), SMALL, locale)
        };
        let names = Vec::from_iter(
            self.bars.iter().map(|(name, _)| Lettering::within(name, TYPE, MAX_NAME_SHARE * width, locale)),
        );

        let (of_names, of_numbers) = (
            names.iter().map(|name| name.width).fold(0.0, f32::max),
            values.map(|value| number(value).width).fold(0.0, f32::max),
        );
        let (left, right) = (of_names + of_numbers + 4.0 * GAP, width - of_numbers - 2.0 * GAP);
        let place = |value: f64| left + (right - left) * ((value - least) / (greatest - least)) as f32;
        let (top, bottom) = (1.3 * ROW, ROW * (1.3 + self.bars.len() as f32));
        let mut scene = Scene::new(width, bottom + 1.9 * ROW);
        let write = |scene: &mut Scene, lettering: Lettering, x: f32, share: f32, middle: f32| {
            let start = (x - share * lettering.width).min(width - lettering.width).max(0.0);
            scene.label(lettering, Transform::from_translate(start, middle + TYPE * CAP_HEIGHT / 2.0));
        };

        let pens = pen::for_curves(self.keys.iter().map(|key| vec![key.clone()]), notation);
        let mut x = of_names + 2.0 * GAP;
        for (side, key) in self.keys.iter().enumerate() {
            let key = Lettering::new(key, TYPE, locale);
            Rect::from_xywh(x, 0.6 * ROW - BAR / 2.0, BAR, BAR).inspect(|square| pens[side].fill(&mut scene, *square));
            let start = x + BAR + GAP;
            x = start + key.width + 3.0 * GAP;
            write(&mut scene, key, start, 0.0, 0.6 * ROW);
        }
        for (row, (name, (_, values))) in names.into_iter().zip(&self.bars).enumerate() {
            let middle = top + ROW * (row as f32 + 0.5);
            write(&mut scene, name, of_names + GAP, 1.0, middle);
            // Where both bars point one way, the shorter lies on the longer.
            let is_low_longer = (values[0] - self.usual).abs() > (values[1] - self.usual).abs();
            for side in if is_low_longer { [0, 1] } else { [1, 0] } {
                let [from, to] = [self.usual.min(values[side]), self.usual.max(values[side])].map(place);
                Rect::from_ltrb(from, middle - BAR / 2.0, to, middle + BAR / 2.0)
                    .inspect(|bar| pens[side].fill(&mut scene, *bar));
            }
            let [low, high] = [values[0].min(values[1]), values[0].max(values[1])];
            if low < self.usual {
                write(&mut scene, number(low), place(low) - GAP, 1.0, middle);
            }
            if high > self.usual {
                write(&mut scene, number(high), place(high) + GAP, 0.0, middle);
            }
        }
        let axis = place(self.usual);
        scene.line(polyline([(axis, top), (axis, bottom + GAP)]), INK, STROKE, &[]);
        write(&mut scene, number(self.usual), axis, 0.5, bottom + 0.6 * ROW);
        write(
            &mut scene,
            Lettering::within(&self.heading, TYPE, width, locale),
            (left + right) / 2.0,
            0.5,
            bottom + 1.35 * ROW,
        );

        let left_out =
            (self.left_out > 0).then(|| notation.words.fill("tornado more", &[("count", &self.left_out.to_string())]));
        PlotDrawing { scene, remarks: Vec::from_iter(left_out) }
    }
}
