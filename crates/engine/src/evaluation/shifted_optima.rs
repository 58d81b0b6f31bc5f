//! The error of an optimum or an estimate as one fixed shift.
//!
//! A bound treats that error as noise, which differs from one use to the next. A second optimum that reads the first then
//! seems flat, and the objective seems no better known than its place. Here a measure is worked out with its optima taken
//! as exact, and again with each moved by its error. The changes add up to the bound.

use relitab_arithmetic::Bounded;
use relitab_expr::{FitQuestion, Op, Operation, Value};
use relitab_markov::{Basis, Methods};

use super::design;
use super::evaluator::Evaluator;
use crate::estimate::Computed;
use crate::program::{Program, SweepPoint};

/// Values that stand in for some optima.
#[derive(Clone, Default)]
pub(super) struct FixedOptima {
    /// The point at which they were found.
    point: SweepPoint,
    values: Vec<(usize, Value<Bounded>, Methods)>,
}

/// The value of an optimum without an error, and others that it might have.
pub(super) struct Shifts {
    pub exact: Value<Bounded>,
    /// The values at its errors' distance.
    pub neighbours: Vec<Value<Bounded>>,
    /// The values of designs, each of which is worse than the one before.
    pub worse: Vec<Value<Bounded>>,
}

/// An optimum that a measure reads, by its global.
struct KnownOptimum {
    id: usize,
    methods: Methods,
    shifts: Shifts,
}

impl FixedOptima {
    /// The value that stands in for a global, unless an expression has set something that the global depends on.
    pub fn get(&self, id: usize, program: &Program, point: &SweepPoint) -> Option<(Value<Bounded>, Methods)> {
        let (_, value, methods) = self.values.iter().rfind(|(fixed, ..)| *fixed == id)?;
        let axes = program.globals[id].dependence.axes;
        let mut settings = point.settings.iter().zip(&self.point.settings).enumerate();
        settings.all(|(axis, (now, then))| axes >> axis & 1 == 0 || now == then).then(|| (value.clone(), *methods))
    }
}

impl Shifts {
    /// The shifts of a place or a list of estimates, in which each number moves by itself, to both sides.
    fn of_numbers(value: &Value<Bounded>) -> Self {
        let moved = |moving: *const Bounded, side: f64| {
            value.map(&|number| {
                let shift = if std::ptr::eq(number, moving) { side * number.error } else { 0.0 };
                Bounded::of_sum(number.value, number.low + shift, 0.0, number.origin)
            })
        };
        let inexact = value.numbers().into_iter().filter(|number| number.error > 0.0);
        let neighbours = inexact.flat_map(|number| [moved(number, -1.0), moved(number, 1.0)]).collect();
        Self { exact: moved(std::ptr::null(), 0.0), neighbours, worse: Vec::new() }
    }
}

impl Evaluator<'_> {
    /// The value of a measure that has just been tried, with the errors of its optima as fixed shifts; `None` if it reads
    /// no such optimum, or if its error would not be less than `to_beat`.
    pub(super) fn with_optima_shifted(&mut self, id: usize, to_beat: f64) -> Option<Computed> {
        let optima = self.optima_to_shift(id);
        if optima.is_empty() || self.is_planning {
            return None;
        }
        let (exact, methods) = self.with_fixed(id, &optima, None)?;
        let (mut number, mut is_improved) = (exact, false);
        for optimum in &optima {
            let at = |value: &Value<Bounded>| Some(self.with_fixed(id, &optima, Some((optimum, value)))?.0);
            for neighbour in &optimum.shifts.neighbours {
                let moved = at(neighbour)?;
                number = number.widened(if moved.value == exact.value { 0.0 } else { moved.minus(exact).value.abs() });
            }
            if let Some(side) = self.side_of_better_designs(exact, optimum.shifts.worse.iter().map(at)) {
                number = if side < 0.0 { self.improved(number) } else { self.improved(number.negated()).negated() };
                is_improved = true;
            }
        }
        if number.is_unknown() || (number.error >= to_beat && !is_improved) {
            return None;
        }
        self.last_shifted = Some((id, methods));
        Some(Computed { number, half_width: None, basis: methods.basis() })
    }

    /// The sign of the change that a better design would make in a measure, if its values at ever `worse` designs show
    /// that it follows the objective.
    fn side_of_better_designs(&self, best: Bounded, worse: impl Iterator<Item = Option<Bounded>>) -> Option<f64> {
        let (mut before, mut side) = (best, None);
        for value in worse {
            let fall = before.minus(value?).value;
            if fall == 0.0 || *side.get_or_insert(fall.signum()) != fall.signum() {
                return None;
            }
            before = value?;
        }
        side
    }

    /// The optima behind a measure that are known and can move. One that is vague and reads another is left out, so that
    /// it is found again once that other is fixed.
    fn optima_to_shift(&self, id: usize) -> Vec<KnownOptimum> {
        let known = Vec::from_iter(self.program.globals_behind(id).into_iter().filter_map(|id| self.known_optimum(id)));
        let ids = Vec::from_iter(known.iter().map(|optimum| optimum.id));
        let is_settled = |optimum: &KnownOptimum| {
            let numbers = self.known(optimum.id).map(|(value, _)| value.numbers()).unwrap_or_default();
            numbers.into_iter().all(|number| optimum.methods.meet_their_tolerance(*number, 1.0))
                || self.program.globals_behind(optimum.id).iter().all(|behind| !ids.contains(behind))
        };
        known.into_iter().filter(is_settled).collect()
    }

    fn known_optimum(&self, id: usize) -> Option<KnownOptimum> {
        let (value, methods) = self.known(id)?;
        let Op::Calculus(calculation) = &self.program.globals[id].code.as_ref()?.op else { return None };
        let mut shifts = match calculation.operation {
            Operation::Place(_) | Operation::Root | Operation::Fit(FitQuestion::Estimate, _) => {
                Shifts::of_numbers(value)
            }
            Operation::Design(_) => design::shifts(value),
            _ => return None,
        };
        if self.gain_of_optima == 0.0 || methods.basis() != Basis::Searched {
            shifts.worse.clear();
        }
        let can_move = !shifts.neighbours.is_empty() || !shifts.worse.is_empty();
        can_move.then_some(KnownOptimum { id, methods: *methods, shifts })
    }

    /// The value of a measure while some optima are exact, and one of them may have another value.
    fn with_fixed(
        &self,
        id: usize,
        optima: &[KnownOptimum],
        moved: Option<(&KnownOptimum, &Value<Bounded>)>,
    ) -> Option<(Bounded, Methods)> {
        let mut sibling = self.sibling();
        let values = optima.iter().map(|optimum| (optimum, &optimum.shifts.exact)).chain(moved);
        sibling.fixed_optima.point = self.point.clone();
        sibling.fixed_optima.values.extend(values.map(|(optimum, value)| (optimum.id, value.clone(), optimum.methods)));
        let found = sibling.computed(id).ok().filter(|found| found.half_width.is_none())?;
        Some((found.number, sibling.methods(id)))
    }
}
