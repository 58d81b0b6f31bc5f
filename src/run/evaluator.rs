//! Evaluates a program run after run, and recomputes only what a changed axis reaches.

use super::instance::{Instance, States};
use super::program::Program;
use crate::error::{Error, Place, Result};
use crate::expr::{Call, Context, MeasureKind, Op, Value};
use crate::model::{Rules, Stop};
use crate::solve::{GROUPS, Method, Methods, Query, Sampling, Solver};

/// A computed number.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The value.
    pub value: f64,
    /// The half-width of its 95% interval, if it rests on a simulation.
    pub error: Option<f64>,
}

enum Memo {
    Unknown,
    Known(Value, Methods),
}

pub(crate) struct Evaluator<'p> {
    program: &'p Program,
    /// Each axis's value; for an axis of cases, the case's index.
    point: Vec<Value>,
    memos: Vec<Memo>,
    models: Vec<Instance>,
    /// The globals being evaluated, and the methods that the innermost has used so far.
    open: Vec<usize>,
    used: Methods,
    spare_frames: Vec<Vec<f64>>,
    rounds: i64,
    max_states: usize,
    sampling: Sampling,
    /// The group by whose share of its error each simulated value is moved.
    group: Option<usize>,
    /// Whether the experiment's own measures only choose their methods, and give 1.
    pub(super) is_planning: bool,
    pub(super) has_guessed: bool,
}

