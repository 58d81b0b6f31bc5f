//! Limits on the number of states of a model, in doubles and in exact arithmetic.

use relitab_arithmetic::Exact;
use relitab_base::memory;
use relitab_markov::MAX_SYMBOLIC_STATES;

/// The memory that a state takes while its chain is solved, without its edges.
const BYTES_A_STATE: usize = 130;
/// The memory that an edge takes then.
const BYTES_AN_EDGE: usize = 40;
/// The edges of a state in a usual model.
const USUAL_EDGES: usize = 5;
/// The nodes of a decision diagram that take the memory of one usual state.
const NODES_A_STATE: usize = 4;
/// The memory of a node, with its share of the tables, while those grow and two orders of the variables race.
const BYTES_A_NODE: usize = 160;

/// About the memory that a chain takes while it is solved.
pub fn chain_bytes(states: usize, edges: usize) -> usize {
    BYTES_A_STATE * states + BYTES_AN_EDGE * edges
}

/// The default limit on states: as many as fit in the budget of memory, up to `MAX_STATES`.
pub fn default_max_states() -> usize {
    (memory::budget() / chain_bytes(1, USUAL_EDGES)).min(MAX_STATES)
}

/// The limit on the nodes of a decision diagram that goes with a limit on states.
pub fn max_nodes(max_states: usize) -> usize {
    (NODES_A_STATE * max_states).min(memory::budget() / BYTES_A_NODE)
}

/// The most states in interval arithmetic, which is held only to its budget and not to the size of a closed form.
const MAX_INTERVAL_STATES: usize = 400;

/// The most states of a chain that is solved in exact numbers, with intervals or without.
pub fn most_exact_states(exact: &Exact) -> usize {
    if exact.has_intervals() { MAX_INTERVAL_STATES } else { MAX_SYMBOLIC_STATES }
}

/// The most states, unless `--max-states` or the machine's memory says otherwise.
pub const MAX_STATES: usize = 20_000_000;
