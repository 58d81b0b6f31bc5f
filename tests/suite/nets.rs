//! Immediate transitions, firings, families and variables without an upper end, against closed forms and against the
//! same models written without them.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use relitab::Spec;

use crate::fixture::*;

fn queue(arrivals: f64, service: &str) -> Spec {
    model(&format!(
        "variables: {{n: 0..inf}}, transitions: [{{name: arrive, rate: {arrivals:e}, set: {{n: n + 1}}}},
        {{name: serve, when: n > 0, {service}, set: {{n: n - 1}}}}]"
    ))
}

#[test]
fn a_loop_of_immediate_transitions_is_its_branching_probability() {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    for _ in 0..10 {
        let [rate, retry, lose] =
            [-9.0..-3.0, -2.0..6.0, -9.0..0.0].map(|range| 10_f64.powf(random.random_range(range)));
        let spec = model(&format!(
            "states: [up, choosing, retrying, down, lost], transitions: [{{from: up, to: choosing, rate: {rate:e}}},
            {{name: retry, from: choosing, to: retrying, weight: {retry:e}}}, {{from: retrying, to: choosing, weight: 1}},
            {{from: choosing, to: down, weight: 1}}, {{from: choosing, to: lost, weight: {lose:e}}},
            {{from: choosing, to: up, weight: 1e9, priority: 0}}, {{from: down, to: up, after: deterministic(value = 8)}}]"
        ));
        let expected = [
            ("m.states()", 3.0),
            ("m.time_to(lost)", (1.0 + lose) / lose / rate + 8.0 / lose),
            ("m.accumulated_until(lost, firings(retry))", retry / lose),
            ("m.reach(inf, choosing)", 0.0),
        ];
        assert_values(&spec, 1e-8, &expected);
    }
}

#[test]
fn a_clock_sees_the_states_on_the_way() {
    let fields = |guard: &str| {
        format!(
            "variables: {{shock: 0..1, done: 0..1}}, transitions: [{{when: not done, rate: 0.01, set: {{shock: 1}}}},
            {{when: shock, weight: 1, set: {{shock: 0}}}}, {{when: {guard}, after: deterministic(value = 300), set: {{done: 1}}}}]"
        )
    };
    assert_values(&model(&fields("not done")), 1e-8, &[("m.time_to(done)", 300.0)]);
    assert_values(&model(&fields("not done and not shock")), 1e-8, &[("m.time_to(done)", 3_f64.exp_m1() / 0.01)]);
}

#[test]
fn firings_count_what_changes_nothing() {
    let spec = model(
        "variables: {stuck: 0..1}, transitions: [{when: not stuck, rate: 1e-6, set: {stuck: 1}},
        {name: test, after: deterministic(value = 24), set: {stuck: 0}}, {name: demand, rate: 1e-3}]",
    );
    let found = -(-24e-6_f64).exp_m1();
    let expected = [
        ("m.steady(firings(test))", 1.0 / 24.0),
        ("m.steady(stuck * firings(test))", found / 24.0),
        ("m.accumulated(2400, 50 * firings(test) + 2)", 5000.0 + 4800.0),
        ("m.steady(stuck * firings(demand))", 1e-3 * (1.0 - found / 24e-6)),
        ("m.accumulated_until(stuck, firings(demand))", 1000.0),
    ];
    assert_values(&spec, 1e-6, &expected);
    assert_refused(&spec, "m.steady(firings(tests))", "test");
    assert_refused(&spec, "m.at(1, firings(test))", "firings");
}

