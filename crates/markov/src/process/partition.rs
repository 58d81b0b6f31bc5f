//! Partitions of a graph's states into blocks that are solved together: its classes, and its strongly connected
//! components.

use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

use super::fronts::{Fronts, MinimumDegreeOrder};
use super::graph::Graph;
use super::tarjan;

/// The multiplications that the elimination of a block by fronts may take: some seconds.
const MAX_WORK_OF_FRONTS: f64 = 5e10;
/// So many sweeps, to and fro, take about as long as a depth-first search.
const MOST_SWEEPS: usize = 10;
/// A sweep that leaves more than this share of its states open shows that the others will not do.
const MOST_LEFT_OPEN: f64 = 0.8;
/// The block of a state that a partition leaves out.
const NO_BLOCK: u32 = u32::MAX;

/// Some blocks of states that do not overlap.
#[derive(Debug)]
pub struct Partition {
    pub blocks: Vec<StateBlock>,
    /// For each state, its block.
    pub block: Vec<u32>,
    /// For each state, its index within its block.
    pub position: Vec<u32>,
}

/// States that are solved together.
#[derive(Debug, Default)]
pub struct StateBlock {
    pub states: Vec<u32>,
    /// How far an edge within the block can lead back, and forward.
    pub lower_band: usize,
    pub upper_band: usize,
    fronts: OnceLock<Option<Arc<Fronts>>>,
}

/// The partition into the transient states, which may be none, and then each closed class. A block has its states in
/// ascending order.
#[derive(Debug)]
pub struct Classes {
    partition: Partition,
    /// The strongly connected components of the transient states, each before all that lead to it. The list may
    /// be empty where there is only one.
    transient_components: ComponentList,
    components: OnceLock<Partition>,
}

/// The states of some components, one component after another, and where each ends.
#[derive(Debug, Default)]
struct ComponentList {
    states: Vec<u32>,
    ends: Vec<u32>,
}

impl StateBlock {
    /// The states of the block, in its order.
    pub fn members(&self) -> impl DoubleEndedIterator<Item = usize> + Clone {
        self.states.iter().map(|state| *state as usize)
    }

    /// Whether every edge within the block leads forward.
    pub fn is_acyclic(&self) -> bool {
        self.lower_band == 0
    }

    /// The fronts in which the block is eliminated with little fill; `None` if even that is too much work.
    pub fn fronts(&self, graph: &Graph) -> Option<Arc<Fronts>> {
        let order = || MinimumDegreeOrder::new(graph, &self.states).filter(|order| order.work <= MAX_WORK_OF_FRONTS);
        self.fronts.get_or_init(|| Some(Arc::new(Fronts::new(graph, &self.states, order()?)))).clone()
    }
}

impl Partition {
    /// The partition whose blocks have these states, in these orders.
    fn new(graph: &Graph, blocks: Vec<Vec<u32>>) -> Self {
        let (mut block, mut position) = (vec![NO_BLOCK; graph.states()], vec![0; graph.states()]);
        for (index, states) in (0..).zip(&blocks) {
            for (place, state) in (0_u32..).zip(states) {
                (block[*state as usize], position[*state as usize]) = (index, place);
            }
        }

        let with_bands = |(index, states): (u32, Vec<u32>)| {
            let (mut lower, mut upper) = (0, 0);
            for (from, state) in (0_u32..).zip(&states) {
                for target in graph.targets(*state as usize).iter().filter(|target| block[**target as usize] == index) {
                    let to = position[*target as usize];
                    (lower, upper) = (from.saturating_sub(to).max(lower), to.saturating_sub(from).max(upper));
                }
            }
            StateBlock { states, lower_band: lower as usize, upper_band: upper as usize, fronts: OnceLock::new() }
        };
        Self { blocks: (0..).zip(blocks).map(with_bands).collect(), block, position }
    }
}

impl Deref for Classes {
    type Target = Partition;

    fn deref(&self) -> &Partition {
        &self.partition
    }
}

impl Classes {
    /// The index of the block of all transient states.
    pub const TRANSIENT: usize = 0;

