//! Importance sampling for rare events, with clocks of any law.
//!
//! An ordinary path only shows where the process usually is, and how old its clocks are there. From each of its stays
//! in a usual state, one weighted excursion sets out, until it is back in such a state. Failures are forced to come
//! before the next repair (Nicola, Nakayama, Heidelberger and Goyal, 1993), and each step is chosen by its importance,
//! which approximates the sampling of zero variance (L'Ecuyer and Tuffin, 2011). The weights are exact whatever the
//! importances, so a poor guess costs time and no bias.

mod aim;
mod event;
mod excursion;
mod lifetime;

pub use event::deadlines;
pub use lifetime::total;

use super::approximation::ApproximatingChain;
use super::graph_facts;
use super::path::{PathError, RewardStay, SamplePath};
use super::setup::SimulationModel;
use crate::limits::SAME_TIME;
use crate::process::Process;
use crate::question::{Question, RewardMode, complement};
use aim::Aim;

/// A state is usual if it has this share of the time of the most usual.
const USUAL: f64 = 1e-2;
/// Few paths are in a state with a smaller share at one instant, so the excursions that are aimed at it start earlier.
const USUAL_WHEN_AIMING: f64 = 0.2;
/// Below this probability, plain paths cost more than weighted ones.
const RARE: f64 = 3e-3;
/// A mean time is that of a rare event if it takes more events than this.
const MANY_EVENTS: f64 = 3e4;
/// The most states for which an importance function is worked out.
const MAX_STATES: usize = 200_000;

/// The two sets between which jumps are counted.
type JumpSets = [Vec<f64>; 2];

/// What steers the excursions of one question.
pub(super) struct ImportanceSampler {
    /// Whether the event looks rare.
    pub is_needed: bool,
    is_usual: Vec<bool>,
    /// About what an excursion will still bring from each state that is not usual.
    importance: Vec<f64>,
    reward: Vec<f64>,
    counted: Option<JumpSets>,
    /// Whether the reward can still change from a state.
    varies: Vec<bool>,
    /// Whether each clock, by its id, is paused where it does not run.
    resumes: Vec<bool>,
    /// Whether the law of each clock, by its position among all, is narrow.
    is_deadline: Vec<bool>,
    approximation: ApproximatingChain,
    aim: Option<Aim>,
}

impl ImportanceSampler {
    /// The sampler for a question; `None` if the question or the process does not lend itself to excursions.
    pub fn new(model: &SimulationModel, question: &Question) -> Option<Self> {
        let process = model.process;
        if process.chain.is_discrete()
            || process.laws_read_time()
            || process.states() > MAX_STATES
            || model.horizon == 0.0
        {
            return None;
        }
        let (reward, counted) = goal(process, question)?;
        let is_long_run = question.time().is_none();
        if is_long_run && process.reads_time() {
            return None;
        }

        let approximation = ApproximatingChain::new(model);
        let is_stationary = is_long_run
            && process.graph.classes().closed().any(|class| process.graph.classes().blocks[class].states.len() > 1);
        let times = approximation.times(is_stationary)?;
        let is_goal = |state: usize| reward[state] != 0.0;
        let is_open = |state: &usize| !is_goal(*state) && !process.graph.targets(*state).is_empty();
        let most = (0..process.states()).filter(is_open).map(|state| times[state]).fold(0.0, f64::max);
        let usual_from = |share: f64| {
            let mut is_usual: Vec<bool> =
                (0..process.states()).map(|state| is_open(&state) && times[state] >= share * most).collect();
            process.initial().filter(|_| !is_stationary).for_each(|arrow| is_usual[arrow.target] = true);
            is_usual
        };
        let (mut is_usual, mut aim) = (usual_from(USUAL), None);
        if let Question::OverTime(RewardMode::At, time, _) = question {
            let is_most_usual = usual_from(USUAL_WHEN_AIMING);
            let can_earn = process.graph.leads_to_without(is_goal, |state| is_most_usual[state]);
            let is_on_the_way = |state: usize| can_earn[state] && !is_most_usual[state];
            aim = Aim::new(process, &approximation, (*time, &times), is_on_the_way, &reward);
            is_usual = if aim.is_some() { is_most_usual } else { is_usual };
        }

        let counts = |state: usize, target: usize| {
            counted.as_ref().is_some_and(|[from, to]| process.is_jump([from, to], state, target))
        };
        let spoils = |state: usize| {
            is_goal(state) || process.moves(state).any(|(_, target)| is_usual[target] && counts(state, target))
        };
        if most == 0.0 || (0..process.states()).any(|state| is_usual[state] && spoils(state)) {
            return None;
        }

        let is_unusual_goal = |state: &usize| is_goal(*state) || (!is_usual[*state] && counted.is_some());
        let share = (0..process.states()).filter(is_unusual_goal).map(|state| times[state]).sum::<f64>()
            / times.iter().sum::<f64>();
        let is_needed = match question {
            Question::Total(_) | Question::Moment(_) => approximation.events(&times) > MANY_EVENTS,
            Question::Average(_)
            | Question::OverTime(..)
            | Question::Frequency(..)
            | Question::Sojourn(_)
            | Question::Quantile(_)
            | Question::Firings(_) => share < RARE,
        };
        let importance = approximation.importance(&reward, counts, &is_usual);
        let mut resumes = vec![false; process.clocks.ids()];
        process.clocks.all().iter().for_each(|clock| resumes[clock.id as usize] = clock.resumes);
        let varies =
            if counted.is_some() { process.graph.leads_to(|_| true) } else { graph_facts::varies(process, &reward) };
        let is_deadline = event::deadlines(process);
        let can_be_tried = is_needed || !matches!(question, Question::Total(_) | Question::Moment(_));
        can_be_tried.then_some(Self {
            is_needed,
            is_usual,
            importance,
            reward,
            counted,
            varies,
            resumes,
            is_deadline,
            approximation,
            aim,
        })
    }