impl<'p> Evaluator<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            point: vec![Value::Number(f64::NAN); program.axes],
            memos: program.globals.iter().map(|_| Memo::Unknown).collect(),
            models: program.models.iter().map(|_| Instance::default()).collect(),
            open: Vec::new(),
            used: Methods::default(),
            spare_frames: Vec::new(),
            rounds: 1,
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

    pub fn set(&mut self, axis: usize, value: &Value) {
        if self.point[axis].is_same(value) {
            return;
        }
        self.point[axis] = value.clone();
        let (program, bit) = (self.program, 1 << axis);
        self.memos
            .iter_mut()
            .zip(&program.global_axes)
            .filter(|(_, axes)| *axes & bit != 0)
            .for_each(|(memo, _)| *memo = Memo::Unknown);
        for (index, model) in self.models.iter_mut().enumerate() {
            model.solver.take_if(|_| program.model_axes[index] & bit != 0);
            model.states.take_if(|_| program.shape_axes[index] & bit != 0);
        }
    }

    /// Gives a global a value in place of its definition.
    pub fn pin(&mut self, id: usize, value: f64) {
        self.memos[id] = Memo::Known(Value::Number(value), Methods::default());
    }

    /// The value of a measure or an extra expression.
    pub fn value(&mut self, id: usize) -> Result<Value> {
        self.global(id, self.program.place(id)).cloned()
    }

    pub fn estimate(&mut self, id: usize) -> Result<Estimate> {
        let place = self.program.place(id);
        let value = self.global(id, place)?.number(place)?;
        if !self.methods(id).is_simulated() {
            return Ok(Estimate { value, error: None });
        }
        let error: Result<f64> = (0..GROUPS).try_fold(0.0, |error, group| {
            self.move_by(Some(group));
            let moved = self.global(id, place)?.number(place)?;
            Ok(libm::hypot(error, if moved == value { 0.0 } else { moved - value }))
        });
        self.move_by(None);
        let error = error.ok().filter(|error: &f64| error.is_finite()).ok_or_else(|| {
            Error::accuracy("this is undefined or infinite for some values within the error of its simulation")
                .at(place)
                .hint("lower `relative_error` under `simulation`")
        })?;
        self.global(id, place)?;
        Ok(Estimate { value, error: Some(error) })
    }

    /// Forgets all that rests on a simulation. The solvers keep the samples themselves.
    fn move_by(&mut self, group: Option<usize>) {
        self.group = group;
        let is_simulated = |memo: &&mut Memo| matches!(memo, Memo::Known(_, methods) if methods.is_simulated());
        self.memos.iter_mut().filter(is_simulated).for_each(|memo| *memo = Memo::Unknown);
        for model in self.models.iter_mut().filter(|model| model.methods.is_simulated()) {
            *model = Instance::default();
        }
    }

    /// Whether a global has been needed since it was last forgotten.
    pub fn has_read(&self, id: usize) -> bool {
        !matches!(self.memos[id], Memo::Unknown)
    }

    pub fn has_read_axis(&self, axis: usize) -> bool {
        let is_its_value = |id: usize| {
            self.program.globals[id].axis == Some(axis)
                && matches!(&self.memos[id], Memo::Known(value, _) if value.is_same(&self.point[axis]))
        };
        let is_overridden = |id: usize| {
            self.program.globals[id]
                .overrides
                .iter()
                .any(|(of, case, _)| self.point[*of].is_same(&Value::Number(*case as f64)))
        };
        (0..self.memos.len()).any(|id| is_its_value(id) && !is_overridden(id))
    }

    /// The value of a parameter, if it is a number and can be had.
    pub fn known_number(&mut self, id: usize) -> Option<f64> {
        match self.global(id, self.program.place(0)) {
            Ok(Value::Number(value)) => Some(*value),
            _ => None,
        }
    }

    /// One call, with the methods that it took.
    pub(super) fn measure_alone(&mut self, call: &Call, frame: &mut [f64]) -> Result<(f64, Methods)> {
        self.in_frame(|evaluator, _| evaluator.measure(call, frame))
    }

    /// Builds each of the program's models, which checks them.
    pub(super) fn build_all(&mut self) -> Result<()> {
        let models = self.program.models.iter().enumerate().filter_map(|(index, rules)| Some((index, rules.as_ref()?)));
        models.into_iter().try_for_each(|(index, rules)| self.build(index, rules, None).map(drop))
    }

    /// The methods behind a global that has been evaluated.
    pub fn methods(&self, id: usize) -> Methods {
        if let Memo::Known(_, methods) = self.memos[id] { methods } else { self.used }
    }

    /// The number of states of each model that is built.
    pub(super) fn states(&self) -> impl Iterator<Item = Option<usize>> {
        self.models.iter().map(|model| model.solver.as_ref().and(model.states.as_ref()).map(States::count))
    }

    /// Runs `work` in a frame of its own, and tells which methods it used.
    fn in_frame<T>(&mut self, work: impl FnOnce(&mut Self, &mut [f64]) -> Result<T>) -> Result<(T, Methods)> {
        let mut frame = self.spare_frames.pop().unwrap_or_else(|| vec![0.0; self.program.slots]);
        let around = std::mem::take(&mut self.used);
        // What is worked out here is kept, so the loops around do not repeat it.
        let rounds = std::mem::replace(&mut self.rounds, 1);
        let result = work(self, &mut frame);
        self.rounds = rounds;
        self.spare_frames.push(frame);
        let own = self.used;
        self.used |= around;
        Ok((result?, own))
    }

    #[cold]
    fn compute(&mut self, id: usize, place: &Place) -> Result<()> {
        let code = match self.program.definition(id, &self.point, place)? {
            Ok(code) => code,
            Err(axis) => {
                self.memos[id] = Memo::Known(self.point[axis].clone(), Methods::default());
                return Ok(());
            }
        };
        self.program.check_nesting(id, &self.open, place)?;
        self.open.push(id);
        let result = self.in_frame(|evaluator, frame| code.value(evaluator, frame));
        self.open.pop();
        self.memos[id] = result.map(|(value, methods)| Memo::Known(value, methods))?;
        Ok(())
    }

    /// Counts the methods behind a shape that is kept, as exploring it again would.
    fn recall_shape(&mut self, rules: &Rules) {
        for code in rules.shaping() {
            code.walk(&mut |code| {
                if let Op::Global(id) = code.op
                    && let Memo::Known(_, methods) = self.memos[id]
                {
                    self.used |= methods;
                }
            });
        }
    }

    /// Makes sure that the model has a solver for this run, over all states or those up to `stop`.
    fn build(&mut self, model: usize, rules: &Rules, stop: Option<Stop>) -> Result<States> {
        let Instance { states, solver, .. } = &mut self.models[model];
        states.take_if(|states| states.stops().is_some() && stop.is_none());
        let known = match states.take() {
            Some(known) if solver.is_some() => return Ok(states.insert(known).clone()),
            known => known,
        };
        *solver = None;
        let ((states, process), methods) = self.in_frame(|evaluator, frame| {
            if known.is_some() {
                evaluator.recall_shape(rules);
            }
            States::build(known, evaluator.max_states, &evaluator.program.paths, rules, evaluator, frame, stop)
        })?;
        self.models[model] = Instance {
            states: Some(states.clone()),
            solver: Some(Solver::new(process, self.program.paths.clone())),
            methods,
        };
        Ok(states)
    }

    /// The states that a call needs, and the values of its first expression over them.
    fn states_for(&mut self, call: &Call, rules: &Rules, frame: &mut [f64]) -> Result<(States, Vec<f64>)> {
        loop {
            let stop = call
                .over_state
                .first()
                .filter(|_| call.kind.stops_at_target())
                .map(|target| (target, call.first_slot, &*frame));
            let states = self.build(call.model, rules, stop).inspect_err(|_| self.has_guessed = false)?;
            let values = call
                .over_state
                .first()
                .map_or(Ok(Vec::new()), |code| states.values(code, call.first_slot, rules, self, frame))?;
            if states
                .stops()
                .is_none_or(|stops| stops.iter().zip(&values).all(|(stops, value)| !stops || *value != 0.0))
            {
                return Ok((states, values));
            }
            // They were explored up to another target.
            self.models[call.model] = Instance::default();
        }
    }
}

