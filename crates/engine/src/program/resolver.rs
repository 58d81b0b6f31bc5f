//! Compiles what some expressions need of a spec, and no more.

use std::collections::HashSet;

use indexmap::{IndexMap, IndexSet};
use relitab_base::{Error, Place, Result, Text};
use relitab_expr::{
    Ast, Code, Compiler, Fit, ListLiteral, Names, Optimum, OwnFunction, PropertySelector, StateNames, Syntax, Target,
};
use relitab_models::{Axes, StateLabel};
use relitab_spec::{Axis, AxisValues, Definitions, Spec};

use super::validate::assigned;
use super::{Global, ModelEntry, Override};

/// The index of the model with a name, and the names of its states, variables and labels.
pub(super) fn find_model<'s>(spec: &'s Spec, name: &Text) -> Result<(usize, &'s StateNames)> {
    spec.model_index(name).map(|index| (index, &spec.models[index].names))
}

/// The index of a case on an axis; `None` if the axis is not one of cases.
pub(super) fn find_case(spec: &Spec, axis: &Text, case: &Ast) -> Result<Option<usize>> {
    let Some(cases) = spec.cases.get(&axis.value) else { return Ok(None) };
    let name = case.as_a_case();
    let unknown = || case.place.error(format!("`{}` has no case `{name}`", axis.value)).suggest(&name, cases.keys());
    cases.get_index_of(&name).map(Some).ok_or_else(unknown)
}

/// Resolves the names in expressions to globals and models, and compiles each of those once it is needed.
pub(super) struct ProgramResolver<'s> {
    spec: &'s Spec,
    axes: &'s [Axis],
    /// The names that get a value anywhere but under `parameters`.
    assigned: HashSet<&'s str>,
    /// The measures are the first globals.
    measures: &'s Definitions,
    /// The measure that is being compiled.
    current_measure: Option<usize>,
    /// Whether the spec's unknowns are further axes, after the others.
    frees_unknowns: bool,
    /// The parameters needed so far, with their ids. They are compiled in turn, so a long chain of them needs no
    /// recursion.
    parameters: IndexMap<String, usize>,
    needed_models: IndexSet<usize>,
    /// The parameters and sets of cases that expressions set. Each gets an axis, after those of the sweep.
    setters: IndexSet<String>,
    /// The cases that expressions choose: the axis as it is written there, and the case's index.
    choices: Vec<(Text, usize)>,
    globals: Vec<Global>,
    models: Vec<ModelEntry>,
}

/// The compiled globals and models that a program needs.
pub(super) struct Resolved {
    pub globals: Vec<Global>,
    pub models: Vec<ModelEntry>,
    /// The number of axes that expressions set.
    pub setters: usize,
    pub overridden: Vec<Overridden>,
}

/// A parameter whose value a case replaces, at the place where that case is chosen.
pub(super) struct Overridden {
    pub parameter: usize,
    pub place: Place,
    pub warning: Error,
}

impl<'s> ProgramResolver<'s> {
    /// A resolver that has compiled the measures, but not yet the parameters and models that they read.
    pub fn new(spec: &'s Spec, axes: &'s [Axis], measures: &'s Definitions, frees_unknowns: bool) -> Result<Self> {
        let mut resolver = Self {
            spec,
            axes,
            assigned: assigned(spec, &[]).map(|name| name.value.as_str()).collect(),
            measures,
            current_measure: None,
            frees_unknowns,
            parameters: IndexMap::new(),
            needed_models: IndexSet::new(),
            setters: IndexSet::new(),
            choices: Vec::new(),
            globals: measures.keys().map(|name| Global::named(name)).collect(),
            models: spec.models.iter().map(|_| ModelEntry::default()).collect(),
        };
        for (index, measure) in measures.values().enumerate() {
            resolver.current_measure = Some(index);
            resolver.globals[index].code = Some(Compiler::new(&mut resolver, true).compile(&measure.value)?);
        }
        resolver.current_measure = None;
        Ok(resolver)
    }

    /// Adds a model that nothing need call, and compiles some expressions over its state.
    pub fn add_model(&mut self, index: usize, labels: &[Ast]) -> Result<Vec<StateLabel>> {
        self.needed_models.insert(index);
        let model = &self.spec.models[index];
        let mut compiler = Compiler::new(self, false);
        compiler.enter_state(&model.names);
        let label = |ast: &Ast| {
            let name = if let Syntax::Name(name) = &ast.syntax { name.clone() } else { ast.written() };
            Ok(StateLabel { name, code: compiler.compile(ast)? })
        };
        labels.iter().map(label).collect()
    }

