//! Joins the cohorts that have passed the last kink of their law. Under a long tail they would else pile up, test after
//! test.
//!
//! What is left of the law is smooth, so the starts matter only by their moments over cells as wide as its slices.

use std::collections::BTreeMap;

use relitab_base::Result;

use super::cohort::Cohort;
use super::convolution::{StartDensity, StartHistory, projected};
use super::kernel::RenewalKernel;
use super::segment::ConstantRateSegment;
use crate::clocks::galerkin::legendre::{PanelPolynomial, TERMS, TermVector, basis, norm};
use crate::clocks::layout::ClockLayout;

/// A law that needs more cells is left as it is.
const MAX_CELLS: usize = 300;

/// The cohorts, with those of each law that have passed its last kink made one.
pub(super) fn joined(
    cohorts: Vec<Cohort>,
    layout: &ClockLayout,
    segment: &mut ConstantRateSegment,
    now: f64,
) -> Result<Vec<Cohort>> {
    let (mut all, mut by_law) = (Vec::new(), BTreeMap::<_, Vec<Cohort>>::new());
    for cohort in cohorts {
        let (state, source) = cohort.0.first_key_value().expect("no cohort is empty");
        let law = layout.law(*state);
        if now - source.latest() >= law.last_kink() {
            by_law.entry(law.key()).or_default().push(cohort)
        } else {
            all.push(cohort)
        }
    }

    for old in by_law.into_values() {
        let sources = || old.iter().flat_map(|cohort| &cohort.0);
        let state = *sources().next().expect("it has a cohort").0;
        let earliest = sources().map(|(_, source)| source.earliest()).fold(now, f64::min);
        match cells(segment.plain(state, f64::MAX)?, earliest, now) {
            Some(cells) => all.push(in_cells(sources(), &cells)),
            None => all.extend(old),
        }
    }
    Ok(all)
}

/// Times of starts, ascending. A cell is no wider than any slice that it has yet to pass, but for a scrap at a
/// breakpoint.
fn cells(plain: &mut RenewalKernel, earliest: f64, now: f64) -> Option<Vec<[f64; 2]>> {
    let widths: Vec<f64> = plain.slices.iter().map(|slice| slice.end - slice.start).collect();
    let mut narrowest: Vec<f64> =
        (0..widths.len()).map(|index| widths[index].max(widths[index.saturating_sub(1)])).collect();
    for index in (1..narrowest.len()).rev() {
        narrowest[index - 1] = narrowest[index - 1].min(narrowest[index]);
    }

    let (mut cells, mut latest) = (Vec::new(), now - plain.clock().law.last_kink());
    while latest > earliest || cells.is_empty() {
        let Some(width) = narrowest.get(plain.slices.partition_point(|slice| slice.end <= now - latest)) else { break };
        if cells.len() >= MAX_CELLS {
            return None;
        }
        let start = (latest - width).min(latest.next_down());
        cells.push([start, latest]);
        latest = start;
    }
    cells.reverse();
    Some(cells).filter(|cells| !cells.is_empty())
}

fn in_cells<'s>(sources: impl Iterator<Item = (&'s usize, &'s StartHistory)>, cells: &[[f64; 2]]) -> Cohort {
    let mut cohort = Cohort::default();
    for (state, source) in sources {
        let in_cell = |cell @ [start, end]: [f64; 2]| {
            let mut density = PanelPolynomial::default();
            source.spans_near(start, end, end).iter().for_each(|span| density.add(1.0, &projected(span, cell)));
            let is_inside = |time: f64| (start < time || cell == cells[0]) && start <= time && time <= end;
            for (time, mass) in source.atoms.iter().filter(|(time, _)| is_inside(*time)) {
                let terms: [f64; TERMS] = basis((time - start) / (end - start));
                density.add(
                    mass / (end - start),
                    &PanelPolynomial(TermVector::from_fn(|term, _| norm(term) * terms[term])),
                );
            }
            StartDensity { start, end, density }
        };
        cohort.add(
            *state,
            1.0,
            &StartHistory { spans: cells.iter().copied().map(in_cell).collect(), atoms: Vec::new() },
        );
    }
    cohort
}