    /// The instant that its excursions are aimed at, if they serve only one.
    pub fn aimed_at(&self) -> Option<f64> {
        self.aim.as_ref().map(|aim| aim.time)
    }

    /// Follows an ordinary path up to a time, with an excursion from each of its stays.
    pub fn walk(&self, path: &mut SamplePath, end: f64, note: &mut dyn FnMut(RewardStay)) -> Result<(), PathError> {
        loop {
            match &self.aim {
                Some(aim) => self.aim_excursions(aim, path, note)?,
                None => _ = self.sample_excursion(path, end, note)?,
            }
            if !self.varies[path.state]
                || path.now + path.hold > self.aimed_at().map_or(end, |time| time * (1.0 + SAME_TIME))
            {
                return Ok(());
            }
            path.advance()?;
        }
    }
}

/// The reward that excursions collect, and the jumps that they count.
fn goal(process: &Process, question: &Question) -> Option<(Vec<f64>, Option<JumpSets>)> {
    let (classes, zeros) = (process.graph.classes(), vec![0.0; process.states()]);
    let is_absorbed = classes.closed().all(|class| classes.blocks[class].states.len() == 1);
    let is_ergodic = classes.closed().len() == 1;
    let absorbing = || (0..process.states()).map(|state| f64::from(classes.is_recurrent(state))).collect();
    let ends_with = |reward: &[f64]| {
        is_absorbed && (0..process.states()).all(|state| !classes.is_recurrent(state) || reward[state] == 0.0)
    };
    match question {
        Question::OverTime(_, _, reward) => Some((reward.clone(), None)),
        Question::Average(reward) if is_absorbed || is_ergodic => Some((reward.clone(), None)),
        Question::Frequency(from, to) if is_ergodic => Some((zeros, Some([from.clone(), to.clone()]))),
        Question::Sojourn(inside) if is_ergodic => Some((inside.clone(), Some([inside.clone(), complement(inside)]))),
        Question::Total(reward) if ends_with(reward) => Some((absorbing(), None)),
        Question::Moment(1) if ends_with(&process.has_not_hit()) => Some((absorbing(), None)),
        Question::Average(_)
        | Question::Total(_)
        | Question::Frequency(..)
        | Question::Sojourn(_)
        | Question::Moment(_)
        | Question::Quantile(_)
        | Question::Firings(_) => None,
    }
}
