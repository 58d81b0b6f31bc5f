//! Integrals, sums, optima, roots and derivatives against closed forms.

use std::f64::consts::{E, PI};

use crate::fixture::*;

const UNIT: &str = "
parameters:
  lam: 0.1
  mu: 2
  odds: lam / mu
  R(n, t): 1 - (1 - exp(-lam * t))^n
models:
  unit:
    states: [up, down]
    transitions:
      - {from: up, to: down, rate: lam}
      - {from: down, to: up, rate: mu}
";

fn assert_each(tolerance: f64, expected: &[(&str, f64)]) {
    assert_values(&spec(UNIT), tolerance, expected);
}

#[test]
fn integrals_find_peaks_and_take_singular_ends() {
    assert_each(
        1e-9,
        &[
            ("integral(x in 0..inf, pdf(normal(mean = 1e6, sd = 10), x))", 1.0),
            ("integral(x in -inf..inf, exp(-(x - 1e6)^2 / 200))", (200.0 * PI).sqrt()),
            ("integral(x in 0..inf, exp(-log10(x / 3e6)^2 / 2e-10) / x)", 10_f64.ln() * (2e-10 * PI).sqrt()),
            ("integral(x in 0..1, 1 / sqrt(x * (1 - x)))", PI),
            ("integral(x in 0..1, ln(x))", -1.0),
            ("integral(x in 1..inf, x^-1.01)", 100.0),
            ("integral(x in 0..3, floor(x))", 3.0),
            ("integral(x in 1..0, x)", -0.5),
            ("integral(x in 0..1, integral(y in 0..x, x * y))", 0.125),
            ("integral(t in 0..inf, R(3, t))", 110.0 / 6.0),
            ("integral(x in 1..inf, 1 / x)", f64::INFINITY),
            ("expectation(x in exponential(mean = 2), y in uniform(min = -1, max = 3), x * y^2)", 14.0 / 3.0),
            ("renewals(exponential(mean = 2), 7)", 3.5),
            ("renewals(uniform(min = 0, max = 1), 1)", E - 1.0),
        ],
    );
}

#[test]
fn infinite_sums_reach_slow_and_late_terms() {
    assert_each(
        1e-9,
        &[
            ("sum(k in 1..inf, 1 / k^2)", PI * PI / 6.0),
            ("sum(k in 0..inf, 0.9999^k)", 1e4),
            ("sum(k in 0..inf, k * pdf(poisson(mean = 5000), k))", 5000.0),
            ("max(k in 1..9, k * (7 - k))", 12.0),
            ("minimum(N in whole 1..9, 30 / N + sum(n in 1..N, integral(x in 0..n, 1)))", 16.0),
        ],
    );
}

#[test]
fn an_optimum_is_global() {
    assert_each(
        1e-6,
        &[
            ("argmin(x in 0..10, min((x - 2)^2, 50 * (x - 8)^2 - 0.1))", 8.0),
            ("argmin(x in 0..10, max(abs(x - 5), 2))", 3.0),
            ("argmax(x in 1..4, x^2)", 4.0),
            ("argmin(x in 0..10, if(x >= 3.5, x, inf))", 3.5),
            ("argmax(x in 0..inf, x * exp(-x / 300))", 300.0),
            ("argmin(x in 1..inf, 1 + 1 / x)", f64::INFINITY),
            ("maximum(x in 0..inf, x * exp(-x))", 1.0 / E),
            ("argmin(n in whole 1..100, (n - 6.5)^2)", 6.0),
        ],
    );
}

#[test]
fn a_root_is_the_least_one() {
    assert_each(
        1e-9,
        &[
            ("root(x in 1..10, sin(x))", PI),
            ("root(x in 0..inf, x^2 - 2)", 2_f64.sqrt()),
            ("root(x in 0..5, x^3 - 6 * x^2 + 11 * x - 6)", 1.0),
            ("root(n in whole 1..inf, 0.5^n < 1e-6)", 20.0),
        ],
    );
}

#[test]
fn parameters_and_models_follow_a_variable() {
    assert_each(
        1e-7,
        &[
            ("with(lam = 3, odds)", 1.5),
            ("with(lam = 3, mu = 1, unit.steady(up)) + unit.steady(up)", 0.25 + 2.0 / 2.1),
            ("integral(lam in 0..2, unit.steady(up))", 2.0 * 2_f64.ln()),
            ("derivative(mu, unit.steady(up))", 0.1 / (2.1 * 2.1)),
            ("root(mu in 0.01..100, unit.steady(up) - 0.99)", 9.9),
            ("argmax(mu in 0.01..100, unit.steady(up) - 0.1 * mu)", 0.9),
        ],
    );
}

