//! Fits against closed forms, independent searches and values from mpmath.

use std::f64::consts::PI;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use relitab::Spec;

use crate::fixture::*;

/// Half the 95% point of χ² with one degree of freedom.
const FALL: f64 = 3.841_458_820_694_124 / 2.0;

/// A spec whose fit `w` has some fields, and the data `d` from a table with commas.
fn fit(fields: &str, table: &str) -> Spec {
    spec(&format!("data:\n  d: {{values: {table:?}}}\nfits:\n  w: {{data: d, {fields}}}"))
}

/// The place of the maximum of a function with one peak, by golden sections.
fn peak(function: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2]) -> f64 {
    for _ in 0..45 {
        let [left, right] = [0.382, 0.618].map(|share| low + share * (high - low));
        if function(left) > function(right) { high = right } else { low = left }
    }
    low
}

/// A family of location and scale, in the time or in its logarithm: a standard draw, ln f and ln S.
type Standard = (fn(&mut Pcg64Mcg) -> f64, fn(f64) -> f64, fn(f64) -> f64);

const LEAST_EXTREME: Standard = (|random| (-random.random::<f64>().ln()).ln(), |z| z - z.exp(), |z| -z.exp());
const GREATEST_EXTREME: Standard =
    (|random| -(-random.random::<f64>().ln()).ln(), |z| -z - (-z).exp(), |z| (-(-(-z).exp()).exp_m1()).ln());
const LOGISTIC: Standard = (
    |random| (1.0 / random.random::<f64>() - 1.0).ln(),
    |z| -z.abs() - 2.0 * (-z.abs()).exp().ln_1p(),
    |z| -z.max(0.0) - (-z.abs()).exp().ln_1p(),
);
const NORMAL: Standard = (
    |random| (-2.0 * random.random::<f64>().ln()).sqrt() * (2.0 * PI * random.random::<f64>()).cos(),
    |z| -z * z / 2.0 - (2.0 * PI).ln() / 2.0,
    |z| if z < 30.0 { (libm::erfc(z / 2_f64.sqrt()) / 2.0).ln() } else { -z * z / 2.0 },
);

#[test]
fn no_search_beats_the_fit_of_a_random_censored_sample() {
    let families = [
        ("weibull", LEAST_EXTREME, true),
        ("lognormal", NORMAL, true),
        ("loglogistic", LOGISTIC, true),
        ("normal", NORMAL, false),
        ("gumbel", GREATEST_EXTREME, false),
    ];
    let mut random = Pcg64Mcg::seed_from_u64(28);
    for (family, (draw, log_density, log_survival), is_of_logarithms) in families {
        for _ in 0..200 {
            // A test that ends with its last failure, when up to 99% of its units still work.
            let (scale, spread) =
                (10_f64.powf(random.random_range(-9.0..9.0)), 10_f64.powf(random.random_range(-1.5..0.5)));
            let failures = random.random_range(3..15_usize);
            let units = (failures as f64 * 10_f64.powf(random.random_range(0.0..2.0))) as usize;
            let mut draws: Vec<f64> = (0..units).map(|_| draw(&mut random)).collect();
            draws.sort_by(f64::total_cmp);
            draws.truncate(failures);

            let time = |z: f64| if is_of_logarithms { scale * (spread * z).exp() } else { scale * (5.0 + spread * z) };
            let rows: String = draws.iter().map(|z| format!("{:e},1,1\n", time(*z))).collect();
            let (last, working) = (draws[failures - 1], (units - failures) as f64);
            let table = format!("time,failed,count\n{rows}{:e},0,{working}", time(last));

            let slope = |z: &f64| spread * if is_of_logarithms { time(*z) } else { scale };
            let jacobian: f64 = draws.iter().map(|z| slope(z).ln()).sum();
            let loglik = |location: f64, log_width: f64| {
                let standard = |z: f64| (z - location) / log_width.exp();
                let failed: f64 = draws.iter().map(|z| log_density(standard(*z)) - log_width).sum();
                (failed + working * log_survival(standard(last)) - jacobian).max(f64::MIN)
            };
            let profile = |log_width: f64| {
                let range = [draws[0] - 3.0 * log_width.exp(), last + 12.0 * log_width.exp()];
                loglik(peak(|location| loglik(location, log_width), range), log_width)
            };
            let (searched, found) =
                (profile(peak(profile, [-7.0, 3.0])), value(&fit(&format!("law: {family}"), &table), "w.loglik()"));
            assert!((found - searched).abs() < 1e-8, "{family}: {found} against {searched} for\n{table}");
        }
    }
}

