//! The measures that take a decision diagram at many instants: integrals, means over a period, and quantiles.

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Error, Mesh, Result};
use relitab_calculus::{Break, Breakpoint, Extent, Piecewise, Span, turning_point};
use relitab_expr::{Code, Doubles};
use relitab_logic::circuit::Wire;
use relitab_markov::{FOREVER, Method};
use relitab_measures::{Quantity, Role};

use super::analyser::{Analyser, InstantFunction};
use super::breakpoints::TimeInputs;
use super::call::{LoweredCall, LoweredReward};
use crate::interface::has_no_limit;
use crate::structure::logic::term::StructureTerm;
use crate::structure::parts::ageing::{Duration, When};

/// The share of a moment below which the tail of its integral is left out.
const NEGLIGIBLE_TAIL: f64 = 1e-17;
/// An exponent x for which exp(-x) is below the least double.
const UNDERFLOW: f64 = 750.0;
/// The exponent at which a discounted integral over tested parts ends. Tests go on for ever, but what they repair has a
/// rate from the start, so a discount factor of 1e-30 leaves nothing of it.
const DISCOUNTED_TESTS: f64 = 70.0;

const ONE: Bounded = Bounded::exact(1.0);
const ZERO: Bounded = Bounded::exact(0.0);
const INFINITY: Bounded = Bounded::exact(f64::INFINITY);

/// exp(-s t), which is exactly 1 without a discount.
fn discount_factor(discount: Bounded, time: Bounded) -> Bounded {
    if discount.value == 0.0 { ONE } else { discount.times(time).negated().exp() }
}

impl Analyser<'_, '_, Doubles> {
    /// Computes the value of a call whose route is `SolutionRoute::OverTime`; `None` if it needs a chain after all.
    pub fn over_time(&mut self, call: &LoweredCall<Bounded>) -> Result<Option<Bounded>> {
        let (wires, scalar) = (call.wires(), call.scalar);
        match call.measure.quantity {
            Quantity::Quantile => self.quantile(wires[0], scalar.unwrap_or(ONE)).map(Some),
            Quantity::Moment => self.moment(wires[0], scalar.map_or(1.0, |order| order.value)).map(Some),
            Quantity::Average(_) | Quantity::Total(_) | Quantity::Accumulated(_) => {
                let discount = scalar.filter(|_| call.has(Role::Discount)).unwrap_or(ZERO);
                match &call.reward {
                    Some(reward) => self.total_reward(call, reward, discount),
                    None => self.discounted_hit(wires[0], discount).map(Some),
                }
            }
            Quantity::At(_)
            | Quantity::Frequency
            | Quantity::Sojourn
            | Quantity::States
            | Quantity::OfParts(_)
            | Quantity::TotalToHit
            | Quantity::Next
            | Quantity::Life
            | Quantity::OccupationCdf
            | Quantity::Filtered(_) => {
                unreachable!("`route` sends none of these over time")
            }
        }
    }

    /// E exp(-s T) = ∫ s exp(-s t) P(T ≤ t) dt, for the time T to a target and the discount s. At s = 0 it is P(T < ∞).
    fn discounted_hit(&mut self, target: Wire, discount: Bounded) -> Result<Bounded> {
        if discount.value == 0.0 {
            return Ok(self.probability(target, &When::LongRun(ZERO))?.holds);
        }
        let mut density = |analyser: &mut Self, time| {
            Ok(discount
                .times(discount_factor(discount, time))
                .times(analyser.probability(target, &When::At(time))?.holds))
        };
        self.integral(&[target], None, UNDERFLOW / discount.value, &mut density)
    }

    /// The integral of the discounted mean reward, up to the horizon or the target; `None` if it needs a chain.
    fn total_reward(
        &mut self,
        call: &LoweredCall<Bounded>,
        reward: &LoweredReward<Bounded>,
        discount: Bounded,
    ) -> Result<Option<Bounded>> {
        let alive = call.conditions.first().map_or(Wire::TRUE, |target| !*target);
        let Some(end) = self.end_of_a_sum(call, discount.value)? else { return Ok(None) };
        let mut earned = |analyser: &mut Self, time: Bounded| {
            let StructureTerm { values, .. } =
                if reward.reads_time { analyser.reward(reward.code, Some(&time))? } else { reward.term.clone() };
            let values = values.into_iter().map(|(value, wire)| (value, analyser.both(alive, wire))).collect();
            Ok(discount_factor(discount, time).times(analyser.mean(&StructureTerm::sum(values), &When::At(time))?))
        };
        let wires = self.wires_over_time(call);
        let total = self.integral(&wires, Some(reward.code), end, &mut earned)?;
        let error_of_horizon = match call.scalar.filter(|horizon| call.has(Role::Horizon) && !horizon.is_exact()) {
            Some(horizon) => earned(self, horizon)?.value.abs() * horizon.radius(),
            None => 0.0,
        };
        Ok(Some(total.widened(error_of_horizon)))
    }

