//! Numbers for a reader.

use crate::number::{self, SETTLED_DIGITS, USUAL_DIGITS, magnitude, power_of_ten, settled};
use crate::run::Estimate;
use crate::spec::{Locale, Precision, Printed};

/// The powers of ten that are written out.
const PLAIN: std::ops::Range<i32> = -4..7;
/// A value of an axis with up to so many digits was typed, and is shown whole.
const TYPED_DIGITS: usize = 9;
/// In units of a print's last digit: a larger value has more digits than a double, and one
/// beyond the range would not fit beside the print.
const MAX_UNITS: f64 = 1e17;
const UNITS_BESIDE: std::ops::Range<f64> = 1.0..1e15;
/// A larger whole number is more likely a time than a count, and is shown with a power of ten.
const MAX_COUNT: f64 = 1e7;

/// `(digits ± error) × 10^power`, in ASCII and with decimal points.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Numeral {
    /// Empty for a bare power of ten.
    pub digits: String,
    pub error: Option<String>,
    pub power: i32,
}

impl Numeral {
    fn new(digits: String, power: i32) -> Self {
        Self { power: if digits.ends_with("inf") { 0 } else { power }, digits, error: None }
    }

    pub fn ten_to(power: i32) -> Self {
        Self::new(String::new(), power)
    }

    /// With some significant digits, and more where a run of nines would otherwise round to 1.
    pub fn significant(value: f64, digits: usize) -> Self {
        let value = if value.abs() < number::NEGLIGIBLE { 0.0 } else { settled(value) };
        if value == 0.0 || value.is_infinite() {
            return Self::fixed(value, 0);
        }
        let nines = if (0.9..1.0).contains(&value) { -magnitude(settled(1.0 - value)) - 1 } else { 0 };
        let digits = (digits as i32).max(nines + 2).min(SETTLED_DIGITS as i32);
        let rounded = number::round(value, digits as usize);
        match magnitude(rounded) {
            leading if PLAIN.contains(&leading) => Self::fixed(rounded, digits - 1 - leading),
            leading => Self::new(fixed(rounded, digits - 1, leading), leading),
        }
    }

    pub fn fixed(value: f64, decimals: i32) -> Self {
        Self::new(fixed(value, decimals, 0), 0)
    }

    /// A simulated value ends where its half-width does, whatever is asked for. `None` if no digit is known.
    pub fn with_precision(estimate: Estimate, precision: Precision) -> Option<Self> {
        let Estimate { value, error, bound } = estimate;
        let asked = match (error.filter(|half_width| *half_width > 0.0), precision) {
            (Some(half_width), _) => return Some(Self::estimate(value, half_width)),
            (None, Precision::Decimals(decimals)) if value.abs() < number::MAX_SHORT_WHOLE => {
                Self::fixed(value, decimals as i32)
            }
            (None, Precision::Decimals(_)) => Self::significant(value, SETTLED_DIGITS),
            (None, Precision::Digits(_)) if number::known_digits(value, bound) == 0 => return None,
            (None, Precision::Digits(digits)) => Self::significant(value, digits),
        };
        asked.known_part(value, bound)
    }

    /// The power of ten of its last digit. The zeros that end a whole number are taken for placeholders.
    fn last_place(&self) -> i32 {
        let zeros = self.digits.len() - self.digits.trim_end_matches('0').len();
        let decimals = self.digits.split_once('.').map(|(_, fraction)| fraction.len() as i32);
        self.power - decimals.unwrap_or(if self.digits == "0" { 0 } else { -(zeros as i32) })
    }

    /// The numeral of a value, without the digits that its bound leaves open; `None` if that is all of them.
    pub fn known_part(self, value: f64, bound: f64) -> Option<Self> {
        let place = number::known_place(bound);
        if self.last_place() >= place || bound <= number::NEGLIGIBLE {
            return Some(self);
        }
        let digits = Some(number::known_digits(value, bound)).filter(|digits| *digits > 0)?;
        let rounded = number::round(value, digits);
        Some(match magnitude(rounded) {
            leading if PLAIN.contains(&leading) && place <= 0 => Self::fixed(rounded, -place),
            leading => Self::new(fixed(rounded, leading - place, leading), leading),
        })
    }

    /// With no more digits than it has, as for the value of an axis.
    pub fn short(value: f64) -> Self {
        let text = if number::round(value, TYPED_DIGITS) == value {
            number::exact(value)
        } else {
            number::brief(value, USUAL_DIGITS)
        };
        match format!("{:e}", text.parse().unwrap_or(value)).split_once('e') {
            Some((digits, power)) if !PLAIN.contains(&magnitude(value)) => {
                Self::new(if digits == "1" { "" } else { digits }.to_owned(), power.parse().unwrap_or(0))
            }
            _ => Self::new(text, 0),
        }
    }

