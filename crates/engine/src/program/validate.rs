//! Checks the names of a whole spec, also in the parts that no run needs.

use std::collections::{BTreeSet, HashMap, HashSet};

use indexmap::IndexMap;
use relitab_base::{Error, Errors, Place, Result, Text};
use relitab_expr::{
    Ast, Code, Compiler, Fit, ListLiteral, Names, OR_INFINITY, Operator, Optimum, OwnFunction, PropertySelector,
    StateNames, Syntax, Target, Uncertain,
};
use relitab_spec::{Axis, Definition, Definitions, Figure, Model, Spec, unread_column};

use super::cycle;
use super::resolver::{find_case, find_model};

/// Something that is defined, and can be read.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
enum SpecItem {
    Parameter(String),
    Measure(String),
    Model(String),
    /// A fit or an optimum.
    Entry(String),
    /// A column of data, as `table.column`.
    Column(String),
}

impl SpecItem {
    fn name(&self) -> &str {
        let (Self::Parameter(name) | Self::Measure(name) | Self::Model(name) | Self::Entry(name) | Self::Column(name)) =
            self;
        name
    }
}

/// Where each item is defined, and what it reads.
type Dependencies<'s> = IndexMap<SpecItem, (&'s Place, Vec<SpecItem>)>;

/// Accepts every name that some part of the spec defines, and notes what is read.
struct NameChecker<'s> {
    spec: &'s Spec,
    defined: BTreeSet<&'s str>,
    /// An experiment's measures or a formula's abbreviations, and the one being read.
    measures: Option<(&'s Definitions, &'s str)>,
    reads: Vec<SpecItem>,
    /// The names that expressions set.
    set: HashSet<String>,
    errors: Errors,
}

/// Checks all names and definitions of a spec, and gives a warning for each parameter and column that nothing reads.
///
/// `extra` is an expression from outside the spec, which counts as a reader, and `symbols` are axes for it.
pub fn validate(spec: &Spec, extra: Option<&Ast>, symbols: &[Axis]) -> Result<Vec<Error>> {
    let assigned: Vec<&Text> = assigned(spec, symbols).collect();
    let defined = spec
        .parameters
        .keys()
        .chain(spec.uncertain.keys())
        .chain(assigned.iter().map(|name| &name.value))
        .map(String::as_str)
        .collect();
    let mut checker = NameChecker {
        spec,
        defined,
        measures: None,
        reads: Vec::new(),
        set: HashSet::new(),
        errors: Errors::default(),
    };

    checker.read_parameters_and_models();
    let overriding = spec.settings.values().map(|definition| &definition.value);
    let axis_values = axes(spec, symbols).flat_map(Axis::expressions);
    let of_the_report = spec
        .figures
        .iter()
        .flat_map(Figure::expressions)
        .chain(spec.quoted.iter().map(|quoted| &quoted.of))
        .chain(spec.standalone_figures.iter().filter_map(|figure| figure.subject.expression()));
    for ast in overriding.chain(axis_values).chain(extra).chain(of_the_report) {
        checker.read(ast);
    }
    for experiment in spec.experiments.values() {
        checker.read_measures(&experiment.measures, &Vec::from_iter(&experiment.requirements));
    }
    for formula in &spec.formulas {
        checker.read_measures(&formula.with, &formula.sides());
    }
    checker.errors.check()?;

    let read: HashSet<&SpecItem> = checker.reads.iter().collect();
    let is_read = |name: &str| read.contains(&SpecItem::Parameter(name.to_owned()));
    let names_read = || checker.defined.iter().copied().filter(|name| is_read(name));
    // A library or a spreadsheet may well hold more than one spec needs.
    let (origins, mut warnings) = (&spec.origins, Vec::new());
    let is_of_a_case: HashSet<*const Text> = of_cases(spec).map(|definition| &raw const definition.name).collect();
    let mut columns = HashSet::new();
    // A fit or an optimum reads its own variables as local names, and refuses one that it does not read.
    let is_chosen = |name: &Text| spec.chosen_parameters().any(|(_, chosen)| std::ptr::eq(chosen, name));
    for name in assigned.into_iter().filter(|name| !is_read(&name.value) && !is_chosen(name)) {
        match is_of_a_case.contains(&(name as *const Text)) {
            true if origins.included.contains(&name.value) => {}
            true if origins.columns.contains(&name.value) => {
                warnings.extend(columns.insert(&name.value).then(|| unread_column(name, names_read())))
            }
            _ => {
                let error = name.error(format!("nothing in the spec reads `{}`", name.value));
                return Err(error.suggest(&name.value, names_read().chain(spec.cases.keys().map(String::as_str))));
            }
        }
    }
    for Definition { name, .. } in spec.parameters.values() {
        if !is_read(&name.value) && !checker.set.contains(&name.value) && !origins.included.contains(&name.value) {
            warnings.push(name.error(format!("nothing in the spec reads the parameter `{}`", name.value)));
        }
    }
    for Uncertain { name, .. } in spec.declared_uncertain() {
        if !is_read(&name.value) && !origins.included.contains(&name.value) {
            warnings.push(name.error(format!("nothing in the spec reads the uncertain `{}`", name.value)));
        }
    }
    for (table, data) in spec.data.iter().filter(|(table, _)| !origins.included.contains(*table)) {
        let is_unread = |column: &&Text| !read.contains(&SpecItem::Column(format!("{table}.{}", column.value)));
        warnings.extend(
            data.columns.iter().map(|column| &column.name).filter(is_unread).map(|column| unread_column(column, [])),
        );
    }
    Ok(warnings)
}

