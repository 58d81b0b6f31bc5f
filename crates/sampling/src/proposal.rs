//! The density from which importance sampling draws: a mixture of shifted standard normal laws.
//!
//! A share of the points is not moved, which bounds every weight (Hesterberg, 1995). Another share is spread widely, so
//! that a region which the search has missed shows as a wide interval.

/// The share of the points that are not moved.
const PLAIN_SHARE: f64 = 0.2;
/// The share of the points that are spread widely.
const WIDE_SHARE: f64 = 0.1;
/// In more dimensions, a widely spread point has no weight to speak of.
const MAX_WIDE_DIMENSIONS: usize = 30;
/// The least standard deviation of the widely spread points.
const LEAST_SPREAD: f64 = 1.5;

/// The centre of a region that matters, and the part of the whole that it holds.
#[derive(Debug, Clone)]
pub(crate) struct Region {
    pub centre: Vec<f64>,
    pub mass: f64,
}

/// A mixture of normal laws with independent coordinates; the standard one if it has no component.
#[derive(Debug, Clone, Default)]
pub(crate) struct Proposal(Vec<Component>);

#[derive(Debug, Clone)]
struct Component {
    share: f64,
    /// The coordinates of the mean that are not 0.
    centre: Vec<(usize, f64)>,
    /// The standard deviation of each coordinate. Only a component at the origin has another than 1.
    spread: f64,
}

/// The sum of the squares of some coordinates.
pub(crate) fn squared_length(coordinates: impl Iterator<Item = f64>) -> f64 {
    coordinates.map(|coordinate| coordinate * coordinate).sum()
}

impl Proposal {
    /// The mixture that has a component at each region, with a total share. The shares follow the roots of the masses,
    /// so that a small region is still seen often.
    pub fn at(regions: &[Region], share: f64) -> Self {
        let total: f64 = regions.iter().map(|region| region.mass.sqrt()).sum();
        let component = |Region { centre, mass }: &Region| Component {
            share: share * mass.sqrt() / total,
            centre: centre.iter().copied().enumerate().filter(|(_, shift)| *shift != 0.0).collect(),
            spread: 1.0,
        };
        Self(regions.iter().map(component).collect())
    }

    /// The mixture at some regions, with the points that are not moved and those that are spread widely.
    pub fn defensive(regions: &[Region], dimensions: usize) -> Self {
        let wide_share = if dimensions <= MAX_WIDE_DIMENSIONS { WIDE_SHARE } else { 0.0 };
        let of_regions = if regions.is_empty() { 0.0 } else { 1.0 - PLAIN_SHARE - wide_share };
        let farthest = regions.iter().map(|region| squared_length(region.centre.iter().copied())).fold(0.0, f64::max);
        let spread = (1.0 + farthest / dimensions as f64).sqrt().max(LEAST_SPREAD);

        let mut mixture = Self::at(regions, of_regions);
        mixture.0.extend((wide_share > 0.0).then_some(Component { share: wide_share, centre: Vec::new(), spread }));
        mixture.0.push(Component { share: 1.0 - of_regions - wide_share, centre: Vec::new(), spread: 1.0 });
        mixture
    }

    /// Whether this is the standard normal law itself.
    pub fn is_plain(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether a point is likelier in some component than in the standard law.
    pub fn favours(&self, scores: &[f64]) -> bool {
        self.0.iter().any(|component| component.log_ratio(scores) > 0.0)
    }

    /// Moves standard scores to the component that a level from 0 to 1 chooses, and gives their likelihood ratio.
    pub fn move_a_point(&self, mut level: f64, scores: &mut [f64]) -> f64 {
        let is_chosen = |component: &&Component| {
            level -= component.share;
            level < 0.0
        };
        let chosen = self.0.iter().find(is_chosen).unwrap_or(&self.0[self.0.len() - 1]);
        scores.iter_mut().for_each(|score| *score *= chosen.spread);
        chosen.centre.iter().for_each(|(dimension, shift)| scores[*dimension] += shift);
        1.0 / self.0.iter().map(|component| component.share * libm::exp(component.log_ratio(scores))).sum::<f64>()
    }
}

impl Component {
    /// The logarithm of the component's density over the standard one.
    fn log_ratio(&self, scores: &[f64]) -> f64 {
        if self.spread == 1.0 {
            return self.centre.iter().map(|(dimension, shift)| shift * (scores[*dimension] - shift / 2.0)).sum();
        }
        let widening = squared_length(scores.iter().copied()) / 2.0 * (1.0 - 1.0 / (self.spread * self.spread));
        widening - scores.len() as f64 * libm::log(self.spread)
    }
}
