//! The values of a sweep's axes, and the runs that are their product.

use std::collections::HashSet;

use relitab_arithmetic::Doubt;
use relitab_base::{Result, Text, memory, number};
use relitab_expr::{Ast, Doubles, Frame, Interpreter, Operator, Syntax, Unit, Value};
use relitab_models::Setting;
use relitab_spec::{Axis, AxisValues, DecimalMark, Experiment, Printed, Spec, same_label};

use crate::evaluation::Evaluator;
use crate::program::{CompileTargets, Program};

/// The most runs of a sweep. The results of a longer one would take gigabytes.
const MAX_RUNS: usize = 50_000_000;
/// The memory that a value of an axis takes, with its label while that is checked for repeats.
const BYTES_A_VALUE: usize = 130;
/// A printed value of an axis may miss the computed one by rounding, relatively by this much.
const SAME_VALUE: f64 = 1e-12;
/// So many of an axis's values are named in a hint.
const HINTED_VALUES: usize = 12;
/// Evenly spaced values are rounded to so many digits, which turns 0.30000000000000004 into the 0.3 that was meant.
const SPACED_DIGITS: usize = number::DIGITS_OF_A_DOUBLE;

/// A compiled sweep. Its runs are the product of its axes, numbered as rows in which the last axis changes fastest.
#[derive(Debug)]
pub struct Grid {
    pub program: Program,
    pub axes: Vec<GridAxis>,
}

/// An axis of a sweep, with its values worked out.
#[derive(Debug)]
pub struct GridAxis {
    pub name: String,
    /// What the evaluator is given.
    pub values: Vec<Setting>,
    /// What a reader is shown.
    pub shown: AxisLabels,
    /// The values as they are typed, if they are numbers and some has a unit. The frame still holds the numbers.
    pub typed: Option<Vec<String>>,
    /// The longest unit of time in the values, if they are times and have one.
    pub unit_of_time: Option<&'static Unit>,
}

/// The values of an axis, as a reader is shown them.
#[derive(Debug)]
pub enum AxisLabels {
    Numbers(Vec<f64>),
    Labels(Vec<String>),
}

impl Grid {
    /// Compiles what is wanted of a spec, and works out the values of the axes.
    pub fn new(spec: &Spec, axes: &[Axis], wanted: &CompileTargets) -> Result<Self> {
        let axes: Vec<Axis> = axes.iter().map(|axis| as_set(axis, spec)).collect();
        let program = Program::new(spec, &axes, wanted)?;
        // The values of the axes are worked out with the unknowns as they are assumed.
        let assuming = wanted
            .frees_unknowns
            .then(|| Program::new(spec, &axes, &CompileTargets { frees_unknowns: false, ..*wanted }));
        let given = given_values(&axes, assuming.transpose()?.as_ref().unwrap_or(&program))?;

        let axes = axes.iter().zip(given).map(|(axis, given)| GridAxis::new(axis, &given, spec));
        Ok(Self { axes: axes.collect::<Result<_>>()?, program })
    }

    /// The grid of an experiment, with its measures and its settings for simulation.
    pub fn of(spec: &Spec, experiment: &Experiment) -> Result<Self> {
        Self::sampled_as(spec, experiment, &CompileTargets::measures(&experiment.measures))
    }

    /// The grid of an experiment, with some further expressions that see its measures.
    pub fn with_extras(spec: &Spec, experiment: &Experiment, extras: &[&Ast]) -> Result<Self> {
        Self::sampled_as(spec, experiment, &CompileTargets { extras, ..CompileTargets::measures(&experiment.measures) })
    }

    /// The grid of an experiment, with the spec's unknowns as further axes of the program, after those of the grid.
    pub fn with_unknowns(spec: &Spec, experiment: &Experiment) -> Result<Self> {
        Self::sampled_as(
            spec,
            experiment,
            &CompileTargets { frees_unknowns: true, ..CompileTargets::measures(&experiment.measures) },
        )
    }

    /// The unknowns that a measure reads in a run, when they have these values. The grid must come from
    /// `with_unknowns`.
    pub fn unknowns_read(&self, row: usize, measure: usize, values: &[f64]) -> Vec<usize> {
        let mut evaluator = Evaluator::planning(&self.program);
        self.go_to(row, &mut evaluator);
        for (unknown, value) in values.iter().enumerate() {
            evaluator.set(self.axes.len() + unknown, Setting::Number(*value));
        }
        _ = evaluator.value(measure);
        (0..values.len()).filter(|unknown| evaluator.has_read_axis(self.axes.len() + unknown)).collect()
    }

