//! The breakpoints of a model's measure: its firings and tests in time, and the switches in its own expressions.

use relitab_arithmetic::{Bounded, Enclosure, undecided};
use relitab_base::Result;
use relitab_calculus::{Break, Breakpoint, Levels, Span, finite, middle};
use relitab_expr::{Call, Code, Enclosures, Frame, Target};
use relitab_measures::Role;

use super::breakpoints::{BreakpointFinder, FoundBreakpoints, Wanted, between, union};
use super::breakpoints_scope::{SearchScope, ValueSource};
use super::enclosing::Encloser;

/// An expression that reads a model's variables is searched for so many combinations of their values at most.
const MAX_COMBINATIONS: f64 = 4096.0;

impl<'p> BreakpointFinder<'_, 'p> {
    /// The breakpoints of a measure: those of its arguments and of its model's expressions, and the points at which its
    /// time passes a breakpoint of the model.
    pub(super) fn of_a_call<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        call: &'c Call,
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints
    where
        'p: 'c,
    {
        let program = self.evaluator.program;
        let compiled = program.model(call.model);
        let in_a_call = scope.over_states(program, call.first_slot);
        let mut all = Vec::new();
        let mut changes_the_model = scope.varies_along(program.axes_of_a_model(call.model));
        let wanted_inside = wanted.min(Wanted::Centres);
        // The expressions over the model's state, each with whether it is the model's own.
        let mut inside = Vec::new();
        if changes_the_model {
            inside.extend(
                compiled.weight_expressions().into_iter().chain(compiled.graph_expressions()).map(|code| (code, true)),
            );
        }
        for (role, code) in call.arguments_by_role().chain(call.coefficients().iter().map(|code| (Role::Reward, code)))
        {
            if role.is_over_states() {
                changes_the_model |= in_a_call.varies(program, code);
                inside.push((code, false));
            } else {
                all.extend(self.find(scope, code, span, wanted)?);
            }
        }
        for scope in [in_a_call].into_iter().chain(self.at_fixed_times(scope, call, span, &inside)?) {
            for (code, is_of_the_model) in inside.iter().copied() {
                let (scope, first_slot) =
                    if is_of_the_model { (scope.entered()?, 0) } else { (scope.clone(), call.first_slot) };
                all.extend(self.in_each_state(&scope, call, first_slot, code, span, wanted_inside)?);
            }
        }
        let all = union([Some(all)])?;

        let time = call.argument(Role::Time).or(call.argument(Role::Horizon));
        let Some(time) = time.filter(|_| scope.knows_a_call(program, call)) else { return Some(all) };
        let of_piece = |piece: Span| match (changes_the_model, call.argument(Role::Time)) {
            (false, _) => self.of_a_time(scope, call, time, piece, wanted),
            (true, Some(_)) => self.of_moving_jumps(scope, call, time, piece),
            // What is summed up to a horizon does not jump as a firing passes that.
            (true, None) => Some(Vec::new()),
        };
        let in_time = union(between(span, &all).into_iter().map(of_piece));
        union([Some(all), in_time])
    }

    /// The scopes in which the model's time is 0, or at a breakpoint that does not move. A window that the variable
    /// moves may meet another only there. Each code comes with whether it is the model's own, and so has slots of its
    /// own.
    fn at_fixed_times<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        call: &'c Call,
        span: Span,
        codes: &[(&'c Code, bool)],
    ) -> Option<Vec<SearchScope<'c>>>
    where
        'p: 'c,
    {
        let program = self.evaluator.program;
        let in_a_call = scope.over_states(program, call.first_slot);
        let within = |scope: &SearchScope<'c>, is_of_the_model: bool| {
            if is_of_the_model { scope.entered() } else { Some(scope.clone()) }
        };
        let moves = |(code, is_of_the_model): &(&Code, bool)| {
            program.reads_time(code)
                && within(&in_a_call, *is_of_the_model).is_some_and(|scope| scope.varies(program, code))
        };
        let Some((id, axis)) = program.time.filter(|_| codes.iter().any(moves)) else { return Some(Vec::new()) };

        let end = call.argument(Role::Time).or(call.argument(Role::Horizon)).filter(|end| scope.knows(program, end));
        let mut reach =
            |end: &Code| scope.extent(self.evaluator, span, &|encloser, frame| encloser.number(end, frame)).values;
        let times = [0.0, end.map_or(f64::INFINITY, |end| reach(end).span()[1].max(0.0))];
        let time = Target::Parameter { id, axis };
        let mut fixed = vec![Breakpoint::jump(0.0)];
        for (code, is_of_the_model) in codes.iter().copied() {
            let function_of_time = within(&in_a_call.along(time), is_of_the_model)?;
            fixed.extend(self.find(&function_of_time, code, times, Wanted::Centres).unwrap_or_default());
        }
        let at = |point: Breakpoint| in_a_call.with(program, [(time, ValueSource::Given(point.at.into()))]);
        Some(Breakpoint::merged(fixed).into_iter().map(at).collect())
    }

    /// The breakpoints of some code, for each combination of the variables of a call's model that it reads.
    fn in_each_state<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        call: &Call,
        first_slot: usize,
        code: &'c Code,
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints
    where
        'p: 'c,
    {
        let program = self.evaluator.program;
        if !scope.varies(program, code) {
            return Some(Vec::new());
        }
        let (ranges, outside) = (program.model(call.model).variable_ranges(), scope.entered()?);
        let mut scopes = vec![scope.clone()];
        for slot in code.free_slots().into_iter().filter(|slot| *slot >= first_slot) {
            let Some(ends) = ranges.get(slot - first_slot) else { continue };
            let [Some(low), Some(high)] = ends.each_ref().map(|end| self.constant(&outside, end, span)) else {
                continue;
            };
            if (high - low + 1.0) * scopes.len() as f64 <= MAX_COMBINATIONS {
                let settings = (low as i64..=high as i64)
                    .map(|value| (Target::Slot(slot), ValueSource::Given((value as f64).into())));
                scopes = settings
                    .flat_map(|setting| scopes.iter().map(move |scope| scope.with(program, [setting])))
                    .collect();
            }
        }
        union(scopes.iter().map(|scope| self.find(scope, code, span, wanted)))
    }

    /// Where the time of a call passes the breakpoints of a model that stays the same.
    fn of_a_time(
        &mut self,
        scope: &SearchScope,
        call: &Call,
        time: &Code,
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints {
        let times = scope.extent(self.evaluator, span, &|encloser, frame| encloser.number(time, frame)).values;
        let least = if wanted == Wanted::Jumps { Break::Jump } else { Break::Centre };
        let levels = self.of_a_model(scope, call, middle(span), times.within(Enclosure::NOT_NEGATIVE).span(), least)?;
        self.level_crossings(scope, time, span, Levels::Listed(&levels), Break::Jump)
    }

    /// The breakpoints in time of a call's model, within `times`, while the variable has the value `at`.
    fn of_a_model(&mut self, scope: &SearchScope, call: &Call, at: f64, times: Span, least: Break) -> FoundBreakpoints {
        let numbers = Enclosures::default();
        let ask =
            &mut |encloser: &mut Encloser, frame: &Frame<Enclosure>| ask_the_model(encloser, call, frame, times, least);
        // What is wrong with the model is told when it is solved.
        scope.enter(&mut Encloser::new(self.evaluator, &numbers), [at; 2], ask).unwrap_or(Some(Vec::new()))
    }

    /// Where a jump of the model passes the time of a call, as when the variable is the interval between its tests.
    ///
    /// The switching function counts the jumps up to that time, and the share of the way to the next one.
    fn of_moving_jumps(&mut self, scope: &SearchScope, call: &Call, time: &Code, span: Span) -> FoundBreakpoints {
        if self
            .of_a_model(scope, call, middle(span), [0.0, f64::INFINITY], Break::Jump)
            .is_some_and(|all| all.is_empty())
        {
            return Some(Vec::new());
        }
        let count = |encloser: &mut Encloser, frame: &Frame<Enclosure>| {
            let now = encloser.number(time, frame)?.point().ok_or_else(undecided)?.saturated();
            let jumps = ask_the_model(encloser, call, frame, [0.0, 2.0 * now], Break::Jump)?.ok_or_else(undecided)?;
            let passed = jumps.partition_point(|jump| jump.at.value <= now);
            let last = passed.checked_sub(1).map_or(0.0, |last| jumps[last].at.value);
            let next = jumps.get(passed).map_or(2.0 * now, |next| next.at.value);
            let doubt =
                jumps.iter().map(|jump| jump.at.error).take(passed + 1).fold(0.0, f64::max) + f64::EPSILON * now;
            let share = Bounded::exact((now - last) / (next - last)).widened(doubt / (next - last));
            Ok(Bounded::exact(passed as f64).plus(share).into())
        };
        self.crossings(scope, &count, finite(span), Levels::Evenly { offset: 0.0, step: 1.0 }, Break::Jump)
    }
}

/// The breakpoints in time that a call's model reports within `times`, of the kind `least` or a sharper one.
fn ask_the_model(
    encloser: &mut Encloser,
    call: &Call,
    frame: &Frame<Enclosure>,
    times: Span,
    least: Break,
) -> Result<FoundBreakpoints> {
    let frame = encloser.around_a_call(call, frame).ok_or_else(undecided)?;
    let found = encloser
        .evaluator
        .consult(call.model, frame, |compiled, request, run| compiled.breakpoints(call, times, least, &request, run))?;
    Ok(found.map(|all| Breakpoint::merged(all.into_iter().filter(|point| point.kind >= least).collect())))
}
