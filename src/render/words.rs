//! The words of the reports, in one language.

use std::collections::BTreeMap;

use serde::Serialize;

use crate::verify::Verdict;

/// Phrases by key. `{name}` in one stands for something that is filled in.
#[derive(Debug, Clone, Serialize)]
pub(super) struct Words(pub BTreeMap<String, String>);

impl Words {
    pub fn get<'a>(&'a self, key: &'a str) -> &'a str {
        self.get_or(key, key)
    }

    pub fn get_or<'a>(&'a self, key: &str, default: &'a str) -> &'a str {
        self.0.get(key).map_or(default, String::as_str)
    }

    /// In one pass, so that braces in what is filled in stay as they are.
    pub fn fill(&self, key: &str, values: &[(&str, &str)]) -> String {
        let mut pieces = self.get(key).split('{');
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |text, piece| {
            let filled = piece
                .split_once('}')
                .and_then(|(name, rest)| Some((values.iter().find(|(known, _)| *known == name)?.1, rest)));
            filled.map_or_else(|| format!("{text}{{{piece}"), |(value, rest)| format!("{text}{value}{rest}"))
        })
    }

    pub fn verdict(&self, verdict: Verdict) -> String {
        self.get(&verdict.to_string()).to_owned()
    }
}