    /// Written out, without trailing zeros.
    pub fn short_decimal(value: f64) -> Self {
        Self::new(format!("{value:.13}").trim_end_matches('0').trim_end_matches('.').to_owned(), 0)
    }

    /// `0.9512 ± 0.0034`: the half-width has two digits, and the value ends where that does.
    pub fn estimate(value: f64, half_width: f64) -> Self {
        let (last, leading) = (magnitude(number::round(half_width, 2)) - 1, magnitude(value.abs().max(half_width)));
        let power = if PLAIN.contains(&leading) && last <= 0 { 0 } else { leading };
        Self {
            error: Some(fixed(half_width, power - last, power)),
            ..Self::new(fixed(value, power - last, power), power)
        }
    }

    /// A value with as many digits as a print has, and in its notation.
    pub fn like(value: f64, printed: &Printed) -> Self {
        match (value / printed.unit()).abs() < MAX_UNITS && printed.value.is_finite() {
            true => Self::new(fixed(value, printed.decimals, printed.power), printed.power),
            false => Self::significant(value, USUAL_DIGITS),
        }
    }

    /// A value to set beside a print: in its notation, with two more digits.
    pub fn beside(value: f64, printed: &Printed) -> Self {
        match UNITS_BESIDE.contains(&(value / printed.unit()).abs()) {
            true => Self::new(fixed(value, printed.decimals + 2, printed.power), printed.power),
            false => Self::significant(value, number::readable_digits(printed.text.len() + 2)),
        }
    }

    /// A scale, as a power of ten if it is one.
    pub fn factor(scale: f64) -> Self {
        if scale == power_of_ten(magnitude(scale)) { Self::ten_to(magnitude(scale)) } else { Self::short(scale) }
    }

    pub fn is_finite(&self) -> bool {
        !self.digits.ends_with("inf")
    }

    fn written(&self, locale: Locale, times: &str, power: String, plus_minus: &str) -> String {
        let digits = locale.number(&self.digits);
        let body =
            self.error.iter().fold(digits, |digits, error| format!("{digits}{plus_minus}{}", locale.number(error)));
        match self.power {
            _ if self.digits.is_empty() => power,
            0 => body,
            _ if self.error.is_some() => format!("({body}){times}{power}"),
            _ => format!("{body}{times}{power}"),
        }
    }

    pub fn text(&self, locale: Locale) -> String {
        let power = format!("10{}", self.power.to_string().chars().filter_map(number::raised).collect::<String>());
        self.written(locale, " × ", power, " ± ").replace('-', "−").replace("inf", "∞")
    }

    /// For TeX's math mode.
    pub fn tex(&self, locale: Locale) -> String {
        self.written(locale, "\\times", format!("10^{{{}}}", self.power), "\\pm")
            .replace(',', "{,}")
            .replace("inf", "\\infty")
    }

    /// As siunitx reads it.
    pub fn ascii(&self) -> String {
        let digits = if self.digits.is_empty() { "1" } else { &self.digits };
        let error: String = self.error.iter().map(|error| format!(" +- {error}")).collect();
        format!("{digits}{error}{}", if self.power == 0 { String::new() } else { format!("e{}", self.power) })
    }
}

pub(super) fn is_count(estimate: Estimate) -> bool {
    let Estimate { value, error, bound } = estimate;
    let is_known = bound <= number::NEGLIGIBLE || number::known_digits(value, bound) >= USUAL_DIGITS;
    value.fract() == 0.0 && value.abs() < MAX_COUNT && error.unwrap_or(0.0) == 0.0 && is_known
}

/// In units of a scale.
pub(super) fn scaled(estimate: Estimate, scale: f64) -> Estimate {
    Estimate {
        value: estimate.value / scale,
        error: estimate.error.map(|error| error / scale),
        bound: estimate.bound / scale,
    }
}

/// Whether a value's bound leaves out some of the digits that are asked for.
pub(super) fn lacks_digits(estimate: Estimate, precision: Precision) -> bool {
    Numeral::with_precision(estimate, precision)
        != Numeral::with_precision(Estimate { bound: 0.0, ..estimate }, precision)
}

/// `value` in units of 10^power, with so many decimals.
fn fixed(value: f64, decimals: i32, power: i32) -> String {
    let scaled = value / power_of_ten(power);
    let shown_digits = magnitude(scaled) + 1 + decimals;
    let scaled = if shown_digits < SETTLED_DIGITS as i32 { settled(scaled) } else { scaled };
    let digits = format!("{scaled:.*}", decimals.max(0) as usize);
    if digits.trim_matches(['-', '0', '.']).is_empty() { digits.replace('-', "") } else { digits }
}
