//! Distributions, against closed forms and 40-digit quadrature (mpmath).

use std::f64::consts::PI;

use crate::fixture::*;

#[test]
fn transforms_keep_their_digits_for_any_shape() {
    let expected = [
        ("lst(weibull(shape = 0.2, scale = 2), 1)", 0.5426465702433706),
        ("lst(weibull(shape = 0.5, scale = 2), 1e-06)", 0.999996000047999),
        ("lst(weibull(shape = 1.6, scale = 2), 0.04)", 0.931752601775832),
        ("lst(weibull(shape = 1.6, scale = 2), 1000000.0)", 1.184606215334323e-10),
        ("lst(weibull(shape = 30, scale = 2), 20)", 2.160779409653856e-16),
        ("lst(pareto(shape = 0.5, scale = 2), 1e-08)", 0.9997493571725368),
        ("lst(pareto(shape = 1, scale = 2), 0.3)", 0.2761839341803852),
        ("lst(pareto(shape = 1.01, scale = 2), 0.001)", 0.9870507132370044),
        ("lst(pareto(shape = 4, scale = 2), 0.04)", 0.8994196325748239),
        ("lst(pareto(shape = 4, scale = 2), 200)", 1.891582909828171e-176),
        ("lst(lognormal(sigma = 0.01, mu = 0), 50)", 2.178790037267593e-22),
        ("lst(lognormal(sigma = 1, mu = 0), 0.04)", 0.9392092537230616),
        ("lst(lognormal(sigma = 1, mu = 0), 100000000.0)", 1.872291831865489e-61),
        ("lst(lognormal(sigma = 5, mu = 0), 1)", 0.4565253288782144),
        ("lst(gamma(shape = 0.1, scale = 3), 5)", 16f64.powf(-0.1)),
        ("lst(erlang(shape = 3, mean = 6), 0.5)", 0.125),
        ("lst(exponential(mean = 4), 0.75)", 0.25),
        ("lst(deterministic(value = 2), 300)", (-600f64).exp()),
        ("lst(uniform(min = 1, max = 3), 2)", ((-2f64).exp() - (-6f64).exp()) / 4.0),
        ("lst(uniform(min = 0, max = 1), 1e-30)", 1.0),
        ("lst(pareto(shape = 0.5, scale = 1), 0)", 1.0),
    ];
    assert_values(&spec(""), 1e-12, &expected);
}

#[test]
fn moments_have_their_closed_forms_or_are_infinite() {
    let expected = [
        ("moment(weibull(shape = 2, scale = 3), 1)", 1.5 * PI.sqrt()),
        ("moment(weibull(mean = 3, shape = 0.5), 2)", 54.0),
        ("moment(gamma(shape = 0.5, scale = 2), 0.5)", (2.0 / PI).sqrt()),
        ("moment(gamma(shape = 1e8, scale = 1), 0.5)", 9999.9999875),
        ("moment(gamma(shape = 3, mean = 6), -1)", 0.25),
        ("moment(exponential(rate = 2), 3)", 0.75),
        ("moment(exponential(rate = 2), -1)", f64::INFINITY),
        ("moment(pareto(shape = 4, mean = 1), 2)", 1.125),
        ("moment(pareto(shape = 4, mean = 1), 4)", f64::INFINITY),
        ("moment(pareto(shape = 0.5, scale = 1), 0)", 1.0),
        ("moment(lognormal(sigma = 1, mean = 2), 2)", 4.0 * 1f64.exp()),
        ("moment(uniform(min = 1, max = 3), 2)", 13.0 / 3.0),
        ("moment(uniform(min = 1, max = 3), -1)", 3f64.ln() / 2.0),
        ("moment(uniform(min = 1, max = 1 + 1e-12), 3)", 1.0 + 1.5e-12),
        ("moment(if(1 < 2, [deterministic(value = 2)][1], 0), 3)", 8.0),
    ];
    assert_values(&spec(""), 1e-13, &expected);
}

#[test]
fn an_impossible_distribution_is_an_error_at_its_argument() {
    let cases = [
        ("lst(weibull(shape = 0, mean = 1), 1)", "`shape` must be positive and finite, but it is 0", 21),
        ("lst(gamma(mean = -1, shape = 2), 1)", "`mean` must be positive", 18),
        ("lst(pareto(shape = 1, mean = 1), 1)", "`shape` must be above 1", 20),
        ("lst(erlang(shape = 2.5, mean = 1), 1)", "a whole number of phases", 20),
        ("lst(uniform(min = 2, max = 1), 1)", "`max` must be finite and at least `min`", 28),
        ("lst(deterministic(value = inf), 1)", "`value` must be finite", 27),
        ("lst(exponential(2), 1)", "`exponential(mean = …)` or `exponential(rate = …)`", 17),
        ("lst(exponential(mean = 1, rate = 1), 1)", "do not make a `exponential` distribution", 5),
        ("lst(lognormal(sigma = 1, middle = 1), 1)", "has no argument `middle`", 26),
        ("lst(exponential(mean = 1), -1)", "`s` must be finite and not negative", 1),
        ("lst(2, 1)", "expected a distribution, but this is a number", 5),
        ("1 + exponential(mean = 1)", "expected a number, but this is a distribution", 5),
    ];
    for (expression, message, column) in cases {
        let error = relitab::eval(&spec(""), expression).unwrap_err().to_string();
        assert_contains(&error, message);
        assert_contains(&error, &format!("expression:1:{column}\n"));
    }
}