    /// Adds a nameless expression.
    pub fn add(&mut self, ast: &Ast, sees_measures: bool) -> Result<usize> {
        let code = Compiler::new(self, sees_measures).compile(ast)?;
        Ok(self.hoist(code))
    }

    fn compile(&mut self, ast: &Ast) -> Result<Code> {
        Compiler::new(self, false).compile(ast)
    }

    /// Compiles all the parameters and models that are needed.
    pub fn complete(mut self) -> Result<Resolved> {
        let (mut parameters, mut models, mut chosen) = (0, 0, HashSet::new());
        loop {
            if let Some((name, id)) = self.parameters.get_index(parameters).map(|(name, id)| (name.clone(), *id)) {
                self.globals[id] = self.parameter(&name)?;
                self.add_the_law(id, &name)?;
                parameters += 1;
            } else if let Some(model) = self.needed_models.get_index(models).copied() {
                self.models[model].compiled = Some(relitab_models::compile(&self.spec.models[model], &mut self)?);
                models += 1;
            } else if !self.add_chosen_cases(&mut chosen)? {
                break;
            }
        }
        for (index, name) in self.setters.iter().enumerate() {
            if let Some(id) = self.parameters.get(name) {
                self.globals[*id].setter = Some(self.first_setter() + index);
            }
        }
        let overridden = self.overridden_values();
        Ok(Resolved { globals: self.globals, models: self.models, setters: self.setters.len(), overridden })
    }

    /// The values of a sweep or of `--set` that are lost to a case that an expression chooses. The case wins, unless an
    /// expression sets the parameter too.
    fn overridden_values(&self) -> Vec<Overridden> {
        let mut all = Vec::new();
        for (axis, index) in &self.choices {
            let (case, set) = self.spec.cases[&axis.value].get_index(*index).expect("it has been found");
            for name in set.keys().filter(|name| self.parameters.contains_key(*name) && !self.setters.contains(*name)) {
                let source = match self.axis_of(name) {
                    _ if self.spec.settings.contains_key(name) => "the value that was set",
                    Some(_) => "the value of the sweep",
                    None => continue,
                };
                let warning = axis.error(format!("the case `{case}` sets `{name}`, so {source} is not used in here"));
                let warning =
                    warning.hint(format!("to use it, write `with({} = {case}, {name} = {name}, …)`", axis.value));
                all.push(Overridden { parameter: self.parameters[name], place: axis.place.clone(), warning });
            }
        }
        all
    }

    fn first_setter(&self) -> usize {
        self.axes.len() + if self.frees_unknowns { self.spec.unknowns.len() } else { 0 }
    }

    fn setter(&mut self, name: &Text) -> Result<usize> {
        let axis = self.first_setter() + self.setters.insert_full(name.value.clone()).0;
        let too_many =
            || name.error(format!("there may be at most {} axes and parameters that expressions set", Axes::BITS));
        if axis < Axes::BITS as usize { Ok(axis) } else { Err(too_many()) }
    }

    /// Gives the parameters their values in each case that an expression may choose; `false` if none was left to do.
    fn add_chosen_cases(&mut self, done: &mut HashSet<(usize, usize)>) -> Result<bool> {
        let (spec, before) = (self.spec, done.len());
        for (index, cases) in
            self.setters.clone().iter().enumerate().filter_map(|(index, name)| Some((index, spec.cases.get(name)?)))
        {
            let is_set = |name: &String| cases.values().any(|set| set.contains_key(name));
            for (name, id) in
                self.parameters.clone().into_iter().filter(|(name, id)| is_set(name) && done.insert((index, *id)))
            {
                // A case that leaves a parameter alone still undoes what another case has set.
                let is_a_default = self.axis_of(&name).is_none() && !spec.settings.contains_key(&name);
                for (case, set) in cases.values().enumerate() {
                    let Some(definition) = set.get(&name).or(spec.parameters.get(&name).filter(|_| is_a_default))
                    else {
                        continue;
                    };
                    let case = Override {
                        axis: self.first_setter() + index,
                        case,
                        code: self.compile(&definition.value)?,
                        is_its_own: set.contains_key(&name),
                    };
                    self.globals[id].chosen.push(case);
                }
            }
        }
        Ok(done.len() > before)
    }

