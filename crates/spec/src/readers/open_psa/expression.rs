//! The numbers of a model, as expressions of a spec. A deviate stands for its mean, or for an uncertain name.

use relitab_base::{Place, Result, Text};
use relitab_expr::{Ast, MAX_HEIGHT, Operator, Syntax};

use super::catalogue::{Catalogue, Container};
use super::deviates::Deviates;
use super::xml::XmlElement;
use crate::types::model::structure::PartAttribute;

/// The limit on the nodes of one expression, which grows because parameters are written out where they are read.
const MAX_PARTS: usize = 100_000;
/// The limit on nested elements. It is well below `MAX_HEIGHT`, since one element may become a formula of several
/// levels.
const MAX_DEPTH: usize = MAX_HEIGHT / 8;

/// The operations of fixed arity: the tag, the number of arguments, and a formula in which they are `a`, `b` and so on.
/// Each step before a `;` is the next letter.
const FORMULAS: [(&str, usize, &str); 40] = [
    ("pi", 0, "4 * atan(1)"),
    ("neg", 1, "-a"),
    ("not", 1, "not a"),
    ("abs", 1, "abs(a)"),
    ("exp", 1, "exp(a)"),
    ("log", 1, "ln(a)"),
    ("log10", 1, "log10(a)"),
    ("sqrt", 1, "sqrt(a)"),
    ("ceil", 1, "ceil(a)"),
    ("floor", 1, "floor(a)"),
    ("sin", 1, "sin(a)"),
    ("cos", 1, "cos(a)"),
    ("tan", 1, "tan(a)"),
    ("atan", 1, "atan(a)"),
    ("asin", 1, "2 * atan(a / (1 + sqrt(1 - a^2)))"),
    ("acos", 1, "4 * atan(sqrt(1 - a) / (sqrt(2) + sqrt(1 + a)))"),
    ("sinh", 1, "(expm1(a) - expm1(-a)) / 2"),
    ("cosh", 1, "(exp(a) + exp(-a)) / 2"),
    ("tanh", 1, "expm1(2 * a) / (exp(2 * a) + 1)"),
    ("pow", 2, "a^b"),
    ("mod", 2, "if(a < 0, -mod(-a, abs(b)), mod(a, abs(b)))"),
    ("eq", 2, "a == b"),
    ("df", 2, "a != b"),
    ("lt", 2, "a < b"),
    ("gt", 2, "a > b"),
    ("leq", 2, "a <= b"),
    ("geq", 2, "a >= b"),
    ("ite", 3, "if(a, b, c)"),
    ("uniform-deviate", 2, "(a + b) / 2"),
    ("normal-deviate", 2, "a"),
    ("lognormal-deviate", 2, "exp(a + b^2 / 2)"),
    ("lognormal-deviate", 3, "a"),
    ("gamma-deviate", 2, "a * b"),
    ("beta-deviate", 2, "a / (a + b)"),
    ("exponential", 2, "-expm1(-a * b)"),
    ("GLM", 4, "if(b + c > 0, a * exp(-(b + c) * d) - b / (b + c) * expm1(-(b + c) * d), a)"),
    ("Weibull", 4, "-expm1(-(max(d - c, 0) / a)^b)"),
    ("periodic-test", 4, "-expm1(-a * if(d <= c, d, d - c - b * (ceil((d - c) / b) - 1)))"),
    // A time s after a test at which the part was down with the probability q, it is down with 1 - exp(-a s) + q C(s).
    // The steps are the number of whole periods, that time, C of a period and of that time, and q at the last test.
    (
        "periodic-test",
        5,
        "max(ceil((e - d) / c) - 1, 0); e - d - f * c; \
         if(a == b, (1 - a * c) * exp(-a * c), (b * exp(-b * c) - a * exp(-a * c)) / (b - a)); \
         if(a == b, (1 - a * g) * exp(-a * g), (b * exp(-b * g) - a * exp(-a * g)) / (b - a)); \
         -h^f * expm1(-a * d) - expm1(-a * c) * (1 - h^f) / (1 - h); \
         if(e <= d or a == 0, -expm1(-a * e), j * i - expm1(-a * g))",
    ),
    ("system-mission-time", 0, "time()"),
];

