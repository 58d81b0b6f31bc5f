//! Walks each event tree from its initiating event, and carries out the instructions on the way.

use relitab_base::{Result, Text};
use relitab_expr::{Ast, Syntax};

use super::catalogue::{Catalogue, Container};
use super::deviates::Deviates;
use super::expression::{self, Expressions, History};
use super::formula::{formula, reference};
use super::house_events::{Gates, Settings};
use super::xml::XmlElement;
use crate::types::model::event_tree::{Answer, EventPath, EventTree, Phase, Turn};

/// The most forks, branches and instructions of all walks. Branches that each name the next twice would make billions.
const MAX_STEPS: usize = 5_000_000;
/// The fractions of an alignment's phases must sum to 1 within this.
const SUM_TOLERANCE: f64 = 1e-4;

/// A path so far.
#[derive(Clone, Default)]
struct Walk<'c> {
    history: History<'c>,
    settings: Settings,
    turns: Vec<Turn>,
    conditions: Vec<Ast>,
    factors: Vec<Ast>,
    /// The event tree in which a sequence goes on.
    link: Option<&'c Text>,
}

/// Reads the event trees and the alignments of a model.
pub(super) struct EventTreeReader<'c> {
    model: &'c str,
    catalogue: &'c Catalogue<'c>,
    deviates: &'c Deviates,
    pub gates: Gates,
    /// The trees, branches and rules that are being walked, to detect one that leads to itself.
    open: Vec<&'c XmlElement>,
    paths: Vec<EventPath>,
    steps: usize,
}

impl<'c> EventTreeReader<'c> {
    pub fn new(model: &'c str, catalogue: &'c Catalogue<'c>, deviates: &'c Deviates, gates: Gates) -> Self {
        Self { model, catalogue, deviates, gates, open: Vec::new(), paths: Vec::new(), steps: 0 }
    }

    /// The tree of each initiating event that has one, with some house events set from the start.
    pub fn event_trees(&mut self, settings: &Settings) -> Result<Vec<EventTree>> {
        let mut trees = Vec::new();
        for element in self.catalogue.all("define-initiating-event") {
            let (initiator, Some(tree)) = (element.need("name")?, element.get("event-tree")) else { continue };
            let history = History { initiator: &initiator.value, states: Vec::new() };
            self.tree(tree, Walk { history, settings: settings.clone(), ..Walk::default() })?;
            let paths = std::mem::take(&mut self.paths);
            if let Some(factor) = paths.iter().flat_map(|path| &path.factors).next()
                && paths.iter().any(|path| !path.conditions.is_empty())
            {
                return Err(factor.place.error("an event tree collects formulas or expressions, but not both"));
            }
            trees.push(EventTree { initiator: Some(initiator.clone()), frequency: self.frequency(element)?, paths });
        }
        Ok(trees)
    }

    fn frequency(&self, initiator: &'c XmlElement) -> Result<Option<Ast>> {
        let (name, public) = (initiator.need("name")?, Container::default());
        if initiator.content().is_empty() {
            return Ok(None);
        }
        Ok(Some(match initiator.exactly()? {
            [event] if ["gate", "basic-event"].contains(&event.name()) => {
                Ast::call_of(&name.reading(self.model), "probability", vec![reference(self.catalogue, event, &public)?])
            }
            [number] => Expressions::new(self.catalogue).drawing(self.deviates, name).value(number, &public)?,
        }))
    }

    /// The phases of all alignments, each with its own top events and event trees.
    pub fn phases(&mut self, tops: &[Text]) -> Result<Vec<Phase>> {
        let mut phases = Vec::new();
        for alignment in self.catalogue.all("define-alignment") {
            let (name, first) = (alignment.need("name")?, phases.len());
            for element in alignment.content() {
                phases.push(self.phase(name, element, tops)?);
            }
            if (phases[first..].iter().map(|phase| phase.fraction).sum::<f64>() - 1.0).abs() > SUM_TOLERANCE {
                return Err(name.error("the time fractions of these phases do not sum to 1"));
            }
        }
        Ok(phases)
    }

