//! Reads the key `event_tree` of a fault tree.

use relitab_base::{Error, Result};
use relitab_expr::{Ast, StateNames, Syntax};

use crate::readers::yaml::node::{Fields, YamlNode};
use crate::types::model::event_tree::{Answer, EventPath, EventTree, Turn};

const OF_A_FORK: [&str; 3] = ["if", "then", "else"];

/// Reads an event tree, and makes each of its ends a condition among the model's names.
pub(super) fn read(node: &YamlNode, names: &mut StateNames) -> Result<EventTree> {
    let fields = node.fields("an event tree", &[&["frequency"][..], &OF_A_FORK].concat())?;
    let mut tree = EventTree {
        initiator: None,
        frequency: fields.optional("frequency", YamlNode::expression)?,
        paths: Vec::new(),
    };
    if let Some(Ast { syntax: Syntax::Negate(size), place, .. }) = &tree.frequency
        && matches!(size.syntax, Syntax::Number(_) | Syntax::Quantity(..))
    {
        return Err(Error::input("a frequency cannot be negative").at(place));
    }
    add_a_fork(&fields, &[], &mut tree.paths)?;

    if let Some(EventPath { end, .. }) = tree.paths.iter().find(|path| names.declares(&path.end.value)) {
        let error =
            end.error(format!("the end `{}` would hide the gate, the event or the label of that name", end.value));
        return Err(error.hint("give the end another name; to ask a gate, write `{if: …, then: …, else: …}`"));
    }
    for end in tree.ends() {
        names.implied.insert(end.to_owned(), EventPath::any(tree.paths_to(end), &node.place));
    }
    Ok(tree)
}

/// Adds the paths through a fork, after some turns. That on which the condition fails comes first, as success does in a
/// drawing.
fn add_a_fork(fields: &Fields, before: &[Turn], paths: &mut Vec<EventPath>) -> Result<()> {
    let question = fields.need("if")?.expression()?;
    for (key, holds) in [("else", false), ("then", true)] {
        let turns = [before, &[Turn { question: question.clone(), answer: Answer::Holds(holds) }]].concat();
        let next = fields.need(key)?;
        if next.is_map() {
            add_a_fork(&next.fields("a fork", &OF_A_FORK)?, &turns, paths)?;
            continue;
        }
        let end = next.text()?;
        relitab_expr::check_name(&end)?;
        let condition = |Turn { question, answer }: &Turn| match answer {
            Answer::Holds(true) => question.clone(),
            _ => question.clone().logical_not(),
        };
        paths.push(EventPath { conditions: turns.iter().map(condition).collect(), turns, factors: Vec::new(), end });
    }
    Ok(())
}
