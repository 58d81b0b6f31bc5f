//! Puts one run's weights on the edges of an explored model.

use std::sync::Arc;

use relitab_arithmetic::Doubt;
use relitab_base::{Error, Result, number};
use relitab_expr::{Allowed, Arithmetic, Code, Doubles, Interpreter};
use relitab_markov::{Chain, Graph, SUM_TOLERANCE, StartErrors};

use super::clocks;
use super::process::{BranchFlow, Starts, WeightedProcess};
use super::sources::TimedSources;
use super::vanishing::{Elimination, Step, Target, VanishingStates};
use crate::chain::explore::initial::initial;
use crate::chain::explore::space::{ONE, SmallSpace, UNTAKEN};
use crate::chain::explore::successor::{StateFiring, SuccessorVisitor, check_product, weight};
use crate::chain::rules::{ChainRules, CompiledBranch};

/// The values allowed for a generator's diagonal entry divided by the sum of the rest of its row.
const MINUS_ONE: Allowed = Allowed::between(-1.0 - 2.0 * SUM_TOLERANCE, -1.0 + 2.0 * SUM_TOLERANCE);

/// The process of a space with this run's weights. The result is `None` if other weights are zero now than when the
/// space was explored, so that it does not fit.
pub fn process(
    rules: &ChainRules,
    space: &SmallSpace,
    run: &mut Interpreter<Doubles>,
) -> Result<Option<WeightedProcess>> {
    if rules.has_clocks() || rules.reads_time(run) {
        let mut flows = Vec::new();
        let starts = for_each_flow(rules, space, run, |flow, _| {
            flows.push(flow);
            Ok(())
        })?;
        return starts.map(|starts| clocks::process(rules, space, flows, starts, run)).transpose();
    }

    // Without immediate transitions the graph is that of the space, which runs share.
    let (mut rates, mut edges, mut error) = (Vec::with_capacity(space.graph.edges()), Vec::new(), 0.0);
    let mut stay = rules.is_discrete.then(|| vec![0.0; space.tangible_states()]);
    let starts = for_each_tangible_flow(rules, space, run, |BranchFlow { from, to, weight, .. }, _| {
        error = weight.relative_error().max(error);
        if from != to {
            rates.push(weight.value);
            edges.extend(rules.has_immediates.then_some((from as u32, to as u32)));
        } else if let Some(stay) = &mut stay {
            stay[from] += weight.value;
        }
        Ok(())
    })?;

    let Some(starts) = starts else { return Ok(None) };
    let graph =
        if rules.has_immediates { Arc::new(graph_of(space.tangible_states(), &edges)) } else { space.graph.clone() };
    let start_errors = StartErrors::of(starts.iter().map(|(_, probability)| probability));
    let initial = starts.into_iter().map(|(state, probability)| (state, probability.value)).collect();
    let process = Chain { graph, rates, initial, stay }.into();
    Ok(Some(WeightedProcess { process, error, start_errors, sources: TimedSources::default() }))
}

/// The graph of some edges, which are in the order of their sources.
fn graph_of(states: usize, edges: &[(u32, u32)]) -> Graph {
    let (mut graph, mut edges) = (Graph::default(), edges.iter().peekable());
    for state in 0..states as u32 {
        while let Some((_, target)) = edges.next_if(|(source, _)| *source == state) {
            graph.push_edge(*target);
        }
        graph.end_state();
    }
    graph
}

