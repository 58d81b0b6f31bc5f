//! Translates a `ctmc` or `dtmc` in the PRISM language into a model of variables.
//!
//! Formulas, defined constants, labels and rewards all become labels. An undefined constant stays a
//! free name, and so is a parameter of the spec.

mod compose;
mod expression;
mod file;
mod scope;
mod token;

use self::compose::{CHOICES, Choice, System, both, only_if, sum};
use self::file::{Body, Command, File, Reward, Variable};
use self::scope::{Meaning, Scope, Site};
use super::coverage::Coverage;
use super::model::{Assignments, Branch, Chain, Start};
use crate::error::{Result, Text};
use crate::expr::{Ast, Operator, StateNames, Syntax, quoted_name};

/// A module's own declarations, or those of the one that it renames.
struct Module<'f> {
    variables: &'f [Variable],
    commands: &'f [Command],
    site: Site<'f>,
}

pub(super) fn read(name: &Text, text: &Text) -> Result<(StateNames, Chain)> {
    let file = File::read(text)?;
    let modules = (0..file.modules.len()).map(|index| Module::new(index, &file)).collect::<Result<Vec<_>>>()?;
    let locals = modules
        .iter()
        .enumerate()
        .flat_map(|(index, module)| module.variables.iter().map(move |variable| (variable, module.site, Some(index))));
    let variables: Vec<_> = file.globals.iter().map(|variable| (variable, Site::STATE, None)).chain(locals).collect();
    if variables.is_empty() {
        return Err(name.error("this PRISM file declares no variable"));
    }
    let (mut names, mut scope) = (StateNames::default(), Scope::default());
    file.constants.iter().try_for_each(|constant| scope.declare(&constant.name, Meaning::Constant(constant)))?;
    file.formulas.iter().try_for_each(|(name, body)| scope.declare(name, Meaning::Formula(body)))?;
    for (index, (variable, site, module)) in variables.iter().enumerate() {
        scope.declare(site.renamed(&variable.name), Meaning::Variable(index, *module))?;
        names.variables.push(site.renamed(&variable.name).value.clone());
    }
    let mut chain = Chain { is_discrete: file.is_discrete, has_one_timing: file.is_discrete, ..Chain::default() };
    let mut set = Assignments::new();
    for (index, (variable, site, _)) in variables.iter().enumerate() {
        let constant = |ast: &Ast| scope.resolve(ast, Site { has_state: false, ..*site });
        chain.ranges.push((constant(&variable.range.0)?, constant(&variable.range.1)?));
        set.extend(variable.initial.as_ref().map(constant).transpose()?.map(|value| (index, value)));
    }
    chain.starts.push(Start { loops: Vec::new(), branch: Branch { probability: None, set } });
    let mut system = System::new(file.is_discrete);
    for (index, module) in modules.iter().enumerate() {
        for command in module.commands {
            let action = command.action.as_ref().map(|action| module.site.renamed(action).value.clone());
            system.add(action, index, module.choice(index, command, &scope)?);
        }
    }
    chain.transitions = system.transitions()?;
    chain.coverage = Coverage::new(chain.transitions.len());
    add_labels(&mut names, name, &file, &scope, &system)?;
    Ok((names, chain))
}

fn add_labels(names: &mut StateNames, model: &Text, file: &File, scope: &Scope, system: &System) -> Result<()> {
    let mut add = |key: String, name: &Text, value: Ast| match names.labels.insert(key, value) {
        Some(_) => Err(name.error(format!("`{}` is declared twice", name.value))),
        None => Ok(()),
    };
    for name in file.constants.iter().filter(|constant| constant.value.is_some()).map(|constant| &constant.name) {
        let named = Ast { syntax: Syntax::Name(name.value.clone()), place: name.place.clone() };
        add(name.value.clone(), name, scope.resolve(&named, Site::CONSTANT)?)?;
    }
    for (name, body) in &file.formulas {
        add(name.value.clone(), name, scope.resolve(body, Site::STATE)?)?;
    }
    for (name, body) in &file.labels {
        add(quoted_name("label", &name.value), name, scope.resolve(body, Site::STATE)?)?;
    }
    for (name, items) in &file.rewards {
        let terms = items.iter().map(|item| reward(item, scope, system)).collect::<Result<Vec<_>>>()?;
        add(quoted_name("reward", &name.value), name, sum(terms, &name.place))?;
    }
    if system.is_discrete {
        add(CHOICES.to_owned(), model, system.choices(&model.place))?;
    }
    Ok(())
}

/// A reward on transitions counts as often as they happen.
fn reward(item: &Reward, scope: &Scope, system: &System) -> Result<Ast> {
    let (guard, value) = (scope.resolve(&item.guard, Site::STATE)?, scope.resolve(&item.value, Site::STATE)?);
    let Some(action) = &item.on else { return Ok(only_if(guard, value)) };
    match (system.frequency(action.as_ref().map(|name| &name.value), &value.place), action) {
        (Some(frequency), _) => Ok(only_if(guard, both(Operator::Multiply, value, frequency))),
        (None, Some(name)) => Err(name.error(format!("no command has the action `{}`", name.value))),
        (None, None) => Ok(Ast::number(0.0, &value.place)),
    }
}

impl<'f> Module<'f> {
    fn new(index: usize, file: &'f File) -> Result<Self> {
        let (name, body) = &file.modules[index];
        if file.modules[..index].iter().any(|(earlier, _)| earlier.value == name.value) {
            return Err(name.error(format!("the module `{}` is declared twice", name.value)));
        }
        let (base, renaming) = match body {
            Body::Written(variables, commands) => return Ok(Self { variables, commands, site: Site::STATE }),
            Body::Renamed(base, renaming) => (base, renaming),
        };
        let (variables, commands) = match file.modules.iter().find(|(module, _)| module.value == base.value) {
            Some((_, Body::Written(variables, commands))) => (variables, commands),
            Some(_) => return Err(base.error(format!("`{}` is itself a renamed module", base.value))),
            None => return Err(base.error(format!("there is no module `{}`", base.value))),
        };
        match variables.iter().find(|variable| !renaming.contains_key(&variable.name.value)) {
            Some(kept) => Err(name.error(format!("this module must rename the variable `{}`", kept.name.value))),
            None => Ok(Self { variables, commands, site: Site { renaming: Some(renaming), has_state: true } }),
        }
    }

    fn choice(&self, index: usize, command: &'f Command, scope: &Scope) -> Result<Choice> {
        let mut updates = Vec::new();
        for (weight, written) in &command.updates {
            let mut set = Assignments::new();
            for (name, value) in written {
                let name = self.site.renamed(name);
                let refuse = |fault: &str| Err(name.error(format!("`{}` {fault}", name.value)));
                match scope.meaning(&name.value, &name.place)? {
                    Meaning::Variable(_, Some(owner)) if owner != index => return refuse("belongs to another module"),
                    Meaning::Variable(variable, _) if set.iter().any(|(earlier, _)| *earlier == variable) => {
                        return refuse("is updated twice");
                    }
                    Meaning::Variable(variable, _) => set.push((variable, scope.resolve(value, self.site)?)),
                    _ => return refuse("is not a variable"),
                }
            }
            updates.push((scope.resolve(weight, self.site)?, set));
        }
        Ok(Choice { guard: scope.resolve(&command.guard, self.site)?, updates })
    }
}
