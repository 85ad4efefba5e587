//! A program's output, for an editor to show.

use std::io;

/// The most bytes that are kept.
const CAPTURED: usize = 1 << 20;

/// Keeps the start of what is written to it.
#[derive(Default)]
pub struct Capture {
    bytes: Vec<u8>,
    is_cut: bool,
}

impl Capture {
    pub fn text(&self) -> String {
        format!("{}{}", String::from_utf8_lossy(&self.bytes), if self.is_cut { "…" } else { "" })
    }
}

impl io::Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let kept = bytes.len().min(CAPTURED - self.bytes.len());
        self.bytes.extend(&bytes[..kept]);
        self.is_cut |= kept < bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
