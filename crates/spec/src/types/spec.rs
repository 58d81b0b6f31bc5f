//! The spec as a whole, and the look-up of what it declares.

use std::collections::HashSet;
use std::path::Path;

use indexmap::{IndexMap, IndexSet};
use relitab_base::{Error, Place, Result, Text};
use relitab_expr::{Ast, Fit, Folding, ListLiteral, Optimum, Syntax, Uncertain, Unit};
use relitab_measures::Sampling;

use super::axis::Axis;
use super::data::DataTable;
use super::definition::Definitions;
use super::experiment::Experiment;
use super::formula::PrintedFormula;
use super::input::Input;
use super::model::Model;
use super::published::Published;
use super::report::artwork::{Artwork, ExtraFormat};
use super::report::diagram::Diagram;
use super::report::exhibit::Table;
use super::report::figure::{Figure, StandaloneFigure};
use super::report::locale::Locale;
use super::report::quoted::Quoted;
use super::unknown::Unknown;

/// The key `cases`: a map from each axis to its cases, and from each case to the parameters that it overrides.
pub type Cases = IndexMap<String, IndexMap<String, Definitions>>;

/// The highest limit that can be set on the states of a model, so that the number of a state, and of a node of a
/// decision diagram, fits 32 bits.
pub const HIGHEST_LIMIT_ON_STATES: usize = 200_000_000;

/// The description of one paper: its models, its experiments and what it prints.
#[derive(Debug, Clone, Default)]
pub struct Spec {
    /// The stem of the spec's file.
    pub name: String,
    pub title: String,
    /// The key `source`.
    pub citation: Option<String>,
    pub notes: Vec<String>,
    /// How names and cases are shown to a reader.
    pub notation: IndexMap<String, String>,
    /// The unit of each name that has one.
    pub units: IndexMap<String, String>,
    /// Warnings from reading the spec, about what is allowed but seldom meant.
    pub warnings: Vec<Error>,
    /// Warnings about the columns of cases and parts that were left out.
    pub table_warnings: Vec<Error>,
    pub parameters: Definitions,
    /// The parameters that take arguments.
    pub functions: IndexMap<String, relitab_expr::OwnFunction>,
    pub cases: Cases,
    /// The column `description` of each table of cases, by the axis and then by the case.
    pub case_descriptions: IndexMap<String, IndexMap<String, String>>,
    pub data: IndexMap<String, DataTable>,
    pub origins: NameOrigins,
    pub models: IndexMap<String, Model>,
    pub fits: IndexMap<String, Fit>,
    pub optima: IndexMap<String, Optimum>,
    /// The entries of `uncertain`, and the uncertain names of the models.
    pub uncertain: IndexMap<String, Uncertain>,
    /// The options of simulation, which an experiment may override.
    pub sampling: Sampling,
    pub experiments: IndexMap<String, Experiment>,
    pub formulas: Vec<PrintedFormula>,
    /// Whether the formulas come from text that was extracted from the paper, and may have errors of its own.
    pub is_extracted: bool,
    pub unknowns: Vec<Unknown>,
    pub tables: Vec<Table>,
    pub figures: Vec<Figure>,
    pub standalone_figures: Vec<StandaloneFigure>,
    /// The diagrams to draw, or `None` if the spec leaves them to relitab.
    pub diagrams: Option<Vec<Diagram>>,
    /// The key `values`: the numbers that a paper's text quotes.
    pub quoted: Vec<Quoted>,
    pub locale: Locale,
    pub artwork: Artwork,
    /// The formats that are written beside Markdown, LaTeX and HTML.
    pub formats: Vec<ExtraFormat>,
    /// The limit on the states of a model, or `None` to derive it from the machine's memory.
    pub max_states: Option<usize>,
    /// The spec's own file, and then each file that it reads. Empty for the spec of `relitab prism`.
    pub inputs: Vec<Input>,
    /// The parameters that `set` has fixed. They override all cases and axes.
    pub settings: Definitions,
    /// The axes of `cases` that `set` has fixed, each with its one case.
    pub chosen_cases: IndexMap<String, Axis>,
    /// The names of the axes that `sweep` has given to every experiment.
    pub added_axes: IndexMap<String, Text>,
}

