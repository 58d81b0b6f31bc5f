//! How a model behaves beyond the cut of a variable, where no state has been built.
//!
//! The transitions are followed from states near the cut, with the variable moved ever further out. Comparisons and
//! rewards are enclosed over the ranges between.

use indexmap::IndexMap;
use relitab_arithmetic::{Bounded, Enclosure, MAX_WHOLE, Scaled};
use relitab_base::Result;
use relitab_expr::{Code, Doubles, Enclosures, Frame, Interpreter, Op, Operator};
use relitab_laws::Tails;

use crate::chain::build::StateSpace;
use crate::chain::build::clocks::law_of;
use crate::chain::explore::assignments;
use crate::chain::explore::initial::initial;
use crate::chain::explore::packing::Packing;
use crate::chain::explore::space::TransitionInstance;
use crate::chain::explore::successor::{SuccessorVisitor, visit_successors};
use crate::chain::rules::{ChainRules, CompiledBranch};

/// The greatest value that a variable is given.
const FARTHEST: f64 = MAX_WHOLE / 4.0;
/// Each probe lies this many times further out than the one before.
const PROBE_RATIO: f64 = 4.0;
/// The most states near a cut that are probed.
const MAX_PROBED: usize = 200;
/// The most states in which the longest jump is sought.
const MAX_SCANNED: usize = 2000;
/// A cut is at least this many times any start, jump or threshold, so that its outer bands are clear of them.
const CLEARANCE: f64 = 4.0;
/// A clock is taken to have fired when this probability is left.
const SURELY_FIRED: Tails = Tails { below: 1.0, above: 1e-30 };

/// One variable without an upper end, in a truncated model.
pub struct Beyond<'a> {
    rules: &'a ChainRules,
    states: &'a StateSpace,
    variable: usize,
    /// States in the outer half of the range, each with the field that is there. No two have the same values of the
    /// variables that have an upper end, and the others are as low as they can be.
    probed: Vec<(&'a [u64], usize)>,
}

/// How the transitions change beyond the cut, and how fast they can carry the variable there.
pub struct FarBehaviour {
    /// The greatest factor by which the odds of a rise grow. It is 1 if the rates stay as they are.
    pub worsening: f64,
    /// The greatest factor by which they shrink.
    pub improvement: f64,
    /// The longest time that a clock may run.
    pub longest_clock: f64,
    /// For each probe, how far out it lies, the greatest rate of rise there, and the greatest rate of all firings.
    speeds: Vec<[f64; 3]>,
}

/// The moves from one state, by their instances and branches.
type Moves = IndexMap<(TransitionInstance, usize), Move>;

/// A branch that changes the state.
#[derive(Clone, Copy)]
struct Move {
    /// Its rate or weight. That of a clock is over its typical time.
    rate: f64,
    /// What it adds to the field that is probed.
    jump: f64,
    /// The time by which its clock has surely fired; 0 without a clock.
    longest: f64,
}

impl<'a> Beyond<'a> {
    /// Chooses the states to probe, among the vanishing ones too.
    pub fn new(rules: &'a ChainRules, states: &'a StateSpace, variable: usize) -> Self {
        let (packing, mut lowest) = (states.packing(), IndexMap::new());
        let cut = packing.cuts[variable];
        for key in states.all_keys().filter(|key| (cut / 2..cut).contains(&packing.level(variable, key))) {
            let fields = packing.shapes[variable].positions().filter(|field| packing.cut_of(*field).is_some());
            let field = fields.max_by_key(|field| packing.value_of(*field, key)).expect("some field has a level");
            let others: i64 =
                (0..packing.cuts.len()).filter(|other| *other != variable).map(|other| packing.level(other, key)).sum();
            let best = lowest.entry((phase(packing, key), field)).or_insert((others, key));
            *best = (others, key).min(*best);
        }
        let step = lowest.len().div_ceil(MAX_PROBED).max(1);
        let probed = lowest.into_iter().step_by(step).map(|((_, field), (_, key))| (key, field)).collect();
        Self { rules, states, variable, probed }
    }

