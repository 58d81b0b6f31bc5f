//! Specs and printed tables as people save and paste them.

use encoding_rs::{WINDOWS_1251, WINDOWS_1252};
use relitab::{Error, Report, Spec, Verdict};

use crate::fixture::*;

const HEAD: &str = "experiments:\n  e:\n    sweep: {x: [0.5, 2]}\n    measures: {small_one: 0.0038 * x, big: 2469 * x}\n    published:\n      - where: T\n";

fn pasted(table: &str) -> Result<Report, Error> {
    let indented: String = table.lines().map(|line| format!("          {line}\n")).collect();
    try_report(&format!("{HEAD}        values: |2\n{indented}"))
}

fn filed(bytes: &[u8]) -> Result<Report, Error> {
    let folder = Folder::with("s.yaml", &format!("spec: 1\n{HEAD}        file: t.csv"));
    folder.write("t.csv", bytes);
    relitab::verify(&relitab::run(&Spec::load(folder.path("s.yaml"))?)?)
}

#[track_caller]
fn assert_all_match(report: Result<Report, Error>, cells: usize, what: &str) {
    let verdicts: Vec<Verdict> = ok(report).values.iter().map(|value| value.verdict).collect();
    assert_eq!(verdicts, vec![Verdict::Match; cells], "{what}");
}

#[test]
fn every_layout_gives_the_same_four_cells_pasted_or_in_a_file() {
    for table in [
        "```csv\nx,small_one,big\n0.5,0.0019,1234.5\n2,0.0076,4938\n```",
        "x,small_one,big\n\"0,5\",\"0,0019\",\"1234,5\"\n2,\"0,0076\",4938",
        "Table 3; values of big, by x\n\n X ; Small_One ;BIG\n;;\n0,5;0,0019;1 234,5\n\n2;0,0076;4\u{a0}938\n",
        "Table 3\t\t\nx\tsmall_one\tbig\n0,5\t1,9E-03\t1 234,5\n\t\t\n2\t7,6E-03\t4938",
        "**Table 3**\n\n| x | `small_one` | **big** |\n|:--|--:|---|\n| 0.5 | 0.19 % | **1234.5** |\n| 2 | 0.76% | 4938 |",
        "\\begin{tabular}{lrr}\n\\toprule\n$x$ & small\\_one & \\textbf{big} \\\\ \\midrule\n% a remark\n$0{,}5$ & $1.9\\cdot 10^{-3}$ & $1\\,234.5$ \\\\\n2 & 0.76\\% & \\num{4938} \\\\\n\\bottomrule\n\\end{tabular}",
        "Table 3. The size of big\nx small_one big\n0,5 1,9 · 10⁻³ 1\u{2009}234,5\n2 7,6×10−3 4 938",
        "x small_one big\n0.5 0.002 ± 0.0002 > 1000\n2 <1e-2 (4.9 ± 0.1)·10^3",
    ] {
        assert_all_match(pasted(table), 4, table);
        assert_all_match(filed(table.as_bytes()), 4, table);
    }
    assert_all_match(pasted("x\tsmall_one\tbig\n0,5\t\t1234,5\n2\t0,0076\t"), 2, "empty cells");
}

#[test]
fn a_cell_allows_what_it_says_and_no_more() {
    for (cell, holds) in [
        ("1.9\\cdot 10^{-3}", true),
        ("1.8\\cdot 10^{-3}", false),
        ("−0,0019", false),
        ("0,001\u{2009}90", true),
        ("0.0010 ± 0.0009", true),
        ("0.0010 +/- 0.0008", false),
        ("0.2% \\pm 0.01%", true),
        ("<0.002", true),
        ("<0.0018", false),
        ("≥ 1e-3", true),
        (">2e-3", false),
    ] {
        assert_eq!(ok(pasted(&format!("x small_one\n0.5 {cell}"))).holds(), holds, "{cell}");
    }
}

#[test]
fn an_ambiguous_form_is_refused_with_its_cause() {
    for (table, cause) in [
        ("x;big\n0.5;1,23.45", "has three digits after it"),
        ("x,big\n0,5,1234,5", "a decimal comma needs quotes"),
        ("x;big\n0.5;1,2·103", "lost its superscript"),
        ("x;big\n0.5;95 ± 1%", "belong to both parts"),
        ("0.5;1234.5\nx;big\n2;4938", "above the header"),
    ] {
        assert_contains(&pasted(table).unwrap_err().to_string(), cause);
    }
    assert_contains(&ok(pasted("x big\n2 4,938")).values[0].reason.clone().unwrap(), "`decimal: point`");
}

#[test]
fn every_encoding_gives_the_same_text() {
    for (title, legacy) in [("Надёжность насосов", WINDOWS_1251), ("Fiabilité à Köln", WINDOWS_1252)]
    {
        let forms = |text: &str| {
            let wide = |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect();
            let plain = [format!("\u{feff}{text}").into_bytes(), text.replace('\n', "\r\n").into_bytes()];
            [
                plain,
                [wide(u16::to_le_bytes), wide(u16::to_be_bytes)],
                [legacy.encode(text).0.into(), text.trim_end().into()],
            ]
            .concat()
        };
        for bytes in forms(&format!("{title}\nx;big\n0,5;1\u{a0}234 ± 1\n")) {
            assert_all_match(filed(&bytes), 1, title);
        }
        for bytes in forms(&format!("spec: 1\ntitle: {title}\nexperiments: {{e: {{measures: {{y: 2 · 3}}}}}}\n")) {
            let folder = Folder::new();
            folder.write("s.yaml", bytes);
            folder.relitab(&["run", "s.yaml"], 0);
            assert_contains(&folder.read("outputs/s/appendix.md"), title);
            assert_eq!(folder.read("outputs/s/data/e.csv"), "y\n6.0\n");
        }
    }
}

#[test]
fn estimates_and_bounds_stand_in_a_report_beside_computed_values() {
    let folder =
        Folder::with("s.yaml", &format!("spec: 1\n{HEAD}        values: \"x small_one big\\n0.5 <1e-3 1200±50\""));
    assert_contains(&folder.relitab(&["run", "s.yaml"], 1).stdout, "printed <1e-3  computed 0.0019");
    assert_contains(&folder.read("outputs/s/tables/t.md"), "1234.5");
}
