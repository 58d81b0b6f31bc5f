//! Open-PSA and Galileo files, and the command `tree`.

use crate::fixture::*;

fn ended(rate_times_time: f64) -> f64 {
    -(-rate_times_time).exp_m1()
}

fn loaded(folder: &Folder, source: &str) -> relitab::Spec {
    folder.write("spec.yaml", format!("spec: 1\nmodels: {{m: {{{source}}}}}"));
    ok(relitab::Spec::load(folder.path("spec.yaml")))
}

fn event(name: &str, value: &str) -> String {
    format!("<define-basic-event name='{name}'>{value}</define-basic-event>")
}

fn floats(values: &[f64]) -> String {
    values.iter().map(|value| format!("<float value='{value}'/>")).collect()
}

fn gate(name: &str, formula: &str) -> String {
    format!("<define-gate name='{name}'>{formula}</define-gate>")
}

fn whole(content: &str) -> String {
    format!("<?xml version='1.0'?>\n<opsa-mef xmlns:xi='http://www.w3.org/2001/XInclude'>\n{content}\n</opsa-mef>")
}

#[test]
fn every_connective_of_open_psa_has_its_meaning() {
    let (a, b, c) = (0.1, 0.2, 0.4);
    let (two, three) =
        ("<event name='a'/><basic-event name='b'/>", "<event name='a'/><event name='b'/><event name='c'/>");
    let exactly_one = a * (1.0 - b) * (1.0 - c) + (1.0 - a) * b * (1.0 - c) + (1.0 - a) * (1.0 - b) * c;
    let cases = [
        (format!("<nand>{two}</nand>"), 1.0 - a * b),
        (format!("<nor>{two}</nor>"), (1.0 - a) * (1.0 - b)),
        (format!("<iff>{two}</iff>"), a * b + (1.0 - a) * (1.0 - b)),
        (format!("<imply>{two}</imply>"), 1.0 - a * (1.0 - b)),
        (format!("<xor>{three}</xor>"), exactly_one + a * b * c),
        (format!("<atleast min='2'>{three}</atleast>"), a * b + a * c + b * c - 2.0 * a * b * c),
        (format!("<cardinality min='1' max='1'>{three}</cardinality>"), exactly_one),
        ("<and><house-event name='on'/><not><event name='off'/></not><event name='c'/></and>".to_owned(), c),
        ("<event name='b' type='basic-event'/>".to_owned(), b),
    ];
    let houses =
        "<define-house-event name='on'><constant value='true'/></define-house-event><define-house-event name='off'/>";
    let data: String = [("a", a), ("b", b), ("c", c)].map(|(name, value)| event(name, &floats(&[value]))).concat();
    for (formula, expected) in cases {
        let tree = format!(
            "<define-fault-tree name='t'>{}</define-fault-tree><model-data>{data}{houses}</model-data>",
            gate("g", &formula)
        );
        let folder = Folder::with("tree.xml", &whole(&tree));
        assert_close(value(&loaded(&folder, "open_psa: tree.xml"), "m.probability(top)"), expected, 1e-13, &formula);
    }
}

#[test]
fn expressions_of_open_psa_keep_the_conventions_of_their_format() {
    let timed = |law: &str, values: &[f64]| format!("<{law}>{}<system-mission-time/></{law}>", floats(values));
    let halved = |inner: String| format!("<mul><float value='0.5'/>{inner}</mul>");
    let cases = [
        (timed("exponential", &[0.01]), ended(0.2)),
        (timed("GLM", &[0.3, 0.01, 0.04]), 0.2 + 0.1 * (-1.0_f64).exp()),
        (halved(timed("GLM", &[0.3, 0.01, 0.04])), 0.1 + 0.05 * (-1.0_f64).exp()),
        (timed("Weibull", &[30.0, 2.0, 5.0]), ended(0.25)),
        (halved(timed("Weibull", &[30.0, 2.0, 5.0])), ended(0.25) / 2.0),
        // At a test it has the value from just before.
        (timed("periodic-test", &[0.01, 8.0, 4.0]), ended(0.08)),
        (halved(timed("periodic-test", &[0.01, 8.0, 4.0])), ended(0.08) / 2.0),
        (format!("<exponential>{}</exponential>", floats(&[0.01, 3.0])), ended(0.03)),
        ("<sub><int value='1'/><parameter name='p'/><parameter name='p'/></sub>".to_owned(), 0.5),
        (format!("<lognormal-deviate>{}</lognormal-deviate>", floats(&[0.001, 3.0, 0.95])), 0.001),
        (
            format!(
                "<histogram><float value='0'/><bin>{}</bin><bin>{}</bin></histogram>",
                floats(&[0.2, 0.3]),
                floats(&[0.6, 0.1])
            ),
            (0.2 * 0.3 + 0.4 * 0.1) / 0.6,
        ),
        (
            format!(
                "<switch><case><gt>{}</gt><int value='1'/></case><acos><float value='0.8'/></acos></switch>",
                floats(&[1.0, 2.0])
            ),
            0.8_f64.acos(),
        ),
    ];
    let parameter = format!("<define-parameter name='p'><div>{}</div></define-parameter>", floats(&[1.0, 4.0]));
    for (expression, expected) in cases {
        let folder = Folder::with(
            "tree.xml",
            &whole(&format!("<model-data>{}{parameter}</model-data>", event("e", &expression))),
        );
        assert_close(value(&loaded(&folder, "open_psa: tree.xml"), "m.at(20, e)"), expected, 1e-12, &expression);
    }
}

