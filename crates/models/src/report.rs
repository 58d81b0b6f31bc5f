//! The data of a structure report: the gates as written, the network, the cut sets and the importances.

use relitab_arithmetic::Bounded;
use relitab_base::Result;
use relitab_logic::bdd::ProbabilityPair;
use relitab_measures::Importance;

/// The number of events in a table of importances, which shows the most critical ones.
pub const MAX_RANKED: usize = 20;

/// The number of cut sets in a table, which shows the most probable ones.
pub const LEADING_CUT_SETS: usize = 10;

/// The options of a structure report, beside its condition of failure.
#[derive(Debug, Clone, Copy)]
pub struct ReportOptions {
    /// The time of the probabilities. Without one, a structure that depends on time is an error.
    pub time: Option<AskedTime>,
    /// Whether the condition is only a guess, which may as well be that of success.
    pub is_a_guess: bool,
    /// Whether the report gives up on means over time that would take more than some seconds.
    pub is_quick: bool,
    /// A structure with more gates and events gets no outline.
    pub most_items: usize,
    /// The most cut sets that are listed.
    pub most_cut_sets: usize,
    /// Whether the events get the importance of Fussell and Vesely, which takes a decision diagram for each.
    pub has_fussell_vesely: bool,
}

/// The time for which a structure is to be surveyed. An infinite one is the long run.
#[derive(Debug, Clone, Copy)]
pub enum AskedTime {
    Instant(f64),
    /// An instant, unless a part is tested then, which would hide its failures. The mean up to it then stands for it.
    InstantBetweenTests(f64),
    /// One of many instants. If parts are tested, no one instant is typical, and the mean up to this stands for all.
    OneOfMany(f64),
    MeanUpTo(f64),
}

/// What the probabilities of a report are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Survey {
    /// Probabilities that do not depend on the time.
    Timeless,
    At(f64),
    MeanUpTo(f64),
    /// The limits in the long run.
    Limit,
    /// The means in a long run that repeats with this period.
    MeanOverPeriod(f64),
}

/// What a reader is shown of one condition of failure of a structure.
pub struct StructureReport {
    pub survey: Survey,
    /// Whether the failure is the negation of the guess.
    pub is_negated: bool,
    /// The gates below the failure; `None` if they are too many.
    pub outline: Option<Outline>,
    /// The network of the blocks; `None` if it has no edge, or too many.
    pub network: Option<NetworkOutline>,
    /// The probability, cut sets and importances of the failure, or the reason why they could not be computed.
    pub ranking: Result<Ranking>,
    /// A lower and an upper bound on the probability of the failure, where there is no ranking.
    pub bounds: Option<[f64; 2]>,
}

/// A part or a gate, with its indices.
#[derive(Debug, Clone, PartialEq)]
pub struct Member {
    pub name: String,
    pub indices: Vec<i64>,
}

/// What a basic event or a named gate stands for.
#[derive(Debug, Clone, PartialEq)]
pub enum EventName {
    /// The failure of a part from any cause, or a named gate.
    Whole(Member),
    /// A part's own failure, where a trigger or a common cause can fail it too.
    Alone(Member),
    /// The failure of these parts from a common cause.
    Common(Vec<Member>),
}

/// The gates and events that bear on a condition, as they were written, for a fault tree or a block diagram.
pub struct Outline {
    pub items: Vec<OutlineItem>,
    pub root: OutlineLink,
    /// The indices of the spare gates, triggers and constraints that bear on the root, and are not below it.
    pub others: Vec<usize>,
}

/// A reference to an item of an [`Outline`] by its index, which may be negated.
#[derive(Debug, Clone, Copy)]
pub struct OutlineLink {
    pub item: usize,
    pub is_negated: bool,
}

/// A gate, an event or a dependency in an [`Outline`].
pub struct OutlineItem {
    pub name: Option<EventName>,
    pub sort: OutlineItemKind,
    pub inputs: Vec<OutlineLink>,
    /// The probability that the item holds. Only the root and named items have one, and only if it could be computed.
    pub probability: Option<ProbabilityPair<Bounded>>,
}

