//! The law of a sum of independent times.
//!
//! Where no family has it, its density f(t) = ∫ f₁(x) f₂(t - x) dx is tabulated as a formula's is. Its mean, its
//! variance, its transform and its samples come from the two laws themselves.

use std::cell::Cell;
use std::sync::Arc;

use rand_pcg::Pcg64Mcg;
use relitab_arithmetic::Bounded;
use relitab_base::number::NEGLIGIBLE;
use relitab_base::{Error, Mesh, Result};
use relitab_calculus::{Breakpoint, Listed, integral};

use super::Law;
use super::family::{ClosedMoment, Family};
use super::form::Form;
use super::gamma::Gamma;
use super::{LAW_ERROR, normal, poisson};
use crate::{FormulaKind, Tails};

/// No forms, since a sum is made of other laws.
pub(super) const FORMS: &[Form] = &[];

/// The most pairs of values of two laws without a density.
const MAX_PAIRS: usize = 20_000_000;
/// The most values of a law that is added to one with a density. Each makes a part of a mixture.
const MAX_SHIFTS: usize = 5000;
/// Where rounding a time moves the density by less than this share, the time is in the bulk of the law.
const BULK: f64 = 1e-13;

/// The sum of two times with densities.
#[derive(Debug, Clone, PartialEq)]
pub struct Convolution {
    terms: Arc<[Law; 2]>,
    table: Arc<Law>,
}

fn too_many_values() -> Error {
    Error::accuracy("this sum has too many values")
}

impl Law {
    /// The law of X + Y for independent X and Y, and the relative error of its probabilities.
    pub fn convolution(&self, other: &Self) -> Result<(Self, f64)> {
        if self.mass(f64::INFINITY) + other.mass(f64::INFINITY) > 0.0 && (self.has_density() || other.has_density()) {
            return Err(Error::input("a time that may be infinite can only be added to a table"));
        }
        match [self, other].map(Law::has_density) {
            [false, false] => {
                self.closed_sum(other).map_or_else(|| sum_of_tables(self, other), Ok).map(|law| (law, 0.0))
            }
            [true, false] => other.convolution(self),
            [false, true] => {
                let atoms =
                    Some(self.atoms()?).filter(|atoms| atoms.len() <= MAX_SHIFTS).ok_or_else(too_many_values)?;
                let shifted = atoms.iter().map(|atom| Ok((atom.weight, other.shifted(atom.time)?)));
                Ok((Self::mixture(shifted.collect::<Result<_>>()?)?, 0.0))
            }
            [true, true] => {
                let (mut parts, mut error) = (Vec::new(), 0.0_f64);
                for (of_first, first_shift, first) in self.parts() {
                    for (of_second, second_shift, second) in other.parts() {
                        let (sum, of_the_sum) = sum_of_parts(&first, &second)?;
                        parts.push((of_first * of_second, sum.shifted(first_shift + second_shift)?));
                        error = error.max(of_the_sum);
                    }
                }
                Ok((Self::mixture(parts)?, error))
            }
        }
    }

    /// The law of a sum, if it is of a known family.
    fn closed_sum(&self, other: &Self) -> Option<Self> {
        let as_gamma = |law: &Self| match law {
            Self::Gamma(gamma) => Some(*gamma),
            _ => Some(Gamma { shape: 1.0, scale: 1.0 / law.rate()? }),
        };
        let mean = || Some(self.moment(1.0).ok()? + other.moment(1.0).ok()?);
        match (self, other) {
            (Self::Normal(_), Self::Normal(_)) => {
                normal::with_moments(mean()?, (self.variance().ok()? + other.variance().ok()?).sqrt()).ok()
            }
            (Self::Poisson(_), Self::Poisson(_)) => poisson::with_mean(mean()?).ok(),
            _ => {
                let (first, second) = (as_gamma(self)?, as_gamma(other)?);
                (first.scale == second.scale)
                    .then_some(Self::Gamma(Gamma { shape: first.shape + second.shape, ..first }))
            }
        }
    }
}

fn sum_of_tables(first: &Law, second: &Law) -> Result<Law> {
    let (firsts, seconds) = (first.atoms()?, second.atoms()?);
    if firsts.len() * seconds.len() > MAX_PAIRS {
        return Err(too_many_values());
    }
    // The values count as they are typed, so that 0.1 + 0.2 is 0.3.
    let [firsts, seconds] = [firsts, seconds]
        .map(|atoms| Vec::from_iter(atoms.iter().map(|atom| (Bounded::typed(atom.time), atom.weight))));
    let pairs =
        firsts.iter().flat_map(|first| seconds.iter().map(|second| (first.0.plus(second.0).value, first.1 * second.1)));
    Law::discrete(pairs.collect())
}