    fn phase(&mut self, alignment: &Text, element: &'c XmlElement, tops: &[Text]) -> Result<Phase> {
        if element.name() != "define-phase" {
            return Err(element.unsupported());
        }
        element.allow(&["name", "time-fraction"])?;
        let written = element.need("time-fraction")?;
        let fraction = written.value.parse().ok().filter(|fraction| *fraction > 0.0 && *fraction <= 1.0);
        let mut walk = Walk::default();
        for instruction in element.content() {
            match instruction.name() {
                "set-house-event" => self.instruction(instruction, &mut walk)?,
                _ => return Err(instruction.unsupported()),
            }
        }
        Ok(Phase {
            name: format!("{} of {}", element.need("name")?.value, alignment.value),
            fraction: fraction.ok_or_else(|| written.error("expected a number above 0, and at most 1"))?,
            tops: tops.iter().map(|top| self.gates.name_under(top, &walk.settings)).collect::<Result<_>>()?,
            event_trees: self.event_trees(&walk.settings)?,
        })
    }

    /// Does some work inside a definition, to which `name` refers.
    fn inside(
        &mut self,
        definition: &'c XmlElement,
        name: &Text,
        work: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if self.open.iter().any(|open| std::ptr::eq(*open, definition)) {
            let what = definition.name().trim_start_matches("define-").replace('-', " ");
            return Err(name.error(format!("the {what} `{}` leads back to itself", name.value)));
        }
        self.open.push(definition);
        relitab_expr::check_height(self.open.len()).map_err(|error| error.at(&name.place))?;
        work(self)?;
        self.open.pop();
        Ok(())
    }

    fn count_a_step(&mut self, element: &XmlElement, size: usize) -> Result<()> {
        self.steps += size;
        if self.steps > MAX_STEPS {
            Err(element.tag.error("with their branches written out, these event trees are too large"))
        } else {
            Ok(())
        }
    }

    fn tree(&mut self, name: &Text, walk: Walk<'c>) -> Result<()> {
        let tree = self.catalogue.named("define-event-tree", name)?;
        let known = ["define-functional-event", "define-sequence", "define-branch", "initial-state"];
        if let Some(other) = tree.content().into_iter().find(|child| !known.contains(&child.name())) {
            return Err(other.unsupported());
        }
        let starts = Vec::from_iter(tree.children.iter().filter(|child| child.name() == "initial-state"));
        let [start] = starts[..] else { return Err(tree.tag.error("an event tree needs one `initial-state`")) };
        self.inside(tree, name, |reader| reader.branch(tree, start, walk))
    }

    /// Follows the instructions inside an element, and then the fork, the branch or the sequence at its end.
    fn branch(&mut self, tree: &'c XmlElement, element: &'c XmlElement, mut walk: Walk<'c>) -> Result<()> {
        self.count_a_step(element, 1 + walk.turns.len() + walk.conditions.len() + walk.factors.len())?;
        let content = element.content();
        let ends_well = |(last, _): &(&&XmlElement, _)| ["fork", "branch", "sequence"].contains(&last.name());
        let Some((last, instructions)) = content.split_last().filter(ends_well) else {
            return Err(element.tag.error("this must end in a `fork`, a `branch` or a `sequence`"));
        };
        instructions.iter().try_for_each(|instruction| self.instruction(instruction, &mut walk))?;
        if let Some(link) = walk.link {
            return Err(link.error("only a sequence can go on in another event tree"));
        }
        if last.name() == "fork" {
            return self.fork(tree, last, &walk);
        }
        let name = last.leaf(&["name"])?.need("name")?;
        if last.name() == "sequence" {
            return self.sequence(name, walk);
        }
        let definition = own_definition(tree, "define-branch", name)?;
        self.inside(definition, name, |reader| reader.branch(tree, definition, walk))
    }

    fn fork(&mut self, tree: &'c XmlElement, fork: &'c XmlElement, walk: &Walk<'c>) -> Result<()> {
        fork.allow(&["functional-event"])?;
        let (event, mut states) = (fork.need("functional-event")?, Vec::new());
        own_definition(tree, "define-functional-event", event)?;
        for path in &fork.children {
            let state = if path.name() == "path" {
                path.allow(&["state"]).and(path.need("state"))?
            } else {
                return Err(path.unsupported());
            };
            if states.contains(&&state.value) {
                return Err(state.error(format!("this fork has the state `{}` twice", state.value)));
            }
            states.push(&state.value);
            let mut walk = walk.clone();
            walk.history.states.push([&event.value, &state.value]);
            walk.turns.push(Turn {
                question: Ast::name(&event.value, &event.place),
                answer: Answer::State(state.value.clone()),
            });
            self.branch(tree, path, walk)?;
        }
        if states.is_empty() { Err(fork.tag.error("a fork needs a `path`")) } else { Ok(()) }
    }

