//! Fits the centres of a normal mixture to weighted points, by expectation and maximisation.

use relitab_base::vector::add_multiple;

use crate::proposal::{Region, squared_length};

/// The most components of one fit.
const MAX_REGIONS: usize = 8;
/// The rounds of expectation and maximisation.
const ROUNDS: usize = 8;
/// Centres that are nearer to each other stand for one region.
const SAME_REGION: f64 = 2.0;
/// A coordinate of a centre is taken as it is if it exceeds so many of its standard errors.
const SIGNIFICANT: f64 = 3.5;
/// A region with less than this share of the mass is dropped.
const NEGLIGIBLE_MASS: f64 = 1e-6;

/// A point with its weight in a fit.
type Weighted = (Vec<f64>, f64);

/// The mass of some regions together.
pub(crate) fn total_mass(regions: &[Region]) -> f64 {
    regions.iter().map(|region| region.mass).sum()
}

fn are_the_same(first: &Region, second: &Region) -> bool {
    squared_distance(&first.centre, &second.centre) < SAME_REGION * SAME_REGION
}

/// Some regions, with those of some others that are new.
pub(crate) fn joined(mut regions: Vec<Region>, others: impl Iterator<Item = Region>) -> Vec<Region> {
    for other in others {
        if !regions.iter().any(|known| are_the_same(known, &other)) {
            regions.push(other);
        }
    }
    regions
}

fn squared_distance(first: &[f64], second: &[f64]) -> f64 {
    squared_length(first.iter().zip(second).map(|(first, second)| first - second))
}

/// The regions of some weighted points, as the components of a mixture with unit variances.
pub(crate) fn regions_of(points: &[Weighted]) -> Vec<Region> {
    let (mut regions, total) = (first_regions(points), points.iter().map(|(_, weight)| weight).sum::<f64>());
    for _ in 0..ROUNDS {
        let shares: Vec<Vec<f64>> = points.iter().map(|(point, _)| shares_of(point, &regions)).collect();
        let of_a_region = |index: usize| {
            region_of(
                points
                    .iter()
                    .zip(&shares)
                    .map(|((point, weight), shares)| (&point[..], weight / total * shares[index])),
            )
        };
        let mut found =
            Vec::from_iter((0..regions.len()).map(of_a_region).filter(|region| region.mass > NEGLIGIBLE_MASS));
        found.sort_by(|first, second| second.mass.total_cmp(&first.mass));
        regions.clear();
        for region in found {
            match regions.iter_mut().find(|known| are_the_same(known, &region)) {
                Some(known) => known.mass += region.mass,
                None => regions.push(region),
            }
        }
    }
    regions.into_iter().map(|region| Region { mass: region.mass * total, ..region }).collect()
}

/// Regions at points that are heavy, and far from those before them.
fn first_regions(points: &[Weighted]) -> Vec<Region> {
    let (mut regions, mut distances) = (Vec::new(), vec![f64::MAX.sqrt(); points.len()]);
    for _ in 0..MAX_REGIONS.min(points.len()) {
        let merit = |index: &usize| points[*index].1 * distances[*index];
        let next =
            (0..points.len()).max_by(|first, second| merit(first).total_cmp(&merit(second))).expect("there is a point");
        for (distance, (point, _)) in distances.iter_mut().zip(points) {
            *distance = distance.min(squared_distance(point, &points[next].0));
        }
        regions.push(Region { centre: points[next].0.clone(), mass: 1.0 });
    }
    regions
}

/// The probability that a point belongs to each region.
fn shares_of(point: &[f64], regions: &[Region]) -> Vec<f64> {
    let logarithm = |region: &Region| libm::log(region.mass) - squared_distance(point, &region.centre) / 2.0;
    let logarithms: Vec<f64> = regions.iter().map(logarithm).collect();
    let greatest = logarithms.iter().copied().fold(f64::MIN, f64::max);
    let total: f64 = logarithms.iter().map(|logarithm| libm::exp(logarithm - greatest)).sum();
    logarithms.iter().map(|logarithm| libm::exp(logarithm - greatest) / total).collect()
}

/// The weighted mean of some points. The coordinates that noise could explain are shrunk together (James and Stein,
/// 1961), since in many dimensions their noise would spoil the weights.
pub(crate) fn region_of<'p>(points: impl Iterator<Item = (&'p [f64], f64)>) -> Region {
    let (mut centre, mut mass, mut squares) = (Vec::new(), 0.0, 0.0);
    for (point, weight) in points {
        centre.resize(point.len(), 0.0);
        add_multiple(&mut centre, weight, point);
        (mass, squares) = (mass + weight, squares + weight * weight);
    }
    centre.iter_mut().for_each(|coordinate| *coordinate /= mass);

    let noise = squares / (mass * mass);
    let is_small = |coordinate: &f64| coordinate * coordinate < SIGNIFICANT * SIGNIFICANT * noise;
    let small = Vec::from_iter(centre.iter().copied().filter(is_small));
    let of_noise = noise * (small.len() as f64 + 2.0 * (small.len() as f64).sqrt());
    let kept = (1.0 - of_noise / squared_length(small.into_iter())).max(0.0);
    centre.iter_mut().filter(|coordinate| is_small(coordinate)).for_each(|coordinate| *coordinate *= kept);
    Region { centre, mass }
}
