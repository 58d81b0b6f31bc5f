//! Rounding decides nothing: the decimals count as they are typed.

use relitab::ErrorKind;

use crate::fixture::*;

#[test]
fn comparisons_and_jumps_follow_the_decimals() {
    assert_values(
        &spec(""),
        0.0,
        &[
            ("0.07 * 100", 7.0),
            ("1 - 0.7 - 0.3", 0.0),
            ("0.1 + 0.2 == 0.3", 1.0),
            ("0.1 + 0.2 == 0.30000000000000004", 0.0),
            ("0.1000000000000000000001 > 0.1", 1.0),
            ("2^53 + 1 > 2^53", 1.0),
            ("floor(0.3 / 0.1) + ceil(0.07 * 100) + round(0.35 / 0.1)", 14.0),
            ("mod(1, 0.1)", 0.0),
            ("if(1 - 0.9 - 0.1, 1, 2)", 2.0),
            ("[10, 20, 30][0.3 / 0.1] + sum(i in 1..0.3 / 0.1, i) + factorial(0.3 / 0.1)", 42.0),
            ("(-2)^(0.3 / 0.1)", -8.0),
            ("sqrt(1 - 0.9 - 0.1)", 0.0),
            ("1 / (1 - 0.7 - 0.3)", f64::INFINITY),
            ("floor(ln(1000) / ln(10)) + (sqrt(2)^2 == 2)", 4.0),
            ("floor(ln(1000 - 1e-60) / ln(10))", 2.0),
            ("sum(i in 1..1000, 0.1) == 100", 1.0),
            ("moment(pareto(shape = 0.1 * 3 * 10, scale = 1), 3)", f64::INFINITY),
            ("moment(uniform(min = 0.1 * 3, max = 0.3), 1)", 0.3),
        ],
    );
}

#[test]
fn no_pair_of_shares_that_sum_to_one_leaves_a_rate_but_a_true_remainder_stays() {
    let with_shares = |first: &str, second: &str| {
        model(&format!(
            "states: [up, safe, lost], transitions: [{{from: up, to: safe, rate: 1}}, {{from: safe, to: up, rate: 1}},
             {{from: up, to: lost, rate: 1 - {first} - {second}}}]"
        ))
    };
    for percent in 1..100 {
        let spec = with_shares(&format!("0.{percent:02}"), &format!("0.{:02}", 100 - percent));
        assert_values(&spec, 0.0, &[("m.states()", 2.0), ("m.steady(up)", 0.5)]);
    }
    // Each visit to `up` ends in `lost` with probability 1e-12, and a round trip takes 2.
    assert_values(&with_shares("0.7", "0.299999999999"), 1e-9, &[("m.time_to(lost)", 2e12), ("m.steady(lost)", 1.0)]);
}

#[test]
fn a_threshold_on_a_large_model_is_met_in_the_state_that_ties_with_it() {
    let spec = model("variables: {x: 0..9000}, transitions: [{when: 0.1 * x < 700.3, rate: 1, set: {x: x + 1}}]");
    assert_values(&spec, 1e-9, &[("m.states()", 7004.0), ("m.time_to(0.07 * x >= 490)", 7000.0)]);
}

#[test]
fn measures_that_are_equal_compare_as_equal() {
    let spec = model("states: [up, down], matrix: [[rest, 0.1], [0.7, rest]]");
    let ties = ["m.steady(up) == 0.875", "m.steady(up) + m.steady(down) == 1", "m.at(3, up) + m.at(3, down) == 1"];
    assert_values(&spec, 0.0, &ties.map(|tie| (tie, 1.0)));
    assert_values(&spec, 0.0, &[("m.steady(up) < 0.875 + 1e-30", 1.0)]);
}

#[test]
fn a_value_of_an_axis_keeps_its_exact_meaning() {
    let spec = spec("experiments: {e: {sweep: {c: [1/3, 0.333333333333333]}, measures: {is_a_third: 3 * c == 1}}}");
    assert_eq!(column(&spec, "e", "is_a_third"), [1.0, 0.0]);
}

#[test]
fn a_decision_that_is_too_long_to_settle_is_refused_and_a_value_is_not() {
    let sum = "sum(i in 1..1e6, 0.1)";
    assert_eq!(relitab::eval(&spec(""), &format!("{sum} == 1e5")).unwrap_err().kind(), ErrorKind::Accuracy);
    assert_close(value(&spec(""), &format!("{sum} - 99999")), 1.0, 1e-4, "a long sum");
}
