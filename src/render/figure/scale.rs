//! One axis of a chart: its range, its ticks and their labels.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use relitab_base::number::{magnitude, power_of_ten, round, settled};
use relitab_spec::Locale;

use super::side::{Side, Spacing};
use crate::render::numeral::Numeral;
use crate::render::picture::{Lettering, TYPE};

/// More ticks would crowd a panel.
const MAX_TICKS: usize = 7;
/// Values whose range is within this share of their size differ by rounding alone.
const FLAT_SHARE: f64 = 1e-11;
/// Values whose range is below this size differ by rounding alone.
const FLAT_SIZE: f64 = 1e-300;
/// A smaller value stands on its axis as 0 would.
const AS_ZERO: f64 = 1e-290;
/// A tick may lie outside its axis by rounding, by this much of a step.
const SLACK: f64 = 1e-9;
/// A logarithmic axis of fewer decades gets linear ticks.
const LEAST_DECADES: f64 = 0.8;
/// A logarithmic axis of more decades has no lines between them.
const MAX_RULED_DECADES: f64 = 6.0;
/// The least length of a bar on a logarithmic axis, in decades.
const SHORTEST_BAR: f64 = 0.2;
/// The powers of ten within which the labels of a logarithmic axis are written out.
const PLAIN_DECADES: [f64; 2] = [-3.01, 4.01];
/// The powers of ten within which the labels of a linear axis are written out.
const PLAIN_POWERS: Range<i32> = -4..6;

/// The range of positions that one axis of a chart covers, with its ticks. `Side::position` gives a value's position.
#[derive(Clone)]
pub(super) struct AxisScale {
    side: Side,
    locale: Locale,
    pub range: Range<f64>,
    pub ticks: Vec<(f64, String)>,
    /// The lines between the decades of a logarithmic axis.
    minor: Vec<f64>,
    /// The power of ten that the labels of the ticks leave out.
    power: i32,
}

impl AxisScale {
    /// The scale that covers the values that a side shows, and its limits. The range grows by the share `margin` at
    /// each end that has no limit, so that no curve hides on the frame.
    pub fn new(side: &Side, values: impl Iterator<Item = f64>, margin: f64, locale: Locale) -> Self {
        let positions = values
            .filter(|value| side.shows(*value))
            .chain(side.limits.into_iter().flatten())
            .map(|value| side.position(value));
        let ends = positions.map(|at| (at, at)).reduce(|all, next| (all.0.min(next.0), all.1.max(next.1)));
        let (low, high) = ends.unwrap_or((0.0, 1.0));
        let is_flat = high - low <= FLAT_SHARE * high.abs().max(low.abs()) || high - low < FLAT_SIZE;
        let padding = match is_flat {
            false => margin * (high - low),
            true if low.abs() < AS_ZERO || side.spacing != Spacing::Linear => 1.0,
            true => low.abs() / 10.0,
        };
        // A limit is kept to the letter.
        let [below, above] = side.limits.map(|limit| if limit.is_some() && !is_flat { 0.0 } else { padding });
        Self::over(side, low - below..high + above, locale)
    }

    /// The scale on which bars of some values stand: from 0 if it is linear, and else from a whole decade below them.
    pub fn for_bars(side: &Side, values: impl Iterator<Item = f64> + Clone, margin: f64, locale: Locale) -> Self {
        let least =
            values.clone().filter(|value| side.shows(*value)).map(|value| side.position(value)).reduce(f64::min);
        let zero = (side.spacing == Spacing::Linear).then_some(0.0);
        let Range { mut start, mut end } = Self::new(side, values.chain(zero), margin, locale).range;
        match least.filter(|_| side.limits[0].is_none()) {
            Some(least) if side.spacing != Spacing::Linear => start = (least - SHORTEST_BAR).floor(),
            Some(least) if least >= 0.0 => start = 0.0,
            _ => {}
        }
        if side.limits[1].is_none() && side.spacing != Spacing::Linear {
            end += margin;
        }
        Self::over(side, start..end, locale)
    }

    /// The label of the axis, with the power of ten that its ticks leave out: "MTTF (×10⁶ h)".
    pub fn label(&self) -> String {
        let (label, factor) = (&self.side.label, format!("×{}", Numeral::ten_to(self.power).text(self.locale)));
        match label.strip_suffix(')').and_then(|label| label.rsplit_once(" (")) {
            _ if self.power == 0 => label.clone(),
            Some((name, unit)) if !unit.contains('$') => format!("{name} ({factor} {unit})"),
            _ => format!("{label} ({factor})"),
        }
    }