impl Context for Evaluator<'_> {
    fn rounds(&mut self) -> &mut i64 {
        &mut self.rounds
    }

    #[inline]
    fn global(&mut self, id: usize, place: &Place) -> Result<&Value> {
        if matches!(self.memos[id], Memo::Unknown) {
            self.compute(id, place)?;
        }
        let Memo::Known(value, methods) = &self.memos[id] else { unreachable!("it has just been computed") };
        self.used |= *methods;
        Ok(value)
    }

    fn measure(&mut self, call: &Call, frame: &mut [f64]) -> Result<f64> {
        let rules = self.program.models[call.model].as_ref().expect("a model that is called is compiled");
        let scalar = call.scalar.as_ref().map_or(Ok(0.0), |scalar| scalar.number(self, frame))?;
        let (states, first) = self.states_for(call, rules, frame)?;
        let second = call
            .over_state
            .get(1)
            .map_or(Ok(Vec::new()), |code| states.values(code, call.first_slot, rules, self, frame))?;
        let values = [first, second];
        self.used |= self.models[call.model].methods;
        let solver = self.models[call.model].solver.as_mut().expect("it has just been built");
        let mut sampling = self.sampling.for_model(&rules.name);
        sampling.is_forced &= call.in_measure;
        let (value, methods) = match query(call.kind, scalar, &values) {
            None => (states.count() as f64, Method::Exploration.into()),
            Some(query) if self.is_planning && call.in_measure => {
                solver.method(query, &sampling).map(|methods| (1.0, methods)).inspect(|_| self.has_guessed = true)?
            }
            Some(query) => solver.solve(query, &sampling, self.group)?,
        };
        self.used |= methods;
        Ok(value)
    }
}

/// `None` for the one measure that needs no solver.
fn query(kind: MeasureKind, scalar: f64, [first, second]: &[Vec<f64>; 2]) -> Option<Query<'_>> {
    Some(match kind {
        MeasureKind::Steady => Query::Steady(first),
        MeasureKind::At => Query::At(scalar, first),
        MeasureKind::Accumulated => Query::Accumulated(scalar, first),
        MeasureKind::Laplace => Query::Laplace(scalar, first),
        MeasureKind::Reach => Query::Reach(scalar, first),
        MeasureKind::Survival => Query::Survival(scalar, first),
        MeasureKind::First => Query::First(first, second),
        MeasureKind::TimeTo => Query::Moment(1.0, first),
        MeasureKind::TimeToMoment => Query::Moment(scalar, first),
        MeasureKind::TimeToTransform => Query::Transform(scalar, first),
        MeasureKind::TimeToQuantile => Query::Quantile(scalar, first),
        MeasureKind::AccumulatedUntil => Query::AccumulatedUntil(first, second),
        MeasureKind::Frequency => Query::Frequency(first, second),
        MeasureKind::Sojourn => Query::Sojourn(first),
        MeasureKind::States => return None,
    })
}
