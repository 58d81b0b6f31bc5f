//! The key to the signs that an appendix uses, beyond the spec's own.

use serde::Serialize;

use super::blocks::Block;
use crate::render::notation::{Convention, Notation};

/// One sign of the key, with what it means.
#[derive(Serialize)]
pub(super) struct KeyEntry {
    symbol: String,
    meaning: String,
}

/// The key to the conventions that have been typeset so far, which is therefore made last.
pub(super) fn entries(notation: Notation) -> Vec<KeyEntry> {
    let entry = |convention: Convention| {
        let letter = notation.symbols.letter(convention);
        let (symbol, key) = match convention {
            Convention::Probability => (r"\Pr\{A\}".to_owned(), "probability"),
            Convention::Mean => (r"\mathrm{E}[x]".to_owned(), "mean"),
            Convention::OfModel => (notation.list(&[r"\Pr_{m}".to_owned(), r"\mathrm{E}_{m}".to_owned()]), "of_model"),
            Convention::Time => (letter.to_owned(), "time"),
            Convention::State => (format!("{letter}(t)"), "state"),
            Convention::Variable => ("x(t)".to_owned(), "variable"),
            Convention::Limit => (r"\lim_{t \to \infty}".to_owned(), "limit"),
            Convention::Passage => (format!("{letter}_{{A}}"), "passage"),
            Convention::Stay => (format!("{letter}_{{A}}"), "stay"),
            Convention::Jumps => (format!(r"{letter}_{{A \to B}}(t)"), "jumps"),
            Convention::Firings => (format!("{letter}_{{x}}(t)"), "firings"),
            Convention::States => (r"\lvert \mathcal{S} \rvert".to_owned(), "states"),
            Convention::Indicator => (r"\mathbf{1}\{A\}".to_owned(), "indicator"),
            Convention::Law => (format!(r"{letter} \sim F"), "law"),
            Convention::OfLaw => (r"F_{d},\ \bar{F}_{d},\ f_{d},\ h_{d},\ M_{d}".to_owned(), "of_law"),
            Convention::Member => ("A(t)".to_owned(), "member"),
            Convention::Importance => {
                (r"I^{\mathrm{B}}_{x},\ I^{\mathrm{C}}_{x},\ I^{\mathrm{D}}_{x}".to_owned(), "importance")
            }
            Convention::LawOf => (r"\mathcal{L}(X)".to_owned(), "law_of"),
            Convention::FussellVesely => (r"I^{\mathrm{FV}}_{x}".to_owned(), "fussell_vesely"),
            Convention::Signature => ("s_{i}(A)".to_owned(), "signature"),
            Convention::CutSets => (r"\mathcal{C}(A)".to_owned(), "cut_sets"),
            Convention::Until => {
                (format!(r"A\;\mathrm{{U}}^{{[{}]}}\;B", notation.list(&["s".to_owned(), "t".to_owned()])), "until")
            }
            Convention::Property => (r"\mathrm{P},\ \mathrm{S},\ \mathrm{R}".to_owned(), "property"),
            Convention::With => ("[e]_{x = a}".to_owned(), "with"),
            Convention::Trials => {
                (r"\mathrm{E}_{\mathrm{u}}[e],\ \Pr_{\mathrm{u}}\{A\},\ Q^{p}_{\mathrm{u}}[e]".to_owned(), "trials")
            }
            Convention::Optimum => ("[e]^{*}_{b}".to_owned(), "optimum"),
            Convention::Estimate => (r"[e]_{w},\ \hat{F}_{w}".to_owned(), "estimate"),
            Convention::StandardError => (r"\mathrm{se}_{w}[e]".to_owned(), "standard_error"),
            Convention::Limits => (r"\mathrm{LCL}_{w}^{p}[e],\ \mathrm{UCL}_{w}^{p}[e]".to_owned(), "limits"),
            Convention::Criteria => {
                (r"\mathrm{LL}_{w},\ \mathrm{AIC}_{w},\ \mathrm{AICc}_{w},\ \mathrm{BIC}_{w}".to_owned(), "criteria")
            }
            Convention::Distances => (r"\mathrm{KS}_{w},\ \mathrm{AD}_{w},\ \mathrm{CvM}_{w}".to_owned(), "distances"),
        };
        KeyEntry { symbol: format!("${symbol}$"), meaning: notation.words.get(&format!("key {key}")).to_owned() }
    };
    notation.symbols.used().into_iter().map(entry).collect()
}

/// The key as a table; `None` if it is empty.
pub(super) fn table(entries: &[KeyEntry], notation: Notation) -> Option<Block> {
    let rows = entries.iter().map(|entry| vec![entry.symbol.clone(), entry.meaning.clone()]);
    Block::plain_table(&["symbol", "meaning"].map(|key| notation.words.get(key)), &[], rows)
}