/// Hands each flow between the states in which time passes to `take`, state by state. Those states go by their
/// positions among themselves. `None` if the space does not fit.
pub fn for_each_tangible_flow<A: Arithmetic>(
    rules: &ChainRules,
    space: &SmallSpace,
    run: &mut Interpreter<A>,
    mut take: impl FnMut(BranchFlow<A::Number>, &mut Interpreter<A>) -> Result<()>,
) -> Result<Option<Starts<A::Number>>> {
    if !rules.has_immediates {
        return for_each_flow(rules, space, run, take);
    }
    let (numbers, mut flows) = (run.numbers, Vec::new());
    let starts = for_each_flow(rules, space, run, |flow, _| {
        flows.push(flow);
        Ok(())
    })?;
    let Some(starts) = starts else { return Ok(None) };

    let (mut vanishing, mut elimination) =
        (VanishingFlows { rules, space, flows: &flows, numbers }, Elimination::default());
    let mut outcome = |state: usize| elimination.outcome(target_of(state, space), &mut vanishing, numbers);
    let mut tangible_starts = Vec::new();
    for (state, probability) in starts {
        for (end, share) in &outcome(state as usize)?.ends {
            tangible_starts.push((*end, numbers.multiply(&probability, share)?));
        }
    }
    for flow in &flows {
        let Some(from) = space.tangible_position(flow.from) else { continue };
        flow.instance.iter().for_each(|instance| _ = space.bind(*instance, rules, run));
        for (end, share) in &outcome(flow.to)?.ends {
            let weight = numbers.multiply(&flow.weight, share)?;
            check_product(&weight, rules, numbers).map_err(|error| space.in_state(error, flow.from, rules))?;
            take(BranchFlow { from, to: *end as usize, weight, ..*flow }, run)?;
        }
    }
    Ok(Some(tangible_starts))
}

/// A state of a space, as the target of a branch.
pub fn target_of(state: usize, space: &SmallSpace) -> Target<usize> {
    space.tangible_position(state).map_or(Target::Vanishing(state), |position| Target::Tangible(position as u32))
}

/// The vanishing states of a space, with the flows of all its states.
struct VanishingFlows<'a, A: Arithmetic> {
    rules: &'a ChainRules,
    space: &'a SmallSpace,
    flows: &'a [BranchFlow<A::Number>],
    numbers: &'a A,
}

impl<A: Arithmetic> VanishingStates for VanishingFlows<'_, A> {
    type State = usize;
    type Number = A::Number;

    fn step(&mut self, state: &usize) -> Result<Step<usize, A::Number>> {
        let branches = BranchFlow::leaving(*state, self.flows)
            .iter()
            .map(|flow| (target_of(flow.to, self.space), flow.weight.clone()));
        Ok(Step { branches: branches.collect(), gain: self.numbers.whole(0) })
    }

    fn trap(&self, state: &usize) -> Error {
        self.space.trap(*state, self.rules)
    }
}

/// Hands each flow to `take`, state by state. `None` if the space does not fit.
fn for_each_flow<A: Arithmetic>(
    rules: &ChainRules,
    space: &SmallSpace,
    run: &mut Interpreter<A>,
    take: impl FnMut(BranchFlow<A::Number>, &mut Interpreter<A>) -> Result<()>,
) -> Result<Option<Starts<A::Number>>> {
    let Some(starts) = starts(rules, space, run)? else { return Ok(None) };

    let mut visitor =
        FlowVisitor { targets: space.targets.iter(), state: 0, instance: None, branch: 0, fits: true, take };
    for state in 0..space.states() {
        visitor.visit_state(state, rules, space, run).map_err(|error| space.in_state(error, state, rules))?;
        if !visitor.fits {
            return Ok(None);
        }
    }
    Ok(Some(starts))
}

/// The initial states with their probabilities; `None` unless they are those of the space, in its order. The numbering
/// of the states would else depend on earlier runs.
fn starts<A: Arithmetic>(
    rules: &ChainRules,
    space: &SmallSpace,
    run: &mut Interpreter<A>,
) -> Result<Option<Starts<A::Number>>> {
    let (mut starts, mut seen) = (Vec::new(), 0);
    for (key, probability) in initial(rules, &space.packing, run)? {
        let Some(state) = space.keys.get_index_of(&key).filter(|state| *state <= seen) else { return Ok(None) };
        seen = seen.max(state + 1);
        starts.push((state as u32, probability));
    }
    Ok((seen == space.starts).then_some(starts))
}

/// Pairs the weights of branches with the targets that the space knows for them.
struct FlowVisitor<'a, F> {
    targets: std::slice::Iter<'a, u32>,
    state: usize,
    instance: Option<u32>,
    branch: usize,
    fits: bool,
    take: F,
}

