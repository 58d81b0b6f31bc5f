//! The symbol of every name in a spec. No two names get the same one, unless `notation` says so.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::Mutex;

use relitab_base::letters;
use relitab_expr::{Ast, Syntax};
use relitab_spec::{Description, Spec};

use super::spelling::{self, Spelling};
use crate::render::text::{self, ProseSpan, spans};

/// A sign that typesetting brings in, and that the key of an appendix therefore explains.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::render) enum Convention {
    Probability,
    Mean,
    OfModel,
    Time,
    State,
    Variable,
    Limit,
    Passage,
    Stay,
    Jumps,
    Firings,
    States,
    Indicator,
    Law,
    OfLaw,
    With,
    Member,
    Importance,
    FussellVesely,
    Signature,
    LawOf,
    CutSets,
    Until,
    Property,
    Optimum,
    Estimate,
    StandardError,
    Limits,
    Criteria,
    Distances,
    Trials,
}

/// Which name of a spec owns each symbol, and which conventions the typesetter has used so far.
pub(in crate::render) struct Symbols {
    names: Vec<String>,
    /// The name that each symbol stands for.
    owners: HashMap<String, String>,
    /// The names that are shown as they stand: those from a file of a tree, those such as `PT-101` from a table, and
    /// those that would look like an item of a family.
    verbatim: HashSet<String>,
    used: Mutex<BTreeSet<Convention>>,
    /// What stands between two indices. A comma there would be a decimal mark in Russian.
    separator: &'static str,
}

impl Symbols {
    /// Gives each symbol to the name of a spec that has the best claim to it.
    pub fn new(spec: &Spec) -> Self {
        let (names, separator) = (spec.names(), spec.locale.separator().trim());
        let given = |name: &str| Some(text::normalised(given_symbol(spec.notation.get(name)?)?));
        let of_files = spec.models.values().filter(|model| !model.files.is_empty());
        let is_no_identifier = |name: &&str| !name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
        let of_tables =
            names.iter().copied().filter(is_no_identifier).filter(|name| relitab_expr::unquoted(name).is_none());
        let mut verbatim: HashSet<String> = of_files
            .flat_map(|model| model.names.members.keys().cloned())
            .chain(of_tables.map(str::to_owned))
            .collect();
        verbatim.extend(like_an_item(spec, separator));
        let usual = |name: &str| match spelling::of(name, separator) {
            Spelling::Symbol(tex) if !spec.notation.contains_key(name) && !verbatim.contains(name) => {
                Some(text::normalised(&tex))
            }
            _ => None,
        };

        // The better claim comes first: `notation`, then λ as typed, then `lambda`, and last `lam`.
        let mut claims: Vec<&str> = names.iter().copied().collect();
        claims.sort_by_key(|name| (given(name).is_none(), name.is_ascii(), std::cmp::Reverse(name.len())));
        let mut owners = HashMap::new();
        for name in claims {
            if let Some(symbol) = given(name).or_else(|| usual(name)) {
                owners.entry(symbol).or_insert(name.to_owned());
            }
        }
        Self {
            names: names.into_iter().map(str::to_owned).collect(),
            owners,
            verbatim,
            used: Mutex::default(),
            separator,
        }
    }

    /// Whether the spec declares a name.
    pub fn is_declared(&self, name: &str) -> bool {
        self.names.iter().any(|known| known == name)
    }

    /// The declared name that a name in an expression means.
    pub(super) fn declared<'n>(&'n self, name: &'n str) -> &'n str {
        if self.is_declared(name) {
            return name;
        }
        letters::look_alike(name, &self.names).map_or(name, String::as_str)
    }

    /// The spelling of a name that has no `notation`. It is in words if another name owns its symbol.
    pub(super) fn spelling(&self, name: &str) -> Spelling {
        match spelling::of(name, self.separator) {
            _ if self.verbatim.contains(name) => Spelling::Words(name.to_owned()),
            Spelling::Symbol(tex) if self.owners.get(&text::normalised(&tex)).is_some_and(|owner| owner != name) => {
                spelling::in_words(name)
            }
            spelling => spelling,
        }
    }