    /// The time up to which a reward is integrated; `None` if there is no such time and one is needed. Neither a chain
    /// nor a schedule of tests can be followed without end.
    fn end_of_a_sum(&mut self, call: &LoweredCall<Bounded>, discount: f64) -> Result<Option<f64>> {
        let wires = call.wires();
        let horizon = call.scalar.filter(|_| call.has(Role::Horizon)).map_or(f64::INFINITY, |horizon| horizon.value);
        let has_tests = |event: &usize| !self.built.behaviours.abilities[*event].schedules.is_empty();
        let is_tested = self.shape.events_behind(&wires).iter().any(has_tests);
        let end = horizon.min(if is_tested { DISCOUNTED_TESTS } else { UNDERFLOW } / discount);
        if end.is_finite() || (self.clusters_behind(&wires)?.is_empty() && self.period(&wires)? == 0.0) {
            return Ok(Some(end));
        }
        match call.conditions.first() {
            Some(target) if self.probability(*target, &When::LongRun(ZERO))?.fails.value == 0.0 => {
                self.horizon(*target, 1.0).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The moment E Tᵏ = ∫ k tᵏ⁻¹ P(T > t) dt of the time T to a target. It is infinite if the target may never be
    /// reached.
    fn moment(&mut self, target: Wire, order: f64) -> Result<Bounded> {
        if order == 0.0 {
            return Ok(ONE);
        }
        if self.probability(target, &When::LongRun(ZERO))?.fails.value > 0.0 {
            return Ok(INFINITY);
        }
        let end =
            if self.clusters_behind(&[target])?.is_empty() { f64::INFINITY } else { self.horizon(target, order)? };
        self.integral(&[target], None, end, &mut |analyser, time| {
            let survival = analyser.probability(target, &When::At(time))?.fails;
            let weight = || Bounded::exact(order).times(time.raised_to(Bounded::exact(order - 1.0)));
            Ok(if survival.value == 0.0 { ZERO } else { weight().times(survival) })
        })
    }

    /// The typical lives behind a condition: the shortest, and their sum when all are dormant.
    fn scales(&self, wire: Wire) -> (f64, f64) {
        let (mut shortest, mut total) = (f64::INFINITY, 0.0);
        for event in self.shape.events_behind(&[wire]) {
            let Some(ageing) = self.built.behaviours.all[event].ageing() else { continue };
            let life = match &ageing.life {
                Duration::Rate(rate) => 1.0 / rate.value,
                other => other.law().map_or(0.0, |law| law.typical().abs()),
            };
            if life.is_normal() {
                shortest = shortest.min(life);
                total += life / if ageing.dormancy.value > 0.0 { ageing.dormancy.value } else { 1.0 };
            }
        }
        (if shortest.is_finite() { shortest } else { 1.0 }, total)
    }

    /// A time beyond which the tail adds a negligible share to a moment of the time to a target. The target must be
    /// sure to be reached.
    fn horizon(&mut self, target: Wire, order: f64) -> Result<f64> {
        let (mut time, slowest) = self.scales(target);
        let mut least_moment = 0.0_f64;
        while time < FOREVER {
            let survival = self.probability(target, &When::At(Bounded::exact(time)))?.fails.value;
            least_moment = least_moment.max(survival * time.powf(order));
            if survival == 0.0 || survival * (time + order * slowest).powf(order) <= NEGLIGIBLE_TAIL * least_moment {
                return Ok(time);
            }
            time *= 2.0;
        }
        Err(Error::accuracy("the time to this has so long a tail that its moment may be infinite"))
    }

    /// The least time at which the probability of a target reaches a level, by bisection; infinite if it never does.
    fn quantile(&mut self, target: Wire, level: Bounded) -> Result<Bounded> {
        // P(T ≤ t) less the level, computed from the smaller of the two tails, which has the digits.
        let excess = |analyser: &mut Self, when: When<Bounded>| {
            let probability = analyser.probability(target, &when)?;
            Ok::<_, Error>(if level.value <= 0.5 {
                probability.holds.minus(level)
            } else {
                ONE.minus(level).minus(probability.fails)
            })
        };
        let at = |time: f64| When::At(Bounded::exact(time));
        if excess(self, When::LongRun(ZERO)).map(|excess| excess.value <= excess.radius())? {
            // A level that is not passed can be reached only at the start, or where a life must end.
            let inputs = TimeInputs { wires: &[target], reward: None, is_long_run: false };
            let jumps = self
                .breakpoints(inputs, [0.0, f64::INFINITY], Break::Jump)?
                .ok_or_else(relitab_calculus::too_many_breakpoints)?;
            for time in [0.0].into_iter().chain(jumps.iter().map(|jump| jump.at.value)) {
                if excess(self, at(time))?.is_exactly_zero() || (time == 0.0 && excess(self, at(time))?.is_near(0.0)) {
                    return Ok(Bounded::exact(time));
                }
            }
            return Ok(INFINITY);
        }
        if excess(self, at(0.0)).map(|excess| excess.value >= -excess.radius())? {
            return Ok(ZERO);
        }

        let mut ends = [0.0; 2];
        for (end, margin) in ends.iter_mut().zip([-1.0, 1.0]) {
            let mut is_reached =
                |time: f64| excess(self, at(time)).map(|excess| excess.value >= margin * excess.radius());
            let mut high = 1.0_f64;
            while high.is_finite() && !is_reached(high)? {
                high *= 4.0;
            }
            *end = turning_point(0.0, high, is_reached)?[1];
        }
        self.request.method_log.note(Method::Root.into());
        Ok(Bounded::new(ends[0].midpoint(ends[1]), (ends[1] - ends[0]).abs() + f64::EPSILON * ends[1], Origin::Solved))
    }

    fn integral(
        &mut self,
        wires: &[Wire],
        reward: Option<&Code>,
        end: f64,
        value: &mut dyn FnMut(&mut Self, Bounded) -> Result<Bounded>,
    ) -> Result<Bounded> {
        self.integral_of(TimeInputs { wires, reward, is_long_run: false }, end, value)
    }

    fn integral_of(
        &mut self,
        inputs: TimeInputs,
        end: f64,
        value: &mut dyn FnMut(&mut Self, Bounded) -> Result<Bounded>,
    ) -> Result<Bounded> {
        self.request.method_log.note(Method::Quadrature.into());
        relitab_calculus::integral(&mut Integrand { analyser: self, inputs, value }, [0.0, end])
    }

    /// The mean of a function over one period of the long run, or its limit if it is not periodic. If the caller
    /// `needs_limit`, a periodic function is an error.
    pub fn mean_over_a_period(
        &mut self,
        wires: &[Wire],
        needs_limit: bool,
        function: &mut InstantFunction<Doubles>,
    ) -> Result<Bounded> {
        let period = self.period(wires)?;
        if period == 0.0 {
            return function(self, &When::LongRun(ZERO));
        }
        if needs_limit {
            return Err(has_no_limit());
        }
        self.check_periodic(wires)?;
        let inputs = TimeInputs { wires, reward: None, is_long_run: true };
        let total = self.integral_of(inputs, period, &mut |analyser, time| function(analyser, &When::LongRun(time)))?;
        Ok(total.over(Bounded::rounded(period)))
    }

    /// Fails unless decision diagrams give the probabilities of some conditions at each phase of the long run.
    pub fn check_periodic(&mut self, wires: &[Wire]) -> Result<()> {
        if self.clusters_behind(wires)?.iter().all(|cluster| cluster.is_smooth) {
            return Ok(());
        }
        Err(Error::accuracy("this has no long run here, since a chain in it is tested or simulated")
            .hint("give it a time"))
    }
}

/// A function of the time with its breakpoints, as the quadrature takes it.
struct Integrand<'i, 'a, 'r> {
    analyser: &'i mut Analyser<'a, 'r, Doubles>,
    inputs: TimeInputs<'i>,
    value: &'i mut dyn FnMut(&mut Analyser<'a, 'r, Doubles>, Bounded) -> Result<Bounded>,
}

impl Piecewise for Integrand<'_, '_, '_> {
    fn at(&mut self, time: Bounded) -> Result<Bounded> {
        (self.value)(self.analyser, time)
    }

    fn extent(&mut self, _: Span) -> Extent {
        Extent::UNKNOWN
    }

    fn breakpoints(&mut self, times: Span) -> Option<Vec<Breakpoint>> {
        self.analyser.breakpoints(self.inputs, times, Break::Centre).ok()?
    }

    fn mesh(&self) -> Mesh {
        self.analyser.request.strategy.mesh
    }
}
