//! The compiled expressions of one sweep, and which axes each of them depends on.

pub(super) mod resolver;
pub(super) mod validate;

use super::program::resolver::Resolver;
use crate::error::{Place, Result};
use crate::expr::{Ast, Code, Op, Value};
use crate::model::{MAX_STATES, Rules};
use crate::solve::Sampling;
use crate::spec::{Axis, Definitions, Spec};

/// Definitions are evaluated by recursion, so their nesting is bounded.
const MAX_NESTING: usize = 400;

/// A set of axes, one a bit.
pub(super) type Axes = u64;

/// A value that is computed once for a run: a parameter, a measure or a nameless expression.
#[derive(Debug, Default)]
pub(super) struct Global {
    pub name: String,
    /// The axis whose value this is, unless a case overrides it.
    pub axis: Option<usize>,
    /// An axis, one of its cases, and what that sets; the first that applies wins.
    pub overrides: Vec<(usize, usize, Code)>,
    pub code: Option<Code>,
}

impl Global {
    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }
}

#[derive(Debug)]
pub(crate) struct Program {
    /// The measures come first, in order.
    pub(super) globals: Vec<Global>,
    pub(super) models: Vec<Option<Rules>>,
    /// The globals of the extra expressions, and of those that give the axes their values.
    pub extras: Vec<usize>,
    pub(super) axis_values: Vec<usize>,
    pub sampling: Sampling,
    pub paths: crate::paths::Paths,
    pub(super) max_states: usize,
    pub(super) axes: usize,
    measures: usize,
    pub(super) slots: usize,
    pub(super) global_axes: Vec<Axes>,
    /// For each model, the axes that its graph depends on, and those that anything in it does.
    pub(super) shape_axes: Vec<Axes>,
    pub(super) model_axes: Vec<Axes>,
}

impl Program {
    pub fn new(spec: &Spec, axes: &[Axis], measures: &Definitions, extras: &[&Ast]) -> Result<Self> {
        Self::compile(spec, axes, measures, extras, false)
    }

    /// With `frees_unknowns`, the spec's unknowns are further axes, after the others.
    pub(super) fn compile(
        spec: &Spec,
        axes: &[Axis],
        measures: &Definitions,
        extras: &[&Ast],
        frees_unknowns: bool,
    ) -> Result<Self> {
        let names = axes
            .iter()
            .map(|axis| &axis.name)
            .chain(spec.unknowns.iter().filter(|_| frees_unknowns).map(|unknown| &unknown.name));
        if let Some(name) = names.clone().nth(Axes::BITS as usize) {
            return Err(name.error("there may be at most 64 axes"));
        }
        let mut resolver = Resolver::new(spec, axes, measures)?;
        resolver.frees_unknowns = frees_unknowns;
        let extras = extras.iter().map(|ast| resolver.add(ast, true)).collect::<Result<_>>()?;
        let axis_values =
            axes.iter().flat_map(Axis::expressions).map(|ast| resolver.add(ast, false)).collect::<Result<_>>()?;
        resolver.complete()?;
        let Resolver { globals, models, slots, .. } = resolver;
        let (global_axes, shape_axes, model_axes) =
            (vec![0; globals.len()], vec![0; models.len()], vec![0; models.len()]);
        let mut program = Self {
            globals,
            models,
            extras,
            axis_values,
            sampling: spec.sampling,
            paths: spec.paths.clone(),
            max_states: spec.max_states.unwrap_or(MAX_STATES),
            axes: names.count(),
            measures: measures.len(),
            slots,
            global_axes,
            shape_axes,
            model_axes,
        };
        while program.spread_dependencies() {}
        Ok(program)
    }

    /// Where a measure or an extra expression is written.
    pub(super) fn place(&self, id: usize) -> &Place {
        &self.globals[id].code.as_ref().expect("measures and extra expressions have code").place
    }

    /// The parameters that are compiled, with their names.
    pub fn parameters(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.globals
            .iter()
            .enumerate()
            .skip(self.measures)
            .map(|(id, global)| (id, global.name.as_str()))
            .filter(|(_, name)| !name.is_empty())
    }

    /// Whether one measure is worked out from another.
    pub fn reads(&self, measure: usize, other: usize) -> bool {
        let (mut is_read, mut open) = (vec![false; self.globals.len()], vec![measure]);
        while let Some(id) = open.pop() {
            self.globals[id].code.iter().for_each(|code| {
                code.walk(&mut |code| match code.op {
                    Op::Global(read) if !std::mem::replace(&mut is_read[read], true) => open.push(read),
                    _ => {}
                })
            });
        }
        is_read[other]
    }

    /// The code of a global at a point, or else the axis that gives its value.
    pub(super) fn definition(
        &self,
        id: usize,
        point: &[Value],
        place: &Place,
    ) -> Result<std::result::Result<&Code, usize>> {
        let global = &self.globals[id];
        let chosen = global.overrides.iter().find(|(axis, case, _)| point[*axis].is_same(&Value::Number(*case as f64)));
        let unset = || {
            place
                .error(format!("`{}` has no value in this case", global.name))
                .hint("give it a default under `parameters`")
        };
        chosen.map(|(.., code)| Ok(code)).or(global.axis.map(Err)).or(global.code.as_ref().map(Ok)).ok_or_else(unset)
    }

    /// `open` are the globals that are being evaluated.
    pub(super) fn check_nesting(&self, id: usize, open: &[usize], place: &Place) -> Result<()> {
        if let Some(first) = open.iter().position(|open| *open == id) {
            let names =
                open[first..].iter().map(|open| self.globals[*open].name.as_str()).filter(|name| !name.is_empty());
            let cycle: Vec<&str> = names.clone().chain(names.take(1)).collect();
            return Err(place.error(format!("the definitions form a cycle: {}", cycle.join(" → "))));
        }
        if open.len() >= MAX_NESTING {
            Err(place.error(format!("definitions are nested more than {MAX_NESTING} deep")))
        } else {
            Ok(())
        }
    }

    fn axes_of<'c>(&self, codes: impl Iterator<Item = &'c Code>) -> Axes {
        let mut axes = 0;
        for code in codes {
            code.walk(&mut |code| match &code.op {
                Op::Global(id) => axes |= self.global_axes[*id],
                Op::Measure(call) => axes |= self.model_axes[call.model],
                _ => {}
            });
        }
        axes
    }

    /// One step towards the fixed point; `true` if it changed anything.
    fn spread_dependencies(&mut self) -> bool {
        let mut has_changed = false;
        for (id, global) in self.globals.iter().enumerate().rev() {
            let own = global
                .overrides
                .iter()
                .map(|(axis, ..)| *axis)
                .chain(global.axis)
                .fold(0, |axes, axis| axes | 1 << axis);
            let axes = own | self.axes_of(global.overrides.iter().map(|(.., code)| code).chain(&global.code));
            has_changed |= std::mem::replace(&mut self.global_axes[id], axes) != axes;
        }
        for (index, rules) in self.models.iter().enumerate().filter_map(|(index, rules)| Some((index, rules.as_ref()?)))
        {
            self.shape_axes[index] = self.axes_of(rules.shaping());
            let axes = self.shape_axes[index] | self.axes_of(rules.weighing());
            has_changed |= std::mem::replace(&mut self.model_axes[index], axes) != axes;
        }
        has_changed
    }
}
