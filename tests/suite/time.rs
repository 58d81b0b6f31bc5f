//! Changing rates and general clocks at finite times, against closed forms.

use relitab::{ErrorKind, Spec};

use crate::fixture::*;

fn unit(rate: &str) -> Spec {
    model(&format!("states: [up, down], transitions: [{{from: up, to: down, rate: '{rate}'}}]"))
}

/// Each value must be exact, within its own bound, and within the promise.
#[track_caller]
fn assert_exact(spec: &Spec, expected: &[(&str, f64)]) {
    for (expression, expected) in expected {
        let found = ok(relitab::eval(spec, expression));
        assert_eq!(found.error, None, "{expression}");
        assert!(
            found.value == *expected || (found.value - expected).abs() <= found.bound + 1e-12 * expected,
            "{expression}: {found:?}, not {expected:e}"
        );
        assert!(found.bound <= 1e-6 * expected + 1e-21, "{expression}: {found:?}");
    }
}

#[track_caller]
fn error_of(spec: &Spec, expression: &str) -> String {
    relitab::eval(spec, expression).unwrap_err().to_string()
}

#[test]
fn the_shared_spec_has_its_true_values_with_nothing_simulated() {
    let spec = ok(Spec::load(in_repository("benches/clocks/finite-time.yaml")));
    let results = ok(relitab::run(&spec));
    for row in csv_rows(&in_repository("benches/clocks/finite-time.expected.csv")) {
        let frame = results.frame(&row["experiment"]).unwrap();
        let cell = |name: &str| frame.column(name).ok()?.f64().unwrap().get(row["row"].parse::<usize>().unwrap() - 1);
        assert_close(cell(&row["measure"]).unwrap(), row["value"].parse().unwrap(), 1e-8, &format!("{row:?}"));
        // Only the rate that reads the time was never simulated.
        assert_eq!(cell(&format!("{}_error", row["measure"])), (row["measure"] != "ageing").then_some(0.0), "{row:?}");
    }
}

#[test]
fn a_hazard_as_a_rate_gives_its_law() {
    for shape in [0.1, 0.5, 3.0] {
        let spec = unit(&format!("hazard(weibull(shape = {shape}, scale = 100), time())"));
        let hazard = |time: f64| (time / 100.0_f64).powf(shape);
        let expected = [
            ("m.reach(0.001, down)", -(-hazard(0.001)).exp_m1()),
            ("m.survival(300, down)", (-hazard(300.0)).exp()),
            ("m.time_to(down)", 100.0 * libm::tgamma(1.0 + 1.0 / shape)),
            ("m.time_to_quantile(0.5, down)", 100.0 * 2.0_f64.ln().powf(1.0 / shape)),
            ("m.steady(down)", 1.0),
        ];
        assert_exact(&spec, &expected[..if shape < 0.5 { 2 } else { 5 }]);
    }
    let pareto = |shape: f64| unit(&format!("hazard(pareto(shape = {shape}, scale = 1), time())"));
    assert_exact(&pareto(1.5), &[("m.time_to(down)", 3.0), ("m.time_to_moment(2, down)", f64::INFINITY)]);
    assert_exact(
        &unit("hazard(uniform(min = 1, max = 3), time())"),
        &[("m.reach(1, down)", 0.0), ("m.time_to(down)", 2.0)],
    );
}

#[test]
fn a_pulse_or_a_peak_of_a_second_within_a_year_is_found() {
    let lost = |hazard: f64| -(-hazard).exp_m1();
    assert_exact(&unit("if(abs(time() - 5000) < 0.00025, 2, 0)"), &[("m.reach(8760, down)", lost(1e-3))]);
    assert_exact(&unit("1e-3 * pdf(normal(mean = 5000, sd = 0.01), time())"), &[("m.reach(8760, down)", lost(1e-3))]);
    assert_exact(&unit("if(mod(time(), 24) < 0.01, 1e-3, 0)"), &[("m.reach(2400, down)", lost(1e-3))]);
    assert_exact(&unit("1e-3 * (1 + sin(2 * pi * time() / 24))"), &[("m.reach(240, down)", lost(0.24))]);
    assert_exact(&unit("0.01 / sqrt(mod(time(), 4))"), &[("m.reach(12, down)", lost(0.12))]);
    let ends = unit("if(time() < 2, 0.5, 0)");
    assert_exact(&ends, &[("m.steady(up)", (-1.0_f64).exp()), ("m.time_to(down)", f64::INFINITY)]);
}

