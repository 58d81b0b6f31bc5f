//! The transposed matrix of a step, in short slices of its diagonals (Saad, 2003), for uniformization on a large chain.
//!
//! States that are numbered one after another mostly have the same transitions, to states that follow one another too.
//! A slice holds such edges for a group of rows, so one vector instruction takes them all, and nothing is gathered.

use rustc_hash::FxHashMap;

use super::uniformization::UniformizedChain;
use crate::process::chain::Chain;

/// The states that are stepped or skipped together. A distribution has an empty block before its first state and after
/// its last, into which slices may reach.
pub(super) const BLOCK: usize = 64;
/// The rows of a slice. Wider ones would be mostly empty.
const GROUP: usize = 4;
const GROUPS: usize = BLOCK / GROUP;
/// A row of more edges, such as that of the state in which a process stops, is summed apart. Each of its slices would
/// wait for the one before.
const MOST_EDGES_IN_SLICES: usize = 128;
/// The running sums of such a row.
const RUNNING_SUMS: usize = 8;
/// So many patterns are shared at most. A chain that has more has few that repeat.
const MAX_SHARED: usize = 1 << 17;

/// The probabilities of a step into each state, block by block.
pub struct SlicedMatrix {
    blocks: Vec<RowBlock>,
    slices: Vec<Slice>,
    /// The entries of the slices. Models have few different rates, so most slices share theirs, which stay in the cache.
    patterns: Vec<[f64; GROUP]>,
}

struct RowBlock {
    /// For each group, the pattern of its probabilities of staying put.
    stay: [u32; GROUPS],
    slices: std::ops::Range<usize>,
    long_rows: Vec<LongRow>,
    /// The blocks that feed it, itself among them.
    feeders: Vec<u32>,
}

/// The edges from some consecutive states into a group of rows, one for each row.
#[derive(Clone, Copy)]
struct Slice {
    /// The place of the first source in a distribution.
    source: u32,
    /// The index of the pattern times `GROUPS`, plus the group within the block.
    pattern_and_group: u32,
}

/// The edges into one state of a block, each as the place of its source and its share, padded to whole groups.
struct LongRow {
    row: usize,
    edges: Vec<[(u32, f64); RUNNING_SUMS]>,
}

impl LongRow {
    /// The row of a state. A source often has several edges to it, which are joined.
    fn new(inflows: &Chain, state: usize, per_step: f64) -> Self {
        let mut edges: Vec<(u32, f64)> = Vec::new();
        for (place, share) in inflows.edges(state).map(|(source, rate)| ((source + BLOCK) as u32, rate * per_step)) {
            match edges.last_mut() {
                Some((last, sum)) if *last == place => *sum += share,
                _ => edges.push((place, share)),
            }
        }
        edges.resize(edges.len().next_multiple_of(RUNNING_SUMS), (0, 0.0));
        Self { row: state % BLOCK, edges: edges.as_chunks().0.to_vec() }
    }

    #[inline(always)]
    fn inflow(&self, from: &[f64]) -> f64 {
        let mut sums = [0.0; RUNNING_SUMS];
        for edges in &self.edges {
            for (sum, (source, share)) in sums.iter_mut().zip(edges) {
                *sum += from[*source as usize] * share;
            }
        }
        sums.iter().sum()
    }
}

fn is_long(inflows: &Chain, state: usize) -> bool {
    inflows.graph.targets(state).len() > MOST_EDGES_IN_SLICES
}

