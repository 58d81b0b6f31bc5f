//! The values of a sweep's axes, and the runs that are their product.

use std::collections::HashSet;

use polars::prelude::Column;

use crate::error::{Result, Text};
use crate::expr::{Ast, Value};
use crate::number;
use crate::run::evaluator::Evaluator;
use crate::run::program::Program;
use crate::spec::{Axis, AxisValues, Definitions, Experiment, Printed, Spec, same_label};

const MAX_RUNS: usize = 50_000_000;

/// A compiled sweep.
#[derive(Debug)]
pub(crate) struct Grid {
    pub program: Program,
    pub axes: Vec<GridAxis>,
}

#[derive(Debug)]
pub(crate) struct GridAxis {
    pub name: String,
    /// What the evaluator is given.
    pub values: Vec<Value>,
    /// What a reader is shown.
    shown: Shown,
}

#[derive(Debug)]
enum Shown {
    Numbers(Vec<f64>),
    Labels(Vec<String>),
}

impl Grid {
    pub fn new(spec: &Spec, axes: &[Axis], measures: &Definitions, extras: &[&Ast]) -> Result<Self> {
        let axes: Vec<Axis> = axes.iter().map(|axis| as_set(axis, spec)).collect();
        let program = Program::new(spec, &axes, measures, extras)?;
        let mut evaluator = Evaluator::new(&program);
        let mut ids = program.axis_values.iter();
        let (mut given, mut runs) = (Vec::new(), 1.0);
        for axis in &axes {
            let mut values = Vec::new();
            for (ast, id) in axis.expressions().iter().zip(&mut ids) {
                if program.global_axes[*id] != 0 {
                    let error = ast.place.error("the values of an axis cannot depend on what the same sweep changes");
                    return Err(error.hint("sweep a fraction, and scale it in a measure or a parameter"));
                }
                values.push(evaluator.value(*id)?);
            }
            runs *= match (&axis.values, &values[..]) {
                (AxisValues::Range(_), [Value::Number(from), Value::Number(to)]) => (to - from + 1.0).max(1.0),
                (AxisValues::Spaced { .. }, [_, _, Value::Number(points)]) => points.max(1.0),
                (AxisValues::Cases(cases), _) => cases.len() as f64,
                _ => values.len() as f64,
            };
            if runs > MAX_RUNS as f64 {
                return Err(axis.name.error("with this axis, the sweep has more than 50 million runs"));
            }
            given.push(values);
        }
        let axes =
            axes.iter().zip(given).map(|(axis, values)| GridAxis::new(axis, values, spec)).collect::<Result<_>>()?;
        Ok(Self { program, axes })
    }

    pub(crate) fn of(spec: &Spec, experiment: &Experiment) -> Result<Self> {
        let mut grid = Self::new(spec, &experiment.sweep, &experiment.measures, &[])?;
        grid.program.sampling = experiment.sampling;
        Ok(grid)
    }

    /// With the spec's unknowns as further axes of the program, after those of the grid.
    pub fn with_unknowns(spec: &Spec, experiment: &Experiment) -> Result<Self> {
        let mut program = Program::compile(spec, &experiment.sweep, &experiment.measures, &[], true)?;
        program.sampling = experiment.sampling;
        Ok(Self { program, ..Self::of(spec, experiment)? })
    }

    pub fn runs(&self) -> usize {
        self.axes.iter().fold(1, |runs, axis| runs.saturating_mul(axis.values.len()))
    }

    /// How many rows lie between two neighbouring values of an axis.
    pub fn stride(&self, axis: usize) -> usize {
        self.axes[axis + 1..].iter().map(|later| later.values.len()).product()
    }

    /// Which of an axis's values a row has.
    pub fn index(&self, axis: usize, row: usize) -> usize {
        row / self.stride(axis) % self.axes[axis].values.len()
    }

    pub fn go_to(&self, row: usize, evaluator: &mut Evaluator) {
        for (axis, own) in self.axes.iter().enumerate() {
            evaluator.set(axis, &own.values[self.index(axis, row)]);
        }
    }

    /// `variant = 2, c = 0.5`.
    pub fn describe(&self, row: usize) -> String {
        let pairs = self
            .axes
            .iter()
            .enumerate()
            .map(|(axis, own)| format!("{} = {}", own.name, own.label(self.index(axis, row))));
        pairs.collect::<Vec<_>>().join(", ")
    }
}

