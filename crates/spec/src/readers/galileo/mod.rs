//! Dynamic fault trees in the Galileo format, as Storm reads it.

mod dialects;

use std::collections::{BTreeMap, HashSet};

use indexmap::IndexMap;
use relitab_base::{Errors, Result, Text};
use relitab_expr::{Ast, Operator, StateNames, Syntax};

use crate::types::definition::Definition;
use crate::types::model::structure::{Constraint, Part, PartAttribute, StructureDescription};

const ATTRIBUTES: [&str; 13] =
    ["lambda", "phases", "prob", "dorm", "shape", "rate", "mean", "stddev", "repair", "cov", "res", "interval", "repl"];
const GATES: [&str; 12] = ["and", "or", "vot2", "pand", "por", "wsp", "csp", "hsp", "spare", "seq", "mutex", "fdep"];

/// A name, or a keyword with what follows its `=`.
struct GalileoWord {
    text: Text,
    is_quoted: bool,
}

/// What a name is defined as.
enum GalileoElement<'w> {
    /// A basic event, with its attributes.
    Event(&'w [GalileoWord]),
    /// A gate, with its keyword and its inputs.
    Gate(&'w Text, &'w [GalileoWord]),
    /// A dependency, a sequence enforcer or a mutual exclusion, which has inputs but no output.
    Restriction(&'w Text, &'w [GalileoWord]),
}

type GalileoElements<'w> = IndexMap<&'w str, (&'w Text, GalileoElement<'w>)>;

/// Reads a Galileo file into a fault tree and its names.
pub(super) fn read(file: &Text) -> Result<(StateNames, StructureDescription)> {
    let statements = statements(file)?;
    let (mut top, mut elements) = (None, GalileoElements::new());
    for statement in &statements {
        let (name, rest) = (&statement[0].text, &statement[1..]);
        match rest {
            [only] if name.value == "toplevel" && !statement[0].is_quoted => {
                if top.is_some() {
                    return Err(name.error("`toplevel` is given twice"));
                }
                top = Some(&only.text);
            }
            _ if name.value == "param" && !statement[0].is_quoted => return Err(name.error("`param` is not supported")),
            [] => return Err(name.error(format!("`{}` is followed by no gate and no rate", name.value))),
            _ if elements.insert(&name.value, (name, GalileoElement::of(rest))).is_some() => {
                return Err(name.error(format!("`{}` is defined twice", name.value)));
            }
            _ => {}
        }
    }
    let top = top.ok_or_else(|| file.part(&file.value[..0]).error("the file has no `toplevel`"))?;
    reference(top, &elements)?.ok_or_else(|| top.error("the top must be a gate or an event"))?;

    let mut reader =
        GalileoReader { elements: &elements, structure: StructureDescription::default(), triggers: IndexMap::new() };
    Errors::all::<(), ()>(elements.values().map(|(name, element)| reader.add(name, element)))?;
    for part in &mut reader.structure.parts {
        if let Some(triggers) = reader.triggers.swap_remove(&part.name.value) {
            let place = triggers[0].place.clone();
            part.data.insert(PartAttribute::TriggeredBy, Ast::any(triggers, &place));
        }
    }
    dialects::follow_storm(top, &elements, &mut reader.structure);
    reader.structure.tops = vec![top.clone()];
    Ok((reader.structure.names(), reader.structure))
}

/// Splits a file into statements, each the words up to a `;`. No statement is empty.
fn statements(file: &Text) -> Result<Vec<Vec<GalileoWord>>> {
    let (mut statements, mut words, mut rest) = (Vec::new(), Vec::new(), file.value.trim_start());
    while let Some(first) = rest.chars().next() {
        let unclosed = |what: &str| file.part(&rest[..1]).error(format!("this {what} is never closed"));
        let length = if first == ';' {
            if !words.is_empty() {
                statements.push(std::mem::take(&mut words));
            }
            1
        } else if rest.starts_with("//") {
            rest.find('\n').unwrap_or(rest.len())
        } else if let Some(comment) = rest.strip_prefix("/*") {
            comment.find("*/").ok_or_else(|| unclosed("comment"))? + 4
        } else if first == '"' {
            let end = rest[1..].find(['"', '\n']).filter(|end| rest[end + 1..].starts_with('"'));
            let end = end.ok_or_else(|| unclosed("name"))?;
            words.push(GalileoWord { text: file.part(&rest[1..=end]), is_quoted: true });
            end + 2
        } else {
            let length = word_length(rest);
            words.push(GalileoWord { text: file.part(&rest[..length]), is_quoted: false });
            length
        };
        rest = rest[length..].trim_start();
    }
    words.last().map_or(Ok(statements), |last| Err(last.text.error("a `;` must follow this")))
}

