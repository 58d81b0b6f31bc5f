//! The states of a structure and the moves between them. No rate enters here, so a sweep explores once.

use indexmap::IndexSet;
use relitab_base::memory::MemoryWatch;
use relitab_base::threads::checkpoint;
use relitab_base::{Error, Result};
use rustc_hash::FxBuildHasher;

use super::dependencies::DependencyIndex;
use super::machine::{DOWN, EventAbilities, HIDDEN, Machine, SAFE, State, UP, UnitRule, is_down};
use super::propagation::{MAX_ORDERS, TooManyOrders};
use crate::circuit::{Circuit, Wire};

/// The states may take so many bytes each, within the memory that a limit on their number stands for.
const USUAL_BYTES: usize = 100;
/// The bytes of states that an exploration may settle, for each state that is allowed. The usual limit then stands for
/// some 22 repaired parts.
const WORK_A_STATE: usize = 250;
/// The memory of a state beside its bytes, and that of a move, while the chain is solved.
const BYTES_A_STATE: usize = 200;
const BYTES_A_MOVE: usize = 80;

/// What makes a transition happen. The caller gives each cause its rate or its clock.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cause {
    /// A stage of an event's life ends.
    Wear { event: usize, is_dormant: bool },
    /// The repair of the event with this index ends.
    Repair(usize),
    /// The parts with one schedule are tested, for the first time or a later one.
    Test { schedule: usize, is_first: bool },
}

/// One combination of the events that may have happened at time 0, with the state that it gives.
#[derive(Debug)]
pub struct InitialBranch {
    /// Whether each of the exploration's `uncertain` events has happened.
    pub failures: Vec<bool>,
    pub state: u32,
}

/// The reachable states of a structure, numbered from 0, and the transitions between them.
#[derive(Debug, Default)]
pub struct Exploration {
    /// The events that may or may not have happened at time 0.
    pub uncertain: Vec<usize>,
    /// The initial state for each combination of the `uncertain` events.
    pub starts: Vec<InitialBranch>,
    /// The transitions out of each state, as their causes and targets.
    pub moves: Vec<Vec<(Cause, u32)>>,
    /// The combinations of values that the outputs can have.
    pub outcomes: IndexSet<Vec<bool>>,
    /// The index in `outcomes` for each state.
    pub outcome_of: Vec<u32>,
    /// Sets of states between which only the order of simultaneous failures chooses. A transition leads to the first.
    pub choices: IndexSet<Vec<u32>>,
    /// The events that are dormant in some state.
    pub dormant_events: IndexSet<usize>,
}

struct Explorer<'m> {
    machine: &'m Machine,
    states: IndexSet<State, FxBuildHasher>,
    max_states: usize,
    found: Exploration,
}

/// The states that have been found, those of them that are not absorbing, those of which the moves are known, and the
/// number of those moves.
#[derive(Default)]
struct MoveCount {
    states: usize,
    moving_states: usize,
    expanded: usize,
    moves: usize,
}

impl MoveCount {
    /// The moves of all states that have been found, going by those that are known.
    fn expected_moves(&self) -> usize {
        self.moving_states * (self.moves / self.expanded.max(1))
    }
}

impl Exploration {
    /// Explores the states that bear on `outputs`, breadth first. A state in which one of the first `stops` outputs
    /// holds is absorbing. `abilities` has an entry for each event, by its index.
    pub fn new(
        circuit: &Circuit,
        dependencies: &DependencyIndex,
        outputs: &[Wire],
        stops: usize,
        abilities: &[EventAbilities],
        max_states: usize,
    ) -> Result<Self> {
        let machine = Machine::new(circuit, dependencies, outputs, abilities);
        let max_moves = max_states.saturating_mul(WORK_A_STATE) / machine.bytes;
        let max_states = max_states.min(max_states.saturating_mul(USUAL_BYTES) / machine.bytes);
        let mut explorer =
            Explorer { machine: &machine, states: IndexSet::default(), max_states, found: Self::default() };
        explorer.start()?;
        let (mut work, mut memory) = (MoveCount::default(), MemoryWatch::default());
        let is_stopped = |state: &State| machine.outputs[..stops].iter().any(|output| is_down(state, *output));
        while let Some(state) = explorer.states.get_index(explorer.found.moves.len()).cloned() {
            checkpoint();
            let outcome: Vec<bool> = machine.outputs.iter().map(|output| is_down(&state, *output)).collect();
            let moves = if is_stopped(&state) { Vec::new() } else { explorer.moves(&state)? };

            let states = explorer.states.len();
            work.moving_states += explorer.states[work.states..].iter().filter(|state| !is_stopped(state)).count();
            work = MoveCount {
                states,
                moves: work.moves + moves.len(),
                expanded: work.expanded + usize::from(!moves.is_empty()),
                ..work
            };
            if work.expected_moves() > max_moves {
                return Err(too_large(max_moves, "transitions"));
            }
            let bytes = states * (machine.bytes + BYTES_A_STATE) + work.moves * BYTES_A_MOVE;
            memory.ensure(bytes, || format!("a chain of more than {states} states"))?;
            explorer.found.moves.push(moves);
            explorer.found.outcome_of.push(explorer.found.outcomes.insert_full(outcome).0 as u32);
        }
        Ok(explorer.found)
    }

