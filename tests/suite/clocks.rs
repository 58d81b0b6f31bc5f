//! One general clock at a time, against closed forms that the solver does not use.

use std::f64::consts::PI;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use relitab::{ErrorKind, Spec};

use crate::fixture::*;

const LAWS_OF_MEAN_TWO: [&str; 10] = [
    "deterministic(value = 2)",
    "uniform(min = 0.5, max = 3.5)",
    "weibull(shape = 0.3, mean = 2)",
    "weibull(shape = 40, mean = 2)",
    "gamma(shape = 0.02, mean = 2)",
    "gamma(shape = 1e6, mean = 2)",
    "pareto(shape = 1.01, mean = 2)",
    "pareto(shape = 4, mean = 2)",
    "lognormal(sigma = 4, mean = 2)",
    "lognormal(sigma = 1e-5, mean = 2)",
];

fn queue(arrivals: f64, service: &str, places: usize) -> Spec {
    model(&format!(
        "variables: {{n: 0..{places}}}, transitions: [{{when: n < {places}, rate: {arrivals:e}, set: {{n: n + 1}}}},
        {{when: n > 0, after: '{service}', set: {{n: n - 1}}}}]"
    ))
}

#[track_caller]
fn assert_exact(spec: &Spec, expected: &[(&str, f64)]) {
    assert_values(spec, 1e-9, expected);
    expected.iter().for_each(|(expression, _)| assert_eq!(ok(relitab::eval(spec, expression)).error, None));
}

#[test]
fn an_alternating_renewal_process_needs_only_the_means() {
    for (up, down) in LAWS_OF_MEAN_TWO.iter().zip(LAWS_OF_MEAN_TWO.iter().cycle().skip(3)) {
        let down = down.replace("= 2)", "= 6)").replace("3.5", "11.5");
        let spec = model(&format!(
            "states: [up, down], transitions: [{{from: up, to: down, after: '{up}'}}, {{from: down, to: up, after: '{down}'}}]"
        ));
        let (f, g) = (value(&spec, &format!("lst({up}, 0.3)")), value(&spec, &format!("lst({down}, 0.3)")));
        let expected = [
            ("m.steady(up)", 0.25),
            ("m.frequency(up, down)", 0.125),
            ("m.sojourn(down)", 6.0),
            ("m.time_to(down)", 2.0),
            ("m.time_to_transform(0.3, down)", f),
            ("m.laplace(0.3, up)", (1.0 - f) / (0.3 * (1.0 - f * g))),
        ];
        assert_exact(&spec, &expected);
    }
}

/// From the probabilities of 0, 1, … arrivals in one service, by the chain at departures.
fn finite_queue(load: f64, places: usize, arrivals: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut left = vec![1.0];
    for n in 0..places - 1 {
        let entering: f64 = (0..=n).map(|before| left[before] * arrivals(n + 1 - before.max(1))).sum();
        left.push((left[n] - entering) / arrivals(0));
    }
    let total: f64 = left.iter().sum();
    let busy = left[0] / total + load;
    left.iter().map(|share| share / total / busy).chain([1.0 - 1.0 / busy]).collect()
}

#[test]
fn a_finite_queue_with_general_service_has_its_textbook_distribution() {
    let poisson = |mean: f64, k: usize| (1..=k).fold((-mean).exp(), |p, i| p * mean / i as f64);
    let gamma = |shape: f64, k: usize| {
        let q = 0.9 / (0.9 + shape);
        (1..=k).fold((1.0 - q).powf(shape), |p, i| p * q * (shape + i as f64 - 1.0) / i as f64)
    };
    let services: [(&str, &dyn Fn(usize) -> f64); 4] = [
        ("deterministic(value = 1)", &|k| poisson(0.9, k)),
        ("gamma(shape = 0.3, mean = 1)", &|k| gamma(0.3, k)),
        ("gamma(shape = 2.5, mean = 1)", &|k| gamma(2.5, k)),
        ("uniform(min = 0, max = 2)", &|k| (k + 1..k + 60).map(|i| poisson(1.8, i)).sum::<f64>() / 1.8),
    ];
    for (service, arrivals) in services {
        for places in [2, 12] {
            for (n, share) in finite_queue(0.9, places, arrivals).into_iter().enumerate() {
                assert_exact(&queue(0.9, service, places), &[(&format!("m.steady(n == {n})"), share)]);
            }
        }
    }
}

#[test]
fn a_long_queue_with_a_heavy_tail_is_idle_as_often_as_an_endless_one() {
    assert_exact(&queue(0.01, "lognormal(sigma = 1, mean = 1)", 400), &[("m.steady(n == 0)", 0.99)]);
}