impl<F> FlowVisitor<'_, F> {
    fn visit_state<A: Arithmetic>(
        &mut self,
        state: usize,
        rules: &ChainRules,
        space: &SmallSpace,
        run: &mut Interpreter<A>,
    ) -> Result<()>
    where
        Self: SuccessorVisitor<A>,
    {
        self.state = state;
        space.packing.enter(&space.keys[state], 0, run);
        let mut firing = StateFiring::new(rules, run.numbers);
        for instance in space.enabled_in(state).iter().filter(|_| rules.has_immediates) {
            firing.compete(space.bind(*instance, rules, run), run)?;
        }
        self.fits &= firing.is_vanishing() == space.tangible_position(state).is_none();
        for instance in space.enabled_in(state) {
            (self.instance, self.branch) = (Some(*instance), 0);
            firing.fire(space.bind(*instance, rules, run), self, run)?;
        }
        self.instance = None;
        firing.finish(self, run)
    }
}

impl<A: Arithmetic, F: FnMut(BranchFlow<A::Number>, &mut Interpreter<A>) -> Result<()>> SuccessorVisitor<A>
    for FlowVisitor<'_, F>
{
    fn untaken(&mut self) {
        self.fits &= self.targets.next() == Some(&UNTAKEN);
        self.branch += 1;
    }

    #[inline]
    fn taken(&mut self, _: &CompiledBranch, weight: A::Number, run: &mut Interpreter<A>) -> Result<()> {
        let Some(target) = self.targets.next().filter(|target| **target != UNTAKEN) else {
            self.fits = false;
            return Ok(());
        };
        let branch = self.branch;
        self.branch += 1;
        (self.take)(BranchFlow { from: self.state, to: *target as usize, instance: self.instance, branch, weight }, run)
    }

    fn stays(&mut self, weight: A::Number, run: &mut Interpreter<A>) -> Result<()> {
        (self.take)(
            BranchFlow { from: self.state, to: self.state, instance: self.instance, branch: self.branch, weight },
            run,
        )
    }
}

/// Checks the sum of every row of a model's matrix, reachable or not, since a matrix is entered as it is printed.
pub fn check_matrix<A: Arithmetic>(rules: &ChainRules, run: &mut Interpreter<A>) -> Result<()> {
    for (from, row) in rules.matrix.iter().enumerate() {
        run.frame.set(0, run.numbers.whole(from as i64));
        let miss = wrong_sum(rules, from, row, run).map_err(|error| error.in_state(rules.states[from].clone()))?;
        if let Some((sum, diagonal)) = miss.zip(row[from].as_ref()) {
            let (name, sum, wanted) = (&rules.states[from], number::brief(sum, 12), u8::from(rules.is_discrete));
            let error = diagonal.place.error(format!("the row of `{name}` sums to {sum}, not to {wanted}"));
            return Err(error.hint("write `rest` on the diagonal to have it inferred"));
        }
    }
    Ok(())
}

/// The sum of a row that has a diagonal of its own and does not add up.
fn wrong_sum<A: Arithmetic>(
    rules: &ChainRules,
    from: usize,
    row: &[Option<Code>],
    run: &mut Interpreter<A>,
) -> Result<Option<f64>> {
    if row.iter().flatten().any(|entry| run.reads_time(entry)) {
        let hint = "write `rest` on the diagonal";
        return row[from].as_ref().map_or(Ok(None), |entry| {
            Err(entry.place.error("this row reads `time()`, so its sum cannot be checked").hint(hint))
        });
    }
    let numbers = run.numbers;
    let mut weights = numbers.whole(0);
    for (to, entry) in row.iter().enumerate() {
        if let Some(entry) = entry.as_ref().filter(|_| to != from || rules.is_discrete) {
            weights = numbers.add(&weights, &weight(entry, rules.weight_name(), run)?)?;
        }
    }

    let Some(diagonal) = &row[from] else { return Ok(None) };
    if rules.is_discrete {
        return Ok(numbers.violation(&weights, ONE));
    }
    let diagonal = run.settled_number(Doubt::Sign, diagonal)?;
    if numbers.is_zero(&weights) {
        return Ok(numbers.violation(&diagonal, Allowed::between(0.0, 0.0)));
    }
    match numbers.violation(&numbers.divide(&diagonal, &weights)?, MINUS_ONE) {
        Some(ratio) => Ok(numbers.nearest(&numbers.add(&diagonal, &weights)?).or(Some(ratio))),
        None => Ok(None),
    }
}
