//! The integrals that carry the remaining time of the old clock from one epoch to the next.
//!
//! At an epoch the old clock has the time r left, and a new one draws the time Y. Each kernel integrates over both, with
//! a factor for the rates that is left open: it is a sum over the entries of a table of e^(Qt). So one kernel serves
//! every region with the same two laws.

use std::ops::Range;

use nalgebra::DMatrix;
use rayon::prelude::*;
use relitab_base::threads::checkpoint;
use relitab_base::vector::{dot, vectorised};
use smallvec::SmallVec;

use super::epochs::{is_same_time, time_between};
use super::evolution::{Interpolation, TimeBasis};
use super::mesh::{Cell, RemainingTimes};
use super::nodal::{MAX_NODES, NodalBasis};
use super::quadrature::{LawPanels, for_each_node, merged};
use crate::limits::SAME_TIME;

/// The nodes that a rule has beyond those which its polynomials need, for the law and the rates.
const SPARE_NODES: usize = 4;

/// A linear map from a table over the time to a matrix, whose columns are the masses of the old clock.
pub struct Kernel {
    targets: usize,
    sources: usize,
    parts: Vec<KernelPart>,
}

/// The coefficients of some consecutive entries of the table, for some targets and some sources.
struct KernelPart {
    entries: Range<usize>,
    targets: Range<usize>,
    sources: Range<usize>,
    /// By the entry, then the source, and then the target.
    values: Vec<f64>,
}

impl KernelPart {
    /// Adds the part to a matrix, for the values of its entries.
    fn add_to(&self, matrix: &mut DMatrix<f64>, factors: &[f64]) {
        let (rows, size) = (matrix.nrows(), self.targets.len() * self.sources.len());
        let mut sum = SmallVec::<[f64; 128]>::from_elem(0.0, size);
        vectorised(
            #[inline(always)]
            || {
                for (factor, values) in factors.iter().zip(self.values.chunks_exact(size)) {
                    sum.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value);
                }
            },
        );
        for (source, column) in self.sources.clone().zip(sum.chunks_exact(self.targets.len())) {
            let sums = &mut matrix.as_mut_slice()[source * rows..][self.targets.clone()];
            sums.iter_mut().zip(column).for_each(|(sum, term)| *sum += term);
        }
    }
}

impl Kernel {
    /// The matrix for each of some tables of one length. Entries beyond that are 0. A kernel is too large for the
    /// processor's caches, so each part serves all tables at once.
    pub fn of_tables(&self, tables: &[&[f64]]) -> Vec<DMatrix<f64>> {
        let of_some = |tables: &[&[f64]]| {
            let mut matrices = vec![DMatrix::zeros(self.targets, self.sources); tables.len()];
            for part in self.parts.iter().filter(|part| part.entries.end <= tables[0].len()) {
                for (matrix, table) in matrices.iter_mut().zip(tables) {
                    part.add_to(matrix, &table[part.entries.clone()]);
                }
            }
            matrices
        };
        tables.par_chunks(tables.len().div_ceil(rayon::current_num_threads())).flat_map_iter(of_some).collect()
    }

    /// What each of so many entries of a table adds to the total, from some masses. The kernel must have one target.
    pub fn by_entry(&self, masses: &[f64], entries: usize) -> Vec<f64> {
        let mut totals = vec![0.0; entries];
        for part in self.parts.iter().filter(|part| part.entries.end <= entries) {
            for (total, values) in totals[part.entries.clone()].iter_mut().zip(part.values.chunks(part.sources.len())) {
                *total += dot(values, &masses[part.sources.clone()]);
            }
        }
        totals
    }
}

/// Collects the parts of a kernel, from nodes that come in the order of time.
#[derive(Default)]
struct Parts(Vec<KernelPart>);

impl Parts {
    /// Adds `weight` times some values, which are by the source and then the target, at one time.
    #[inline]
    fn add(&mut self, time: &Interpolation, [sources, targets]: [Range<usize>; 2], weight: f64, values: &[f64]) {
        let entries = time.first..time.first + time.count;
        if self
            .0
            .last()
            .is_none_or(|last| (&last.entries, &last.sources, &last.targets) != (&entries, &sources, &targets))
        {
            self.0.push(KernelPart { values: vec![0.0; time.count * values.len()], entries, targets, sources });
        }
        let part = self.0.last_mut().expect("it has just been made");
        for (sums, factor) in part.values.chunks_mut(values.len()).zip(time.weights) {
            sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += weight * factor * value);
        }
    }
}

