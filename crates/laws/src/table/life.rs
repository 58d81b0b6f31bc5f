//! Tabulates the life of a model from its probabilities of having failed, and of having survived.
//!
//! Unlike a formula, a model's values have errors of their own, may jump, and need not run from 0 to 1. The cumulative
//! hazard H = -ln S keeps the digits of both tails. It is a Chebyshev series over each panel, and the panels span
//! octaves of the time from the bulk outwards. What lies beyond them is an error of the tails.

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Error, Result};
use relitab_calculus::Span;

use super::chebyshev::{ChebyshevSeries, DEGREE, shares};
use crate::{QuadratureNode, Tails};

/// The times over which a life is tabulated.
const TIMES: std::ops::Range<f64> = 1e-280..1e280;
/// A probability below this is not followed.
const LEAST_TAIL: f64 = 1e-270;
/// The octaves towards 0 end below this probability, once there are `HEAD_OCTAVES` of them.
const SMALL_HEAD: f64 = 1e-40;
const HEAD_OCTAVES: usize = 50;
/// A probability that is not so many times its error is not followed.
const ABOVE_THE_NOISE: f64 = 100.0;
/// Where the model can be followed no further, at most this probability may be left.
const NEARLY_NONE: f64 = 1e-12;
/// The tail is light if each octave adds this many times the hazard of the one before.
const LIGHT_TAIL: f64 = 1.02;
/// A series fits if its last coefficients are at most this share of its values.
const FIT: f64 = 4e-15;
/// The errors that a model states are bounds. A panel is halved so often in the hope of a fit that is far better.
const HOPEFUL_HALVINGS: u32 = 1;
/// The greatest ratio of the values over one panel, so that the least keeps its digits.
const MAX_RATIO: f64 = 64.0;
/// A panel before a breakpoint ends this share before it, where a model does not yet count its jump.
const BEFORE_A_JUMP: f64 = 1e-10;
/// The most panels of a table, each of which takes two dozen solutions.
const MAX_PANELS: usize = 8000;

/// What a model tells of its life T.
pub trait LifeSamples {
    /// P(T ≤ time), for a time that may be infinite.
    fn below(&mut self, time: f64) -> Result<Bounded>;

    /// P(T > time), which at infinity is the probability that the life never ends.
    fn above(&mut self, time: f64) -> Result<Bounded>;

    /// The times in a span at which those may jump or turn, in ascending order.
    fn breakpoints(&mut self, span: Span) -> Result<Vec<f64>>;

    /// The time from which the octaves are counted, from 1 to 2. Another one moves all panels.
    fn first_time(&self) -> f64;
}

/// The cumulative hazard of a life.
#[derive(Debug, PartialEq)]
pub struct LifeTable {
    /// In ascending order, without gaps.
    pub panels: Vec<LifePanel>,
    /// In ascending order. They may lie at 0 and at infinity.
    pub atoms: Vec<QuadratureNode>,
    pub kinks: Vec<f64>,
    /// About the median of the finite, positive times.
    pub scale: f64,
    pub greatest: f64,
    pub tail_index: f64,
    /// The cumulative hazard at 0 and at infinity.
    limits: [Bounded; 2],
}

/// The cumulative hazard over one interval. The variable of its series is the share of the interval, from 0 to 1.
#[derive(Debug, PartialEq)]
pub struct LifePanel {
    pub left: f64,
    right: f64,
    /// The cumulative hazard at `left`, and what it gains over the panel.
    pub before: f64,
    within: f64,
    /// The hazard, and its integral from `left` on.
    rate: ChebyshevSeries,
    integral: ChebyshevSeries,
    /// The absolute error of the cumulative hazard.
    error: f64,
}

