//! Reads Markov chains and processes with clocks. Named states and matrices become transitions over one nameless
//! variable.

use indexmap::IndexMap;
use relitab_base::{Place, Result, Text};
use relitab_expr::{Ast, StateNames, Syntax};

use super::names::{check_new, read_labels, read_loops};
use crate::readers::yaml::node::{Fields, YamlNode};
use crate::types::model::chain::{Assignment, Assignments, Branch, ChainDescription, Start, Timing, Transition};
use crate::types::model::coverage::Coverage;

/// Reads a chain that is written in YAML. `form` is the key `states` or `variables`, and `declared` its value.
pub(super) fn read(form: &Text, declared: &YamlNode, fields: &Fields) -> Result<(StateNames, ChainDescription)> {
    let is_discrete = fields.or_default("time", |time| match time.text()?.value.as_str() {
        "continuous" => Ok(false),
        "discrete" => Ok(true),
        _ => Err(time.place.error("`time` is `continuous` or `discrete`")),
    })?;
    let mut reader = ChainReader {
        names: StateNames::default(),
        chain: ChainDescription { is_discrete, ..ChainDescription::default() },
    };
    match form.value.as_str() {
        "states" => reader.declare_states(declared)?,
        _ => reader.declare_variables(declared)?,
    }
    if reader.chain.ranges.is_empty() {
        return Err(form.error(format!("`{}` must not be empty", form.value)));
    }
    read_labels(&mut reader.names, fields)?;

    let lowest = || vec![Start { loops: Vec::new(), branch: Branch { probability: None, set: Vec::new() } }];
    reader.chain.starts = fields.optional("initial", |initial| reader.read_starts(initial))?.unwrap_or_else(lowest);
    match fields.get("matrix") {
        Some(_) if !reader.has_named_states() => fields.forbid("matrix", "needs `states`")?,
        Some(_) => reader.read_matrix(fields.one_of(&["transitions", "matrix"])?.1)?,
        None => {
            reader.chain.transitions = fields.each("transitions", |transition| reader.read_transition(transition))?
        }
    }
    reader.chain.coverage = Coverage::new(reader.chain.transitions.len());
    Ok((reader.names, reader.chain))
}

struct ChainReader {
    names: StateNames,
    chain: ChainDescription,
}

impl ChainReader {
    fn has_named_states(&self) -> bool {
        !self.names.states.is_empty()
    }

    fn declare_variables(&mut self, node: &YamlNode) -> Result<()> {
        for (name, mut range) in node.entries()? {
            check_new(&self.names, name)?;
            let variable = self.names.variables.len();
            self.names.variables.push(name.value.clone());
            if range.is_map() {
                let fields = range.fields("a family of variables", &["for", "in"])?;
                fields.need("for")?;
                self.names.families.push(variable);
                self.chain.families.insert(variable, read_loops(&self.names, &fields)?);
                range = fields.need("in")?;
            }
            let range = range.text().and_then(|range| relitab_expr::parse_range(&range));
            self.chain.ranges.push(range.map_err(|error| error.hint("write a range, such as `0..n`"))?);
        }
        Ok(())
    }

    fn declare_states(&mut self, node: &YamlNode) -> Result<()> {
        for state in node.list()? {
            let name = state.text()?;
            check_new(&self.names, &name)?;
            self.names.states.insert(name.value, name.place);
        }
        let last = self.names.states.len().checked_sub(1);
        self.chain
            .ranges
            .extend(last.map(|last| (Ast::number(0.0, &node.place), Ast::number(last as f64, &node.place))));
        Ok(())
    }

    fn state_index(&self, name: &Text) -> Result<usize> {
        let states: &IndexMap<String, Place> = &self.names.states;
        let unknown = || name.error(format!("there is no state `{}`", name.value)).suggest(&name.value, states.keys());
        states.get_index_of(&name.value).ok_or_else(unknown)
    }

    /// The assignment that moves the chain to a named state.
    fn going_to(&self, state: &Text) -> Result<Assignments> {
        Ok(vec![Assignment::new(0, Ast::number(self.state_index(state)? as f64, &state.place))])
    }

    /// Reads the target of a transition or a start: a state's name, or a map from variables to values.
    fn read_target(&self, node: &YamlNode) -> Result<Assignments> {
        if self.has_named_states() {
            return self.going_to(&node.text()?);
        }
        node.entries()?.into_iter().map(|(key, value)| self.read_assignment(key, value)).collect()
    }

    /// Reads an entry such as `queue: 0` or `"x[i]": 1`.
    fn read_assignment(&self, key: &Text, value: &YamlNode) -> Result<Assignment> {
        let (mut name, mut indices) = (key.value.as_str(), Vec::new());
        if let Some((before, _)) = key.value.split_once('[') {
            let mut member = relitab_expr::parse(key)?;
            while let Syntax::Index(family, index) = member.syntax {
                indices.insert(0, *index);
                member = *family;
            }
            name = if member.is_name(before.trim()) { before.trim() } else { name };
        }
        let variables = &self.names.variables;
        let unknown = || key.error(format!("there is no variable `{name}`")).suggest(name, variables);
        let variable = variables.iter().position(|variable| variable == name).ok_or_else(unknown)?;
        if let Some(extra) = indices.get(self.chain.families.get(&variable).map_or(0, Vec::len)) {
            let hint =
                format!("a family is declared as `{name}: {{for: i in 1..n, in: 0..1}}`, with a loop for each index");
            return Err(extra.place.error(format!("this is one index too many for `{name}`")).hint(hint));
        }
        Ok(Assignment { variable, indices, value: value.expression()? })
    }

