//! What a name means at a place in a formula.

use relitab_expr::{Ast, Syntax};
use relitab_spec::{Model, Property};

use super::Typesetter;
use super::piece::fenced;
use crate::render::notation::Convention;

/// The letters for the variable of a limit or an integral, in the order of preference.
const BOUND_LETTERS: [&str; 8] = ["t", "u", "v", "w", "x", "y", "z", "r"];

/// Names that hide those outside.
#[derive(Clone, Copy)]
pub(super) struct TexScope<'s> {
    names: ScopeKind<'s>,
    outer: Option<&'s TexScope<'s>>,
}

#[derive(Clone, Copy)]
enum ScopeKind<'s> {
    Loop(&'s str),
    /// A model's state, at a time if a measure looks at it then.
    State(&'s Model, Option<&'s str>),
    Property(&'s Model, &'s Property),
}

/// What a name stands for. Each part of a state comes with the time at which it is read, as TeX.
pub(super) enum NameMeaning<'s> {
    Variable(Option<&'s str>),
    State(Option<&'s str>),
    /// A part or a gate.
    Member(Option<&'s str>),
    Label {
        model: &'s Model,
        definition: &'s Ast,
        time: Option<&'s str>,
    },
    /// A parameter, a measure or the variable of a loop.
    Other,
}

impl<'s> TexScope<'s> {
    /// The scope of one bound variable.
    pub fn of_loop(name: &'s str, outer: Option<&'s Self>) -> Self {
        Self { names: ScopeKind::Loop(name), outer }
    }

    /// The scope of a model's states, variables, parts and labels, which are read at a time if one is given.
    pub fn of_state(model: &'s Model, time: Option<&'s str>, outer: Option<&'s Self>) -> Self {
        Self { names: ScopeKind::State(model, time), outer }
    }

    /// The scope within a property, in which its operators and quoted names are known.
    pub fn of_property(model: &'s Model, property: &'s Property, outer: Option<&'s Self>) -> Self {
        Self { names: ScopeKind::Property(model, property), outer }
    }
}

impl<'s> Typesetter<'s> {
    /// The typesetter with a scope as its innermost one.
    pub(super) fn within(self, scope: &'s TexScope<'s>) -> Self {
        Self { scope: Some(scope), ..self }
    }

    /// Does some work where the names of a model's state are known, as in its transitions.
    pub fn in_model<T>(self, model: &Model, work: impl FnOnce(Typesetter) -> T) -> T {
        work(Typesetter { scope: Some(&TexScope::of_state(model, None, None)), ..self })
    }

    /// The scopes around the present place, from the innermost outward.
    fn scopes(self) -> impl Iterator<Item = ScopeKind<'s>> {
        std::iter::successors(self.scope, |scope| scope.outer).map(|scope| scope.names)
    }

    /// What a name stands for, in the innermost scope that knows it.
    pub(super) fn meaning(self, name: &str) -> NameMeaning<'s> {
        let meaning = |names: ScopeKind<'s>| match names {
            ScopeKind::Loop(variable) => (variable == name).then_some(NameMeaning::Other),
            ScopeKind::State(model, time) if model.names.states.contains_key(name) => Some(NameMeaning::State(time)),
            ScopeKind::State(model, time) if model.names.variables.iter().any(|variable| variable == name) => {
                Some(NameMeaning::Variable(time))
            }
            ScopeKind::State(model, time) if model.has_levels(name) => Some(NameMeaning::Variable(time)),
            ScopeKind::State(model, time) if model.names.members.contains_key(name) => Some(NameMeaning::Member(time)),
            ScopeKind::State(model, time) => {
                model.names.label(name).map(|(_, definition)| NameMeaning::Label { model, definition, time })
            }
            ScopeKind::Property(..) => None,
        };
        self.scopes().find_map(meaning).unwrap_or(NameMeaning::Other)
    }

    /// The time at which the innermost state is read, if that is shown.
    pub(super) fn time_of_the_state(self) -> Option<&'s str> {
        self.scopes().find_map(|names| if let ScopeKind::State(_, time) = names { time } else { None })
    }

    /// The innermost model whose names are known.
    pub(super) fn model_around(self) -> Option<&'s Model> {
        self.scopes().find_map(|names| if let ScopeKind::State(model, _) = names { Some(model) } else { None })
    }

    /// The innermost property that is being set, with its model.
    pub(super) fn property_around(self) -> Option<(&'s Model, &'s Property)> {
        self.scopes().find_map(|names| {
            if let ScopeKind::Property(model, property) = names { Some((model, property)) } else { None }
        })
    }

    /// `time()`: the time at which a measure looks at its model, or else a letter of its own.
    pub(super) fn present_time(self) -> String {
        let of_a_model =
            self.scopes().find_map(|names| if let ScopeKind::State(_, time) = names { Some(time) } else { None });
        match of_a_model.flatten() {
            Some(time) if time.chars().all(|letter| letter.is_alphanumeric() || letter == '\\') => time.to_owned(),
            Some(time) => fenced("(", time, ")"),
            None => self.letter(Convention::Time).to_owned(),
        }
    }

    /// A letter that means nothing else in the formula.
    pub(super) fn bound_letter(self) -> String {
        let names_in = |part: &'s Ast| match &part.syntax {
            Syntax::Name(name) => vec![name],
            _ => part.binding().map_or(Vec::new(), |(names, _)| names.iter().map(|name| &name.value).collect()),
        };
        let names = self.whole.into_iter().flat_map(Ast::parts).flat_map(names_in);
        let taken: Vec<String> = names.map(|name| self.notation.symbol(name)).collect();
        let free = BOUND_LETTERS.into_iter().filter(|letter| !taken.iter().any(|symbol| symbol == letter));

        // Each measure around this one may have taken a letter.
        let around = self.scopes().filter(|names| matches!(names, ScopeKind::State(_, Some(_)))).count();
        free.map(str::to_owned).nth(around).unwrap_or_else(|| format!("\\tilde{{t}}_{{{around}}}"))
    }
}
