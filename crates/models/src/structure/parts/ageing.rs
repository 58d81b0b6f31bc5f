//! The unavailability of one part, where it has a closed form. A formula can therefore be proved of it.

use std::cell::RefCell;
use std::rc::Rc;

use relitab_arithmetic::{Bounded, undecided};
use relitab_base::Result;
use relitab_expr::{Arithmetic, Distribution, Function, Operands};
use relitab_logic::bdd::ProbabilityPair;
use relitab_logic::dynamic::MAX_COUNT;
use relitab_markov::FOREVER;

/// The number of mean lives after which no digit of a survival probability is left, and the error of its exponent could
/// overflow.
const MAX_EXPONENT: f64 = 1e6;

/// The time at which a probability is asked for.
#[derive(Debug, Clone)]
pub enum When<N> {
    At(N),
    /// The long run, at this time within the periods of the tests.
    LongRun(N),
}

/// The distribution of a life or of a repair time.
#[derive(Clone)]
pub enum Duration<N> {
    /// The exponential distribution with this rate. A rate of 0 means that the duration never ends.
    Rate(N),
    Law(Rc<Distribution<N>>),
}

/// The periodic tests of a part, which reveal its failures.
#[derive(Clone)]
pub struct Tests<N> {
    /// The time of the first test.
    pub first: N,
    /// The first tests of further schedules with the same interval, for a common cause of members that are tested in
    /// turn. Only an exponential life without a repair time has any.
    pub staggered: Vec<N>,
    /// The interval between tests.
    pub every: N,
    /// Whether a test does not count yet at its very time.
    pub is_seen_after: bool,
    /// The probability that each test so far has renewed the part, for a life with memory.
    pub renewals: RefCell<Vec<Bounded>>,
}

/// A part that fails after a random life, and may be repaired or tested.
#[derive(Clone)]
pub struct Ageing<N> {
    pub life: Duration<N>,
    pub repair: Option<Duration<N>>,
    pub tests: Option<Tests<N>>,
    /// The factor on the failure rate while the part is a dormant spare.
    pub dormancy: N,
    /// The probability of being down at time 0: under repair, if the part is repaired.
    pub initially_down: Option<ProbabilityPair<N>>,
}

fn call<A: Arithmetic>(
    name: &str,
    law: Option<&Distribution<A::Number>>,
    arguments: &[A::Number],
    numbers: &A,
) -> Result<A::Number> {
    numbers.call(Function::named(name).expect("it is listed"), Operands { law, numbers: arguments })
}

impl<N: Clone> Duration<N> {
    /// Whether the duration is exponential with the rate 0.
    pub fn never_ends<A: Arithmetic<Number = N>>(&self, numbers: &A) -> bool {
        matches!(self, Self::Rate(rate) if numbers.is_zero(rate))
    }

    /// The law of a duration that is not given as a rate, if the arithmetic knows its arguments as numbers.
    pub fn law(&self) -> Option<&relitab_laws::Law> {
        if let Self::Law(distribution) = self { distribution.law.as_ref() } else { None }
    }

    /// Whether the support of the law reaches below 0, as that of a normal law does.
    pub fn may_be_negative(&self) -> bool {
        self.law().is_some_and(|law| law.least() < 0.0)
    }

    /// The number of stages and the rate of each, for a law that is made of a few exponential stages (Erlang).
    pub fn stages(&self) -> Option<(u8, f64)> {
        let (stages, rate) = self.law().and_then(|law| law.stages().or(Some((1, law.rate()?))))?;
        (stages as usize <= MAX_COUNT).then_some((stages as u8, rate))
    }

    /// The probability that the duration has ended by a time, which is its distribution function.
    pub fn has_ended<A: Arithmetic<Number = N>>(&self, time: &N, numbers: &A) -> Result<ProbabilityPair<N>> {
        let sides = match self {
            Self::Rate(rate) => return has_ended(rate, time, numbers),
            Self::Law(law) => {
                ["cdf", "survival"].map(|side| call(side, Some(law), std::slice::from_ref(time), numbers))
            }
        };
        let [holds, fails] = sides;
        Ok(ProbabilityPair { holds: holds?, fails: fails? })
    }

