//! Reads the entries of `figures` that need no experiment.

use relitab_base::{Result, Text};

use crate::readers::document::sweep;
use crate::readers::yaml::node::YamlNode;
use crate::types::report::figure::{FigureSubject, StandaloneFigure};
use crate::types::spec::Spec;

impl StandaloneFigure {
    /// Reads the entry at a position of `figures`; `None` if it is a figure of an experiment.
    pub(crate) fn read(title: &Text, position: usize, node: &YamlNode, spec: &Spec) -> Result<Option<Self>> {
        let (fields, subject) = if node.has_a_key(&["fit"]) {
            let fields = node.fields("a probability plot", &["fit", "at", "caption", "x_label", "y_label"])?;
            let subject = of_a_fit(fields.need("fit")?.text()?, spec)?;
            (fields, subject)
        } else if node.has_a_key(&["tornado"]) {
            let fields = node.fields("a tornado chart", &["tornado", "vary", "at", "caption", "x_label"])?;
            let subject = FigureSubject::Tornado {
                of: fields.need("tornado")?.expression()?,
                vary: fields.optional("vary", share)?,
            };
            (fields, subject)
        } else {
            return Ok(None);
        };
        Ok(Some(Self {
            title: title.clone(),
            position,
            caption: fields.optional("caption", YamlNode::prose)?,
            labels: [fields.optional("x_label", YamlNode::prose)?, fields.optional("y_label", YamlNode::prose)?],
            at: sweep::read_point(&fields, spec)?,
            subject,
        }))
    }
}

/// Reads a share, as `0.1` or as `10%`.
fn share(node: &YamlNode) -> Result<f64> {
    let written = node.text()?.value;
    let (digits, unit) = written.strip_suffix('%').map_or((written.as_str(), 1.0), |digits| (digits.trim_end(), 100.0));
    let share = digits.parse().ok().map(|number: f64| number / unit).filter(|share| *share > 0.0 && *share < 1.0);
    share.ok_or_else(|| node.place.error("`vary` must be a share between 0 and 1, such as 0.1"))
}

fn of_a_fit(name: Text, spec: &Spec) -> Result<FigureSubject> {
    let Some(fit) = spec.fits.get(&name.value) else {
        return Err(name.error(format!("there is no fit `{}`", name.value)).suggest(&name.value, spec.fits.keys()));
    };
    match (&fit.sample, fit.covariate()) {
        (None, _) => Err(name.error(format!("`{}` has a `loglik` of its own, and so no law to plot", name.value))),
        (_, Some(column)) => Err(name
            .error(format!("the law of `{}` reads the column `{}`, so it has no one line", name.value, column.value))
            .hint("fit each group by itself, with `where`")),
        _ => Ok(FigureSubject::Fit(name)),
    }
}
