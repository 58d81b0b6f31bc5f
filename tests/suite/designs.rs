//! Best designs against enumeration and closed forms.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use relitab::{Spec, Verdict};

use crate::fixture::*;

/// A spec whose optimum `o` has some fields.
fn optimum(fields: &str) -> Spec {
    spec(&format!("optima:\n  o: {{{fields}}}"))
}

/// Every list of `length` whole numbers from 1 to `most`.
fn all_designs(length: usize, most: usize) -> impl Iterator<Item = Vec<f64>> {
    let digits = move |number: usize| (0..length).map(move |place| (number / most.pow(place as u32) % most + 1) as f64);
    (0..most.pow(length as u32)).map(move |number| digits(number).collect())
}

/// The unreliability of five stages, from that of each.
type Unreliability = fn(&[f64]) -> f64;

const SERIES: (&str, Unreliability) =
    ("1 - prod(i in 1..5, 1 - F(i))", |f| -f.iter().map(|each| (-each).ln_1p()).sum::<f64>().exp_m1());
const BRIDGE: (&str, Unreliability) = (
    "F(5) * (F(1) + F(2) - F(1) * F(2)) * (F(3) + F(4) - F(3) * F(4)) \
     + (1 - F(5)) * (F(1) * F(3) + F(2) * F(4) - F(1) * F(2) * F(3) * F(4))",
    |f| {
        let either = |first: f64, second: f64| first + second - first * second;
        f[4] * either(f[0], f[1]) * either(f[2], f[3]) + (1.0 - f[4]) * either(f[0] * f[2], f[1] * f[3])
    },
);

#[test]
fn a_random_allocation_is_the_best_of_all() {
    let mut random = Pcg64Mcg::seed_from_u64(28);
    for (formula, unreliability) in [SERIES, BRIDGE].repeat(20) {
        let decades = random.random_range(1.0..9.0);
        let q: Vec<f64> = (0..5).map(|_| 10_f64.powf(-random.random_range(0.3..decades))).collect();
        let [price, mass] = [(); 2].map(|()| Vec::from_iter((0..5).map(|_| f64::from(random.random_range(1..10)))));
        let [budget, limit] =
            [&price, &mass].map(|each| (each.iter().sum::<f64>() * random.random_range(1.0..4.0)).ceil());

        let total =
            |each: &[f64], n: &[f64], power: i32| each.iter().zip(n).map(|(c, n)| c * n.powi(power)).sum::<f64>();
        let least = all_designs(5, 4)
            .filter(|n| total(&price, n, 1) <= budget && total(&mass, n, 2) <= 2.0 * limit)
            .map(|n| unreliability(&Vec::from_iter(q.iter().zip(n).map(|(q, n)| q.powf(n)))))
            .fold(f64::INFINITY, f64::min);

        let text = format!(
            "parameters:\n  q: {q:?}\n  price: {price:?}\n  mass: {mass:?}\n  F(i): q[i]^n[i]\n  Q: {formula}
optima:\n  o:\n    minimise: Q\n    over:\n      n: {{for: i in 1..5, in: whole 1..4}}\n    subject_to:
      - sum(i in 1..5, price[i] * n[i]) <= {budget}\n      - sum(i in 1..5, mass[i] * n[i]^2) <= 2 * {limit}"
        );
        assert_close(value(&spec(&text), "o.value(Q)"), least, 1e-12, &text);
    }
}

#[test]
fn a_random_mixed_design_is_the_best_of_its_closed_forms() {
    // Within a budget B for tests at the prices c, the least sum of w T is (sum of sqrt(w c))² / B.
    let mut random = Pcg64Mcg::seed_from_u64(29);
    for _ in 0..20 {
        let rates = [(); 3].map(|()| 10_f64.powf(random.random_range(-9.0..-4.0)));
        let prices = [(); 3].map(|()| 10_f64.powf(random.random_range(1.0..4.0)));
        let budget = random.random_range(3.5..9.0);
        let risk = |n: Vec<f64>| {
            let roots = (0..3).map(|i| (rates[i] / n[i].powi(2) * prices[i]).sqrt());
            let left = budget - n.iter().sum::<f64>();
            if left > 0.0 { roots.sum::<f64>().powi(2) / left } else { f64::INFINITY }
        };
        let text = format!(
            "parameters:\n  lam: {rates:?}\n  c: {prices:?}\n  risk: sum(i in 1..3, lam[i] * T[i] / n[i]^2)
optima:\n  o:\n    minimise: risk\n    subject_to: ['sum(i in 1..3, n[i] + c[i] / T[i]) <= {budget}']\n    over:
      n: {{for: i in 1..3, in: whole 1..4}}\n      T: {{for: i in 1..3, in: 0..inf}}"
        );
        let least = all_designs(3, 4).map(risk).fold(f64::INFINITY, f64::min);
        assert_close(value(&spec(&text), "o.value(risk)"), least, 1e-8, &text);
    }
}

