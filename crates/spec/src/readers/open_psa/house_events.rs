//! Formulas in which some house events have other values than their own, as on a path of an event tree or in a phase.

use std::collections::{BTreeMap, HashMap};

use relitab_base::{Result, Text};
use relitab_expr::{Ast, Syntax};

use crate::types::definition::Definition;

/// The value of each house event that has been set.
pub(super) type Settings = BTreeMap<String, bool>;

/// The gates of a model, with a copy of each for every setting that changes it.
pub(super) struct Gates {
    pub all: Vec<Definition>,
    positions: HashMap<String, usize>,
    /// The name of the copy of each gate that has been asked for; `None` where the settings do not bear on the gate.
    copies: HashMap<(Settings, String), Option<String>>,
    /// The number of gates that are being copied.
    depth: usize,
}

impl Gates {
    pub fn new(all: Vec<Definition>) -> Self {
        let positions = all.iter().enumerate().map(|(position, gate)| (gate.name.value.clone(), position)).collect();
        Self { all, positions, copies: HashMap::new(), depth: 0 }
    }

    /// A formula under some settings.
    pub fn under(&mut self, formula: &Ast, settings: &Settings) -> Result<Ast> {
        self.changed(formula, settings, &mut false)
    }

    /// The name of a gate under some settings.
    pub fn name_under(&mut self, gate: &Text, settings: &Settings) -> Result<Text> {
        Ok(self.copy(&gate.value, settings)?.map_or(gate.clone(), |copy| gate.reading(copy)))
    }

    fn changed(&mut self, formula: &Ast, settings: &Settings, is_changed: &mut bool) -> Result<Ast> {
        let Syntax::Name(name) = &formula.syntax else {
            return formula.try_map(|child| self.changed(child, settings, is_changed));
        };
        let other = match settings.get(name) {
            Some(holds) => Some(Ast::number((*holds).into(), &formula.place)),
            None => self.copy(name, settings)?.map(|copy| Ast::name(&copy, &formula.place)),
        };
        *is_changed |= other.is_some();
        Ok(other.unwrap_or_else(|| formula.clone()))
    }

    fn copy(&mut self, name: &str, settings: &Settings) -> Result<Option<String>> {
        let Some(position) = self.positions.get(name).filter(|_| !settings.is_empty()) else { return Ok(None) };
        let (gate, key) = (self.all[*position].clone(), (settings.clone(), name.to_owned()));
        if let Some(known) = self.copies.get(&key) {
            return Ok(known.clone());
        }
        // A cycle ends here, and is reported when the gates are compiled.
        self.copies.insert(key.clone(), None);
        self.depth += 1;
        relitab_expr::check_height(self.depth).map_err(|error| error.at(&gate.name.place))?;
        let mut is_changed = false;
        let value = self.changed(&gate.value, settings, &mut is_changed)?;
        self.depth -= 1;

        let shown = Vec::from_iter(settings.iter().map(|(house, holds)| format!("{house} = {holds}")));
        let copy = is_changed.then(|| format!("{name} with {}", shown.join(", ")));
        self.all.extend(copy.as_ref().map(|copy| Definition { name: gate.name.reading(copy), value }));
        self.copies.insert(key, copy.clone());
        Ok(copy)
    }
}
