//! A second thread, for the first reading of a large file.

use std::hint::black_box;
use std::panic::resume_unwind;
use std::thread;

/// A text of more bytes than this takes far longer to read than a thread takes to start.
pub const WORTH_A_THREAD: usize = 100_000;
/// Enough for a tree that nests as deep as it may.
const STACK_SIZE: usize = 64 << 20;

/// The results of both. Where no thread can be started, as in a browser, they take turns.
pub fn in_parallel<A, B: Send>(first: impl FnOnce() -> A, second: impl Fn() -> B + Sync) -> (A, B) {
    let second = || {
        widen_heap();
        second()
    };
    thread::scope(|scope| {
        let helper = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, second);
        widen_heap();
        let own = first();
        match helper {
            Ok(helper) => (own, helper.join().unwrap_or_else(|panic| resume_unwind(panic))),
            Err(_) => (own, second()),
        }
    })
}

/// glibc widens a thread's heap a page at a time, with a system call that stalls the other thread too.
/// Large blocks widen it in a few calls. They are given back untouched, so they take no memory.
fn widen_heap() {
    /// A larger block would be put outside the heap.
    const BLOCK_SIZE: usize = 120 << 10;
    const BLOCKS: usize = 80;
    if cfg!(all(target_os = "linux", target_env = "gnu")) {
        black_box([(); BLOCKS].map(|()| Vec::<u8>::with_capacity(BLOCK_SIZE)));
    }
}
