//! The methods behind a value: their names, the accuracy that each promises, and what its bound rests on.

use std::ops::BitOrAssign;

use relitab_arithmetic::Bounded;

use super::basis::Basis;
use crate::limits::DENSE_STATES;

/// The relative error that is promised where no method promises less.
const ARITHMETIC_BOUND: f64 = 1e-9;
/// The absolute error that the equations over time, and a long series under one clock, promise for a value below 1e-15.
pub const ABSOLUTE_BOUND: f64 = 1e-21;

/// How hard a method tries.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// The method aims at the bound that it promises.
    Usual,
    /// The method aims at the least bound that it can reach.
    Tight,
}

/// What is known of a method.
struct MethodFacts {
    /// The name under which a shard stores the method, which never changes.
    key: &'static str,
    /// The name that a reader is shown.
    name: &'static str,
    /// The relative error that the method promises, sampling aside.
    bound: f64,
    basis: Basis,
}

/// Defines `Method` from one line for each: its key, its name, its bound and its basis.
macro_rules! methods {
    ($($method:ident: $key:literal, $name:literal, $bound:expr, $basis:ident;)*) => {
        /// A numerical method that a value may rest on.
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Method {
            $($method,)*
        }

        impl Method {
            /// Every method, in the order in which a reader is shown them.
            const ALL: &[Self] = &[$(Self::$method,)*];

            fn facts(self) -> MethodFacts {
                match self {
                    $(Self::$method => MethodFacts { key: $key, name: $name, bound: $bound, basis: Basis::$basis },)*
                }
            }
        }
    };
}

// A method that only stands beside another, such as aggregation, keeps that one's promise and adds none of its own.
methods! {
    Exploration: "exploration", "state count", ARITHMETIC_BOUND, Proved;
    DecisionDiagram: "decision_diagram", "decision diagram", ARITHMETIC_BOUND, Proved;
    Truncation: "truncation", "truncation", 1e-6, Estimated;
    Stages: "stages", "Erlang stages", ARITHMETIC_BOUND, Proved;
    Race: "race", "semi-Markov race", ARITHMETIC_BOUND, Estimated;
    Gth: "gth", "GTH elimination", ARITHMETIC_BOUND, Proved;
    Iteration: "iteration", "iteration with error bounds", 1e-6, Proved;
    Aggregation: "aggregation", "multilevel aggregation", ARITHMETIC_BOUND, Proved;
    Squaring: "squaring", "uniformization with squaring", ARITHMETIC_BOUND, Proved;
    Uniformization: "uniformization", "sparse uniformization", 1e-6, Proved;
    Occupation: "occupation", "uniformization of two sets", 1e-6, Proved;
    ImplicitSteps: "implicit_steps", "implicit steps", ARITHMETIC_BOUND, Estimated;
    Regenerative: "regenerative", "Markov regenerative process", 1e-8, Estimated;
    LargeRegenerative: "large_regenerative", "large Markov regenerative process", 1e-6, Estimated;
    SupplementaryVariables: "supplementary_variables", "supplementary variables", 1e-6, Estimated;
    ForwardEquations: "forward_equations", "forward equations", 1e-6, Estimated;
    RenewalEquations: "renewal_equations", "Markov renewal equations", 1e-6, Estimated;
    Simulation: "simulation", "simulation", ARITHMETIC_BOUND, Sampled;
    ImportanceSampling: "importance_sampling", "importance sampling", ARITHMETIC_BOUND, Sampled;
    Trials: "trials", "quasi-Monte Carlo trials", ARITHMETIC_BOUND, Sampled;
    CrossEntropy: "cross_entropy", "cross-entropy importance sampling", ARITHMETIC_BOUND, Sampled;
    Quadrature: "quadrature", "adaptive quadrature", ARITHMETIC_BOUND, Estimated;
    Series: "series", "summation of a series", ARITHMETIC_BOUND, Estimated;
    WholeNumbers: "whole_numbers", "search of whole numbers", ARITHMETIC_BOUND, Proved;
    DynamicProgramming: "dynamic_programming", "dynamic programming", ARITHMETIC_BOUND, Proved;
    BranchAndBound: "branch_and_bound", "branch and bound", 1e-6, Estimated;
    EqualOptima: "equal_optima", "choice among equal optima", ARITHMETIC_BOUND, Estimated;
    Search: "search", "global search for a value", ARITHMETIC_BOUND, Searched;
    PlaceOfOptimum: "place_of_optimum", "global search for a place", 1e-6, Searched;
    MaximumLikelihood: "maximum_likelihood", "maximum likelihood", 1e-6, Searched;
    Root: "root", "root bracketing", ARITHMETIC_BOUND, Estimated;
    Differentiation: "differentiation", "automatic differentiation", 1e-6, Proved;
    Differences: "differences", "extrapolated differences", 1e-6, Estimated;
    Tabulation: "tabulation", "tabulated life", 1e-6, Estimated;
    RenewalFunction: "renewal_function", "renewal equation", ARITHMETIC_BOUND, Estimated;
}

