//! Compiles the questions to `law_of`.

use relitab_base::{Error, Result, Text};

use super::{Compiler, NameScope};
use crate::code::{Calculation, Code, Op, Target};
use crate::syntax::{Ast, LAW_OF, LawQuestion, Operation, Syntax, TRIAL};

/// The parts of a `Calculation` whose operation is `Operation::Trials`.
pub struct TrialCodes<'c> {
    /// The axis that tells one trial from another.
    pub axis: usize,
    /// The order, the threshold or the level, for a question that has one.
    pub argument: Option<&'c Code>,
    /// The globals that are drawn; none stands for all.
    pub chosen: Vec<usize>,
    pub body: &'c Code,
}

impl<'c> TrialCodes<'c> {
    /// The parts of such a calculation.
    pub fn of(calculation: &'c Calculation) -> Self {
        let ([argument, chosen, body], [(_, Target::Parameter { axis, .. })]) =
            (&calculation.parts[..], &calculation.variables[..])
        else {
            unreachable!("trials have these parts")
        };
        let id = |code: &Code| if let Op::Global(id) = code.op { Some(id) } else { None };
        Self {
            axis: *axis,
            argument: argument.children().first(),
            chosen: chosen.children().iter().filter_map(id).collect(),
            body,
        }
    }
}

/// The error of a `law_of` that stands anywhere else than in a question.
pub(super) fn misplaced(name: &Text) -> Error {
    let questions = LawQuestion::ALL.map(|(_, name, _)| name).join("`, `");
    name.error(format!("`{LAW_OF}` is known only by trials, so it can stand only in `{questions}`"))
        .hint(format!("write `mean({LAW_OF}(e))`, or `quantile({LAW_OF}(e), 0.95)`"))
}

impl Compiler<'_, '_> {
    /// Compiles `question(law_of(…), …)`, where a parameter may stand for the `law_of`; `None` for any other call.
    pub(super) fn question_to_trials(&mut self, name: &Text, arguments: &[(Option<Text>, Ast)]) -> Result<Option<Op>> {
        let is_it = |(_, known, count): &(LawQuestion, &str, usize)| *known == name.value && *count == arguments.len();
        let (Some((question, ..)), [(None, law), others @ ..]) = (LawQuestion::ALL.into_iter().find(is_it), arguments)
        else {
            return Ok(None);
        };
        if self.names.functions().contains_key(LAW_OF) || others.iter().any(|(named, _)| named.is_some()) {
            return Ok(None);
        }
        let (chosen, body) = match &law.syntax {
            Syntax::Name(own)
                if !self.is_local(own)
                    && let Some(definition) = self.names.law_of_named(own) =>
            {
                let (around, in_measure) = (std::mem::take(&mut self.scopes), std::mem::take(&mut self.in_measure));
                let parts = self.law_of(definition);
                (self.scopes, self.in_measure) = (around, in_measure);
                parts?
            }
            _ if law.as_a_law_of().is_some() => self.law_of(law)?,
            _ => return Ok(None),
        };
        let list = |items: Vec<Code>| Code { op: Op::List(items), place: law.place.clone() };
        let parts = vec![list(self.each(others.iter().map(|(_, value)| value))?), list(chosen), body];
        let variables = vec![(TRIAL.to_owned(), self.new_parameter(&name.reading(TRIAL))?.1)];
        Ok(Some(self.calculation(Operation::Trials(question), variables, parts, &name.place.through(&law.place))))
    }

    fn is_local(&self, name: &str) -> bool {
        self.scopes.iter().any(|scope| match scope {
            NameScope::Local(local, _) | NameScope::Parameter(local, _) | NameScope::Argument(local, _) => {
                local == name
            }
            NameScope::State(..) | NameScope::Constants(_) => false,
        })
    }

    /// The names that a `law_of` lists, and its body.
    fn law_of(&mut self, law: &Ast) -> Result<(Vec<Code>, Code)> {
        let arguments = law.as_a_law_of().filter(|all| all.iter().all(|(named, _)| named.is_none()));
        let Some([(_, body), chosen @ ..]) = arguments else {
            let error = law.place.error(format!("these are not the arguments of `{LAW_OF}`"));
            return Err(error.hint(format!("write `{LAW_OF}(e)`, or `{LAW_OF}(e, q, …)` to draw only some names")));
        };
        let chosen = chosen.iter().map(|(_, name)| self.uncertain_name(name)).collect::<Result<_>>()?;
        Ok((chosen, self.compile(body)?))
    }

    fn uncertain_name(&mut self, ast: &Ast) -> Result<Code> {
        let name = match &ast.syntax {
            Syntax::Name(name) => name.clone(),
            Syntax::Member { owner, member } => format!("{}.{}", owner.value, member.value),
            _ => ast.written(),
        };
        let known = self.names.uncertain_names();
        let id = known.contains(&name.as_str()).then(|| self.names.global(&name, false)).flatten();
        let id = id.ok_or_else(|| ast.place.error(format!("`{name}` is no uncertain name")).suggest(&name, known))?;
        Ok(Code { op: Op::Global(id), place: ast.place.clone() })
    }
}
