//! Large chains: their values, their limits and their errors.

use relitab::{ErrorKind, Spec};

use crate::fixture::*;

/// Three counters that go round, and a mode that is on for a quarter of the time.
fn with_a_slow_mode(rate: &str) -> Spec {
    model(&format!(
        "variables: {{a: 0..24, b: 0..24, c: 0..24, mode: 0..1}}, transitions: [
         {{rate: 1 + mode, set: {{a: 'mod(a + 1, 25)'}}}}, {{rate: 2, set: {{b: 'mod(b + 1, 25)'}}}},
         {{rate: 3, set: {{c: 'mod(c + 1, 25)'}}}}, {{rate: {rate} * (1 + 2 * mode), set: {{mode: 1 - mode}}}}]"
    ))
}

#[test]
fn a_slow_mode_does_not_stop_the_iteration_early() {
    assert_values(&with_a_slow_mode("1e-5"), 1e-6, &[("m.steady(mode)", 0.25)]);
}

#[test]
fn a_mode_too_slow_for_the_bounds_to_meet_is_refused() {
    let error = relitab::eval(&with_a_slow_mode("1e-13"), "m.steady(mode)").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Accuracy);
    assert_contains(error.message(), "mixes too slowly");
}

#[test]
fn a_million_states_agree_with_values_computed_elsewhere() {
    let spec = ok(Spec::load(in_repository("benches/fleet.yaml")));
    let results = ok(relitab::run(&spec));
    for row in csv_rows(&in_repository("benches/fleet.expected.csv")) {
        let found = results.frame(&row["experiment"]).unwrap().column(&row["measure"]).unwrap().f64().unwrap().get(0);
        assert_close(found.unwrap(), row["value"].parse().unwrap(), 1e-6, &row["measure"]);
    }
}

#[test]
fn threads_do_not_change_a_large_result_and_max_states_refuses_it() {
    let folder = copy_of("benches/fleet.yaml");
    let eval = |flag, value, code| {
        folder.relitab(
            &["eval", "paper.yaml", "fleet.steady(down) + fleet.at(50, down)", "--set", "n=30", flag, value],
            code,
        )
    };
    let (one, three) = (eval("--threads", "1", 0), eval("--threads", "3", 0));
    assert_eq!((one.stdout, one.stderr), (three.stdout, String::new()));
    assert_contains(&eval("--max-states", "50000", 2).stderr, "--max-states");
}

#[test]
fn a_fault_deep_in_a_large_model_is_named_with_its_state() {
    let spec = model("variables: {x: 0..5000}, transitions: [{rate: 1, set: {x: x + 1}}]");
    assert_contains(&relitab::eval(&spec, "m.states()").unwrap_err().to_string(), "in state (x = 5000)");
    assert_close(value(&spec, "m.time_to(x == 4000)"), 4000.0, 1e-9, "nothing past the target is explored");
}
