//! A solved experiment, as a polars frame.

use std::ops::Range;

use polars::prelude::{Column, DataFrame, Float64Chunked, IdxCa, IntoColumn};

use super::grid::Grid;
use super::{lanes, runner};
use crate::error::Result;
use crate::progress;
use crate::run::evaluator::Estimate;
use crate::solve::Methods;
use crate::spec::{Experiment, Spec};

/// The columns that `Solved::long` adds. No axis can have such a name.
pub(crate) const ROW: &str = "#row";
pub(crate) const MEASURE: &str = "#measure";
pub(crate) const VALUE: &str = "#value";
pub(crate) const ERROR: &str = "#error";

#[derive(Debug)]
pub(crate) struct Solved<'s> {
    pub experiment: &'s Experiment,
    pub grid: Grid,
    pub frame: DataFrame,
    /// For each measure, the methods that any run took.
    pub methods: Vec<Methods>,
}

/// The row, the measure and the half-width of each simulated value.
type HalfWidths = Vec<(usize, usize, f64)>;

#[derive(Default)]
struct Chunk {
    rows: Vec<usize>,
    /// Run by run, each measure.
    values: Vec<f64>,
    errors: HalfWidths,
    methods: Vec<Methods>,
}

pub(crate) fn numbers(name: &str, values: Vec<f64>) -> Column {
    Float64Chunked::from_vec(name.into(), values).into_column()
}

fn error_name(measure: &str) -> String {
    format!("{measure}_error")
}

fn free_error_name(experiment: &Experiment, measure: &str) -> Result<String> {
    let name = error_name(measure);
    let measures = experiment.measures.values().map(|measure| &measure.name);
    let mut names = measures.chain(experiment.sweep.iter().map(|axis| &axis.name));
    match names.find(|other| other.value == name) {
        Some(taken) => Err(taken
            .error(format!("`{name}` is the column for the half-width of `{measure}`, which is simulated"))
            .hint("choose another name")),
        None => Ok(name),
    }
}

/// What some consecutive runs give.
pub(crate) struct Values {
    /// For each measure.
    pub columns: Vec<Vec<f64>>,
    pub methods: Vec<Methods>,
    pub errors: HalfWidths,
}

impl Values {
    pub fn zeros(measures: usize, runs: usize) -> Self {
        Self {
            columns: (0..measures).map(|_| vec![0.0; runs]).collect(),
            methods: vec![Methods::default(); measures],
            errors: Vec::new(),
        }
    }

    /// A run's values are the same whichever rows are solved with it.
    pub fn solve(grid: &Grid, measures: usize, rows: &Range<usize>) -> Result<Self> {
        progress::RUNS.total.fetch_add(rows.len(), progress::ORDER);
        if let Some(values) = lanes::solve(grid, measures, rows) {
            return Ok(values);
        }
        let chunks = runner::visit(grid, rows, |chunk: &mut Chunk, evaluator, row| {
            chunk.rows.push(row);
            chunk.methods.resize(measures, Methods::default());
            for measure in 0..measures {
                let Estimate { value, error } = evaluator.estimate(measure)?;
                chunk.errors.extend(error.map(|error| (row, measure, error)));
                chunk.values.push(value);
                chunk.methods[measure] |= evaluator.methods(measure);
            }
            progress::RUNS.done.fetch_add(1, progress::ORDER);
            Ok(())
        })?;
        let mut all = Self::zeros(measures, rows.len());
        for chunk in chunks.into_iter().filter(|chunk| !chunk.rows.is_empty()) {
            for (measure, column) in all.columns.iter_mut().enumerate() {
                all.methods[measure] |= chunk.methods[measure];
                for (row, run) in chunk.rows.iter().zip(chunk.values.chunks_exact(measures)) {
                    column[*row - rows.start] = run[measure];
                }
            }
            all.errors.extend(chunk.errors);
        }
        Ok(all)
    }
}

impl<'s> Solved<'s> {
    pub(crate) fn new(spec: &Spec, experiment: &'s Experiment) -> Result<Self> {
        let grid = Grid::of(spec, experiment)?;
        let values = Values::solve(&grid, experiment.measures.len(), &(0..grid.runs()))?;
        Self::from_values(experiment, grid, values)
    }

    pub(crate) fn from_values(experiment: &'s Experiment, grid: Grid, values: Values) -> Result<Self> {
        let (runs, Values { columns: values, methods, errors }) = (grid.runs(), values);
        let mut columns = Vec::new();
        for (position, axis) in grid.axes.iter().enumerate() {
            let repeated = |index| std::iter::repeat_n(index, grid.stride(position));
            columns.push(axis.column((0..axis.values.len()).cycle().flat_map(repeated).take(runs)));
        }
        for ((measure, name), values) in experiment.measures.keys().enumerate().zip(values) {
            columns.push(numbers(name, values));
            if methods[measure].is_simulated() {
                let mut column = vec![0.0; runs];
                for (row, _, error) in errors.iter().filter(|(_, of, _)| *of == measure) {
                    column[*row] = *error;
                }
                columns.push(numbers(&free_error_name(experiment, name)?, column));
            }
        }
        Ok(Self { experiment, frame: DataFrame::new(runs, columns)?, grid, methods })
    }

    /// The column of a measure's half-widths, if it is simulated.
    pub fn error_name(&self, measure: usize) -> Option<String> {
        self.methods[measure].is_simulated().then(|| error_name(self.experiment.measure_name(measure)))
    }

    pub fn axis_names(&self) -> impl Iterator<Item = &str> {
        self.grid.axes.iter().map(|axis| axis.name.as_str())
    }

    /// Some runs and measures in long form: the axes, `ROW`, `MEASURE`, `VALUE` and `ERROR`.
    pub fn long(&self, rows: &[usize], measures: &[usize]) -> Result<DataFrame> {
        let indices: Vec<u32> = rows.iter().map(|row| *row as u32).collect();
        let runs = self.frame.take(&IdxCa::from_vec(ROW.into(), indices.clone()))?;
        let mut long = DataFrame::empty();
        for measure in measures {
            let mut columns = runs.columns()[..self.grid.axes.len()].to_vec();
            columns.extend([
                Column::new(ROW.into(), &indices),
                Column::new(MEASURE.into(), vec![*measure as u32; rows.len()]),
                runs.column(self.experiment.measure_name(*measure))?.clone().with_name(VALUE.into()),
                match self.error_name(*measure) {
                    Some(name) => runs.column(&name)?.clone().with_name(ERROR.into()),
                    None => numbers(ERROR, vec![0.0; rows.len()]),
                },
            ]);
            long.vstack_mut_owned(DataFrame::new(rows.len(), columns)?)?;
        }
        Ok(long)
    }
}
