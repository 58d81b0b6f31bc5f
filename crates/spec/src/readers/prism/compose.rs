//! Runs PRISM's modules in parallel: their commands become the transitions of one model.

use indexmap::IndexMap;
use relitab_base::{Place, Result, Text};
use relitab_expr::{Ast, Operator, Syntax, TOTAL};

use crate::types::model::chain::{Assignments, Branch, Timing, Transition};

/// The number of updates that synchronising may make in any model. They take about 5 kB each.
const MAX_UPDATES: usize = 200_000;
/// The number of further updates that synchronising may make for each one that is written.
const UPDATES_A_WRITTEN_ONE: usize = 2;
/// The greatest number of terms that are added from left to right. A longer sum is split in halves.
const MAX_ROW: usize = 8;
/// The tolerance within which probabilities miss 1 only by rounding, and need no scaling.
const ROUNDING: f64 = 1e-14;

/// The label for the number of commands, or groups of synchronised ones, that are enabled.
pub(super) const CHOICES: &str = "enabled choices";

/// A command with its names resolved.
#[derive(Clone)]
pub(super) struct Choice {
    pub guard: Ast,
    pub updates: Vec<(Ast, Assignments)>,
}

/// The ways in which an action can happen.
enum Offer {
    Command(Choice),
    Either(Vec<Offer>),
    Together(Vec<Offer>),
}

/// What a module does, or several together, by action. An action that can never happen still keeps other modules from
/// doing it.
#[derive(Default)]
pub(super) struct ProcessBehaviour(IndexMap<Option<String>, Offer>);

/// The actions on which two sides of a parallel composition synchronise.
pub(super) enum Synchronised {
    Common,
    Listed(Vec<Text>),
}

/// The parallel composition of all modules, in discrete or continuous time.
pub(super) struct ParallelSystem {
    pub is_discrete: bool,
    pub behaviour: ProcessBehaviour,
}

/// The sum of some expressions, as a balanced tree if they are many, so that it stays low.
pub(super) fn sum(terms: impl IntoIterator<Item = Ast>, place: &Place) -> Ast {
    let mut terms: Vec<Ast> = terms.into_iter().collect();
    if terms.len() <= MAX_ROW {
        let sum = terms.into_iter().reduce(|sum, term| sum.joined(Operator::Add, term));
        return sum.unwrap_or(Ast::number(0.0, place));
    }
    let rest = terms.split_off(terms.len() / 2);
    sum(terms, place).joined(Operator::Add, sum(rest, place))
}

/// A product or a conjunction, without its factors of 1.
pub(super) fn both(operator: Operator, left: Ast, right: Ast) -> Ast {
    match (&left.syntax, &right.syntax) {
        (Syntax::Number(1.0), _) => right,
        (_, Syntax::Number(1.0)) => left,
        _ => left.joined(operator, right),
    }
}

/// The expression that is `value` where `guard` holds, and 0 elsewhere.
pub(super) fn only_if(guard: Ast, value: Ast) -> Ast {
    let place = value.place.clone();
    match guard.syntax {
        Syntax::Number(1.0) => value,
        _ => Ast::call("if", [guard, value, Ast::number(0.0, &place)], &place),
    }
}

/// A value divided by the number of enabled choices.
fn per_choice(value: Ast) -> Ast {
    let count = Ast { syntax: Syntax::Name(CHOICES.to_owned()), place: value.place.clone() };
    value.joined(Operator::Divide, count)
}

impl Choice {
    fn total(&self) -> Ast {
        sum(self.updates.iter().map(|(weight, _)| weight.clone()), &self.guard.place)
    }

    /// Divides the probabilities by their sum, since PRISM lets them miss 1 by a little, as three times 0.333333 does.
    /// `name` may give the sum a name, so that it is not written out for each.
    pub fn normalise(&mut self, name: impl FnOnce(Ast) -> Ast) {
        let literal = |(weight, _): &(Ast, _)| if let Syntax::Number(value) = weight.syntax { value } else { f64::NAN };
        if (self.updates.iter().map(literal).sum::<f64>() - 1.0).abs() < ROUNDING {
            return;
        }
        let total = if self.updates.len() > MAX_ROW { name(self.total()) } else { self.total() };
        let total = Ast::call(TOTAL.name, [total.clone()], &total.place);
        for (weight, _) in &mut self.updates {
            *weight = weight.clone().joined(Operator::Divide, total.clone());
        }
    }