#[test]
fn an_unavailability_near_1e_20_keeps_its_digits() {
    // A cold standby pair is down for (λ m1 - 1 + lst(λ)) / (λ m1 + lst(λ)) of the time.
    let rate: f64 = 1e-10;
    let second_moments = [
        ("deterministic(value = 1)", 1.0),
        ("uniform(min = 0, max = 2)", 4.0 / 3.0),
        ("weibull(shape = 0.5, mean = 1)", 6.0),
        ("gamma(shape = 0.5, mean = 1)", 3.0),
        ("pareto(shape = 4, mean = 1)", 1.125),
        ("lognormal(sigma = 1, mean = 1)", 1f64.exp()),
    ];
    for (repair, second) in second_moments {
        let expected = [("m.steady(n == 2)", rate * rate * second / 2.0), ("m.time_to(n == 2)", 1.0 / (rate * rate))];
        assert_values(&queue(rate, repair, 2), 1e-9, &expected);
    }
    let rate: f64 = 1e-14;
    let by_tail = 2.0 * PI.sqrt() * rate.powf(1.5) - 1.5 * rate * rate;
    assert_exact(&queue(rate, "pareto(shape = 1.5, scale = 1)", 2), &[("m.steady(n == 2)", by_tail)]);
    // Twenty failures before one inspection, which comes every hour and mends them all.
    let spec = model(
        "variables: {n: 0..20}, transitions: [{when: n < 20, rate: 1e-12, set: {n: n + 1}},
        {after: deterministic(value = 1), set: {n: 0}}]",
    );
    assert_exact(&spec, &[("m.steady(n == 20)", 1e-240 / (1..=21).map(f64::from).product::<f64>())]);
}

/// A model with random rates, in which a clock with two branches runs in some states.
pub fn random_model(seed: u64, clock: impl Fn(&str, [usize; 2]) -> String) -> String {
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let (states, decades) = (random.random_range(3..7), if seed >= 1000 { 0.5 } else { 4.0 });
    let running = format!("x >= {} and x != {}", random.random_range(0..2), random.random_range(2..8));
    let mut transitions = vec![clock(&running, [0; 2].map(|_| random.random_range(0..states)))];
    for (from, to) in (0..states).flat_map(|from| (0..states).map(move |to| (from, to))) {
        if random.random_bool(0.2) || to == from + 1 {
            let rate = 10f64.powf(random.random_range(-decades..decades));
            let set = format!("{{x: {to}, phase: 'if({}, phase, 0)'}}", running.replace('x', &to.to_string()));
            transitions.push(format!("{{when: x == {from}, rate: {rate:e}, set: {set}}}"));
        }
    }
    format!("variables: {{x: 0..{}, phase: 0..2}}, transitions: [{}]", states - 1, transitions.join(", "))
}

pub fn firing(timing: &str, when: &str, [first, second]: [usize; 2]) -> String {
    let branches = format!(
        "[{{probability: 0.7, set: {{x: {first}, phase: 0}}}}, {{probability: 0.2, set: {{x: {second}, phase: 0}}}}"
    );
    let rest = if timing.starts_with("rate") { ", {probability: 0.1, set: {phase: 0}}" } else { "" };
    format!("{{when: {when}, {timing}, branches: {branches}{rest}]}}")
}

pub fn in_phases(when: &str, targets: [usize; 2]) -> String {
    let last = firing("rate: 1.5", &format!("{when} and phase == 2"), targets);
    format!("{{when: {when} and phase < 2, rate: 1.5, set: {{phase: phase + 1}}}}, {last}")
}

#[test]
fn an_erlang_clock_equals_its_phases() {
    let measures = [
        "steady(x)",
        "steady(x == 1)",
        "time_to(x == 2)",
        "first(x == 2, x == 3)",
        "reach(inf, x == 4)",
        "accumulated_until(x == 2, 1 + x)",
        "laplace(0.01, x == 2)",
        "time_to_transform(2, x == 2)",
        "frequency(x < 2, x >= 2)",
    ];
    for seed in 0..150 {
        let clock =
            model(&random_model(seed, |when, targets| firing("after: 'erlang(shape = 3, mean = 2)'", when, targets)));
        let phases = model(&random_model(seed, in_phases));
        for expression in measures.map(|measure| format!("m.{measure}")) {
            assert_close(
                value(&clock, &expression),
                value(&phases, &expression),
                1e-10,
                &format!("seed {seed}: {expression}"),
            );
        }
    }
}

#[test]
fn a_stiff_chain_beside_a_clock_is_solved() {
    // The flips do not touch the clock, and make a billion steps in one of its periods.
    for law in LAWS_OF_MEAN_TWO {
        let spec = model(&format!(
            "variables: {{busy: 0..1, flip: 0..1}}, transitions: [{{when: not busy, rate: 1, set: {{busy: 1}}}},
            {{when: busy, after: '{law}', set: {{busy: 0}}}}, {{rate: 1e9 * (1 + 2 * flip), set: {{flip: 1 - flip}}}}]"
        ));
        assert_exact(&spec, &[("m.steady(busy and flip)", 1.0 / 6.0), ("m.frequency(busy, not busy)", 1.0 / 3.0)]);
    }
}

#[test]
fn an_exponential_clock_is_a_rate() {
    let spec = model(
        "variables: {a: 0..1, b: 0..1}, transitions: [{when: a == 0, after: exponential(rate = 2), set: {a: 1}},
        {when: b == 0, after: 'weibull(shape = 1, mean = 1)', resume: true, set: {b: 1}}]",
    );
    assert_exact(&spec, &[("m.at(1, a + b == 0)", (-3f64).exp())]);
}

