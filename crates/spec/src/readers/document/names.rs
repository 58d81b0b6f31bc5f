//! Reads `units` and checks `notation`, the keys that say how a reader sees the names of a spec.

use indexmap::IndexMap;
use relitab_base::{Error, Errors, Result};

use super::include::SharedEntry;
use crate::readers::yaml::node::Fields;
use crate::types::axis::AxisValues;
use crate::types::spec::Spec;

impl Spec {
    /// Reads the key `units`, whose entries must be names that the spec declares. An included file may have others.
    pub(super) fn read_units(&self, entries: &[SharedEntry]) -> Result<IndexMap<String, String>> {
        let names = self.names();
        Errors::all(entries.iter().map(|SharedEntry { name, node, is_included, .. }| {
            if !is_included && !names.contains(name.value.as_str()) {
                return Err(name.error(format!("unknown name `{}`", name.value)).suggest(&name.value, &names));
            }
            Ok((name.value.clone(), node.prose()?))
        }))
    }

    /// Warnings for the entries of `notation` that name nothing in the spec.
    pub(crate) fn unused_notation(&self, fields: &Fields) -> Result<Vec<Error>> {
        let mut known = self.names();
        known.extend(
            self.models
                .keys()
                .chain(self.data.keys())
                .chain(self.fits.keys())
                .chain(self.optima.keys())
                .chain(self.cases.values().flat_map(IndexMap::keys))
                .map(String::as_str),
        );
        for axis in self.axes() {
            if let AxisValues::Listed { labels, .. } = &axis.values {
                known.extend(labels.iter().map(String::as_str));
            }
        }
        // The variable of a loop or a sum is declared only in an expression.
        let mut words = Vec::new();
        let keys = ["parameters", "cases", "models", "fits", "optima", "uncertain", "experiments", "formulas"];
        keys.into_iter().filter_map(|key| fields.get(key)).for_each(|node| node.words(&mut words));

        let names = fields.named("notation", |name, _| Ok(name.clone()))?.into_values();
        let unused = names.filter(|name| !known.contains(name.value.as_str()) && !words.contains(&name.value.as_str()));
        Ok(unused
            .map(|name| {
                name.error(format!("nothing in the spec is called `{}`", name.value)).suggest(&name.value, &known)
            })
            .collect())
    }
}
