//! Evaluates a program in doubles, run after run, and recomputes only what a changed axis reaches.

use std::collections::BTreeSet;
use std::rc::Rc;

use relitab_arithmetic::{Bounded, Doubt, Enclosure, Origin};
use relitab_base::threads::checkpoint;
use relitab_base::{Mesh, Place, Result, Strategy};
use relitab_expr::{
    Call, Code, Context, Doubles, Enclosures, Estimated, Frame, Function, Interpreter, Operands, Target,
    TimeDependence, Value,
};
use relitab_markov::{Effort, Method, Methods, Shift, SolveOptions};
use relitab_measures::Sampling;
use relitab_models::{Cache, CompiledModel, MethodLog, Setting, SolveRequest};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::calculus_body::setting_of;
use super::shifted_optima::FixedOptima;
use super::trials::TrialMemo;
use super::work::WorkCounter;
use super::{calculus, calculus_law_value, enclosing, exact};
use crate::program::{GlobalDefinition, Program, SweepPoint};

/// So many settled doubts are kept; a long loop may have any number.
const MAX_SETTLED: usize = 100_000;
/// So many values of an integrand or the like take some milliseconds.
const QUICK_VALUES: u64 = 20_000;
/// A value with a wide exponent that is known to this share has not been spoilt by cancellation.
const WIDE_ENOUGH: f64 = 1e-6;

/// The bits of the variables that an expression reads.
pub(crate) type Variables = SmallVec<[u64; 4]>;
/// An expression by its address, and the doubt about it.
type Doubtful = (*const Code, Doubt, Variables);

/// The items of a list, and that list as enclosures.
type EnclosedList = (Rc<[Value<Bounded>]>, Value<Enclosure>);

/// The bits of the variables in some slots, as part of a cache's key.
pub(crate) fn variables(slots: impl IntoIterator<Item = usize>, frame: &Frame<Bounded>) -> Variables {
    let numbers = slots.into_iter().flat_map(|slot| frame.numbers(slot));
    numbers.flat_map(|number| [number.value, number.low]).map(f64::to_bits).collect()
}

/// How to undo the setting of a parameter or a case.
pub(crate) enum Binding {
    Time(Option<Bounded>),
    Parameter { axis: usize, before: Setting },
    Cases { axis: usize, before: Setting },
}

/// The parts of a request to a model, which do not borrow the evaluator, since the model evaluates expressions there.
pub(super) struct Consultation<'p> {
    program: &'p Program,
    model: usize,
    cache: Rc<Cache>,
    method_log: Rc<MethodLog>,
    max_states: usize,
    strategy: Strategy,
    options: SolveOptions,
}

impl Consultation<'_> {
    pub fn request(&self) -> SolveRequest<'_> {
        SolveRequest {
            model_cache: self.program.model_cache(self.model, &self.cache),
            method_log: &self.method_log,
            max_states: self.max_states,
            strategy: &self.strategy,
            options: self.options,
            cuts: &[],
        }
    }
}

/// Evaluates the globals of a program in doubles with error bounds, and caches them from run to run.
///
/// An evaluator belongs to one thread. No value that it gives depends on what it did before.
pub struct Evaluator<'p> {
    pub(crate) program: &'p Program,
    pub(crate) point: SweepPoint,
    /// The globals that are known, with the methods behind them.
    known: Vec<Option<(Value<Bounded>, Methods)>>,
    /// The globals that are being evaluated.
    open: Vec<usize>,
    /// The lists among them as enclosures, since each term of a sum may ask for an item.
    enclosed_lists: FxHashMap<usize, EnclosedList>,
    /// The doubts that have been settled, each with the methods behind its value.
    settled: FxHashMap<Doubtful, (Option<Bounded>, Methods)>,
    /// The calls that have been solved with all effort, by their addresses and variables.
    tightened: FxHashMap<(*const Call, Variables), Bounded>,
    /// The model cache. It is shared with the models while they work, which in turn evaluate expressions here.
    cache: Rc<Cache>,
    pub(crate) method_log: Rc<MethodLog>,
    pub(crate) work: WorkCounter,
    /// The size of each model, as the solver that answered last reported it.
    pub(crate) states: Vec<Option<usize>>,
    /// Why the measures that have been planned are simulated, each with its model.
    pub(crate) obstacles: BTreeSet<(usize, String)>,
    max_states: usize,
    pub(crate) options: SolveOptions,
    pub(crate) strategy: Strategy,
    /// The share by which each optimum that no proof covers is made better, to see which way that moves a value.
    pub(crate) gain_of_optima: f64,
    /// The last measure whose value came from shifting its optima, with the methods behind that value.
    pub(super) last_shifted: Option<(usize, Methods)>,
    /// The optima that have other values here than their definitions give.
    pub(super) fixed_optima: FixedOptima,
    /// The samples and the estimates of `law_of` that have been made.
    pub(super) trial_memo: TrialMemo,
    /// A place that each search tries too, since a paper has found it.
    pub(crate) rival_place: Option<f64>,
    /// Whether the experiment's own measures only choose their methods, and give placeholder values.
    pub(crate) is_planning: bool,
    /// Whether a placeholder value may be the cause of an error.
    has_guessed: bool,
}

