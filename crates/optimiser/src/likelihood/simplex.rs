//! The simplex method of Nelder and Mead (1965).
//!
//! It only compares values, so it climbs from afar, where a log-likelihood may be -1e200 or have no value.

use relitab_base::Result;

use crate::point::{Objective, Point, Vertex};

/// A simplex has collapsed once its log-likelihoods differ by less than this.
const LEVEL: f64 = 1e-8;
/// The differences of large log-likelihoods are noise below this share.
const NOISE: f64 = 1e-13;
/// The most steps of one simplex, for each variable.
const STEPS_A_VARIABLE: usize = 120;

/// The highest point that a simplex reaches, whose first edges have the lengths `strides`. A coordinate with a stride
/// of 0 stays as it is.
pub(super) fn climb(objective: &mut Objective, start: &Point, strides: &Point) -> Result<Vertex> {
    let mut simplex = vec![Vertex::at(objective, start.clone())?];
    for (index, stride) in strides.iter().enumerate().filter(|(_, stride)| **stride != 0.0) {
        let mut point = start.clone();
        point[index] += stride;
        simplex.push(Vertex::at(objective, point)?);
    }

    let highest_first = |first: &Vertex, second: &Vertex| second.height.total_cmp(&first.height);
    let last = simplex.len() - 1;
    for _ in 0..STEPS_A_VARIABLE * last {
        simplex.sort_by(highest_first);
        let best = simplex[0].height;
        if best == f64::NEG_INFINITY || best - simplex[last].height <= LEVEL + NOISE * best.abs() {
            break;
        }
        replace_the_lowest(objective, &mut simplex)?;
    }
    simplex.sort_by(highest_first);
    Ok(simplex.swap_remove(0))
}

/// Reflects, expands or contracts the last vertex of a sorted simplex, or else shrinks the whole towards the first.
fn replace_the_lowest(objective: &mut Objective, simplex: &mut [Vertex]) -> Result<()> {
    let (lowest, others) = simplex.split_last_mut().expect("a simplex has vertices");
    let centroid = others.iter().map(|vertex| &vertex.point).sum::<Point>() / others.len() as f64;
    let away = &centroid - &lowest.point;
    let mut beyond = |factor: f64| Vertex::at(objective, &centroid + &away * factor);

    let reflected = beyond(1.0)?;
    if reflected.height > others[0].height {
        let expanded = beyond(2.0)?;
        *lowest = if expanded.height > reflected.height { expanded } else { reflected };
        return Ok(());
    }
    if reflected.height > others[others.len() - 1].height {
        *lowest = reflected;
        return Ok(());
    }
    let contracted = beyond(if reflected.height > lowest.height { 0.5 } else { -0.5 })?;
    if contracted.height > lowest.height.max(reflected.height) {
        *lowest = contracted;
        return Ok(());
    }
    let highest = simplex[0].point.clone();
    for vertex in &mut simplex[1..] {
        *vertex = Vertex::at(objective, (&highest + &vertex.point) / 2.0)?;
    }
    Ok(())
}
