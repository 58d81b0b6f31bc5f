//! A Markov chain whose schedule and rates repeat. From the start of one period to that of the next, it is a chain in
//! discrete time.

use std::sync::Arc;

use relitab_arithmetic::Bounded;
use relitab_base::vector::largest;
use relitab_base::{Result, Strategy};

use super::kolmogorov::KolmogorovIntegrator;
use super::trajectory::{FLOOR, Summand, Trajectory};
use crate::accuracy::bound::decay;
use crate::accuracy::method::Effort;
use crate::clocks::homogeneous::HomogeneousSolver;
use crate::clocks::integrator::IntegratorOptions;
use crate::clocks::layout::ClockLayout;
use crate::clocks::schedule::Repetition;
use crate::ctmc::long_run::TransientBlock;
use crate::ctmc::transient::uniformization::UniformizedChain;
use crate::limits::SAME_TIME;
use crate::process::chain::ChainBuilder;
use crate::process::graph::StateNumbering;
use crate::process::timed_rates::{ConstantRates, TimeDependentRates};
use crate::question::{Question, RewardMode};
use crate::wide::Wide;

/// The states in which a period can start, times all states. Each of the first takes a trajectory of its own.
const MAX_SIZE: usize = 70_000;
/// The errors of a period's probabilities add up over about so many steps of a path that matter.
const STEPS_THAT_MATTER: f64 = 4.0;

/// The chain of the states at the starts of the periods, with a trajectory over one period from each.
pub(super) struct PeriodMap {
    repetition: Repetition,
    /// The trajectory up to the first period.
    lead: Trajectory,
    /// One period from each state of the chain. They are complete, and need no time-dependent rates any more.
    periods: Vec<Trajectory>,
    chain: HomogeneousSolver,
    share: f64,
}

impl PeriodMap {
    /// Integrates one period from each state in which a period can start; `None` if those are too many.
    pub fn new(
        layout: &Arc<ClockLayout>,
        options: &IntegratorOptions,
        repetition: Repetition,
        timed_rates: &mut dyn TimeDependentRates,
    ) -> Result<Option<Self>> {
        let (process, Repetition { start, first, period }) = (&layout.process, repetition);
        let pattern = KolmogorovIntegrator::new(layout.clone(), options.clone(), timed_rates)?.0;
        let trajectory = |integrator, start| Trajectory::new(process.clone(), integrator, start, options.panel_mesh);
        let mut lead = trajectory(KolmogorovIntegrator::new(layout.clone(), options.clone(), timed_rates)?, 0.0);
        lead.reach(start, timed_rates)?;

        let mut numbering = StateNumbering::new(process.states());
        let numbered = |distribution: Vec<f64>, numbering: &mut StateNumbering| -> Vec<(u32, f64)> {
            let states = distribution.into_iter().enumerate().filter(|(_, share)| *share > 0.0);
            states.map(|(state, share)| (numbering.of(state), share)).collect()
        };
        let initial = numbered(lead.distribution(start), &mut numbering);
        let (mut builder, mut stay, mut periods) = (ChainBuilder::default(), Vec::new(), Vec::new());
        while let Some(state) = numbering.old.get(builder.state()).copied() {
            if numbering.old.len() * process.states() > MAX_SIZE {
                return Ok(None);
            }
            let one = periods.push_mut(trajectory(pattern.restarted_in(state, start, first), start));
            one.reach(start + period, timed_rates)?;
            let steps = numbered(one.distribution(start + period), &mut numbering);
            stay.push(
                steps.iter().find(|(target, _)| *target as usize == builder.state()).map_or(0.0, |(_, share)| *share),
            );
            steps.into_iter().for_each(|(target, share)| builder.push_edge(target, share));
            builder.end_state();
        }

        let chain = HomogeneousSolver::new(Arc::new(builder.finish(initial, Some(stay)).into()), Strategy::default());
        Ok(Some(Self {
            repetition,
            lead,
            periods,
            chain,
            share: STEPS_THAT_MATTER * options.panel_mesh.tolerance.share,
        }))
    }

    /// About the memory that the periods' panels take.
    pub fn bytes(&self) -> usize {
        self.periods.iter().map(Trajectory::bytes).sum()
    }

    /// Puts a question to the chain, about a value of each period's trajectory and about its error.
    fn ask(
        &mut self,
        question: impl Fn(Vec<f64>) -> Question,
        mut of_period: impl FnMut(&mut Trajectory) -> Result<Bounded>,
    ) -> Result<Bounded> {
        let found: Vec<Bounded> = self.periods.iter_mut().map(&mut of_period).collect::<Result<_>>()?;
        let value = self.chain.answer(&question(found.iter().map(|found| found.value).collect()), Effort::Usual)?;
        if !value.value.is_finite() {
            return Ok(value);
        }
        // The floor of a state that lasts for ever does not add up.
        let lasts = |state: usize| self.chain.process.graph.targets(state).is_empty() && found[state].value == 0.0;
        let errors = (0..found.len()).map(|state| if lasts(state) { 0.0 } else { found[state].error }).collect();
        let error = self.chain.answer(&question(errors), Effort::Usual)?.value;
        Ok(value.widened(self.share * value.value.abs() + if error.is_finite() { error } else { 0.0 }))
    }