impl Method {
    /// The method whose bound a transient value of a Markov chain keeps, whichever algorithm finds it.
    pub fn over_time(states: usize) -> Self {
        if states <= DENSE_STATES { Self::Squaring } else { Self::Uniformization }
    }
}

/// A set of methods, with some marks on the value that they gave. The empty set is plain arithmetic.
///
/// The methods take the low bits and the marks the high ones. No file depends on that: a shard stores names.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Methods(u64);

impl Methods {
    /// The mark of a value that rests on a decision which the errors of some measures leave open.
    pub const GUESS: Self = Self(1 << 63);
    /// The mark of an exact measure to which spec format 1 gives a column of half-widths.
    pub const HAS_ERROR_COLUMN: Self = Self(1 << 62);
    /// The mark of a value for which a law was tabulated, or a function of a law was integrated.
    pub const ESTIMATED: Self = Self(1 << 61);

    /// Each method and each mark, as a set of one, with the key under which it is stored.
    pub(super) fn keyed() -> impl Iterator<Item = (&'static str, Self)> {
        let marks =
            [("guess", Self::GUESS), ("error_column", Self::HAS_ERROR_COLUMN), ("estimated_law", Self::ESTIMATED)];
        Method::ALL.iter().map(|method| (method.facts().key, Self::from(*method))).chain(marks)
    }

    /// Whether the two sets share a method or a mark.
    pub(super) fn overlaps(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    /// Whether the frame of the measure has a column of half-widths.
    pub fn has_error_column(self) -> bool {
        self.is_simulated() || self.overlaps(Self::HAS_ERROR_COLUMN)
    }

    /// The set without `HAS_ERROR_COLUMN`, which only the kinds of model of spec format 1 carry.
    pub fn without_marks(self) -> Self {
        Self(self.0 & !Self::HAS_ERROR_COLUMN.0)
    }

    /// The set without the mark `GUESS`.
    pub fn without_a_guess(self) -> Self {
        Self(self.0 & !Self::GUESS.0)
    }

    /// The union with a method, a mark or another set.
    pub fn with(mut self, other: impl Into<Self>) -> Self {
        self |= other.into();
        self
    }

    /// Whether the set integrates equations over time, which costs far more than a value of a Markov chain.
    pub fn integrate_over_time(self) -> bool {
        self.contains(Method::ForwardEquations) || self.contains(Method::RenewalEquations)
    }

    /// Whether the bound of a value is within `slack` times what the methods promise.
    #[inline]
    pub fn meet_their_tolerance(self, value: Bounded, slack: f64) -> bool {
        value.is_within(slack * ARITHMETIC_BOUND) || self.meet_a_weaker_tolerance(value, slack)
    }

    fn meet_a_weaker_tolerance(self, value: Bounded, slack: f64) -> bool {
        let has_a_floor = self.integrate_over_time()
            || self.contains(Method::Regenerative)
            || self.contains(Method::LargeRegenerative)
            || self.contains(Method::SupplementaryVariables);
        value.is_within(slack * self.bound()) || (has_a_floor && value.radius() <= slack * ABSOLUTE_BOUND)
    }

    /// Whether the value carries the mark `GUESS`.
    #[inline]
    pub fn has_guessed(self) -> bool {
        self.overlaps(Self::GUESS)
    }

    /// Whether the value rests on a method.
    #[inline]
    pub fn contains(self, method: Method) -> bool {
        self.overlaps(method.into())
    }

    /// Whether the value has a sampling error.
    #[inline]
    pub fn is_simulated(self) -> bool {
        self.contains(Method::Simulation) || self.contains(Method::Trials)
    }

    fn facts(self) -> impl Iterator<Item = MethodFacts> {
        Method::ALL.iter().filter(move |method| self.contains(**method)).map(|method| method.facts())
    }

    /// The relative error that the least accurate of the methods promises.
    pub fn bound(self) -> f64 {
        self.facts().map(|facts| facts.bound).fold(ARITHMETIC_BOUND, f64::max)
    }

    /// The weakest basis among the methods.
    pub fn basis(self) -> Basis {
        let of_laws = if self.overlaps(Self::ESTIMATED) { Basis::Estimated } else { Basis::Proved };
        self.facts().map(|facts| facts.basis).fold(of_laws, Basis::max)
    }

    /// The names of the methods, as a reader is shown them; "arithmetic" for the empty set.
    pub fn names(self) -> impl Iterator<Item = &'static str> {
        let alone = [(Self(0), "arithmetic"), (Self::ESTIMATED, "numerical integration of a law")];
        self.facts()
            .map(|facts| facts.name)
            .chain(alone.into_iter().filter(move |(set, _)| *set == self).map(|(_, name)| name))
    }

    /// The names of the methods, with commas between them.
    pub fn describe(self) -> String {
        self.names().collect::<Vec<_>>().join(", ")
    }
}

impl From<Method> for Methods {
    #[inline]
    fn from(method: Method) -> Self {
        Self(1 << method as u8)
    }
}

impl BitOrAssign for Methods {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}
