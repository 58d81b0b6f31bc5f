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