    /// The whole periods before a time, and the time that it has in the first period.
    fn split(&self, time: f64) -> (f64, f64) {
        let Repetition { start, period, .. } = self.repetition;
        let count = ((time * (1.0 + SAME_TIME) - start) / period).floor();
        let rest = count.mul_add(-period, time - start);
        let near = self.periods[0]
            .firings_by(start + period)
            .chain([start])
            .find(|firing| (start + rest - firing).abs() <= SAME_TIME * time);
        (count, near.unwrap_or(start + rest).clamp(start, start + period))
    }

    /// A reward at or up to a time, from the chain for the whole periods and from the trajectories for the rest.
    pub fn over_time(&mut self, mode: RewardMode, time: f64, reward: &[f64]) -> Result<Bounded> {
        let ((count, within), summand) = (self.split(time), Summand::Reward(reward, 1));
        let in_the_last = |values| Question::OverTime(RewardMode::At, count, values);
        let (value, length) = match mode {
            RewardMode::At => (self.ask(in_the_last, |period| period.at(within, reward, &mut ConstantRates))?, 1.0),
            RewardMode::Accumulated => {
                let last = self.ask(in_the_last, |period| period.sum(within, summand, &mut ConstantRates))?;
                (
                    last.plus(self.sum(|values| Question::OverTime(RewardMode::Accumulated, count, values), summand)?),
                    time,
                )
            }
        };
        let decay = decay(value.value / length, reward);
        let floor = if value.value == 0.0 { 0.0 } else { FLOOR * largest(reward) * length };
        Ok(value.widened(self.share * decay / STEPS_THAT_MATTER * value.value.abs() + floor))
    }

    fn of_whole_periods(&mut self, question: impl Fn(Vec<f64>) -> Question, summand: Summand) -> Result<Bounded> {
        let end = self.repetition.start + self.repetition.period;
        self.ask(question, |period| period.sum(end, summand, &mut ConstantRates))
    }

    /// The sum of a summand before the first period, and over the periods that a question covers.
    pub fn sum(&mut self, question: impl Fn(Vec<f64>) -> Question, summand: Summand) -> Result<Bounded> {
        Ok(self
            .lead
            .sum(self.repetition.start, summand, &mut ConstantRates)?
            .plus(self.of_whole_periods(question, summand)?))
    }

    /// The long-run average of a summand, per unit of time.
    pub fn average(&mut self, summand: Summand) -> Result<Bounded> {
        let average = self.of_whole_periods(Question::Average, summand)?.over(Bounded::exact(self.repetition.period));
        self.with_the_floors(average)
    }

    /// The integral over all time of a reward, weighted by the slope of the time to the power `order`.
    pub fn total(&mut self, reward: &[f64], order: usize) -> Result<Bounded> {
        let first = self.sum(Question::Total, Summand::Reward(reward, 1))?;
        let total = if order == 1 || !first.value.is_finite() { first } else { self.moment(reward, order)? };
        self.with_the_floors(total)
    }

    /// Widens a value by the absolute error of each period, which shows where a way out is very rare.
    pub fn with_the_floors(&mut self, value: Bounded) -> Result<Bounded> {
        let classes = self.chain.process.graph.classes();
        let transient = (0..self.periods.len()).map(|state| f64::from(!classes.is_recurrent(state))).collect();
        let periods = self.chain.answer(&Question::Total(transient), Effort::Usual)?.value;
        Ok(if value.value.is_finite() { value.widened(FLOOR * periods * value.value.abs()) } else { value })
    }

    /// The total for an order above 1. Each power of a period's start, summed over the periods, follows from the lower
    /// ones by the binomial theorem.
    fn moment(&mut self, reward: &[f64], order: usize) -> Result<Bounded> {
        let (Repetition { start, period, .. }, process) = (self.repetition, self.chain.process.clone());
        let (chain, transients) = (&process.chain, TransientBlock::new(&process.chain, &Strategy::default()));
        let choose =
            |all: usize, some: usize| (0..some).map(|taken| (all - taken) as f64 / (taken + 1) as f64).product::<f64>();

        let mut sum = self.lead.sum(start, Summand::Reward(reward, order), &mut ConstantRates)?;
        let mut powers: Vec<Vec<f64>> = Vec::new();
        for power in 0..order {
            let moved_on = |state: usize| {
                let term = |(lower, sums): (usize, &Vec<f64>)| {
                    choose(power, lower) * period.powi((power - lower) as i32) * sums[state]
                };
                powers.iter().enumerate().map(term).sum()
            };
            let mut inflow = vec![0.0; chain.states()];
            UniformizedChain::new(chain).advance(
                chain,
                &(0..chain.states()).map(moved_on).collect::<Vec<f64>>(),
                &mut inflow,
            );
            chain.initial.iter().for_each(|(state, share)| inflow[*state as usize] += share * start.powi(power as i32));

            let sums = transients.occupancy(inflow.into_iter().map(Wide::from).collect::<Vec<_>>())?;
            for (trajectory, weight) in
                self.periods.iter_mut().zip(powers.push_mut(sums.into_iter().map(Wide::nearest).collect()))
            {
                let in_period =
                    trajectory.sum(start + period, Summand::Reward(reward, order - power), &mut ConstantRates)?;
                sum = sum.plus(
                    in_period.times(Bounded::computed(choose(order, power) * *weight, self.share * order as f64)),
                );
            }
        }
        Ok(sum)
    }
}