#[test]
fn what_has_no_value_is_an_error() {
    let spec = spec(UNIT);
    let cases = [
        ("mean(law(x in 0..1, pdf = x))", "its area is 0.5"),
        ("mean(law(x in 0..inf, survival = exp(-x) * (1 + cos(3 * x)^2) / 2))", "it rises"),
        ("root(x in 0..5, x^2 + 1)", "has no root"),
        ("root(n in whole 1..5, n > 7)", "no whole number"),
        ("integral(x in 0..inf, sin(x))", "does not settle"),
        ("sum(k in 1..inf, (-1)^k)", "does not settle"),
        ("argmin(x in 2..1, x)", "is empty"),
        ("R(1)", "argument"),
        ("derivative(nothing, lam)", "nothing"),
    ];
    for (expression, message) in cases {
        assert_contains(&relitab::eval(&spec, expression).expect_err(expression).to_string(), message);
    }
    assert_eq!(relitab::eval(&spec, "sum(k in 1..inf, 1 / k)").unwrap().value, f64::INFINITY);
}

#[test]
fn a_spec_with_every_operation_has_its_values() {
    let path = in_repository("tests/reference/calculus.yaml");
    let spec = ok(relitab::Spec::load(&path));
    let results = ok(relitab::run(&spec));
    for row in csv_rows(&path.with_extension("expected.csv")) {
        let measure = row["measure"].as_str();
        let found = results.frame(&row["experiment"]).unwrap().column(measure).unwrap().f64().unwrap().get(0).unwrap();
        let is_a_place_or_a_slope = ["age", "best_period", "slope"].contains(&measure);
        assert_close(found, row["value"].parse().unwrap(), if is_a_place_or_a_slope { 1e-6 } else { 1e-9 }, measure);
    }
}

#[test]
fn a_sum_warns_that_it_sets_no_parameter() {
    let run = |body: &str| {
        let experiment = format!("experiments:\n  e:\n    measures:\n      x: sum(mu in 1..3, {body})\n");
        Folder::with("unit.yaml", &format!("spec: 1{UNIT}{experiment}")).relitab(&["check", "unit.yaml"], 0).stderr
    };
    for body in ["odds", "unit.steady(up)"] {
        assert_contains(&run(body), "does not set the parameter `mu`");
    }
    for body in ["mu * lam", "with(mu = mu, odds)"] {
        assert!(!run(body).contains("does not set"), "{body}");
    }
}

#[test]
fn a_sweep_that_keeps_its_law_gives_the_bits_of_each_run_alone() {
    let age = "argmin(T in 1..5000, (1 + ratio * cdf(life, T)) / integral(x in 0..T, survival(life, x)))";
    for law in ["weibull(shape = 2.5, scale = 1000)", "lognormal(sigma = 0.3, mean = 900)"] {
        let mut spec = spec(&format!(
            "parameters: {{life: '{law}'}}\nexperiments: {{e: {{sweep: {{ratio: 2..13}}, measures: {{age: '{age}'}}}}}}"
        ));
        for (ratio, found) in (2..).zip(column(&spec, "e", "age")) {
            ok(spec.set("ratio", &ratio.to_string()));
            assert_eq!(found, value(&spec, age), "{law} at {ratio}");
        }
    }
}

#[test]
fn a_mean_over_two_laws_misses_no_peak_and_no_tail() {
    let over = |body: &str| format!("expectation(x in normal(mean = 0, sd = 1), y in exponential(mean = 1), {body})");
    let peak = (-0.045_f64 - 2.2).exp() * (std::f64::consts::PI / 2.0).sqrt();
    let cases = [
        ("exp(x - y)", 0.5_f64.exp() / 2.0),
        ("1 + 1e12 * exp(-1e12 * ((x - 0.3)^2 + (y - 2.2)^2))", 1.0 + peak),
        ("1 + exp(12 * x - 72)", 2.0),
        ("1 + exp(14 * x - 98 + 0.99 * y) / 100", 2.0),
        ("x > y", 0.5 - 0.5_f64.exp() * libm::erfc(0.5_f64.sqrt()) / 2.0),
    ];
    for (body, expected) in cases {
        assert_close(value(&spec(""), &over(body)), expected, 1e-9, body);
    }
}
