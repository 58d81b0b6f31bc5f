//! The meshes of the remaining times, at each level of refinement.
//!
//! Cells shrink geometrically towards 0 and towards each time at which a law jumps or peaks, and their degree falls as
//! they do. Such a mesh converges exponentially even where a density is infinite (Babuška and Guo, 1986).

use std::ops::Range;

use relitab_base::{Error, Mesh, Result};
use relitab_laws::{Law, Tails};

use super::epochs::{Epochs, is_same_time};
use super::nodal::NodalBasis;
use crate::clocks::galerkin::legendre::{GAUSS, PanelPolynomial, TermVector};

/// The number of levels.
pub const LEVELS: usize = 9;
/// The most nodes of a cell.
const MAX_CELL_NODES: usize = 10;
/// The most cells of all laws together.
const MAX_CELLS: usize = 250;
/// The ratio of the ends of a cell near 0, for the first computation and for the second.
const RATIOS: [f64; 2] = [4.0, 3.3];
/// A cell is halved while a Legendre coefficient of some survival function, of the degree 5 or 6, is above this.
const SMOOTH: f64 = 1.5e-3;
/// A law is narrow if its quartiles differ by less than this share of its median.
const NARROW: f64 = 0.15;
/// An edge that only grades the mesh is left out if it is within this share of the cell from one that must be there.
const SLIVER: f64 = 0.25;

/// How fine the meshes of one level are. Every figure changes from a level to the next but one, so that two levels
/// cannot agree by sharing a fault.
#[derive(Clone, Copy, PartialEq)]
pub struct Level {
    pub index: usize,
    /// Whether the tails of the laws have cells of their own from the first level on.
    pub follows_tails: bool,
    pub mesh: Mesh,
}

impl Level {
    /// The nodes of a cell in the bulk of a law.
    pub fn nodes(self) -> usize {
        (4 + self.index).min(MAX_CELL_NODES)
    }

    /// The probability beyond the last cell of a law, and of a step that is left out of a large region.
    pub fn neglected(self) -> f64 {
        libm::exp10(-18.0 - 4.0 * self.index as f64)
    }

    /// The digits to which the first cell may be wrong, before its own degree helps.
    fn digits_at_zero(self) -> f64 {
        3.0 + 0.75 * self.index as f64
    }

    /// How many times a jump of a law is added to the others and taken from them, and the most edges that this makes.
    fn echoes(self) -> (usize, usize) {
        (1 + self.index / 2, 4 + 6 * self.index)
    }

    /// The decades of probability that a cell may span in a tail. Only a value that rests on a tail needs such cells.
    fn decades_in_a_tail(self) -> Option<f64> {
        match self.follows_tails {
            true => Some(12.0 / (self.index + 2) as f64),
            false => (self.index >= 4).then(|| 12.0 / (self.index - 1) as f64),
        }
    }

    /// The parts into which each cell is cut, once the degree can rise no more.
    fn parts(self) -> usize {
        (5 + self.index).saturating_sub(MAX_CELL_NODES).max(1)
    }
}

/// A stretch of remaining times with a polynomial density, or a single time.
#[derive(Clone, Copy)]
pub struct Cell {
    pub low: f64,
    pub high: f64,
    /// The position of its first mass among those of its mesh.
    pub first: usize,
    pub basis: &'static NodalBasis,
}

impl Cell {
    /// Its width, which is 0 for a single time.
    pub fn width(&self) -> f64 {
        self.high - self.low
    }

    /// The positions of its masses among those of its mesh.
    pub fn masses(&self) -> Range<usize> {
        self.first..self.first + self.basis.len()
    }
}

/// The remaining time of the clocks with one law, as masses at the nodes of cells and at single times.
pub struct RemainingTimes {
    /// In ascending order from 0, without gaps.
    pub cells: Vec<Cell>,
    pub points: Vec<Cell>,
}

impl RemainingTimes {
    /// The number of masses.
    pub fn size(&self) -> usize {
        self.points.last().or(self.cells.last()).map_or(0, |last| last.masses().end)
    }

