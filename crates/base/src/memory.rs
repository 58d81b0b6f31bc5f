//! The one budget of memory: that of the machine or its container, or the process's own limits if those are lower.
//!
//! An allocation that fails would abort the process. Work of a known size therefore asks before it allocates, with
//! [`ensure`], and a structure that grows asks on its way, with a [`MemoryWatch`]. Beside those, the threads are stopped
//! when the process as a whole [runs short](is_short).

use std::sync::LazyLock;

use sysinfo::{MemoryRefreshKind, System};

use crate::error::{Error, Result};

/// So few bytes are granted without a look at what is in use, since that look takes some microseconds.
const SMALL_BYTES: usize = 16 << 20;
/// A structure asks again when it has grown by this fraction of its size.
const GROWTH_BETWEEN_LOOKS: usize = 8;
/// The share of the physical memory from which on the process runs short.
const MOST_RESIDENT: f64 = 0.9;
/// That share of a limit of the process. Such a limit refuses a single allocation, so room for a large one must be left.
const MOST_RESERVED: f64 = 0.8;

/// A limit in bytes, and the field of `/proc/self/status` that tells how much of it is in use.
struct Limit {
    bytes: usize,
    usage: &'static str,
    most_share: f64,
}

static LIMITS: LazyLock<Vec<Limit>> = LazyLock::new(|| {
    let mut system = System::new();
    system.refresh_memory_specifics(MemoryRefreshKind::nothing().with_ram());
    let physical = system.cgroup_limits().map_or(system.total_memory(), |container| container.total_memory);
    // The total is 0 where the system does not tell.
    let physical =
        (physical > 0).then_some(Limit { bytes: physical as usize, usage: "VmRSS:", most_share: MOST_RESIDENT });

    let table = std::fs::read_to_string("/proc/self/limits").unwrap_or_default();
    let of_the_process = [("Max data size", "VmData:"), ("Max address space", "VmSize:")]
        .map(|(name, usage)| Some(Limit { bytes: number_after(name, &table)?, usage, most_share: MOST_RESERVED }));
    of_the_process.into_iter().chain([physical]).flatten().collect()
});

/// The first word after a name that begins a line, if that is a number.
fn number_after(name: &str, table: &str) -> Option<usize> {
    table.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

/// The least of the limits, in bytes. It does not change, so the choice of a method may rest on it.
pub fn budget() -> usize {
    LIMITS.iter().map(|limit| limit.bytes).min().unwrap_or(usize::MAX)
}

/// The least of the limits on what the process reserves, whether or not it uses it, as it does for a thread's stack.
pub(crate) fn reservable() -> Option<usize> {
    LIMITS.iter().filter(|limit| limit.most_share == MOST_RESERVED).map(|limit| limit.bytes).min()
}

/// The bytes that may still be taken. A system other than Linux does not tell what is in use, which then counts as 0.
fn room() -> usize {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let left = |limit: &Limit| {
        let used = 1024 * number_after(limit.usage, &status).unwrap_or(0);
        ((limit.most_share * limit.bytes as f64) as usize).saturating_sub(used)
    };
    LIMITS.iter().map(left).min().unwrap_or(usize::MAX)
}

/// Whether the process has used up its budget.
pub(crate) fn is_short() -> bool {
    room() == 0
}

/// The error for some work, named by `what`, that does not fit.
pub(crate) fn shortage(what: &str) -> Error {
    let error = Error::accuracy(format!("{what} does not fit in the memory, of which there are {} MB", budget() >> 20));
    error.hint("the limit is that of the machine, its container or `ulimit`; fewer `--threads` need less")
}

/// Fails unless so many more bytes may be taken. `what` names the work that needs them.
pub fn ensure(bytes: usize, what: impl FnOnce() -> String) -> Result<()> {
    if bytes <= SMALL_BYTES || bytes <= room() { Ok(()) } else { Err(shortage(&what())) }
}

/// Watches one structure while it grows.
#[derive(Default)]
pub struct MemoryWatch {
    /// The room when the structure first grew beyond `SMALL_BYTES`.
    room_at_first: Option<usize>,
    granted: usize,
}

impl MemoryWatch {
    /// Fails unless there is room for the structure to take so many bytes in all. `what` names it.
    #[inline]
    pub fn ensure(&mut self, bytes: usize, what: impl FnOnce() -> String) -> Result<()> {
        if bytes <= self.granted.max(SMALL_BYTES) {
            return Ok(());
        }
        self.granted = bytes + bytes / GROWTH_BETWEEN_LOOKS;
        // Other threads take memory too, so there must always be room for one more doubling of the largest vector.
        let room = room();
        let fits = self.granted <= *self.room_at_first.get_or_insert(room) && bytes / 4 <= room;
        if fits { Ok(()) } else { Err(shortage(&what())) }
    }
}
