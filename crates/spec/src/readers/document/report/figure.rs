//! Reads the key `figures`.

use relitab_base::{Result, Text};
use relitab_expr::Ast;

use super::exhibit::{read_extreme, read_measures};
use super::figure_additions as additions;
use crate::readers::yaml::node::{Fields, YamlNode};
use crate::types::experiment::Experiment;
use crate::types::report::exhibit::{Dimension, Selection};
use crate::types::report::figure::{BarLayout, Figure, Overlay, Relief, SideStyle};
use crate::types::spec::Spec;

impl SideStyle {
    fn read(fields: &Fields, side: &str) -> Result<Self> {
        let is_listed = |node: &YamlNode| Ok(node.texts()?.iter().any(|listed| listed.value == side));
        let limits = |node: &YamlNode| {
            let ends: [Ast; 2] = match &node.texts()?[..] {
                [low, high] => [relitab_expr::parse(low)?, relitab_expr::parse(high)?],
                [range] => relitab_expr::parse_range(range)?.into(),
                _ => return Err(node.place.error("expected two limits")),
            };
            Ok(ends.map(|end| (!end.is_name("auto")).then_some(end)))
        };
        let limits = fields.or_default(&format!("{side}_limits"), limits);
        Ok(Self {
            is_logarithmic: fields.optional("log", is_listed)?,
            limits: limits
                .map_err(|error| error.hint("write `0..100` or `[0, 100]`, with `auto` for an end that is free"))?,
        })
    }
}

const KEYS: [&str; 25] = [
    "experiment",
    "caption",
    "at",
    "x",
    "y",
    "z",
    "x_label",
    "y_label",
    "x_limits",
    "y_limits",
    "z_limits",
    "log",
    "nines",
    "mark",
    "panels",
    "printed",
    "bars",
    "band",
    "lines",
    "steps",
    "right",
    "also",
    "contours",
    "surface",
    "fit",
];

impl Figure {
    /// Reads an entry of `figures`, which is a map if it has `z`.
    pub(crate) fn read(title: &Text, node: &YamlNode, spec: &Spec) -> Result<Self> {
        let fields = node.fields("a figure", &KEYS)?;
        let selection = Selection::read(title, &fields, spec)?;
        let experiment = &spec.experiments[selection.experiment];
        let x = experiment.column_name(&fields.need("x")?.text()?)?;
        let heat = fields.optional("z", |_| experiment.axis_index(&fields.need("y")?.text()?))?;
        if heat.is_some() && Some(experiment.axis_index(&x)?) == heat {
            return Err(x.error("a heat map needs two different axes"));
        }

        let panel = |name: &Text| match experiment.dimension(name)? {
            dimension
                if experiment.dimension_name(dimension) == x.value || heat.map(Dimension::Axis) == Some(dimension) =>
            {
                Err(name.error(format!("`{}` is placed twice", name.value)))
            }
            dimension => Ok(dimension),
        };
        let printed = |node: &YamlNode| match node.flag() {
            Ok(is_marked) => Ok(is_marked.then_some(selection.experiment)),
            Err(_) => spec.experiment_index(&node.text()?).map(Some),
        };
        let mut figure = Self {
            panels: fields.or_default("panels", YamlNode::texts)?.iter().map(panel).collect::<Result<_>>()?,
            printed: fields.optional("printed", printed)?.unwrap_or(Some(selection.experiment)),
            x_label: fields.optional("x_label", YamlNode::prose)?,
            y_label: fields.optional("y_label", YamlNode::prose)?,
            sides: [SideStyle::read(&fields, "x")?, SideStyle::read(&fields, "y")?, SideStyle::read(&fields, "z")?],
            has_nines: fields.optional("nines", YamlNode::flag)?,
            mark: fields.optional("mark", read_extreme)?,
            bars: fields.optional("bars", additions::read_bars)?,
            band: fields.optional("band", |node| additions::read_band(node, experiment))?,
            lines: fields.or_default("lines", additions::read_lines)?,
            has_steps: fields.or_default("steps", YamlNode::flag)?,
            right: fields.or_default("right", |_| read_measures(&fields, "right", experiment))?,
            relief: additions::read_relief(&fields)?,
            also: Vec::new(),
            y: Vec::new(),
            selection,
            x,
            heat,
        };
        figure.check_keys(&fields, experiment)?;
        figure.y = figure.read_drawn_measures(&fields, experiment)?;
        let overlays = fields.get("also").map_or(&[][..], YamlNode::one_or_more);
        figure.also = overlays.iter().map(|node| Overlay::read(node, &figure, spec)).collect::<Result<_>>()?;
        Ok(figure)
    }

