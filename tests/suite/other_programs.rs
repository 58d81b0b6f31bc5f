//! What other programs read: JUnit, Matrix Market, and the exit code of a check.

use crate::fixture::*;

#[test]
fn junit_is_xml_with_the_attributes_that_jenkins_requires() {
    let yaml =
        r#"{spec: 1, experiments: {e: {measures: {one: 1}, published: [{where: "T\x01<\uffff", values: "one\n1"}]}}}"#;
    let xml = Folder::with("s.yaml", yaml).relitab(&["check", "s.yaml", "--format", "junit"], 0).stdout;
    let document = roxmltree::Document::parse(&xml).unwrap();
    let suite = document.descendants().find(|node| node.has_tag_name("testsuite")).unwrap();
    let required = ["name", "tests", "failures", "errors"].map(|name| suite.attribute(name).unwrap());
    assert_eq!(required, ["s", "1", "0", "0"]);
    assert_contains(&xml, "T\u{fffd}&lt;\u{fffd}: one");
}

#[test]
fn matrix_market_keeps_to_its_line_length_and_drops_no_variable() {
    let names: Vec<String> =
        (0..60).map(|index| format!("отказ_компонента_{index}")).chain(["я".repeat(700)]).collect();
    let variables: Vec<String> = names.iter().map(|name| format!("? {name}: 0..1")).collect();
    let yaml = format!("spec: 1\nmodels: {{m: {{variables: {{{}}}, transitions: []}}}}", variables.join(", "));
    let matrix = Folder::with("s.yaml", &yaml).relitab(&["export", "s.yaml", "--format", "mtx"], 0).stdout;
    assert!(matrix.lines().all(|line| line.len() < 1024));
    assert_eq!(matrix.lines().filter(|line| !line.starts_with('%')).collect::<Vec<_>>(), ["1 1 0"]);
    names.iter().for_each(|name| assert_contains(&matrix.replace("\n%   ", ""), &format!("{name} = 0")));
}

#[test]
fn outputs_without_a_spec_get_a_warning_and_fail_only_a_strict_check_of_a_folder() {
    let folder = Folder::with("ours/a.yaml", "spec: 1");
    folder.write("theirs/b.yaml", "spec: 1");
    folder.write("outputs/drafts/mine.txt", "not relitab's");
    folder.relitab(&["run", "ours", "theirs"], 0);
    let check =
        |arguments: &[&str], code| folder.relitab(&[&["check", "--outputs", "outputs"], arguments].concat(), code);

    assert_contains(&check(&["ours"], 0).stderr, "warning: outputs/b has no spec");
    assert_contains(&check(&["ours", "--strict"], 1).stdout, "stale: outputs/b has no spec");
    assert_eq!(check(&["ours", "theirs", "--strict"], 0).stderr, "");
    assert_eq!(check(&["ours/a.yaml", "--strict"], 0).stderr, "");
}