/// The law of each deviate, in the manner of `FORMULAS`.
const LAWS: [(&str, usize, &str); 6] = [
    ("uniform-deviate", 2, "uniform(min = a, max = b)"),
    ("normal-deviate", 2, "normal(mean = a, sd = b)"),
    ("lognormal-deviate", 2, "lognormal(mu = a, sigma = b)"),
    ("lognormal-deviate", 3, "lognormal(mean = a, sigma = ln(b) / quantile(normal(mean = 0, sd = 1), c))"),
    ("gamma-deviate", 2, "gamma(shape = a, scale = b)"),
    ("beta-deviate", 2, "beta(a = a, b = b)"),
];

/// A translator of Open-PSA's numerical expressions, which substitutes each parameter's definition.
pub(super) struct Expressions<'c> {
    catalogue: &'c Catalogue<'c>,
    /// The parameters that are being written out, to detect a cycle.
    open: Vec<usize>,
    /// The depth of the element that is being translated.
    depth: usize,
    /// The number of nodes made so far.
    parts: usize,
    /// The deviates so far and the name of what is being translated, if a deviate stands for an uncertain name.
    deviates: Option<(&'c Deviates, &'c Text)>,
    /// What the tests of an event tree read, within one.
    history: Option<&'c History<'c>>,
}

/// The initiating event of a path, and the state of each functional event that it has passed.
#[derive(Clone, Default)]
pub(super) struct History<'c> {
    pub initiator: &'c str,
    pub states: Vec<[&'c str; 2]>,
}

/// Reads the `value` of a Boolean constant as 1 or 0.
pub(super) fn truth(element: &XmlElement) -> Result<Ast> {
    let value = element.leaf(&["value"])?.need("value")?;
    match value.value.trim() {
        "true" | "1" => Ok(Ast::number(1.0, &value.place)),
        "false" | "0" => Ok(Ast::number(0.0, &value.place)),
        _ => Err(value.error("expected `true` or `false`")),
    }
}

/// Parses a numeric literal, which may be negative.
pub(super) fn number(value: &Text) -> Result<Ast> {
    let ast = relitab_expr::parse(value)
        .ok()
        .filter(|ast| ast.parts().iter().all(|part| matches!(part.syntax, Syntax::Number(_) | Syntax::Negate(_))));
    ast.ok_or_else(|| value.error("expected a number"))
}

/// A formula with its letters replaced, and all else in it at one place.
fn filled(formula: &Ast, arguments: &[Ast], place: &Place) -> Ast {
    match &formula.syntax {
        Syntax::Name(letter) => arguments[usize::from(letter.as_bytes()[0] - b'a')].clone(),
        _ => {
            let Ok(node) = formula.try_map(|child| Ok::<_, std::convert::Infallible>(filled(child, arguments, place)));
            Ast { place: place.clone(), ..node }
        }
    }
}

/// The formula for an element in a table, with its arguments filled in; `None` if the table has none.
fn by_a_formula(table: &[(&str, usize, &str)], element: &XmlElement, arguments: &[Ast]) -> Result<Option<Ast>> {
    let Some((_, _, steps)) =
        table.iter().find(|(name, takes, _)| *name == element.name() && *takes == arguments.len())
    else {
        return Ok(None);
    };
    let mut letters = arguments.to_vec();
    for step in steps.split(';') {
        letters.push(filled(&relitab_expr::parse(&Text::standalone("formula", step))?, &letters, &element.tag.place));
    }
    Ok(letters.pop())
}

fn reads_the_time(ast: &Ast) -> bool {
    matches!(&ast.syntax, Syntax::Function(name, _) if name.value == "time")
}

impl<'c> Expressions<'c> {
    /// A translator with fresh limits on depth and size, for one definition.
    pub fn new(catalogue: &'c Catalogue<'c>) -> Self {
        Self { catalogue, open: Vec::new(), depth: 0, parts: 0, deviates: None, history: None }
    }

    /// The translator with an uncertain name for each deviate, which is called after `owner` or after its parameter.
    pub fn drawing(self, deviates: &'c Deviates, owner: &'c Text) -> Self {
        Self { deviates: Some((deviates, owner)), ..self }
    }

    /// The translator on a path of an event tree.
    pub fn after(self, history: &'c History<'c>) -> Self {
        Self { history: Some(history), ..self }
    }

