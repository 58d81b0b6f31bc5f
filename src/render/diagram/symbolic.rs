//! A rate as it reads in one state: `(n - failed) * lam` becomes 2λ.

use std::sync::Arc;

use indexmap::IndexSet;
use relitab_base::{Place, Result, number};
use relitab_engine::Probe;
use relitab_expr::{Ast, Folding, Operator, Syntax, TOTAL, VariableShape, WHOLE};
use relitab_models::{Jump, StateGraph};
use relitab_spec::{ChainDescription, Model, Spec, Timing};

use crate::render::typeset::Typesetter;

/// A longer sum stays a sum.
const MAX_TERMS: f64 = 8.0;
/// Arithmetic is worked out where the result has no more digits.
const SHORT_DIGITS: usize = 4;

/// Names with what stands for them. The last one counts.
type NameValues = Vec<(String, NameValue)>;

/// What stands for a name in a state.
#[derive(Clone)]
enum NameValue {
    Number(f64),
    /// A family of variables, with all the values of the state.
    Family(Arc<VariableShape>, Vec<i64>),
    /// The name itself.
    Kept,
}

/// Simplifies the expressions of a chain in a given state, keeping its parameters as symbols.
pub(super) struct Symbolic<'s> {
    spec: &'s Spec,
    model: &'s Model,
    chain: &'s ChainDescription,
    probe: Probe<'s>,
    shapes: &'s [Arc<VariableShape>],
    /// The parameters that set the model's size. The picture fixes them, so they are shown as numbers.
    sizes: IndexSet<String>,
}

/// What an arrow says, as TeX.
pub(super) enum ArrowLabel {
    /// A rate, a probability, or the weight of an immediate transition.
    Rate(String),
    /// A law that is written out is too long for an arrow, and comes apart from the branch's probability.
    Clock { time: String, is_written_out: bool, probability: Option<String> },
}

/// The parameters that set a model's size.
pub(super) fn sizes(spec: &Spec, chain: &ChainDescription) -> IndexSet<String> {
    let mut sizes = IndexSet::new();
    let loops = || chain.families.values().flatten();
    let ends =
        loops().flat_map(|over| [&over.from, &over.to]).chain(chain.ranges.iter().flat_map(|(from, to)| [from, to]));
    let mut open: Vec<&Ast> = ends.rev().collect();
    while let Some(ast) = open.pop() {
        match &ast.syntax {
            Syntax::Name(name) if loops().any(|over| over.name.value == *name) => {}
            Syntax::Name(name) if sizes.insert(name.clone()) => {
                open.extend(spec.parameters.get(name).map(|definition| &definition.value))
            }
            _ => open.extend(ast.children()),
        }
    }
    sizes
}

impl<'s> Symbolic<'s> {
    /// A simplifier for a model's chain, at the parameters of a probe.
    pub fn new(
        spec: &'s Spec,
        model: &'s Model,
        chain: &'s ChainDescription,
        probe: Probe<'s>,
        graph: &'s StateGraph,
    ) -> Self {
        Self { spec, model, chain, probe, shapes: &graph.shapes, sizes: sizes(spec, chain) }
    }

    /// The numerical value of an expression in a state.
    pub fn value(&self, ast: &Ast, state: &[i64]) -> Result<f64> {
        self.number(&self.bind(ast, &self.bindings(state)))
    }

    /// The label of a jump from a state: its rate times its branch's probability, or its clock with that probability.
    pub fn label(&self, jump: &Jump, state: &[i64], tex: Typesetter) -> Result<ArrowLabel> {
        let transition = &self.chain.transitions[jump.transition];
        let mut bindings = self.bindings(state);
        for (over, value) in transition.loops.iter().zip(&jump.loops) {
            bindings.push((over.name.value.clone(), NameValue::Number(*value as f64)));
        }

        let read = |ast: &Ast| self.simplify(&self.bind(ast, &bindings));
        let probability = transition.branches[jump.branch].probability.as_ref().map(read).transpose()?;
        Ok(match &transition.timing {
            Timing::Rate(rate) | Timing::Immediate { weight: rate, .. } => {
                let rate =
                    probability.into_iter().fold(read(rate)?, |rate, share| joined(Operator::Multiply, rate, share));
                ArrowLabel::Rate(tex.formula(&rate))
            }
            Timing::Clock { law, .. } => {
                let law = read(law)?;
                let (sign, time) = tex.random_time(&law).unwrap_or_else(|| ("=", tex.formula(&law)));
                ArrowLabel::Clock {
                    time,
                    is_written_out: sign != "=",
                    probability: probability.map(|share| tex.formula(&share)),
                }
            }
        })
    }

