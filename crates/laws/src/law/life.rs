//! The life of a model, as a table of its cumulative hazard.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use relitab_base::Result;

use super::Law;
use super::family::Family;
use super::form::Form;
use super::quadrature::QuadratureNode;
use crate::Tails;
use crate::table::{LifeSamples, LifeTable};

/// No forms, since a life is a measure of a model.
pub(super) const FORMS: &[Form] = &[];

/// A law that is read from the table of a model's life.
#[derive(Debug, Clone, PartialEq)]
pub struct Life(Arc<LifeTable>);

impl Law {
    /// The law of a life, and the relative error of its probabilities where they matter.
    pub fn of_a_life(samples: &mut dyn LifeSamples) -> Result<(Self, f64)> {
        let table = LifeTable::new(samples)?;
        let error = table.relative_error();
        if table.has_density() {
            return Ok((Self::Life(Life(Arc::new(table))), error));
        }
        let total: f64 = table.atoms.iter().map(|atom| atom.weight).sum();
        Ok((Self::discrete(table.atoms.iter().map(|atom| (atom.time, atom.weight / total)).collect())?, error))
    }
}

impl Life {
    /// Its table.
    pub fn table(&self) -> &LifeTable {
        &self.0
    }
}

impl Family for Life {
    fn parameters(&self) -> Vec<f64> {
        let mut hasher = DefaultHasher::new();
        self.0.panels.iter().for_each(|panel| [panel.left, panel.before].map(f64::to_bits).hash(&mut hasher));
        let hash = hasher.finish();
        vec![f64::from(hash as u32), f64::from((hash >> 32) as u32)]
    }

    fn scale(&self) -> f64 {
        self.0.scale
    }

    fn support(&self) -> (f64, f64) {
        (0.0, self.0.greatest)
    }

    fn tails(&self, time: f64) -> Tails {
        Tails::of_hazard(self.0.cumulative_hazard(time))
    }

    fn density(&self, time: f64) -> f64 {
        self.0.hazard(time).map_or(0.0, |hazard| hazard * self.tails(time).above)
    }

    fn hazard(&self, time: f64) -> Option<f64> {
        self.0.hazard(time)
    }

    fn mass(&self, time: f64) -> f64 {
        let next = self.0.atoms.get(self.0.atoms.partition_point(|atom| atom.time < time));
        next.filter(|atom| atom.time == time).map_or(0.0, |atom| atom.weight)
    }

    fn atoms(&self) -> Result<Vec<QuadratureNode>> {
        Ok(self.0.atoms.clone())
    }

    fn kinks(&self) -> Vec<f64> {
        self.0.kinks.clone()
    }

    fn density_error(&self, time: f64) -> f64 {
        self.0.density_error(time)
    }

    fn tail_index(&self) -> f64 {
        self.0.tail_index
    }
}
