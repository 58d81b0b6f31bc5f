//! Runs PRISM's modules in parallel: their commands become the transitions of one model.

use indexmap::IndexMap;

use crate::error::{Place, Result};
use crate::expr::{Ast, Operator, Syntax, TOTAL};
use crate::spec::model::{Assignments, Branch, Timing, Transition};

/// Each is tried in every state, so more would take too long.
const MAX_BRANCHES: usize = 20_000;
/// So many terms are added in a row.
const MAX_ROW: usize = 8;
/// Numbers that miss 1 by less do so by rounding, and need no scaling.
const ROUNDING: f64 = 1e-14;

/// The label for the number of commands, or groups of synchronised ones, that are enabled.
pub(super) const CHOICES: &str = "enabled choices";

/// A command with its names resolved.
#[derive(Clone)]
pub(super) struct Choice {
    pub guard: Ast,
    pub updates: Vec<(Ast, Assignments)>,
}

/// The commands of an action, module by module. Those without an action count as one module's.
#[derive(Default)]
struct Action(IndexMap<usize, Vec<Choice>>);

pub(super) struct System {
    pub is_discrete: bool,
    actions: IndexMap<Option<String>, Action>,
}

/// Pairs neighbours, so that the tree stays low.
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

pub(super) fn only_if(guard: Ast, value: Ast) -> Ast {
    let place = value.place.clone();
    match guard.syntax {
        Syntax::Number(1.0) => value,
        _ => Ast::call("if", [guard, value, Ast::number(0.0, &place)], &place),
    }
}

fn per_choice(value: Ast) -> Ast {
    let count = Ast { syntax: Syntax::Name(CHOICES.to_owned()), place: value.place.clone() };
    value.joined(Operator::Divide, count)
}

impl Choice {
    fn total(&self) -> Ast {
        sum(self.updates.iter().map(|(weight, _)| weight.clone()), &self.guard.place)
    }

    /// PRISM lets probabilities miss 1 by a little, as three times 0.333333 does.
    fn normalise(&mut self) {
        let literal = |(weight, _): &(Ast, _)| if let Syntax::Number(value) = weight.syntax { value } else { f64::NAN };
        if (self.updates.iter().map(literal).sum::<f64>() - 1.0).abs() < ROUNDING {
            return;
        }
        let total = self.total();
        let total = Ast::call(TOTAL.name, [total.clone()], &total.place);
        for (weight, _) in &mut self.updates {
            *weight = weight.clone().joined(Operator::Divide, total.clone());
        }
    }

    fn with(&self, other: &Self) -> Result<Self> {
        let mut updates = Vec::new();
        for (weight, set) in &self.updates {
            for (factor, more) in &other.updates {
                if let Some((_, value)) =
                    more.iter().find(|(variable, _)| set.iter().any(|(taken, _)| taken == variable))
                {
                    return Err(value.place.error("two synchronised commands update this global variable"));
                }
                updates.push((both(Operator::Multiply, weight.clone(), factor.clone()), [&set[..], more].concat()));
            }
        }
        Ok(Self { guard: both(Operator::And, self.guard.clone(), other.guard.clone()), updates })
    }
}

impl System {
    pub fn new(is_discrete: bool) -> Self {
        Self { is_discrete, actions: IndexMap::new() }
    }

    pub fn add(&mut self, action: Option<String>, module: usize, mut choice: Choice) {
        if self.is_discrete {
            choice.normalise();
        }
        let module = if action.is_some() { module } else { 0 };
        self.actions.entry(action).or_default().0.entry(module).or_default().push(choice);
    }

    /// The sum of the action's rates or, in discrete time, the number of its choices.
    fn weight(&self, action: &Action, place: &Place) -> Ast {
        let one = Ast::number(1.0, place);
        let of_choice = |choice: &Choice| match self.is_discrete {
            true => only_if(choice.guard.clone(), one.clone()),
            false => only_if(choice.guard.clone(), choice.total()),
        };
        let modules = action.0.values().map(|choices| sum(choices.iter().map(of_choice), place));
        modules.fold(one.clone(), |product, factor| both(Operator::Multiply, product, factor))
    }

    /// The definition of `CHOICES`; 1 in a deadlock, where nothing is divided by it but zeros.
    pub fn choices(&self, place: &Place) -> Ast {
        let count = sum(self.actions.values().map(|action| self.weight(action, place)), place);
        Ast::call("max", [Ast::number(1.0, place), count], place)
    }

    /// The rate or the probability of an action, if any command has it.
    pub fn frequency(&self, action: Option<&String>, place: &Place) -> Option<Ast> {
        let weight = self.weight(self.actions.get(&action.cloned())?, place);
        Some(if self.is_discrete { per_choice(weight) } else { weight })
    }

    pub fn transitions(&self) -> Result<Vec<Transition>> {
        let (mut transitions, mut branches) = (Vec::new(), 0_usize);
        for Action(modules) in self.actions.values() {
            let updates = modules.values().map(|choices| choices.iter().map(|choice| choice.updates.len()).sum());
            branches = branches.saturating_add(updates.fold(1, usize::saturating_mul));
            if branches > MAX_BRANCHES {
                let message = format!("the commands synchronise into more than {MAX_BRANCHES} updates");
                return Err(modules[0][0].guard.place.error(message));
            }
            let together = modules.values().skip(1).try_fold(modules[0].clone(), |so_far, more| {
                so_far.iter().flat_map(|choice| more.iter().map(|other| choice.with(other))).collect::<Result<_>>()
            })?;
            together.into_iter().for_each(|choice| self.write(choice, &mut transitions));
        }
        Ok(transitions)
    }

    /// In discrete time, each enabled choice is taken with the same probability.
    fn write(&self, Choice { guard, updates }: Choice, transitions: &mut Vec<Transition>) {
        let transition = |rate: Ast, branches: Vec<Branch>| Transition {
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