fn axes<'a>(spec: &'a Spec, symbols: &'a [Axis]) -> impl Iterator<Item = &'a Axis> {
    let swept = spec.experiments.values().flat_map(|experiment| &experiment.sweep);
    let of_formulas = spec.formulas.iter().flat_map(|formula| &formula.symbols);
    swept.chain(symbols).chain(spec.points()).chain(of_formulas)
}

/// What the cases define.
fn of_cases(spec: &Spec) -> impl Iterator<Item = &Definition> {
    spec.cases.values().flat_map(IndexMap::values).flat_map(IndexMap::values)
}

/// The names that get a value anywhere but under `parameters`.
pub(super) fn assigned<'a>(spec: &'a Spec, symbols: &'a [Axis]) -> impl Iterator<Item = &'a Text> {
    let value_axes = axes(spec, symbols).filter(|axis| !axis.is_of_cases()).map(|axis| &axis.name);
    let unknowns = spec.unknowns.iter().map(|unknown| &unknown.name);
    value_axes
        .chain(unknowns)
        .chain(spec.chosen_parameters().map(|(_, chosen)| chosen))
        .chain(of_cases(spec).chain(spec.settings.values()).map(|definition| &definition.name))
}

impl<'s> NameChecker<'s> {
    /// What some compilation reads; nothing if it fails.
    fn record<T>(&mut self, compile: impl FnOnce(&mut Self) -> Result<T>) -> Vec<SpecItem> {
        let first = self.reads.len();
        let outcome = compile(self);
        self.errors.keep(outcome).map_or_else(Vec::new, |_| self.reads[first..].to_vec())
    }

    fn read(&mut self, ast: &Ast) -> Vec<SpecItem> {
        self.record(|checker| Compiler::new(checker, true).compile(ast))
    }

    /// What the compilation of a named entry reads. An included one that the spec does not use may well fail, since it
    /// leaves some names to the spec.
    fn record_entry<T>(&mut self, name: &str, compile: impl FnOnce(&mut Self) -> Result<T>) -> Vec<SpecItem> {
        if self.spec.uses(name) {
            return self.record(compile);
        }
        _ = compile(self);
        Vec::new()
    }

    fn read_entry(&mut self, name: &str, ast: &Ast) -> Vec<SpecItem> {
        self.record_entry(name, |checker| Compiler::new(checker, true).compile(ast))
    }

