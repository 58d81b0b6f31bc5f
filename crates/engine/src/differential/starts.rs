//! The backward equations give each state the value that the forward ones give from there.

use relitab_base::Algorithm;

use super::generator::Generator;
use super::{agree, estimate, eval, for_seeds, read};

const CONDITIONS: [&str; 6] = ["a=3", "a>b", "a+b>=3", "a<2", "b!=1", "true"];
const WINDOWS: [&str; 7] = ["", "<=3", "<=700", ">=2", "[1,4]", "[2,2]", "[300,301]"];

fn query(random: &mut Generator) -> String {
    let [first, second] = [(); 2].map(|()| random.pick(&CONDITIONS));
    match random.below(8) {
        0 => format!("S=? [{first}]"),
        1 | 2 => format!("R{{\"gain\"}}=? [{}]", random.pick(&["C<=5", "I=2", "S", "F a=3", "F b=2"])),
        _ => format!("P=? [{first} {}{} {second}]", random.pick(&["U", "W", "R"]), random.pick(&WINDOWS)),
    }
}

/// With a reward of both signs.
fn spec(random: &mut Generator) -> String {
    random.spec().replacen("    variables:", "    labels: {gain: 'if(a == 1, -0.01, 2 * b + 1)'}\n    variables:", 1)
}

#[test]
fn every_backward_method_agrees_with_the_forward_ones() {
    let ways = [
        (Algorithm::Elimination, 1e-9),
        (Algorithm::Fronts, 1e-9),
        (Algorithm::GaussSeidel, 1e-6),
        (Algorithm::Squaring, 1e-9),
        (Algorithm::PlainUniformization, 1e-9),
        (Algorithm::Laguerre, 1e-6),
    ];
    for (way, tolerance) in ways {
        for_seeds(300, |random| {
            let (yaml, state) = (spec(random), random.pick(&CONDITIONS));
            let measure = format!("m.property('filter({}, {}, {state})')", random.pick(&["min", "sum"]), query(random));
            let (forward, backward) = (read(&yaml, &[Algorithm::Forward]), read(&yaml, &[Algorithm::Backward, way]));
            if let (Ok(expected), Ok(found)) = (estimate(&forward, &measure), estimate(&backward, &measure)) {
                let gap = (expected.value - found.value).abs();
                assert!(
                    gap.is_nan() || gap <= expected.bound + found.bound + 1e-300,
                    "{yaml}{measure}\n{expected:?}\n{found:?}"
                );
            }
            agree(&eval(&forward, &measure), &eval(&backward, &measure), tolerance, &format!("{yaml}{measure}"))
        });
    }
}

#[test]
fn the_graph_tells_which_probabilities_are_positive_and_which_certain() {
    for_seeds(600, |random| {
        let [first, second] = [(); 2].map(|()| random.pick(&CONDITIONS));
        let path = format!(
            "{first} {}{} {second}",
            random.pick(&["U", "W", "R"]),
            random.pick(&["", "<=3", ">=2", "[1,4]", "[5,5]"])
        );
        let yaml = random.spec();
        let count = |condition: String| eval(&read(&yaml, &[]), &format!("m.property('filter(count, {condition})')"));
        let what = format!("{yaml}{path}");
        agree(&count(format!("P=? [{path}] > 0")), &count(format!("P>0 [{path}]")), 0.0, &what)
            && agree(&count(format!("P=? [!({path})] = 0")), &count(format!("P>=1 [{path}]")), 0.0, &what)
    });
}

/// A rate that reads the time sends the chain another way, on which the wait is a clock.
#[test]
fn a_wait_by_the_backward_equations_agrees_with_one_by_a_clock() {
    for_seeds(100, |random| {
        let [first, second] =
            [(); 2].map(|()| random.pick(&["a == 3", "a > b", "a + b >= 2", "a < 2", "b != 1", "true"]));
        let (yaml, measure) =
            (random.spec(), format!("m.until({first}, {second}, 0.5, {})", random.pick(&["0.5", "2"])));
        let timed = yaml.replacen("rate: '", "rate: '(time() < 100) * 1 * ", 1);
        let (plain, clocked) = (eval(&read(&yaml, &[]), &measure), eval(&read(&timed, &[]), &measure));
        timed != yaml && plain.is_ok() && agree(&plain, &clocked, 1e-6, &format!("{timed}{measure}"))
    });
}