impl<'p> Evaluator<'p> {
    /// An evaluator with empty caches, whose swept axes are still to be set.
    pub fn new(program: &'p Program) -> Self {
        let start = |axis: usize| if axis < program.swept_axes { Setting::Number(f64::NAN) } else { Setting::UNSET };
        let point = SweepPoint { settings: (0..program.axes).map(start).collect(), ..SweepPoint::default() };
        Self {
            program,
            known: vec![None; program.globals.len()],
            open: Vec::new(),
            enclosed_lists: FxHashMap::default(),
            settled: FxHashMap::default(),
            tightened: FxHashMap::default(),
            cache: Rc::new(Cache::at(&point.settings)),
            method_log: Rc::default(),
            work: WorkCounter::default(),
            point,
            states: vec![None; program.compiled_models().len()],
            obstacles: BTreeSet::new(),
            max_states: program.max_states,
            options: program.sampling.into(),
            strategy: program.strategy.clone(),
            gain_of_optima: 0.0,
            last_shifted: None,
            fixed_optima: FixedOptima::default(),
            trial_memo: TrialMemo::default(),
            rival_place: None,
            is_planning: false,
            has_guessed: false,
        }
    }

    /// An evaluator whose measures only choose their methods.
    pub fn planning(program: &'p Program) -> Self {
        Self { is_planning: true, ..Self::new(program) }
    }

    /// An evaluator for a second computation, whose methods share no mesh and no tolerance with the usual ones.
    pub fn second(program: &'p Program) -> Self {
        let mut second = Self::new(program);
        (second.strategy.mesh, second.options.effort) = (Mesh::Second, Effort::Tight);
        second
    }

    /// The evaluator with searches that also try `place`, and that improve each unproved optimum by the share `gain`.
    pub fn with_rival_optima(self, place: f64, gain: f64) -> Self {
        Self { rival_place: Some(place), gain_of_optima: gain, ..self }
    }

    /// An evaluator at the same point and with the same options, which knows nothing yet.
    pub(super) fn sibling(&self) -> Self {
        Self {
            point: self.point.clone(),
            cache: Rc::new(Cache::at(&self.point.settings)),
            work: self.work.with_the_same_limit(),
            max_states: self.max_states,
            options: self.options,
            strategy: self.strategy.clone(),
            gain_of_optima: self.gain_of_optima,
            fixed_optima: self.fixed_optima.clone(),
            rival_place: self.rival_place,
            is_planning: self.is_planning,
            ..Self::new(self.program)
        }
    }

    /// An unproved minimum, made lower by the share that is being tried.
    pub(super) fn improved(&self, least: Bounded) -> Bounded {
        least.minus(Bounded::exact(self.gain_of_optima * least.value.abs().min(f64::MAX)))
    }

    /// Makes the evaluator fail, quickly, on a model of more states, a long calculation or a simulation of any length.
    pub fn limit(&mut self, states: usize) {
        (self.max_states, self.options.sampling.max_events) = (states, 0);
        self.work.limit(QUICK_VALUES);
    }