    fn read_parameters_and_models(&mut self) {
        let mut dependencies = Dependencies::new();
        for (name, definition) in &self.spec.parameters {
            let reads = match self.spec.law_of_named(name) {
                Some(law) => self.read_entry(name, &Ast::call("mean", [law.clone()], &law.place)),
                None => self.read_entry(name, &definition.value),
            };
            dependencies.insert(SpecItem::Parameter(name.clone()), (&definition.name.place, reads));
        }
        for (name, uncertain) in &self.spec.uncertain {
            // In its own law, a name means the parameter, if there is one.
            let (own, has_a_value) = (SpecItem::Parameter(name.clone()), self.spec.values_of(name).next().is_some());
            let reads =
                self.read_entry(name, &uncertain.laws()).into_iter().filter(|item| !has_a_value || *item != own);
            dependencies.entry(own.clone()).or_insert((&uncertain.name.place, Vec::new())).1.extend(reads);
        }
        for (name, model) in &self.spec.models {
            let reads = self.record_entry(name, |checker| relitab_models::compile(model, checker));
            dependencies.insert(SpecItem::Model(name.clone()), (&model.name.place, reads));
            self.record_entry(name, |checker| checker.read_labels(model));
        }
        for (name, fit) in &self.spec.fits {
            // The first that is read is the fit itself.
            let reads = self.read_entry(name, &fit.estimates()).into_iter().skip(1).collect();
            dependencies.insert(SpecItem::Entry(name.clone()), (&fit.name.place, reads));
        }
        for (name, optimum) in &self.spec.optima {
            // What reads a variable does not read the parameter's own definition.
            let is_set =
                |item: &SpecItem| optimum.over.iter().any(|each| *item == SpecItem::Parameter(each.name.value.clone()));
            let reads = self.read_entry(name, &optimum.solution()).into_iter().filter(|item| !is_set(item)).collect();
            dependencies.insert(SpecItem::Entry(name.clone()), (&optimum.name.place, reads));
        }
        for (name, function) in &self.spec.functions {
            // A call shows what is wrong with its body.
            let arguments = function.arguments.iter().map(|argument| Ast::number(1.0, &argument.place));
            let mut is_too_large = false;
            self.record_entry(name, |checker| {
                let mut compiler = Compiler::new(checker, true);
                let code = compiler.compile(&Ast::call(name, arguments, &function.name.place));
                is_too_large = compiler.is_exhausted();
                code
            });
            // Each function that calls this one would take as long to fail.
            if is_too_large {
                break;
            }
        }
        for (axis, cases) in &self.spec.cases {
            for definition in cases.values().flat_map(IndexMap::values) {
                self.read_entry(axis, &definition.value);
            }
        }
        self.errors.keep(check_cycles(&dependencies));
    }

    fn read_labels(&mut self, model: &'s Model) -> Result<()> {
        let mut compiler = Compiler::new(self, false);
        compiler.enter_state(&model.names);
        model
            .names
            .labels
            .iter()
            .try_for_each(|(label, ast)| compiler.compile(&Ast::name(label, &ast.place)).map(drop))?;
        let written = model.event_trees().iter().filter(|tree| tree.initiator.is_none());
        written
            .clone()
            .flat_map(|tree| &tree.paths)
            .flat_map(|path| &path.conditions)
            .try_for_each(|ast| compiler.compile(ast).map(drop))?;
        let mut turns = written.clone().flat_map(|tree| &tree.paths).flat_map(|path| &path.turns);
        turns.try_for_each(|turn| check_a_question(&turn.question, &model.names))?;
        written.flat_map(|tree| &tree.frequency).try_for_each(|ast| Compiler::new(self, false).compile(ast).map(drop))
    }

    /// Checks some measures, and `users`, which are further expressions that see them.
    fn read_measures(&mut self, measures: &'s Definitions, users: &[&Ast]) {
        let mut dependencies = Dependencies::new();
        for (name, definition) in measures {
            self.measures = Some((measures, name));
            dependencies
                .insert(SpecItem::Measure(name.clone()), (&definition.name.place, self.read(&definition.value)));
        }
        self.errors.keep(check_cycles(&dependencies));

        self.measures = Some((measures, ""));
        for ast in users {
            self.read(ast);
        }
    }
}

