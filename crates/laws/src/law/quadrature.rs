//! Expectations over any law, by the trapezoidal rule in the logarithm of the time.
//!
//! There a density that is infinite at 0 and a heavy tail are both smooth, the rule converges exponentially (Trefethen
//! and Weideman, 2014), and every weight is positive.
//!
//! A law whose excess is `Smooth` has one grid over all its times. Any other law gives its atoms, and its support is
//! cut at each breakpoint. Within a piece, the rule runs in the logarithm of the distance from each end, so it
//! converges exponentially whatever the density does there.

use std::f64::consts::LN_2;

use relitab_base::number::NEGLIGIBLE;
use relitab_base::{Error, Mesh, Result};
use relitab_calculus::Piece;

use super::Law;
use crate::{Excess, LogTimeDensity};

/// The relative difference at which two interleaved grids agree. The error of their mean is about its square.
const AGREEMENT: f64 = 1e-8;
/// The most times that the step is halved. A law that needs a finer grid is refused.
const MAX_REFINEMENTS: usize = 10;
/// The most nodes below the mode. A law that needs a longer grid is refused.
const MAX_NODES: usize = 20_000_000;
/// The most nodes an octave on a first grid, which keeps their number within an integer.
const MAX_STRIDE: f64 = 1e15;
/// The nodes an octave on the first grid of a smooth density of width 1.
const SMOOTH_STRIDE: f64 = 2.5;
/// The logarithm of the weight at which the nodes end, since weights underflow.
const LEAST_LOG_WEIGHT: f64 = -720.0;
/// The logarithm of the ratio of a time to the mode at which the nodes end, since it comes near to overflow.
const GREATEST_LOG_TIME: f64 = 690.0;
/// The time at which the nodes end, since times come near to overflow.
const GREATEST_TIME: f64 = 1e290;
/// A time that is this share of all scales counts as 0.
const INSTANT: f64 = 1e-20;
/// A term that is this share of its sum changes no digit of it.
const LOST_IN_THE_SUM: f64 = 1e-18;
/// The nodes an octave on the first grid of a law that is cut into pieces.
const PIECEWISE_STRIDE: usize = 2;
/// Nodes come no closer to an end than this share of it, or of the width of their piece.
const CLOSEST: f64 = 1e-19;
/// An end is steep if the density grows towards it by this factor, between the distances `STEEP_BETWEEN`.
const STEEP: f64 = 1.1;
/// The two distances from an end, as shares of it, at which the density is compared.
const STEEP_BETWEEN: [f64; 2] = [1e-13, 1e-11];
/// The probability within this share of a steep end is put at its mean time.
const STEEP_END: f64 = 1e-9;
/// A piece can have a steep end only if it is so many times wider than the stretch that `STEEP_END` sets.
const FAR_WIDER: f64 = 1e4;
/// The least weight of a node of a piece. Lighter ones are dropped.
const LEAST_WEIGHT: f64 = 1e-300;
/// A node is among the outermost if its weight is below this power of `LEAST_WEIGHT`.
const OUTERMOST_POWER: f64 = 0.95;
/// The term of an outermost node may be so many times `LOST_IN_THE_SUM` of the whole.
const OUTERMOST_MARGIN: f64 = 1e3;
/// The shortest time that a moment of an order below 1 needs.
pub(super) const SHORTEST_TIME: f64 = 1e-250;

/// The places of the nodes: 2^((i + shift) / stride) for whole i, in the variable of the rule.
#[derive(Clone, Copy)]
struct TrapezoidGrid {
    /// The integrand hardly changes over times far below this one.
    time_scale: f64,
    /// The nodes an octave.
    stride: usize,
    /// The offset of the nodes in steps, which is 0 or 1/2.
    shift: f64,
}

impl TrapezoidGrid {
    fn unshifted(time_scale: f64, stride: usize) -> Self {
        Self { time_scale, stride, shift: 0.0 }
    }
}

