//! Warns where rates and times that meet are labelled in different units of time. A label converts nothing, so a rate
//! in 1/h times an interval in years is wrong by a factor of 8760.

use std::collections::HashSet;

use relitab_base::{Error, Place};
use relitab_expr::{Ast, Operator, Syntax, Unit};
use relitab_spec::{Definitions, Description, Model, Spec};

/// The ways in which a label writes each unit of time, beside its name.
const ABBREVIATIONS: [(&str, &[&str]); 7] = [
    ("second", &["s", "sec", "с", "сек"]),
    ("minute", &["min", "мин"]),
    ("hour", &["h", "hr", "hrs", "fit", "ч", "час"]),
    ("day", &["d", "сут", "день", "дней"]),
    ("week", &["wk", "нед"]),
    ("month", &["mo", "мес"]),
    ("year", &["y", "yr", "yrs", "a", "год", "года", "лет"]),
];
/// A factor converts between two units if it is their ratio to within this share, since a year may have 360 or 365.25
/// days, and a month 30 days.
const SAME_RATIO: f64 = 0.02;

/// A rate or a time whose unit of time is known.
struct Dimensioned {
    unit: &'static Unit,
    /// What a warning says of it, such as "`lam` is in 1/h".
    description: String,
    place: Place,
}

/// Collects the rates and times that some expressions read, directly or through parameters, and do not convert.
struct UnitCollector<'s> {
    spec: &'s Spec,
    measures: Option<&'s Definitions>,
    followed: HashSet<&'s str>,
    found: Vec<Dimensioned>,
}

/// A warning for each model, each call of one and each measure that mixes units of time. `extra` is an expression from
/// outside the spec.
pub(super) fn mixed_unit_warnings(spec: &Spec, extra: Option<&Ast>) -> Vec<Error> {
    if !spec.units.values().any(|label| unit_of_time(label).is_some()) {
        return Vec::new();
    }
    let mut groups: Vec<(Option<&Definitions>, Vec<&Ast>)> = Vec::new();
    groups.extend(spec.models.values().map(|model| (None, rates_and_times(model))));
    let of_experiments = spec.experiments.values().flat_map(|experiment| {
        experiment.measures.values().map(|measure| (Some(&experiment.measures), &measure.value))
    });
    let others = spec.parameters.values().map(|parameter| &parameter.value);
    let others = others.chain(spec.quoted.iter().map(|quoted| &quoted.of)).chain(extra);
    for (measures, expression) in of_experiments.chain(others.map(|expression| (None, expression))) {
        groups.push((measures, vec![expression]));
        for part in expression.parts() {
            if let Syntax::Measure { model, arguments, .. } = &part.syntax
                && let Some(model) = spec.models.get(&model.value)
            {
                groups.push((measures, rates_and_times(model).into_iter().chain(arguments).collect()));
            }
        }
    }

    // A measure's own label must agree with what it is made of.
    let measures = spec
        .experiments
        .values()
        .flat_map(|experiment| experiment.measures.values().map(move |measure| (&experiment.measures, measure)));
    let named: Vec<_> = measures
        .map(|(all, measure)| (all, Ast::name(&measure.name.value, &measure.name.place), &measure.value))
        .collect();
    groups.extend(named.iter().map(|(measures, name, value)| (Some(*measures), vec![*value, name])));

    let (mut warnings, mut told) = (Vec::new(), HashSet::new());
    for (measures, expressions) in groups {
        let mut collector = UnitCollector { spec, measures, followed: HashSet::new(), found: Vec::new() };
        expressions.into_iter().for_each(|expression| collector.collect(expression));
        let Some(first) = collector.found.first() else { continue };
        if let Some(other) = collector.found.iter().find(|other| other.unit != first.unit) {
            let mut pair = [first.description.clone(), other.description.clone()];
            pair.sort();
            let warning = other.place.error(format!("{}, but {}", other.description, first.description));
            let hint = "`units` only labels; type the unit with the value, as in `1 year` or `2 / year`, to convert it";
            warnings.extend(told.insert(pair).then(|| warning.hint(hint)));
        }
    }
    warnings
}

/// The expressions of a model that hold its rates and times.
fn rates_and_times(model: &Model) -> Vec<&Ast> {
    let mut all: Vec<&Ast> = model.names.labels.values().collect();
    match &model.description {
        Description::Chain(chain) => {
            all.extend(chain.transitions.iter().map(|transition| transition.timing.expression()))
        }
        Description::Structure(structure) => all.extend(structure.parts.iter().flat_map(|part| part.data.values())),
    }
    all
}

