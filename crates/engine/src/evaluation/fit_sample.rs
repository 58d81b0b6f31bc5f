//! Reads the rows of a fit's data into observations, and checks each.

use relitab_arithmetic::Bounded;
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result, number};
use relitab_expr::{Code, Doubles, Interpreter};
use relitab_laws::Observation;

/// The rows of a fit's data that `where` keeps, and that count a unit.
#[derive(Default)]
pub(super) struct Observations {
    pub all: Vec<Observation>,
    /// The number of each in the data, from 1.
    pub rows: Vec<usize>,
}

impl Observations {
    /// Evaluates the code of a sample, as `FitCodes` lists it, with the number of each row in `slot`.
    pub fn read(run: &mut Interpreter<Doubles>, codes: &[Code; 7], slot: usize) -> Result<Self> {
        let [rows, kept, of_a_row @ ..] = codes;
        let mut observations = Self::default();
        for row in 1..=run.whole(rows)? as usize {
            checkpoint();
            run.frame.set(slot, Bounded::exact(row as f64));
            if run.condition(kept)?.value != 0.0
                && let Some(observation) = observation(run, of_a_row, row)?
            {
                observations.all.push(observation);
                observations.rows.push(row);
            }
        }
        if observations.all.is_empty() {
            return Err(kept.place.error("no unit is left to fit"));
        }
        Ok(observations)
    }

    /// The number of units.
    pub fn size(&self) -> f64 {
        self.all.iter().map(|observation| observation.count).sum()
    }

    /// The times that lie in the closed interval of every observation; `None` if there are none.
    pub fn common_times(&self) -> Option<[f64; 2]> {
        let low = self.all.iter().map(|observation| observation.low).fold(f64::NEG_INFINITY, f64::max);
        let high = self.all.iter().map(|observation| observation.high).fold(f64::INFINITY, f64::min);
        (low <= high).then_some([low, high])
    }
}

/// The observation of the row that the interpreter is at; `None` if it counts no unit.
fn observation(run: &mut Interpreter<Doubles>, codes: &[Code; 5], row: usize) -> Result<Option<Observation>> {
    let [low_code, high_code, failed_code, count_code, entry_code] = codes;
    let mut value = |code: &Code| run.number(code).map(|number| number.value);
    let (low, high, failed) = (value(low_code)?, value(high_code)?, value(failed_code)?);
    let (count, entry) = (value(count_code)?, value(entry_code)?);
    let fault = |code: &Code, what: &str, value: f64, rule: &str| -> Error {
        code.place
            .error(format!("in row {row} of the data, {what} is {}, but it must be {rule}", number::brief(value, 10)))
    };

    if failed != 0.0 && failed != 1.0 {
        let error = fault(failed_code, "`failed`", failed, "1 or 0");
        return Err(error.hint("write a condition, as in `failed: status == 1`; a number of units is a `count`"));
    }
    if !(count >= 0.0 && count.is_finite()) {
        return Err(fault(count_code, "`count`", count, "finite and not negative"));
    }
    if low == f64::INFINITY || high == f64::NEG_INFINITY {
        return Err(fault(low_code, "the time", low, "finite"));
    }
    if high < low {
        return Err(fault(high_code, "`high`", high, "at least `low`"));
    }
    // A unit that was found failed at the first inspection still worked when it entered.
    let low = if low <= 0.0 && 0.0 < entry && entry < high && high.is_finite() { entry } else { low };
    if entry < 0.0 || (entry > 0.0 && entry > low) {
        let error = fault(entry_code, "`entry`", entry, &format!("from 0 to {}", number::brief(low, 10)));
        return Err(error.hint("`entry` and the time are both ages of the unit"));
    }
    let high = if failed == 1.0 { high } else { f64::INFINITY };
    Ok((count > 0.0).then_some(Observation { low, high, count, entry }))
}
