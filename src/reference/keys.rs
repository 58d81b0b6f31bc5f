//! The entries of a spec's keys. Their words come from the schema, and their examples from the samples.

use indexmap::IndexMap;
use serde::Deserialize;
use serde_yaml::Value;

use super::{Entry, Example, SAMPLES, Section, built_in};

/// The JSON Schema of a spec, as YAML.
pub const SCHEMA: &str = include_str!("../../assets/schema.yaml");
/// The name of the part that is the whole spec. Every other part has that of its definition in the schema.
const WHOLE: &str = "spec";
/// An example of more letters is shortened, where that leaves it valid.
const MAX_LETTERS: usize = 110;

/// A part of a spec that has keys.
#[derive(Deserialize)]
struct Part {
    name: String,
    title: String,
    page: String,
}

/// The first use of each key, by its part and its name.
type Uses = IndexMap<(String, String), Example>;

struct Schema(Value);

impl Schema {
    fn definition(&self, part: &str) -> &Value {
        if part == WHOLE { &self.0 } else { &self.0["definitions"][part] }
    }

    /// The keys of a part, each with its schema.
    fn keys(&self, part: &str) -> Vec<(&str, &Value)> {
        let definition = self.definition(part);
        let properties =
            alternatives(definition).chain([definition]).filter_map(|node| node["properties"].as_mapping());
        properties.flatten().filter_map(|(key, node)| Some((key.as_str()?, node))).collect()
    }

    /// The keys of the part that a value, or each of its items, may be.
    fn keys_within(&self, node: &Value) -> Vec<String> {
        if let Some(part) = referred(node).filter(|part| !self.keys(part).is_empty()) {
            return self.keys(part).into_iter().map(|(key, _)| key.to_owned()).collect();
        }
        let node = referred(node).map_or(node, |part| self.definition(part));
        let inner =
            alternatives(node).chain([&node["items"], &node["additionalProperties"]]).filter(|node| node.is_mapping());
        inner.map(|node| self.keys_within(node)).find(|keys| !keys.is_empty()).unwrap_or_default()
    }

    /// Notes the keys in a value of a sample, which a node within a part of the schema describes.
    fn note_uses(&self, part: &str, node: &Value, value: &Value, sample: &str, uses: &mut Uses) {
        if let Some(part) = referred(node) {
            return self.note_uses(part, self.definition(part), value, sample, uses);
        }
        alternatives(node).for_each(|node| self.note_uses(part, node, value, sample, uses));
        for item in value.as_sequence().into_iter().flatten().filter(|_| node["items"].is_mapping()) {
            self.note_uses(part, &node["items"], item, sample, uses);
        }
        for (key, inner) in value.as_mapping().into_iter().flatten() {
            match node["properties"].get(key) {
                Some(of_the_key) => {
                    let example = || Example { on: sample.to_owned(), of: excerpt(key, value, part), gives: None };
                    uses.entry((part.to_owned(), in_flow_style(key))).or_insert_with(example);
                    self.note_uses(part, of_the_key, inner, sample, uses);
                }
                None if node["additionalProperties"].is_mapping() => {
                    self.note_uses(part, &node["additionalProperties"], inner, sample, uses);
                }
                None => {}
            }
        }
    }
}

fn referred(node: &Value) -> Option<&str> {
    node["$ref"].as_str()?.strip_prefix("#/definitions/")
}

fn alternatives(node: &Value) -> impl Iterator<Item = &Value> {
    node["anyOf"].as_sequence().into_iter().flatten()
}

/// A key as it stands in a map: with its neighbours if they are few, else alone, and else with only its first item.
fn excerpt(key: &Value, map: &Value, part: &str) -> String {
    let alone = |value: &Value| format!("{}: {}", in_flow_style(key), in_flow_style(value));
    let mut excerpts = (part != WHOLE).then(|| in_flow_style(map)).into_iter().chain([alone(&map[key])]);
    excerpts.find(|text| text.chars().count() <= MAX_LETTERS).unwrap_or_else(|| alone(&with_one_item(&map[key])))
}

/// A list or a map of like things, cut to the first. Any other value stays whole.
fn with_one_item(value: &Value) -> Value {
    match value {
        Value::Sequence(items) if items.iter().all(Value::is_mapping) => items.iter().take(1).cloned().collect(),
        Value::Mapping(map) if map.values().all(Value::is_mapping) => {
            Value::Mapping(map.clone().into_iter().take(1).collect())
        }
        _ => value.clone(),
    }
}

/// A value on one line.
fn in_flow_style(value: &Value) -> String {
    let (joined, inner) = (|items: Vec<String>| items.join(", "), in_flow_style);
    match value {
        Value::Sequence(items) => format!("[{}]", joined(items.iter().map(inner).collect())),
        Value::Mapping(map) => {
            format!(
                "{{{}}}",
                joined(map.iter().map(|(key, value)| format!("{}: {}", inner(key), inner(value))).collect())
            )
        }
        Value::String(text)
            if !text.contains(|letter| ",:[]{}#\n".contains(letter)) && text.parse::<f64>().is_err() =>
        {
            text.clone()
        }
        _ => serde_json::to_string(value).unwrap_or_default(),
    }
}

/// A section for each part of a spec that has keys.
pub(super) fn sections() -> Vec<Section> {
    let (schema, mut uses) = (Schema(built_in(SCHEMA)), Uses::new());
    for (sample, text) in SAMPLES.iter().filter(|(sample, _)| sample.ends_with(".yaml")) {
        schema.note_uses(WHOLE, &schema.0, &built_in(text), sample, &mut uses);
    }

    let section = |Part { name: part, title, page }| {
        let entry = |(key, node): (&str, &Value)| {
            let description = node["description"].as_str().unwrap_or_default();
            let (text, default) = description
                .split_once(" Default: ")
                .map_or((description, None), |(text, default)| (text, Some(default)));
            Entry {
                name: key.to_owned(),
                usage: node["enum"]
                    .as_sequence()
                    .into_iter()
                    .flatten()
                    .filter(|_| key != WHOLE)
                    .map(|choice| format!("{key}: {}", in_flow_style(choice)))
                    .collect(),
                text: text.to_owned(),
                default: default.map(str::to_owned),
                keys: schema.keys_within(node),
                example: uses.swap_remove(&(part.clone(), key.to_owned())),
            }
        };
        let entries = schema.keys(&part).into_iter().map(entry).collect();
        Section { title, introduction: String::new(), page, entries }
    };
    built_in::<Vec<Part>>(include_str!("../../assets/reference/sections.yaml")).into_iter().map(section).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_of_the_schema_has_a_sentence_and_an_example() {
        let (schema, sections) = (Schema(built_in(SCHEMA)), sections());
        let parts = schema.0["definitions"].as_mapping().unwrap().keys().filter_map(Value::as_str).chain([WHOLE]);
        let keys: usize = parts.map(|part| schema.keys(part).len()).sum();
        assert_eq!(sections.iter().map(|section| section.entries.len()).sum::<usize>(), keys);

        for Section { title, entries, .. } in sections {
            for Entry { name, text, example, .. } in entries {
                assert!(text.ends_with('.'), "`{name}` of {title} has no sentence");
                // A workbook cannot be printed as a sample.
                assert!(example.is_some() || name == "sheet", "no sample has `{name}` of {title}");
            }
        }
    }
}
