//! The bounds of calculus, laws and clocks must hold closed forms, at engineering scales.

use std::f64::consts::TAU;

use rand::RngExt;
use relitab::{Basis, Spec};

use crate::fixture::*;
use crate::respelled::{Scales, decades, unit};

/// What doubles lose in a closed form here.
const ORACLE: f64 = 2e-13;

fn ended(hazard: f64) -> f64 {
    -(-hazard).exp_m1()
}

#[track_caller]
fn assert_holds(spec: &Spec, promise: f64, cases: &[(String, f64)]) {
    for (expression, truth) in cases {
        let found = ok(relitab::eval(spec, expression));
        let what = format!("{expression}: {found:?} for {truth:e}");
        assert!((found.value - truth).abs() <= found.bound + ORACLE * truth.abs(), "{what}");
        assert!(found.bound <= promise * truth.abs(), "{what}");
    }
}

/// The time within windows, up to the end of a mission.
fn busy(Scales { period, window, mission, .. }: &Scales) -> f64 {
    (mission / period).floor() * window + (mission % period).min(*window)
}

#[test]
fn integrals_and_sums_see_every_window_and_peak() {
    for mut scales in Scales::all() {
        let (Scales { rate, period, window, mission, .. }, busy) = (scales.clone(), busy(&scales));
        let (centre, count) = (mission.round(), f64::from(scales.random.random_range(60..400)));
        let sawtooth = ((mission / period).floor() * period * period + (mission % period).powi(2)) / 2.0;
        let cases = [
            (format!("integral(t in 0..{mission}, mod(t, {period}) < {window})"), busy),
            (format!("integral(t in 0..{mission}, {rate} * mod(t, {period}))"), rate * sawtooth),
            (
                format!("integral(t in 0..1e6, sum(i in 1..12, t >= {period} * i and t < {period} * i + {window}))"),
                12.0 * window,
            ),
            (format!("integral(t in 0..1e7, sum(k in 1..3, pdf(normal(mean = k * {centre}, sd = {window}), t)))"), 3.0),
            (format!("integral(t in 0..inf, {rate} * exp(t / 1000) * exp(-1000 * {rate} * expm1(t / 1000)))"), 1.0),
            (format!("expectation(t in exponential(rate = 0.02 / {period}), ceil(t / {period}))"), 1.0 / ended(0.02)),
            (format!("expectation(t in exponential(rate = {rate}), exp(0.99 * {rate} * t))"), 100.0),
            (format!("sum(n in 0..inf, {rate}^n * ({count} / {rate})^n / factorial(n))"), count.exp()),
            (format!("sum(i in 0..inf, (mod(i, {count}) == 0) * exp(-i / 500))"), 1.0 / ended(count / 500.0)),
            (
                format!(
                    "integral(x in 0..inf, x^21 * exp(-x / {rate})) / integral(x in 0..inf, x^20 * exp(-x / {rate}))"
                ),
                21.0 * rate,
            ),
        ];
        assert_holds(&spec(""), 1e-8, &cases);
    }
}

#[test]
fn optima_roots_and_slopes_stay_between_the_tests_of_a_tree() {
    for Scales { rate, period, mission, .. } in Scales::all() {
        let hidden = rate / 50.0;
        let tree = spec(&format!(
            "parameters: {{t: {mission}}}
models: {{m: {{events: {{a: {{rate: {rate}, tested_every: {period}}}, b: {{rate: {rate} / 50}}}}, gates: {{down: a or b}}}}}}"
        ));
        // The level is first passed in the tenth interval.
        let (first, hazard) = (9.995 * period, rate * 0.995 * period + hidden * 9.995 * period);
        let survival = (-rate * (mission % period) - hidden * mission).exp();
        let cases = [
            (format!("maximum(t in 0..10.5 * {period}, m.at(t, down))"), ended(rate * period + hidden * 10.0 * period)),
            (format!("root(t in 0..40 * {period}, m.at(t, down) + expm1(-{hazard}))"), first),
            ("derivative(t, m.at(t, down))".to_owned(), (rate + hidden) * survival),
            ("derivative(t, sin(2 * pi * t / 8))".to_owned(), TAU / 8.0 * (TAU * (mission % 8.0) / 8.0).cos()),
        ];
        assert_holds(&tree, 1e-6, &cases);
    }
}