    /// The synchronised product of two commands: both guards, and each pair of updates with the product of their
    /// weights.
    fn with(&self, other: &Self) -> Result<Self> {
        let mut updates = Vec::new();
        for (weight, set) in &self.updates {
            for (factor, more) in &other.updates {
                if let Some(again) = more.iter().find(|new| set.iter().any(|taken| taken.variable == new.variable)) {
                    return Err(again.value.place.error("two synchronised commands update this global variable"));
                }
                updates.push((both(Operator::Multiply, weight.clone(), factor.clone()), [&set[..], more].concat()));
            }
        }
        Ok(Self { guard: both(Operator::And, self.guard.clone(), other.guard.clone()), updates })
    }
}

impl Offer {
    fn or(&mut self, other: Self) {
        let mut all = std::mem::replace(self, Self::Either(Vec::new())).alternatives();
        all.extend(other.alternatives());
        *self = Self::Either(all);
    }

    fn and(&mut self, other: Self) {
        let mut all = match std::mem::replace(self, Self::Either(Vec::new())) {
            Self::Together(all) => all,
            one => vec![one],
        };
        all.push(other);
        *self = Self::Together(all);
    }

    fn alternatives(self) -> Vec<Self> {
        if let Self::Either(all) = self { all } else { vec![self] }
    }

    /// The number of updates as they are written, and their number once they are synchronised.
    fn updates(&self) -> [usize; 2] {
        let (parts, start, combine): (_, _, fn(usize, usize) -> usize) = match self {
            Self::Command(choice) => return [choice.updates.len(); 2],
            Self::Either(parts) => (parts, 0, usize::saturating_add),
            Self::Together(parts) => (parts, 1, usize::saturating_mul),
        };
        parts.iter().map(Self::updates).fold([0, start], |all, part| [all[0] + part[0], combine(all[1], part[1])])
    }

    fn first_guard(&self) -> Option<&Ast> {
        match self {
            Self::Command(choice) => Some(&choice.guard),
            Self::Either(parts) | Self::Together(parts) => parts.iter().find_map(Self::first_guard),
        }
    }

    fn into_choices(self) -> Result<Vec<Choice>> {
        match self {
            Self::Command(choice) => Ok(vec![choice]),
            _ if self.updates()[1] == 0 => Ok(Vec::new()),
            Self::Either(parts) => {
                let choices = parts.into_iter().map(Self::into_choices).collect::<Result<Vec<_>>>()?;
                Ok(choices.into_iter().flatten().collect())
            }
            Self::Together(mut parts) => {
                let first = parts.remove(0).into_choices()?;
                parts.into_iter().try_fold(first, |so_far, part| {
                    let more = part.into_choices()?;
                    so_far.iter().flat_map(|choice| more.iter().map(|other| choice.with(other))).collect()
                })
            }
        }
    }
}

impl ProcessBehaviour {
    /// Adds a command as one more way to do an action, which is `None` for `[]`.
    pub fn add(&mut self, action: Option<String>, choice: Choice) {
        self.offer(action).or(Offer::Command(choice));
    }

    fn offer(&mut self, action: Option<String>) -> &mut Offer {
        self.0.entry(action).or_insert(Offer::Either(Vec::new()))
    }

    /// The named actions, which make the process's alphabet.
    pub fn actions(&self) -> impl Iterator<Item = &String> {
        self.0.keys().flatten()
    }

    /// The parallel composition of two processes, which do the `synchronised` actions together and interleave the
    /// others.
    pub fn in_parallel_with(mut self, mut other: Self, synchronised: &Synchronised) -> Self {
        let listed = if let Synchronised::Listed(actions) = synchronised { &actions[..] } else { &[] };
        // A side that lacks a listed action never does it.
        for action in listed.iter().map(|action| Some(action.value.clone())) {
            if self.0.contains_key(&action) || other.0.contains_key(&action) {
                self.offer(action.clone());
                other.offer(action);
            }
        }
        for (action, offer) in other.0 {
            let is_shared = match (&action, synchronised) {
                (None, _) => false,
                (Some(_), Synchronised::Common) => self.0.contains_key(&action),
                (Some(name), Synchronised::Listed(_)) => listed.iter().any(|action| action.value == *name),
            };
            if is_shared { self.offer(action).and(offer) } else { self.offer(action).or(offer) }
        }
        self
    }

