//! Finds the regions that matter to a rare event or to a heavy tail, by the cross-entropy method (Rubinstein, 1997).
//!
//! Each stage draws from the last mixture, and fits the next to the weighted points by expectation and maximisation.
//! Only the centres are fitted, since a narrower component would give weights without a bound.

use relitab_base::vector::add_multiple;
use relitab_base::{Error, Result};

use crate::batch::{Batch, mixed};
use crate::proposal::{Proposal, Region, squared_length};
use crate::rays::{Ray, beyond, regions_on_rays};
use crate::regions::{joined, region_of, regions_of, total_mass};
use crate::trials::{Outcome, Trial, Trials};

/// An event of a lower probability is rare.
pub(crate) const RARE: f64 = 0.03;
/// The trials of one stage: where they are quick, and where they are not.
const TRIALS_A_STAGE: [usize; 2] = [4096, 1024];
/// The share of a stage's trials that leads to the next.
const ELITE: f64 = 0.1;
/// A stage gains a factor of ten or more, so this many reach any probability of use.
const MAX_STAGES: usize = 40;
/// A search that stops coming nearer starts again from its best point so many times.
const MAX_RESTARTS: usize = 3;
/// On a plane, the mean step of the best tenth of the trials is 1.75. A much shorter one shows no direction.
const LEAST_SLOPE: f64 = 0.5;
/// The stages that fit a mixture to the terms of a mean.
const REFINEMENTS: usize = 3;
/// The most regions that one stage hands to the next. With more, a fit would have to blend those that they split into.
const CARRIED: usize = 3;
/// A further region of an event is sought while it may hold this share of what has been found.
const WORTH_A_SEARCH: f64 = 1e-4;
/// Among several regions, one search may fail by chance. The event is taken as covered when so many fail in a row.
const FAILURES_IN_A_ROW: usize = 5;
/// An event that falls into more regions is refused.
const MAX_REGIONS_OF_AN_EVENT: usize = 400;
/// The most dimensions in which rays alone may stand for an event: widely spread points then see the rest of it.
const MAX_DIMENSIONS_FOR_RAYS: usize = 4;

/// The event that a search leads to.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    /// That in which an outcome times a sign is at most a bound.
    AtMost { outcome: Outcome, sign: f64, bound: f64 },
    /// That in which the value times a sign is so low that it has this probability.
    Level { level: f64, sign: f64 },
}

/// The search of one estimate, whose stages each have points of their own.
pub(crate) struct Search<'t> {
    pub trials: &'t mut dyn Trials,
    pub seed: u64,
}

