//! The slices of the kernel of one clock: its law times the chain beside it.

use std::sync::Arc;

use relitab_base::Result;
use relitab_laws::{Law, QuadratureNode};

use super::slices::{FINER, FLOOR, KernelResponse, KernelSlice, NOTHING_LEFT, tolerance_for};
use crate::clocks::galerkin::forward::{ForwardIntegrator, PanelProbabilities, RateNetwork};
use crate::clocks::galerkin::legendre::{GAUSS, PanelPolynomial, TERMS, TermVector, basis, norm};
use crate::clocks::galerkin::width_control::{PanelTolerance, WidthControl, worst};

/// No slice is narrower than this share of its time.
const NARROWEST_SHARE: f64 = 1e-9;
/// The parts over which a slice is integrated towards a singular end.
const GRADES: i32 = 18;
/// The width of each of those parts, as a share of the one before.
const GRADING: f64 = 0.25;
/// The relative error of a law's tails, with a margin.
const TAIL_ERROR: f64 = 1e-11;
/// A shifted law may round the time of an atom by this share.
const ATOM_ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The chain beside a clock, if that never fired.
pub struct SubordinatedEvolution {
    forward: ForwardIntegrator,
    stretches: Vec<PanelProbabilities>,
}

impl SubordinatedEvolution {
    /// The panel that holds a time, which is integrated up to there if need be.
    pub fn stretch_at(&mut self, time: f64) -> &PanelProbabilities {
        while self.stretches.last().is_none_or(|stretch| stretch.end <= time && stretch.end < f64::MAX) {
            let is_over = self.forward.distribution.iter().sum::<f64>() < NOTHING_LEFT;
            self.stretches.push(match is_over || self.forward.network.links.is_empty() {
                true => PanelProbabilities::constant(self.forward.time, &self.forward.distribution),
                false => self.forward.advance(f64::MAX, None),
            });
        }
        let index = self.stretches.partition_point(|stretch| stretch.end <= time);
        &self.stretches[index.min(self.stretches.len() - 1)]
    }

    /// The distribution at a time.
    pub fn at(&mut self, time: f64) -> Vec<f64> {
        let stretch = self.stretch_at(time);
        let terms = TermVector::from(basis(stretch.place_of(time)));
        stretch.shares.iter().map(|share| share.0.dot(&terms).abs()).collect()
    }

    /// The probability of each state at the nodes of `GAUSS` over a stretch of time.
    pub fn values_over(&mut self, start: f64, width: f64) -> Vec<TermVector> {
        let mut values = vec![TermVector::zeros(); self.forward.network.states];
        for (place, (time, _)) in GAUSS.over(start, width).enumerate() {
            values.iter_mut().zip(self.at(time)).for_each(|(column, value)| column[place] = value);
        }
        values
    }
}

/// A clock and the chain beside it, from one start.
pub struct OneClock {
    pub law: Law,
    pub atoms: Vec<QuadratureNode>,
    pub evolution: SubordinatedEvolution,
    /// The breakpoints of the law that lie ahead, the latest first.
    breakpoints: Vec<f64>,
    narrowest: f64,
    tolerance: PanelTolerance,
    width_control: WidthControl,
}

impl OneClock {
    /// A law and the chain beside it. A slice of the width `narrowest` need only have the right moments. `share` is
    /// the tolerance of what is made of the kernel.
    pub fn new(law: Law, network: Arc<RateNetwork>, start: Vec<f64>, narrowest: f64, share: f64) -> Result<Self> {
        let atoms: Vec<QuadratureNode> = law.atoms()?.into_iter().filter(|atom| atom.weight > NOTHING_LEFT).collect();
        let breakpoints = law.breakpoints()?.iter().rev().map(|point| point.at.value).collect();

        let tolerance = tolerance_for(share);
        let finer = PanelTolerance { floor: FINER * FLOOR, ..tolerance };
        let evolution =
            SubordinatedEvolution { forward: ForwardIntegrator::new(network, start, finer), stretches: Vec::new() };
        let width_control = WidthControl::new(law.typical());
        Ok(Self { law, atoms, evolution, breakpoints, narrowest, tolerance, width_control })
    }

    /// The number of states that the clock can run through.
    pub fn states(&self) -> usize {
        self.evolution.forward.network.states
    }

    /// The probability that the clock outlasts a time. One that is within a distance of an atom counts as that atom's.
    pub fn outlasts(&self, time: f64, distance: f64) -> f64 {
        let atom = self.atoms.iter().find(|atom| (atom.time - time).abs() <= distance);
        self.law.tails(atom.map_or(time, |atom| atom.time * (1.0 + ATOM_ROUNDING))).above
    }