impl SlicedMatrix {
    /// Lays out the step matrix of a uniformized chain.
    pub fn new(chain: &Chain, steps: &UniformizedChain) -> Self {
        let (inflows, per_step) = (chain.reversed(), 1.0 / steps.rate);
        let mut matrix = Self { blocks: Vec::new(), slices: Vec::new(), patterns: Vec::new() };
        let (mut shared, mut of_groups) = (FxHashMap::default(), [const { Vec::new() }; GROUPS]);
        for (block, stay) in steps.stay.chunks(BLOCK).enumerate() {
            for (group, slices) in of_groups.iter_mut().enumerate() {
                slices.clear();
                for_each_diagonal(&inflows, block * BLOCK + group * GROUP, |source, rates| {
                    let pattern = matrix.pattern(rates.map(|rate| rate * per_step), &mut shared);
                    slices.push(Slice { source, pattern_and_group: pattern * GROUPS as u32 + group as u32 });
                });
            }

            // The groups take turns, so that no sum waits for the one before.
            let (first, most) = (matrix.slices.len(), of_groups.iter().map(Vec::len).max().unwrap_or(0));
            (0..most).for_each(|rank| matrix.slices.extend(of_groups.iter().filter_map(|slices| slices.get(rank))));
            let of_group =
                |group: usize| std::array::from_fn(|row| stay.get(group * GROUP + row).copied().unwrap_or(0.0));
            let long_rows = (block * BLOCK..).take(stay.len()).filter(|state| is_long(&inflows, *state));
            let stay = std::array::from_fn(|group| matrix.pattern(of_group(group), &mut shared));
            matrix.blocks.push(RowBlock {
                stay,
                long_rows: long_rows.map(|state| LongRow::new(&inflows, state, per_step)).collect(),
                slices: first..matrix.slices.len(),
                feeders: vec![block as u32],
            });
        }

        for state in 0..chain.states() {
            for target in chain.graph.targets(state) {
                let (feeders, feeder) = (&mut matrix.blocks[*target as usize / BLOCK].feeders, (state / BLOCK) as u32);
                if feeders.last() != Some(&feeder) {
                    feeders.push(feeder);
                }
            }
        }
        matrix
    }

    /// The index of a pattern, which is added unless it is among the `shared` ones.
    #[inline]
    fn pattern(&mut self, shares: [f64; GROUP], shared: &mut FxHashMap<[u64; GROUP], u32>) -> u32 {
        let key = shares.map(f64::to_bits);
        shared.get(&key).copied().unwrap_or_else(|| {
            let index = self.patterns.len() as u32;
            self.patterns.push(shares);
            shared.extend((shared.len() < MAX_SHARED).then_some((key, index)));
            index
        })
    }

    /// The blocks that have an edge into a block, itself among them.
    #[inline(always)]
    pub(super) fn feeders(&self, block: usize) -> &[u32] {
        &self.blocks[block].feeders
    }

    /// Writes one block of the distribution a step later.
    #[inline(always)]
    pub(super) fn fill(&self, index: usize, from: &[f64], to: &mut [f64; BLOCK]) {
        let (block, here) = (&self.blocks[index], &from.as_chunks::<BLOCK>().0[index + 1]);
        let (groups, patterns) = (to.as_chunks_mut::<GROUP>().0, &self.patterns[..]);
        for ((sums, masses), stay) in groups.iter_mut().zip(here.as_chunks::<GROUP>().0).zip(block.stay) {
            let shares = patterns[stay as usize];
            *sums = std::array::from_fn(|row| masses[row] * shares[row]);
        }
        for Slice { source, pattern_and_group } in &self.slices[block.slices.clone()] {
            let (pattern, group) = (*pattern_and_group as usize / GROUPS, *pattern_and_group as usize % GROUPS);
            let (masses, shares, sums) =
                (&from[*source as usize..*source as usize + GROUP], patterns[pattern], groups[group]);
            groups[group] = std::array::from_fn(|row| sums[row] + masses[row] * shares[row]);
        }
        for long in &block.long_rows {
            to[long.row] += long.inflow(from);
        }
    }
}

/// Hands `take` each diagonal that has an edge into the group of rows from `first` on: the place of its first source,
/// and its rates. This merges the rows, whose sources are in ascending order.
#[inline]
fn for_each_diagonal(inflows: &Chain, first: usize, mut take: impl FnMut(u32, [f64; GROUP])) {
    let mut rows: [(&[u32], &[f64]); GROUP] = std::array::from_fn(|row| match first + row {
        state if state < inflows.states() && !is_long(inflows, state) => {
            (inflows.graph.targets(state), &inflows.rates[inflows.graph.row(state)])
        }
        _ => (&[][..], &[][..]),
    });
    let next_diagonal = |row: usize, sources: &[u32]| sources.first().map(|source| source + (BLOCK - row) as u32);
    while let Some(diagonal) = (0..GROUP).filter_map(|row| next_diagonal(row, rows[row].0)).min() {
        let mut entries = [0.0; GROUP];
        for (row, (sources, rates)) in rows.iter_mut().enumerate() {
            while next_diagonal(row, sources) == Some(diagonal) {
                entries[row] += rates[0];
                (*sources, *rates) = (&sources[1..], &rates[1..]);
            }
        }
        take(diagonal, entries);
    }
}
