//! What a run would do: its models are explored, and its measures not solved.

use std::collections::BTreeSet;

use super::grid::Grid;
use super::runner;
use crate::error::{Error, Result};
use crate::run::{slips, validate};
use crate::solve::Methods;
use crate::spec::{Experiment, Spec};

pub(crate) struct Plan<'s> {
    pub experiment: &'s Experiment,
    pub grid: Grid,
    /// For each model that is used, its fewest and most states.
    pub states: Vec<Option<(usize, usize)>>,
    pub methods: Vec<Methods>,
    /// Why some measures are simulated, each with its model.
    pub obstacles: BTreeSet<(usize, String)>,
}

/// What some runs have found.
#[derive(Default)]
struct Findings {
    states: Vec<Option<(usize, usize)>>,
    methods: Vec<Methods>,
    obstacles: BTreeSet<(usize, String)>,
}

impl Findings {
    fn add(&mut self, other: Self) {
        self.obstacles.extend(other.obstacles);
        self.states.resize(self.states.len().max(other.states.len()), None);
        for (known, (fewest, most)) in
            self.states.iter_mut().zip(other.states).filter_map(|(known, found)| Some((known, found?)))
        {
            *known = Some(known.map_or((fewest, most), |known| (known.0.min(fewest), known.1.max(most))));
        }
        self.methods.resize(self.methods.len().max(other.methods.len()), Methods::default());
        self.methods.iter_mut().zip(other.methods).for_each(|(known, found)| *known |= found);
    }
}

/// The plan of each experiment, and warnings.
pub(crate) fn plan(spec: &Spec) -> Result<(Vec<Plan<'_>>, Vec<Error>)> {
    validate(spec, None, &[])?;
    let plans: Vec<Plan> =
        spec.experiments.values().map(|experiment| Plan::new(spec, experiment)).collect::<Result<_>>()?;
    let warnings = slips::of(spec, plans.iter().map(|plan| &plan.grid.program));
    Ok((plans, warnings))
}

impl<'s> Plan<'s> {
    fn new(spec: &Spec, experiment: &'s Experiment) -> Result<Self> {
        let grid = Grid::of(spec, experiment)?;
        let chunks = runner::visit(&grid, &(0..grid.runs()), |findings: &mut Findings, evaluator, _| {
            evaluator.is_planning = true;
            let methods =
                (0..experiment.measures.len()).map(|measure| evaluator.plan(measure)).collect::<Result<_>>()?;
            let states = evaluator.states.iter().map(|states| states.zip(*states)).collect();
            findings.add(Findings { states, methods, obstacles: std::mem::take(&mut evaluator.obstacles) });
            Ok(())
        })?;

        let mut all = Findings::default();
        chunks.into_iter().for_each(|chunk| all.add(chunk));
        Ok(Self { experiment, grid, states: all.states, methods: all.methods, obstacles: all.obstacles })
    }
}