/// A family of two parameters on the positive numbers, as a draw and a density at a scale of 1.
struct ByDensity {
    name: &'static str,
    draw: fn(&mut Pcg64Mcg, f64) -> f64,
    log_density: fn(f64, [f64; 2]) -> f64,
    /// The end of the range, which only a family without a scale has.
    end: f64,
}

/// A gamma variate of a whole shape.
fn erlang(random: &mut Pcg64Mcg, shape: f64) -> f64 {
    (0..shape as usize).map(|_| -random.random::<f64>().ln()).sum()
}

const BY_DENSITY: [ByDensity; 3] = [
    ByDensity {
        name: "gamma",
        draw: erlang,
        log_density: |x, [shape, scale]| shape * (x / scale).ln() - x / scale - x.ln() - libm::lgamma(shape),
        end: f64::INFINITY,
    },
    ByDensity {
        name: "inverse_gaussian",
        draw: |random, shape| erlang(random, 2.0 + shape),
        log_density: |x, [shape, mean]| {
            (shape / (2.0 * PI * x.powi(3))).ln() / 2.0 - shape * (x / mean - 1.0).powi(2) / (2.0 * x)
        },
        end: f64::INFINITY,
    },
    ByDensity {
        name: "beta",
        draw: |random, shape| 1.0 / (1.0 + erlang(random, 3.0) / erlang(random, shape)),
        log_density: |x, [a, b]| {
            (a - 1.0) * x.ln() + (b - 1.0) * (-x).ln_1p() + libm::lgamma(a + b) - libm::lgamma(a) - libm::lgamma(b)
        },
        end: 1.0,
    },
];

/// The probability below `end`, by the trapezoidal rule after x = end / (1 + exp(-π sinh u)).
fn probability_below(end: f64, log_density: impl Fn(f64) -> f64) -> f64 {
    let term = |u: f64| {
        let share = 1.0 / (1.0 + (-PI * u.sinh()).exp());
        log_density(end * share).exp() * end * share * (1.0 - share) * PI * u.cosh()
    };
    (-160..=110).map(|step| term(f64::from(step) / 32.0)).sum::<f64>() / 32.0
}

#[test]
fn the_fit_of_a_random_sample_by_a_density_is_a_peak_above_all_of_a_grid() {
    let mut random = Pcg64Mcg::seed_from_u64(29);
    for family in BY_DENSITY {
        let mut fitted = 0;
        for _ in 0..200 {
            let scale = if family.end == 1.0 { 1.0 } else { 10_f64.powf(random.random_range(-9.0..9.0)) };
            let (failures, shape) = (random.random_range(5..15_usize), f64::from(random.random_range(1..5)));
            let units = (failures as f64 * 10_f64.powf(random.random_range(0.0..2.0))) as usize;
            let mut times: Vec<f64> = (0..units).map(|_| (family.draw)(&mut random, shape)).collect();
            times.sort_by(f64::total_cmp);
            times.truncate(failures);
            let (last, working) = (times[failures - 1], (units - failures) as f64);
            let rows: String = times.iter().map(|time| format!("{:e},1,1\n", time * scale)).collect();
            let table = format!("time,failed,count\n{rows}{:e},0,{working}", last * scale);

            let loglik = |at: [f64; 2]| {
                let survival = 1.0 - probability_below(last, |x| (family.log_density)(x, at));
                let failed: f64 = times.iter().map(|time| (family.log_density)(*time, at) - scale.ln()).sum();
                if working > 0.0 { failed + working * survival.ln() } else { failed }
            };
            let spec = fit(&format!("law: {}", family.name), &table);
            // The mean of an inverse Gaussian law may have no estimate.
            if relitab::eval(&spec, "w.loglik()").is_err_and(|error| error.to_string().contains("`mean` tends to inf"))
            {
                continue;
            }
            let estimate = match family.name {
                "gamma" => [value(&spec, "w.value(shape)"), value(&spec, "w.value(scale)") / scale],
                "beta" => [value(&spec, "w.value(a)"), value(&spec, "w.value(b)")],
                _ => ["w.value(shape)", "w.value(mean)"].map(|call| value(&spec, call) / scale),
            };
            let found = value(&spec, "w.loglik()");
            assert!((found - loglik(estimate)).abs() < 1e-7, "{}: {found} for\n{table}", family.name);
            let factors = [0.1, 0.5, 0.9, 0.999, 1.0, 1.001, 1.1, 2.0, 10.0];
            for [first, second] in factors.iter().flat_map(|first| factors.map(|second| [*first, second])) {
                let rival = loglik([estimate[0] * first, estimate[1] * second]);
                assert!(rival.is_nan() || rival < found + 1e-7, "{}: {rival} beats {found} for\n{table}", family.name);
            }
            fitted += 1;
        }
        assert!(fitted > 120, "{}: only {fitted} samples have an estimate", family.name);
    }
}