/// The sum of two laws that are neither shifted nor mixed.
fn sum_of_parts(first: &Law, second: &Law) -> Result<(Law, f64)> {
    if !first.has_density() || !second.has_density() {
        return first.convolution(second);
    }
    if first.has_atoms() || second.has_atoms() {
        return Err(Error::input("a life with masses cannot be added to a time with a density"));
    }
    if let Some(closed) = first.closed_sum(second) {
        return Ok((closed, 0.0));
    }
    let (own, others) = (first.breakpoints()?, second.breakpoints()?);
    let sums = own.iter().flat_map(|own| {
        others.iter().map(|other| Breakpoint { at: own.at.plus(other.at), kind: own.kind.min(other.kind) })
    });
    let range = [first.least() + second.least(), first.greatest() + second.greatest()];
    let error_in_the_bulk = Cell::new(LAW_ERROR);
    let density = |time: Bounded| {
        // Each half is integrated from its own law's start, where that density may be infinite.
        let middle = match [first, second].map(Law::least) {
            [low, other] if (low + other).is_finite() => low + (time.value - low - other) / 2.0,
            [low, _] if low.is_finite() => f64::INFINITY,
            _ => f64::NEG_INFINITY,
        };
        let early = part_of_the_density([first, second], [&own, &others], time.value, middle)?;
        let sum = early.plus(part_of_the_density([second, first], [&others, &own], time.value, time.value - middle)?);
        let noise = noise_near_an_end(time.value, time.value, range);
        if noise < BULK && sum.value > NEGLIGIBLE {
            error_in_the_bulk.set(error_in_the_bulk.get().max(sum.relative_error()));
        }
        Ok(sum.widened(sum.value * noise))
    };
    let (table, error) =
        Law::from_formula(FormulaKind::Density, &mut Listed::new(density, sums.collect(), Mesh::First), range)?;
    Ok((
        Law::Convolution(Convolution { terms: Arc::new([first.clone(), second.clone()]), table: Arc::new(table) }),
        // Next to an end, the error is that of rounding the time, for which every function of a law allows.
        error.min(error_in_the_bulk.get() + BULK),
    ))
}

/// The relative error of a density at a time that is rounded as a number of some `size` is. Towards an end of its
/// support, a density is a small power of the distance.
fn noise_near_an_end(time: f64, size: f64, support: [f64; 2]) -> f64 {
    let of_an_end = |end: f64| if end == 0.0 { 0.0 } else { 4.0 * f64::EPSILON * size.abs() / (time - end).abs() };
    (of_an_end(support[0]) + of_an_end(support[1])).min(1.0)
}

/// ∫ f₁(x) f₂(t - x) dx over the x up to `end`.
fn part_of_the_density(
    [first, second]: [&Law; 2],
    [own, others]: [&[Breakpoint]; 2],
    time: f64,
    end: f64,
) -> Result<Bounded> {
    let range = [first.least().max(time - second.greatest()), first.greatest().min(time - second.least()).min(end)];
    if range[0] >= range[1] {
        return Ok(Bounded::exact(0.0));
    }
    let mirrored = others.iter().map(|point| Breakpoint { at: Bounded::exact(time - point.at.value), ..*point });
    let product = |x: Bounded| {
        let factors = [first.density(x.value), second.density(time - x.value)];
        let product = if factors.contains(&0.0) { 0.0 } else { factors[0] * factors[1] };
        let size = time.abs().max(x.value.abs());
        let noise = noise_near_an_end(x.value, x.value, [first.least(), first.greatest()])
            + noise_near_an_end(time - x.value, size, [second.least(), second.greatest()]);
        Ok(Bounded::computed(
            product,
            noise + LAW_ERROR * (1.0 + libm::log(product.clamp(f64::MIN_POSITIVE, f64::MAX)).abs()),
        ))
    };
    integral(&mut Listed::new(product, own.iter().copied().chain(mirrored).collect(), Mesh::First), range)
}

impl Convolution {
    fn both(&self, of: impl Fn(&Law) -> Result<f64>) -> Option<[f64; 2]> {
        Some([of(&self.terms[0]).ok()?, of(&self.terms[1]).ok()?])
    }
}

impl Family for Convolution {
    fn parameters(&self) -> Vec<f64> {
        self.terms.iter().flat_map(Law::fingerprint).collect()
    }

    fn scale(&self) -> f64 {
        self.table.family().scale()
    }

    fn support(&self) -> (f64, f64) {
        self.table.family().support()
    }

    fn tails(&self, time: f64) -> Tails {
        self.table.tails(time)
    }

    fn density(&self, time: f64) -> f64 {
        self.table.density(time)
    }

    fn kinks(&self) -> Vec<f64> {
        self.table.family().kinks()
    }

    fn density_error(&self, time: f64) -> f64 {
        self.table.density_error(time)
    }

    fn tail_index(&self) -> f64 {
        self.terms[0].tail_index().min(self.terms[1].tail_index())
    }

    fn moment(&self, order: f64) -> ClosedMoment {
        let means = self.both(|law| law.moment(1.0)).filter(|_| order == 1.0).map(|[first, second]| first + second);
        means.map_or(ClosedMoment::Unknown, |mean| ClosedMoment::finite_if(mean.is_finite(), || mean))
    }

    fn variance(&self) -> Option<f64> {
        self.both(Law::variance).map(|[first, second]| first + second)
    }

    fn transform(&self, s: f64) -> Option<f64> {
        self.both(|law| law.transform(s)).map(|[first, second]| first * second)
    }

    fn sample(&self, random: &mut Pcg64Mcg) -> Option<f64> {
        Some(self.terms[0].sample(random) + self.terms[1].sample(random))
    }
}
