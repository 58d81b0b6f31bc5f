//! The long run of a process at one level of refinement.

use indexmap::IndexSet;
use nalgebra::DMatrix;
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};

use super::blocks::{Node, Totals};
use super::elimination::{BlockChain, ClosedClass, Visits};
use super::epochs::Epochs;
use super::interrupted::{self, CellPair};
use super::kernel::continuous_remainder;
use super::mesh::{Level, Meshes};
use super::quadrature::LawPanels;
use super::races::Races;
use crate::ctmc::long_run::LongRun;
use crate::question::time_stands_still;
use crate::wide::Wide;

/// The chain of blocks that stands for a process on some meshes.
struct Scheme<'a> {
    epochs: &'a Epochs,
    meshes: &'a Meshes,
    laws: &'a [LawPanels],
    races: Races<'a>,
    level: Level,
    nodes: IndexSet<Node>,
}

/// The long run at a level. A step of a large region is left out if its probability is below `neglected`.
pub fn long_run(epochs: &Epochs, level: Level, neglected: f64) -> Result<LongRun> {
    let meshes = &Meshes::new(epochs, level)?;
    let shortest_cell = meshes.edges.windows(2).map(|ends| ends[1] - ends[0]).fold(meshes.shortest, f64::min);
    let panels =
        epochs.laws.iter().zip(&meshes.of_laws).map(|(law, mesh)| LawPanels::new(law, mesh.end(), shortest_cell));
    let laws = &panels.collect::<Result<Vec<_>>>()?;
    let races = Races::new(epochs, meshes, laws, level, neglected);
    let mut scheme = Scheme { epochs, meshes, laws, races, level, nodes: IndexSet::from([Node::Start]) };
    let (transient, classes) = scheme.chain()?.solve()?;
    scheme.long_run(&transient, &classes)
}

impl Scheme<'_> {
    /// The blocks that the start leads to, with the weights between them.
    fn chain(&mut self) -> Result<BlockChain> {
        let mut chain = BlockChain::default();
        let mut from = chain.push_block(1);
        while let Some(node) = self.nodes.get_index(from).copied() {
            checkpoint();
            for (target, weights) in self.steps(node)?.into_iter().filter(|(_, weights)| weights.amax() > 0.0) {
                let (to, is_new) = self.nodes.insert_full(target);
                if is_new {
                    chain.push_block(weights.nrows());
                }
                chain.add(from, to, weights)?;
            }
            from += 1;
        }
        Ok(chain)
    }

    fn steps(&self, node: Node) -> Result<Vec<(Node, DMatrix<f64>)>> {
        let (epochs, meshes) = (self.epochs, self.meshes);
        let fresh = |(state, weight): (usize, f64)| (Node::Fresh(state), DMatrix::repeat(1, 1, weight));
        Ok(match node {
            Node::Start => epochs.process.initial().map(|arrow| fresh((arrow.target, arrow.weight))).collect(),
            Node::Fresh(state) if epochs.alive[state].is_empty() => {
                epochs.process.chain.edges(state).map(fresh).collect()
            }
            Node::Fresh(state) => {
                let first = epochs.drawn_first(state);
                let masses = self.drawn(epochs.alive[state][first].law, true);
                vec![(Node::Old(state, first), DMatrix::from_vec(masses.len(), 1, masses))]
            }
            Node::Old(state, old) if self.is_interrupted(state) => {
                let drawn = self.drawn(epochs.alive[state][1 - old].law, false);
                interrupted::entries(epochs, meshes, (state, old), &drawn, self.level.neglected())
            }
            Node::Old(state, old) => self.races.steps(state, old)?,
            Node::Pair(state, cells) => CellPair { epochs, meshes, state, cells }.steps(),
        })
    }

    fn is_interrupted(&self, state: usize) -> bool {
        self.epochs.regions[self.epochs.region(state)].is_interrupted
    }

    /// The masses of a newly drawn time. Its atoms go to the points, or else are spread over their cells.
    fn drawn(&self, law: usize, has_points: bool) -> Vec<f64> {
        let (panels, mesh) = (&self.laws[law], &self.meshes.of_laws[law]);
        let mut masses = continuous_remainder((panels, mesh), 0.0);
        for atom in &panels.atoms {
            let add = |index: usize, mass: f64| masses[index] += atom.weight * mass;
            if has_points { mesh.place(atom.time, add) } else { mesh.spread(atom.time, add) }
        }
        masses
    }

    /// The times and the firings that some visits make, from the states for which `counts` holds.
    fn totals(&self, visits: &Visits, counts: impl Fn(usize) -> bool) -> Result<Totals> {
        let (epochs, meshes, mut totals) = (self.epochs, self.meshes, Totals::zeros(&self.epochs.process));
        for (node, masses) in self
            .nodes
            .iter()
            .zip(visits)
            .filter(|(node, masses)| node.state().is_some_and(&counts) && !masses.is_empty())
        {
            match *node {
                Node::Fresh(state) if epochs.alive[state].is_empty() => totals.times[state] += masses[0],
                Node::Old(state, old) if !self.is_interrupted(state) => {
                    self.races.add_totals(state, old, masses, &mut totals)?
                }
                Node::Pair(state, cells) => CellPair { epochs, meshes, state, cells }.add_totals(masses, &mut totals),
                Node::Start | Node::Fresh(_) | Node::Old(..) => {}
            }
        }
        match totals.times.iter().chain(&totals.firings).all(|total| total.is_finite()) {
            true => Ok(totals),
            false => Err(too_rare()),
        }
    }

    /// The long run from the visits. Fails unless the closed classes are those of the graph.
    fn long_run(&self, transient: &Visits, classes: &[ClosedClass]) -> Result<LongRun> {
        let (process, mut long_run) = (&self.epochs.process, LongRun::zeros(&self.epochs.process));
        let of_the_graph = process.graph.classes();
        let class_of =
            |class: &ClosedClass| self.nodes[class.block].state().map_or(0, |state| of_the_graph.block[state] as usize);
        let mut found: Vec<usize> = classes.iter().map(class_of).collect();
        found.sort_unstable();
        if !found.into_iter().eq(of_the_graph.closed()) {
            return Err(too_rare());
        }

        let add = |[of_states, of_clocks]: [&mut Vec<Wide>; 2], totals: &Totals, scale: Wide, block: usize| {
            for state in of_the_graph.blocks[block].members() {
                of_states[state] = scale * Wide::from(totals.times[state].max(0.0));
                process
                    .clocks
                    .range(state)
                    .for_each(|clock| of_clocks[clock] = scale * Wide::from(totals.firings[clock].max(0.0)));
            }
        };
        let totals = self.totals(transient, |state| !of_the_graph.is_recurrent(state))?;
        add([&mut long_run.occupancy, &mut long_run.transient_firings], &totals, Wide::ONE, 0);
        for class in classes {
            let totals = self.totals(&class.visits, |_| true)?;
            let cycle =
                Some(totals.times.iter().sum::<f64>()).filter(|cycle| *cycle != 0.0).ok_or_else(time_stands_still)?;
            // On a coarse mesh the last state may have a negative mass, and so turn the sign of all the others.
            let totals = Totals {
                times: totals.times.iter().map(|time| time / cycle).collect(),
                firings: totals.firings.iter().map(|count| count / cycle).collect(),
            };
            add(
                [&mut long_run.share, &mut long_run.firings],
                &totals,
                Wide::from(class.probability.max(0.0)),
                class_of(class),
            );
        }
        Ok(long_run)
    }
}

fn too_rare() -> Error {
    Error::accuracy("the value rests on a race of two clocks that is won never, or too seldom to follow")
}
