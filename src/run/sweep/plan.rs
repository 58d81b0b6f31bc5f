//! What a run would do: its models are explored, and its measures not solved.

use super::grid::Grid;
use super::runner;
use crate::error::Result;
use crate::run::validate;
use crate::solve::Methods;
use crate::spec::{Experiment, Spec};

pub(crate) struct Plan<'s> {
    pub experiment: &'s Experiment,
    pub grid: Grid,
    /// For each model that is used, its fewest and most states.
    pub states: Vec<Option<(usize, usize)>>,
    pub methods: Vec<Methods>,
}

#[derive(Default)]
struct Findings {
    states: Vec<Option<(usize, usize)>>,
    methods: Vec<Methods>,
}

impl Findings {
    fn add(&mut self, states: impl Iterator<Item = Option<(usize, usize)>>, methods: Vec<Methods>) {
        for (model, found) in states.enumerate() {
            self.states.resize(self.states.len().max(model + 1), None);
            self.states[model] =
                self.states[model].into_iter().chain(found).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
        }
        self.methods.resize(methods.len(), Methods::default());
        self.methods.iter_mut().zip(methods).for_each(|(all, found)| *all |= found);
    }
}

pub(crate) fn plan(spec: &Spec) -> Result<Vec<Plan<'_>>> {
    validate(spec, None, &[])?;
    let mut plans = Vec::new();
    for experiment in spec.experiments.values() {
        let grid = Grid::of(spec, experiment)?;
        let chunks = runner::visit(&grid, &(0..grid.runs()), |findings: &mut Findings, evaluator, _| {
            evaluator.is_planning = true;
            let mut methods = Vec::new();
            for measure in 0..experiment.measures.len() {
                // Arithmetic on the stand-in values may fail where the real ones would not.
                if let Err(error) = evaluator.value(measure)
                    && !evaluator.has_guessed
                {
                    return Err(error);
                }
                methods.push(evaluator.methods(measure));
            }
            findings.add(evaluator.states().map(|states| states.map(|states| (states, states))), methods);
            Ok(())
        })?;
        let mut all = Findings::default();
        chunks.into_iter().for_each(|chunk| all.add(chunk.states.into_iter(), chunk.methods));
        plans.push(Plan { experiment, grid, states: all.states, methods: all.methods });
    }
    Ok(plans)
}
