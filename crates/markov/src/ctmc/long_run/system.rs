//! The balance equations of one block, and the choice of a way to solve them.

use std::cell::{Cell, OnceCell, RefCell};

use relitab_base::{Algorithm, Result, Strategy};

use super::components;
use crate::ctmc::direct::factors::{BalanceProblem, Factors};
use crate::ctmc::direct::{gth, multifrontal};
use crate::ctmc::iterative::cycles::{RegenerationCycles, VisitMethod};
use crate::ctmc::iterative::multilevel::IterationLimits;
use crate::process::chain::Chain;
use crate::process::graph::Graph;
use crate::process::partition::{Classes, Partition, StateBlock};
use crate::wide::Wide;

const ALGORITHMS: [Algorithm; 6] = [
    Algorithm::Elimination,
    Algorithm::Components,
    Algorithm::Fronts,
    Algorithm::Krylov,
    Algorithm::Aggregation,
    Algorithm::GaussSeidel,
];
/// A band that takes fewer multiplications is done before a better order is found.
const QUICK_BAND: f64 = 1e7;
/// Where fronts take longer than so many passes over the edges, aggregation may be quicker, even to their accuracy.
const QUICK_FRONTS: f64 = 300.0;
/// The tolerance of aggregation where it takes the place of elimination.
const FINE_TOLERANCE: f64 = 1e-13;

/// The algorithm to try first for the long run of a graph. Where BiCGStab proves nothing, the others follow it.
pub fn algorithm(graph: &Graph, strategy: &Strategy) -> Algorithm {
    let is_eliminated = |block: &StateBlock| {
        let usual =
            if gth::fits(block) || block.is_acyclic() { Algorithm::Elimination } else { Algorithm::Aggregation };
        block.states.len() <= 1
            || matches!(
                strategy.choose(usual, &ALGORITHMS),
                Algorithm::Elimination | Algorithm::Fronts | Algorithm::Components
            )
    };
    match solved_blocks(graph, strategy).all(is_eliminated) {
        true => Algorithm::Elimination,
        false => strategy.choose(Algorithm::Krylov, &ALGORITHMS),
    }
}

/// What aggregation in place of elimination may add to the relative error of a measure, which is made of up to four
/// sums.
pub fn fine_error(graph: &Graph, strategy: &Strategy) -> f64 {
    let is_wide = |block: &&StateBlock| gth::work(block) > QUICK_BAND;
    let of_closed = graph.classes().blocks[graph.classes().closed()].iter().filter(is_wide).count();
    // A path passes components one after another, so their errors add up. It ends in one closed class.
    let of_transient = solved_blocks(graph, strategy).filter(is_wide).count() - of_closed;
    4.0 * FINE_TOLERANCE * of_transient.max(of_closed.min(1)) as f64
}

/// The blocks whose equations are solved: the transient one or else its components, and the closed classes.
fn solved_blocks<'g>(graph: &'g Graph, strategy: &Strategy) -> impl Iterator<Item = &'g StateBlock> {
    let (transient, closed) = graph.classes().blocks.split_at(graph.classes().closed().start);
    by_components(graph, strategy).map_or(transient, |components| &components.blocks).iter().chain(closed)
}

/// The components of the transient states, if they are to be solved in turn. They are where the whole has a wide band,
/// and elimination can afford them all.
fn by_components<'g>(graph: &'g Graph, strategy: &Strategy) -> Option<&'g Partition> {
    let classes = graph.classes();
    let is_affordable = |Partition { blocks, .. }: &&Partition| {
        let cyclic = blocks.iter().filter(|block| !block.is_acyclic());
        cyclic.clone().all(gth::fits) && cyclic.map(gth::work).sum::<f64>() <= gth::MAX_WORK
    };
    match strategy.forced(&ALGORITHMS) {
        Some(Algorithm::Components) => classes.components(graph),
        None if !is_quick(&classes.blocks[Classes::TRANSIENT]) => classes.components(graph).filter(is_affordable),
        _ => None,
    }
}

/// Whether a block is eliminated in its band before a better order could be found.
fn is_quick(block: &StateBlock) -> bool {
    let entries = block.states.len() as f64 * (block.lower_band + block.upper_band) as f64;
    gth::work(block).max(entries) <= QUICK_BAND
}

/// The balance equations of one block, with the factors that have been made of them.
pub struct BlockSystem<'a> {
    chain: &'a Chain,
    partition: &'a Partition,
    block: usize,
    strategy: Strategy,
    /// The methods that are left, the first to be tried last. One that has failed is not tried again.
    methods: RefCell<Vec<BlockMethod<'a>>>,
    band: OnceCell<Box<dyn Factors>>,
    fronts: OnceCell<Option<Box<dyn Factors>>>,
    cycles: OnceCell<RegenerationCycles>,
    /// Whether aggregation has given a result, and whether Gauss–Seidel has.
    pub has_aggregated: Cell<bool>,
    pub has_swept: Cell<bool>,
}

#[derive(Clone, Copy)]
enum BlockMethod<'a> {
    Band,
    Fronts,
    Components(&'a Partition),
    Cycles(VisitMethod),
}

