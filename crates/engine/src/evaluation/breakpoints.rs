//! Where an expression jumps, turns or peaks as one variable changes. Every method that needs to know asks here.
//!
//! Each comparison, `floor`, `mod`, `min`, `abs`, quotient and law in the expression has a *switching function*, which
//! passes some level at its breakpoints. The expression is taken from the inside out, so that each switching function
//! is continuous between the breakpoints that are known by then, and [`crossings`] finds all of its own by enclosures.
//! A model tells the times of its own firings and tests.

use relitab_arithmetic::{Bounded, Enclosure};
use relitab_base::Result;
use relitab_calculus::{Break, Breakpoint, Extent, Levels, MAX_BREAKPOINTS, Piece, Span, crossings, finite};
use relitab_expr::{Code, Frame, Op, Operator, Target};
use relitab_laws::Law;
use rustc_hash::FxHashMap;

use super::breakpoints_scope::SearchScope;
use super::breakpoints_switches::{has_switching_function, is_polynomial_in, log_likelihood_of};
use super::enclosing::Encloser;
use super::evaluator::Evaluator;

/// Merged breakpoints; `None` if there are more than `MAX_BREAKPOINTS`, or the search had to give up.
pub type FoundBreakpoints = Option<Vec<Breakpoint>>;

/// A switching function: it gives an enclosure of its values, once all variables are set.
pub(super) type Switch<'s> = dyn Fn(&mut Encloser, &Frame<Enclosure>) -> Result<Enclosure> + 's;

/// An expression as a function of one variable.
#[derive(Clone, Copy)]
pub(crate) struct Univariate<'c> {
    pub code: &'c Code,
    pub variable: Target,
    /// The variables of the expressions around the code.
    pub frame: &'c Frame<Bounded>,
    /// Further variables, each with the law over which the expression is averaged.
    pub averaged: &'c [(Target, Law)],
}

impl Univariate<'_> {
    /// The breakpoints of the function in a span; `None` if there are too many to list.
    pub fn breakpoints(self, evaluator: &mut Evaluator, span: Span) -> FoundBreakpoints {
        let mut finder = BreakpointFinder { evaluator, of_globals: FxHashMap::default() };
        finder.averaged(&SearchScope::new(self.frame, self.variable), self.averaged, self.code, span)
    }

    /// An enclosure of the function's values over a span. Each averaged variable ranges over its law's support.
    pub fn extent(self, evaluator: &mut Evaluator, span: Span) -> Extent {
        // An enclosure is work too. The next value reports that the limit is passed.
        _ = evaluator.work.add_a_value();
        let mut scope = SearchScope::new(self.frame, self.variable);
        for (target, law) in self.averaged {
            scope = scope.with_unknown(*target, Enclosure::over_span([law.least(), law.greatest()]));
        }
        let extent = scope.extent(evaluator, span, &|encloser, frame| encloser.number(self.code, frame));
        Extent { is_rough: extent.is_rough || !self.averaged.is_empty(), ..extent }
    }
}

/// The state of one search for breakpoints, which descends through an expression.
pub(super) struct BreakpointFinder<'a, 'p> {
    pub(super) evaluator: &'a mut Evaluator<'p>,
    /// The breakpoints of globals, by global, span and kind wanted, since a parameter may be read many times.
    of_globals: FxHashMap<(usize, [u64; 2], Wanted), FoundBreakpoints>,
}

/// Which breakpoints matter in a part of an expression.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Wanted {
    /// Only the jumps and kinks.
    Jumps,
    /// The jumps, and also the centres of peaks and of steep steps.
    Centres,
    /// The centres, and also the zeros of differences, of which a function around them may make a narrow peak.
    Zeros,
}

impl Wanted {
    /// The breakpoints that matter within the argument of a function that is no polynomial.
    pub(super) fn within_a_function(self) -> Self {
        if self == Self::Jumps { self } else { Self::Zeros }
    }
}

/// Merges several lists of breakpoints; `None` if one of them is `None`, or if they are too many together.
pub(super) fn union(parts: impl IntoIterator<Item = FoundBreakpoints>) -> FoundBreakpoints {
    Breakpoint::union(parts)
}

/// The interiors of the pieces between some breakpoints. An end of the span stays, unless a jump may be there.
pub(super) fn between(span: Span, breakpoints: &[Breakpoint]) -> Vec<Span> {
    let interior = |piece: Piece| {
        let inside = piece.interior();
        [0, 1].map(|side| if piece.ends[side] == Bounded::exact(0.0) && span[side] == 0.0 { 0.0 } else { inside[side] })
    };
    Piece::all(span, breakpoints).into_iter().map(interior).collect()
}

