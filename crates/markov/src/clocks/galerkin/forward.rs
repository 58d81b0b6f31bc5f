//! Kolmogorov's forward equations, one panel at a time.

use std::sync::{Arc, LazyLock, OnceLock};

use relitab_base::threads::checkpoint;

use super::balance::{MarkowitzOrder, PanelBalance, inverse, product};
use super::legendre::{DERIVATIVE, GAUSS, PanelPolynomial, TO_TERMS, TO_VALUES, TermMatrix, TermVector};
use super::profile::RatePiece;
use super::width_control::{PanelTolerance, WidthControl, worst};

/// The least width of a panel, as a share of its time.
const NARROWEST_SHARE: f64 = 4e-15;
/// The least width of a panel at time 0.
const NARROWEST: f64 = 1e-295;
/// The most sweeps of Gauss–Seidel. Each follows one more cycle of failure and repair.
const MAX_SWEEPS: usize = 120;
/// The sweeps have settled once one changes no more than this share.
const SETTLED: f64 = 1e-12;
/// The probability that a state keeps where its inflow is negligible but not 0.
const TRACE: f64 = 1e-150;
/// The most products of matrices in one elimination, which take a second.
const MAX_ELIMINATION: usize = 1_000_000;
/// About the products of matrices that the sweeps take for each state.
const SWEEPING_A_STATE: usize = 8;
/// A width at which the sweeps have failed is tried again by and by, since rates change.
const RETRY_GROWTH: f64 = 1.02;

/// `DERIVATIVE` on values. There a rate that changes with the time acts on each value alone.
static ON_VALUES: LazyLock<TermMatrix> = LazyLock::new(|| product(&product(&TO_VALUES, &DERIVATIVE), &TO_TERMS));

/// A rate, which is a weight times two factors of a `RatePiece`. The factor 0 is always 1.
#[derive(Debug, Clone, Copy)]
pub struct RateLink {
    pub from: usize,
    /// `None` leads out of the network.
    pub to: Option<usize>,
    pub weight: f64,
    pub factors: [u32; 2],
    /// What a move along it counts for.
    pub worth: f64,
}

/// The states and the rates of the forward equations.
pub struct RateNetwork {
    pub states: usize,
    /// The rates, sorted by their targets.
    pub links: Vec<RateLink>,
    ordering: OnceLock<Option<MarkowitzOrder>>,
}

impl RateNetwork {
    /// A network of so many states. Rates that lead back to their own state are left out.
    pub fn new(states: usize, mut links: Vec<RateLink>) -> Self {
        links.retain(|link| link.to != Some(link.from));
        links.sort_by_key(|link| link.to.unwrap_or(states));
        Self { states, links, ordering: OnceLock::new() }
    }

    fn ordering(&self) -> Option<&MarkowitzOrder> {
        let edges = self.links.iter().filter_map(|link| Some((link.from, link.to?)));
        self.ordering.get_or_init(|| MarkowitzOrder::new(self.states, edges, MAX_ELIMINATION)).as_ref()
    }
}

/// The probability of each state over a stretch of time.
#[derive(Debug, Clone)]
pub struct PanelProbabilities {
    pub start: f64,
    pub end: f64,
    pub shares: Vec<PanelPolynomial>,
}

impl PanelProbabilities {
    /// A distribution that stays as it is for ever, from a time on.
    pub fn constant(start: f64, distribution: &[f64]) -> Self {
        Self { start, end: f64::MAX, shares: distribution.iter().copied().map(PanelPolynomial::constant).collect() }
    }

    /// The length of the panel.
    pub fn width(&self) -> f64 {
        self.end - self.start
    }

    /// The place of a time within the panel, from 0 at its start to 1 at its end.
    pub fn place_of(&self, time: f64) -> f64 {
        (time - self.start) / self.width()
    }
}

/// Integrates p' = p Q(t) by the discontinuous Galerkin method.
pub struct ForwardIntegrator {
    pub network: Arc<RateNetwork>,
    pub time: f64,
    pub distribution: Vec<f64>,
    tolerance: PanelTolerance,
    width_control: WidthControl,
    /// The time of the last break, and the widest panel that Gauss–Seidel is trusted with.
    since: f64,
    widest_swept: f64,
}

