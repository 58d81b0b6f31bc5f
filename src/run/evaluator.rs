//! Evaluates a program in doubles, run after run, and recomputes only what a changed axis reaches.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::exact;
use super::program::{Point, Program};
use crate::arithmetic::{Bounded, Doubt};
use crate::error::{Error, Place, Result};
use crate::expr::{Call, Code, Context, Doubles, Frame, Interpreter, Value};
use crate::model::{Cache, Kind, Request, Setting, Trail};
use crate::solve::{GROUPS, Methods, Sampling};

/// So many settled doubts are kept; a long loop may have any number.
const MAX_SETTLED: usize = 100_000;

/// A computed number.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The value.
    pub value: f64,
    /// The half-width of its 95% interval, if it rests on a simulation.
    pub error: Option<f64>,
}

/// An expression by its address, the doubt about it, and the bits of the variables that it reads.
type Doubtful = (*const Code, Doubt, SmallVec<[u64; 2]>);

/// Belongs to one thread. No value that it gives depends on what it did before.
pub(crate) struct Evaluator<'p> {
    pub(super) program: &'p Program,
    pub(super) point: Point,
    /// The globals that are known, with the methods behind them.
    known: Vec<Option<(Value<Bounded>, Methods)>>,
    /// The globals that are being evaluated.
    open: Vec<usize>,
    settled: FxHashMap<Doubtful, Option<Bounded>>,
    /// Shared with the models while they work, which in turn evaluate expressions here.
    cache: Rc<Cache>,
    trail: Rc<Trail>,
    /// For each model, the size of what answered last.
    pub(super) states: Vec<Option<usize>>,
    max_states: usize,
    sampling: Sampling,
    /// The group by whose share of its error each simulated value is moved.
    group: Option<usize>,
    /// Whether the experiment's own measures only choose their methods, and give stand-ins.
    pub(super) is_planning: bool,
    /// Whether a stand-in may be the cause of an error.
    has_guessed: bool,
}

impl<'p> Evaluator<'p> {
    pub fn new(program: &'p Program) -> Self {
        let point = Point { settings: smallvec![Setting::Number(f64::NAN); program.axes], pins: Vec::new() };
        Self {
            program,
            known: vec![None; program.globals.len()],
            open: Vec::new(),
            settled: FxHashMap::default(),
            cache: Rc::new(Cache::at(&point.settings)),
            trail: Rc::default(),
            point,
            states: vec![None; program.compiled_models().len()],
            max_states: program.max_states,
            sampling: program.sampling,
            group: None,
            is_planning: false,
            has_guessed: false,
        }
    }

    /// An evaluator whose measures only choose their methods.
    pub fn planning(program: &'p Program) -> Self {
        Self { is_planning: true, ..Self::new(program) }
    }

    /// Makes it fail, quickly, on a larger model or a simulation of any length.
    pub fn limit(&mut self, states: usize) {
        (self.max_states, self.sampling.max_events) = (states, 0);
    }

    pub fn set(&mut self, axis: usize, setting: Setting) {
        if self.point.settings[axis] == setting {
            return;
        }
        self.point.settings[axis] = setting;
        self.cache.set(axis, setting);
        self.settled.clear();
        for (known, global) in self.known.iter_mut().zip(&self.program.globals) {
            known.take_if(|_| global.dependence.axes >> axis & 1 == 1);
        }
    }

    /// Gives a global a value in place of its definition, before anything is evaluated.
    pub fn pin(&mut self, id: usize, value: f64) {
        self.point.pins.push((id, value));
    }

    /// The value of a measure or a nameless expression.
    pub fn value(&mut self, id: usize) -> Result<Value<Bounded>> {
        self.global(id, &self.program.code(id).place)
    }

    fn number(&mut self, id: usize) -> Result<f64> {
        Ok(self.value(id)?.number(&self.program.code(id).place)?.shown())
    }

    pub fn estimate(&mut self, id: usize) -> Result<Estimate> {
        let value = self.number(id)?;
        if !self.methods(id).is_simulated() {
            return Ok(Estimate { value, error: None });
        }

        let error = self.half_width(id, value);
        self.move_by(None);
        let error = error.ok().filter(|error| error.is_finite()).ok_or_else(|| {
            let error =
                Error::accuracy("this is undefined or infinite for some values within the error of its simulation");
            error.at(&self.program.code(id).place).hint("lower `relative_error` under `simulation`")
        })?;
        self.value(id)?;
        Ok(Estimate { value, error: Some(error) })
    }

    /// The groups' shares of the error are independent, so their effects add in squares.
    fn half_width(&mut self, id: usize, value: f64) -> Result<f64> {
        let mut half_width = 0.0;
        for group in 0..GROUPS {
            self.move_by(Some(group));
            let moved = self.number(id)?;
            half_width = libm::hypot(half_width, if moved == value { 0.0 } else { moved - value });
        }
        Ok(half_width)
    }

