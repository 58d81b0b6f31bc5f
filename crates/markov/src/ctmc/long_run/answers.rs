//! The measures that follow from the long run of every state.

use relitab_base::Result;

use super::LongRun;
use crate::process::Process;
use crate::question::{
    CountedSpan, FiringCount, Question, complement, endless_gain_and_loss, never_visited, within_range,
};
use crate::wide::Wide;

/// Gains and losses that differ by less than this share of their sizes cancel.
const CANCELLING: f64 = 1e-12;

impl LongRun {
    /// The answer to a question about the process whose long run this is; `None` if it needs more than that.
    pub fn answer(&self, process: &Process, question: &Question) -> Result<Option<f64>> {
        Ok(Some(match question {
            Question::Average(reward) => within_range(self.average(reward).nearest(), reward),
            Question::Total(reward) => self.total(process, reward)?,
            Question::Frequency(from, to) => self.frequency(process, from, to).narrow()?,
            Question::Sojourn(inside) => {
                match (self.average(inside), self.frequency(process, inside, &complement(inside))) {
                    (share, stays) if share.is_zero() && stays.is_zero() => return Err(never_visited()),
                    (share, stays) => (share / stays).narrow()?,
                }
            }
            Question::Moment(0) => 1.0,
            Question::Moment(_) if process.may_never_hit() => f64::INFINITY,
            Question::Moment(1) => self.total(process, &process.has_not_hit())?,
            Question::Firings(FiringCount { span: CountedSpan::LongRun, gains, .. }) => {
                Wide::dot(&self.firings, gains).narrow()?
            }
            Question::Firings(FiringCount { span: CountedSpan::AllTime, gains, .. }) => {
                match Wide::dot(&self.firings, gains) {
                    rate if rate.is_zero() => Wide::dot(&self.transient_firings, gains).narrow()?,
                    _ => f64::INFINITY,
                }
            }
            Question::Moment(_) | Question::OverTime(..) | Question::Quantile(_) | Question::Firings(_) => {
                return Ok(None);
            }
        }))
    }

    /// The long-run average of a reward.
    pub fn average(&self, reward: &[f64]) -> Wide {
        Wide::dot(&self.share, reward)
    }

    /// The integral of a reward over all time.
    pub fn total(&self, process: &Process, reward: &[f64]) -> Result<f64> {
        let classes = process.graph.classes();
        let mut endless = 0.0;
        for class in classes.closed() {
            let states = classes.blocks[class]
                .members()
                .filter(|state| reward[*state] != 0.0 && !process.clocks.is_instant(*state));
            let drift = states.clone().map(|state| self.share[state] * Wide::from(reward[state])).sum::<Wide>();
            let size = states.clone().map(|state| self.share[state] * Wide::from(reward[state].abs())).sum::<Wide>();
            endless += match size.is_zero() {
                true => states.map(|state| reward[state] * f64::INFINITY).sum(),
                false if (drift / size).nearest().abs() < CANCELLING => f64::NAN,
                false => drift.signed_infinity(),
            };
        }
        let total = if endless == 0.0 { Wide::dot(&self.occupancy, reward).narrow()? } else { endless };
        if total.is_nan() { Err(endless_gain_and_loss()) } else { Ok(total) }
    }

    fn frequency(&self, process: &Process, from: &[f64], to: &[f64]) -> Wide {
        let mut total = Wide::ZERO;
        for state in (0..from.len()).filter(|state| from[*state] != 0.0) {
            let counted = |(target, weight): (usize, f64)| process.is_jump([from, to], state, target).then_some(weight);
            total += self.share[state] * Wide::from(process.chain.edges(state).filter_map(counted).sum::<f64>());
            for (position, clock) in process.clocks.range(state).zip(process.clocks.of(state)) {
                total += self.firings[position]
                    * Wide::from(process.clocks.branches(clock).filter_map(counted).sum::<f64>());
            }
        }
        total
    }
}
