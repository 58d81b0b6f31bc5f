//! Compiles what gives names other values: the forms of calculus, and a user's own functions.

use std::rc::Rc;

use relitab_base::{Place, Result, Text};

use super::{Compiler, NameScope};
use crate::code::{Calculation, Code, Op, Target};
use crate::syntax::{Ast, Calculus, LawFunction, Operation, Syntax};

/// A parameter that takes arguments.
#[derive(Debug, Clone)]
pub struct OwnFunction {
    pub name: Text,
    pub arguments: Vec<Text>,
    pub body: Ast,
}

/// An argument of a user's own function, with the names that the call could see.
///
/// A function is inlined where it is called, so that it works in every kind of number. Its argument is compiled
/// wherever the body reads it.
pub(super) struct DeferredArgument<'s> {
    value: Ast,
    scopes: Vec<NameScope<'s>>,
    in_measure: bool,
    open_definitions: Vec<(&'s String, &'s Ast)>,
}

impl OwnFunction {
    /// The function's name with those of its arguments, such as `R(n, t)`.
    pub fn heading(&self) -> String {
        let arguments: Vec<&str> = self.arguments.iter().map(|argument| argument.value.as_str()).collect();
        format!("{}({})", self.name.value, arguments.join(", "))
    }
}

impl<'s> Compiler<'_, 's> {
    /// Compiles an integral, an optimum or the like, with its variables in scope in the body.
    pub(super) fn calculus(&mut self, calculus: &Calculus, place: &Place) -> Result<Op> {
        let Calculus { operation, variables, body } = calculus;
        let (mut targets, mut parts) = (Vec::new(), Vec::new());
        for variable in variables {
            let (name, value) = (&variable.name, &variable.values[0]);
            if *operation == Operation::With
                && let Some((target, case)) = self.names.case(name, value)?
            {
                targets.push(Some(target));
                parts.push(Code { op: Op::Constant((case as f64).into()), place: value.place.clone() });
                continue;
            }
            let earlier = &variables[..targets.len()];
            let reads_an_earlier =
                || value.parts().iter().any(|part| earlier.iter().any(|other| part.is_name(&other.name.value)));
            parts.extend(self.each(&variable.values).map_err(|error| match operation {
                Operation::Expectation if reads_an_earlier() => error.hint(
                    "the variables are independent; for a law that reads one, put an `expectation` inside another",
                ),
                _ => error,
            })?);
            targets.push(match self.target(name, *operation)? {
                // The optimiser takes the body apart, and each part must still see the variables.
                None if calculus.is_a_design() => {
                    Some(self.new_parameter(&name.reading(format!("#{}", name.value)))?.1)
                }
                target => target,
            });
        }

        let (first_slot, depth) = (self.slots, self.scopes.len());
        let mut bound = Vec::new();
        for (name, target) in variables.iter().map(|variable| &variable.name.value).zip(targets) {
            if let Some(Target::Parameter { id, .. }) = target {
                self.scopes.push(NameScope::Parameter(name.clone(), id));
            }
            bound.push((name.clone(), target.unwrap_or_else(|| Target::Slot(self.enter_local(name)))));
        }
        let tails = |tails: [Ast; 2]| Ast { syntax: Syntax::List(tails.into()), place: body.place.clone() };
        parts.push(match operation {
            Operation::Law(LawFunction::Survival) => self.compile(&tails([body.complement(), body.clone()]))?,
            Operation::Law(LawFunction::Distribution) => self.compile(&tails([body.clone(), body.complement()]))?,
            _ => self.compile(body)?,
        });
        self.scopes.truncate(depth);
        self.slots = first_slot;

        let calculation = Calculation {
            operation: *operation,
            are_whole: variables.iter().map(|variable| variable.is_whole).collect(),
            variables: bound,
            parts,
            first_slot,
            in_measure: self.in_measure,
        };
        Ok(self.once_a_run(Op::Calculus(Box::new(calculation)), place))
    }

    /// The parameter that a variable sets; `None` for a variable that only the body itself can read.
    fn target(&mut self, name: &Text, operation: Operation) -> Result<Option<Target>> {
        let target = if matches!(operation, Operation::Law(_) | Operation::Life) {
            None
        } else {
            self.names.settable(name, false)?
        };
        let is_local = |scope: &NameScope| match scope {
            NameScope::Local(local, _) | NameScope::Argument(local, _) => *local == name.value,
            NameScope::State(..) | NameScope::Constants(_) | NameScope::Parameter(..) => false,
        };
        let needs_a_parameter =
            operation == Operation::With || (operation == Operation::Derivative && !self.scopes.iter().any(is_local));
        if target.is_none() && needs_a_parameter {
            return Err(name
                .error(format!("`{}` is no parameter", name.value))
                .suggest(&name.value, self.names.global_names(false)));
        }
        Ok(target)
    }

    /// The id and the target of a parameter that an expression sets, whether or not the spec defines it.
    pub(super) fn new_parameter(&mut self, name: &Text) -> Result<(usize, Target)> {
        match self.names.settable(name, true)? {
            Some(target @ Target::Parameter { id, .. }) => Ok((id, target)),
            _ => unreachable!("a new parameter can always be set"),
        }
    }

    /// Compiles a call of a user's own function, by inlining its body.
    pub(super) fn own_function(
        &mut self,
        name: &Text,
        function: &'s OwnFunction,
        given: &[(Option<Text>, Ast)],
    ) -> Result<Op> {
        if given.len() != function.arguments.len() || given.iter().any(|(named, _)| named.is_some()) {
            let error = name.error(format!("these are not the arguments of `{}`", name.value));
            return Err(error.hint(format!("it is defined as `{}`, and takes them by position", function.heading())));
        }
        let values = given.iter().map(|(_, value)| value);
        let definition = (&function.name.value, &function.body);
        if !self.sets_a_parameter(&function.body, &mut Vec::new())? {
            // Also an argument that the body never reads must make sense. Each definition is checked by itself, so
            // those further in need no check, which would double the work at each level.
            if self.inlined <= 1 {
                self.each(values.clone())?;
            }
            let scope = |(name, value): (&Text, &Ast)| self.deferred(&name.value, value.clone());
            return self.expand(definition, function.arguments.iter().zip(values).map(scope).collect(), &name.place);
        }

        // An argument must not follow a parameter that the body sets, so here each is worked out first.
        let (mut parts, mut variables, mut scopes) = (self.each(values)?, Vec::new(), Vec::new());
        for argument in &function.arguments {
            let unique = Text { value: format!("{} of {}", argument.value, name.value), ..argument.clone() };
            let (id, target) = self.new_parameter(&unique)?;
            variables.push((argument.value.clone(), target));
            scopes.push(NameScope::Parameter(argument.value.clone(), id));
        }
        parts.push(Code { op: self.expand(definition, scopes, &name.place)?, place: function.body.place.clone() });
        let with = Calculation {
            operation: Operation::With,
            are_whole: Vec::new(),
            variables,
            parts,
            first_slot: self.slots,
            in_measure: self.in_measure,
        };
        Ok(self.once_a_run(Op::Calculus(Box::new(with)), &name.place))
    }

    /// The scope in which a name stands for an expression, which sees the names that are in scope now.
    pub(super) fn deferred(&self, name: &str, value: Ast) -> NameScope<'s> {
        let (scopes, open_definitions) = (self.scopes.clone(), self.open_definitions.clone());
        let argument = DeferredArgument { value, scopes, in_measure: self.in_measure, open_definitions };
        NameScope::Argument(name.to_owned(), Rc::new(argument))
    }

    /// Whether a body, or a function that it calls, gives a parameter another value. `seen` has the functions that have
    /// been looked through.
    pub(super) fn sets_a_parameter(&mut self, body: &Ast, seen: &mut Vec<String>) -> Result<bool> {
        for part in body.parts() {
            match &part.syntax {
                Syntax::Calculus(calculus) if calculus.operation == Operation::With || calculus.is_a_design() => {
                    return Ok(true);
                }
                Syntax::Measure { model, arguments, .. }
                    if !arguments.is_empty()
                        && (self.names.fit(&model.value).is_some() || self.names.optimum(&model.value).is_some()) =>
                {
                    return Ok(true);
                }
                Syntax::Calculus(calculus) => {
                    for variable in &calculus.variables {
                        if self.target(&variable.name, calculus.operation).is_ok_and(|target| target.is_some()) {
                            return Ok(true);
                        }
                    }
                }
                Syntax::Function(name, _) if !seen.contains(&name.value) => {
                    seen.push(name.value.clone());
                    if let Some(function) = self.names.functions().get(&name.value)
                        && self.sets_a_parameter(&function.body, seen)?
                    {
                        return Ok(true);
                    }
                }
                _ => {}
            }
        }
        Ok(false)
    }

    /// Compiles an argument of a user's own function where the body reads it, with the names of the call.
    pub(super) fn argument(&mut self, argument: &DeferredArgument<'s>) -> Result<Op> {
        let scopes = std::mem::replace(&mut self.scopes, argument.scopes.clone());
        let open = std::mem::replace(&mut self.open_definitions, argument.open_definitions.clone());
        let in_measure = std::mem::replace(&mut self.in_measure, argument.in_measure);
        let code = self.inline(&argument.value);
        (self.scopes, self.open_definitions, self.in_measure) = (scopes, open, in_measure);
        Ok(code?.op)
    }
}