    /// The global of a parameter, which is compiled later.
    fn need(&mut self, name: &str) -> usize {
        *self.parameters.entry(name.to_owned()).or_insert_with(|| {
            self.globals.push(Global::named(name));
            self.globals.len() - 1
        })
    }

    /// The measure that a name means here. In its own definition, a measure's name still means the parameter.
    fn measure_named(&self, name: &str, in_measure: bool) -> Option<usize> {
        self.measures.get_index_of(name).filter(|index| in_measure && Some(*index) != self.current_measure)
    }

    fn is_defined(&self, name: &str) -> bool {
        let is_chosen = || self.spec.chosen_parameters().any(|(_, chosen)| chosen.value == name);
        let is_given = || self.definitions().any(|set| set.contains_key(name));
        self.spec.uncertain.contains_key(name) || is_given() || self.axis_of(name).is_some() || is_chosen()
    }

    /// The cases of an axis, by index, with what each sets.
    fn cases(&self, axis: &'s Axis) -> impl Iterator<Item = (usize, &'s Definitions)> + use<'s> {
        let spec = self.spec;
        let indices = if let AxisValues::Cases(indices) = &axis.values { &indices[..] } else { &[] };
        indices.iter().map(move |index| (*index, &spec.cases[&axis.name.value][*index]))
    }

    /// What holds in every run: the parameters, and then the cases that `--set` chose on other axes.
    fn defaults(&self) -> impl Iterator<Item = &'s Definitions> {
        let is_swept = |chosen: &Axis| self.axes.iter().any(|axis| axis.name.value == chosen.name.value);
        let unswept = self.spec.chosen_cases.values().filter(move |chosen| !is_swept(chosen));
        [&self.spec.parameters].into_iter().chain(unswept.flat_map(|axis| self.cases(axis)).map(|(_, set)| set))
    }

    /// The axis that gives a name its values.
    fn axis_of(&self, name: &str) -> Option<usize> {
        self.axes.iter().position(|axis| !axis.is_of_cases() && axis.name.value == name)
    }

    fn definitions(&self) -> impl Iterator<Item = &'s Definitions> {
        let of_cases = self.axes.iter().flat_map(|axis| self.cases(axis)).map(|(_, set)| set);
        self.defaults().chain(of_cases).chain([&self.spec.settings])
    }

    /// Gives a parameter that is uncertain its law, and the value outside a trial if it has no other.
    fn add_the_law(&mut self, id: usize, name: &str) -> Result<()> {
        let Some(uncertain) = self.spec.uncertain.get(name) else { return Ok(()) };
        let is_set = self.spec.settings.contains_key(name) || self.defaults().skip(1).any(|set| set.contains_key(name));
        (self.globals[id].law, self.globals[id].is_set) = (Some(self.compile(&uncertain.laws())?), is_set);
        if self.globals[id].code.is_none() {
            self.globals[id].code = Some(self.compile(&uncertain.point_value())?);
        }
        Ok(())
    }

    fn parameter(&mut self, name: &str) -> Result<Global> {
        let mut global = Global::named(name);
        if let Some(definition) = self.spec.hidden_definition(name) {
            global.code = Some(self.compile(&definition)?);
            return Ok(global);
        }
        let chooser = self.spec.chosen_parameters().find(|(_, chosen)| chosen.value == name);
        global.chooser = chooser.map(|(entry, _)| entry.value.clone());
        if let Some(setting) = self.spec.settings.get(name) {
            global.code = Some(self.compile(&setting.value)?);
            return Ok(global);
        }
        global.axis = self.axis_of(name);
        if global.axis.is_some() {
            return Ok(global);
        }
        let mut is_always_overridden = false;
        for (index, axis) in self.axes.iter().enumerate().rev().filter(|(_, axis)| axis.is_of_cases()) {
            is_always_overridden |= self.cases(axis).all(|(_, set)| set.contains_key(name));
            for (case, definition) in self.cases(axis).filter_map(|(case, set)| Some((case, set.get(name)?))) {
                global.overrides.push(Override {
                    axis: index,
                    case,
                    code: self.compile(&definition.value)?,
                    is_its_own: true,
                });
            }
        }
        let unknown = self.spec.unknowns.iter().position(|unknown| unknown.name.value == name);
        global.axis = unknown.filter(|_| self.frees_unknowns).map(|index| self.axes.len() + index);
        let default = self.defaults().filter_map(|set| set.get(name)).last().filter(|_| !is_always_overridden);
        global.code = default.map(|definition| self.compile(&definition.value)).transpose()?;
        Ok(global)
    }
}

