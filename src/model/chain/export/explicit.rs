//! The formats that list every state: Matrix Market and DOT.

use crate::model::chain::rules::Rules;
use crate::number;
use crate::solve::Chain;

/// A state's entries by column, with parallel edges added. In discrete time they include staying put.
fn row(chain: &Chain, state: usize, diagonal: Option<f64>) -> Vec<(usize, f64)> {
    let own = chain.stay.as_ref().map(|stay| stay[state]).or(diagonal).filter(|entry| *entry != 0.0);
    let mut entries: Vec<(usize, f64)> = chain.edges(state).chain(own.map(|entry| (state, entry))).collect();
    entries.sort_by_key(|(column, _)| *column);
    entries.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|entry| entry.1).sum())).collect()
}

/// The generator or, in discrete time, the transition matrix. `variables` gives each one's value in every state.
pub(crate) fn matrix_market(rules: &Rules, chain: &Chain, variables: &[Vec<f64>]) -> String {
    let matrix = if chain.is_discrete() { "transition matrix" } else { "generator" };
    let mut text = String::from("%%MatrixMarket matrix coordinate real general\n");
    text += &format!("% The {matrix} of the model {}: from the row's state to the column's.\n", rules.name);
    for (state, probability) in &chain.initial {
        text += &format!("% initial {} {}\n", state + 1, number::exact(*probability));
    }
    let (mut entries, mut count) = (String::new(), 0);
    for state in 0..chain.states() {
        text += &format!("% state {} {}\n", state + 1, describe(rules, variables, state));
        for (column, entry) in row(chain, state, Some(-chain.leaving_rate(state))) {
            entries += &format!("{} {} {}\n", state + 1, column + 1, number::exact(entry));
            count += 1;
        }
    }
    format!("{text}{0} {0} {count}\n{entries}", chain.states())
}

pub(crate) fn dot(rules: &Rules, chain: &Chain, variables: &[Vec<f64>]) -> String {
    let mut text = format!("digraph \"{}\" {{\n  rankdir=LR;\n", rules.name);
    for (state, probability) in chain.initial_vector().into_iter().enumerate() {
        let start = if probability > 0.0 { ", style=bold" } else { "" };
        text += &format!("  s{} [label=\"{}\"{start}];\n", state + 1, describe(rules, variables, state));
    }
    for state in 0..chain.states() {
        for (target, rate) in row(chain, state, None) {
            text += &format!("  s{} -> s{} [label=\"{}\"];\n", state + 1, target + 1, number::brief(rate, 15));
        }
    }
    text + "}\n"
}

fn describe(rules: &Rules, variables: &[Vec<f64>], state: usize) -> String {
    rules.describe(&variables.iter().map(|values| values[state]).collect::<Vec<_>>())
}
