//! The numbers that running text can quote by name.

use serde::Serialize;

use super::format::{Numeral, is_count};
use super::selection::entries;
use super::table::{DIGITS, MAX_DEFAULT_RUNS};
use super::title::ascii;
use crate::error::Result;
use crate::run::{Probe, Results};
use crate::spec::{Precision, Quoted};

#[derive(Serialize)]
pub(super) struct Values {
    /// The spec's name, as it may go before a value's.
    prefix: String,
    values: Vec<Value>,
}

#[derive(Serialize)]
struct Value {
    name: String,
    /// For math mode.
    tex: String,
}

/// The spec's `values`, and then every cell of each experiment that is small enough for a table.
pub(super) fn all(results: &Results) -> Result<Values> {
    let (spec, mut values) = (results.spec, Vec::new());
    let mut add = |name: String, value: f64, half_width: f64, precision: Option<Precision>| {
        let precision =
            precision.unwrap_or(if is_count(value) { Precision::Decimals(0) } else { Precision::Digits(DIGITS) });
        values.push(Value { name, tex: Numeral::with_precision(value, half_width, precision).tex(spec.locale) });
    };
    for quoted in &spec.quoted {
        let estimate = Probe::new(spec, &quoted.at).estimate(&quoted.of)?;
        add(quoted.name.value.clone(), estimate.value, estimate.error.unwrap_or(0.0), quoted.precision);
    }
    for solved in results.experiments.iter().filter(|solved| solved.frame.height() <= MAX_DEFAULT_RUNS) {
        let all = |count: usize| (0..count).collect::<Vec<_>>();
        for entry in entries(&solved.long(&all(solved.frame.height()), &all(solved.methods.len()))?)? {
            let mut parts =
                vec![solved.experiment.name.value.clone(), solved.experiment.measure_name(entry.measure).to_owned()];
            let grid = &solved.grid;
            parts.extend(grid.swept_axes().map(|axis| grid.axes[axis].label(grid.index(axis, entry.row))));
            if parts.iter().all(|part| Quoted::is_name(part)) {
                add(parts.join("/"), entry.value, entry.half_width, None);
            }
        }
    }
    Ok(Values {
        prefix: if Quoted::is_name(spec.name()) { spec.name().to_owned() } else { ascii(spec.name()) },
        values,
    })
}
