//! A measure with its arguments: how to stop the process, and what to ask of it then.

use std::collections::BTreeMap;

use relitab_arithmetic::{not_rational, undecided};
use relitab_base::{Error, Result, number};

use crate::measure::{Measure, Observable, Quantity, Role};

/// Each order takes one more solution, and few moments beyond this one are finite in doubles.
const MAX_ORDER: f64 = 1000.0;

/// The value of an argument, in a kind of number `N`.
pub enum Argument<N> {
    /// With its value as a double, unless that depends on symbols.
    Scalar(N, Option<f64>),
    /// For each state.
    Reward(Vec<N>),
    Condition(Vec<bool>),
}

/// A measure with its arguments: how the process is stopped, if it is, and what is asked of it then.
#[derive(Debug)]
pub struct Query<N> {
    pub stop: Option<Stop<N>>,
    pub asked: Asked<N>,
}

impl<N> Query<N> {
    /// The wait before which the target does not count, if the query has one.
    pub fn wait(&self) -> Option<&Wait<N>> {
        self.stop.as_ref()?.wait.as_ref()
    }
}

/// How a query stops or kills a process.
#[derive(Debug, Clone, PartialEq)]
pub struct Stop<N> {
    /// What becomes of the process in each state.
    pub absorptions: Vec<Absorption>,
    /// The process lives to time t with probability e^(-discount · t), and misses otherwise.
    pub discount: Option<N>,
    pub wait: Option<Wait<N>>,
    /// Whether the answer is infinite if the process may never hit.
    pub must_hit: bool,
}

/// A positive time before which the fates do not count, and the process misses if it leaves a set.
#[derive(Debug, Clone, PartialEq)]
pub struct Wait<N> {
    pub time: N,
    pub within: Vec<bool>,
}

/// What becomes of a process that enters a state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Absorption {
    GoesOn,
    Hit,
    Miss,
}

/// What a query asks of a stopped process. Its times are finite.
#[derive(Debug)]
pub enum Asked<N> {
    Average(Reward<N>),
    Total(Reward<N>),
    At(N, Reward<N>),
    Accumulated(N, Reward<N>),
    Frequency { from: Vec<bool>, to: Vec<bool> },
    Sojourn(Vec<bool>),
    Moment(usize),
    Quantile(N),
    States,
}

/// What a stopped process earns in a unit of time.
#[derive(Debug, Clone)]
pub enum Reward<N> {
    /// A value for each state. A process that has stopped earns nothing.
    Given(Vec<N>),
    /// 1 once the process has hit.
    Hit,
    NotHit,
    /// What each firing of a clock earns, by the state before it and the clock's id. No such gain is negative.
    Firings(BTreeMap<(u32, u32), N>),
}

/// The arguments of one call, by role.
struct Given<N> {
    /// A time, an order or a level, and its value as a double.
    scalar: Option<(N, Option<f64>)>,
    discount: Option<N>,
    opening: Option<(N, Option<f64>)>,
    within: Vec<bool>,
    reward: Vec<N>,
    absorptions: Option<Vec<Absorption>>,
    sets: Vec<Vec<bool>>,
}

impl<N> Asked<N> {
    /// The reward that is averaged or summed, if there is one.
    pub fn reward(&self) -> Option<&Reward<N>> {
        match self {
            Self::Average(reward) | Self::Total(reward) | Self::At(_, reward) | Self::Accumulated(_, reward) => {
                Some(reward)
            }
            Self::Frequency { .. } | Self::Sojourn(_) | Self::Moment(_) | Self::Quantile(_) | Self::States => None,
        }
    }

    /// The same with another reward in place of its own. What has none stays as it is.
    pub fn with_reward(self, reward: Reward<N>) -> Self {
        match self {
            Self::Average(_) => Self::Average(reward),
            Self::Total(_) => Self::Total(reward),
            Self::At(time, _) => Self::At(time, reward),
            Self::Accumulated(time, _) => Self::Accumulated(time, reward),
            Self::Frequency { .. } | Self::Sojourn(_) | Self::Moment(_) | Self::Quantile(_) | Self::States => self,
        }
    }