    /// The process with some actions renamed. An action that gets no new name is hidden, and is then like that of `[]`.
    pub fn renamed(self, changes: &[(Text, Option<Text>)]) -> Self {
        let mut renamed = Self::default();
        for (action, offer) in self.0 {
            let change = changes.iter().find(|(old, _)| Some(&old.value) == action.as_ref());
            renamed.offer(change.map_or(action, |(_, new)| new.as_ref().map(|new| new.value.clone()))).or(offer);
        }
        renamed
    }
}

impl ParallelSystem {
    /// The sum of an offer's enabled rates or, in discrete time, the number of its enabled choices.
    fn weight(&self, offer: &Offer, place: &Place) -> Ast {
        let one = Ast::number(1.0, place);
        match offer {
            Offer::Command(choice) => {
                only_if(choice.guard.clone(), if self.is_discrete { one } else { choice.total() })
            }
            Offer::Either(parts) => sum(parts.iter().map(|part| self.weight(part, place)), place),
            Offer::Together(parts) => {
                parts.iter().fold(one, |product, part| both(Operator::Multiply, product, self.weight(part, place)))
            }
        }
    }

    /// The definition of `CHOICES`; 1 in a deadlock, where nothing is divided by it but zeros.
    pub fn choices(&self, place: &Place) -> Ast {
        let count = sum(self.behaviour.0.values().map(|offer| self.weight(offer, place)), place);
        Ast::call("max", [Ast::number(1.0, place), count], place)
    }

    /// The rate or the probability of an action, if the system has it.
    pub fn frequency(&self, action: &Option<String>, place: &Place) -> Option<Ast> {
        let weight = self.weight(self.behaviour.0.get(action)?, place);
        Some(if self.is_discrete { per_choice(weight) } else { weight })
    }

    /// Multiplies out the synchronised commands into transitions, within the limit on updates.
    pub fn into_transitions(mut self) -> Result<Vec<Transition>> {
        let offers = std::mem::take(&mut self.behaviour.0);
        let most = MAX_UPDATES + UPDATES_A_WRITTEN_ONE * offers.values().map(|offer| offer.updates()[0]).sum::<usize>();
        let (mut transitions, mut updates) = (Vec::new(), 0_usize);
        for offer in offers.into_values() {
            updates = updates.saturating_add(offer.updates()[1]);
            if let Some(guard) = offer.first_guard().filter(|_| updates > most) {
                return Err(guard.place.error(format!("the commands synchronise into more than {most} updates")));
            }
            offer.into_choices()?.into_iter().for_each(|choice| self.write(choice, &mut transitions));
        }
        Ok(transitions)
    }

    /// Appends the transitions of a choice. In discrete time, each enabled choice is taken with the same probability.
    fn write(&self, Choice { guard, updates }: Choice, transitions: &mut Vec<Transition>) {
        let transition = |rate: Ast, branches: Vec<Branch>| Transition {
            name: None,
            loops: Vec::new(),
            from: Vec::new(),
            when: Some(guard.clone()).filter(|guard| !matches!(guard.syntax, Syntax::Number(1.0))),
            timing: Timing::Rate(rate),
            branches,
        };
        if self.is_discrete {
            let branch = |(weight, set): (Ast, _)| Branch {
                probability: Some(weight).filter(|weight| !matches!(weight.syntax, Syntax::Number(1.0))),
                set,
            };
            let share = per_choice(Ast::number(1.0, &guard.place));
            transitions.push(transition(share, updates.into_iter().map(branch).collect()));
        } else {
            let single = |(rate, set)| transition(rate, vec![Branch { probability: None, set }]);
            transitions.extend(updates.into_iter().map(single));
        }
    }
}
