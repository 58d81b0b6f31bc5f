//! The names that an expression can see, and what to say of one that it cannot.

use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use relitab_base::{Error, Place, Result, Text};
use relitab_laws::forms;
use relitab_measures::Measure;

use super::{FIRINGS, OwnFunction};
use crate::code::{Code, Target};
use crate::functions::Function;
use crate::syntax::parse::unquoted;
use crate::syntax::{Ast, Fit, LAW_OF, Operation, Optimum, PropertySelector};
use crate::value_functions::ValueFunction;

/// The names that a model brings into scope. A model of named states has one nameless variable.
#[derive(Debug, Clone, Default)]
pub struct StateNames {
    pub variables: Vec<String>,
    /// The positions among `variables` of those that are families.
    pub families: Vec<usize>,
    pub states: IndexMap<String, Place>,
    pub labels: IndexMap<String, Ast>,
    /// Labels that the model has without declaring them, such as `label("init")`. They are compiled only where they are
    /// read.
    pub implied: IndexMap<String, Ast>,
    /// The labels that read no state, and so may give a measure its time.
    pub constants: IndexSet<String>,
    /// The names of transitions, which only `firings` reads.
    pub transitions: IndexSet<String>,
    /// The parts of a structure, and then its gates.
    pub members: IndexMap<String, Place>,
}

impl StateNames {
    /// How many slots a state takes: one for each variable, and at least one.
    pub fn slots(&self) -> usize {
        self.variables.len().max(1)
    }

    /// Every name that the model declares: variables, states, members and labels.
    pub fn all(&self) -> impl Iterator<Item = &String> {
        self.variables.iter().chain(self.states.keys()).chain(self.members.keys()).chain(self.labels.keys())
    }

    /// Whether the model declares a name.
    pub fn declares(&self, name: &str) -> bool {
        let is_a_place = self.states.contains_key(name) || self.members.contains_key(name);
        is_a_place || self.variables.iter().any(|variable| variable == name) || self.label(name).is_some()
    }

    /// The name and the definition of a declared or an implied label.
    pub fn label(&self, name: &str) -> Option<(&String, &Ast)> {
        self.labels.get_key_value(name).or_else(|| self.implied.get_key_value(name))
    }

    /// The model's names that a user can write, from which a hint may suggest one.
    pub(super) fn for_a_hint(&self) -> impl Iterator<Item = &String> {
        self.all().chain(self.implied.keys()).filter(|name| !name.contains(' ') || name.ends_with(')'))
    }
}

/// A list that stands in a file of its own.
#[derive(Debug, Clone)]
pub enum ListLiteral {
    /// Plain numbers, which need no syntax tree each.
    Numbers(Arc<[f64]>),
    /// The list's name, and a `Syntax::List` in which some item is an expression.
    Expressions(String, Ast),
}