#[test]
fn rates_and_rewards_see_every_window() {
    for scales in Scales::all() {
        let (Scales { rate, period, window, mission, .. }, busy) = (scales.clone(), busy(&scales));
        let (reach, start) = (format!("m.reach({mission}, down)"), (mission / 2.0).round());
        let calendar = format!(
            "models:
  calendar: {{states: [test, service], transitions: [{{from: test, to: service, after: deterministic(value = {window})}},
    {{from: service, to: test, after: deterministic(value = {period} - {window})}}]}}
  m: {{states: [up, down], transitions: [{{from: up, to: down, rate: '{rate} * (1 + 99 * calendar.at(time(), test))'}}]}}"
        );
        let by_floor =
            unit(&format!("{rate} * if(time() - {period} * floor(time() / {period}) < {window}, 100, 1)"), 1.0);
        for spec in [spec(&calendar), by_floor] {
            assert_holds(&spec, 1e-6, &[(reach.clone(), ended(rate * (mission + 99.0 * busy)))]);
        }
        let downtime = format!("m.accumulated({mission}, down * (time() > {start} and time() < {start} + {window}))");
        assert_holds(&unit(&rate.to_string(), 1.0), 1e-8, &[(downtime, window * rate / (rate + 1.0))]);
    }
}

#[test]
fn laws_from_formulas_and_renewal_functions() {
    for Scales { rate, mut random, .. } in Scales::all() {
        let (power, share) = (decades(&mut random, -1, 0).max(0.3), decades(&mut random, -1, 0));
        let (fast, time) = (40.0 * rate, decades(&mut random, 0, 3) / rate);
        let (mean, decay) = (share / fast + (1.0 - share) / rate, share * rate + (1.0 - share) * fast);
        let excess = (share * fast + (1.0 - share) * rate - 1.0 / mean) / decay;
        let mixture =
            format!("mixture([{share}, 1 - {share}], [exponential(rate = 40 * {rate}), exponential(rate = {rate})])");
        let cases = [
            (format!("mean(law(x in 0..1 / {rate}, survival = (1 - {rate} * x)^{power}))"), 1.0 / rate / (1.0 + power)),
            (
                format!("survival(law(x in 0..inf, hazard = {rate} * if(x > 4000 and x < 4008, 1e3, 1)), 9000)"),
                (-rate * 16992.0).exp(),
            ),
            (format!("renewals({mixture}, {time})"), time / mean + excess * ended(decay * time)),
            // One renewal is sure, and two lives end in time with the chance (2 · 0.48)² / 2.
            (format!("renewals(uniform(min = 3 / {rate}, max = 3.5 / {rate}), 6.48 / {rate})"), 1.4608),
        ];
        assert_holds(&spec(""), 1e-6, &cases);
    }
}

#[test]
fn what_overflows_or_underflows_on_the_way_decides_nothing() {
    let data = spec("parameters:\n  L(m): prod(i in 1..120, pdf(exponential(mean = m), 20 * i))");
    let cases = [
        ("argmax(m in 100..10000, L(m))", 1210.0),
        // The cost falls while n (1 - 0.4) < 0.4 · 20.
        ("argmin(n in whole 1..200, (n + 20) / (100 * gamma(n + 0.4) / gamma(n)))", 14.0),
        ("argmax(p in 0..1, p^3000 * (1 - p)^7000)", 0.3),
        ("ln(pdf(normal(mean = 0, sd = 1), 50))", -1250.0 - TAU.ln() / 2.0),
    ];
    assert_values(&data, 1e-6, &cases);
    let queue =
        spec("experiments: {e: {sweep: {a: [200]}, measures: {P: '1 / sum(k in 0..400, a^k / factorial(k))'}}}");
    assert_close(column(&queue, "e", "P")[0], (-200.0_f64).exp(), 1e-12, "a data file");
}

#[test]
fn constraints_and_steps_do_not_hide_an_optimum() {
    let budget = "parameters:\n  cost(a, b): 100 / a + 400 / b\n  f(a, b): if(a + b <= 3000 and cost(a, b) <= 0.3005, cost(a, b), inf)";
    let cases = [
        ("argmin(T in 50..8760, ceil(8760 / T) + 0.02 * T)", 8760.0 / 13.0),
        ("minimum(a in 10..1e5, minimum(b in 10..1e5, f(a, b)))", 0.3),
        (
            "expectation(x in exponential(mean = 100), y in exponential(mean = 100), x + y > 150)",
            2.5 * (-1.5_f64).exp(),
        ),
        ("expectation(x in normal(mean = 12, sd = 0.1), abs(x - 12.1) <= 0.1)", 0.477_249_868_051_820_8),
    ];
    for (expression, truth) in cases {
        match relitab::eval(&spec(budget), expression) {
            Err(refusal) if expression.starts_with("minimum") => assert_contains(refusal.message(), "may be finite"),
            found => assert_close(ok(found).value, truth, 1e-7, expression),
        }
    }
}

#[test]
fn what_has_no_finite_value_gets_none() {
    let nothing = spec("");
    assert_eq!(value(&nothing, "expectation(x in pareto(shape = 3, scale = 5), x^3)"), f64::INFINITY);
    assert!(relitab::eval(&nothing, "integral(x in 0..3, 1 / (x^2 - 3))").is_err());
    // Either outcome will do, but no panic.
    let extreme = relitab::eval(&nothing, "moment(truncated(normal(mean = 1, sd = 2), 1e-320, 1e308), -2)");
    assert!(extreme.is_err() || extreme.is_ok_and(|found| found.value > 1e300));

    let median = "quantile(mixture([0.5, 0.5], [normal(mean = 1000, sd = 2), normal(mean = 3000, sd = 2)]), 0.5)";
    let median = ok(relitab::eval(&nothing, median));
    assert!((median.value - 2000.0).abs() <= median.bound, "{median:?}");
}

