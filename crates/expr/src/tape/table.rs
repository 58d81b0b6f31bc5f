//! The results of a step for all values of the few small whole numbers that it depends on.
//!
//! A rate such as `x * min(1, n / r)` takes several steps with error bounds, and a call in each lane. As a table it is
//! one look-up, and a check that all its entries pass is not needed.

use relitab_arithmetic::Bounded;
use smallvec::SmallVec;

use super::{LANES, Shorts, Tape, TapeNode, TapeStep};

/// The most entries of one table. A larger one would take longer to fill than a small model takes to explore.
const MAX_ENTRIES: usize = 2048;
/// The most entries of all tables of a tape, which bounds the time and the memory of its recording.
const MAX_ENTRIES_IN_ALL: usize = 1 << 18;

/// A step's results, in which the first argument changes fastest.
#[derive(Debug)]
pub(super) struct Table {
    pub arguments: SmallVec<[TableArgument; 2]>,
    pub entries: Vec<Bounded>,
    /// The entries in 16 bits, which are of use where they are such whole numbers.
    pub shorts: Vec<i16>,
}

/// A step whose results are `count` whole numbers from `low` on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct TableArgument {
    pub node: TapeNode,
    pub low: i16,
    pub count: usize,
}

impl Table {
    /// The table of a step that is not yet on a tape; `None` if it does not suit one.
    pub fn of(step: &TapeStep, tape: &Tape) -> Option<Self> {
        let mut arguments = SmallVec::<[TableArgument; 2]>::new();
        for operand in step.operands() {
            for argument in tape.arguments_of(operand)? {
                if !arguments.contains(&argument) {
                    arguments.push(argument);
                }
            }
        }
        let size = arguments.iter().try_fold(1_usize, |size, argument| size.checked_mul(argument.count))?;
        if size > MAX_ENTRIES || tape.table_entries + size > MAX_ENTRIES_IN_ALL {
            return None;
        }

        let mut table = Self { arguments, entries: Vec::with_capacity(size), shorts: Vec::with_capacity(size) };
        for index in 0..size {
            let read = |node: TapeNode| table.operand(node, index, tape);
            let entry = match step {
                TapeStep::Bounded(operator, left, right) => operator.on_bounded(read(*left), read(*right)),
                TapeStep::Bare(operator, left, right) => {
                    Bounded::exact(operator.on_doubles(read(*left).value, read(*right).value))
                }
                TapeStep::Call(invocation) => invocation.value(read),
                _ => return None,
            };
            table.entries.push(entry);
            table.shorts.push(entry.value as i16);
        }
        Some(table)
    }

    /// The value of an operand, for the entry at an index.
    fn operand(&self, node: TapeNode, index: usize, tape: &Tape) -> Bounded {
        if let Some(number) = tape.as_constant(node) {
            return number;
        }
        match tape.table(node).filter(|_| tape.wholes[node.index()].is_none()) {
            Some(own) => {
                let digits = own.arguments.iter().rev().map(|argument| (argument, self.digit(argument.node, index)));
                own.entries[digits.fold(0, |place, (argument, (_, digit))| place * argument.count + digit)]
            }
            None => {
                let (low, digit) = self.digit(node, index);
                Bounded::exact(low + digit as f64)
            }
        }
    }

    /// The least value of an argument, and how far above that it is for the entry at an index.
    fn digit(&self, node: TapeNode, mut index: usize) -> (f64, usize) {
        for argument in &self.arguments {
            if argument.node == node {
                return (argument.low.into(), index % argument.count);
            }
            index /= argument.count;
        }
        unreachable!("a table has the arguments of all its operands")
    }

    /// The entry for some values of the arguments. A lane that holds no state or run may have any, and gets any entry.
    #[inline(always)]
    pub fn entry(&self, argument: impl Fn(TapeNode) -> i16) -> Bounded {
        let place = self.arguments.iter().rev().fold(0, |place: usize, TableArgument { node, low, count }| {
            place * count + usize::from(argument(*node).wrapping_sub(*low) as u16).min(count - 1)
        });
        self.entries[place]
    }

    /// The place of each lane's entry, likewise. `read` gives the lanes of an argument.
    #[inline(always)]
    pub fn places<'r>(&self, read: impl Fn(&TapeNode) -> &'r Shorts) -> [u16; LANES] {
        let mut places = [0_u16; LANES];
        for TableArgument { node, low, count } in self.arguments.iter().rev() {
            for (place, value) in places.iter_mut().zip(read(node)) {
                *place = *place * *count as u16 + (value.wrapping_sub(*low) as u16).min(*count as u16 - 1);
            }
        }
        places
    }

    /// The least and the greatest entry, if all are exact whole numbers.
    pub fn wholes(&self) -> Option<[f64; 2]> {
        let widen = |[low, high]: [f64; 2], entry: &Bounded| {
            super::is_whole(*entry).then(|| [low.min(entry.value), high.max(entry.value)])
        };
        self.entries.iter().try_fold([f64::MAX, f64::MIN], widen)
    }
}

impl Tape {
    /// The table of a step, if it has one.
    #[inline(always)]
    pub(super) fn table(&self, node: TapeNode) -> Option<&Table> {
        self.tables[node.index()].as_deref()
    }

    /// The whole numbers that settle the result of a step; `None` if there are no such.
    fn arguments_of(&self, node: TapeNode) -> Option<SmallVec<[TableArgument; 2]>> {
        match self.wholes[node.index()] {
            _ if self.as_constant(node).is_some() => Some(SmallVec::new()),
            Some([low, high]) => {
                let argument = TableArgument { node, low: low as i16, count: (high - low) as usize + 1 };
                self.is_short(node).then(|| [argument][..].into())
            }
            None => self.table(node).map(|table| table.arguments.clone()),
        }
    }
}