    fn bindings(&self, state: &[i64]) -> NameValues {
        let names = &self.model.names;
        let named =
            (0..).zip(names.states.keys()).map(|(index, name)| (name, NameValue::Number(f64::from(index == state[0]))));
        let variables = names.variables.iter().zip(self.shapes).map(|(name, shape)| match **shape {
            VariableShape::Single(position) => (name, NameValue::Number(state[position] as f64)),
            VariableShape::Family { .. } => (name, NameValue::Family(shape.clone(), state.to_vec())),
        });
        named.chain(variables).map(|(name, value)| (name.clone(), value)).collect()
    }

    fn number(&self, ast: &Ast) -> Result<f64> {
        if let Syntax::Number(value) = ast.syntax { Ok(value) } else { Ok(self.probe.estimate(ast)?.value) }
    }

    /// An expression with numbers for the bound names, and with the labels written out.
    fn bind(&self, ast: &Ast, bindings: &NameValues) -> Ast {
        let hiding = |names: Vec<&String>| {
            bindings.iter().cloned().chain(names.into_iter().map(|name| (name.clone(), NameValue::Kept))).collect()
        };
        let (mut root, mut indices) = (ast, Vec::new());
        while let Syntax::Index(list, index) = &root.syntax {
            indices.insert(0, &**index);
            root = list;
        }
        if let Some((_, NameValue::Family(shape, state))) = bindings.iter().rfind(|(bound, _)| root.is_name(bound)) {
            let indices: Vec<Ast> = indices.iter().map(|index| self.bind(index, bindings)).collect();
            return members(shape, state, &indices, &ast.place);
        }
        match &ast.syntax {
            Syntax::Name(name) => {
                match (bindings.iter().rfind(|(bound, _)| bound == name), self.model.names.labels.get(name)) {
                    (Some((_, NameValue::Number(value))), _) => Ast::number(*value, &ast.place),
                    (None, Some(label)) => self.bind(
                        label,
                        &bindings[..self.model.names.states.len() + self.model.names.variables.len()].to_vec(),
                    ),
                    _ => ast.clone(),
                }
            }
            _ if let Some((names, body)) = ast.binding() => {
                let inner = hiding(names.into_iter().map(|name| &name.value).collect());
                ast.map(|child| self.bind(child, if std::ptr::eq(child, body) { &inner } else { bindings }))
            }
            Syntax::Measure { model, .. } => {
                let inner = hiding(
                    self.spec.models.get(&model.value).into_iter().flat_map(|model| model.names.all()).collect(),
                );
                ast.map(|child| self.bind(child, &inner))
            }
            _ => ast.map(|child| self.bind(child, bindings)),
        }
    }

    fn simplify(&self, ast: &Ast) -> Result<Ast> {
        let evaluated = |ast: &Ast| Ok(Ast::number(self.number(ast)?, &ast.place));
        match &ast.syntax {
            Syntax::Name(name) if self.sizes.contains(name) => evaluated(ast).or_else(|_| Ok(ast.clone())),
            Syntax::Not(_) | Syntax::Lenient(_) => evaluated(ast),
            Syntax::Binary(operator, ..) if operator.gives_a_truth() => evaluated(ast),
            Syntax::Function(name, arguments) if name.value == "if" => {
                self.simplify(&arguments[if self.number(&arguments[0].1)? != 0.0 { 1 } else { 2 }].1)
            }
            Syntax::Index(list, index) => {
                let indexed = Ast {
                    syntax: Syntax::Index(Box::new(self.simplify(list)?), Box::new(evaluated(index)?)),
                    place: ast.place.clone(),
                };
                Ok(self
                    .element(&indexed)
                    .filter(|element| matches!(element.syntax, Syntax::Name(_)))
                    .unwrap_or(indexed))
            }
            Syntax::Fold { folding: folding @ (Folding::Sum | Folding::Product), over, body } => {
                let (from, to) = (self.number(&over.from)?, self.number(&over.to)?);
                let operator = if *folding == Folding::Product { Operator::Multiply } else { Operator::Add };
                if to - from >= MAX_TERMS {
                    return Ok(ast.clone());
                }
                (from as i64..=to as i64).try_fold(Ast::number(folding.identity(), &ast.place), |all, index| {
                    Ok(joined(operator, all, self.simplify(&substituted(body, &over.name.value, index as f64))?))
                })
            }
            Syntax::Function(name, _) if name.value == TOTAL.name => Ok(Ast::number(1.0, &ast.place)),
            Syntax::Function(name, arguments) if name.value == WHOLE.name => self.simplify(&arguments[0].1),
            Syntax::Measure { .. } | Syntax::Fold { .. } | Syntax::FoldOfItems { .. } | Syntax::Calculus(_) => {
                Ok(ast.clone())
            }
            _ => self.folded(ast.try_map(|child| self.simplify(child))?),
        }
    }