    /// What a deviate with this law and this mean stands for.
    fn deviate(&self, element: &XmlElement, law: Ast, mean: Ast) -> Ast {
        let Some((deviates, owner)) = self.deviates else { return mean };
        deviates.name_of(
            element,
            self.open.last().map_or(owner, |index| &self.catalogue.entries[*index].name),
            law,
            mean,
        )
    }

    fn test(&self, element: &XmlElement) -> Result<Ast> {
        let (history, name) = (self.history.ok_or_else(|| element.unsupported())?, element.need("name")?);
        let holds = match element.name() {
            "test-initiating-event" => element.leaf(&["name"]).map(|_| history.initiator == name.value)?,
            _ => history.states.contains(&[&name.value, &element.leaf(&["name", "state"])?.need("state")?.value]),
        };
        Ok(Ast::number(holds.into(), &name.place))
    }

    /// The attributes of a basic event with this expression. A built-in law at the mission time gives a part that ages,
    /// and anything else a probability.
    pub fn data(
        &mut self,
        mut element: &'c XmlElement,
        mut within: &'c Container,
    ) -> Result<Vec<(PartAttribute, Ast)>> {
        while element.name() == "parameter" {
            (element, within) = self.enter_parameter(element, within)?;
        }
        let mut values = Vec::new();
        if ["exponential", "GLM", "Weibull", "periodic-test"].contains(&element.name()) {
            element.allow(&[])?;
            values = self.arguments(element, within)?;
        }
        let is_at_the_mission_time = values.pop_if(|last| reads_the_time(last)).is_some()
            && !values.iter().flat_map(Ast::parts).any(reads_the_time);
        let name = if is_at_the_mission_time { element.name() } else { "" };
        let place = &element.tag.place;
        let data: &[PartAttribute] = match (name, &values[..]) {
            ("exponential", [_]) => &[PartAttribute::Rate],
            ("GLM", [_, _, _]) => &[PartAttribute::AtFirst, PartAttribute::Rate, PartAttribute::Repair],
            ("periodic-test", [_, _, _]) => {
                &[PartAttribute::Rate, PartAttribute::TestedEvery, PartAttribute::FirstTest]
            }
            ("periodic-test", [_, _, _, _]) => {
                &[PartAttribute::Rate, PartAttribute::Repair, PartAttribute::TestedEvery, PartAttribute::FirstTest]
            }
            ("Weibull", [scale, shape, delay]) => {
                let law = Ast::law("weibull", [("shape", shape.clone()), ("scale", scale.clone())], place);
                let is_delayed = !matches!(delay.syntax, Syntax::Number(0.0));
                return Ok(vec![(
                    PartAttribute::Life,
                    if is_delayed { Ast::call("shifted", [law, delay.clone()], place) } else { law },
                )]);
            }
            _ => return Ok(vec![(PartAttribute::Probability, self.value(element, within)?)]),
        };
        Ok(data.iter().copied().zip(values).collect())
    }

    fn enter_parameter(&mut self, element: &XmlElement, within: &Container) -> Result<(&'c XmlElement, &'c Container)> {
        let name = element.leaf(&["name", "unit"])?.need("name")?;
        let index = self.catalogue.find(name, true, within)?;
        if self.open.contains(&index) {
            return Err(name.error(format!("the parameter `{}` is defined by itself", name.value)));
        }
        self.open.push(index);
        let entry = &self.catalogue.entries[index];
        Ok((entry.element.exactly::<1>()?[0], &entry.container))
    }

    fn arguments(&mut self, element: &XmlElement, within: &Container) -> Result<Vec<Ast>> {
        element.children.iter().map(|child| self.value(child, within)).collect()
    }

    /// Translates an expression, whose names are looked up from the container `within`.
    pub fn value(&mut self, element: &XmlElement, within: &Container) -> Result<Ast> {
        self.depth += 1;
        self.parts += 1;
        if self.depth > MAX_DEPTH || self.parts > MAX_PARTS {
            return Err(element.tag.error("with its parameters written out, this expression is too long"));
        }
        let value = match element.name() {
            "float" | "int" => number(element.leaf(&["value"])?.need("value")?),
            "bool" => truth(element),
            "parameter" => {
                let (definition, container) = self.enter_parameter(element, within)?;
                let value = self.value(definition, container);
                self.open.pop();
                value
            }
            "switch" => self.switch(element, within),
            "histogram" => self.histogram(element, within),
            "test-initiating-event" | "test-functional-event" => self.test(element),
            _ => self.operation(element, within),
        };
        self.depth -= 1;
        value
    }

