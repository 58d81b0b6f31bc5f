//! How far an expression moves when one input does, for a tornado chart.

use relitab_base::Result;
use relitab_expr::{Code, Context, Doubles, Frame, Interpreter, Op, TrialCodes, Value};
use relitab_laws::normal_scores;

use super::evaluator::Evaluator;
use super::trials_draws::{Draws, drawn, shaped};

/// The levels of the two quantiles to which an uncertain name is set.
const LEVELS: [f64; 2] = [0.05, 0.95];
/// A parameter that makes an error when it is moved by this share must be whole.
const NUDGE: f64 = 1.234e-6;

/// The values of an expression with one input low and with it high, and all others as usual.
#[derive(Debug, Clone)]
pub struct Swing {
    pub name: String,
    /// The position of the input in its list, from 1, if it is an item.
    pub position: Option<usize>,
    pub values: [f64; 2],
}

impl Evaluator<'_> {
    /// The swing of each uncertain name in the trials that are the expression `id`.
    pub(crate) fn swings_of_draws(&mut self, mut id: usize) -> Result<Vec<Swing>> {
        let program = self.program;
        let calculation = loop {
            match &program.code(id).op {
                Op::Global(inner) => id = *inner,
                Op::Calculus(calculation) => break calculation,
                _ => unreachable!("it is a question to `law_of`"),
            }
        };
        let codes = TrialCodes::of(calculation);
        let (draws, mut swings) = (Draws::of(self, &codes)?, Vec::new());
        for name in &draws.names {
            let place = &name.law.place;
            let usual = self.global(name.id, place)?;
            for moved in 0..usual.numbers().len() {
                let mut at_a_level = |level: f64| {
                    let mut numbers = usual.numbers().into_iter().enumerate();
                    let value = shaped(&name.laws, place, &mut |law| match numbers.next() {
                        Some((position, usual)) if position != moved => Ok(*usual),
                        _ => Ok(drawn(law.at_score(normal_scores([level])[0]))),
                    })?;
                    draws.in_a_trial(self, |evaluator| {
                        evaluator.point.bound.push((name.id, value));
                        evaluator.number_of(codes.body)
                    })
                };
                let values = [at_a_level(LEVELS[0])?, at_a_level(LEVELS[1])?];
                let position = matches!(usual, Value::List(_)).then_some(moved + 1);
                swings.push(Swing { name: program.globals[name.id].name.clone(), position, values });
            }
        }
        Ok(swings)
    }

    /// The swing of each number behind the expression `id` that is given outright and need not be whole, by a share of
    /// itself to each side.
    pub(crate) fn swings_of_parameters(&mut self, id: usize, share: f64) -> Result<Vec<Swing>> {
        let (program, mut swings) = (self.program, Vec::new());
        let behind = program.globals_behind(id);
        for (parameter, name) in
            program.parameters().filter(|(parameter, _)| behind.contains(parameter) && program.is_an_input(*parameter))
        {
            let Some(usual) = self.known_number(parameter) else { continue };
            let times = |factor: f64| {
                let mut evaluator = self.sibling();
                evaluator.pin(parameter, factor * usual);
                evaluator.number_of(program.code(id))
            };
            if times(1.0 + NUDGE).or_else(|_| times(1.0 - NUDGE)).is_ok() {
                let moved = |factor: f64| {
                    times(factor)
                        .map_err(|error| error.continued(&format!(", where `{name}` is {factor} times its value")))
                };
                swings.push(Swing {
                    name: name.to_owned(),
                    position: None,
                    values: [moved(1.0 - share)?, moved(1.0 + share)?],
                });
            }
        }
        Ok(swings)
    }

    fn number_of(&mut self, code: &Code) -> Result<f64> {
        Ok(Interpreter::new(&Doubles, self, Frame::default()).number(code)?.value)
    }
}
