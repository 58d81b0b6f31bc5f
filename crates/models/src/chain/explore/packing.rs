//! Packs the variables of a state into a few words, and mostly into one.

use std::sync::Arc;

use relitab_arithmetic::{Doubt, Field, undecided};
use relitab_base::{Error, Result, number};
use relitab_expr::{
    Allowed, Arithmetic, Code, Frame, InputLanes, Interpreter, LANES, TapeMachine, Value, VariableShape, as_whole,
};
use smallvec::{SmallVec, smallvec};

use super::assignments::{self, FieldAssignment};
use crate::chain::rules::{ChainRules, CompiledAssignment, CompiledBranch, is_infinite};
use crate::report::Member;

/// A state, as the bit fields of its variables in one or more words.
pub type StateKey = SmallVec<[u64; 2]>;

/// The layout of a [`StateKey`], with one bit field for each variable, and for each member of a family.
#[derive(Debug)]
pub struct Packing {
    fields: Vec<BitField>,
    /// The fields of each variable, by their positions.
    pub shapes: Vec<Arc<VariableShape>>,
    has_families: bool,
    /// The cuts that it was made for.
    pub cuts: Vec<i64>,
}

/// The bits of one variable, or of one member of a family.
#[derive(Debug)]
struct BitField {
    low: i64,
    high: i64,
    /// Whether `high` is only a cut, at which any greater value is held.
    is_cut: bool,
    word: usize,
    shift: u32,
    mask: u64,
}

impl BitField {
    #[inline]
    fn value(&self, key: &[u64]) -> i64 {
        self.low + (key[self.word] >> self.shift & self.mask) as i64
    }
}

/// A number or a list, as a spec writes it.
fn written(value: &Value<i64>) -> String {
    match value {
        Value::List(items) => format!("[{}]", items.iter().map(written).collect::<Vec<_>>().join(", ")),
        _ => value.numbers()[0].to_string(),
    }
}

impl Packing {
    /// Evaluates the ranges of the variables, and gives each the bits that it needs. No field spans two words.
    ///
    /// A variable without an upper end stops as far above its lowest value as `cuts` says, and is an error without one.
    pub fn new<A: Arithmetic>(rules: &ChainRules, cuts: &[i64], run: &mut Interpreter<A>) -> Result<Self> {
        let (mut fields, mut shapes, mut word, mut used) = (Vec::new(), Vec::new(), 0, 0);
        for (variable, ([from, to], loops)) in rules.ranges.iter().zip(&rules.families).enumerate() {
            shapes.push(Arc::new(loops.shape(fields.len(), run, &mut |run| {
                let (low, is_cut) = (run.whole(from)?, is_infinite(to, run)?);
                let high = match cuts.get(variable) {
                    _ if !is_cut => run.whole(to)?,
                    Some(cut) => low + cut,
                    None => return Err(rules.needs_an_upper_end(variable)),
                };
                if high < low {
                    return Err(from.place.through(&to.place).error(format!("the range {low}..{high} is empty")));
                }
                let bits = u64::BITS - ((high - low) as u64).leading_zeros();
                if used + bits >= u64::BITS {
                    (word, used) = (word + 1, 0);
                }
                fields.push(BitField { low, high, is_cut, word, shift: used, mask: (1 << bits) - 1 });
                used += bits;
                Ok(())
            })?));
        }
        Ok(Self { fields, shapes, has_families: rules.has_families(), cuts: cuts.to_vec() })
    }

    /// The state with every variable at its lowest value.
    pub fn lowest(&self) -> StateKey {
        smallvec![0; self.words()]
    }

    /// The number of words of a key.
    pub fn words(&self) -> usize {
        self.fields.last().map_or(1, |field| field.word + 1)
    }

    /// The values of the fields in a state.
    #[inline]
    pub fn variables(&self, key: &[u64]) -> impl Iterator<Item = i64> {
        self.fields.iter().map(move |field| field.value(key))
    }