    fn packing(&self) -> &'a Packing {
        self.states.packing()
    }

    /// The least cut that is clear of the start and of the longest jump.
    pub fn clear_of_jumps(&self, run: &mut Interpreter<Doubles>) -> Result<f64> {
        let (packing, run) = (self.packing(), &mut run.in_frame(Frame::default()));
        let starts = initial(self.rules, packing, run)?;
        let mut longest = starts.iter().map(|(key, _)| packing.level(self.variable, key)).max().unwrap_or(0) as f64;
        for key in self.states.all_keys().step_by(self.states.count().div_ceil(MAX_SCANNED)) {
            for field in packing.shapes[self.variable].positions() {
                let moves = self.moves(key, field, 0.0, run).unwrap_or_default();
                longest = moves.values().map(|found| found.jump).fold(longest, f64::max);
            }
        }
        Ok(CLEARANCE * longest)
    }

    /// The least cut that is clear of the thresholds in the transitions, and in some `conditions` that read the state
    /// from `first_slot` on.
    pub fn clear_of_thresholds(&self, conditions: &[&Code], first_slot: usize, run: &mut Interpreter<Doubles>) -> f64 {
        let mut last: f64 = 0.0;
        for (key, field) in self.probed.iter().copied() {
            for code in conditions {
                last = last.max(self.last_threshold(code, (key, field), first_slot, run));
            }
            let run = &mut run.in_frame(Frame::default());
            self.packing().enter(key, 0, run);
            for transition in &self.rules.transitions {
                let effects =
                    transition.branches.iter().flat_map(|branch| branch.assigned().chain(&branch.probability));
                let codes: Vec<&Code> = transition.when.iter().chain([&*transition.timing]).chain(effects).collect();
                // A loop that has no value here belongs to a transition that is not enabled.
                _ = transition.loops.each(run, &mut |run| {
                    codes.iter().for_each(|code| last = last.max(self.last_threshold(code, (key, field), 0, run)));
                    Ok(())
                });
            }
        }
        CLEARANCE * last
    }

    /// The level from which on every comparison in some code stays as it is. One that never does, as that of a
    /// remainder or of two such variables, has no threshold.
    fn last_threshold(
        &self,
        code: &Code,
        (key, field): (&[u64], usize),
        first_slot: usize,
        run: &mut Interpreter<Doubles>,
    ) -> f64 {
        let inner = match &code.op {
            Op::Shared(shared) => std::slice::from_ref(&shared.code),
            Op::Fold { .. } | Op::Measure(_) | Op::Calculus(_) => &[],
            _ => code.children(),
        };
        let last =
            inner.iter().map(|inner| self.last_threshold(inner, (key, field), first_slot, run)).fold(0.0, f64::max);
        let is_a_comparison =
            matches!(code.op, Op::Binary(operator, _) if operator.precedence() == Operator::COMPARISON);
        if !is_a_comparison || !code.free_slots().contains(&(first_slot + self.variable)) {
            return last;
        }

        let (packing, mut level) = (self.packing(), self.packing().cuts[self.variable] as f64 / CLEARANCE);
        let lowest = packing.ranges().nth(field).map_or(0.0, |[low, _]| low);
        let mut is_decided_from = |level: f64| {
            let range = |other: usize| match other == field {
                true => Enclosure::over_span([lowest + level, 2.0 * FARTHEST]),
                false => Enclosure::from(Bounded::exact(packing.value_of(other, key) as f64)),
            };
            enclosure(code, packing, first_slot, range, run).point().is_some()
        };
        if is_decided_from(level) || !is_decided_from(FARTHEST) {
            return last;
        }
        while !is_decided_from(level) {
            level = (2.0 * level).min(FARTHEST);
        }
        level.max(last)
    }

    /// Follows the transitions from further and further out. A state's probes end where its model has no value.
    pub fn behaviour(&self, run: &mut Interpreter<Doubles>) -> FarBehaviour {
        let (run, cut) = (&mut run.in_frame(Frame::default()), self.packing().cuts[self.variable] as f64);
        let distances =
            std::iter::successors(Some(cut), |distance| Some(PROBE_RATIO * distance).filter(|next| *next < FARTHEST));
        let speeds = [0.0].into_iter().chain(distances).map(|distance| [distance, 0.0, 0.0]).collect();
        let mut far = FarBehaviour { worsening: 1.0, improvement: 1.0, longest_clock: 0.0, speeds };
        let mut longest_jump: f64 = 0.0;
        for (key, field) in self.probed.iter().copied() {
            let Ok(near) = self.moves(key, field, 0.0, run) else { continue };
            far.longest_clock = near.values().map(|found| found.longest).fold(far.longest_clock, f64::max);
            longest_jump = near.values().map(|found| found.jump).fold(longest_jump, f64::max);
            for probe in 0..far.speeds.len() {
                let Ok(moves) = self.moves(key, field, far.speeds[probe][0], run) else { break };
                far.compare(&near, &moves);
                let [_, rising, firing] = &mut far.speeds[probe];
                *rising = rising.max(moves.values().map(|found| found.rate * found.jump.max(0.0)).sum());
                *firing = firing.max(moves.values().map(|found| found.rate).sum());
            }
        }
        // Any transition may set off the immediate one that rises most.
        for [_, rising, firing] in far.speeds.iter_mut().filter(|_| self.rules.has_immediates) {
            *rising = *firing * longest_jump;
        }
        far
    }

    /// The moves from a state in which one field is a distance further out.
    fn moves(&self, key: &[u64], field: usize, distance: f64, run: &mut Interpreter<Doubles>) -> Result<Moves> {
        let packing = self.packing();
        let values: Vec<f64> = packing
            .variables(key)
            .enumerate()
            .map(|(other, value)| value as f64 + if other == field { distance } else { 0.0 })
            .collect();
        packing.fill(&mut run.frame, 0, |field| Bounded::exact(values[field]), &Doubles);
        let mut visitor = MoveVisitor {
            rules: self.rules,
            packing,
            values: &values,
            field,
            instance: None,
            branch: 0,
            moves: Moves::new(),
        };
        visit_successors(self.rules, &mut visitor, run).map(|()| visitor.moves)
    }

    /// The greatest size of some code over the states in which the variable is from one level to another. The code
    /// reads the state from `first_slot` on.
    pub fn greatest(&self, code: &Code, first_slot: usize, levels: [f64; 2], run: &mut Interpreter<Doubles>) -> Scaled {
        let (packing, ranges) = (self.packing(), Vec::from_iter(self.packing().ranges()));
        let is_alone = packing.shapes[self.variable].positions().len() == 1;
        let range = |field: usize| match ranges[field] {
            [low, _] if packing.variable_of(field) == self.variable && packing.cut_of(field).is_some() => {
                Enclosure::over_span([low + if is_alone { levels[0] } else { 0.0 }, low + levels[1].min(FARTHEST)])
            }
            whole => Enclosure::over_span(whole),
        };
        enclosure(code, packing, first_slot, range, run).magnitude()
    }
}

