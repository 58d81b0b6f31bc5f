//! Describes a fault tree or a block diagram for an appendix.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};
use relitab_expr::{Ast, Syntax};
use relitab_spec::{CommonCauseGroup, Definition, Model, Part, PartAttribute, StructureDescription};
use serde::Serialize;

use super::blocks::Block;
use super::models::described;
use crate::render::notation::Notation;
use crate::render::numeral::Numeral;
use crate::render::text::literal;
use crate::render::typeset::Typesetter;

/// The gates of a file with more than these are not listed. Its drawing shows them better than a list would.
const MAX_LISTED_GATES: usize = 120;
/// The parts of a file with more than these are not listed.
const MAX_LISTED_PARTS: usize = 120;

/// A structure as prose: what it is, its gates and dependencies, and the data of its parts.
#[derive(Serialize)]
pub(super) struct StructureView {
    /// What the structure is, such as "a fault tree".
    pub sort: String,
    /// Sentences on the structure's file, its gates, its groups and its sequences.
    sentences: Vec<String>,
    parts: Vec<PartView>,
    /// The sentences but for that on the gates.
    #[serde(skip)]
    pub remarks: Vec<String>,
    /// The table of the gates, and that of the parts.
    #[serde(skip)]
    pub tables: Vec<Block>,
}

#[derive(Serialize)]
struct PartView {
    name: String,
    data: String,
}

/// One datum of a part, as prose.
struct PartDatum {
    attribute: PartAttribute,
    /// The end of the keys of its words.
    key: &'static str,
    value: String,
    is_a_number: bool,
}

/// Writes the description of one structure, with a typesetter that knows its names.
pub(super) struct StructureDescriber<'s> {
    pub structure: &'s StructureDescription,
    pub tex: Typesetter<'s>,
    pub notation: Notation<'s>,
}

