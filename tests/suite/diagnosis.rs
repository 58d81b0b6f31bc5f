//! The slips that explain a wrong number.

use crate::fixture::*;

/// The values are 0.1236, 0.2351 and 0.3587 in the first row, and twice those in the second.
fn table(rows: &str) -> String {
    format!(
        "parameters: {{rate: 0.12357, other: 0.23514, spare: 0.4}}
experiments:
  e:
    sweep: {{k: [1, 2]}}
    measures: {{x: k * rate, y: k * other, sum: x + y, unused: spare}}
    published: [{{where: 'Table 1', values: \"k x y sum\\n{rows}\"}}]
"
    )
}

#[test]
fn each_usual_slip_is_named() {
    let cases = [
        ("1 0.12 0.24 0.3600", "worked out from the row's other cells"),
        ("1 0.1235 - -", "cut off"),
        ("1 0.1200 - -", "fewer digits"),
        ("1 0.01236 - -", "1e-1 times"),
        ("1 0.1326 - -", "digits 3 and 2 are swapped"),
        ("1 0.2351 0.1236 -", "swapped with the cell y k = 1"),
        ("1 0.2471 - -\\n2 0.2471 - -", "the value of the cell x k = 2"),
        ("1 - - 0.5236", "spare was used for other"),
        ("1 0.8764 - -", "complement"),
    ];
    for (rows, cause) in cases {
        let causes: Vec<String> =
            ok(try_report(&table(rows))).values.into_iter().flat_map(|check| check.causes).collect();
        assert_contains(&causes.join("; "), cause);
    }
    assert!(ok(try_report(&table("1 0.7777 - -"))).values[0].causes.is_empty());
}

#[test]
fn the_entry_that_is_offered_can_be_pasted() {
    let folder = Folder::with("s.yaml", &format!("spec: 1\n{}", table("1 0,1326 0,2351 -\\n2 - 0,7777 -")));
    let report = folder.relitab(&["check", "s.yaml"], 1).stdout;
    let entries = report.split_once("`e`:\n").unwrap().1.split_once("\n\n").unwrap().0;
    folder.write("s.yaml", folder.read("s.yaml") + entries);
    assert_contains(&folder.relitab(&["check", "s.yaml"], 0).stdout, "1 match, 0 rounding, 2 errata");
}

#[test]
fn a_mean_life_of_220_is_traced_to_the_wrong_rate() {
    let folder = copy_of("experiments/aleshin.yaml");
    let text = folder.read("paper.yaml");
    let (before, rest) = text.split_once("    errata:\n").unwrap();
    folder.write("paper.yaml", format!("{before}{}", rest.split_once("\n\n").unwrap().1));
    assert_contains(&folder.relitab(&["check", "paper.yaml"], 1).stdout, "possible cause: λ was used for μ");
}
