//! Describes a spec's parameters, cases and models for its appendix.

use relitab_expr::{Ast, Loop, Syntax};
use relitab_spec::{
    Assignment, Branch, ChainDescription, DataTable, Definitions, Description, Model, Start, Timing, Transition,
};
use serde::Serialize;

use super::blocks::{Block, Run};
use super::parameters;
use super::structures::{StructureDescriber, StructureView};
use crate::frames::Results;
use crate::render::notation::{Convention, Notation};
use crate::render::text::literal;
use crate::render::typeset::Typesetter;

/// The most transitions or labels that are listed of a model from a file. A program may write far more than anyone
/// would read.
const MAX_TRANSITIONS: usize = 200;
/// A label from a file is not listed if its expression has more parts than this.
const MAX_PARTS: usize = 1000;

/// The parameters, functions, cases and models of a spec, as prose.
#[derive(Serialize)]
pub(super) struct SetupView {
    parameters: Vec<String>,
    cases: Vec<CaseView>,
    /// A sentence on each table of data.
    data: Vec<String>,
    models: Vec<ModelView>,
    /// Why a model has no diagram, or is not listed in full.
    remarks: Vec<String>,
}

#[derive(Serialize)]
struct CaseView {
    axis: String,
    name: String,
    overrides: Vec<String>,
}

#[derive(Default, Serialize)]
struct ModelView {
    name: String,
    is_discrete: bool,
    has_named_states: bool,
    has_clocks: bool,
    has_immediates: bool,
    /// The named states, or the variables with their ranges.
    states: Vec<String>,
    initial: Vec<String>,
    labels: Vec<String>,
    /// The labels by their kinds, each with the key of its name. A PRISM file has constants and rewards too.
    #[serde(skip)]
    kinds: Vec<(&'static str, Vec<String>)>,
    transitions: Vec<TransitionView>,
    /// The description of a structure, in the place of states and transitions.
    structure: Option<StructureView>,
}

#[derive(Serialize)]
struct TransitionView {
    /// The name by which its firings are counted; empty if it has none.
    name: String,
    when: String,
    timing: String,
    effect: String,
}

impl SetupView {
    /// Describes a spec, and adds a remark to `remarks` for each model that is too long to list.
    pub fn new(notation: Notation, mut remarks: Vec<String>) -> Self {
        let (spec, tex) = (notation.spec, Typesetter::in_text(notation));
        let mut cases = Vec::new();
        for (axis, of_axis) in spec.cases.iter().filter(|(axis, _)| spec.uses(axis)) {
            let case = |(name, set): (&String, _)| CaseView {
                axis: notation.name(axis),
                name: described(notation.word(name), spec.case_descriptions.get(axis).and_then(|all| all.get(name))),
                overrides: equations(tex, set),
            };
            cases.extend(of_axis.iter().map(case));
        }
        let models = || spec.models.values().filter(|model| spec.uses(&model.name.value));
        for model in models().filter(|model| is_abridged(model)) {
            let name = notation.model(&model.name.value);
            let file = literal(&model.files[0].listed);
            remarks.push(notation.words.fill("too_long_to_list", &[("model", &name), ("file", &file)]));
        }
        let parameters = spec.parameters.iter().filter(|(name, _)| spec.uses(name));
        let functions = spec.functions.iter().filter(|(name, _)| spec.uses(name));
        Self {
            parameters: parameters
                .map(|(name, definition)| tex.equation(name, &definition.value))
                .chain(functions.map(|(_, function)| tex.definition(function)))
                .collect(),
            cases,
            data: spec
                .data
                .values()
                .filter(|table| spec.uses(&table.name.value))
                .map(|table| data_sentence(table, notation))
                .collect(),
            models: models().map(|model| describe(model, notation)).collect(),
            remarks,
        }
    }

    /// The section on the models, with their diagrams.
    pub fn take_model_blocks(&mut self, notation: Notation) -> Vec<Block> {
        let mut blocks: Vec<Block> = self.models.iter_mut().flat_map(|model| model.take_blocks(notation)).collect();
        if !blocks.is_empty() {
            blocks.push(Block::Figures { are_diagrams: true });
            blocks.extend(self.remarks.iter().map(Block::text));
        }
        blocks
    }

