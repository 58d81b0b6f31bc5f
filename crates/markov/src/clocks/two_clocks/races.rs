//! The steps from one epoch to the next, in the regions where no clock is paused or resumed in between.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexMap;
use nalgebra::DMatrix;
use relitab_base::vector::{add_multiple, dot};
use relitab_base::{Error, Result};
use rustc_hash::FxHashMap;

use super::blocks::{Node, Totals};
use super::epochs::{Epochs, Move, Survivors};
use super::evolution::{Evolution, TimeBasis};
use super::kernel::{Event, Kernel, Race, Remainders};
use super::mesh::{Level, Meshes};
use super::quadrature::{LawPanels, merged};

/// The most entries in the tables of one region, which take 800 MB.
const MAX_TABULATED: usize = 100_000_000;
/// In a region with more states, a step whose probability is negligible is left out.
const SMALL_REGION: usize = 16;

/// What a kernel depends on, beside its event and its targets.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RaceKey {
    old_law: usize,
    old_runs: bool,
    old_goes_first: bool,
    new_law: Option<usize>,
    has_rates: bool,
}

/// The clock whose remaining time a step keeps.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Kept {
    Neither,
    Old,
    New,
}

/// The kernels and the tables of one level, which are made as they are needed.
pub struct Races<'a> {
    epochs: &'a Epochs,
    meshes: &'a Meshes,
    laws: &'a [LawPanels],
    level: Level,
    /// The probability below which a step of a large region is left out.
    neglected: f64,
    /// The bases for a region without rates, and with them.
    times: [TimeBasis; 2],
    kernels: RefCell<FxHashMap<(RaceKey, Event, Kept), Rc<Kernel>>>,
    remainders: RefCell<FxHashMap<Option<usize>, Rc<Remainders>>>,
    evolutions: RefCell<FxHashMap<usize, Rc<Evolution>>>,
}

impl<'a> Races<'a> {
    /// The races of a process on the meshes of a level.
    pub fn new(epochs: &'a Epochs, meshes: &'a Meshes, laws: &'a [LawPanels], level: Level, neglected: f64) -> Self {
        let atoms = laws.iter().flat_map(|law| &law.atoms).map(|atom| atom.time);
        let has_rates = (0..epochs.process.states())
            .any(|state| !epochs.alive[state].is_empty() && epochs.process.chain.leaving_rate(state) > 0.0);
        let end = meshes.edges[meshes.edges.len() - 1];
        let with_rates = match has_rates {
            true => TimeBasis::new(atoms.chain(epochs.points.concat()).collect(), meshes.shortest, end, level),
            false => TimeBasis::constant(),
        };
        let (kernels, remainders, evolutions) = Default::default();
        Self {
            epochs,
            meshes,
            laws,
            level,
            neglected,
            times: [TimeBasis::constant(), with_rates],
            kernels,
            remainders,
            evolutions,
        }
    }

    /// The weights from the masses of an old clock in a state to those of the next epochs.
    pub fn steps(&self, state: usize, old: usize) -> Result<Vec<(Node, DMatrix<f64>)>> {
        let (key, evolution) = (self.key(state, old), self.evolution(state)?);
        let region = &self.epochs.regions[self.epochs.region(state)].states;
        let mut tables: IndexMap<(Node, Event, Kept), Vec<f64>> = IndexMap::new();
        for (end, table) in self.tables_from(state, &evolution) {
            for Move { target, weight, fired, survivors } in self.epochs.moves(end) {
                let (node, kept) = match survivors {
                    Survivors::Both => continue,
                    Survivors::None => (Node::Fresh(target), Kept::Neither),
                    Survivors::One { before, after } => {
                        (Node::Old(target, after), if before == old { Kept::Old } else { Kept::New })
                    }
                };
                let sum = tables.entry((node, event_of(fired, old), kept)).or_insert_with(|| vec![0.0; table.len()]);
                add_multiple(sum, weight, table);
            }
        }

        let (mut by_kernel, mut reach) = (IndexMap::<_, (Vec<Node>, Vec<&[f64]>)>::new(), FxHashMap::default());
        for (&(node, event, kept), table) in &tables {
            if region.len() > SMALL_REGION && self.neglected > 0.0 {
                let of_entries = reach.entry(event).or_insert_with(|| {
                    self.kernel(key, event, Kept::Neither).by_entry(&self.greatest_masses(key), table.len())
                });
                if of_entries.iter().zip(table).map(|(weight, value)| (weight * value).abs()).sum::<f64>()
                    < self.neglected
                {
                    continue;
                }
            }
            let (nodes, tables) = by_kernel.entry((event, kept)).or_default();
            nodes.push(node);
            tables.push(table);
        }

        let mut steps = Vec::new();
        for ((event, kept), (nodes, tables)) in by_kernel {
            steps.extend(nodes.into_iter().zip(self.kernel(key, event, kept).of_tables(&tables)));
        }
        Ok(steps)
    }

