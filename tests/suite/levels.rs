//! Blocks with levels and the laws that models give, against enumeration and closed forms.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::fixture::*;

/// A number as a function of the levels of some blocks.
type Output = fn(&[f64]) -> f64;

/// Each combination of the levels of some blocks, with its probability.
fn combinations(blocks: &[[Vec<f64>; 2]]) -> Vec<(Vec<f64>, f64)> {
    blocks.iter().fold(vec![(Vec::new(), 1.0)], |all, [levels, shares]| {
        let extended = |(values, probability): &(Vec<f64>, f64)| {
            Vec::from_iter(
                levels
                    .iter()
                    .zip(shares)
                    .map(|(level, share)| ([&values[..], &[*level]].concat(), probability * share)),
            )
        };
        all.iter().flat_map(extended).collect()
    })
}

#[test]
fn numbers_over_levels_have_the_law_of_an_enumeration() {
    let outputs: [(&str, Output); 4] = [
        ("min(a + b, c + d, 2 * e)", |x| (x[0] + x[1]).min(x[2] + x[3]).min(2.0 * x[4])),
        ("min(a + b, a + c) + (d > 0) * e", |x| (x[0] + x[1]).min(x[0] + x[2]) + f64::from(x[3] > 0.0) * x[4]),
        ("a + a + b - c + if(d, e, a)", |x| 2.0 * x[0] + x[1] - x[2] + if x[3] != 0.0 { x[4] } else { x[0] }),
        ("100 - max(a, b) * c", |x| 100.0 - x[0].max(x[1]) * x[2]),
    ];
    let mut random = Pcg64Mcg::seed_from_u64(1);
    for (output, function) in outputs.into_iter().cycle().take(16) {
        let mut block = || {
            let count = random.random_range(1..5);
            let mut shares = Vec::from_iter((1..count).map(|_| 10_f64.powf(random.random_range(-9.0..-0.6))));
            shares.insert(random.random_range(0..count), 1.0 - shares.iter().sum::<f64>());
            [Vec::from_iter((0..count).map(|_| f64::from(random.random_range(0..6) * 5))), shares]
        };
        let blocks = [block(), block(), block(), block(), block()];
        let written = ('a'..)
            .zip(&blocks)
            .map(|(name, [levels, shares])| format!("{name}: {{levels: {levels:?}, probabilities: {shares:?}}}"));
        let spec =
            model(&format!("blocks: {{{}}}, labels: {{out: '{output}'}}", written.collect::<Vec<_>>().join(", ")));

        let all = combinations(&blocks);
        let mean =
            |of: &dyn Fn(f64) -> f64| all.iter().map(|(levels, share)| share * of(function(levels))).sum::<f64>();
        for level in [0.0, 10.0, 35.0] {
            let below = mean(&|output| f64::from(output <= level));
            let expected = [
                (format!("m.probability(out <= {level})"), below),
                (format!("cdf(m.law_of(out), {level})"), below),
                (
                    format!("expectation(x in m.law_of(out), max({level} - x, 0))"),
                    mean(&|output| (level - output).max(0.0)),
                ),
                (
                    format!("expectation(x in m.law_of(out), max(0, x - {level}))"),
                    mean(&|output| (output - level).max(0.0)),
                ),
            ];
            expected.iter().for_each(|(expression, expected)| assert_values(&spec, 1e-11, &[(expression, *expected)]));
        }
    }
}

#[test]
fn a_block_with_levels_is_checked_and_has_no_cut_sets() {
    let with = |shares: &str| model(&format!("blocks: {{a: {{levels: [0, 1, 2], probabilities: {shares}}}}}"));
    assert_refused(&with("[0.5, 0.5]"), "m.probability(a)", "differ: 2 and 3");
    assert_refused(&with("[0.5, 0.4, 0.2]"), "m.probability(a)", "sum to 1.1");
    assert_refused(&with("[0.5, 0.7, -0.2]"), "m.probability(a)", "negative");
    for measure in ["m.cut_sets(a < 2)", "m.birnbaum(a < 2, a)", "m.signature(1, not a)"] {
        assert_refused(&with("[0.5, 0.3, 0.2]"), measure, "`a` has levels");
    }
}

#[test]
fn a_discrete_law_is_its_table() {
    let spec = spec("parameters: {d: 'discrete([3, 0.1 + 0.2, 3, 7], [0.25, 1e-20, 0.25, 0.5 - 1e-20])'}");
    let expected = [
        ("cdf(d, 0.3)", 1e-20),
        ("pdf(d, 3)", 0.5),
        ("mean(d)", 5.0),
        ("quantile(d, 0.4)", 3.0),
        ("mean(truncated(d, 4, 9))", 7.0),
    ];
    assert_values(&spec, 1e-12, &expected);
    assert_refused(&spec, "mean(discrete([1, 2], [0.5, 0.6]))", "sum to 1.1");
}

