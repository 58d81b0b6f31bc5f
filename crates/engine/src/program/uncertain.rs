//! What trials and tornado charts need to know of a program's globals.

use relitab_expr::{Code, Op};
use relitab_models::Setting;

use super::{Program, SweepPoint};

impl Program {
    /// The uncertain globals that some code may read, each with its law, in the order of their names.
    pub(crate) fn uncertain_behind<'p>(&'p self, code: &Code) -> Vec<(usize, &'p Code)> {
        let read = self.globals_read_by(vec![code]).into_iter();
        let mut all = Vec::from_iter(read.filter_map(|id| Some((id, self.globals[id].law.as_ref()?))));
        all.sort_by_key(|(id, _)| &self.globals[*id].name);
        all
    }

    /// Whether a case, an axis, an expression or `--set` gives a global its value at a point.
    pub(crate) fn is_set_at(&self, id: usize, point: &SweepPoint) -> bool {
        let global = &self.globals[id];
        let is_bound =
            point.bound.iter().any(|(bound, _)| *bound == id) || point.pins.iter().any(|(pinned, _)| *pinned == id);
        let mut chosen = global.chosen.iter().filter(|case| case.is_its_own);
        let is_chosen = chosen.any(|case| point.settings[case.axis] == Setting::Case(case.case));
        global.is_set || global.axis.is_some() || global.override_at(point).is_some() || is_bound || is_chosen
    }

    /// Whether some code reads a value that the trial at a point has drawn.
    pub(crate) fn is_drawn(&self, code: &Code, point: &SweepPoint) -> bool {
        self.trial
            .is_some_and(|axis| point.settings[axis] != Setting::UNSET && self.dependence([code]).axes >> axis & 1 == 1)
    }

    /// The code of a global that nothing draws or sets.
    pub(crate) fn only_definition(&self, id: usize) -> Option<&Code> {
        let global = &self.globals[id];
        global.code.as_ref().filter(|_| global.codes().count() == 1 && global.axis.is_none() && global.setter.is_none())
    }

    /// Whether a global is uncertain, or is worked out from no other that has a name.
    pub(crate) fn is_an_input(&self, id: usize) -> bool {
        let mut reads_a_name = false;
        for code in self.globals[id].definitions() {
            code.walk(&mut |code| {
                reads_a_name |= matches!(code.op, Op::Global(read) if !self.globals[read].name.is_empty())
            });
        }
        !reads_a_name || self.globals[id].law.is_some()
    }
}
