//! Spreads numbered tasks over threads. Results come back in task order, so they never depend on timing.

use std::fmt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// The stack of a worker thread. Only the pages that rules touch are ever committed.
pub(crate) const WORKER_STACK: usize = 64 << 20;

const HAS_THREADS: bool = cfg!(all(feature = "parallel", not(target_family = "wasm")));

/// How many threads to use. 0 asks for one for each core. More than a few for each would only cost memory.
pub(crate) fn thread_count(wanted: usize) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    match wanted {
        _ if !HAS_THREADS => 1,
        0 => cores(),
        1..=4 => wanted,
        _ => wanted.min(4 * cores()),
    }
}

/// Runs `work` on each task, on the calling thread if one thread is enough.
pub(crate) fn map<Task: Send, T: Send>(threads: usize, tasks: Vec<Task>, work: impl Fn(Task) -> T + Sync) -> Vec<T> {
    if threads.min(tasks.len()) <= 1 {
        tasks.into_iter().map(work).collect()
    } else {
        map_on_workers(threads, tasks, |_| (), |(), task| work(task))
    }
}

/// Runs `work` on threads with [`WORKER_STACK`], each with the state that `setup` gives it.
///
/// Where threads cannot be had, the calling thread does the work, and `setup` is given `false`.
pub(crate) fn map_on_workers<Task: Send, State, T: Send>(
    threads: usize,
    tasks: Vec<Task>,
    setup: impl Fn(bool) -> State + Sync,
    work: impl Fn(&mut State, Task) -> T + Sync,
) -> Vec<T> {
    let threads = if HAS_THREADS { threads.min(tasks.len()) } else { 0 };
    let queue = Mutex::new(tasks.into_iter().enumerate());
    let drain = |is_worker| {
        let mut state = setup(is_worker);
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        std::iter::from_fn(next).map(|(order, task)| (order, work(&mut state, task))).collect::<Vec<_>>()
    };
    let mut results = std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().stack_size(WORKER_STACK).spawn_scoped(scope, || drain(true)).ok();
        let workers: Vec<_> = (0..threads).filter_map(spawn).collect();
        if workers.is_empty() {
            return drain(false);
        }
        workers
            .into_iter()
            .flat_map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            .collect()
    });
    results.sort_unstable_by_key(|&(order, _)| order);
    results.into_iter().map(|(_, result)| result).collect()
}

/// A caller's progress callback, if any.
#[derive(Clone, Default)]
pub(crate) struct Progress(Option<Arc<dyn Fn(u64, u64) + Send + Sync>>);

impl Progress {
    pub fn new(report: impl Fn(u64, u64) + Send + Sync + 'static) -> Self {
        Progress(Some(Arc::new(report)))
    }

    /// Returns a function that adds to the work done, out of `total`.
    pub fn start(&self, total: usize) -> impl Fn(usize) + Sync {
        let done = AtomicU64::new(0);
        move |more| {
            if let Some(report) = &self.0 {
                report(done.fetch_add(more as u64, Ordering::Relaxed) + more as u64, total as u64);
            }
        }
    }
}

impl fmt::Debug for Progress {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if self.0.is_some() { "Some(..)" } else { "None" })
    }
}
