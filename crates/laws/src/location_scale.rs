//! The estimate of a location-scale family from failures and suspensions, by Newton's method with exact derivatives.
//!
//! With z = b y - a, where b is the reciprocal of the scale, the log-likelihood is concave in (a, b) if the standard density
//! is log-concave (Burridge, 1981). A point at which its gradient is 0 is then the only maximum.

use relitab_base::threads::checkpoint;

use crate::special::normal_hazard;

/// The most steps of Newton's method.
const MAX_STEPS: usize = 60;
/// The longest step in a, which is in units of the scale.
const LONGEST_SHIFT: f64 = 2.0;
/// The greatest share by which one step changes b.
const LONGEST_STRETCH: f64 = 0.5;
/// A step this short is the last. The information is that from before it, and so has about as many digits.
const LAST_STEP: f64 = 1e-10;
/// So many terms are summed before their sum is added to the total, which keeps the rounding small.
const BLOCK: usize = 1024;

/// The law of (y - location) / scale.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Standard {
    SmallestExtreme,
    LargestExtreme,
    Logistic,
    Normal,
}

/// Units that failed at y, or that still worked then.
pub(crate) struct Unit {
    pub y: f64,
    pub count: f64,
    pub has_failed: bool,
}

/// The location and the scale that are likeliest.
pub(crate) struct LocationScale {
    pub values: [f64; 2],
    pub errors: [f64; 2],
    /// A square root B of their covariance, which is B Bᵀ.
    pub spread: [[f64; 2]; 2],
}

/// The gradient of the log-likelihood in (a, b), and the observed information.
#[derive(Default, Clone, Copy)]
struct Derivatives {
    gradient: [f64; 2],
    /// The entries (a, a), (a, b) and (b, b).
    information: [f64; 3],
    /// The sum of the sizes of the gradient's terms.
    size: f64,
}

impl Standard {
    /// The first derivative and minus the second of ln f(z) for a failure, or of ln S(z) for a suspension.
    #[inline(always)]
    fn derivatives(self, z: f64, has_failed: bool) -> [f64; 2] {
        match self {
            Self::SmallestExtreme => {
                let hazard = libm::exp(z);
                [f64::from(has_failed) - hazard, hazard]
            }
            Self::LargestExtreme if has_failed => [libm::expm1(-z), libm::exp(-z)],
            Self::LargestExtreme => {
                let exceedances = libm::exp(-z).max(f64::MIN_POSITIVE);
                let hazard = exceedances / libm::expm1(exceedances);
                [-hazard, hazard * (hazard + exceedances - 1.0)]
            }
            Self::Logistic => {
                let (below, times) = (1.0 / (1.0 + libm::exp(-z)), 1.0 + f64::from(has_failed));
                [f64::from(has_failed) - times * below, times * below * (1.0 - below)]
            }
            Self::Normal if has_failed => [-z, 1.0],
            Self::Normal => {
                let hazard = normal_hazard(z);
                [-hazard, hazard * (hazard - z)]
            }
        }
    }

    /// The estimate; `None` if Newton's method does not reach one.
    pub fn estimate(self, mut units: Vec<Unit>) -> Option<LocationScale> {
        let of_failures = |term: fn(&Unit) -> f64| {
            units.iter().filter(|unit| unit.has_failed).map(|unit| unit.count * term(unit)).sum::<f64>()
        };
        let failures = of_failures(|_| 1.0);
        let centre = of_failures(|unit| unit.y) / failures;
        let (count, squares) = units.iter().fold((0.0, 0.0), |(count, squares), unit| {
            (count + unit.count, squares + unit.count * (unit.y - centre).powi(2))
        });
        let (width, largest) = ((squares / count).sqrt(), units.iter().map(|unit| unit.y.abs()).fold(0.0, f64::max));
        units.iter_mut().for_each(|unit| unit.y = (unit.y - centre) / width);

        let [mut a, mut b] = [libm::log(count / failures).min(LONGEST_SHIFT), 1.0];
        for _ in 0..MAX_STEPS {
            let Derivatives { gradient, information: [aa, ab, bb], size } = self.sums(&units, [a, b], failures);
            let determinant =
                Some(aa * bb - ab * ab).filter(|determinant| determinant.is_normal() && *determinant > 0.0)?;
            let step = [bb * gradient[0] - ab * gradient[1], aa * gradient[1] - ab * gradient[0]]
                .map(|part| part / determinant);
            let share = (LONGEST_SHIFT / step[0].abs()).min(LONGEST_STRETCH * b / step[1].abs()).min(1.0);
            [a, b] = [a + share * step[0], b + share * step[1]];
            if step[0].abs().max(step[1].abs() / b) > LAST_STEP {
                continue;
            }

            // Each z is off by the rounding of its y, and each sum by that of a block and of the blocks.
            let roundings =
                (units.len().min(BLOCK) + units.len() / BLOCK) as f64 + 8.0 * (1.0 + a.abs() + b * largest / width);
            let [a_error, b_error] =
                [bb + ab.abs(), aa + ab.abs()].map(|entries| roundings * f64::EPSILON * size * entries / determinant);
            let (scale, stretch_error) = (width / b, b_error / b);
            // The columns of the inverse of the information's Cholesky factor.
            let columns = [[aa.sqrt().recip(), 0.0], [-ab / (aa * determinant).sqrt(), (aa / determinant).sqrt()]];
            return Some(LocationScale {
                values: [centre + scale * a, scale],
                errors: [
                    scale * (a_error + a.abs() * stretch_error) + 2.0 * f64::EPSILON * largest,
                    scale * stretch_error,
                ],
                spread: [columns.map(|[da, db]| scale * (da - a * db / b)), columns.map(|[_, db]| -scale * db / b)],
            });
        }
        None
    }

    fn sums(self, units: &[Unit], [a, b]: [f64; 2], failures: f64) -> Derivatives {
        // Each failure adds ln b to the log-likelihood.
        let mut total = Derivatives {
            gradient: [0.0, failures / b],
            information: [0.0, 0.0, failures / (b * b)],
            size: failures / b,
        };
        for block in units.chunks(BLOCK) {
            checkpoint();
            let mut sum = Derivatives::default();
            for Unit { y, count, has_failed } in block {
                let [slope, bend] = self.derivatives(b * y - a, *has_failed).map(|part| count * part);
                let size = (slope.abs() + bend) * (1.0 + y.abs());
                sum.add(&Derivatives {
                    gradient: [-slope, slope * y],
                    information: [bend, -bend * y, bend * y * y],
                    size,
                });
            }
            total.add(&sum);
        }
        total
    }
}

impl Derivatives {
    #[inline(always)]
    fn add(&mut self, other: &Self) {
        self.gradient = std::array::from_fn(|index| self.gradient[index] + other.gradient[index]);
        self.information = std::array::from_fn(|index| self.information[index] + other.information[index]);
        self.size += other.size;
    }
}