    fn sampled_as(spec: &Spec, experiment: &Experiment, wanted: &CompileTargets) -> Result<Self> {
        let mut grid = Self::new(spec, &experiment.sweep, wanted)?;
        grid.program.sampling = experiment.sampling;
        Ok(grid)
    }

    /// The number of runs, which is the product of the lengths of the axes.
    pub fn runs(&self) -> usize {
        self.axes.iter().fold(1, |runs, axis| runs.saturating_mul(axis.values.len()))
    }

    /// The axes that have more than one value.
    pub fn swept_axes(&self) -> impl Iterator<Item = usize> {
        (0..self.axes.len()).filter(|axis| self.axes[*axis].values.len() > 1)
    }

    /// How many rows lie between two neighbouring values of an axis.
    pub fn stride(&self, axis: usize) -> usize {
        self.axes[axis + 1..].iter().map(|later| later.values.len()).product()
    }

    /// Which of an axis's values a row has.
    pub fn index(&self, axis: usize, row: usize) -> usize {
        row / self.stride(axis) % self.axes[axis].values.len()
    }

    /// Sets each axis of an evaluator to its value in a row.
    pub fn go_to(&self, row: usize, evaluator: &mut Evaluator) {
        for (index, axis) in self.axes.iter().enumerate() {
            evaluator.set(index, axis.values[self.index(index, row)]);
        }
    }

    /// An evaluator at the run of a row, to work on its values again.
    pub fn evaluator_at(&self, row: usize) -> Evaluator<'_> {
        let mut evaluator = Evaluator::new(&self.program);
        self.go_to(row, &mut evaluator);
        evaluator
    }

    /// The name of each axis, with its value in a row.
    pub fn labels(&self, row: usize) -> impl Iterator<Item = (String, String)> {
        self.axes.iter().enumerate().map(move |(index, axis)| (axis.name.clone(), axis.label(self.index(index, row))))
    }

    /// The values of the axes in a row, as in `variant = 2, c = 0.5`.
    pub fn describe(&self, row: usize) -> String {
        let axes = self.axes.iter().enumerate();
        number::settings(axes.map(|(index, axis)| (&axis.name, axis.typed_label(self.index(index, row)))))
    }
}

/// An axis that `--set` names has that one value, so that its column stays true.
fn as_set(axis: &Axis, spec: &Spec) -> Axis {
    match (spec.chosen_cases.get(&axis.name.value), spec.settings.get(&axis.name.value)) {
        (Some(chosen), _) => chosen.clone(),
        (_, Some(setting)) => Axis { name: axis.name.clone(), values: AxisValues::listed(vec![setting.value.clone()]) },
        _ => axis.clone(),
    }
}

/// The value of one of an axis's expressions.
struct AxisValue {
    setting: Setting,
    /// The value as a number; an error for a list or a law.
    number: Result<f64>,
}

fn given_values(axes: &[Axis], program: &Program) -> Result<Vec<Vec<AxisValue>>> {
    let mut evaluator = Evaluator::new(program);
    let mut ids = program.axis_values.iter().copied().enumerate();
    let (mut all, mut runs, mut longest) = (Vec::new(), 1.0, 1.0);
    for axis in axes {
        let values = ids.by_ref().take(axis.expressions().len()).map(|(index, id)| given(index, id, &mut evaluator));
        let values: Vec<AxisValue> = values.collect::<Result<_>>()?;

        let number = |index: usize| values[index].number.as_ref().map_or(1.0, |number| *number);
        let count = match &axis.values {
            AxisValues::Range(_) => (number(1) - number(0) + 1.0).max(1.0),
            AxisValues::Spaced { .. } => number(2).max(1.0),
            AxisValues::Cases(cases) => cases.len() as f64,
            AxisValues::Listed { .. } => values.len() as f64,
        };
        runs *= count;
        if runs > MAX_RUNS as f64 {
            return Err(axis.name.error("with this axis, the sweep has more than 50 million runs"));
        }
        longest = count.max(longest);
        all.push(values);
    }
    memory::ensure(longest as usize * BYTES_A_VALUE, || format!("an axis of {longest} values"))?;
    Ok(all)
}

