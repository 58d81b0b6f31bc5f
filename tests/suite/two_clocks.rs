//! Two general clocks at once, against phase-type twins, closed forms and simulation.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use relitab::Spec;

use crate::fixture::*;

/// Laws with the mean `#`: fixed, with a density that is infinite at 0, with jumps, narrow, and with a long tail.
const LAWS: [&str; 7] = [
    "deterministic(value = #)",
    "weibull(shape = 0.5, mean = #)",
    "uniform(min = # / 2, max = 1.5 * #)",
    "lognormal(sigma = 1.2, mean = #)",
    "gamma(shape = 0.3, mean = #)",
    "weibull(shape = 6, mean = #)",
    "discrete([# / 2, 2.5 * #], [0.75, 0.25])",
];

/// Models with the clocks `A` and `B`, the rate `lam`, and a label `down`.
const TWO_CREWS: &str = "variables: {f: 0..3, a: 0..1, b: 0..1}, labels: {down: f == 3}, transitions: [
    {when: f < 3, rate: (3 - f) * lam, set: {f: f + 1}},
    {when: a == 0 and f > b, weight: 1, priority: 2, set: {a: 1}}, {when: b == 0 and f > a, weight: 1, set: {b: 1}},
    {when: a, after: A, set: {f: f - 1, a: 0}}, {when: b, after: B, set: {f: f - 1, b: 0}}]";
const PREEMPTION: &str = "variables: {h: 0..1, l: 0..2}, labels: {down: h and l == 2}, transitions: [
    {when: not h, rate: lam, set: {h: 1}}, {when: l < 2, rate: 2 * lam, set: {l: l + 1}},
    {when: h, after: A, set: {h: 0}}, {when: l > 0 and not h, after: B, resume: true, set: {l: l - 1}}]";
const QUEUE: &str = "variables: {q: 0..3}, labels: {down: q == 3}, transitions: [
    {after: A, set: {q: 'min(q + 1, 3)'}}, {when: q > 0, after: B, set: {q: q - 1}}, {when: q > 1, rate: lam, set: {q: q - 1}}]";
const BREAKDOWNS: &str = "variables: {off: 0..1, q: 0..2}, labels: {down: q == 2}, transitions: [
    {rate: 'if(off, 0.1, lam)', set: {off: 1 - off}}, {after: A, set: {q: 'min(q + 1, 2)'}},
    {when: q > 0 and not off, after: B, resume: true, set: {q: q - 1}}]";
const COLD_STANDBY: &str = "variables: {f: 0..2, e: 0..1}, labels: {down: f == 2}, transitions: [
    {when: f < 2, after: A, set: {f: f + 1}}, {when: f > 0, after: B, set: {f: f - 1}}, {rate: lam, set: {e: 1 - e}}]";

fn with_clocks(fields: &str, [first, second]: [&str; 2], rate: f64) -> Spec {
    spec(&format!(
        "parameters: {{A: '{first}', B: '{second}', lam: {rate:e}}}\nmodels:\n  m: {{{}}}",
        fields.replace('\n', " ")
    ))
}

fn of_mean(law: &str, mean: f64) -> String {
    law.replace('#', &format!("{mean:e}"))
}

/// A model with two gamma laws whose shapes are all but whole, and the Markov chain of the Erlang laws beside them.
fn twins(fields: &str, means: [f64; 2], rate: f64, random: &mut Pcg64Mcg) -> [Spec; 2] {
    let shapes = [random.random_range(2..5), random.random_range(2..5)];
    ["gamma(shape = k + 1e-11, mean = #)", "erlang(shape = k, mean = #)"].map(|law| {
        let [first, second] = [0, 1].map(|clock| of_mean(law, means[clock]).replace('k', &shapes[clock].to_string()));
        with_clocks(fields, [&first, &second], rate)
    })
}

#[track_caller]
fn assert_exact(spec: &Spec, expression: &str, expected: f64) {
    let found = ok(relitab::eval(spec, expression));
    assert_eq!(found.error, None, "{expression}");
    assert!(
        (found.value - expected).abs() <= found.bound + 1e-9 * expected,
        "{expression}: {found:?}, not {expected:e}"
    );
    assert!(found.bound <= 1e-6 * expected, "{expression}: {found:?}");
}