    /// The values of the fields that belong to some variables, in a state.
    pub fn values_of(&self, key: &[u64], is_wanted: impl Fn(usize) -> bool) -> Vec<i64> {
        let wanted = self.shapes.iter().enumerate().filter(|(variable, _)| is_wanted(*variable));
        wanted.flat_map(|(_, shape)| shape.positions()).map(|field| self.fields[field].value(key)).collect()
    }

    /// Puts a state's variables into the frame, from `first_slot` on.
    #[inline]
    pub fn enter<A: Arithmetic>(&self, key: &[u64], first_slot: usize, run: &mut Interpreter<A>) {
        let numbers = run.numbers;
        if self.has_families {
            return self.fill(
                &mut run.frame,
                first_slot,
                |field| numbers.whole(self.fields[field].value(key)),
                numbers,
            );
        }
        for (slot, value) in (first_slot..).zip(self.variables(key)) {
            run.frame.set(slot, numbers.whole(value));
        }
    }

    /// Puts the variables into a frame, from `first_slot` on, with the number that `of_field` gives for each field.
    pub fn fill<F: Field>(
        &self,
        frame: &mut Frame<F::Number>,
        first_slot: usize,
        of_field: impl Fn(usize) -> F::Number,
        numbers: &F,
    ) {
        for (slot, shape) in (first_slot..).zip(&self.shapes) {
            frame.set_variable(slot, shape, &of_field, numbers.whole(0));
        }
    }

    /// The variable that a field belongs to.
    pub fn variable_of(&self, field: usize) -> usize {
        self.shapes.partition_point(|shape| shape.positions().end <= field)
    }

    /// The name of a field as the user would write it, such as `x[2]`.
    pub fn name(&self, field: usize, rules: &ChainRules) -> String {
        let variable = self.variable_of(field);
        Member { name: rules.variables[variable].clone(), indices: self.shapes[variable].indices_of(field) }.to_string()
    }

    /// A state as the user would write it.
    pub fn describe(&self, key: &[u64], rules: &ChainRules) -> String {
        if !rules.states.is_empty() {
            return rules.states[self.fields[0].value(key) as usize].clone();
        }
        let values = self.shapes.iter().map(|shape| written(&shape.value(&|field| self.fields[field].value(key))));
        format!("({})", number::settings(rules.variables.iter().zip(values)))
    }