#[test]
fn real_optima_are_found_without_a_start_or_a_scale() {
    let cases = [
        ("minimise: 100 * (y - x^2)^2 + (1 - x)^2, over: {x: -inf..inf, y: -inf..inf}", 1.0),
        ("maximise: x * y, over: {x: 0..inf, y: 0..inf}, subject_to: [1e9 * x + y / 1e9 == 2]", 1e-9),
        (
            "maximise: 3 * x + 2 * y, over: {x: 0..inf, y: 0..inf}, subject_to: [x + y <= 4, x + 3 * y <= 6, x <= 3.5]",
            3.5,
        ),
        ("minimise: 'max(x + y, 3 - x, 2 - y)', over: {x: -9..9, y: -9..9}", 4.0 / 3.0),
        ("minimise: x, over: {x: 0..1000, y: 0..1000}, subject_to: [(x - 700)^2 + (y - 20)^2 <= 1e-6]", 699.999),
    ];
    for (fields, x) in cases {
        assert_close(value(&optimum(fields), "o.value(x)"), x, 1e-7, fields);
    }
    assert_values(&spec(""), 1e-12, &[("minimum(x in 0..inf, n in whole 1..9, x + 8 / (n * x) + n)", 2.0 + 4.0)]);
}

#[test]
fn an_optimum_reads_an_earlier_one() {
    let spec = spec(
        "optima:\n  first: {minimise: x + 4 / x + (y - 1)^2, over: {x: 0..inf, y: 0..5}}
  second: {minimise: u + first.value(x) / u + (v - first.value(y))^2, over: {u: 0..inf, v: 0..5}}",
    );
    assert_values(&spec, 1e-7, &[("second.value(u)", 2_f64.sqrt()), ("second.value(v)", 1.0)]);
}

#[test]
fn a_problem_without_an_answer_is_refused() {
    let cases = [
        ("minimise: n, over: {n: whole 1..5, k: whole 1..5}, subject_to: [n + k >= 12]", "the nearest is n = 5, k = 5"),
        ("minimise: x, over: {x: 0..1, y: 0..1}, subject_to: [x + y >= 3]", "no design"),
        ("minimise: 1 / (x - 1), over: {x: 0..3}", "infinite at x = 1"),
        ("minimise: 2 * x + 5 / (x - 1) + y, over: {x: 0.1..9, y: 0..1}", "infinite at x = 1"),
        ("minimise: 1 / x + y, over: {x: 1..inf, y: 0..1}", "inf"),
    ];
    for (fields, message) in cases {
        assert_refused(&optimum(fields), "o.value(1)", message);
    }
}

/// The verdict on a print of an expression at the optimum.
fn verdict(fields: &str, expression: &str, printed: &str) -> Verdict {
    let experiment =
        format!("measures: {{m: o.value({expression})}}, published: [{{where: T, values: \"m\\n{printed}\"}}]");
    ok(try_report(&format!("optima:\n  o: {{{fields}}}\nexperiments:\n  e: {{{experiment}}}"))).values[0].verdict
}

#[test]
fn only_a_proof_refutes_a_print_that_is_better() {
    let proved = "maximise: n * k, over: {n: whole 1..9, k: whole 1..9}, subject_to: [2 * n + 3 * k <= 24]";
    assert_eq!(verdict(proved, "n * k", "24"), Verdict::Match);
    assert_eq!(verdict(proved, "n * k", "25"), Verdict::Mismatch);
    let searched = "maximise: x * y, over: {x: 1..9, y: 1..9}, subject_to: [2 * x + 3 * y <= 24]";
    assert_eq!(verdict(searched, "x * y", "24.3"), Verdict::Inconclusive);
    assert_eq!(verdict(searched, "x * y", "23.7"), Verdict::Mismatch);
}

#[test]
fn a_print_of_another_equal_optimum_is_no_mismatch() {
    let tied = "maximise: n * k, over: {n: whole 1..9, k: whole 1..9}, subject_to: [n + k <= 7]";
    assert!(["3", "4"].iter().all(|printed| verdict(tied, "n", printed) != Verdict::Mismatch));
    assert_eq!(verdict(tied, "n * k", "11"), Verdict::Mismatch);
    let at_zero = "minimise: (x^2 - 1)^2 + (y - 2)^2, over: {x: -3..3, y: 0..5}";
    assert!(["1.000", "-1.000"].iter().all(|printed| verdict(at_zero, "x", printed) != Verdict::Mismatch));
}

#[test]
fn an_objective_that_moves_in_steps_keeps_its_digits() {
    let tests = "minimise: 500 * ceil(87600 / T), over: {T: 100..87600}, subject_to: [1e-6 * T / 2 <= 0.005]";
    assert_eq!(verdict(tests, "500 * ceil(87600 / T)", "4500"), Verdict::Match);
}

#[test]
fn the_appendix_states_a_problem_and_its_binding_constraints() {
    let text = "spec: 1\noptima:
  o: {maximise: n * k, over: {n: whole 1..9, k: whole 1..9}, subject_to: [2 * n + 3 * k <= 24, n <= 8]}
experiments:\n  e: {measures: {units: o.value(n)}}";
    let folder = Folder::with("s.yaml", text);
    folder.relitab(&["run", "s.yaml"], 0);
    let page = folder.read("outputs/s/appendix.html");
    for words in ["binding", "It is proved"] {
        assert_contains(&page, words);
    }
}
