//! Which steps of a tape run, and in which registers.
//!
//! Most steps of a model's guards give small whole numbers. These run in lanes of 16 bits, which take a quarter of the
//! instructions and of the cache, and become doubles only where a step needs that.

use super::{LaneCheck, LaneTest, Tape, TapeNode, TapeStep};

/// How the outputs of a tape are read.
#[derive(Clone, Copy, PartialEq)]
pub enum OutputReading {
    /// Each as a whole register.
    Registers,
    /// One lane at a time. An output that has a table is then looked up only in the lanes that are read.
    SingleLanes,
}

/// The steps that run, in order, and the registers of all steps.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    pub steps: Vec<ScheduledStep>,
    pub places: Vec<RegisterPlaces>,
}

#[derive(Debug)]
pub(super) struct ScheduledStep {
    pub node: TapeNode,
    /// Whether it is computed in its short register. It is then copied to the other one, if it has both.
    pub is_short: bool,
}

/// The index of a step's register of each kind, if it has one. A later step has later registers.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct RegisterPlaces {
    pub short: Option<u32>,
    pub full: Option<u32>,
}

/// The kinds of register in which a step's result is needed.
#[derive(Clone, Copy, Default)]
struct Needs {
    short: bool,
    full: bool,
}

impl Tape {
    /// Whether a step gives whole numbers that fit 16 bits.
    pub(super) fn is_short(&self, node: TapeNode) -> bool {
        self.wholes[node.index()].is_some_and(|[low, high]| i16::MIN as f64 <= low && high <= i16::MAX as f64)
    }

    /// Whether a step can be computed from short registers into one.
    fn runs_short(&self, node: TapeNode) -> bool {
        let has_a_short_form = match self.step(node) {
            TapeStep::Constant(..) | TapeStep::Input(_) => true,
            step @ (TapeStep::Bare(..) | TapeStep::Select(..)) => {
                step.operands().into_iter().all(|operand| self.is_short(operand))
            }
            _ => false,
        };
        self.is_short(node) && (has_a_short_form || self.table(node).is_some())
    }

    /// Whether a check runs on short registers.
    fn is_a_short_check(&self, check: &LaneCheck) -> bool {
        matches!(check.test, LaneTest::Within(allowed) if !allowed.also_zero) && self.is_short(check.node)
    }
}

impl Schedule {
    /// The schedule of the steps that some outputs and the checks need.
    pub fn new(tape: &Tape, outputs: impl IntoIterator<Item = TapeNode>, reading: OutputReading) -> Self {
        let mut needs = vec![Needs::default(); tape.len()];
        let need_single_lanes = |node: TapeNode, needs: &mut [Needs]| match tape.table(node) {
            Some(table) => table.arguments.iter().for_each(|argument| needs[argument.node.index()].short = true),
            None if tape.runs_short(node) => needs[node.index()].short = true,
            None => needs[node.index()].full = true,
        };
        for node in outputs {
            match reading {
                OutputReading::Registers => needs[node.index()].full = true,
                OutputReading::SingleLanes => need_single_lanes(node, &mut needs),
            }
        }
        for check in &tape.checks {
            needs[check.mask.index()].short = true;
            match tape.table(check.node) {
                _ if tape.is_a_short_check(check) => needs[check.node.index()].short = true,
                Some(_) => need_single_lanes(check.node, &mut needs),
                None => needs[check.node.index()].full = true,
            }
        }

        let mut steps = Vec::new();
        for node in (0..tape.len() as u32).rev().map(TapeNode) {
            let (own, is_short) = (&mut needs[node.index()], tape.runs_short(node));
            if !own.short && !own.full {
                continue;
            }
            (own.short, own.full) = (own.short || is_short, own.full || !is_short);
            if tape.table(node).is_some() {
                need_single_lanes(node, &mut needs);
            } else {
                for operand in tape.step(node).operands() {
                    let of_operand = &mut needs[operand.index()];
                    (of_operand.short, of_operand.full) = (of_operand.short || is_short, of_operand.full || !is_short);
                }
            }
            steps.extend(tape.as_constant(node).is_none().then_some(ScheduledStep { node, is_short }));
        }
        steps.reverse();

        let (mut shorts, mut fulls) = (0.., 0..);
        let places = needs.iter().map(|Needs { short, full }| RegisterPlaces {
            short: short.then(|| shorts.next()).flatten(),
            full: full.then(|| fulls.next()).flatten(),
        });
        Self { steps, places: places.collect() }
    }
}