    /// Forgets all that rests on a simulation. The solvers keep the samples themselves.
    fn move_by(&mut self, group: Option<usize>) {
        self.group = group;
        self.cache.forget_simulated();
        self.settled.clear();
        for known in &mut self.known {
            known.take_if(|(_, methods)| methods.is_simulated());
        }
    }

    /// The methods behind a global that has been evaluated.
    pub fn methods(&self, id: usize) -> Methods {
        self.known[id].as_ref().map(|(_, methods)| *methods).unwrap_or_default()
    }

    /// The methods that a measure would take. Arithmetic on stand-ins may fail where the real values would not.
    pub(super) fn plan(&mut self, id: usize) -> Result<Methods> {
        match self.trail.clone().during(|| self.value(id)) {
            (Err(error), _) if !self.has_guessed => Err(error),
            (_, methods) => Ok(methods),
        }
    }

    /// Whether a global has been needed since it was last forgotten.
    pub fn has_read(&self, id: usize) -> bool {
        self.known[id].is_some()
    }

    pub fn has_read_axis(&self, axis: usize) -> bool {
        let mut globals = self.program.globals.iter().enumerate();
        globals.any(|(id, global)| self.has_read(id) && global.axis_at(&self.point) == Some(axis))
    }

    /// The value of a parameter, if it is a number and can be had.
    pub fn known_number(&mut self, id: usize) -> Option<f64> {
        let place = &self.program.code(0).place;
        self.global(id, place).and_then(|value| value.number(place)).ok().map(Bounded::shown)
    }

    /// Lets a model do some work in this run, with some variables around it.
    pub(super) fn consult<T>(
        &mut self,
        model: usize,
        frame: Frame<Bounded>,
        work: impl FnOnce(&dyn Kind, Request, &mut Interpreter<Doubles>) -> Result<T>,
    ) -> Result<T> {
        let (program, cache, trail) = (self.program, self.cache.clone(), self.trail.clone());
        let request = Request {
            shelf: program.shelf(model, &cache),
            trail: &trail,
            max_states: self.max_states,
            paths: &program.paths,
            sampling: self.sampling,
            group: self.group,
        };
        work(program.model(model), request, &mut Interpreter::new(&Doubles, self, frame))
    }

    /// The value of a call, and the methods behind it.
    pub(super) fn solve(&mut self, call: &Call, frame: &Frame<Bounded>) -> Result<(Bounded, Methods)> {
        let (value, methods) = self.trail.clone().during(|| self.measure(call, frame));
        Ok((value?, methods))
    }

    #[cold]
    fn compute(&mut self, id: usize, place: &Place) -> Result<Value<Bounded>> {
        let definition = self.program.definition(id, &self.point, place)?;
        self.program.check_nesting(id, &self.open, place)?;

        self.open.push(id);
        let trail = self.trail.clone();
        let (value, methods) =
            trail.during(|| definition.evaluate(&mut Interpreter::new(&Doubles, self, Frame::default())));
        self.open.pop();

        let value = value?;
        self.known[id] = Some((value.clone(), methods));
        Ok(value)
    }
}

impl Context<Doubles> for Evaluator<'_> {
    #[inline]
    fn global(&mut self, id: usize, place: &Place) -> Result<Value<Bounded>> {
        let Some((value, methods)) = &self.known[id] else { return self.compute(id, place) };
        self.trail.note(*methods);
        Ok(value.clone())
    }

    fn measure(&mut self, call: &Call, frame: &Frame<Bounded>) -> Result<Bounded> {
        let is_planned = self.is_planning && call.in_measure;
        let answer = self.consult(call.model, frame.clone(), |kind, mut request, run| {
            request.sampling.is_forced &= call.in_measure;
            if is_planned { kind.plan(call, &request, run) } else { kind.answer(call, &request, run) }
        });
        if is_planned {
            self.has_guessed = answer.is_ok() || self.program.dependence(&call.arguments).has_measures;
        }

        let answer = answer?;
        self.trail.note(answer.method.into());
        self.states[call.model] = Some(answer.states);
        if let Some(warning) = answer.warning {
            call.warning.get_or_init(|| warning);
        }
        Ok(answer.value)
    }

    fn settle(&mut self, code: &Code, doubt: Doubt, frame: &Frame<Bounded>) -> Result<Option<Bounded>> {
        let variables = code.free_slots().into_iter().map(|slot| frame.get(slot).value.to_bits()).collect();
        let doubtful: Doubtful = (code, doubt, variables);
        if let Some(known) = self.settled.get(&doubtful) {
            return Ok(*known);
        }

        let settled = exact::settle(self, code, doubt, frame)?;
        if self.settled.len() >= MAX_SETTLED {
            self.settled.clear();
        }
        self.settled.insert(doubtful, settled);
        Ok(settled)
    }
}