/// A time with a probability: a node of a quadrature rule, or an atom of a law.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct QuadratureNode {
    pub time: f64,
    pub weight: f64,
}

/// A quadrature rule for the excess of a law over its least value: times with weights that sum to 1.
#[derive(Debug)]
pub struct Nodes {
    /// The times too short to matter, at time 0.
    pub head: QuadratureNode,
    /// The nodes between the head and the tail, in ascending order.
    pub body: Vec<QuadratureNode>,
    /// The distance within `body` at which a time is exactly twice as long. It is the length of `body` if no such pairs
    /// exist.
    pub stride: usize,
    /// The rest of a heavy tail, at its mean time, which may be infinite.
    pub tail: Option<QuadratureNode>,
}

impl Nodes {
    /// The head, the body and the tail, in ascending order.
    pub fn all(&self) -> impl Iterator<Item = &QuadratureNode> {
        [&self.head].into_iter().chain(&self.body).chain(&self.tail)
    }
}

/// The error for a law that no grid within the limits integrates accurately.
pub(super) fn too_extreme() -> Error {
    Error::accuracy("this distribution is too extreme to be integrated accurately").hint("choose a milder shape")
}

/// Halves the step until the sums over two interleaved grids agree, and gives their mean. Each sum must agree to the
/// relative `AGREEMENT`, or to the absolute `floor`.
fn refined(
    mut grid: TrapezoidGrid,
    floor: f64,
    mut sum: impl FnMut(TrapezoidGrid) -> Result<Vec<f64>>,
) -> Result<Vec<f64>> {
    let mut values = sum(grid)?;
    for _ in 0..MAX_REFINEMENTS {
        let mut do_agree = true;
        for (value, between) in values.iter_mut().zip(sum(TrapezoidGrid { shift: 0.5, ..grid })?) {
            do_agree &= (*value - between).abs() <= AGREEMENT * *value + floor;
            *value = (*value + between) / 2.0;
        }
        if do_agree {
            return Ok(values);
        }
        grid.stride *= 2;
    }
    Err(too_extreme())
}

impl Law {
    /// The expectations E g(X - a) of some non-negative functions g, where a is the least value of X, each to its own
    /// relative accuracy.
    ///
    /// `sum` gives Σ weight · g(time) over some nodes, for each g. The functions must hardly change over times far
    /// below `time_scale`.
    pub fn expect(
        &self,
        time_scale: f64,
        mesh: Mesh,
        mut sum: impl FnMut(&Nodes) -> Result<Vec<f64>>,
    ) -> Result<Vec<f64>> {
        refined(TrapezoidGrid::unshifted(time_scale, self.first_stride(mesh)), NEGLIGIBLE, |grid| {
            sum(&self.nodes(grid)?)
        })
    }

    /// The expectations E g(X) of some non-negative functions g. Unlike `expect`, it counts times from 0, and is
    /// accurate only to the absolute `floor`, so it leaves out nodes that are too light to matter.
    pub fn expect_from_zero(
        &self,
        time_scale: f64,
        floor: f64,
        mesh: Mesh,
        sum: impl Fn(&[QuadratureNode]) -> Vec<f64>,
    ) -> Result<Vec<f64>> {
        refined(TrapezoidGrid::unshifted(time_scale, self.first_stride(mesh)), floor.max(NEGLIGIBLE), |grid| {
            let nodes = self.nodes(grid)?;
            let from_zero = nodes.all().map(|node| QuadratureNode { time: node.time + self.least(), ..*node });
            Ok(sum(&from_zero
                .filter(|node| node.weight * (1.0 + node.time / time_scale) > LOST_IN_THE_SUM * floor)
                .collect::<Vec<_>>()))
        })
    }

    /// The coarsest rule for the excess over the least value, which is enough to see how far the times reach.
    pub fn coarse_nodes(&self) -> Result<Nodes> {
        self.nodes(TrapezoidGrid::unshifted(f64::INFINITY, self.coarsest_stride()))
    }

