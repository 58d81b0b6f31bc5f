//! The time of a structure report, and the values of many quantities at that instant or as means over that time.

use relitab_arithmetic::Bounded;
use relitab_base::Result;
use relitab_calculus::{Break, Piece, Span, integrals, too_many_breakpoints};
use relitab_expr::Doubles;
use relitab_logic::bdd::ProbabilityPair;
use relitab_logic::circuit::Wire;

use crate::report::{AskedTime, Survey};
use crate::structure::parts::ageing::When;
use crate::structure::solve::analyser::Analyser;
use crate::structure::solve::breakpoints::TimeInputs;

/// A test within this share of a time counts as one at that time.
const SAME_TIME: f64 = 1e-9;
/// The most panels of a mean over time.
const MAX_PANELS: usize = 200_000;
/// The panels times the bytes of decision diagrams that take about ten seconds.
const QUICK_WORK: usize = 1 << 30;

/// Stands for a quantity that could not be had.
pub(super) const UNKNOWN: Bounded = Bounded::exact(f64::NAN);

/// A survey, with the work that it may take.
#[derive(Clone, Copy)]
pub(super) struct SurveyPlan {
    pub survey: Survey,
    pub is_quick: bool,
}

impl Analyser<'_, '_, Doubles> {
    /// The survey that answers a request for a time, for the events behind a condition.
    pub(super) fn survey(&mut self, wire: Wire, asked: Option<AskedTime>) -> Result<Survey> {
        self.shape.check_two_states(
            self.shape.events_behind(&[wire]),
            self.rules,
            "place in a fault tree or a diagram of blocks",
        )?;
        let asked = match (self.check_timeless(&[wire], "give one with `--time`"), asked) {
            (Ok(()), _) => return Ok(Survey::Timeless),
            (Err(error), None) => return Err(error),
            (_, Some(asked)) => asked,
        };
        let is_tested = self.shape.events_behind(&[wire]).into_iter().any(|event| self.period_of(event) > 0.0);
        let (time, is_a_mean) = match asked {
            AskedTime::Instant(time) => (time, false),
            AskedTime::InstantBetweenTests(time) => (time, is_tested && time.is_finite() && self.jumps_at(wire, time)?),
            AskedTime::OneOfMany(time) => (time, is_tested),
            AskedTime::MeanUpTo(time) => (time, true),
        };
        Ok(match time {
            f64::INFINITY if is_tested => Survey::MeanOverPeriod(self.period(&[wire])?),
            f64::INFINITY => Survey::Limit,
            _ if is_a_mean && time > 0.0 => Survey::MeanUpTo(time),
            _ => Survey::At(time),
        })
    }

    fn jumps_at(&mut self, wire: Wire, time: f64) -> Result<bool> {
        let inputs = TimeInputs { wires: &[wire], reward: None, is_long_run: false };
        let jumps = self.breakpoints(inputs, [time * (1.0 - SAME_TIME), time * (1.0 + SAME_TIME)], Break::Jump)?;
        Ok(jumps.is_none_or(|jumps| jumps.iter().any(|jump| jump.kind == Break::Jump)))
    }

    /// The stretches between the breakpoints of some conditions, over which a survey takes its means; none for an
    /// instant.
    pub(super) fn pieces(&mut self, wires: &[Wire], survey: Survey) -> Result<Vec<Span>> {
        let (end, is_long_run) = match survey {
            Survey::Timeless | Survey::At(_) | Survey::Limit => return Ok(Vec::new()),
            Survey::MeanUpTo(end) => (end, false),
            Survey::MeanOverPeriod(period) => {
                self.check_periodic(wires)?;
                (period, true)
            }
        };
        let inputs = TimeInputs { wires, reward: None, is_long_run };
        let breakpoints = self.breakpoints(inputs, [0.0, end], Break::Centre)?.ok_or_else(too_many_breakpoints)?;
        Ok(Piece::all([0.0, end], &breakpoints).into_iter().map(Piece::span).collect())
    }

    /// The values or the means of some quantities, which read the events behind `wires`.
    pub(super) fn surveyed(
        &mut self,
        wires: &[Wire],
        SurveyPlan { survey, is_quick }: SurveyPlan,
        mut quantities: impl FnMut(&mut Self, &When<Bounded>) -> Result<Vec<Bounded>>,
    ) -> Result<Vec<Bounded>> {
        let (length, when): (f64, fn(Bounded) -> When<Bounded>) = match survey {
            Survey::Timeless => return quantities(self, &When::At(Bounded::exact(0.0))),
            Survey::At(time) => return quantities(self, &When::At(Bounded::typed(time))),
            Survey::Limit => return quantities(self, &When::LongRun(Bounded::exact(0.0))),
            Survey::MeanUpTo(end) => (end, When::At),
            Survey::MeanOverPeriod(period) => (period, When::LongRun),
        };
        let pieces = self.pieces(wires, survey)?;
        let most_panels = if is_quick { MAX_PANELS.min(QUICK_WORK / self.shape.bytes().max(1)) } else { MAX_PANELS };
        let totals = integrals(&mut |time| quantities(self, &when(Bounded::exact(time))), &pieces, most_panels)?;
        Ok(totals.into_iter().map(|total| total.over(Bounded::rounded(length))).collect())
    }

    /// The probability of each of some conditions as written; `None` where it cannot be had within the limits.
    pub(super) fn probabilities(
        &mut self,
        written: &[Wire],
        plan: SurveyPlan,
    ) -> Vec<Option<ProbabilityPair<Bounded>>> {
        let wires: Vec<Wire> = written.iter().map(|wire| self.shape.resolved(*wire)).collect();
        let sides = self.surveyed(&wires, plan, |analyser, when| {
            let both =
                |wire: &Wire| analyser.probability(*wire, when).map_or([UNKNOWN; 2], |pair| [pair.holds, pair.fails]);
            Ok(wires.iter().flat_map(both).collect())
        });
        let sides = sides.unwrap_or_else(|_| vec![UNKNOWN; 2 * wires.len()]);
        let pair = |sides: &[Bounded]| ProbabilityPair { holds: sides[0], fails: sides[1] };
        sides.chunks(2).map(|sides| (!sides[0].value.is_nan()).then(|| pair(sides))).collect()
    }
}
