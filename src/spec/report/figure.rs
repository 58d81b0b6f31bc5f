//! The figures that a spec asks for.

use super::exhibit::{Dimension, Selection, read_measures};
use crate::error::{Result, Text};
use crate::spec::Spec;
use crate::spec::file::node::Node;

#[derive(Debug)]
pub(crate) struct Figure {
    pub selection: Selection,
    /// An axis or a measure.
    pub x: Text,
    /// The measures that are drawn; in a heat map, the one that the colours show.
    pub y: Vec<usize>,
    /// The axis up the side of a heat map.
    pub heat: Option<usize>,
    pub panels: Vec<Dimension>,
    pub x_label: Option<String>,
    pub y_label: Option<String>,
    pub is_log_x: bool,
    pub is_log_y: bool,
    pub is_log_z: bool,
    /// Whether the measure is spaced by its nines; `None` leaves that to its values.
    pub has_nines: Option<bool>,
    /// The experiment whose printed values are marked.
    pub printed: Option<usize>,
}

impl Figure {
    pub(crate) fn read(title: &Text, node: &Node, spec: &Spec) -> Result<Self> {
        let keys =
            ["experiment", "caption", "at", "x", "y", "z", "x_label", "y_label", "log", "nines", "panels", "printed"];
        let fields = node.fields("a figure", &keys)?;
        let selection = Selection::read(title, &fields, spec)?;
        let experiment = &spec.experiments[selection.experiment];
        let x = experiment.column_name(&fields.need("x")?.text()?)?;
        let (y, heat) = match fields.get("z") {
            Some(z) => {
                (vec![experiment.measure_index(&z.text()?)?], Some(experiment.axis_index(&fields.need("y")?.text()?)?))
            }
            None => (read_measures(&fields, "y", experiment)?, None),
        };
        if heat.is_some() && Some(experiment.axis_index(&x)?) == heat {
            return Err(x.error("a heat map needs two different axes"));
        }
        let y: Vec<usize> = y.into_iter().filter(|measure| experiment.measure_name(*measure) != x.value).collect();
        if y.is_empty() {
            return Err(x.error("the figure has no other measure to plot against this one"));
        }
        let logarithmic = fields.or_default("log", Node::texts)?;
        let sides = if heat.is_some() { &["x", "y", "z"][..] } else { &["x", "y"] };
        if let Some(wrong) = logarithmic.iter().find(|side| !sides.contains(&side.value.as_str())) {
            let error = wrong.error(format!("`log` lists some of `{}`", sides.join("`, `")));
            return Err(error.hint("write `log: [x, y]` for both axes, and `log: []` for neither"));
        }
        let is_log = |wanted: &str| logarithmic.iter().any(|side| side.value == wanted);
        let has_nines = fields.optional("nines", Node::flag)?;
        if has_nines == Some(true) && is_log(sides[sides.len() - 1]) {
            fields.forbid("nines", "and `log` exclude each other for one measure")?;
        }
        let panel = |name: &Text| match experiment.dimension(name)? {
            dimension
                if experiment.dimension_name(dimension) == x.value || heat.map(Dimension::Axis) == Some(dimension) =>
            {
                Err(name.error(format!("`{}` is placed twice", name.value)))
            }
            dimension => Ok(dimension),
        };
        let printed = |node: &Node| match node.flag() {
            Ok(is_marked) => Ok(is_marked.then_some(selection.experiment)),
            Err(_) => spec.experiment_index(&node.text()?).map(Some),
        };
        Ok(Self {
            panels: fields.or_default("panels", Node::texts)?.iter().map(panel).collect::<Result<_>>()?,
            printed: fields.optional("printed", printed)?.unwrap_or(Some(selection.experiment)),
            x_label: fields.optional("x_label", Node::prose)?,
            y_label: fields.optional("y_label", Node::prose)?,
            is_log_x: is_log("x"),
            is_log_y: is_log("y"),
            is_log_z: is_log("z"),
            has_nines,
            selection,
            x,
            y,
            heat,
        })
    }
}
