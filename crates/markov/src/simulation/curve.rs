//! Values at a finite time. The paths go on to the next power of two, and what they earn is written down, so that they
//! serve every time of a curve in that octave. They come in fixed batches, so no value depends on which others were
//! asked.

use relitab_base::Result;

use super::graph_facts;
use super::groups::{FIRST_PATHS, GROUPS, PathGroups, SimulationProgress};
use super::interval::{ConfidenceInterval, RatioSums, SimulatedValue};
use super::path::{PathError, RewardStay, SamplePath};
use super::rare::ImportanceSampler;
use super::setup::{SimulationModel, SimulationSetup};
use crate::limits::SAME_TIME;
use crate::question::RewardMode;

/// Each batch adds this share to the paths.
const BATCH_SHARE: u64 = 8;
/// The most stays that are kept for a curve, which take about 100 MB. Later batches are walked again for each time.
const MAX_STAYS: usize = 4_000_000;

/// What the paths of one curve have in common.
#[derive(PartialEq)]
pub(super) struct CurveKey {
    pub reward: Vec<f64>,
    pub horizon: f64,
    pub is_importance_sampled: bool,
    /// The one time that the paths serve, if they serve no other.
    pub aimed_at: Option<f64>,
}

/// What one group has earned in one batch.
#[derive(Default)]
struct GroupRecord {
    /// The reward before the octave.
    early: f64,
    /// The stays within the octave, unless they are too many.
    stays: Vec<RewardStay>,
    has_overflowed: bool,
    /// What those stays come to at the time that is asked.
    late: f64,
}

/// What the paths of one curve have earned, batch by batch.
#[derive(Default)]
pub(super) struct PathRecords {
    /// The progress at the end of each batch, and the record of each group in it.
    batches: Vec<(SimulationProgress, Vec<GroupRecord>)>,
    stays: usize,
}

#[derive(Clone, Copy)]
struct CurvePoint {
    mode: RewardMode,
    time: f64,
}

impl CurvePoint {
    #[inline]
    fn worth_of(self, stay: &RewardStay) -> f64 {
        let late = self.time * (1.0 + SAME_TIME);
        stay.worth
            * match self.mode {
                RewardMode::At => f64::from(stay.start <= late && late < stay.end),
                RewardMode::Accumulated => (stay.end.min(self.time) - stay.start).max(0.0),
            }
    }
}

impl GroupRecord {
    #[inline]
    fn note(&mut self, stay: RewardStay, point: CurvePoint, horizon: f64, room: usize) {
        if stay.end < horizon / 2.0 {
            self.early += stay.worth * (stay.end - stay.start);
            return;
        }
        self.late += point.worth_of(&stay);
        self.has_overflowed |= self.stays.len() >= room;
        if !self.has_overflowed {
            self.stays.push(stay);
        }
    }
}

impl PathRecords {
    /// The memory that the stays take.
    pub fn bytes(&self) -> usize {
        self.stays * size_of::<RewardStay>()
    }

    /// What each group gains in a batch, and the progress after it.
    fn batch(
        &mut self,
        index: usize,
        before: SimulationProgress,
        setup: SimulationSetup,
        point: CurvePoint,
        walk: &(impl Fn(&mut SamplePath, &mut dyn FnMut(RewardStay)) -> std::result::Result<(), PathError> + Sync),
    ) -> Result<(Vec<f64>, SimulationProgress)> {
        let gain =
            |record: &GroupRecord, late: f64| late + if point.mode == RewardMode::At { 0.0 } else { record.early };
        if let Some((progress, group_records)) = self.batches.get(index) {
            let late = |record: &GroupRecord| record.stays.iter().fold(0.0, |sum, stay| sum + point.worth_of(stay));
            return Ok((group_records.iter().map(|record| gain(record, late(record))).collect(), *progress));
        }

        let (mut groups, horizon) = (PathGroups::after(setup, before), setup.model.horizon);
        let room = if index == self.batches.len() { MAX_STAYS.saturating_sub(self.stays) / GROUPS } else { 0 };
        let paths = before.paths + (before.paths / BATCH_SHARE).max(FIRST_PATHS);
        groups.extend(paths, |path, record: &mut GroupRecord| {
            walk(path, &mut |stay| record.note(stay, point, horizon, room))
        })?;
        let (progress, group_records) = (groups.progress, groups.into_gathered());
        let gains = group_records.iter().map(|record| gain(record, record.late)).collect();
        if index == self.batches.len() && group_records.iter().all(|record| !record.has_overflowed) {
            self.stays += group_records.iter().map(|record| record.stays.len()).sum::<usize>();
            self.batches.push((progress, group_records));
        }
        Ok((gains, progress))
    }
}