/// The values of the fields that have an upper end.
pub fn phase(packing: &Packing, key: &[u64]) -> Vec<i64> {
    packing
        .variables(key)
        .enumerate()
        .filter(|(field, _)| packing.cut_of(*field).is_none())
        .map(|(_, value)| value)
        .collect()
}

/// An enclosure of some code while each field of the state is within a range.
fn enclosure(
    code: &Code,
    packing: &Packing,
    first_slot: usize,
    range: impl Fn(usize) -> Enclosure,
    run: &mut Interpreter<Doubles>,
) -> Enclosure {
    let mut frame = run.frame.map(|number| Enclosure::from(*number));
    packing.fill(&mut frame, first_slot, range, &Enclosures::default());
    run.enclose(code, &frame)
}

impl FarBehaviour {
    /// Notes how the moves further out differ from those near the cut. A move that leaves the variable alone may help or
    /// harm, so a change of its rate counts both ways.
    fn compare(&mut self, near: &Moves, further: &Moves) {
        let flow = |found: Option<&Move>| found.map_or(0.0, |found| found.rate * found.jump.abs().max(1.0));
        // The least and the greatest factor by which a flow changes: of those that may raise, and that may lower.
        let [mut raising, mut lowering] = [[f64::INFINITY, 0.0]; 2];
        for (name, found) in near.iter().chain(further) {
            let factor = flow(further.get(name)) / flow(near.get(name));
            for ([least, greatest], applies) in [(&mut raising, found.jump >= 0.0), (&mut lowering, found.jump <= 0.0)]
            {
                if applies {
                    (*least, *greatest) = (factor.min(*least), factor.max(*greatest));
                }
            }
        }
        // Where all moves go one way, they are set against those of the other states, as if these stayed the same.
        let [raising, lowering] = [raising, lowering].map(|ends| if ends[0] > ends[1] { [1.0; 2] } else { ends });
        self.worsening = self.worsening.max(raising[1] / lowering[0]);
        self.improvement = self.improvement.max(lowering[1] / raising[0]);
    }

