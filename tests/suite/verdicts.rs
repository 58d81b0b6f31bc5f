//! A verdict says what the evidence supports, and says so in every report.

use relitab::Verdict::{self, *};
use relitab::{Report, Spec};
use serde_json::{Value, json};

use crate::fixture::*;

fn stored(name: &str) -> Spec {
    ok(Spec::load(in_repository(&format!("tests/verdicts/{name}.yaml"))))
}

fn report_of(name: &str) -> Report {
    ok(relitab::verify(&ok(relitab::run(&stored(name)))))
}

fn verdicts(report: &Report) -> Vec<Verdict> {
    report.values.iter().map(|check| check.verdict).chain(report.formulas.iter().map(|check| check.verdict)).collect()
}

#[test]
fn the_stored_cases_get_their_verdicts() {
    let cases: [(&str, &[Verdict]); 13] = [
        ("cancellation", &[Match]),
        ("fraction-axis", &[Match; 2]),
        ("index-column", &[Match; 2]),
        ("latex-row-after-rule", &[Match, Mismatch, Mismatch]),
        ("latex-row-ends", &[Match; 3]),
        ("merged-cells", &[Match; 2]),
        ("neighbour-run", &[Mismatch]),
        ("proved-for-one-value", &[Proved]),
        ("simulated-match", &[Mismatch]),
        ("stacked-tables", &[Mismatch, Mismatch, Match, Match, Match, Match]),
        ("thousands", &[Match, Mismatch, Mismatch]),
        ("wrong-formula-agrees", &[Mismatch; 2]),
        (
            "every-verdict",
            &[
                Match,
                Match,
                Match,
                Match,
                Match,
                Match,
                Compared,
                Compared,
                Inconclusive,
                Compared,
                Agrees,
                Inconclusive,
            ],
        ),
    ];
    for (name, expected) in cases {
        assert_eq!(verdicts(&report_of(name)), expected, "{name}");
    }
    assert_eq!(report_of("proved-for-one-value").formulas[0].statement(), "proved for n = 8");
    assert_eq!(column(&stored("look-alikes"), "x", "T"), [0.5]);
    assert_values(
        &stored("yaml-scalars"),
        0.0,
        &[("a", f64::INFINITY), ("b", 1.0), ("c + 0o17", 31.0), ("-.INF", f64::NEG_INFINITY)],
    );
}

#[test]
fn a_comparison_within_the_error_of_a_simulation_decides_no_verdict() {
    let folder = copy_of("tests/verdicts/simulated-threshold.yaml");
    folder.edit("paper.yaml", "force: true", "force: true, max_events: 1e6");
    for print in ["1", "0"] {
        folder.edit("paper.yaml", "meets\\n1", &format!("meets\\n{print}"));
        assert_contains(&folder.relitab(&["check", "paper.yaml"], 0).stdout, "1 inconclusive");
    }
    folder.edit("paper.yaml", "0.4995", "0.48");
    assert_contains(&folder.relitab(&["check", "paper.yaml"], 1).stdout, "printed 0  computed 1");
}

#[test]
fn thousands_are_named_and_not_offered_as_an_erratum() {
    let folder = copy_of("tests/verdicts/thousands.yaml");
    let summary = folder.relitab(&["run", "paper.yaml"], 1).stdout;
    assert!(summary.contains("`decimal: point`") && !summary.contains("errata:"), "{summary}");
    assert_contains(&folder.read("outputs/paper/appendix.md"), "printed as 10,150");
    folder.edit("paper.yaml", "values: |", "decimal: point\n        values: |");
    assert_contains(&folder.relitab(&["check", "paper.yaml"], 0).stdout, "3 of 3 values match");
}