/// Evaluates one of an axis's expressions. `index` counts the sweep's values, and `id` is the global of this one.
fn given(index: usize, id: usize, evaluator: &mut Evaluator) -> Result<AxisValue> {
    let program = evaluator.program;
    let code = program.code(id);
    if program.is_swept(id) {
        let error = code.place.error("the values of an axis cannot depend on what the same sweep changes");
        return Err(error.hint("sweep a fraction, and scale it in a measure or a parameter"));
    }
    let number = match evaluator.value(id)? {
        Value::Number(_) => {
            Interpreter::new(&Doubles, evaluator, Frame::default()).settled_number(Doubt::Wholeness, code)
        }
        other => other.number(&code.place),
    };
    let setting = code.as_typed_number().map_or(Setting::Expression(index), Setting::Number);
    Ok(AxisValue { setting, number: number.map(|number| number.value) })
}

impl GridAxis {
    fn new(axis: &Axis, given: &[AxisValue], spec: &Spec) -> Result<Self> {
        let (name, asts) = (axis.name.value.clone(), axis.expressions());
        let numbers: Result<Vec<f64>> = given.iter().map(|given| given.number.clone()).collect();
        let typed =
            |numbers: Vec<f64>| (numbers.iter().copied().map(Setting::Number).collect(), AxisLabels::Numbers(numbers));

        let (values, shown) = match &axis.values {
            AxisValues::Cases(cases) => {
                let labels = cases.iter().filter_map(|case| spec.cases[&name].get_index(*case));
                let labels = labels.map(|(label, _)| label.clone()).collect();
                (cases.iter().copied().map(Setting::Case).collect(), AxisLabels::Labels(labels))
            }
            AxisValues::Listed { labels, .. } => {
                let labels = |_| AxisLabels::Labels(labels.clone());
                (given.iter().map(|given| given.setting).collect(), numbers.map_or_else(labels, AxisLabels::Numbers))
            }
            AxisValues::Range(_) => typed(whole_range(&numbers?, asts)?),
            AxisValues::Spaced { is_logarithmic, .. } => typed(spaced(&numbers?, *is_logarithmic, asts)?),
        };
        let has_own_units = asts.iter().flat_map(Ast::units).any(|unit| spec.hides(unit));
        let has_units = matches!(shown, AxisLabels::Numbers(_)) && !has_own_units;
        let typed = axis.labels_with_units().filter(|_| has_units).map(<[String]>::to_vec);
        let unit_of_time = longest_unit_of_time(asts).filter(|_| has_units);
        Self { name, values, shown, typed, unit_of_time }.without_repeats(axis)
    }

    fn without_repeats(self, axis: &Axis) -> Result<Self> {
        let mut seen = HashSet::new();
        match (0..self.values.len()).map(|index| self.label(index)).find(|label| !seen.insert(label.clone())) {
            Some(label) => Err(axis.name.error(format!("`{}` takes the value {label} twice", self.name))),
            None => Ok(self),
        }
    }

    /// The value with an index, as a reader is shown it.
    pub fn label(&self, index: usize) -> String {
        match &self.shown {
            AxisLabels::Numbers(numbers) => number::exact(numbers[index]),
            AxisLabels::Labels(labels) => labels[index].clone(),
        }
    }

    /// The value with an index as it is typed, if that has a unit, and else its `label`.
    pub fn typed_label(&self, index: usize) -> String {
        self.typed.as_ref().map_or_else(|| self.label(index), |typed| typed[index].clone())
    }

    /// The value with an index; `None` if the axis has labels and not numbers.
    pub fn number(&self, index: usize) -> Option<f64> {
        if let AxisLabels::Numbers(numbers) = &self.shown { Some(numbers[index]) } else { None }
    }

