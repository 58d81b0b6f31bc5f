//! A spec's prose, which is plain text with TeX formulas between dollar signs: how it is read, and what the output
//! formats and the pictures share to write it.

mod math;
mod signs;
mod tex;
mod width;

pub(super) use math::{Accent, Font, MAX_MATRIX_COLUMNS, Math, parse};
pub(super) use signs::{Class, Sign};
pub(super) use tex::{TexWriter, is_cyrillic};
pub(super) use width::{broken_into_lines, formula_width, text_width};

/// A run of plain text, or one formula, within prose.
pub(super) enum ProseSpan<'a> {
    Text(&'a str),
    /// A formula's TeX as it is written, and its parsed items.
    Formula(&'a str, Vec<Math>),
    /// A formula that is nothing but words, and so can be set as text: its TeX, the words, and whether they are italic.
    Words(&'a str, String, bool),
}

/// Splits prose into text and formulas. A formula has no space just inside its dollar signs, no letter or digit just
/// outside them, and only TeX that every format can show. Anything else is text: `$5 or $6`, `$HOME/$USER`.
pub(super) fn spans(mut text: &str) -> Vec<ProseSpan<'_>> {
    let (mut found, mut from) = (Vec::new(), 0);
    while let Some(open) = text[from..].find('$').map(|open| from + open) {
        from = open + 1;
        let Some((inner, rest)) = text[from..].split_once('$') else { break };
        let stands_apart = !text[..open].ends_with(char::is_alphanumeric) && !rest.starts_with(char::is_alphanumeric);
        if let Some(formula) = math::parse(inner).filter(|_| stands_apart && !inner.is_empty() && inner.trim() == inner)
        {
            found.extend((open > 0).then(|| ProseSpan::Text(&text[..open])));
            found.push(match &formula[..] {
                [Math::Text(words)] => ProseSpan::Words(inner, words.clone(), false),
                [Math::Styled(Font::Italic, items)] if let [Math::Text(words)] = &items[..] => {
                    ProseSpan::Words(inner, words.clone(), true)
                }
                _ => ProseSpan::Formula(inner, formula),
            });
            (text, from) = (rest, 0);
        }
    }
    found.extend((!text.is_empty()).then_some(ProseSpan::Text(text)));
    found
}

/// Prose without markup, for a window's title or a picture's description.
pub(super) fn plain(text: &str) -> String {
    let plain = |span: ProseSpan| match span {
        ProseSpan::Text(text) => text.to_owned(),
        ProseSpan::Words(_, words, _) => words,
        ProseSpan::Formula(_, formula) => formula.iter().map(Math::plain).collect(),
    };
    spans(text).into_iter().map(plain).collect()
}

/// Any text as the argument of a command such as `\text`, with its braces.
pub(super) fn braced_text(text: &str) -> String {
    let escape = |letter: char| math::TEXT_ESCAPES.iter().find(|(sign, _)| *sign == letter);
    let inner =
        text.chars().map(|letter| escape(letter).map_or(letter.to_string(), |(_, escape)| (*escape).to_owned()));
    format!("{{{}}}", inner.collect::<String>())
}

/// Prose that shows some text as it stands. Its dollar signs start no formula, also not with those of the prose around.
pub(super) fn literal(text: &str) -> String {
    if text.contains('$') { format!("$\\text{}$", braced_text(text)) } else { text.to_owned() }
}

/// The one spelling of all TeX that looks the same, such as `\mu_0` and `μ_{0}`.
pub(super) fn normalised(tex: &str) -> String {
    parse(tex).map_or_else(|| tex.to_owned(), |formula| TexWriter::new(Default::default()).formula(&formula))
}

/// Text with no-break spaces where a line must not break: within t = 3, 2 × 10⁵ and 0.5 ± 0.1. A line may break after
/// an equals sign between two formulas, which may both be long.
pub(super) fn tied(text: &str) -> String {
    if text == " = " {
        return "\u{a0}= ".to_owned();
    }
    ["=", "×", "±"]
        .iter()
        .fold(text.to_owned(), |text, sign| text.replace(&format!(" {sign} "), &format!("\u{a0}{sign}\u{a0}")))
}

/// Text that is safe in HTML and XML, also within an attribute. Control characters become spaces.
pub(super) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace(|letter: char| letter.is_control() || "\u{fffe}\u{ffff}".contains(letter), " ")
}
