//! The gallery against values that were computed independently.

use std::collections::BTreeSet;

use relitab::{Spec, Verdict};

use crate::fixture::*;

/// The examples without printed values, each with some expressions and their true values.
const UNPRINTED: [(&str, &[(&str, f64)]); 8] = [
    (
        "cold-standby-profit",
        &[
            ("pair.time_to(down)", 1_716.014_963_78),
            ("pair.steady(down)", 9.509_147_053_23e-3),
            ("pair.steady(busy)", 0.223_529_848_733),
            ("pair.frequency(not busy, busy)", 0.010_567_855_619),
        ],
    ),
    (
        "fuzzy-coverage",
        &[
            ("minimum(lam in 0.005..0.02, mu in 0.3..0.8, c in 0.8..0.95, beta in 2..5, U)", 1.758_949_814_38e-4),
            (
                "minimum(lam in lo(L)..hi(L), mu in lo(M)..hi(M), c in lo(C)..hi(C), beta in lo(B)..hi(B), cost)",
                7.890_230_251_91,
            ),
            (
                "maximum(lam in lo(L)..hi(L), mu in lo(M)..hi(M), c in lo(C)..hi(C), beta in lo(B)..hi(B), cost)",
                115.446_684_762,
            ),
        ],
    ),
    (
        "geometric-process",
        &[
            ("with(N = 1, cost_rate)", -20.0),
            ("cost_rate", -39.956_075_144_7),
            ("argmin(N in whole 1..50, cost_rate)", 7.0),
        ],
    ),
    (
        "laser-degradation",
        &[
            ("gamma_process.value(a)", 28.753_506_061_4),
            ("gamma_process.loglik()", 69.609_358_922_5),
            ("mean(gamma_life)", 4.926_167_716_01),
            ("quantile(gamma_life, 0.1)", 4.400_567_868_53),
            ("Wiener_process.value(v)", 0.160_202_993_056),
            ("quantile(Wiener_life, 0.1)", 4.365_082_522_8),
        ],
    ),
    (
        "multi-state-line",
        &[
            ("line.probability(output >= 280)", 0.750_393_263_627),
            ("mean(supply)", 302.622_080_449),
            ("expectation(x in supply, max(280 - x, 0))", 10.113_210_465_5),
        ],
    ),
    ("pipeline-one-crew", &[("line.steady(down)", 5.706_477_847e-6), ("line.steady(j == 0)", 0.954_039_120_801)]),
    (
        "raid6-petri-net",
        &[
            ("array.steady(down)", 5.759_953_919_69e-15),
            ("array.time_to(down)", 4.166_700_000_49e15),
            ("with(lam = 1e-3, array.steady(firings(rebuild)))", 5.987_217_252_03e-3),
        ],
    ),
    (
        "small-assessment",
        &[("0.1 * plant.probability(early)", 5.516_231_783e-7), ("0.1 * plant.probability(late)", 1.223_819_59e-7)],
    ),
];

/// The examples whose printed values are judged by simulation or by trials.
const SAMPLED: [&str; 3] = ["sirio-preemptive-queue", "weibull-shape-bias", "zio-cracked-plate"];

#[test]
fn the_examples_without_printed_values_have_their_true_ones() {
    let page = std::fs::read_to_string(in_repository("docs/gallery.md")).unwrap();
    for (example, expected) in UNPRINTED {
        assert_contains(&page, &format!("gallery/{example}.yaml"));
        assert_values(&ok(Spec::load(in_repository(&format!("examples/gallery/{example}.yaml")))), 1e-7, expected);
    }
}

#[test]
fn every_printed_cell_is_there_and_has_its_true_value() {
    let rows = csv_rows(&in_repository("tests/reference/gallery.csv"));
    let examples: BTreeSet<&String> = rows.iter().map(|row| &row["example"]).collect();
    assert_eq!(examples.len() + UNPRINTED.len(), std::fs::read_dir(in_repository("examples/gallery")).unwrap().count());
    let page = std::fs::read_to_string(in_repository("docs/gallery.md")).unwrap();

    for example in examples {
        let spec = ok(Spec::load(in_repository(&format!("examples/gallery/{example}.yaml"))));
        let mut checks = ok(relitab::verify(&ok(relitab::run(&spec)))).values;
        assert!(
            checks.iter().all(|check| !matches!(check.verdict, Verdict::Mismatch | Verdict::Inconclusive)),
            "{example}"
        );
        assert_contains(&page, &format!("gallery/{example}.yaml"));

        for row in rows.iter().filter(|row| row["example"] == *example) {
            let truth: f64 = row["true_value"].parse().unwrap();
            let fits = |check: &relitab::ValueCheck| {
                // Two and a half half-widths are five standard errors.
                let allowed = check.error.map_or(1e-9 * truth.abs(), |half_width| 2.5 * half_width);
                assert_eq!(check.error.is_some(), SAMPLED.contains(&example.as_str()));
                check.printed == row["printed"] && (check.computed - truth).abs() <= allowed
            };
            checks.remove(checks.iter().position(fits).unwrap_or_else(|| panic!("nothing gives {row:?}")));
        }
        assert!(checks.is_empty(), "{checks:?}");
    }
}

#[test]
fn the_chain_behind_the_safety_formulas_has_its_true_values() {
    let cases = [
        ("1oo1", "5e-7", "0", 2.190_779_907_5e-3),
        ("1oo2", "5e-6", "0.6", 2.729_523_211_4e-4),
        ("2oo3", "5e-7", "0.9", 4.605_700_207_6e-6),
    ];
    for (architecture, rate, coverage, expected) in cases {
        let mut spec = ok(Spec::load(in_repository("examples/gallery/iec61508-pfd.yaml")));
        for (name, value) in [("architecture", architecture), ("lambda_D", rate), ("DC", coverage), ("beta", "0.02")] {
            ok(spec.set(name, value));
        }
        assert_close(value(&spec, "channels.steady(good < M)"), expected, 1e-8, architecture);
    }
}

#[test]
fn the_server_of_three_hazards_has_its_true_reliability_and_mean_life() {
    let spec = ok(Spec::load(in_repository("examples/gallery/series-hazards.yaml")));
    assert_values(
        &spec,
        1e-9,
        &[("server.survival(200, down)", 0.533_662_986_774), ("server.time_to(down)", 194.047_250_211)],
    );
}