/// The length of the unquoted word at the start of a text. A word goes on past the spaces around an `=`.
fn word_length(text: &str) -> usize {
    let end_from = |start: usize| {
        let is_end = |(at, letter): &(usize, char)| {
            letter.is_whitespace()
                || ";\"".contains(*letter)
                || ["//", "/*"].iter().any(|sign| text[start + at..].starts_with(sign))
        };
        text[start..].char_indices().find(is_end).map_or(text.len(), |(at, _)| start + at)
    };
    let mut end = end_from(0);
    loop {
        let next = text.len() - text[end..].trim_start().len();
        let goes_on = text[next..].starts_with('=') || (text[..end].ends_with('=') && !text[..end].ends_with("<="));
        if !goes_on || end_from(next) == next {
            return end;
        }
        end = end_from(next);
    }
}

impl<'w> GalileoElement<'w> {
    fn of(words: &'w [GalileoWord]) -> Self {
        let kind = &words[0].text;
        match kind.value.split_once('=').map(|(key, _)| key.trim()) {
            Some("pdep") => Self::Restriction(kind, &words[1..]),
            Some(key) if !key.ends_with('<') => Self::Event(words),
            _ if ["fdep", "seq", "mutex"].contains(&kind.value.as_str()) => Self::Restriction(kind, &words[1..]),
            _ => Self::Gate(kind, &words[1..]),
        }
    }
}

/// The expression that reads an element, or `None` for one that has no output.
fn reference(name: &Text, elements: &GalileoElements) -> Result<Option<Ast>> {
    let unknown = || name.error(format!("`{}` is not defined", name.value)).suggest(&name.value, elements.keys());
    let (_, element) = elements.get(name.value.as_str()).ok_or_else(unknown)?;
    Ok((!matches!(element, GalileoElement::Restriction(..))).then(|| Ast::name(&name.value, &name.place)))
}

/// The key and the number of `key=number`.
fn attribute(word: &Text) -> Result<(Text, Ast)> {
    let (key, value) =
        word.value.split_once('=').ok_or_else(|| word.error("expected `key=number`, or a `;` before this"))?;
    let value = relitab_expr::parse(&word.part(value.trim()))?;
    if value
        .parts()
        .iter()
        .any(|part| !matches!(part.syntax, Syntax::Number(_) | Syntax::Negate(_) | Syntax::Binary(..)))
    {
        return Err(value.place.error("expected a number"));
    }
    Ok((word.part(key.trim()), value))
}

struct GalileoReader<'w> {
    elements: &'w GalileoElements<'w>,
    structure: StructureDescription,
    /// The triggers of each dependant, by its name.
    triggers: IndexMap<String, Vec<Ast>>,
}

impl GalileoReader<'_> {
    fn add(&mut self, name: &Text, element: &GalileoElement) -> Result<()> {
        match element {
            GalileoElement::Event(words) => self.structure.parts.push(event(name, words)?),
            GalileoElement::Gate(kind, words) => {
                let value = gate(kind, self.inputs(kind, words)?, words.len())?;
                self.structure.gates.push(Definition { name: name.clone(), value });
            }
            GalileoElement::Restriction(kind, words) => {
                let members = self.inputs(kind, words)?;
                if members.len() < words.len() {
                    return Err(kind.error("the inputs of this must be gates or events"));
                }
                match kind.value.as_str() {
                    "seq" | "mutex" => {
                        self.structure.constraints.push(Constraint { is_sequence: kind.value == "seq", members })
                    }
                    _ => self.add_dependency(name, kind, members)?,
                }
            }
        }
        Ok(())
    }

    fn inputs(&self, kind: &Text, words: &[GalileoWord]) -> Result<Vec<Ast>> {
        let (mut inputs, mut seen) = (Vec::new(), HashSet::new());
        for GalileoWord { text, .. } in words {
            if !seen.insert(&text.value) {
                return Err(text.error(format!("`{}` is an input of this gate twice", text.value)));
            }
            inputs.extend(reference(text, self.elements)?);
        }
        if inputs.is_empty() { Err(kind.error("this has no inputs")) } else { Ok(inputs) }
    }

    /// Adds an `fdep` or a `pdep`, whose first member is the trigger. Whether a `pdep` takes effect is a basic event
    /// under the name of the dependency.
    fn add_dependency(&mut self, name: &Text, kind: &Text, mut members: Vec<Ast>) -> Result<()> {
        let mut trigger = members.remove(0);
        if kind.value != "fdep" {
            self.structure.parts.push(Part::single(name.clone(), [(PartAttribute::Probability, attribute(kind)?.1)]));
            trigger = trigger.joined(Operator::And, Ast::name(&name.value, &name.place));
        }
        if members.is_empty() {
            return Err(kind.error("this has a trigger, but no dependant"));
        }
        for dependant in members {
            let name = dependant.place.written();
            if !matches!(self.elements.get(name), Some((_, GalileoElement::Event(_)))) {
                return Err(dependant.place.error("a dependant must be a basic event"));
            }
            self.triggers.entry(name.to_owned()).or_default().push(trigger.clone());
        }
        Ok(())
    }
}

