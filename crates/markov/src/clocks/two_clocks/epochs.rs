//! Which clocks are alive in each state, and what each move does to them.
//!
//! A clock is alive while it runs or is paused. An epoch is a move after which at most one clock is older than it.

use std::sync::Arc;

use indexmap::IndexSet;
use relitab_laws::Law;
use smallvec::SmallVec;

use crate::clocks::reduction::paused;
use crate::limits::SAME_TIME;
use crate::process::Process;
use crate::process::graph::StateNumbering;

/// The most remaining times of one law that have a probability of their own.
const MAX_POINTS: usize = 64;

/// A clock that runs or is paused in a state.
#[derive(Debug, Clone, Copy)]
pub struct LiveClock {
    pub id: u32,
    /// The position of its law among those of the process.
    pub law: usize,
    /// Its position in `Clocks::all`; `None` while it is paused.
    pub position: Option<usize>,
}

/// A process whose states tell which clocks are paused, and in which at most two are alive at once.
pub struct Epochs {
    pub process: Arc<Process>,
    /// The state of the given process behind each state.
    pub parents: Vec<usize>,
    /// The live clocks of each state, in ascending order of id.
    pub alive: Vec<SmallVec<[LiveClock; 2]>>,
    pub laws: Vec<Law>,
    /// For each law, the remaining times that have a probability of their own, in ascending order.
    pub points: Vec<Vec<f64>>,
    /// For each state, its region: the states that rates connect while both clocks stay alive.
    region_of: Vec<usize>,
    pub regions: Vec<Region>,
}

/// States between which a process moves without an epoch.
pub struct Region {
    /// In ascending order.
    pub states: Vec<usize>,
    /// Whether a clock is paused or resumed within it, so that both ages vary apart.
    pub is_interrupted: bool,
}

/// A way out of a state.
#[derive(Clone, Copy)]
pub struct Move {
    pub target: usize,
    /// The rate, or the probability of the branch of a clock.
    pub weight: f64,
    /// The clock that fires, by its position among the live ones.
    pub fired: Option<usize>,
    pub survivors: Survivors,
}

/// The clocks that stay alive through a move.
#[derive(Clone, Copy, PartialEq)]
pub enum Survivors {
    None,
    /// One clock, by its positions among the live ones before and after.
    One {
        before: usize,
        after: usize,
    },
    Both,
}

impl Epochs {
    /// The epochs of a process; `None` if it is not of this class.
    pub fn new(process: &Process) -> Option<Self> {
        if process.reads_time()
            || process.clocks.is_empty()
            || !process.clocks.all().iter().all(|clock| clock.law.has_mean())
        {
            return None;
        }
        let paused::Unfolded { process, parents, paused, laws } = paused::unfolded(process, 2)?;
        let mut alive = Vec::new();
        for (state, paused) in paused.into_iter().enumerate() {
            let running = process.clocks.range(state).zip(process.clocks.of(state));
            let law_of = |law: &Law| laws.get_index_of(&law.key()).expect("every law is listed");
            let mut clocks: SmallVec<[LiveClock; 2]> = running
                .map(|(position, clock)| LiveClock { id: clock.id, law: law_of(&clock.law), position: Some(position) })
                .collect();
            clocks.extend(paused.into_iter().map(|(id, law)| LiveClock { id, law, position: None }));
            clocks.sort_by_key(|clock| clock.id);
            alive.push(clocks);
        }

        let (process, laws) = (Arc::new(process), laws.into_values().collect());
        let mut epochs =
            Self { process, parents, alive, laws, points: Vec::new(), region_of: Vec::new(), regions: Vec::new() };
        epochs.find_regions();
        epochs.points = epochs.find_points()?;
        epochs.are_randomised().then_some(epochs)
    }

    /// The region of a state.
    pub fn region(&self, state: usize) -> usize {
        self.region_of[state]
    }

    /// Every way out of a state.
    pub fn moves(&self, state: usize) -> Vec<Move> {
        let (process, alive) = (&self.process, &self.alive[state]);
        let by_clock =
            alive.iter().enumerate().filter_map(|(index, clock)| Some((index, &process.clocks.all()[clock.position?])));
        let by_clock =
            by_clock.flat_map(|(index, clock)| process.clocks.branches(clock).map(move |branch| (branch, Some(index))));
        let to_move = |((target, weight), fired): ((usize, f64), Option<usize>)| {
            let after = |before: usize| self.alive[target].iter().position(|clock| clock.id == alive[before].id);
            let mut kept = (0..alive.len())
                .filter(|index| Some(*index) != fired)
                .filter_map(|before| Some((before, after(before)?)));
            let survivors = match (kept.next(), kept.next()) {
                (None, _) => Survivors::None,
                (Some((before, after)), None) => Survivors::One { before, after },
                (Some(_), Some(_)) => Survivors::Both,
            };
            Move { target, weight, fired, survivors }
        };
        process.chain.edges(state).map(|edge| (edge, None)).chain(by_clock).map(to_move).collect()
    }

    /// Of the clocks that start together in a state, the one that counts as the older. Its atoms are kept apart.
    pub fn drawn_first(&self, state: usize) -> usize {
        self.alive[state].iter().position(|clock| self.laws[clock.law].has_atoms()).unwrap_or(0)
    }

    /// Whether a live clock fires before the other when both expire together.
    pub fn goes_first(&self, state: usize, clock: usize) -> bool {
        self.alive[state].get(1 - clock).is_none_or(|other| self.alive[state][clock].position < other.position)
    }