    /// The nodes an octave on the first grid. No doubling of the first mesh's stride gives that of the second.
    fn first_stride(&self, mesh: Mesh) -> usize {
        mesh.pick(self.coarsest_stride(), 2 * self.coarsest_stride() + 1)
    }

    fn coarsest_stride(&self) -> usize {
        if let Excess::Smooth(density) = self.excess() { density.coarsest_stride() } else { PIECEWISE_STRIDE }
    }

    /// The rule for the excess over the least value, on one grid.
    fn nodes(&self, grid: TrapezoidGrid) -> Result<Nodes> {
        if let Excess::Smooth(density) = self.excess() {
            return density.nodes(grid);
        }
        let mut body = piecewise_nodes(self, grid)?;
        body.iter_mut().for_each(|node| node.time = (node.time - self.least()).max(0.0));
        body.sort_by(|first, second| first.time.total_cmp(&second.time));
        // No time is twice another.
        Ok(Nodes { head: QuadratureNode { time: 0.0, weight: 0.0 }, stride: body.len(), body, tail: None })
    }
}

impl LogTimeDensity {
    fn has_mean(&self) -> bool {
        self.tail_index > 1.0
    }

    fn coarsest_stride(&self) -> usize {
        (SMOOTH_STRIDE / self.width.min(1.0)).ceil().min(MAX_STRIDE) as usize
    }

    /// The nodes at mode · 2^((i + shift) / stride).
    fn nodes(&self, TrapezoidGrid { time_scale, stride, shift }: TrapezoidGrid) -> Result<Nodes> {
        let per_octave = stride as f64;
        let log_time = |index: i64| (index as f64 + shift) * LN_2 / per_octave;
        let log_weight = |index: i64| (self.log_weight)(self.shape, log_time(index));
        let node = |index: i64| {
            let (octave, step) = (index.div_euclid(stride as i64), index.rem_euclid(stride as i64));
            let time = libm::scalbn(self.mode * libm::exp2((step as f64 + shift) / per_octave), octave as i32);
            QuadratureNode { time, weight: libm::exp(log_weight(index)) }
        };
        let (mut body, mut head) = (Vec::new(), 0.0);
        let shortest = INSTANT * self.mode.min(time_scale);
        for (count, node) in (1..).map(|back| node(-back)).enumerate() {
            if node.weight <= LOST_IN_THE_SUM * head {
                break;
            } else if count > MAX_NODES {
                return Err(too_extreme());
            }
            if node.time < shortest { head += node.weight } else { body.push(node) }
        }
        body.reverse();
        let is_in_range = |index: &i64| log_weight(*index) > LEAST_LOG_WEIGHT && log_time(*index) < GREATEST_LOG_TIME;
        body.extend((0..).take_while(is_in_range).map(node).take_while(|node| node.time < GREATEST_TIME));
        let tail = self.tail(&body, per_octave)?;
        let mut nodes = Nodes { head: QuadratureNode { time: 0.0, weight: head }, body, stride, tail };
        let total: f64 = nodes.all().map(|node| node.weight).sum();
        for node in [&mut nodes.head].into_iter().chain(&mut nodes.body).chain(&mut nodes.tail) {
            node.weight /= total;
        }
        Ok(nodes)
    }

    /// One node for all times beyond `body`, where the weights of a power tail are a geometric series.
    fn tail(&self, body: &[QuadratureNode], per_octave: f64) -> Result<Option<QuadratureNode>> {
        let last = body.last().ok_or_else(too_extreme)?;
        if self.tail_index.is_infinite() {
            let mean: f64 = body.iter().map(|node| node.weight * node.time).sum();
            return if last.weight * last.time <= LOST_IN_THE_SUM * mean { Ok(None) } else { Err(too_extreme()) };
        }
        let series = |power: f64| 1.0 / libm::expm1(power * LN_2 / per_octave);
        let time = match self.has_mean() {
            true => last.time * (series(self.tail_index - 1.0) / series(self.tail_index)),
            false => f64::INFINITY,
        };
        Ok(Some(QuadratureNode { time, weight: last.weight * series(self.tail_index) })
            .filter(|tail| tail.weight > 0.0))
    }
}

