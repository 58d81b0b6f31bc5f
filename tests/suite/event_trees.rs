//! Random event trees in Open-PSA, against enumeration and against SCRAM.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use relitab::Spec;

use crate::fixture::*;
use crate::tools::tool;

const EVENTS: usize = 7;
const GATES: usize = 5;
/// The ends of the first tree, and then those of the tree that it links to.
const ENDS: [&str; 4] = ["s0", "s1", "s2", "s3"];

/// At least `least` of three events, or else a fourth while the house event is set.
struct Gate {
    least: usize,
    events: [usize; 4],
}

enum Branch {
    End(usize),
    Link,
    /// The gate that is asked, and for its success and its failure the value that the house event then gets, and the rest.
    Fork(usize, Box<[(Option<bool>, Branch); 2]>),
}

struct Plant {
    probabilities: [f64; EVENTS],
    gates: [Gate; GATES],
    trees: [Branch; 2],
}

fn random_branch(random: &mut Pcg64Mcg, tree: usize, gate: usize) -> Branch {
    if gate >= GATES || (gate > 0 && random.random_bool(0.3)) {
        let links = tree == 0 && random.random_bool(0.3);
        return if links { Branch::Link } else { Branch::End(2 * tree + random.random_range(0..2)) };
    }
    let path = |()| {
        let (house, next) = (random.random_bool(0.3).then(|| random.random()), gate + random.random_range(1..3));
        (house, random_branch(random, tree, next))
    };
    Branch::Fork(gate, Box::new([(); 2].map(path)))
}

impl Plant {
    fn random(random: &mut Pcg64Mcg) -> Self {
        let probabilities = [(); EVENTS].map(|()| 10_f64.powf(random.random_range(-9.0..-0.2)));
        let gates = [(); GATES].map(|()| {
            let (first, stride) = (random.random_range(0..EVENTS), random.random_range(1..EVENTS));
            Gate {
                least: random.random_range(1..4),
                events: [0, 1, 2, 3].map(|place| (first + place * stride) % EVENTS),
            }
        });
        Self { probabilities, gates, trees: [0, 1].map(|tree| random_branch(random, tree, 0)) }
    }

    /// The end at which the events in the bits of `happened` arrive.
    fn end(&self, branch: &Branch, happened: usize, house: bool) -> usize {
        match branch {
            Branch::End(end) => *end,
            Branch::Link => self.end(&self.trees[1], happened, house),
            Branch::Fork(gate, paths) => {
                let Gate { least, events } = self.gates[*gate];
                let [a, b, c, d] = events.map(|event| happened >> event & 1);
                let (set, next) = &paths[usize::from(a + b + c >= least || (house && d == 1))];
                self.end(next, happened, set.unwrap_or(house))
            }
        }
    }

    fn by_enumeration(&self) -> [f64; ENDS.len()] {
        let mut sums = [0.0; ENDS.len()];
        for happened in 0..1 << EVENTS {
            let factor = |(event, p): (usize, &f64)| if happened >> event & 1 == 1 { *p } else { 1.0 - p };
            sums[self.end(&self.trees[0], happened, false)] +=
                self.probabilities.iter().enumerate().map(factor).product::<f64>();
        }
        sums
    }

    fn xml(&self) -> String {
        let mut xml = "<opsa-mef><define-initiating-event name='I' event-tree='T0'/>".to_owned();
        for (index, tree) in self.trees.iter().enumerate() {
            xml += &format!("<define-event-tree name='T{index}'>");
            xml.extend((0..GATES).map(|gate| format!("<define-functional-event name='f{gate}'/>")));
            xml.extend(ENDS[2 * index..][..2].iter().map(|end| format!("<define-sequence name='{end}'/>")));
            if index == 0 {
                xml += "<define-sequence name='link'><event-tree name='T1'/></define-sequence>";
            }
            xml += &format!("<initial-state>{}</initial-state></define-event-tree>", tree.xml());
        }
        xml += "<define-fault-tree name='F'>";
        for (index, Gate { least, events }) in self.gates.iter().enumerate() {
            let [a, b, c, d] = events.map(|event| format!("<basic-event name='e{event}'/>"));
            // SCRAM 0.16 fails on an `atleast` that a changed house event makes it copy, so a vote is written out.
            let pairs = format!("<and>{a}{b}</and><and>{a}{c}</and><and>{b}{c}</and>");
            let vote = [format!("<or>{a}{b}{c}</or>"), format!("<or>{pairs}</or>"), format!("<and>{a}{b}{c}</and>")];
            let vote = &vote[least - 1];
            xml += &format!(
                "<define-gate name='g{index}'><or><gate name='v{index}'/><gate name='w{index}'/></or></define-gate>
                 <define-gate name='v{index}'>{vote}</define-gate>
                 <define-gate name='w{index}'><and><house-event name='h'/>{d}</and></define-gate>"
            );
        }
        xml += "</define-fault-tree><model-data><define-house-event name='h'><constant value='false'/></define-house-event>";
        for (index, p) in self.probabilities.iter().enumerate() {
            xml += &format!("<define-basic-event name='e{index}'><float value='{p:e}'/></define-basic-event>");
        }
        xml + "</model-data></opsa-mef>"
    }
}

