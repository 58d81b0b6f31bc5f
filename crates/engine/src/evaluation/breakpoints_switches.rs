//! The switching functions of each operator and function, and the levels at which they switch.

use std::f64::consts::FRAC_PI_2;

use relitab_arithmetic::{Enclosure, undecided};
use relitab_base::Result;
use relitab_calculus::{Break, Levels, Span, middle};
use relitab_expr::{Arithmetic, Code, Enclosures, Frame, Function, GraphShape, Op, Operands, Operator};
use relitab_laws::Law;

use super::breakpoints::{BreakpointFinder, FoundBreakpoints, Wanted, union};
use super::breakpoints_scope::SearchScope;
use super::enclosing::Encloser;

/// A power up to this is as broad as a polynomial. A higher one is a steep step where its base is 1.
const LOW_POWER: f64 = 8.0;

const ZERO: Levels = Levels::One(0.0);
const WHOLE_NUMBERS: Levels = Levels::Evenly { offset: 0.0, step: 1.0 };

/// Whether an operation makes no narrow peak of a zero in one of its operands.
pub(super) fn is_polynomial_in(code: &Code, operand: usize) -> bool {
    match (&code.op, code.children()) {
        (Op::Binary(Operator::Add | Operator::Subtract | Operator::Multiply, _) | Op::Negate(_), _) => true,
        (Op::Binary(Operator::Divide, _), _) => operand == 0,
        (Op::Binary(Operator::Power, _), [_, power]) => is_a_low_whole_number(power),
        _ => false,
    }
}

/// The density or the tail of a named law, if some code is the logarithm of one. That logarithm has no narrow peak,
/// however narrow the law is.
pub(super) fn log_likelihood_of(code: &Code) -> Option<&Code> {
    let (Op::Function(outer, _), [inner]) = (&code.op, code.children()) else { return None };
    let (Op::Function(function, _), [law, _]) = (&inner.op, inner.children()) else { return None };
    (outer.name == "ln" && function.shape == GraphShape::AlongLaw && matches!(law.op, Op::Law(..))).then_some(inner)
}

fn is_a_low_whole_number(code: &Code) -> bool {
    code.as_typed_number().is_some_and(|power| power.fract() == 0.0 && (0.0..=LOW_POWER).contains(&power))
}

/// Whether an operation has a switching function.
pub(super) fn has_switching_function(code: &Code, wanted: Wanted) -> bool {
    match &code.op {
        Op::Binary(Operator::Add | Operator::Subtract, _) => wanted == Wanted::Zeros,
        Op::Binary(operator, _) => *operator != Operator::Multiply,
        Op::Function(function, _) => function.shape != GraphShape::Plain,
        _ => false,
    }
}

