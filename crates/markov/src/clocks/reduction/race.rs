//! A semi-Markov race: clocks that start together, of which the first to fire stops the others.
//!
//! The winner may as well be drawn at the start. One clock then runs, with the law of its time given that it wins.

use relitab_base::Result;
use relitab_laws::{Law, LawKey};
use rustc_hash::FxHashMap;

use super::MarkedProcess;
use crate::process::Process;
use crate::process::clocks::Clock;
use crate::process::timed_rates::Arrow;

/// The position of the winner among the racers of a state.
type Winner = usize;
/// For each racer that can win, the probability of that, and its law then.
type RaceOutcomes = Vec<Option<(f64, Law)>>;

struct Races<'p> {
    process: &'p Process,
    /// By id, the clocks that take no part.
    is_apart: &'p [bool],
    known: FxHashMap<Vec<LawKey>, RaceOutcomes>,
}

/// The process in which the winner of each race is drawn at its start; `None` unless some state has several racers, and
/// all such start and stop together.
pub fn with_winners(process: &Process, is_apart: &[bool]) -> Option<Process> {
    let mut races = Races { process, is_apart, known: FxHashMap::default() };
    races.are_proper().then(|| races.unfolded().ok())?
}

impl<'p> Races<'p> {
    fn racers(&self, state: usize) -> impl Iterator<Item = &'p Clock> + Clone + use<'p> {
        let is_apart = self.is_apart;
        self.process.clocks.of(state).iter().filter(move |clock| !is_apart[clock.id as usize])
    }

    /// How many racers go on through a transition.
    fn going_on(&self, state: usize, target: usize, fired: Option<u32>) -> usize {
        self.racers(state).filter(|clock| Some(clock.id) != fired && self.process.clocks.runs(clock.id, target)).count()
    }

    fn are_proper(&self) -> bool {
        let (process, count) = (self.process, |state: usize| self.racers(state).count());
        let keeps_them_together = |state: usize| {
            process.moves(state).all(|(fired, target)| {
                let going_on = self.going_on(state, target, fired);
                going_on == 0 || (going_on == count(state) && going_on == count(target))
            })
        };
        (0..process.states()).any(|state| count(state) > 1)
            && (0..process.states()).all(keeps_them_together)
            && process.clocks.all().iter().all(|clock| clock.source.is_none())
            && !process.pauses()
    }

    fn outcomes(&mut self, state: usize) -> Result<&RaceOutcomes> {
        let laws: Vec<&Law> = self.racers(state).map(|clock| &clock.law).collect();
        let key: Vec<LawKey> = laws.iter().map(|law| law.key()).collect();
        if !self.known.contains_key(&key) {
            self.known.insert(key.clone(), Law::race(&laws)?);
        }
        Ok(&self.known[&key])
    }

    /// An arrow for each racer that may win from its target on.
    fn drawn(&mut self, arrow: Arrow, unfolding: &mut MarkedProcess<Winner>) -> Result<Vec<Arrow>> {
        if self.racers(arrow.target).next().is_none() {
            return Ok(vec![unfolding.marked(arrow, 0)]);
        }
        let shares = self
            .outcomes(arrow.target)?
            .iter()
            .enumerate()
            .filter_map(|(winner, outcome)| Some((winner, outcome.as_ref()?.0)));
        Ok(shares.map(|(winner, share)| unfolding.marked(arrow.times(share), winner)).collect())
    }

    fn unfolded(&mut self) -> Result<Process> {
        let (process, mut unfolding, mut initial) = (self.process, MarkedProcess::new(self.process), Vec::new());
        for arrow in process.initial() {
            initial.extend(self.drawn(arrow, &mut unfolding)?);
        }

        while let Some((state, winner)) = unfolding.next_state() {
            let mut follow =
                |races: &mut Self, arrows: &mut dyn Iterator<Item = Arrow>, fired: Option<u32>| -> Result<Vec<Arrow>> {
                    let mut all = Vec::new();
                    for arrow in arrows {
                        match races.going_on(state, arrow.target, fired) {
                            0 => all.extend(races.drawn(arrow, &mut unfolding)?),
                            _ => all.push(unfolding.marked(arrow, winner)),
                        }
                    }
                    Ok(all)
                };
            let (rates, mut clocks) = (follow(self, &mut process.arrows(state), None)?, Vec::new());
            let winning = self.racers(state).nth(winner).map(|clock| clock.id);
            for clock in process
                .clocks
                .of(state)
                .iter()
                .filter(|clock| self.is_apart[clock.id as usize] || Some(clock.id) == winning)
            {
                let mut clock = clock.clone();
                if Some(clock.id) == winning {
                    clock.law = self.outcomes(state)?[winner].clone().expect("it was drawn").1;
                }
                clocks.push((follow(self, &mut process.clocks.arrows(&clock), Some(clock.id))?, clock));
            }

            rates.into_iter().for_each(|arrow| unfolding.builder.push_arrow(arrow));
            clocks.into_iter().for_each(|(branches, clock)| unfolding.push_clock(clock, branches));
            unfolding.end_state();
        }
        Ok(unfolding.finish(initial))
    }
}
