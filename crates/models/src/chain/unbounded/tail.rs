//! What the values of a variable beyond its cut can add to an answer.
//!
//! Up to a finite time, and for the probability of a hit, only the paths that reach the cut can differ (Munsky and
//! Khammash, 2006). In the long run a small probability at the cut proves nothing, since a rare mode may decay slowly.
//! So the decay between two bands of levels is measured in each phase apart. Where the levels are alike, the slowest of
//! those bounds the decay of all later bands, as in the bound of Collatz and Wielandt on a spectral radius.

use indexmap::IndexSet;
use relitab_arithmetic::{Bounded, Scaled};
use relitab_base::number::NEGLIGIBLE;
use relitab_base::{Error, Result};
use relitab_expr::{Code, Doubles, Interpreter};
use relitab_markov::InputErrors;
use relitab_measures::{Absorption, Asked, Query, Reward, Role, Stop};

use super::far::{Beyond, FarBehaviour, phase};
use crate::chain::rules::ChainRules;
use crate::chain::solve::query::{self, MeasureCall, PosedQuery};
use crate::chain::solve::solver;
use crate::interface::{Answer, SolveRequest};

/// Beyond so many phases, several share one measurement.
const MAX_PHASES: usize = 32;
/// The slowest decay from one band to the next that is trusted to last.
const SLOWEST_DECAY: f64 = 0.5;
/// A variable escapes if the inner quarter of its range has less than this share of the whole.
const ESCAPED: f64 = 1e-30;
/// Rates and masses that differ by less than this share are the same.
const SAME: f64 = 1e-9;
/// From this cut on, bands of equal mass show a variable without a drift.
const CUT_FOR_NO_DRIFT: i64 = 1024;
/// The rise of a cut whose tail does not fall yet.
const BLIND_RISE: i64 = 4;
/// The number of bands that the reward is enclosed over grows by this factor.
const BAND_GROWTH: f64 = 1.25;
/// A simulation may spend this share of its relative error in the outer half of a range.
const SIMULATED_SHARE: f64 = 0.01;
/// A relative error in a probability is taken to move its quantile by at most so many times as much.
const QUANTILE_SENSITIVITY: f64 = 1e3;

/// What the values of a variable beyond its cut do to an answer.
pub enum Tail {
    /// They move it by this much at most.
    Bounded(f64),
    /// They do if the decay that is seen lasts.
    Estimated(f64),
    /// They matter, and the cut should rise by about this factor.
    Matters { rise: i64 },
    /// The variable may grow for ever before the target is entered, so the time to that has no finite moment.
    Escapes,
}

/// A call of a model that is truncated at the request's cuts. The posed query has no reward.
pub struct Truncated<'a> {
    pub rules: &'a ChainRules,
    pub measure_call: MeasureCall<'a>,
    pub posed: PosedQuery,
    pub request: &'a SolveRequest<'a>,
}

/// One variable of a truncated model.
struct TailAnalysis<'a> {
    model: &'a Truncated<'a>,
    variable: usize,
    cut: i64,
    /// The level of the variable in each state.
    levels: Vec<i64>,
    beyond: Beyond<'a>,
    far: FarBehaviour,
    value: f64,
    allowed: f64,
}

/// How the mass of a set of states is measured.
#[derive(Clone)]
enum Mass {
    /// By the share of the long run.
    Share,
    /// By the expected time in those of the states that are marked.
    Time(Vec<bool>),
}

