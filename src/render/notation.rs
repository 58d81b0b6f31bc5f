//! Names, cases, runs and numbers as a reader sees them.

use super::format::Numeral;
use super::words::Words;
use crate::run::{Grid, GridAxis};
use crate::spec::Spec;

#[derive(Clone, Copy)]
pub(super) struct Notation<'s> {
    pub spec: &'s Spec,
    pub words: &'s Words,
}

impl Notation<'_> {
    /// What the spec's `notation` gives for a name.
    pub fn given(&self, name: &str) -> Option<&str> {
        self.spec.notation.get(name).map(String::as_str)
    }

    pub fn name(self, name: &str) -> String {
        self.given(name).unwrap_or(name).to_owned()
    }

    pub fn number(self, numeral: &Numeral) -> String {
        numeral.text(self.spec.locale)
    }

    /// Between commas, or between semicolons where the comma is the decimal mark.
    pub fn list(self, items: &[String]) -> String {
        items.join(self.spec.locale.separator())
    }

    /// One value of an axis.
    pub fn value(self, axis: &GridAxis, index: usize) -> String {
        axis.number(index).map_or_else(|| self.name(&axis.label(index)), |value| self.number(&Numeral::short(value)))
    }

    /// One value of an axis, with the axis's name unless the value is a word that speaks for itself.
    pub fn setting(self, axis: &GridAxis, index: usize) -> String {
        match axis.label(index).starts_with(char::is_alphabetic) && axis.number(index).is_none() {
            true => self.value(axis, index),
            false => format!("{} = {}", self.name(&axis.name), self.value(axis, index)),
        }
    }

    /// What some axes are in a run.
    pub fn settings(self, grid: &Grid, axes: impl IntoIterator<Item = usize>, row: usize) -> Vec<String> {
        axes.into_iter().map(|axis| self.setting(&grid.axes[axis], grid.index(axis, row))).collect()
    }

    /// "For c = 1.", or nothing.
    pub fn for_settings(self, settings: &[String]) -> Option<String> {
        (!settings.is_empty()).then(|| self.words.fill("for_settings", &[("settings", &self.list(settings))]))
    }
}