impl ForwardIntegrator {
    /// An integrator at time 0, from a distribution.
    pub fn new(network: Arc<RateNetwork>, distribution: Vec<f64>, tolerance: PanelTolerance) -> Self {
        let fastest = network.links.iter().map(|link| link.weight).fold(f64::MIN_POSITIVE, f64::max);
        let width_control = WidthControl::new(1.0 / fastest);
        Self { network, time: 0.0, distribution, tolerance, width_control, since: 0.0, widest_swept: f64::MAX }
    }

    /// Lets the widths start afresh, after a jump in the distribution or in the rates.
    pub fn restart(&mut self) {
        self.width_control.restart();
        self.since = self.time;
    }

    /// Goes on as far as the tolerance allows, up to a limit that is within the piece.
    pub fn advance(&mut self, limit: f64, piece: Option<&RatePiece>) -> PanelProbabilities {
        let (start, narrowest) = (self.time, (NARROWEST_SHARE * self.time).max(NARROWEST));
        self.widest_swept = (self.widest_swept * RETRY_GROWTH).min(f64::MAX);
        loop {
            checkpoint();
            if self.width_control.width > self.widest_swept && self.worthwhile_ordering().is_none() {
                self.width_control.width = self.widest_swept;
            }
            let span = [start, self.width_control.end(start, narrowest, limit)];
            let (width, rates) = (span[1] - start, self.rates(span, piece));
            let solved = match self.worthwhile_ordering().filter(|_| width > self.widest_swept || self.is_tiny()) {
                Some(ordering) => Some(self.eliminate(&rates, ordering)),
                None => self.sweep(&rates),
            };
            let Some(values) = solved.or_else(|| (width <= 2.0 * narrowest).then(|| self.undefined())) else {
                self.widest_swept = width / 2.0;
                continue;
            };

            let shares: Vec<PanelPolynomial> = values.iter().map(PanelPolynomial::through).collect();
            let excess = worst(shares.iter().map(|share| self.tolerance.excess(share, span)));
            if excess <= 1.0 || width <= 2.0 * narrowest {
                self.width_control.accept(width, excess);
                self.time = span[1];
                self.distribution = shares.iter().map(|share| share.last().abs()).collect();
                return PanelProbabilities { start, end: span[1], shares };
            }
            self.width_control.reject(width, excess);
        }
    }

    /// The probability that has passed through the links over a stretch, each times its worth.
    pub fn flow(&self, stretch: &PanelProbabilities, piece: Option<&RatePiece>) -> f64 {
        let rates = self.network.links.iter().zip(self.rates([stretch.start, stretch.end], piece));
        let of_link = |(link, rate): (&RateLink, TermVector)| {
            link.worth * rate.component_mul(&stretch.shares[link.from].values()).dot(&TermVector::from(GAUSS.weights))
        };
        rates.filter(|(link, _)| link.worth != 0.0).map(of_link).sum()
    }

    /// A solution of NaN, for rates beyond what doubles can follow. The bound of the panel is then infinite.
    fn undefined(&self) -> Vec<TermVector> {
        vec![TermVector::repeat(f64::NAN); self.network.states]
    }

    fn is_tiny(&self) -> bool {
        self.network.states <= SWEEPING_A_STATE
    }

    /// The order of elimination, once the sweeps would have cost as much as that to come this far.
    fn worthwhile_ordering(&self) -> Option<&MarkowitzOrder> {
        let swept_panels = 1.0 + (self.time - self.since) / self.widest_swept;
        let ordering = (self.is_tiny() || self.widest_swept < f64::MAX).then(|| self.network.ordering())??;
        let sweeping = (SWEEPING_A_STATE * self.network.states + self.network.links.len()) as f64 * swept_panels;
        (self.is_tiny() || ordering.cost as f64 <= sweeping).then_some(ordering)
    }

