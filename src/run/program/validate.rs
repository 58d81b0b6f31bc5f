//! Checks the names of a whole spec, also in the parts that no run needs.

use std::collections::{BTreeSet, HashMap, HashSet};

use indexmap::IndexMap;

use super::resolver::find_model;
use crate::error::{Error, Errors, Place, Result, Text};
use crate::expr::{Ast, Code, Compiler, Names, StateNames, Syntax};
use crate::model::Rules;
use crate::spec::{Axis, Definitions, Spec, Timing};

/// Something that is defined, and can be read.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum Item {
    Parameter(String),
    Measure(String),
    Model(String),
}

impl Item {
    fn name(&self) -> &str {
        let (Self::Parameter(name) | Self::Measure(name) | Self::Model(name)) = self;
        name
    }
}

type Dependencies<'s> = IndexMap<Item, (&'s Place, Vec<Item>)>;

/// Accepts every name that some part of the spec defines, and notes what is read.
struct Reader<'s> {
    spec: &'s Spec,
    defined: BTreeSet<&'s str>,
    /// An experiment's measures or a formula's abbreviations, and the one being read.
    measures: Option<(&'s Definitions, &'s str)>,
    reads: Vec<Item>,
}

impl<'s> Names<'s> for Reader<'s> {
    fn global(&mut self, name: &str, in_measure: bool) -> Option<usize> {
        let is_parameter = self.defined.contains(name);
        let is_measure = self
            .measures
            .is_some_and(|(all, own)| in_measure && all.contains_key(name) && !(own == name && is_parameter));
        self.reads.push(if is_measure { Item::Measure(name.to_owned()) } else { Item::Parameter(name.to_owned()) });
        (is_measure || is_parameter).then_some(0)
    }

    fn global_names(&self, in_measure: bool) -> Vec<String> {
        let measures = self.measures.iter().filter(|_| in_measure).flat_map(|(all, _)| all.keys().cloned());
        self.defined.iter().map(|name| name.to_string()).chain(measures).collect()
    }

    fn model(&mut self, name: &Text) -> Result<(usize, &'s StateNames)> {
        self.reads.push(Item::Model(name.value.clone()));
        find_model(self.spec, name)
    }

    fn hoist(&mut self, _: Code) -> usize {
        0
    }

    fn reserve(&mut self, _: usize) {}
}

impl Reader<'_> {
    /// What some compilation reads.
    fn record<T>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T>) -> Result<Vec<Item>> {
        let first = self.reads.len();
        compile(self)?;
        Ok(self.reads[first..].to_vec())
    }

    fn read(&mut self, ast: &Ast) -> Result<Vec<Item>> {
        self.record(|reader| Compiler::new(reader, true).compile(ast))
    }
}

/// What is allowed but seldom meant. Idle transitions are known once the spec has been run.
pub(crate) fn warnings(spec: &Spec) -> Vec<Error> {
    let unused = validate(spec, None, &[]).unwrap_or_default().into_iter();
    let mut warnings: Vec<Error> =
        unused.map(|name| name.error(format!("nothing in the spec reads the parameter `{}`", name.value))).collect();
    // Synchronising PRISM's commands gives idle transitions as a matter of course.
    for model in spec.models.values().filter(|model| model.file.is_none() && !spec.is_altered()) {
        for (_, transition) in model.transitions.iter().enumerate().filter(|(index, _)| model.coverage.is_idle(*index))
        {
            let (Timing::Rate(timing) | Timing::Clock { law: timing, .. }) = &transition.timing;
            warnings.push(
                transition
                    .when
                    .as_ref()
                    .unwrap_or(timing)
                    .place
                    .error("this transition never fires: no state that a run reaches enables it"),
            );
        }
    }
    warnings
}

