//! Tables of data, whose columns are lists.

use relitab_base::{Result, Text};
use relitab_expr::{ListLiteral, OR_INFINITY};

/// An entry of `data`.
#[derive(Debug, Clone)]
pub struct DataTable {
    pub name: Text,
    /// The file as a manifest lists it; `None` if the values are typed into the spec.
    pub file: Option<String>,
    pub rows: usize,
    pub columns: Vec<DataColumn>,
}

/// A column of a data table. One that is not all numbers is an error only if an expression reads it.
#[derive(Debug, Clone)]
pub struct DataColumn {
    pub name: Text,
    pub cells: Result<ListLiteral>,
    /// The cells with `inf` for the empty ones, if there are such and all others are numbers.
    pub open_ended: Option<ListLiteral>,
}

impl DataTable {
    /// The cells of the column with a name, which may end in `OR_INFINITY`.
    pub fn column(&self, name: &Text) -> Result<&ListLiteral> {
        let plain = name.value.trim_end_matches(OR_INFINITY);
        let Some(column) = self.columns.iter().find(|column| column.name.value == plain) else {
            let error = name.error(format!("the table `{}` has no column `{}`", self.name.value, name.value));
            return Err(error.suggest(&name.value, self.columns.iter().map(|column| &column.name.value)));
        };
        match &column.open_ended {
            Some(cells) if plain != name.value => Ok(cells),
            _ => column.cells.as_ref().map_err(Clone::clone),
        }
    }
}