    /// An evaluator whose simulations aim at a share of their usual errors, within so many events.
    pub fn sampling_more(program: &'p Program, share: f64, events: u64) -> Self {
        let usual = program.sampling;
        let sampling = Sampling {
            relative_error: share * usual.relative_error,
            absolute_error: share * usual.absolute_error,
            max_events: events.min(usual.max_events),
            ..usual
        };
        Self { options: sampling.into(), ..Self::new(program) }
    }

    /// Gives an axis a value, and forgets the globals that depend on that axis.
    pub fn set(&mut self, axis: usize, setting: Setting) {
        if self.point.settings[axis] == setting {
            return;
        }
        self.point.settings[axis] = setting;
        self.cache.set(axis, setting);
        self.settled.clear();
        self.tightened.clear();
        for (known, global) in self.known.iter_mut().zip(&self.program.globals) {
            if global.dependence.axes >> axis & 1 == 1 {
                *known = None;
            }
        }
    }

    /// Sets a parameter or chooses a case, until `unbind`. The models keep what they have built under that value.
    pub(crate) fn bind(&mut self, target: Target, value: Value<Bounded>) -> Binding {
        let number = value.numbers().first().map(|number| **number);
        match target {
            Target::Parameter { id, axis } if self.program.time == Some((id, axis)) => {
                Binding::Time(TimeDependence::set(self, number))
            }
            Target::Parameter { id, axis } => {
                let before = self.point.settings[axis];
                self.set(axis, setting_of(&value));
                self.point.bound.push((id, value));
                Binding::Parameter { axis, before }
            }
            Target::Cases { axis } => {
                let before = self.point.settings[axis];
                self.set(axis, Setting::Case(number.map_or(0, |case| case.value as usize)));
                Binding::Cases { axis, before }
            }
            Target::Slot(_) => unreachable!("a slot belongs to a frame"),
        }
    }

