//! A module's commands, with their names resolved.

use indexmap::IndexMap;
use relitab_base::Result;
use relitab_expr::Ast;

use super::compose::{Choice, ProcessBehaviour};
use super::resolver::{PrismResolver, Site};
use super::syntax::file::{GuardedCommand, ModuleBody, PrismFile, VariableDeclaration};
use crate::types::model::chain::{Assignment, Assignments};
use crate::types::prism::scope::Declaration;

/// A module's own declarations, or those of the one that it renames.
pub(super) struct PrismModule<'f> {
    index: usize,
    pub variables: &'f [VariableDeclaration],
    commands: &'f [GuardedCommand],
    pub site: Site<'f>,
}

impl<'f> PrismModule<'f> {
    /// The module at an index of the file. For a renamed one, checks that its base is written out and that it renames
    /// every variable.
    pub fn new(index: usize, file: &'f PrismFile) -> Result<Self> {
        let (name, body) = &file.modules[index];
        if file.modules[..index].iter().any(|(earlier, _)| earlier.value == name.value) {
            return Err(name.error(format!("the module `{}` is declared twice", name.value)));
        }
        let (base, renaming) = match body {
            ModuleBody::Written(variables, commands) => {
                return Ok(Self { index, variables, commands, site: Site::STATE });
            }
            ModuleBody::Renamed(base, renaming) => (base, renaming),
        };
        let (variables, commands) = match file.modules.iter().find(|(module, _)| module.value == base.value) {
            Some((_, ModuleBody::Written(variables, commands))) => (variables, commands),
            Some(_) => return Err(base.error(format!("`{}` is itself a renamed module", base.value))),
            None => return Err(base.error(format!("there is no module `{}`", base.value))),
        };
        if let Some((formula, _)) = file.formulas.iter().find(|(formula, _)| renaming.contains_key(&formula.value)) {
            let error = renaming[&formula.value].error(format!("the formula `{}` cannot be renamed", formula.value));
            return Err(error.hint("it is written out first; rename the variables and constants in it"));
        }
        match variables.iter().find(|variable| !renaming.contains_key(&variable.name.value)) {
            Some(kept) => Err(name.error(format!("this module must rename the variable `{}`", kept.name.value))),
            None => Ok(Self { index, variables, commands, site: Site { renaming: Some(renaming), ..Site::STATE } }),
        }
    }

    /// The module's commands by action, with probabilities normalised in discrete time. A long sum of probabilities
    /// becomes one of the `implied` labels.
    pub fn behaviour(
        &self,
        is_discrete: bool,
        resolver: &mut PrismResolver,
        implied: &mut IndexMap<String, Ast>,
    ) -> Result<ProcessBehaviour> {
        let mut behaviour = ProcessBehaviour::default();
        for command in self.commands {
            let mut choice = self.choice(command, resolver)?;
            if is_discrete {
                choice.normalise(|total| {
                    let name = format!("sum of probabilities {}", implied.len());
                    Ast::name(&name, &implied.entry(name.clone()).or_insert(total).place)
                });
            }
            behaviour.add(command.action.as_ref().map(|action| self.site.renamed(action).value.clone()), choice);
        }
        Ok(behaviour)
    }

    fn choice(&self, command: &'f GuardedCommand, resolver: &mut PrismResolver) -> Result<Choice> {
        let mut updates = Vec::new();
        for (weight, written) in &command.updates {
            let mut set = Assignments::new();
            for (name, value) in written {
                let name = self.site.renamed(name);
                let refuse = |fault: &str| Err(name.error(format!("`{}` {fault}", name.value)));
                match *resolver.scope.meaning(&name.value, &name.place)? {
                    Declaration::Variable { module: Some(owner), .. } if owner != self.index => {
                        return refuse("belongs to another module");
                    }
                    Declaration::Variable { index, .. } if set.iter().any(|earlier| earlier.variable == index) => {
                        return refuse("is updated twice");
                    }
                    Declaration::Variable { index, .. } => {
                        set.push(Assignment::new(index, resolver.resolve(value, self.site)?))
                    }
                    _ => return refuse("is not a variable"),
                }
            }
            updates.push((resolver.resolve(weight, self.site)?, set));
        }
        Ok(Choice { guard: resolver.resolve(&command.guard, self.site)?, updates })
    }
}