    /// The slice that goes on from a time.
    pub fn slice_from(&mut self, start: f64) -> KernelSlice {
        let narrowest = self.narrowest.max(NARROWEST_SHARE * start);
        while self.breakpoints.pop_if(|time| *time <= start).is_some() {}
        let limit =
            self.evolution.stretch_at(start + narrowest).end.min(self.breakpoints.last().copied().unwrap_or(f64::MAX));

        loop {
            let span = [start, self.width_control.end(start, narrowest, limit)];
            let (mut response, excess) = self.sampled(span);
            if excess > 1.0 && span[1] - start > 2.0 * narrowest {
                self.width_control.reject(span[1] - start, excess);
                continue;
            }
            if excess > 1.0 {
                response = self.projected(span);
            }
            self.width_control.accept(span[1] - start, excess);
            return KernelSlice::new(span, response);
        }
    }

    /// The polynomials through some values, and their excess.
    fn sampled(&mut self, span @ [start, end]: [f64; 2]) -> (KernelResponse, f64) {
        let (mut above, mut density) = (TermVector::zeros(), TermVector::zeros());
        for (place, (time, _)) in GAUSS.over(start, end - start).enumerate() {
            let (tails, found) = self.law.tails_and_density(time);
            (above[place], density[place]) = (tails.above, found);
        }
        let shares = self.evolution.values_over(start, end - start);
        let times = |factor: &TermVector| {
            shares.iter().map(|share| PanelPolynomial::through(&share.component_mul(factor))).collect()
        };
        let response = KernelResponse { occupancy: times(&above), firing: times(&density) };

        // A peak between the places shows as a mass that is missing.
        let (mass, doubt) = self.mass_between(start, end);
        let seen = (end - start) * density.dot(&TermVector::from(GAUSS.weights));
        let alive = self.evolution.at(start).iter().sum::<f64>();
        let missed = alive * (seen - mass).abs() / (alive * (self.tolerance.share * mass + doubt) + FLOOR);

        let of_occupancy = response.occupancy.iter().map(|occupancy| self.tolerance.excess(occupancy, span));
        let of_firing = response.firing.iter().map(|firing| self.tolerance.excess_of_rate(firing, span));
        let excess = worst(of_occupancy.chain(of_firing).chain((missed > 1.0 || missed.is_nan()).then_some(missed)));
        (response, excess)
    }

    /// The mass without the atoms at the ends, and its error.
    fn mass_between(&self, start: f64, end: f64) -> (f64, f64) {
        let inside = |time: f64, share: f64| {
            let is_at_an_atom = self.atoms.iter().any(|atom| (atom.time - time).abs() <= ATOM_ROUNDING * time);
            self.law.tails(if is_at_an_atom { time * (1.0 + share) } else { time })
        };
        let (early, late) = (inside(start, 2.0 * ATOM_ROUNDING), inside(end, -2.0 * ATOM_ROUNDING));
        let mass = if late.below < early.above { late.below - early.below } else { early.above - late.above };
        let mass = mass.max(0.0);
        (mass, TAIL_ERROR * late.below.min(early.above) + mass * 4.0 * ATOM_ROUNDING * end / (end - start))
    }

    /// The polynomials with the right moments, where a density may be infinite at an end.
    fn projected(&mut self, [start, end]: [f64; 2]) -> KernelResponse {
        let (width, mut response) = (end - start, KernelResponse::zeros([self.states(); 2]));
        let distances = || (0..GRADES).map(|grade| width / 2.0 * GRADING.powi(grade)).chain([0.0]);
        let mut edges: Vec<f64> = distances().flat_map(|distance| [start + distance, end - distance]).collect();
        edges.sort_by(f64::total_cmp);
        edges.dedup();

        for part in edges.windows(2) {
            let nodes: Vec<(f64, f64)> = GAUSS.over(part[0], part[1] - part[0]).collect();
            let finite = |density: f64| if density.is_finite() { density + f64::MIN_POSITIVE.sqrt() } else { 1.0 };
            let masses: Vec<f64> =
                nodes.iter().map(|(time, weight)| finite(self.law.density(*time)) * weight / width).collect();
            let scale = self.mass_between(part[0], part[1]).0 / masses.iter().sum::<f64>();

            for ((time, weight), mass) in nodes.into_iter().zip(masses) {
                let terms = basis::<TERMS>((time - start) / width);
                let unit = PanelPolynomial(TermVector::from_fn(|term, _| norm(term) * terms[term] / width));
                let above = self.law.tails(time).above;
                for (state, share) in self.evolution.at(time).into_iter().enumerate() {
                    response.occupancy[state].add(share * above * weight, &unit);
                    response.firing[state].add(share * mass * scale, &unit);
                }
            }
        }
        response
    }
}