#[test]
fn a_model_may_have_several_files_components_and_groups() {
    let train = |name: &str| {
        let lost = gate("lost", &format!("<or><event name='valve'/><event name='pump-{name}'/></or>"));
        format!(
            "<define-component name='{name}' role='private'>{lost}{}</define-component>",
            event("valve", &floats(&[0.1]))
        )
    };
    let top = gate("both", "<label>No cooling</label><and><gate name='A.lost'/><gate name='t.B.lost'/></and>");
    let tree = format!("<define-fault-tree name='t'>{top}{}{}</define-fault-tree>", train("A"), train("B"));
    let group = "<define-CCF-group name='pumps' model='beta-factor'>
        <members><basic-event name='pump-A'/><basic-event name='pump-B'/></members>
        <distribution><parameter name='q'/></distribution><factor><float value='0.5'/></factor></define-CCF-group>";
    let folder = Folder::with("model/tree.xml", &whole(&format!("{tree}<xi:include href='more/group.xml'/>")));
    folder.write("model/more/group.xml", group);
    folder.write(
        "data.xml",
        whole("<model-data><define-parameter name='q'><float value='0.2'/></define-parameter></model-data>"),
    );

    let spec = loaded(&folder, "open_psa: [model/tree.xml, data.xml]");
    assert_values(
        &spec,
        1e-13,
        &[("m.probability(top)", 0.1 + 0.9 * 0.19 * 0.19), ("m.probability(event('pump-A'))", 0.19)],
    );
    let printed = folder.relitab(&["tree", "model/tree.xml", "data.xml"], 0).stdout;
    assert_contains(&printed, "probability of both: 0.13249\n");
    assert_contains(&printed, "minimal cut sets: 5,");
    assert_contains(&printed, "71.43%  [pump-A pump-B]");
}

#[test]
fn what_open_psa_files_get_wrong_or_relitab_cannot_honour_is_refused_by_name_and_line() {
    let data = event("a", &floats(&[0.1]));
    let reads = |name: &str| gate("g", &format!("<or><event name='a'/><event name='{name}'/></or>"));
    let cases = [
        (reads("b"), "`b` is not defined"),
        (reads("g"), "cycle: g → g"),
        (reads("h") + &gate("h", "<gate name='g'/>") + &gate("t", "<gate name='g'/>"), "cycle"),
        (event("a", &floats(&[0.2])), "defined twice"),
        (reads("b") + &event("b", &floats(&[1.5])), "from 0 to 1"),
        (reads("b") + &event("b", ""), "no probability"),
        (gate("g", "<gate name='a'/>"), "not as a gate"),
        ("<define-substitution name='e'/>".to_owned(), "`define-substitution` is not supported"),
        (event("b", &format!("<periodic-test>{}</periodic-test>", floats(&[1.0; 11]))), "11 arguments"),
        ("<define-gate name='g' colour='red'/>".to_owned(), "no attribute `colour`"),
        ("<define-gate name='g'></and>".to_owned(), "not well-formed"),
        ("<xi:include href='https://example.org/tree.xml'/>".to_owned(), "only a local file"),
        ("<xi:include href='tree.xml'/>".to_owned(), "includes itself"),
        ("<define-parameter name='p'><parameter name='p'/></define-parameter>".to_owned(), "by itself"),
    ];
    for (content, words) in cases {
        let folder = Folder::with("tree.xml", &whole(&format!("{data}\n{content}")));
        let message = folder.relitab(&["tree", "tree.xml"], 2).stderr;
        assert_contains(&message, words);
        assert_contains(&message, "tree.xml:4:");
    }
}

#[test]
fn an_external_entity_is_never_read() {
    let tree = format!(
        "<!DOCTYPE opsa-mef [<!ENTITY data SYSTEM 'data.xml'>]>\n<opsa-mef>&data;{}</opsa-mef>",
        gate("g", "<event name='a'/>")
    );
    let folder = Folder::with("tree.xml", &tree);
    folder.write("data.xml", event("a", &floats(&[0.1])));
    assert_contains(&folder.relitab(&["tree", "tree.xml"], 2).stderr, "entity");
}

