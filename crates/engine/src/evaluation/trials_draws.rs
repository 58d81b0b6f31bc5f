//! The uncertain names that some trials draw, and the values that a point of scores gives them.

use relitab_arithmetic::{Bounded, Origin};
use relitab_base::{Place, Result, number};
use relitab_expr::{Code, Doubles, Frame, InexactLaw, Interpreter, TrialCodes, Value};
use relitab_laws::{Law, ScoreMap};
use relitab_models::Setting;

use super::evaluator::Evaluator;

/// A message shows so many drawn values at most.
const MAX_SHOWN: usize = 12;

/// One uncertain name.
pub(super) struct Draw<'p> {
    pub id: usize,
    pub law: &'p Code,
    /// Its laws outside a trial, which are a list of them for a list of draws.
    pub laws: Value<Bounded>,
    /// Whether its law reads another name that is drawn.
    is_conditional: bool,
}

/// The names that are drawn, each after those that its law reads.
pub(super) struct Draws<'p> {
    pub names: Vec<Draw<'p>>,
    /// The law of each dimension outside a trial.
    pub maps: Vec<ScoreMap>,
    /// The axis that tells one trial from another.
    pub axis: usize,
}

/// A value of the shape of some laws, with a number for each law in turn.
pub(super) fn shaped<N>(
    laws: &Value<Bounded>,
    place: &Place,
    next: &mut impl FnMut(&Law) -> Result<N>,
) -> Result<Value<N>> {
    match laws {
        Value::List(items) => {
            items.iter().map(|item| shaped(item, place, next)).collect::<Result<_>>().map(Value::List)
        }
        _ => next(InexactLaw::of(Some(&*laws.clone().distribution(place)?))?.law).map(Value::Number),
    }
}

/// A drawn number. It counts as solved, so that no cancellation in a trial is settled in exact arithmetic.
pub(super) fn drawn(value: f64) -> Bounded {
    Bounded::new(value, 0.0, Origin::Solved)
}

fn laws_of(evaluator: &mut Evaluator, law: &Code) -> Result<Value<Bounded>> {
    Interpreter::new(&Doubles, evaluator, Frame::default()).value(law)
}

impl<'p> Draws<'p> {
    /// The uncertain names behind a body that are chosen, and that the run has not fixed.
    pub fn of(evaluator: &mut Evaluator<'p>, codes: &TrialCodes) -> Result<Self> {
        let (program, mut all) = (evaluator.program, Vec::new());
        for (id, law) in program.uncertain_behind(codes.body) {
            let read = Vec::from_iter(program.uncertain_behind(law).into_iter().map(|(id, _)| id));
            let is_fixed = !read.contains(&id) && program.is_set_at(id, &evaluator.point);
            if !is_fixed && (codes.chosen.is_empty() || codes.chosen.contains(&id)) {
                all.push((id, law, Vec::from_iter(read.into_iter().filter(|other| *other != id))));
            }
        }
        all.sort_by_key(|(.., read)| read.len());

        let mut draws = Self { names: Vec::new(), maps: Vec::new(), axis: codes.axis };
        for (id, law, read) in all {
            let is_conditional = draws.names.iter().any(|earlier| read.contains(&earlier.id));
            let laws = laws_of(evaluator, law)?;
            shaped(&laws, &law.place, &mut |law| {
                draws.maps.push(ScoreMap::new(law.clone()));
                Ok(())
            })?;
            draws.names.push(Draw { id, law, laws, is_conditional });
        }
        Ok(draws)
    }

    /// The number of scores of one trial.
    pub fn dimensions(&self) -> usize {
        self.maps.len()
    }

    /// Whether each dimension has one law in all trials.
    pub fn are_independent(&self) -> bool {
        self.names.iter().all(|name| !name.is_conditional)
    }

    /// Forgets all that depends on the drawn values.
    fn start_a_trial(&self, evaluator: &mut Evaluator) {
        evaluator.trial_memo.count += 1;
        evaluator.set(self.axis, Setting::Expression(evaluator.trial_memo.count));
    }

    /// Does some work inside a trial, for which it may bind the names.
    pub fn in_a_trial<'e, T>(&self, evaluator: &mut Evaluator<'e>, work: impl FnOnce(&mut Evaluator<'e>) -> T) -> T {
        let depth = evaluator.point.bound.len();
        self.start_a_trial(evaluator);
        let result = work(evaluator);
        evaluator.point.bound.truncate(depth);
        evaluator.set(self.axis, Setting::UNSET);
        result
    }

    /// Gives the names their values at a point, inside a trial.
    pub fn bind(&self, evaluator: &mut Evaluator, scores: &[f64]) -> Result<()> {
        let mut first = 0;
        for Draw { id, law, laws, is_conditional } in &self.names {
            let (mut next, mut end) = (first, first);
            let mut value = shaped(laws, &law.place, &mut |_| {
                end += 1;
                Ok(drawn(self.maps[end - 1].at(scores[end - 1])))
            })?;
            if *is_conditional {
                self.start_a_trial(evaluator);
                value = shaped(&laws_of(evaluator, law)?, &law.place, &mut |law| {
                    next += 1;
                    Ok(drawn(law.at_score(scores[next.min(end).max(1) - 1])))
                })?;
                if next != end {
                    return Err(law.place.error("the number of these draws must not depend on another draw"));
                }
            }
            evaluator.point.bound.push((*id, value));
            first = end;
        }
        self.start_a_trial(evaluator);
        Ok(())
    }

    /// The values that the present trial has drawn, as a message shows them.
    pub fn shown(&self, evaluator: &Evaluator) -> String {
        let of_a_name = |Draw { id, .. }: &Draw| {
            let (_, value) = evaluator.point.bound.iter().rfind(|(bound, _)| bound == id)?;
            let numbers = at_most(
                value.numbers().iter().map(|number| number::brief(number.value, number::USUAL_DIGITS)).collect(),
            );
            let name = &evaluator.program.globals[*id].name;
            Some(if matches!(value, Value::List(_)) {
                format!("{name} = [{numbers}]")
            } else {
                format!("{name} = {numbers}")
            })
        };
        at_most(self.names.iter().filter_map(of_a_name).collect())
    }
}

/// Some items between commas, with an ellipsis for those beyond `MAX_SHOWN`.
fn at_most(mut items: Vec<String>) -> String {
    if items.len() > MAX_SHOWN {
        items.splice(MAX_SHOWN.., ["…".to_owned()]);
    }
    items.join(", ")
}