impl<'p> BreakpointFinder<'_, 'p> {
    /// The breakpoints of some code within a span of the scope's variable.
    pub(super) fn find<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        code: &'c Code,
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints
    where
        'p: 'c,
    {
        if matches!(code.op, Op::Constant(_) | Op::Slot(_)) || !scope.varies(self.evaluator.program, code) {
            return Some(Vec::new());
        }
        self.evaluator.work.add_a_value().ok()?;
        let found = match (&code.op, code.children()) {
            (Op::Global(id), _) => self.of_a_global(scope, *id, code, span, wanted),
            (Op::Shared(shared), _) => self.find(scope, &shared.code, span, wanted),
            (Op::If(_), [condition, holds, fails]) => {
                self.of_a_choice(scope, condition, [Some(holds), Some(fails)], span, wanted)
            }
            (Op::Binary(Operator::And, _), [left, right]) => {
                self.of_a_choice(scope, left, [Some(right), None], span, wanted)
            }
            (Op::Binary(Operator::Or, _), [left, right]) => {
                self.of_a_choice(scope, left, [None, Some(right)], span, wanted)
            }
            (Op::Fold { slot, parts, .. }, _) => self.of_a_fold(scope, *slot, parts, span, wanted),
            (Op::Calculus(calculation), _) => self.of_a_calculation(scope, calculation, span, wanted),
            (Op::Measure(call), _) => self.of_a_call(scope, call, span, wanted),
            _ => self.of_an_operation(scope, code, span, wanted),
        };
        // One factor or one condition may have settled the whole, whatever the others go on doing.
        found.or_else(|| self.constant(scope, code, span).map(|_| Vec::new()))
    }

    /// The value of some code, if it has only one over a span.
    pub(super) fn constant(&mut self, scope: &SearchScope, code: &Code, span: Span) -> Option<f64> {
        if !scope.knows(self.evaluator.program, code) {
            return None;
        }
        let extent = scope.extent(self.evaluator, finite(span), &|encloser, frame| encloser.number(code, frame));
        extent.values.point().map(|value| value.saturated())
    }

    fn of_a_global<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        id: usize,
        code: &Code,
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints
    where
        'p: 'c,
    {
        let key = (id, span.map(f64::to_bits), wanted);
        if let Some(known) = self.of_globals.get(&key).filter(|_| scope.sets_only_its_variable()) {
            return known.clone();
        }
        let Some(definition) = scope.definition(self.evaluator, id, code) else { return Some(Vec::new()) };
        let found = self.find(&scope.entered()?, definition, span, wanted);
        if scope.sets_only_its_variable() {
            self.of_globals.insert(key, found.clone());
        }
        found
    }

    /// The breakpoints of a condition, and of each branch where it is taken. `branches` are for a condition that holds,
    /// and for one that fails.
    fn of_a_choice<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        condition: &'c Code,
        branches: [Option<&'c Code>; 2],
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints
    where
        'p: 'c,
    {
        let turns = self.find(scope, condition, span, wanted)?;
        let program = self.evaluator.program;
        let branches = branches.map(|branch| branch.filter(|branch| scope.varies(program, branch)));
        let mut all = Vec::new();
        let pieces = if branches.iter().any(Option::is_some) { between(span, &turns) } else { Vec::new() };
        for piece in pieces {
            let holds = self.constant(scope, condition, piece).map(|value| value != 0.0);
            for (branch, is_for) in branches.into_iter().zip([true, false]) {
                if let Some(branch) = branch.filter(|_| holds.is_none_or(|holds| holds == is_for)) {
                    all.extend(self.find(scope, branch, piece, wanted)?);
                }
            }
            if all.len() > MAX_BREAKPOINTS {
                return None;
            }
        }
        union([Some(turns), Some(all)])
    }

    /// The breakpoints of an operation's operands, and then those of its own switching function between them.
    fn of_an_operation<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        code: &'c Code,
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints
    where
        'p: 'c,
    {
        let (code, own_wanted) = match log_likelihood_of(code) {
            Some(likelihood) if wanted == Wanted::Centres => (likelihood, Wanted::Jumps),
            _ => (code, wanted),
        };
        let of_operand = |(index, operand): (usize, &'c Code)| {
            let wanted = if is_polynomial_in(code, index) { wanted } else { wanted.within_a_function() };
            self.find(scope, operand, span, wanted)
        };
        let inner = union(code.children().iter().enumerate().map(of_operand))?;
        if !has_switching_function(code, wanted) || !scope.knows(self.evaluator.program, code) {
            return Some(inner);
        }
        let own =
            union(between(span, &inner).into_iter().map(|piece| self.own_breakpoints(scope, code, piece, own_wanted)));
        union([Some(inner), own])
    }

    /// The points at which a switching function, continuous over a span, passes some levels.
    pub(super) fn crossings(
        &mut self,
        scope: &SearchScope,
        switch: &Switch,
        span: Span,
        levels: Levels,
        kind: Break,
    ) -> FoundBreakpoints {
        let found = crossings(&mut |span| scope.extent(self.evaluator, span, switch), span, levels, kind);
        self.evaluator.work.add_a_value().ok().and(found)
    }

    /// The points at which some code passes some levels. If the code is the variable itself, those are the listed
    /// levels.
    pub(super) fn level_crossings(
        &mut self,
        scope: &SearchScope,
        code: &Code,
        span: Span,
        levels: Levels,
        kind: Break,
    ) -> FoundBreakpoints {
        match levels {
            Levels::Listed(all) if scope.is_the_variable(code) => {
                Some(all.iter().copied().filter(|level| level.is_within(span)).collect())
            }
            _ if !scope.varies(self.evaluator.program, code) => Some(Vec::new()),
            _ => self.crossings(scope, &|encloser, frame| encloser.number(code, frame), span, levels, kind),
        }
    }
}
