//! The playground's engine. A request and its answer are JSON, and take turns in one buffer.

mod requests;

use std::cell::RefCell;
use std::sync::Arc;
use tfae_analysis::Document;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static LAST: RefCell<Option<Arc<Document>>> = RefCell::default();
}

/// Makes the buffer `length` bytes long, and gives its address.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer by its answer, and gives the length of that.
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
pub extern "C" fn respond() -> usize {
    let answer = serde_json::from_slice(&BUFFER.take())
        .map_err(|error| error.to_string())
        .and_then(|request| LAST.with_borrow_mut(|last| requests::answer(request, last)));
    BUFFER.set(serde_json::to_vec(&answer).unwrap_or_default());
    BUFFER.with_borrow(Vec::len)
}
