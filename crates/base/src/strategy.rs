//! The choice among algorithms that give the same number. relitab chooses by size; a test can force one, so that small
//! models reach them all, and can ask which were taken.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

/// Which of two meshes a method takes. They share no point and no tolerance, so that the second can check the first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Mesh {
    #[default]
    First,
    Second,
}

impl Mesh {
    /// The first value on the first mesh, and the second on the second.
    pub fn pick<T>(self, first: T, second: T) -> T {
        if self == Self::First { first } else { second }
    }
}

/// An algorithm that a test can force.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Algorithm {
    SmallExplorer,
    LargeExplorer,
    SingleRuns,
    Lanes,
    Elimination,
    /// Elimination in a fill-reducing order.
    Fronts,
    /// Elimination of one strongly connected component after another.
    Components,
    Krylov,
    Aggregation,
    GaussSeidel,
    Squaring,
    PlainUniformization,
    SparseUniformization,
    /// The long run in place of a far time, which is tried before those three.
    MixingBound,
    Laguerre,
    QuasiStationary,
    /// The Laguerre integrator with implicit steps almost from its start, solved by iteration.
    IteratedSteps,
    /// The Laguerre integrator with such steps solved by elimination.
    EliminatedSteps,
    /// A measure from some states: from each in turn, or from all at once.
    Forward,
    Backward,
    /// Erlang clocks, as exponential stages or like any other.
    Stages,
    GeneralClocks,
    /// Deterministic clocks, on a schedule or like any other.
    Schedule,
    NoSchedule,
    /// The periods of a regenerative process.
    DensePeriods,
    SparsePeriods,
    PeriodsByKernel,
}

/// How algorithms are chosen. The default forces nothing and records nothing. Clones share one record.
#[derive(Debug, Clone, Default)]
pub struct Strategy {
    /// The mesh of every method that has one. The second serves to check a value that refutes a print.
    pub mesh: Mesh,
    watch: Option<Arc<Watch>>,
}

#[derive(Debug)]
struct Watch {
    forced: Vec<Algorithm>,
    /// A bit for each algorithm.
    taken: AtomicU32,
}

impl Strategy {
    /// The one of some alternatives that is forced, or else the usual one.
    pub fn choose(&self, usual: Algorithm, alternatives: &[Algorithm]) -> Algorithm {
        self.forced(alternatives).unwrap_or(usual)
    }

    /// The one of some alternatives that is forced, if any is.
    pub fn forced(&self, alternatives: &[Algorithm]) -> Option<Algorithm> {
        self.watch.iter().flat_map(|watch| &watch.forced).copied().find(|algorithm| alternatives.contains(algorithm))
    }

    /// Notes that an algorithm has given a result.
    pub fn note(&self, algorithm: Algorithm) {
        if let Some(watch) = &self.watch {
            watch.taken.fetch_or(1 << algorithm as u32, Ordering::Relaxed);
        }
    }

    /// A strategy for tests, which takes some algorithms wherever they apply, and records all that are taken.
    pub fn forcing(forced: &[Algorithm]) -> Self {
        Self { watch: Some(Arc::new(Watch { forced: forced.to_vec(), taken: AtomicU32::new(0) })), ..Self::default() }
    }

    /// Whether an algorithm has given a result under a strategy from `forcing`.
    pub fn has_taken(&self, algorithm: Algorithm) -> bool {
        self.watch.as_ref().is_some_and(|watch| watch.taken.load(Ordering::Relaxed) & (1 << algorithm as u32) != 0)
    }
}
