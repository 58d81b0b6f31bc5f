//! The definitions of a model, which may come after their uses, and what a name means in each container.

use indexmap::IndexMap;
use relitab_base::{Result, Text};

use super::xml::XmlElement;

/// What an Open-PSA definition defines.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum DefinitionKind {
    Gate,
    BasicEvent,
    HouseEvent,
    Parameter,
}

/// The fault tree and the components around a definition.
#[derive(Clone, Default)]
pub(super) struct Container {
    /// The names of the tree and the components, each followed by a point.
    path: String,
    is_private: bool,
}

/// The definition of a gate, an event or a parameter.
pub(super) struct CatalogueEntry<'e> {
    /// The name that is defined. That of a private definition is its whole path.
    pub name: Text,
    pub kind: DefinitionKind,
    /// The defining element. For a member of a common-cause group, it is that of the group.
    pub element: &'e XmlElement,
    pub container: Container,
}

/// All definitions and common-cause groups of a model, with an index of their names.
#[derive(Default)]
pub(super) struct Catalogue<'e> {
    pub entries: Vec<CatalogueEntry<'e>>,
    pub groups: Vec<(&'e XmlElement, Container)>,
    /// The initiating events, event trees, sequences, rules and alignments, by their tags and names.
    others: IndexMap<(&'e str, &'e str), &'e XmlElement>,
    /// The index of each entry, by whether it is a parameter, and by its path and its public name.
    known: IndexMap<(bool, String), usize>,
}

impl DefinitionKind {
    /// The XML tag that refers to a definition of this kind.
    pub fn tag(self) -> &'static str {
        match self {
            Self::Gate => "gate",
            Self::BasicEvent => "basic-event",
            Self::HouseEvent => "house-event",
            Self::Parameter => "parameter",
        }
    }
}

impl Container {
    fn with_the_role_of(&self, element: &XmlElement) -> Result<Self> {
        let is_private = match element.get("role") {
            None => self.is_private,
            Some(role) if ["private", "public"].contains(&role.value.as_str()) => role.value == "private",
            Some(role) => return Err(role.error("a role is `public` or `private`")),
        };
        Ok(Self { path: self.path.clone(), is_private })
    }
}

impl<'e> Catalogue<'e> {
    /// Adds the definitions inside an element, and those in the containers within it.
    pub fn add(&mut self, parent: &'e XmlElement, around: &Container) -> Result<()> {
        for element in parent.content() {
            let container = around.with_the_role_of(element)?;
            let (kind, keys): (DefinitionKind, &[&str]) = match element.name() {
                "define-gate" => (DefinitionKind::Gate, &["name", "role"]),
                "define-basic-event" => (DefinitionKind::BasicEvent, &["name", "role"]),
                "define-house-event" => (DefinitionKind::HouseEvent, &["name", "role"]),
                "define-parameter" => (DefinitionKind::Parameter, &["name", "role", "unit"]),
                _ => {
                    self.add_several(element, container)?;
                    continue;
                }
            };
            element.allow(keys)?;
            self.define(element.need("name")?, kind, element, container)?;
        }
        Ok(())
    }

    fn add_several(&mut self, element: &'e XmlElement, container: Container) -> Result<()> {
        match element.name() {
            "model-data" => element.allow(&[]).and_then(|()| self.add(element, &container)),
            "define-fault-tree" | "define-component" => {
                element.allow(&["name", "role"])?;
                self.add(
                    element,
                    &Container { path: format!("{}{}.", container.path, element.need("name")?.value), ..container },
                )
            }
            "define-CCF-group" => {
                element.allow(&["name", "role", "model"])?;
                for member in members(element)? {
                    self.define(member, DefinitionKind::BasicEvent, element, container.clone())?;
                }
                self.groups.push((element, container));
                Ok(())
            }
            "define-initiating-event" | "define-rule" | "define-alignment" => self.define_another(element),
            "define-event-tree" => {
                let sequences = element.children.iter().filter(|child| child.name() == "define-sequence");
                sequences.chain([element]).try_for_each(|defined| self.define_another(defined))
            }
            _ => Err(element
                .unsupported()
                .hint("relitab reads fault trees, event trees, alignments, their data and common-cause groups")),
        }
    }

    fn define_another(&mut self, element: &'e XmlElement) -> Result<()> {
        element.allow(if element.name() == "define-initiating-event" { &["name", "event-tree"] } else { &["name"] })?;
        let name = element.need("name")?;
        match self.others.insert((element.name(), &name.value), element) {
            Some(_) => Err(name.error(format!("`{}` is defined twice", name.value))),
            None => Ok(()),
        }
    }

    /// The definitions with a tag, other than those of gates, events and parameters.
    pub fn all(&self, tag: &str) -> impl Iterator<Item = &'e XmlElement> {
        self.others.values().copied().filter(move |element| element.name() == tag)
    }

    /// The definition with a tag and a name, other than that of a gate, an event or a parameter.
    pub fn named(&self, tag: &str, name: &Text) -> Result<&'e XmlElement> {
        self.others.get(&(tag, name.value.as_str())).copied().ok_or_else(|| {
            let known = self.others.keys().filter(|(kind, _)| *kind == tag).map(|(_, name)| *name);
            name.error(format!("`{}` is not defined", name.value)).suggest(&name.value, known)
        })
    }

    fn define(
        &mut self,
        name: &Text,
        kind: DefinitionKind,
        element: &'e XmlElement,
        container: Container,
    ) -> Result<()> {
        let path = format!("{}{}", container.path, name.value);
        let public = (!container.is_private && path != name.value).then(|| name.value.clone());
        for key in public.into_iter().chain([path.clone()]) {
            if self.known.insert((kind == DefinitionKind::Parameter, key), self.entries.len()).is_some() {
                return Err(name.error(format!("`{}` is defined twice", name.value)));
            }
        }
        let name = if container.is_private { name.reading(path) } else { name.clone() };
        self.entries.push(CatalogueEntry { name, kind, element, container });
        Ok(())
    }

    /// The index of what a name means within a container.
    pub fn find(&self, name: &Text, is_parameter: bool, within: &Container) -> Result<usize> {
        let keys = [format!("{}{}", within.path, name.value), name.value.clone()];
        keys.into_iter().find_map(|key| self.known.get(&(is_parameter, key)).copied()).ok_or_else(|| {
            let known = self.entries.iter().filter(|entry| (entry.kind == DefinitionKind::Parameter) == is_parameter);
            name.error(format!("`{}` is not defined", name.value))
                .suggest(&name.value, known.map(|entry| &entry.name.value))
        })
    }
}

/// The names of the basic events that a common-cause group lists.
pub(super) fn members(group: &XmlElement) -> Result<Vec<&Text>> {
    let lists = group.children.iter().filter(|child| child.name() == "members");
    let members = lists.flat_map(|list| &list.children);
    members
        .map(|member| {
            if member.name() == "basic-event" {
                member.leaf(&["name"])?.need("name")
            } else {
                Err(member.unsupported())
            }
        })
        .collect()
}
