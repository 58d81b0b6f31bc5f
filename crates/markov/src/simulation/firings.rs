//! What the firings of clocks earn, on paths without importance sampling.

use relitab_base::Result;

use super::heavy_tails::HeavyTails;
use super::interval::SimulatedValue;
use super::path::SamplePath;
use super::setup::SimulationSetup;
use super::stationary::LongRunRatio;
use super::{long_run, transient};
use crate::limits::SAME_TIME;
use crate::question::{CountedSpan, FiringCount};

/// The simulated value of a count of firings.
pub(super) fn estimate(setup: SimulationSetup, count: &FiringCount) -> Result<SimulatedValue> {
    let reward = count.as_a_reward(setup.model.process);
    let of_a_stay = |path: &SamplePath| count.rates[path.state] * path.hold + path.gain_of_the_firing(&count.gains);
    match count.span {
        CountedSpan::LongRun => long_run(setup, LongRunRatio::firings(count, &reward), None),
        CountedSpan::AllTime => transient::total_of(setup, &reward, 1, of_a_stay),
        CountedSpan::UpTo(time) => {
            let walk = |path: &mut SamplePath| {
                let mut earned = 0.0;
                while path.now + path.hold <= time * (1.0 + SAME_TIME) {
                    earned += of_a_stay(path);
                    path.advance()?;
                }
                Ok(earned + count.rates[path.state] * (time - path.now).max(0.0))
            };
            let greatest = count.gains.iter().copied().fold(0.0, f64::max);
            Ok(transient::mean(setup, |value| value.max(greatest), &HeavyTails::default(), walk)?.0)
        }
    }
}
