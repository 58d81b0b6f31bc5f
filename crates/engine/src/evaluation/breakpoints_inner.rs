//! The breakpoints of sums, integrals and their like, which have variables of their own.

use relitab_arithmetic::Enclosure;
use relitab_calculus::{Break, Breakpoint, MAX_BREAKPOINTS, Span, finite};
use relitab_expr::{Calculation, Code, Operation, Target};
use relitab_laws::Law;

use super::breakpoints::{BreakpointFinder, FoundBreakpoints, Wanted, between, union};
use super::breakpoints_scope::{SearchScope, ValueSource};

/// The terms of an infinite sum must fall, so only the breakpoints of so many first ones are sought.
const TERMS_OF_A_SERIES: f64 = 256.0;
/// Of more centres than this in one sum or product, as a likelihood has, the broad ones are thinned to as many.
const FEW_CENTRES: usize = 16;
/// A term is broad if, over a quarter of a distance from its centre, it changes by less than this share of what it does
/// over the whole distance.
const BROAD: f64 = 0.6;
/// An inner variable with others inside it is set to so many of its own breakpoints at most.
const MAX_CRITICAL_VALUES: usize = 64;

/// An inner variable, its range, and its critical values: those at which a breakpoint of the body makes one of the
/// whole.
struct InnerVariable<'c> {
    target: Target,
    range: Span,
    critical_values: Vec<(ValueSource<'c>, Break)>,
}

impl<'c> InnerVariable<'c> {
    fn of_a_law(target: Target, law: &Law) -> Self {
        let critical_value = |point: Breakpoint| (ValueSource::Given(point.at.into()), point.kind);
        let critical_values = law.breakpoints().unwrap_or_default().into_iter().map(critical_value).collect();
        Self { target, range: [law.least(), law.greatest()], critical_values }
    }
}

