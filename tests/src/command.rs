//! Building the binary, and running it to its end.

use serde_json::Value;
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("this crate is in the repository")
}

/// The `tfae` binary, up to date, in the profile that this code was built with.
/// `TFAE_BINARY` names another to test, such as a build without optimisation.
pub fn binary() -> &'static Path {
    static BINARY: LazyLock<PathBuf> =
        LazyLock::new(|| std::env::var_os("TFAE_BINARY").map_or_else(build, PathBuf::from));
    &BINARY
}

fn build() -> PathBuf {
    // With the test targets, the dependencies have the features that they are already built with.
    let selection: &[&str] = if cfg!(debug_assertions) {
        &["--profile=test", "--workspace", "--test=binary"]
    } else {
        &["--release"]
    };
    let build = Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--bin=tfae", "--message-format=json"])
        .args(selection)
        .current_dir(repository())
        .stderr(Stdio::inherit())
        .output()
        .expect("cargo runs");
    let executable = |line: &str| {
        let report =
            serde_json::from_str::<Value>(line).ok().filter(|it| it["target"]["name"] == "tfae")?;
        Some(report["executable"].as_str()?.into())
    };
    String::from_utf8_lossy(&build.stdout).lines().find_map(executable).expect("tfae builds")
}

#[derive(Debug, PartialEq)]
pub struct Ran {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:.300?}"))
    }
}

/// Runs `command` on `input`. A signal or a panic fails the test.
#[track_caller]
pub fn finish(command: &mut Command, input: &[u8]) -> Ran {
    let mut stdin = tempfile::tempfile().unwrap();
    stdin.write_all(input).and_then(|()| stdin.rewind()).unwrap();
    let output = command.stdin(stdin).env_remove("COLUMNS").output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    match output.status.code() {
        Some(code) if !stderr.contains("panicked") => Ran { code, stdout, stderr },
        _ => panic!("{command:?} ended with {}: {stderr:.2000}", output.status),
    }
}

#[track_caller]
pub fn tfae(arguments: &[&str]) -> Ran {
    tfae_with_input(arguments, "")
}

#[track_caller]
pub fn tfae_with_input(arguments: &[&str], input: &str) -> Ran {
    finish(Command::new(binary()).args(arguments).current_dir(repository()), input.as_bytes())
}

/// A POSIX shell that runs `script`, in which `$0` is the binary.
pub fn shell(script: &str) -> Command {
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(script).arg(binary());
    shell
}