    /// Whether the law has a mass at infinity.
    pub fn may_never_end(&self) -> bool {
        self.law().is_some_and(|law| law.mass(f64::INFINITY) > 0.0)
    }

    /// The probability that the duration is finite.
    fn ever_ends<A: Arithmetic<Number = N>>(&self, numbers: &A) -> Result<ProbabilityPair<N>> {
        match self.may_never_end() {
            true => self.has_ended(&numbers.literal(&FOREVER.into())?, numbers),
            false => Ok(ProbabilityPair::certain(!self.never_ends(numbers), numbers)),
        }
    }

    /// The reciprocal of the mean duration.
    fn inverse_mean<A: Arithmetic<Number = N>>(&self, numbers: &A) -> Result<N> {
        match self {
            Self::Rate(rate) => Ok(rate.clone()),
            Self::Law(law) => numbers.divide(&numbers.whole(1), &call("mean", Some(law), &[], numbers)?),
        }
    }
}

/// The exponential distribution function 1 - exp(-rate × time), with its complement.
fn has_ended<A: Arithmetic>(rate: &A::Number, time: &A::Number, numbers: &A) -> Result<ProbabilityPair<A::Number>> {
    let zero = numbers.whole(0);
    let power = [numbers.subtract(&zero, &numbers.multiply(rate, time)?)?];
    if numbers.nearest(&power[0]).is_some_and(|power| power < -MAX_EXPONENT) {
        return Ok(ProbabilityPair::certain(true, numbers));
    }
    let fails = call("exp", None, &power, numbers)?;
    Ok(ProbabilityPair { holds: numbers.subtract(&zero, &call("expm1", None, &power, numbers)?)?, fails })
}

impl<N: Clone> Tests<N> {
    /// Tests at the times `first + k × every`, for k = 0, 1, ….
    pub fn new(first: N, every: N, is_seen_after: bool) -> Self {
        Self { first, staggered: Vec::new(), every, is_seen_after, renewals: RefCell::default() }
    }

    /// The first test of each schedule.
    pub fn firsts(&self) -> impl Iterator<Item = &N> {
        [&self.first].into_iter().chain(&self.staggered)
    }

    /// The number of tests by a time, which is infinite in the long run, and the time since the last one or since the
    /// start.
    pub fn by<A: Arithmetic<Number = N>>(&self, when: &When<N>, numbers: &A) -> Result<(f64, N)> {
        let (mut count, mut age) = self.of_a_schedule(&self.first, when, numbers)?;
        for first in &self.staggered {
            let (more, other) = self.of_a_schedule(first, when, numbers)?;
            count += more;
            if numbers.nearest(&numbers.subtract(&other, &age)?).ok_or_else(undecided)? < 0.0 {
                age = other;
            }
        }
        Ok((count, age))
    }

    fn of_a_schedule<A: Arithmetic<Number = N>>(&self, first: &N, when: &When<N>, numbers: &A) -> Result<(f64, N)> {
        let (When::At(time) | When::LongRun(time)) = when;
        let mut since_first = numbers.subtract(time, first)?;
        // In the long run only the phase of a late first test counts, and whole periods would blur it.
        if let When::LongRun(_) = when {
            let late = numbers.nearest(&numbers.divide(first, &self.every)?).ok_or_else(undecided)?.floor();
            since_first = numbers.add(&since_first, &numbers.multiply(&numbers.whole(late as i64), &self.every)?)?;
        }
        let periods = numbers.nearest(&numbers.divide(&since_first, &self.every)?).ok_or_else(undecided)?;
        let is_at_a_test = periods.fract() == 0.0;
        let whole = periods.floor() - f64::from(is_at_a_test && self.is_seen_after);

        let count = if let When::At(_) = when { (whole + 1.0).max(0.0) } else { f64::INFINITY };
        let age = match is_at_a_test {
            _ if count == 0.0 => time.clone(),
            true if self.is_seen_after => self.every.clone(),
            true => numbers.whole(0),
            false => numbers.subtract(&since_first, &numbers.multiply(&numbers.whole(whole as i64), &self.every)?)?,
        };
        Ok((count, age))
    }
}

impl<N: Clone> Ageing<N> {
    /// Whether the part can work again after a failure, by a repair or by a test.
    pub fn is_repairable(&self) -> bool {
        self.repair.is_some() || self.tests.is_some()
    }

