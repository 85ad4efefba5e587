//! The `tfae` binary: a command line and a language server over `tfae-analysis`.

mod cli;
mod deadline;
mod encoding;
mod files;
mod lsp;
mod rewrite;
mod search_result;

use std::process::ExitCode;

fn main() -> ExitCode {
    // The main thread's stack is as small as 1 MiB, and its size is not ours to choose.
    let worker = std::thread::Builder::new().stack_size(tfae_analysis::STACK_SIZE).spawn(cli::main);
    match worker {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => {
            eprintln!("tfae: cannot start a thread: {error}");
            ExitCode::from(2)
        }
    }
}
