//! An order in which to eliminate the states of a graph with little fill, and the dense matrices in which that is done.
//!
//! The order is by approximate minimum degree (Amestoy, Davis and Duff, 1996). States that follow one another in it,
//! and have nearly the same neighbours by then, share a front (Duff and Reid, 1983). A state's place in the order is
//! its rank.

use std::ops::Range;

use super::graph::Graph;
use crate::limits::max_entries;

/// The rank of a state that is not among those to be eliminated. A state's rank is its place in the order.
const OUTSIDE: u32 = u32::MAX;
/// A wider front gives its earlier pivots zeros. Up to this share of their entries, those cost less than another front.
const MOST_ZEROS: f64 = 0.125;
/// The zeros that any front may have beyond that share.
const FREE_ZEROS: f64 = 16.0;

/// An order of elimination by approximate minimum degree, with what it would cost.
pub struct MinimumDegreeOrder {
    /// For each rank, an index into the states that were given.
    order: Vec<u32>,
    /// The multiplications of the elimination.
    pub work: f64,
    /// The entries of the factors, which are also the multiplications of one solution.
    pub entries: f64,
}

/// The symbolic phase of a multifrontal elimination: the order, and the assembly tree of its fronts.
#[derive(Debug)]
pub struct Fronts {
    /// The order and the work of the `MinimumDegreeOrder` behind the fronts.
    pub order: Vec<u32>,
    pub work: f64,
    /// The fronts, each after its children.
    pub all: Vec<Front>,
}

/// A matrix with a row and a column for each of its states, and a last column for the rate out of all that were given.
#[derive(Debug, Default)]
pub struct Front {
    /// The ranks that are eliminated here, and the later ones that they are joined to.
    pub pivots: Range<usize>,
    pub border: Vec<u32>,
    /// The edges of the graph that are added in, each with its index in the matrix, row by row.
    pub edges: Vec<(usize, u32)>,
    /// The earlier fronts whose remainders are added in, each with the places of its border in this one.
    pub children: Vec<(usize, Vec<u32>)>,
}

impl Front {
    /// The ranks of the front's rows: its pivots, and then its border.
    pub fn ranks(&self) -> impl Iterator<Item = usize> {
        self.pivots.clone().chain(self.border.iter().map(|rank| *rank as usize))
    }

    /// The number of the front's rows.
    pub fn size(&self) -> usize {
        self.pivots.len() + self.border.len()
    }
}

/// An edge between ranks. It is listed under the lesser of them.
#[derive(Clone, Copy)]
struct RankedEdge {
    edge: usize,
    source: u32,
    target: u32,
}

impl MinimumDegreeOrder {
    /// The order for some states of a graph; `None` if their elimination would take too much memory.
    pub fn new(graph: &Graph, states: &[u32]) -> Option<Self> {
        let indices = numbered(graph, states.iter().copied());
        let (mut ends, mut targets) = (vec![0], Vec::new());
        for state in states {
            let all = graph.targets(*state as usize).iter().map(|target| indices[*target as usize]);
            targets.extend(all.filter(|index| *index != OUTSIDE).map(|index| index as isize));
            ends.push(targets.len() as isize);
        }

        let (order, _, info) = amd::order(states.len() as isize, &ends, &targets, &amd::Control::default()).ok()?;
        let (work, entries) = (info.n_mult_subs_lu as f64, (2 * info.lnz + states.len()) as f64);
        let order = order.into_iter().map(|index| index as u32).collect();
        (entries <= max_entries()).then_some(Self { order, work, entries })
    }
}

/// For each state of a graph, its place among some.
fn numbered(graph: &Graph, states: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut places = vec![OUTSIDE; graph.states()];
    (0..).zip(states).for_each(|(place, state)| places[state as usize] = place);
    places
}

impl Fronts {
    /// Groups an order of some states of a graph into fronts.
    pub fn new(graph: &Graph, states: &[u32], MinimumDegreeOrder { order, work, .. }: MinimumDegreeOrder) -> Self {
        let ranks = numbered(graph, order.iter().map(|index| states[*index as usize]));
        let mut links = vec![Vec::new(); states.len()];
        for state in states.iter().map(|state| *state as usize) {
            for (edge, target) in graph.row(state).zip(graph.targets(state)) {
                let link = RankedEdge { edge, source: ranks[state], target: ranks[*target as usize] };
                links[link.source.min(link.target) as usize].push(link);
            }
        }

        let mut all = grouped(&links);
        lay_out(&mut all, &links);
        Self { order, all, work }
    }
}

/// The pivots, the border and the children of each front.
fn grouped(links: &[Vec<RankedEdge>]) -> Vec<Front> {
    let mut fronts: Vec<Front> = Vec::new();
    // For each rank, the fronts whose border begins with it, and the latest front that has it.
    let (mut waiting, mut latest) = (vec![Vec::<usize>::new(); links.len()], vec![usize::MAX; links.len()]);
    let mut rank = 0;
    while rank < links.len() {
        let (index, mut front) = (fronts.len(), Front { pivots: rank..rank, ..Front::default() });
        let mut zeros = 0;
        // The border keeps the ranks that have become pivots until the front is complete.
        while rank < links.len() && (front.pivots.is_empty() || latest[rank] == index) {
            let linked = links[rank].iter().map(|link| link.source.max(link.target));
            let inherited = waiting[rank].iter().flat_map(|child| fronts[*child].border.iter().copied());
            let is_new = |other: &u32| *other != OUTSIDE && *other as usize > rank && latest[*other as usize] != index;
            let mut added: Vec<u32> = linked.chain(inherited).filter(is_new).collect();
            added.sort_unstable();
            added.dedup();

            zeros += added.len() * front.pivots.len();
            if zeros as f64 > MOST_ZEROS * (front.pivots.len() * front.border.len()) as f64 + FREE_ZEROS {
                break;
            }
            added.iter().for_each(|other| latest[*other as usize] = index);
            front.border.extend(added);
            front.children.extend(waiting[rank].iter().map(|child| (*child, Vec::new())));
            rank += 1;
            front.pivots.end = rank;
        }

        front.border.retain(|other| *other as usize >= rank);
        front.border.sort_unstable();
        if let Some(first) = front.border.first() {
            waiting[*first as usize].push(index);
        }
        fronts.push(front);
    }
    fronts
}

/// Finds where each edge and each child's border goes in its front.
fn lay_out(fronts: &mut [Front], links: &[Vec<RankedEdge>]) {
    let mut places = vec![0; links.len()];
    for index in 0..fronts.len() {
        let (earlier, later) = fronts.split_at_mut(index);
        let (size, front) = (later[0].size() as u32, &mut later[0]);
        (0..).zip(front.ranks()).for_each(|(place, rank)| places[rank] = place);

        for link in links[front.pivots.clone()].iter().flatten() {
            let column = if link.target == OUTSIDE { size } else { places[link.target as usize] };
            front.edges.push((link.edge, places[link.source as usize] * (size + 1) + column));
        }
        for (child, in_this) in &mut front.children {
            *in_this = earlier[*child].border.iter().map(|rank| places[*rank as usize]).collect();
        }
    }
}
