//! The blocks of a structure as the edges and nodes of a network: `connected` and `flow`.

use std::cell::RefCell;
use std::rc::Rc;

use indexmap::IndexSet;
use relitab_arithmetic::{Doubt, undecided};
use relitab_base::{Error, Result, number};
use relitab_expr::{Allowed, Arithmetic, Code, Interpreter, Op};
use relitab_logic::circuit::{Gate, Wire};
use relitab_logic::frontier::{self, NetworkGraph, NetworkProblem};
use relitab_spec::PartAttribute;
use rustc_hash::FxHashMap;

use super::lower::Lowering;
use super::shape::StructureShape;
use super::term::StructureTerm;
use crate::structure::rules::StructureRules;

/// The values that a maximum flow can have, each as some edges whose capacities sum to it, with the condition that the
/// flow has that value.
type FlowLevels = Rc<[(Vec<usize>, Wire)]>;

/// The network whose edges and nodes are a structure's blocks, with the conditions that have been built on it.
#[derive(Default)]
pub struct BlockNetwork {
    /// The user's number of each node.
    pub numbers: IndexSet<i64>,
    pub network: NetworkGraph,
    /// The part instance of each edge.
    pub edges: Vec<usize>,
    /// The part instance of each node that can fail.
    pub nodes: FxHashMap<usize, usize>,
    pub is_directed: Vec<bool>,
    /// The nodes that `connected` and `flow` have been given, for a drawing.
    pub named: RefCell<IndexSet<usize>>,
    /// The condition of connectivity for each set of terminals that has been asked for.
    joined: RefCell<FxHashMap<Vec<bool>, Wire>>,
    /// The levels of each flow that has been asked for.
    flows: RefCell<Vec<(NetworkProblem, FlowLevels)>>,
}

impl BlockNetwork {
    /// Makes an edge of each part with `between`, and a node that can fail of each part with `node`.
    pub fn new<A: Arithmetic>(
        shape: &StructureShape,
        rules: &StructureRules,
        run: &mut Interpreter<A>,
    ) -> Result<Self> {
        let (mut graph, mut failing) = (Self::default(), Vec::new());
        for (index, instance) in shape.instances.iter().enumerate() {
            let part = &rules.parts[instance.part];
            let run = &mut run.in_frame(instance.frame(run.numbers));
            if let Some(code) = part.data.get(&PartAttribute::Between) {
                let ends = <[i64; 2]>::try_from(wholes(std::slice::from_ref(code), run)?);
                let ends =
                    ends.map_err(|_| code.place.error("`between` takes the numbers of two nodes, as in `[1, 2]`"))?;
                graph.network.edges.push(ends.map(|end| graph.numbers.insert_full(end).0));
                graph.edges.push(index);
                graph.is_directed.push(part.is_directed);
            }
            if let Some(code) = part.data.get(&PartAttribute::Node) {
                failing.push((run.whole(code)?, index, code));
            }
        }
        for (number, instance, code) in failing {
            if graph.nodes.insert(graph.node(number).map_err(|error| error.at(&code.place))?, instance).is_some() {
                return Err(code.place.error(format!("node {number} is given twice")));
            }
        }
        graph.network.nodes = graph.numbers.len();
        Ok(graph)
    }

    fn node(&self, number: i64) -> Result<usize> {
        self.numbers.get_index_of(&number).ok_or_else(|| Error::input(format!("no edge has an end at node {number}")))
    }
}

/// Evaluates some whole numbers, or lists of them, into one list.
fn wholes<A: Arithmetic>(codes: &[Code], run: &mut Interpreter<A>) -> Result<Vec<i64>> {
    let mut all = Vec::new();
    for code in codes {
        if let Op::List(items) = &code.op {
            all.extend(wholes(items, run)?);
        } else if let relitab_expr::Value::List(items) = run.value(code)? {
            for item in items.iter() {
                let value =
                    run.numbers.nearest(&item.clone().number(&code.place)?).filter(|value| value.fract() == 0.0);
                all.push(value.ok_or_else(|| code.place.error("a node is a whole number"))? as i64);
            }
        } else {
            all.push(run.whole(code)?);
        }
    }
    Ok(all)
}

