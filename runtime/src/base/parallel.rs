//! Spreads numbered tasks over threads. Results come back in task order, so they never depend on timing.

use std::fmt;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

/// The stack of a worker thread. Only the pages that rules touch are ever committed.
pub(crate) const WORKER_STACK: usize = 64 << 20;

const HAS_THREADS: bool = cfg!(all(feature = "parallel", not(target_family = "wasm")));

/// How many threads to use. 0 asks for one for each core. More than a few for each would only cost memory.
pub(crate) fn thread_count(wanted: usize) -> usize {
    // The answer is kept, since the system reads several files to find it.
    static CORES: OnceLock<usize> = OnceLock::new();
    let cores = || *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, usize::from));
    match wanted {
        _ if !HAS_THREADS => 1,
        0 => cores(),
        1..=4 => wanted,
        _ => wanted.min(4 * cores()),
    }
}

/// Runs `work` on each task, on the calling thread and as many more as there may be.
pub(crate) fn map<Task: Send, T: Send>(threads: usize, tasks: Vec<Task>, work: impl Fn(Task) -> T + Sync) -> Vec<T> {
    struct Job<Task, T> {
        task: Option<Task>,
        result: Option<T>,
    }
    let jobs: Vec<_> = tasks.into_iter().map(|task| Mutex::new(Job { task: Some(task), result: None })).collect();
    let queue = Queue::new(jobs.len());
    let drain = || {
        while let Some(order) = queue.next() {
            let mut job = jobs[order].lock().unwrap_or_else(PoisonError::into_inner);
            job.result = job.task.take().map(&work);
        }
    };
    beside(threads.min(jobs.len()).saturating_sub(1), &drain, &|_| drain());
    jobs.into_iter().filter_map(|job| job.into_inner().ok()?.result).collect()
}

/// Whose stack some work runs on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stack {
    /// It has the size [`WORKER_STACK`].
    Worker,
    /// Its size is not known.
    Caller,
}

/// Runs `work` once on each of some new threads. Where threads cannot be had, the calling thread does it.
pub(crate) fn on_workers(threads: usize, work: &(dyn Fn(Stack) + Sync)) {
    beside(threads, &|| work(Stack::Worker), &|started| {
        if started == 0 {
            work(Stack::Caller);
        }
    });
}

/// Runs `own` while new threads run `work`, and tells it how many of those have started.
fn beside(threads: usize, work: &(dyn Fn() + Sync), own: &dyn Fn(usize)) {
    if !HAS_THREADS || threads == 0 {
        return own(0);
    }
    std::thread::scope(|scope| {
        let spawn = |_| std::thread::Builder::new().stack_size(WORKER_STACK).spawn_scoped(scope, work).ok();
        let workers: Vec<_> = (0..threads).filter_map(spawn).collect();
        own(workers.len());
        for worker in workers {
            worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
}

/// Hands out each number below a count once, in order.
pub(crate) struct Queue {
    next: AtomicUsize,
    count: usize,
}

impl Queue {
    pub fn new(count: usize) -> Self {
        Queue { next: AtomicUsize::new(0), count }
    }

    pub fn next(&self) -> Option<usize> {
        Some(self.next.fetch_add(1, Ordering::Relaxed)).filter(|&order| order < self.count)
    }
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

#[test]
fn a_huge_number_of_threads_is_capped() {
    assert!(thread_count(usize::MAX) <= 4 * thread_count(0));
}