/// The unit of time in a label of a time or of a rate, such as `h`, `1/year`, `per day` or `h⁻¹`.
fn unit_of_time(label: &str) -> Option<&'static Unit> {
    let label = label.to_lowercase().replace(['$', '{', '}', '.'], "");
    let without_one = ["1/", "/", "per ", "failures/"].iter().find_map(|start| label.strip_prefix(start));
    let without_power = ["⁻¹", "^-1"].iter().find_map(|end| label.strip_suffix(end));
    let word = without_one.or(without_power).unwrap_or(&label).trim();
    let abbreviated = ABBREVIATIONS.iter().find(|(_, spellings)| spellings.contains(&word));
    Unit::named(abbreviated.map_or(word, |(name, _)| name)).filter(|unit| unit.is_a_time())
}

/// The factors of a product, those that divide too.
fn factors(ast: &Ast) -> Vec<&Ast> {
    match &ast.syntax {
        Syntax::Binary(Operator::Multiply | Operator::Divide, left, right) => [factors(left), factors(right)].concat(),
        _ => vec![ast],
    }
}

impl<'s> UnitCollector<'s> {
    fn collect(&mut self, ast: &'s Ast) {
        match &ast.syntax {
            Syntax::Name(name) if !self.is_a_unit(name) => self.collect_name(name, &ast.place),
            _ if self.is_in_hours(ast) => self.add_hours(format!("`{}`", ast.written()), &ast.place),
            Syntax::Binary(Operator::Multiply | Operator::Divide, ..) => {
                let factors = factors(ast);
                if !factors.iter().any(|factor| self.converts(factor)) {
                    factors.into_iter().for_each(|factor| self.collect(factor));
                }
            }
            // A call is a group of its own, with its model.
            Syntax::Measure { .. } => {}
            _ => ast.children().into_iter().for_each(|child| self.collect(child)),
        }
    }

    fn collect_name(&mut self, name: &'s str, place: &Place) {
        if !self.followed.insert(name) {
            return;
        }
        let definition = self.definition(name);
        let label = self.spec.units.get(name).and_then(|label| Some((label, unit_of_time(label)?)));
        match (definition, label) {
            _ if self.is_typed_in_hours(name) => self.add_hours(format!("`{name}`"), place),
            (_, Some((label, unit))) => {
                let description = format!("`{name}` is labelled `{label}`");
                self.found.push(Dimensioned { unit, description, place: place.clone() });
            }
            (Some(value), None) => self.collect(value),
            (None, None) => {}
        }
    }

    fn add_hours(&mut self, what: String, place: &Place) {
        let description = format!("{what} is typed with a unit, and so is in hours");
        self.found.extend(Unit::named("hour").map(|unit| Dimensioned { unit, description, place: place.clone() }));
    }

    fn definition(&self, name: &str) -> Option<&'s Ast> {
        let measure = self.measures.and_then(|measures| measures.get(name));
        measure.or(self.spec.settings.get(name)).or(self.spec.parameters.get(name)).map(|definition| &definition.value)
    }

    /// Whether a parameter is typed with units under `parameters`, in a case or on an axis.
    fn is_typed_in_hours(&self, name: &str) -> bool {
        let is_a_measure = self.measures.is_some_and(|measures| measures.contains_key(name));
        !is_a_measure && self.spec.values_of(name).any(|value| self.is_in_hours(value))
    }

    fn is_a_unit(&self, name: &str) -> bool {
        Unit::named(name).is_some_and(|unit| !self.spec.hides(unit))
    }

    /// Whether an expression is a time or a rate that is typed with units.
    fn is_in_hours(&self, ast: &Ast) -> bool {
        ast.has_units() && ast.units().any(|unit| !unit.is_percent() && !self.spec.hides(unit))
    }

    /// Whether a factor is a unit, or the ratio of two, such as 24 or 8760.
    fn converts(&self, factor: &Ast) -> bool {
        match &factor.syntax {
            Syntax::Quantity(number, unit) => matches!(number.syntax, Syntax::Number(1.0)) && !unit.is_percent(),
            Syntax::Number(number) => is_a_ratio_of_units(*number),
            Syntax::Name(name) if self.is_a_unit(name) => true,
            Syntax::Name(name) if self.spec.units.get(name).is_none_or(|label| unit_of_time(label).is_none()) => {
                let is_a_ratio =
                    |part: &Ast| matches!(part.syntax, Syntax::Number(number) if is_a_ratio_of_units(number));
                self.definition(name).is_some_and(|value| factors(value).into_iter().any(is_a_ratio))
            }
            _ => false,
        }
    }
}

/// Whether a number is the ratio of two units of time.
fn is_a_ratio_of_units(number: f64) -> bool {
    let mut pairs = Unit::of_time().iter().flat_map(|one| Unit::of_time().iter().map(move |other| (one, other)));
    pairs.any(|(one, other)| one != other && (number * other.value() / one.value() - 1.0).abs() <= SAME_RATIO)
}
