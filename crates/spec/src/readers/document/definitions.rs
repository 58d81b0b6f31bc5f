//! Reads the keys that define names, which a spec shares with the files that it includes: `parameters`, `models`,
//! `cases`, `data`, `fits`, `optima` and `uncertain`.

use std::collections::HashSet;

use relitab_base::{Errors, Result};

use super::include::{SharedEntry, SpecDocuments};
use super::input_table::{TableNotes, table_source};
use super::{KEYS, fit, optimum, parameters, uncertain};
use crate::readers::yaml::node;
use crate::types::data::DataTable;
use crate::types::model::Model;
use crate::types::spec::Spec;

impl Spec {
    /// Reads the parameters, models, cases, data, fits, optima and uncertain names, and gives the words that they use. `errors` keeps
    /// those that leave the experiments readable.
    pub(super) fn read_definitions(
        &mut self,
        documents: &SpecDocuments,
        errors: &mut Errors,
    ) -> Result<HashSet<String>> {
        let mut entries = |key: &str| errors.keep(documents.entries(key)).unwrap_or_default();
        let [parameters, models, cases, data, fits, optima, drawn] =
            ["parameters", "models", "cases", "data", "fits", "optima", "uncertain"].map(&mut entries);
        let included = [&parameters, &models, &cases, &data, &fits, &optima, &drawn]
            .into_iter()
            .flatten()
            .filter(|entry| entry.is_included);
        self.origins.included = included.map(|entry| entry.bare_name().to_owned()).collect();

        let mut notes = TableNotes::default();
        (self.parameters, self.functions) = errors.keep(parameters::read(&parameters)).unwrap_or_default();
        for SharedEntry { name, node, folder, .. } in &models {
            let model = errors.keep(Model::read(name, node, folder, &mut notes));
            self.models.extend(model.map(|model| (name.value.clone(), model)));
        }
        let files = Vec::from_iter(self.models.values().flat_map(|model| model.files.clone()));
        let of_files = files.iter().flat_map(|file| node::words(str::from_utf8(&file.bytes).unwrap_or_default()));
        notes.words.extend(of_files.collect::<HashSet<&str>>().into_iter().map(str::to_owned));
        self.inputs.extend(files);

        // The headings of a table that is typed in do not count, since they are what is asked about.
        let (mut words, written_cases) = (Vec::new(), cases.iter().filter(|axis| table_source(axis.node).is_none()));
        parameters
            .iter()
            .chain(&models)
            .chain(&fits)
            .chain(&optima)
            .chain(&drawn)
            .chain(written_cases.clone())
            .for_each(|entry| entry.node.words(&mut words));
        let mut known = words.clone();
        written_cases.for_each(|axis| axis.node.words_and_keys(&mut known));
        known.extend(parameters.iter().chain(&data).chain(&drawn).map(SharedEntry::bare_name));
        let fields = documents.own().fields("a spec", &KEYS)?;
        let users = ["experiments", "formulas", "values"].into_iter().filter_map(|key| fields.get(key));
        users.for_each(|node| node.words(&mut known));
        let known: HashSet<String> = known.into_iter().map(str::to_owned).chain(notes.words.clone()).collect();

        let read: Result<()> = Errors::all(cases.iter().map(|axis| self.read_cases(axis, &known, &mut notes)));
        if errors.keep(read).is_none() {
            // Sweeps cannot be read without their cases.
            errors.check()?;
        }
        for SharedEntry { name, node, .. } in &drawn {
            self.uncertain
                .extend(errors.keep(uncertain::read(name, node, &self.cases)).map(|each| (name.value.clone(), each)));
        }
        self.uncertain.extend(self.models.values().flat_map(Model::uncertain));
        let declared =
            self.names().into_iter().map(str::to_owned).chain(data.iter().map(|entry| entry.name.value.clone()));
        let declared: HashSet<String> = declared.collect();
        for entry in &data {
            let table = errors.keep(
                self.check_free(entry, "table of data").and_then(|()| DataTable::read(entry, &declared, &mut notes)),
            );
            self.data.extend(table.map(|table| (entry.name.value.clone(), table)));
        }

        if self.data.len() == data.len() {
            for entry in &fits {
                let fit = errors
                    .keep(self.check_free(entry, "fit").and_then(|()| fit::read(entry.name, entry.node, &self.data)));
                self.fits.extend(fit.map(|fit| (entry.name.value.clone(), fit)));
            }
        }

        for entry in &optima {
            let optimum = errors.keep(
                self.check_free(entry, "problem under `optima`")
                    .and_then(|()| optimum::read(entry.name, entry.node, &self.cases)),
            );
            self.optima.extend(optimum.map(|optimum| (entry.name.value.clone(), optimum)));
        }

        self.origins.unused = errors.keep(documents.unused_names(notes.words.iter().cloned())).unwrap_or_default();
        self.inputs.extend(notes.files);
        self.table_warnings = notes.warnings;
        Ok(words.into_iter().map(str::to_owned).chain(notes.words).collect())
    }

    /// Fails if an entry has the name of a model, a table or a fit, since all stand before a dot.
    fn check_free(&self, entry: &SharedEntry, what: &str) -> Result<()> {
        let name = &entry.name.value;
        let other = match name {
            _ if self.models.contains_key(name) => "model",
            _ if self.data.contains_key(name) => "table of data",
            _ if self.fits.contains_key(name) => "fit",
            _ => return Ok(()),
        };
        Err(entry.name.error(format!("`{name}` is both a {other} and a {what}")))
    }
}
