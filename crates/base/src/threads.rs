//! The threads that do all the work: their large stacks, and how they are stopped.

use std::cell::OnceCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::error::{Error, Result};
use crate::memory;

/// Room for the deepest expressions that a spec may have, nested in one another. Only what is used takes memory.
const STACK_BYTES: usize = 256 << 20;
/// The stacks may take one part in so many of a limit on what the process reserves.
const SHARE_OF_STACKS: usize = 3;
/// A person takes this for no delay, and little memory is taken within it.
const POLL: Duration = Duration::from_millis(20);
/// A small model is solved in less time than it takes to wake a caller who has gone to sleep.
const STAY_AWAKE: Duration = Duration::from_micros(200);

/// Threads take long to start, so they are kept.
static POOLS: Mutex<Vec<Arc<Pool>>> = Mutex::new(Vec::new());
/// How many pools are being stopped. While there is none, a checkpoint only reads this.
static STOPPING: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// That of its pool, on our threads alone.
    static MUST_STOP: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// What a checkpoint unwinds with.
struct Stopped;

/// Threads take each other's tasks, so work that may be interrupted cannot share them.
#[derive(Clone, Copy, PartialEq)]
enum Tenancy {
    Shared,
    Sole,
}

struct Pool {
    threads: rayon::ThreadPool,
    must_stop: Arc<AtomicBool>,
    tenancy: Tenancy,
    /// A process that is forked has its parent's pools without their threads.
    process: u32,
}

impl Pool {
    fn new(count: usize, tenancy: Tenancy) -> Result<Self> {
        let must_stop = Arc::new(AtomicBool::new(false));
        let flag = must_stop.clone();
        let threads = rayon::ThreadPoolBuilder::new()
            .num_threads(count)
            .stack_size(STACK_BYTES)
            .start_handler(move |_| MUST_STOP.with(|cell| _ = cell.set(flag.clone())))
            .build()
            .map_err(|error| Error::input(format!("cannot start the threads: {error}")))?;
        Ok(Self { threads, must_stop, tenancy, process: std::process::id() })
    }

    /// One with as many threads as rayon would give the caller.
    fn for_the_caller(tenancy: Tenancy) -> Result<Arc<Self>> {
        let (count, process) = (affordable(rayon::current_num_threads()), std::process::id());
        let fits = |pool: &&Arc<Self>| {
            let is_free = tenancy == Tenancy::Shared || Arc::strong_count(pool) == 1;
            is_free && (pool.tenancy, pool.process, pool.threads.current_num_threads()) == (tenancy, process, count)
        };

        let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(pool) = pools.iter().find(fits) {
            return Ok(pool.clone());
        }
        let pool = Arc::new(Self::new(count, tenancy)?);
        pools.push(pool.clone());
        Ok(pool)
    }

    /// Does some work, which unwinds at its next checkpoint once `should_stop` says so or the memory runs short.
    fn run<T: Send>(
        &self,
        work: impl FnOnce() -> Result<T> + Send,
        mut should_stop: impl FnMut() -> bool,
    ) -> Result<T> {
        let (mut stop, mut is_interrupted) = (None, false);
        let watch = || {
            is_interrupted = is_interrupted || should_stop();
            if stop.is_none() && (is_interrupted || memory::is_short()) {
                stop = Some(StopRequest::of(self));
            }
        };

        // What the work leaves half done is its own: a spec and its results only ever gain whole facts.
        match self.wait_for(|| panic::catch_unwind(AssertUnwindSafe(work)), watch) {
            Ok(outcome) => outcome,
            Err(payload) if !payload.is::<Stopped>() => panic::resume_unwind(payload),
            Err(_) if is_interrupted => Err(Error::interrupted()),
            Err(_) => Err(memory::shortage("this work")),
        }
    }

    /// The caller only waits, and calls `meanwhile` now and then. With rayon's `install`, one of a pool of the
    /// user's would take up further tasks of that pool, each on top of the last, until its stack was full.
    fn wait_for<T: Send>(&self, work: impl FnOnce() -> T + Send, mut meanwhile: impl FnMut()) -> T {
        let (sender, receiver) = mpsc::sync_channel(1);
        let outcome = self.threads.in_place_scope(|scope| {
            scope.spawn(move |_| _ = sender.send(work()));
            let start = Instant::now();
            while start.elapsed() < STAY_AWAKE {
                match receiver.try_recv() {
                    Ok(value) => return Some(value),
                    Err(_) => std::thread::yield_now(),
                }
            }
            loop {
                match receiver.recv_timeout(POLL) {
                    Err(RecvTimeoutError::Timeout) => meanwhile(),
                    received => break received.ok(),
                }
            }
        });
        outcome.expect("the scope passes on a panic of the work")
    }
}

/// Does some work on the threads with large stacks, unless it is there already. Every public function that may recurse
/// deeply starts with this.
pub fn on_large_stacks<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if MUST_STOP.with(|cell| cell.get().is_some()) {
        return work();
    }
    Pool::for_the_caller(Tenancy::Shared)?.run(work, || false)
}

/// Does some work on a pool of so many threads with large stacks, or of one for each core.
pub fn on_so_many<T: Send>(count: Option<usize>, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let count = count.filter(|count| *count > 0).unwrap_or_else(default_count);
    Pool::new(affordable(count), Tenancy::Shared)?.run(work, || false)
}

/// Does some work on threads of its own, which unwind at their next checkpoints once `should_stop` says so.
pub fn interruptible<T: Send>(work: impl FnOnce() -> Result<T> + Send, should_stop: impl FnMut() -> bool) -> Result<T> {
    Pool::for_the_caller(Tenancy::Sole)?.run(work, should_stop)
}

/// The number of threads that rayon would start, found without starting its global pool.
fn default_count() -> usize {
    let asked_for = std::env::var("RAYON_NUM_THREADS").ok().and_then(|count| count.parse().ok());
    asked_for.filter(|count| *count > 0).unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
}

/// So many threads, or fewer if their stacks would use up a limit of the process. No result depends on their number.
fn affordable(count: usize) -> usize {
    memory::reservable().map_or(count, |bytes| count.min(bytes / SHARE_OF_STACKS / STACK_BYTES).max(1))
}

/// While it lives, a pool's threads unwind at their next checkpoints.
struct StopRequest<'p>(&'p Pool);

impl<'p> StopRequest<'p> {
    fn of(pool: &'p Pool) -> Self {
        pool.must_stop.store(true, Ordering::SeqCst);
        STOPPING.fetch_add(1, Ordering::SeqCst);
        Self(pool)
    }
}

impl Drop for StopRequest<'_> {
    fn drop(&mut self) {
        self.0.must_stop.store(false, Ordering::SeqCst);
        STOPPING.fetch_sub(1, Ordering::SeqCst);
    }
}

/// Unwinds if the work has been asked to stop. It stands in each loop that can take long. An error would not do, since
/// a method that fails gives way to the next.
#[inline(always)]
pub fn checkpoint() {
    if STOPPING.load(Ordering::Relaxed) > 0 {
        stop_if_asked();
    }
}

#[cold]
fn stop_if_asked() {
    let is_asked = MUST_STOP.with(|cell| cell.get().is_some_and(|flag| flag.load(Ordering::Relaxed)));
    if is_asked && cfg!(panic = "unwind") {
        panic::resume_unwind(Box::new(Stopped));
    }
}
