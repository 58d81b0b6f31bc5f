//! Why a measure must be simulated, in the words of the model.

use relitab_markov::Obstacle;

use crate::chain::build::clocks::ids_of;
use crate::chain::build::{BuiltChain, StateSpace};
use crate::chain::explore::space::TransitionInstance;
use crate::chain::rules::ChainRules;

/// The most clocks that a reason names. More would make it hard to read.
const MAX_NAMED: usize = 4;

/// The reason why a measure is simulated, with the clocks named as the user wrote them.
pub fn in_words(obstacle: &Obstacle, rules: &ChainRules, built: &BuiltChain) -> String {
    let clock = |id: &u32| match &*built.states {
        StateSpace::Small(space) => {
            let has_the_id =
                |instance: &u32| *instance == *id || (rules.has_immediates && ids_of(*instance, space).contains(id));
            let instance = (0..space.instances.len() as u32).find(has_the_id);
            let Some(TransitionInstance { transition, .. }) =
                instance.map(|instance| &space.instances[instance as usize])
            else {
                return "that of `t1`".to_owned();
            };
            format!("`{}` (transition {})", rules.transitions[*transition].timing.place.written(), transition + 1)
        }
        StateSpace::Large(_) => unreachable!("such a model has no clocks"),
    };
    match obstacle {
        Obstacle::Forced => "`force` asks for it".to_owned(),
        Obstacle::Overlap(ids) => {
            let mut names: Vec<String> = ids.iter().map(clock).collect();
            names.dedup();
            let more = if names.len() > MAX_NAMED { ", …" } else { "" };
            names.truncate(MAX_NAMED);
            format!("{} clocks run at once, and start at different times: {}{more}", ids.len(), names.join(", "))
        }
        Obstacle::Pause(id) => format!("the clock {} is paused, and goes on later", clock(id)),
        Obstacle::LawReadsTime(id) => format!("the law of the clock {} reads the time at which it starts", clock(id)),
        Obstacle::BesideChangingRates(id) => {
            format!("the clock {} restarts, beside rates that change smoothly", clock(id))
        }
        Obstacle::Measure => "its deterministic clocks keep no schedule that reaches this measure".to_owned(),
    }
}
