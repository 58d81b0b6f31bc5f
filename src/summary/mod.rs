//! Plans, tables, verdicts and changes as plain text, for a terminal.

pub(crate) mod changes;
mod plan;
mod requirements;
mod tables;
mod verdicts;

use clap::builder::styling::Style;

pub(crate) use plan::plan;
pub(crate) use requirements::sides;
pub(crate) use tables::tables;
pub(crate) use verdicts::{Formulas, both_values, finding, finding_of_formula, verdicts};

/// Whether text is styled with the escape codes of a terminal.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Colours {
    On,
    Off,
}

impl Colours {
    fn styled(self, text: &str, style: Style) -> String {
        if self == Self::On { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }
}

/// Pads each column but the last to its widest cell.
pub(crate) fn aligned(rows: &[impl AsRef<[String]>]) -> Vec<String> {
    let rows = Vec::from_iter(rows.iter().map(AsRef::as_ref));
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths = Vec::from_iter((0..rows.first().map_or(0, |row| row.len())).map(width));
    let pad = |(cell, width): (&String, usize)| if width > 0 { format!("{cell:width$}  ") } else { String::new() };
    rows.iter()
        .map(|row| row.iter().zip(widths.iter().copied()).map(pad).collect::<String>().trim_end().to_owned())
        .collect()
}