impl Lowering<'_> {
    fn nodes<A: Arithmetic>(&self, codes: &[Code], run: &mut Interpreter<A>) -> Result<IndexSet<usize>> {
        let graph = &self.shape.graph;
        if graph.edges.is_empty() {
            return Err(Error::input("this model has no edges").hint("`between: [1, 2]` makes a block an edge"));
        }
        if codes.is_empty() {
            return Ok((0..graph.network.nodes).collect());
        }
        let nodes: IndexSet<usize> =
            wholes(codes, run)?.into_iter().map(|number| graph.node(number)).collect::<Result<_>>()?;
        graph.named.borrow_mut().extend(&nodes);
        if nodes.is_empty() { Err(Error::input("this list has no node")) } else { Ok(nodes) }
    }

    fn node_works(&self, node: usize) -> Wire {
        self.shape.graph.nodes.get(&node).map_or(Wire::TRUE, |instance| !self.shape.instances[*instance].failed)
    }

    /// The condition that working edges and nodes connect the terminals, or all nodes if none is named (k-terminal
    /// reliability). With directed edges, the first terminal must reach each of the others.
    pub fn connected<A: Arithmetic>(&self, arguments: &[Code], run: &mut Interpreter<A>) -> Result<Wire> {
        let (graph, mut terminals) = (&self.shape.graph, self.nodes(arguments, run)?);
        if terminals.len() == 1 {
            return Ok(self.node_works(terminals[0]));
        }
        if !graph.is_directed.contains(&true) {
            return self.joined((0..graph.network.nodes).map(|node| terminals.contains(&node)).collect());
        }

        // With no node named, the first is the one with the least number.
        if arguments.is_empty() {
            terminals.sort_by_key(|node| graph.numbers[*node]);
        }
        let mut reached = Vec::new();
        for target in terminals.iter().skip(1) {
            let sides =
                (0..graph.network.nodes).map(|node| [terminals[0], *target].contains(&node).then_some(node != *target));
            let flow =
                NetworkProblem { capacities: None, is_directed: graph.is_directed.clone(), sides: sides.collect() };
            reached.push(self.levels(flow)?.get(1).map_or(Wire::FALSE, |(_, wire)| *wire));
        }
        Ok(self.shape.circuit.borrow_mut().and(reached))
    }

    /// The condition that some terminals of an undirected network are connected, by a frontier-based search.
    fn joined(&self, is_terminal: Vec<bool>) -> Result<Wire> {
        let graph = &self.shape.graph;
        if let Some(known) = graph.joined.borrow().get(&is_terminal) {
            return Ok(*known);
        }
        let edges: Vec<Wire> = graph.edges.iter().map(|instance| !self.shape.instances[*instance].failed).collect();
        let nodes: Vec<Wire> = (0..graph.network.nodes).map(|node| self.node_works(node)).collect();
        let (layers, inputs) =
            frontier::connectivity(&graph.network, &edges, &nodes, &is_terminal, self.shape.most_nodes)?;

        let mut circuit = self.shape.circuit.borrow_mut();
        let table = circuit.table(layers);
        let wire = circuit.add(Gate::Table { table, outcome: 1 }, inputs);
        graph.joined.borrow_mut().insert(is_terminal, wire);
        Ok(wire)
    }

    /// The maximum flow from some sources to some sinks, through the edges and nodes that work.
    pub fn flow<A: Arithmetic>(&self, ends: &[Code], run: &mut Interpreter<A>) -> Result<StructureTerm<A::Number>> {
        let (graph, numbers) = (&self.shape.graph, run.numbers);
        let (sources, sinks) = (self.nodes(&ends[..1], run)?, self.nodes(&ends[1..], run)?);
        if !sources.is_disjoint(&sinks) {
            return Err(Error::input("a node cannot be at both ends of a flow"));
        }
        let capacities: Vec<A::Number> =
            graph.edges.iter().map(|edge| self.capacity(*edge, run)).collect::<Result<_>>()?;
        let in_doubles =
            capacities.iter().map(|capacity| numbers.nearest(capacity).ok_or_else(undecided)).collect::<Result<_>>()?;
        let sides = (0..graph.network.nodes)
            .map(|node| (sources.contains(&node) || sinks.contains(&node)).then(|| sources.contains(&node)));

        let levels = self.levels(NetworkProblem {
            capacities: Some(in_doubles),
            is_directed: graph.is_directed.clone(),
            sides: sides.collect(),
        })?;
        let value =
            |(edges, wire): &(Vec<usize>, Wire)| Ok((numbers.sum(edges.iter().map(|edge| &capacities[*edge]))?, *wire));
        Ok(StructureTerm::by_cases(levels.iter().map(value).collect::<Result<_>>()?))
    }

    fn capacity<A: Arithmetic>(&self, instance: usize, run: &mut Interpreter<A>) -> Result<A::Number> {
        let instance = &self.shape.instances[instance];
        let Some(code) = self.rules.parts[instance.part].data.get(&PartAttribute::Capacity) else {
            return Ok(run.numbers.whole(1));
        };
        let capacity = run.in_frame(instance.frame(run.numbers)).settled_number(Doubt::Sign, code)?;
        match run.numbers.violation(&capacity, Allowed::between(0.0, f64::INFINITY)) {
            Some(value) => {
                Err(code.place.error(format!("a capacity cannot be negative, but this is {}", number::exact(value))))
            }
            None => Ok(capacity),
        }
    }

    fn levels(&self, flow: NetworkProblem) -> Result<FlowLevels> {
        let graph = &self.shape.graph;
        if let Some((_, known)) = graph.flows.borrow().iter().find(|(asked, _)| *asked == flow) {
            return Ok(known.clone());
        }
        let (layers, edges, cuts) = frontier::flow(&graph.network, &flow, self.shape.most_nodes)?;

        let mut circuit = self.shape.circuit.borrow_mut();
        let mut carries = |edge: &usize| {
            let [from, to] = graph.network.edges[*edge].map(|node| self.node_works(node));
            circuit.and([from, to, !self.shape.instances[graph.edges[*edge]].failed])
        };
        let inputs: Vec<Wire> = edges.iter().map(&mut carries).collect();
        let table = circuit.table(layers);
        let level = |(cut, outcome)| (cut, circuit.add(Gate::Table { table, outcome }, inputs.clone()));
        let levels: FlowLevels = cuts.into_iter().zip(0..).map(level).collect();
        graph.flows.borrow_mut().push((flow, levels.clone()));
        Ok(levels)
    }
}