    fn read_starts(&self, node: &YamlNode) -> Result<Vec<Start>> {
        let single = |probability, set| Start { loops: Vec::new(), branch: Branch { probability, set } };
        if node.is_map() && self.has_named_states() {
            let start = |(state, probability): (&Text, &YamlNode)| {
                Ok(single(Some(probability.expression()?), self.going_to(state)?))
            };
            return node.entries()?.into_iter().map(start).collect();
        }
        if !node.is_list() {
            return Ok(vec![single(None, self.read_target(node)?)]);
        }
        let start = |item: &YamlNode| {
            let fields = item.fields("an initial state", &["for", "probability", "state"])?;
            let branch = Branch {
                probability: fields.optional("probability", YamlNode::expression)?,
                set: self.read_target(fields.need("state")?)?,
            };
            Ok(Start { loops: read_loops(&self.names, &fields)?, branch })
        };
        node.list()?.iter().map(start).collect()
    }

    fn read_transition(&mut self, node: &YamlNode) -> Result<Transition> {
        let (target, moves): (&str, &[&str]) =
            if self.has_named_states() { ("to", &["from", "to"]) } else { ("set", &["set"]) };
        let fields = node.fields(
            "a transition",
            &[
                moves,
                &["name", "for", "when", "rate", "probability", "after", "resume", "weight", "priority", "branches"],
            ]
            .concat(),
        )?;
        let mut from = Vec::new();
        if self.has_named_states() {
            let sources = fields.need("from")?;
            from = sources.texts()?.iter().map(|state| self.state_index(state)).collect::<Result<_>>()?;
            if from.is_empty() {
                return Err(sources.place.error("`from` must name a state"));
            }
        }
        let name = fields.optional("name", |name| {
            relitab_expr::check_name(&name.text()?)?;
            Ok(self.names.transitions.insert_full(name.text()?.value).0)
        })?;
        // A transition that changes nothing serves only to be counted.
        let is_idle = name.is_some() && fields.get(target).or(fields.get("branches")).is_none();
        let effect = (!is_idle).then(|| fields.one_of(&[target, "branches"])).transpose()?;
        let read_branch = |item: &YamlNode| {
            let fields = item.fields("a branch", &["probability", target])?;
            let set = fields.or_default(target, |set| self.read_target(set))?;
            Ok(Branch { probability: Some(fields.need("probability")?.expression()?), set })
        };
        let branches = match effect {
            Some((key, list)) if key.value == "branches" && list.list()?.is_empty() => {
                return Err(key.error("`branches` must not be empty"));
            }
            Some((key, _)) if key.value == "branches" => fields.each("branches", read_branch)?,
            _ => vec![Branch { probability: None, set: fields.or_default(target, |set| self.read_target(set))? }],
        };
        let loops = read_loops(&self.names, &fields)?;
        let when = fields.optional("when", YamlNode::expression)?;
        Ok(Transition { name, loops, from, when, timing: self.read_timing(&fields)?, branches })
    }

    fn read_timing(&self, fields: &Fields) -> Result<Timing> {
        if let Some(weight) = fields.get("weight") {
            fields.one_of(&["rate", "probability", "after", "weight"])?;
            fields.forbid("resume", "belongs with `after`")?;
            let priority = fields.optional("priority", YamlNode::expression)?;
            return Ok(Timing::Immediate { weight: weight.expression()?, priority });
        }
        fields.forbid("priority", "belongs with `weight`, which makes a transition immediate")?;
        if self.chain.is_discrete {
            for key in ["rate", "after", "resume"] {
                fields.forbid(key, "has no meaning in discrete time; give a `probability`")?;
            }
            return Ok(Timing::Rate(fields.need("probability")?.expression()?));
        }
        fields.forbid("probability", "needs `time: discrete`; in continuous time, give a `rate`")?;
        match fields.one_of(&["rate", "after", "weight"])? {
            (key, law) if key.value == "after" => {
                Ok(Timing::Clock { law: law.expression()?, resumes: fields.or_default("resume", YamlNode::flag)? })
            }
            (_, rate) => {
                fields.forbid("resume", "belongs with `after`")?;
                rate.expression().map(Timing::Rate)
            }
        }
    }

    fn read_matrix(&mut self, node: &YamlNode) -> Result<()> {
        let size = self.names.states.len();
        let sized = |node: &YamlNode, what: &str| match node.list()?.len() {
            found if found == size => Ok(()),
            found => Err(node.place.error(format!("expected {size} {what}, one for each state, but found {found}"))),
        };
        sized(node, "rows")?;
        for (from, row) in node.list()?.iter().enumerate() {
            let entries = row.list()?.iter().map(YamlNode::expression).collect::<Result<Vec<_>>>()?;
            sized(row, "entries")?;
            let mut checked = Vec::new();
            for (to, entry) in entries.into_iter().enumerate() {
                let is_rest = entry.is_name("rest");
                if is_rest && to != from {
                    return Err(entry.place.error("`rest` may stand on the diagonal only"));
                }
                if !is_rest && (to != from || self.chain.is_discrete) && !matches!(entry.syntax, Syntax::Number(0.0)) {
                    let branches = vec![Branch {
                        probability: None,
                        set: vec![Assignment::new(0, Ast::number(to as f64, &entry.place))],
                    }];
                    self.chain.transitions.push(Transition {
                        name: None,
                        loops: Vec::new(),
                        from: vec![from],
                        when: None,
                        timing: Timing::Rate(entry.clone()),
                        branches,
                    });
                }
                checked.push((!is_rest).then_some(entry));
            }
            self.chain.matrix.push(checked);
        }
        Ok(())
    }
}