    /// The index of a value, as a paper or a spec writes it.
    pub fn find(&self, wanted: &Text) -> Result<usize> {
        let found = match &self.shown {
            AxisLabels::Labels(labels) => {
                let exact = labels.iter().position(|label| *label == wanted.value);
                exact.or_else(|| labels.iter().position(|label| same_label(label, &wanted.value)))
            }
            AxisLabels::Numbers(numbers) => Printed::parse(&wanted.value).and_then(|Printed { value, .. }| {
                let is_near = |number: &f64| (number - value).abs() < SAME_VALUE * value.abs();
                // A report rounds a value that is too long to have been typed.
                let mut rounded =
                    (0..numbers.len()).filter(|index| number::round(numbers[*index], number::USUAL_DIGITS) == value);
                let only_rounded = || rounded.next().filter(|_| rounded.next().is_none());
                numbers
                    .iter()
                    .position(|number| *number == value)
                    .or_else(|| numbers.iter().position(is_near))
                    .or_else(only_rounded)
            }),
        };
        let as_typed = || self.typed.as_ref()?.iter().position(|typed| *typed == wanted.value);
        as_typed().or(found).ok_or_else(|| {
            let labels: Vec<String> =
                (0..self.values.len().min(HINTED_VALUES)).map(|index| self.typed_label(index)).collect();
            let more = if labels.len() < self.values.len() { ", …" } else { "" };
            let error = wanted.error(format!("no run has {} = {}", self.name, wanted.value));
            if self.has_as_thousands(wanted) {
                return error.hint("if its comma groups thousands, add `decimal: point` to its block");
            }
            error.hint(format!("the sweep gives `{}` the values {}{more}", self.name, labels.join(", ")))
        })
    }

    /// Whether a label with a comma would be a value of the axis if that grouped thousands.
    pub fn has_as_thousands(&self, label: &Text) -> bool {
        let number = Printed::parse_cell(&label.value, DecimalMark::Point)
            .filter(|_| label.value.contains(',') && !label.value.contains('.'));
        number.is_some_and(|number| (0..self.values.len()).any(|index| self.number(index) == Some(number.value)))
    }
}

/// The longest unit among some times such as `6 months` or `2 * year`. A rate such as `2 / year` is no time.
fn longest_unit_of_time(values: &[Ast]) -> Option<&'static Unit> {
    let factors = values.iter().flat_map(|value| value.operands(Operator::Add));
    let factors = factors.flat_map(|term| term.operands(Operator::Multiply));
    let units = factors.filter(|factor| factor.children().is_empty()).flat_map(Ast::units);
    units.filter(|unit| unit.is_a_time()).max_by(|first, second| first.value().total_cmp(&second.value()))
}

fn whole_range(ends: &[f64], asts: &[Ast]) -> Result<Vec<f64>> {
    let place = asts[0].place.through(&asts[1].place);
    if asts.iter().any(|end| matches!(end.syntax, Syntax::Quantity(_, unit) if unit.value() != 1.0)) {
        let error = place.error("a range goes in steps of 1, and not of its unit");
        return Err(error.hint("list the values, or write, for example, `linspace(1 year, 5 years, 5)`"));
    }
    match (ends[0], ends[1]) {
        (from, to) if from.fract() != 0.0 || to.fract() != 0.0 => {
            Err(place.error("a range has whole ends").hint("use `linspace(first, last, points)`"))
        }
        (from, to) if to < from => {
            Err(place.error(format!("the range {from}..{to} is empty, so there would be no run")))
        }

        (from, to) => Ok((0..=(to - from) as usize).map(|step| from + step as f64).collect()),
    }
}

fn spaced(arguments: &[f64], is_logarithmic: bool, asts: &[Ast]) -> Result<Vec<f64>> {
    let (from, to, points) = (arguments[0], arguments[1], arguments[2]);
    if points.fract() != 0.0 || !(1.0..=MAX_RUNS as f64).contains(&points) {
        return Err(asts[2].place.error("the number of points must be a whole number from 1 to 50 million"));
    }
    if let Some(wrong) = (0..2).find(|end| !arguments[*end].is_finite() || (is_logarithmic && arguments[*end] <= 0.0)) {
        return Err(asts[wrong].place.error(if is_logarithmic {
            "this end must be positive and finite"
        } else {
            "this end must be finite"
        }));
    }
    let last = points - 1.0;
    let between = |from: f64, to: f64, step: f64| (from * (last - step) + to * step) / last;

    let point = |step: f64| match is_logarithmic {
        _ if step == 0.0 => from,
        _ if step == last => to,
        true => number::round(libm::exp10(between(libm::log10(from), libm::log10(to), step)), SPACED_DIGITS),
        false => number::round(between(from, to, step), SPACED_DIGITS),
    };
    Ok((0..points as usize).map(|step| point(step as f64)).collect())
}
