//! A line at a terminal about work that takes long.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_secs(2);
const REFRESH: Duration = Duration::from_millis(250);

/// Runs `work`, which counts as it goes. After two seconds, a line on standard error has the count
/// in the words of `describe`, until the work ends.
pub(super) fn counting<T>(
    describe: impl Fn(u64) -> String + Sync,
    work: impl FnOnce(&AtomicU64) -> T,
) -> T {
    let count = AtomicU64::new(0);
    if !io::stderr().is_terminal() {
        return work(&count);
    }
    let (finished, finish) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let count = &count;
        let describe = &describe;
        scope.spawn(move || {
            let mut wait = PATIENCE;
            let mut width = 0;
            while finish.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                let line = format!("tfae: {}", describe(count.load(Ordering::Relaxed)));
                _ = write!(io::stderr(), "\r{line}");
                wait = REFRESH;
                width = line.chars().count();
            }
            if width > 0 {
                _ = write!(io::stderr(), "\r{:width$}\r", "");
            }
        });
        let result = work(count);
        drop(finished);
        result
    })
}
