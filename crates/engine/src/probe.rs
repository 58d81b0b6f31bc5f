//! Single values and small graphs, outside any experiment.

use relitab_base::{ErrorKind, Result};
use relitab_expr::{Ast, Frame, Value};
use relitab_models::{ReportOptions, StateGraph, StructureReport};
use relitab_spec::{Axis, AxisValues, Spec};

use super::estimate::{Computed, Estimate};
use super::program::{CompileTargets, Program};
use super::sweep::grid::Grid;
use crate::evaluation::{Budget, Evaluator};

/// A spec with some parameters and cases set to one value each.
#[derive(Clone, Copy)]
pub struct Probe<'s> {
    spec: &'s Spec,
    at: &'s [Axis],
    most_states: Option<usize>,
}

impl<'s> Probe<'s> {
    /// A probe of a spec at the first value of each axis in `at`.
    pub fn new(spec: &'s Spec, at: &'s [Axis]) -> Self {
        Self { spec, at, most_states: None }
    }

    /// The probe with a limit on the states of its models. With a limit, it gives up on whatever is not quick.
    pub fn within(self, most_states: Option<usize>) -> Self {
        Self { most_states, ..self }
    }

    /// Compiles what is wanted, and does some work with an evaluator at the probe's point.
    pub(super) fn with<T>(
        &self,
        wanted: &CompileTargets,
        work: impl FnOnce(&Program, &mut Evaluator) -> Result<T>,
    ) -> Result<T> {
        let grid = Grid::new(self.spec, self.at, wanted)?;
        let mut evaluator = Evaluator::new(&grid.program);
        if let Some(most) = self.most_states {
            evaluator.limit(most);
        }
        grid.go_to(0, &mut evaluator);
        work(&grid.program, &mut evaluator)
    }

    /// The value of an expression at the probe's point.
    pub fn estimate(&self, ast: &Ast) -> Result<Estimate> {
        self.with(&CompileTargets::extras(&[ast]), |program, evaluator| evaluator.estimate(program.extras[0]))
    }

    /// The values of several expressions, which share their work; `None` for each that has none.
    pub fn estimates(&self, asts: &[Ast]) -> Result<Vec<Option<Estimate>>> {
        self.with(&CompileTargets::extras(&Vec::from_iter(asts)), |program, evaluator| {
            Ok(program.extras.iter().map(|id| evaluator.estimate(*id).ok()).collect())
        })
    }

    /// As `estimates`, for expressions that may give lists.
    pub fn values(&self, asts: &[Ast]) -> Result<Vec<Option<Value<Estimate>>>> {
        self.with(&CompileTargets::extras(&Vec::from_iter(asts)), |program, evaluator| {
            let of_an_extra = |id: &usize| match evaluator.value(*id) {
                Ok(list @ Value::List(_)) => {
                    let basis = evaluator.methods(*id).basis();
                    Some(list.map(&|number| Computed { number: *number, half_width: None, basis }.into()))
                }
                Err(error) if error.kind() == ErrorKind::Input => None,
                _ => evaluator.estimate(*id).ok().map(Value::Number),
            };
            Ok(program.extras.iter().map(of_an_extra).collect())
        })
    }

    /// The numbers in the value of an expression, which may be a list.
    pub fn numbers(&self, ast: &Ast) -> Result<Vec<f64>> {
        self.with(&CompileTargets::extras(&[ast]), |program, evaluator| {
            Ok(evaluator.value(program.extras[0])?.numbers().iter().map(|number| number.value).collect())
        })
    }

    /// The value of an expression, with as many digits as the budget for a cell of a table allows.
    pub fn tightened(&self, ast: &Ast) -> Result<Estimate> {
        let wanted = [ast];
        self.with(&CompileTargets::extras(&wanted), |program, evaluator| {
            Ok(evaluator.tightened(program.extras[0], Budget::Cell)?.into())
        })
    }

    /// The state graph of a model; `None` if the model has more states than `most`.
    pub fn graph(&self, model: usize, most: usize) -> Result<Option<StateGraph>> {
        self.with(&CompileTargets { model: Some((model, &[])), ..CompileTargets::default() }, |_, evaluator| {
            evaluator.consult(model, Frame::default(), |compiled, _, run| compiled.state_graph(most, run))
        })
    }

    /// The report on a structure for the event `failure`, and those of the probe's axes that the report depends on.
    pub fn structure_report(
        &self,
        model: usize,
        failure: &Ast,
        asked: ReportOptions,
    ) -> Result<(StructureReport, Vec<&'s Axis>)> {
        let wanted =
            CompileTargets { model: Some((model, std::slice::from_ref(failure))), ..CompileTargets::default() };
        self.with(&wanted, |program, evaluator| {
            let failure = &program.labels[0].code;
            let report = evaluator.consult(model, Frame::default(), |compiled, request, run| {
                compiled.structure_report(failure, asked, &request, run)
            })?;
            let is_read =
                |axis: usize| program.changes_a_model(axis) || program.dependence([failure]).axes >> axis & 1 == 1;
            Ok((report, self.at.iter().enumerate().filter(|(axis, _)| is_read(*axis)).map(|(_, axis)| axis).collect()))
        })
    }

    /// Whether a parameter has another value here than the one under `parameters`.
    pub fn overrides(&self, name: &str) -> bool {
        let sets = |axis: &Axis| match &axis.values {
            AxisValues::Cases(cases) => {
                cases.iter().any(|case| self.spec.cases[&axis.name.value][*case].contains_key(name))
            }
            _ => axis.name.value == name,
        };
        self.spec.settings.contains_key(name) || self.at.iter().chain(self.spec.chosen_cases.values()).any(sets)
    }
}
