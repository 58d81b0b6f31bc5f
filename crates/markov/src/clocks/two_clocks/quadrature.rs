//! Integrals of polynomials against a law, over any stretch of time.

use relitab_base::Result;
use relitab_laws::{Law, QuadratureNode, Tails};

use super::nodal::NodalBasis;

/// A panel is narrow enough if Gauss's rules of these two sizes agree on its mass.
const RULES: [usize; 2] = [5, 12];
/// The share within which they must agree. The rules that are used have twice the nodes of the smaller to spare.
const AGREEING: f64 = 1e-6;
/// A panel of this share of the shortest cell is not cut further. Its density is taken to be even.
const NARROWEST: f64 = 1e-6;
/// Nor is one of this share of its own time, where doubles have few digits left.
const UNRESOLVED: f64 = 1e-10;
/// A panel with less probability than this is not cut further.
const NEGLIGIBLE_MASS: f64 = 1e-60;
/// The levels at whose quantiles the panels start, so that no peak lies unseen between nodes.
const LEVELS: [f64; 5] = [1e-40, 1e-16, 1e-6, 1e-2, 0.25];

/// A law with panels over which its density is smooth.
pub struct LawPanels {
    pub law: Law,
    pub atoms: Vec<QuadratureNode>,
    /// The ends of the panels in ascending order, from 0 on.
    pub edges: Vec<f64>,
    /// The panels at a singular end, each with its mean density.
    even: Vec<([f64; 2], f64)>,
    has_density: bool,
}

impl LawPanels {
    /// The panels of a law up to `end`, for cells that are no narrower than `shortest_cell`.
    pub fn new(law: &Law, end: f64, shortest_cell: f64) -> Result<Self> {
        let mut open = law.jumps()?;
        for (_, by, part) in law.parts().into_iter().filter(|(.., part)| part.has_density()) {
            let both =
                |level: f64| [Tails { below: level, above: 1.0 - level }, Tails { below: 1.0 - level, above: level }];
            open.extend(LEVELS.into_iter().flat_map(both).map(|level| by + part.quantile(level)));
        }
        open.retain(|edge| *edge > NARROWEST * shortest_cell && *edge < end);
        open.push(end);
        open.sort_by(|first, second| second.total_cmp(first));
        open.dedup();

        let mut panels = Self {
            law: law.clone(),
            atoms: law.atoms()?,
            edges: vec![0.0],
            even: Vec::new(),
            has_density: law.has_density(),
        };
        let mut low = 0.0;
        while let Some(high) = open.last().copied() {
            let [rough, fine] = RULES.map(|nodes| panels.mass_by_rule(low, high, nodes));
            let is_smooth = (rough - fine).abs() <= AGREEING * fine + NEGLIGIBLE_MASS && fine.is_finite();
            if !is_smooth && high - low > (NARROWEST * shortest_cell).max(UNRESOLVED * high) {
                open.push(if low == 0.0 {
                    high / 3.0
                } else if high > 4.0 * low {
                    (low * high).sqrt()
                } else {
                    (low + high) / 2.0
                });
                continue;
            }
            if !is_smooth {
                panels.even.push(([low, high], panels.mass_between(low, high) / (high - low)));
            }
            low = *panels.edges.push_mut(high);
            open.pop();
        }
        Ok(panels)
    }

    fn mass_by_rule(&self, low: f64, high: f64, nodes: usize) -> f64 {
        NodalBasis::with(nodes)
            .nodes()
            .map(|(place, weight)| weight * (high - low) * self.density(low + place * (high - low)))
            .sum()
    }

    /// The probability between two times, without the atoms.
    fn mass_between(&self, low: f64, high: f64) -> f64 {
        let [early, late] = [low, high].map(|time| self.law.tails(time));
        let whole = if late.below < early.above { late.below - early.below } else { early.above - late.above };
        (whole - self.law.mass(high)).max(0.0)
    }

    /// The density at a time.
    #[inline]
    pub fn density(&self, time: f64) -> f64 {
        match self.even.iter().find(|([low, high], _)| (*low..=*high).contains(&time)) {
            Some((_, mean)) => *mean,
            None if self.has_density => self.law.density(time),
            None => 0.0,
        }
    }
}

/// Hands `visit` the nodes of a rule over a stretch, in pieces that end at some `cuts`. A node is its offset from the
/// start, which keeps its digits where the stretch is far shorter than the start, and its weight.
#[inline]
pub fn for_each_node(start: f64, width: f64, cuts: &[f64], rule: &NodalBasis, mut visit: impl FnMut(f64, f64)) {
    let within = cuts[cuts.partition_point(|cut| *cut <= start)..].iter().map(|cut| cut - start);
    let mut low = 0.0;
    for high in within.take_while(|offset| *offset < width).chain([width]) {
        for (place, weight) in rule.nodes().filter(|_| high > low) {
            visit(low + place * (high - low), weight * (high - low));
        }
        low = high;
    }
}

/// Some times in ascending order, each once.
pub fn merged(times: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut all: Vec<f64> = times.into_iter().collect();
    all.sort_by(f64::total_cmp);
    all.dedup();
    all
}
