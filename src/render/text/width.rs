//! Rough widths of text and formulas, by which tables share out a line and long formulas are cut into pieces.

use super::{Class, Math};

/// How many letters a sign between two terms takes, with the space around it.
const SIGN_WIDTH: f64 = 2.6;

/// The width of some text in letters, of which capitals and Cyrillic ones are wider.
pub(in crate::render) fn text_width(text: &str) -> f64 {
    let width = |letter: char| match letter {
        _ if letter.is_uppercase() || "mw×±−%".contains(letter) => 1.55,
        _ if !letter.is_ascii() && letter.is_alphabetic() => 1.2,
        _ => 1.02,
    };
    text.chars().map(width).sum()
}

/// The width of a formula in letters.
pub(in crate::render) fn formula_width(items: &[Math]) -> f64 {
    let one = |item: &Math| formula_width(std::slice::from_ref(item));
    let width = |item: &Math| match item {
        Math::Sign(sign) if matches!(sign.class, Class::Binary | Class::Relation | Class::Large) => SIGN_WIDTH,
        Math::Group(items) | Math::Styled(_, items) => formula_width(items),
        Math::Fenced(_, items, _) => 2.5 + formula_width(items),
        Math::Scripts(base, scripts) => {
            one(base) + 0.75 * scripts.iter().flatten().map(|script| one(script)).fold(0.0, f64::max)
        }
        Math::Fraction(parts) | Math::Binomial(parts) => 1.0 + one(&parts[0]).max(one(&parts[1])),
        Math::Matrix(rows) => {
            3.0 + rows.iter().map(|row| row.iter().map(|entry| one(entry) + 2.5).sum()).fold(0.0, f64::max)
        }
        _ => 1.1 * text_width(&item.plain()),
    };
    items.iter().map(width).sum()
}

/// Words joined into lines, each as long as `fits` allows. A word that is too long by itself gets a line of its own.
pub fn broken_into_lines<'a>(words: impl Iterator<Item = &'a str>, fits: impl Fn(&str) -> bool) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in words {
        match lines.last_mut().filter(|line| fits(&format!("{line} {word}"))) {
            Some(line) => *line += &format!(" {word}"),
            None => lines.push(word.to_owned()),
        }
    }
    lines
}
