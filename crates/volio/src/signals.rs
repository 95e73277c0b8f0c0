//! Lets a write finish before Ctrl-C ends the program, so that no temporary file is left.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

struct State {
    writers: Mutex<usize>,
    idle: Arc<AtomicBool>,
    caught: Arc<AtomicUsize>,
}

static WANTED: AtomicBool = AtomicBool::new(false);
static STATE: OnceLock<State> = OnceLock::new();

/// While one of these lives, a signal to stop waits. That is so only after [`Writing::guard_signals`].
pub struct Writing(Option<&'static State>);

impl Writing {
    /// Turns the waiting on. Signals belong to the whole process, so only a binary calls this.
    pub fn guard_signals() {
        WANTED.store(true, SeqCst);
    }

    /// Starts a write.
    #[must_use]
    pub fn start() -> Self {
        let state = WANTED.load(SeqCst).then(|| STATE.get_or_init(install));
        if let Some(state) = state {
            let mut writers = state.writers.lock().unwrap_or_else(PoisonError::into_inner);
            *writers += 1;
            state.idle.store(false, SeqCst);
        }
        Self(state)
    }
}

fn install() -> State {
    let (idle, caught) = (Arc::new(AtomicBool::new(true)), Arc::new(AtomicUsize::new(0)));
    for signal in [SIGINT, SIGTERM] {
        // Without a handler the signal keeps its usual effect, which is no reason not to write.
        let _ = flag::register_conditional_default(signal, idle.clone())
            .and_then(|_| flag::register_usize(signal, caught.clone(), signal as usize));
    }
    State { writers: Mutex::new(0), idle, caught }
}

impl Drop for Writing {
    fn drop(&mut self) {
        let Some(state) = self.0 else { return };
        let mut writers = state.writers.lock().unwrap_or_else(PoisonError::into_inner);
        *writers -= 1;
        if *writers == 0 {
            state.idle.store(true, SeqCst);
            if let signal @ 1.. = state.caught.load(SeqCst) {
                let _ = low_level::emulate_default_handler(signal as i32);
            }
        }
    }
}
