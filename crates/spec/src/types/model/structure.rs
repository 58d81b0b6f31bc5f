//! Fault trees, reliability block diagrams and networks.

use std::collections::BTreeMap;

use indexmap::IndexMap;
use relitab_base::{Error, Place, Text};
use relitab_expr::{Ast, Loop, StateNames, Syntax, Uncertain};

use super::event_tree::{EventTree, Phase};
use crate::types::definition::Definition;

/// A fault tree, a reliability block diagram or a network: its parts, and the logic over them.
#[derive(Debug, Clone, Default)]
pub struct StructureDescription {
    /// Whether a part's name is true while it works, and not once it has failed.
    pub is_of_blocks: bool,
    pub parts: Vec<Part>,
    pub gates: Vec<Definition>,
    /// The common-cause groups.
    pub groups: Vec<CommonCauseGroup<Ast>>,
    pub constraints: Vec<Constraint<Ast>>,
    /// The top events: those that a file declares, or else the gates that nothing reads.
    pub tops: Vec<Text>,
    pub event_trees: Vec<EventTree>,
    /// The phases of all alignments, which only a file gives.
    pub phases: Vec<Phase>,
    /// What the error factors and the deviates stand for.
    pub uncertain: Vec<Uncertain>,
    pub conventions: Conventions,
    /// The description of each part and gate that has one.
    pub descriptions: IndexMap<String, String>,
    /// Warnings about the places where other tools read the file differently.
    pub warnings: Vec<Error>,
}

/// The points on which the semantics of a file format differ from those of a spec.
#[derive(Debug, Default, Clone, Copy)]
pub struct Conventions {
    /// Whether, at the very time of a test, a part has the value from just before it.
    pub sees_before_a_test: bool,
    /// Whether common-cause factors split a part's probability also where it has a rate.
    pub splits_probabilities: bool,
    /// Whether a drawn probability below 0 counts as 0.
    pub cuts_draws_at_zero: bool,
}

/// A basic event or a block, or a family of them with one for each value of the loops.
#[derive(Debug, Clone)]
pub struct Part {
    pub name: Text,
    pub loops: Vec<Loop>,
    pub data: BTreeMap<PartAttribute, Ast>,
    /// The data that an error factor or a deviate makes uncertain, in terms of the model's uncertain names. Outside a
    /// trial, they have the values of `data`.
    pub drawn: BTreeMap<PartAttribute, Ast>,
    pub error_factor: Option<Ast>,
    /// Whether an edge of a network leads one way only.
    pub is_directed: bool,
}

/// An attribute of a part. The order matters: those from `TriggeredBy` on decide the structure's logic.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum PartAttribute {
    /// The probability that a basic event has occurred.
    Probability,
    /// The probability that a block works.
    Reliability,
    /// The probability of each of a block's levels.
    Probabilities,
    /// A constant failure rate.
    Rate,
    /// The law of the time to failure.
    Life,
    /// A repair rate, or the law of the time to repair.
    Repair,
    /// The probability of being under repair at time 0. Only a file gives it.
    AtFirst,
    /// The interval between the periodic tests that reveal a failure.
    TestedEvery,
    /// The time of the first periodic test.
    FirstTest,
    /// The share of its failure rate that a spare has while it waits.
    Dormancy,
    /// The condition that makes the event fail, as in a functional dependency.
    TriggeredBy,
    /// The two nodes of a network that the block joins, as an edge.
    Between,
    /// The node of a network that the block is.
    Node,
    /// The capacity of an edge.
    Capacity,
    /// The levels that a block can have.
    Levels,
}

/// A common-cause failure group. `E` is the type of its expressions, as written or compiled.
#[derive(Debug, Clone)]
pub struct CommonCauseGroup<E> {
    pub place: Place,
    pub members: Vec<E>,
    pub model: CommonCauseModel,
    pub factors: Vec<E>,
}

/// The parametric model of a common-cause group: beta factor, multiple Greek letters, alpha factor or phi factor.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CommonCauseModel {
    Beta,
    GreekLetters,
    Alpha,
    Phi,
}

