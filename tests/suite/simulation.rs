//! The simulator, against closed forms and the exact solvers.

use relitab::{ErrorKind, Estimate, Spec, Verdict};

use crate::clocks::{firing, in_phases, random_model};
use crate::fixture::*;

/// Each unit is up for 1 / (1 + rate · mean repair) of the time: 2/3 and 1/2.
const TWO_UNITS: &str = "variables: {a: 0..1, b: 0..1}, labels: {up: a + b == 0}, transitions: [
    {when: a == 0, rate: 0.5, set: {a: 1}}, {when: a == 1, after: 'weibull(shape = 2, mean = 1)', set: {a: 0}},
    {when: b == 0, rate: 0.5, set: {b: 1}}, {when: b == 1, after: 'lognormal(sigma = 1, mean = 2)', set: {b: 0}}]";

fn body(settings: &str, fields: &str) -> String {
    format!("simulation: {{{settings}}}\nmodels:\n  m: {{{}}}\n", fields.replace('\n', " "))
}

fn simulated(settings: &str, fields: &str) -> Spec {
    spec(&body(&format!("force: true, {settings}"), fields))
}

fn model(fields: &str) -> Spec {
    simulated("", fields)
}

/// Two and a half half-widths are five standard errors.
#[track_caller]
fn assert_estimates(spec: &Spec, expected: &[(&str, f64)]) {
    for (expression, expected) in expected {
        let Estimate { value, error, .. } = ok(relitab::eval(spec, expression));
        let error = error.unwrap_or_else(|| panic!("{expression} is not simulated"));
        let is_close = value == *expected || (value - expected).abs() <= 2.5 * error + 1e-12 * value.abs();
        assert!(is_close, "{expression}: found {value} ± {error}, expected {expected}");
    }
}

#[track_caller]
fn assert_inaccurate(spec: &Spec, expression: &str, reason: &str) {
    let error = relitab::eval(spec, expression).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Accuracy, "{error}");
    assert_contains(error.message(), reason);
    assert_contains(&error.to_string(), "hint:");
}

fn coverage(fields: &str, expression: &str, truth: f64) -> usize {
    let covers = |seed: &u64| {
        let estimate = ok(relitab::eval(&simulated(&format!("seed: {seed}"), fields), expression));
        (estimate.value - truth).abs() <= estimate.error.unwrap()
    };
    (1..=200).filter(covers).count()
}

#[test]
fn intervals_cover_the_availability_of_two_independent_units_95_times_in_100() {
    let covered = coverage(TWO_UNITS, "m.steady(up)", 1.0 / 3.0);
    assert!((180..=198).contains(&covered), "{covered} of 200");
}

#[test]
fn intervals_of_transient_and_derived_values_cover_as_often() {
    let race = "states: [run, a, b], transitions: [{from: run, to: a, after: 'weibull(shape = 2, scale = 1)'},
        {from: run, to: b, after: 'weibull(shape = 2, scale = 2)'}]";
    let cases = [
        ("m.time_to(not run)", (std::f64::consts::PI / 5.0).sqrt()),
        ("m.time_to_quantile(0.5, not run)", (2f64.ln() / 1.25).sqrt()),
        ("m.reach(1, a) / m.reach(1, not run)", 0.8),
    ];
    for (expression, truth) in cases {
        let covered = coverage(race, expression, truth);
        assert!((180..=198).contains(&covered), "{expression}: {covered} of 200");
    }
}

#[test]
fn it_runs_until_the_error_that_is_asked_for() {
    for wanted in [0.01, 0.001] {
        let spec = simulated(&format!("relative_error: {wanted}"), TWO_UNITS);
        for expression in ["m.steady(a and b)", "m.at(2, a and b)", "m.time_to_moment(2, a and b)", "m.sojourn(up)"] {
            let Estimate { value, error, .. } = ok(relitab::eval(&spec, expression));
            assert!(error.unwrap() > 0.0 && error.unwrap() <= wanted * value * 1.000001, "{expression}");
        }
    }
    assert_estimates(&model(TWO_UNITS), &[("m.sojourn(up)", 1.0), ("m.frequency(up, not up)", 1.0 / 3.0)]);
}