    /// Up to so many round values within the range.
    pub fn round_values(&self, most: usize) -> Vec<f64> {
        self.clone().round_ticks(most).into_iter().map(|(value, _)| settled(value)).collect()
    }

    /// The scale over a given range of positions. An axis of cases has its own range, with half a step at each end.
    pub fn over(side: &Side, range: Range<f64>, locale: Locale) -> Self {
        let range = if side.categories.is_empty() { range } else { -0.5..side.categories.len() as f64 - 0.5 };
        let mut scale = Self { side: side.clone(), locale, range, ticks: Vec::new(), minor: Vec::new(), power: 0 };
        scale.set_ticks(MAX_TICKS);
        scale
    }

    /// Takes out ticks until their labels stand apart along a line of this length; `false` if they cannot.
    pub fn fit(&mut self, length: f32) -> bool {
        let fits = |scale: &Self| {
            let gaps = scale
                .ticks
                .windows(2)
                .map(|pair| ((pair[1].0 - pair[0].0) / (scale.range.end - scale.range.start)).abs() as f32 * length);
            gaps.fold(length, f32::min) >= scale.widest_label() + TYPE / 2.0
        };
        (2..=MAX_TICKS).rev().any(|most| {
            self.set_ticks(most);
            fits(self)
        })
    }

    /// The width of the widest label of a tick, in pixels.
    pub fn widest_label(&self) -> f32 {
        self.ticks.iter().map(|(_, label)| Lettering::new(label, TYPE, self.locale).width).fold(0.0, f32::max)
    }

    /// A value's position, kept within the range, since the foot of a band may be below what a logarithmic axis can
    /// show.
    pub fn place(&self, value: f64) -> f64 {
        self.side.position(value).max(self.range.start).min(self.range.end)
    }

    /// A value's position; `None` if it lies outside the range.
    pub fn position_within(&self, value: f64) -> Option<f64> {
        Some(self.side.position(value)).filter(|position| self.side.can_show(value) && *position == self.place(value))
    }

    /// How far along the axis a position lies, from 0 at its start to 1 at its end.
    pub fn share(&self, position: f64) -> f64 {
        (position - self.range.start) / (self.range.end - self.range.start)
    }

    /// The values and the labels of up to so many ticks, in the side's spacing.
    fn round_ticks(&mut self, most: usize) -> Vec<(f64, Numeral)> {
        let Range { start, end } = self.range;
        match self.side.spacing {
            Spacing::Linear => linear_ticks(start..end, most, self.side.is_whole),
            Spacing::Logarithmic => self.logarithmic_ticks(start..end, most),
            Spacing::Paper(_) => self.probability_ticks(most),
            Spacing::Nines => {
                let gaps = self.logarithmic_ticks(-end..-start, most);
                gaps.into_iter().map(|(gap, _)| (1.0 - gap, Numeral::short_decimal(1.0 - gap))).collect()
            }
        }
    }

    fn set_ticks(&mut self, most: usize) {
        if !self.side.categories.is_empty() {
            self.ticks =
                self.side.categories.iter().enumerate().map(|(index, name)| (index as f64, name.clone())).collect();
            return;
        }
        let ticks = if self.side.tick_values.is_empty() { self.round_ticks(most) } else { self.given_ticks(most) };
        let powers: Vec<Option<i32>> =
            ticks.iter().filter(|(value, _)| *value != 0.0).map(|(_, label)| label.power).collect();
        let is_common = powers.len() > 1 && powers.iter().all(|power| *power == powers[0]);
        let has_digits = ticks.iter().all(|(_, label)| !label.digits.is_empty());
        self.power = powers.first().copied().flatten().filter(|_| is_common && has_digits).unwrap_or(0);
        let text = |label: Numeral| if self.power == 0 { label } else { label.without_power() }.text(self.locale);
        self.ticks = ticks.into_iter().map(|(value, label)| (self.place(value), text(label))).collect();
        if self.side.spacing == Spacing::Nines {
            // The lines were found for the gaps to 1, whose logarithms are the positions with the other sign.
            self.minor.iter_mut().for_each(|at| *at = -*at);
        }
    }

    /// The side's own values as ticks, without those that would stand too close to the next.
    fn given_ticks(&self, most: usize) -> Vec<(f64, Numeral)> {
        let mut values: Vec<f64> =
            self.side.tick_values.iter().copied().filter(|value| self.side.shows(*value)).collect();
        values.sort_by(f64::total_cmp);
        let share = |value: f64| self.share(self.side.position(value));
        values.dedup_by(|next, kept| share(*next) - share(*kept) < 0.7 / most as f64);
        let labels = Numeral::alike(values.iter().map(|value| Numeral::short(round(*value, 4))).collect());
        values.into_iter().zip(labels).collect()
    }