/// The nodes of any law, with times counted from 0: its atoms, and a rule for each piece between two breakpoints.
fn piecewise_nodes(law: &Law, grid: TrapezoidGrid) -> Result<Vec<QuadratureNode>> {
    let mut nodes = Vec::new();
    for (share, by, part) in law.parts() {
        let mut of_part = part.family().atoms()?;
        if part.has_density() {
            for piece in Piece::all([part.least(), part.greatest()], &part.breakpoints()?) {
                of_part.extend(nodes_of_piece(&part, piece.span(), grid)?);
            }
        }
        nodes.extend(
            of_part.into_iter().map(|node| QuadratureNode { time: node.time + by, weight: node.weight * share }),
        );
    }
    nodes.retain(|node| node.weight > LEAST_WEIGHT);

    let mean: f64 = nodes.iter().map(|node| node.weight * node.time.abs()).sum();
    let is_cut_off = |node: &QuadratureNode| {
        node.time.abs() > GREATEST_TIME / 4.0 && node.weight * node.time.abs() > LOST_IN_THE_SUM * mean
    };
    if law.has_mean() && nodes.iter().any(is_cut_off) { Err(too_extreme()) } else { Ok(nodes) }
}

/// The nodes between two breakpoints. They are evenly spaced in ln((t - low) / (high - t)) or, if one end is infinite,
/// in the logarithm of the distance from the other.
fn nodes_of_piece(law: &Law, [low, high]: [f64; 2], grid: TrapezoidGrid) -> Result<Vec<QuadratureNode>> {
    let (step, scale) = (LN_2 / grid.stride as f64, law.family().scale());
    let closest = |end: f64| (CLOSEST * end.abs().min(high - low)).max(INSTANT * scale.min(grid.time_scale));
    let inside = |time: f64| time.clamp(low.next_up(), high.next_down().max(low.next_up()));
    let places = |from: f64, to: f64| {
        let [from, to] = [from, to].map(|place| place.clamp(f64::MIN_POSITIVE, f64::MAX));
        let indices = (libm::log(from) / step).floor() as i64..=(libm::log(to) / step).ceil() as i64;
        indices.map(move |index| libm::exp((index as f64 + grid.shift) * step))
    };
    let node = |time: f64, stretch: f64| QuadratureNode { time, weight: law.density(inside(time)) * stretch * step };

    let mut nodes: Vec<QuadratureNode> = if low.is_finite() && high.is_finite() {
        let width = high - low;
        let at_odds = |odds: f64| {
            let time = if odds < 1.0 { low + width * (odds / (1.0 + odds)) } else { high - width / (1.0 + odds) };
            node(inside(time), width / (odds + 2.0 + 1.0 / odds))
        };
        places(closest(low) / width, width / closest(high)).map(at_odds).collect()
    } else {
        let (end, direction) = if low.is_finite() { (low, 1.0) } else { (high, -1.0) };
        let outward = places(closest(end), GREATEST_TIME).map(|distance| node(end + direction * distance, distance));
        let has_mass_beyond =
            |node: &QuadratureNode| law.tails(node.time).below.min(law.tails(node.time).above) > LEAST_WEIGHT;
        outward.take_while(|node| node.weight > LEAST_WEIGHT || has_mass_beyond(node)).collect()
    };
    // A density that is infinite at 0 has a mass before the first node: the rest of a geometric series.
    if let [first, second, ..] = nodes[..]
        && low == 0.0
        && second.weight > first.weight
    {
        nodes.push(QuadratureNode { time: 0.0, weight: first.weight / (second.weight / first.weight - 1.0) });
    }
    gather_at_a_steep_end(law, [low, high], &mut nodes);
    if nodes.iter().all(|node| node.weight.is_finite()) { Ok(nodes) } else { Err(too_extreme()) }
}

