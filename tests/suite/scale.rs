//! Large models of each shape that has a method of its own, against closed forms.

use crate::fixture::{Folder, assert_close, assert_values, model, value};

/// The long-run probability that an M/M/1 queue of some places holds so many jobs.
fn queue_holds(jobs: i32, places: i32, load: f64) -> f64 {
    load.powi(jobs) * (1.0 - load) / (1.0 - load.powi(places + 1))
}

/// The transitions of an M/M/1 queue.
fn queue(name: &str, places: i32, arrival: f64, service: f64) -> String {
    format!(
        "{{when: {name} < {places}, rate: {arrival}, set: {{{name}: {name} + 1}}}}, \
         {{when: {name} > 0, rate: {service}, set: {{{name}: {name} - 1}}}}"
    )
}

#[test]
fn a_state_of_several_words_keeps_its_variables_apart() {
    // Each variable takes 40 bits, and uses few of its values.
    let variables = "a: 0..1e12, b: 0..1e12, c: 0..1e12";
    let transitions = [queue("a", 20, 1e-3, 0.5), queue("b", 15, 0.3, 0.4), queue("c", 10, 2.0, 1.0)].join(", ");
    let spec = model(&format!("variables: {{{variables}}}, transitions: [{transitions}]"));
    let both = queue_holds(2, 20, 2e-3) * queue_holds(3, 10, 2.0);
    assert_values(&spec, 1e-9, &[("m.states()", 3696.0), ("m.steady(a == 2 and c == 3)", both)]);
}

#[test]
fn a_chain_of_thousands_of_listed_states_is_geometric() {
    let states = Vec::from_iter((0..3000).map(|state| format!("s{state}"))).join(", ");
    let both_ways =
        |low| format!("{{from: s{low}, to: s{0}, rate: 0.9}}, {{from: s{0}, to: s{low}, rate: 1}}", low + 1);
    let transitions = Vec::from_iter((0..2999).map(both_ways)).join(", ");
    let spec = model(&format!("states: [{states}], transitions: [{transitions}]"));
    assert_values(&spec, 1e-9, &[("m.steady(s2500)", queue_holds(2500, 2999, 0.9))]);
}

#[test]
fn an_acyclic_chain_with_repaired_stages_is_solved_component_by_component() {
    // Forty units fail for good at 1e-9 an hour and two hundred at 2e-9, beside a queue that bears on nothing.
    let wear = "{when: x < 40, rate: (40 - x) * 1e-9, set: {x: x + 1}}, {when: y < 200, rate: (200 - y) * 2e-9, set: {y: y + 1}}";
    let spec = model(&format!(
        "variables: {{x: 0..40, y: 0..200, q: 0..5}}, transitions: [{wear}, {}]",
        queue("q", 5, 1.0, 2.0)
    ));
    let last_of_forty: f64 = (1..=40).map(|units| 1e9 / f64::from(units)).sum();
    assert_values(&spec, 1e-9, &[("m.time_to(x == 40)", last_of_forty)]);
}

#[test]
fn a_grid_keeps_its_digits_where_its_corner_is_below_the_range_of_doubles() {
    let transitions = [queue("a", 64, 1e-4, 1.0), queue("b", 64, 1e-3, 8.0)].join(", ");
    let spec = model(&format!("variables: {{a: 0..64, b: 0..64}}, transitions: [{transitions}]"));
    let both = queue_holds(30, 64, 1e-4) * queue_holds(40, 64, 1.25e-4);
    assert_values(&spec, 1e-9, &[("m.steady(a == 30 and b == 40)", both)]);
}

#[test]
fn queues_near_saturation_on_three_time_scales_have_their_product_form() {
    let transitions = [queue("a", 36, 95.0, 100.0), queue("b", 36, 0.8, 1.0), queue("c", 36, 1e-4, 2e-4)].join(", ");
    let spec = model(&format!("variables: {{a: 0..36, b: 0..36, c: 0..36}}, transitions: [{transitions}]"));
    assert_values(&spec, 1e-6, &[("m.steady(c == 36)", queue_holds(36, 36, 0.5))]);
}