/// The simulated reward at or up to a time. It reads the paths that `records` has, and adds to them.
pub(super) fn over_time(
    setup: SimulationSetup,
    mode: RewardMode,
    time: f64,
    reward: &[f64],
    sampler: Option<&ImportanceSampler>,
    records: &mut PathRecords,
) -> Result<SimulatedValue> {
    let SimulationModel { process, sampling, horizon, .. } = *setup.model;
    let (earliest, varies) = (graph_facts::earliest(process), graph_facts::varies(process, reward));
    let late = time * (1.0 + SAME_TIME);
    let is_over = mode == RewardMode::At && graph_facts::latest(process, &varies) <= late;
    let is_possible = |state: &usize| {
        let is_in_time = if mode == RewardMode::At { earliest[*state] <= late } else { earliest[*state] < time };
        is_in_time && !process.clocks.is_instant(*state) && !(is_over && varies[*state])
    };
    let (low, high) = graph_facts::extremes(reward, (0..process.states()).filter(is_possible));
    let length = if mode == RewardMode::At { 1.0 } else { time };
    if low == high || length == 0.0 {
        return Ok(SimulatedValue::exact(if length == 0.0 { 0.0 } else { low * length }));
    }

    let end = horizon * (1.0 + SAME_TIME);
    let walk = |path: &mut SamplePath, note: &mut dyn FnMut(RewardStay)| match sampler {
        Some(sampler) => sampler.walk(path, end, note),
        None => plain_walk(path, reward, &varies, end, note),
    };
    let (mut gains, mut progress, mut batches, mut wanted) =
        (vec![0.0; GROUPS], SimulationProgress::default(), 0, FIRST_PATHS);
    loop {
        // A batch is not begun if it would go far past what is wanted, since the budget may not reach.
        while progress.paths < wanted - wanted / (2 * BATCH_SHARE) {
            let more;
            (more, progress) = records.batch(batches, progress, setup, CurvePoint { mode, time }, &walk)?;
            gains.iter_mut().zip(more).for_each(|(gain, more)| *gain += more);
            batches += 1;
        }
        let all_sums = gains.iter().map(|gain| RatioSums { gain: *gain, base: progress.paths as f64 });
        let interval = ConfidenceInterval::of(all_sums, progress.all_paths(), |_| (high - low) * length);
        match progress.next_size(&interval, sampling)? {
            Some(more) => wanted = more.max(progress.paths + progress.paths / BATCH_SHARE + 1),
            None => return Ok(interval.into_sample(progress.is_random)),
        }
    }
}

/// Follows a path without importance sampling up to `end`. Stays at one reward in a row are noted as one.
fn plain_walk(
    path: &mut SamplePath,
    reward: &[f64],
    varies: &[bool],
    end: f64,
    note: &mut dyn FnMut(RewardStay),
) -> std::result::Result<(), PathError> {
    let mut stay = RewardStay { start: 0.0, end: f64::INFINITY, worth: reward[path.state] };
    while varies[path.state] && path.now + path.hold <= end {
        path.advance()?;
        if reward[path.state] != stay.worth {
            if stay.worth != 0.0 {
                note(RewardStay { end: path.now, ..stay });
            }
            (stay.start, stay.worth) = (path.now, reward[path.state]);
        }
    }
    if stay.worth != 0.0 {
        note(stay);
    }
    Ok(())
}