#[test]
fn an_erlang_clock_simulated_equals_its_phases_solved() {
    let measures = [
        "steady(x)",
        "at(2, x)",
        "accumulated(3, x)",
        "survival(1, x == 2)",
        "time_to(x == 1)",
        "time_to_moment(2, x == 1)",
        "time_to_quantile(0.3, x == 1)",
        "first(x == 2, x == 3)",
        "laplace(0.5, x)",
        "frequency(x < 2, x >= 2)",
    ];
    for seed in 1000..1012 {
        let clock = random_model(seed, |when, targets| firing("after: 'erlang(shape = 3, mean = 2)'", when, targets));
        let (clock, phases) =
            (simulated("relative_error: 0.03", &clock), crate::fixture::model(&random_model(seed, in_phases)));
        for expression in measures.map(|measure| format!("m.{measure}")) {
            assert_estimates(&clock, &[(&expression, value(&phases, &expression))]);
        }
    }
}

#[test]
fn every_law_is_sampled_as_it_is_integrated() {
    let laws = ["uniform(min = 1, max = 2)", "gamma(shape = 0.3, mean = 1)", "weibull(shape = 0.6, mean = 1)"];
    for law in laws.into_iter().chain(["pareto(shape = 0.7, scale = 1)", "lognormal(sigma = 1.5, mu = 0.2)"]) {
        let spec = model(&format!("states: [a, b], transitions: [{{from: a, to: b, after: '{law}'}}]"));
        assert_estimates(&spec, &[("m.time_to_transform(0.5, b)", value(&spec, &format!("lst({law}, 0.5)")))]);
    }
}

#[test]
fn a_step_chain_can_be_simulated_too() {
    let chain = "time: discrete, states: [a, b, c], matrix: [[0.7, 0.3, 0], [0, 0, 1], [0.2, 0.1, 0.7]]";
    for measure in
        ["steady(b)", "at(3, c)", "accumulated(4, b)", "time_to(c)", "laplace(0.2, b)", "time_to_quantile(0.6, c)"]
    {
        let expression = format!("m.{measure}");
        assert_estimates(&model(chain), &[(&expression, value(&crate::fixture::model(chain), &expression))]);
    }
}

#[test]
fn a_resumed_repair_loses_no_work() {
    let spec = model(
        "states: [work, pause, done], transitions: [{from: work, to: pause, rate: 1}, {from: pause, to: work, rate: 2},
        {from: work, to: done, after: deterministic(value = 3), resume: true}]",
    );
    assert_estimates(&spec, &[("m.time_to(done)", 4.5), ("m.accumulated_until(done, work)", 3.0)]);
}

#[test]
fn clocks_that_expire_together_fire_in_the_order_written() {
    let tick = "{when: n < 3 and not late, after: deterministic(value = 0.1), set: {n: n + 1}}";
    let deadline = "{when: n < 3 and not late, after: deterministic(value = 0.3), set: {late: 1}}";
    for (first, second, is_late) in [(tick, deadline, 0.0), (deadline, tick, 1.0)] {
        let spec = model(&format!("variables: {{n: 0..3, late: 0..1}}, transitions: [{first}, {second}]"));
        for expression in ["m.reach(inf, late)", "m.at(0.3, late)", "m.steady(late)"] {
            let Estimate { value, error, .. } = ok(relitab::eval(&spec, expression));
            assert_eq!((value, error), (is_late, Some(0.0)), "{expression}");
        }
    }
}

#[test]
fn each_value_of_a_loop_has_its_own_clock() {
    let spec = model(
        "variables: {done: 0..7}, transitions: [{for: i in 0..2, when: 'mod(floor(done / 2^i), 2) == 0',
        after: 'uniform(min = 0, max = 1)', set: {done: done + 2^i}}]",
    );
    assert_estimates(&spec, &[("m.time_to(done == 7)", 0.75), ("m.reach(0.5, done == 7)", 0.125)]);
}

#[test]
fn what_cannot_happen_in_time_is_exactly_zero() {
    let spec = model(
        "variables: {n: 0..3}, transitions: [{when: n < 3, after: 'uniform(min = 1, max = 2)', set: {n: n + 1}}]",
    );
    for expression in ["m.reach(0, n > 0)", "m.reach(3, n == 3)", "m.survival(6, n == 3)", "m.accumulated(1, n)"] {
        assert_eq!(value(&spec, expression), 0.0, "{expression}");
    }
    assert_estimates(&spec, &[("m.reach(4, n == 3)", 1.0 / 6.0), ("m.time_to_moment(2, n > 3)", f64::INFINITY)]);
}