/// The type of an item of an [`Outline`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum OutlineItemKind {
    /// A basic event, which holds once it has failed, in a block diagram too.
    Event,
    Constant(bool),
    /// Another name for the item's one input.
    Same,
    And,
    Or,
    ExclusiveOr,
    AtLeast(usize),
    /// A condition on a network, or on a sum.
    Table,
    PriorityAnd,
    PriorityOr,
    Spare,
    /// A functional dependency, whose first input fails the others.
    Trigger,
    /// A constraint that its inputs fail only from left to right.
    Sequence,
    /// A constraint that only one of its inputs can fail.
    Exclusion,
}

/// The nodes and edges of a network of blocks, for a drawing.
pub struct NetworkOutline {
    pub nodes: Vec<NetworkOutlineNode>,
    pub edges: Vec<NetworkEdge>,
}

/// A node of a [`NetworkOutline`].
pub struct NetworkOutlineNode {
    /// The user's number for the node.
    pub number: i64,
    /// Whether `connected` or `flow` names the node.
    pub is_terminal: bool,
    /// The block at the node, if the node can fail.
    pub block: Option<OutlineBlock>,
}

/// An edge of a [`NetworkOutline`], which is a block.
pub struct NetworkEdge {
    /// The indices of the two nodes in `NetworkOutline::nodes`.
    pub ends: [usize; 2],
    pub is_directed: bool,
    pub block: OutlineBlock,
    pub capacity: Option<f64>,
}

/// The part at a node or on an edge of a network.
#[derive(Clone)]
pub struct OutlineBlock {
    pub member: Member,
    /// The probability that the part has failed, if it could be computed.
    pub probability: Option<ProbabilityPair<Bounded>>,
}

/// The probability of a failure, its minimal cut sets, and the importances of its events.
pub struct Ranking {
    /// The probability of the failure.
    pub failure: Bounded,
    /// The minimal cut sets; `None` where the order of failures matters.
    pub cut_sets: Option<CutSetSummary>,
    /// The events in descending order of criticality.
    pub events: Vec<RankedEvent>,
    /// How many events stand in chains that are too large to solve again for each.
    pub unranked: usize,
}

/// The number of minimal cut sets of a failure, and the most probable ones.
pub struct CutSetSummary {
    pub count: Bounded,
    /// The sum of the probabilities of all minimal cut sets, which is the rare-event approximation.
    pub sum: Bounded,
    /// The most probable cut sets with their probabilities, in descending order.
    pub leading: Vec<(Vec<EventName>, Bounded)>,
}

/// A basic event with its probability and its importance measures. Over time, each is a ratio of means.
pub struct RankedEvent {
    pub name: EventName,
    pub probability: Bounded,
    /// The importances in the order of `Importance::ALL`; `None` where one is undefined.
    pub importances: [Option<Bounded>; Importance::ALL.len()],
    /// The importance of Fussell and Vesely; `None` if it is not asked for, is undefined, or would take too long.
    pub fussell_vesely: Option<Bounded>,
}

impl RankedEvent {
    /// The criticality importance, by which events are ranked; 0 where it is undefined.
    pub fn criticality(&self) -> f64 {
        self.importances[Importance::Criticality as usize].map_or(0.0, |criticality| criticality.value)
    }
}

impl std::fmt::Display for Member {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.name)?;
        self.indices.iter().try_for_each(|index| write!(f, "[{index}]"))
    }
}

/// The name in plain text. As in SCRAM, a part's own failure and a common cause stand in square brackets.
impl std::fmt::Display for EventName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Whole(member) => write!(f, "{member}"),
            Self::Alone(member) => write!(f, "[{member}]"),
            Self::Common(members) => write!(f, "[{}]", Vec::from_iter(members.iter().map(Member::to_string)).join(" ")),
        }
    }
}
