//! Single values and small graphs, outside any experiment.

use relitab_base::{ErrorKind, Result};
use relitab_expr::{Ast, Frame, Value};
use relitab_models::{ReportOptions, StateGraph, StructureReport};
use relitab_spec::{Axis, AxisValues, Definitions, Experiment, Spec};

use super::estimate::{Computed, Estimate};
use super::program::{CompileTargets, Program};
use super::sweep::grid::Grid;
use crate::evaluation::trials_swings::Swing;
use crate::evaluation::{Budget, Evaluator};

/// A spec with some parameters and cases set to one value each.
#[derive(Clone, Copy)]
pub struct Probe<'s> {
    spec: &'s Spec,
    at: &'s [Axis],
    most_states: Option<usize>,
    /// The experiment whose measures and options of simulation hold, if any.
    experiment: Option<&'s Experiment>,
    /// The measures that hold without an experiment.
    measures: Option<&'s Definitions>,
    trials: Option<u64>,
    most_events: u64,
}

impl<'s> Probe<'s> {
    /// A probe of a spec at the first value of each axis in `at`.
    pub fn new(spec: &'s Spec, at: &'s [Axis]) -> Self {
        Self { spec, at, most_states: None, experiment: None, measures: None, trials: None, most_events: u64::MAX }
    }

    /// A probe of the first run of an experiment, whose expressions see its measures.
    pub fn of_an_experiment(spec: &'s Spec, experiment: &'s Experiment) -> Self {
        Self { experiment: Some(experiment), ..Self::new(spec, &experiment.sweep) }
    }

    /// The probe with a limit on the states of its models. With a limit, it gives up on whatever is not quick.
    pub fn within(self, most_states: Option<usize>) -> Self {
        Self { most_states, ..self }
    }

    /// The probe with some measures for its expressions to read. Questions to `law_of` about one share their trials.
    pub fn with_measures(self, measures: &'s Definitions) -> Self {
        Self { measures: Some(measures), ..self }
    }

    /// The probe with a number of trials for each `law_of`, if one is given, in place of a target.
    pub fn with_trials(self, trials: Option<u64>) -> Self {
        Self { trials, ..self }
    }

    /// The probe with a budget for each sampled value, unless the spec's own is less.
    pub fn with_most_events(self, most_events: u64) -> Self {
        Self { most_events, ..self }
    }

    /// Compiles what is wanted, and does some work with an evaluator at the probe's point.
    pub(super) fn with<T>(
        &self,
        wanted: &CompileTargets,
        work: impl FnOnce(&Program, &mut Evaluator) -> Result<T>,
    ) -> Result<T> {
        let grid = match self.experiment {
            Some(experiment) => Grid::with_extras(self.spec, experiment, wanted.extras)?,
            None => Grid::new(
                self.spec,
                self.at,
                &CompileTargets { measures: wanted.measures.or(self.measures), ..*wanted },
            )?,
        };
        let mut evaluator = Evaluator::new(&grid.program);
        evaluator.options.sampling.trials = self.trials.or(grid.program.sampling.trials);
        evaluator.options.sampling.max_events = self.most_events.min(grid.program.sampling.max_events);
        if let Some(most) = self.most_states {
            evaluator.limit(most);
        }
        grid.go_to(0, &mut evaluator);
        work(&grid.program, &mut evaluator)
    }

    /// Whether all names of an expression are known at the probe's point.
    pub fn compiles(&self, ast: &Ast) -> bool {
        self.with(&CompileTargets::extras(&[ast]), |_, _| Ok(())).is_ok()
    }

    /// The value of an expression at the probe's point.
    pub fn estimate(&self, ast: &Ast) -> Result<Estimate> {
        self.with(&CompileTargets::extras(&[ast]), |program, evaluator| evaluator.estimate(program.extras[0]))
    }

    /// The values of several expressions, which share their work; `None` for each that has none.
    pub fn estimates(&self, asts: &[Ast]) -> Result<Vec<Option<Estimate>>> {
        Ok(self.each_estimate(asts)?.into_iter().map(Result::ok).collect())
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

    /// The values of several expressions, which share their work, each with its own error.
    pub fn each_estimate(&self, asts: &[Ast]) -> Result<Vec<Result<Estimate>>> {
        self.with(&CompileTargets::extras(&Vec::from_iter(asts)), |program, evaluator| {
            Ok(program.extras.iter().map(|id| evaluator.estimate(*id)).collect())
        })
    }

    /// How far each name that a `law_of` draws moves its body, from its 5% to its 95% point.
    pub fn swings_of_draws(&self, law: &Ast) -> Result<Vec<Swing>> {
        let mean = Ast::call("mean", [law.clone()], &law.place);
        self.with(&CompileTargets::extras(&[&mean]), |program, evaluator| evaluator.swings_of_draws(program.extras[0]))
    }

    /// How far each parameter moves an expression, when it changes by a share to each side.
    pub fn swings_of_parameters(&self, ast: &Ast, share: f64) -> Result<Vec<Swing>> {
        self.with(&CompileTargets::extras(&[ast]), |program, evaluator| {
            evaluator.swings_of_parameters(program.extras[0], share)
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
