//! Bounds on a probability whose decision diagram is too large.

use relitab_arithmetic::Bounded;
use relitab_base::{Error, ErrorKind, number};
use relitab_expr::Doubles;
use relitab_logic::bdd::ProbabilityPair;
use relitab_logic::bounds::from_cut_sets;
use relitab_logic::circuit::Wire;
use relitab_measures::{Observable, Quantity, Structural};

use super::analyser::{Analyser, StructureArithmetic};
use super::call::LoweredCall;
use crate::structure::parts::ageing::When;

/// The digits of a bound.
const DIGITS: usize = 3;

/// Two bounds as words, each rounded outward.
pub fn between([lower, upper]: [f64; 2]) -> String {
    let rounded = |bound: f64, round: fn(f64) -> f64| {
        let unit = libm::pow(10.0, libm::log10(bound).floor() + 1.0 - DIGITS as f64);
        number::brief(if bound > 0.0 { round(bound / unit) * unit } else { 0.0 }, DIGITS)
    };
    format!("between {} and {}", rounded(lower, f64::floor), rounded(upper, f64::ceil))
}

impl Analyser<'_, '_, Doubles> {
    /// A lower and an upper bound on the probability of a static condition at an instant, if its cut sets give some.
    pub fn bounds(&mut self, wire: Wire, when: &When<Bounded>) -> Option<[f64; 2]> {
        let wire = self.shape.is_static(wire).then(|| self.without_certain_events(wire))?;
        let mut events = vec![ProbabilityPair { holds: 0.0, fails: 1.0 }; self.shape.events()];
        for event in self.shape.events_behind(&[wire]) {
            events[event] = Doubles::event_probability(self, event, when).ok()?.map(|side| side.value);
        }
        from_cut_sets(&self.shape.circuit.borrow(), wire, &events)
    }

    /// The error of a call, with bounds on its value if that is the probability of one condition at one instant.
    pub fn with_bounds(&mut self, error: Error, call: &LoweredCall<Bounded>) -> Error {
        let is_plain = matches!(
            call.measure.quantity,
            Quantity::OfParts(Structural::Probability) | Quantity::At(Observable::Reward | Observable::Hit)
        );
        let is_a_probability =
            call.reward.iter().flat_map(|reward| &reward.term.values).all(|(value, _)| value.value == 1.0);
        let time = call.scalar.unwrap_or(Bounded::exact(0.0));
        let wires = call.wires();
        let ([wire], true) =
            (&wires[..], is_plain && is_a_probability && time.value.is_finite() && error.kind() == ErrorKind::Accuracy)
        else {
            return error;
        };
        match self.bounds(*wire, &When::At(time)) {
            Some(bounds) => {
                error.continued(&format!("; by its leading cut sets, the probability is {}", between(bounds)))
            }
            None => error,
        }
    }
}