/// An axis that `--set` names has that one value, so that its column stays true.
fn as_set(axis: &Axis, spec: &Spec) -> Axis {
    match (spec.chosen_cases.get(&axis.name.value), spec.settings.get(&axis.name.value)) {
        (Some(chosen), _) => chosen.clone(),
        (_, Some(setting)) => Axis { name: axis.name.clone(), values: AxisValues::Listed(vec![setting.value.clone()]) },
        _ => axis.clone(),
    }
}

impl GridAxis {
    fn new(axis: &Axis, given: Vec<Value>, spec: &Spec) -> Result<Self> {
        let (name, asts) = (axis.name.value.clone(), axis.expressions());
        let numbers: Result<Vec<f64>> = given.iter().zip(asts).map(|(value, ast)| value.number(&ast.place)).collect();
        let numbers = match &axis.values {
            AxisValues::Cases(cases) => {
                let labels = cases
                    .iter()
                    .filter_map(|case| spec.cases[&name].get_index(*case))
                    .map(|(label, _)| label.clone())
                    .collect();
                return Ok(Self {
                    name,
                    values: cases.iter().map(|case| Value::Number(*case as f64)).collect(),
                    shown: Shown::Labels(labels),
                });
            }
            AxisValues::Listed(_) if numbers.is_err() => {
                return Self { name, values: given, shown: Shown::Labels(asts.iter().map(Ast::written).collect()) }
                    .without_repeats(axis);
            }
            AxisValues::Listed(_) => numbers?,
            AxisValues::Range(_) => whole_range(&numbers?, asts)?,
            AxisValues::Spaced { is_logarithmic, .. } => spaced(&numbers?, *is_logarithmic, asts)?,
        };
        Self { name, values: numbers.iter().copied().map(Value::Number).collect(), shown: Shown::Numbers(numbers) }
            .without_repeats(axis)
    }

    fn without_repeats(self, axis: &Axis) -> Result<Self> {
        let mut seen = HashSet::new();
        match (0..self.values.len()).map(|index| self.label(index)).find(|label| !seen.insert(label.clone())) {
            Some(label) => Err(axis.name.error(format!("`{}` takes the value {label} twice", self.name))),
            None => Ok(self),
        }
    }

    pub fn label(&self, index: usize) -> String {
        match &self.shown {
            Shown::Numbers(numbers) => number::exact(numbers[index]),
            Shown::Labels(labels) => labels[index].clone(),
        }
    }

    pub fn number(&self, index: usize) -> Option<f64> {
        if let Shown::Numbers(numbers) = &self.shown { Some(numbers[index]) } else { None }
    }

    /// The index of a value, as a paper or a spec writes it.
    pub fn find(&self, wanted: &Text) -> Result<usize> {
        let found = match &self.shown {
            Shown::Labels(labels) => {
                let exact = labels.iter().position(|label| *label == wanted.value);
                exact.or_else(|| labels.iter().position(|label| same_label(label, &wanted.value)))
            }
            Shown::Numbers(numbers) => Printed::parse(&wanted.value).and_then(|Printed { value, .. }| {
                let is_near = |own: &f64| (own - value).abs() < 1e-12 * value.abs();
                numbers.iter().position(|own| *own == value).or_else(|| numbers.iter().position(is_near))
            }),
        };
        found.ok_or_else(|| {
            let labels: Vec<String> = (0..self.values.len().min(12)).map(|index| self.label(index)).collect();
            let more = if labels.len() < self.values.len() { ", …" } else { "" };
            let error = wanted.error(format!("no run has {} = {}", self.name, wanted.value));
            error.hint(format!("the sweep gives `{}` the values {}{more}", self.name, labels.join(", ")))
        })
    }

    /// A column of this axis, with the values of these indices.
    pub fn column(&self, indices: impl Iterator<Item = usize>) -> Column {
        let name = self.name.as_str().into();
        match &self.shown {
            Shown::Numbers(numbers) => super::frame::numbers(&self.name, indices.map(|index| numbers[index]).collect()),
            Shown::Labels(labels) => Column::new(name, indices.map(|index| labels[index].as_str()).collect::<Vec<_>>()),
        }
    }
}

fn whole_range(ends: &[f64], asts: &[Ast]) -> Result<Vec<f64>> {
    let place = asts[0].place.through(&asts[1].place);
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
    // Fifteen digits turn 0.30000000000000004 into the 0.3 that was meant.
    let point = |step: f64| match is_logarithmic {
        _ if step == 0.0 => from,
        _ if step == last => to,
        true => number::round(libm::exp10(between(libm::log10(from), libm::log10(to), step)), 15),
        false => number::round(between(from, to, step), 15),
    };
    Ok((0..points as usize).map(|step| point(step as f64)).collect())
}