/// The expression of a gate. `written` is the number of its inputs in the file, with those that have no output.
fn gate(kind: &Text, inputs: Vec<Ast>, written: usize) -> Result<Ast> {
    let place = &kind.place;
    let function = match kind.value.as_str() {
        "and" => return Ok(Ast::all(inputs, place)),
        "or" => return Ok(Ast::any(inputs, place)),
        "pand" | "pand-incl" | "pand<=" => "pand",
        "por" | "por-incl" | "por<=" => "por",
        "wsp" | "csp" | "hsp" | "spare" => "spare",
        _ => "at_least",
    };
    if function != "at_least" {
        return Ok(Ast::call(function, inputs, place));
    }

    let (count, of) = match kind.value.split_once("of") {
        Some((count, of)) => (count.parse().ok(), of.parse().ok()),
        None => (kind.value.strip_prefix("vot").and_then(|count| count.parse().ok()), Some(written)),
    };
    let unknown = || kind.error(format!("the gate `{}` is not supported", kind.value)).suggest(&kind.value, GATES);
    let (count, of): (usize, usize) = count.zip(of).ok_or_else(unknown)?;
    if of != written || !(1..=inputs.len()).contains(&count) {
        return Err(kind.error(format!("`{}` does not fit a gate with {} inputs", kind.value, inputs.len())));
    }
    Ok(Ast::call(function, [Ast::number(count as f64, place)].into_iter().chain(inputs), place))
}

/// Reads the attributes of a basic event.
fn event(name: &Text, words: &[GalileoWord]) -> Result<Part> {
    let mut given: BTreeMap<&str, (Text, Ast)> = BTreeMap::new();
    for word in words {
        let (key, value) = attribute(&word.text)?;
        let unknown =
            || key.error(format!("the attribute `{}` is not supported", key.value)).suggest(&key.value, ATTRIBUTES);
        let known = ATTRIBUTES.into_iter().find(|known| *known == key.value).ok_or_else(unknown)?;
        if given.insert(known, (key.clone(), value)).is_some() {
            return Err(key.error(format!("`{known}` is given twice")));
        }
    }
    let is = |value: &Ast, number: f64| matches!(value.syntax, Syntax::Number(written) if written == number);
    // These values say nothing. Only an inspection, which is refused, would read `interval`.
    given.retain(|key, (_, value)| match *key {
        "cov" | "phases" | "repl" => !is(value, 1.0),
        "res" | "repair" => !is(value, 0.0),
        key => key != "interval",
    });

    let mut take = |key: &str| given.remove(key).map(|(_, value)| value);
    let mut law = |law: &str, keys: [(&str, &str); 2]| {
        let arguments = keys.map(|(key, argument)| Some((argument, take(key)?)));
        arguments.into_iter().collect::<Option<Vec<_>>>().map(|arguments| Ast::law(law, arguments, &name.place))
    };
    let has = |key: &str| words.iter().any(|word| word.text.value.split('=').next().map(str::trim) == Some(key));
    let failure = if has("shape") {
        law("weibull", [("shape", "shape"), ("rate", "scale")]).map(|life| (PartAttribute::Life, life))
    } else if has("mean") {
        law("lognormal", [("mean", "mu"), ("stddev", "sigma")]).map(|life| (PartAttribute::Life, life))
    } else {
        match take("lambda") {
            None => take("prob").map(|probability| (PartAttribute::Probability, probability)),
            Some(rate) => Some(match take("phases").filter(|_| !is(&rate, 0.0)) {
                Some(phases) => {
                    let mean = phases.clone().joined(Operator::Divide, rate);
                    (PartAttribute::Life, Ast::law("erlang", [("shape", phases), ("mean", mean)], &name.place))
                }
                None => (PartAttribute::Rate, rate),
            }),
        }
    };
    let failure = failure
        .ok_or_else(|| name.error("an event needs `lambda`, `prob`, `shape` with `rate`, or `mean` with `stddev`"))?;

    let ages = failure.0 != PartAttribute::Probability;
    let mut part = Part::single(name.clone(), [failure]);
    part.data.extend(take("dorm").filter(|_| ages).map(|dormancy| (PartAttribute::Dormancy, dormancy)));
    part.data.extend(ages.then(|| take("repair")).flatten().map(|repair| (PartAttribute::Repair, repair)));
    match given.into_values().next() {
        Some((key, _)) => Err(key.error(format!("`{}` is not supported with this value, or in this event", key.value))),
        None => Ok(part),
    }
}