/// What lies outside an expression: parameters, measures and models.
pub trait Names<'s> {
    /// The id of the parameter or measure of this name. An experiment's measures are visible only `in_measure`.
    fn global(&mut self, name: &str, in_measure: bool) -> Option<usize>;
    /// Every name that `global` knows, for a hint.
    fn global_names(&self, in_measure: bool) -> Vec<String>;

    /// Whether any part of the spec gives a name a value. Unlike `global`, this does not count as reading it.
    fn declares(&self, name: &str, in_measure: bool) -> bool;

    /// Whether another part of the spec gives a name a value, so that it is no constant here either.
    fn is_set_elsewhere(&self, _name: &str) -> bool {
        false
    }

    /// The parameters that take arguments.
    fn functions(&self) -> &'s IndexMap<String, OwnFunction>;
    /// The target for a variable that has the name of a parameter; `None` if no parameter has it. `is_new` makes a
    /// parameter that nothing else can read.
    fn settable(&mut self, name: &Text, is_new: bool) -> Result<Option<Target>>;
    /// The target that chooses a case, and the index of `case`; `None` unless `axis` names a set of cases.
    fn case(&mut self, axis: &Text, case: &Ast) -> Result<Option<(Target, usize)>>;

    /// The index of the model of this name, and the names that it brings into scope.
    fn model(&mut self, name: &Text) -> Result<(usize, &'s StateNames)>;
    /// The fit of this name, if there is one.
    fn fit(&mut self, name: &str) -> Option<&'s Fit>;
    /// The optimum of this name, if there is one.
    fn optimum(&mut self, name: &str) -> Option<&'s Optimum>;
    /// The names that a trial draws.
    fn uncertain_names(&self) -> Vec<&'s str>;
    /// The definition of the parameter of this name, if it is a `law_of` and the name has no other.
    fn law_of_named(&mut self, name: &str) -> Option<&'s Ast>;
    /// The probability of a sequence of a model's event trees, in terms of its measures.
    fn sequence(&self, model: &Text, arguments: &[Ast], place: &Place) -> Result<Ast>;
    /// The cells of a column of a data table.
    fn column(&mut self, table: &Text, column: &Text) -> Result<&'s ListLiteral>;
    /// A property of a model, in terms of its measures.
    fn property(&self, model: &Text, pick: &PropertySelector) -> Result<Ast>;
    /// What is wrong with a name that has no value, if more can be said than that it is unknown.
    fn why_unknown(&self, name: &str) -> Option<Error>;
    /// The name of some model, for a hint to use as an example.
    fn first_model(&self) -> Option<&str> {
        None
    }
    /// Makes a global of a call that reads no variable from around it, and gives its id.
    fn hoist(&mut self, code: Code) -> usize;
}

/// The error for an unknown name, with a hint. A PRISM file's labels and rewards are written in two ways, so they come
/// up only where one is meant.
pub(super) fn unknown_name(name: &str, known: Vec<String>, place: &Place) -> Error {
    let error = place.error(format!("unknown name `{name}`"));
    match known.iter().filter_map(|known| unquoted(known)).find(|(_, quoted)| *quoted == name) {
        Some(("label", _)) => {
            error.hint(format!("write `\"{name}\"` in a property, and `label(\"{name}\")` elsewhere"))
        }
        Some(_) => error.hint(format!("write `R{{\"{name}\"}}` in a property, and `reward(\"{name}\")` elsewhere")),
        None if let Some(part) = known.iter().find(|known| is_cut_at_a_sign(known, name)) => {
            error.hint(format!("a part whose name has signs or spaces is written `event(\"{part}\")`"))
        }
        // Names that start with `#` are our own.
        None => error.suggest(name, known.iter().filter(|known| unquoted(known).is_none() && !known.starts_with('#'))),
    }
}

/// Whether an expression would read only `start` of a name such as `PT-101`.
fn is_cut_at_a_sign(name: &str, start: &str) -> bool {
    name.strip_prefix(start).is_some_and(|rest| rest.starts_with(['-', ' ', '/']))
}

/// The error for an unknown function, with a hint at the measure or the function that may be meant.
pub(super) fn unknown_function(
    name: &Text,
    arguments: &[(Option<Text>, Ast)],
    model: &str,
    declared: &IndexMap<String, OwnFunction>,
) -> Error {
    let error = name.error(format!("there is no function `{}`", name.value));
    if Measure::named(&name.value).is_some() {
        let arguments: Vec<String> = arguments.iter().map(|(_, argument)| argument.written()).collect();
        return error.hint(format!(
            "a measure follows its model: write `{model}.{}({})`",
            name.value,
            arguments.join(", ")
        ));
    }
    // Papers mean any of these by it, so no one of them is suggested.
    if ["log", "lg"].contains(&name.value.as_str()) {
        return error.hint("write `ln` for the natural logarithm, or else `log10` or `log2`");
    }
    if let Some(hint) = Measure::hint_for(&name.value, model) {
        return error.hint(hint);
    }

    let functions = Function::all().filter(|function| !function.is_hidden()).map(|function| function.name);
    let known =
        functions.chain(["if", "sum", "prod", "list", "time", FIRINGS, LAW_OF]).chain(forms().map(|form| form.name));
    let special =
        Operation::ALL.map(|(_, name, _)| name).into_iter().chain(ValueFunction::all().map(|function| function.name));
    let known: Vec<&str> = known.chain(special).collect();
    error.suggest(&name.value, known.into_iter().chain(declared.keys().map(String::as_str)))
}
