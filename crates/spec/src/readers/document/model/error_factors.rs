//! Makes an uncertain name of each error factor of a structure's parts.
//!
//! The name is a lognormal factor of mean 1 on the part's probability or rate. The members of a family thus share one
//! draw, even where their means differ.

use std::collections::HashMap;

use relitab_base::{Result, Text};
use relitab_expr::{Ast, Operator, Syntax, Uncertain};

use crate::types::model::structure::{PartAttribute, StructureDescription};

/// Fills in the uncertain names of a model, and the data of its parts that read them.
pub(super) fn add(model: &Text, structure: &mut StructureDescription) -> Result<()> {
    let leaders = leaders(structure)?;
    for part in &mut structure.parts {
        let Some(error_factor) = part.error_factor.clone() else { continue };
        let (leader, place) = (leaders.get(&part.name.value).unwrap_or(&part.name.value), &error_factor.place.clone());
        let name = part.name.reading(format!("{}.{leader}", model.value));
        let means =
            part.data.iter().filter(|(datum, _)| [PartAttribute::Probability, PartAttribute::Rate].contains(datum));
        part.drawn = means
            .map(|(datum, mean)| (*datum, mean.clone().joined(Operator::Multiply, Ast::name(&name.value, place))))
            .collect();

        if *leader == part.name.value {
            let one = Ast::number(1.0, place);
            let law = Ast::law("lognormal", [("mean", one.clone()), ("error_factor", error_factor)], place);
            structure.uncertain.push(Uncertain { name, loops: Vec::new(), law, usual: Some(one) });
        }
    }
    Ok(())
}

/// For each part in a common-cause group, the first part of that group, whose draw it shares.
fn leaders(structure: &StructureDescription) -> Result<HashMap<String, String>> {
    let mut leaders: HashMap<String, String> = HashMap::new();
    for group in &structure.groups {
        let read = group.members.iter().flat_map(Ast::parts).filter_map(|part| match &part.syntax {
            Syntax::Name(name) => structure.parts.iter().find(|part| part.name.value == *name),
            _ => None,
        });
        let members = Vec::from_iter(read);
        let written = |index: usize| members[index].error_factor.as_ref().map(Ast::written);
        if let Some(odd) = (0..members.len()).find(|index| written(*index) != written(0)) {
            let [first, odd] = [0, odd].map(|index| &members[index].name.value);
            return Err(group.place.error(format!(
                "the members of a group share one draw, but the error factors of `{first}` and `{odd}` differ"
            )));
        }
        let Some(first) = members.first().map(|first| &first.name.value) else { continue };
        let leader = leaders.get(first).unwrap_or(first).clone();
        leaders.extend(members.iter().map(|member| (member.name.value.clone(), leader.clone())));
    }
    Ok(leaders)
}