/// The two clocks between two epochs.
#[derive(Clone, Copy)]
pub struct Race<'a> {
    pub old: &'a RemainingTimes,
    /// Whether the old clock runs. Otherwise it is paused.
    pub old_runs: bool,
    /// Whether the old clock fires first when both expire together.
    pub old_goes_first: bool,
    /// The law of the new clock and the mesh of its remaining time, if there is such a clock.
    pub new: Option<(&'a LawPanels, &'a RemainingTimes)>,
    pub times: &'a TimeBasis,
}

/// What is integrated over the time since the epoch.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Event {
    /// The new clock fires.
    NewFires,
    /// The old clock fires.
    OldFires,
    /// A unit of time passes in which neither has fired.
    TimePasses,
}

impl Race<'_> {
    fn old_fires_first(&self, left: f64, drawn: f64) -> bool {
        if is_same_time(left, drawn) { self.old_goes_first } else { left < drawn }
    }

    fn kernel(&self, targets: usize, of_a_source: impl Fn(&Cell, &mut Parts) + Sync) -> Kernel {
        let sources: Vec<&Cell> = self.old.cells.iter().chain(&self.old.points).collect();
        let parts = sources.into_par_iter().flat_map_iter(|source| {
            checkpoint();
            let mut parts = Parts::default();
            of_a_source(source, &mut parts);
            parts.0
        });
        Kernel { targets, sources: self.old.size(), parts: parts.collect() }
    }

    /// The kernel of an event before the old clock fires. Its targets are that clock's remaining time or, if that
    /// is not `kept`, their total.
    pub fn before_the_old_fires(&self, event: Event, is_kept: bool) -> Kernel {
        let cuts = merged(self.new.iter().flat_map(|(panels, _)| &panels.edges).chain(&self.times.edges).copied());
        self.kernel(if is_kept { self.old.size() } else { 1 }, |source, parts| {
            let total = Cell { low: 0.0, high: source.high, first: 0, basis: NodalBasis::with(1) };
            let targets: Vec<&Cell> = match (is_kept, self.old_runs) {
                (false, _) => vec![&total],
                (true, false) => vec![source],
                (true, true) => self.old.cells.iter().take_while(|cell| cell.low < source.high).collect(),
            };
            for target in targets {
                self.shift(event, Overlap { source, target, is_paused: !self.old_runs }, &cuts, parts);
            }
            for atom in self.new.iter().flat_map(|(panels, _)| &panels.atoms).filter(|_| event == Event::NewFires) {
                self.shift_by_an_atom(source, is_kept, atom.time, atom.weight, parts);
            }
        })
    }

    /// Integrates an event over the times by which one cell is shifted onto another.
    fn shift(&self, event: Event, overlap: Overlap, cuts: &[f64], parts: &mut Parts) {
        let last = self.new.map_or(f64::INFINITY, |(_, mesh)| mesh.end());
        let Overlap { source, target, .. } = overlap;
        let rule = NodalBasis::with(((source.basis.len() + target.basis.len()) / 2 + SPARE_NODES).min(MAX_NODES));
        let (gap, corners) = overlap.corners(last);
        let mut values = vec![0.0; source.basis.len() * target.basis.len()];
        for ends in corners.windows(2) {
            let (first, end) = (ends[0].max(-gap), ends[1].min(last - gap));
            for_each_node(gap + first, end - first, cuts, rule, |offset, weight| {
                let time = gap + first + offset;
                let weight = weight
                    * match (event, self.new) {
                        (Event::NewFires, Some((panels, _))) => panels.density(time),
                        (_, Some((panels, _))) => panels.law.tails(time).above,
                        (_, None) => 1.0,
                    };
                if weight > 0.0 && overlap.at(first + offset, &mut values) {
                    parts.add(&self.times.between(time), [source.masses(), target.masses()], weight, &values);
                }
            });
        }
    }

    /// Adds the firing of the new clock at a time that has a probability of its own.
    fn shift_by_an_atom(&self, source: &Cell, is_kept: bool, time: f64, weight: f64, parts: &mut Parts) {
        let at = self.times.exactly(time);
        if self.old_runs && source.width() == 0.0 {
            let mut add =
                |target: usize, mass: f64| parts.add(&at, [source.masses(), target..target + 1], weight, &[mass]);
            match (self.old_fires_first(source.low, time), is_kept) {
                (true, _) => {}
                (false, true) => self.old.place(time_between(source.low, time), add),
                (false, false) => add(0, 1.0),
            }
            return;
        }
        let total = Cell { low: 0.0, high: source.high, first: 0, basis: NodalBasis::with(1) };
        let targets = match (is_kept, self.old_runs) {
            (false, _) => std::slice::from_ref(&total),
            (true, false) => std::slice::from_ref(source),
            (true, true) => &self.old.cells,
        };
        for target in targets {
            let (overlap, mut values) = (
                Overlap { source, target, is_paused: !self.old_runs },
                vec![0.0; source.basis.len() * target.basis.len()],
            );
            let (gap, corners) = overlap.corners(f64::INFINITY);
            // Cells whose edges meet but for rounding do not overlap.
            let is_inside = time - gap > SAME_TIME * time && time - gap < corners[corners.len() - 1] - SAME_TIME * time;
            if (is_inside || !self.old_runs) && overlap.at(time - gap, &mut values) {
                parts.add(&at, [source.masses(), target.masses()], weight, &values);
            }
        }
    }

    /// The kernel of the firing of the old clock. Its targets are the remaining time of the new one or, if that is not
    /// `kept`, their total.
    pub fn when_the_old_fires(&self, remainders: &Remainders, is_kept: bool) -> Kernel {
        let targets = if is_kept { remainders.size } else { 1 };
        let kept = |masses: &[f64]| if is_kept { masses.to_vec() } else { vec![masses.iter().sum()] };
        self.kernel(targets, |source, parts| {
            if source.width() == 0.0 {
                let mut masses = self.new.map_or(vec![1.0], |new| continuous_remainder(new, source.low));
                for (mesh, atom) in
                    self.new.iter().flat_map(|(panels, mesh)| panels.atoms.iter().map(move |atom| (mesh, atom)))
                {
                    if self.old_fires_first(source.low, atom.time) {
                        mesh.place(time_between(source.low, atom.time), |index, mass| {
                            masses[index] += atom.weight * mass
                        });
                    }
                }
                return parts.add(&self.times.exactly(source.low), [source.masses(), 0..targets], 1.0, &kept(&masses));
            }
            for Remainder { time, weight, masses } in remainders.within(source.low, source.high) {
                let (densities, masses) =
                    (source.basis.densities_at((time - source.low) / source.width()), kept(masses));
                let values = outer_product(&densities[..source.basis.len()], &masses);
                parts.add(&self.times.between(*time), [source.masses(), 0..targets], weight / source.width(), &values);
            }
        })
    }

    /// The kernel of the time before either clock fires, whose targets are the remaining time of the new one.
    pub fn while_the_new_runs(&self, remainders: &Remainders) -> Kernel {
        self.kernel(remainders.size, |source, parts| {
            let total = Cell { low: 0.0, high: source.high, first: 0, basis: NodalBasis::with(1) };
            let (overlap, mut outlasts) =
                (Overlap { source, target: &total, is_paused: !self.old_runs }, vec![0.0; source.basis.len()]);
            let gap = overlap.corners(f64::INFINITY).0;
            for Remainder { time, weight, masses } in
                remainders.within(0.0, if self.old_runs { source.high } else { f64::INFINITY })
            {
                if overlap.at(time - gap, &mut outlasts) {
                    parts.add(
                        &self.times.between(*time),
                        [source.masses(), 0..remainders.size],
                        *weight,
                        &outer_product(&outlasts, masses),
                    );
                }
            }
        })
    }
}