    /// Each link's rate at the places of a panel, times its width.
    fn rates(&self, span: [f64; 2], piece: Option<&RatePiece>) -> Vec<TermVector> {
        let factors = piece.map(|piece| piece.values_over(span));
        let rate = |link: &RateLink| {
            let constant = TermVector::repeat(link.weight * (span[1] - span[0]));
            let varying = link.factors.iter().filter(|factor| **factor > 0).zip(factors.iter().cycle());
            varying.fold(constant, |rate, (factor, values)| rate.component_mul(&values[*factor as usize]))
        };
        self.network.links.iter().map(rate).collect()
    }

    /// What the distribution at the start brings into the panel.
    fn opening(&self) -> Vec<TermVector> {
        let unit = ON_VALUES.column_sum();
        self.distribution.iter().map(|share| unit * *share).collect()
    }

    fn eliminate(&self, rates: &[TermVector], ordering: &MarkowitzOrder) -> Vec<TermVector> {
        let mut balance = PanelBalance::new(self.network.states);
        balance.kept.fill(*ON_VALUES);
        balance.inflow = self.opening();
        for (link, rate) in self.network.links.iter().zip(rates) {
            match link.to {
                Some(to) => balance.add_flow(link.from, to, &TermMatrix::from_diagonal(rate)),
                None => balance.kept[link.from] += TermMatrix::from_diagonal(rate),
            }
        }
        balance.solve(ordering)
    }

    /// Solves a panel by Gauss–Seidel; `None` if it does not settle. It starts from 0, so that slow progress cannot
    /// pass for an end.
    fn sweep(&self, rates: &[TermVector]) -> Option<Vec<TermVector>> {
        let RateNetwork { states, links, .. } = &*self.network;
        let mut leaving = vec![TermVector::zeros(); *states];
        links.iter().zip(rates).for_each(|(link, rate)| leaving[link.from] += rate);
        let mut inverses: Vec<Option<Box<TermMatrix>>> = vec![None; *states];

        let (opening, mut values) = (self.opening(), vec![TermVector::zeros(); *states]);
        let negligible = SETTLED / self.tolerance.share * self.tolerance.floor;
        for _ in 0..MAX_SWEEPS {
            let (mut entering, mut is_settled) = (links.iter().zip(rates).peekable(), true);
            for state in 0..*states {
                let mut inflow = opening[state];
                while let Some((link, rate)) = entering.next_if(|(link, _)| link.to == Some(state)) {
                    inflow += rate.component_mul(&values[link.from]);
                }
                // Such a state only keeps a trace, since 0 would claim that it cannot be reached.
                if inflow.amax() <= SETTLED * negligible {
                    values[state] = TermVector::repeat(if inflow.amax() > 0.0 { TRACE } else { 0.0 });
                    continue;
                }
                let invert = || Box::new(inverse(&(*ON_VALUES + TermMatrix::from_diagonal(&leaving[state]))));
                let next = **inverses[state].get_or_insert_with(invert) * inflow;
                is_settled &= (next - values[state]).amax() <= SETTLED * next.amax() + negligible;
                values[state] = next;
            }
            if is_settled {
                return Some(values);
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A ring of states with a slow leak from the first.
    fn leaked_by(states: usize, time: f64) -> f64 {
        let link = |from, to, weight| RateLink { from, to: Some(to), weight, factors: [0, 0], worth: 0.0 };
        let ring = (0..states).map(|from| link(from, (from + 1) % states, 1.0));
        let network = RateNetwork::new(states + 1, ring.chain([link(0, states, 1e-18)]).collect());
        let start = (0..=states).map(|state| f64::from(state == 0)).collect();
        let mut forward = ForwardIntegrator::new(
            Arc::new(network),
            start,
            PanelTolerance { share: 1e-9, floor: 1e-25, is_strict: true },
        );
        let mut panels = 0;
        while forward.time < time {
            forward.advance(time, None);
            panels += 1;
        }
        assert!(panels < 400, "{panels}");
        forward.distribution[states]
    }

    #[test]
    fn a_few_panels_span_any_number_of_cycles() {
        for states in [2, 12] {
            let expected = -(-1.0 / states as f64).exp_m1();
            assert!((leaked_by(states, 1e18) / expected - 1.0).abs() < 1e-9, "{states}");
        }
    }
}
