//! Compiles the call of an optimum, which is a `with` that takes its values from a hidden parameter.

use relitab_base::{Place, Result, Text};

use super::{Compiler, NameScope};
use crate::code::Op;
use crate::syntax::{Ast, Operation, Optimum};

/// The name of the solution in those values. No user can write it.
const SOLUTION: &str = "#solution";

impl<'s> Compiler<'_, 's> {
    /// Compiles `optimum.value(e)`.
    pub(super) fn optimum_call(&mut self, optimum: &Optimum, call: &Text, given: &[Ast], place: &Place) -> Result<Op> {
        let usage =
            format!("write `{}.{}(e)`, which is any expression at the optimum", optimum.name.value, Optimum::CALL);
        let body = match given {
            _ if call.value != Optimum::CALL => Err(call.error(format!("an optimum has no `{}`", call.value))),
            [body] => Ok(body),
            _ => Err(call.error(format!("`{}` takes one argument", call.value))),
        };
        let body = body.map_err(|error| error.hint(usage))?;

        let (solution, _) = self.new_parameter(&optimum.name.reading(optimum.solution_name()))?;
        let (mut variables, mut scopes) = (Vec::new(), vec![NameScope::Parameter(SOLUTION.to_owned(), solution)]);
        let mut values = Vec::new();
        for (position, variable) in (1..).zip(&optimum.over) {
            let (id, target) = self.new_parameter(&variable.name)?;
            variables.push((variable.name.value.clone(), target));
            scopes.push(NameScope::Parameter(variable.name.value.clone(), id));
            values
                .push(Ast::name(SOLUTION, place).indexed(&[1, position].map(|index| Ast::number(index.into(), place))));
        }
        let parts = self.with_scopes(&scopes, |compiler| compiler.each(values.iter().chain([body])))?;
        Ok(self.calculation(Operation::With, variables, parts, place))
    }
}