#[test]
fn a_law_is_evaluated_when_its_clock_starts() {
    // The delay would be 0 in the state that the rate leads to, and the mean impossible.
    for law in ["deterministic(value = 3 * (1 - late))", "exponential(mean = 3 * (1 - late))"] {
        let spec = model(&format!(
            "variables: {{done: 0..1, late: 0..1}}, transitions: [{{when: not late, rate: 5, set: {{late: 1}}}},
            {{when: not done, after: '{law}', set: {{done: 1}}}}]"
        ));
        assert_exact(&spec, &[("m.time_to(done)", 3.0), ("m.states()", 4.0)]);
    }
}

#[test]
fn a_clock_is_discarded_with_its_guard_and_starts_anew_after_firing() {
    let spec = model(
        "states: [work, pause, done], transitions: [{from: work, to: pause, rate: 1}, {from: pause, to: work, rate: 2},
        {from: work, after: deterministic(value = 1), branches: [{probability: 0.25, to: done}]}]",
    );
    assert_exact(&spec, &[("m.time_to(done)", 4.0 * 1.5 * 1f64.exp_m1())]);
}

#[test]
fn a_clock_without_a_mean_takes_all_of_the_time_unless_a_rate_ends_it() {
    let unit = |more: &str| {
        model(&format!(
            "states: [up, down], initial: down,
            transitions: [{{from: up, to: down, rate: 1}}, {{from: down, to: up, after: 'pareto(shape = 0.5, scale = 2)'}}{more}]"
        ))
    };
    assert_exact(&unit(""), &[("m.steady(down)", 1.0), ("m.time_to(up)", f64::INFINITY), ("m.reach(inf, up)", 1.0)]);
    let stay = (1.0 - 0.9997493571725368) / 1e-8;
    assert_exact(&unit(", {from: down, to: up, rate: 1e-8}"), &[("m.time_to(up)", stay)]);
}

#[test]
fn no_delay_takes_no_time_and_a_loop_of_them_is_an_error() {
    let chain = |back: &str| {
        model(&format!(
            "states: [a, b, c], transitions: [{{from: a, to: b, {back}}}, {{from: b, to: c, rate: 100}},
            {{from: b, to: a, after: deterministic(value = 0)}}]"
        ))
    };
    let expected = [("m.steady(a)", 1.0), ("m.frequency(b, a)", 2.0), ("m.sojourn(b)", 0.0), ("m.reach(inf, c)", 0.0)];
    assert_exact(&chain("rate: 2"), &expected);
    for expression in ["m.steady(a)", "m.at(1, a)"] {
        let error = relitab::eval(&chain("after: deterministic(value = 0)"), expression).unwrap_err();
        assert_contains(error.message(), "time stands still");
    }
}

#[test]
fn a_race_too_lopsided_for_floating_point_is_refused_only_where_it_decides() {
    let spec = model(
        "states: [a, b, c], transitions: [{from: a, to: b, rate: 1}, {from: b, to: a, rate: 1},
        {from: a, to: c, after: deterministic(value = 1e4)}]",
    );
    assert_exact(&spec, &[("m.time_to(b or c)", 1.0)]);
    assert_eq!(relitab::eval(&spec, "m.steady(c)").unwrap_err().kind(), ErrorKind::Accuracy);
}

#[test]
fn a_misplaced_clock_is_refused() {
    let cases = [
        ("states: [a, b], transitions: [{from: a, to: b, rate: 1, resume: true}]", "`resume` belongs with `after`"),
        ("states: [a, b], transitions: [{from: a, to: b, after: 2}]", "expected a distribution"),
        ("states: [a, b], transitions: [{from: a, to: b, rate: 1, after: 2}]", "exclude each other"),
        ("time: discrete, states: [a, b], transitions: [{from: a, to: b, after: 2}]", "no meaning in discrete time"),
        ("states: [a, b], transitions: [{from: a, to: b, after: exponential(mean = b)}]", "in state a"),
    ];
    for (fields, message) in cases {
        let outcome =
            try_spec(&format!("models:\n  m: {{{fields}}}")).and_then(|spec| relitab::eval(&spec, "m.steady(a)"));
        assert_contains(&outcome.unwrap_err().to_string(), message);
    }
}

#[test]
fn a_clock_through_many_states_keeps_the_digits_of_a_very_rare_overflow() {
    // Each place more divides the chance of an overflow by z, where z - 1 = ln(z) / load.
    let z = (0..500).fold(2.0_f64, |z, _| 1.0 + z.ln() / 0.8);
    for measure in ["1 / m.steady(n == #)", "m.time_to(n == #)"] {
        let of = |places: usize| {
            value(&queue(0.8, "deterministic(value = 1)", places), &measure.replace('#', &places.to_string()))
        };
        assert_close(of(300), of(100) * z.powi(200), 1e-8, measure);
    }
}
