//! The events of common-cause groups. Each subset of a group that its factors cover has a basic event of its own
//! (Mosleh and others, 1988).

use relitab_base::Result;
use relitab_expr::{Arithmetic, Code, Interpreter};
use relitab_logic::circuit::Gate;
use relitab_spec::{CommonCauseGroup, CommonCauseModel};

use super::lower::Lowering;
use super::shape::{CommonCause, StructureShape};
use crate::structure::rules::StructureRules;

/// The most events of one group, which is enough for all subsets of fourteen members.
const MAX_EVENTS: usize = 1 << 14;

/// Adds the events of the groups, and lets them fail their members.
pub fn add<A: Arithmetic>(shape: &mut StructureShape, rules: &StructureRules, run: &mut Interpreter<A>) -> Result<()> {
    for (index, group) in rules.groups.iter().enumerate() {
        let mut members = Vec::new();
        for code in &group.members {
            for instance in Lowering::new(rules, shape, 0).instances(code, run)? {
                if shape.instances[instance].group.replace(index).is_some() {
                    let name = shape.instances[instance].describe(rules);
                    return Err(code.place.error(format!("`{name}` is in a common-cause group already")));
                }
                members.push(instance);
            }
        }

        let first_event = shape.events();
        for instances in subsets(group, &members)? {
            let wire = shape.circuit.get_mut().event(shape.instances.len() + shape.common_causes.len());
            shape.common_events.insert(wire);
            shape.common_causes.push(CommonCause { group: index, instances });
        }
        for member in members {
            let causes = (first_event..).zip(&shape.common_causes[first_event - shape.instances.len()..]);
            let common = causes.filter(|(_, cause)| cause.instances.contains(&member)).map(|(event, _)| event);
            let circuit = shape.circuit.get_mut();
            let events: Vec<_> = [member].into_iter().chain(common).map(|event| circuit.event(event)).collect();
            let failed = circuit.or(events);
            shape.instances[member].failed = circuit.add(Gate::Named(rules.gates.len() + member), vec![failed]);
        }
    }
    Ok(())
}

/// The subsets of two or more members that have an event. A group of one, which a sweep over its size may pass through,
/// has none.
pub fn subsets(group: &CommonCauseGroup<Code>, members: &[usize]) -> Result<Vec<Vec<usize>>> {
    let largest = group.factors.len()
        + usize::from(matches!(group.model, CommonCauseModel::Beta | CommonCauseModel::GreekLetters));
    if group.factors.is_empty() || (group.model == CommonCauseModel::Beta && largest > 2) {
        return Err(group.place.error("`beta` takes one factor, and the other models one for each size of a subset"));
    }
    if group.model == CommonCauseModel::Beta {
        return Ok(Vec::from_iter((members.len() > 1).then(|| members.to_vec())));
    }
    if largest > members.len() {
        let message = format!("these factors speak of {largest} members, and the group has {}", members.len());
        return Err(group.place.error(message));
    }

    // `smaller` holds the subsets of the last size, as positions among the members.
    let (mut all, mut smaller) = (Vec::new(), Vec::from_iter((0..members.len()).map(|position| vec![position])));
    for _ in 2..=largest {
        let extended = |subset: Vec<usize>| {
            (subset[subset.len() - 1] + 1..members.len()).map(move |next| [&subset[..], &[next]].concat())
        };
        smaller = smaller.into_iter().flat_map(extended).take(MAX_EVENTS + 1).collect();
        all.extend(smaller.iter().map(|subset| subset.iter().map(|position| members[*position]).collect()));
        if all.len() > MAX_EVENTS {
            return Err(group
                .place
                .error(format!("this group has over {MAX_EVENTS} subsets"))
                .hint("give fewer factors"));
        }
    }
    Ok(all)
}
