//! The built-in functions that give a number. Each is defined in one place: its name, arguments and shape, its value in
//! doubles, its exact one and its enclosure, and how TeX and the PRISM language write it. Functions of lists, and those
//! that give a law, are in `value_functions`.
//!
//! Values come from `libm`, which gives the same bits on every platform.

mod checks;
mod combinatorial;
mod distribution;
mod estimates;
mod exponential;
mod incomplete;
pub mod law_enclosures;
mod laws;
mod notation;
mod order;
mod rounding;
mod special;
mod taylor;
mod taylor_laws;
mod trigonometric;

use std::hash::{Hash, Hasher};
use std::ops::Index;

use relitab_arithmetic::{Bounded, Enclosure, Exact, Real};
use relitab_base::Result;

use super::value::Distribution;

pub use checks::{PROBABILITY, REST, TOTAL, WHOLE};
pub use distribution::InexactLaw;
pub use estimates::Estimated;
pub(super) use law_enclosures::Enclosed;
pub use notation::{PrismTemplate, PrismType, Tex, fill_template};
pub use order::{MAX, MIN};
pub use taylor::Slope;
pub use taylor_laws::LawValue;
pub(super) use trigonometric::PI;

/// The list at the top of each file.
const GROUPS: [&[&Function]; 10] = [
    order::FUNCTIONS,
    exponential::FUNCTIONS,
    trigonometric::FUNCTIONS,
    special::FUNCTIONS,
    incomplete::FUNCTIONS,
    rounding::FUNCTIONS,
    combinatorial::FUNCTIONS,
    laws::FUNCTIONS,
    distribution::FUNCTIONS,
    checks::FUNCTIONS,
];

/// A built-in function from numbers, and at most one law, to a number.
#[derive(Debug)]
pub struct Function {
    pub name: &'static str,
    pub arguments: Arguments,
    pub shape: GraphShape,
    /// The value in doubles, with its error bound. It is NaN where it is undefined, and in doubt where the operands'
    /// errors could hide a jump or an end of the domain. Exact arithmetic then decides.
    pub(super) value: fn(Operands<Bounded>) -> Result<Bounded>,
    /// The value in exact arithmetic, for operands of which none is infinite.
    pub(super) exact: fn(&Exact, Operands<Real>) -> Result<Real>,
    /// Encloses all values while the operands range over intervals. At single points, that is the value with a wide
    /// exponent.
    pub(super) enclosure: fn(Operands<Enclosure>) -> Result<Enclosed>,
    /// How the function is differentiated.
    pub slope: Slope,
    pub tex: Tex,
    /// The function in the PRISM language; `None` if that cannot express it.
    pub prism: Option<PrismTemplate>,
}

/// The arguments that a `Function` takes: so many numbers, or a law first.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Arguments {
    None,
    One,
    Two,
    Three,
    /// One or more numbers.
    Several,
    Law,
    LawAndNumber,
}

/// The shape of a function's graph, which tells where its breakpoints are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum GraphShape {
    /// The graph has no breakpoints.
    Plain,
    /// The graph is smooth, and a narrow peak or a steep step that is made of it stands where the argument has this
    /// value.
    Centred(f64),
    /// The function takes whole values, and jumps where its argument is this much more than a whole number.
    Steps(f64),
    /// The function starts again at each multiple of its second argument.
    Remainder,
    /// The graph has a kink at 0.
    Kink,
    /// The value is that of one of the arguments.
    Extreme,
    /// The function has the period 2π, and is monotone in each quarter of that.
    Wave,
    /// The number is a time, and the breakpoints are those of the law.
    AlongLaw,
}

/// The values of a call's arguments. Indexing gives the numbers, and does not count the law.
pub struct Operands<'a, N> {
    pub law: Option<&'a Distribution<N>>,
    pub numbers: &'a [N],
}

impl Function {
    /// Every function that gives a number and is found by name, also the hidden ones.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        GROUPS.into_iter().flatten().copied()
    }

    /// The function of this name that gives a number, if there is one.
    pub fn named(name: &str) -> Option<&'static Self> {
        Self::all().find(|function| function.name == name)
    }

    /// Whether only relitab itself writes calls of the function, so that no reader is shown it.
    pub fn is_hidden(&self) -> bool {
        matches!(self.tex, Tex::Hidden)
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Function {}

impl Hash for Function {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl Arguments {
    /// Whether a call may have so many arguments.
    pub fn accepts(self, count: usize) -> bool {
        match self {
            Self::None => count == 0,
            Self::One | Self::Law => count == 1,
            Self::Two | Self::LawAndNumber => count == 2,
            Self::Three => count == 3,
            Self::Several => count >= 1,
        }
    }

    /// The arguments as an error message names them.
    pub fn in_words(self) -> &'static str {
        match self {
            Self::None => "no argument",
            Self::One => "one argument",
            Self::Two => "two arguments",
            Self::Three => "three arguments",
            Self::Several => "at least one argument",
            Self::Law => "one argument: a distribution",
            Self::LawAndNumber => "two arguments: a distribution and a number",
        }
    }

    /// How many of the first arguments are distributions.
    pub fn laws(self) -> usize {
        usize::from(matches!(self, Self::Law | Self::LawAndNumber))
    }
}

impl<N> Index<usize> for Operands<'_, N> {
    type Output = N;

    fn index(&self, index: usize) -> &N {
        &self.numbers[index]
    }
}

fn closely(enclosure: Enclosure) -> Result<Enclosed> {
    Ok(Enclosed::Closely(enclosure))
}
