//! Blocks with several levels, as independent events.
//!
//! A block with k levels has k - 1 events. The j-th says that it has the j-th level, given that it has no earlier one.

use relitab_base::{Error, Result};
use relitab_expr::{Arithmetic, Code, Interpreter};
use relitab_logic::circuit::Wire;
use relitab_spec::PartAttribute;

use super::shape::{PartInstance, StructureShape};
use crate::structure::rules::StructureRules;

/// Adds the events of the blocks with levels. The first of each is its instance's own.
pub fn add<A: Arithmetic>(shape: &mut StructureShape, rules: &StructureRules, run: &mut Interpreter<A>) -> Result<()> {
    for index in 0..shape.instances.len() {
        let instance = &shape.instances[index];
        let Some(code) = rules.parts[instance.part].data.get(&PartAttribute::Levels) else { continue };
        let count = instance.numbers(code, rules, run)?.len();
        if count == 0 {
            return Err(code.place.error("a block needs one level at least").in_part(instance.describe(rules)));
        }
        if let Some(group) = instance.group {
            return Err(rules.groups[group]
                .place
                .error(format!("`{}` has levels, and so no common cause", instance.describe(rules))));
        }

        let (mut levels, mut none_earlier) = (Vec::new(), Wire::TRUE);
        for level in 0..count - 1 {
            let event = if level == 0 { index } else { shape.events() };
            shape.level_events.extend((level > 0).then_some(index));
            let circuit = shape.circuit.get_mut();
            let event = circuit.event(event);
            levels.push(circuit.and([none_earlier, event]));
            none_earlier = circuit.and([none_earlier, !event]);
        }
        levels.push(none_earlier);
        shape.instances[index].levels = levels;
    }
    Ok(())
}

impl PartInstance {
    /// The numbers in a datum of the instance that is a list.
    pub fn numbers<A: Arithmetic>(
        &self,
        code: &Code,
        rules: &StructureRules,
        run: &mut Interpreter<A>,
    ) -> Result<Vec<A::Number>> {
        let mut evaluate = || {
            if run.reads_time(code) {
                return Err(code.place.error("the levels of a block and their probabilities cannot read `time()`"));
            }
            let items = run.in_frame(self.frame(run.numbers)).value(code)?.list(&code.place)?;
            items.iter().map(|item| item.clone().number(&code.place)).collect()
        };
        evaluate().map_err(|error: Error| error.in_part(self.describe(rules)))
    }
}

impl StructureShape {
    /// Fails if one of some events belongs to a block with levels, which has no `what`.
    pub fn check_two_states(
        &self,
        events: impl IntoIterator<Item = usize>,
        rules: &StructureRules,
        what: &str,
    ) -> Result<()> {
        let mut instances = events.into_iter().map(|event| self.instance_of(event));
        let Some(instance) = instances.find(|instance| !instance.levels.is_empty()) else { return Ok(()) };
        let error = Error::input(format!("`{}` has levels, and so no {what}", instance.describe(rules)));
        Err(error.hint("`given(A, B)` tells how much a level is to blame"))
    }
}
