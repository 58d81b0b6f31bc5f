//! Single values and small graphs, outside any experiment.

use super::evaluator::{Estimate, Evaluator};
use super::sweep::grid::Grid;
use crate::error::{Result, Text};
use crate::expr::{Ast, Syntax};
use crate::model::{Space, StateGraph};
use crate::spec::{Axis, AxisValues, Model, Spec};

/// A spec with some parameters and cases set to one value each.
#[derive(Clone, Copy)]
pub(crate) struct Probe<'s> {
    spec: &'s Spec,
    at: &'s [Axis],
}

impl<'s> Probe<'s> {
    pub fn new(spec: &'s Spec, at: &'s [Axis]) -> Self {
        Self { spec, at }
    }

    pub(super) fn with<T>(&self, ast: &Ast, work: impl FnOnce(&Grid, &mut Evaluator) -> Result<T>) -> Result<T> {
        let grid = Grid::new(self.spec, self.at, &Default::default(), &[ast])?;
        let mut evaluator = Evaluator::new(&grid.program);
        grid.go_to(0, &mut evaluator);
        work(&grid, &mut evaluator)
    }

    pub fn estimate(&self, ast: &Ast) -> Result<Estimate> {
        self.with(ast, |grid, evaluator| evaluator.estimate(grid.program.extras[0]))
    }

    /// `None` if the model has more states than `most`.
    pub fn graph(&self, model: &Model, most: usize) -> Result<Option<StateGraph>> {
        let (index, measure) =
            (self.spec.model_index(&model.name)?, Text { value: "states".to_owned(), ..model.name.clone() });
        let call = Ast {
            syntax: Syntax::Measure { model: model.name.clone(), measure, arguments: Vec::new() },
            place: model.name.place.clone(),
        };
        self.with(&call, |grid, evaluator| {
            let rules = grid.program.models[index].as_ref().expect("a model that is called is compiled");
            let space = Space::explore_up_to(most, rules, evaluator, &mut vec![0.0; grid.program.slots])?;
            Ok(space.map(|space| StateGraph::new(&space, rules)))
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