    /// The life and, if there is one, the repair time.
    pub fn durations(&self) -> impl Iterator<Item = &Duration<N>> {
        [&self.life].into_iter().chain(&self.repair)
    }

    /// Whether the part is repaired and has a duration that is not exponential, so that only a process with clocks
    /// gives its transient unavailability.
    pub fn needs_clocks(&self) -> bool {
        self.repair.is_some() && self.durations().any(|duration| matches!(duration, Duration::Law(_)))
    }

    /// The probability that the part is down; `None` if that has no closed form.
    pub fn probability<A: Arithmetic<Number = N>>(
        &self,
        when: &When<N>,
        numbers: &A,
    ) -> Result<Option<ProbabilityPair<N>>> {
        Ok(Some(match (&self.life, &self.repair, &self.tests, when) {
            (life, None, None, When::At(time)) => {
                self.given_its_start(life.has_ended(time, numbers)?, &ProbabilityPair::certain(true, numbers), numbers)?
            }
            (life, None, None, When::LongRun(_)) => {
                self.given_its_start(life.ever_ends(numbers)?, &ProbabilityPair::certain(true, numbers), numbers)?
            }
            (life, Some(repair), None, When::LongRun(_)) => {
                shares(&life.inverse_mean(numbers)?, &repair.inverse_mean(numbers)?, numbers)?
            }
            (Duration::Rate(failure), Some(Duration::Rate(repair)), None, When::At(time)) => {
                // The two-state chain approaches its steady state at the sum of the two rates.
                let (long_run, has_mixed) =
                    (shares(failure, repair, numbers)?, has_ended(&numbers.add(failure, repair)?, time, numbers)?);
                let from = |is_down| mixed(&has_mixed, &long_run, &ProbabilityPair::certain(is_down, numbers), numbers);
                self.given_its_start(from(false)?, &from(true)?, numbers)?
            }
            (Duration::Rate(rate), None, Some(tests), _) => has_ended(rate, &tests.by(when, numbers)?.1, numbers)?,
            _ => return Ok(None),
        }))
    }

    /// Mixes the probabilities of being down after a start up and after a start down.
    fn given_its_start<A: Arithmetic<Number = N>>(
        &self,
        if_up: ProbabilityPair<N>,
        if_down: &ProbabilityPair<N>,
        numbers: &A,
    ) -> Result<ProbabilityPair<N>> {
        self.initially_down
            .as_ref()
            .map_or(Ok(if_up.clone()), |initially_down| mixed(initially_down, if_down, &if_up, numbers))
    }

    /// The long-run number of failures for each unit of time that the part works; `None` if that depends on the phase
    /// of its tests.
    pub fn failure_rate<A: Arithmetic<Number = N>>(&self, numbers: &A) -> Result<Option<N>> {
        match self.tests {
            _ if !self.is_repairable() => Ok(Some(numbers.whole(0))),
            Some(_) if self.durations().any(|duration| matches!(duration, Duration::Law(_))) => Ok(None),
            _ => self.life.inverse_mean(numbers).map(Some),
        }
    }
}

/// The pair a / (a + b) and b / (a + b).
fn shares<A: Arithmetic>(holds: &A::Number, fails: &A::Number, numbers: &A) -> Result<ProbabilityPair<A::Number>> {
    let total = numbers.add(holds, fails)?;
    Ok(ProbabilityPair { holds: numbers.divide(holds, &total)?, fails: numbers.divide(fails, &total)? })
}

/// The law of total probability: P(A) = P(C) P(A | C) + P(not C) P(A | not C), for both sides of a pair.
pub fn mixed<A: Arithmetic>(
    condition: &ProbabilityPair<A::Number>,
    if_so: &ProbabilityPair<A::Number>,
    if_not: &ProbabilityPair<A::Number>,
    numbers: &A,
) -> Result<ProbabilityPair<A::Number>> {
    let mean =
        |so, not| numbers.add(&numbers.multiply(&condition.holds, so)?, &numbers.multiply(&condition.fails, not)?);
    Ok(ProbabilityPair { holds: mean(&if_so.holds, &if_not.holds)?, fails: mean(&if_so.fails, &if_not.fails)? })
}
