//! The functions of a law whose values may rest on a mesh, each with a second way to its value.

use relitab_arithmetic::Bounded;
use relitab_base::{Mesh, Result};
use relitab_calculus::Listed;
use relitab_laws::Law;

use super::laws::law;
use super::{Function, InexactLaw, Operands};

/// A function of a law that may have no closed form, with a second method by which to check its value.
pub struct Estimated {
    pub name: &'static str,
    /// Whether the function has no closed form for a law.
    applies: fn(&Law) -> bool,
    /// The value by a method that shares no mesh with the function's own.
    pub second_method: fn(Operands<Bounded>) -> Result<Bounded>,
}

const ESTIMATED: [Estimated; 5] = [
    Estimated {
        name: "lst",
        applies: |law| !law.has_closed_transform(),
        second_method: |x| {
            let loss = |time: Bounded| x[0].times(time).negated().exp_m1().negated();
            let transform = mean_of(&x, |time| x[0].times(time).negated().exp())?;
            // Formulas subtract a transform from 1, so that difference must have the digits.
            if transform.value < 0.5 { Ok(transform) } else { Ok(Bounded::exact(1.0).minus(mean_of(&x, loss)?)) }
        },
    },
    Estimated {
        name: "moment",
        applies: |law| !law.has_closed_moments(),
        second_method: |x| mean_of(&x, |time| time.raised_to(x[0])),
    },
    Estimated { name: "mean", applies: |law| !law.has_closed_moments(), second_method: |x| mean_of(&x, |time| time) },
    Estimated {
        name: "variance",
        applies: |law| !law.has_closed_variance() && law.tail_index() > 2.0,
        second_method: |x| {
            let mean = mean_of(&x, |time| time)?;
            mean_of(&x, |time| time.minus(mean).times(time.minus(mean)))
        },
    },
    Estimated {
        name: "renewals",
        applies: |law| !law.has_closed_sums(),
        second_method: |x| InexactLaw::of(x.law)?.renewals_on(x[0], Mesh::Second),
    },
];

impl Function {
    /// The second method for this function of a law; `None` if its value has a closed form for that law.
    pub fn estimated(&self, law: &Law) -> Option<&'static Estimated> {
        ESTIMATED.iter().find(|estimated| estimated.name == self.name && (estimated.applies)(law))
    }
}

/// E g(X) for the law of the operands, by Kronrod's rule, where a law's own integrals take the trapezoidal one.
fn mean_of(operands: &Operands<Bounded>, function: impl Fn(Bounded) -> Bounded) -> Result<Bounded> {
    let (inexact, mut mean) = (InexactLaw::of(operands.law)?, Bounded::exact(0.0));
    for atom in inexact.law.atoms()? {
        mean = mean.plus(inexact.rounded(atom.weight).times(function(Bounded::typed(atom.time))));
    }
    for (share, by, part) in law(operands.law)?.parts().iter().filter(|(_, _, part)| part.has_density()) {
        let weighted = |time: Bounded| match inexact.part(part).density(time)? {
            density if density.value == 0.0 => Ok(Bounded::exact(0.0)),
            density => Ok(density.times(function(time.plus(Bounded::exact(*by))))),
        };
        let mut weighted = Listed::new(weighted, part.breakpoints()?, Mesh::Second);
        let of_part = relitab_calculus::integral(&mut weighted, [part.least(), part.greatest()])?;
        mean = mean.plus(inexact.rounded(*share).times(of_part));
    }
    Ok(mean)
}
