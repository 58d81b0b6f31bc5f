//! Lagrange's polynomials through the nodes of a Gauss rule on 0..1.
//!
//! They sum to 1, so the integrals of a measure against them are masses that sum to its total. They are also
//! orthogonal, and the integral of each is the weight of its node.

use std::sync::LazyLock;

use crate::clocks::galerkin::legendre::gauss_node;

/// The most nodes of a rule.
pub const MAX_NODES: usize = 16;

/// The values of the polynomials at one place. Those beyond their number are 0.
pub type NodalValues = [f64; MAX_NODES];

/// A Gauss rule with its Lagrange polynomials.
pub struct NodalBasis {
    pub places: Vec<f64>,
    pub weights: Vec<f64>,
    /// For each node, 1 over the product of its distances from the others.
    scales: Vec<f64>,
}

impl NodalBasis {
    /// The basis with so many nodes, from 1 to `MAX_NODES`.
    pub fn with(nodes: usize) -> &'static Self {
        static ALL: LazyLock<Vec<NodalBasis>> = LazyLock::new(|| (1..=MAX_NODES).map(NodalBasis::new).collect());
        &ALL[nodes - 1]
    }

    fn new(nodes: usize) -> Self {
        let (places, weights): (Vec<f64>, Vec<f64>) = (0..nodes).map(|index| gauss_node(index, nodes)).unzip();
        let distances =
            |own: &f64| places.iter().filter(|other| *other != own).map(|other| own - other).product::<f64>();
        Self { scales: places.iter().map(|own| 1.0 / distances(own)).collect(), places, weights }
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Each node's place and weight.
    #[inline]
    pub fn nodes(&self) -> impl Iterator<Item = (f64, f64)> {
        self.places.iter().copied().zip(self.weights.iter().copied())
    }

    /// The value of each polynomial at a place.
    #[inline]
    pub fn at(&self, place: f64) -> NodalValues {
        let (mut values, mut product) = ([0.0; MAX_NODES], 1.0);
        for ((value, node), scale) in values.iter_mut().zip(&self.places).zip(&self.scales) {
            (*value, product) = (product * scale, product * (place - node));
        }
        product = 1.0;
        for (value, node) in values.iter_mut().zip(&self.places).rev() {
            (*value, product) = (*value * product, product * (place - node));
        }
        values
    }

    /// The density at a place of a unit mass at each node.
    #[inline]
    pub fn densities_at(&self, place: f64) -> NodalValues {
        let mut values = self.at(place);
        values.iter_mut().zip(&self.weights).for_each(|(value, weight)| *value /= weight);
        values
    }

    /// The slope of one polynomial at one node.
    pub fn slope(&self, polynomial: usize, node: usize) -> f64 {
        let distance = |other: usize| self.places[node] - self.places[other];
        match polynomial == node {
            true => (0..self.len()).filter(|other| *other != node).map(|other| 1.0 / distance(other)).sum(),
            false => self.scales[polynomial] / self.scales[node] / distance(polynomial),
        }
    }
}
