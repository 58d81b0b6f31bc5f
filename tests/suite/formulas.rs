//! The verdicts on formulas.

use relitab::Verdict::{self, *};
use relitab::{FormulaCheck, Spec};
use serde_yaml::Value;

use crate::fixture::*;
use crate::papers::PAPERS;

fn try_formula(fields: &str) -> Result<FormulaCheck, relitab::Error> {
    let unit = "models:\n  m: {states: [up, down], matrix: [[rest, a], [b, rest]]}\n";
    Ok(try_report(&format!("parameters: {{a: 1, b: 1}}\n{unit}formulas:\n  - {{where: F, {fields}}}"))?
        .formulas
        .remove(0))
}

fn availability(fields: &str) -> FormulaCheck {
    ok(try_formula(&format!("of: m.steady(up), symbols: {{a: 0.1..2, b: [1, 2, 3]}}, {fields}")))
}

#[test]
fn only_exact_arithmetic_proves_and_sampling_agrees() {
    let cases: [(&str, Verdict); 12] = [
        ("printed: b / (a + b)", Proved),
        ("with: {r: a / b}, printed: (1 - r) / (1 - r^2) * (0.1 + 0.2) / 0.3", Proved),
        ("printed: 'lst(exponential(rate = b), a)'", Proved),
        ("printed: exp(ln(b) - ln(a + b))", Agrees),
        ("printed: 'if(a < 100, b / (a + b), 0)'", Agrees),
        ("printed: b / (a + b) + 1e-6 * (b == 3)", Mismatch),
        ("printed: b / (a + b) + 1e-30 * a", Mismatch),
        ("printed: exp(ln(b) - ln(a + b) + 1e-7)", Mismatch),
        ("printed: sqrt(-a)", Mismatch),
        ("printed: a / (a + b), corrected: b / (a + b), reason: Swapped.", Erratum),
        ("printed: a / (a + b), corrected: b / a, reason: Swapped.", Mismatch),
        ("printed: b / (a + b), corrected: b / (a + b), reason: None.", Mismatch),
    ];
    for (fields, verdict) in cases {
        assert_eq!(availability(fields).verdict, verdict, "{fields}");
    }
}

#[test]
fn a_wrong_formula_gets_simple_values_and_the_derived_form() {
    let wrong = ok(try_formula("of: m.steady(up), symbols: {a: 0.1..10, b: 0.1..10}, printed: a / (a + b)"));
    assert_eq!(
        wrong.counterexample.unwrap(),
        "the printed formula gives 0.3333333333 at a = 1, b = 2, and the model 0.6666666667"
    );
    assert_eq!(wrong.derived.unwrap(), "b / (a + b)");
    assert_contains(
        &availability("printed: b / (a + b) + 1e-30 * a").reason.unwrap(),
        "is off by 1e-30 at a = 1, b = 1",
    );
}

#[test]
fn cancellation_in_a_right_formula_does_not_condemn_it() {
    let cases = [
        "of: 'm.reach(1, down)', symbols: {a: 1e-40..1e-30}, printed: 1 - exp(-a)",
        "of: 'm.at(t, down)', symbols: {a: 1e-90..1e-80, t: 1e-9..1e-8}, printed: 1 - b / (a + b) - a / (a + b) * exp(-(a + b) * t)",
        "of: m.steady(down), symbols: {a: 1e-40..1e-30}, printed: 1 - m.steady(up)",
        "of: 'm.reach(1, down)', symbols: {a: 1e-14..1e-12}, printed: '1 - m.survival(1, down)'",
        "of: a - 2 * a^2 / pi, symbols: {a: 1e-14..1e-12}, printed: '1 - lst(weibull(shape = 2, mean = 1), a)'",
        "of: a - 13 * a^2 / 24, symbols: {a: 1e-14..1e-12}, printed: '1 - lst(uniform(min = 0.5, max = 1.5), a)'",
    ];
    for fields in cases {
        assert_ne!(ok(try_formula(fields)).verdict, Mismatch, "{fields}");
        assert_eq!(
            ok(try_formula(
                &fields
                    .replace("of: '", "of: '1.000001 * ")
                    .replace("of: m", "of: 1.000001 * m")
                    .replace("of: a", "of: 1.000001 * a")
            ))
            .verdict,
            Mismatch,
            "{fields}"
        );
    }
}