#[test]
fn a_rare_event_that_no_path_can_be_guided_to_is_refused_and_never_zero() {
    let rare = TWO_UNITS.replace("rate: 0.5", "rate: 1e-9");
    for measure in ["time_to_moment(2, a and b)", "time_to_quantile(0.5, a and b)"] {
        assert_inaccurate(&simulated("max_events: 2e7", &rare), &format!("m.{measure}"), "cannot get within 1%");
    }
    for (settings, expression) in [("", "m.survival(1, a and b)"), ("absolute_error: 1e-4", "m.reach(1, a and b)")] {
        let error = ok(relitab::eval(&simulated(settings, &rare), expression)).error.unwrap();
        assert!(error > 0.0 && error < 1e-3, "{expression}");
    }
    let experiment = "experiments:\n  e: {measures: {p: 'm.time_to_moment(2, a and b)'}}";
    let folder =
        Folder::with("s.yaml", &format!("spec: 1\n{}{experiment}", body("force: true, max_events: 2e7", &rare)));
    assert_contains(&folder.relitab(&["run", "s.yaml"], 3).stderr, "a rare event");
}

#[test]
fn a_slow_mode_or_a_heavy_tail_does_not_pass_for_a_settled_average() {
    let slow = |rate: &str| {
        let flip = format!("transitions: [{{rate: {rate}, set: {{c: 1 - c}}}},");
        simulated(
            "relative_error: 0.03",
            &TWO_UNITS.replace("b: 0..1", "b: 0..1, c: 0..1").replace("transitions: [", &flip),
        )
    };
    assert_estimates(&slow("1e-3"), &[("m.steady(1 + c)", 1.5)]);
    assert_inaccurate(&slow("1e-12"), "m.steady(1 + c)", "cannot get within");
    let tail = |law: &str| model(&TWO_UNITS.replace("lognormal(sigma = 1, mean = 2)", law));
    assert_estimates(&tail("pareto(shape = 1.8, mean = 2)"), &[("m.steady(up)", 1.0 / 3.0)]);
    assert_inaccurate(&tail("pareto(shape = 0.9, scale = 1)"), "m.steady(up)", "no mean");
    let starts_down = |shape: f64| {
        let law = format!("pareto(shape = {shape}, scale = 1)");
        model(&format!("initial: {{b: 1}}, {}", TWO_UNITS.replace("lognormal(sigma = 1, mean = 2)", &law)))
    };
    assert_inaccurate(&starts_down(1.5), "m.time_to(b == 0)", "infinite variance");
    assert_estimates(&starts_down(0.9), &[("m.time_to(b == 0)", f64::INFINITY)]);
    assert_estimates(&starts_down(3.0), &[("m.time_to(b == 0)", 1.5)]);
}

#[test]
fn estimates_get_a_column_a_sign_and_a_wider_rule() {
    let experiment = "experiments:
  e:
    sweep: {k: [1, 2]}
    measures: {up: 'm.at(60, up)', scaled: k * up, one: m.time_to(a or b)}
    published: [{where: T, values: \"k up\\n1 0.333\\n2 0.34000\"}]
";
    let text = body("", TWO_UNITS) + experiment;
    let spec = spec(&text);
    let results = ok(relitab::run(&spec));
    assert_eq!(
        results.frame("e").unwrap().get_column_names(),
        ["k", "up", "up_error", "scaled", "scaled_error", "one"]
    );
    assert_close(
        column(&spec, "e", "scaled_error")[1],
        2.0 * column(&spec, "e", "up_error")[1],
        1e-9,
        "twice the error",
    );
    let verdicts: Vec<Verdict> = ok(relitab::verify(&results)).values.iter().map(|check| check.verdict).collect();
    assert_eq!(verdicts, [Verdict::Match, Verdict::Mismatch]);

    let folder = Folder::with("s.yaml", &format!("spec: 1\n{text}"));
    assert_contains(&folder.relitab(&["run", "s.yaml"], 1).stdout, "allowing two half-widths more");
    assert_contains(&folder.read("outputs/s/tables/t.md"), " ± 0.00");
    let plan = folder.relitab(&["plan", "s.yaml"], 0).stdout;
    assert_contains(
        &plan.split_whitespace().collect::<Vec<_>>().join(" "),
        "scaled simulation measure one GTH elimination",
    );
    assert_contains(
        &try_report(&text.replace("scaled:", "up_error:")).unwrap_err().to_string(),
        "column for the half-width",
    );
}