    /// Finds the classes of a graph.
    pub(super) fn new(graph: &Graph) -> Self {
        let (mut block, mut count, mut transient) = (vec![1; graph.states()], 1, ComponentList::default());
        match PlainShape::of(graph) {
            Some(PlainShape::Irreducible) => {}
            Some(PlainShape::WithOneSink(sink)) => {
                block.fill(Self::TRANSIENT as u32);
                block[sink] = 1;
            }
            None => {
                count = 0;
                tarjan::for_each_component(graph, |members, is_closed| {
                    count += usize::from(is_closed);
                    let index = if is_closed { count } else { Self::TRANSIENT };
                    members.iter().for_each(|member| block[*member as usize] = index as u32);
                    if !is_closed {
                        transient.states.extend_from_slice(members);
                        transient.ends.push(transient.states.len() as u32);
                    }
                });
            }
        }

        let mut blocks = vec![Vec::new(); count + 1];
        (0..).zip(block).for_each(|(state, index)| blocks[index as usize].push(state));
        Self { partition: Partition::new(graph, blocks), transient_components: transient, components: OnceLock::new() }
    }

    /// The indices of the blocks that are closed classes.
    pub fn closed(&self) -> Range<usize> {
        1..self.blocks.len()
    }

    /// Whether a state lies in a closed class.
    pub fn is_recurrent(&self, state: usize) -> bool {
        self.block[state] as usize != Self::TRANSIENT
    }

    /// The transient states in blocks of which none leads to an earlier one; `None` if they are strongly connected. A
    /// block is a strongly connected component, or else is acyclic.
    pub fn components(&self, graph: &Graph) -> Option<&Partition> {
        let ComponentList { states, ends } = &self.transient_components;
        let partition = || {
            let (mut blocks, mut follows_a_single) = (Vec::<Vec<u32>>::new(), false);
            for (index, end) in ends.iter().enumerate().rev() {
                let members = &states[index.checked_sub(1).map_or(0, |earlier| ends[earlier]) as usize..*end as usize];
                match (members, blocks.last_mut()) {
                    ([single], Some(block)) if follows_a_single => block.push(*single),
                    // Breadth-first order keeps the band narrow.
                    _ => blocks.push_mut(members.to_vec()).sort_unstable(),
                }
                follows_a_single = members.len() == 1;
            }
            Partition::new(graph, blocks)
        };
        (ends.len() > 1).then(|| self.components.get_or_init(partition))
    }
}

/// The shapes of most graphs, which a few sweeps can show. Those read memory in order, which a depth-first search does
/// not.
enum PlainShape {
    Irreducible,
    /// One state has no edges, and all others are strongly connected.
    WithOneSink(usize),
}

impl PlainShape {
    /// The shape of a graph whose states are numbered as they are reached from the first; `None` if sweeps do not show
    /// it.
    fn of(graph: &Graph) -> Option<Self> {
        let (mut is_reached, mut sink) = (vec![false; graph.states()], None);
        *is_reached.first_mut()? = true;
        for state in 0..graph.states() {
            let targets = graph.targets(state);
            if !is_reached[state] || (targets.is_empty() && (state == 0 || sink.replace(state).is_some())) {
                return None;
            }
            targets.iter().for_each(|target| is_reached[*target as usize] = true);
        }

        let (mut returns, mut open) = (vec![false; graph.states()], Vec::from_iter(1..graph.states() as u32));
        returns[0] = true;
        open.retain(|state| Some(*state as usize) != sink);
        for sweep in 0..MOST_SWEEPS {
            let before = open.len();
            open.retain(|state| {
                let goes_back = graph.targets(*state as usize).iter().any(|target| returns[*target as usize]);
                returns[*state as usize] = goes_back;
                !goes_back
            });
            if open.is_empty() || (sweep > 0 && open.len() as f64 > MOST_LEFT_OPEN * before as f64) {
                break;
            }
            open.reverse();
        }
        open.is_empty().then_some(sink.map_or(Self::Irreducible, Self::WithOneSink))
    }
}
