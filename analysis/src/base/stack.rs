//! The stack guard.

/// Runs `walk` with room on the stack: types can be far deeper than the text that makes them.
pub(crate) fn with_stack<T>(walk: impl FnOnce() -> T) -> T {
    #[cfg(target_family = "wasm")]
    return walk();
    #[cfg(not(target_family = "wasm"))]
    stacker::maybe_grow(64 << 10, 4 << 20, walk)
}