impl BreakpointFinder<'_, '_> {
    /// The breakpoints that an operation adds to those of its operands, over a span where these have none.
    pub(super) fn own_breakpoints(
        &mut self,
        scope: &SearchScope,
        code: &Code,
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints {
        match (&code.op, code.children()) {
            (Op::Binary(Operator::Add | Operator::Subtract, _), _) => self.centres(scope, code, span, 0.0, wanted),
            (Op::Binary(Operator::Divide, _), [_, divisor]) => {
                self.level_crossings(scope, divisor, span, ZERO, Break::Jump)
            }
            (Op::Binary(Operator::Power, _), [base, power]) => self.of_a_power(scope, [base, power], span, wanted),
            (Op::Binary(..), [left, right]) => self.intersections(scope, [left, right], span),
            (Op::Function(function, _), arguments) => self.of_a_function(scope, function, arguments, span, wanted),
            _ => Some(Vec::new()),
        }
    }

    /// The points at which some code passes a level, as centres; none if only jumps are wanted.
    fn centres(
        &mut self,
        scope: &SearchScope,
        code: &Code,
        span: Span,
        level: f64,
        wanted: Wanted,
    ) -> FoundBreakpoints {
        // The zero of a difference between measures would take a scan of their models, and makes no peak.
        let holds_a_model =
            |this: &Self| wanted == Wanted::Zeros && this.evaluator.program.dependence([code]).has_measures;
        if wanted == Wanted::Jumps
            || (matches!(code.op, Op::Binary(Operator::Add | Operator::Subtract, _)) && holds_a_model(self))
        {
            return Some(Vec::new());
        }
        self.level_crossings(scope, code, span, Levels::One(level), Break::Centre)
    }

    /// The points at which two expressions are equal, as jumps.
    fn intersections(&mut self, scope: &SearchScope, [left, right]: [&Code; 2], span: Span) -> FoundBreakpoints {
        let gap = |encloser: &mut Encloser, frame: &Frame<Enclosure>| {
            Ok(encloser.number(left, frame)?.minus(encloser.number(right, frame)?))
        };
        self.crossings(scope, &gap, span, ZERO, Break::Jump)
    }

    fn of_a_power(
        &mut self,
        scope: &SearchScope,
        [base, power]: [&Code; 2],
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints {
        if is_a_low_whole_number(power) {
            return if wanted == Wanted::Zeros {
                self.centres(scope, base, span, 0.0, wanted)
            } else {
                Some(Vec::new())
            };
        }
        let is_steep = self.constant(scope, power, span).is_none_or(|power| power.abs() > LOW_POWER);
        union([
            self.level_crossings(scope, base, span, ZERO, Break::Jump),
            self.centres(scope, power, span, 0.0, wanted),
            if is_steep { self.centres(scope, base, span, 1.0, wanted.min(Wanted::Centres)) } else { Some(Vec::new()) },
        ])
    }

    fn of_a_function(
        &mut self,
        scope: &SearchScope,
        function: &Function,
        arguments: &[Code],
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints {
        match (function.shape, arguments) {
            (GraphShape::Centred(centre), [inner]) => {
                self.centres(scope, inner, span, centre, wanted.min(Wanted::Centres))
            }
            (GraphShape::Steps(offset), [inner]) => {
                self.level_crossings(scope, inner, span, Levels::Evenly { offset, step: 1.0 }, Break::Jump)
            }
            (GraphShape::Remainder, [dividend, divisor]) => {
                let quotient = |encloser: &mut Encloser, frame: &Frame<Enclosure>| {
                    Ok(encloser.number(dividend, frame)?.over(encloser.number(divisor, frame)?))
                };
                self.crossings(scope, &quotient, span, WHOLE_NUMBERS, Break::Jump)
            }
            (GraphShape::Kink, [inner]) => self.level_crossings(scope, inner, span, ZERO, Break::Jump),
            (GraphShape::Wave, [angle]) if wanted > Wanted::Jumps => {
                self.level_crossings(scope, angle, span, Levels::Evenly { offset: 0.0, step: FRAC_PI_2 }, Break::Centre)
            }
            (GraphShape::Extreme, _) => {
                let pairs = (1..arguments.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
                union(pairs.map(|pair| self.intersections(scope, pair.map(|index| &arguments[index]), span)))
            }
            (GraphShape::AlongLaw, [law, time]) => self.along_a_law(scope, function, [law, time], span, wanted),
            _ => Some(Vec::new()),
        }
    }

    /// The law of some code at one point of a span.
    pub(super) fn law_within(&mut self, scope: &SearchScope, code: &Code, span: Span) -> Option<Law> {
        let numbers = Enclosures::default();
        let law = &mut |encloser: &mut Encloser, frame: &Frame<Enclosure>| law_of(code, encloser, frame);
        scope.enter(&mut Encloser::new(self.evaluator, &numbers), [middle(span); 2], law).ok()
    }

    /// The breakpoints of a function of a law and a time, such as `cdf`: where the time passes a breakpoint of the law.
    fn along_a_law(
        &mut self,
        scope: &SearchScope,
        function: &Function,
        [law, time]: [&Code; 2],
        span: Span,
        wanted: Wanted,
    ) -> FoundBreakpoints {
        let Some(typical) = self.law_within(scope, law, span) else { return Some(Vec::new()) };
        if function.name == "renewals" && !typical.is_random() {
            let count = |encloser: &mut Encloser, frame: &Frame<Enclosure>| {
                let law = encloser.value(law, frame)?.distribution(&law.place)?;
                Ok(encloser.number(time, frame)?.over(*law.arguments.first().ok_or_else(undecided)?))
            };
            return self.crossings(scope, &count, span, WHOLE_NUMBERS, Break::Jump);
        }
        if !scope.varies(self.evaluator.program, law) {
            let mut levels = typical.breakpoints().ok()?;
            levels.retain(|level| level.kind == Break::Jump || wanted > Wanted::Jumps);
            return self.level_crossings(scope, time, span, Levels::Listed(&levels), Break::Jump);
        }

        let cdf = |encloser: &mut Encloser, frame: &Frame<Enclosure>| {
            let (law, time) = (encloser.value(law, frame)?.distribution(&law.place)?, encloser.number(time, frame)?);
            let function = Function::named("cdf").expect("it is listed");
            encloser.numbers().call(function, Operands { law: Some(&law), numbers: &[time] })
        };
        let mut all = Vec::new();
        if wanted > Wanted::Jumps {
            all.push(self.crossings(scope, &cdf, span, Levels::One(0.5), Break::Centre));
        }
        if typical.is_random() && !typical.has_density() {
            all.push(self.level_crossings(scope, time, span, WHOLE_NUMBERS, Break::Jump));
            return union(all);
        }
        // The ends of the support and the atoms move with the law, so each has a switching function of its own.
        let jumps = |law: &Law| law.jumps().unwrap_or_default();
        for (index, jump) in jumps(&typical).into_iter().enumerate() {
            let past_the_jump = |encloser: &mut Encloser, frame: &Frame<Enclosure>| {
                let jump = jumps(&law_of(law, encloser, frame)?).get(index).copied().ok_or_else(undecided)?;
                Ok(encloser.number(time, frame)?.minus(jump.into()))
            };
            all.push(match jump {
                0.0 if index == 0 => self.level_crossings(scope, time, span, ZERO, Break::Jump),
                _ => self.crossings(scope, &past_the_jump, span, ZERO, Break::Jump),
            });
        }
        union(all)
    }
}

/// The law that some code gives. It fails where the law's arguments are no single points.
fn law_of(code: &Code, encloser: &mut Encloser, frame: &Frame<Enclosure>) -> Result<Law> {
    encloser.value(code, frame)?.distribution(&code.place)?.law.clone().ok_or_else(undecided)
}