impl Branch {
    fn xml(&self) -> String {
        let (gate, paths) = match self {
            Self::End(end) => return format!("<sequence name='{}'/>", ENDS[*end]),
            Self::Link => return "<sequence name='link'/>".to_owned(),
            Self::Fork(gate, paths) => (gate, paths),
        };
        let formulas =
            [("success", format!("<not><gate name='g{gate}'/></not>")), ("failure", format!("<gate name='g{gate}'/>"))];
        let path = |((state, formula), (house, next)): (&(&str, String), &(Option<bool>, Self))| {
            let set =
                house.map(|value| format!("<set-house-event name='h'><constant value='{value}'/></set-house-event>"));
            format!(
                "<path state='{state}'><collect-formula>{formula}</collect-formula>{}{}</path>",
                set.unwrap_or_default(),
                next.xml()
            )
        };
        format!(
            "<fork functional-event='f{gate}'>{}</fork>",
            String::from_iter(formulas.iter().zip(&**paths).map(path))
        )
    }
}

/// A folder with an Open-PSA file, and the spec whose model `m` it is.
fn of_a_file(xml: &str) -> (Folder, Spec) {
    let folder = Folder::with("plant.xml", xml);
    let spec = ok(Spec::from_yaml(folder.path("s.yaml"), "spec: 1\nmodels: {m: {open_psa: plant.xml}}"));
    (folder, spec)
}

#[test]
fn random_event_trees_agree_with_enumeration() {
    let mut random = Pcg64Mcg::seed_from_u64(29);
    for plant in (0..100).map(|_| Plant::random(&mut random)) {
        let (_folder, spec) = of_a_file(&plant.xml());
        for (end, expected) in ENDS.iter().zip(plant.by_enumeration()).filter(|(_, expected)| *expected > 0.0) {
            assert_close(value(&spec, &format!("m.sequence(\"{end}\")")), expected, 1e-12, &plant.xml());
        }
    }
}

#[test]
#[ignore = "needs SCRAM"]
fn random_event_trees_agree_with_scram() {
    let (mut random, mut compared) = (Pcg64Mcg::seed_from_u64(30), 0);
    for plant in (0..40).map(|_| Plant::random(&mut random)) {
        let (folder, spec) = of_a_file(&plant.xml());
        let output = tool("scram", &["--probability", "true", "plant.xml"], &folder.path(""));
        assert!(output.status.success(), "{}{}", String::from_utf8_lossy(&output.stderr), plant.xml());
        let report = String::from_utf8(output.stdout).unwrap();
        for sequence in report.split("<sequence name=").skip(1) {
            let [_, end, _, expected, ..] = sequence.split('"').collect::<Vec<_>>()[..] else { panic!("{sequence}") };
            let (found, expected) = (value(&spec, &format!("m.sequence(\"{end}\")")), expected.parse::<f64>().unwrap());
            // SCRAM prints six digits, and takes a complement as 1 minus a probability.
            assert!(
                (found - expected).abs() <= 1e-5 * expected + 1e-15,
                "{end}: {found} for {expected} in {}",
                plant.xml()
            );
            compared += 1;
        }
    }
    assert!(compared > 100, "{compared}");
}

fn with_a_tree(tree: &str) -> Result<f64, relitab::Error> {
    let body = format!(
        "parameters: {{q: 0.3}}\nmodels:\n  m:\n    events: {{a: {{probability: 0.1}}, b: {{probability: 0.2}}, sure: {{probability: 1}}}}
    gates: {{g: a or b}}\n    event_tree: {{{tree}}}"
    );
    relitab::eval(&try_spec(&body)?, "m.probability(bad)").map(|found| found.value)
}

#[test]
fn a_success_on_the_path_changes_a_later_fork() {
    let found = with_a_tree("if: a, then: good, else: {if: g and sure and q > 0, then: bad, else: good}");
    assert_close(ok(found), 0.9 * 0.2, 1e-15, "not a, and b");
}

#[test]
fn slips_in_a_tree_are_errors() {
    for (tree, words) in [
        ("if: a, then: g, else: bad", "would hide the gate"),
        ("if: 0.3, then: bad, else: good", "`0.3` is a number"),
        ("if: a and q, then: bad, else: good", "`q` is a number"),
        ("frequency: -1, if: a, then: bad, else: good", "cannot be negative"),
    ] {
        assert_contains(&with_a_tree(tree).unwrap_err().to_string(), words);
    }
}

/// A file whose initiating event is uncertain, and whose one sequence `s` has some content and collects a formula.
fn one_sequence(content: &str, house: bool) -> Folder {
    let xml = format!(
        "<opsa-mef><define-initiating-event name='I' event-tree='T'><parameter name='f'/></define-initiating-event>
         <define-event-tree name='T'><define-sequence name='s'>{content}</define-sequence><initial-state>
         <collect-formula><house-event name='h'/></collect-formula><sequence name='s'/></initial-state></define-event-tree>
         <model-data><define-house-event name='h'><constant value='{house}'/></define-house-event><define-parameter name='f'>
         <uniform-deviate><float value='1'/><float value='2'/></uniform-deviate></define-parameter></model-data></opsa-mef>"
    );
    Folder::with("plant.xml", &xml)
}

#[test]
fn a_tree_that_links_to_itself_is_an_error() {
    let outcome = one_sequence("<event-tree name='T'/>", true).relitab(&["tree", "plant.xml"], 2);
    assert_contains(&outcome.stderr, "plant.xml:2");
}

#[test]
fn an_impossible_sequence_has_the_mean_0() {
    let outcome = one_sequence("", false).relitab(&["tree", "plant.xml", "--uncertainty"], 0);
    assert_eq!(
        Vec::from_iter(outcome.stdout.lines().last().unwrap().split_whitespace()),
        ["s", "0", "0", "0", "0", "0", "0"]
    );
}
