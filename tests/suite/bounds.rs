//! Values keep their digits as an author types them, and say how many they have.

use crate::fixture::*;

const UNIT: &str = "parameters: {lam: 1e-20, mu: 0.5}
models:
  unit: {states: [up, down], matrix: [[rest, lam], [mu, rest]]}
  timed:
    states: [up, down]
    transitions: [{from: up, to: down, rate: 1e-3}, {from: down, to: up, after: 'weibull(shape = 2, mean = 8)'}]
";

#[test]
fn a_difference_from_one_has_its_digits() {
    let expected = [
        ("1 - (1 - 5.45e-21)^56", 3.052e-19),
        ("1 - exp(-1e-200)", 1e-200),
        ("1 - cos(1e-30)", 5e-61),
        ("exp(1e-12) - 1 - 1e-12", 5.000_000_000_001_667e-25),
        ("1 - unit.steady(up)", 2e-20),
        ("1 - unit.survival(3, down)", 3e-20),
        ("1 - unit.accumulated(1e12, up) / 1e12", 2e-20),
        ("unit.reach(1e10, down) - 1e-10", -4.999_999_999_833_333e-21),
        ("unit.steady(up - 0.5) - 0.5", -2e-20),
        ("unit.at(2, up) + unit.at(2, down) - 1", 0.0),
        ("1e-200 * 1e-200 * 1e300", 1e-100),
        ("30^200 / factorial(200)", 3.367924164167579e-80),
    ];
    assert_values(&spec(UNIT), 1e-11, &expected);
}

#[test]
fn a_long_sweep_has_those_digits_too() {
    let body = format!(
        "{UNIT}experiments:
  e:
    sweep: {{lam: 'logspace(1e-30, 1e-18, 2000)'}}
    measures: {{loss: 1 - (1 - lam)^56, down: 1 - unit.steady(up), risk: 1 - exp(-lam)}}"
    );
    let spec = spec(&body);
    let rates = column(&spec, "e", "lam");
    for (measure, factor) in [("loss", 56.0), ("down", 2.0), ("risk", 1.0)] {
        column(&spec, "e", measure)
            .iter()
            .zip(&rates)
            .for_each(|(found, rate)| assert_close(*found, factor * rate, 1e-9, measure));
    }
}

#[test]
fn a_bound_is_the_values_own() {
    let spec = spec(UNIT);
    let bound = |expression| ok(relitab::eval(&spec, expression)).bound;
    assert_eq!(bound("2 * 3"), 0.0);
    assert!(bound("unit.steady(down)") < 1e-33 && bound("timed.steady(down)") < 1e-12);
    // The share is 0.008 / 1.008, whatever the law.
    let rest = ok(relitab::eval(&spec, "timed.steady(down) - 1 / 126"));
    assert!(rest.value.abs() <= rest.bound && rest.bound > 0.0);
}

#[test]
fn a_table_shows_no_digit_that_is_not_known() {
    let measures =
        "{none: timed.steady(down) - 1 / 126, some: timed.steady(down) - 0.007936507, all: timed.steady(down)}";
    let folder = Folder::with("s.yaml", &format!("spec: 1\n{UNIT}experiments: {{e: {{measures: {measures}}}}}"));
    assert_contains(&folder.relitab(&["run", "s.yaml"], 0).stderr, "digits cancel here");
    let table = folder.read("outputs/s/tables/e.md");
    for part in ["| none | ? (a) |", "| some | 9.37 × 10⁻¹⁰ (b) |", "| all | 7.93651 × 10⁻³ |", "No digit is known"]
    {
        assert_contains(&table, part);
    }
}

/// The values are from mpmath.
#[test]
fn the_plain_functions_have_their_usual_values() {
    let expected = [
        ("erf(0.3)", 0.32862675945912745),
        ("1 - erf(9)", 4.13703174651381e-37),
        ("erfc(-1.2)", 1.9103139782296354),
        ("gamma(4.5)", 11.631728396567448),
        ("gamma(-2.5)", -0.9453087204829419),
        ("lngamma(1e5)", 1051287.7089736569),
        ("lngamma(1 + 1e-15)", -5.77215664901532e-16),
        ("gamma(-1.5 + 1e-20) - gamma(-1.5)", 1.6617502606685965e-20),
        ("sin(1e22)", -0.8522008497671888),
        ("tan(1.5)", 14.101419947171719),
        ("atan(1e20) - pi / 2", -1e-20),
        ("log2(0.3)", -1.736965594166206),
        ("sin(pi) + cos(π / 2) + lngamma(1)", 0.0),
        ("min(gamma(1e-320), lngamma(1e308 * 10))", f64::INFINITY),
        ("gamma(5) + floor(log2(8))", 27.0),
        ("moment(gamma(shape = 2, scale = 3), 1)", 6.0),
    ];
    assert_values(&spec(""), 1e-13, &expected);
    for undefined in ["gamma(0)", "gamma(0.1 * 10 - 3)", "tan(pi / 2)", "log2(-1)", "sin(inf)"] {
        assert_contains(relitab::eval(&spec(""), undefined).unwrap_err().message(), "not a number");
    }
}

#[test]
fn a_users_own_name_hides_a_constant() {
    assert_values(&spec("parameters: {pi: 0.25, True: 7}"), 0.0, &[("pi + True + FALSE", 7.25)]);
    let swept_elsewhere = spec("experiments: {e: {sweep: {pi: [0.1]}, measures: {y: pi}}}");
    assert_contains(relitab::eval(&swept_elsewhere, "pi").unwrap_err().message(), "unknown name");
}