    /// The greatest remaining time.
    pub fn end(&self) -> f64 {
        self.cells.last().map_or(0.0, |last| last.high)
    }

    /// The cell that holds a time. That at an edge is the lower one, which a remaining time is about to enter.
    pub fn cell_at(&self, time: f64) -> Option<&Cell> {
        self.cells.get(self.cells.partition_point(|cell| cell.high < time && !is_same_time(cell.high, time)))
    }

    /// Hands `add` the masses of a unit mass at one time, for the cells alone.
    pub fn spread(&self, time: f64, mut add: impl FnMut(usize, f64)) {
        if let Some(cell) = self.cell_at(time) {
            cell.masses()
                .zip(cell.basis.at((time - cell.low) / cell.width()))
                .for_each(|(index, mass)| add(index, mass));
        }
    }

    /// Hands `add` the masses of a unit mass at one time, which stays whole if it is one of the points.
    pub fn place(&self, time: f64, mut add: impl FnMut(usize, f64)) {
        match self.points.iter().find(|point| is_same_time(point.low, time)) {
            Some(point) => add(point.first, 1.0),
            None => self.spread(time, add),
        }
    }
}

/// The meshes of all laws, which share their edges.
pub struct Meshes {
    pub of_laws: Vec<RemainingTimes>,
    pub edges: Vec<f64>,
    /// The shortest time on which a law or a rate acts.
    pub shortest: f64,
}

impl Meshes {
    /// The meshes of a process at a level. Fails if they would have too many cells.
    pub fn new(epochs: &Epochs, level: Level) -> Result<Self> {
        let parts: Vec<(f64, Law)> = epochs.laws.iter().flat_map(Law::parts).map(|(_, by, part)| (by, part)).collect();
        let clocked = (0..epochs.process.states()).filter(|state| !epochs.alive[*state].is_empty());
        let of_rates = clocked.map(|state| 1.0 / epochs.process.chain.leaving_rate(state));
        let of_laws = parts.iter().flat_map(|(by, part)| [*by, part.median()]).filter(|time| *time > 0.0);
        let shortest =
            Some(of_laws.chain(of_rates).fold(f64::INFINITY, f64::min)).filter(|time| time.is_finite()).unwrap_or(1.0);
        let ends: Vec<f64> = epochs.laws.iter().map(|law| last_time(law, level.neglected())).collect();

        let grader = Grader { epochs, parts, level, shortest, end: ends.iter().copied().fold(0.0, f64::max) };
        let edges = grader.edges()?;
        let mesh = |((law, points), end): ((&Law, &Vec<f64>), f64)| grader.mesh(law, &edges, end, points);
        let of_laws = epochs.laws.iter().zip(&epochs.points).zip(ends).map(mesh).collect();
        Ok(Self { of_laws, edges, shortest })
    }
}

/// The end of a law or, if it has none, the time that it outlasts with a probability.
fn last_time(law: &Law, above: f64) -> f64 {
    if law.greatest().is_finite() { law.greatest() } else { law.quantile(Tails { below: 1.0, above }) }
}

fn lower_quantile(law: &Law, below: f64) -> f64 {
    law.quantile(Tails { below, above: 1.0 - below })
}

/// Chooses the edges of the cells, and their degrees.
struct Grader<'a> {
    epochs: &'a Epochs,
    /// The laws that those of the process are mixed of, each after its shift.
    parts: Vec<(f64, Law)>,
    level: Level,
    shortest: f64,
    end: f64,
}