    /// The memory that the transitions hold.
    pub fn bytes(&self) -> usize {
        self.moves.iter().map(|moves| size_of_val(moves) + size_of_val(&moves[..])).sum()
    }
}

/// The error for a chain that needs more than so many of some things.
fn too_large(most: usize, things: &str) -> Error {
    let error = Error::accuracy(format!("this needs a chain of more than {most} {things}, which is the limit"));
    error.hint("`at`, `accumulated`, `steady` and `frequency` need a chain only around dynamic gates; `--max-states` raises the limit")
}

impl Explorer<'_> {
    fn start(&mut self) -> Result<()> {
        let (mut first, mut uncertain) = (vec![UP; self.machine.bytes], Vec::new());
        for (index, event, abilities) in self.machine.events().filter(|(_, _, abilities)| abilities.may_start_down) {
            first[index] = abilities.failed();
            if abilities.may_start_up {
                uncertain.push((index, abilities.failed()));
                self.found.uncertain.push(event);
            }
        }
        let ways = 1_usize.checked_shl(uncertain.len() as u32).filter(|ways| *ways <= self.max_states);
        for way in 0..ways.ok_or_else(|| too_large(self.max_states, "states"))? {
            let failures: Vec<bool> = (0..uncertain.len()).map(|bit| way >> bit & 1 == 1).collect();
            for ((index, failed), has_failed) in uncertain.iter().zip(&failures) {
                first[*index] = if *has_failed { *failed } else { UP };
            }
            let forbidden = || Error::input("what has failed from the start breaks a sequence or an exclusion");
            let state = self.follow(None, &first)?.ok_or_else(forbidden)?;
            self.found.starts.push(InitialBranch { failures, state });
        }
        Ok(())
    }

    /// The index of the state to which a change leads, or `None` if a constraint forbids the change.
    fn follow(&mut self, before: Option<&[u8]>, changed: &[u8]) -> Result<Option<u32>> {
        let at_rest = self.machine.settle(before, changed).map_err(|TooManyOrders| {
            Error::accuracy(format!(
                "the dependants of a trigger pass through over {MAX_ORDERS} states in their orders"
            ))
        })?;
        let targets: Vec<u32> = at_rest.into_iter().map(|state| self.states.insert_full(state).0 as u32).collect();
        if self.states.len() > self.max_states {
            return Err(too_large(self.max_states, "states"));
        }
        let first = targets.first().copied();
        if targets.iter().any(|target| Some(*target) != first) {
            self.found.choices.insert(targets);
        }
        Ok(first)
    }

    fn moves(&mut self, state: &[u8]) -> Result<Vec<(Cause, u32)>> {
        let (mut moves, mut changed) = (Vec::new(), state.to_vec());
        for index in 0..self.machine.units.len() {
            if let Some((cause, byte)) = self.own_move(index, state) {
                changed[index] = byte;
                moves.extend(self.follow(Some(state), &changed)?.map(|target| (cause, target)));
                changed[index] = state[index];
            }
        }
        for (schedule, is_past) in self.machine.schedules.iter().copied() {
            changed.copy_from_slice(state);
            changed[is_past] = 1;
            for (index, _, abilities) in self.machine.events() {
                if abilities.schedules.contains(&schedule) && state[index] == HIDDEN {
                    changed[index] = if abilities.is_repaired { DOWN } else { UP };
                }
            }
            let cause = Cause::Test { schedule, is_first: state[is_past] == 0 };
            moves.extend(self.follow(Some(state), &changed)?.map(|target| (cause, target)));
        }
        Ok(moves)
    }

    /// The transition that an event can make next of itself, as its cause and the event's byte afterwards.
    fn own_move(&mut self, index: usize, state: &[u8]) -> Option<(Cause, u8)> {
        let unit = &self.machine.units[index];
        let UnitRule::Event { event, ref abilities, trigger } = unit.rule else { return None };
        if state[index] >= SAFE {
            let is_held = trigger.is_some_and(|trigger| is_down(state, trigger));
            return (state[index] == DOWN && abilities.is_repaired && !is_held).then_some((Cause::Repair(event), UP));
        }

        let is_dormant = unit.awake.is_some_and(|awake| state[awake] == 0);
        if is_dormant {
            self.found.dormant_events.insert(event);
        }
        let sequences = self.machine.constraints.iter().filter(|constraint| constraint.is_sequence);
        let mut pairs = sequences.flat_map(|sequence| sequence.members.windows(2));
        let waits = pairs.any(|pair| pair[1] == Wire::of(index) && !is_down(state, pair[0]));
        let next = if state[index] + 1 < abilities.stages { state[index] + 1 } else { abilities.failed() };
        let wears = abilities.stages > 0 && !waits && (!is_dormant || abilities.ages_while_dormant);
        wears.then_some((Cause::Wear { event, is_dormant }, next))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::circuit::Gate;

    /// The chain of one gate over two events that are never repaired, up to the gate's failure.
    fn chain_of(gate: Gate, ages_while_dormant: bool) -> Exploration {
        let mut circuit = Circuit::default();
        let inputs = vec![circuit.event(0), circuit.event(1)];
        let top = circuit.add(gate, inputs);
        let spares = if matches!(gate, Gate::Spare(_)) { vec![top] } else { Vec::new() };
        let dependencies = crate::dynamic::EventDependencies { spares, ..Default::default() };
        let dependencies = DependencyIndex::new(dependencies, &circuit);
        let abilities = EventAbilities { may_start_up: true, stages: 1, ages_while_dormant, ..Default::default() };
        Exploration::new(&circuit, &dependencies, &[top], 1, &vec![abilities; 2], 100).unwrap()
    }

    /// The probability of ending in failure and the mean time to absorption, by first-step analysis of an acyclic
    /// chain. The two events have the rates 2 and 3, and a dormant one has the rate 1/2.
    fn absorption(chain: &Exploration, state: u32) -> (f64, f64) {
        let rate = |cause: &Cause| match *cause {
            Cause::Wear { is_dormant: true, .. } => 0.5,
            Cause::Wear { event, is_dormant: false } => [2.0, 3.0][event],
            Cause::Repair(_) | Cause::Test { .. } => panic!("nothing is repaired or tested"),
        };
        let moves = &chain.moves[state as usize];
        if moves.is_empty() {
            return (f64::from(chain.outcomes[chain.outcome_of[state as usize] as usize][0]), 0.0);
        }
        let total: f64 = moves.iter().map(|(cause, _)| rate(cause)).sum();
        let (mut probability, mut time) = (0.0, 1.0 / total);
        for (cause, target) in moves {
            let later = absorption(chain, *target);
            probability += rate(cause) / total * later.0;
            time += rate(cause) / total * later.1;
        }
        (probability, time)
    }

    #[test]
    fn a_priority_and_fails_only_if_its_first_input_fails_first() {
        let chain = chain_of(Gate::PriorityAnd, false);
        let (probability, _) = absorption(&chain, chain.starts[0].state);
        assert!((probability - 2.0 / (2.0 + 3.0)).abs() < 1e-15, "{probability}");
    }

    #[test]
    fn a_spare_adds_its_life_if_it_survives_its_dormancy() {
        for (is_warm, survival) in [(false, 1.0), (true, 2.0 / (2.0 + 0.5))] {
            let chain = chain_of(Gate::Spare(0), is_warm);
            let (probability, mean_life) = absorption(&chain, chain.starts[0].state);
            assert!((probability - 1.0).abs() < 1e-15, "{probability}");
            assert!((mean_life - (1.0 / 2.0 + survival / 3.0)).abs() < 1e-15, "{mean_life}");
        }
    }
}
