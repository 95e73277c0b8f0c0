//! Stopping a long computation from outside, as Ctrl-C must in Python.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

thread_local! {
    static FLAG: OnceCell<Arc<AtomicBool>> = const { OnceCell::new() };
}

/// Makes [`checkpoint`] on this thread obey `flag`. A thread that never calls this is never stopped.
pub fn obey(flag: Arc<AtomicBool>) {
    FLAG.with(|own| own.set(flag).unwrap_or_default());
}

/// Unwinds, with no message, if this thread's flag is raised. Long loops call it once a round.
pub fn checkpoint() {
    if FLAG.with(|own| own.get().is_some_and(|flag| flag.load(Ordering::Relaxed))) {
        std::panic::resume_unwind(Box::new("interrupted"));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_raised_flag_stops_its_own_pool_alone() {
        let flag = Arc::new(AtomicBool::new(true));
        let pool = rayon::ThreadPoolBuilder::new().start_handler(move |_| obey(flag.clone()));
        let job = || crate::replicate(0, 3, |index, _| index);
        assert!(
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| pool
                .build()
                .unwrap()
                .install(job)))
            .is_err()
        );
        assert_eq!(job(), [0, 1, 2]);
    }
}
