//! Names, cases, runs and numbers as a reader sees them.

use super::format::Numeral;
use super::words::Words;
use crate::run::{Grid, GridAxis};
use crate::spec::Spec;

/// So many values at each end of an axis decide its notation. A longer axis is evenly spaced, with its extremes there.
const TELLING_VALUES: usize = 16;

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

    /// A number of an axis, in the notation of all its numbers.
    pub fn numeral(axis: &GridAxis, index: usize) -> Option<Numeral> {
        let count = axis.values.len();
        let at_the_ends = (0..count.min(TELLING_VALUES)).flat_map(|other| [other, count - 1 - other]);
        let numerals = [index].into_iter().chain(at_the_ends).map(|index| axis.number(index).map(Numeral::short));
        Numeral::alike(numerals.collect::<Option<_>>()?).into_iter().next()
    }

    /// One value of an axis.
    pub fn value(self, axis: &GridAxis, index: usize) -> String {
        Self::numeral(axis, index).map_or_else(|| self.name(&axis.label(index)), |numeral| self.number(&numeral))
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
