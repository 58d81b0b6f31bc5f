//! Colours and columns.

use std::io::IsTerminal;

use clap::builder::styling::Style;

pub(super) fn styled(text: &str, style: Style) -> String {
    let is_wanted =
        std::io::stdout().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    if is_wanted { format!("{style}{text}{style:#}") } else { text.to_owned() }
}

/// Pads each column but the last to its widest cell.
pub(super) fn aligned<const N: usize>(rows: &[[String; N]]) -> Vec<String> {
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
    let pad = |(cell, width): (&String, usize)| if width > 0 { format!("{cell:width$}  ") } else { String::new() };
    rows.iter().map(|row| row.iter().zip(widths).map(pad).collect::<String>().trim_end().to_owned()).collect()
}
