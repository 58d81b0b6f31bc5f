//! Structures against published reference values, and against SCRAM and Storm. `make test-tools` runs these.

use std::path::{Path, PathBuf};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use relitab::{ErrorKind, Spec};

use crate::fixture::*;
use crate::tools::tool;

fn public(name: &str) -> PathBuf {
    in_repository(&std::env::var("STRUCTURES").expect("STRUCTURES names the folder of the public trees")).join(name)
}

fn of_a_file(key: &str, path: &Path) -> Spec {
    model(&format!("{key}: '{}'", path.display()))
}

#[test]
#[ignore = "needs the public trees"]
fn the_aralia_trees_have_their_probabilities_and_numbers_of_cut_sets() {
    let rows: Vec<_> =
        csv_rows(&public("aralia.csv")).into_iter().filter(|row| !row["probability"].is_empty()).collect();
    assert_eq!(rows.len(), 42);
    for row in rows {
        let path = public(&format!("aralia/{}.xml", row["tree"]));
        let spec = spec(&format!(
            "models: {{m: {{open_psa: '{}'}}}}\nexperiments: {{e: {{measures: {{p: m.probability(top), n: m.cut_sets(top)}}}}}}",
            path.display()
        ));
        let results = ok(relitab::run(&spec));
        let found = |name: &str| results.frame("e").unwrap().column(name).unwrap().f64().unwrap().get(0).unwrap();
        assert_close(found("p"), row["probability"].parse().unwrap(), 1e-12, &row["tree"]);
        assert_eq!(found("n"), row["min_cut_sets"].parse::<f64>().unwrap(), "{}", row["tree"]);
    }
}

#[test]
#[ignore = "needs the public trees"]
fn the_dynamic_trees_and_the_grids_have_their_reference_values() {
    for row in csv_rows(&public("dft.csv")) {
        let spec = || of_a_file("galileo", &public(&format!("dft/{}.dft", row["tree"])));
        let asked = [("unreliability", format!("m.reach({}, top)", row["t"])), ("mttf", "m.time_to(top)".to_owned())];
        for (column, call) in asked.iter().filter(|(column, _)| !row[*column].is_empty()) {
            // Storm's symmetry reduction made the two references of this tree. These are its values without that.
            let expected = match (row["tree"].as_str(), *column) {
                ("ftpp_standard", "mttf") => 4.595_033_384_480_14,
                ("ftpp_standard", _) => 0.019_218_576_424_930_5,
                _ => row[*column].parse().unwrap(),
            };
            assert_close(value(&spec(), call), expected, 1e-6, &row["tree"]);
        }
    }
    let mut spec = ok(Spec::load(in_repository("benches/grid.yaml")));
    for row in csv_rows(&public("grids.csv")) {
        ok(spec.set("n", &row["n"]));
        let found = value(&spec, &format!("grid.probability(not {})", row["terminals"]));
        assert_close(found, row["unreliability"].parse().unwrap(), 1e-12, &format!("{row:?}"));
    }
}

#[test]
#[ignore = "needs SCRAM"]
fn the_laws_of_open_psa_agree_with_scram() {
    let laws: [(&str, &[f64]); 5] = [
        ("GLM", &[0.1, 0.002, 0.03]),
        ("Weibull", &[900.0, 1.7, 40.0]),
        ("periodic-test", &[0.002, 120.0, 40.0]),
        ("periodic-test", &[0.002, 0.05, 110.0, 45.0]),
        ("periodic-test", &[0.004, 0.001, 70.0, 500.0]),
    ];
    for (law, values) in laws {
        let values: String = values.iter().map(|value| format!("<float value='{value}'/>")).collect();
        let tree = format!(
            "<opsa-mef><define-fault-tree name='t'><define-gate name='g'><basic-event name='e'/></define-gate>
             <define-basic-event name='e'><{law}>{values}<system-mission-time/></{law}></define-basic-event></define-fault-tree></opsa-mef>"
        );
        let folder = Folder::with("tree.xml", &tree);
        let report =
            tool("scram", &["--probability", "true", "--mission-time", "400", "tree.xml"], &folder.path("")).stdout;
        let report = String::from_utf8(report).unwrap();
        let expected = report.split("probability=\"").nth(1).and_then(|rest| rest.split('"').next()).unwrap();
        assert_close(
            value(&of_a_file("open_psa", &folder.path("tree.xml")), "m.at(400, top)"),
            expected.parse().unwrap(),
            1e-5,
            &tree,
        );
    }
}

/// Static and priority gates over spare gates and events, with a dependency or a sequence.
fn random_galileo(random: &mut Pcg64Mcg) -> String {
    let mut lines = Vec::new();
    for name in ["A", "B", "C", "D", "P", "Q", "R", "S", "U"] {
        lines.push(format!(
            "{name} lambda=0.{} dorm={};",
            random.random_range(2..10),
            [0.0, 0.5, 1.0].choose(random).unwrap()
        ));
    }
    let spares = [
        ["X wsp P S U;", "Y wsp Q S R;"],
        ["X wsp P M; M or S U;", "Y wsp Q M R;"],
        ["X wsp P M; M wsp S U;", "Y wsp Q R;"],
    ];
    lines.extend(spares.choose(random).unwrap().map(str::to_owned));

    let mut names = ["A", "B", "C", "D", "X", "Y"].map(str::to_owned).to_vec();
    for gate in 0..3 {
        let (kind, count) =
            *[("and", 2), ("or", 2), ("2of3", 3), ("pand", 2), ("pand", 3), ("por", 2)].choose(random).unwrap();
        let inputs: Vec<String> = names.sample(random, count).cloned().collect();
        lines.push(format!("G{gate} {kind} {};", inputs.join(" ")));
        names.push(format!("G{gate}"));
    }
    lines.push("T 2of3 G2 V W; V or G1 X; W and Z G0; Z or A B C D Y;".to_owned());
    lines.push(
        (*["", "F fdep A B;", "F fdep G0 S;", "F pdep=0.4 D P;", "F seq B C;", "F fdep C R A;"]
            .choose(random)
            .unwrap())
        .to_owned(),
    );
    format!("toplevel T;\n{}\n", lines.join("\n").trim_end().replace("; ", ";\n"))
}

#[test]
#[ignore = "needs Storm"]
fn random_dynamic_trees_agree_with_storm() {
    let (script, mut compared) = (in_repository("benches/peers/dynamic_tree.py"), 0);
    for seed in 0..40 {
        let tree = random_galileo(&mut Pcg64Mcg::seed_from_u64(seed));
        let folder = Folder::with("tree.dft", &tree);
        let found = relitab::eval(&of_a_file("galileo", &folder.path("tree.dft")), "m.reach(2, top)");
        if found.as_ref().is_err_and(|error| error.kind() == ErrorKind::Accuracy) {
            continue;
        }
        let printed = tool("python", &[script.to_str().unwrap(), "tree.dft", "2", "--plain"], &folder.path("")).stdout;
        let expected = String::from_utf8(printed).unwrap().lines().last().unwrap().parse().unwrap();
        assert_close(ok(found).value, expected, 1e-5, &tree);
        compared += 1;
    }
    assert!(compared >= 30);
}
