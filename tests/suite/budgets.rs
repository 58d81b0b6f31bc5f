//! Work that does not fit in the memory, or that would not end, is refused.

use crate::fixture::{Folder, assert_contains, assert_refused, assert_values, spec};

/// Runs the command with its data limited to 800 MB, and gives what it says. It must refuse, and not abort.
#[cfg(target_os = "linux")]
fn refusal_in_little_memory(body: &str, arguments: &str) -> String {
    let folder = Folder::with("s.yaml", &format!("spec: 1\n{body}"));
    let line = format!("ulimit -d 800000; exec '{}' {arguments}", env!("CARGO_BIN_EXE_relitab"));
    let output = std::process::Command::new("sh").args(["-c", &line]).current_dir(folder.path("")).output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr).into_owned();
    assert_eq!(output.status.code(), Some(3), "{said}");
    said
}

#[cfg(target_os = "linux")]
#[test]
fn what_exceeds_a_limit_of_the_process_is_refused() {
    let sweep = "experiments: {e: {sweep: {a: 1..7000, b: 1..7000}, measures: {x: a + b, y: a * b}}}";
    assert_contains(&refusal_in_little_memory(sweep, "check s.yaml"), "a sweep of 49000000 runs does not fit");

    let network =
        "models: {m: {blocks: {link: {for: 'i in 1..14, j in i + 1..14', between: [i, j], reliability: 0.9}}}}";
    assert_contains(&refusal_in_little_memory(network, "eval s.yaml 'm.probability(flow(1, 14))'"), "decision diagram");

    let chain = "models: {m: {variables: {x: {for: i in 1..40, in: 0..1}}, \
                 transitions: [{for: i in 1..40, rate: i, set: {'x[i]': '1 - x[i]'}}]}}";
    let asked = "eval s.yaml 'm.steady(x[1])' --max-states 100000000";
    assert_contains(&refusal_in_little_memory(chain, asked), "states does not fit in the memory");

    let wide = "models: {m: {variables: {x: {for: i in 1..300, in: 0..1000000}}, \
                transitions: [{for: i in 1..300, when: 'x[i] < 5', rate: 1, set: {'x[i]': 'x[i] + 1'}}]}}";
    assert_contains(&refusal_in_little_memory(wide, "eval s.yaml 'm.states()'"), "states does not fit in the memory");

    let axis = "experiments: {e: {sweep: {a: 'linspace(0, 1, 40000000)'}, measures: {y: 2 * a}}}";
    assert_contains(&refusal_in_little_memory(axis, "check s.yaml"), "an axis of 40000000 values does not fit");

    let parts = "models: {m: {events: {e: {for: i in 1..900000, rate: 1e-6 * i}}}}";
    assert_contains(&refusal_in_little_memory(parts, "eval s.yaml 'm.at(1, at_least(2, e))'"), "parts does not fit");
}

/// Functions of which each applies the one before twice.
fn doubling_functions(levels: usize) -> String {
    let level = |level: usize| format!(", f{}(x): f{level}(f{level}(x))", level + 1);
    format!("parameters: {{f0(x): x + 1{}}}", String::from_iter((0..levels).map(level)))
}

#[test]
fn functions_that_double_their_work_are_refused_beyond_the_limit() {
    assert_values(&spec(&doubling_functions(7)), 0.0, &[("f7(1)", 129.0)]);
    assert_refused(&spec(&doubling_functions(50)), "f50(1)", "over the limit");
}

#[test]
fn a_chain_of_many_repaired_parts_is_refused_by_its_transitions() {
    let mut spec = spec("models: {m: {events: {e: {for: i in 1..30, rate: 1e-3 * i, repair: 0.1}}}}");
    spec.set_max_states(100_000);
    assert_refused(&spec, "m.reach(100, sum(i in 1..30, e[i]) >= 5)", "which is the limit");
}

#[test]
fn entities_that_would_fill_the_memory_are_refused() {
    let (long, uses) = ("x".repeat(100_000), "&long;".repeat(100_000));
    let xml = format!("<!DOCTYPE opsa-mef [<!ENTITY long '{long}'>]><opsa-mef><label>{uses}</label></opsa-mef>");
    assert_contains(
        &Folder::with("t.xml", &xml).relitab(&["tree", "t.xml"], 2).stderr,
        "with its entities written out",
    );
}
