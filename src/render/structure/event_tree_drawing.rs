//! An event tree as risk assessments draw it: a column for each question, and a row for each path, with the first branch
//! of each fork going straight on.

use relitab_spec::{EventPath, Turn};
use tiny_skia::Transform;

use super::event_trees::{MAX_PATHS, QuantifiedTree};
use crate::render::picture::{CAP_HEIGHT, INK, Lettering, Picture, SMALL, STROKE, Scene, TYPE, polyline};
use crate::render::title::Title;

/// The distance from one path to the next, in pixels.
const ROW: f32 = 68.0;
/// The space on each side of the type in a column, in pixels.
const GAP: f32 = 20.0;
/// The length of the line before the first fork, in pixels.
const STEM: f32 = 40.0;
/// A wider heading is set in smaller type.
const WIDEST_HEADING: f32 = 420.0;
/// A tree with more columns would be too small on a page.
const MAX_COLUMNS: usize = 14;

/// The drawing of a tree; `None` if it is too large.
pub(super) fn picture(quantified: &QuantifiedTree) -> Option<Picture> {
    let (paths, locale, words) = (&quantified.tree.paths, quantified.notation.spec.locale, quantified.notation.words);
    let (headings, columns) = columns_of(quantified);
    if paths.len() > MAX_PATHS || headings.len() > MAX_COLUMNS {
        return None;
    }
    let heading = |text: &str| Lettering::within(text, TYPE, WIDEST_HEADING, locale);
    let answer = |turn: &Turn| Lettering::new(&quantified.answer(turn), SMALL, locale);
    let mut widths = Vec::from_iter(headings.iter().map(|text| heading(text).width));
    for (turn, column) in paths.iter().zip(&columns).flat_map(|(path, columns)| path.turns.iter().zip(columns)) {
        widths[*column] = widths[*column].max(answer(turn).width);
    }
    let results = results_of(quantified);
    widths.extend(results.iter().map(|cells| cells.iter().map(|cell| heading(cell).width).fold(0.0, f32::max)));
    let edges = Vec::from_iter(
        (0..=widths.len()).map(|column| STEM + widths[..column].iter().map(|width| width + 2.0 * GAP).sum::<f32>()),
    );

    let level = |row: usize| ROW * (row as f32 + 2.0);
    let mut scene = Scene::new(edges[widths.len()], level(paths.len() - 1) + ROW / 2.0);
    let write = |scene: &mut Scene, lettering: Lettering, column: usize, baseline: f32| {
        scene.label(lettering, Transform::from_translate(edges[column] + GAP, baseline));
    };
    for (column, text) in headings.iter().chain(results.iter().map(|cells| &cells[0])).enumerate() {
        write(&mut scene, heading(text), column, 0.7 * ROW);
        scene.line(polyline([(edges[column], 0.1 * ROW), (edges[column], ROW)]), INK, STROKE / 2.0, &[]);
    }
    scene.line(polyline([(0.0, ROW), (scene.width, ROW)]), INK, STROKE / 2.0, &[]);

    for (row, path) in paths.iter().enumerate() {
        let (shared, end) = (
            row.checked_sub(1).map_or(0, |above| shared_turns(&paths[above], path)),
            (edges[headings.len()], level(row)),
        );
        let start = match columns[row].get(shared).filter(|_| row > 0) {
            Some(column) => {
                let first = (0..row)
                    .rev()
                    .take_while(|above| shared_turns(&paths[*above], path) >= shared)
                    .last()
                    .unwrap_or(row);
                vec![(edges[*column], level(first)), (edges[*column], level(row))]
            }
            None => vec![(0.0, level(row))],
        };
        scene.line(polyline(start.into_iter().chain([end])), INK, STROKE, &[]);
        for (turn, column) in path.turns.iter().zip(&columns[row]).skip(shared) {
            write(&mut scene, answer(turn), *column, level(row) - GAP / 2.0);
        }
        for (column, cells) in (headings.len()..).zip(&results) {
            write(&mut scene, heading(&cells[row + 1]), column, level(row) + TYPE * CAP_HEIGHT / 2.0);
        }
    }
    let name = quantified.tree.initiator.as_ref().unwrap_or(&quantified.model.name);
    let caption = format!("{} {}", quantified.description(), words.get("tree drawn"));
    Some(Picture {
        title: Title::automatic(&format!("Event tree {}", name.value), caption),
        scene,
        stacked: None,
        is_diagram: true,
    })
}

/// The number of first turns in which two paths agree.
fn shared_turns(first: &EventPath, second: &EventPath) -> usize {
    first.turns.iter().zip(&second.turns).take_while(|(first, second)| first.answer == second.answer).count()
}

/// The headings of the questions from left to right, and the column of each turn of each path.
fn columns_of(quantified: &QuantifiedTree) -> (Vec<String>, Vec<Vec<usize>>) {
    let questions = Vec::from_iter(
        quantified
            .tree
            .paths
            .iter()
            .map(|path| Vec::from_iter(path.turns.iter().map(|turn| quantified.question(turn)))),
    );
    let mut headings: Vec<String> = Vec::new();
    let mut place = |path: &Vec<String>| {
        let mut next = 0;
        let column = |question: &String| {
            let known = headings[next..].iter().position(|heading| heading == question);
            if known.is_none() {
                headings.insert(next, question.clone());
            }
            next += known.unwrap_or(0) + 1;
            next - 1
        };
        Vec::from_iter(path.iter().map(column))
    };
    // A new heading moves those after it, so the columns are read off in a second pass, which adds none.
    questions.iter().for_each(|path| _ = place(path));
    let columns = questions.iter().map(place).collect();
    (headings, columns)
}

/// The columns after the tree, each as its heading and then a cell for each path.
fn results_of(quantified: &QuantifiedTree) -> Vec<Vec<String>> {
    let (notation, paths) = (quantified.notation, &quantified.tree.paths);
    let column = |key: &str, cells: Vec<String>| [vec![notation.words.get(key).to_owned()], cells].concat();
    let values = match quantified.frequency {
        Some(_) => column(
            "tree frequency",
            quantified.paths.iter().map(|probability| quantified.frequency_of(*probability)).collect(),
        ),
        None => column(
            "tree probability",
            quantified.paths.iter().map(|probability| quantified.shown(*probability)).collect(),
        ),
    };
    let numbers = column("tree sequence", (1..=paths.len()).map(|number| number.to_string()).collect());
    vec![numbers, column("tree end", paths.iter().map(|path| notation.word(&path.end.value)).collect()), values]
}
