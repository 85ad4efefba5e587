//! Work that may take long. The page gives it a worker of its own, and stops it by ending that.

use crate::Session;
use crate::data::{Edit, ts};
use serde::Serialize;
use std::io;
use std::sync::atomic::AtomicU64;
use tfae_analysis::RunOptions;
use tfae_analysis::{Budget, Console, NoDerivation, Stop};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::wasm_bindgen;

/// How many programs a search tries. WebAssembly has no clock to stop it by.
const PROGRAMS: u64 = 200_000;
const MOST_OUTPUT: usize = 1 << 20;

#[wasm_bindgen]
extern "C" {
    /// The worker has it, and passes the text on to the page at once.
    fn printed(text: &str);
}

/// Passes on the start of what a program prints.
struct Output {
    room: usize,
}

impl io::Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.room > 0 {
            let kept = bytes.len().min(self.room);
            self.room -= kept;
            printed(
                &(String::from_utf8_lossy(&bytes[..kept])
                    + if self.room == 0 { "…" } else { "" }),
            );
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct Search {
    summary: String,
    edits: Vec<Edit>,
}

#[wasm_bindgen]
impl Session {
    /// `value: type`, or the error that ended the run.
    pub fn run(&self) -> Result<String, String> {
        let budget = Budget { steps: u64::MAX, ..Budget::ON_REQUEST };
        let console = Console { arguments: &[], output: &mut Output { room: MOST_OUTPUT } };
        let mut options = RunOptions::default();
        options.unchecked = true;
        match self.document.execute(None, budget, console, options) {
            Some(Ok(result)) => Ok(result),
            Some(Err(Stop::Failed(error))) => Ok(format!(
                "error on line {}: {}",
                self.line(error.range.start()),
                error.message("\n")
            )),
            Some(Err(_)) => Err(NoDerivation::Rejected.to_string()),
            None => Err("a worksheet is marked as you write it, and is not run".into()),
        }
    }

    pub fn search(&self, at: usize) -> Result<Ts<Search>, String> {
        let cursor = self.offset(at);
        let budget = Budget { steps: PROGRAMS, ..Budget::FULL };
        let search = self
            .document
            .search(Some(cursor), budget, &AtomicU64::new(0))
            .ok_or("there is no worksheet here")?;
        let search =
            search.map_err(|errors| errors.first().map_or(String::new(), |it| it.message("; ")))?;
        let edits = search
            .found
            .as_ref()
            .and_then(|it| self.document.with_counterexample(cursor, &it.program));
        Ok(ts(Search { summary: search.summary(), edits: self.edits(&edits.unwrap_or_default()) }))
    }
}
