//! Each explorer finds the same chain, and each method the same value of it.

use relitab_base::Algorithm;

use super::generator::{Generator, Horizon};
use super::{SWEEP, agree, eval, for_seeds, read, run, with_experiment};

/// The bounds that are promised for small chains and for large ones.
const DIRECT: f64 = 1e-9;
const ITERATIVE: f64 = 1e-6;
const STEPS: [Algorithm; 2] = [Algorithm::IteratedSteps, Algorithm::EliminatedSteps];

fn algorithms_agree(random: &mut Generator, measure: &str, [usual, other]: [Algorithm; 2], tolerance: f64) -> bool {
    let yaml = random.spec();
    let forced = read(&yaml, &[other]);
    let expected = eval(&read(&yaml, &[usual]), measure);
    agree(&expected, &eval(&forced, measure), tolerance, &format!("{yaml}{measure}"))
        && forced.strategy.has_taken(other)
}

fn methods_agree(horizon: Horizon, strategy: [Algorithm; 2], tolerance: f64) {
    for_seeds(600, |random| {
        let measure = random.measure(horizon);
        algorithms_agree(random, &measure, strategy, tolerance)
    });
}

#[test]
fn both_explorers_give_the_same_bits() {
    methods_agree(Horizon::Any, [Algorithm::SmallExplorer, Algorithm::LargeExplorer], 0.0);
}

#[test]
fn both_explorers_give_any_expression_the_same_value_in_each_state() {
    for_seeds(2000, |random| {
        let measure = format!("m.at(1, {})", random.expression(3, &["a", "b"]));
        algorithms_agree(random, &measure, [Algorithm::SmallExplorer, Algorithm::LargeExplorer], DIRECT)
    });
}

#[test]
fn both_explorers_follow_a_sweep_in_which_rates_vanish() {
    for_seeds(300, |random| {
        let yaml = with_experiment(&random.spec(), SWEEP, &[(0, &random.measure(Horizon::Any))]);
        let [small, large] =
            [Algorithm::SmallExplorer, Algorithm::LargeExplorer].map(|algorithm| run(&read(&yaml, &[algorithm])));
        agree(&small, &large, 0.0, &yaml)
    });
}

#[test]
fn gauss_seidel_agrees_with_elimination() {
    methods_agree(Horizon::LongRun, [Algorithm::Elimination, Algorithm::GaussSeidel], ITERATIVE);
}

#[test]
fn aggregation_agrees_with_elimination() {
    methods_agree(Horizon::LongRun, [Algorithm::Elimination, Algorithm::Aggregation], ITERATIVE);
}

#[test]
fn elimination_by_fronts_agrees_with_that_in_a_band() {
    methods_agree(Horizon::LongRun, [Algorithm::Elimination, Algorithm::Fronts], DIRECT);
}

#[test]
fn elimination_by_components_agrees_with_that_of_the_whole() {
    let measures = ["m.first(a == 3, b == 2)", "m.time_to(a == 3)", "m.accumulated_until(b == 2, a + 1)"];
    let ways = [Algorithm::Elimination, Algorithm::Components];
    for_seeds(300, |random| measures.map(|measure| algorithms_agree(random, measure, ways, DIRECT)).contains(&true));
}

#[test]
fn bicgstab_agrees_with_elimination() {
    for_seeds(600, |random| {
        let measure = random.pick(&["m.steady(a + 1)", "m.time_to(a == 3)", "m.accumulated_until(b == 2, a + 1)"]);
        algorithms_agree(random, measure, [Algorithm::Elimination, Algorithm::Krylov], ITERATIVE)
    });
}

#[test]
fn bicgstab_answers_any_question_rightly_or_declines_it() {
    for_seeds(600, |random| {
        let (yaml, measure) = (random.spec(), random.measure(Horizon::LongRun));
        let [direct, iterative] =
            [Algorithm::Elimination, Algorithm::Krylov].map(|algorithm| eval(&read(&yaml, &[algorithm]), &measure));
        agree(&direct, &iterative, ITERATIVE, &format!("{yaml}{measure}"))
    });
}

#[test]
fn plain_uniformization_agrees_with_squaring() {
    methods_agree(Horizon::Finite, [Algorithm::Squaring, Algorithm::PlainUniformization], DIRECT);
}

#[test]
fn sparse_uniformization_agrees_with_squaring() {
    methods_agree(Horizon::Finite, [Algorithm::Squaring, Algorithm::SparseUniformization], ITERATIVE);
}

#[test]
fn the_laguerre_integrator_agrees_with_squaring_by_either_kind_of_steps() {
    for (horizon, steps) in
        [Horizon::Finite, Horizon::Far].into_iter().flat_map(|horizon| STEPS.map(|steps| (horizon, steps)))
    {
        for_seeds(200, |random| {
            let (yaml, measure) = (random.spec(), random.measure(horizon));
            let (forced, expected) =
                (read(&yaml, &[Algorithm::Laguerre, steps]), eval(&read(&yaml, &[Algorithm::Squaring]), &measure));
            agree(&expected, &eval(&forced, &measure), DIRECT, &format!("{yaml}{measure}"))
                && forced.strategy.has_taken(Algorithm::Laguerre)
                && (forced.strategy.has_taken(steps) || matches!(horizon, Horizon::Finite))
        });
    }
}

#[test]
fn the_quasi_stationary_limit_agrees_with_squaring() {
    let measures = [
        "m.at(6000, a + 1)",
        "m.accumulated(6000, b)",
        "m.reach(4000, a == 3 and b == 2)",
        "m.survival(3000, a == 3 and b == 2)",
    ];
    for_seeds(300, |random| {
        let (yaml, mut is_compared) = (random.spec(), false);
        for measure in measures {
            let (forced, expected) =
                (read(&yaml, &[Algorithm::QuasiStationary]), eval(&read(&yaml, &[Algorithm::Squaring]), measure));
            is_compared |= agree(&expected, &eval(&forced, measure), DIRECT, &format!("{yaml}{measure}"))
                && forced.strategy.has_taken(Algorithm::QuasiStationary);
        }
        is_compared
    });
}
