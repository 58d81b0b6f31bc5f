//! Tables as they are really printed: what is read, what is named in a message, and what is refused.

use crate::fixture::*;

const SPEC: &str = r"spec: 1
notation: {U: '$\bar{A}$'}
cases: {kind: {cold: {k: 1}, hot: {k: 2}}}
experiments:
  e:
    sweep: {kind: all, n: [1, 2, 3, 1000]}
    measures: {T: 100 * n * k, U: k / 10, T_1: k, T1: -k}
    published:
      - ";

fn check(keys: &str, table: &str, code: i32) -> Outcome {
    let block = format!("{{where: Table 1, values: {}, {keys}}}", serde_json::Value::from(table));
    Folder::with("s.yaml", &format!("{SPEC}{block}")).relitab(&["check", "s.yaml"], code)
}

const COLD: &str = "at: {kind: cold}";

#[test]
fn these_are_read_whole() {
    let cases = [
        (COLD, "n  T    n  T\n1  100  3  300\n2  200  1000  -", "3 cells checked, 1 not printed"),
        (COLD, "n,T,n,T\n1,100,3,300\n2,200,,", "3 cells checked"),
        (COLD, "n  -    T\n1  any  100", "1 cell checked, 1 skipped"),
        (COLD, "   n    T\n0  1  100\n1  2  200", "2 cells checked, 2 skipped"),
        (COLD, "\"\",\"n\",\"T\"\n\"1\",2,200", "1 cell checked, 1 skipped"),
        (COLD, "n  Mean time, T  $\\bar{A}$\n1  100*  0.1†\n* estimated in 2019", "2 cells checked"),
        (COLD, "n  Т\n1  100\nTable 1 (continued)\nn  T\n2  200", "2 cells checked"),
        (COLD, "┌───┬─────┐\n│ n │ T   │\n├───┼─────┤\n│ 1 │ 100 │\n└───┴─────┘", "1 cell checked"),
        (COLD, "n,U\n1,[0.05, 0.15]\n2,1/10", "2 cells checked, 1 with bounds, 1 fraction"),
        (COLD, "n & U \\\\ 1 & $\\frac{1}{10}$ \\\\ 2 & 10% \\\\ 3 & 10\\% \\\\", "3 cells checked"),
        (COLD, "n & U \\\\ 1 & \\multirow{2}{*}{0.1} \\\\ 2 & \\\\", "2 cells checked"),
        ("at: {kind: cold}, decimal: point", "n  T\n1,000  100,000", "1 cell checked"),
        ("at: {kind: cold}, scale: 1e-2", "n  U (×10^-2)\n1  10", "1 cell checked"),
        ("at: {kind: cold}, measure: T", "n  Life\n1  100", "1 cell checked"),
        ("at: {n: 1}", ",cold,hot\nT,100,200\nU,0.1,0.2", "4 cells checked"),
        ("", ",T,T,U,U\nkind,cold,hot,cold,hot\nn,,,,\n1,100,200,0.1,0.2", "4 cells checked"),
        (COLD, "n,T,U\n-,-,-\n1,100,0.1", "2 cells checked"),
        ("measure: T", "kind  n = 1  n = 2\ncold  100  200", "2 cells checked"),
        ("", "kind & n & T \\\\ & 1 & 100 \\\\ \\multirow{-2}{*}{cold} & 2 & 200", "2 cells checked"),
        ("", "kind;n;T\ncold;1;100\n—//—;2;200", "2 cells checked"),
        ("measure: T, down: kind, across: n", "\\diagbox{kind}{n} & 1 & 2 \\\\ hot & 200 & 400", "2 cells checked"),
        (
            "measure: T, down: kind, across: n",
            "& \\multicolumn{2}{c}{$n$} \\\\ kind & 1 & 2 \\\\ hot & 200 & 400",
            "2 cells checked",
        ),
        ("measure: T, down: kind, across: n", ",1,2\nhot,200,400", "2 cells checked"),
        ("down: n, across: [kind, measure]", "kind cold hot\nmeasure T U T U\n1 100 0.1 200 0.2", "4 cells checked"),
    ];
    for (keys, table, expected) in cases {
        let outcome = check(keys, table, 0);
        assert_contains(&outcome.stdout, &format!("Table 1: {expected}"));
        assert_eq!(outcome.stderr, "", "{table}");
    }
}

#[test]
fn a_line_that_is_not_read_is_named() {
    for (table, line) in [
        ("sort  Tt\ncolld  999\nkind n T\ncold 1 100", "above the header"),
        ("kind n T\ncold 1 100\nsee the text", "no numbers"),
    ] {
        let outcome = check("", table, 0);
        assert_contains(&outcome.stderr, line);
        assert_contains(&outcome.stdout, "1 cell checked, 1 line not read");
    }
}

#[test]
fn what_can_be_read_in_two_ways_is_refused_with_its_cause() {
    let cases = [
        (COLD, "n  U ×10^3\n1  100", "could multiply the printed digits or the quantity"),
        (COLD, "n;U\n;×10⁻³\n1;100", "give the block a `scale`"),
        (COLD, "n  $T_{1}$\n1  1", "could mean `T_1` or `T1`"),
        (COLD, "n,T,\n1,100,7", "has no heading"),
        (COLD, "n T U\n1 100", "this row has 2 cells"),
        (COLD, "n,T\n,100", "does not say what `n` is"),
        (COLD, "n,T\n1,100\n,100", "does not say what `n` is"),
        (COLD, "n T\n1 100\nn Uu\n2 0.1", "no axis or measure `Uu`"),
        (COLD, "n T\n1 100\nm Uu\n2 0.1", "neither a header nor a row"),
        (COLD, "n T\n1,500 1", "no run has n = 1,500"),
        (COLD, "T n T n\n100 1 200 2", "given twice"),
        (COLD, "n 1 2\nT 100 200", "`across`"),
        ("", "n,T\ncold,\n1,100\nhott,\n1,200", "neither a header nor a row"),
        ("", "kind n T\ncold 1 1OO", "`1OO` is not a number"),
        ("at: {kind: cold}, decimal: point", "n U\n1 0,1", "does not fit the block's `decimal`"),
        ("at: {kind: cold}, rounding: down", "n U\n1 0.1", "`nearest` or `cut` or `up`"),
    ];
    for (keys, table, cause) in cases {
        assert_contains(&check(keys, table, 2).stderr, cause);
    }
}

#[test]
fn a_cell_that_a_key_would_make_right_is_not_offered_as_an_erratum() {
    for (table, key) in [("n  U, %\n1  10", "`scale: 1%`"), ("n  T\n1,000  100000", "`decimal: point`")] {
        let summary = check(COLD, table, 1).stdout;
        assert!(summary.contains(key) && !summary.contains("errata:"), "{summary}");
    }
}