    /// The finite time that is asked about, if there is one.
    pub fn time(&self) -> Option<&N> {
        match self {
            Self::At(time, _) | Self::Accumulated(time, _) => Some(time),
            Self::Average(_)
            | Self::Total(_)
            | Self::Frequency { .. }
            | Self::Sojourn(_)
            | Self::Moment(_)
            | Self::Quantile(_)
            | Self::States => None,
        }
    }
}

impl Measure {
    /// Fails if the measure's time, order, level or discount cannot have a value.
    pub fn check_scalar(&self, value: f64, is_discrete: bool) -> Result<()> {
        let scalar = self.parameters.iter().find(|(_, role)| role.is_the_scalar());
        scalar.map_or(Ok(()), |(name, role)| check_scalar(name, *role, value, is_discrete))
    }

    /// The query for some arguments, which are in the order of the parameters, and of the kinds that their roles call
    /// for.
    pub fn lower<N>(&self, arguments: Vec<Argument<N>>, is_discrete: bool) -> Result<Query<N>> {
        let mut given = Given {
            scalar: None,
            discount: None,
            opening: None,
            within: Vec::new(),
            reward: Vec::new(),
            absorptions: None,
            sets: Vec::new(),
        };
        for ((name, role), argument) in self.parameters.iter().zip(arguments) {
            if let Argument::Scalar(_, Some(value)) = argument {
                check_scalar(name, *role, value, is_discrete)?;
            }
            given.add(*role, argument);
        }

        let (wait, must_hit) = (given.wait()?, matches!(self.quantity, Quantity::TotalToHit));
        let stop = match (given.absorptions.take(), given.discount.take()) {
            (None, None) => None,
            (absorptions, discount) => {
                let absorptions = absorptions.unwrap_or_else(|| vec![Absorption::GoesOn; given.reward.len()]);
                Some(Stop { absorptions, discount, wait, must_hit })
            }
        };
        Ok(Query { stop, asked: given.ask(self.quantity)? })
    }
}

impl<N> Given<N> {
    fn add(&mut self, role: Role, argument: Argument<N>) {
        match (role, argument) {
            (Role::Discount, Argument::Scalar(discount, _)) => self.discount = Some(discount),
            (Role::Opening, Argument::Scalar(time, value)) => self.opening = Some((time, value)),
            (_, Argument::Scalar(scalar, value)) => self.scalar = Some((scalar, value)),
            (_, Argument::Reward(reward)) => self.reward = reward,
            (Role::Target, Argument::Condition(holds)) => self.stop_where(&holds, Absorption::Hit),
            (Role::Rival, Argument::Condition(holds)) => self.stop_where(&holds, Absorption::Miss),
            (Role::Stay, Argument::Condition(holds)) => self.within = holds,
            (_, Argument::Condition(holds)) => self.sets.push(holds),
        }
    }

    /// Of two conditions that hold, the earlier argument wins.
    fn stop_where(&mut self, holds: &[bool], absorption: Absorption) {
        let absorptions = self.absorptions.get_or_insert_with(|| vec![Absorption::GoesOn; holds.len()]);
        for (earlier, holds) in absorptions.iter_mut().zip(holds) {
            if *holds && *earlier == Absorption::GoesOn {
                *earlier = absorption;
            }
        }
    }

    /// Stops the process where it leaves the set that it must stay in. `None` if the target counts from the start.
    fn wait(&mut self) -> Result<Option<Wait<N>>> {
        let Some((time, opening)) = self.opening.take() else { return Ok(None) };
        let within = std::mem::take(&mut self.within);
        self.stop_where(&Vec::from_iter(within.iter().map(|is_within| !is_within)), Absorption::Miss);
        match (opening, &self.scalar) {
            (Some(opening), Some((_, Some(closing)))) if opening > *closing => {
                let [opening, closing] = [opening, *closing].map(number::exact);
                Err(Error::input(format!("the time from {opening} to {closing} ends before it begins")))
            }
            _ => Ok((opening != Some(0.0)).then_some(Wait { time, within })),
        }
    }

