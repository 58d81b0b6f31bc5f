//! Reads the rows of a fit's data into observations, and checks each.

use std::sync::Arc;

use relitab_arithmetic::Bounded;
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result, number};
use relitab_expr::{Code, Doubles, Interpreter, Op, Operator};
use relitab_laws::Observation;

use super::calculus_body::CalculationBody;
use crate::program::ColumnOrders;

/// The rows of a fit's data that `where` keeps, and that count a unit.
#[derive(Default)]
pub(super) struct Observations {
    pub all: Vec<Observation>,
    /// The number of each in the data, from 1.
    pub rows: Vec<usize>,
}

impl Observations {
    /// Evaluates the code of a sample, as `FitCodes` lists it, with the number of each row in `slot`.
    pub fn read(body: &mut CalculationBody, codes: &[Code; 7], slot: usize) -> Result<Self> {
        let ([rows, kept, of_a_row @ ..], program) = (codes, body.evaluator.program);
        let (mut observations, keeps_all) = (Self::default(), kept.as_typed_number() == Some(1.0));
        let readings = of_a_row.each_ref().map(|code| Reading::of(code, slot));
        body.run(|run| {
            let mut add = |run: &mut Interpreter<Doubles>, row: usize| {
                checkpoint();
                run.frame.set(slot, Bounded::exact(row as f64));
                if (keeps_all || run.condition(kept)?.value != 0.0)
                    && let Some(observation) = observation(run, &readings, row)?
                {
                    observations.all.push(observation);
                    observations.rows.push(row);
                }
                Result::Ok(())
            };
            match rows_of_a_group(run, kept, slot, &program.column_orders) {
                Some(group) => group.into_iter().try_for_each(|row| add(run, row)),
                None => (1..=run.whole(rows)? as usize).try_for_each(|row| add(run, row)),
            }
        })?;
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

/// An expression over a row. A plain cell or number needs no interpreter, which would work out its digits as typed.
struct Reading<'c> {
    code: &'c Code,
    column: Option<&'c Arc<[f64]>>,
    number: Option<f64>,
}

impl<'c> Reading<'c> {
    fn of(code: &'c Code, slot: usize) -> Self {
        Self { code, column: column_of(code, slot), number: code.as_typed_number() }
    }

    fn value(&self, run: &mut Interpreter<Doubles>, row: usize) -> Result<f64> {
        match self.column.and_then(|column| column.get(row - 1).copied()).or(self.number) {
            Some(plain) => Ok(plain),
            None => Ok(run.number(self.code)?.value),
        }
    }
}

/// The column of which some code is the cell in the row whose number is in a slot.
fn column_of(code: &Code, slot: usize) -> Option<&Arc<[f64]>> {
    match (&code.op, code.children()) {
        (Op::Index(_), [Code { op: Op::Numbers(column), .. }, Code { op: Op::Slot(row), .. }]) if *row == slot => {
            Some(column)
        }
        _ => None,
    }
}

/// The rows that may meet a condition such as `batch == 3`, in their order; `None` if the condition names no group.
fn rows_of_a_group(
    run: &mut Interpreter<Doubles>,
    kept: &Code,
    slot: usize,
    orders: &ColumnOrders,
) -> Option<Vec<usize>> {
    let of_an_equality = |condition: &Code| {
        let Op::Binary(Operator::Equal, sides) = &condition.op else { return None };
        let (column, value) = (0..2).find_map(|side| Some((column_of(&sides[side], slot)?, &sides[1 - side])))?;
        let value = value.free_slots().is_empty().then(|| run.number(value).ok())??;
        let reach = 2.0 * value.radius() + f64::EPSILON * value.value.abs();
        Some(orders.rows_between(column, [value.value - reach, value.value + reach])).filter(|_| reach.is_finite())
    };
    kept.operands(Operator::And).into_iter().filter_map(of_an_equality).min_by_key(Vec::len)
}

/// The observation of the row that the interpreter is at; `None` if it counts no unit.
fn observation(run: &mut Interpreter<Doubles>, readings: &[Reading; 5], row: usize) -> Result<Option<Observation>> {
    let [low_code, high_code, failed_code, count_code, entry_code] = readings.each_ref().map(|reading| reading.code);
    let mut value = |index: usize| readings[index].value(run, row);
    let (low, high, failed, count, entry) = (value(0)?, value(1)?, value(2)?, value(3)?, value(4)?);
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