fn outer_product(of_sources: &[f64], of_targets: &[f64]) -> Vec<f64> {
    of_sources.iter().flat_map(|source| of_targets.iter().map(move |target| source * target)).collect()
}

/// How the masses of one cell move to those of another while the time passes.
#[derive(Clone, Copy)]
struct Overlap<'a> {
    source: &'a Cell,
    target: &'a Cell,
    /// Whether the clock stands still. The target is then the source itself, or the total.
    is_paused: bool,
}

impl Overlap<'_> {
    /// The time at which the source first reaches the target, which may be negative, and the times after that between
    /// which their overlap is a polynomial. A paused clock overlaps up to `last`.
    fn corners(&self, last: f64) -> (f64, Vec<f64>) {
        let (own, other) = (self.source.width(), self.target.width());
        match self.is_paused {
            true => (0.0, vec![0.0, last]),
            false => (self.source.low - self.target.high, vec![0.0, own.min(other), own.max(other), own + other]),
        }
    }

    /// Writes the masses in the target of a unit mass at each node of the source, a time after they first meet. Gives
    /// whether they overlap then.
    #[inline]
    fn at(&self, after: f64, values: &mut [f64]) -> bool {
        let (Self { source, target, .. }, targets) = (*self, self.target.basis.len());
        values.fill(0.0);
        if self.is_paused {
            (0..source.basis.len()).for_each(|node| values[node * targets + node % targets] = 1.0);
            return true;
        }
        let (own, other) = (source.width(), target.width());
        if own == 0.0 {
            values.copy_from_slice(&target.basis.at(1.0 - after / other)[..targets]);
            return (0.0..=other).contains(&after);
        }

        // The overlap starts so far above the source's lower edge, and ends so far below the target's upper one.
        let (above, below) = ((after - other).max(0.0), (after - own).max(0.0));
        let length = after.min(own).min(other).min(own + other - after);
        for (place, weight) in NodalBasis::with((source.basis.len() + targets) / 2).nodes() {
            let densities = source.basis.densities_at((above + place * length) / own);
            let masses = target.basis.at(1.0 - (below + (1.0 - place) * length) / other);
            for (row, density) in values.chunks_mut(targets).zip(densities) {
                row.iter_mut().zip(masses).for_each(|(value, mass)| *value += weight * length / own * density * mass);
            }
        }
        length > 0.0
    }
}

