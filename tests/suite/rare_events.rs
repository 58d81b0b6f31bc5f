//! Simulation of rare events and of heavy tails, against closed forms.

use relitab::{ErrorKind, Estimate, Spec};

use crate::fixture::*;

/// Three units with a fitter each. Their repairs have the means 8, 4 and 5.
fn trio(settings: &str, life: &str) -> Spec {
    let repairs = [
        ("a", "lognormal(sigma = 0.5, mean = 8)"),
        ("b", "uniform(min = 2, max = 6)"),
        ("c", "deterministic(value = 5)"),
    ];
    let unit = |(name, repair): (&str, &str)| {
        format!(
            "{{when: {name} == 0, {life}, set: {{{name}: 1}}}}, {{when: {name} == 1, after: '{repair}', set: {{{name}: 0}}}}"
        )
    };
    let transitions = repairs.map(unit).join(", ");
    spec(&format!(
        "simulation: {{{settings}}}\nmodels:\n  m: {{variables: {{a: 0..1, b: 0..1, c: 0..1}}, labels: {{down: a + b + c == 3}}, transitions: [{transitions}]}}"
    ))
}

fn unavailability(mean_life: f64) -> f64 {
    [8.0, 4.0, 5.0].map(|repair| repair / (mean_life + repair)).iter().product()
}

#[track_caller]
fn assert_estimate(spec: &Spec, expression: &str, expected: f64) {
    let Estimate { value, error, .. } = ok(relitab::eval(spec, expression));
    assert!((value - expected).abs() <= 2.5 * error.unwrap(), "{expression}: {value:e} ± {error:?}, not {expected:e}");
}

#[test]
fn intervals_cover_a_probability_near_1e_10_95_times_in_100() {
    // The units are independent, so each is exact alone.
    let alone = |name: &str, repair: &str| {
        let unit = format!(
            "variables: {{{name}: 0..1}}, transitions: [{{when: {name} == 0, rate: 1e-4, set: {{{name}: 1}}}}, {{when: {name} == 1, after: '{repair}', set: {{{name}: 0}}}}]"
        );
        value(&model(&unit), &format!("m.at(14, {name})"))
    };
    let truth = alone("a", "lognormal(sigma = 0.5, mean = 8)")
        * alone("b", "uniform(min = 2, max = 6)")
        * alone("c", "deterministic(value = 5)");
    assert!((1e-10..2e-10).contains(&truth));

    let covers = |seed: &u64| {
        let estimate =
            ok(relitab::eval(&trio(&format!("seed: {seed}, relative_error: 0.05"), "rate: 1e-4"), "m.at(14, down)"));
        (estimate.value - truth).abs() <= estimate.error.unwrap()
    };
    let covered = (1..=200).filter(covers).count();
    assert!((180..=198).contains(&covered), "{covered} of 200");
}

#[test]
fn one_budget_serves_from_1e_3_down_to_1e_12_with_any_lives() {
    for mean in [60.0, 6e4] {
        for life in
            [format!("after: 'exponential(mean = {mean})'"), format!("after: 'weibull(shape = 2, mean = {mean})'")]
        {
            let spec = trio("relative_error: 0.05, max_events: 2e7", &life);
            assert_estimate(&spec, "m.steady(down)", unavailability(mean));
        }
    }
}

#[test]
fn the_frequency_and_the_mean_time_of_a_rare_outage_are_found() {
    let (spec, ending) = (trio("relative_error: 0.03, force: true", "rate: 1e-5"), 1.0 / 8.0 + 1.0 / 4.0 + 1.0 / 5.0);
    let frequency = unavailability(1e5) * ending;
    assert_estimate(&spec, "m.frequency(not down, down)", frequency);
    assert_estimate(&spec, "m.sojourn(down)", 1.0 / ending);
    assert_estimate(&spec, "m.time_to(down)", 1.0 / frequency);
    assert_estimate(&spec, "m.reach(87600, down)", 87600.0 * frequency);
    assert_estimate(&spec, "m.accumulated(87600, down)", 87600.0 * unavailability(1e5));
}

#[test]
fn rare_branches_deadlines_pauses_and_changing_rates_agree_with_the_exact_methods() {
    let failure = "{from: up, to: down, rate: 1e-3}";
    let repair = "from: down, after: 'gamma(shape = 2.5, mean = 2)'";
    let cases = [
        format!(
            "{failure}, {{{repair}, branches: [{{probability: 1e-7, to: lost}}, {{probability: 1 - 1e-7, to: up}}]}}"
        ),
        format!("{failure}, {{{repair}, to: up}}, {{from: down, to: lost, after: deterministic(value = 20)}}"),
        format!("{failure}, {{{repair}, to: up}}, {{from: down, to: lost, rate: 'if(time() < 40, 1e-8, 1e-7)'}}"),
        format!(
            "{failure}, {{from: down, to: up, rate: 1}}, {{from: down, to: lost, after: 'erlang(shape = 2, mean = 1e4)', resume: true}}"
        ),
        "{from: up, to: down, rate: 1e-7 * time()}, {from: down, to: lost, rate: 1e-8 * time()}".to_owned(),
    ];
    for transitions in cases {
        let body = format!("models:\n  m: {{states: [up, down, lost], transitions: [{transitions}]}}");
        let simulated = spec(&format!("simulation: {{force: true, relative_error: 0.03, max_events: 3e7}}\n{body}"));
        assert_estimate(&simulated, "m.reach(100, lost)", value(&spec(&body), "m.reach(100, lost)"));
    }
}

#[test]
fn a_heavy_tail_is_covered_or_refused_with_its_reason() {
    let waiting = |settings: &str| {
        spec(&format!(
            "simulation: {{force: true, {settings}}}\nmodels:\n  m: {{states: [a, b], transitions: [{{from: a, to: b, after: 'lognormal(sigma = 3, mean = 1)'}}]}}"
        ))
    };
    let covers = |seed: &u64| {
        let estimate = ok(relitab::eval(&waiting(&format!("seed: {seed}, relative_error: 0.25")), "m.time_to(b)"));
        (estimate.value - 1.0).abs() <= estimate.error.unwrap()
    };
    assert!((1..=40).filter(covers).count() >= 37);

    let error = relitab::eval(&waiting("max_events: 1e7"), "m.time_to(b)").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Accuracy);
    assert_contains(error.message(), "so heavy a tail");
}
