//! Points in the coordinates of a search, and a sequence of them that fills the unit cube evenly.

use nalgebra::DVector;
use relitab_base::{Mesh, Result};

/// The coordinates of all variables.
pub(crate) type Point = DVector<f64>;

/// A function of the coordinates, which is not finite where it has no value.
pub(crate) type Objective<'a> = dyn FnMut(&Point) -> Result<f64> + 'a;

/// A point with the value of the objective there.
#[derive(Debug, Clone)]
pub(crate) struct Vertex {
    pub point: Point,
    pub height: f64,
}

impl Vertex {
    /// Evaluates the objective at a point.
    pub fn at(objective: &mut Objective, point: Point) -> Result<Self> {
        Ok(Self { height: objective(&point)?, point })
    }
}

/// A Kronecker sequence in the unit cube of `size` dimensions. Its steps are the powers of the root of
/// x^(size + 1) = x + 1, which makes it even in any number of dimensions.
pub(crate) fn kronecker_sequence(size: usize, mesh: Mesh) -> impl Iterator<Item = Point> {
    let root = (0..64).fold(2.0, |root: f64, _| libm::pow(1.0 + root, 1.0 / (size + 1) as f64));
    let offset = mesh.pick(0.5, 0.3);
    (0_u32..).map(move |sample| {
        Point::from_fn(size, |index, _| (offset + f64::from(sample) / root.powi(index as i32 + 1)).fract())
    })
}
