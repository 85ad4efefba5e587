//! Reads `Content-Length` frames from standard input, on a thread of its own.

use super::repair;
use serde_json::Value;
use std::io::{self, BufRead, Read};

/// Room for the largest file, with many of its characters escaped.
const LARGEST_FRAME: u64 = 64 << 20;
const LONGEST_HEADER: u64 = 8 << 10;

pub(super) enum Frame {
    Message(Value),
    Broken,
    TooLarge(u64),
}

pub(super) fn read_stdin() -> tokio::sync::mpsc::Receiver<Frame> {
    let (sender, receiver) = tokio::sync::mpsc::channel(4);
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(frame) = read_frame(&mut input) {
            if sender.blocking_send(frame).is_err() {
                break;
            }
        }
    });
    receiver
}

/// `None` at the end of the input.
fn read_frame(input: &mut impl BufRead) -> Option<Frame> {
    let mut length = None;
    let mut has_header = false;
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER).read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a frame with a wrong length, the next header is glued to what was left of it.
        match line.rsplit_once("content-length:") {
            Some((_, value)) => length = value.trim().parse::<u64>().ok(),
            None if line.trim().is_empty() && has_header => break,
            None if line.trim().is_empty() => continue,
            None => {}
        }
        has_header = true;
    }
    let Some(length) = length else { return Some(Frame::Broken) };
    let mut body = input.take(length);
    if length > LARGEST_FRAME {
        return io::copy(&mut body, &mut io::sink()).ok().map(|_| Frame::TooLarge(length));
    }
    let mut bytes = Vec::with_capacity(length as usize);
    body.read_to_end(&mut bytes).ok().filter(|&read| read as u64 == length)?;
    let parsed =
        serde_json::from_slice(&bytes).or_else(|_| serde_json::from_str(&repair::text(&bytes)));
    Some(parsed.map_or(Frame::Broken, Frame::Message))
}
