//! Laws that are made of special functions, sums of times, and exact derivatives, against closed forms.

use std::f64::consts::PI;

use crate::fixture::*;

#[test]
fn named_laws_have_their_closed_forms_far_into_their_tails() {
    let expected = [
        ("survival(beta(a = 1, b = 2000), 0.2)", 0.8_f64.powi(2000)),
        ("cdf(beta(a = 0.5, b = 0.5), 1e-40)", 2e-20 / PI),
        ("survival(gumbel(location = 10, scale = 2), 410)", (-200_f64).exp()),
        ("survival(triangular(min = 2, mode = 6, max = 48), 47.5)", 0.25 / 46.0 / 42.0),
        ("quantile(loguniform(min = 1e-9, max = 1e-3), 0.5)", 1e-6),
        ("survival(chi_squared(df = 2), 600)", (-300_f64).exp()),
        ("cdf(student(df = 1), -1e12)", 1e-12 / PI),
        ("survival(binomial(n = 3, p = 1e-9), 2)", 1e-27),
        ("variance(geometric(p = 1e-6))", (1.0 - 1e-6) * 1e12),
        ("quantile(lognormal(median = 2e-7, error_factor = 3), 0.95)", 6e-7),
        ("gamma_q(1, 500)", (-500_f64).exp()),
        ("beta_i(2, 1, 1e-9)", 1e-18),
        ("survival(empirical([1, 2, 2, 3], [1, 0, 1, 1]), 2)", 0.5),
    ];
    assert_values(&spec(""), 1e-11, &expected);
}

#[test]
fn a_sum_of_times_has_its_closed_form_also_between_finite_ends() {
    let spec = spec("parameters:\n  u: uniform(min = 0, max = 1)\n  t: triangular(min = 0, mode = 1, max = 2)");
    let expected = [
        (
            "survival(convolution(exponential(rate = 1e-9), exponential(rate = 2e-9)), 3e9)",
            2.0 * (-3_f64).exp() - (-6_f64).exp(),
        ),
        ("cdf(convolution(u, u), 0.5)", 0.125),
        ("survival(convolution(shifted(u, 1), uniform(min = 1, max = 3)), 4.5)", 0.0625),
        ("survival(convolution(t, u), 2.5)", 1.0 / 48.0),
    ];
    assert_values(&spec, 1e-9, &expected);
}

#[test]
fn a_law_from_a_distribution_function_keeps_both_tails() {
    let spec = spec("parameters:\n  d: law(x in 0..inf, cdf = exp(-(8000 / x)^3.5))");
    assert_values(&spec, 1e-10, &[("cdf(d, 2000)", (-128_f64).exp()), ("survival(d, 8e9)", 1e-21)]);
}

#[test]
fn derivatives_of_any_order_are_exact() {
    let spec = spec("parameters: {lam: 1e-9, t: 8760, k: 2.5, p: 1, life: 'weibull(shape = k, scale = 1 / lam)'}");
    let (log_ratio, hazard) = (8.76e-6_f64.ln(), 8.76e-6_f64.powf(2.5));
    let expected = [
        ("derivative(lam, derivative(lam, derivative(lam, exp(-lam * t))))", -8760_f64.powi(3) * (-8.76e-6_f64).exp()),
        ("derivative(t, derivative(t, 1e20 + sqrt(t)))", -0.25 * 8760_f64.powf(-1.5)),
        ("derivative(p, derivative(p, 3 * p^2 * (1 - p) + p^3 * (1 - p)^0))", -6.0),
        ("derivative(p, derivative(p, lngamma(p)))", PI * PI / 6.0),
        ("derivative(k, derivative(k, ln(pdf(life, t))))", -0.16 - hazard * log_ratio * log_ratio),
        ("derivative(k, ln(quantile(life, 0.1)))", -(-0.9_f64.ln()).ln() / 6.25),
        ("derivative(k, derivative(k, cdf(beta(a = k, b = 1), 0.05)))", 0.05_f64.powf(2.5) * 0.05_f64.ln().powi(2)),
        ("derivative(k, pdf(law(x in 0..inf, cdf = 1 - (1 + x)^-k), 1))", 2_f64.powf(-3.5) * (1.0 - 2.5 * 2_f64.ln())),
        ("derivative(t, with(lam = t^2, if(t > 1, lam, 0)))", 17520.0),
    ];
    assert_values(&spec, 1e-11, &expected);
    let at_an_end = ["cdf(law(x in 0..1, cdf = x), p)", "survival(law(x in p..inf, survival = exp(p - x)), 1)"];
    for kink in at_an_end.into_iter().chain(["abs(p - 1)", "max(p, 1)", "if(p < 1, 0, p)", "sqrt((p - 1)^2)"]) {
        assert!(relitab::eval(&spec, &format!("derivative(p, {kink})")).is_err(), "{kink}");
    }
}