impl Truncated<'_> {
    /// The present cuts, raised until they are clear of the start and the jumps. For a question about all time, they
    /// must be clear of the thresholds too.
    pub fn least_cuts(&self, run: &mut Interpreter<Doubles>) -> Result<Vec<i64>> {
        let (call, mut cuts) = (self.measure_call.call, self.request.cuts.to_vec());
        let conditions = call.arguments_by_role().filter(|(role, _)| role.is_over_states() && *role != Role::Reward);
        let conditions: Vec<&Code> = conditions.map(|(_, code)| code).collect();
        for (variable, cut) in cuts.iter_mut().enumerate().filter(|(_, cut)| **cut > 0) {
            let beyond = Beyond::new(self.rules, &self.posed.built.states, variable);
            let mut least = beyond.clear_of_jumps(run)?;
            if self.posed.query.asked.time().is_none() {
                least = least.max(beyond.clear_of_thresholds(&conditions, call.first_slot, run));
            }
            while (*cut as f64) < least {
                *cut *= 2;
            }
        }
        Ok(cuts)
    }

    /// What the tail of a variable does to an answer, to which it may add the error `allowed`.
    pub fn tail(&self, variable: usize, answer: &Answer, allowed: f64, run: &mut Interpreter<Doubles>) -> Result<Tail> {
        let (states, cut) = (&*self.posed.built.states, self.request.cuts[variable]);
        if states.all_keys().all(|key| states.packing().level(variable, key) < cut) {
            return Ok(Tail::Bounded(0.0));
        }
        let levels = (0..states.count()).map(|state| states.packing().level(variable, states.key(state).0)).collect();
        let beyond = Beyond::new(self.rules, states, variable);
        let (far, value) = (beyond.behaviour(run), answer.value.value);
        let analysis = TailAnalysis { model: self, variable, cut, levels, beyond, far, value, allowed };
        match &self.posed.query.asked {
            _ if answer.methods.is_simulated() => analysis.simulated(run),
            Asked::At(time, _) | Asked::Accumulated(time, _) => analysis.up_to(*time, run),
            Asked::Quantile(level) if value.is_finite() => analysis.of_a_quantile(*level, run),
            _ => analysis.over_all_time(run),
        }
    }

    /// The value of another query to the same process. A simulation may stop at the absolute error `floor`.
    fn ask(&self, query: Query<f64>, floor: f64, run: &mut Interpreter<Doubles>) -> Result<Bounded> {
        let posed = PosedQuery { query, errors: InputErrors::default(), built: self.posed.built.clone(), ..self.posed };
        let mut request = *self.request;
        request.options.sampling.absolute_error = floor;
        Ok(self.rules.submit_posed(&posed, self.measure_call.call, &request, run, solver::solve)?.value)
    }
}

