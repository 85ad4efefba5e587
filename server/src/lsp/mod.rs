//! The language server. It converts between LSP and `tfae-analysis`, and nothing more.

mod abilities;
mod backend;
mod background;
mod commands;
mod documents;
mod extensions;
mod features;
mod guard;
mod offer;
mod positions;
mod progress;
mod scratch;
mod search;
mod session;
mod settings;
mod sync;
mod view;
mod workspace;

use backend::Backend;
use std::process::ExitCode;

/// Each has a large stack. Runs may take only some of them, so diagnostics never wait for one.
const WORKERS: usize = 6;

pub(crate) fn serve() -> ExitCode {
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_max_level(tracing::Level::WARN)
        .log_internal_errors(false)
        .init();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .max_blocking_threads(WORKERS)
        .thread_stack_size(tfae_analysis::STACK_SIZE)
        .build();
    let runtime = match runtime {
        Ok(runtime) => runtime,
        Err(error) => {
            tracing::error!("cannot start: {error}");
            return ExitCode::from(2);
        }
    };
    std::thread::spawn(scratch::remove_abandoned);
    let code = runtime.block_on(async {
        let (service, socket) = Backend::service();
        guard::serve(service, socket).await
    });
    runtime.shutdown_background();
    code
}