    /// How far the variable may rise in a time, from its cut. It goes at twice the rate of the furthest probe ahead.
    pub fn rise_within(&self, time: f64) -> f64 {
        let mut fastest: f64 = 0.0;
        for [distance, rising, _] in &self.speeds {
            fastest = fastest.max(*rising);
            if 2.0 * fastest * time <= *distance {
                return *distance;
            }
        }
        FARTHEST
    }

    /// The greatest rate of all firings, up to a distance beyond the cut.
    pub fn firing_rate(&self, distance: f64) -> f64 {
        let within = self.speeds.iter().filter(|[probe, ..]| *probe <= PROBE_RATIO * distance);
        within.map(|[.., firing]| *firing).fold(0.0, f64::max)
    }
}

/// Lists the moves from a state that need not be within the ranges.
struct MoveVisitor<'a> {
    rules: &'a ChainRules,
    packing: &'a Packing,
    values: &'a [f64],
    field: usize,
    instance: Option<TransitionInstance>,
    branch: usize,
    moves: Moves,
}

impl SuccessorVisitor<Doubles> for MoveVisitor<'_> {
    fn enabled(&mut self, transition: usize, run: &Interpreter<Doubles>) {
        (self.instance, self.branch) = (Some(TransitionInstance::in_the_frame(transition, self.rules, run)), 0);
    }

    fn untaken(&mut self) {
        self.branch += 1;
    }

    fn taken(&mut self, branch: &CompiledBranch, weight: Bounded, run: &mut Interpreter<Doubles>) -> Result<()> {
        let instance = self.instance.clone().expect("only an enabled transition fires");
        let (transition, set) =
            (&self.rules.transitions[instance.transition], assignments::of(branch, self.packing, self.rules, run)?);
        let jump =
            set.iter().find(|new| new.field == self.field).map_or(0.0, |new| new.value.value - self.values[self.field]);
        let mut found = Move { rate: weight.value, jump, longest: 0.0 };
        if transition.clock.is_some() {
            let (law, _) = run.at_time(Some(Bounded::exact(0.0)), |run| law_of(&transition.timing, run))?;
            let longest = if law.rate().is_some() { 0.0 } else { law.quantile(SURELY_FIRED) };
            found = Move { rate: weight.value / law.typical().max(f64::EPSILON), jump, longest };
        }
        if set.iter().any(|new| new.value.value != self.values[new.field]) {
            self.moves.insert((instance, self.branch), found);
        }
        self.branch += 1;
        Ok(())
    }
}
