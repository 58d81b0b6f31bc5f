//! The sequences and the ends of each event tree, with their probabilities and frequencies.

use relitab_spec::EventPath;

use super::blocks::{Block, Run};
use crate::render::notation::Notation;
use crate::render::structure::event_trees::{self, MAX_PATHS, QuantifiedTree};

/// The section on the event trees; empty if there are none.
pub(super) fn blocks(notation: Notation) -> Vec<Block> {
    event_trees::all(notation).iter().flat_map(|tree| of_a_tree(tree, notation)).collect()
}

fn of_a_tree(quantified: &QuantifiedTree, notation: Notation) -> Vec<Block> {
    let (words, tree) = (notation.words, quantified.tree);
    let numbers = |probability: Option<f64>| [quantified.shown(probability), quantified.frequency_of(probability)];

    let of_a_path = |(index, (path, probability)): (usize, (&EventPath, &Option<f64>))| {
        let turns = Vec::from_iter(
            path.turns.iter().map(|turn| format!("{}: {}", quantified.question(turn), quantified.answer(turn))),
        );
        [
            [(index + 1).to_string(), turns.join("; "), notation.word(&path.end.value)].to_vec(),
            numbers(*probability).to_vec(),
        ]
        .concat()
    };
    let paths =
        tree.paths.iter().zip(&quantified.paths).enumerate().filter(|_| tree.paths.len() <= MAX_PATHS).map(of_a_path);
    let of_an_end =
        |(end, probability): (&str, &Option<f64>)| [vec![notation.word(end)], numbers(*probability).to_vec()].concat();
    let ends = tree.ends().into_iter().zip(&quantified.ends).map(of_an_end);

    let headings =
        ["tree sequence", "tree path", "tree end", "tree probability", "tree frequency"].map(|key| words.get(key));
    let tables = [Block::plain_table(&headings, &[0, 3, 4], paths), Block::plain_table(&headings[2..], &[1, 2], ends)];
    let introduction = Block::introduction(vec![Run::plain(format!(
        "{} {}",
        quantified.description(),
        words.get("tree conditional")
    ))]);
    [introduction].into_iter().chain(tables.into_iter().flatten()).collect()
}