    /// Works out what has only numbers and comes to a short one, and drops what changes nothing.
    fn folded(&self, ast: Ast) -> Result<Ast> {
        let children = ast.children();
        let is_number = |child: &&Ast| matches!(child.syntax, Syntax::Number(_));
        let is_a_list_of_numbers =
            |child: &&Ast| matches!(&child.syntax, Syntax::List(items) if items.iter().all(|item| is_number(&item)));
        let is_arithmetic =
            !children.is_empty() && children.iter().all(|child| is_number(child) || is_a_list_of_numbers(child));
        let value = is_arithmetic.then(|| self.number(&ast).ok()).flatten().map(number::settled);
        if let Some(short) = value.filter(|value| value.fract() == 0.0 || number::round(*value, SHORT_DIGITS) == *value)
        {
            return Ok(Ast::number(short, &ast.place));
        }
        match &ast.syntax {
            Syntax::Function(name, _)
                if ["min", "max"].contains(&name.value.as_str()) && children.iter().any(is_number) =>
            {
                let result = self.number(&ast)?;
                let is_chosen = |child: &&Ast| self.number(child).is_ok_and(|value| value == result);
                Ok(children.into_iter().find(is_chosen).unwrap_or(&ast).clone())
            }
            Syntax::Binary(operator, left, right) => Ok(joined(*operator, (**left).clone(), (**right).clone())),
            _ => Ok(ast),
        }
    }

    /// The entry of a list as the spec writes it, unless a case may replace that list.
    fn element(&self, ast: &Ast) -> Option<Ast> {
        match &ast.syntax {
            Syntax::Name(name) if self.probe.overrides(name) => None,
            Syntax::Name(name) => Some(self.spec.parameters.get(name)?.value.clone()),
            Syntax::Index(list, index) => match (self.element(list)?.syntax, &index.syntax) {
                (Syntax::List(items), Syntax::Number(index)) => items.get((*index as usize).checked_sub(1)?).cloned(),
                _ => None,
            },
            _ => Some(ast.clone()),
        }
    }
}

/// What some indices pick of a family in a state, as a choice among numbers. An index may still read a sum's variable.
fn members(shape: &VariableShape, state: &[i64], indices: &[Ast], place: &Place) -> Ast {
    let (first, items) = match shape {
        VariableShape::Single(position) => return Ast::number(state[*position] as f64, place),
        VariableShape::Family { first, items, .. } => (*first, items),
    };
    let items = items.iter().map(|item| members(item, state, indices.get(1..).unwrap_or_default(), place));
    let Some(index) = indices.first() else {
        return Ast { syntax: Syntax::List(items.collect()), place: place.clone() };
    };
    (first..).zip(items).fold(Ast::number(0.0, place), |others, (own, item)| {
        Ast::call("if", [index.clone().joined(Operator::Equal, Ast::number(own as f64, place)), item, others], place)
    })
}

fn substituted(ast: &Ast, name: &str, value: f64) -> Ast {
    match &ast.syntax {
        _ if ast.is_name(name) => Ast::number(value, &ast.place),
        _ if let Some((_, body)) = ast.binding().filter(|(names, _)| names.iter().any(|bound| bound.value == name)) => {
            ast.map(|child| if std::ptr::eq(child, body) { child.clone() } else { substituted(child, name, value) })
        }
        _ => ast.map(|child| substituted(child, name, value)),
    }
}

fn joined(operator: Operator, left: Ast, right: Ast) -> Ast {
    use {Operator::*, Syntax::Number};
    match (operator, &left.syntax, &right.syntax) {
        (Multiply | Divide, Number(0.0), _)
        | (Add | Subtract, _, Number(0.0))
        | (Multiply | Divide | Power, _, Number(1.0)) => left,
        (Add, Number(0.0), _) | (Multiply, Number(1.0), _) | (Multiply, _, Number(0.0)) => right,
        (Power, _, Number(0.0)) => Ast::number(1.0, &left.place),
        (Multiply, Syntax::Name(_), Number(_)) => joined(operator, right, left),
        _ => left.joined(operator, right),
    }
}
