use crate::fixture::*;

fn pumps() -> Folder {
    copy_of("examples/pumps.yaml")
}

#[test]
fn eval_prints_one_value() {
    let folder = pumps();
    let value = |arguments: &[&str]| {
        folder.relitab(&[&["eval", "paper.yaml"], arguments].concat(), 0).stdout.trim().parse::<f64>().unwrap()
    };
    // (3 lam + mu) / (2 lam²)
    assert_close(value(&["pair.time_to(failed == 2)"]), 2650.0, 1e-13, "mean life");
    assert_close(value(&["pair.time_to(failed == 2)", "--set", "lam=1", "--set", "mu=lam"]), 2.0, 1e-13, "with --set");
    assert_eq!(value(&["-x", "--set", "x=inf"]), f64::NEG_INFINITY);
    assert_contains(&folder.relitab(&["eval", "paper.yaml", "1", "--set", "lamb=1"], 2).stderr, "did you mean `lam`");
}

#[test]
fn plan_lists_runs_states_and_methods() {
    insta::assert_snapshot!("plan", pumps().relitab(&["plan", "paper.yaml"], 0).stdout);
}

#[test]
fn every_command_shows_examples() {
    for command in
        ["run", "check", "plan", "eval", "derive", "recover", "export", "merge", "new", "help", "schema", "completions"]
    {
        assert_contains(
            &Folder::new().relitab(&[command, "--help"], 0).stdout,
            &format!("Examples:\n  relitab {command}"),
        );
    }
}

#[test]
fn set_needs_a_folder_of_its_own_and_compares_nothing() {
    let folder = copy_of("experiments/aleshin.yaml");
    assert_contains(&folder.relitab(&["run", "paper.yaml", "--set", "n=2"], 2).stderr, "needs `--out`");
    folder.relitab(&["run", "paper.yaml", "--set", "n=2", "--out", "o"], 0);
    assert_contains(&folder.read("o/paper/appendix.md"), "Computed with $n=2$");
    assert_close(
        csv_rows(&folder.path("o/paper/data/example.csv"))[0]["T_up"].parse().unwrap(),
        60.0,
        1e-13,
        "three lives",
    );
}

#[test]
fn json_and_junit_carry_the_verdicts() {
    let body = "spec: 1\nexperiments:\n  e:\n    sweep: {x: [0, 4]}\n    measures: {y: 1 / x}\n    published:\n      - {where: A & B, scale: 0.01, values: \"x y\\n0 inf\\n4 26\"}";
    let folder = Folder::with("s.yaml", body);
    let json: serde_json::Value =
        serde_json::from_str(&folder.relitab(&["check", "s.yaml", "--format", "json"], 1).stdout).unwrap();
    let values = &json["specs"][0]["values"];
    assert_eq!(json["specs"][0]["name"], "s");
    assert_eq!(
        [&values[0]["computed"], &values[0]["verdict"], &values[1]["printed"], &values[1]["verdict"]],
        ["inf", "match", "26", "mismatch"]
    );
    assert_eq!([&values[1]["computed"], &values[1]["at"]["x"]], [0.25, 4.0]);
    insta::assert_snapshot!("junit", folder.relitab(&["check", "s.yaml", "--format", "junit"], 1).stdout);
    assert_eq!(folder.files(".").len(), 1);
}

#[test]
fn stale_outputs_fail_the_check_but_last_bits_do_not() {
    let check = ["check", "paper.yaml", "--outputs", "outputs"];
    let changes: [(&str, &str, &str); 4] = [
        ("outputs/paper/data/design.csv", "0.5,", "0.50001,"),
        ("outputs/paper/tables/design.md", "0.5", "0.6"),
        ("outputs/paper/manifest.json", "data/design.csv", "data/other.csv"),
        ("paper.yaml", "5000", "6000"),
    ];
    for (path, from, to) in changes {
        let folder = pumps();
        assert_contains(&folder.relitab(&check, 1).stdout, "is missing");
        folder.relitab(&["run", "paper.yaml"], 0);
        folder.edit("outputs/paper/data/design.csv", "0.1,", "0.10000000000000002,");
        folder.relitab(&check, 0);
        folder.edit(path, from, to);
        assert_contains(
            &folder.relitab(&check, 1).stdout,
            if path == "paper.yaml" { "reliability.png is out of date" } else { path },
        );
    }
}

#[test]
fn only_files_of_an_earlier_run_are_removed() {
    let folder = pumps();
    folder.write("outputs/README.md", "mine");
    folder.relitab(&["run", "paper.yaml"], 0);
    folder.write("outputs/paper/figures/sketch.png", "mine");
    folder.edit("outputs/paper/manifest.json", r#""appendix.md""#, r#""../../paper.yaml": "", "appendix.md""#);
    folder.edit("paper.yaml", "Reliability:", "Survival:");
    folder.relitab(&["run", "paper.yaml"], 0);
    let pictures = folder.files("outputs/paper/figures").into_keys().filter(|name| name.ends_with(".png"));
    assert_eq!(pictures.collect::<Vec<_>>(), ["diagram-pair.png", "sketch.png", "survival.png"]);
    assert_eq!(folder.read("outputs/README.md"), "mine");
    assert!(folder.path("paper.yaml").exists());
}

#[test]
fn a_failed_write_leaves_the_outputs_whole() {
    let folder = pumps();
    folder.relitab(&["run", "paper.yaml"], 0);
    folder.write("outputs/paper/figures/survival.png/in-the-way", "");
    let earlier = folder.files("outputs");
    folder.edit("paper.yaml", "Reliability:", "Survival:");
    folder.edit("paper.yaml", "lam: 0.01", "lam: 0.02");
    assert_contains(&folder.relitab(&["run", "paper.yaml"], 2).stderr, "cannot write");
    assert!(folder.files("outputs") == earlier);
}