/// The names that do not come from the spec's own YAML, and so need not be read.
#[derive(Debug, Clone, Default)]
pub struct NameOrigins {
    /// The names that included files define.
    pub included: HashSet<String>,
    /// The included names that the spec does not mention. A report leaves them out, and they may read names that the
    /// spec does not define.
    pub unused: HashSet<String>,
    /// The parameters that are columns in tables of cases.
    pub columns: HashSet<String>,
}

impl Spec {
    /// The stem of the spec's file, which names its folder of outputs.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The spec's own file, and then each file that it reads.
    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.inputs.iter().map(|input| Path::new(&input.path)).collect::<IndexSet<_>>().into_iter()
    }

    /// Chooses the language of the reports by its code.
    pub fn set_locale(&mut self, code: &str) -> Result<()> {
        self.locale = Locale::parse(code).map_err(Error::input)?;
        Ok(())
    }

    /// Adds a format to the reports by its name.
    pub fn add_format(&mut self, name: &str) -> Result<()> {
        self.formats.push(ExtraFormat::parse(name).map_err(Error::input)?);
        Ok(())
    }

    /// Sets the limit on the states of a model, up to `HIGHEST_LIMIT_ON_STATES`.
    pub fn set_max_states(&mut self, most: usize) {
        self.max_states = Some(most.min(HIGHEST_LIMIT_ON_STATES));
    }

    /// The position of a model among `models`, or an error that suggests a similar name.
    pub fn model_index(&self, name: &Text) -> Result<usize> {
        if self.data.contains_key(&name.value) {
            let error = name.error(format!("`{}` is a table of data, and has no measures", name.value));
            return Err(error.hint(format!("a column is written `{}.name`, without brackets", name.value)));
        }
        let what = match (self.fits.is_empty(), self.optima.is_empty()) {
            (true, true) => "model",
            (false, true) => "model or fit",
            (true, false) => "model or optimum",
            (false, false) => "model, fit or optimum",
        };
        if self.owners().all(|owner| *owner != name.value) {
            return Err(name.error(format!("there is no {what} `{}`", name.value)).suggest(&name.value, self.owners()));
        }
        find(name, "model", &self.models)
    }

    /// The names that a call may follow: those of models, fits and optima.
    fn owners(&self) -> impl Iterator<Item = &String> {
        self.models.keys().chain(self.fits.keys()).chain(self.optima.keys())
    }

    /// The parameters that fits and optima set or introduce, each after the name of its entry.
    pub fn chosen_parameters(&self) -> impl Iterator<Item = (&Text, &Text)> {
        let fitted = self.fits.values().flat_map(|fit| fit.parameters().map(|name| (&fit.name, name)));
        let of_optima = self.optima.values().flat_map(|best| best.over.iter().map(|each| (&best.name, &each.name)));
        fitted.chain(of_optima)
    }

    /// The definition of the hidden parameter that holds the result of a fit or an optimum, if a name is that of one.
    pub fn hidden_definition(&self, name: &str) -> Option<Ast> {
        let of_a_fit = self.fits.values().find(|fit| fit.estimates_name() == name).map(Fit::estimates);
        of_a_fit.or_else(|| self.optima.values().find(|best| best.solution_name() == name).map(Optimum::solution))
    }

    /// The entries of the key `uncertain`.
    pub fn declared_uncertain(&self) -> impl Iterator<Item = &Uncertain> {
        self.uncertain.values().filter(|each| each.usual.is_none())
    }

    /// The definition of a parameter that is a `law_of`, and that nothing gives another value.
    pub fn law_of_named(&self, name: &str) -> Option<&Ast> {
        let value = &self.parameters.get(name)?.value;
        (value.as_a_law_of().is_some() && self.values_of(name).count() == 1).then_some(value)
    }

    /// Translates `model.sequence(…)` into an expression over the model's measures.
    pub fn sequence(&self, model: &Text, arguments: &[Ast], place: &Place) -> Result<Ast> {
        self.models[self.model_index(model)?].sequence(model, arguments, place)
    }

    /// The cells of `table.column`.
    pub fn column(&self, table: &Text, column: &Text) -> Result<&ListLiteral> {
        if self.optima.contains_key(&table.value) || self.fits.contains_key(&table.value) {
            let error = column.error(format!("expected a call after `{}`", table.value));
            return Err(error.hint(format!("the value of a variable is `{}.value({})`", table.value, column.value)));
        }
        if self.models.contains_key(&table.value) {
            let error = column.error(format!("expected `(` after the measure `{}`", column.value));
            return Err(error.hint(format!("write `{}.{}(…)`", table.value, column.value)));
        }
        self.data[find(table, "table of data", &self.data)?].column(column)
    }

    /// Whether the spec uses a name that it defines, or that a file which it includes does.
    pub fn uses(&self, name: &str) -> bool {
        !self.origins.unused.contains(name)
    }

    /// The error for a name that has no value, if a PRISM file declares it as a constant without one.
    pub fn undefined_constant(&self, name: &str) -> Option<Error> {
        let mut constants = self.models.values().flat_map(|model| model.vocabulary.constants());
        let (constant, _) = constants.find(|(constant, has_a_value)| constant.value == name && !has_a_value)?;
        let error = constant.error(format!("unknown name `{name}`: this constant has no value"));
        Some(error.hint(match self.inputs.is_empty() {
            true => format!("give it one with `--const {name}=…`"),
            false => "give it one under the spec's `parameters`, or in a sweep".to_owned(),
        }))
    }

    /// The position of an experiment among `experiments`, or an error that suggests a similar name.
    pub(crate) fn experiment_index(&self, name: &Text) -> Result<usize> {
        find(name, "experiment", &self.experiments)
    }

    /// Every `published` block, with its experiment.
    pub fn blocks(&self) -> impl Iterator<Item = (&Experiment, &Published)> {
        self.experiments
            .values()
            .flat_map(|experiment| experiment.published.iter().map(move |block| (experiment, block)))
    }

    /// Whether `set` or `sweep` has changed the spec.
    pub fn is_altered(&self) -> bool {
        self.alterations().next().is_some()
    }

    /// The names and values given to `set` and to `sweep`.
    pub fn alterations(&self) -> impl Iterator<Item = (String, String)> {
        let of_cases = self.chosen_cases.values().map(|axis| &axis.name);
        let names = of_cases.chain(self.settings.values().map(|setting| &setting.name)).chain(self.added_axes.values());
        names.map(|name| (name.value.clone(), name.place.source.text[name.value.len() + 1..].to_owned()))
    }

    /// The names of parameters, axes, measures, symbols, columns of data and the parts of a state.
    pub fn names(&self) -> IndexSet<&str> {
        let of_cases = self.cases.values().flat_map(IndexMap::values);
        let measures = self.experiments.values().map(|experiment| &experiment.measures);
        let abbreviations = self.formulas.iter().map(|formula| &formula.with);
        let definitions = [&self.parameters].into_iter().chain(of_cases).chain(measures).chain(abbreviations);

        let mut names: IndexSet<&str> = definitions.flat_map(IndexMap::keys).map(String::as_str).collect();
        names.extend(self.functions.keys().map(String::as_str));
        names.extend(self.data.values().flat_map(|table| &table.columns).map(|column| column.name.value.as_str()));
        names.extend(self.fits.values().flat_map(|fit| &fit.over).map(|(name, _)| name.value.as_str()));
        names.extend(self.optima.values().flat_map(|best| &best.over).map(|each| each.name.value.as_str()));
        names.extend(self.declared_uncertain().map(|each| each.name.value.as_str()));
        names.extend(self.cases.keys().map(String::as_str));
        names.extend(self.axes().map(|axis| axis.name.value.as_str()));
        names.extend(self.models.values().flat_map(|model| model.names.all()).map(String::as_str));
        names
    }

    /// Every value that the spec gives a parameter: by `set`, under `parameters`, in a case or on an axis.
    pub fn values_of<'s>(&'s self, name: &str) -> impl Iterator<Item = &'s Ast> {
        let sets = [&self.settings, &self.parameters].into_iter().chain(self.cases.values().flat_map(IndexMap::values));
        let of_axes = self.axes().filter(move |axis| axis.name.value == name).flat_map(Axis::expressions);
        sets.filter_map(move |set| Some(&set.get(name)?.value)).chain(of_axes)
    }

    /// Whether a name stands for a list wherever the spec gives it a value; `None` if it gives it none.
    pub fn is_a_list(&self, name: &str) -> Option<bool> {
        self.is_a_list_within(name, &mut HashSet::new())
    }

    /// As `is_a_list`, but it does not follow the names in `seen`, since definitions may form a cycle.
    fn is_a_list_within<'s>(&'s self, name: &'s str, seen: &mut HashSet<&'s str>) -> Option<bool> {
        match self.values_of(name).next() {
            Some(value) if seen.insert(name) => Some(self.gives_a_list(value, seen)),
            _ if let Some(uncertain) = self.uncertain.get(name) => Some(!uncertain.loops.is_empty()),
            _ => self.cases.contains_key(name).then_some(false),
        }
    }

    fn gives_a_list<'s>(&'s self, value: &'s Ast, seen: &mut HashSet<&'s str>) -> bool {
        match &value.syntax {
            Syntax::List(_) | Syntax::Member { .. } => true,
            Syntax::Fold { folding, .. } | Syntax::FoldOfItems { folding, .. } => *folding == Folding::List,
            Syntax::Name(name) => self.is_a_list_within(name, seen) == Some(true),
            Syntax::Function(name, arguments) if name.value == "if" => {
                arguments.iter().skip(1).any(|(_, branch)| self.gives_a_list(branch, seen))
            }
            Syntax::Function(name, _) => match self.functions.get(&name.value) {
                Some(function) => seen.insert(&name.value) && self.gives_a_list(&function.body, seen),
                None => name.value == "sorted",
            },
            // A row of a matrix.
            Syntax::Index(list, _) => {
                let matrix = if let Syntax::Name(name) = &list.syntax { self.parameters.get(name) } else { None };
                let rows = matrix.map_or(&**list, |matrix| &matrix.value).children();
                rows.first().is_some_and(|row| matches!(row.syntax, Syntax::List(_)))
            }
            _ => false,
        }
    }

    /// Whether an expression is written as a list, or stands for one.
    pub fn is_list_valued(&self, value: &Ast) -> bool {
        self.gives_a_list(value, &mut HashSet::new())
    }

    /// Whether a parameter or an axis has the name of a unit, and so hides it.
    pub fn hides(&self, unit: &Unit) -> bool {
        [unit.name, unit.plural].into_iter().any(|name| {
            let mut cases = self.cases.values().flat_map(IndexMap::values);
            let is_an_axis = self.axes().any(|axis| axis.name.value == name);
            self.parameters.contains_key(name)
                || self.uncertain.contains_key(name)
                || is_an_axis
                || cases.any(|set| set.contains_key(name))
        })
    }

    /// Every axis of the spec: those of sweeps, the symbols of formulas, and its `points`.
    pub(crate) fn axes(&self) -> impl Iterator<Item = &Axis> {
        let swept = self.experiments.values().flat_map(|experiment| &experiment.sweep);
        let symbols = self.formulas.iter().flat_map(|formula| &formula.symbols);
        swept.chain(symbols).chain(self.points())
    }

    /// What the `at` of each diagram, value and figure without an experiment sets.
    pub fn points(&self) -> impl Iterator<Item = &Axis> {
        let of_diagrams = self.diagrams.iter().flatten().flat_map(|diagram| &diagram.at);
        let of_figures = self.standalone_figures.iter().flat_map(|figure| &figure.at);
        of_diagrams.chain(self.quoted.iter().flat_map(|quoted| &quoted.at)).chain(of_figures)
    }
}

fn find<T>(name: &Text, what: &str, among: &IndexMap<String, T>) -> Result<usize> {
    let unknown = || name.error(format!("there is no {what} `{}`", name.value)).suggest(&name.value, among.keys());
    among.get_index_of(&name.value).ok_or_else(unknown)
}
