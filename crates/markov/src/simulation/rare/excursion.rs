//! One weighted excursion from a usual state.
//!
//! Each step lists its outcomes with their exact weights, and one of them is followed. The time to the next ordinary
//! event is drawn as it is. Each event that leads far nearer to the reward is forced to come before that.

use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use smallvec::SmallVec;

use super::ImportanceSampler;
use super::event::CompetingEvent;
use crate::limits::SAME_TIME;
use crate::process::timed_rates::Arrow;
use crate::simulation::path::{PathError, RewardStay, SamplePath};
use crate::simulation::setup::SimulationModel;

/// An event is forced if it multiplies the importance by this.
const RISE: f64 = 1.5;
/// This share of a choice goes by the weights alone, which bounds the harm of a wrong importance.
const DEFENSIVE: f64 = 0.05;
/// An excursion goes on for certain while its importance is this share of what it has brought.
const WORTH_GOING_ON: f64 = 0.25;

type Events<'p> = SmallVec<[CompetingEvent<'p>; 8]>;

/// The times between which an excursion leaves its usual state, and its weight then.
#[derive(Clone, Copy)]
pub(super) struct Departure {
    pub earliest: f64,
    pub latest: f64,
    pub weight: f64,
    /// The one instant at which it counts, if there is one. A stay then counts by its probability to last until then.
    pub aim: Option<f64>,
}

struct Excursion {
    state: usize,
    now: f64,
    weight: f64,
    /// By the ids of the clocks.
    ages: SmallVec<[f64; 8]>,
}

/// One way in which a stay may end.
#[derive(Clone, Copy)]
struct StayOutcome {
    event: usize,
    arrow: Arrow,
    /// Its probability. That of a forced event is not yet reduced by the others' probabilities to come first.
    probability: f64,
    timing: OutcomeTiming,
}

#[derive(Clone, Copy)]
enum OutcomeTiming {
    After(f64),
    /// Some time within the ordinary stay, with this probability.
    Forced(f64),
}

/// What is known of a stay before its end is chosen.
struct StayPlan<'p> {
    events: Events<'p>,
    is_forced: SmallVec<[bool; 8]>,
    /// The time to the first ordinary event or to the horizon, and that event.
    ordinary: (f64, Option<usize>),
}

impl ImportanceSampler {
    /// Samples one excursion from the stay that a path has just begun, if its state is usual. It notes the weighted
    /// stays of that excursion, and gives the weighted jumps that it counts.
    pub fn sample_excursion(
        &self,
        path: &mut SamplePath,
        end: f64,
        note: &mut dyn FnMut(RewardStay),
    ) -> Result<f64, PathError> {
        if !self.is_usual[path.state] {
            return Ok(0.0);
        }
        self.follow_an_excursion(path, Departure { earliest: path.now, latest: end, weight: 1.0, aim: None }, end, note)
    }

    /// Samples one excursion that leaves the usual state of a path within some times, up to a horizon.
    pub(super) fn follow_an_excursion(
        &self,
        path: &mut SamplePath,
        departure: Departure,
        horizon: f64,
        note: &mut dyn FnMut(RewardStay),
    ) -> Result<f64, PathError> {
        path.is_random = true;
        let (model, ages) = (path.model, path.ages(&self.resumes).collect());
        let mut excursion = Excursion { state: path.state, now: departure.earliest, weight: departure.weight, ages };
        for clock in model.process.clocks.of(path.state) {
            excursion.ages[clock.id as usize] += departure.earliest - path.now;
        }
        let (mut jumps, mut brought) = (0.0, 0.0);
        loop {
            let end = if self.is_usual[excursion.state] { departure.latest } else { horizon };
            path.count_an_event()?;
            let (random, reward) = (&mut path.random, self.reward[excursion.state]);
            let stay = RewardStay { start: excursion.now, end: f64::INFINITY, worth: excursion.weight * reward };
            if !self.varies[excursion.state] {
                note(stay);
                return Ok(jumps);
            }

            let step = self.step(model, &excursion, end, random);
            if reward != 0.0 {
                let length = step.length(random);
                let lasts_to_the_horizon = step.ordinary.1.is_none() && length == step.ordinary.0;
                let end = if lasts_to_the_horizon { f64::INFINITY } else { stay.start + length };
                note(match departure.aim {
                    Some(time) => RewardStay { worth: stay.worth * step.outlasts(time - stay.start), ..stay },
                    None => RewardStay { end, ..stay },
                });
                brought += stay.worth.abs() * length;
            }

            let outcomes = self.outcomes(model, &excursion, &step, end, random);
            let counts = |outcome: &StayOutcome| self.counts(model, excursion.state, outcome.arrow.target);
            for outcome in outcomes.iter().filter(|outcome| counts(outcome)) {
                let counted = excursion.weight * step.settle(outcome, random).1;
                jumps += counted;
                brought += if reward == 0.0 { counted } else { 0.0 };
            }
            let Some((outcome, share)) = self.choose(&outcomes, brought / excursion.weight, random) else {
                return Ok(jumps);
            };
            let (time, probability) = step.settle(&outcome, random);
            excursion.weight *= probability / share;
            if excursion.weight == 0.0 {
                return Ok(jumps);
            }
            self.advance(model, &mut excursion, step.events[outcome.event], outcome.arrow.target, time);
        }
    }