#[test]
fn running_and_paused_clocks_agree_with_their_phase_type_twins() {
    let mut random = Pcg64Mcg::seed_from_u64(1);
    for (fields, longer) in [(TWO_CREWS, 0.0), (PREEMPTION, 0.0), (QUEUE, 1.0), (BREAKDOWNS, 1.0), (COLD_STANDBY, 5.0)]
    {
        for _ in 0..2 {
            let (repair, rate) = (random.random_range(1.0..50.0), 10_f64.powf(random.random_range(-6.0..-2.0)));
            let other = repair * 10_f64.powf(random.random_range(0.0..0.5_f64.max(longer)));
            let [general, chain] = twins(fields, [other, repair], rate, &mut random);
            for measure in [
                "m.steady(down)",
                "m.frequency(not down, down)",
                "m.time_to(down)",
                "m.time_to_transform(1e-5, down)",
                "m.laplace(1e-3, down)",
            ] {
                assert_exact(&general, measure, value(&chain, measure));
            }
        }
    }
}

#[test]
fn moments_and_rewards_up_to_a_target_agree_with_their_twins() {
    let [general, chain] = twins(TWO_CREWS, [8.0, 30.0], 1e-4, &mut Pcg64Mcg::seed_from_u64(2));
    for measure in ["m.time_to_moment(3, down)", "m.accumulated_until(down, a + 2 * b)", "m.first(down, b and f == 1)"]
    {
        assert_exact(&general, measure, value(&chain, measure));
    }
}

#[test]
fn two_units_with_crews_of_their_own_are_independent() {
    let fields = "variables: {a: 0..1, b: 0..1}, transitions: [{when: not a, rate: lam, set: {a: 1}}, {when: a, after: A, set: {a: 0}},
        {when: not b, rate: 3 * lam, set: {b: 1}}, {when: b, after: B, set: {b: 0}}]";
    for (index, first) in LAWS.iter().enumerate() {
        let rate = 10_f64.powi(-2 - index as i32);
        let spec = with_clocks(fields, [&of_mean(first, 8.0), &of_mean(LAWS[index * 3 % 7], 24.0)], rate);
        let down = |load: f64| load / (1.0 + load);
        assert_exact(&spec, "m.steady(a and b)", down(8.0 * rate) * down(72.0 * rate));
        assert_exact(&spec, "m.sojourn(a and b)", 6.0);
    }
}

/// A cycle lasts max(X, Y), and the pair is down for (Y - X)⁺ of it.
#[test]
fn a_cold_standby_is_down_for_the_excess_of_its_repairs() {
    for (index, life) in LAWS.iter().enumerate().skip(1).take(5) {
        let (life, repair) = (of_mean(life, [1e5, 1e5, 3.0, 1e2, 1e5, 10.0][index]), of_mean(LAWS[index % 4 + 1], 1.0));
        let spec = with_clocks(COLD_STANDBY, [&life, &repair], 0.0);
        let excess = value(&spec, "integral(t in 0..inf, cdf(A, t) * survival(B, t))");
        assert_exact(&spec, "m.steady(down)", excess / (value(&spec, "mean(A)") + excess));
    }
}

#[test]
fn clocks_that_start_together_agree_with_their_twins_at_finite_times() {
    let mut random = Pcg64Mcg::seed_from_u64(3);
    for life in [100.0, 5000.0, 1e5] {
        let [general, chain] = twins(COLD_STANDBY, [life, 24.0], 1e-3, &mut random);
        for measure in ["m.at(5000, down and e)", "m.reach(175200, down)", "m.accumulated(87600, f)"] {
            assert_exact(&general, measure, value(&chain, measure));
        }
    }
}

#[test]
fn a_fixed_repair_beside_a_general_life_has_its_closed_form_at_first() {
    let spec = with_clocks(COLD_STANDBY, ["weibull(shape = 0.7, scale = 500)", "deterministic(value = 24)"], 0.0);
    // Until the first repair can have ended, the pair is down once both lives have.
    assert_exact(&spec, "m.at(20, down)", value(&spec, "integral(x in 0..20, pdf(A, x) * cdf(A, 20 - x))"));
    assert_exact(&spec, "m.at(262800, down)", value(&spec, "m.steady(down)"));
}