#[test]
fn a_value_from_every_state_of_a_stiff_chain_reaches_thirty_years() {
    // The slow unit is independent of the queues, so each state has one of two values.
    let slow = "{when: u == 0, rate: 1e-9, set: {u: 1}}, {when: u == 1, rate: 1e-5, set: {u: 0}}";
    let transitions = [queue("a", 40, 30.0, 60.0), queue("b", 40, 0.01, 0.1), slow.to_owned()].join(", ");
    let spec = model(&format!("variables: {{a: 0..40, b: 0..40, u: 0..1}}, transitions: [{transitions}]"));
    let (total, time) = (1e-9 + 1e-5_f64, 262_800.0);
    let (steady, fading) = (1e-9 / total, (-total * time).exp());
    for (filter, truth) in [("min", steady * (1.0 - fading)), ("max", steady + (1.0 - steady) * fading)] {
        let found = value(&spec, &format!("m.property('filter({filter}, P=? [F[{time},{time}] u=1])')"));
        assert_close(found, truth, 1e-6, filter);
    }
}

#[test]
fn a_loss_is_reached_from_every_state_of_a_middle_sized_chain() {
    // The queues do not touch the units, whose four states give the value by a matrix exponential in mpmath.
    let units =
        "{when: x < 3, rate: 1e-4 * (3 - x), set: {x: x + 1}}, {when: x > 0 and x < 3, rate: 0.1, set: {x: x - 1}}";
    let transitions = [queue("a", 22, 10.0, 12.0), queue("b", 22, 10.0, 12.0), units.to_owned()].join(", ");
    let spec = model(&format!("variables: {{a: 0..22, b: 0..22, x: 0..3}}, transitions: [{transitions}]"));
    assert_values(&spec, 1e-6, &[("m.property('filter(max, P=? [F<=100000000 x=3], x<3)')", 0.058952607395609)]);
}

#[test]
fn guards_with_sums_each_find_their_state() {
    let guard = |at: usize| match at % 3 {
        0 => format!("s >= {at} and s < {at} + 1"),
        1 => format!("s - {at} == 0"),
        _ => format!("{at} + 5 == s + 5"),
    };
    let step = |at: usize| format!("{{when: {}, rate: {}, set: {{s: s + 1}}}}", guard(at), at + 1);
    let spec =
        model(&format!("variables: {{s: 0..300}}, transitions: [{}]", Vec::from_iter((0..300).map(step)).join(", ")));
    assert_values(&spec, 1e-12, &[("m.time_to(s == 300)", (1..=300).map(|rate| 1.0 / f64::from(rate)).sum())]);
}

#[test]
fn each_event_of_independent_spare_gates_has_its_importance() {
    let pairs = 5;
    let top = String::from_iter((0..pairs).map(|pair| format!(" g{pair}")));
    let gate = |pair| format!("g{pair} csp a{pair} b{pair};\na{pair} lambda=1e-4;\nb{pair} lambda=1e-4 dorm=0;\n");
    let folder =
        Folder::with("t.dft", &format!("toplevel top;\ntop or{top};\n{}", String::from_iter((0..pairs).map(gate))));
    let printed = folder.relitab(&["tree", "t.dft", "--time", "100"], 0).stdout;

    // A pair has failed once its spare has, which takes two lives.
    let exposure = 0.01_f64;
    let (primary, spare) = (-(-exposure).exp_m1(), -(-exposure).exp_m1() - exposure * (-exposure).exp());
    let others_work = (1.0 - spare).powi(pairs - 1);
    for (name, birnbaum) in [("b0", others_work), ("a0", others_work * spare / primary)] {
        let row =
            printed.lines().map(|line| Vec::from_iter(line.split_whitespace())).find(|row| row.first() == Some(&name));
        assert_close(row.unwrap()[2].parse().unwrap(), birnbaum, 1e-5, name);
    }
}