#[test]
fn the_life_of_a_repaired_pair_keeps_its_digits_in_both_tails() {
    let mut random = Pcg64Mcg::seed_from_u64(2);
    for _ in 0..4 {
        let [rate, repair] = [-9.0..-3.0, -2.0..0.0].map(|range| 10_f64.powf(random.random_range(range)));
        let spec = model(&format!(
            "variables: {{k: 0..2}}, transitions: [{{when: k < 2, rate: (2 - k) * {rate:e}, set: {{k: k + 1}}}},
            {{when: k == 1, rate: {repair:e}, set: {{k: 0}}}}]"
        ));
        // The life is the sum of two exponential times, whose rates have this sum and this product.
        let (sum, product) = (3.0 * rate + repair, 2.0 * rate * rate);
        let fast = (sum + (sum * sum - 4.0 * product).sqrt()) / 2.0;
        let slow = product / fast;
        let expected = [
            ("mean(m.life(k == 2))".to_owned(), sum / product),
            ("cdf(m.life(k == 2), 1e-9)".to_owned(), product * 0.5e-18),
            (
                "pdf(m.life(k == 2), 24)".to_owned(),
                product * (-slow * 24.0).exp() * -((slow - fast) * 24.0).exp_m1() / (fast - slow),
            ),
            (format!("survival(m.life(k == 2), {:e})", 300.0 / slow), (-300_f64).exp() * fast / (fast - slow)),
            (format!("hazard(m.life(k == 2), {:e})", 300.0 / slow), slow),
        ];
        expected.iter().for_each(|(expression, expected)| assert_values(&spec, 1e-7, &[(expression, *expected)]));
    }
}

#[test]
fn a_life_has_masses_at_the_start_at_a_deadline_and_at_infinity() {
    let spec = model(
        "states: [up, down, safe], initial: {up: 0.9, down: 0.1}, transitions: [{from: up, to: down, rate: 1e-4},
        {from: up, after: deterministic(value = 1000), branches: [{probability: 0.25, to: down}, {probability: 0.75, to: safe}]}]",
    );
    let survives = 0.9 * (-0.1_f64).exp();
    let expected = [
        ("cdf(m.life(down), 0)", 0.1),
        ("hazard(m.life(down), 500)", 1e-4),
        ("pdf(m.life(down), 1000)", 0.25 * survives),
        ("survival(m.life(down), 1e9)", 0.75 * survives),
        ("mean(m.life(down))", f64::INFINITY),
        ("quantile(m.life(down), 0.9)", f64::INFINITY),
        ("mean(m.life(false))", f64::INFINITY),
    ];
    assert_values(&spec, 1e-7, &expected);
}

#[test]
fn a_part_whose_life_may_never_end_may_never_fail() {
    let spec = spec(
        "parameters: {d: 'discrete([5, inf], [0.25, 0.75])'}\nmodels:\n  tree: {events: {a: {life: d}}}
  m: {states: [up, down], transitions: [{from: up, to: down, after: d}]}",
    );
    let expected = [("tree.steady(a)", 0.25), ("tree.time_to(a)", f64::INFINITY), ("m.reach(10, down)", 0.25)];
    assert_values(&spec, 1e-9, &expected);
    assert_refused(&spec, "m.steady(down)", "may never fire");
}

/// With a the mean count of failures in the time up and b that of repairs in the allowance, the unit is down for longer
/// if it has more failures than repairs (Takács, 1957).
#[test]
fn the_downtime_of_one_unit_has_the_law_of_takacs() {
    let mut random = Pcg64Mcg::seed_from_u64(3);
    for _ in 0..8 {
        let [rate, repair, time, allowance] =
            [-9.0..-3.5, -2.0..0.0, 3.0..5.4, 0.0..2.0].map(|range| 10_f64.powf(random.random_range(range)));
        let spec = model(&format!(
            "states: [up, down], transitions: [{{from: up, to: down, rate: {rate:e}}}, {{from: down, to: up, rate: {repair:e}}}]"
        ));
        let (failures, repairs) = (rate * (time - allowance), repair * allowance);
        let longer = format!(
            "sum(n in 0..600, pdf(poisson(mean = {repairs:e}), n) * survival(poisson(mean = {failures:e}), n))"
        );
        let found = ok(relitab::eval(&spec, &format!("1 - m.accumulated_cdf({time:e}, down, {allowance:e})")));
        assert!((found.value - value(&spec, &longer)).abs() <= 1e-9 * found.value + 1e-36, "{found:?}");
    }
}

#[test]
fn the_steps_in_a_set_are_binomial_where_they_are_independent() {
    let spec = model("time: discrete, states: [a, b], initial: {a: 0.7, b: 0.3}, matrix: [[0.7, 0.3], [0.7, 0.3]]");
    let expected = value(&spec, "sum(k in 0..4, binomial(20, k) * 0.3^k * 0.7^(20 - k))");
    assert_values(&spec, 1e-12, &[("m.accumulated_cdf(20, b, 4.5)", expected), ("m.accumulated_cdf(20, b, 20)", 1.0)]);
}