    fn sequence(&mut self, name: &Text, mut walk: Walk<'c>) -> Result<()> {
        for instruction in self.catalogue.named("define-sequence", name)?.content() {
            self.instruction(instruction, &mut walk)?;
        }
        if let Some(link) = walk.link.take() {
            walk.history.states.clear();
            return self.tree(link, walk);
        }
        let Walk { turns, conditions, factors, .. } = walk;
        self.paths.push(EventPath { turns, conditions, factors, end: name.clone() });
        Ok(())
    }

    fn instruction(&mut self, element: &'c XmlElement, walk: &mut Walk<'c>) -> Result<()> {
        self.count_a_step(element, 1)?;
        if let Some(link) = walk.link {
            return Err(link.error("nothing can follow a link to another event tree"));
        }
        let (catalogue, public) = (self.catalogue, Container::default());
        match element.name() {
            "collect-formula" => {
                let collected = formula(catalogue, element.exactly::<1>()?[0], &public)?;
                walk.conditions.push(self.gates.under(&collected, &walk.settings)?);
            }
            "collect-expression" => {
                let owner =
                    element.tag.reading(walk.history.states.last().map_or(walk.history.initiator, |[event, _]| event));
                let mut expressions = Expressions::new(catalogue).drawing(self.deviates, &owner).after(&walk.history);
                walk.factors.push(expressions.value(element.exactly::<1>()?[0], &public)?);
            }
            "set-house-event" => {
                let (name, holds) = self.setting(element)?;
                walk.settings.insert(name, holds);
            }
            "if" => {
                let ([condition, _] | [condition, _, _]) = &element.children[..] else {
                    return Err(element.tag.error("`if` takes a condition, and one instruction or two"));
                };
                let value = constant(&Expressions::new(catalogue).after(&walk.history).value(condition, &public)?)?;
                if let Some(chosen) = element.children.get(if value != 0.0 { 1 } else { 2 }) {
                    self.instruction(chosen, walk)?;
                }
            }
            "block" => element.children.iter().try_for_each(|inner| self.instruction(inner, walk))?,
            "rule" => {
                let name = element.leaf(&["name"])?.need("name")?;
                let rule = catalogue.named("define-rule", name)?;
                self.inside(rule, name, |reader| {
                    rule.content().into_iter().try_for_each(|inner| reader.instruction(inner, walk))
                })?;
            }
            "event-tree" => walk.link = Some(element.leaf(&["name"])?.need("name")?),
            _ => return Err(element.unsupported()),
        }
        Ok(())
    }

    /// The house event that an instruction sets, and its new value.
    fn setting(&self, element: &XmlElement) -> Result<(String, bool)> {
        element.allow(&["name", "direction"])?;
        if let Some(direction) = element.get("direction").filter(|direction| direction.value != "forward") {
            return Err(direction.error("only the direction `forward` is supported"));
        }
        let name = element.need("name")?;
        let entry = &self.catalogue.entries[self.catalogue.find(name, false, &Container::default())?];
        if entry.kind.tag() != "house-event" {
            return Err(name.error(format!("`{}` is no house event", name.value)));
        }
        Ok((entry.name.value.clone(), constant(&expression::truth(element.exactly::<1>()?[0])?)? != 0.0))
    }
}

/// The definition of a branch or a functional event, which belongs to its tree.
fn own_definition<'c>(tree: &'c XmlElement, tag: &str, name: &Text) -> Result<&'c XmlElement> {
    let all = || {
        tree.children
            .iter()
            .filter(|child| child.name() == tag)
            .filter_map(|child| Some((child, &child.get("name")?.value)))
    };
    match Vec::from_iter(all().filter(|(_, own)| **own == name.value))[..] {
        [(definition, _)] => Ok(definition),
        [] => Err(name
            .error(format!("`{}` is not defined in this tree", name.value))
            .suggest(&name.value, all().map(|(_, own)| own))),
        _ => Err(name.error(format!("`{}` is defined twice", name.value))),
    }
}

/// The value of a condition that decides which instruction is carried out.
fn constant(ast: &Ast) -> Result<f64> {
    Ok(match &ast.syntax {
        Syntax::Number(value) => *value,
        Syntax::Negate(inner) => -constant(inner)?,
        Syntax::Not(inner) => (constant(inner)? == 0.0).into(),
        Syntax::Binary(operator, left, right) => operator.on_doubles(constant(left)?, constant(right)?),
        _ => return Err(ast.place.error("the condition of an instruction may have only tests, numbers and operators")),
    })
}
