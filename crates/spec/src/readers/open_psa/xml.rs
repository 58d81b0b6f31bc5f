//! An XML file as elements that keep their places, with the files that it includes. Nothing but local files is read.

use std::path::{Path, PathBuf};

use relitab_base::{Error, Result, Text};
use relitab_expr::check_height;
use roxmltree::{Document, ParsingOptions};

use super::entities::expanded_size;
use crate::readers::file::{SpecFolder, check_size, identity};
use crate::types::input::Input;

const XINCLUDE: &str = "http://www.w3.org/2001/XInclude";
/// The limit on the files of a model. A few files that each include the next twice would otherwise make billions.
const MAX_FILES: usize = 1000;

/// An XML element whose tag and attributes keep their places.
pub(super) struct XmlElement {
    pub tag: Text,
    attributes: Vec<(Text, Text)>,
    pub children: Vec<XmlElement>,
    /// The text inside the element, which only a `label` may have.
    pub words: String,
}

/// A loader of XML files that follows `include` and XInclude, and records each file that it reads.
pub(super) struct XmlFiles<'f> {
    pub folder: &'f SpecFolder,
    pub read: Vec<Input>,
    /// The files that are being read, to detect one that includes itself.
    pub open: Vec<PathBuf>,
}

impl XmlElement {
    /// The element's tag, without its namespace.
    pub fn name(&self) -> &str {
        &self.tag.value
    }

    /// The value of an attribute, if it is given.
    pub fn get(&self, key: &str) -> Option<&Text> {
        self.attributes.iter().find(|(name, _)| name.value == key).map(|(_, value)| value)
    }

    /// The value of an attribute that must be given.
    pub fn need(&self, key: &str) -> Result<&Text> {
        self.get(key).ok_or_else(|| self.tag.error(format!("`{}` needs `{key}`", self.name())))
    }

    /// Checks that the element has no attributes but these.
    pub fn allow(&self, keys: &[&str]) -> Result<()> {
        let Some((key, _)) = self.attributes.iter().find(|(key, _)| !keys.contains(&key.value.as_str())) else {
            return Ok(());
        };
        Err(key.error(format!("`{}` has no attribute `{}`", self.name(), key.value)).suggest(&key.value, keys))
    }

    /// Checks that the element has no attributes but these and no children, and returns it.
    pub fn leaf(&self, keys: &[&str]) -> Result<&Self> {
        self.allow(keys)?;
        self.children.first().map_or(Ok(self), |child| Err(child.unsupported()))
    }

    /// The element's children, without those that only describe it.
    pub fn content(&self) -> Vec<&XmlElement> {
        self.children.iter().filter(|child| !["label", "attributes"].contains(&child.name())).collect()
    }

    /// The element's `content`, which must be `COUNT` children.
    pub fn exactly<const COUNT: usize>(&self) -> Result<[&XmlElement; COUNT]> {
        self.content().try_into().map_err(|found: Vec<_>| {
            self.tag.error(format!("`{}` takes {COUNT} inside it, and has {}", self.name(), found.len()))
        })
    }

    /// The error that this element is not supported where it stands.
    pub fn unsupported(&self) -> Error {
        self.tag.error(format!("`{}` is not supported here", self.name()))
    }
}

impl XmlFiles<'_> {
    /// Reads a file, whose path is from the spec's folder, and returns its root with all inclusions in place.
    pub fn load(&mut self, name: &Text) -> Result<XmlElement> {
        let (file, input) = self.folder.read_text(name)?;
        let path = identity(Path::new(&input.path));
        if self.open.contains(&path) || self.read.len() >= MAX_FILES {
            return Err(name.error(format!("this file includes itself, or is one of over {MAX_FILES}")));
        }
        self.read.push(input);

        let written_out = format!("{}, with its entities written out,", name.value);
        check_size(&written_out, expanded_size(&file.value)).map_err(|error| error.at(&name.place))?;
        let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
        let document =
            Document::parse_with_options(&file.value, options).map_err(|error| syntax_error(&file, &error))?;
        self.open.push(path);
        let root = self.element(document.root_element(), &file, Path::new(&name.value), 0);
        self.open.pop();
        root
    }

    fn element(&mut self, node: roxmltree::Node, file: &Text, path: &Path, depth: usize) -> Result<XmlElement> {
        let text = |value: &str, range| Text { value: value.to_owned(), place: file.place.moved(range) };
        let (tag, start) = (node.tag_name().name(), node.range().start);
        let written = file.value[start..].find(|next: char| next.is_whitespace() || "/>".contains(next)).unwrap_or(1);
        let tag = text(tag, start + 1..start + written);
        check_height(depth).map_err(|error| error.at(&tag.place))?;

        let unprefixed = node.attributes().filter(|attribute| attribute.namespace().is_none());
        let attributes = unprefixed
            .map(|one| (text(one.name(), one.range_qname()), text(one.value().trim(), one.range_value())))
            .collect();
        let mut element = XmlElement { tag, attributes, children: Vec::new(), words: String::new() };
        for child in node.children() {
            if child.is_element() {
                let read = self.element(child, file, path, depth + 1)?;
                match child.tag_name().namespace() {
                    Some(XINCLUDE) => element.children.extend(self.include(&read, "href", path)?),
                    None if read.name() == "include" => element.children.extend(self.include(&read, "file", path)?),
                    _ => element.children.push(read),
                }
            } else if let Some(words) = child.text().filter(|words| child.is_text() && !words.trim().is_empty()) {
                if element.name() != "label" {
                    return Err(file.place.moved(child.range()).error("text may stand only in a `label`"));
                }
                element.words += words;
            }
        }
        Ok(element)
    }

    /// The elements of the file whose path is under a key of an inclusion.
    fn include(&mut self, include: &XmlElement, key: &str, from: &Path) -> Result<Vec<XmlElement>> {
        let address = include.leaf(&[key, "xpointer"])?.need(key)?;
        if address.value.split('/').next().is_some_and(|start| start.len() > 2 && start.contains(':'))
            || address.value.starts_with("//")
        {
            return Err(address
                .error("only a local file can be included")
                .hint("give its path from the folder of this file"));
        }
        let path = from.parent().unwrap_or(Path::new("")).join(&address.value);
        let root = self.load(&address.reading(path.to_string_lossy()))?;
        match include.get("xpointer") {
            None if root.name() != "opsa-mef" => Ok(vec![root]),
            Some(pointer) if pointer.value != format!("xpointer(/{}/*)", root.name()) => {
                Err(pointer.error("this `xpointer` is not supported").hint("`xpointer(/opsa-mef/*)` is"))
            }
            _ => Ok(root.children),
        }
    }
}

fn syntax_error(file: &Text, error: &roxmltree::Error) -> Error {
    use roxmltree::Error::{UnclosedRootNode, UnexpectedEndOfStream};

    let (position, message) = (error.pos(), error.to_string());
    let line = file.value.split('\n').nth(position.row as usize - 1).unwrap_or(&file.value);
    let place = match error {
        UnclosedRootNode | UnexpectedEndOfStream => &file.value[file.value.trim_end().len()..][..0],
        _ => &line[line.char_indices().nth(position.col as usize - 1).map_or(line.len(), |(at, _)| at)..][..0],
    };
    file.part(place).error(format!("this is not well-formed XML: {}", message.replace(&format!(" at {position}"), "")))
}