/// A restriction on the failures of some events: a sequence enforcer or a mutual exclusion.
#[derive(Debug, Clone)]
pub struct Constraint<E> {
    /// Whether the members can fail only from left to right. Otherwise only one of them can fail.
    pub is_sequence: bool,
    pub members: Vec<E>,
}

impl PartAttribute {
    /// The attributes that a spec may give to both events and blocks.
    pub(crate) const OF_ALL: [Self; 5] = [Self::Rate, Self::Life, Self::Repair, Self::TestedEvery, Self::FirstTest];
    /// The attributes that a spec may give only to events. The first is the one that stands in place of a life.
    pub(crate) const OF_EVENTS: [Self; 3] = [Self::Probability, Self::Dormancy, Self::TriggeredBy];
    /// The attributes that a spec may give only to blocks. The first is the one that stands in place of a life.
    pub(crate) const OF_BLOCKS: [Self; 6] =
        [Self::Reliability, Self::Levels, Self::Probabilities, Self::Between, Self::Node, Self::Capacity];

    /// The name of the attribute, as a spec and its messages write it.
    pub fn key(self) -> &'static str {
        match self {
            Self::Probability => "probability",
            Self::Reliability => "reliability",
            Self::Rate => "rate",
            Self::Life => "life",
            Self::Repair => "repair",
            Self::AtFirst => "at_first",
            Self::TestedEvery => "tested_every",
            Self::FirstTest => "first_test",
            Self::Dormancy => "dormancy",
            Self::TriggeredBy => "triggered_by",
            Self::Between => "between",
            Self::Node => "node",
            Self::Capacity => "capacity",
            Self::Levels => "levels",
            Self::Probabilities => "probabilities",
        }
    }

    /// Whether the attribute decides the logic of a structure, and not its probabilities.
    pub fn is_structural(self) -> bool {
        self >= Self::TriggeredBy
    }
}

impl CommonCauseModel {
    /// Every model of common-cause failure.
    pub const ALL: [Self; 4] = [Self::Beta, Self::GreekLetters, Self::Alpha, Self::Phi];

    /// The key under which a group lists the factors of this model.
    pub fn key(self) -> &'static str {
        match self {
            Self::Beta => "beta",
            Self::GreekLetters => "mgl",
            Self::Alpha => "alpha",
            Self::Phi => "phi",
        }
    }
}

impl Part {
    /// One undirected part without loops, as a file in another language gives it.
    pub fn single(name: Text, data: impl IntoIterator<Item = (PartAttribute, Ast)>) -> Self {
        Self {
            name,
            loops: Vec::new(),
            data: data.into_iter().collect(),
            drawn: BTreeMap::new(),
            error_factor: None,
            is_directed: false,
        }
    }
}

impl StructureDescription {
    /// The names of a structure that a file gives, which need not be valid in an expression. The label `top` is added
    /// if there is one top event and the file lacks that name.
    pub fn names(&self) -> StateNames {
        let members = self.parts.iter().map(|part| &part.name).chain(self.gates.iter().map(|gate| &gate.name));
        let members = members.map(|name| (name.value.clone(), name.place.clone())).collect();
        let mut names = StateNames { members, ..StateNames::default() };
        if let ([top], false) = (&self.tops[..], names.members.contains_key("top")) {
            names.labels.insert("top".to_owned(), Ast::name(&top.value, &top.place));
        }
        names
    }

    /// The gates that no gate and no trigger reads, which are the default top events.
    pub fn unread_gates(&self) -> Vec<Text> {
        let triggers = self.parts.iter().filter_map(|part| part.data.get(&PartAttribute::TriggeredBy));
        let read = self.gates.iter().map(|gate| &gate.value).chain(triggers).flat_map(Ast::parts);
        let read: std::collections::HashSet<&String> =
            read.filter_map(|part| if let Syntax::Name(name) = &part.syntax { Some(name) } else { None }).collect();
        self.gates.iter().map(|gate| &gate.name).filter(|name| !read.contains(&name.value)).cloned().collect()
    }

    /// Whether some block is an edge between two nodes.
    pub fn is_a_network(&self) -> bool {
        self.parts.iter().any(|part| part.data.contains_key(&PartAttribute::Between))
    }
}
