//! The entries of the functions, laws and measures. Their arguments come from their definitions, wherever those name
//! them.

use indexmap::IndexMap;
use relitab_expr::{FitQuestion, Operation, PartFunction, ValueFunction};
use relitab_measures::Measure;
use serde::Deserialize;

use super::{Entry, Example, Section, built_in};

/// Names of different kinds may be the same, as those of the measure `survival` and of the function are.
#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Measure,
    /// A call of a fit or an optimum.
    Call,
    Law,
    Function,
}

#[derive(Deserialize)]
struct WrittenSection {
    title: String,
    kind: Kind,
    page: String,
    #[serde(default)]
    introduction: String,
    entries: IndexMap<String, WrittenEntry>,
}

#[derive(Deserialize)]
struct WrittenEntry {
    #[serde(default)]
    usage: Vec<String>,
    text: String,
    example: Example,
}

fn written_sections() -> Vec<WrittenSection> {
    built_in(include_str!("../../assets/reference/entries.yaml"))
}

/// Each way to call a name whose definition names its arguments, with its kind and that name.
fn signatures() -> Vec<(Kind, &'static str, String)> {
    let measures = Measure::all().map(|measure| {
        let arguments = Vec::from_iter(measure.parameters.iter().map(|(name, _)| *name));
        (Kind::Measure, measure.name, format!("m.{}({})", measure.name, arguments.join(", ")))
    });
    let calls = FitQuestion::ALL.map(|(_, name, arguments)| (Kind::Call, name, format!("w.{name}({arguments})")));
    let laws = relitab_laws::forms().map(|form| {
        let arguments = Vec::from_iter(form.arguments.iter().map(|argument| format!("{argument} = …")));
        (Kind::Law, form.name, format!("{}({})", form.name, arguments.join(", ")))
    });
    let function = |name: &'static str, arguments: &str| (Kind::Function, name, format!("{name}({arguments})"));
    let calculus = Operation::ALL.map(|(_, name, arguments)| function(name, arguments));
    let of_parts = PartFunction::FUNCTIONS.map(|(_, name, arguments, _)| function(name, arguments));
    let of_values = ValueFunction::all().map(|function| (Kind::Function, function.name, function.usage()));
    measures.chain(calls).chain(laws).chain(calculus).chain(of_parts).chain(of_values).collect()
}

/// The sections of the functions, laws and measures.
pub(super) fn sections() -> Vec<Section> {
    let signatures = signatures();
    let section = |WrittenSection { title, kind, page, introduction, entries }| {
        let entry = |(name, WrittenEntry { mut usage, text, example }): (String, _)| {
            let own = signatures.iter().filter(|(of_kind, called, _)| *of_kind == kind && *called == name);
            usage.extend(own.map(|(.., signature)| signature.clone()));
            Entry { name, usage, text, example: Some(example), ..Entry::default() }
        };
        Section { title, introduction, page, entries: entries.into_iter().map(entry).collect() }
    };
    written_sections().into_iter().map(section).collect()
}

#[cfg(test)]
mod tests {
    use relitab_expr::Builtin;

    use super::*;

    #[test]
    fn every_function_law_and_measure_has_an_entry_that_shows_its_arguments() {
        let written = written_sections();
        let of_numbers = Builtin::all().map(|function| (Kind::Function, function.name()));
        let defined = signatures().into_iter().map(|(kind, name, _)| (kind, name)).chain(of_numbers);
        for (kind, name) in defined.filter(|(_, name)| !name.starts_with('#')) {
            let has_it = |section: &WrittenSection| section.kind == kind && section.entries.contains_key(name);
            assert!(written.iter().any(has_it), "the {kind:?} `{name}` has no entry");
        }
        for entry in sections().into_iter().flat_map(|section| section.entries) {
            assert!(!entry.usage.is_empty(), "`{}` shows no arguments", entry.name);
        }
    }
}