    /// The section on the parameters, the data and the cases.
    pub fn parameter_blocks(&self, results: &Results, notation: Notation) -> Vec<Block> {
        let row = |case: &CaseView| {
            let changes = if case.overrides.is_empty() {
                notation.words.get("none").to_owned()
            } else {
                case.overrides.join("; ")
            };
            vec![format!("{}: {}", case.axis, case.name), changes]
        };
        let cases = Block::plain_table(
            &["case", "changes"].map(|key| notation.words.get(key)),
            &[],
            self.cases.iter().map(row),
        );
        let data = (!self.data.is_empty()).then(|| Block::text(self.data.join(" ")));
        [parameters::table(results, notation), data, cases].into_iter().flatten().collect()
    }
}

impl ModelView {
    /// A paragraph on the model, and its tables.
    fn take_blocks(&mut self, notation: Notation) -> Vec<Block> {
        let words = notation.words;
        let listed = |key: &str, items: &[String], between: &str| {
            if items.is_empty() { String::new() } else { format!(" {}: {}.", words.get(key), items.join(between)) }
        };
        let (mut text, tables) = match &mut self.structure {
            Some(structure) => {
                let remarks = structure.remarks.iter().map(|remark| format!(" {remark}"));
                (format!(", {}.{}", structure.sort, remarks.collect::<String>()), std::mem::take(&mut structure.tables))
            }
            None => {
                let time = words.get(if self.is_discrete { "discrete_time" } else { "continuous_time" });
                let states = match self.has_named_states {
                    true => listed("states", &self.states, notation.spec.locale.separator()),
                    false => listed("variables", &self.states, "; "),
                };
                (
                    format!(", {time}.{states}{}", listed("start", &self.initial, "; ")),
                    Vec::from_iter(self.table_of_transitions(notation)),
                )
            }
        };
        text.extend(self.kinds.iter().map(|(key, labels)| listed(key, labels, "; ")));
        let runs = vec![Run::bold(&self.name), Run::plain(text)];
        [Block::Paragraph { runs, introduces_a_table: !tables.is_empty() }].into_iter().chain(tables).collect()
    }

    fn table_of_transitions(&self, notation: Notation) -> Option<Block> {
        let [before, after] = if self.has_named_states { ["from", "to"] } else { ["when", "effect"] };
        let timing = match (self.is_discrete, self.has_clocks) {
            _ if self.has_immediates => "timing",
            (true, _) => "probability",
            (false, true) => "rate_or_clock",
            (false, false) => "rate",
        };
        let first = usize::from(self.transitions.iter().all(|row| row.name.is_empty()));
        let cells = |row: &TransitionView| {
            [&row.name, &row.when, &row.timing, &row.effect].map(String::clone)[first..].to_vec()
        };
        let heads = ["transition_name", before, timing, after].map(|key| notation.words.get(key));
        Block::plain_table(&heads[first..], &[], self.transitions.iter().map(cells))
    }
}

/// A name, with its description in brackets if it has one.
pub(super) fn described(name: String, description: Option<&String>) -> String {
    description.into_iter().fold(name, |name, text| format!("{name} ({})", literal(text)))
}

/// What a table of data holds, and where it comes from.
fn data_sentence(table: &DataTable, notation: Notation) -> String {
    let numeric = table.columns.iter().filter(|column| column.cells.is_ok() && !column.name.value.is_empty());
    let columns = notation.series(&Vec::from_iter(numeric.map(|column| notation.heading(&column.name.value))));
    let (name, rows) =
        (notation.set_off(&notation.word(&table.name.value)), notation.words.counted("data rows", table.rows));
    let file = literal(table.file.as_deref().unwrap_or_default());
    let key = if table.file.is_some() { "data table of a file" } else { "data table" };
    notation.words.fill(key, &[("table", &name), ("rows", &rows), ("columns", &columns), ("file", &file)])
}

/// The definitions of a set, each as an equation in prose.
pub(super) fn equations(tex: Typesetter, set: &Definitions) -> Vec<String> {
    set.iter().map(|(name, definition)| tex.equation(name, &definition.value)).collect()
}

fn describe(model: &Model, notation: Notation) -> ModelView {
    Typesetter::in_text(notation).in_model(model, |tex| match &model.description {
        Description::Chain(chain) => ChainDescriber { model, chain, tex, notation }.view(),
        Description::Structure(structure) => ModelView {
            name: notation.word(&model.name.value),
            labels: labels(model, tex, None),
            kinds: kinds(model, tex),
            structure: Some(StructureDescriber { structure, tex, notation }.view(model)),
            ..ModelView::default()
        },
    })
}

fn kinds(model: &Model, tex: Typesetter) -> Vec<(&'static str, Vec<String>)> {
    ["constants", "labels", "rewards"].map(|kind| (kind, labels(model, tex, Some(kind)))).into()
}

/// The key of the name for what a label of a model is.
fn kind_of(name: &str, model: &Model) -> &'static str {
    match relitab_expr::unquoted(name) {
        Some(("label", _)) => "labels",
        Some(_) => "rewards",
        None if model.vocabulary.constants().any(|(constant, _)| constant.value == name) => "constants",
        None => "labels",
    }
}

