//! A measure: its name, the role of each argument, and the quantity that it takes.

use indexmap::IndexSet;
use relitab_base::{Result, Text};

use crate::list::{HIDDEN, MEASURES, USUAL_NAMES};

/// A measure, such as `reach(t, A)`.
#[derive(Debug)]
pub struct Measure {
    pub name: &'static str,
    /// The role of each argument, with the name that a hint gives it.
    pub parameters: &'static [(&'static str, Role)],
    pub quantity: Quantity,
    /// The measure as a paper would print it, with holes in «» that the typesetter fills.
    pub tex: &'static str,
}

/// What an argument is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A finite time.
    Time,
    /// A time that may be infinite.
    Horizon,
    /// A finite time before which a target does not count.
    Opening,
    /// A part of the call's time, which is compared with the time spent in a set.
    Allowance,
    /// The argument of a transform: the rate at which the process is killed.
    Discount,
    /// The order of a moment, or of a cut set.
    Order,
    /// The level of a quantile.
    Level,
    /// A number in each state.
    Reward,
    /// A condition that stops the process, which has then hit.
    Target,
    /// A condition that stops the process, which has then missed.
    Rival,
    /// A condition that must hold until the target does. The process has else missed.
    Stay,
    /// A condition that only marks states.
    Set,
}

/// What is taken of the process, once its arguments have stopped it.
#[derive(Debug, Clone, Copy)]
pub enum Quantity {
    /// The average in the long run.
    Average(Observable),
    /// The integral over all time.
    Total(Observable),
    /// The integral up to the hit, which is infinite where that is not certain.
    TotalToHit,
    At(Observable),
    Accumulated(Observable),
    /// The long-run rate of jumps from the first set to the second.
    Frequency,
    /// The mean stay in the set.
    Sojourn,
    /// A moment of the time to hit; the first unless an order is given.
    Moment,
    Quantile,
    /// The law of the time to hit. The compiler turns it into calls of `reach` and `survival`.
    Life,
    /// The distribution function of the time that is spent in the set.
    OccupationCdf,
    States,
    /// The mean of a reward after the next transition, which may lead back to the same state.
    Next,
    /// A filter over the values that an expression has in a set of states.
    Filtered(Filter),
    /// What only a structure has.
    OfParts(Structural),
}

/// How one of PRISM's filters makes one value of those in a set of states.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Filter {
    Least,
    Greatest,
    /// The condition that a state has the least value. `WhereGreatest` is its like.
    WhereLeast,
    WhereGreatest,
    Count,
    Sum,
    Mean,
    All,
    Any,
    /// The value of the first state, in the order of the variables' values.
    First,
    /// The value of the set's only state.
    Only,
    /// The one value that all states of the set must have.
    Common,
    /// The expression itself; the user is told its values in the set that are not 0. `Listing` tells all.
    ListingNonZero,
    Listing,
}

/// What is wanted of a measure from each state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Sought {
    Value,
    /// 1 where a probability is above 0. The graph tells that, however small it is.
    Possibility,
}

/// A quantity that only a structure of parts has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Structural {
    /// The probability of a condition, where nothing depends on time.
    Probability,
    Importance(Importance),
    CutSets,
    RareEvent,
    /// The probability of the union of the minimal cut sets that hold a part, over that of the failure.
    FussellVesely,
    /// The probability of one condition, given another.
    Given,
    /// The probability that the failure of a given rank, among all parts in random order, brings a condition.
    Signature,
    /// The law of a number over the parts.
    Law,
}

/// A measure of how much a part matters to a failure.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Importance {
    Birnbaum,
    Criticality,
    Diagnostic,
    AchievementWorth,
    ReductionWorth,
}

/// What is observed of a stopped process: a reward, whether it has hit, or whether it has not.
#[derive(Debug, Clone, Copy)]
pub enum Observable {
    Reward,
    Hit,
    NotHit,
}