#[test]
fn a_random_sample_of_a_constant_rate_has_its_closed_form() {
    let mut random = Pcg64Mcg::seed_from_u64(30);
    for _ in 0..200 {
        let scale = 10_f64.powf(random.random_range(-9.0..9.0));
        let times: Vec<f64> = (0..random.random_range(1..15)).map(|_| scale * erlang(&mut random, 1.0)).collect();
        let working = random.random_range(0..99 * times.len());
        let rows: String = times.iter().map(|time| format!("{time:e},1,1\n")).collect();
        let table = format!("time,failed,count\n{rows}{scale:e},0,{working}");
        let rate = times.len() as f64 / (times.iter().sum::<f64>() + scale * working as f64);
        assert_close(value(&fit("law: exponential", &table), "w.value(rate)"), rate, 1e-10, &table);
    }
}

#[test]
fn a_group_of_rows_is_fitted_as_if_it_stood_alone() {
    let row = |index: usize| (index * 7 % 5, format!("{},{}", index * 37 % 101 + 1, usize::from(index % 3 < 2)));
    let rows = |keeps: &dyn Fn(usize) -> bool| -> String {
        (0..200)
            .map(row)
            .filter(|(group, _)| keeps(*group))
            .map(|(group, cells)| format!("{group},{cells}\n"))
            .collect()
    };
    let whole = format!("group,time,failed\n{}", rows(&|_| true));
    for (condition, groups) in [("group == 3", 3..=3), ("2 == group and time > 0", 2..=2), ("group >= 3", 3..=4)] {
        let alone = fit("law: weibull", &format!("group,time,failed\n{}", rows(&|group| groups.contains(&group))));
        let chosen = fit(&format!("law: weibull, where: {condition}"), &whole);
        assert_close(value(&chosen, "w.value(shape)"), value(&alone, "w.value(shape)"), 1e-12, condition);
    }
}

