//! A call with its arguments lowered, and the choice of the route to its answer.

use relitab_base::{Error, Result};
use relitab_expr::{Call, Code};
use relitab_logic::circuit::Wire;
use relitab_measures::{LIMIT, Measure, Observable, Quantity, Role, Structural};

use super::analyser::{Analyser, StructureArithmetic};
use crate::structure::logic::term::StructureTerm;

/// A call of a measure of a structure, with its conditions as wires and its reward as a term.
pub struct LoweredCall<'c, N> {
    pub measure: &'static Measure,
    /// The value of the scalar argument, such as a time, an order or a discount rate.
    pub scalar: Option<N>,
    /// The wires of the conditions, with the targets first, as in the call.
    pub conditions: Vec<Wire>,
    pub reward: Option<LoweredReward<'c, N>>,
}

/// The reward of a call, as code and as a term.
pub struct LoweredReward<'c, N> {
    pub code: &'c Code,
    pub reads_time: bool,
    /// The reward as a term, at the time of the call if it reads the time.
    pub term: StructureTerm<N>,
}

/// The method by which a call is answered.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SolutionRoute {
    /// Decision diagrams at one instant, or in the long run.
    Instant,
    /// An integral or a root of what decision diagrams give at each instant.
    OverTime,
    /// One Markov chain, or process with clocks, of all that the call reads.
    Chain,
}

impl<'c, N: Clone> LoweredCall<'c, N> {
    /// Checks the scalar argument of a call, and lowers its conditions and its reward.
    pub fn new<A: StructureArithmetic<Number = N>>(
        call: &'c Call,
        scalar: Option<N>,
        analyser: &mut Analyser<A>,
    ) -> Result<Self> {
        let nearest = scalar.as_ref().and_then(|scalar| analyser.numbers().nearest(scalar));
        let is_a_limit = nearest == Some(f64::INFINITY)
            && call.argument(Role::Time).is_some_and(|time| analyser.run.reads_time(time));
        let measure = if is_a_limit { &LIMIT } else { call.measure };
        nearest.map_or(Ok(()), |value| measure.check_scalar(value, false))?;

        let mut lowered = Self { measure, scalar, conditions: Vec::new(), reward: None };
        for (role, code) in call.arguments_by_role().filter(|(role, _)| role.is_over_states()) {
            if role != Role::Reward {
                lowered.conditions.push(analyser.condition(code)?);
                continue;
            }
            let has_a_time = lowered.has(Role::Time) || lowered.has(Role::Horizon);
            let time = lowered.scalar.as_ref().filter(|_| has_a_time);
            let finite =
                nearest.is_some_and(f64::is_infinite).then(|| analyser.numbers().whole(1)).filter(|_| !is_a_limit);
            let term = analyser.reward(code, finite.as_ref().or(time))?;
            lowered.reward = Some(LoweredReward { code, reads_time: analyser.run.reads_time(code), term });
        }
        Ok(lowered)
    }

    /// Whether the measure has an argument in this role.
    pub fn has(&self, wanted: Role) -> bool {
        self.measure.roles().any(|role| role == wanted)
    }

    /// The wires of the call's conditions, and then those of its reward.
    pub fn wires(&self) -> Vec<Wire> {
        let of_reward = self.reward.iter().flat_map(|reward| &reward.term.values).map(|(_, wire)| *wire);
        self.conditions.iter().copied().chain(of_reward).collect()
    }

    /// Whether the scalar argument is infinite.
    pub fn is_forever<A: StructureArithmetic<Number = N>>(&self, numbers: &A) -> bool {
        self.scalar.as_ref().is_some_and(|scalar| numbers.nearest(scalar) == Some(f64::INFINITY))
    }

    /// Chooses the route of the call: decision diagrams wherever they give its measure, and else a chain.
    pub fn route<A: StructureArithmetic<Number = N>>(&self, analyser: &mut Analyser<A>) -> Result<SolutionRoute> {
        // A condition that stays true once it holds has been reached by a time if it holds then.
        if self.has(Role::Rival) || (self.has(Role::Target) && !analyser.stays_true(self.conditions[0])?) {
            return Ok(SolutionRoute::Chain);
        }
        let (route, is_long_run) = match self.measure.quantity {
            Quantity::States => return Ok(SolutionRoute::Chain),
            Quantity::OfParts(
                Structural::Probability
                | Structural::Importance(_)
                | Structural::CutSets
                | Structural::RareEvent
                | Structural::FussellVesely
                | Structural::Given
                | Structural::Signature
                | Structural::Law,
            ) => return Ok(SolutionRoute::Instant),
            Quantity::Frequency | Quantity::Sojourn if !analyser.has_frequency(self.jump())? => {
                return Ok(SolutionRoute::Chain);
            }
            Quantity::Frequency | Quantity::Sojourn | Quantity::Average(Observable::Reward) => {
                (SolutionRoute::Instant, true)
            }
            Quantity::At(_) => (SolutionRoute::Instant, self.is_forever(analyser.numbers())),
            Quantity::Average(Observable::Hit | Observable::NotHit)
            | Quantity::Total(_)
            | Quantity::Accumulated(_)
            | Quantity::Moment
            | Quantity::Quantile => {
                if self.conditions.first().is_some_and(|target| analyser.is_one_chain(*target)) {
                    return Ok(SolutionRoute::Chain);
                }
                (SolutionRoute::OverTime, true)
            }
            Quantity::TotalToHit
            | Quantity::Next
            | Quantity::Filtered(_)
            | Quantity::Life
            | Quantity::OccupationCdf => {
                unreachable!("the compiler makes no call of these for a structure")
            }
        };
        Ok(if A::suits_diagrams(analyser, &self.wires(), is_long_run)? { route } else { SolutionRoute::Chain })
    }

    /// The sets before and after the jumps that a frequency counts. With one set, the jumps are those out of it.
    pub fn jump(&self) -> [Wire; 2] {
        [self.conditions[0], self.conditions.get(1).copied().unwrap_or(!self.conditions[0])]
    }
}

impl<A: StructureArithmetic> Analyser<'_, '_, A> {
    /// Whether a condition stays true once it holds, because it is coherent and nothing behind it is repaired.
    fn stays_true(&self, wire: Wire) -> Result<bool> {
        let behaviours = &self.built.behaviours.all;
        Ok(self.shape.events_behind(&[wire]).iter().all(|event| behaviours[*event].is_final())
            && self.shape.is_coherent(wire)?)
    }

    /// Whether a condition is all one Markov chain, which is then quicker to solve than an integral.
    fn is_one_chain(&self, wire: Wire) -> bool {
        let is_a_clock = |event: usize| {
            let ageing = self.built.behaviours.all[event].ageing();
            ageing.is_some_and(|ageing| ageing.life.law().is_some() && ageing.life.stages().is_none())
        };
        let split = self.shape.split(wire);
        split.clusters == [[Wire::of(split.root.gate())]]
            && !self.shape.events_behind(&[wire]).into_iter().any(is_a_clock)
    }

    /// Fails, with the hint `instead`, if the probability of an event behind some conditions changes with time.
    pub fn check_timeless(&self, wires: &[Wire], instead: &str) -> Result<()> {
        let is_timed = |event: &usize| {
            !matches!(self.built.behaviours.all[*event], crate::structure::parts::behaviour::EventBehaviour::Fixed(_))
        };
        let Some(event) = self.shape.events_behind(wires).into_iter().find(is_timed) else { return Ok(()) };
        let name = self.shape.instance_of(event).describe(self.rules);
        Err(Error::input(format!("this needs a time, since the probability of `{name}` depends on it")).hint(instead))
    }
}