impl TailAnalysis<'_> {
    /// The probability of reaching a level by a time, before the query stops the process.
    fn reaching(&self, level: i64, time: f64, floor: f64, run: &mut Interpreter<Doubles>) -> Result<f64> {
        let stop = self.model.posed.query.stop.as_ref().filter(|stop| stop.wait.is_none());
        let absorption = |(state, own): (usize, &i64)| match stop {
            _ if *own >= level => Absorption::Hit,
            Some(stop) if stop.absorptions[state] != Absorption::GoesOn => Absorption::Miss,
            _ => Absorption::GoesOn,
        };
        let absorptions = self.levels.iter().enumerate().map(absorption).collect();
        let stop =
            Some(Stop { absorptions, discount: stop.and_then(|stop| stop.discount), wait: None, must_hit: false });
        let asked = if time.is_finite() { Asked::At(time, Reward::Hit) } else { Asked::Average(Reward::Hit) };
        let probability = self.model.ask(Query { stop, asked }, floor, run)?;
        Ok(probability.value + probability.radius())
    }

    /// The level that stands for the cut. Immediate transitions may pass the cut and come back, by less than a band.
    fn last_level(&self) -> i64 {
        if self.model.rules.has_immediates { self.cut - self.cut / 4 } else { self.cut }
    }

    /// The greatest rate of gain from a level on, up to a distance beyond the cut. A probability has 1.
    fn reward(&self, from: i64, distance: f64, run: &mut Interpreter<Doubles>) -> Scaled {
        let (call, levels) = (self.model.measure_call.call, [from as f64, self.cut as f64 + distance]);
        let Some(reward) = call.argument(Role::Reward) else { return Scaled::ONE };
        let mut greatest = |code: &Code| self.beyond.greatest(code, call.first_slot, levels, run);
        let (over_time, firing_rate) = (greatest(reward), scaled(self.far.firing_rate(distance)));
        call.coefficients().iter().fold(over_time, |sum, code| sum.plus(greatest(code).times(firing_rate)))
    }

    fn judged(&self, error: f64, rise: i64) -> Tail {
        if error <= self.allowed { Tail::Bounded(error) } else { Tail::Matters { rise } }
    }

    /// The tail of a value at a time or up to it. A path that has reached the cut may earn anything within its reach.
    fn up_to(&self, time: f64, run: &mut Interpreter<Doubles>) -> Result<Tail> {
        let lost = self.reaching(self.last_level(), time, 0.0, run)?;
        let length = if let Asked::Accumulated(..) = self.model.posed.query.asked { time } else { 1.0 };
        let reward = self.reward(0, self.far.rise_within(time), run);
        let error = if lost <= NEGLIGIBLE { 0.0 } else { reward.times(scaled(2.0 * lost * length)).saturated() };
        Ok(self.judged(error, if lost > SLOWEST_DECAY { BLIND_RISE } else { 2 }))
    }

    fn of_a_quantile(&self, level: f64, run: &mut Interpreter<Doubles>) -> Result<Tail> {
        let lost = self.reaching(self.last_level(), self.value, 0.0, run)?;
        let error = if lost == 0.0 { 0.0 } else { QUANTILE_SENSITIVITY * lost / level.min(1.0 - level) * self.value };
        Ok(self.judged(error, 2))
    }

    /// The tail of a simulated value, whose paths must keep to the inner half of the range.
    fn simulated(&self, run: &mut Interpreter<Doubles>) -> Result<Tail> {
        let query = &self.model.posed.query;
        let most = SIMULATED_SHARE * self.model.request.options.sampling.relative_error;
        let outer = match query.asked.time() {
            None if query.stop.is_none() => {
                let reward = Reward::Given(self.levels.iter().map(|level| f64::from(*level >= self.cut / 2)).collect());
                self.model.ask(Query { stop: None, asked: Asked::Average(reward) }, 10.0 * most, run)?.value
            }
            time => self.reaching(self.cut / 2, time.copied().unwrap_or(f64::INFINITY), 10.0 * most, run)?,
        };
        Ok(if outer <= most { Tail::Bounded(0.0) } else { Tail::Matters { rise: 2 } })
    }

    /// The tail of a value in the long run, or until a target.
    fn over_all_time(&self, run: &mut Interpreter<Doubles>) -> Result<Tail> {
        let query = &self.model.posed.query;
        if query.stop.is_some() {
            let lost = self.reaching(self.last_level(), f64::INFINITY, 0.0, run)?;
            let is_a_probability = matches!(query.asked, Asked::Average(Reward::Hit | Reward::NotHit));
            if lost == 0.0 || (is_a_probability && lost <= self.allowed) {
                return Ok(Tail::Bounded(lost));
            }
        }

        let mass = self.way_to_measure(run)?;
        let whole = self.mass(&mass, |_| true, run)?.value;
        let (outermost, decay) = self.outermost_band(&mass, run)?;
        // Where the outermost band has underflowed, the decay is only known to be fast enough for that.
        let decay = if outermost <= NEGLIGIBLE { NEGLIGIBLE.sqrt().sqrt() } else { decay };
        let decay = decay * libm::pow(self.far.worsening, self.cut as f64 / 4.0);
        // An infinite factor leaves no argument, even where nothing is seen.
        if decay.is_nan() || decay > SLOWEST_DECAY || self.far.worsening.is_infinite() {
            return self.without_decay(&mass, whole, run);
        }
        let error = self.effect(&mass, outermost, decay, whole, run)?;
        if error <= self.allowed || self.value.is_infinite() {
            return Ok(Tail::Estimated(if self.value.is_finite() { error } else { 0.0 }));
        }
        // The outermost band starts three bands out, and the error must fall by so many more.
        let bands = libm::log(self.allowed / error) / libm::log(decay.max(NEGLIGIBLE));
        let rise = if self.value == 0.0 || !bands.is_finite() { 2.0 } else { 1.0 + bands / 3.0 };
        Ok(Tail::Matters { rise: (rise.min(1e3).ceil() as u64).next_power_of_two() as i64 })
    }

    /// Measures by time where the outer half is left for good, and else by the share of the long run.
    fn way_to_measure(&self, run: &mut Interpreter<Doubles>) -> Result<Mass> {
        let Truncated { rules, measure_call, request, posed } = self.model;
        let everywhere = Mass::Time(vec![true; self.levels.len()]);
        if self.mass(&everywhere, |state| self.levels[state] >= self.cut / 2, run)?.value.is_finite() {
            return Ok(everywhere);
        }
        if matches!(posed.query.asked, Asked::Total(_))
            && self.value.is_finite()
            && let Some(Reward::Given(reward)) = query::pose(rules, *measure_call, request, run)?.query.asked.reward()
        {
            return Ok(Mass::Time(reward.iter().map(|reward| *reward != 0.0).collect()));
        }
        Ok(Mass::Share)
    }

    fn mass(&self, mass: &Mass, is_inside: impl Fn(usize) -> bool, run: &mut Interpreter<Doubles>) -> Result<Bounded> {
        let states = 0..self.levels.len();
        let asked = match mass {
            Mass::Share => Asked::Average(Reward::Given(states.map(|state| is_inside(state).into()).collect())),
            Mass::Time(marked) => {
                Asked::Total(Reward::Given(states.map(|state| (marked[state] && is_inside(state)).into()).collect()))
            }
        };
        let stop = self.model.posed.query.stop.clone().map(|stop| Stop { must_hit: false, ..stop });
        self.model.ask(Query { stop, asked }, 0.0, run)
    }

    /// The quarter of the range that a state is in, from 0 to 3.
    fn band(&self, state: usize) -> i64 {
        (4 * self.levels[state] / self.cut).min(3)
    }

    /// The mass of the outermost band, and its greatest ratio to the band before in any phase. A phase whose mass is
    /// below what the solver can tell has no ratio.
    fn outermost_band(&self, mass: &Mass, run: &mut Interpreter<Doubles>) -> Result<(f64, f64)> {
        let (states, mut phases) = (&self.model.posed.built.states, IndexSet::new());
        let group = |state: usize| {
            (self.band(state) >= 2)
                .then(|| phases.insert_full(phase(states.packing(), states.key(state).0)).0 % MAX_PHASES)
        };
        let groups: Vec<Option<usize>> = (0..self.levels.len()).map(group).collect();

        let (mut outermost, mut decay) = (0.0, 0.0_f64);
        for group in (0..phases.len().min(MAX_PHASES)).map(Some) {
            let outer = self.mass(mass, |state| groups[state] == group && self.band(state) == 3, run)?;
            outermost += outer.value + outer.radius();
            if outer.value > outer.radius().max(NEGLIGIBLE) {
                let inner = self.mass(mass, |state| groups[state] == group && self.band(state) == 2, run)?;
                decay = decay.max(outer.value / inner.value);
            }
        }
        Ok((outermost, decay))
    }

    /// How far the outermost band and all beyond it can move the answer, if each band has the share `decay` of the one
    /// before. While a clock runs, the variable may rise further than any state shows.
    fn effect(
        &self,
        mass: &Mass,
        outermost: f64,
        decay: f64,
        whole: f64,
        run: &mut Interpreter<Doubles>,
    ) -> Result<f64> {
        if outermost <= NEGLIGIBLE {
            return Ok(0.0);
        }
        let (reach, band) = (self.far.rise_within(self.far.longest_clock), self.cut / 4);
        let (beyond, firing_rate) = (outermost / (1.0 - decay), self.far.firing_rate(reach));
        let mut gains = Scaled::ZERO;
        let (mut first, mut last) = (0.0, 1.0);
        while libm::pow(decay, first) > NEGLIGIBLE {
            let reward = self.reward(3 * band, reach + last * band as f64, run);
            gains = gains.plus(reward.times(scaled(beyond * libm::pow(decay, first))));
            (first, last) = (last, (BAND_GROWTH * last).ceil());
        }

        let (value, gains) = (self.value.abs(), gains.saturated());
        Ok(match (&self.model.posed.query.asked, mass) {
            (Asked::Average(_) | Asked::Quantile(_), Mass::Time(_)) => (gains + beyond * value) * firing_rate.max(1.0),
            (Asked::Average(_) | Asked::Quantile(_), Mass::Share) => gains + beyond * value,
            (Asked::Frequency { .. }, _) => beyond * (firing_rate + value),
            (Asked::Sojourn(inside), _) => {
                let share = self.mass(&Mass::Share, |state| inside[state], run)?.value;
                value * beyond / share * (1.0 + firing_rate * value)
            }
            (Asked::Moment(order), _) => value * beyond / whole * (self.cut as f64 + reach).powi(*order as i32 - 1),
            (Asked::Total(_) | Asked::At(..) | Asked::Accumulated(..) | Asked::States, _) => {
                gains + value * beyond / whole
            }
        })
    }

    /// Tells a variable that grows for ever, or has no drift, from one whose cut is only too low.
    fn without_decay(&self, mass: &Mass, whole: f64, run: &mut Interpreter<Doubles>) -> Result<Tail> {
        let too_low = Ok(Tail::Matters { rise: BLIND_RISE });
        if self.far.improvement > 1.0 + SAME
            || self.far.rise_within(self.far.longest_clock) > self.cut as f64
            || whole.is_infinite()
        {
            return too_low;
        }
        let mut band =
            |band: i64| self.mass(mass, |state| self.band(state) == band, run).map(|found| found.value / whole);
        let [innermost, second, third] = [band(0)?, band(1)?, band(2)?];
        let is_level =
            self.cut >= CUT_FOR_NO_DRIFT && (third - second).abs() <= SAME * second && second > innermost / 2.0;
        let (rules, asked) = (self.model.rules, &self.model.posed.query.asked);
        let name = &rules.variables[self.variable];
        let why = match asked {
            Asked::Moment(1..) if innermost < ESCAPED => return Ok(Tail::Escapes),
            _ if innermost < ESCAPED => format!("`{name}` grows without end"),
            _ if is_level => format!("`{name}` rises as fast as it falls, and so spreads without end"),
            _ => return too_low,
        };
        let error = match self.model.posed.query.stop {
            None => Error::input(format!("this model has no long run: {why}")),
            Some(_) => Error::accuracy(format!("this cannot be followed over all time: {why}")),
        };
        Err(error
            .at(&rules.ranges[self.variable][1].place)
            .hint("a queue needs a load below 1, and a count is `firings(name)`; values at finite times need neither"))
    }
}

fn scaled(number: f64) -> Scaled {
    Bounded::exact(number).into()
}