impl LifeTable {
    /// Tabulates a life. Fails if its tail cannot be followed far enough.
    pub fn new(samples: &mut dyn LifeSamples) -> Result<Self> {
        let mut sampler = Sampler { samples, is_late: false, panels: Vec::new(), kinks: Vec::new() };
        let limits = [sampler.at(0.0)?, sampler.at(f64::INFINITY)?];
        let [first, last] = limits.map(|limit| Tails::of_hazard(limit.value));
        let ends =
            [(0.0, first.below), (f64::INFINITY, last.above)].map(|(time, weight)| QuadratureNode { time, weight });
        let (panels, kinks) = (Vec::new(), Vec::new());
        let mut table = Self {
            panels,
            atoms: vec![ends[0]],
            kinks,
            scale: 1.0,
            greatest: f64::INFINITY,
            tail_index: f64::INFINITY,
            limits,
        };

        if is_worth_following(limits[0], limits[1]) {
            table.scale = sampler.bulk(limits)?;
            sampler.towards_zero(table.scale, limits[0])?;
            table.tail_index = sampler.towards_infinity(table.scale, limits[1])?;
            sampler.panels.sort_by(|first, second| first.left.total_cmp(&second.left));
            sampler.kinks.sort_by(f64::total_cmp);
            table.add_the_jumps(&mut sampler)?;
            (table.panels, table.kinks) = (sampler.panels, sampler.kinks);
        }
        table.atoms.push(ends[1]);
        table.atoms.retain(|atom| atom.weight > 0.0);
        Ok(table)
    }

    /// Adds an atom wherever the cumulative hazard jumps at a breakpoint.
    fn add_the_jumps(&mut self, sampler: &mut Sampler) -> Result<()> {
        for time in sampler.kinks.clone() {
            let Some(panel) = sampler.panels.iter().find(|panel| panel.right == time) else { continue };
            let before = Bounded::new(panel.before + panel.within, panel.error, Origin::Solved);
            let after = sampler.at(time)?;
            if is_worth_following(before, after) {
                self.atoms.push(QuadratureNode { time, weight: between(before, after).value });
            }
            if after.value.is_infinite() {
                self.greatest = self.greatest.min(time);
            }
        }
        Ok(())
    }

    /// Whether some of the probability is continuous.
    pub fn has_density(&self) -> bool {
        self.panels.iter().any(|panel| panel.within > ABOVE_THE_NOISE * panel.error)
    }

    /// The mean error of the cumulative hazard, relative to that hazard, over the continuous probability.
    pub fn relative_error(&self) -> f64 {
        let (mut error, mut total) = (0.0, f64::MIN_POSITIVE);
        for panel in self.panels.iter().filter(|panel| panel.within > 0.0) {
            let mass = libm::exp(-panel.before) * -libm::expm1(-panel.within);
            error += mass * panel.error / (panel.before + panel.within);
            total += mass;
        }
        let of_the_ends =
            self.limits.iter().filter(|limit| limit.value.is_normal()).map(|limit| limit.relative_error());
        of_the_ends.fold(error / total, f64::max)
    }

    /// The panel that holds a time, with the time's share of it; or else 0 before all panels, and 1 after them.
    fn find(&self, time: f64) -> std::result::Result<(&LifePanel, f64), usize> {
        match self.panels.get(self.panels.partition_point(|panel| panel.right <= time)) {
            Some(panel) if time >= panel.left => Ok((panel, (time - panel.left) / (panel.right - panel.left))),
            Some(_) => Err(0),
            None => Err(1),
        }
    }

    /// The cumulative hazard that is gained before the first panel, the power of the time as which it grows there, and
    /// the relative error of its hazard that way.
    fn head(&self) -> (f64, f64, f64) {
        let (panel, width) = (&self.panels[0], self.panels[0].right - self.panels[0].left);
        let gained = (panel.before - self.limits[0].value).max(0.0);
        if gained == 0.0 {
            return (0.0, 1.0, 0.0);
        }
        let [power, later] = [(0.0, gained), (1.0, gained + panel.within)]
            .map(|(share, gained)| panel.rate.at(share) * (panel.left + share * width) / gained);
        let error = ((later - power).abs() + (DEGREE * DEGREE) as f64 * panel.error / gained).min(1.0);
        let whole = power.round().max(1.0);
        (gained, if (power - whole).abs() <= error { whole } else { power.max(f64::EPSILON) }, error)
    }

