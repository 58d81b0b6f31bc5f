//! The numbers that a paper prints, in the paper's own layout.

pub(super) mod grid;
pub(super) mod printed;

use std::path::Path;

use super::file::decode::{Input, read_beside};
use super::file::node::Node;
use super::report::exhibit::{Dimension, Layout};
use super::report::style::read_scales;
use super::{Experiment, Printed};
use crate::error::{Result, Text};
use grid::Line;

const NOT_PRINTED: [&str; 7] = ["--", "---", "-", "–", "—", "−", ""];

#[derive(Debug)]
pub(crate) struct Published {
    pub location: Text,
    pub caption: Option<String>,
    pub layout: Layout,
    /// For each of the experiment's measures, what its printed digits are multiplied by.
    pub scales: Vec<f64>,
    pub cells: Vec<PublishedCell>,
    pub file: Option<Input>,
}

#[derive(Debug)]
pub(crate) struct PublishedCell {
    /// Axes, by index, with the values that pick the run.
    pub at: Vec<(usize, Text)>,
    pub measure: usize,
    pub text: Text,
    /// `None` where the table has no number.
    pub printed: Option<Printed>,
}

/// What a row or a column of the table says about its cells.
type Labels = Vec<(Dimension, Text)>;

/// For each column, either the dimension that it labels the rows with, or its own labels.
enum Column {
    Side(Dimension),
    Values(Labels),
}

impl Published {
    pub(super) fn read(node: &Node, experiment: &Experiment, folder: &Path) -> Result<Self> {
        let keys = ["where", "caption", "at", "scale", "measure", "down", "across", "groups", "values", "file"];
        let fields = node.fields("a `published` block", &keys)?;
        let (key, source) = fields.one_of(&["values", "file"])?;
        let source = source.text()?;
        let across = Layout::read(&fields, experiment)?.across;
        let is_name = |name: &Text| match across.first() {
            Some(first) => experiment.dimension(name).is_ok_and(|dimension| dimension == *first),
            None => experiment.dimension(name).is_ok() || experiment.measure_index(name).is_ok(),
        };
        let (lines, file) = if key.value == "file" {
            let (file, input) = read_beside(folder, &source)?;
            (grid::lines(&file, true, is_name)?, Some(input))
        } else {
            (grid::lines(&source, false, is_name)?, None)
        };
        let at = fields.or_default("at", |at| experiment.read_at(at))?;
        let mut fixed: Labels = at.into_iter().map(|(axis, value)| (Dimension::Axis(axis), value)).collect();
        fixed.extend(fields.optional("measure", Node::text)?.map(|measure| (Dimension::Measure, measure)));
        let mut layout = Layout::read(&fields, experiment)?;
        let header_lines = layout.across.len().max(1);
        if lines.len() <= header_lines {
            return Err(source.error("the table needs a header and at least one row"));
        }
        let columns = if layout.across.is_empty() {
            fields.forbid("down", "needs `across`; without both, the header names the columns")?;
            named_columns(&lines[0], &mut layout, experiment)?
        } else {
            if fields.get("down").is_none()
                && fields.get("measure").is_none()
                && !layout.across.contains(&Dimension::Measure)
            {
                layout.down.push(Dimension::Measure);
            }
            labelled_columns(&lines[..header_lines], &layout, experiment)?
        };
        let mut cells = Vec::new();
        for line in &lines[header_lines..] {
            read_row(line.cells(columns.len())?, &columns, &fixed, experiment, &mut cells)?;
        }
        if cells.iter().all(|cell| cell.printed.is_none()) {
            return Err(source.error("the table has no printed value"));
        }
        let (location, caption) = (fields.need("where")?.text()?, fields.optional("caption", Node::prose)?);
        Ok(Self { location, caption, layout, scales: read_scales(&fields, experiment)?, cells, file })
    }
}

/// A header that names an axis or a measure above each column.
fn named_columns(header: &Line, layout: &mut Layout, experiment: &Experiment) -> Result<Vec<Column>> {
    let mut columns = Vec::new();
    for name in header.words() {
        columns.push(match experiment.dimension(&name) {
            Ok(dimension) if experiment.measure_index(&name).is_err() => {
                layout.down.push(dimension);
                Column::Side(dimension)
            }
            _ => Column::Values(vec![(Dimension::Measure, experiment.column_name(&name)?)]),
        });
    }
    layout.across.push(Dimension::Measure);
    Ok(columns)
}

/// One header line for each dimension of `across`: its name, and then a label for each column.
fn labelled_columns(header: &[Line], layout: &Layout, experiment: &Experiment) -> Result<Vec<Column>> {
    let mut columns: Vec<Labels> = Vec::new();
    for (line, dimension) in header.iter().zip(&layout.across) {
        let words: Vec<Text> = line.words().into_iter().filter(|word| !word.value.is_empty()).collect();
        let name = experiment.dimension_name(*dimension);
        let labels = match words.split_first() {
            Some((first, labels)) if first.value.to_lowercase() == name.to_lowercase() && !labels.is_empty() => labels,
            _ => return Err(line.words()[0].error(format!("expected `{name}`, and then its value for each column"))),
        };
        if columns.is_empty() {
            columns.resize(labels.len(), Vec::new());
        } else if columns.len() != labels.len() {
            return Err(words[0].error(format!(
                "this line labels {} columns, and the first {}",
                labels.len(),
                columns.len()
            )));
        }
        columns.iter_mut().zip(labels).for_each(|(column, label)| column.push((*dimension, label.clone())));
    }
    Ok(layout.down.iter().copied().map(Column::Side).chain(columns.into_iter().map(Column::Values)).collect())
}

fn read_row(
    row: Vec<Text>,
    columns: &[Column],
    fixed: &Labels,
    experiment: &Experiment,
    cells: &mut Vec<PublishedCell>,
) -> Result<()> {
    let mut side = fixed.clone();
    for (column, text) in columns.iter().zip(&row) {
        if let Column::Side(dimension) = column {
            side.push((*dimension, text.clone()));
        }
    }
    for (column, text) in columns.iter().zip(row) {
        let Column::Values(heading) = column else { continue };
        let labels: Vec<&(Dimension, Text)> = side.iter().chain(heading).collect();
        let (mut at, mut measure) = (Vec::new(), None);
        for (index, (dimension, label)) in labels.iter().enumerate() {
            if labels[..index].iter().any(|(earlier, _)| earlier == dimension) {
                return Err(
                    label.error(format!("`{}` is given twice for this cell", experiment.dimension_name(*dimension)))
                );
            }
            match dimension {
                Dimension::Axis(axis) => at.push((*axis, label.clone())),
                Dimension::Measure => measure = Some(experiment.measure_index(label)?),
            }
        }
        let unnamed =
            || text.error("the table does not say which measure this is").hint("add `measure: NAME` to the block");
        let printed = if NOT_PRINTED.contains(&text.value.as_str()) { None } else { Some(Printed::read_cell(&text)?) };
        cells.push(PublishedCell { at, measure: measure.ok_or_else(unnamed)?, printed, text });
    }
    Ok(())
}
