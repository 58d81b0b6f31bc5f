//! Thresholds that several solvers share.

/// Up to this many states, dense matrices are affordable whatever the chain looks like.
pub const DENSE_STATES: usize = 2000;

/// Times this close, relatively, are the same moment: three delays of 0.1 end with one of 0.3.
pub const SAME_TIME: f64 = 1e-11;

/// Stands for infinity, where a process is followed or searched through time.
pub const FOREVER: f64 = 1e60;

/// The most numbers in the factors of an elimination: 800 MB of doubles, or what suits the budget of memory.
pub fn max_entries() -> f64 {
    /// Two threads may each hold factors of numbers with wide exponents, and as much again in fronts under way.
    const BYTES_AN_ENTRY: usize = 64;
    ((relitab_base::memory::budget() / BYTES_AN_ENTRY) as f64).min(1e8)
}