    /// Adds the times and the firings up to the next epoch, from some masses of an old clock in a state.
    pub fn add_totals(&self, state: usize, old: usize, masses: &[f64], totals: &mut Totals) -> Result<()> {
        let (key, evolution) = (self.key(state, old), self.evolution(state)?);
        let mut by_entry = FxHashMap::default();
        for (end, table) in self.tables_from(state, &evolution) {
            let mut total = |event: Event| {
                dot(
                    by_entry
                        .entry(event)
                        .or_insert_with(|| self.kernel(key, event, Kept::Neither).by_entry(masses, table.len())),
                    table,
                )
            };
            totals.times[end] += total(Event::TimePasses);
            for (index, clock) in self.epochs.alive[end].iter().enumerate() {
                clock
                    .position
                    .into_iter()
                    .for_each(|position| totals.firings[position] += total(event_of(Some(index), old)));
            }
        }
        Ok(())
    }

    /// The states that rates lead to from a state, each with its table.
    fn tables_from<'e>(&self, state: usize, evolution: &'e Evolution) -> impl Iterator<Item = (usize, &'e [f64])> {
        let region = &self.epochs.regions[self.epochs.region(state)].states;
        let start = region.partition_point(|other| *other < state);
        let tables = region.iter().enumerate().map(move |(position, end)| (*end, evolution.table(start, position)));
        tables.filter(|(_, table)| table.iter().any(|value| *value > 0.0))
    }

    /// For each mass of the old clock, about the most that it can be.
    fn greatest_masses(&self, key: RaceKey) -> Vec<f64> {
        let (mesh, law) = (&self.meshes.of_laws[key.old_law], &self.laws[key.old_law].law);
        let of_cells = mesh.cells.iter().flat_map(|cell| cell.masses().map(|_| law.tails(cell.low).above));
        of_cells.chain(mesh.points.iter().map(|_| 1.0)).collect()
    }

    fn key(&self, state: usize, old: usize) -> RaceKey {
        let (epochs, alive) = (self.epochs, &self.epochs.alive[state]);
        let region = &epochs.regions[epochs.region(state)].states;
        let new_law = alive.get(1 - old).map(|new| new.law);
        let can_tie =
            !epochs.points[alive[old].law].is_empty() && new_law.is_some_and(|law| !self.laws[law].atoms.is_empty());
        RaceKey {
            old_law: alive[old].law,
            old_runs: alive[old].position.is_some(),
            old_goes_first: can_tie && epochs.goes_first(state, old),
            new_law,
            has_rates: region.iter().any(|state| epochs.process.chain.leaving_rate(*state) > 0.0),
        }
    }

    fn evolution(&self, state: usize) -> Result<Rc<Evolution>> {
        let (epochs, index) = (self.epochs, self.epochs.region(state));
        if let Some(known) = self.evolutions.borrow().get(&index) {
            return Ok(known.clone());
        }
        let (region, times) = (&epochs.regions[index], &self.times[usize::from(self.key(state, 0).has_rates)]);
        let running = epochs.alive[state].iter().filter(|clock| clock.position.is_some());
        let end = running.map(|clock| self.meshes.of_laws[clock.law].end()).fold(f64::INFINITY, f64::min);
        let entries = times.entries_up_to(end);
        if region.states.len().pow(2) * entries > MAX_TABULATED {
            return Err(Error::accuracy("two clocks run together through too many states"));
        }
        let evolution = Rc::new(Evolution::new(epochs, region, times, entries));
        Ok(self.evolutions.borrow_mut().entry(index).or_insert(evolution).clone())
    }

    fn kernel(&self, key: RaceKey, event: Event, kept: Kept) -> Rc<Kernel> {
        let race = Race {
            old: &self.meshes.of_laws[key.old_law],
            old_runs: key.old_runs,
            old_goes_first: key.old_goes_first,
            new: key.new_law.map(|law| (&self.laws[law], &self.meshes.of_laws[law])),
            times: &self.times[usize::from(key.has_rates)],
        };
        let new = || match (event, kept) {
            (Event::OldFires, _) => race.when_the_old_fires(&self.remainders(key.new_law), kept == Kept::New),
            (_, Kept::New) => race.while_the_new_runs(&self.remainders(key.new_law)),
            _ => race.before_the_old_fires(event, kept == Kept::Old),
        };
        self.kernels.borrow_mut().entry((key, event, kept)).or_insert_with(|| Rc::new(new())).clone()
    }

    fn remainders(&self, law: Option<usize>) -> Rc<Remainders> {
        let new = || {
            let (edges, clock) = (&self.meshes.edges, law.map(|law| (&self.laws[law], &self.meshes.of_laws[law])));
            let cuts = merged(edges.iter().chain(&self.times[1].edges).copied());
            Rc::new(Remainders::new(clock, &cuts, edges[edges.len() - 1], self.level.nodes() + 2))
        };
        self.remainders.borrow_mut().entry(law).or_insert_with(new).clone()
    }
}

/// The event of a move, in which a live clock may fire.
fn event_of(fired: Option<usize>, old: usize) -> Event {
    match fired {
        None => Event::TimePasses,
        Some(clock) if clock == old => Event::OldFires,
        Some(_) => Event::NewFires,
    }
}