/// `keys` are further ones of the block, and `errata` those of the experiment.
fn try_check(measure: &str, print: &str, keys: &str, errata: &str) -> Result<relitab::ValueCheck, relitab::Error> {
    // The model `w` stands for one that no exact method solves.
    let is_simulated = measure.starts_with("w.");
    let body = format!(
        "models:
  m: {{states: [up, down], matrix: [[rest, 0.01], [0.5, rest]]}}
  w: {{states: [up, down], transitions: [{{from: up, to: down, after: 'weibull(shape = 2, scale = 100)'}}]}}
simulation: {{force: {is_simulated}, max_events: 2e6}}
experiments:
  e:
    measures: {{y: '{measure}'}}
    published: [{{where: T, values: \"y\\n{print}\", {keys}}}]
    errata: [{errata}]"
    );
    try_report(&body).map(|mut report| report.values.remove(0))
}

fn verdict(measure: &str, print: &str, keys: &str) -> Verdict {
    ok(try_check(measure, print, keys, "")).verdict
}

#[test]
fn a_paper_may_cut_or_round_up() {
    let cases = [
        ("0.1278", "0.127", "cut", Match),
        ("0.1278", "0.128", "cut", Match),
        ("0.1272", "0.128", "cut", Mismatch),
        ("0.128", "0.127", "cut", Mismatch),
        ("-0.1278", "-0.127", "cut", Match),
        ("1 - 1e-20", "0.999", "cut", Match),
        ("0.1272", "0.128", "up", Match),
        ("0.1278", "0.127", "up", Mismatch),
        ("0.127", "0.128", "up", Mismatch),
        ("-0.1272", "-0.128", "up", Match),
    ];
    for (value, print, rounding, expected) in cases {
        assert_eq!(verdict(value, print, &format!("rounding: {rounding}")), expected, "{value} as {print}, {rounding}");
    }
}

#[test]
fn printed_bounds_and_fractions_say_what_they_say() {
    let cases = [
        ("0.1151", "0.12..0.15", Match),
        ("0.1149", "[0.12, 0.15]", Mismatch),
        ("0.1549", "[0,12; 0,15]", Match),
        ("0.1551", "[0,12; 0,15]", Mismatch),
        ("m.steady(down)", "1/51", Match),
        ("0.4444444444", "4/9", Mismatch),
        ("0.31", "≈ 0.3", Compared),
    ];
    for (value, print, expected) in cases {
        assert_eq!(verdict(value, print, ""), expected, "{value} as {print}");
    }
}

/// The digits are those of the closed form (1 − e^(−0.51 t)) / 51, by mpmath.
#[test]
fn a_print_of_twenty_digits_gets_a_verdict() {
    assert_eq!(verdict("m.at(3, down)", "0.015362045738901822317", ""), Match);
    assert_eq!(verdict("m.at(3, down)", "0.015362045738901822310", ""), Mismatch);
}

#[test]
fn a_simulation_confirms_only_the_digits_that_it_resolves() {
    let survival = "w.survival(50, down)";
    assert_eq!(verdict(survival, "0.78", ""), Match);
    assert_eq!(verdict(survival, "0.7788 ± 0.005", ""), Match);

    let check = ok(try_check(survival, "0.778801", "", ""));
    assert_eq!(check.verdict, Inconclusive);
    assert!((2..=3).contains(&check.confirmed_digits.unwrap()) && check.erratum_entry().is_none());

    let wrong = ok(try_check(survival, "0.758801", "", "")).erratum_entry().unwrap();
    assert_contains(&wrong, "correct: 0.78,");
    let erratum = |correct: &str| format!("{{measure: y, printed: 0.758801, correct: {correct}, reason: A slip.}}");
    assert_eq!(ok(try_check(survival, "0.758801", "", &erratum("0.78"))).verdict, Erratum);
    assert_eq!(ok(try_check(survival, "0.758801", "", &erratum("0.778801"))).verdict, Inconclusive);
}

#[test]
fn what_is_approximate_is_only_compared() {
    let check = ok(try_check("0.5", "0.51", "approximate: true", ""));
    assert_close(check.deviation.unwrap(), 0.02, 1e-12, "deviation");
    let erratum = "{measure: y, printed: 0.51, correct: 0.5, reason: A slip.}";
    assert_contains(try_check("0.5", "0.51", "approximate: true", erratum).unwrap_err().message(), "takes no erratum");

    // x e^(-x) is greatest at 1, inside the range.
    let peak = "formulas: [{where: F, of: 2, symbols: {x: 0.01..30}, printed: 2 + 2 * x * exp(-x), approximate: true}]";
    assert_close(ok(try_report(peak)).formulas[0].deviation.unwrap(), (-1.0_f64).exp(), 1e-3, "largest deviation");

    let unknown = "parameters: {a: 1}\nunknowns: {a: 0..9}
experiments: {e: {measures: {y: a}, published: [{where: A, values: \"y\\n3.0\"}, {where: B, approximate: true, values: \"y\\n7\"}]}}";
    let found = ok(relitab::recover(&spec(unknown)));
    assert_eq!((found[0].printed_values, found[0].intervals.len()), (1, 1));
}

#[test]
fn strict_fails_on_what_is_inconclusive_unless_something_else_fails() {
    let folder = copy_of("tests/verdicts/every-verdict.yaml");
    insta::assert_snapshot!("summary", folder.relitab(&["check", "paper.yaml"], 0).stdout);
    insta::assert_snapshot!("junit", folder.relitab(&["check", "paper.yaml", "--format", "junit"], 0).stdout);
    assert_contains(
        &folder.relitab(&["check", "paper.yaml", "--strict", "--format", "junit"], 3).stdout,
        "failures=\"2\"",
    );
    folder.edit("paper.yaml", "0.666", "0.665");
    folder.relitab(&["check", "paper.yaml", "--strict"], 1);
}

#[test]
fn the_json_and_both_languages_have_every_verdict() {
    let folder = copy_of("tests/verdicts/every-verdict.yaml");
    let all: Value =
        serde_json::from_str(&folder.relitab(&["check", "paper.yaml", "--format", "json"], 0).stdout).unwrap();
    let spec = &all["specs"][0];
    assert_eq!([&spec["tables"][0]["rounding"], &spec["tables"][3]["decimal"]], ["cut", "point"]);
    assert_eq!([&spec["values"][3]["claim"], &spec["values"][4]["claim"]], ["fraction", "bounds"]);
    assert_close(spec["values"][6]["deviation"].as_f64().unwrap(), 0.05, 1e-9, "0.7 for 2/3");
    assert_close(spec["formulas"][0]["deviation"].as_f64().unwrap(), 0.1, 1e-9, "λ / μ at its greatest");
    assert_eq!(spec["formulas"][1]["scope"], json!({"k": [0.0, 2.0, 4.0, 6.0, 8.0, 10.0], "n": [2.0]}));

    for locale in ["en", "ru"] {
        folder.relitab(&["run", "paper.yaml", "--locale", locale], 0);
        insta::assert_snapshot!(
            format!("appendix-{locale}"),
            folder.read("outputs/paper/appendix.md") + &folder.read("outputs/README.md")
        );
    }
}

#[test]
fn a_pasted_spec_is_read_with_its_fence_and_its_false_spaces() {
    for yaml in ["```yaml\nspec: 1\nparameters: {a: 2}\n```\n", "spec:\u{a0}1\nparameters:\n\u{a0}\u{a0}a:\u{a0}2\n"] {
        assert_eq!(value(&ok(Spec::from_yaml("s.yaml", yaml)), "a"), 2.0);
    }
    let error = Spec::from_yaml("s.yaml", "```\nspec: 1\nparameter: {}\n```").unwrap_err().to_string();
    assert_contains(&error, "s.yaml:3:1");
    let error =
        try_report("parameters: {μ: 1}\nexperiments: {e: {sweep: {µ: [2]}, measures: {y: 2 * μ}}}").unwrap_err();
    assert_contains(&error.to_string(), "U+00B5 for U+03BC");
}