#[test]
fn the_time_reaches_through_parameters_labels_rewards_and_other_models() {
    let spec = spec(
        "parameters: {lam: 2 * time()}
models:
  inner: {states: [up, down], labels: {wear: lam}, transitions: [{from: up, to: down, rate: wear}]}
  plain: {states: [up, down], transitions: [{from: up, to: down, rate: 1}]}
  outer: {states: [up, down], transitions: [{from: up, to: down, rate: '2 * time() * inner.at(time(), up)'}]}",
    );
    let expected = [
        ("inner.at(1, up)", (-1.0_f64).exp()),
        ("inner.at(2, up * lam)", 4.0 * (-4.0_f64).exp()),
        ("inner.accumulated(2, up * lam)", 1.0 - (-4.0_f64).exp()),
        ("plain.accumulated(inf, up * exp(-time()))", 0.5),
        ("plain.accumulated(9, abs(time() - 5) < 0.001)", 0.002),
        ("outer.at(1, up)", ((-1.0_f64).exp() - 1.0).exp()),
    ];
    assert_exact(&spec, &expected);
}

#[test]
fn a_chain_of_steps_reads_the_number_of_its_step() {
    let spec = model(
        "time: discrete, states: [up, down], transitions: [{from: up, to: down, probability: 'min(1, (time() + 1) / 4)'}]",
    );
    assert_exact(
        &spec,
        &[("m.at(2, up)", 0.375), ("m.accumulated(2, up * (time() + 1))", 2.5), ("m.time_to(down)", 2.21875)],
    );
}

#[test]
fn a_rate_that_vanishes_with_the_state_makes_no_edge() {
    let spec = model("variables: {n: 0..2}, transitions: [{rate: (2 - n) * time(), set: {n: n + 1}}]");
    assert_exact(&spec, &[("m.at(2, n == 2)", (1.0 - (-2.0_f64).exp()).powi(2)), ("m.states()", 3.0)]);
}

#[test]
fn fixed_delays_keep_their_kinks_and_jumps() {
    // A Poisson process whose every event is followed by a dead time of 1.
    let spec = model(
        "states: [ready, dead], transitions: [{from: ready, to: dead, rate: 2}, {from: dead, to: ready, after: deterministic(value = 1)}]",
    );
    let ready = |time: f64| -> f64 {
        let term = |count: i32| {
            let mean = 2.0 * (time - f64::from(count));
            mean.powi(count) * (-mean).exp() / libm::tgamma(f64::from(count) + 1.0)
        };
        (0..=time as i32).map(term).sum()
    };
    for time in [0.5, 1.0, 1.000001, 2.0, 7.3] {
        assert_exact(&spec, &[(&format!("m.at({time}, ready)"), ready(time))]);
    }
    assert_exact(&spec, &[("m.at(1e12, ready)", 1.0 / 3.0)]);

    let tested = model(
        "variables: {x: 0..1}, transitions: [{rate: 1e-6, set: {x: 1}}, {after: deterministic(value = 0.1), set: {x: 0}}]",
    );
    assert_exact(
        &tested,
        &[("m.at(0.3, x)", 0.0), ("m.at(87600, x)", 0.0), ("m.at(876.05, x)", -(-5e-8_f64).exp_m1())],
    );
}

#[test]
fn a_year_with_repairs_of_minutes_keeps_its_digits_down_to_1e_15() {
    // A loss comes of a second failure within a repair, which to first order is the long-run rate times the time.
    for law in ["deterministic(value = 0.05)", "lognormal(sigma = 1, mean = 0.05)", "weibull(shape = 0.4, mean = 0.05)"]
    {
        let spec = model(&format!(
            "variables: {{n: 0..2}}, transitions: [{{when: n < 2, rate: 2e-9, set: {{n: n + 1}}}}, {{when: n == 1, after: '{law}', set: {{n: 0}}}}]"
        ));
        let lag = value(&spec, &format!("moment({law}, 2)")) / 0.1;
        assert_values(&spec, 1e-8, &[("m.reach(8760, n == 2)", 4e-18 * 0.05 * (8760.0 - lag))]);
        assert_values(
            &spec,
            1e-7,
            &[("m.time_to_quantile(0.5, n == 2)", 2.0_f64.ln() * value(&spec, "m.time_to(n == 2)"))],
        );
    }
}

#[test]
fn a_value_does_not_depend_on_the_other_times_of_its_curve() {
    let values = |times: &str, settings: &str| {
        let body = format!(
            "simulation: {{{settings}}}
models:
  m: {{states: [a, b], transitions: [{{from: a, to: b, after: 'weibull(shape = 2, scale = 3)'}}, {{from: b, to: a, rate: 1}}]}}
experiments:
  e: {{sweep: {{t: {times}}}, measures: {{p: 'm.at(t, b) + m.accumulated(t, b)'}}}}"
        );
        column(&spec(&body), "e", "p")
    };
    for settings in ["", "force: true"] {
        assert_eq!(values("[7.5, 30, 5, 4.5]", settings)[2], values("[5]", settings)[0]);
    }
}

