//! Reduced ordered binary decision diagrams (BDDs) with complement edges, one for each module of a condition.
//!
//! A condition is first rewritten (`pdag`) and split into modules, which share no event (`modules`). Each module gets
//! an order of its variables (`order`) and a diagram (`build`, on `apply` and `store`). The finished diagrams give the
//! `probability`, the `importance` of each event, the minimal `cut_sets`, the `signature` and the `coherence`.
//!
//! The diagrams are not those of the crate `oxidd` 0.13, which took twice as long on the same gates in the same order.

mod apply;
mod build;
mod coherence;
mod compact;
mod cut_sets;
mod importance;
mod lanes;
mod modules;
mod order;
mod pdag;
mod probability;
mod signature;
mod store;
#[cfg(test)]
mod testing;

use relitab_base::Result;
use rustc_hash::FxHashMap;

use super::circuit::{Circuit, Gate, Wire};
use crate::node_limit::too_many_nodes;
use pdag::Pdag;
use store::{IteNode, TooManyNodes};

pub use compact::{CompactBounded, CompactField};
pub use cut_sets::MinimalCutSets;
pub use probability::ProbabilityPair;

/// A static condition on independent events, as a BDD for each of its modules.
#[derive(Debug)]
pub struct Bdd {
    /// The diagrams of the modules. Each comes after those that it reads, and the last is the whole condition.
    modules: Vec<ModuleDiagram>,
}

/// The diagram of one module. Every module but the last is false while no event has happened.
#[derive(Debug)]
struct ModuleDiagram {
    /// The variable of each level.
    variables: Vec<LevelVariable>,
    /// The nodes, of which the first is the terminal. Each comes after its children.
    nodes: Vec<IteNode>,
    root: Wire,
}

/// What a level of a diagram decides: a basic event, or an inner module.
#[derive(Debug, Clone, Copy)]
enum LevelVariable {
    Event(usize),
    Module(usize),
}

impl Bdd {
    /// Builds the diagrams of a wire that has no dynamic gate in its cone. More than `max_nodes` nodes are an error.
    pub fn new(circuit: &Circuit, root: Wire, max_nodes: usize) -> Result<Self> {
        let pdag = modules::with_more_modules(&Pdag::of(circuit, root));
        let (mut diagram, mut nodes_left) = (Self { modules: Vec::new() }, max_nodes);
        // For each gate that is a module, its variable, and whether that is its negation.
        let mut variables: Vec<Option<(LevelVariable, bool)>> = Vec::new();
        for (index, is_module) in modules::are_modules(&pdag).into_iter().enumerate() {
            variables.push(match pdag.gates[index].0 {
                Gate::Event(event) => Some((LevelVariable::Event(event), false)),
                _ if !is_module || index == 0 => None,
                _ => {
                    let module = ModuleDiagram::new(&pdag, index, &variables, circuit, nodes_left);
                    let mut module = module.map_err(|TooManyNodes| too_many_nodes(max_nodes))?;
                    let negates = module.holds_with_no_event();
                    module.root = module.root.negated_if(negates);
                    nodes_left = nodes_left.saturating_sub(module.nodes.len());
                    diagram.modules.push(module);
                    Some((LevelVariable::Module(diagram.modules.len() - 1), negates))
                }
            });
        }

        diagram.modules.push(match variables[pdag.root.gate()] {
            None => ModuleDiagram { variables: Vec::new(), nodes: vec![IteNode::CONSTANT], root: pdag.root },
            Some((variable, negates)) => ModuleDiagram {
                variables: vec![variable],
                nodes: vec![IteNode::CONSTANT, IteNode { level: 0, low: Wire::FALSE, high: Wire::TRUE }],
                root: Wire::of(1).negated_if(negates != pdag.root.is_negated()),
            },
        });
        Ok(diagram)
    }

    /// Whether the condition is satisfiable, so that some set of events makes it hold.
    pub fn can_hold(&self) -> bool {
        // For each module, whether it can be true. All but the last can be false.
        let mut can_hold = Vec::new();
        for module in &self.modules {
            let mut outcomes = vec![[false, true]];
            let of = |outcomes: &[[bool; 2]], wire: Wire, holds: bool| {
                outcomes[wire.gate()][usize::from(holds != wire.is_negated())]
            };
            for node in &module.nodes[1..] {
                let is_free = if let LevelVariable::Module(inner) = module.variables[node.level as usize] {
                    can_hold[inner]
                } else {
                    true
                };
                outcomes.push(
                    [false, true]
                        .map(|holds| of(&outcomes, node.low, holds) || (is_free && of(&outcomes, node.high, holds))),
                );
            }
            can_hold.push(of(&outcomes, module.root, true));
        }
        can_hold[can_hold.len() - 1]
    }

    /// The number of nodes in the diagrams of all modules.
    pub fn size(&self) -> usize {
        self.modules.iter().map(|module| module.nodes.len()).sum()
    }

    /// The memory that the nodes hold.
    pub fn bytes(&self) -> usize {
        self.size() * size_of::<IteNode>()
    }
}

impl ModuleDiagram {
    /// Builds the diagram of the gate `root`. The events and inner modules in `known` become its variables.
    fn new(
        pdag: &Pdag,
        root: usize,
        known: &[Option<(LevelVariable, bool)>],
        circuit: &Circuit,
        max_nodes: usize,
    ) -> std::result::Result<Self, TooManyNodes> {
        let (mut below, mut images) = (vec![root], FxHashMap::from_iter([(0, Wire::TRUE), (root, Wire::TRUE)]));
        let mut next = 0;
        while let Some(gate) = below.get(next).copied() {
            let inputs = pdag.gates[gate].1.iter().filter(|_| gate == root || known[gate].is_none());
            below.extend(inputs.map(|input| input.gate()).filter(|input| images.insert(*input, Wire::TRUE).is_none()));
            next += 1;
        }
        below.sort();

        let (mut gates, mut variables) = (vec![(Gate::True, Vec::new())], Vec::new());
        for index in below {
            let (gate, inputs) = &pdag.gates[index];
            let variable = known.get(index).copied().flatten();
            images.insert(index, Wire::of(gates.len()).negated_if(variable.is_some_and(|(_, negates)| negates)));
            gates.push(match variable {
                Some(_) => (Gate::Event(variables.len()), Vec::new()),
                None => {
                    (*gate, inputs.iter().map(|input| images[&input.gate()].negated_if(input.is_negated())).collect())
                }
            });
            variables.extend(variable.map(|(variable, _)| variable));
        }

        let built = build::build(&gates, variables.len(), &circuit.tables, max_nodes)?;
        let mut by_level = variables.clone();
        variables.into_iter().zip(built.levels).for_each(|(variable, level)| by_level[level as usize] = variable);
        Ok(Self { variables: by_level, nodes: built.nodes, root: built.root })
    }

    /// Whether the module holds while all its variables are false.
    fn holds_with_no_event(&self) -> bool {
        let mut wire = self.root;
        while !wire.is_constant() {
            wire = self.nodes[wire.gate()].low.negated_if(wire.is_negated());
        }
        wire == Wire::TRUE
    }
}
