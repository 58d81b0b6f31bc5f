//! Puts one run's rates on the edges of an explored model.

use super::clocks;
use super::rules::{Rules, weight};
use super::space::{SUM_TOLERANCE, Space, UNTAKEN, initial};
use crate::error::{Error, Place, Result};
use crate::expr::Context;
use crate::number;
use crate::solve::{Chain, Process};

/// `None` if other weights are zero now than when the space was explored, so that it does not fit.
pub(crate) fn weigh(
    rules: &Rules,
    space: &Space,
    context: &mut impl Context,
    frame: &mut [f64],
) -> Result<Option<Process>> {
    check_matrix(rules, context, frame)?;
    let (mut starts, mut seen) = (Vec::new(), 0);
    for (key, probability) in initial(rules, &space.packing, context, frame)? {
        // The same states in the same order, or the numbering would depend on earlier runs.
        match space.keys.get_index_of(&key).filter(|state| *state <= seen && *state < space.starts) {
            Some(state) => starts.push((state as u32, probability)),
            None => return Ok(None),
        }
        seen = seen.max(starts[starts.len() - 1].0 as usize + 1);
    }
    if seen < space.starts {
        return Ok(None);
    }
    let mut scale = Scale {
        rules,
        space,
        rates: Vec::with_capacity(space.graph.edges()),
        stay: Vec::new(),
        weights: rules.has_clocks().then(Vec::new),
        next_target: 0,
    };
    for state in 0..space.states() {
        if !scale.weigh_state(state, context, frame).map_err(|error| space.in_state(error, state, rules))? {
            return Ok(None);
        }
    }
    if let Some(weights) = scale.weights {
        return clocks::process(rules, space, &weights, starts, context, frame).map(Some);
    }
    let stay = rules.is_discrete.then_some(scale.stay);
    Ok(Some(Chain { graph: space.graph.clone(), rates: scale.rates, initial: starts, stay }.into()))
}

struct Scale<'a> {
    rules: &'a Rules,
    space: &'a Space,
    rates: Vec<f64>,
    stay: Vec<f64>,
    /// In a model with clocks, the weight of every branch, taken or not.
    weights: Option<Vec<f64>>,
    next_target: usize,
}

impl Scale<'_> {
    fn weigh_state(&mut self, state: usize, context: &mut impl Context, frame: &mut [f64]) -> Result<bool> {
        let Space { packing, keys, targets, .. } = self.space;
        packing.unpack(keys[state], frame);
        let (mut total, mut stay) = (0.0, 0.0);
        for instance in self.space.enabled_in(state) {
            let transition = self.space.bind(*instance, self.rules, frame);
            let rate = transition.rate(self.rules.is_discrete, context, frame)?;
            let mut taken = 0.0;
            for branch in &transition.branches {
                let share = if rate > 0.0 { branch.probability(context, frame)? } else { 0.0 };
                let target = targets[self.next_target];
                self.next_target += 1;
                taken += share;
                self.weights.iter_mut().for_each(|weights| weights.push(rate * share));
                if let Some(probability) = branch.probability.as_ref().filter(|_| taken > 1.0 + SUM_TOLERANCE) {
                    return Err(above_one(&probability.place, "the branches' probabilities", taken));
                }
                match target {
                    _ if (share == 0.0) != (target == UNTAKEN) => return Ok(false),
                    UNTAKEN => {}
                    _ if target as usize == state => stay += rate * share,
                    _ if rate * share < f64::MIN_POSITIVE => {
                        return Err(transition.timing.place.error("a branch of this is below 1e-308"));
                    }
                    _ => self.rates.push(rate * share),
                }
            }
            total += rate;
            stay += rate * remainder(taken);
            if self.rules.is_discrete && total > 1.0 + SUM_TOLERANCE {
                return Err(above_one(&transition.timing.place, "the probabilities of a step", total));
            }
        }
        if self.rules.is_discrete {
            self.stay.push(stay + remainder(total));
        }
        Ok(true)
    }
}

/// What some probabilities leave over. What only rounding leaves is nothing.
pub(crate) fn remainder(total: f64) -> f64 {
    if 1.0 - total > 4.0 * f64::EPSILON { 1.0 - total } else { 0.0 }
}

fn above_one(place: &Place, what: &str, total: f64) -> Error {
    place.error(format!("{what} come to {} with this one, which is above 1", number::brief(total, 12)))
}

/// Checks every row, reachable or not, since a matrix is entered as it is printed.
pub(crate) fn check_matrix(rules: &Rules, context: &mut impl Context, frame: &mut [f64]) -> Result<()> {
    let (what, wanted) = if rules.is_discrete { ("probability", 1.0) } else { ("rate", 0.0) };
    for (from, row) in rules.matrix.iter().enumerate() {
        frame[0] = from as f64;
        let (mut total, mut size) = (0.0, 0.0);
        for (to, entry) in row.iter().enumerate().filter_map(|(to, entry)| Some((to, entry.as_ref()?))) {
            let value = if to == from && !rules.is_discrete {
                entry.number(context, frame)
            } else {
                weight(entry, what, context, frame)
            };
            let value = value.map_err(|error| error.in_state(rules.states[from].clone()))?;
            (total, size) = (total + value, size + value.abs());
        }
        if let Some(diagonal) =
            row[from].as_ref().filter(|_| !total.is_finite() || (total - wanted).abs() > SUM_TOLERANCE * size)
        {
            let message =
                format!("the row of `{}` sums to {}, not to {wanted}", rules.states[from], number::brief(total, 12));
            return Err(diagonal.place.error(message).hint("write `rest` on the diagonal to have it inferred"));
        }
    }
    Ok(())
}
