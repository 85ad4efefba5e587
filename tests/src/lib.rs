//! What the tests and benchmarks share: the binary, a client for it, and generated programs.

mod archive;
mod client;
mod command;
pub mod programs;

pub use archive::zip;
pub use client::Client;
pub use command::{Ran, binary, finish, repository, shell, tfae, tfae_with_input};

pub const LANGUAGES: [&str; 7] = ["tfae", "trfae", "tafae", "stfae", "ptfae", "tifae", "flang"];
