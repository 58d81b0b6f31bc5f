//! The `simulation` key, of a spec or of an experiment.

use relitab_base::Result;
use relitab_measures::Sampling;

use crate::readers::yaml::node::{Fields, YamlNode};
use crate::types::printed::Printed;

/// Reads the key `simulation`. Each option that it does not give keeps its value from `around`.
pub(super) fn read(fields: &Fields, around: Sampling) -> Result<Sampling> {
    let Some(node) = fields.get("simulation") else { return Ok(around) };
    let fields =
        node.fields("`simulation`", &["seed", "relative_error", "absolute_error", "max_events", "force", "trials"])?;
    let number = |key: &str, fits: fn(f64) -> bool, rule: &str| {
        fields.optional(key, |node| {
            let value = Printed::parse(&node.text()?.value).map(|printed| printed.value);
            value
                .filter(|value| fits(*value))
                .ok_or_else(|| node.place.error(format!("`{key}` must be a number {rule}")))
        })
    };
    Ok(Sampling {
        seed: fields.optional("seed", |seed| seed.whole_number(0..=u64::MAX))?.unwrap_or(around.seed),
        relative_error: number("relative_error", |error| error > 0.0 && error < 1.0, "between 0 and 1")?
            .unwrap_or(around.relative_error),
        absolute_error: number("absolute_error", |error| error >= 0.0 && error.is_finite(), "that is not negative")?
            .unwrap_or(around.absolute_error),
        max_events: fields
            .optional("max_events", |events| events.whole_number(1000..=1_000_000_000_000_000))?
            .unwrap_or(around.max_events),
        is_forced: fields.optional("force", YamlNode::flag)?.unwrap_or(around.is_forced),
        trials: fields.optional("trials", |trials| trials.whole_number(Sampling::TRIALS))?.or(around.trials),
    })
}
