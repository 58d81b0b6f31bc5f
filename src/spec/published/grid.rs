//! Splits a pasted table or a CSV file into rows of cells.

use crate::error::{Result, Text};
use crate::number::counted;
use crate::spec::Printed;

/// One line of a table. Pasted text can be split only once the number of cells is known.
pub(crate) enum Line {
    Pasted(Text),
    Delimited(Vec<Text>),
}

/// The lines of a title that may stand above the header.
const MAX_TITLE_LINES: usize = 12;
const DELIMITERS: [char; 5] = ['&', '|', ';', '\t', ','];
const LATEX_RULES: [&str; 5] = [r"\\", r"\hline", r"\toprule", r"\midrule", r"\bottomrule"];
const MARKUP_LINES: [&str; 10] =
    [r"\begin", r"\end", r"\caption", r"\label", r"\centering", r"\cline", r"\cmidrule", r"\addlinespace", "%", "```"];

/// The header and the lines below it. The header, and what separates cells, are those that give the most names.
pub(crate) fn lines(table: &Text, is_file: bool, is_name: impl Fn(&Text) -> bool) -> Result<Vec<Line>> {
    let mut text = without_markup(&table.value);
    let offset = |line: &str| line.as_ptr() as usize - text.as_ptr() as usize;
    let candidates = text.lines().filter(|line| line.contains(char::is_alphanumeric) && !line.starts_with('#'));
    let mut best: Option<((usize, bool), usize, Option<char>)> = None;
    for line in candidates.take(MAX_TITLE_LINES + 1) {
        for delimiter in DELIMITERS.into_iter().filter(|sign| line.contains(*sign)).map(Some).chain([None]) {
            let score =
                header_score(line, delimiter, |cell| is_name(&Text { value: bare(cell), place: table.place.clone() }));
            if best.is_none_or(|(most, ..)| score > most) {
                best = Some((score, offset(line), delimiter));
            }
        }
        // A line of numbers is no title, so the header cannot come after it.
        if !line.contains(|letter: char| letter.is_alphabetic() && !"eE".contains(letter)) {
            break;
        }
    }
    let Some((_, start, delimiter)) = best else { return Ok(Vec::new()) };
    text.replace_range(..start, &"\n".repeat(start));
    match delimiter.filter(|sign| is_file || *sign != '\t') {
        Some(delimiter) => delimited(table, text.as_bytes(), delimiter as u8),
        None => {
            let line = |line: &str| {
                let start = line.as_ptr() as usize - text.as_ptr() as usize;
                Line::Pasted(Text { value: line.to_owned(), place: table.locate(start..start + line.len()) })
            };
            Ok(text.lines().filter(|row| !row.trim().is_empty()).map(|row| line(row.trim_matches(' '))).collect())
        }
    }
}

/// How many of a line's cells are names, and whether all its words are. A title may name a measure among other words.
fn header_score(line: &str, delimiter: Option<char>, is_name: impl Fn(&str) -> bool) -> (usize, bool) {
    let cells = line.split(|letter: char| delimiter.map_or(letter.is_whitespace(), |sign| sign == letter));
    let names = cells.filter(|cell| is_name(cell)).count();
    let words = line.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    (names, names > 0 && words.filter(|word| word.starts_with(char::is_alphabetic)).count() == names)
}

/// With comments and the rules of Markdown and LaTeX blanked, which keeps every place where it is.
fn without_markup(table: &str) -> String {
    let mut text = String::with_capacity(table.len());
    for line in table.split_inclusive('\n') {
        let trimmed = line.trim();
        let is_rule = trimmed.contains("--") && trimmed.chars().all(|letter| "|-:+ ".contains(letter));
        // `#N/A` starts a row.
        let is_comment = trimmed.starts_with("# ") || trimmed == "#" || trimmed.trim_matches('"').starts_with("sep=");
        text += &match is_rule || is_comment || MARKUP_LINES.iter().any(|start| trimmed.starts_with(start)) {
            true => "\n".repeat(line.len()),
            false => LATEX_RULES.iter().fold(line.to_owned(), |line, rule| line.replace(rule, &" ".repeat(rule.len()))),
        };
    }
    text
}

/// A cell without the quotes, emphasis or dollars around it. A name loses its LaTeX too: `$\pi_{12}$` is `pi_12`.
fn bare(cell: &str) -> String {
    let mut cell = cell.trim().trim_matches('"');
    let wrappers = [
        ("**", "**"),
        ("`", "`"),
        (r"\textbf{", "}"),
        (r"\mathbf{", "}"),
        (r"\text{", "}"),
        (r"\num{", "}"),
        ("$", "$"),
    ];
    while let Some(inner) = wrappers.into_iter().find_map(|(open, close)| cell.strip_prefix(open)?.strip_suffix(close))
    {
        cell = inner.trim();
    }
    let is_name = cell.trim_start_matches('\\').starts_with(char::is_alphabetic) && Printed::parse_cell(cell).is_none();
    if is_name { cell.replace(['\\', '{', '}'], "") } else { cell.to_owned() }
}

fn cell(line: &Text, part: &str) -> Text {
    Text { value: bare(part), ..line.part(part.trim()) }
}

