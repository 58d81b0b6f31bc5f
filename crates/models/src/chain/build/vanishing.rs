//! Eliminates the vanishing states, which immediate transitions leave before any time passes (Ajmone Marsan, Conte and
//! Balbo, 1984).
//!
//! Each pivot is the sum of the weights that lead elsewhere, as in GTH elimination. Nothing is subtracted, so a rare way
//! out of a loop keeps its digits.

use std::collections::BTreeMap;
use std::hash::Hash;
use std::rc::Rc;

use indexmap::IndexSet;
use relitab_arithmetic::Field;
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// Where a branch leads: to a tangible state by its number, or to a vanishing one that a `K` stands for.
pub enum Target<K> {
    Tangible(u32),
    Vanishing(K),
}

/// The branches that leave a vanishing state, each with its weight.
pub struct Step<K, N> {
    pub branches: Vec<(Target<K>, N)>,
    /// The sum of weight · worth over the transitions that fire, if firings are counted.
    pub gain: N,
}

/// What comes of entering a state, by the time that time passes again.
pub struct Outcome<N> {
    /// The tangible states that may be reached, with their probabilities.
    pub ends: Vec<(u32, N)>,
    /// The expected worth of the firings on the way.
    pub gain: N,
}

/// The vanishing states of a model.
pub trait VanishingStates {
    type State: Clone + Eq + Hash;
    type Number;

    /// The branches that leave a state.
    fn step(&mut self, state: &Self::State) -> Result<Step<Self::State, Self::Number>>;

    /// The error for a state from which no tangible one can be reached.
    fn trap(&self, state: &Self::State) -> Error;
}

/// The outcomes of the vanishing states that have been entered so far.
pub struct Elimination<K, N>(FxHashMap<K, Rc<Outcome<N>>>);

/// The equation of one vanishing state.
#[derive(Clone)]
struct Row<N> {
    /// The weights of the vanishing states that are not yet eliminated from it.
    vanishing: BTreeMap<u32, N>,
    ends: BTreeMap<u32, N>,
    gain: N,
}

impl<K, N> Default for Elimination<K, N> {
    fn default() -> Self {
        Self(FxHashMap::default())
    }
}

impl<K: Clone + Eq + Hash, N: Clone> Elimination<K, N> {
    /// The outcome of entering a state.
    pub fn outcome(
        &mut self,
        target: Target<K>,
        states: &mut impl VanishingStates<State = K, Number = N>,
        numbers: &impl Field<Number = N>,
    ) -> Result<Rc<Outcome<N>>> {
        let entry = match target {
            Target::Tangible(end) => {
                return Ok(Rc::new(Outcome { ends: vec![(end, numbers.whole(1))], gain: numbers.whole(0) }));
            }
            Target::Vanishing(entry) => entry,
        };
        if !self.0.contains_key(&entry) {
            self.eliminate_from(entry.clone(), states, numbers)?;
        }
        Ok(self.0[&entry].clone())
    }

    /// Finds the outcomes of a new state, and of all the new ones that it leads to.
    fn eliminate_from(
        &mut self,
        entry: K,
        states: &mut impl VanishingStates<State = K, Number = N>,
        numbers: &impl Field<Number = N>,
    ) -> Result<()> {
        let (mut found, mut rows) = (IndexSet::<K, FxBuildHasher>::from_iter([entry]), Vec::<Row<N>>::new());
        while let Some(state) = found.get_index(rows.len()).cloned() {
            checkpoint();
            let (own, mut row) = (rows.len() as u32, self.row(states.step(&state)?, &mut found, numbers)?);
            while let Some(earlier) = row.vanishing.first_entry().filter(|entry| *entry.key() < own) {
                let (earlier, weight) = earlier.remove_entry();
                row.add(&weight, &rows[earlier as usize], numbers)?;
            }
            row.vanishing.remove(&own);
            if row.vanishing.is_empty() && row.ends.is_empty() {
                return Err(states.trap(&state));
            }
            rows.push(row.normalised(numbers)?);
        }

        for (own, state) in found.into_iter().enumerate().rev() {
            let (row, later) = rows[own..].split_first_mut().expect("each state has its row");
            for (other, weight) in std::mem::take(&mut row.vanishing) {
                row.add(&weight, &later[other as usize - own - 1], numbers)?;
            }
            self.0.insert(
                state,
                Rc::new(Outcome { ends: row.ends.clone().into_iter().collect(), gain: row.gain.clone() }),
            );
        }
        Ok(())
    }

    /// The equation of a step. The vanishing states without an outcome are numbered by their positions in `found`.
    fn row(
        &self,
        step: Step<K, N>,
        found: &mut IndexSet<K, FxBuildHasher>,
        numbers: &impl Field<Number = N>,
    ) -> Result<Row<N>> {
        let mut row = Row { vanishing: BTreeMap::new(), ends: BTreeMap::new(), gain: step.gain };
        for (target, weight) in step.branches {
            match target {
                Target::Tangible(end) => add_to(&mut row.ends, end, weight, numbers)?,
                Target::Vanishing(state) if let Some(known) = self.0.get(&state) => {
                    let ends = known.ends.iter().cloned().collect();
                    row.add(&weight, &Row { vanishing: BTreeMap::new(), ends, gain: known.gain.clone() }, numbers)?
                }
                Target::Vanishing(state) => {
                    add_to(&mut row.vanishing, found.insert_full(state).0 as u32, weight, numbers)?
                }
            }
        }
        Ok(row)
    }
}

impl<N: Clone> Row<N> {
    /// Adds a multiple of another row.
    fn add(&mut self, weight: &N, other: &Self, numbers: &impl Field<Number = N>) -> Result<()> {
        for (sums, terms) in [(&mut self.vanishing, &other.vanishing), (&mut self.ends, &other.ends)] {
            for (state, term) in terms {
                add_to(sums, *state, numbers.multiply(weight, term)?, numbers)?;
            }
        }
        self.gain = numbers.add(&self.gain, &numbers.multiply(weight, &other.gain)?)?;
        Ok(())
    }

    /// The row with probabilities in place of its weights. An only way out has the probability 1 exactly.
    fn normalised(mut self, numbers: &impl Field<Number = N>) -> Result<Self> {
        let total = numbers.sum(self.vanishing.values().chain(self.ends.values()))?;
        let is_certain = self.vanishing.len() + self.ends.len() == 1;
        for weight in self.vanishing.values_mut().chain(self.ends.values_mut()) {
            *weight = if is_certain { numbers.whole(1) } else { numbers.divide(weight, &total)? };
        }
        Ok(Self { gain: numbers.divide(&self.gain, &total)?, ..self })
    }
}

fn add_to<N>(sums: &mut BTreeMap<u32, N>, state: u32, term: N, numbers: &impl Field<Number = N>) -> Result<()> {
    let sum = if let Some(earlier) = sums.get(&state) { numbers.add(earlier, &term)? } else { term };
    sums.insert(state, sum);
    Ok(())
}
