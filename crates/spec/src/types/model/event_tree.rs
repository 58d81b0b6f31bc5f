//! Event trees, as the list of their paths.

use indexmap::IndexSet;
use relitab_base::{Place, Result, Text};
use relitab_expr::{Ast, Operator, Syntax, unquoted};

use super::{Description, Model};

/// What may follow one initiating event.
#[derive(Debug, Clone)]
pub struct EventTree {
    /// The name of the initiating event, which only a file gives.
    pub initiator: Option<Text>,
    pub frequency: Option<Ast>,
    /// The paths from the top of the drawing down. Those that share their first turns stand together.
    pub paths: Vec<EventPath>,
}

/// One way through an event tree.
#[derive(Debug, Clone)]
pub struct EventPath {
    pub turns: Vec<Turn>,
    /// The conditions on the model's parts, which must all hold.
    pub conditions: Vec<Ast>,
    /// The numbers whose product is the path's probability, in a tree that has no conditions.
    pub factors: Vec<Ast>,
    /// The end, or the sequence.
    pub end: Text,
}

/// The branch that a path takes at a fork.
#[derive(Debug, Clone)]
pub struct Turn {
    /// The condition that is asked, or the name of a functional event.
    pub question: Ast,
    pub answer: Answer,
}

/// Which branch of a fork is meant.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Answer {
    /// Whether the condition holds.
    Holds(bool),
    /// A file's own word.
    State(String),
}

/// A phase of an alignment, in which some house events have other values.
#[derive(Debug, Clone)]
pub struct Phase {
    /// The names of the alignment and of the phase.
    pub name: String,
    /// The phase's share of the mission time.
    pub fraction: f64,
    /// The gate that stands for each top event in the phase.
    pub tops: Vec<Text>,
    pub event_trees: Vec<EventTree>,
}

impl EventTree {
    /// The ends, in the order in which paths first reach them.
    pub fn ends(&self) -> IndexSet<&str> {
        self.paths.iter().map(|path| path.end.value.as_str()).collect()
    }

    /// The paths that lead to an end.
    pub fn paths_to<'t>(&'t self, end: &'t str) -> impl Iterator<Item = &'t EventPath> + Clone {
        self.paths.iter().filter(move |path| path.end.value == end)
    }
}

impl EventPath {
    /// The condition that one of some paths is taken.
    pub fn any<'p>(paths: impl Iterator<Item = &'p Self>, place: &Place) -> Ast {
        Ast::any(paths.map(|path| Ast::all(path.conditions.clone(), place)).collect(), place)
    }

    /// The probability that one of some paths of a model's tree is taken, given the initiating event.
    pub fn probability<'p>(paths: impl Iterator<Item = &'p Self> + Clone, model: &Text, time: Option<&Ast>) -> Ast {
        let place = &model.place;
        if paths.clone().any(|path| !path.conditions.is_empty()) {
            let arguments = time.cloned().into_iter().chain([Self::any(paths, place)]).collect();
            return Ast::call_of(model, if time.is_some() { "at" } else { "probability" }, arguments);
        }
        let product =
            |path: &Self| Ast::chained(Operator::Multiply, path.factors.clone()).unwrap_or(Ast::number(1.0, place));
        let is_a_sum = paths.clone().any(|path| !path.factors.is_empty());
        let total =
            Ast::chained(Operator::Add, paths.take(if is_a_sum { usize::MAX } else { 1 }).map(product).collect());
        at_the_time(&total.unwrap_or(Ast::number(0.0, place)), time)
    }
}

/// An expression with a value in the place of `time()`, if one is given.
fn at_the_time(ast: &Ast, time: Option<&Ast>) -> Ast {
    match (&ast.syntax, time) {
        (Syntax::Function(name, _), Some(time)) if name.value == "time" => time.clone(),
        _ => ast.map(|child| at_the_time(child, time)),
    }
}

impl Model {
    /// The event trees of the model, apart from its phases.
    pub fn event_trees(&self) -> &[EventTree] {
        match &self.description {
            Description::Structure(structure) => &structure.event_trees,
            Description::Chain(_) => &[],
        }
    }

    /// Translates `model.sequence(…)`, where `model` is the name as the call writes it.
    pub fn sequence(&self, model: &Text, arguments: &[Ast], place: &Place) -> Result<Ast> {
        let quoted = |ast: &Ast| match &ast.syntax {
            Syntax::Name(name) => {
                unquoted(name).map(|(_, name)| Text { value: name.to_owned(), place: ast.place.clone() })
            }
            _ => None,
        };
        let names: Vec<Text> = arguments.iter().map_while(quoted).collect();
        let usage =
            format!("write `{}.sequence(\"initiator\", \"sequence\")`, and then a time if one is needed", model.value);
        let (tree, end) = match (&names[..], self.event_trees()) {
            (_, []) => return Err(place.error(format!("`{}` has no event tree", model.value))),
            _ if arguments.len() > names.len() + 1 => {
                return Err(place.error("this has too many arguments").hint(usage));
            }
            ([end], [tree]) => (tree, end),
            ([initiator, end], trees) => {
                let own = |tree: &EventTree| tree.initiator.as_ref().map(|name| name.value.clone());
                let tree = trees.iter().find(|tree| own(tree).as_ref() == Some(&initiator.value));
                let unknown = || initiator.error(format!("there is no initiating event `{}`", initiator.value));
                (tree.ok_or_else(|| unknown().suggest(&initiator.value, trees.iter().filter_map(own)))?, end)
            }
            ([_], _) => return Err(place.error("this model has several initiating events").hint(usage)),
            _ => return Err(place.error("these are not the arguments of `sequence`").hint(usage)),
        };
        if !tree.ends().contains(end.value.as_str()) {
            return Err(end
                .error(format!("no path leads to a sequence `{}`", end.value))
                .suggest(&end.value, tree.ends()));
        }
        let model = Text { value: model.value.clone(), place: place.clone() };
        Ok(EventPath::probability(tree.paths_to(&end.value), &model, arguments.get(names.len())))
    }
}