impl<'s> Names<'s> for NameChecker<'s> {
    fn first_model(&self) -> Option<&str> {
        self.spec.models.keys().next().map(String::as_str)
    }

    fn global(&mut self, name: &str, in_measure: bool) -> Option<usize> {
        let is_parameter = self.defined.contains(name);
        // In its own definition, a measure's name still means the parameter.
        let is_visible =
            |(all, current): (&Definitions, &str)| all.contains_key(name) && !(current == name && is_parameter);
        let is_measure = in_measure && self.measures.is_some_and(is_visible);
        self.reads.push(if is_measure {
            SpecItem::Measure(name.to_owned())
        } else {
            SpecItem::Parameter(name.to_owned())
        });
        (is_measure || is_parameter).then_some(0)
    }

    fn declares(&self, name: &str, in_measure: bool) -> bool {
        let is_another_measure = |(all, current): (&Definitions, &str)| all.contains_key(name) && current != name;
        self.defined.contains(name) || (in_measure && self.measures.is_some_and(is_another_measure))
    }

    fn global_names(&self, in_measure: bool) -> Vec<String> {
        let measures = self.measures.iter().filter(|_| in_measure).flat_map(|(all, _)| all.keys().cloned());
        self.defined.iter().map(|name| name.to_string()).chain(measures).collect()
    }

    fn model(&mut self, name: &Text) -> Result<(usize, &'s StateNames)> {
        self.reads.push(SpecItem::Model(name.value.clone()));
        find_model(self.spec, name)
    }

    fn fit(&mut self, name: &str) -> Option<&'s Fit> {
        let fit = self.spec.fits.get(name)?;
        self.reads.push(SpecItem::Entry(name.to_owned()));
        Some(fit)
    }

    fn optimum(&mut self, name: &str) -> Option<&'s Optimum> {
        let optimum = self.spec.optima.get(name)?;
        self.reads.push(SpecItem::Entry(name.to_owned()));
        Some(optimum)
    }

    fn uncertain_names(&self) -> Vec<&'s str> {
        self.spec.uncertain.keys().map(String::as_str).collect()
    }

    fn law_of_named(&mut self, name: &str) -> Option<&'s Ast> {
        self.spec.law_of_named(name).inspect(|_| self.reads.push(SpecItem::Parameter(name.to_owned())))
    }

    fn sequence(&self, model: &Text, arguments: &[Ast], place: &Place) -> Result<Ast> {
        self.spec.sequence(model, arguments, place)
    }

    fn column(&mut self, table: &Text, column: &Text) -> Result<&'s ListLiteral> {
        self.reads.push(SpecItem::Column(format!("{}.{}", table.value, column.value.trim_end_matches(OR_INFINITY))));
        self.spec.column(table, column)
    }

    fn why_unknown(&self, name: &str) -> Option<Error> {
        self.spec.undefined_constant(name)
    }

    fn property(&self, model: &Text, pick: &PropertySelector) -> Result<Ast> {
        self.spec.property(model, pick)
    }

    fn functions(&self) -> &'s IndexMap<String, OwnFunction> {
        &self.spec.functions
    }

    fn settable(&mut self, name: &Text, is_new: bool) -> Result<Option<Target>> {
        self.set.insert(name.value.clone());
        Ok((is_new || self.defined.contains(name.value.as_str())).then_some(Target::Parameter { id: 0, axis: 0 }))
    }

    fn case(&mut self, axis: &Text, case: &Ast) -> Result<Option<(Target, usize)>> {
        Ok(find_case(self.spec, axis, case)?.map(|index| (Target::Cases { axis: 0 }, index)))
    }

    fn hoist(&mut self, _: Code) -> usize {
        0
    }
}

/// Fails if definitions form a cycle. The depth-first search has a stack of its own, since a chain of definitions may
/// be long.
fn check_cycles(dependencies: &Dependencies) -> Result<()> {
    let mut is_finished: HashMap<&SpecItem, bool> = HashMap::new();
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
                    let members = path.iter().map(|(item, _)| *item).skip_while(|item| *item != read);
                    return Err(cycle(members.map(SpecItem::name).collect()).at(dependencies[read].0));
                }
            }
        }
    }
    Ok(())
}

/// Refuses a plain number in what a fork asks. It is meant as a split fraction, and would count as a condition that holds.
fn check_a_question(question: &Ast, names: &StateNames) -> Result<()> {
    let is_of_the_model = |part: &&Ast| matches!(&part.syntax, Syntax::Name(name) if names.declares(name));
    match &question.syntax {
        Syntax::Not(_) | Syntax::Binary(Operator::And | Operator::Or, ..) => {
            question.children().into_iter().try_for_each(|child| check_a_question(child, names))
        }
        Syntax::Binary(operator, ..) if operator.precedence() == Operator::COMPARISON => Ok(()),
        _ if question.parts().iter().any(is_of_the_model) => Ok(()),
        _ => Err(Error::input(format!("a fork asks a condition, but `{}` is a number", question.written()))
            .at(&question.place)
            .hint("make a split fraction an event with that `probability`, and ask it; for a switch, write `x == 1`")),
    }
}
