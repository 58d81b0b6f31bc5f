//! Reads the key `data`, whose tables give lists of numbers.

use std::collections::HashSet;

use relitab_base::Result;
use relitab_expr::{Ast, Builtin, ListLiteral, Operation, Syntax};

use super::include::SharedEntry;
use super::input_table::{self, TableNotes};
use crate::readers::table::input::{InputColumn, InputTable};
use crate::types::data::{DataColumn, DataTable};

impl DataTable {
    /// Reads an entry of `data`. A cell may read the parameters whose names are `known`.
    pub(super) fn read(entry: &SharedEntry, known: &HashSet<String>, notes: &mut TableNotes) -> Result<Self> {
        relitab_expr::check_name(entry.name)?;
        let earlier_files = notes.files.len();
        let mut table = input_table::read(entry.node, entry.folder, notes)?;
        table.drop_an_index(false);
        table.check_for_a_total()?;
        table.check_headings()?;
        let file = notes.files.get(earlier_files).map(|file| file.listed.clone());

        let mut columns = Vec::new();
        for column in table.columns.iter().filter(|column| !column.is_the_description()) {
            let name = format!("{}.{}", entry.name.value, column.name.value);
            let cells = read_cells(&table, column, name, known, notes);
            let open_ended = cells.is_err().then(|| with_inf_where_empty(&table, column)).flatten();
            columns.push(DataColumn { name: column.name.clone(), cells, open_ended });
        }
        Ok(Self { name: entry.name.clone(), file, rows: table.rows().len(), columns })
    }
}

/// The cells of a column, or the error of the first that is no number.
fn read_cells(
    table: &InputTable,
    column: &InputColumn,
    name: String,
    known: &HashSet<String>,
    notes: &mut TableNotes,
) -> Result<ListLiteral> {
    if let Some(numbers) = table.rows().map(|row| table.number(row, column)).collect::<Option<Vec<f64>>>() {
        return Ok(ListLiteral::Numbers(numbers.into()));
    }
    let mut items = Vec::new();
    for row in table.rows() {
        let Some(cell) = table.expression(row, column)? else {
            return Err(table.no_number(row, column).hint("a column of data needs a number in every row"));
        };
        let item = relitab_expr::parse(&cell).ok().filter(|item| is_made_of(item, &|name| known.contains(name)));
        items.push(item.ok_or_else(|| table.no_number(row, column))?);
        notes.note_words(&cell);
    }
    Ok(ListLiteral::Expressions(name, Ast { syntax: Syntax::List(items), place: column.name.place.clone() }))
}

/// The cells of a column with `inf` for the empty ones; `None` unless all others are plain numbers.
fn with_inf_where_empty(table: &InputTable, column: &InputColumn) -> Option<ListLiteral> {
    let cell = |row: usize| {
        table.number(row, column).or_else(|| matches!(table.expression(row, column), Ok(None)).then_some(f64::INFINITY))
    };
    table.rows().map(cell).collect::<Option<_>>().map(ListLiteral::Numbers)
}

/// Whether each name in an expression is known or a unit, so that the expression is not just some words.
pub(super) fn is_made_of(expression: &Ast, is_known: &dyn Fn(&str) -> bool) -> bool {
    let parts = expression.parts();
    let bound: Vec<&str> = parts
        .iter()
        .filter_map(|part| part.binding())
        .flat_map(|(names, _)| names)
        .map(|name| name.value.as_str())
        .collect();
    parts.iter().all(|part| match &part.syntax {
        Syntax::Name(name) => {
            let is_built_in = relitab_expr::is_a_constant(name);
            is_built_in || is_known(name) || bound.contains(&name.as_str())
        }
        Syntax::Member { owner: name, .. } => is_known(&name.value),
        Syntax::Function(name, arguments) => {
            let is_a_law = arguments.iter().any(|(named, _)| named.is_some());
            is_a_law
                || is_known(&name.value)
                || Builtin::named(&name.value).is_some()
                || Operation::is_reserved(&name.value)
        }
        _ => true,
    })
}
