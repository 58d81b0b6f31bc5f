//! The functions of every law against one another, and its tails against mpmath.

use rand::{RngExt, SeedableRng};
use relitab::Spec;

use crate::fixture::*;

/// `a` is a shape from 1.5 to 3, and `b` a scale from 0.01 to 100.
const CONTINUOUS: [&str; 18] = [
    "exponential(mean = b)",
    "erlang(shape = 3, mean = b)",
    "gamma(shape = a, scale = b)",
    "gamma(mean = b, sd = b * a / 2)",
    "weibull(shape = a, scale = b)",
    "weibull(mean = b, sd = b / a)",
    "lognormal(mean = b, sd = b / a)",
    "pareto(shape = a + 2, mean = b)",
    "uniform(min = b, max = a * b)",
    "loglogistic(shape = a + 2, scale = b)",
    "inverse_gaussian(mean = b, shape = a * b)",
    "shifted(weibull(shape = a, scale = b), b / 2)",
    "truncated(normal(mean = b, sd = b), 0, a * b)",
    "mixture([0.3, 0.7], [exponential(mean = b), gamma(shape = a, scale = b)])",
    "law(x in 0..inf, survival = (1 + x / b) * exp(-x / b))",
    "law(x in 0..b, pdf = a * x^(a - 1) / b^a)",
    "law(x in 0..inf, hazard = 0.1 / b * exp(x / b))",
    "normal(mean = b, sd = a * b)",
];

/// A law `d` with random arguments. Two of its clocks race in the model `both`, and one races with a rate in `one`.
fn with_law(law: &str, seed: u64) -> Spec {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
    let (a, b) = (random.random_range(1.5..3.0), 10_f64.powf(random.random_range(-2.0..2.0)));
    spec(&format!(
        "parameters:\n  a: {a:.3}\n  b: {b:.4}\n  d: {law}
models:
  one:
    states: [start, fired, beaten]
    transitions:
      - {{from: start, to: fired, after: d}}
      - {{from: start, to: beaten, rate: 1 / b}}
  both:
    variables: {{i: 0..1, j: 0..1}}
    transitions:
      - {{when: i == 0, after: d, set: {{i: 1}}}}
      - {{when: j == 0, after: d, set: {{j: 1}}}}"
    ))
}

fn assert_agree(spec: &Spec, law: &str, tolerance: f64, [first, second]: [&str; 2]) {
    assert_close(value(spec, first), value(spec, second), tolerance, &format!("{first} of {law}"));
}

#[test]
fn the_functions_of_a_law_agree() {
    for (seed, law) in (0..).zip(CONTINUOUS) {
        let spec = with_law(law, seed);
        for level in ["0.001", "0.4", "0.999"] {
            let t = format!("quantile(d, {level})");
            let pairs = [
                [format!("cdf(d, {t})"), level.to_owned()],
                [format!("survival(d, {t})"), format!("1 - {level}")],
                [format!("integral(x in -inf..{t}, pdf(d, x))"), level.to_owned()],
                [format!("hazard(d, {t})"), format!("pdf(d, {t}) / (1 - {level})")],
            ];
            for [first, second] in pairs {
                assert_agree(&spec, law, 1e-9, [&first, &second]);
            }
        }
        assert_agree(&spec, law, 1e-9, ["mean(d)", "expectation(x in d, x)"]);
        assert_agree(&spec, law, 1e-9, ["moment(d, 2)", "integral(x in -inf..inf, x^2 * pdf(d, x))"]);
        assert_agree(&spec, law, 1e-9, ["lst(d, 1 / b)", "expectation(x in d, exp(-x / b))"]);
    }
}

#[test]
fn every_law_that_is_not_negative_is_a_clock() {
    let discrete = ["deterministic(value = b)", "shifted(poisson(mean = a), b)"];
    let laws = CONTINUOUS.into_iter().filter(|law| !law.starts_with("normal")).chain(discrete);
    for (seed, law) in (100..).zip(laws) {
        let spec = with_law(law, seed);
        assert_agree(&spec, law, 1e-8, ["one.reach(inf, fired)", "lst(d, 1 / b)"]);
        // The later of two draws tries the sampler's whole law, and not only its mean.
        let later = "integral(x in 0..inf, survival(d, x) * (1 + cdf(d, x)))";
        assert_agree(&spec, law, 0.03, ["both.time_to(i + j == 2)", later]);
    }
}

#[test]
fn the_functions_of_a_count_agree() {
    let (law, spec) = ("poisson", with_law("poisson(mean = 4 * a)", 7));
    let pairs = [
        ["cdf(d, 6.5)", "sum(k in 0..6, pdf(d, k))"],
        ["survival(d, 6)", "sum(k in 7..inf, pdf(d, k))"],
        ["hazard(d, 6)", "pdf(d, 6) / survival(d, 5)"],
        ["quantile(d, 0.9)", "root(k in whole 0..100, cdf(d, k) >= 0.9)"],
        ["moment(d, 2)", "4 * a * (1 + 4 * a)"],
        ["lst(d, 0.3)", "exp(4 * a * expm1(-0.3))"],
    ];
    for pair in pairs {
        assert_agree(&spec, law, 1e-9, pair);
    }
}

/// The file's values are from mpmath, in 400 digits.
#[test]
fn both_tails_keep_their_digits() {
    let spec = spec("");
    for row in csv_rows(&in_repository("tests/reference/tails.csv")) {
        let expression = row["expression"].replace(';', ",");
        assert_close(value(&spec, &expression), row["value"].parse().unwrap(), 1e-10, &expression);
    }
}

#[test]
fn the_closed_form_of_a_limited_mean_agrees_with_quadrature() {
    let shallow = ["weibull(shape = 1 / a, scale = b)", "gamma(shape = 1 / a, scale = b)"];
    for (seed, law) in (200..).zip(CONTINUOUS[..6].iter().chain(&shallow)) {
        let spec = with_law(law, seed);
        for end in ["1e-120 * b", "1e-6 * b", "b / a", "3 * b", "1e9 * b"] {
            // The factor hides the form.
            let [closed, plain] = ["", "1 * "].map(|factor| format!("integral(x in 0..{end}, {factor}survival(d, x))"));
            assert_agree(&spec, law, 1e-11, [&closed, &plain]);
        }
    }
}
