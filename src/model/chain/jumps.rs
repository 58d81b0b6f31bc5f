//! A small model's states and transitions, written out one by one.

use super::rules::Rules;
use super::space::{Space, UNTAKEN};

pub(crate) struct StateGraph {
    /// The values of the variables; for a named state, its index among the names.
    pub states: Vec<Vec<i64>>,
    pub jumps: Vec<Jump>,
}

/// One branch of a transition, from one state.
pub(crate) struct Jump {
    pub from: usize,
    pub to: usize,
    pub transition: usize,
    /// The values of the transition's loop variables.
    pub loops: Vec<i64>,
    pub branch: usize,
}

impl StateGraph {
    pub fn new(space: &Space, rules: &Rules) -> Self {
        let (mut graph, mut targets) = (Self { states: Vec::new(), jumps: Vec::new() }, space.targets.iter());
        let mut values = vec![0.0; rules.ranges.len()];
        for (from, key) in space.keys.iter().enumerate() {
            space.packing.unpack(*key, &mut values);
            graph.states.push(values.iter().map(|value| *value as i64).collect());
            for instance in space.enabled_in(from) {
                let own = &space.instances[*instance as usize];
                let branches = (0..space.transition(*instance, rules).branches.len()).zip(&mut targets);
                let jump = |(branch, to): (usize, &u32)| Jump {
                    from,
                    to: *to as usize,
                    transition: own[0] as usize,
                    loops: own[1..].to_vec(),
                    branch,
                };
                graph.jumps.extend(branches.filter(|(_, to)| **to != UNTAKEN).map(jump));
            }
        }
        graph
    }
}
