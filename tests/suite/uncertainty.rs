//! Uncertain parameters against closed forms.

use relitab::Spec;

use crate::fixture::*;

/// Φ(-4.5) and Φ(-5.5), from tables of the normal law.
const BEYOND_4_5: f64 = 3.397_673_124_730e-6;
const BEYOND_5_5: f64 = 1.898_956_246_589e-8;
/// The 95% point of the standard normal law.
const Z_95: f64 = 1.644_853_626_951_472;

const NORMALS: &str = "parameters: {n: 40}\nuncertain:\n  x: normal(mean = 0, sd = 1)\n  y: normal(mean = 0, sd = 1)
  v: {for: i in 1..n, law: 'normal(mean = 0, sd = 1)'}\n";

/// Asserts that an estimate is narrow, and within five standard errors of the truth.
#[track_caller]
fn assert_estimate(spec: &Spec, expression: &str, truth: f64) {
    let found = ok(relitab::eval(spec, expression));
    let half_width = found.error.unwrap();
    assert!((found.value - truth).abs() <= 2.5 * half_width, "{expression}: {found:?} for {truth}");
    assert!(half_width <= 0.021 * truth.abs(), "{expression}: {found:?}");
}

#[test]
fn the_intervals_cover_92_times_in_100() {
    let sigma = |error_factor: f64| error_factor.ln() / Z_95;
    let of_the_product = sigma(3.0).hypot(sigma(10.0));
    let cases = [
        ("mean(law_of(a))", 1e-9 * (sigma(3.0).powi(2) / 2.0).exp()),
        ("mean(law_of(b))", 1e-4 * (sigma(10.0).powi(2) / 2.0).exp()),
        ("mean(law_of(a * b))", 1e-13 * (of_the_product.powi(2) / 2.0).exp()),
        ("quantile(law_of(a * b), 0.05)", 1e-13 * (-Z_95 * of_the_product).exp()),
        ("quantile(law_of(a * b), 0.5)", 1e-13),
        ("quantile(law_of(a * b), 0.95)", 1e-13 * (Z_95 * of_the_product).exp()),
        (&format!("survival(law_of(a * b), {:e})", 1e-13 * (5.5 * of_the_product).exp()), BEYOND_5_5),
        ("mean(law_of(0.6 * x + 0.8 * y > 4.5))", BEYOND_4_5),
    ];
    let mut covered = cases.map(|_| 0);
    for seed in 1..=100 {
        let spec = spec(&format!(
            "{NORMALS}  a: lognormal(median = 1e-9, error_factor = 3)\n  b: lognormal(median = 1e-4, error_factor = 10)
simulation: {{seed: {seed}, relative_error: 0.03}}"
        ));
        for ((expression, truth), count) in cases.iter().zip(&mut covered) {
            let found = ok(relitab::eval(&spec, expression));
            *count += usize::from((found.value - truth).abs() <= found.error.unwrap());
        }
    }
    assert!(covered.iter().all(|count| *count >= 92), "{covered:?}");
}

#[test]
fn every_mode_of_a_weakest_link_counts() {
    let spec = spec(NORMALS);
    assert_estimate(&spec, "mean(law_of(min(i in 1..n, v[i]) < -5.5))", 40.0 * BEYOND_5_5);
    assert_estimate(&spec, &format!("quantile(law_of(min(i in 1..n, v[i])), {:e})", 40.0 * BEYOND_5_5), -5.5);
    assert_estimate(&spec, "mean(law_of(1 + 1e6 * (min(i in 1..n, v[i]) < -5.5)))", 1.0 + 4e7 * BEYOND_5_5);
    // No one score reaches a mode of two. Each is below this level once in a thousand.
    assert_estimate(&spec, "mean(law_of(min(i in 1..20, max(v[i], v[i + 20])) < -3.090232306))", 20e-6);
}

#[test]
fn a_mode_that_no_slope_leads_to_counts() {
    let spec = spec(NORMALS);
    assert_estimate(&spec, "mean(law_of(x + 20 * (y > 4.5) + 1e-4 * sum(i in 1..n, v[i]) > 4.5))", 2.0 * BEYOND_4_5);
    assert_estimate(&spec, "mean(law_of(if(y > 4.5, x + 20, x) > 5.5))", BEYOND_4_5 + BEYOND_5_5);
}