/// The methods for a block as a whole, in the order in which they are tried.
fn methods_to_try<'a>(chain: &Chain, block: &StateBlock, strategy: &Strategy) -> Vec<BlockMethod<'a>> {
    let [aggregation, gauss_seidel] = [VisitMethod::AGGREGATION, VisitMethod::GaussSeidel].map(BlockMethod::Cycles);
    match strategy.forced(&ALGORITHMS) {
        _ if block.states.len() <= 1 => vec![BlockMethod::Band],
        Some(Algorithm::Elimination | Algorithm::Components) => vec![BlockMethod::Band],
        Some(Algorithm::Fronts) => vec![BlockMethod::Fronts, BlockMethod::Band],
        Some(Algorithm::GaussSeidel) => vec![gauss_seidel],
        Some(_) => vec![aggregation, gauss_seidel],
        None if !gth::fits(block) => vec![aggregation, BlockMethod::Fronts, gauss_seidel],
        None if gth::work(block) <= QUICK_BAND => vec![BlockMethod::Band],
        None => {
            let passes = block.fronts(&chain.graph).map_or(0.0, |fronts| multifrontal::passes(fronts.work, chain));
            // A component has only its share of the edges.
            let passes = passes * chain.states() as f64 / block.states.len() as f64;
            let limits = IterationLimits { tolerance: FINE_TOLERANCE, most_passes: passes };
            let quickly = (passes > QUICK_FRONTS).then_some(BlockMethod::Cycles(VisitMethod::Aggregation(limits)));
            quickly.into_iter().chain([BlockMethod::Fronts, BlockMethod::Band]).collect()
        }
    }
}

impl<'a> BlockSystem<'a> {
    /// The equations of a closed class of a chain, or of its transient states. Nothing is factorised yet.
    pub fn new(chain: &'a Chain, class: usize, strategy: &Strategy) -> Self {
        let classes = chain.graph.classes();
        let methods = match (class == Classes::TRANSIENT).then(|| by_components(&chain.graph, strategy)).flatten() {
            Some(components) => vec![BlockMethod::Components(components)],
            None => methods_to_try(chain, &classes.blocks[class], strategy),
        };
        Self::with_methods(chain, classes, class, strategy, methods)
    }

    fn with_methods(
        chain: &'a Chain,
        partition: &'a Partition,
        block: usize,
        strategy: &Strategy,
        mut methods: Vec<BlockMethod<'a>>,
    ) -> Self {
        methods.reverse();
        Self {
            chain,
            partition,
            block,
            strategy: strategy.clone(),
            methods: RefCell::new(methods),
            band: OnceCell::new(),
            fronts: OnceCell::new(),
            cycles: OnceCell::new(),
            has_aggregated: Cell::new(false),
            has_swept: Cell::new(false),
        }
    }

    /// The solution by the first method that finds one.
    pub fn solve(&self, problem: BalanceProblem) -> Result<Vec<Wide>> {
        let mut methods = self.methods.borrow_mut();
        loop {
            match self.attempt(methods[methods.len() - 1], problem) {
                Some((algorithm, solution)) if solution.is_ok() || methods.len() == 1 => {
                    self.strategy.note(algorithm);
                    self.has_aggregated.update(|has| has || algorithm == Algorithm::Aggregation);
                    self.has_swept.update(|has| has || algorithm == Algorithm::GaussSeidel);
                    return solution;
                }
                _ => _ = methods.pop(),
            }
        }
    }

    /// What one method makes of a problem; `None` if it does not apply. The last of the methods always does.
    fn attempt(&self, method: BlockMethod<'a>, problem: BalanceProblem) -> Option<(Algorithm, Result<Vec<Wide>>)> {
        let Self { chain, partition, block, ref strategy, .. } = *self;
        let cycles = || self.cycles.get_or_init(|| RegenerationCycles::new(chain, partition, block));
        Some(match method {
            BlockMethod::Band => {
                let factors = self.band.get_or_init(|| gth::eliminated(chain, partition, block));
                (Algorithm::Elimination, Ok(factors.solve(problem)))
            }
            BlockMethod::Fronts => {
                let eliminate = |fronts| multifrontal::eliminated(fronts, &chain.rates);
                let factors = self.fronts.get_or_init(|| partition.blocks[block].fronts(&chain.graph).map(eliminate));
                (Algorithm::Fronts, Ok(factors.as_ref()?.solve(problem)))
            }
            BlockMethod::Components(components) => {
                let solution = components::solve(chain, components, problem, |component, problem| {
                    let methods = methods_to_try(chain, &components.blocks[component], strategy);
                    let system = Self::with_methods(chain, components, component, strategy, methods);
                    let solution = system.solve(problem);
                    self.has_aggregated.update(|has| has || system.has_aggregated.get());
                    solution
                });
                (Algorithm::Components, solution)
            }
            // Aggregation cannot find totals.
            BlockMethod::Cycles(VisitMethod::Aggregation(_)) if matches!(problem, BalanceProblem::Totals(_)) => {
                return None;
            }
            BlockMethod::Cycles(method @ VisitMethod::Aggregation(_)) => {
                (Algorithm::Aggregation, cycles().solve(problem, method))
            }
            BlockMethod::Cycles(method) => (Algorithm::GaussSeidel, cycles().solve(problem, method)),
        })
    }
}