#[test]
fn laws_without_twins_agree_with_simulation() {
    for (index, fields) in [TWO_CREWS, PREEMPTION, QUEUE, BREAKDOWNS, COLD_STANDBY].into_iter().enumerate() {
        let (first, second) = (of_mean(LAWS[index], 12.0), of_mean(LAWS[(index + 5) % 7], 10.0));
        let exact = with_clocks(fields, [&first, &second], 0.03);
        let forced =
            "simulation: {force: true, relative_error: 0.005}\nexperiments: {e: {measures: {U: m.steady(down)}}}";
        let parameters = format!("parameters: {{A: '{first}', B: '{second}', lam: 0.03}}");
        let simulated = spec(&format!("{parameters}\n{forced}\nmodels:\n  m: {{{}}}", fields.replace('\n', " ")));
        let found = ok(relitab::eval(&exact, "m.steady(down)"));
        assert_eq!(found.error, None);
        assert_close(column(&simulated, "e", "U")[0], found.value, 0.0125, fields);
    }
}

#[test]
fn four_crews_are_simulated_at_ten_years() {
    let spec = model(
        "variables: {x: {for: i in 1..4, in: 0..1}}, transitions: [{for: i in 1..4, when: 'x[i] == 0', rate: 1e-4, set: {'x[i]': 1}},
        {for: i in 1..4, when: 'x[i] == 1', after: 'lognormal(sigma = 0.5, mean = 5 * i)', set: {'x[i]': 0}}]",
    );
    let expected: f64 = [5e-4, 1e-3, 1.5e-3, 2e-3].iter().map(|load| load / (1.0 + load)).product();
    assert_close(value(&spec, "m.at(87600, sum(x) == 4)"), expected, 0.025, "four crews");
}

#[test]
fn a_rare_state_is_simulated_at_a_late_time_while_lives_are_running() {
    let spec = spec(
        "simulation: {relative_error: 0.03}\nmodels:\n  m: {variables: {x: {for: i in 1..2, in: 0..1}}, transitions: [
        {for: i in 1..2, when: 'x[i] == 0', after: 'weibull(shape = 1.5, mean = 5000)', set: {'x[i]': 1}},
        {for: i in 1..2, when: 'x[i] == 1', after: 'uniform(min = 2, max = 8)', set: {'x[i]': 0}}]}",
    );
    assert_close(value(&spec, "m.at(87600, sum(x) == 2)"), (5.0_f64 / 5005.0).powi(2), 0.075, "two units");
}

#[test]
fn a_nearly_fixed_cycle_drifts_through_the_periods_of_a_schedule() {
    let unit = |period: f64, life: f64, more: &str| {
        model(&format!(
            "variables: {{b: 0..2}}, transitions: [{{name: test, after: deterministic(value = {period})}}, {more}
            {{when: b == 0, after: deterministic(value = {life}), set: {{b: 1}}}},
            {{when: b == 1, after: 'uniform(min = 1, max = 3)', set: {{b: {}}}}}]",
            if more.is_empty() { 0 } else { 2 }
        ))
    };
    for (period, life) in [(24.0, 100.0), (1008.0, 100.0), (8760.0, 720.0)] {
        assert_values(&unit(period, life, ""), 1e-6, &[("m.steady(b == 1)", 2.0 / (life + 2.0))]);
    }
    // A cycle of forty periods needs too fine a mesh, and is simulated.
    let found = ok(relitab::eval(&unit(24.0, 1000.0, ""), "m.steady(b == 1)"));
    assert!((found.value - 2.0 / 1002.0).abs() <= 1.5 * found.error.unwrap(), "{found:?}");
    // With a short exponential wait too, the periods are followed first, and must not be taken for alike.
    let waiting = unit(24.0, 100.0, "{when: b == 2, rate: 10, set: {b: 0}},");
    assert_values(&waiting, 1e-6, &[("m.steady(b == 1)", 2.0 / 102.1)]);
}

#[test]
fn a_simulated_long_run_covers_many_cycles_of_a_nearly_fixed_time() {
    let spec = spec(
        "simulation: {force: true, relative_error: 0.002}\nmodels:\n  m: {variables: {b: 0..1}, transitions: [
        {name: test, after: deterministic(value = 24)}, {when: not b, rate: 1e-5, set: {b: 1}},
        {when: not b, after: deterministic(value = 1000), set: {b: 1}}, {when: b, after: 'uniform(min = 1, max = 3)', set: {b: 0}}]}",
    );
    let found = ok(relitab::eval(&spec, "m.steady(b)"));
    assert!((found.value - 2.0 / (2.0 - (-0.01_f64).exp_m1() / 1e-5)).abs() <= 1.5 * found.error.unwrap(), "{found:?}");
}