    /// The least and the greatest value of each variable.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = [f64; 2]> {
        self.fields.iter().map(|field| [field.low as f64, field.high as f64])
    }

    /// The values that a field may take.
    pub fn allowed(&self, field: usize) -> Allowed {
        Allowed::whole(self.fields[field].low as f64, self.fields[field].high as f64)
    }

    /// The value at which a field is cut off, if it has no upper end.
    pub fn cut_of(&self, field: usize) -> Option<i64> {
        self.fields[field].is_cut.then_some(self.fields[field].high)
    }

    /// The value of one field in a state.
    pub fn value_of(&self, field: usize, key: &[u64]) -> i64 {
        self.fields[field].value(key)
    }

    /// How far above their lowest values the fields of a variable are in a state, at most. Only those that are cut off
    /// count.
    pub fn level(&self, variable: usize, key: &[u64]) -> i64 {
        let fields = self.fields[self.shapes[variable].positions()].iter().filter(|field| field.is_cut);
        fields.map(|field| field.value(key) - field.low).max().unwrap_or(0)
    }

    /// Runs a tape whose inputs are the fields, on up to `LANES` states whose keys follow one another.
    pub fn run_tape(&self, machine: &mut TapeMachine, keys: &[u64]) {
        let mut words: SmallVec<[[u64; LANES]; 4]> = smallvec![[0; LANES]; self.words()];
        for (lane, key) in keys.chunks_exact(words.len()).enumerate() {
            words.iter_mut().zip(key).for_each(|(lanes, word)| lanes[lane] = *word);
        }
        machine.run_with(
            #[inline(always)]
            |field, lanes| {
                let BitField { low, word, shift, mask, .. } = self.fields[field];
                let values = words[word].iter().map(|word| low + (word >> shift & mask) as i64);
                match lanes {
                    InputLanes::Short(shorts) => {
                        shorts.iter_mut().zip(values).for_each(|(lane, value)| *lane = value as i16)
                    }
                    InputLanes::Full(register) => {
                        register.values.iter_mut().zip(values).for_each(|(lane, value)| *lane = value as f64)
                    }
                }
            },
        );
    }

    /// Adds to an error the state in which it arose.
    pub fn in_state(&self, error: Error, key: &[u64], rules: &ChainRules) -> Error {
        error.in_state(self.describe(key, rules))
    }

    /// Evaluates a reward or a condition in one state, whose variables go to `first_slot` and on.
    #[inline]
    pub fn value<A: Arithmetic>(
        &self,
        key: &[u64],
        code: &Code,
        first_slot: usize,
        rules: &ChainRules,
        run: &mut Interpreter<A>,
    ) -> Result<A::Number> {
        self.enter(key, first_slot, run);
        finite(code, run).map_err(|error| self.in_state(error, key, rules))
    }

    /// The state that a branch leads to. Fails if a variable would leave its range.
    pub fn apply<A: Arithmetic>(
        &self,
        key: &[u64],
        branch: &CompiledBranch,
        rules: &ChainRules,
        run: &mut Interpreter<A>,
    ) -> Result<StateKey> {
        let mut key = StateKey::from_slice(key);
        if !self.has_families {
            for CompiledAssignment { variable, value, .. } in &branch.set {
                self.assign(&mut key, *variable, run.whole(value)?, value, rules)?;
            }
            return Ok(key);
        }
        for FieldAssignment { field, value, code, .. } in assignments::of(branch, self, rules, run)? {
            let value = run.numbers.nearest(&value).ok_or_else(|| undecided().at(&code.place))?;
            self.assign(&mut key, field, as_whole(value, &code.place)?, code, rules)?;
        }
        Ok(key)
    }

    /// Gives a field the value of some code. Fails if that is outside the field's range.
    #[inline]
    fn assign(&self, key: &mut [u64], field: usize, value: i64, code: &Code, rules: &ChainRules) -> Result<()> {
        let BitField { low, high, is_cut, .. } = self.fields[field];
        if value < low || (value > high && !is_cut) {
            let (name, high) = (self.name(field, rules), if is_cut { "inf".to_owned() } else { high.to_string() });
            return Err(code.place.error(format!("`{name}` would become {value}, outside {low}..{high}")));
        }
        self.set(key, field, value.min(high));
        Ok(())
    }

    /// Sets a variable in a key. The value must be within the variable's range.
    #[inline]
    pub fn set(&self, key: &mut [u64], variable: usize, value: i64) {
        let BitField { low, word, shift, mask, .. } = self.fields[variable];
        key[word] = (key[word] & !(mask << shift)) | (((value - low) as u64) << shift);
    }

    /// The state that a transition's branch leads to. An error gets a hint about the transition's guard.
    pub fn target<A: Arithmetic>(
        &self,
        key: &[u64],
        branch: &CompiledBranch,
        rules: &ChainRules,
        run: &mut Interpreter<A>,
    ) -> Result<StateKey> {
        let hint = match rules.is_from_prism {
            true => "the command's guard must rule this state out, or the variable needs a wider range",
            false => "guard the transition with `when`",
        };
        self.apply(key, branch, rules, run).map_err(|error| error.hint(hint))
    }
}

/// Evaluates a reward or a condition, which must be finite. The value is 0 only if it is so by the decimals as typed.
#[inline]
pub fn finite<A: Arithmetic>(code: &Code, run: &mut Interpreter<A>) -> Result<A::Number> {
    let value = run.settled_number(Doubt::Sign, code)?;
    match run.numbers.violation(&value, Allowed::FINITE) {
        Some(_) => Err(code.place.error("this is infinite")),
        None => Ok(value),
    }
}

/// An expression's value in every state, and how far each may be off.
#[derive(Default)]
pub struct ValuesByState {
    pub values: Vec<f64>,
    pub radii: Vec<f64>,
}