impl Grader<'_> {
    fn ratio(&self) -> f64 {
        self.level.mesh.pick(RATIOS[0], RATIOS[1])
    }

    /// The edges in ascending order, from 0 to the end of the longest law or just beyond.
    fn edges(&self) -> Result<Vec<f64>> {
        let jumps = self.jumps()?;
        let mut edges = vec![0.0];
        self.echoes(&jumps).into_iter().for_each(|edge| insert(&mut edges, edge, 0.0));
        let from_zero = std::iter::successors(Some(self.shortest), |edge| Some(edge * self.ratio()));
        let first = self.first_edge();
        let to_zero =
            std::iter::successors(Some(self.shortest), |edge| Some(edge / self.ratio()).filter(|_| *edge > first));
        for edge in from_zero.take_while(|edge| *edge < self.end).take(MAX_CELLS).chain(to_zero.take(MAX_CELLS)) {
            insert(&mut edges, edge, SLIVER * edge);
        }
        insert(&mut edges, self.end, 0.0);

        for (centre, nearest) in jumps.iter().map(|jump| (*jump, self.nearest_to_a_jump())).chain(self.narrow_peaks()) {
            let distances = std::iter::successors(Some(nearest), |distance| Some(distance * self.ratio()));
            for distance in distances.take_while(|distance| *distance < centre / 2.0) {
                [centre - distance, centre + distance]
                    .into_iter()
                    .for_each(|edge| insert(&mut edges, edge, SLIVER * distance));
            }
        }
        self.smooth(&mut edges);
        for edge in self.edges_of_tails() {
            let next = edges.partition_point(|known| *known < edge).clamp(1, edges.len() - 1);
            let sliver = SLIVER / 4.0 * (edges[next] - edges[next - 1]);
            insert(&mut edges, edge, sliver);
        }
        edges.retain(|edge| *edge <= self.end || is_same_time(*edge, self.end));

        let parts = self.level.parts();
        let cut = |ends: &[f64]| {
            Vec::from_iter((0..parts).map(|part| ends[0] + (ends[1] - ends[0]) * part as f64 / parts as f64))
        };
        let edges: Vec<f64> = edges.windows(2).flat_map(cut).chain(edges.last().copied()).collect();
        if edges.len() > MAX_CELLS {
            return Err(Error::accuracy("the laws of the two clocks have too many scales and jumps for a mesh"));
        }
        Ok(edges)
    }

    /// The positive times at which a law jumps, and the points.
    fn jumps(&self) -> Result<Vec<f64>> {
        let mut jumps = self.epochs.points.concat();
        for law in &self.epochs.laws {
            jumps.extend(law.jumps()?);
        }
        jumps.retain(|time| *time > 0.0 && *time <= self.end);
        jumps.sort_by(f64::total_cmp);
        jumps.dedup_by(|later, earlier| is_same_time(*later, *earlier));
        Ok(jumps)
    }

    /// The jumps, with their sums and differences. A clock that fires moves the jumps of the other's remaining time.
    fn echoes(&self, jumps: &[f64]) -> Vec<f64> {
        let ((generations, most), mut all) = (self.level.echoes(), jumps.to_vec());
        for _ in 0..generations {
            let pairs = || all.iter().flat_map(|known| jumps.iter().map(move |jump| (*known, *jump)));
            let differences =
                pairs().filter(|(known, jump)| !is_same_time(*known, *jump)).map(|(known, jump)| (known - jump).abs());
            for echo in Vec::from_iter(differences.chain(pairs().map(|(known, jump)| known + jump))) {
                if echo < self.end
                    && all.len() < jumps.len() + most
                    && !all.iter().any(|known| is_same_time(*known, echo))
                {
                    all.push(echo);
                }
            }
        }
        all
    }

    /// The end of the first cell. Where a law starts as tᵅ, both the mass of that cell and the error in it go as its
    /// width to the power α.
    fn first_edge(&self) -> f64 {
        self.shortest * libm::exp10(-self.level.digits_at_zero() / (2.0 * self.least_power().unwrap_or(1.0)))
    }

    /// The width of the cells beside a jump. A jump repeats there how the laws start, but with one more power of the
    /// width in the error.
    fn nearest_to_a_jump(&self) -> f64 {
        self.shortest
            * self.least_power().map_or(1.0, |power| libm::exp10(-self.level.digits_at_zero() / (1.0 + 2.0 * power)))
    }

    /// The least power of the time, up to 1, with which some density's law leaves 0.
    fn least_power(&self) -> Option<f64> {
        let power = |(_, part): &(f64, Law)| {
            let [early, later] = [1e-8, 1e-4].map(|below| lower_quantile(part, below));
            libm::log(1e4) / libm::log(later / early.max(f64::MIN_POSITIVE))
        };
        let from_zero = self.parts.iter().filter(|(by, part)| by + part.least() == 0.0 && part.has_density());
        from_zero.map(|part| power(part).min(1.0)).reduce(f64::min)
    }

    /// The median and the width of each narrow law.
    fn narrow_peaks(&self) -> impl Iterator<Item = (f64, f64)> {
        let peak =
            |(by, part): &(f64, Law)| (by + part.median(), lower_quantile(part, 0.75) - lower_quantile(part, 0.25));
        let peaks = self.parts.iter().filter(|(_, part)| part.has_density()).map(peak);
        peaks.filter(|(centre, width)| *width > 0.0 && *width < NARROW * centre)
    }

    /// Halves the cells over which some survival function is far from a polynomial. One that is singular at an end of
    /// its cell is halved towards that end, until little of its probability is left there.
    fn smooth(&self, edges: &mut Vec<f64>) {
        let is_rough = |low: f64, high: f64| {
            self.parts.iter().filter(|(_, part)| part.has_density()).any(|(by, part)| {
                let values =
                    TermVector::from_iterator(GAUSS.over(low, high - low).map(|(time, _)| part.tails(time - by).above));
                PanelPolynomial::through(&values).0.rows(5, 2).amax() > SMOOTH
            })
        };
        let mut cell = 1;
        while cell + 1 < edges.len() && edges.len() <= MAX_CELLS {
            let (low, high) = (edges[cell], edges[cell + 1]);
            match is_rough(low, high) && !is_same_time(low, high) {
                true => edges.insert(cell + 1, (low * high).sqrt()),
                false => cell += 1,
            }
        }
    }

    fn edges_of_tails(&self) -> Vec<f64> {
        let Some(decades) = self.level.decades_in_a_tail() else { return Vec::new() };
        let levels = (1..).map(|step| libm::exp10(-decades * f64::from(step))).take_while(|level| *level > 1e-20);
        let mut edges = Vec::new();
        for (level, (by, part)) in levels
            .flat_map(|level| self.parts.iter().map(move |part| (level, part)))
            .filter(|(_, (_, part))| part.has_density())
        {
            edges.push(by + last_time(part, level));
            edges.extend(Some(by + lower_quantile(part, level)).filter(|edge| *edge > part.median() / self.ratio()));
        }
        edges
    }

    /// The mesh of one law, which ends with the first edge that is not before `end`.
    fn mesh(&self, law: &Law, edges: &[f64], end: f64, points: &[f64]) -> RemainingTimes {
        let (most, mut first) = (self.level.nodes(), 0);
        let mut cell = |low: f64, high: f64, nodes: usize| {
            first += nodes;
            Cell { low, high, first: first - nodes, basis: NodalBasis::with(nodes) }
        };
        let nodes = |low: f64, high: f64| {
            let below = libm::log(self.shortest / high).max(0.0) / libm::log(self.ratio());
            let in_the_tail = -libm::log10(law.tails(low).above.max(f64::MIN_POSITIVE)) / 4.0;
            most.saturating_sub(below.max(in_the_tail) as usize).max(most.div_ceil(2))
        };
        let within = edges.windows(2).take_while(|ends| ends[0] < end && !is_same_time(ends[0], end));
        let cells = within.map(|ends| cell(ends[0], ends[1], nodes(ends[0], ends[1]))).collect();
        RemainingTimes { cells, points: points.iter().map(|time| cell(*time, *time, 1)).collect() }
    }
}

/// Adds an edge to some in ascending order, unless one is within a distance of it.
fn insert(edges: &mut Vec<f64>, edge: f64, distance: f64) {
    let next = edges.partition_point(|known| *known < edge);
    let is_near = |known: &f64| (known - edge).abs() <= distance || is_same_time(*known, edge);
    if !edges[next.saturating_sub(1)..(next + 1).min(edges.len())].iter().any(is_near) {
        edges.insert(next, edge);
    }
}
