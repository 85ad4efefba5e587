//! A second thread, for the first reading of a large file.

use std::panic::resume_unwind;
use std::thread;

/// A text of more bytes than this takes far longer to read than a thread takes to start.
pub const WORTH_A_THREAD: usize = 100_000;
/// Enough for a tree that nests as deep as it may.
const STACK_SIZE: usize = 64 << 20;

/// The results of both. Where no thread can be started, as in a browser, they take turns.
pub fn in_parallel<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let helper = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, &second);
        let own = first();
        match helper {
            Ok(helper) => (own, helper.join().unwrap_or_else(|panic| resume_unwind(panic))),
            Err(_) => (own, second()),
        }
    })
}