impl<'p> BreakpointFinder<'_, 'p> {
    /// The breakpoints of a sum or a product: those of its ends, and those of each term, with the broad centres
    /// thinned.
    pub(super) fn of_a_fold<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        slot: usize,
        parts: &'c [Code; 3],
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints
    where
        'p: 'c,
    {
        let ([from, to, term], program) = (parts, self.evaluator.program);
        let mut all = union([from, to].map(|end| self.find(scope, end, span, wanted)))?;
        let of_a_term = |index: f64| scope.with(program, [(Target::Slot(slot), ValueSource::Given(index.into()))]);
        if !of_a_term(0.0).varies(program, term) {
            return Some(all);
        }

        let mut centres = Vec::new();
        for piece in between(span, &all.clone()) {
            let [Some(first), Some(last)] = [from, to].map(|end| self.constant(scope, end, piece)) else {
                all.extend(self.find(&scope.with_unknown(Target::Slot(slot), Enclosure::ANY), term, piece, wanted)?);
                continue;
            };
            let last = if last.is_finite() { last } else { first + TERMS_OF_A_SERIES };
            for index in (first as i64..=last as i64).map(|index| index as f64) {
                for point in self.find(&of_a_term(index), term, piece, wanted)? {
                    if point.kind == Break::Jump { all.push(point) } else { centres.push((index, point)) }
                }
                if all.len() > 2 * MAX_BREAKPOINTS {
                    all = union([Some(all)])?;
                }
            }
        }

        centres.sort_by(|first, second| first.1.at.value.total_cmp(&second.1.at.value));
        let spacing = match &centres[..] {
            [first, .., last] if centres.len() > FEW_CENTRES => {
                (last.1.at.value - first.1.at.value) / FEW_CENTRES as f64
            }
            _ => 0.0,
        };
        let mut last_broad = f64::NEG_INFINITY;
        for (index, centre) in centres {
            let at = centre.at.value;
            let is_broad = spacing > 0.0 && self.is_broad(&of_a_term(index), term, at, spacing);
            if !is_broad || at - last_broad >= spacing {
                if is_broad {
                    last_broad = at;
                }
                all.push(centre);
            }
        }
        union([Some(all)])
    }

    /// Whether a term changes slowly near its centre, compared with its change over `distance`; see `BROAD`.
    fn is_broad(&mut self, scope: &SearchScope, term: &Code, centre: f64, distance: f64) -> bool {
        let mut change_within = |distance: f64| {
            let mut at = |place: f64| self.constant(scope, term, [place; 2]);
            let (middle, sides) = (at(centre)?, [at(centre - distance), at(centre + distance)]);
            sides.into_iter().flatten().map(|side| (side - middle).abs()).reduce(f64::max)
        };
        change_within(distance / 4.0).zip(change_within(distance)).is_some_and(|(near, far)| near <= BROAD * far)
    }

    /// The breakpoints of an integral, an optimum or the like: those of its arguments, and those that its body passes
    /// on.
    pub(super) fn of_a_calculation<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        calculation: &'c Calculation,
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints
    where
        'p: 'c,
    {
        if calculation.operation.is_of_an_entry() {
            // Where an estimate or a best design jumps is not known beforehand.
            return Some(Vec::new());
        }
        let (body, values) = calculation.parts.split_last().expect("it has a body");
        let of_values = union(values.iter().map(|value| self.find(scope, value, span, wanted.within_a_function())))?;
        let targets = calculation.variables.iter().map(|(_, target)| *target);
        let inner: Vec<InnerVariable> = match calculation.operation {
            Operation::With | Operation::Derivative => {
                let scope = scope.with(self.evaluator.program, targets.zip(values.iter().map(ValueSource::Code)));
                return union([Some(of_values), self.find(&scope, body, span, wanted)]);
            }
            Operation::Fit(..) | Operation::Design(_) | Operation::Trials(_) => {
                unreachable!("an entry has been dealt with")
            }
            Operation::Expectation => {
                let mut of_law = |(target, law): (Target, &Code)| {
                    let is_fixed =
                        scope.knows(self.evaluator.program, law) && !scope.varies(self.evaluator.program, law);
                    match is_fixed.then(|| self.law_within(scope, law, span)).flatten() {
                        Some(law) => InnerVariable::of_a_law(target, &law),
                        None => InnerVariable {
                            target,
                            range: [f64::NEG_INFINITY, f64::INFINITY],
                            critical_values: Vec::new(),
                        },
                    }
                };
                targets.zip(values).map(&mut of_law).collect()
            }
            Operation::Integral
            | Operation::Value(_)
            | Operation::Place(_)
            | Operation::Root
            | Operation::Law(_)
            | Operation::Life => {
                let program = self.evaluator.program;
                let mut reach = |end: &Code| match scope.knows(program, end) {
                    true => {
                        scope
                            .extent(self.evaluator, finite(span), &|encloser, frame| encloser.number(end, frame))
                            .values
                    }
                    false => Enclosure::ANY,
                };
                let is_finite =
                    |(_, reach): &&(&Code, Enclosure)| reach.point().is_none_or(|end| end.saturated().is_finite());
                let of_a_range = |(target, ends): (Target, &'c [Code])| {
                    let ends = [&ends[0], &ends[1]].map(|end| (end, reach(end)));
                    let critical_values =
                        ends.iter().filter(is_finite).map(|(end, _)| (ValueSource::Code(end), Break::Jump)).collect();
                    InnerVariable { target, range: ends[0].1.with(ends[1].1).span(), critical_values }
                };
                targets.zip(values.chunks(2)).map(of_a_range).collect()
            }
        };
        union([Some(of_values), self.over_inner_variables(scope, &inner, body, span, wanted)])
    }

    /// The breakpoints of the mean of some code over the laws of some further variables.
    pub(super) fn averaged<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        laws: &[(Target, Law)],
        code: &'c Code,
        span: Span,
    ) -> FoundBreakpoints
    where
        'p: 'c,
    {
        let inner: Vec<InnerVariable> =
            laws.iter().map(|(target, law)| InnerVariable::of_a_law(*target, law)).collect();
        self.over_inner_variables(scope, &inner, code, span, Wanted::Centres)
    }

    /// A breakpoint of the body shows in the whole if it reads no inner variable, or where it meets an end of that
    /// variable's range or another breakpoint in that variable.
    fn over_inner_variables<'c>(
        &mut self,
        scope: &SearchScope<'c>,
        inner: &[InnerVariable<'c>],
        body: &'c Code,
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints
    where
        'p: 'c,
    {
        let [variable, others @ ..] = inner else { return self.find(scope, body, span, wanted) };
        let program = self.evaluator.program;
        let unknown = scope.with_unknown(variable.target, Enclosure::over_span(variable.range));
        let mut critical_values = variable.critical_values.clone();
        if unknown.varies(program, body) {
            let alone =
                others.iter().fold(scope.clone(), |scope, other| scope.with_unknown(other.target, Enclosure::ANY));
            let own = self.find(&alone.along(variable.target), body, variable.range, wanted).unwrap_or_default();
            let most = if others.is_empty() { MAX_BREAKPOINTS } else { MAX_CRITICAL_VALUES };
            critical_values
                .extend(own.iter().map(|point| (ValueSource::Given(point.at.into()), point.kind)).take(most));
        }

        let mut all = vec![self.over_inner_variables(&unknown, others, body, span, wanted)];
        for (critical_value, kind) in critical_values {
            let found = self.over_inner_variables(
                &scope.with(program, [(variable.target, critical_value)]),
                others,
                body,
                span,
                wanted,
            );
            all.push(Some(
                found?.into_iter().map(|point| Breakpoint { kind: point.kind.min(kind), ..point }).collect(),
            ));
        }
        union(all)
    }
}
