//! A frame as CSV. polars, which is built without optimisation, takes three times as long to write one.

use std::borrow::Cow;

use polars::prelude::{Column, DataFrame};
use rayon::prelude::*;

use crate::error::Result;

/// The rows of one piece of work.
const PIECE: usize = 1 << 13;
/// So many pieces are written at a time, so that the text is not held twice.
const BATCH: usize = 16 * PIECE;
/// The longest that a double is written.
const CELL_BYTES: usize = 24;

enum Cells<'a> {
    Numbers(Cow<'a, [f64]>),
    Labels(Vec<&'a str>),
}

impl<'a> Cells<'a> {
    fn of(column: &'a Column) -> Result<Self> {
        if let Ok(labels) = column.str() {
            return Ok(Self::Labels(labels.iter().flatten().collect()));
        }
        let numbers = column.f64()?;
        Ok(Self::Numbers(numbers.cont_slice().map_or_else(|_| numbers.into_no_null_iter().collect(), Cow::Borrowed)))
    }
}

pub(super) fn csv(frame: &DataFrame) -> Result<Vec<u8>> {
    let columns = frame.columns().iter().map(Cells::of).collect::<Result<Vec<_>>>()?;
    let header: Vec<String> = frame.columns().iter().map(|column| quoted(column.name().to_string())).collect();
    let piece = |first: usize| {
        let mut bytes = Vec::with_capacity(CELL_BYTES * PIECE.min(frame.height()) * columns.len());
        let mut digits = zmij::Buffer::new();
        for row in first..frame.height().min(first + PIECE) {
            for (index, cells) in columns.iter().enumerate() {
                match cells {
                    Cells::Numbers(numbers) => bytes.extend_from_slice(digits.format(numbers[row]).as_bytes()),
                    Cells::Labels(labels) => bytes.extend_from_slice(quoted(defused(labels[row])).as_bytes()),
                }
                bytes.push(if index + 1 < columns.len() { b',' } else { b'\n' });
            }
        }
        bytes
    };
    let mut bytes = format!("{}\n", header.join(",")).into_bytes();

    for batch in (0..frame.height()).step_by(BATCH) {
        let firsts = (batch..frame.height().min(batch + BATCH)).into_par_iter().step_by(PIECE);
        firsts.map(piece).collect::<Vec<_>>().iter().for_each(|piece| bytes.extend_from_slice(piece));
    }
    Ok(bytes)
}

fn quoted(text: String) -> String {
    if text.is_empty() || text.contains([',', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

/// A spreadsheet would run a cell that starts like a formula. After an apostrophe it is text.
fn defused(label: &str) -> String {
    let starts_formula = label.trim_start().starts_with(['=', '+', '-', '@']) || label.starts_with(['\t', '\r', '\n']);
    if starts_formula && !label.parse().is_ok_and(f64::is_finite) { format!("'{label}") } else { label.to_owned() }
}
