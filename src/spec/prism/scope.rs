//! What the names of a PRISM file stand for.

use std::cell::Cell;

use indexmap::IndexMap;

use super::file::{Constant, Renaming, Type};
use crate::error::{Place, Result, Text};
use crate::expr::{Ast, MAX_HEIGHT, Operator, Syntax, WHOLE};

/// Definitions are written out where they are used, which may make them grow exponentially.
const MAX_NODES: usize = 2_000_000;

#[derive(Clone, Copy)]
pub(super) enum Meaning<'f> {
    Constant(&'f Constant),
    Formula(&'f Ast),
    /// Its index, and its module's unless it is global.
    Variable(usize, Option<usize>),
}

#[derive(Default)]
pub(super) struct Scope<'f> {
    names: IndexMap<String, Meaning<'f>>,
    nodes: Cell<usize>,
}

/// Where an expression stands.
#[derive(Clone, Copy)]
pub(super) struct Site<'f> {
    pub renaming: Option<&'f Renaming>,
    /// Ranges, initial values and constants know no state, and so none of the model's names.
    pub has_state: bool,
}

impl<'f> Site<'f> {
    pub const STATE: Self = Self { renaming: None, has_state: true };
    pub const CONSTANT: Self = Self { renaming: None, has_state: false };

    pub fn renamed(self, name: &'f Text) -> &'f Text {
        self.renaming.and_then(|renaming| renaming.get(&name.value)).unwrap_or(name)
    }
}

impl<'f> Scope<'f> {
    pub fn declare(&mut self, name: &Text, meaning: Meaning<'f>) -> Result<()> {
        match self.names.insert(name.value.clone(), meaning) {
            Some(_) => Err(name.error(format!("`{}` is declared twice", name.value))),
            None => Ok(()),
        }
    }

    pub fn meaning(&self, name: &str, place: &Place) -> Result<Meaning<'f>> {
        let unknown = || place.error(format!("`{name}` is not declared in this file")).suggest(name, self.names.keys());
        self.names.get(name).copied().ok_or_else(unknown)
    }

    pub fn resolve(&self, ast: &Ast, site: Site) -> Result<Ast> {
        self.at_height(ast, site, 0)
    }

    fn at_height(&self, ast: &Ast, site: Site, height: usize) -> Result<Ast> {
        self.nodes.set(self.nodes.get() + 1);
        if self.nodes.get() > MAX_NODES || height > MAX_HEIGHT {
            return Err(ast.place.error("the definitions form a cycle, or are too large once they are written out"));
        }
        let Syntax::Name(name) = &ast.syntax else {
            return ast.try_map(|child| self.at_height(child, site, height + 1));
        };
        // PRISM writes formulas out before it renames.
        if let (Some(Meaning::Formula(body)), Some(_)) = (self.names.get(name), site.renaming) {
            return self.at_height(body, site, height + 1);
        }
        let new = site.renaming.and_then(|renaming| renaming.get(name));
        let (name, place) = new.map_or((name, &ast.place), |new| (&new.value, &new.place));
        let named = Ast { syntax: Syntax::Name(name.clone()), place: place.clone() };
        match self.meaning(name, place)? {
            Meaning::Constant(Constant { kind, value: None, .. }) => Ok(typed(named, *kind)),
            _ if site.has_state => Ok(named),
            Meaning::Constant(Constant { kind, value: Some(value), .. }) => {
                self.at_height(value, Site::CONSTANT, height + 1).map(|value| typed(value, *kind))
            }
            Meaning::Formula(body) => self.at_height(body, Site::CONSTANT, height + 1),
            Meaning::Variable(..) => Err(place.error(format!("`{name}` is a variable, but this must be constant"))),
        }
    }
}

fn typed(value: Ast, kind: Type) -> Ast {
    let place = value.place.clone();
    match (kind, &value.syntax) {
        (Type::Double, _) | (Type::Bool, Syntax::Number(0.0 | 1.0)) => value,
        (Type::Int, Syntax::Number(number)) if number.fract() == 0.0 => value,
        (Type::Int, _) => Ast::call(WHOLE.name, [value], &place),
        (Type::Bool, _) => value.joined(Operator::Unequal, Ast::number(0.0, &place)),
    }
}