    /// The measure of `z`, or those of `y`. The default is all that have no other place in the figure.
    fn read_drawn_measures(&self, fields: &Fields, experiment: &Experiment) -> Result<Vec<usize>> {
        if let Some(z) = fields.get("z") {
            return Ok(vec![experiment.measure_index(&z.text()?)?]);
        }
        let mut drawn = read_measures(fields, "y", experiment)?;
        drawn.retain(|measure| experiment.measure_name(*measure) != self.x.value);
        if fields.get("y").is_none() {
            drawn.retain(|measure| {
                !self.right.contains(measure) && self.band.is_none_or(|band| !band.contains(measure))
            });
        }
        if drawn.is_empty() {
            return Err(self.x.error("the figure has no other measure to plot against this one"));
        }
        if let Some(twice) = drawn.iter().find(|measure| self.right.contains(measure)) {
            fields.forbid("right", &format!("and `y` both have `{}`", experiment.measure_name(*twice)))?;
        }
        if drawn.len() > 1 {
            fields.forbid("band", "lies around one measure, which `y` must name")?;
        }
        Ok(drawn)
    }

    /// Refuses each key that does not fit the kind of figure, or another key.
    fn check_keys(&self, fields: &Fields, experiment: &Experiment) -> Result<()> {
        let forbid = |keys: &[&str], why: &str| keys.iter().try_for_each(|key| fields.forbid(key, why));
        let logarithmic = fields.or_default("log", YamlNode::texts)?;
        let sides = if self.heat.is_some() { &["x", "y", "z"][..] } else { &["x", "y"] };
        if let Some(wrong) = logarithmic.iter().find(|side| !sides.contains(&side.value.as_str())) {
            let error = wrong.error(format!("`log` lists some of `{}`", sides.join("`, `")));
            return Err(error.hint("write `log: [x, y]` for both axes, and `log: []` for neither"));
        }
        let is_log = |wanted: &str| logarithmic.iter().any(|side| side.value == wanted);
        if self.has_nines == Some(true) && is_log(sides[sides.len() - 1]) {
            fields.forbid("nines", "and `log` exclude each other for one measure")?;
        }

        let x_axis = experiment.axis_index(&self.x).ok();
        let is_of_cases = |axis: Option<usize>| axis.is_some_and(|axis| experiment.sweep[axis].is_of_cases());
        if self.heat.is_some() {
            forbid(
                &["bars", "band", "steps", "right", "also"],
                "is for curves and bars, and not for a figure with `z`",
            )?;
            if is_of_cases(x_axis) || is_of_cases(self.heat) {
                forbid(&["contours", "surface"], "needs numbers along both axes, and not cases")?;
            }
            return if matches!(self.relief, Relief::Surface) {
                forbid(&["lines"], "has no place on a surface")
            } else {
                Ok(())
            };
        }
        forbid(&["z_limits", "contours", "surface"], "is for a heat map, which needs `z`")?;
        if matches!(self.bars, Some(BarLayout::Grouped | BarLayout::Stacked)) {
            forbid(&["band", "steps", "mark", "x_limits"], "is for curves, and not for bars")?;
            if x_axis.is_none() {
                forbid(&["bars"], "needs an axis of the sweep as `x`, and not a measure")?;
            }
            if is_log("x") {
                forbid(&["log"], "cannot have `x`, since bars are evenly spaced")?;
            }
        }
        if self.bars == Some(BarLayout::Stacked) && (is_log("y") || self.has_nines == Some(true)) {
            forbid(&["bars"], "can be stacked only on a linear axis, where their lengths add up")?;
        }
        if is_of_cases(x_axis) {
            forbid(&["band", "steps"], "needs numbers along `x`, and not cases")?;
        }
        if self.panels.contains(&Dimension::Measure) {
            forbid(&["right"], "and a panel for each measure exclude each other")?;
        }
        Ok(())
    }
}