    /// H(t), for a finite time that is not negative.
    pub fn cumulative_hazard(&self, time: f64) -> f64 {
        match self.find(time) {
            Ok((panel, share)) => panel.before + panel.integral.at(share).clamp(0.0, panel.within),
            Err(0) => {
                let (gained, power, _) = self.head();
                self.limits[0].value + gained * libm::pow(time / self.panels[0].left, power)
            }
            Err(_) => self.limits[1].value,
        }
    }

    /// The hazard without the atoms; `None` beyond the table.
    pub fn hazard(&self, time: f64) -> Option<f64> {
        match self.find(time) {
            Ok((panel, share)) => Some(panel.rate.at(share).max(0.0)),
            Err(0) => {
                let ((gained, power, _), left) = (self.head(), self.panels[0].left);
                Some(gained * power / left * libm::pow(time / left, power - 1.0))
            }
            Err(_) => None,
        }
    }

    /// The error of the head relative to its value, which grows with each octave that it is extended by.
    fn error_of_the_head(&self, time: f64) -> f64 {
        let (_, power, error) = self.head();
        if power.fract() == 0.0 { error } else { error * (1.0 + libm::log2(self.panels[0].left / time)) }
    }

    /// The absolute error of both tails at a time.
    pub fn tail_error(&self, time: f64) -> f64 {
        let hazard = self.cumulative_hazard(time.max(0.0));
        match self.find(time) {
            _ if time <= 0.0 || time >= self.greatest => 0.0,
            Ok((panel, _)) => panel.error * libm::exp(-hazard),
            Err(0) => (hazard - self.limits[0].value) * self.error_of_the_head(time) + self.panels[0].error.min(hazard),
            Err(_) => self.left_over(),
        }
    }

    /// The absolute error of the density at a time. A derivative magnifies errors by up to the square of the degree.
    pub fn density_error(&self, time: f64) -> f64 {
        match self.find(time) {
            _ if time < 0.0 || time >= self.greatest => 0.0,
            Ok((panel, _)) => (DEGREE * DEGREE) as f64 * self.tail_error(time) / (panel.right - panel.left),
            Err(0) => self
                .hazard(time)
                .filter(|rate| rate.is_normal())
                .map_or(0.0, |rate| rate * self.error_of_the_head(time)),
            Err(_) => (DEGREE * DEGREE) as f64 * self.left_over() / time,
        }
    }

    /// The probability of a finite time beyond the table.
    fn left_over(&self) -> f64 {
        let end = |last: &LifePanel| Bounded::new(last.before + last.within, last.error, Origin::Solved);
        let left = between(self.panels.last().map_or(self.limits[0], end), self.limits[1]);
        left.value + left.radius()
    }
}

/// The probability between two values of the cumulative hazard.
fn between(earlier: Bounded, later: Bounded) -> Bounded {
    if earlier.value.is_infinite() {
        return Bounded::exact(0.0);
    }
    let (alive, gained) = (libm::exp(-earlier.value), (later.value - earlier.value).max(0.0));
    let of_the_later = if later.value.is_finite() { libm::exp(-later.value) * later.radius() } else { 0.0 };
    Bounded::new(alive * -libm::expm1(-gained), alive * earlier.radius() + of_the_later, Origin::Solved)
}

/// Whether the probability between two values of the cumulative hazard stands out from its errors.
fn is_worth_following(earlier: Bounded, later: Bounded) -> bool {
    let probability = between(earlier, later);
    probability.value > (ABOVE_THE_NOISE * probability.radius()).max(LEAST_TAIL)
}

