//! Unknown parameters, against intervals worked out by hand.

use relitab::{Recovered, Spec};

use crate::fixture::*;

fn body(unknowns: &str, measures: &str, values: &str) -> String {
    format!(
        "parameters: {{a: 1, b: 1}}\nunknowns: {{{unknowns}}}\nexperiments:\n  e:\n    measures: {{{measures}, both: a + b}}\n    published: [{{where: T, values: \"{values}\"}}]"
    )
}

fn recover(unknowns: &str, measures: &str, values: &str) -> Vec<Recovered> {
    ok(relitab::recover(&spec(&body(unknowns, measures, values))))
}

#[track_caller]
fn assert_intervals(found: &Recovered, expected: &[[f64; 2]], tolerance: f64) {
    assert_eq!(found.intervals.len(), expected.len(), "{found:?}");
    for (found, expected) in found.intervals.concat().into_iter().zip(expected.concat()) {
        assert_close(found, expected, tolerance, "an end");
    }
}

#[test]
fn the_four_shapes_of_the_paper_are_found() {
    let found = ok(relitab::recover(&ok(Spec::load(in_repository("experiments/houankpo.yaml")))));
    for (own, expected) in found.iter().zip([[1.503, 1.746], [3.574, 10.0], [2.178, 2.844], [0.990, 1.012]]) {
        assert_intervals(own, &[expected], 6e-4);
        assert_eq!((own.printed_values, own.searched_with.len()), (24, 0));
    }
}

#[test]
fn no_interval_is_too_narrow_and_each_of_several_is_found() {
    assert_intervals(
        &recover("a: 0.001..1000", "y: a^2", "y\\n2.000000000")[0],
        &[[1.9999999995f64.sqrt(), 2.0000000005f64.sqrt()]],
        1e-12,
    );
    assert_intervals(
        &recover("a: -5..5", "y: a^2", "y\\n4")[0],
        &[[-(4.5f64.sqrt()), -(3.5f64.sqrt())], [3.5f64.sqrt(), 4.5f64.sqrt()]],
        1e-6,
    );
    // The misfit only touches its bounds, between two points of any grid.
    let half = 0.5e-8f64.sqrt();
    assert_intervals(
        &recover("a: 0..10", "y: (a - 3.71234)^2", "y\\n0.00000000")[0],
        &[[3.71234 - half, 3.71234 + half]],
        1e-7,
    );
    assert_intervals(&recover("a: -1..9", "y: sqrt(a)", "y\\n1")[0], &[[0.25, 2.25]], 1e-6);
    assert_intervals(&recover("a: 1..20", "y: factorial(a)", "y\\n120")[0], &[[5.0, 5.0]], 0.0);
}

#[test]
fn unknowns_that_share_values_are_searched_together() {
    let found = recover("a: 0.1..10, b: 0.1..10", "x: a + b, y: a - b", "x y\\n5.000 1.000");
    assert_intervals(&found[0], &[[2.9995, 3.0005]], 1e-6);
    assert_intervals(&found[1], &[[1.9995, 2.0005]], 1e-6);
    assert_eq!(found[0].searched_with, ["b"]);
    // Only the ratio is fixed, so the region is a thin strip across the whole search.
    let found = recover("a: 0.1..10, b: 0.1..10", "x: a / b", "x\\n4.00000");
    assert_intervals(&found[0], &[[0.4, 10.0]], 1e-4);
    assert_intervals(&found[1], &[[0.1, 2.5]], 1e-4);
    let found = recover("a: 0.1..10, b: 0.1..10", "x: a + b, y: a * b", "x y\\n5.000 6.000");
    assert_intervals(&found[0], &[[2.0, 2.0], [3.0, 3.0]], 1e-3);
}

#[test]
fn the_command_says_when_nothing_fits_and_when_the_search_ends_too_soon() {
    let folder = Folder::with(
        "s.yaml",
        &format!("spec: 1\n{}", body("a: 0..3, b: 1..9", "x: a, y: 2 * a, z: 1 / b", "x y z\\n1.0 2.6 0")),
    );
    let text = folder.relitab(&["recover", "s.yaml"], 1).stdout;
    for part in [
        "a: nothing fits",
        "the closest is 1.2,",
        "b: 2 to 9",
        "runs to the upper edge",
        "the assumed value is outside",
    ] {
        assert_contains(&text, part);
    }
    let json: serde_json::Value =
        serde_json::from_str(&folder.relitab(&["recover", "s.yaml", "--format", "json"], 1).stdout).unwrap();
    assert_eq!(
        (json["unknowns"][1]["name"].as_str(), json["unknowns"][1]["intervals"][0][1].as_f64()),
        (Some("b"), Some(9.0))
    );
    folder.edit("s.yaml", "b: 1..9", "c: 1..9");
    assert_contains(&folder.relitab(&["recover", "s.yaml"], 2).stderr, "also needs a value under `parameters`");
}