    fn counts(&self, model: &SimulationModel, state: usize, target: usize) -> bool {
        self.counted.as_ref().is_some_and(|[from, to]| model.process.is_jump([from, to], state, target))
    }

    fn step<'p>(
        &self,
        model: &'p SimulationModel,
        excursion: &Excursion,
        end: f64,
        random: &mut Pcg64Mcg,
    ) -> StayPlan<'p> {
        let (process, state, now) = (model.process, excursion.state, excursion.now);
        let of_clocks = process.clocks.range(state).map(|position| {
            let clock = &process.clocks.all()[position];
            CompetingEvent::Clock {
                clock,
                age: excursion.ages[clock.id as usize],
                is_deadline: self.is_deadline[position],
            }
        });
        let of_rate = |arrow: Arrow| match &model.factors {
            Some(factors) if arrow.factor > 0 => CompetingEvent::ChangingRate { arrow, factors, now },
            _ => CompetingEvent::Rate(arrow),
        };
        let events: Events = of_clocks.chain(process.arrows(state).map(of_rate)).collect();

        let rises = |arrow: Arrow| {
            self.importance[arrow.target] > RISE * self.importance[state] || self.counts(model, state, arrow.target)
        };
        let is_forced: SmallVec<[bool; 8]> =
            events.iter().map(|event| arrows(model, *event).into_iter().any(rises)).collect();
        let mut ordinary = (end - now, None);
        for (index, event) in events.iter().enumerate().filter(|(index, _)| !is_forced[*index]) {
            let time = event.draw(random);
            if time < ordinary.0 * (1.0 - SAME_TIME) {
                ordinary = (time, Some(index));
            }
        }
        StayPlan { events, is_forced, ordinary }
    }

    fn outcomes(
        &self,
        model: &SimulationModel,
        excursion: &Excursion,
        step: &StayPlan,
        end: f64,
        random: &mut Pcg64Mcg,
    ) -> SmallVec<[StayOutcome; 8]> {
        let (mut outcomes, (stay, first)) = (SmallVec::new(), step.ordinary);
        for (index, event) in step.events.iter().enumerate() {
            let (probability, timing) = if !step.is_forced[index] {
                if first != Some(index) || self.is_usual[excursion.state] {
                    continue;
                }
                (step.others_outlast(index, stay, Others::Forced), OutcomeTiming::After(stay))
            } else if event.waits_for_the_others() {
                let time = event.draw(random);
                (
                    if excursion.now + time <= end { step.others_outlast(index, time, Others::All) } else { 0.0 },
                    OutcomeTiming::After(time),
                )
            } else {
                let probability = event.within(stay).below;
                (probability, OutcomeTiming::Forced(probability))
            };
            outcomes.extend(arrows(model, *event).into_iter().filter(|_| probability > 0.0).map(|arrow| StayOutcome {
                event: index,
                arrow,
                probability: probability * arrow.weight,
                timing,
            }));
        }
        // A branch's factor is read at its firing.
        for outcome in outcomes.iter_mut().filter(|outcome: &&mut StayOutcome| outcome.arrow.factor > 0) {
            let (time, probability) = step.settle(outcome, random);
            (outcome.timing, outcome.probability) =
                (OutcomeTiming::After(time), probability * model.factor_at(outcome.arrow.factor, excursion.now + time));
        }
        outcomes
    }

    /// An outcome and the probability with which it was chosen, or none. `brought` is relative to the present weight.
    fn choose(&self, outcomes: &[StayOutcome], brought: f64, random: &mut Pcg64Mcg) -> Option<(StayOutcome, f64)> {
        let important = || {
            outcomes.iter().filter(|outcome| self.importance[outcome.arrow.target] > 0.0 && outcome.probability > 0.0)
        };
        let importance = |outcome: &StayOutcome| outcome.probability * self.importance[outcome.arrow.target];
        let (total_importance, probabilities): (f64, f64) =
            (important().map(importance).sum(), important().map(|outcome| outcome.probability).sum());
        let going_on = if total_importance > 0.0 {
            (total_importance / (WORTH_GOING_ON * brought)).min(1.0)
        } else {
            return None;
        };

        let mut point: f64 = random.random();
        important().find_map(|outcome| {
            let share = going_on
                * ((1.0 - DEFENSIVE) * importance(outcome) / total_importance
                    + DEFENSIVE * outcome.probability / probabilities);
            point -= share;
            (point < 0.0).then_some((*outcome, share))
        })
    }

    fn advance(
        &self,
        model: &SimulationModel,
        excursion: &mut Excursion,
        event: CompetingEvent,
        target: usize,
        time: f64,
    ) {
        let clocks = &model.process.clocks;
        for clock in clocks.of(excursion.state) {
            let has_fired = matches!(event, CompetingEvent::Clock { clock: fired, .. } if fired.id == clock.id);
            let age = &mut excursion.ages[clock.id as usize];
            *age = if !has_fired && (clock.resumes || clocks.runs(clock.id, target)) { *age + time } else { 0.0 };
        }
        (excursion.state, excursion.now) = (target, excursion.now + time);
    }
}