fn too_long() -> Error {
    let error = Error::accuracy("the tail of this life cannot be followed far enough for a law");
    error.hint("`survival(t, A)` and `time_to(A)` of the model need no law")
}

/// Samples the cumulative hazard, panel by panel.
struct Sampler<'a> {
    samples: &'a mut dyn LifeSamples,
    /// Whether the last sample lay beyond the median, so that the next is likely to need the upper tail.
    is_late: bool,
    panels: Vec<LifePanel>,
    kinks: Vec<f64>,
}

impl Sampler<'_> {
    /// The cumulative hazard, from the smaller tail. It is infinite where nothing is known to survive.
    fn at(&mut self, time: f64) -> Result<Bounded> {
        let tail = |this: &mut Self| if this.is_late { this.samples.above(time) } else { this.samples.below(time) };
        let mut smaller = tail(self)?;
        if smaller.value > 0.6 {
            self.is_late = !self.is_late;
            smaller = tail(self)?;
        }
        let (value, error) = (smaller.value.max(0.0), smaller.radius() + f64::EPSILON * smaller.value.abs());
        Ok(match self.is_late {
            true if value <= error => Bounded::exact(f64::INFINITY),
            true => Bounded::new(-libm::log(value), error / value - f64::EPSILON * libm::log(value), Origin::Solved),
            false => Bounded::new(-libm::log1p(-value), error / (1.0 - value), Origin::Solved),
        })
    }

    /// A time by which about half of the finite, positive lives have ended.
    fn bulk(&mut self, [first, last]: [Bounded; 2]) -> Result<f64> {
        let (mut time, half) = (self.samples.first_time(), between(first, last).value / 2.0);
        let is_late = between(first, self.at(time)?).value > half;
        while (between(first, self.at(time)?).value > half) == is_late {
            time *= if is_late { 0.5 } else { 2.0 };
            if !TIMES.contains(&time) {
                return Err(too_long());
            }
        }
        Ok(if is_late { time } else { time / 2.0 })
    }

    /// Adds the octaves below a time. `limit` is the cumulative hazard at 0.
    fn towards_zero(&mut self, mut edge: f64, limit: Bounded) -> Result<()> {
        for octave in 1.. {
            self.cover_an_octave([edge / 2.0, edge])?;
            edge /= 2.0;
            let hazard = self.at(edge)?;
            let is_small = octave >= HEAD_OCTAVES && between(limit, hazard).value < SMALL_HEAD;
            if is_small || !is_worth_following(limit, hazard) || !TIMES.contains(&edge) {
                break;
            }
        }
        Ok(())
    }

    /// Adds the octaves above a time, and gives the tail index. `limit` is the cumulative hazard at infinity.
    fn towards_infinity(&mut self, mut edge: f64, limit: Bounded) -> Result<f64> {
        let mut hazards = vec![self.at(edge)?];
        while is_worth_following(hazards[hazards.len() - 1], limit) && TIMES.contains(&edge) {
            let (panels, kinks) = (self.panels.len(), self.kinks.len());
            match self.cover_an_octave([edge, 2.0 * edge]).and_then(|()| self.at(2.0 * edge)) {
                Ok(hazard) => hazards.push(hazard),
                Err(error) if between(hazards[hazards.len() - 1], limit).value > NEARLY_NONE => return Err(error),
                Err(_) => {
                    self.panels.truncate(panels);
                    self.kinks.truncate(kinks);
                    break;
                }
            }
            edge *= 2.0;
        }

        let left = between(hazards[hazards.len() - 1], limit).value;
        let gained: Vec<f64> = hazards.windows(2).map(|pair| pair[1].value - pair[0].value).collect();
        match gained[..] {
            _ if limit.value.is_finite() => Ok(0.0),
            // A power of the time is known well enough for its moments only if it has been followed to the end.
            [.., before, last] if last < LIGHT_TAIL * before && left > LEAST_TAIL => Err(too_long()),
            [.., before, last] if (last - before).abs() < super::NO_POWER * last => Ok(last / std::f64::consts::LN_2),
            _ if left > NEARLY_NONE => Err(too_long()),
            _ => Ok(f64::INFINITY),
        }
    }

    fn cover_an_octave(&mut self, [low, high]: Span) -> Result<()> {
        let mut left = low;
        for time in self.samples.breakpoints([low, high * (1.0 + BEFORE_A_JUMP)])? {
            let short_of_it = time * (1.0 - BEFORE_A_JUMP);
            if short_of_it > left && time <= high {
                self.cover([left, short_of_it], 0)?;
                self.extend_the_last_panel([short_of_it, time]);
                self.kinks.push(time);
                left = time;
            }
        }
        if left < high { self.cover([left, high], 0) } else { Ok(()) }
    }

    /// Adds a panel over which the hazard stays as it is at the end of the last one.
    fn extend_the_last_panel(&mut self, span: Span) {
        let Some(last) = self.panels.last().filter(|last| last.right == span[0]) else { return };
        let (before, gained) = (last.before + last.within, last.rate.at(1.0).max(0.0) * (span[1] - span[0]));
        let (line, error) = (ChebyshevSeries::constant(gained).integral(), last.error + gained);
        self.panels.push(LifePanel::new(span, line, before, error));
    }

    /// Adds the panels of a stretch over which the model is smooth, as far as something survives.
    fn cover(&mut self, span @ [left, right]: Span, halvings: u32) -> Result<()> {
        if self.panels.len() > MAX_PANELS {
            let error = Error::accuracy("this life has too many jumps and kinks to be tabulated as a law");
            return Err(error.hint("`survival(t, A)` and `time_to(A)` of the model need no law"));
        }
        let first = self.at(left)?;
        if !is_worth_following(first, Bounded::exact(f64::INFINITY)) {
            return Ok(());
        }
        let (last, is_narrowest) = (self.at(right)?, right - left <= BEFORE_A_JUMP * right);
        let is_even = last.value <= MAX_RATIO * first.value.max(ABOVE_THE_NOISE * first.radius()).max(LEAST_TAIL);
        if is_even && last.radius() <= MAX_RATIO * MAX_RATIO * first.radius().max(FIT * last.value) {
            let (mut values, mut noise) = (Vec::new(), 0.0_f64);
            for share in shares() {
                let sample = self.at((left + share * (right - left)).min(right))?;
                values.push(sample.value - first.value);
                noise = noise.max(sample.radius());
            }
            let series = ChebyshevSeries::through(&values);
            let allowed = if halvings < HOPEFUL_HALVINGS { noise / ABOVE_THE_NOISE } else { noise };
            if series.remainder() <= allowed.max(FIT * last.value).max(LEAST_TAIL * FIT) {
                let error = noise + series.remainder();
                self.panels.push(LifePanel::new(span, series, first.value, error));
                return Ok(());
            }
        }
        if is_narrowest {
            let gained = (last.value - first.value).max(0.0);
            let line = ChebyshevSeries::constant(gained).integral();
            self.panels
                .extend(gained.is_finite().then(|| LifePanel::new(span, line, first.value, gained + last.radius())));
            return Ok(());
        }
        let middle = left / 2.0 + right / 2.0;
        self.cover([left, middle], halvings + 1)?;
        self.cover([middle, right], halvings + 1)
    }
}

impl LifePanel {
    /// The panel over which the cumulative hazard grows from `before` by a series, with an error.
    fn new([left, right]: Span, integral: ChebyshevSeries, before: f64, error: f64) -> Self {
        let (rate, within) = (integral.derivative().times(1.0 / (right - left)), integral.at(1.0).max(0.0));
        Self { left, right, rate, integral, before, within, error }
    }
}