#[test]
fn periods_are_not_alike_before_the_first_life_has_ended() {
    let inspected = spec(
        "simulation: {relative_error: 0.05}
models:
  m:
    variables: {down: 0..1, failures: 0..2}
    transitions:
      - {when: down == 0, after: 'uniform(min = 2400, max = 4800)', set: {down: 1, failures: 'min(failures + 1, 2)'}}
      - {after: deterministic(value = 240), set: {down: 0}}",
    );
    // A failure waits half a period for its inspection.
    for (question, truth) in [("m.steady(down)", 120.0 / 3720.0), ("m.time_to(failures == 2)", 3720.0 + 3600.0)] {
        let found = ok(relitab::eval(&inspected, question));
        assert!((found.value - truth).abs() <= found.bound + 2.0 * found.error.unwrap_or(0.0), "{question}: {found:?}");
        assert_close(found.value, truth, 0.1, question);
    }
}

#[test]
fn a_ratio_of_rare_events_is_not_known_from_one_path() {
    let repairs = [
        "gamma(mean = 36, shape = 3)",
        "gamma(mean = 36, shape = 2.5)",
        "lognormal(mean = 8, sigma = 0.5)",
        "uniform(min = 1, max = 3)",
    ];
    let crew = |(unit, repair): (usize, &&str)| {
        format!(
            "{{when: x{unit} == 0, rate: 5e-4, set: {{x{unit}: 1}}}}, {{when: x{unit} == 1, after: '{repair}', set: {{x{unit}: 0}}}}"
        )
    };
    let transitions = repairs.iter().enumerate().map(crew).collect::<Vec<_>>().join(", ");
    let crews = model(&format!("variables: {{x0: 0..1, x1: 0..1, x2: 0..1, x3: 0..1}}, transitions: [{transitions}]"));
    let found = ok(relitab::eval(&crews, "m.sojourn(x0 and x1 and x2 and x3)"));
    // Independent units end an outage at the sum of their repair rates, whatever the laws.
    assert_close(found.value, 1.0 / (2.0 / 36.0 + 1.0 / 8.0 + 1.0 / 2.0), 0.03, "the outage");
    assert_eq!(found.basis, Basis::Sampled);
}

#[test]
fn what_is_finite_is_never_called_infinite_nor_the_other_way() {
    for expression in
        ["integral(x in 1..inf, x^-1.001 * ln(x))", "expectation(x in gamma(shape = 0.001, scale = 1), ln(x))"]
    {
        assert!(!relitab::eval(&spec(""), expression).is_ok_and(|found| found.value.is_infinite()), "{expression}");
    }
    assert_eq!(value(&spec(""), "integral(x in 1..inf, ln(x) / x)"), f64::INFINITY);
    // A share of exp(-87.6), or of exp(-100), never fails.
    for rate in ["if(time() < 87600, 1e-3, 0)", "1e-3 * exp(-time() / 1e5)"] {
        let refusal = relitab::eval(&unit(rate, 1.0), "m.time_to(down)").unwrap_err();
        assert_contains(refusal.message(), "may be infinite");
    }
    assert!(relitab::eval(&unit("if(time() < 87600, 1e-3, 1.5 / time())", 1.0), "m.time_to_moment(2, down)").is_err());
}

#[test]
fn a_variable_of_a_model_finds_its_peaks_and_the_overlaps_of_its_windows() {
    let with_rate = |rate: &str| {
        spec(&format!(
            "parameters: {{T: 1}}\nmodels: {{m: {{states: [up, down], transitions: [{{from: up, to: down, rate: '{rate}'}}]}}}}"
        ))
    };
    let peak = [("integral(T in 0..1e4, 1 / m.time_to(down))".to_owned(), 0.011)];
    assert_holds(&with_rate("1e-6 + 1e-3 * pdf(normal(mean = 3777.7, sd = 2), T)"), 1e-9, &peak);
    let overlap = [("maximum(T in 0..8760, m.reach(8760, down))".to_owned(), ended(0.008))];
    assert_holds(&with_rate("1e-3 * (abs(time() - T) < 4) * (abs(time() - 3000) < 12)"), 1e-6, &overlap);

    let early = "1e-10 * exp(-x) + (1 - 1e-10) * pdf(normal(mean = 5e4, sd = 100), x)";
    assert_holds(&spec(""), 1e-9, &[(format!("cdf(law(x in 0..inf, pdf = {early}), 1000)"), 1e-10)]);
}