/// With a factor, a sign and an index changed, where it has them.
fn alterations(formula: &str, paper: &str) -> Vec<String> {
    let sign = formula
        .rfind(" + ")
        .map_or(format!("-({formula})"), |at| format!("{} - {}", &formula[..at], &formula[at + 3..]));
    let indices = [
        ("λ1", "λ2"),
        ("μ1", "μ2"),
        ("p1", "p2"),
        ("q2", "q1"),
        ("Δ1", "Δ2"),
        ("D1", "D2"),
        ("μ0", "μ1"),
        ("ρ1", "ρ2"),
        ("b2", "b1"),
        ("w2", "w3"),
        ("- i)", "+ i)"),
    ];
    let is_whole_name =
        |old: &str| formula.split_once(old).is_some_and(|(_, rest)| !rest.starts_with(char::is_numeric));
    let index = indices
        .into_iter()
        .find(|(old, new)| is_whole_name(old) && paper.contains(new))
        .map(|(old, new)| formula.replacen(old, new, 1));
    [format!("({formula}) * (1 + 1e-6)"), sign].into_iter().chain(index).collect()
}

#[test]
fn every_slight_alteration_of_a_shipped_formula_is_caught() {
    for paper in PAPERS {
        let written = std::fs::read_to_string(in_repository(&format!("experiments/{paper}.yaml"))).unwrap();
        let mut yaml: Value = serde_yaml::from_str(&written).unwrap();
        let mut altered = Vec::new();
        for formula in yaml["formulas"].as_sequence().unwrap() {
            let key = if formula.get("corrected").is_some() { "corrected" } else { "printed" };
            for text in formula[key].as_str().into_iter().flat_map(|own| alterations(own, &written)) {
                altered.push(formula.clone());
                altered.last_mut().unwrap()[key] = text.into();
            }
        }
        assert!(altered.len() >= 2 * (yaml["formulas"].as_sequence().unwrap().len() - 1));
        yaml["formulas"] = altered.clone().into();
        let spec = ok(Spec::from_yaml("altered.yaml", &serde_yaml::to_string(&yaml).unwrap()));
        for (check, formula) in ok(relitab::verify(&ok(relitab::run(&spec)))).formulas.iter().zip(altered) {
            assert_eq!(check.verdict, Mismatch, "{paper}: {formula:?}");
        }
    }
}

#[test]
fn a_function_with_pieces_is_proved_only_on_the_piece_where_it_holds() {
    let binomial = |range: &str| {
        ok(try_formula(&format!("of: 'binomial(x, 3)', symbols: {{x: {range}}}, printed: x * (x - 1) * (x - 2) / 6")))
    };
    assert_eq!([binomial("3..9").verdict, binomial("-4..0").verdict], [Proved, Proved]);
    let within_the_gap = binomial("0.1..2.9");
    assert_eq!(within_the_gap.verdict, Mismatch);
    assert_contains(&within_the_gap.counterexample.unwrap(), "and the model 0");
}

#[test]
fn a_listed_fraction_is_exact_in_a_proof() {
    let check = ok(try_formula("of: m.steady(up), symbols: {a: [1/3], b: 0.1..2}, printed: 3 * b / (3 * b + 1)"));
    assert_eq!(check.verdict, Proved);
}

#[test]
fn a_point_that_fails_by_a_solvers_rounding_alone_is_no_counterexample() {
    let balance = "of: m.steady(a * up - b * down), symbols: {a: 0.1..2, b: 0.1..2}, printed: 0";
    assert_eq!(ok(try_formula(balance)).verdict, Proved);
}