/// Where an event leads, each way with its probability.
fn arrows(model: &SimulationModel, event: CompetingEvent) -> SmallVec<[Arrow; 2]> {
    match event {
        CompetingEvent::Rate(arrow) | CompetingEvent::ChangingRate { arrow, .. } => {
            [Arrow::constant(arrow.target, 1.0)].into_iter().collect()
        }
        CompetingEvent::Clock { clock, .. } => model.process.clocks.arrows(clock).collect(),
    }
}

#[derive(PartialEq)]
enum Others {
    All,
    Forced,
}

impl StayPlan<'_> {
    fn others_outlast(&self, event: usize, time: f64, others: Others) -> f64 {
        let counts = |index: &usize| *index != event && (others == Others::All || self.is_forced[*index]);
        (0..self.events.len()).filter(counts).map(|index| self.events[index].outlasts(time, index < event)).product()
    }

    /// The probability that no event has come by a time.
    fn outlasts(&self, time: f64) -> f64 {
        self.events.iter().map(|event| event.outlasts(time.max(0.0), true)).product()
    }

    /// Draws the length of the stay as it would be if nothing were forced.
    fn length(&self, random: &mut Pcg64Mcg) -> f64 {
        let forced = self.events.iter().zip(&self.is_forced).filter(|(_, is_forced)| **is_forced);
        forced.map(|(event, _)| event.draw(random)).fold(self.ordinary.0, f64::min)
    }

    /// The time of an outcome, and its weight.
    fn settle(&self, outcome: &StayOutcome, random: &mut Pcg64Mcg) -> (f64, f64) {
        match outcome.timing {
            OutcomeTiming::After(time) => (time, outcome.probability),
            OutcomeTiming::Forced(probability) => {
                let time = self.events[outcome.event].draw_within(self.ordinary.0, probability, random);
                (time, outcome.probability * self.others_outlast(outcome.event, time, Others::Forced))
            }
        }
    }
}
