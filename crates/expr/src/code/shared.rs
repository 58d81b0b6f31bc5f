//! A long label, which is compiled once and worked out once in each state, however often it is read.
//!
//! Formulas that each read the one before twice would otherwise grow exponentially.

use std::collections::BTreeSet;

use super::{Code, Op};

/// The fewest nodes of a shared label. A shorter one is as quickly evaluated again as it is looked up.
const LEAST_PARTS: usize = 256;

/// The code of a long label, which all its uses share.
#[derive(Debug)]
pub struct Shared {
    pub code: Code,
    /// The variables and globals that the label reads, each once. A walk visits these in its place.
    pub(super) reads: Vec<Code>,
    /// The height of the label's tree, with the shared labels in it written out.
    pub(crate) height: usize,
}

impl Shared {
    /// Whether a label is long, and is plain arithmetic, in which no walk has anything else to find.
    pub(crate) fn suits(code: &Code) -> bool {
        let (mut parts, mut is_plain) = (0, true);
        code.walk(&mut |part| {
            parts += 1;
            is_plain &= !matches!(
                part.op,
                Op::Law(..)
                    | Op::ValueFunction(..)
                    | Op::Fold { .. }
                    | Op::Measure(_)
                    | Op::Calculus(_)
                    | Op::Parts(_)
                    | Op::Family(_)
            );
        });
        is_plain && parts >= LEAST_PARTS
    }

    /// Makes a label's code shareable, by noting what it reads and its height.
    pub(crate) fn new(code: Code) -> Self {
        let (mut slots, mut globals, mut reads) = (BTreeSet::new(), BTreeSet::new(), Vec::new());
        code.walk(&mut |part| match part.op {
            Op::Slot(slot) if slots.insert(slot) => reads.push(Code { op: Op::Slot(slot), place: part.place.clone() }),
            Op::Global(id) if globals.insert(id) => reads.push(Code { op: Op::Global(id), place: part.place.clone() }),
            _ => {}
        });
        Self { height: height(&code), code, reads }
    }
}

fn height(code: &Code) -> usize {
    match &code.op {
        Op::Shared(shared) => 1 + shared.height,
        _ => 1 + code.children().iter().map(height).max().unwrap_or(0),
    }
}