#[test]
fn a_wrong_estimate_is_told_how_far_its_likelihood_falls_short() {
    // At the rate 0.3 in place of 0.2, the log-likelihood of 3 failures in 15 hours falls by 1.5 - 3 ln 1.5 = 0.2836.
    let text = "spec: 1\nfits:\n  w: {law: exponential, data: [2, 5, 8]}\nfigures:\n  Paper: {fit: w}\nexperiments:
  e: {measures: {lam: w.value(rate)}, published: [{where: T, values: \"lam\\n0.300\"}]}";
    let folder = Folder::with("s.yaml", text);
    assert_contains(&folder.relitab(&["check", "s.yaml"], 1).stdout, "at least 0.28 below its maximum");
    folder.relitab(&["run", "s.yaml"], 1);
    assert!(folder.files("outputs/s/figures").keys().all(|name| name.starts_with("paper.")));
}

#[test]
fn a_constant_rate_has_its_closed_forms_at_any_scale() {
    for scale in [1e-9, 1.0, 1e9] {
        let table = format!("time,failed,count,entry\n{:e},1,3,0\n{:e},0,500,{:e}", 2.0 * scale, 7.0 * scale, scale);
        let (spec, exposure) = (fit("law: exponential", &table), 3006.0 * scale);
        let (rate, loglik) = (3.0 / exposure, 3.0 * f64::ln(3.0 / exposure) - 3.0);
        let expected =
            [("w.value(rate)", rate), ("w.error(rate)", rate / 3_f64.sqrt()), ("w.bic()", 503_f64.ln() - 2.0 * loglik)];
        assert_values(&spec, 1e-8, &expected);
        for limit in [value(&spec, "w.lower(rate)"), 1.0 / value(&spec, "w.lower(mean(w.law()))")] {
            assert_close(3.0 * limit.ln() - limit * exposure, loglik - FALL, 1e-10, "the likelihood at a limit");
        }
    }
}

#[test]
fn a_regression_has_the_estimates_of_least_squares() {
    let fields =
        "law: 'lognormal(mu = c + k * load, sigma = s)', over: {c: -inf..inf, k: -inf..inf, s: 0..inf}, time: exp(y)";
    let spec = fit(fields, "load,y\n1000,9\n1001,8.5\n1002,7\n1003,6.5");
    let expected = [("w.value(k)", -0.9), ("w.value(c)", 909.1), ("w.value(s^2)", 0.05), ("w.error(k)", 0.1)];
    assert_values(&spec, 1e-7, &expected);
    // The profile of k falls by n / 2 · ln(1 + (k + 0.9)² Sxx / RSS).
    assert_close(value(&spec, "w.upper(k)"), -0.9 + ((FALL / 2.0).exp_m1() * 0.2 / 5.0).sqrt(), 1e-8, "the limit");
}

#[test]
fn complete_samples_have_the_closed_forms_of_their_families() {
    let table = "time\n0.1\n0.2\n0.2\n0.7";
    let shape = 4.0 / [0.1_f64, 0.2, 0.2, 0.7].iter().map(|time| 1.0 / time - 1.0 / 0.3).sum::<f64>();
    assert_values(&fit("law: inverse_gaussian", table), 1e-9, &[("w.value(mean)", 0.3), ("w.value(shape)", shape)]);
    let mean_log = (0.1_f64 * 0.2 * 0.2 * 0.7).ln() / 4.0;
    assert_values(
        &fit("law: gamma", table),
        1e-9,
        &[("w.value(shape * scale)", 0.3), ("w.value(digamma(shape) + ln(scale))", mean_log)],
    );
    assert_values(&fit("law: beta", table), 1e-9, &[("w.value(digamma(a) - digamma(a + b))", mean_log)]);

    let tails = [0.1_f64, 0.2, 0.2, 0.7].map(|time| 1.0 - (-time / 0.3).exp());
    let ranked = || (1..).map(f64::from).zip(tails);
    let cvm = 1.0 / 48.0 + ranked().map(|(rank, tail)| (tail - (2.0 * rank - 1.0) / 8.0).powi(2)).sum::<f64>();
    let ad = -4.0
        - ranked()
            .map(|(rank, tail)| (2.0 * rank - 1.0) * tail.ln() + (9.0 - 2.0 * rank) * (1.0 - tail).ln())
            .sum::<f64>()
            / 4.0;
    assert_values(&fit("law: exponential", table), 1e-9, &[("w.ks()", tails[0]), ("w.cvm()", cvm), ("w.ad()", ad)]);
}

#[test]
fn a_mean_that_is_large_beside_its_spread_is_fitted() {
    let spec = fit("law: normal", "time\n10000000.1\n10000000.2\n10000000.6");
    assert_close(value(&spec, "w.value(sd)"), (0.14_f64 / 3.0).sqrt(), 1e-6, "the standard deviation");
}

#[test]
fn a_formula_is_fitted_as_its_named_law_is() {
    let table = "low,high,count\n0,600,2\n900,900,1\n1500,1500,3\n600,2000,4\n2500,,9";
    let named = fit("law: weibull", table);
    for formula in ["cdf = 1 - exp(-(x / scale)^shape)", "survival = exp(-(x / scale)^shape)"] {
        let own = fit(&format!("law: 'law(x in 0..inf, {formula})', over: {{shape: 0..inf, scale: 0..inf}}"), table);
        for call in ["w.loglik()", "w.value(shape)", "w.error(scale)", "w.upper(shape)"] {
            assert_close(value(&own, call), value(&named, call), 1e-7, call);
        }
    }
}

#[test]
fn a_model_follows_the_values_that_a_limit_tries() {
    let spec = spec(
        "parameters: {mu: 0.5, life: w.law()}\nfits:\n  w: {law: lognormal, data: [900, 1500, 4000, 7000]}\nmodels:
  m: {states: [up, down], transitions: [{from: up, to: down, rate: 1 / mean(life)}, {from: down, to: up, rate: mu}]}",
    );
    let least_life = value(&spec, "w.lower(exp(mu + sigma^2 / 2))");
    assert_close(value(&spec, "w.upper(m.steady(down))"), 2.0 / (2.0 + least_life), 1e-8, "the unavailability");
}

#[test]
fn a_limit_that_the_likelihood_never_reaches_is_the_end_of_the_range() {
    let spec = fit("law: inverse_gaussian", "time\n1\n5\n40");
    assert_values(&spec, 0.0, &[("w.upper(mean)", f64::INFINITY), ("w.lower(1 / mean)", 0.0)]);
    // Far along these ridges the other variable overflows, and that edge is no contour.
    let late = fit("law: weibull", "time,entry\n11,10\n12,10\n15,10\n22,10\n40,10");
    let inspected = fit("law: weibull", "low,high,count\n0,10,3\n10,,7\n0,20,5\n20,,5");
    for (spec, limit, end) in [
        (&late, "w.lower(shape)", 0.0),
        (&inspected, "w.lower(shape)", 0.0),
        (&inspected, "w.upper(scale)", f64::INFINITY),
    ] {
        assert_close(value(spec, limit), end, 0.0, limit);
    }
}

#[test]
fn data_without_an_estimate_are_refused_by_name() {
    let product = "law: exponential(rate = a * b), over: {a: 0..inf, b: 0..inf}";
    let cases = [
        ("law: weibull", "time,failed\n5000,0\n6000,0", "no unit has failed"),
        ("law: weibull", "time,failed\n500,0\n5000,1", "one and the same time, at 5000"),
        ("law: lognormal", "low,high\n500,1000\n700,", "between 700 and 1000"),
        ("law: weibull", "time\n0\n500\n1000", "failure at 0, in row 1"),
        ("law: lognormal", "time\n500\n0\n1000", "no probability to the failure at 0, in row 2"),
        ("law: gamma", "time,failed\n-5,0\n500,1\n900,1", "a negative time, -5"),
        ("law: weibull", "time,failed\n5,2\n500,1", "`failed` is 2, but it must be 1 or 0"),
        ("law: weibull, where: time > 900", "time\n5\n500", "no unit is left"),
        (product, "time\n500\n1000", "cannot tell `a` and `b` apart"),
        ("law: exponential(mean = m), over: {m: 0..100}", "time\n500\n1000", "as `m` tends to 100"),
        ("law: 'uniform(min = 0, max = m)', over: {m: 0..inf}", "time\n500\n1000", "no smooth maximum"),
        (
            "law: exponential(rate = exp(c + k * hot)), over: {c: -inf..inf, k: -inf..inf}",
            "time,failed,hot\n5,1,0\n9,1,0\n9,0,1",
            "`k` tends to -inf",
        ),
    ];
    for (fields, table, message) in cases {
        assert_refused(&fit(fields, table), "w.value(1)", message);
    }
}

#[test]
fn a_slip_in_a_fit_is_an_error() {
    let cases = [
        ("law: weibul, data: [1, 2]", "did you mean `weibull`?"),
        ("law: weibull, data: d, failed: 1, where: status == status", "holds for every row"),
        ("law: weibull, data: d", "has no `failed`, but its data have the column `status`"),
        ("law: exponential(rate = r), data: [1, 2]", "a fit needs `over`"),
        ("loglik: -x^2, over: {x: -1..1}, data: d", "belongs to a fit of a `law`"),
    ];
    for (fields, message) in cases {
        let error =
            try_spec(&format!("data:\n  d: {{values: \"time,status\\n1,1\"}}\nfits:\n  w: {{{fields}}}")).unwrap_err();
        assert_contains(&error.to_string(), message);
    }
    let own = spec("fits:\n  w: {loglik: -x^2 + w.value(x), over: {x: -1..1}}");
    assert_refused(&own, "w.value(x)", "cycle");
    assert_refused(
        &fit("law: weibull", "time\n1\n2\n4"),
        "w.lower((shape - 2)^2 + (scale - 2.6)^2)",
        "turns or stays level",
    );
}