#[test]
fn a_rare_value_of_a_law_counts() {
    let spec = spec(
        "uncertain:\n  loss: discrete([1, 1e6], [0.99999, 0.00001])\n  k: poisson(mean = 1e-5)
  often: discrete([0, 1], [0.7, 0.3])",
    );
    assert_estimate(&spec, "mean(law_of(loss))", 10.999_99);
    assert_estimate(&spec, "mean(law_of(1 + 1e6 * k * often))", 4.0);
    assert_estimate(&spec, "survival(law_of(loss), 5)", 1e-5);
}

#[test]
fn a_mean_that_does_not_exist_is_refused() {
    assert_refused(&spec(NORMALS), "mean(law_of(x / y))", "too heavy");
}

#[test]
fn an_expectation_takes_many_variables() {
    let laws = ["a", "b", "c", "d", "f"].map(|name| format!("{name} in normal(mean = 0, sd = 1)")).join(", ");
    assert_estimate(
        &spec(""),
        &format!("expectation({laws}, abs(a + b + c + d + f))"),
        (10.0 / std::f64::consts::PI).sqrt(),
    );
}

const PUMPS: &str = "uncertain: {q: 'uniform(min = 0, max = 0.02)', lam: 'uniform(min = 1e-9, max = 3e-9)'}
cases: {data: {generic: {}, known: {q: 0.001}}}
models:
  m: {events: {pump: {for: i in 1..2, probability: q}, valve: {probability: 1e-5, error_factor: 3}}, gates: {no_flow: 'at_least(2, pump)'}}
  unit: {states: [up, down], matrix: [[rest, lam], [0, rest]]}
experiments:
  e: {sweep: {data: [generic, known]}, measures: {p: mean(law_of(m.probability(no_flow)))}}";

#[test]
fn parts_that_read_one_name_share_its_draw() {
    let spec = spec(PUMPS);
    assert_close(value(&spec, "m.probability(no_flow)"), 1e-4, 1e-12, "the point value");
    assert_estimate(&spec, "mean(law_of(m.probability(no_flow)))", 4e-4 / 3.0);
    assert_estimate(
        &spec,
        "quantile(law_of(m.probability(valve)), 0.5)",
        1e-5 / ((3_f64.ln() / Z_95).powi(2) / 2.0).exp(),
    );
    assert_estimate(&spec, "mean(law_of(unit.time_to(down)))", 3_f64.ln() / 2e-9);
}

#[test]
fn a_name_that_is_set_is_not_drawn() {
    let (mut spec, average) = (spec(PUMPS), "mean(law_of(m.probability(no_flow)))");
    assert_close(column(&spec, "e", "p")[1], 1e-6, 1e-12, "a case");
    assert_close(value(&spec, &format!("with(q = 0.1, {average})")), 0.01, 1e-12, "with");
    ok(spec.set("q", "0.2"));
    assert_close(value(&spec, average), 0.04, 1e-12, "--set");
}

#[test]
fn the_threads_change_no_digit() {
    let folder = Folder::with("s.yaml", &format!("spec: 1\n{NORMALS}"));
    let [one, three] = ["1", "3"].map(|threads| {
        folder
            .relitab(&["eval", "s.yaml", "mean(law_of(x + y > 6)) * mean(law_of(exp(x)))", "--threads", threads], 0)
            .stdout
    });
    assert_eq!(one, three);
}

#[test]
fn a_cycle_and_a_trial_without_a_value_are_errors() {
    let cycle = "uncertain:\n  a: normal(mean = b, sd = 1)\n  b: normal(mean = a, sd = 1)";
    let error = try_spec(cycle).and_then(|spec| relitab::eval(&spec, "mean(law_of(a))")).unwrap_err().to_string();
    assert_contains(&error, "a → b → a");
    assert_refused(&spec(NORMALS), "mean(law_of(sqrt(x + 2)))", "in the trial with x = -");
}