/// The definitions of a model's labels of one kind, or of all.
fn labels(model: &Model, tex: Typesetter, kind: Option<&str>) -> Vec<String> {
    let of_properties = model.vocabulary.definitions.iter().filter_map(|name| model.names.label(name));
    let all = model.names.labels.iter().chain(of_properties).take(if is_abridged(model) {
        MAX_TRANSITIONS
    } else {
        usize::MAX
    });
    let of_the_kind = all.filter(|(name, _)| kind.is_none_or(|kind| kind == kind_of(name, model)));
    of_the_kind.filter(|(_, value)| !is_too_long(model, value)).map(|(name, value)| tex.label(name, value)).collect()
}

fn is_too_long(model: &Model, ast: &Ast) -> bool {
    !model.files.is_empty() && ast.parts().len() > MAX_PARTS
}

fn has_too_many_transitions(model: &Model, chain: &ChainDescription) -> bool {
    let branches = chain.transitions.iter().map(|transition| transition.branches.len());
    !model.files.is_empty() && branches.sum::<usize>() > MAX_TRANSITIONS
}

/// Whether a model from a file is too long to be listed in full. Only a chain is so remarked on.
fn is_abridged(model: &Model) -> bool {
    let chain = match &model.description {
        Description::Chain(chain) => chain,
        Description::Structure(_) => return false,
    };
    let labels = &model.names.labels;
    !model.files.is_empty()
        && (has_too_many_transitions(model, chain)
            || labels.len() > MAX_TRANSITIONS
            || labels.values().any(|value| is_too_long(model, value)))
}

/// What a branch is part of.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    Start,
    Transition,
}

struct ChainDescriber<'s> {
    model: &'s Model,
    chain: &'s ChainDescription,
    tex: Typesetter<'s>,
    notation: Notation<'s>,
}

