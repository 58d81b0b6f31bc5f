//! PRISM's filters, which make one number of the values that an expression has in a set of states.

use relitab_arithmetic::Bounded;
use relitab_base::{Error, Result, number};
use relitab_expr::{Arithmetic, Call, Doubles, Interpreter, MAX, MIN, Operands};
use relitab_measures::Filter;

use super::from_each::FromEach;

/// The most states that a filter prints. A longer listing would help nobody.
const MAX_LISTED: usize = 1000;

/// The states of a filter's set, and the expression's value in each.
struct FilteredStates {
    states: Vec<usize>,
    values: Vec<Bounded>,
}

/// The number that a filter makes of its expression's values in its set of states.
pub fn value(model: &FromEach, filter: Filter, call: &Call, run: &mut Interpreter<Doubles>) -> Result<Bounded> {
    let members = FilteredStates::of(model, filter, call, run)?;
    let (values, count) = (&members.values, Bounded::exact(members.states.len() as f64));
    let sum = || values.iter().fold(Bounded::exact(0.0), |sum, value| sum.plus(*value));
    let holding = values.iter().filter(|value| value.value != 0.0).count();
    Ok(match filter {
        Filter::Least | Filter::WhereLeast | Filter::Greatest | Filter::WhereGreatest => members.extreme(filter)?,
        Filter::Count => Bounded::exact(holding as f64),
        Filter::Sum => sum(),
        Filter::Mean => sum().over(count),
        Filter::All => Bounded::exact(f64::from(holding == values.len())),
        Filter::Any => Bounded::exact(f64::from(holding > 0)),
        Filter::First | Filter::Only | Filter::Listing | Filter::ListingNonZero => values[0],
        Filter::Common => members.common()?,
    })
}

/// The values of a filter that stands within an expression over states, in each of some states.
pub fn in_states(
    model: &FromEach,
    states: &[usize],
    filter: Filter,
    call: &Call,
    run: &mut Interpreter<Doubles>,
) -> Result<Vec<Bounded>> {
    if !filter.reads_the_state() {
        return Ok(vec![value(model, filter, call, run)?; states.len()]);
    }
    let members = FilteredStates::of(model, filter, call, run)?;
    if let Filter::Listing | Filter::ListingNonZero = filter {
        call.warning.get_or_init(|| Error::input(members.listing(model, filter)));
        return model.in_states(states, &call.arguments[0], call.first_slot, run);
    }
    let extreme = members.extreme(filter)?;
    let attains =
        |state: &usize| members.states.binary_search(state).is_ok_and(|row| are_equal(members.values[row], extreme));
    Ok(states.iter().map(|state| Bounded::exact(f64::from(attains(state)))).collect())
}

/// Whether two numbers are equal, as far as their bounds tell.
fn are_equal(first: Bounded, second: Bounded) -> bool {
    first.value == second.value || first.overlaps(second)
}

fn shown(value: Bounded) -> String {
    number::brief(value.value, number::known_digits(value.value, value.radius()).clamp(1, number::USUAL_DIGITS))
}

impl FilteredStates {
    fn of(model: &FromEach, filter: Filter, call: &Call, run: &mut Interpreter<Doubles>) -> Result<Self> {
        let [expression, set] = [0, 1].map(|position| &call.arguments[position]);
        let holds = model.in_all_states(set, call.first_slot, run)?.values;
        let mut states: Vec<usize> = (0..holds.len()).filter(|state| holds[*state] != 0.0).collect();
        match (filter, states.len()) {
            (_, 0) => return Err(set.place.error("no reachable state satisfies this filter")),
            (Filter::Only, count @ 2..) => {
                let error = set.place.error(format!("this filter needs one state, but {count} satisfy it"));
                return Err(error.hint("the filters `min`, `max` and `avg` take several"));
            }
            (Filter::First, _) => {
                states = Vec::from_iter(states.into_iter().min_by_key(|state| model.built().states.variables(*state)))
            }
            _ => {}
        }
        Ok(Self { values: model.in_states(&states, expression, call.first_slot, run)?, states })
    }

    fn extreme(&self, filter: Filter) -> Result<Bounded> {
        let function = if matches!(filter, Filter::Least | Filter::WhereLeast) { &MIN } else { &MAX };
        Doubles.call(function, Operands { law: None, numbers: &self.values })
    }

    /// The value that all the states share. Fails if their values differ.
    fn common(&self) -> Result<Bounded> {
        let (least, greatest) = (self.extreme(Filter::Least)?, self.extreme(Filter::Greatest)?);
        if are_equal(least, greatest) {
            return Ok(least.widened(if least.value == greatest.value { 0.0 } else { greatest.value - least.value }));
        }
        let (count, least, greatest) = (self.states.len(), shown(least), shown(greatest));
        let error =
            Error::input(format!("this is no single number: in {count} states, it ranges from {least} to {greatest}"));
        Err(error.hint(r#"ask for one with a filter, such as `filter(max, …, "init")`"#))
    }

    /// The text that a printing filter shows, with the states in the order of their variables' values.
    fn listing(&self, model: &FromEach, filter: Filter) -> String {
        let rows =
            self.states.iter().zip(&self.values).filter(|(_, value)| filter == Filter::Listing || value.value != 0.0);
        let mut rows: Vec<_> = rows.map(|(state, value)| (*state, *value)).collect();
        rows.sort_by_cached_key(|(state, _)| model.built().states.variables(*state));

        let mut lines = vec![format!("a filter prints {}", number::counted(rows.len(), "state", "states"))];
        lines.extend(rows.iter().take(MAX_LISTED).map(|(state, value)| {
            format!("  {}: {}", model.built().states.describe(*state, model.rules), shown(*value))
        }));
        lines.extend((rows.len() > MAX_LISTED).then(|| "  …".to_owned()));
        lines.join("\n")
    }
}
