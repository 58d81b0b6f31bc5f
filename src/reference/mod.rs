//! The reference: an entry for each key, function, law and measure, for `relitab help` and for the manual's page.
//!
//! `keys` reads the schema, and `names` the definitions of the language. Every example is from one of the `SAMPLES`.

mod keys;
mod names;

use indexmap::IndexSet;
use relitab_base::{Error, Result};
use relitab_measures::Measure;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::json;

pub use keys::SCHEMA;

/// A hint names so many entries that speak of an unknown name.
const MAX_MENTIONS: usize = 8;

macro_rules! samples {
    ($($name:literal),*) => { &[$(($name, include_str!(concat!("../../assets/reference/samples/", $name)))),*] };
}

/// The specs of the examples, each after the files that it reads.
const SAMPLES: &[(&str, &str)] = samples!(
    "chain.yaml",
    "queue.sm",
    "queue.csl",
    "cooling.dft",
    "fire.xml",
    "models.yaml",
    "parts.yaml",
    "field.csv",
    "data.yaml",
    "table.csv",
    "paper.yaml"
);

/// Some entries that belong together, and the page of the manual that explains them.
#[derive(Serialize)]
struct Section {
    title: String,
    introduction: String,
    page: String,
    entries: Vec<Entry>,
}

#[derive(Serialize, Default)]
struct Entry {
    name: String,
    /// Each way to write a call, or the choices of a key's value.
    usage: Vec<String>,
    text: String,
    default: Option<String>,
    /// The keys within a key's value.
    keys: Vec<String>,
    example: Option<Example>,
}

/// An expression on a sample, with its value; or a key as it stands in a sample, without one.
#[derive(Serialize, serde::Deserialize)]
struct Example {
    on: String,
    of: String,
    gives: Option<String>,
}

fn built_in<T: DeserializeOwned>(yaml: &str) -> T {
    serde_yaml::from_str(yaml).expect("a built-in file has its form")
}

fn filled(template: &str, data: &impl Serialize) -> String {
    let context = tera::Context::from_serialize(data).expect("the entries are plain data");
    tera::Tera::one_off(template, &context, false).expect("a built-in template suits its data")
}

/// The whole reference, as a page of the manual.
pub fn page() -> String {
    let samples = Vec::from_iter(SAMPLES.iter().map(|(name, text)| json!({"name": name, "text": text})));
    let data = json!({"names": names::sections(), "keys": keys::sections(), "samples": samples});
    filled(include_str!("../../assets/reference/page.md"), &data)
}

/// The entries of a name, or the text of the sample of that name, for a terminal. `commands` are suggested too, if the
/// name is unknown.
pub fn look_up(name: &str, commands: &[&str]) -> Result<String> {
    if let Some((_, text)) = SAMPLES.iter().find(|(sample, _)| *sample == name) {
        return Ok((*text).to_owned());
    }
    let sections = Vec::from_iter(names::sections().into_iter().chain(keys::sections()));
    let entries = || sections.iter().flat_map(|section| section.entries.iter().map(move |entry| (section, entry)));
    // A measure may be asked for as it is called, as in `pair.time_to`.
    let name = name.rsplit('.').next().unwrap_or(name).trim_end_matches("()");
    let found = entries().filter(|(_, entry)| entry.name == name).map(|(section, entry)| {
        json!({"title": section.title, "introduction": section.introduction, "page": section.page, "entry": entry})
    });
    let found = Vec::from_iter(found);
    let usual = Measure::hint_for(name, "m").map(|hint| format!("For the {name} of a model `m`, {hint}.\n"));
    let of_entries =
        (!found.is_empty()).then(|| filled(include_str!("../../assets/reference/entry.txt"), &json!({"found": found})));
    if usual.is_some() || of_entries.is_some() {
        return Ok(Vec::from_iter(of_entries.into_iter().chain(usual)).join("\n"));
    }

    let error = Error::input(format!("no command, key, function, law or measure is called `{name}`"));
    let mentions =
        entries().filter(|(_, entry)| has_the_words(&entry.text, name)).map(|(_, entry)| format!("`{}`", entry.name));
    let mentions = Vec::from_iter(IndexSet::<String>::from_iter(mentions).into_iter().take(MAX_MENTIONS));
    let known = entries().map(|(_, entry)| entry.name.as_str()).chain(SAMPLES.iter().map(|(sample, _)| *sample));
    Err(match mentions.is_empty() {
        true => error.suggest(name, known.chain(commands.iter().copied())),
        false => error.hint(format!("these entries speak of it: {}", mentions.join(", "))),
    }
    .hint("for a kind of system or a term of the field, see docs/recipes.md and docs/glossary.md"))
}

/// Whether some words stand whole in a text, in any letter case.
fn has_the_words(text: &str, words: &str) -> bool {
    let spaced =
        |text: &str| format!(" {} ", text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), " "));
    spaced(text).contains(&spaced(words))
}
