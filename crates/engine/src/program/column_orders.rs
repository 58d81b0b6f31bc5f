//! The rows of a column of data in the order of their values, so that a sweep over groups need not scan all rows for each.

use std::sync::{Arc, Mutex, PoisonError};

/// A column, and the indices of its cells in ascending order of their values.
type Order = (Arc<[f64]>, Arc<[usize]>);

/// The orders that have been needed so far. All threads share them.
#[derive(Debug, Default)]
pub struct ColumnOrders(Mutex<Vec<Order>>);

impl ColumnOrders {
    /// The numbers, from 1 and ascending, of the rows whose cells lie between two values.
    pub fn rows_between(&self, column: &Arc<[f64]>, [low, high]: [f64; 2]) -> Vec<usize> {
        let order = self.order(column);
        let from_the_first = &order[order.partition_point(|index| column[*index] < low)..];
        let mut rows =
            Vec::from_iter(from_the_first.iter().take_while(|index| column[**index] <= high).map(|index| index + 1));
        rows.sort_unstable();
        rows
    }

    fn order(&self, column: &Arc<[f64]>) -> Arc<[usize]> {
        let mut orders = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, order)) = orders.iter().find(|(known, _)| Arc::ptr_eq(known, column)) {
            return order.clone();
        }
        let mut order = Vec::from_iter(0..column.len());
        order.sort_by(|one, other| column[*one].total_cmp(&column[*other]));
        orders.push((column.clone(), order.into()));
        orders[orders.len() - 1].1.clone()
    }
}
