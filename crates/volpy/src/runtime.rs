//! Threads, the GIL, and errors as exceptions.

use std::sync::{Arc, Mutex, PoisonError};

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde::de::DeserializeOwned;
use volstudy::Error;

pyo3::import_exception!(volkit._errors, DataError);
pyo3::import_exception!(volkit._errors, SettingError);

struct Threads {
    /// 0 is one for each core.
    count: usize,
    /// The pool, and the process that started it.
    pool: Option<(u32, Arc<ThreadPool>)>,
}

static THREADS: Mutex<Threads> = Mutex::new(Threads { count: 0, pool: None });

fn pool(count: Option<usize>) -> PyResult<Arc<ThreadPool>> {
    let mut threads = THREADS.lock().unwrap_or_else(PoisonError::into_inner);
    match threads.pool.take() {
        // A forked process inherits the pool but not its threads, so it can neither use nor end it.
        Some((owner, pool)) if owner != std::process::id() => std::mem::forget(pool),
        Some(running) if count.is_none() => return Ok(threads.pool.insert(running).1.clone()),
        _ => {}
    }
    threads.count = count.unwrap_or(threads.count);
    let pool = ThreadPoolBuilder::new().num_threads(threads.count).build();
    let pool = Arc::new(pool.map_err(|error| SettingError::new_err(error.to_string()))?);
    Ok(threads.pool.insert((std::process::id(), pool)).1.clone())
}

/// Sets the number of threads; 0 is one for each core. Results do not depend on it.
#[pyfunction]
pub fn set_threads(count: usize) -> PyResult<()> {
    if count > 1024 {
        return Err(SettingError::new_err(format!("count is {count}, but must be at most 1024")));
    }
    pool(Some(count)).map(drop)
}

/// Runs `work` on the pool, with the GIL released.
pub fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    let pool = pool(None)?;
    py.detach(|| pool.install(work)).map_err(|error| {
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
