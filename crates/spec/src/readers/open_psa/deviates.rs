//! The uncertain names that the deviates of a model stand for.

use std::cell::RefCell;
use std::collections::HashMap;

use indexmap::IndexMap;
use relitab_base::Text;
use relitab_expr::{Ast, Uncertain};

use super::xml::XmlElement;

/// One name for each deviate, however many expressions read it, so that those share its draw.
#[derive(Default)]
pub(super) struct Deviates {
    model: String,
    by_element: RefCell<IndexMap<*const XmlElement, Uncertain>>,
    /// How many deviates have been called after each definition.
    counts: RefCell<HashMap<String, usize>>,
}

impl Deviates {
    /// No deviates yet, of the model with this name.
    pub fn of(model: &str) -> Self {
        Self { model: model.to_owned(), ..Self::default() }
    }

    /// The name of a deviate, which is `model.owner` for the first in the definition of `owner`.
    pub fn name_of(&self, element: &XmlElement, owner: &Text, law: Ast, mean: Ast) -> Ast {
        let mut known = self.by_element.borrow_mut();
        let uncertain = known.entry(element).or_insert_with(|| {
            let count =
                *self.counts.borrow_mut().entry(owner.value.clone()).and_modify(|count| *count += 1).or_insert(1);
            let name = format!(
                "{}.{}{}",
                self.model,
                owner.value,
                if count > 1 { format!(" ({count})") } else { String::new() }
            );
            Uncertain { name: element.tag.reading(name), loops: Vec::new(), law, usual: Some(mean) }
        });
        Ast::name(&uncertain.name.value, &element.tag.place)
    }

    /// All that have been read, in order.
    pub fn into_all(self) -> Vec<Uncertain> {
        self.by_element.into_inner().into_values().collect()
    }
}
