//! Fault trees and event trees in the Open-PSA Model Exchange Format.

mod catalogue;
mod deviates;
mod entities;
mod event_tree;
mod expression;
mod formula;
mod house_events;
mod xml;

use relitab_base::{Error, Errors, Result, Text};
use relitab_expr::{Ast, StateNames, Syntax};

use crate::readers::file::SpecFolder;
use crate::types::definition::Definition;
use crate::types::input::Input;
use crate::types::model::structure::{CommonCauseGroup, CommonCauseModel, Conventions, Part, StructureDescription};
use catalogue::{Catalogue, CatalogueEntry, Container, DefinitionKind};
use deviates::Deviates;
use event_tree::EventTreeReader;
use expression::Expressions;
use house_events::{Gates, Settings};
use xml::{XmlElement, XmlFiles};

/// Reads the Open-PSA files of the model with a name, by their paths from `folder`. Returns its names, its trees, and
/// every file that was read.
pub(super) fn read(
    model: &str,
    folder: &SpecFolder,
    names: &[Text],
) -> Result<(StateNames, StructureDescription, Vec<Input>)> {
    let mut files = XmlFiles { folder, read: Vec::new(), open: Vec::new() };
    let roots: Vec<XmlElement> = names.iter().map(|name| files.load(name)).collect::<Result<_>>()?;
    let (mut catalogue, mut time_unit) = (Catalogue::default(), None);
    for root in &roots {
        if root.name() != "opsa-mef" {
            return Err(root.tag.error("an Open-PSA file starts with `<opsa-mef>`"));
        }
        check_units(root, &mut time_unit)?;
        catalogue.add(root, &Container::default())?;
    }

    let conventions = Conventions { sees_before_a_test: true, splits_probabilities: true, cuts_draws_at_zero: true };
    let deviates = Deviates::of(model);
    let mut reader = OpenPsaReader {
        catalogue: &catalogue,
        deviates: &deviates,
        structure: StructureDescription { conventions, ..StructureDescription::default() },
    };
    Errors::all::<(), ()>(catalogue.entries.iter().map(|entry| reader.add(entry)))?;
    reader.structure.groups = Errors::all(catalogue.groups.iter().map(|(group, within)| reader.group(group, within)))?;

    let mut structure = reader.structure;
    structure.warnings = roots.iter().flat_map(histogram_warnings).collect();
    let is_a_gate = |name: &Text| {
        catalogue.entries.iter().any(|entry| entry.kind == DefinitionKind::Gate && entry.name.value == name.value)
    };
    structure.tops = structure.unread_gates().into_iter().filter(is_a_gate).collect();

    let mut trees =
        EventTreeReader::new(model, &catalogue, &deviates, Gates::new(std::mem::take(&mut structure.gates)));
    (structure.event_trees, structure.phases) = (trees.event_trees(&Settings::new())?, trees.phases(&structure.tops)?);
    structure.gates = trees.gates.all;
    structure.uncertain = deviates.into_all();
    if structure.parts.is_empty() && structure.event_trees.is_empty() {
        return Err(roots[0].tag.error("this model has no basic event"));
    }
    Ok((structure.names(), structure, files.read))
}

fn histogram_warnings(element: &XmlElement) -> Vec<Error> {
    if element.name() != "histogram" {
        return element.children.iter().flat_map(histogram_warnings).collect();
    }
    let warning = element
        .tag
        .error("each bin's second number is read as a value, and its width as the weight, as the standard says");
    vec![warning.hint("SCRAM takes the second number for the weight; write the mean as a `float` to leave no doubt")]
}

/// Checks that all times and rates are in one unit, since no number is converted.
fn check_units<'e>(element: &'e XmlElement, earlier: &mut Option<&'e str>) -> Result<()> {
    if let Some(unit) =
        element.get("unit").filter(|unit| !["bool", "int", "float", "demands"].contains(&unit.value.as_str()))
    {
        let time = unit.value.trim_end_matches("-1");
        if !["hours", "years"].contains(&time) || *earlier.get_or_insert(time) != time {
            let error =
                unit.error(format!("the unit `{}` is not supported here, since no number is converted", unit.value));
            return Err(error.hint("give all times and rates in hours, or all in years"));
        }
    }
    element.children.iter().try_for_each(|child| check_units(child, earlier))
}

