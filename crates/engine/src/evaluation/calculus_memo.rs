//! Inner integrals and sums that one outer calculation asks for again, as an optimiser over the end of a sum does.

use std::collections::HashMap;

use relitab_arithmetic::Bounded;
use relitab_expr::{Calculation, Code, Frame};
use relitab_models::Setting;

/// Where the outer variable enters everything, nothing is asked twice, and remembering would only fill the memory.
const MAX_REMEMBERED: usize = 10_000;

/// The identity of an inner integral or sum, with all that its value depends on within one outer calculation.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct MemoKey {
    address: usize,
    variables: Vec<[u64; 3]>,
    settings: Vec<(u8, u64)>,
}

/// What one outer calculation has worked out so far.
#[derive(Default)]
pub(super) struct MemoTable {
    /// The values of inner integrals and sums.
    values: HashMap<MemoKey, Bounded>,
    /// The formulas that have been seen to be laws, by their addresses.
    checked_laws: Vec<*const Calculation>,
}

impl MemoKey {
    /// The key of some code at the present variables and settings. The slots before `first_own` belong to the
    /// expressions around.
    pub fn new(code: &Code, first_own: usize, frame: &Frame<Bounded>, settings: &[Setting]) -> Self {
        let mut variables = Vec::new();
        for slot in code.free_slots().into_iter().filter(|slot| *slot < first_own) {
            variables
                .extend(frame.numbers(slot).map(|number| [number.value, number.low, number.error].map(f64::to_bits)));
        }
        let bits = |setting: &Setting| match *setting {
            Setting::Number(value) => (0, value.to_bits()),
            Setting::Case(index) => (1, index as u64),
            Setting::Expression(index) => (2, index as u64),
        };
        Self { address: std::ptr::from_ref(code).addr(), variables, settings: settings.iter().map(bits).collect() }
    }
}

impl MemoTable {
    /// The value that was stored under a key, if one was.
    pub fn get(&self, key: &MemoKey) -> Option<Bounded> {
        self.values.get(key).copied()
    }

    /// Stores a value, unless the table is full.
    pub fn keep(&mut self, key: MemoKey, value: Bounded) {
        if self.values.len() < MAX_REMEMBERED {
            self.values.insert(key, value);
        }
    }

    /// Whether a formula has been seen to be a law.
    pub fn has_checked(&self, formula: &Calculation) -> bool {
        self.checked_laws.contains(&std::ptr::from_ref(formula))
    }

    pub fn note_as_checked(&mut self, formula: &Calculation) {
        if !self.has_checked(formula) {
            self.checked_laws.push(formula);
        }
    }
}