#[test]
fn a_law_reads_the_time_at_its_start() {
    // Minimal repair: the next failure comes as if the unit had never failed.
    let spec = model(
        "variables: {n: 0..40}, transitions: [{when: n < 40, set: {n: n + 1},
        after: 'shifted(truncated(weibull(shape = 2, scale = 1), time(), inf), -time())'}]",
    );
    let found = ok(relitab::eval(&spec, "m.at(1.5, n)"));
    assert!((found.value - 2.25).abs() < 2.5 * found.error.unwrap(), "{found:?}");
}

#[test]
fn a_rate_that_goes_wrong_is_an_error_with_its_time_and_state() {
    let falling = unit("1 - time() / 4");
    assert_exact(&falling, &[("m.survival(4, down)", (-2.0_f64).exp())]);
    for (spec, fault) in [(&falling, "turns negative"), (&unit("sqrt(4 - time())"), "undefined")] {
        let error = error_of(spec, "m.reach(5, down)");
        [fault, "in state up, at time 4"].iter().for_each(|part| assert_contains(&error, part));
    }
}

#[test]
fn a_long_run_that_does_not_exist_is_an_error() {
    for rate in ["2 + sin(time())", "2 + sin(ln(1 + time()))"] {
        let spec = model(&format!(
            "variables: {{x: 0..1}}, transitions: [{{rate: 'if(x == 0, {rate}, 1)', set: {{x: 1 - x}}}}]"
        ));
        assert_contains(&error_of(&spec, "m.steady(x)"), "no long run");
    }
}

#[test]
fn the_time_has_no_place_in_a_guard_or_outside_a_model() {
    let guarded = model("states: [a, b], transitions: [{from: a, to: b, when: time() < 2, rate: 1}]");
    assert_contains(&error_of(&guarded, "m.at(1, b)"), "put the condition into the rate");
    for expression in ["time()", "m.steady(time())", "m.reach(1, time() > 2)"] {
        assert_contains(&error_of(&unit("1"), expression), "`time()` has no value here");
    }
    assert_eq!(relitab::derive(&unit("time()"), "m.time_to(down)", &[]).unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn the_plan_names_the_clocks_that_make_a_measure_simulated() {
    let folder = copy_of("benches/clocks/four-crews.yaml");
    let plan = folder.relitab(&["plan", "paper.yaml"], 0).stdout;
    for part in
        ["simulation, importance sampling", "4 clocks run at once", "`lognormal(sigma = 1, mean = 8)` (transition 2)"]
    {
        assert_contains(&plan, part);
    }
}

#[test]
fn rates_that_repeat_are_followed_over_any_number_of_periods() {
    let spec = unit("1e-9 * (1 + sin(2 * pi * time() / 8760)) * (mod(time(), 24) < 12) * 2");
    assert_values(
        &spec,
        1e-5,
        &[
            ("m.time_to(down)", 1e9),
            ("m.time_to_moment(2, down)", 2e18),
            ("m.survival(8.76e9, down)", (-8.76_f64).exp()),
        ],
    );

    // In each day, the unit survives the first hour with the probability q, and is safe in the rest.
    let (spec, q) = (unit("if(mod(time(), 24) < 1, 0.001, 0)"), (-0.001_f64).exp());
    assert_exact(
        &spec,
        &[("m.time_to(down)", 1000.0 + 23.0 * q / (1.0 - q)), ("m.survival(24000.5, down)", (-1.0005_f64).exp())],
    );
}

#[test]
fn a_slope_around_a_march_through_time_gets_the_digits_that_it_needs() {
    let spec = spec(
        "parameters: {a: 0.5}\nmodels:\n  m: {states: [up, down], transitions: [{from: up, to: down, rate: a * sqrt(time())}]}",
    );
    assert_values(&spec, 1e-6, &[("derivative(a, m.survival(9, down))", -18.0 * (-9.0_f64).exp())]);
}

#[test]
fn repairs_with_a_long_tail_run_through_many_proof_tests() {
    // The test only toggles a flag, so the unit is as it would be alone.
    let unit = "{when: x == 0, rate: 0.01, set: {x: 1}}, {when: x == 1, after: 'lognormal(sigma = 1.5, mean = 8)', set: {x: 0}}";
    let alone = model(&format!("variables: {{x: 0..1}}, transitions: [{unit}]"));
    let tested = model(&format!(
        "variables: {{x: 0..1, flag: 0..1}}, transitions: [{unit}, {{after: deterministic(value = 20), set: {{flag: 1 - flag}}}}]"
    ));
    for measure in ["m.at(200, x)", "m.accumulated(205, x)"] {
        assert_exact(&tested, &[(measure, value(&alone, measure))]);
    }
}