/// Gives the parameters that nothing reads. `extra` is an expression from outside the spec, which
/// counts as a reader, and `symbols` are axes for it.
pub(crate) fn validate<'s>(spec: &'s Spec, extra: Option<&Ast>, symbols: &[Axis]) -> Result<Vec<&'s Text>> {
    let swept = || spec.experiments.values().flat_map(|experiment| &experiment.sweep);
    let points = || {
        spec.diagrams
            .iter()
            .flatten()
            .flat_map(|diagram| &diagram.at)
            .chain(spec.quoted.iter().flat_map(|quoted| &quoted.at))
    };
    let axes =
        || swept().chain(symbols).chain(points()).chain(spec.formulas.iter().flat_map(|formula| &formula.symbols));
    let overrides =
        || spec.cases.values().flat_map(IndexMap::values).flat_map(IndexMap::values).chain(spec.settings.values());
    let value_axes = axes().filter(|axis| !axis.is_of_cases()).map(|axis| &axis.name);
    let assigned: Vec<&Text> = value_axes
        .chain(spec.unknowns.iter().map(|unknown| &unknown.name))
        .chain(overrides().map(|definition| &definition.name))
        .collect();
    let defined = spec.parameters.keys().chain(assigned.iter().map(|name| &name.value)).map(String::as_str).collect();
    let mut reader = Reader { spec, defined, measures: None, reads: Vec::new() };

    let (mut dependencies, mut errors) = (Dependencies::new(), Errors::default());
    for (name, definition) in &spec.parameters {
        dependencies.insert(
            Item::Parameter(name.clone()),
            (&definition.name.place, errors.keep(reader.read(&definition.value)).unwrap_or_default()),
        );
    }
    for (name, model) in &spec.models {
        dependencies.insert(
            Item::Model(name.clone()),
            (&model.name.place, errors.keep(reader.record(|reader| Rules::compile(model, reader))).unwrap_or_default()),
        );
        let mut compiler = Compiler::new(&mut reader, false);
        compiler.enter_state(&model.names);
        for (label, ast) in &model.names.labels {
            if errors
                .keep(compiler.compile(&Ast { syntax: Syntax::Name(label.clone()), place: ast.place.clone() }))
                .is_none()
            {
                break;
            }
        }
    }
    errors.keep(check_cycles(&dependencies));

    let extra = extra.into_iter().chain(spec.quoted.iter().map(|quoted| &quoted.of));
    for ast in overrides().map(|definition| &definition.value).chain(axes().flat_map(Axis::expressions)).chain(extra) {
        errors.keep(reader.read(ast));
    }
    let of_experiments = spec.experiments.values().map(|experiment| (&experiment.measures, Vec::new()));
    for (measures, users) in of_experiments.chain(spec.formulas.iter().map(|formula| (&formula.with, formula.sides())))
    {
        let mut dependencies = Dependencies::new();
        for (name, definition) in measures {
            reader.measures = Some((measures, name));
            dependencies.insert(
                Item::Measure(name.clone()),
                (&definition.name.place, errors.keep(reader.read(&definition.value)).unwrap_or_default()),
            );
        }
        errors.keep(check_cycles(&dependencies));
        reader.measures = Some((measures, ""));
        users.into_iter().for_each(|ast| drop(errors.keep(reader.read(ast))));
    }

    errors.check()?;
    let read: HashSet<&Item> = reader.reads.iter().collect();
    let is_read = |name: &str| read.contains(&Item::Parameter(name.to_owned()));
    match assigned.into_iter().find(|name| !is_read(&name.value)) {
        Some(name) => {
            let known = reader
                .defined
                .iter()
                .copied()
                .filter(|name| is_read(name))
                .chain(spec.cases.keys().map(String::as_str));
            Err(name.error(format!("nothing in the spec reads `{}`", name.value)).suggest(&name.value, known))
        }
        None => Ok(spec.parameters.values().map(|own| &own.name).filter(|name| !is_read(&name.value)).collect()),
    }
}

fn check_cycles(dependencies: &Dependencies) -> Result<()> {
    let mut is_finished: HashMap<&Item, bool> = HashMap::new();
    for root in dependencies.keys() {
        let mut path = vec![(root, 0)];
        while let Some((item, next)) = path.pop() {
            let Some(read) = dependencies.get(item).and_then(|(_, reads)| reads.get(next)) else {
                is_finished.insert(item, true);
                continue;
            };
            is_finished.insert(item, false);
            path.push((item, next + 1));
            match is_finished.get(read) {
                None => path.push((read, 0)),
                Some(true) => {}
                Some(false) => {
                    let cycle: Vec<&str> = path
                        .iter()
                        .map(|(item, _)| *item)
                        .skip_while(|item| *item != read)
                        .chain([read])
                        .map(Item::name)
                        .collect();
                    return Err(dependencies[read]
                        .0
                        .error(format!("the definitions form a cycle: {}", cycle.join(" → "))));
                }
            }
        }
    }
    Ok(())
}
