//! The bounds that `tree` gives beyond the limit on nodes, against enumeration.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::fixture::*;

const EVENTS: usize = 16;

#[test]
fn the_bounds_of_a_top_that_is_too_hard_hold_its_probability() {
    let (mut random, mut bounded) = (Pcg64Mcg::seed_from_u64(31), 0);
    for _ in 0..10 {
        let probabilities = [(); EVENTS].map(|()| 10_f64.powf(random.random_range(-6.0..-0.7)));
        let cut_sets = [(); 40].map(|()| rand::seq::index::sample(&mut random, EVENTS, 3).into_vec());
        let of_a_state = |state: usize| {
            let has = |event: usize| state >> event & 1 == 1;
            let factor = |event: usize| if has(event) { probabilities[event] } else { 1.0 - probabilities[event] };
            let fails = cut_sets.iter().any(|set| set.iter().copied().all(has));
            if fails { (0..EVENTS).map(factor).product() } else { 0.0 }
        };
        let truth: f64 = (0..1 << EVENTS).map(of_a_state).sum();

        let mut xml = "<opsa-mef><define-fault-tree name='t'><define-gate name='top'><or>".to_owned();
        for set in &cut_sets {
            xml += &format!(
                "<and>{}</and>",
                String::from_iter(set.iter().map(|event| format!("<event name='e{event}'/>")))
            );
        }
        xml += "</or></define-gate>";
        for (event, p) in probabilities.iter().enumerate() {
            xml += &format!("<define-basic-event name='e{event}'><float value='{p:e}'/></define-basic-event>");
        }
        let folder = Folder::with("t.xml", &(xml + "</define-fault-tree></opsa-mef>"));
        let printed = folder.relitab(&["tree", "t.xml", "--max-states", "40"], 3).stdout;
        if let Some((low, high)) = printed.trim().split_once("between ").and_then(|(_, rest)| rest.split_once(" and "))
        {
            assert!((low.parse().unwrap()..=high.parse().unwrap()).contains(&truth), "{printed} for {truth}");
            bounded += 1;
        }
    }
    assert_eq!(bounded, 10);
}
