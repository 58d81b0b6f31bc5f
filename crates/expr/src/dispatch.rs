//! Sorts many guards into a decision tree by the values that they ask of variables, so that a state meets only a few of
//! them.
//!
//! A converter writes a command, a reward or a part of a label for each state, and trying all in each would take
//! quadratic time.

use indexmap::IndexMap;
use relitab_arithmetic::MAX_WHOLE;
use relitab_base::Place;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::code::{Code, Op};
use super::syntax::Operator;

/// Up to this many guards are tried one by one, without a further split.
const MAX_LEAF_GUARDS: usize = 8;
/// The greatest depth of the tree. Each variable that is tested by guards of its own adds a level.
const MAX_DEPTH: usize = 200;

/// What a guard tests: the value of a variable or, with `is_truth`, 1 where that is not 0 and else 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
struct GuardVariable {
    slot: usize,
    is_truth: bool,
}

/// Necessary conditions of a guard: that each of some variables lies within a closed range.
#[derive(Default)]
pub struct GuardRanges(SmallVec<[(GuardVariable, [f64; 2]); 2]>);

/// A decision tree over guards, which finds those that may hold in a state.
#[derive(Debug)]
pub enum GuardTree {
    /// A leaf: guards, by their positions.
    Items(Vec<usize>),
    /// A test, with the guards that need it to hold, the guards that need it to fail, and the others.
    Split(SplitTest, Box<[GuardTree; 3]>),
}

/// The test at a node of the tree: whether a variable is at most a whole number.
#[derive(Debug, Clone, Copy)]
pub struct SplitTest {
    tested: GuardVariable,
    most: f64,
}

impl GuardRanges {
    /// The ranges that the conjuncts of a guard ask of the variables in the first `slots` slots.
    pub fn of(guard: &Code, slots: usize) -> Self {
        let ranges = guard.operands(Operator::And).into_iter().filter_map(range);
        Self(ranges.filter(|(tested, _)| tested.slot < slots).collect())
    }

    /// Adds the condition that the variable in a slot lies within a closed range.
    pub fn add(&mut self, slot: usize, range: [f64; 2]) {
        self.0.push((GuardVariable { slot, is_truth: false }, range));
    }

    /// The branch of a split to which the guard belongs: 0 if it needs the test to hold, 1 if to fail, and else 2.
    fn side(&self, test: SplitTest) -> usize {
        let mut ranges = self.0.iter().filter(|(tested, _)| *tested == test.tested);
        match ranges.find(|(_, [low, high])| *high <= test.most || *low > test.most) {
            Some((_, [_, high])) => usize::from(*high > test.most),
            None => 2,
        }
    }
}

/// The range that a condition asks of one variable, if the condition is that simple.
///
/// A strict comparison counts as the wider one, which only keeps a guard that cannot hold.
fn range(condition: &Code) -> Option<(GuardVariable, [f64; 2])> {
    let (operator, (slot, offset), bound) = match (&condition.op, condition.children()) {
        (Op::Slot(slot), _) => return Some((GuardVariable { slot: *slot, is_truth: true }, [1.0; 2])),
        (Op::Not(_), [Code { op: Op::Slot(slot), .. }]) => {
            return Some((GuardVariable { slot: *slot, is_truth: true }, [0.0; 2]));
        }
        (Op::Binary(operator, _), [left, right]) => match shifted_slot(left) {
            Some(shifted) => (*operator, shifted, right),
            None => (operator.mirrored(), shifted_slot(right)?, left),
        },
        _ => return None,
    };
    let bound = whole_constant(bound)? - offset;
    let range = match operator {
        Operator::Equal => [bound; 2],
        Operator::Less | Operator::AtMost => [f64::NEG_INFINITY, bound],
        Operator::Greater | Operator::AtLeast => [bound, f64::INFINITY],
        _ => return None,
    };
    Some((GuardVariable { slot, is_truth: false }, range))
}

/// The slot and the offset of an expression such as `x` or `x - 3`.
fn shifted_slot(code: &Code) -> Option<(usize, f64)> {
    match (&code.op, code.children()) {
        (Op::Slot(slot), _) => Some((*slot, 0.0)),
        (Op::Binary(Operator::Add, _), [Code { op: Op::Slot(slot), .. }, by]) => Some((*slot, whole_constant(by)?)),
        (Op::Binary(Operator::Subtract, _), [Code { op: Op::Slot(slot), .. }, by]) => {
            Some((*slot, -whole_constant(by)?))
        }
        _ => None,
    }
}