    /// Round probabilities, labelled in per cent. Of two that would stand too close, the rounder is kept.
    fn probability_ticks(&self, most: usize) -> Vec<(f64, Numeral)> {
        let small = (1..=12).map(|zeros| power_of_ten(-zeros));
        let candidates =
            [0.5].into_iter().chain(small).chain([0.9, 0.99, 0.999, 0.9999, 0.3, 0.7, 0.03, 0.003, 0.0003]);
        let mut kept: Vec<(f64, f64)> = Vec::new();
        for (value, position) in candidates.filter_map(|value| Some((value, self.position_within(value)?))) {
            if kept.iter().all(|(_, other)| (self.share(position) - self.share(*other)).abs() > 0.6 / most as f64) {
                kept.push((value, position));
            }
        }
        kept.sort_by(|first, second| first.0.total_cmp(&second.0));
        kept.into_iter().map(|(value, _)| (value, Numeral::short_decimal(round(100.0 * value, 6)))).collect()
    }

    fn logarithmic_ticks(&mut self, powers: Range<f64>, most: usize) -> Vec<(f64, Numeral)> {
        let decades = powers.end - powers.start;
        let is_shown = |at: &f64| (powers.start - SLACK..=powers.end + SLACK).contains(at);
        if decades < LEAST_DECADES {
            return linear_ticks(libm::exp10(powers.start)..libm::exp10(powers.end), most, self.side.is_whole);
        }
        let multiples = |digits: &'static [f64], every: i32| {
            let whole =
                (powers.start.floor() as i32..=powers.end.ceil() as i32).filter(move |power| power % every == 0);
            whole
                .flat_map(move |power| digits.iter().map(move |digit| round(digit * power_of_ten(power), 3)))
                .filter(|value| is_shown(&libm::log10(*value)))
        };
        self.minor =
            multiples(if decades <= MAX_RULED_DECADES { &[2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0] } else { &[] }, 1)
                .map(libm::log10)
                .collect();
        if 3.0 * decades <= most as f64 || multiples(&[1.0], 1).count() < 2 {
            let values: Vec<f64> = multiples(&[1.0, 2.0, 5.0], 1).collect();
            let labels = Numeral::alike(values.iter().copied().map(Numeral::short).collect());
            return values.into_iter().zip(labels).collect();
        }
        let is_plain = powers.start > PLAIN_DECADES[0] && powers.end < PLAIN_DECADES[1];
        let label = |value: f64| if is_plain { Numeral::short(value) } else { Numeral::ten_to(magnitude(value)) };
        let least_step = (decades / most as f64).ceil() as i32;
        let step = if least_step > 5 { least_step + (-least_step).rem_euclid(5) } else { least_step };
        multiples(&[1.0], step).map(|value| (value, label(value))).collect()
    }
}

/// At most so many ticks with their labels, at the multiples of a step of 1, 2 or 5 times a power of ten.
fn linear_ticks(range: Range<f64>, most: usize, are_whole: bool) -> Vec<(f64, Numeral)> {
    let span = range.end - range.start;
    let leading = magnitude(range.start.abs().max(range.end.abs()));
    let mut steps =
        (magnitude(span) - 1..).flat_map(|power| [1.0, 2.0, 5.0].map(|digit| (digit * power_of_ten(power), power)));
    let (step, power) =
        steps.find(|(step, _)| span / step <= most as f64 - 0.4 && (*step >= 1.0 || !are_whole)).unwrap_or((span, 0));
    let first = (range.start / step - SLACK).ceil() as i64;
    let last = (range.end / step + SLACK).floor() as i64;
    let label = |value: f64| match PLAIN_POWERS.contains(&leading) || value == 0.0 {
        true => Numeral::fixed(value, if PLAIN_POWERS.contains(&leading) { -power } else { 0 }),
        false => Numeral::scaled_to(value, leading - power, leading),
    };
    (first..=last).map(|count| count as f64 * step).map(|value| (value, label(value))).collect()
}

impl Ranged for AxisScale {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, position: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.share(*position) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() {
            self.minor.clone()
        } else {
            self.ticks.iter().map(|(at, _)| *at).collect()
        }
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for AxisScale {
    fn format_ext(&self, position: &f64) -> String {
        self.ticks.iter().find(|(at, _)| at == position).map(|(_, label)| label.clone()).unwrap_or_default()
    }
}
