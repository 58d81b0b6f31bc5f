//! The methods behind a value, and the accuracy that each promises.

use std::ops::BitOrAssign;

/// The relative error that is promised where no method promises less.
const ARITHMETIC_BOUND: f64 = 1e-9;

/// How hard a method tries.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// For the bound that it promises.
    Usual,
    /// For the least bound that it can reach.
    Tight,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    Exploration,
    Gth,
    Iteration,
    Squaring,
    Uniformization,
    Regenerative,
    LargeRegenerative,
    Simulation,
    Quadrature,
    Series,
    Search,
    PlaceOfOptimum,
    Root,
    Differences,
}

impl Method {
    const ALL: [Self; 14] = [
        Self::Exploration,
        Self::Gth,
        Self::Iteration,
        Self::Squaring,
        Self::Uniformization,
        Self::Regenerative,
        Self::LargeRegenerative,
        Self::Simulation,
        Self::Quadrature,
        Self::Series,
        Self::Search,
        Self::PlaceOfOptimum,
        Self::Root,
        Self::Differences,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Exploration => "state count",
            Self::Gth => "GTH elimination",
            Self::Iteration => "iteration with error bounds",
            Self::Squaring => "uniformization with squaring",
            Self::Uniformization => "sparse uniformization",
            Self::Regenerative => "Markov regenerative process",
            Self::LargeRegenerative => "large Markov regenerative process",
            Self::Simulation => "simulation",
            Self::Quadrature => "adaptive quadrature",
            Self::Series => "summation of a series",
            Self::Search => "global search for a value",
            Self::PlaceOfOptimum => "global search for a place",
            Self::Root => "root bracketing",
            Self::Differences => "extrapolated differences",
        }
    }

    /// The relative error that is promised, sampling aside.
    fn bound(self) -> f64 {
        match self {
            Self::Exploration | Self::Gth | Self::Squaring | Self::Simulation => ARITHMETIC_BOUND,
            Self::Quadrature | Self::Series | Self::Search | Self::Root => ARITHMETIC_BOUND,
            Self::PlaceOfOptimum | Self::Differences => 1e-6,
            Self::Regenerative => 1e-8,
            Self::Uniformization | Self::Iteration | Self::LargeRegenerative => 1e-6,
        }
    }
}

/// A set of methods. The empty set is plain arithmetic. Shards store its bits, so a new method goes last.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Methods(u16);

impl Methods {
    /// No method, but a mark: the value rests on a decision that the errors of some measures leave open.
    pub const GUESS: Self = Self(1 << 15);

    pub fn has_guessed(self) -> bool {
        self.0 & Self::GUESS.0 != 0
    }

    pub fn contains(self, method: Method) -> bool {
        self.0 & Self::from(method).0 != 0
    }

    pub fn is_simulated(self) -> bool {
        self.contains(Method::Simulation)
    }

    fn each(self) -> impl Iterator<Item = Method> {
        Method::ALL.into_iter().filter(move |method| self.contains(*method))
    }

    /// The relative error that the least accurate of them promises.
    pub fn bound(self) -> f64 {
        self.each().map(Method::bound).fold(ARITHMETIC_BOUND, f64::max)
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.each().map(Method::name).chain((self.0 == 0).then_some("arithmetic"))
    }

    pub fn describe(self) -> String {
        self.names().collect::<Vec<_>>().join(", ")
    }
}

impl From<Method> for Methods {
    fn from(method: Method) -> Self {
        Self(1 << method as u8)
    }
}

impl BitOrAssign for Methods {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
