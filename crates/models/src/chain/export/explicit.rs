//! The formats that list every state: Matrix Market and DOT.

use relitab_base::number;
use relitab_markov::Chain;

use crate::chain::build::BuiltChain;
use crate::chain::rules::ChainRules;

/// The most bytes of a comment on one line. Matrix Market allows 1,024 to a line, and the reference reader loses its
/// place on a longer one.
const MAX_COMMENT: usize = 1000;

/// A state's entries by column, with parallel edges added. In discrete time they include staying put.
fn row(chain: &Chain, state: usize, diagonal: Option<f64>) -> Vec<(usize, f64)> {
    let diagonal = chain.stay.as_ref().map(|stay| stay[state]).or(diagonal).filter(|entry| *entry != 0.0);
    let mut entries: Vec<(usize, f64)> = chain.edges(state).chain(diagonal.map(|entry| (state, entry))).collect();
    entries.sort_by_key(|(column, _)| *column);
    let columns = entries.chunk_by(|first, second| first.0 == second.0);
    columns.map(|parallel| (parallel[0].0, parallel.iter().map(|(_, entry)| entry).sum())).collect()
}

/// A Matrix Market comment. A long text goes on in indented lines, and is broken after a comma if it has one.
fn comment(mut text: &str) -> String {
    let mut lines = String::from("% ");
    while text.len() > MAX_COMMENT {
        let most = text.floor_char_boundary(MAX_COMMENT);
        let (line, rest) = text.split_at(text[..most].rfind(", ").map_or(most, |comma| comma + 1));
        lines += &format!("{line}\n%   ");
        text = rest.trim_start();
    }
    format!("{lines}{text}\n")
}

/// Writes the generator or, in discrete time, the transition matrix, in the coordinate format of Matrix Market.
pub(super) fn matrix_market(rules: &ChainRules, built: &BuiltChain) -> String {
    let chain = &built.process.chain;
    let matrix = if chain.is_discrete() { "transition matrix" } else { "generator" };
    let mut text = String::from("%%MatrixMarket matrix coordinate real general\n");
    text += &comment(&format!("The {matrix} of the model {}: from the row's state to the column's.", rules.name));
    for (state, probability) in &chain.initial {
        text += &format!("% initial {} {}\n", state + 1, number::exact(*probability));
    }
    let (mut entries, mut count) = (String::new(), 0);
    for state in 0..chain.states() {
        text += &comment(&format!("state {} {}", state + 1, built.states.describe(state, rules)));
        for (column, entry) in row(chain, state, Some(-chain.leaving_rate(state))) {
            entries += &format!("{} {} {}\n", state + 1, column + 1, number::exact(entry));
            count += 1;
        }
    }
    format!("{text}{0} {0} {count}\n{entries}", chain.states())
}

/// Writes the chain as a Graphviz digraph, with the initial states in bold and the weights on the edges.
pub(super) fn dot(rules: &ChainRules, built: &BuiltChain) -> String {
    let chain = &built.process.chain;
    let mut text = format!("digraph \"{}\" {{\n  rankdir=LR;\n", rules.name);
    for (state, probability) in chain.initial_vector().into_iter().enumerate() {
        let start = if probability > 0.0 { ", style=bold" } else { "" };
        text += &format!("  s{} [label=\"{}\"{start}];\n", state + 1, built.states.describe(state, rules));
    }
    for state in 0..chain.states() {
        for (target, rate) in row(chain, state, None) {
            text += &format!("  s{} -> s{} [label=\"{}\"];\n", state + 1, target + 1, number::brief(rate, 15));
        }
    }
    text + "}\n"
}