/// Replaces the nodes next to a steep end by one node, which also takes the probability that they miss.
///
/// At an end other than 0, doubles cannot come close enough to an infinite density.
fn gather_at_a_steep_end(law: &Law, [low, high]: [f64; 2], nodes: &mut Vec<QuadratureNode>) {
    let is_steep = |end: &f64| {
        let [near, far] = STEEP_BETWEEN.map(|share| end + if *end == low { share } else { -share } * end.abs());
        *end != 0.0 && high - low > FAR_WIDER * STEEP_END * end.abs() && law.density(near) > STEEP * law.density(far)
    };
    if let Some(end) = [low, high].into_iter().filter(|end| end.is_finite()).find(is_steep) {
        let share_kept = |time: f64| libm::exp(-(STEEP_END * end.abs() / (time - end).abs()).powi(2));
        let mut offset = 0.0;
        for node in nodes.iter_mut() {
            offset += node.weight * (1.0 - share_kept(node.time)) * (node.time - end);
            node.weight *= share_kept(node.time);
        }
        let missing = law.tails(high).below - law.tails(low).below - nodes.iter().map(|node| node.weight).sum::<f64>();
        nodes.extend((missing > 0.0).then(|| QuadratureNode { time: end + offset / missing, weight: missing }));
    }
}

/// The expectation of a function of either sign, whose positive and negative parts are summed apart. `function` gives a
/// node's term, with its weight.
fn mean_of(law: &Law, time_scale: f64, function: impl Fn(QuadratureNode) -> f64) -> Result<f64> {
    let parts = refined(TrapezoidGrid::unshifted(time_scale, PIECEWISE_STRIDE), NEGLIGIBLE, |grid| {
        let terms: Vec<f64> = piecewise_nodes(law, grid)?.into_iter().map(&function).collect();
        let sums = [1.0, -1.0].map(|sign| terms.iter().map(|term| (sign * term).max(0.0)).sum::<f64>());
        if sums.iter().all(|sum| sum.is_finite()) { Ok(sums.into()) } else { Err(too_extreme()) }
    })?;
    Ok(parts[0] - parts[1])
}

/// The expectation of a function that grows towards an end of the support. `function` gives a node's term, with its
/// weight. If the outermost nodes still count, the grid has cut the integral short, which is an error.
pub(super) fn mean_of_growing(law: &Law, time_scale: f64, function: impl Fn(QuadratureNode) -> f64) -> Result<f64> {
    let coarse = piecewise_nodes(law, TrapezoidGrid::unshifted(time_scale, PIECEWISE_STRIDE))?;
    let size: f64 = coarse.iter().map(|node| function(*node).abs()).sum();
    let is_outermost = |node: &&QuadratureNode| {
        node.weight < LEAST_WEIGHT.powf(OUTERMOST_POWER)
            || !(SHORTEST_TIME..GREATEST_TIME / 4.0).contains(&node.time.abs())
    };
    if coarse.iter().filter(is_outermost).any(|node| function(*node).abs() > OUTERMOST_MARGIN * LOST_IN_THE_SUM * size)
    {
        return Err(too_extreme());
    }
    mean_of(law, time_scale, function)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, law};

    #[test]
    fn the_mean_survives_an_infinite_density_and_a_very_heavy_tail() {
        let steep = law("gamma", &[("shape", 0.05), ("scale", 2.0)]);
        let heavy = law("pareto", &[("shape", 1.01), ("scale", 1.0)]);
        for (law, mean_excess) in [(steep, 0.1), (heavy, 100.0)] {
            let mean = |nodes: &Nodes| Ok(vec![nodes.all().map(|node| node.weight * node.time).sum()]);
            for mesh in [Mesh::First, Mesh::Second] {
                assert_close(law.expect(1.0, mesh, mean).unwrap()[0], mean_excess, 1e-11);
            }
        }
    }
}
