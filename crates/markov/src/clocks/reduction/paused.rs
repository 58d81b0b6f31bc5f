//! A process whose states tell which clocks are paused.

use indexmap::IndexMap;
use relitab_base::threads::checkpoint;
use relitab_laws::{Law, LawKey};
use rustc_hash::FxHashMap;

use super::MarkedProcess;
use crate::process::Process;
use crate::process::timed_rates::Arrow;

/// The paused clocks in ascending order, each as its id and the position of its law.
type Paused = Vec<(u32, usize)>;

/// A process with a state for each set of paused clocks.
pub struct Unfolded {
    pub process: Process,
    /// The state of the given process behind each state.
    pub parents: Vec<usize>,
    pub paused: Vec<Paused>,
    /// The different laws of the clocks.
    pub laws: IndexMap<LawKey, Law>,
}

/// Unfolds the paused clocks of a process; `None` if more than `most` clocks can run or be paused at once. A clock that
/// can never run again is dropped.
pub fn unfolded(process: &Process, most: usize) -> Option<Unfolded> {
    let clocks = &process.clocks;
    if (0..process.states()).any(|state| clocks.of(state).len() > most) {
        return None;
    }
    let laws: IndexMap<LawKey, Law> = clocks.all().iter().map(|clock| (clock.law.key(), clock.law.clone())).collect();
    let mut can_run: FxHashMap<u32, Vec<bool>> = FxHashMap::default();
    for clock in clocks.all().iter().filter(|clock| clock.resumes) {
        can_run.entry(clock.id).or_insert_with(|| process.graph.leads_to(|state| clocks.runs(clock.id, state)));
    }

    let mut unfolding = MarkedProcess::new(process);
    let initial = process.initial().map(|arrow| unfolding.marked(arrow, Paused::new())).collect();
    while let Some((state, paused)) = unfolding.next_state() {
        checkpoint();
        if clocks.of(state).len() + paused.len() > most {
            return None;
        }
        let resuming = clocks.of(state).iter().filter(|clock| clock.resumes);
        let mut lasting: Paused =
            resuming.filter_map(|clock| Some((clock.id, laws.get_index_of(&clock.law.key())?))).chain(paused).collect();
        lasting.sort_unstable();
        let marked = |unfolding: &mut MarkedProcess<Paused>, arrow: Arrow, fired: Option<u32>| {
            let is_paused = |(id, _): &(u32, usize)| {
                Some(*id) != fired && !clocks.runs(*id, arrow.target) && can_run[id][arrow.target]
            };
            unfolding.marked(arrow, lasting.iter().copied().filter(is_paused).collect())
        };
        for arrow in process.arrows(state) {
            let arrow = marked(&mut unfolding, arrow, None);
            unfolding.builder.push_arrow(arrow);
        }
        for clock in clocks.of(state) {
            let branches = clocks.arrows(clock).map(|arrow| marked(&mut unfolding, arrow, Some(clock.id))).collect();
            unfolding.push_clock(clock.clone(), branches);
        }
        unfolding.end_state();
    }
    let (parents, paused) = unfolding.states.iter().cloned().unzip();
    Some(Unfolded { process: unfolding.finish(initial), parents, paused, laws })
}
