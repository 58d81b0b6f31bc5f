use crate::fixture::*;

const CASES: &str = "parameters: {a: 1, c: 1}\ncases: {variant: {1: {a: 10}, 2: {a: 20}, 3: {a: 30, c: 7}}}\n";

fn swept(sweep: &str) -> Vec<f64> {
    column(&spec(&format!("{CASES}experiments:\n  e:\n    sweep: {sweep}\n    measures: {{y: a + c}}")), "e", "y")
}

#[test]
fn a_sweep_can_be_written_as_papers_write_it() {
    let lines = [
        "Variant 1–2, c ∈ <0.5,2>",
        "variant 1-2, C in {0.5, 2}",
        "VARIANT 1..2, c ∈ ⟨0,5; 2⟩",
        "variant ∈ <1,2>; c in<0.5,2>",
        "{variant: 1..2, c: [0.5, 2]}",
    ];
    for line in lines {
        assert_eq!(swept(line), [10.5, 12.0, 20.5, 22.0], "{line}");
    }
}

#[test]
fn value_axes_override_cases() {
    assert_eq!(swept("{variant: all}"), [11.0, 21.0, 37.0]);
    assert_eq!(swept("{c: 2, variant: 3}"), [32.0]);
}

#[test]
fn later_cases_override_earlier_ones_and_set_overrides_all() {
    let body =
        "cases: {p: {x: {a: 1}}, q: {y: {a: 2}}}\nexperiments:\n  e: {sweep: {q: all, p: all}, measures: {a: a}}";
    let mut spec = spec(body);
    assert_eq!(column(&spec, "e", "a"), [1.0]);
    ok(spec.set("a", "3 + 4"));
    assert_eq!(column(&spec, "e", "a"), [7.0]);
}

#[test]
fn spaced_axes_hit_their_ends_and_round_numbers() {
    let values = |axis: &str| {
        column(&spec(&format!("experiments:\n  e:\n    sweep:\n      x: {axis}\n    measures: {{y: x}}")), "e", "x")
    };
    assert_eq!(values("linspace(0.1, 0.4, 4)"), [0.1, 0.2, 0.3, 0.4]);
    assert_eq!(values("logspace(1e-3, 1, 4)"), [0.001, 0.01, 0.1, 1.0]);
    assert_eq!(values("-1..1"), [-1.0, 0.0, 1.0]);
}

#[test]
fn a_rate_that_becomes_zero_changes_the_states() {
    let spec = spec(
        "models:
  m:
    variables: {x: 0..2}
    initial: [{probability: 1 - start, state: {x: 0}}, {probability: start, state: {x: 2}}]
    transitions: [{when: x == 0, rate: r, set: {x: 1}}]
experiments:
  e: {sweep: {start: [0, 0.5, 1], r: [1, 0, 2]}, measures: {n: m.states(), mean: m.steady(x)}}",
    );
    assert_eq!(column(&spec, "e", "n"), [2.0, 1.0, 2.0, 3.0, 2.0, 3.0, 1.0, 1.0, 1.0]);
    assert_eq!(column(&spec, "e", "mean"), [1.0, 0.0, 1.0, 1.5, 1.0, 1.5, 2.0, 2.0, 2.0]);
}

#[test]
fn runs_that_share_work_give_the_bits_of_runs_alone() {
    let model = "parameters: {r: 1}\nmodels:\n  m: {states: [a, b], matrix: [[rest, r], [1000, rest]]}\n";
    let swept = spec(&format!(
        "{model}experiments:\n  e: {{sweep: {{t: [50, 1e-3, 3], r: [1, 2]}}, measures: {{y: 'm.at(t, b)'}}}}"
    ));
    let alone = [50.0, 1e-3, 3.0].into_iter().flat_map(|t| {
        ["1", "2"].map(|r| {
            let mut spec = spec(model);
            ok(spec.set("r", r));
            value(&spec, &format!("m.at({t}, b)"))
        })
    });
    assert_eq!(column(&swept, "e", "y"), alone.collect::<Vec<_>>());
}

#[test]
fn a_label_is_the_value_without_the_comments_around_it() {
    let spec = spec(
        "experiments:
  e:
    sweep:
      law:
        - >- # weibull(shape = 3, mean = 1) was a guess
          weibull(shape = 2,
          mean = 1)
        - \"exponential(mean\\x20= 1)\"
    measures: {second: 'moment(law, 2)'}",
    );
    let results = ok(relitab::run(&spec));
    let labels = results.frame("e").unwrap().column("law").unwrap().str().unwrap();
    assert_eq!([labels.get(0), labels.get(1)], ["weibull(shape = 2, mean = 1)", "exponential(mean = 1)"].map(Some));
}
