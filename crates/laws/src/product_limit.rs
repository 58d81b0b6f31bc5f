//! The product-limit estimate of a law from censored and truncated times (Kaplan and Meier, 1958).

/// What changes the number of units at risk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Change {
    Entry,
    Failure,
    Suspension,
}

/// Each time of a failure with its probability, and the probability that is left after the last.
///
/// An event is a time, a change and a number of units. At one time, failures come first. Units that have no entry are at
/// risk from the start.
pub fn estimate(mut events: Vec<(f64, Change, f64)>) -> (Vec<(f64, f64)>, f64) {
    events.sort_by(|first, second| first.0.total_cmp(&second.0));
    // The units are counted from the end, so that without entries nothing is subtracted.
    let (mut at_risk, mut deaths) = (0.0_f64, Vec::new());
    for tied in events.chunk_by(|first, second| first.0 == second.0).rev() {
        let count = |change| tied.iter().filter(|event| event.1 == change).map(|event| event.2).sum::<f64>();
        let (failed, survivors) = (count(Change::Failure), at_risk + count(Change::Suspension) - count(Change::Entry));
        at_risk = survivors + failed;
        if failed > 0.0 && at_risk > 0.0 {
            deaths.push((tied[0].0, failed.min(at_risk), survivors.max(0.0), at_risk));
        }
    }

    let (mut steps, mut survival) = (Vec::new(), 1.0);
    for (time, failed, survivors, at_risk) in deaths.into_iter().rev() {
        steps.push((time, survival * failed / at_risk));
        survival *= survivors / at_risk;
    }
    (steps, survival)
}