/// The value of a whole number, or of the sum or the difference of two. It is small enough for sums to be exact.
fn whole_constant(code: &Code) -> Option<f64> {
    let whole =
        |code: &Code| code.as_typed_number().filter(|value| value.fract() == 0.0 && value.abs() < MAX_WHOLE / 4.0);
    match (&code.op, code.children()) {
        (Op::Binary(Operator::Add, _), [left, right]) => Some(whole(left)? + whole(right)?),
        (Op::Binary(Operator::Subtract, _), [left, right]) => Some(whole(left)? - whole(right)?),
        _ => whole(code),
    }
}

impl GuardTree {
    /// The tree for some guards, each given by its necessary conditions.
    pub fn new(needs: &[GuardRanges]) -> Self {
        Self::of((0..needs.len()).collect(), needs, 0)
    }

    fn of(items: Vec<usize>, needs: &[GuardRanges], depth: usize) -> Self {
        let is_worth_it = items.len() > MAX_LEAF_GUARDS && depth < MAX_DEPTH;
        let Some(test) = is_worth_it.then(|| best_test(&items, needs)).flatten() else { return Self::Items(items) };
        let mut parts: [Vec<usize>; 3] = Default::default();
        items.into_iter().for_each(|item| parts[needs[item].side(test)].push(item));
        Self::Split(test, Box::new(parts.map(|part| Self::of(part, needs, depth + 1))))
    }

    /// Adds to `found` the guards that may hold, in no order. `variable` gives the value in a slot, or `None` where
    /// that has no single value.
    pub fn gather(&self, variable: &impl Fn(usize) -> Option<f64>, found: &mut impl Extend<usize>) {
        match self {
            Self::Items(items) => found.extend(items.iter().copied()),
            Self::Split(SplitTest { tested, most }, parts) => {
                let value =
                    variable(tested.slot).map(|value| if tested.is_truth { f64::from(value != 0.0) } else { value });
                let [if_at_most, if_above, either_way] = &**parts;
                let is_above = value.is_some_and(|value| value > *most);
                let is_at_most = value.is_some_and(|value| value <= *most);
                if !is_above {
                    if_at_most.gather(variable, found);
                }
                if !is_at_most {
                    if_above.gather(variable, found);
                }
                either_way.gather(variable, found);
            }
        }
    }
}

/// The test that rules out the most guards, whichever way it goes. Each variable is tried near the median of the upper
/// ends of its ranges.
fn best_test(items: &[usize], needs: &[GuardRanges]) -> Option<SplitTest> {
    let mut ranges: IndexMap<GuardVariable, Vec<[f64; 2]>, FxBuildHasher> = IndexMap::default();
    for (tested, range) in items.iter().flat_map(|item| &needs[*item].0) {
        ranges.entry(*tested).or_default().push(*range);
    }

    let (mut best, mut most_ruled_out) = (None, 0);
    for (tested, mut ranges) in ranges {
        ranges.sort_unstable_by(|first, second| first[1].total_cmp(&second[1]));
        let ends = || ranges.iter().map(|[_, high]| *high).filter(|high| high.is_finite());
        let Some(middle) = ends().nth(ends().count() / 2) else { continue };
        for most in [middle].into_iter().chain(ends().rfind(|end| *end < middle)) {
            let below = ranges.iter().filter(|[_, high]| *high <= most).count();
            let above = ranges.iter().filter(|[low, _]| *low > most).count();
            if below.min(above) > most_ruled_out {
                most_ruled_out = below.min(above);
                best = Some(SplitTest { tested, most });
            }
        }
    }
    best
}

impl SplitTest {
    /// The test as a condition that the interpreter can evaluate.
    pub(super) fn as_code(self, place: &Place) -> Code {
        let code = |op| Code { op, place: place.clone() };
        let variable = code(Op::Slot(self.tested.slot));
        match self.tested.is_truth {
            true => code(Op::Not(Box::new(variable))),
            false => code(Op::Binary(Operator::AtMost, Box::new([variable, code(Op::Constant(self.most.into()))]))),
        }
    }
}
