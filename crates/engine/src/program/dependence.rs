//! Which axes each parameter, measure and model depends on.

use std::collections::HashSet;

use relitab_expr::{Calculation, Call, Code, Op, Operation};
use relitab_models::{Axes, Dependence};

use super::Program;

impl Program {
    /// The axes that some expressions depend on, and whether they hold a measure or a calculation.
    pub fn dependence<'c>(&self, codes: impl IntoIterator<Item = &'c Code>) -> Dependence {
        let mut all = Dependence::default();
        for code in codes {
            all = all.with(match &code.op {
                Op::Global(id) => self.globals[*id].dependence,
                Op::Measure(call) => self.of_a_call(call),
                Op::Calculus(calculation) => self.of_a_calculation(calculation),
                _ => self.of_children(code),
            });
        }
        all
    }

    /// Whether some code solves a model or takes a numerical method each time that one of some axes changes, or
    /// without `axes`, each time that a variable from around it does.
    pub fn solves_again(&self, code: &Code, axes: Option<Axes>) -> bool {
        let (mut open, mut seen) = (vec![code], HashSet::new());
        while let Some(code) = open.pop() {
            match &code.op {
                _ if axes.is_some_and(|axes| self.dependence([code]).axes & axes == 0) => {}
                Op::Global(_) if axes.is_none() => {}
                Op::Measure(_) => return true,
                Op::Calculus(_) if self.dependence(code.children()).has_measures => return true,
                Op::Calculus(calculation) if calculation.operation != Operation::With => return true,
                Op::Global(id) if seen.insert(*id) => open.extend(self.globals[*id].codes()),
                _ => open.extend(code.children()),
            }
        }
        false
    }

    fn of_children(&self, code: &Code) -> Dependence {
        self.dependence(code.children())
    }

    /// The dependence of a call: that of its model and of its arguments. An argument over states reads the model's own
    /// time, which does not count.
    pub fn of_a_call(&self, call: &Call) -> Dependence {
        let mut all = Dependence { has_measures: true, ..self.models[call.model].whole };
        for (role, code) in call.arguments_by_role() {
            let own_time = if role.is_over_states() { self.time_axis() } else { 0 };
            all = all.with(self.dependence([code]).without(own_time));
        }
        all
    }

    /// The dependence of a calculation, without the axes through which it sets its own variables in its body.
    fn of_a_calculation(&self, calculation: &Calculation) -> Dependence {
        let (body, values) = calculation.parts.split_last().expect("it has a body");
        let mut of_body = self.dependence(std::slice::from_ref(body));
        for axis in calculation.variables.iter().filter_map(|(_, target)| target.axis()) {
            of_body.axes &= !(1 << axis);
        }
        Dependence { has_measures: true, ..of_body.with(self.dependence(values)) }
    }

    /// Takes one step towards the fixed point of all dependences; `true` if that changed anything.
    pub(super) fn propagate_dependencies(&mut self) -> bool {
        let mut has_changed = false;
        for id in (0..self.globals.len()).rev() {
            let global = &self.globals[id];
            let setters = global
                .overrides
                .iter()
                .chain(&global.chosen)
                .map(|case| case.axis)
                .chain(global.axis)
                .chain(global.setter)
                .chain(self.trial.filter(|_| global.law.is_some()));
            let mut dependence = self.dependence(global.codes());
            setters.for_each(|axis| dependence.axes |= 1 << axis);
            has_changed |= std::mem::replace(&mut self.globals[id].dependence, dependence) != dependence;
        }

        for index in 0..self.models.len() {
            let Some(compiled) = &self.models[index].compiled else { continue };
            let shape = self.dependence(compiled.graph_expressions());
            let whole = shape.with(self.dependence(compiled.weight_expressions()));
            self.models[index].reads_time = whole.axes & self.time_axis() != 0;
            let [shape, whole] = [shape, whole].map(|dependence| dependence.without(self.time_axis()));
            // An exploration cannot tell the methods behind a shape from those behind its rates, so
            // a shape with measures in it is not kept for other rates.
            self.models[index].shape = if shape.has_measures { whole } else { shape };
            has_changed |= std::mem::replace(&mut self.models[index].whole, whole) != whole;
        }
        has_changed
    }
}
