//! Translates a `ctmc` or `dtmc` in the PRISM language into a model of variables, and its properties into measures.
//!
//! `syntax` parses the files, and `resolver` resolves their names. `module`, `assembly` and `compose` turn the modules
//! into the transitions of one chain. `property` translates the properties.
//!
//! Formulas, defined constants, labels and rewards all become labels. An undefined constant stays a free name, and so
//! is a parameter of the spec.

mod assembly;
mod built_in;
mod compose;
mod definitions;
mod functions;
mod module;
mod property;
mod resolver;
mod rewards;
mod starts;
mod syntax;

pub use starts::START_COMMENT;

use relitab_base::{Result, Text};
use relitab_expr::{Ast, StateNames, quoted_name};

use self::compose::{CHOICES, ParallelSystem};
use self::module::PrismModule;
use crate::types::model::chain::{Assignment, Assignments, Branch, ChainDescription, Start};
use crate::types::model::coverage::Coverage;
use crate::types::prism::scope::{Declaration, PrismScope};
use crate::types::prism::vocabulary::Vocabulary;
use assembly::Assembly;
use definitions::{constants, declared_twice, labels};
use resolver::{PrismResolver, Site};
use syntax::file::{PrismFile, VariableDeclaration};

/// A variable, with the site of its declaration and the index of its module, unless it is global.
type Declared<'f> = (&'f VariableDeclaration, Site<'f>, Option<usize>);

/// Reads a PRISM model into its names, its chain, and what its properties can name.
pub(super) fn read(name: &Text, text: &Text) -> Result<(StateNames, ChainDescription, Vocabulary)> {
    let file = PrismFile::read(text)?;
    let modules = (0..file.modules.len()).map(|index| PrismModule::new(index, &file)).collect::<Result<Vec<_>>>()?;
    let locals = modules
        .iter()
        .enumerate()
        .flat_map(|(index, module)| module.variables.iter().map(move |variable| (variable, module.site, Some(index))));
    let variables: Vec<Declared> =
        file.globals.iter().map(|variable| (variable, Site::STATE, None)).chain(locals).collect();
    if variables.is_empty() {
        return Err(text.part(&text.value[..0]).error("this PRISM file declares no variable"));
    }

    let scope = declare(&file, &variables)?;
    let (resolver, mut names) = (&mut PrismResolver::new(&scope), StateNames::default());
    names.variables = variables.iter().map(|(variable, site, _)| site.renamed(&variable.name).value.clone()).collect();
    let mut chain = states(&file, &variables, resolver)?;

    let system = compose(&file, &modules, resolver, &mut names)?;
    add_labels(&mut names, &file, &system, resolver)?;
    if system.is_discrete {
        names.labels.insert(CHOICES.to_owned(), system.choices(&name.place));
    }
    chain.transitions = system.into_transitions()?;
    chain.coverage = Coverage::new(chain.transitions.len());
    for label in built_in::NAMES {
        names
            .implied
            .extend(built_in::label(label, &chain, &names, &name.place).map(|ast| (quoted_name("label", label), ast)));
    }

    let rewards = file.rewards.iter().map(|(name, _)| name.value.clone()).collect();
    Ok((names, chain, Vocabulary { scope, rewards, ..Vocabulary::default() }))
}

fn declare(file: &PrismFile, variables: &[Declared]) -> Result<PrismScope> {
    let mut scope = PrismScope::default();
    scope.declare_constants(&file.constants)?;
    file.formulas.iter().try_for_each(|(name, body)| scope.declare(name, Declaration::Formula(body.clone())))?;
    for (index, (variable, site, module)) in variables.iter().enumerate() {
        scope.declare(
            site.renamed(&variable.name),
            Declaration::Variable { index, module: *module, kind: variable.kind },
        )?;
    }
    Ok(scope)
}

/// A chain with its ranges and its initial states, and no transitions yet.
fn states(file: &PrismFile, variables: &[Declared], resolver: &mut PrismResolver) -> Result<ChainDescription> {
    let mut chain = ChainDescription {
        is_discrete: file.is_discrete,
        shares_steps_equally: file.is_discrete,
        ..ChainDescription::default()
    };
    let mut set = Assignments::new();
    for (index, (variable, site, _)) in variables.iter().enumerate() {
        let mut constant = |ast: &Ast| resolver.resolve(ast, Site { has_state: false, ..*site });
        chain.ranges.push((constant(&variable.range.0)?, constant(&variable.range.1)?));
        chain.unbounded.extend(variable.is_unbounded.then_some(index));
        match (&variable.initial, &file.initial) {
            (Some(value), Some(_)) => {
                return Err(value.place.error("beside `init … endinit`, a variable takes no `init` of its own"));
            }
            (Some(value), None) => set.push(Assignment::new(index, constant(value)?)),
            (None, _) => set
                .extend(variable.is_unbounded.then(|| Assignment::new(index, Ast::number(0.0, &variable.name.place)))),
        }
    }

    match &file.initial {
        None => chain.starts.push(Start { loops: Vec::new(), branch: Branch { probability: None, set } }),
        Some(condition) => match starts::listed(condition, variables.len(), resolver) {
            Some(starts) => chain.starts = starts,
            None => chain.initial_condition = Some(resolver.resolve(condition, Site::STATE)?),
        },
    }
    Ok(chain)
}

fn compose(
    file: &PrismFile,
    modules: &[PrismModule],
    resolver: &mut PrismResolver,
    names: &mut StateNames,
) -> Result<ParallelSystem> {
    let mut assembly = Assembly { modules: Vec::new(), systems: &file.systems, actions: Default::default() };
    for ((name, _), module) in file.modules.iter().zip(modules) {
        let behaviour = module.behaviour(file.is_discrete, resolver, &mut names.implied)?;
        assembly.actions.extend(behaviour.actions().cloned());
        assembly.modules.push((name, Some(behaviour)));
    }
    let behaviour = assembly.whole()?;

    let mut rewarded = file.rewards.iter().flat_map(|(_, items)| items).filter_map(|item| item.on.as_ref()?.as_ref());
    rewarded.try_for_each(|action| assembly.check_action(action))?;
    Ok(ParallelSystem { is_discrete: file.is_discrete, behaviour })
}

fn add_labels(
    names: &mut StateNames,
    file: &PrismFile,
    system: &ParallelSystem,
    resolver: &mut PrismResolver,
) -> Result<()> {
    let mut definitions = constants(&file.constants, names, resolver)?;
    for (name, body) in &file.formulas {
        definitions.push((name.clone(), resolver.resolve(body, Site::STATE)?));
    }
    definitions.extend(labels(&file.labels, resolver)?);
    for (name, items) in &file.rewards {
        let [of_states, all] = rewards::rates(items, &name.place, system, resolver)?;
        names.implied.insert(quoted_name("state_reward", &name.value), of_states);
        definitions.push((name.reading(quoted_name("reward", &name.value)), all));
    }

    for (name, value) in definitions {
        if names.labels.insert(name.value.clone(), value).is_some() {
            return Err(declared_twice(&name));
        }
    }
    Ok(())
}