/// polars' reader would turn the printed digits into numbers, and lose each cell's place.
fn delimited(file: &Text, bytes: &[u8], delimiter: u8) -> Result<Vec<Line>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(delimiter);
    let mut rows: Vec<Vec<Text>> = Vec::new();
    for record in builder.from_reader(bytes).records() {
        let record = record.map_err(|error| file.locate(0..0).error(format!("this is not valid CSV: {error}")))?;
        let mut at = record.position().map_or(0, |position| position.byte() as usize);
        at += bytes[at..].iter().take_while(|byte| **byte == b'\n').count();
        let locate = |cell: &str| {
            let value = cell.trim().trim_matches('"');
            let found = file.value[at..].find(value).map_or(at..at, |start| at + start..at + start + value.len());
            at = found.end;
            Text { value: bare(value), place: file.locate(found) }
        };
        let row: Vec<Text> = record.iter().map(locate).collect();
        if row.iter().any(|cell| !cell.value.is_empty()) {
            rows.push(row);
        }
    }
    // Spreadsheets leave empty columns around a table.
    let is_used = |column: usize| rows.iter().any(|row| row.get(column).is_some_and(|cell| !cell.value.is_empty()));
    let used: Vec<bool> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(is_used).collect();
    let (first, last) =
        (used.iter().position(|used| *used).unwrap_or(0), used.iter().rposition(|used| *used).unwrap_or(0));
    Ok(rows.into_iter().map(|row| Line::Delimited(row.into_iter().take(last + 1).skip(first).collect())).collect())
}

impl Line {
    /// The cells of a line of names and labels.
    pub fn words(&self) -> Vec<Text> {
        match self {
            Self::Pasted(line) => line.value.split_whitespace().map(|word| cell(line, word)).collect(),
            Self::Delimited(cells) => cells.clone(),
        }
    }

    pub fn cells(&self, wanted: usize) -> Result<Vec<Text>> {
        let cells = match self {
            // From a spreadsheet, where a cell may be empty or hold spaces.
            Self::Pasted(line) if wanted > 1 && line.value.split('\t').count() == wanted => {
                line.value.split('\t').map(|part| cell(line, part)).collect()
            }
            Self::Pasted(line) => split_numbers(line, wanted)?,
            Self::Delimited(cells) => cells.clone(),
        };
        if cells.len() != wanted {
            let place = cells[0].place.through(&cells[cells.len() - 1].place);
            let error = place.error(format!(
                "this row has {}, and the header asks for {wanted}",
                counted(cells.len(), "cell", "cells")
            ));
            let may_be_split = cells.len() > wanted && matches!(self, Self::Delimited(_));
            return Err(error.hint(if may_be_split {
                "where commas separate the cells, a decimal comma needs quotes"
            } else {
                "write `-` for a cell that is not printed"
            }));
        }
        Ok(cells)
    }
}

/// Splits at white space, but for spaces around a product sign and those that group thousands.
fn split_numbers(line: &Text, wanted: usize) -> Result<Vec<Text>> {
    const JOINERS: [&str; 11] = ["·", "⋅", "∙", "×", "*", "±", "+/-", "x10", r"\cdot", r"\times", r"\pm"];
    const BOUNDS: [&str; 6] = ["<", ">", "<=", ">=", "≤", "≥"];
    let words: Vec<&str> = line.value.split_whitespace().collect();
    let start = |word: &str| word.as_ptr() as usize - line.value.as_ptr() as usize;
    let gap = |at: usize| &line.value[start(words[at - 1]) + words[at - 1].len()..start(words[at])];
    let digits = |word: &str| word.bytes().take_while(u8::is_ascii_digit).count();
    let may_group = |at: &usize| {
        let before = words[at - 1].trim_start_matches(['-', '−', '+']);
        let is_one_space = gap(*at).chars().count() == 1 && gap(*at) != "\t";
        is_one_space && digits(words[*at]) == 3 && (1..=3).contains(&before.len()) && digits(before) == before.len()
    };
    let is_thin = |at: usize| {
        at > 0
            && ["\u{2009}", "\u{202f}"].contains(&gap(at))
            && (1..=3).contains(&digits(words[at]))
            && words[at - 1].ends_with(|last: char| last.is_ascii_digit())
    };
    let is_joined = |at: usize| {
        let is_between = |sign: &&str| {
            words[at].trim_start_matches("**").starts_with(sign) || words[at - 1].trim_end_matches("**").ends_with(sign)
        };
        at > 0
            && (JOINERS.iter().any(is_between)
                || BOUNDS.contains(&words[at - 1])
                || words[at] == "%"
                || words[at] == "x" && words.get(at + 1).is_some_and(|next| next.starts_with("10"))
                || words[at - 1] == "x" && words[at].starts_with("10"))
    };
    let mut joined: Vec<bool> = (0..words.len()).map(is_joined).collect();
    let count = |joined: &[bool]| joined.iter().filter(|joined| !**joined).count();
    if count(&joined) > wanted {
        (0..words.len()).filter(|at| is_thin(*at)).for_each(|at| joined[at] = true);
    }
    // A group that starts with 0 cannot be a number of its own, so those are joined first.
    for is_certain in [true, false] {
        let candidates: Vec<usize> =
            (1..words.len()).filter(may_group).filter(|at| words[*at].starts_with('0') == is_certain).collect();
        let excess = count(&joined).saturating_sub(wanted);
        if excess > 0 && candidates.len() > excess {
            return Err(line
                .error("it is not clear which spaces in this row group thousands")
                .hint("put two spaces between its cells"));
        }
        candidates.into_iter().filter(|_| excess > 0).for_each(|at| joined[at] = true);
    }
    let mut cells: Vec<std::ops::Range<usize>> = Vec::new();
    for (word, joined) in words.iter().zip(joined) {
        let from = if joined { cells.pop().map_or(0, |cell| cell.start) } else { start(word) };
        cells.push(from..start(word) + word.len());
    }
    Ok(cells.into_iter().map(|range| cell(line, &line.value[range])).collect())
}