impl Search<'_> {
    fn trials_a_stage(&self) -> usize {
        TRIALS_A_STAGE[usize::from(!self.trials.is_quick())]
    }

    fn stage<'p>(&mut self, outcome: Outcome, proposal: &'p Proposal) -> Result<(Batch<'p>, Vec<Trial>)> {
        self.seed = mixed(self.seed, 0);
        let batch = Batch { proposal: Some(proposal), seed: self.seed, indices: 0..self.trials_a_stage() };
        self.trials.run(outcome, &batch).map(|trials| (batch, trials))
    }

    fn fitted(&self, batch: &Batch, weights: impl Iterator<Item = f64>) -> Vec<Region> {
        let counting = weights.enumerate().filter(|(_, weight)| weight.is_normal());
        let point =
            |(index, weight)| (batch.scores(index, self.trials.dimensions()), weight / batch.indices.len() as f64);
        regions_of(&Vec::from_iter(counting.map(point)))
    }

    /// The regions of an event, with their probabilities. One search finds only a few, so it is made again away from
    /// those that are known, as Der Kiureghian and Dakessian (1998) do for design points.
    pub fn regions_of_an_event(&mut self, goal: Goal) -> Result<Vec<Region>> {
        let ((mut regions, goal), mut failures) = (self.further_regions(goal, &[])?, 0);
        while failures < regions.len().min(FAILURES_IN_A_ROW) && total_mass(&regions) < RARE {
            let (further, _) = self.further_regions(goal, &regions)?;
            if total_mass(&further) <= WORTH_A_SEARCH * total_mass(&regions) {
                failures += 1;
                continue;
            }
            failures = 0;
            regions.extend(further);
            if regions.len() > MAX_REGIONS_OF_AN_EVENT {
                let error = format!("this rare event can happen in more than {MAX_REGIONS_OF_AN_EVENT} separate ways");
                return Err(
                    Error::accuracy(error).hint("take the probability of each part by itself, and combine them")
                );
            }
        }
        match goal {
            Goal::AtMost { outcome: Outcome::Value, sign, bound } => {
                self.with_rays(regions, |value| sign * value <= bound)
            }
            _ => Ok(regions),
        }
    }

    /// Some regions of an event that lie away from the known ones, and the event with its bound. There are none if the
    /// trials stop coming nearer to it.
    fn further_regions(&mut self, goal: Goal, known: &[Region]) -> Result<(Vec<Region>, Goal)> {
        let (outcome, sign) = match goal {
            Goal::AtMost { outcome, sign, .. } => (outcome, sign),
            Goal::Level { sign, .. } => (Outcome::Value, sign),
        };
        let of_the_known = Proposal::at(known, 1.0);
        let (mut proposal, mut was_reached, mut earlier) = (Proposal::default(), false, [f64::INFINITY; 2]);
        let mut restarts = 0..MAX_RESTARTS;
        for _ in 0..MAX_STAGES {
            let (batch, mut trials) = self.stage(outcome, &proposal)?;
            for (index, trial) in trials.iter_mut().enumerate().filter(|_| !known.is_empty()) {
                if of_the_known.favours(&batch.scores(index, self.trials.dimensions())) {
                    trial.value = f64::NAN;
                }
            }
            let height = |trial: &Trial| if trial.value.is_nan() { f64::INFINITY } else { sign * trial.value };
            let mut sorted = trials.clone();
            sorted.sort_by(|first, second| height(first).total_cmp(&height(second)));
            let bound = match goal {
                Goal::AtMost { bound, .. } => bound,
                Goal::Level { level, .. } => crate::interval::at_a_level(&sorted, level).map_or(f64::MIN, height),
            };
            let of_the_elite = height(&sorted[(ELITE * sorted.len() as f64) as usize]);
            let (threshold, is_reached) = (of_the_elite.max(bound), of_the_elite <= bound);
            if !is_reached && threshold >= earlier[0] {
                let best = (0..trials.len())
                    .min_by(|first, second| height(&trials[*first]).total_cmp(&height(&trials[*second])));
                let point = batch.scores(best.expect("a stage has trials"), self.trials.dimensions());
                let Some(region) =
                    restarts.next().map(|_| self.on_the_slope(point, outcome, sign)).transpose()?.flatten()
                else {
                    break;
                };
                (proposal, was_reached, earlier) = (Proposal::at(&[region], 1.0), false, [f64::INFINITY; 2]);
                continue;
            }
            let weights = trials.iter().map(|trial| if height(trial) <= threshold { trial.weight } else { 0.0 });
            let regions = self.fitted(&batch, weights);
            if total_mass(&regions) < WORTH_A_SEARCH * total_mass(known) {
                break;
            }
            // A second stage within the event places its centres well.
            if is_reached && (was_reached || proposal.is_plain()) {
                return Ok((regions, Goal::AtMost { outcome, sign, bound }));
            }
            proposal = Proposal::at(&regions[..regions.len().min(CARRIED)], 1.0);
            (was_reached, earlier) = (is_reached, [earlier[1], threshold]);
        }
        Ok((Vec::new(), goal))
    }

    /// The projection of a point on the line along which an outcome falls there; `None` if it is flat. Among many modes
    /// alike, whose mean is the origin, this picks one.
    fn on_the_slope(&mut self, point: Vec<f64>, outcome: Outcome, sign: f64) -> Result<Option<Region>> {
        let proposal = Proposal::at(&[Region { centre: point.clone(), mass: 1.0 }], 1.0);
        let (batch, trials) = self.stage(outcome, &proposal)?;
        let mut order = Vec::from_iter((0..trials.len()).filter(|index| !trials[*index].value.is_nan()));
        order.sort_by(|first, second| (sign * trials[*first].value).total_cmp(&(sign * trials[*second].value)));
        let step = |index: &usize| {
            let mut scores = batch.scores(*index, point.len());
            add_multiple(&mut scores, -1.0, &point);
            scores
        };
        let steps = Vec::from_iter(order.iter().take((ELITE * trials.len() as f64) as usize).map(step));
        let slope = region_of(steps.iter().map(|step| (&step[..], 1.0))).centre;
        let length = squared_length(slope.iter().copied());
        let along = slope.iter().zip(&point).map(|(slope, score)| slope * score).sum::<f64>() / length;
        Ok((length > LEAST_SLOPE * LEAST_SLOPE)
            .then(|| Region { centre: slope.iter().map(|slope| along * slope).collect(), mass: 1.0 }))
    }

    fn rays(&mut self, mass: impl Fn(&Ray, usize) -> f64) -> Result<Vec<Region>> {
        self.seed = mixed(self.seed, 0);
        let meant = self.trials_a_stage();
        regions_on_rays(self.trials, self.seed, meant, mass)
    }

    /// Some regions of an event, with those that one score alone leads to.
    pub fn with_rays(&mut self, regions: Vec<Region>, happens: impl Fn(f64) -> bool) -> Result<Vec<Region>> {
        if regions.is_empty() && self.trials.dimensions() > MAX_DIMENSIONS_FOR_RAYS {
            return Ok(regions);
        }
        let begins = |ray: &Ray, step: usize| happens(ray[step]) && !happens(ray[step - 1]);
        let mut on_rays = self.rays(|ray, step| if begins(ray, step) { beyond(step - 1) } else { 0.0 })?;
        on_rays.retain(|region| region.mass > WORTH_A_SEARCH * total_mass(&regions));
        // Only a bound on the mass of a ray's region is known, which must not take the trials from the others.
        let most = regions.iter().map(|region| region.mass).reduce(f64::max).unwrap_or(1.0);
        Ok(joined(regions, on_rays.into_iter().map(|region| Region { mass: region.mass.min(most), ..region })))
    }

    /// The regions in which one far score may add more than `least` to the mean of a term, and more than it does nearer by.
    pub fn late_rises(&mut self, least: f64, term: impl Fn(f64) -> f64) -> Result<Vec<Region>> {
        let added = |ray: &Ray, step: usize| (term(ray[step]) - term(ray[step - 1])).abs() * beyond(step - 1);
        let least = least / self.trials.dimensions() as f64;
        self.rays(|ray, step| if added(ray, step) > added(ray, step - 1).max(least) { added(ray, step) } else { 0.0 })
    }

    /// The regions that hold the mean of the size of a term, with those of some rare events, which may.
    pub fn regions_of_a_mean(&mut self, rare: Vec<Region>, term: impl Fn(f64) -> f64) -> Result<Vec<Region>> {
        // What an event adds to the mean is not known yet, so each is tried as often.
        let with_mass = |mass: f64| rare.iter().map(move |region| Region { mass, ..region.clone() });
        let mut regions = Vec::from_iter(with_mass(1.0));
        for _ in 0..REFINEMENTS {
            let proposal = Proposal::defensive(&regions, self.trials.dimensions());
            let (batch, trials) = self.stage(Outcome::Value, &proposal)?;
            let fitted = self.fitted(&batch, trials.iter().map(|trial| trial.weight * term(trial.value).abs()));
            let of_each = total_mass(&fitted).max(f64::MIN_POSITIVE) / rare.len() as f64;
            regions = joined(fitted, with_mass(of_each));
        }
        Ok(regions)
    }
}