    /// The usual letter for a convention or, if a symbol of the spec starts with that, another.
    pub fn letter(&self, convention: Convention) -> &'static str {
        let choices: &[&str] = match convention {
            Convention::State => &["X", "Z", "\\xi", "\\Xi"],
            Convention::Passage => &["T", "\\tau", "\\theta", "\\Theta"],
            Convention::Stay => &["S", "D", "V", "\\Upsilon"],
            Convention::Jumps => &["N", "J", "M", "\\nu"],
            Convention::Firings => &["\\nu", "\\phi", "\\psi", "\\omega"],
            Convention::Time => &["t", "u", "s", "\\tilde{t}"],
            _ => &["Y", "W", "\\eta", "\\zeta"],
        };
        let is_free =
            |letter: &&&str| !self.owners.keys().any(|symbol| symbol.split(['_', '^', '(']).next() == Some(letter));
        choices.iter().find(is_free).unwrap_or(&choices[choices.len() - 1])
    }

    /// Records that a convention has been used, so that the key of the appendix explains it.
    pub fn note(&self, convention: Convention) {
        self.used.lock().expect("no holder of the lock panics").insert(convention);
    }

    /// The conventions that have been noted so far.
    pub fn used(&self) -> BTreeSet<Convention> {
        self.used.lock().expect("no holder of the lock panics").clone()
    }
}

/// The names whose usual symbol is that of an item of a family or a list, as `x1` has beside `x[1]`.
fn like_an_item(spec: &Spec, separator: &str) -> Vec<String> {
    let symbol = |name: &str| match (spec.notation.get(name), spelling::of(name, separator)) {
        (Some(given), _) => given_symbol(given).map(text::normalised),
        (None, Spelling::Symbol(tex)) => Some(text::normalised(&tex)),
        (None, Spelling::Words(words)) => Some(text::normalised(&spelling::upright(&words))),
    };
    let parts = spec.models.values().flat_map(|model| match &model.description {
        Description::Structure(structure) => &structure.parts[..],
        Description::Chain(_) => &[],
    });
    let families = parts.filter(|part| !part.loops.is_empty()).map(|part| part.name.value.as_str());
    let lists = spec.parameters.keys().map(String::as_str).filter(|name| spec.is_a_list(name) == Some(true));
    let stems: HashSet<String> = families.chain(lists.clone()).filter_map(symbol).collect();
    // In `x: [x1, x2]`, the name and the item are one thing.
    let in_its_place = |list: &str| {
        let (stem, items) = (symbol(list).unwrap_or_default(), named_items(&spec.parameters[list].value, ""));
        let is_so = move |(name, index): &(&str, String)| symbol(name) == Some(format!("{stem}_{{{index}}}"));
        items.into_iter().filter(is_so).map(|(name, _)| name)
    };
    let own_items: HashSet<&str> = lists.flat_map(in_its_place).collect();

    let is_like_an_item = |name: &&str| {
        let tex = symbol(name)
            .filter(|_| !spec.notation.contains_key(*name) && !own_items.contains(name))
            .unwrap_or_default();
        tex.strip_suffix('}').and_then(|tex| tex.rsplit_once("_{")).is_some_and(|(stem, index)| {
            stems.contains(stem) && !index.starts_with('0') && index.chars().all(|next| "0123456789,;".contains(next))
        })
    };
    spec.names().into_iter().filter(|_| !stems.is_empty()).filter(is_like_an_item).map(str::to_owned).collect()
}

/// The items of a list or a matrix that are names, each with its indices after `outer`.
fn named_items<'s>(list: &'s Ast, outer: &str) -> Vec<(&'s str, String)> {
    match &list.syntax {
        Syntax::Name(name) => vec![(name, outer.to_owned())],
        Syntax::List(items) => {
            items.iter().zip(1..).flat_map(|(item, index)| named_items(item, &format!("{outer}{index}"))).collect()
        }
        _ => Vec::new(),
    }
}

/// The symbol in a `notation`: all of it, or the formula that follows some words, as in "availability $K$".
pub(super) fn given_symbol(notation: &str) -> Option<&str> {
    match spans(notation)[..] {
        [ProseSpan::Formula(tex, _) | ProseSpan::Words(tex, ..)] => Some(tex),
        [ProseSpan::Text(words), ProseSpan::Formula(tex, _)]
            if words.trim_end().ends_with(char::is_alphabetic) && !tex.contains('=') =>
        {
            Some(tex)
        }
        _ => None,
    }
}