struct OpenPsaReader<'c> {
    catalogue: &'c Catalogue<'c>,
    deviates: &'c Deviates,
    structure: StructureDescription,
}

impl<'c> OpenPsaReader<'c> {
    fn add(&mut self, CatalogueEntry { name, kind, element, container }: &'c CatalogueEntry) -> Result<()> {
        let mut expressions = Expressions::new(self.catalogue);
        let value = match (kind, &element.content()[..]) {
            (DefinitionKind::Parameter, _) => {
                return expressions.value(element.exactly::<1>()?[0], container).map(drop);
            }
            (DefinitionKind::Gate, _) => Some(formula::formula(self.catalogue, element.exactly::<1>()?[0], container)?),
            (DefinitionKind::HouseEvent, []) => Some(Ast::number(0.0, &name.place)),
            (DefinitionKind::HouseEvent, _) => match element.exactly()? {
                [constant] if constant.name() == "constant" => Some(expression::truth(constant)?),
                [other] => return Err(other.unsupported()),
            },
            (DefinitionKind::BasicEvent, content) => {
                let is_a_member = element.name() == "define-CCF-group";
                let holder = content.iter().copied().find(|child| is_a_member && child.name() == "distribution");
                if content.is_empty() || is_a_member != holder.is_some() {
                    return Err(name.error(format!("`{}` has no probability", name.value)));
                }
                let [value] = holder.unwrap_or(element).exactly()?;
                let mut part = Part::single(name.clone(), expressions.data(value, container)?);
                part.drawn
                    .extend(Expressions::new(self.catalogue).drawing(self.deviates, name).data(value, container)?);
                part.drawn.retain(|_, datum| datum.parts().iter().any(|part| matches!(part.syntax, Syntax::Name(_))));
                self.structure.parts.push(part);
                None
            }
        };
        self.structure.gates.extend(value.map(|value| Definition { name: name.clone(), value }));
        if let Some(label) = element.children.iter().find(|child| child.name() == "label") {
            self.structure.descriptions.insert(name.value.clone(), name.reading(&label.words).on_one_line());
        }
        Ok(())
    }

    fn group(&self, element: &XmlElement, within: &Container) -> Result<CommonCauseGroup<Ast>> {
        let name_of = |member: &Text| {
            let entry = &self.catalogue.entries[self.catalogue.find(member, false, within)?];
            Ok(Ast::name(&entry.name.value, &member.place))
        };
        let members: Vec<Ast> = catalogue::members(element)?.into_iter().map(name_of).collect::<Result<_>>()?;
        let written = element.need("model")?;
        let (model, first_level) = match written.value.as_str() {
            "beta-factor" => (CommonCauseModel::Beta, members.len()),
            "MGL" => (CommonCauseModel::GreekLetters, 2),
            "alpha-factor" => (CommonCauseModel::Alpha, 1),
            "phi-factor" => (CommonCauseModel::Phi, 1),
            _ => return Err(written.error("the model is `beta-factor`, `MGL`, `alpha-factor` or `phi-factor`")),
        };

        let listed = element.content().into_iter().filter(|child| !["members", "distribution"].contains(&child.name()));
        let listed = listed.flat_map(|child| if child.name() == "factors" { child.content() } else { vec![child] });
        let mut listed = Vec::from_iter((first_level..).zip(listed));
        listed.sort_by_key(|(position, factor)| {
            factor.get("level").and_then(|level| level.value.parse().ok()).unwrap_or(*position)
        });
        let (mut factors, name) = (Vec::new(), element.need("name")?);
        for (level, (_, factor)) in (first_level..).zip(listed) {
            if factor.name() != "factor" {
                return Err(factor.unsupported());
            }
            factor.allow(&["level"])?;
            if let Some(other) = factor.get("level").filter(|given| given.value != level.to_string()) {
                return Err(other.error(format!("the factor of level {level} is missing, or another is given twice")));
            }
            factors.push(
                Expressions::new(self.catalogue)
                    .drawing(self.deviates, name)
                    .value(factor.exactly::<1>()?[0], within)?,
            );
        }
        Ok(CommonCauseGroup { place: written.place.clone(), members, model, factors })
    }
}