impl Importance {
    /// Every importance, in the order of a report's columns.
    pub const ALL: [Self; 5] =
        [Self::Birnbaum, Self::Criticality, Self::Diagnostic, Self::AchievementWorth, Self::ReductionWorth];
}

impl Filter {
    /// Whether the filter's value differs from state to state.
    pub fn reads_the_state(self) -> bool {
        matches!(self, Self::WhereLeast | Self::WhereGreatest | Self::ListingNonZero | Self::Listing)
    }
}

impl Role {
    /// Whether the argument is evaluated in every state, and not once.
    pub fn is_over_states(self) -> bool {
        matches!(self, Self::Reward | Self::Target | Self::Rival | Self::Stay | Self::Set)
    }

    /// Whether it is the time, the order, the level or the discount of a call, which has one such at most.
    pub fn is_the_scalar(self) -> bool {
        !self.is_over_states() && !matches!(self, Self::Opening | Self::Allowance)
    }
}

impl Measure {
    /// The measures that a user can write.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        MEASURES.iter()
    }

    /// The first measure with a name, among those that a user can write.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|measure| measure.name == name)
    }

    /// A hint at the measure that gives what engineers call by a name such as `mttf`.
    pub fn hint_for(usual_name: &str, model: &str) -> Option<String> {
        let (_, call) = USUAL_NAMES.iter().find(|(names, _)| names.contains(&usual_name.to_lowercase().as_str()))?;
        Some(format!("write `{}`, where `down` is the condition of failure", call.replace('#', model)))
    }

    /// The measure with a name and so many arguments, or else an error that points at the name.
    pub fn find(model: &str, name: &Text, arguments: usize) -> Result<&'static Self> {
        if let Some(measure) = Self::taking(&name.value, arguments) {
            return Ok(measure);
        }
        let forms: Vec<String> = Self::all().filter(|measure| measure.name == name.value).map(Self::written).collect();
        if !forms.is_empty() {
            let error = name.error(format!("wrong number of arguments for `{}`", name.value));
            return Err(error.hint(format!("write {}", forms.join(" or "))));
        }
        let error = name.error(format!("there is no measure `{}`", name.value));
        Err(match Self::hint_for(&name.value, model) {
            Some(hint) => error.hint(hint),
            None => error.suggest(
                &name.value,
                IndexSet::<&str>::from_iter(Self::all().map(|measure| measure.name).chain(["property"])),
            ),
        })
    }

    /// The measure with a name and so many arguments, the hidden ones of PRISM's properties included.
    pub fn taking(name: &str, arguments: usize) -> Option<&'static Self> {
        Self::all().chain(HIDDEN).find(|measure| measure.name == name && measure.parameters.len() == arguments)
    }

    fn written(&self) -> String {
        let names: Vec<&str> = self.parameters.iter().map(|(name, _)| *name).collect();
        format!("`{}({})`", self.name, names.join(", "))
    }

    /// Whether the measure's reward may count firings: it is a long-run average or a sum over time, without a discount.
    pub fn counts_firings(&self) -> bool {
        let sums = matches!(
            self.quantity,
            Quantity::Average(Observable::Reward)
                | Quantity::Accumulated(Observable::Reward)
                | Quantity::Total(Observable::Reward)
        );
        sums && self.roles().all(|role| role != Role::Discount)
    }

    /// Whether only a structure has the measure.
    pub fn needs_parts(&self) -> bool {
        matches!(self.quantity, Quantity::OfParts(_))
    }

    /// Whether the value is a law, and no number.
    pub fn gives_a_law(&self) -> bool {
        matches!(self.quantity, Quantity::Life | Quantity::OfParts(Structural::Law))
    }

    /// Whether the measure has a second time, for which a structure would have to be turned into a chain.
    pub fn needs_a_chain(&self) -> bool {
        self.roles().any(|role| matches!(role, Role::Opening | Role::Allowance))
    }

    /// The role of each argument, in order.
    pub fn roles(&self) -> impl Iterator<Item = Role> + use<> {
        self.parameters.iter().map(|(_, role)| *role)
    }
}