impl ChainDescriber<'_> {
    fn view(&self) -> ModelView {
        let (model, chain, tex) = (self.model, self.chain, self.tex);
        let variables = (0..model.names.variables.len()).map(|variable| self.variable(variable));
        let initial_condition =
            chain.initial_condition.iter().map(|condition| format!("${}$", tex.condition(condition)));
        let listed = if has_too_many_transitions(model, chain) { &[] } else { &chain.transitions[..] };
        let start = |start: &Start| {
            [vec![self.branch(&start.branch, Purpose::Start)], self.loops(&start.loops)].concat().join(", ")
        };
        ModelView {
            name: self.notation.word(&model.name.value),
            is_discrete: chain.is_discrete,
            has_named_states: !model.names.states.is_empty(),
            has_clocks: chain.transitions.iter().any(|transition| matches!(transition.timing, Timing::Clock { .. })),
            has_immediates: chain
                .transitions
                .iter()
                .any(|transition| matches!(transition.timing, Timing::Immediate { .. })),
            states: (0..model.names.states.len()).map(|state| self.state(state)).chain(variables).collect(),
            initial: chain.starts.iter().map(start).chain(initial_condition).collect(),
            labels: labels(model, tex, None),
            kinds: kinds(model, tex),
            structure: None,
            transitions: listed.iter().map(|transition| self.transition(transition)).collect(),
        }
    }

    /// A variable or a family, with its range.
    fn variable(&self, variable: usize) -> String {
        let (name, (from, to)) = (&self.model.names.variables[variable], &self.chain.ranges[variable]);
        if self.chain.unbounded.contains(&variable) {
            return format!("${} \\in \\mathbb{{Z}}$", self.notation.symbol(name));
        }
        let range = format!("${}$", self.tex.range_of(&self.any_member(variable), from, to));
        [vec![range], self.loops(self.family(variable))].concat().join(" ")
    }

    fn family(&self, variable: usize) -> &[Loop] {
        self.chain.families.get(&variable).map_or(&[], Vec::as_slice)
    }

    /// The symbol of a variable, with the names of its loops as indices.
    fn any_member(&self, variable: usize) -> String {
        let indices = self.family(variable).iter().map(|over| Ast::name(&over.name.value, &over.name.place));
        self.tex.member(&self.model.names.variables[variable], &Vec::from_iter(indices), &self.model.name.place)
    }

    /// What a branch does to a variable. A start also shows the lowest value of one that it leaves alone.
    fn assignments(&self, branch: &Branch, variable: usize, purpose: Purpose) -> Vec<String> {
        let (name, lowest) = (&self.model.names.variables[variable], &self.chain.ranges[variable].0);
        let sign = if purpose == Purpose::Start { "=" } else { "\\gets" };
        let set = |member: String, value: &Ast| format!("${member} {sign} {}$", self.tex.formula(value));
        if purpose == Purpose::Start && self.family(variable).is_empty() {
            return vec![self.tex.equation(name, branch.value_of(variable).unwrap_or(lowest))];
        }
        let written =
            |Assignment { indices, value, .. }: &Assignment| set(self.tex.member(name, indices, &value.place), value);
        let all: Vec<String> = branch.set.iter().filter(|set| set.variable == variable).map(written).collect();
        if all.is_empty() && purpose == Purpose::Start { vec![set(self.any_member(variable), lowest)] } else { all }
    }

    fn math(&self, ast: &Ast) -> String {
        format!("${}$", self.tex.formula(ast))
    }

    /// The time that a clock takes.
    fn delay(&self, law: &Ast) -> String {
        match self.tex.random_time(law) {
            Some(("=", fixed)) => format!("${fixed}$"),
            Some((sign, law)) => format!("${} {sign} {law}$", self.notation.symbols.letter(Convention::Law)),
            None => self.math(law),
        }
    }

    fn state(&self, index: usize) -> String {
        let state = self.model.names.states.get_index(index);
        state.map(|(name, _)| self.notation.name(name)).unwrap_or_default()
    }

    fn loops(&self, loops: &[Loop]) -> Vec<String> {
        loops
            .iter()
            .map(|over| {
                format!(
                    "{} ${}$",
                    self.notation.words.get("for"),
                    self.tex.range(&over.name.value, &over.from, &over.to)
                )
            })
            .collect()
    }

    fn transition(&self, transition: &Transition) -> TransitionView {
        let from = transition.from.iter().map(|state| self.state(*state));
        let guard = transition.when.iter().filter(|when| !matches!(when.syntax, Syntax::Number(1.0)));
        let guard = guard.map(|when| format!("${}$", self.tex.condition(when)));
        let when: Vec<String> = from.chain(guard).chain(self.loops(&transition.loops)).collect();
        let effects = transition.branches.iter().map(|branch| self.branch(branch, Purpose::Transition));
        TransitionView {
            name: transition
                .name
                .map(|name| self.notation.word(&self.model.names.transitions[name]))
                .unwrap_or_default(),
            when: if when.is_empty() {
                self.notation.words.get("always").to_owned()
            } else {
                self.notation.list(&when)
            },
            timing: match &transition.timing {
                Timing::Rate(rate) => self.math(rate),
                Timing::Immediate { weight, priority: None } => {
                    self.notation.words.fill("at_once", &[("weight", &self.math(weight))])
                }
                Timing::Immediate { weight, priority: Some(priority) } => self.notation.words.fill(
                    "at_once_with_priority",
                    &[("weight", &self.math(weight)), ("priority", &self.math(priority))],
                ),
                Timing::Clock { law, resumes } => self
                    .notation
                    .words
                    .fill(if *resumes { "after_resumed" } else { "after" }, &[("law", &self.delay(law))]),
            },
            effect: effects.collect::<Vec<_>>().join("; "),
        }
    }

    fn branch(&self, branch: &Branch, purpose: Purpose) -> String {
        let is_start = purpose == Purpose::Start;
        let variables = 0..self.model.names.variables.len();
        let mut parts: Vec<String> =
            variables.flat_map(|variable| self.assignments(branch, variable, purpose)).collect();
        if !self.model.names.states.is_empty() {
            let target = branch
                .value_of(0)
                .and_then(|state| if let Syntax::Number(index) = state.syntax { Some(index as usize) } else { None });
            parts.extend(target.or(is_start.then_some(0)).map(|state| self.state(state)));
        }
        let effect =
            if parts.is_empty() { self.notation.words.get("no_change").to_owned() } else { self.notation.list(&parts) };
        branch.probability.iter().fold(effect, |effect, probability| {
            format!("{effect} {} {}", self.notation.words.get("with_probability"), self.math(probability))
        })
    }
}
