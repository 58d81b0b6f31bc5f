//! Compiles the calls of a model's measures.

use std::sync::OnceLock;

use relitab_base::{Place, Result, Text};
use relitab_measures::{Measure, Quantity, Role, Sought};

use super::{Compiler, NameScope};
use crate::code::{Call, Code, Columns, Op};
use crate::syntax::{Ast, Calculus, Operation, SEQUENCE, Syntax, Variable, column_name};

/// The name of the time in the two tails of a life, which no user can write.
const AGE: &str = "#age";

/// The calculation of `model.life(target)`, whose `measure` is that name.
fn life(model: &Text, measure: &Text, target: &Ast, place: &Place) -> Calculus {
    let tail = |name: &str| {
        let arguments = vec![Ast::name(AGE, place), target.clone()];
        Ast {
            syntax: Syntax::Measure { model: model.clone(), measure: measure.reading(name), arguments },
            place: place.clone(),
        }
    };
    let ages = Variable {
        name: measure.reading(AGE),
        values: [0.0, f64::INFINITY].map(|end| Ast::number(end, place)).into(),
        is_whole: false,
    };
    let body = Ast { syntax: Syntax::List(vec![tail("reach"), tail("survival")]), place: place.clone() };
    Calculus { operation: Operation::Life, variables: vec![ages], body }
}

impl Compiler<'_, '_> {
    /// Compiles `model.measure(…)`, as a global if it reads no variable from around it.
    pub(super) fn measure(&mut self, model: &Text, measure: &Text, asts: &[Ast], place: &Place) -> Result<Op> {
        if let Some(fit) = self.names.fit(&model.value) {
            return self.fit_call(fit, measure, asts, place);
        }
        if let Some(optimum) = self.names.optimum(&model.value) {
            return self.optimum_call(optimum, measure, asts, place);
        }
        if measure.value == SEQUENCE {
            return Ok(self.compile(&self.names.sequence(model, asts, place)?)?.op);
        }
        let call = self.call(model, measure, asts, place)?;
        if let Quantity::Life = call.measure.quantity {
            return self.calculus(&life(model, measure, &asts[0], place), place);
        }
        let is_same_everywhere = call.free_slots().next().is_none();
        let code = Code { op: Op::Measure(Box::new(call)), place: place.clone() };
        Ok(if is_same_everywhere { Op::Global(self.names.hoist(code)) } else { code.op })
    }

    fn call(&mut self, model: &Text, measure: &Text, asts: &[Ast], place: &Place) -> Result<Call> {
        let (index, state) = self.names.model(model)?;
        let measure = Measure::find(&model.value, measure, asts.len())?;
        if measure.needs_parts() && state.members.is_empty() {
            let message = format!("`{}` is a measure of fault trees and block diagrams", measure.name);
            return Err(place.error(message).hint("a chain has `at(t, e)` and `steady(e)`"));
        }
        if measure.needs_a_chain() && !state.members.is_empty() {
            let message = format!("`{}` is a measure of models with `states` or `variables`", measure.name);
            return Err(place.error(message).hint("a structure has `reach(t, A)` and `first(A, B)`"));
        }

        let (first_slot, mut arguments) = (self.slots, Vec::new());
        let (mut counted, mut coefficients) = (Vec::new(), Vec::new());
        for (role, ast) in measure.roles().zip(asts) {
            if role.is_over_states() {
                self.enter_state(state);
            } else {
                self.scopes.push(NameScope::Constants(state));
            }
            if role == Role::Reward && measure.counts_firings() {
                let reward = self.counting_reward(ast, state)?;
                arguments.push(reward.over_time);
                (counted, coefficients) = reward.coefficients.into_iter().unzip();
            } else {
                arguments.push(self.compile(ast)?);
            }
            self.leave();
        }
        arguments.append(&mut coefficients);
        Ok(Call {
            model: index,
            measure,
            arguments,
            counted,
            first_slot,
            in_measure: self.in_measure,
            warning: OnceLock::new(),
        })
    }

    /// Compiles an argument over states that reads other measures, each of which gets a slot for its value.
    pub(super) fn columns(&mut self, calls: &[(Sought, Ast)], body: &Ast) -> Result<Op> {
        let mut parts = Vec::new();
        for (_, Ast { syntax, place }) in calls {
            let Syntax::Measure { model, measure, arguments } = syntax else { unreachable!("a column is a measure") };
            let call = self.call(model, measure, arguments, place)?;
            parts.push(Code { op: Op::Measure(Box::new(call)), place: place.clone() });
        }

        let first_slot = self.slots;
        for index in 0..calls.len() {
            self.enter_local(&column_name(index));
        }
        parts.push(self.compile(body)?);
        for _ in calls {
            self.leave();
        }
        let wanted = calls.iter().map(|(sought, _)| *sought).collect();
        Ok(Op::Columns(Box::new(Columns { first_slot, wanted, parts })))
    }
}