#[test]
fn galileo_files_have_the_meaning_that_storm_gives_them() {
    let cases = [
        ("T vot2 A B C; A lambda=1; B lambda=1; C lambda=1;", "m.time_to(top)", 5.0 / 6.0),
        ("T wsp A B; A lambda=1; B lambda = 1 dorm=0.5; // warm", "m.time_to(top)", 1.0 + 1.0 / 1.5),
        ("T csp A B; A lambda=1; B lambda=1 phases=2 dorm=0 interval=1 cov=1;", "m.time_to(T)", 3.0),
        ("T and A B S; S seq A B; A lambda=1; B lambda=2;", "m.time_to(top)", 1.5),
        ("T or A; S mutex A B; A lambda=1; B lambda=3;", "m.reach(inf, top)", 0.25),
        ("T and A B; D pdep=0.3 C A B; A lambda=0; B lambda=0; C lambda=1;", "m.at(1, top)", 0.3 * ended(1.0)),
        ("T or A; D fdep B A; E fdep A B; A lambda=1; B lambda=2;", "m.time_to(top)", 1.0 / 3.0),
        (
            "T or \"a-1\" B; /* static */ \"a-1\" prob=0.5 dorm=0; B shape=2 rate=4;",
            "m.at(2, top or event('a-1'))",
            0.5 + 0.5 * ended(0.25),
        ),
        ("T or A; A mean=0 stddev=2;", "m.at(1, top)", 0.5),
        ("T por A B; A lambda=1; B lambda=3;", "m.steady(top)", 0.25),
    ];
    for (tree, call, expected) in cases {
        let folder = Folder::with("tree.dft", &format!("toplevel \"T\";\n{tree}\n"));
        assert_close(value(&loaded(&folder, "galileo: tree.dft"), call), expected, 1e-9, tree);
    }
}

#[test]
fn what_galileo_files_get_wrong_is_refused_by_name_and_line() {
    let cases = [
        ("T or A B;", "`B` is not defined"),
        ("T or A; A lambda=2;", "defined twice"),
        ("T 2of3 A;", "does not fit"),
        ("T 2insp4 A;", "`2insp4` is not supported"),
        ("T lambda=1 cov=0.5;", "`cov` is not supported"),
        ("T lambda=1 res=0.5;", "`res` is not supported"),
        ("T lambda=fast;", "expected a number"),
        ("T or A", "`;`"),
        ("T or U; U and T A;", "cycle"),
        ("T prob=2;", "from 0 to 1"),
        ("T or A; D fdep A T;", "basic event"),
    ];
    for (tree, words) in cases {
        let folder = Folder::with("tree.dft", &format!("toplevel T; A lambda=1;\n{tree}\n"));
        let message = folder.relitab(&["tree", "tree.dft", "--time", "1"], 2).stderr;
        assert_contains(&message, words);
        assert_contains(&message, "tree.dft:2:");
    }
    assert_contains(
        &Folder::with("tree.dft", "toplevel A; A lambda=1;").relitab(&["tree", "tree.dft"], 2).stderr,
        "--time",
    );
}

#[test]
fn where_tools_differ_a_file_is_read_as_storm_reads_it_with_a_warning() {
    let events = r#""a" lambda=0.01; "c" lambda=0.04;"#;
    for (gates, mean, warning) in [
        (r#""t" csp "a" "b"; "b" lambda=0.01;"#, 150.0, "`b` is no cold spare"),
        (r#""t" or "s" "c"; "s" seq "a" "b"; "b" lambda=0.01;"#, 25.0, "this input is left out"),
        // It fails once b has, and a or c.
        (
            r#""t" or "s" "g"; "s" wsp "a" "b"; "g" and "b" "c"; "b" lambda=0.02 dorm=0;"#,
            70.0 - 1.0 / 0.07,
            "active from the start",
        ),
    ] {
        let folder = Folder::with("t.dft", &format!(r#"toplevel "t"; {gates} {events}"#));
        assert_close(value(&loaded(&folder, "galileo: t.dft"), "m.time_to(top)"), mean, 1e-12, gates);
        assert_contains(&folder.relitab(&["eval", "spec.yaml", "m.time_to(top)"], 0).stderr, warning);
        assert_contains(&folder.relitab(&["tree", "t.dft", "--time", "1"], 0).stderr, warning);
    }
}

#[test]
fn a_histogram_is_warned_of_and_the_long_run_of_a_tested_tree_is_its_mean() {
    let rate = format!("<histogram><float value='0'/><bin>{}</bin></histogram>", floats(&[5.0, 1e-3]));
    let tested = format!("<periodic-test>{rate}{}<system-mission-time/></periodic-test>", floats(&[1000.0, 1000.0]));
    let folder = Folder::with("t.xml", &whole(&(gate("top", "<basic-event name='a'/>") + &event("a", &tested))));
    let outcome = folder.relitab(&["tree", "t.xml", "--time", "inf"], 0);
    assert_contains(&outcome.stderr, "its width as the weight");
    // The mean of 1 - exp(-x) from 0 to 1 is exp(-1).
    assert_contains(&outcome.stdout, "mean probability of top in the long run: 0.3678794411");
}
