//! The state diagrams that a spec asks for.

use crate::error::{Result, Text};
use crate::expr::{self, Ast, Syntax};
use crate::spec::file::node::Node;
use crate::spec::{Axis, Model, Spec, sweep};

#[derive(Debug)]
pub(crate) struct Diagram {
    pub title: Text,
    pub caption: Option<String>,
    pub model: usize,
    /// Parameters and cases, each with one value.
    pub at: Vec<Axis>,
    pub failed: Option<Ast>,
    /// Whether the spec gives `failed`, which is otherwise guessed from the model's names.
    pub is_asked: bool,
    /// A state's column and row.
    pub place: Option<[Ast; 2]>,
    /// The letter that a state's values are the index of.
    pub symbol: Option<String>,
}

impl Diagram {
    /// With all defaults.
    pub fn of(index: usize, model: &Model) -> Self {
        let place = &model.name.place;
        let named = |name: &str| model.names.all().any(|known| known == name).then(|| Ast::name(name, place));
        let not_up = || named("up").map(|up| Ast { syntax: Syntax::Not(Box::new(up)), place: place.clone() });
        Self {
            title: Text { value: format!("Diagram {}", model.name.value), ..model.name.clone() },
            caption: None,
            model: index,
            at: Vec::new(),
            failed: named("down").or_else(not_up).or_else(|| named("failed")),
            is_asked: false,
            place: None,
            symbol: None,
        }
    }

    pub(crate) fn read(title: &Text, node: &Node, spec: &Spec) -> Result<Self> {
        let fields = node.fields("a diagram", &["model", "caption", "at", "failed", "column", "row", "symbol"])?;
        let index = match fields.get("model") {
            None if spec.models.len() == 1 => 0,
            _ => spec.model_index(&fields.need("model")?.text()?)?,
        };
        let (default, failed) = (Self::of(index, &spec.models[index]), fields.optional("failed", Node::expression)?);
        let place = [fields.optional("column", Node::expression)?, fields.optional("row", Node::expression)?];
        let is_placed = place.iter().any(Option::is_some);
        Ok(Self {
            title: title.clone(),
            caption: fields.optional("caption", Node::prose)?,
            model: index,
            at: sweep::read_point(&fields, spec)?,
            is_asked: failed.is_some(),
            failed: failed.or(default.failed),
            place: is_placed.then(|| place.map(|given| given.unwrap_or_else(|| Ast::number(0.0, &title.place)))),
            symbol: fields.optional("symbol", |symbol| {
                symbol.text().and_then(|name| expr::check_name(&name).map(|()| name.value))
            })?,
        })
    }
}
