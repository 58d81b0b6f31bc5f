//! `Law`, its families, and all that follows for any law.
//!
//! Each family is one file, which implements `Family` and lists its `FORMS`. A new one is declared here and listed
//! under `families!`. The shared files turn what a family gives into the functions of a `Law`. They stand beside the
//! families because a shifted, truncated or mixed law calls those functions on the laws that it is made of.

// What all families share.
mod family;
mod form;
mod functions;
mod moments;
mod quadrature;
mod shape;

// The families.
mod beta;
mod binomial;
mod convolution;
mod deterministic;
mod discrete;
mod exponential;
mod formula;
mod gamma;
mod geometric;
mod gumbel;
mod inverse_gaussian;
mod life;
mod loglogistic;
mod lognormal;
mod loguniform;
mod mixture;
mod normal;
mod pareto;
mod poisson;
mod shifted;
mod student;
mod triangular;
mod truncated;
mod uniform;
mod weibull;

use family::Family;

pub use form::{Form, Functional, Memoryless};
pub use functions::LAW_ERROR;
pub use moments::check_transform_argument;
pub use quadrature::QuadratureNode;

/// Makes `Law`, and all else that must know every family.
macro_rules! families {
    ($($module:ident::$family:ident),* $(,)?) => {
        /// A valid distribution. Two ways to write the same one, such as a Weibull law of shape 1 and an
        /// exponential law, give the same variant.
        #[derive(Debug, Clone, PartialEq)]
        pub enum Law {
            $($family($module::$family)),*
        }

        impl Law {
            #[inline]
            fn family(&self) -> &dyn Family {
                match self {
                    $(Self::$family(law) => law),*
                }
            }

            fn family_name(&self) -> &'static str {
                match self {
                    $(Self::$family(_) => stringify!($family)),*
                }
            }
        }

        /// Every way to write a distribution.
        pub fn forms() -> impl Iterator<Item = &'static Form> {
            [$($module::FORMS),*].into_iter().flatten()
        }
    };
}

families! {
    exponential::Exponential,
    weibull::Weibull,
    pareto::Pareto,
    gamma::Gamma,
    lognormal::Lognormal,
    uniform::Uniform,
    deterministic::Deterministic,
    normal::Normal,
    loglogistic::Loglogistic,
    inverse_gaussian::InverseGaussian,
    gumbel::Gumbel,
    beta::Beta,
    triangular::Triangular,
    loguniform::Loguniform,
    student::Student,
    poisson::Poisson,
    binomial::Binomial,
    geometric::Geometric,
    shifted::Shifted,
    truncated::Truncated,
    mixture::Mixture,
    formula::Formula,
    discrete::Discrete,
    convolution::Convolution,
    life::Life,
}

/// The name of a law's family and the bits of its parameters, as the key of a cache.
pub type LawKey = (&'static str, Vec<u64>);

impl Law {
    /// A hashable key that is equal for equal laws.
    pub fn key(&self) -> LawKey {
        (self.family_name(), self.family().parameters().into_iter().map(f64::to_bits).collect())
    }

    /// The law's family and parameters as numbers, which are part of the parameters of a law that is made of this one.
    fn fingerprint(&self) -> Vec<f64> {
        let (name, parameters) = (self.family_name().bytes().map(f64::from), self.family().parameters());
        name.chain([parameters.len() as f64]).chain(parameters).collect()
    }
}