    fn find_regions(&mut self) {
        let states = self.process.states();
        let mut neighbours = vec![Vec::new(); states];
        for state in 0..states {
            for Move { target, .. } in self.moves(state).into_iter().filter(|found| found.survivors == Survivors::Both)
            {
                neighbours[state].push(target);
                neighbours[target].push(state);
            }
        }

        let (mut numbering, mut visited) = (StateNumbering::new(states), 0);
        self.region_of = vec![0; states];
        for first in 0..states {
            if (numbering.of(first) as usize) < visited {
                continue;
            }
            let start = visited;
            while let Some(state) = numbering.old.get(visited).copied() {
                neighbours[state].iter().for_each(|neighbour| _ = numbering.of(*neighbour));
                (self.region_of[state], visited) = (self.regions.len(), visited + 1);
            }
            let mut members = numbering.old[start..].to_vec();
            members.sort_unstable();
            let running = |state: &usize| self.alive[*state].iter().map(|clock| clock.position.is_some());
            let is_interrupted = members.iter().any(|state| !running(state).eq(running(&first)));
            self.regions.push(Region { states: members, is_interrupted });
        }
    }

    /// Follows the atoms of the laws from epoch to epoch; `None` if they leave too many remaining times, or enter a
    /// region that cannot keep them apart.
    fn find_points(&self) -> Option<Vec<Vec<f64>>> {
        let atoms: Vec<Vec<f64>> = self
            .laws
            .iter()
            .map(|law| Some(law.atoms().ok()?.iter().map(|atom| atom.time).collect()))
            .collect::<Option<_>>()?;
        let has_two_with_atoms =
            |region: &Region| self.alive[region.states[0]].iter().all(|clock| !atoms[clock.law].is_empty());
        if atoms.iter().any(|atoms| atoms.len() > MAX_POINTS)
            || self.regions.iter().any(|region| region.is_interrupted && has_two_with_atoms(region))
        {
            return None;
        }

        let mut search = PointSearch { epochs: self, points: vec![Vec::new(); atoms.len()], open: IndexSet::new() };
        let fresh = (0..self.process.states())
            .flat_map(|state| self.moves(state))
            .filter(|found| found.survivors == Survivors::None);
        for state in fresh.map(|found| found.target).chain(self.process.initial().map(|arrow| arrow.target)) {
            let first = self.drawn_first(state);
            for atom in self.alive[state].get(first).map_or(&[][..], |clock| &atoms[clock.law]) {
                search.reach(state, first, *atom)?;
            }
        }
        let mut next = 0;
        while let Some((region, old, point)) = search.open.get_index(next).copied() {
            search.follow(&self.regions[region], old, point, &atoms)?;
            next += 1;
        }
        search.points.iter_mut().for_each(|points| points.sort_by(f64::total_cmp));
        Some(search.points)
    }

    /// Whether something random shifts the two clocks against each other, in every closed class. Otherwise their first
    /// offset lasts for ever, which no mesh can follow.
    fn are_randomised(&self) -> bool {
        let shifts = |state: usize| {
            let is_random = |found: &Move| {
                found.survivors == Survivors::None || (found.fired.is_none() && found.survivors != Survivors::Both)
            };
            self.alive[state].len() < 2
                || self.alive[state].iter().any(|clock| self.laws[clock.law].has_density())
                || self.moves(state).iter().any(is_random)
        };
        let classes = self.process.graph.classes();
        classes.closed().all(|class| classes.blocks[class].members().any(shifts))
    }
}

/// Whether two times are the same moment.
pub fn is_same_time(first: f64, second: f64) -> bool {
    (first - second).abs() <= SAME_TIME * first.max(second)
}

/// What is left of the longer of two times when the shorter has passed. Of equal times nothing is left.
pub fn time_between(first: f64, second: f64) -> f64 {
    if is_same_time(first, second) { 0.0 } else { (first - second).abs() }
}

/// The search for the remaining times that have a probability of their own.
struct PointSearch<'a> {
    epochs: &'a Epochs,
    points: Vec<Vec<f64>>,
    /// Each region that is entered with an old clock at a point, by their positions.
    open: IndexSet<(usize, usize, usize)>,
}

impl PointSearch<'_> {
    fn reach(&mut self, state: usize, old: usize, time: f64) -> Option<()> {
        let (region, clock) = (self.epochs.region(state), self.epochs.alive[state][old]);
        let points = &mut self.points[clock.law];
        let point = points.iter().position(|known| is_same_time(*known, time)).unwrap_or(points.len());
        points.extend((point == points.len()).then_some(time));
        self.open.insert((region, old, point));
        let is_smeared = self.epochs.regions[region].is_interrupted && clock.position.is_none();
        (points.len() <= MAX_POINTS && !is_smeared).then_some(())
    }

    fn follow(&mut self, region: &Region, old: usize, point: usize, atoms: &[Vec<f64>]) -> Option<()> {
        for state in region.states.iter().copied().filter(|_| !region.is_interrupted) {
            let (alive, is_first) = (&self.epochs.alive[state], self.epochs.goes_first(state, old));
            let (left, new_atoms) =
                (self.points[alive[old].law][point], alive.get(1 - old).map_or(&[][..], |new| &atoms[new.law]));
            for Move { target, fired, survivors, .. } in self.epochs.moves(state) {
                let Survivors::One { before, after } = survivors else { continue };
                if alive[old].position.is_none() && before == old {
                    self.reach(target, after, left)?;
                } else if alive[old].position.is_some() && fired.is_some() {
                    let old_fires = |atom: &f64| if is_same_time(*atom, left) { is_first } else { left < *atom };
                    for atom in new_atoms.iter().filter(|atom| old_fires(atom) == (fired == Some(old))) {
                        self.reach(target, after, time_between(left, *atom))?;
                    }
                }
            }
        }
        Some(())
    }
}
