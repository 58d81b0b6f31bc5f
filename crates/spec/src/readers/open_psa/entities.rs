//! The size of an XML file with its entities written out. The parser limits how deep they nest, but not how often a
//! long one is used.

use std::collections::HashMap;

/// The parser refuses entities that nest deeper than this.
const MAX_DEPTH: usize = 10;

/// A bound on the bytes of a text once every reference to an entity that it declares is replaced.
pub(super) fn expanded_size(text: &str) -> usize {
    let declarations: Vec<(&str, &str)> = text.split("<!ENTITY").skip(1).filter_map(name_and_value).collect();
    let mut sizes = HashMap::new();
    // Each round settles the entities of one more level.
    for _ in 0..MAX_DEPTH {
        for (name, value) in &declarations {
            let size = size_with(value, &sizes);
            sizes.entry(*name).and_modify(|known| *known = size.max(*known)).or_insert(size);
        }
    }
    size_with(text, &sizes)
}

/// The name and the quoted value with which a declaration begins.
fn name_and_value(declaration: &str) -> Option<(&str, &str)> {
    let (head, rest) = declaration.split_at(declaration.find(['"', '\''])?);
    let (quote, rest) = rest.split_at(1);
    Some((head.split_whitespace().find(|word| *word != "%")?, rest.split(quote).next()?))
}

/// The bytes of a text and of the entities that it refers to.
fn size_with(text: &str, sizes: &HashMap<&str, usize>) -> usize {
    let referred = text.split('&').skip(1).filter_map(|rest| sizes.get(rest.split_once(';')?.0));
    referred.fold(text.len(), |total, size| total.saturating_add(*size))
}
