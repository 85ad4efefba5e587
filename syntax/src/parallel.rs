//! A second thread, for the first reading of a large file.

use std::hint::black_box;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// So many bytes of text take longer to read than a thread takes to start.
const SMALLEST_PIECE: usize = 10_000;
const MOST_PIECES: usize = 48;
/// Enough for a tree that nests as deep as it may.
const STACK_SIZE: usize = 64 << 20;

/// Into how many pieces the work on `text` is worth cutting.
pub fn piece_count(text: &str) -> usize {
    (text.len() / SMALLEST_PIECE).clamp(1, MOST_PIECES)
}

/// The result of `work` for each piece, in order. Two threads each take the next piece that is left,
/// so neither waits long for the other if its core is busy. In a browser, one thread does it all.
pub fn map<P: Sync, R: Send>(pieces: &[P], work: impl Fn(&P) -> R + Sync) -> Vec<R> {
    if pieces.len() < 2 {
        return pieces.iter().map(work).collect();
    }
    let next = AtomicUsize::new(0);
    let take_pieces = || {
        widen_heap(pieces.len());
        let mut results = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(piece) = pieces.get(index) else { return results };
            results.push((index, work(piece)));
        }
    };
    let mut results = thread::scope(|scope| {
        let helper = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, take_pieces);
        let mut results = take_pieces();
        if let Ok(helper) = helper {
            results.extend(helper.join().unwrap_or_else(|panic| resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// glibc widens a thread's heap a page at a time, with a system call that stalls the other thread too.
/// Large blocks widen it in a few calls. They are given back untouched, so they take no memory.
fn widen_heap(pieces: usize) {
    /// A larger block would be put outside the heap.
    const BLOCK_SIZE: usize = 120 << 10;
    const BLOCKS_PER_PIECE: usize = 2;
    if cfg!(all(target_os = "linux", target_env = "gnu")) {
        let blocks = (0..pieces * BLOCKS_PER_PIECE).map(|_| Vec::<u8>::with_capacity(BLOCK_SIZE));
        black_box(Vec::from_iter(blocks));
    }
}
