//! A number as a paper prints it. Its digits are its precision.

use crate::error::{Error, Result, Text};
use crate::number;

#[derive(Debug, Clone)]
pub(crate) struct Printed {
    /// As typed, with single spaces.
    pub text: String,
    pub value: f64,
    /// The digits after the decimal mark.
    pub decimals: i32,
    /// The power of ten that is printed with the digits, if any.
    pub power: i32,
    trailing_zeros: i32,
    pub claim: Claim,
}

/// What a cell says of the true value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Claim {
    /// It rounds to the print.
    Digits,
    /// It is at most so far from the print.
    Within(f64),
    Below,
    Above,
}

fn unreadable(text: &Text) -> Error {
    let plain = plain(&text.value);
    text.error(format!("`{}` is not a number", text.value)).hint(if plain.contains('±') {
        "a factor or `%` must clearly belong to both parts or to one: write `(1.2 ± 0.1)·10^-3` or `95% ± 1%`"
    } else if plain.matches('.').count() > 1 {
        "a comma is always a decimal mark; group thousands with spaces"
    } else if plain.replace(' ', "").contains("*10") {
        "the power may have lost its superscript; write it with `^`"
    } else {
        "write it like `0,3750`, `501 000` or `1,9·10^-3`, or `-` if it is not printed"
    })
}

impl Printed {
    pub(crate) fn read(text: &Text) -> Result<Self> {
        Self::parse(&text.value).ok_or_else(|| unreadable(text))
    }

    pub(crate) fn read_cell(text: &Text) -> Result<Self> {
        Self::parse_cell(&text.value).ok_or_else(|| unreadable(text))
    }

    /// A number, an estimate or a bound.
    pub fn parse_cell(typed: &str) -> Option<Self> {
        let text = typed.split_whitespace().collect::<Vec<_>>().join(" ");
        let plain = plain(&text);
        if let Some(bound) = plain.strip_prefix(['<', '>']) {
            let claim = if plain.starts_with('<') { Claim::Below } else { Claim::Above };
            return Some(Self { text, claim, ..Self::parse(bound.strip_prefix('=').unwrap_or(bound))? });
        }
        let (parts, factor) = plain.strip_prefix('(').and_then(|rest| rest.split_once(')')).unwrap_or((&plain, ""));
        let Some((middle, spread)) = parts.split_once('±') else { return Self::parse(typed) };
        let [middle, width] = [middle, spread].map(|part| Self::parse(&format!("{}{}", part.trim(), factor.trim())));
        let (middle, width) = (middle?, width?);
        // In `1.2 ± 0.1e-3` and `95 ± 1%`, the factor may or may not be meant for both.
        let is_ambiguous = middle.power == 0
            && width.power != 0
            && (spread.contains('%') || (middle.decimals > 0 && middle.decimals == width.decimals));
        (!is_ambiguous && width.value >= 0.0 && (width.value + middle.value).is_finite()).then_some(Self {
            text,
            claim: Claim::Within(width.value),
            ..middle
        })
    }

    pub fn parse(typed: &str) -> Option<Self> {
        let text = typed.split_whitespace().collect::<Vec<_>>().join(" ");
        let plain = plain(&text);
        if ["inf", "∞", "+∞"].contains(&plain.as_str()) {
            return Some(Self {
                text,
                value: f64::INFINITY,
                decimals: 0,
                power: 0,
                trailing_zeros: 0,
                claim: Claim::Digits,
            });
        }
        let (digits, power) = split_power(&plain)?;
        let unsigned = digits.strip_prefix(['-', '+']).unwrap_or(digits);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let mut groups = whole.split(' ');
        let is_grouped = groups.next().is_some_and(|first| first.len() <= 3) && groups.all(|group| group.len() == 3);
        let fraction = fraction.replace(' ', "");
        let all = whole.replace(' ', "") + &fraction;
        if (whole.contains(' ') && !is_grouped) || all.is_empty() || !all.bytes().all(|digit| digit.is_ascii_digit()) {
            return None;
        }
        let value: f64 = format!("{}e{power}", digits.replace(' ', "")).parse().ok()?;
        let trailing_zeros = if value == 0.0 { 0 } else { all.len() - all.trim_end_matches('0').len() } as i32;
        value.is_finite().then_some(Self {
            text,
            value,
            decimals: fraction.len() as i32,
            power,
            trailing_zeros,
            claim: Claim::Digits,
        })
    }

    /// One unit of the last digit.
    pub fn unit(&self) -> f64 {
        number::power_of_ten(self.power - self.decimals)
    }

    /// One unit of the last digit that is not zero.
    pub fn coarse_unit(&self) -> f64 {
        number::power_of_ten(self.power - self.decimals + self.trailing_zeros)
    }
}

/// Signs as LaTeX, HTML and plain text write them.
const SPELLINGS: [(&str, &str); 15] = [
    (r"\cdot", "*"),
    (r"\times", "*"),
    (r"\pm", "±"),
    ("+/-", "±"),
    (r"\leq", "<"),
    (r"\le", "<"),
    (r"\geq", ">"),
    (r"\ge", ">"),
    (r"\infty", "∞"),
    (r"\%", "%"),
    (r"\,", " "),
    (r"\ ", " "),
    (r"\;", " "),
    ("<sup>", "^"),
    ("</sup>", ""),
];

/// In ASCII signs, with a decimal point, and with `^` before a superscript.
fn plain(text: &str) -> String {
    let (mut plain, text) =
        (String::new(), SPELLINGS.iter().fold(text.to_owned(), |text, (old, new)| text.replace(old, new)));
    for letter in text.chars() {
        match (letter, number::lowered(letter)) {
            (_, Some(level)) if plain.contains('^') => plain.push(level),
            (_, Some(level)) => plain.extend(['^', level]),
            (',', _) => plain.push('.'),
            ('−' | '–' | '‑', _) => plain.push('-'),
            ('·' | '⋅' | '∙' | '×' | 'x', _) => plain.push('*'),
            ('≤' | '⩽', _) => plain.push('<'),
            ('≥' | '⩾', _) => plain.push('>'),
            ('{' | '}' | '$' | '\u{200b}', _) => {}
            _ => plain.push(letter),
        }
    }
    plain.trim().to_owned()
}

fn split_power(plain: &str) -> Option<(&str, i32)> {
    let power =
        |text: &str| text.trim().trim_start_matches('(').trim_end_matches(')').parse::<i16>().ok().map(i32::from);
    if let Some((digits, factor)) = plain.split_once('*') {
        // Text copied from a PDF loses its superscripts, but a sign still shows where the power starts.
        let raised = factor.trim().strip_prefix("10")?.trim_start();
        return Some((
            digits.trim(),
            power(raised.strip_prefix('^').or(raised.starts_with(['-', '+']).then_some(raised))?)?,
        ));
    }
    if let Some(exponent) = plain.strip_prefix("10^") {
        return Some(("1", power(exponent)?));
    }
    if let Some(digits) = plain.strip_suffix('%') {
        return Some((digits.trim(), -2));
    }
    plain.split_once(['e', 'E']).map_or(Some((plain, 0)), |(digits, exponent)| Some((digits, power(exponent)?)))
}