impl StructureDescriber<'_> {
    /// Describes the structure, which is that of `model`.
    pub fn view(&self, model: &Model) -> StructureView {
        let structure = self.structure;
        let words = self.notation.words;
        let is_of_a_file = !model.files.is_empty();
        let mut sentences = Vec::new();
        if is_of_a_file {
            let files: Vec<String> = model.files.iter().map(|file| literal(&file.listed)).collect();
            let counts = [structure.parts.len(), structure.gates.len()].map(|count| count.to_string());
            sentences.push(words.fill(
                "read_from",
                &[("files", &self.notation.series(&files)), ("events", &counts[0]), ("gates", &counts[1])],
            ));
        }
        let opening = sentences.len();
        sentences.extend(structure.groups.iter().map(|group| self.group(group)));
        for constraint in &structure.constraints {
            let key = if constraint.is_sequence { "in_sequence" } else { "exclusive" };
            sentences.push(words.fill(key, &[("parts", &self.conditions(&constraint.members))]));
        }
        let remarks = sentences.clone();

        let gates = if is_of_a_file && structure.gates.len() > MAX_LISTED_GATES {
            Vec::new()
        } else {
            self.gates_from_the_top()
        };
        let listed = if is_of_a_file && structure.parts.len() > MAX_LISTED_PARTS { &[] } else { &structure.parts[..] };
        if !gates.is_empty() {
            let gates: Vec<String> =
                structure.gates.iter().map(|gate| self.tex.gate(&gate.name.value, &gate.value)).collect();
            sentences.insert(opening, format!("{}: {}.", words.get("gates"), gates.join("; ")));
        }

        // Single parts with the same data share a row.
        let mut rows: IndexMap<(String, Option<&str>), Vec<String>> = IndexMap::new();
        for part in listed {
            let family = (!part.loops.is_empty()).then_some(part.name.value.as_str());
            let description = structure.descriptions.get(&part.name.value).filter(|_| !is_of_a_file);
            rows.entry((self.data(part), family)).or_default().push(described(self.name(part), description));
        }
        let parts =
            rows.into_iter().map(|((data, _), names)| PartView { name: self.notation.list(&names), data }).collect();
        let sort = if structure.is_a_network() {
            "a_network"
        } else if structure.is_of_blocks {
            "a_block_diagram"
        } else {
            "a_fault_tree"
        };
        let tables = self.table_of_gates(&gates).into_iter().chain(self.table_of_parts(listed)).collect();
        StructureView { sort: words.get(sort).to_owned(), sentences, parts, remarks, tables }
    }

    /// The gates level by level, from the top events down.
    fn gates_from_the_top(&self) -> Vec<&Definition> {
        let gates: IndexMap<&str, &Definition> =
            self.structure.gates.iter().map(|gate| (gate.name.value.as_str(), gate)).collect();
        let mut order: IndexSet<&str> = self.structure.tops.iter().map(|top| top.value.as_str()).collect();
        let mut next = 0;
        while let Some(name) = order.get_index(next) {
            let parts = gates.get(name).into_iter().flat_map(|gate| gate.value.parts());
            let mut inputs: Vec<&Ast> = parts.collect();
            inputs.sort_by_key(|part| part.place.range.start);
            order.extend(
                inputs
                    .iter()
                    .filter_map(|part| if let Syntax::Name(name) = &part.syntax { Some(name.as_str()) } else { None }),
            );
            next += 1;
        }
        order.extend(gates.keys());
        order.iter().filter_map(|name| gates.get(name).copied()).collect()
    }

    fn description(&self, name: &str) -> String {
        self.structure.descriptions.get(name).map(|text| literal(text)).unwrap_or_default()
    }

    fn table_of_gates(&self, gates: &[&Definition]) -> Option<Block> {
        let row = |gate: &&Definition| {
            let [sort, inputs] = self.tex.type_and_inputs(&gate.value);
            vec![self.notation.name(&gate.name.value), self.description(&gate.name.value), sort, inputs]
        };
        let headings = ["gate", "description", "gate_type", "inputs"].map(|key| self.notation.words.get(key));
        Block::plain_table(&headings, &[], gates.iter().map(row))
    }

    /// A row for each part, and a column for each kind of datum that some part has.
    fn table_of_parts(&self, parts: &[Part]) -> Option<Block> {
        let data: Vec<Vec<PartDatum>> = parts.iter().map(|part| self.each_datum(part)).collect();
        // The levels come just before their probabilities.
        let place =
            |attribute| if attribute == PartAttribute::Levels { PartAttribute::Probabilities } else { attribute };
        let columns: BTreeSet<(PartAttribute, &str)> =
            data.iter().flatten().map(|datum| (place(datum.attribute), datum.key)).collect();
        let row = |(part, data): (&Part, &Vec<PartDatum>)| {
            let cell = |(_, key): &(_, &str)| {
                data.iter().find(|datum| datum.key == *key).map_or("–".to_owned(), |datum| datum.value.clone())
            };
            [self.name(part), self.description(&part.name.value)].into_iter().chain(columns.iter().map(cell)).collect()
        };
        let keys: Vec<String> = columns.iter().map(|(_, key)| format!("column {key}")).collect();
        let keys = ["part", "description"].into_iter().chain(keys.iter().map(String::as_str));
        let headings: Vec<&str> = keys.map(|key| self.notation.words.get(key)).collect();
        let is_numeric = |key: &str| data.iter().flatten().all(|datum| datum.key != key || datum.is_a_number);
        let numeric: Vec<usize> =
            (2..).zip(&columns).filter(|(_, (_, key))| is_numeric(key)).map(|(column, _)| column).collect();
        Block::plain_table(&headings, &numeric, parts.iter().zip(&data).map(row))
    }

    fn name(&self, part: &Part) -> String {
        if part.loops.is_empty() {
            return self.notation.name(&part.name.value);
        }
        let indices: Vec<String> = part.loops.iter().map(|over| self.notation.symbol(&over.name.value)).collect();
        let ranges =
            part.loops.iter().map(|over| format!("${}$", self.tex.range(&over.name.value, &over.from, &over.to)));
        let name = format!("${{{}}}_{{{}}}$", self.notation.symbol(&part.name.value), self.notation.list(&indices));
        format!("{name} {} {}", self.notation.words.get("for"), self.notation.list(&Vec::from_iter(ranges)))
    }

    fn each_datum(&self, part: &Part) -> Vec<PartDatum> {
        // A datum sees no part, so a parameter may have the name of one.
        let outside = Typesetter::in_text(self.notation);
        let datum = |(attribute, value): (&PartAttribute, &Ast)| {
            let key = match attribute {
                PartAttribute::Between if part.is_directed => "directed",
                PartAttribute::Repair if self.is_a_law(value) => "repair_time",
                _ => attribute.key(),
            };
            let prose = match value.syntax {
                _ if *attribute == PartAttribute::TriggeredBy => format!("${}$", self.tex.condition(value)),
                Syntax::Number(number) => self.notation.number(&Numeral::exact(number)),
                _ => format!("${}$", outside.formula(value)),
            };
            let is_a_number = matches!(value.syntax, Syntax::Number(_) | Syntax::Quantity(..));
            PartDatum { attribute: *attribute, key, value: prose, is_a_number }
        };
        part.data.iter().map(datum).collect()
    }

    fn data(&self, part: &Part) -> String {
        let phrase =
            |datum: PartDatum| self.notation.words.fill(&format!("datum {}", datum.key), &[("value", &datum.value)]);
        self.each_datum(part).into_iter().map(phrase).collect::<Vec<_>>().join("; ")
    }

    /// Whether a value is a law that is written out, or a parameter that is one.
    fn is_a_law(&self, value: &Ast) -> bool {
        let parameter =
            if let Syntax::Name(name) = &value.syntax { self.notation.spec.parameters.get(name) } else { None };
        self.tex.is_a_law(parameter.map_or(value, |parameter| &parameter.value))
    }

    fn conditions(&self, members: &[Ast]) -> String {
        self.notation.list(&Vec::from_iter(members.iter().map(|member| format!("${}$", self.tex.condition(member)))))
    }

    fn group(&self, group: &CommonCauseGroup<Ast>) -> String {
        let factors = Vec::from_iter(group.factors.iter().map(|factor| format!("${}$", self.tex.formula(factor))));
        let key = format!("group {}", group.model.key());
        self.notation
            .words
            .fill(&key, &[("parts", &self.conditions(&group.members)), ("factors", &self.notation.list(&factors))])
    }
}