/// The remaining time of a new clock, at the nodes of a rule over the time since its start.
pub struct Remainders {
    size: usize,
    nodes: Vec<Remainder>,
}

/// The masses of Y − t where the new clock's time Y is above t, at one node t.
struct Remainder {
    time: f64,
    weight: f64,
    masses: Vec<f64>,
}

impl Remainders {
    /// The remainders of a law up to a time, or the total 1 if there is no new clock. The rule has `nodes` nodes between
    /// any two `cuts`, and further cuts where the masses jump.
    pub fn new(new: Option<(&LawPanels, &RemainingTimes)>, cuts: &[f64], end: f64, nodes: usize) -> Self {
        let mut cuts = cuts.to_vec();
        if let Some((panels, mesh)) = new {
            let jumps = panels.law.jumps().unwrap_or_default();
            cuts.extend(
                jumps
                    .iter()
                    .flat_map(|jump| mesh.cells.iter().map(move |cell| jump - cell.low))
                    .chain(panels.edges.iter().copied()),
            );
        }
        let (end, mut rule) = (new.map_or(end, |(_, mesh)| mesh.end()), Vec::new());
        for_each_node(0.0, end, &merged(cuts), NodalBasis::with(nodes), |time, weight| rule.push((time, weight)));
        let remainder = |(time, weight): (f64, f64)| Remainder {
            time,
            weight,
            masses: new.map_or(vec![1.0], |new| remainder(new, time)),
        };
        Self { size: new.map_or(1, |(_, mesh)| mesh.size()), nodes: rule.into_par_iter().map(remainder).collect() }
    }

    fn within(&self, low: f64, high: f64) -> &[Remainder] {
        let [first, end] = [low, high].map(|time| self.nodes.partition_point(|node| node.time < time));
        &self.nodes[first..end]
    }
}

/// The masses of Y − t where Y > t, for a time t that has no probability of its own.
fn remainder(new @ (panels, mesh): (&LawPanels, &RemainingTimes), time: f64) -> Vec<f64> {
    let mut masses = continuous_remainder(new, time);
    for atom in panels.atoms.iter().filter(|atom| atom.time > time) {
        mesh.spread(atom.time - time, |index, mass| masses[index] += atom.weight * mass);
    }
    masses
}

/// The masses of Y − t where Y > t, without the atoms of Y.
pub fn continuous_remainder((panels, mesh): (&LawPanels, &RemainingTimes), time: f64) -> Vec<f64> {
    let mut masses = vec![0.0; mesh.size()];
    for cell in mesh.cells.iter().take_while(|cell| time + cell.low < mesh.end()).filter(|_| panels.law.has_density()) {
        let (start, rule) = (time + cell.low, NodalBasis::with(cell.basis.len() / 2 + SPARE_NODES));
        for_each_node(start, cell.width().min(mesh.end() - start), &panels.edges, rule, |offset, weight| {
            let (weight, values) = (weight * panels.density(start + offset), cell.basis.at(offset / cell.width()));
            masses[cell.masses()].iter_mut().zip(values).for_each(|(mass, value)| *mass += weight * value);
        });
    }
    masses
}
