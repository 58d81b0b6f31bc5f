//! Small strictly convex quadratic programs, by the dual active-set method of Goldfarb and Idnani (1983).

use nalgebra::DMatrix;

use crate::point::Point;

/// A row counts as met within this share of its offset and of the step, which is their rounding.
const MET: f64 = 1e-14;
/// A unit normal that is this near to the span of the active ones depends on them.
const DEPENDENT: f64 = 1e-10;
/// The most changes of the active set, for each row. More would be a cycle.
const CHANGES_A_ROW: usize = 10;

/// The linear constraint `normal · step + offset ≤ 0`.
#[derive(Debug, Clone)]
pub(super) struct Row {
    pub normal: Point,
    pub offset: f64,
}

/// The solution of a quadratic program, with the Lagrange multiplier of each row.
pub(super) struct Step {
    pub step: Point,
    pub multipliers: Vec<f64>,
}

/// The step d that minimises `gradient · d + dᵀ hessian d / 2` under some rows; `None` if no step meets them all, or if
/// the Hessian is not positive definite. No normal may be 0.
pub(super) fn solve(hessian: &DMatrix<f64>, gradient: &Point, rows: &[Row]) -> Option<Step> {
    // In the coordinates Lᵀ d, where L Lᵀ is the Hessian, the problem asks for the nearest point of a polyhedron.
    let factor = hessian.clone().cholesky()?.unpack();
    let (mut lengths, mut unit_rows) = (Vec::new(), Vec::new());
    for row in rows {
        let normal = factor.solve_lower_triangular(&row.normal)?;
        let length = normal.norm();
        lengths.push(length);
        unit_rows.push(Row { normal: normal / length, offset: row.offset / length });
    }
    let nearest = nearest_point(-factor.solve_lower_triangular(gradient)?, &unit_rows)?;
    let multipliers = nearest.multipliers.iter().zip(lengths).map(|(multiplier, length)| multiplier / length).collect();
    Some(Step { step: factor.tr_solve_lower_triangular(&nearest.step)?, multipliers })
}

/// The point that is nearest to a target among those that meet some rows with unit normals.
fn nearest_point(target: Point, rows: &[Row]) -> Option<Step> {
    let (size, mut point) = (target.norm(), target);
    let (mut active, mut multipliers) = (Vec::<usize>::new(), vec![0.0; rows.len()]);
    let mut entering = None;
    for _ in 0..=CHANGES_A_ROW * rows.len() {
        let excess = |index: usize| rows[index].normal.dot(&point) + rows[index].offset;
        let is_violated =
            |index: &usize| !active.contains(index) && excess(*index) > MET * (size + rows[*index].offset.abs());
        let worst = || (0..rows.len()).filter(is_violated).max_by(|one, other| excess(*one).total_cmp(&excess(*other)));
        let Some(row) = entering.or_else(worst) else { return Some(Step { step: point, multipliers }) };

        let (shares, direction) = decomposed(&rows[row].normal, active.iter().map(|index| &rows[*index].normal))?;
        let full = if direction.norm() > DEPENDENT { excess(row) / direction.norm_squared() } else { f64::INFINITY };
        let until_zero = |position: usize| (multipliers[active[position]] / shares[position], position);
        let leaving = (0..active.len()).filter(|position| shares[*position] > 0.0).map(until_zero);
        let leaving = leaving.filter(|(length, _)| *length < full).min_by(|one, other| one.0.total_cmp(&other.0));
        let length = Some(leaving.map_or(full, |(length, _)| length)).filter(|length| length.is_finite())?;

        point -= direction * length;
        multipliers[row] += length;
        active.iter().zip(&shares).for_each(|(index, share)| multipliers[*index] -= share * length);
        entering = leaving.map(|_| row);
        match leaving {
            Some((_, position)) => multipliers[active.remove(position)] = 0.0,
            None => active.push(row),
        }
    }
    None
}

/// A vector as a combination of some independent ones, and the part of it that is orthogonal to them all.
fn decomposed<'p>(vector: &Point, others: impl Iterator<Item = &'p Point>) -> Option<(Point, Point)> {
    let others: Vec<Point> = others.cloned().collect();
    if others.is_empty() {
        return Some((Point::zeros(0), vector.clone()));
    }
    let (orthonormal, triangle) = DMatrix::from_columns(&others).qr().unpack();
    let components = orthonormal.tr_mul(vector);
    Some((triangle.solve_upper_triangular(&components)?, vector - orthonormal * components))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(normal: [f64; 2], offset: f64) -> Row {
        Row { normal: Point::from_row_slice(&normal), offset }
    }

    /// Example 16.4 of Nocedal and Wright, Numerical Optimization, 2nd edition.
    #[test]
    fn a_textbook_program_has_its_printed_solution() {
        let rows =
            [([-1.0, 2.0], -2.0), ([1.0, 2.0], -6.0), ([1.0, -2.0], -2.0), ([-1.0, 0.0], 0.0), ([0.0, -1.0], 0.0)];
        let rows = rows.map(|(normal, offset)| row(normal, offset));
        let found = solve(&(DMatrix::identity(2, 2) * 2.0), &Point::from_row_slice(&[-2.0, -5.0]), &rows).unwrap();
        assert!((found.step - Point::from_row_slice(&[1.4, 1.7])).norm() < 1e-14);
        assert!((found.multipliers[0] - 0.8).abs() < 1e-14 && found.multipliers[1..] == [0.0; 4]);
    }

    #[test]
    fn rows_that_contradict_each_other_have_no_solution() {
        let rows = [row([1.0, 1.0], 1.0), row([-1.0, -1.0], 1.0)];
        assert!(solve(&DMatrix::identity(2, 2), &Point::zeros(2), &rows).is_none());
    }
}