    fn ask(self, quantity: Quantity) -> Result<Asked<N>> {
        let reward = |of: Observable| match of {
            Observable::Reward => Reward::Given(self.reward),
            Observable::Hit => Reward::Hit,
            Observable::NotHit => Reward::NotHit,
        };
        let mut sets = self.sets.into_iter();
        let mut next_set = || sets.next().unwrap_or_default();

        Ok(match (quantity, self.scalar) {
            (Quantity::Average(of), _) | (Quantity::At(of), None | Some((_, Some(f64::INFINITY)))) => {
                Asked::Average(reward(of))
            }
            (Quantity::Total(of), _) | (Quantity::Accumulated(of), None | Some((_, Some(f64::INFINITY)))) => {
                Asked::Total(reward(of))
            }
            (Quantity::TotalToHit, _) => Asked::Total(reward(Observable::Reward)),
            (Quantity::At(of), Some((time, _))) => Asked::At(time, reward(of)),
            (Quantity::Accumulated(of), Some((time, _))) => Asked::Accumulated(time, reward(of)),
            (Quantity::Frequency, _) => Asked::Frequency { from: next_set(), to: next_set() },
            (Quantity::Sojourn, _) => Asked::Sojourn(next_set()),
            (Quantity::Moment, None) => Asked::Moment(1),
            (Quantity::Moment, Some((_, order))) => Asked::Moment(order.ok_or_else(undecided)? as usize),
            (Quantity::Quantile, level) => Asked::Quantile(level.expect("a quantile is listed with a level").0),
            (Quantity::States, _) => Asked::States,
            (Quantity::Next | Quantity::Filtered(_), _) => return Err(not_rational("a measure from each state")),
            (Quantity::Life | Quantity::OccupationCdf, _) => return Err(not_rational("this measure")),
            (Quantity::OfParts(_), _) => return Err(Error::input("a chain has no such measure")),
        })
    }
}

fn check_scalar(name: &str, role: Role, value: f64, is_discrete: bool) -> Result<()> {
    let (is_whole, is_finite) = (value == value.floor(), value.is_finite());
    let (fits, rule) = match role {
        Role::Time | Role::Opening if is_discrete => (is_whole && is_finite, "be a whole number of steps"),
        Role::Horizon if is_discrete => (is_whole, "be a whole number of steps"),
        Role::Time | Role::Discount | Role::Opening => (is_finite, "be finite and not negative"),
        Role::Order => (is_whole && value <= MAX_ORDER, "be a whole number from 0 to 1000"),
        Role::Level => (value <= 1.0, "be from 0 to 1"),
        _ => (true, "not be negative"),
    };
    if fits && value >= 0.0 {
        return Ok(());
    }
    let setting = if is_discrete && matches!(role, Role::Time | Role::Horizon | Role::Opening) {
        "in discrete time, "
    } else {
        ""
    };
    let error = Error::input(format!("{setting}`{name}` must {rule}, but it is {}", number::exact(value)));
    Err(if role == Role::Time && value == f64::INFINITY { error.hint("`steady` gives the long run") } else { error })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lower(name: &str, arguments: Vec<Argument<f64>>) -> Result<Query<f64>> {
        Measure::named(name).unwrap().lower(arguments, false)
    }

    #[test]
    fn a_state_in_both_conditions_of_first_is_a_hit() {
        let conditions = [[true, true, false, false], [true, false, true, false]];
        let query = lower("first", conditions.map(|holds| Argument::Condition(holds.into())).into()).unwrap();
        assert_eq!(
            query.stop.unwrap().absorptions,
            [Absorption::Hit, Absorption::Hit, Absorption::Miss, Absorption::GoesOn]
        );
    }

    #[test]
    fn only_a_horizon_may_be_infinite_and_is_then_the_long_run() {
        let forever = || Argument::Scalar(f64::INFINITY, Some(f64::INFINITY));
        let query = lower("survival", vec![forever(), Argument::Condition(vec![true])]).unwrap();
        assert!(matches!(query.asked, Asked::Average(Reward::NotHit)));
        assert!(lower("at", vec![forever(), Argument::Reward(vec![1.0])]).is_err());
    }
}