#[test]
fn a_family_of_like_parts_is_their_count() {
    let family = model(
        "variables: {x: {for: i in 1..6, in: 0..1}}, labels: {down: sum(x) >= 3}, transitions: [
        {for: i in 1..6, when: 'x[i] == 0', rate: 1e-7, set: {'x[i]': 1}},
        {for: i in 1..6, when: 'x[i] == 1', rate: 0.1 / sum(x), set: {'x[i]': 0}}]",
    );
    let count = model(
        "variables: {k: 0..6}, labels: {down: k >= 3}, transitions: [{when: k < 6, rate: 1e-7 * (6 - k), set: {k: k + 1}},
        {when: k > 0, rate: 0.1, set: {k: k - 1}}]",
    );
    for measure in ["m.steady(down)", "m.time_to(down)", "m.reach(262800, down)"] {
        assert_values(&family, 1e-9, &[(measure, value(&count, measure))]);
    }
    assert_values(&family, 0.0, &[("m.states()", 64.0)]);
    assert_refused(&family, "m.steady(x[7])", "x");
}

#[test]
fn a_trap_of_immediate_transitions_is_an_error() {
    let spec = model(
        "states: [a, b, c], transitions: [{from: a, to: b, rate: 1e-9}, {from: b, to: c, weight: 1, priority: 2},
        {from: c, to: b, weight: 1, priority: 2}, {from: c, to: a, weight: 1000}]",
    );
    assert_refused(&spec, "m.steady(a)", "trap");
}

#[test]
fn endless_queues_have_the_means_of_pollaczek_and_khinchine() {
    let services =
        [("rate: 1", 2.0), ("after: deterministic(value = 1)", 1.0), ("after: 'gamma(shape = 0.5, mean = 1)'", 3.0)];
    for (service, square) in services {
        for load in [1e-6, 0.5, 0.99] {
            let expected = [
                ("m.steady(n)", load + load * load * square / (2.0 * (1.0 - load))),
                ("m.steady(n == 0)", 1.0 - load),
                ("m.steady(firings(serve))", load),
            ];
            assert_values(&queue(load, service), 1e-6, &expected);
        }
    }
}

#[test]
fn an_endless_queue_keeps_its_far_tail() {
    let expected = [("m.steady(n >= 400)", 0.9_f64.powi(400)), ("m.states()", f64::INFINITY)];
    assert_values(&queue(0.9, "rate: 1"), 1e-6, &expected);
}

#[test]
fn an_unstable_queue_has_finite_times_but_no_long_run() {
    for load in [1.0, 1.001, 3.0] {
        assert_refused(&queue(load, "rate: 1"), "m.steady(n == 0)", "no long run");
    }
    let expected = [("m.time_to(n == 50)", 50.0 * 51.0 / 2.0), ("m.accumulated(100, firings(arrive))", 100.0)];
    assert_values(&queue(1.0, "rate: 1"), 1e-6, &expected);
}

#[test]
fn a_rare_slow_mode_is_not_cut_off() {
    // Catastrophes empty the queue. In the rare mode they come seldom, so that it has nearly all of the mean.
    let spec = model(
        "variables: {n: 0..inf, slow: 0..1}, transitions: [{rate: 1, set: {n: n + 1}},
        {when: not slow, rate: 10, branches: [{probability: 1e-7, set: {n: 0, slow: 1}}, {probability: 1 - 1e-7, set: {n: 0}}]},
        {when: slow, rate: 1e-3, set: {n: 0, slow: 0}}]",
    );
    let slow = 1e-6 / (1e-6 + 1e-3);
    assert_values(&spec, 1e-6, &[("m.steady(n)", 1000.0 * slow + 0.1 * (1.0 - slow))]);
}

#[test]
fn a_queue_that_is_unstable_only_far_out_has_no_long_run() {
    assert_refused(&queue(0.5, "rate: 1 / (1 + n / 3000)"), "m.steady(n)", "`n`");
}

#[test]
fn immediate_transitions_may_pass_the_first_cut() {
    let spec = model(
        "variables: {n: 0..inf, go: 0..1}, transitions: [{when: n == 0, rate: 1, set: {go: 1}}, {when: n > 0, rate: 1, set: {n: n - 1}},
        {when: go and n < 100, weight: 1, set: {n: n + 1}}, {when: go and n >= 100, weight: 1, set: {go: 0}}]",
    );
    assert_values(&spec, 1e-9, &[("m.steady(n)", 50.0)]);
}
