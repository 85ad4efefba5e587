//! Work that is told to stop after some time.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

const POLL: Duration = Duration::from_millis(10);

/// Runs `work` with a flag that is set once `limit` has passed, or once one of `stops` is set.
pub(crate) fn within<T>(
    limit: Duration,
    stops: &[&AtomicBool],
    work: impl FnOnce(&AtomicBool) -> T,
) -> T {
    let is_over = &AtomicBool::new(false);
    let start = Instant::now();
    let (finished, finish) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let goes_on =
                || start.elapsed() < limit && !stops.iter().any(|it| it.load(Ordering::Relaxed));
            while finish.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) && goes_on() {}
            is_over.store(true, Ordering::Relaxed);
        });
        let result = work(is_over);
        drop(finished);
        result
    })
}