impl<'s> Names<'s> for ProgramResolver<'s> {
    fn global(&mut self, name: &str, in_measure: bool) -> Option<usize> {
        if let Some(id) = self.measure_named(name, in_measure).or_else(|| self.parameters.get(name).copied()) {
            return Some(id);
        }
        let is_of_a_case = || {
            self.setters
                .iter()
                .filter_map(|axis| self.spec.cases.get(axis))
                .flat_map(IndexMap::values)
                .any(|set| set.contains_key(name))
        };
        (self.is_defined(name) || is_of_a_case()).then(|| self.need(name))
    }

    fn functions(&self) -> &'s IndexMap<String, OwnFunction> {
        &self.spec.functions
    }

    fn settable(&mut self, name: &Text, is_new: bool) -> Result<Option<Target>> {
        if !(is_new || self.is_defined(&name.value) || self.is_set_elsewhere(&name.value)) {
            return Ok(None);
        }
        Ok(Some(Target::Parameter { id: self.need(&name.value), axis: self.setter(name)? }))
    }

    fn case(&mut self, axis: &Text, case: &Ast) -> Result<Option<(Target, usize)>> {
        let Some(index) = find_case(self.spec, axis, case)? else { return Ok(None) };
        self.choices.push((axis.clone(), index));
        Ok(Some((Target::Cases { axis: self.setter(axis)? }, index)))
    }

    fn global_names(&self, in_measure: bool) -> Vec<String> {
        let sets = self.definitions().chain(in_measure.then_some(self.measures));
        let axes = self.axes.iter().filter(|axis| !axis.is_of_cases()).map(|axis| &axis.name.value);
        sets.flat_map(IndexMap::keys)
            .chain(axes)
            .chain(self.spec.declared_uncertain().map(|each| &each.name.value))
            .cloned()
            .collect()
    }

    fn declares(&self, name: &str, in_measure: bool) -> bool {
        let is_a_parameter = self.spec.parameters.contains_key(name)
            || self.spec.uncertain.contains_key(name)
            || self.axis_of(name).is_some();
        is_a_parameter || self.is_set_elsewhere(name) || self.measure_named(name, in_measure).is_some()
    }

    fn is_set_elsewhere(&self, name: &str) -> bool {
        self.assigned.contains(name)
    }

    fn model(&mut self, name: &Text) -> Result<(usize, &'s StateNames)> {
        find_model(self.spec, name).inspect(|(model, _)| _ = self.needed_models.insert(*model))
    }

    fn fit(&mut self, name: &str) -> Option<&'s Fit> {
        self.spec.fits.get(name)
    }

    fn optimum(&mut self, name: &str) -> Option<&'s Optimum> {
        self.spec.optima.get(name)
    }

    fn uncertain_names(&self) -> Vec<&'s str> {
        self.spec.uncertain.keys().map(String::as_str).collect()
    }

    fn law_of_named(&mut self, name: &str) -> Option<&'s Ast> {
        self.spec.law_of_named(name)
    }

    fn sequence(&self, model: &Text, arguments: &[Ast], place: &Place) -> Result<Ast> {
        self.spec.sequence(model, arguments, place)
    }

    fn column(&mut self, table: &Text, column: &Text) -> Result<&'s ListLiteral> {
        self.spec.column(table, column)
    }

    fn why_unknown(&self, name: &str) -> Option<Error> {
        self.spec.undefined_constant(name)
    }

    fn property(&self, model: &Text, pick: &PropertySelector) -> Result<Ast> {
        self.spec.property(model, pick)
    }

    fn first_model(&self) -> Option<&str> {
        self.spec.models.keys().next().map(String::as_str)
    }

    fn hoist(&mut self, code: Code) -> usize {
        self.globals.push(Global { code: Some(code), ..Global::default() });
        self.globals.len() - 1
    }
}
