//! Threads, the GIL, Ctrl-C, and errors as exceptions.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde::de::DeserializeOwned;
use volnum::interrupt;
use volstudy::Error;

pyo3::import_exception!(volkit._errors, DataError);
pyo3::import_exception!(volkit._errors, SettingError);

/// A pool of threads, and the flag that stops its work.
struct Pool {
    threads: ThreadPool,
    stop: Arc<AtomicBool>,
}

impl Pool {
    fn start(count: usize) -> PyResult<Arc<Self>> {
        let stop = Arc::new(AtomicBool::new(false));
        let flag = stop.clone();
        let builder =
            ThreadPoolBuilder::new().start_handler(move |_| interrupt::obey(flag.clone()));
        // More threads than cores only cost memory.
        let most = 4 * std::thread::available_parallelism().map_or(1, usize::from);
        let threads = builder.num_threads(count.min(most)).build();
        let threads = threads.map_err(|error| {
            SettingError::new_err(format!("the threads cannot be started: {error}"))
        })?;
        Ok(Arc::new(Self { threads, stop }))
    }
}

struct Threads {
    /// 0 is one for each core.
    count: usize,
    /// The process that started the pools.
    owner: u32,
    /// That of Python's other threads, and that of its main one, which alone hears Ctrl-C.
    pools: [Option<Arc<Pool>>; 2],
}

static THREADS: Mutex<Threads> = Mutex::new(Threads { count: 0, owner: 0, pools: [None, None] });

fn threads() -> MutexGuard<'static, Threads> {
    let mut threads = THREADS.lock().unwrap_or_else(PoisonError::into_inner);
    if std::mem::replace(&mut threads.owner, std::process::id()) != std::process::id() {
        // A forked process inherits the pools but not their threads, so it can neither use nor end them.
        std::mem::forget(std::mem::take(&mut threads.pools));
    }
    threads
}

fn pool(py: Python<'_>) -> PyResult<Arc<Pool>> {
    let threading = py.import("threading")?;
    let is_main =
        threading.call_method0("main_thread")?.is(&threading.call_method0("current_thread")?);
    let Threads { count, pools, .. } = &mut *threads();
    match &mut pools[usize::from(is_main)] {
        Some(pool) => Ok(pool.clone()),
        empty => Ok(empty.insert(Pool::start(*count)?).clone()),
    }
}

/// Sets the number of threads; 0 is one for each core. Results do not depend on it.
#[pyfunction]
pub fn set_threads(count: usize) -> PyResult<()> {
    if count > 1024 {
        return Err(SettingError::new_err(format!("count is {count}, but must be at most 1024")));
    }
    let (pool, mut threads) = (Pool::start(count)?, threads());
    (threads.count, threads.pools) = (count, [None, Some(pool)]);
    Ok(())
}

/// Runs `work` on the pool, with the GIL released. Ctrl-C stops it at its next checkpoint.
pub fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    const PATIENCE: Duration = Duration::from_millis(50);
    let (pool, mut outcome) = (pool(py)?, None);
    let signals = py.detach(|| {
        pool.threads.in_place_scope(|scope| {
            let ((running, ended), outcome) = (mpsc::channel::<()>(), &mut outcome);
            scope.spawn(move |_| {
                *outcome = Some(panic::catch_unwind(AssertUnwindSafe(work)));
                drop(running);
            });
            while ended.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                Python::attach(|py| py.check_signals())
                    .inspect_err(|_| pool.stop.store(true, Ordering::Relaxed))?;
            }
            PyResult::Ok(())
        })
    });
    pool.stop.store(false, Ordering::Relaxed);
    signals?;
    let result = outcome
        .expect("the scope waits for its job")
        .unwrap_or_else(|cause| panic::resume_unwind(cause));
    result.map_err(|error| {
        let message =
            error.help().map_or_else(|| error.to_string(), |help| format!("{error}\nhelp: {help}"));
        if error.is_usage() { SettingError::new_err(message) } else { DataError::new_err(message) }
    })
}

/// Settings from their JSON.
pub fn parse<T: DeserializeOwned>(settings: &str) -> Result<T, Error> {
    let invalid = |error: serde_json::Error| Error::InvalidSetting(error.to_string());
    // By way of a value, so that a message does not point into text that the user never saw.
    serde_json::from_value(serde_json::from_str(settings).map_err(invalid)?).map_err(invalid)
}