    /// Undoes a `bind`. Bindings are undone in the reverse of their order.
    pub(crate) fn unbind(&mut self, binding: Binding) {
        match binding {
            Binding::Time(before) => _ = TimeDependence::set(self, before),
            Binding::Parameter { axis, before } => {
                self.set(axis, before);
                self.point.bound.pop();
            }
            Binding::Cases { axis, before } => self.set(axis, before),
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

    /// Moves the simulated values by a shift, and forgets all that rests on them. The solvers keep the samples
    /// themselves.
    pub(crate) fn shift(&mut self, shift: Option<Shift>) {
        self.options.shift = shift;
        self.cache.forget_simulated();
        self.settled.clear();
        self.tightened.clear();
        for known in &mut self.known {
            known.take_if(|(_, methods)| methods.is_simulated());
        }
    }

    /// The methods behind a global that has been evaluated.
    pub fn methods(&self, id: usize) -> Methods {
        let of_a_shift = self.last_shifted.filter(|(shifted, _)| *shifted == id).map(|(_, methods)| methods);
        of_a_shift.or(self.known(id).map(|(_, methods)| *methods)).unwrap_or_default()
    }

    /// The value of a global as enclosures. A list is converted once for as long as it stays the same.
    pub(super) fn enclosed(&mut self, id: usize, value: &Value<Bounded>) -> Value<Enclosure> {
        let convert = || value.map(&|number| (*number).into());
        let Value::List(items) = value else { return convert() };
        match self.enclosed_lists.get(&id) {
            Some((source, enclosed)) if Rc::ptr_eq(source, items) => enclosed.clone(),
            _ => self.enclosed_lists.entry(id).insert_entry((items.clone(), convert())).get().1.clone(),
        }
    }

    /// The value of a global with the methods behind it, if it has been evaluated.
    pub(super) fn known(&self, id: usize) -> Option<&(Value<Bounded>, Methods)> {
        self.known[id].as_ref()
    }

    /// The methods that a measure would take. Arithmetic on placeholders may fail where the real values would not, so
    /// such an error is ignored.
    pub(crate) fn plan(&mut self, id: usize) -> Result<Methods> {
        match self.method_log.clone().during(|| self.value(id)) {
            (Err(error), _) if !self.has_guessed => Err(error),
            (_, methods) => Ok(methods),
        }
    }

    /// Whether a global has been needed since it was last forgotten.
    pub fn has_read(&self, id: usize) -> bool {
        self.known[id].is_some()
    }

    /// Whether a global that has been needed takes its value from an axis.
    pub fn has_read_axis(&self, axis: usize) -> bool {
        let mut globals = self.program.globals.iter().enumerate();
        globals.any(|(id, global)| self.has_read(id) && global.axis_at(&self.point) == Some(axis))
    }

    /// The value of a parameter, if it is a number and can be had.
    pub fn known_number(&mut self, id: usize) -> Option<f64> {
        let place = &self.program.code(0).place;
        self.global(id, place).and_then(|value| value.number(place)).ok().map(|number| number.value)
    }

    /// Lets a model do some work in this run, with some variables around it.
    pub(crate) fn consult<T>(
        &mut self,
        model: usize,
        frame: Frame<Bounded>,
        work: impl FnOnce(&dyn CompiledModel, SolveRequest, &mut Interpreter<Doubles>) -> Result<T>,
    ) -> Result<T> {
        let consultation = self.consultation(model);
        work(self.program.model(model), consultation.request(), &mut Interpreter::new(&Doubles, self, frame))
    }

    /// What a model needs of this run, apart from the values of expressions.
    pub(super) fn consultation(&self, model: usize) -> Consultation<'p> {
        Consultation {
            program: self.program,
            model,
            cache: self.cache.clone(),
            method_log: self.method_log.clone(),
            max_states: self.max_states,
            strategy: self.strategy.clone(),
            options: self.options,
        }
    }

    /// The value of a call, and the methods behind it.
    pub(crate) fn solve(&mut self, call: &Call, frame: &Frame<Bounded>) -> Result<(Bounded, Methods)> {
        let (value, methods) = self.method_log.clone().during(|| self.measure(call, frame));
        Ok((value?, methods))
    }

    /// The value of a call with the least bound that its method can reach.
    pub(crate) fn solve_tightly(&mut self, call: &Call, frame: &Frame<Bounded>) -> Result<Bounded> {
        let key = (call as *const Call, variables(call.free_slots(), frame));
        if let Some(known) = self.tightened.get(&key) {
            return Ok(*known);
        }
        let answer = self.consult(call.model, frame.clone(), |compiled, mut request, run| {
            (request.options.effort, request.options.sampling.is_forced) = (Effort::Tight, false);
            compiled.answer(call, &request, run)
        })?;
        self.tightened.insert(key, answer.value);
        Ok(answer.value)
    }

    /// Settles a doubt about some code by exact arithmetic alone; `None` if that would take too long.
    pub(crate) fn settle_exactly(
        &mut self,
        code: &Code,
        doubt: Doubt,
        frame: &Frame<Bounded>,
    ) -> Result<Option<Bounded>> {
        let method_log = self.method_log.clone();
        exact::settle(self, code, doubt, frame, &method_log)
    }

    /// Settles a doubt that is not cached. A wide exponent is far quicker than exact arithmetic, and is enough where
    /// only the range of doubles is at fault.
    fn settle_afresh(&mut self, code: &Code, doubt: Doubt, frame: &Frame<Bounded>) -> Result<Option<Bounded>> {
        let numbers = Enclosures::default();
        let wide = (doubt == Doubt::Value).then(|| enclosing::wide_value_in(&numbers, self, code, frame)).flatten();
        // An exact factorial for each term of a long sum would take minutes.
        let is_costly = numbers.has_overflowed.get() && self.work.is_inside();
        match wide.map(|wide| (wide.narrow(), wide.mantissa().is_within(WIDE_ENOUGH))) {
            Some((narrow, true)) if narrow.is_out_of_range() || !narrow.is_in_doubt(doubt) => Ok(Some(narrow)),
            Some((narrow, _)) if narrow.is_out_of_range() && narrow.value.is_finite() => Ok(Some(narrow)),
            Some((narrow, true)) if is_costly => Ok(Some(Bounded { origin: Origin::Solved, ..narrow })),
            Some((narrow, true)) => {
                Ok(self.settle_exactly(code, doubt, frame)?.or(Some(Bounded { origin: Origin::Solved, ..narrow })))
            }
            _ => self.settle_exactly(code, doubt, frame),
        }
    }

    #[cold]
    fn compute(&mut self, id: usize, place: &Place) -> Result<Value<Bounded>> {
        let definition = self.program.definition(id, &self.point, place)?;
        // A parameter may be set within its own definition.
        if let GlobalDefinition::Bound(value) = definition {
            self.known[id] = Some((value.clone(), Methods::default()));
            return Ok(value);
        }
        if let Some((value, methods)) = self.fixed_optima.get(id, self.program, &self.point) {
            self.method_log.note(methods);
            self.known[id] = Some((value.clone(), methods));
            return Ok(value);
        }
        self.program.check_nesting(id, &self.open, place)?;

        self.open.push(id);
        let method_log = self.method_log.clone();
        let (value, methods) =
            method_log.during(|| definition.evaluate(&mut Interpreter::new(&Doubles, self, Frame::default())));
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
        self.method_log.note(*methods);
        Ok(value.clone())
    }

    fn measure(&mut self, call: &Call, frame: &Frame<Bounded>) -> Result<Bounded> {
        checkpoint();
        let is_planned = self.is_planning && call.in_measure;
        let answer = self.consult(call.model, frame.clone(), |compiled, mut request, run| {
            request.options.sampling.is_forced &= call.in_measure;
            if is_planned { compiled.plan(call, &request, run) } else { compiled.answer(call, &request, run) }
        });
        if is_planned {
            self.has_guessed = answer.is_ok() || self.program.dependence(&call.arguments).has_measures;
        }

        let answer = answer?;
        self.method_log.note(answer.methods);
        self.obstacles.extend(answer.obstacle.map(|obstacle| (call.model, obstacle)));
        self.states[call.model] = Some(answer.states);
        self.work.add_a_solution(answer.states, answer.methods);
        if let Some(warning) = answer.warning {
            call.warning.get_or_init(|| warning);
        }
        Ok(answer.value)
    }

    fn calculate(&mut self, code: &Code, frame: &Frame<Bounded>) -> Result<Value<Bounded>> {
        calculus::calculate(self, code, frame)
    }

    fn estimate(&mut self, function: &Estimated, operands: Operands<Bounded>) -> Option<Result<Bounded>> {
        self.method_log.note(Methods::ESTIMATED);
        if function.name == "renewals" {
            self.method_log.note(Method::RenewalFunction.into());
        }
        (self.strategy.mesh == Mesh::Second).then(|| (function.second_method)(operands))
    }

    #[inline]
    fn of_a_formula(
        &mut self,
        function: &Function,
        arguments: &[Code],
        frame: &Frame<Bounded>,
    ) -> Option<Result<Bounded>> {
        self.program.has_formula_laws.then(|| calculus_law_value::of_a_formula(self, function, arguments, frame))?
    }

    fn enclose(&mut self, code: &Code, frame: &Frame<Enclosure>) -> Enclosure {
        enclosing::extent(self, |encloser| encloser.at_any_time(code, &mut frame.clone())).values
    }

    fn is_drawn(&self, code: &Code) -> bool {
        self.program.is_drawn(code, &self.point)
    }

    fn time(&mut self) -> Option<&mut dyn TimeDependence> {
        self.program.time.map(|_| self as &mut dyn TimeDependence)
    }

    fn settle(&mut self, code: &Code, doubt: Doubt, frame: &Frame<Bounded>) -> Result<Option<Bounded>> {
        let doubtful: Doubtful = (code, doubt, variables(code.free_slots(), frame));
        if let Some((known, methods)) = self.settled.get(&doubtful) {
            self.method_log.note(*methods);
            return Ok(*known);
        }
        let (settled, methods) = self.method_log.clone().during(|| self.settle_afresh(code, doubt, frame));
        let settled = settled?;
        if self.settled.len() >= MAX_SETTLED {
            self.settled.clear();
        }
        self.settled.insert(doubtful, (settled, methods));
        Ok(settled)
    }
}