    fn operation(&mut self, element: &XmlElement, within: &Container) -> Result<Ast> {
        element.allow(if element.name() == "system-mission-time" { &["unit"] } else { &[] })?;
        let (place, count) = (&element.tag.place, element.children.len());
        if FORMULAS.iter().any(|(name, takes, _)| *name == element.name() && *takes == count) {
            let arguments = self.arguments(element, within)?;
            let value = by_a_formula(&FORMULAS, element, &arguments)?.expect("it has been found");
            self.parts += value.parts().len();
            let law = if self.deviates.is_some() { by_a_formula(&LAWS, element, &arguments)? } else { None };
            return Ok(if let Some(law) = law { self.deviate(element, law, value) } else { value });
        }

        let operator = match element.name() {
            "add" | "sub" | "mean" => Operator::Add,
            "mul" | "div" => Operator::Multiply,
            "and" => Operator::And,
            "or" | "min" | "max" => Operator::Or,
            name if FORMULAS.iter().any(|(known, ..)| *known == name) => {
                return Err(element.tag.error(format!("`{name}` with {count} arguments is not supported")));
            }
            _ => return Err(element.unsupported()),
        };
        let mut values = self.arguments(element, within)?;
        let mut chained = |from: usize| {
            Ast::chained(operator, values.split_off(from.min(count)))
                .ok_or_else(|| element.tag.error("this has too few arguments"))
        };
        Ok(match element.name() {
            "min" | "max" => Ast::call(element.name(), values, place),
            "mean" => chained(0)?.joined(Operator::Divide, Ast::number(count as f64, place)),
            "sub" | "div" => {
                let rest = chained(1)?;
                chained(0)?.joined(if operator == Operator::Add { Operator::Subtract } else { Operator::Divide }, rest)
            }
            _ => chained(0)?,
        })
    }

    fn switch(&mut self, element: &XmlElement, within: &Container) -> Result<Ast> {
        let (default, cases) =
            element.children.split_last().ok_or_else(|| element.tag.error("`switch` needs a default"))?;
        relitab_expr::check_height(self.depth + cases.len()).map_err(|error| error.at(&element.tag.place))?;
        let mut value = self.value(default, within)?;
        for case in cases.iter().rev() {
            let [condition, holds] =
                if case.name() == "case" { case.exactly()? } else { return Err(case.unsupported()) };
            value =
                Ast::call("if", [self.value(condition, within)?, self.value(holds, within)?, value], &case.tag.place);
        }
        Ok(value)
    }

    /// A histogram, which has a lower end, and bins with an upper end and a value. The standard weighs each
    /// value by the width of its bin.
    fn histogram(&mut self, element: &XmlElement, within: &Container) -> Result<Ast> {
        let empty = || element.tag.error("`histogram` needs a lower end and a `bin`");
        let (first, bins) = element.children.split_first().ok_or_else(empty)?;
        let (start, mut widths, mut values) = (self.value(first, within)?, Vec::new(), Vec::new());
        let mut low = start.clone();
        for bin in bins {
            let [high, value] = if bin.name() == "bin" { bin.exactly()? } else { return Err(bin.unsupported()) };
            let high = self.value(high, within)?;
            widths.push(high.clone().joined(Operator::Subtract, std::mem::replace(&mut low, high)));
            values.push(self.value(value, within)?);
        }
        let (place, whole) = (&element.tag.place, low.joined(Operator::Subtract, start));
        let areas =
            widths.iter().zip(&values).map(|(width, value)| width.clone().joined(Operator::Multiply, value.clone()));
        let mean =
            Ast::chained(Operator::Add, areas.collect()).ok_or_else(empty)?.joined(Operator::Divide, whole.clone());
        let shares = widths.into_iter().map(|width| width.joined(Operator::Divide, whole.clone())).collect();
        let lists = [values, shares].map(|items| Ast { syntax: Syntax::List(items), place: place.clone() });
        Ok(self.deviate(element, Ast::call("discrete", lists, place), mean))
    }
}
