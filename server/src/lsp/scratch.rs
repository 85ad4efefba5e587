//! A private folder for derivations, for clients that can only be shown a file.

use super::sync::lock;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Mutex;
use tempfile::{Builder, TempDir};

/// The server's process id follows it, so that the next server can tell a folder that was left behind.
const PREFIX: &str = "tfae-derivations-";

#[derive(Default)]
pub(super) struct Scratch(Mutex<Option<TempDir>>);

impl Scratch {
    /// A new file each time, so that an editor never shows an older one that it still has open.
    pub(super) fn save(&self, text: &str) -> io::Result<PathBuf> {
        let mut slot = lock(&self.0);
        let folder = match slot.take().filter(|folder| folder.path().is_dir()) {
            Some(folder) => slot.insert(folder),
            None => slot.insert(private_folder()?),
        };
        // Only their owner can read the files that this makes.
        let (mut file, path) = Builder::new()
            .prefix("derivation-")
            .suffix(".txt")
            .tempfile_in(folder.path())?
            .keep()?;
        file.write_all(text.as_bytes()).map(|()| path)
    }

    pub(super) fn remove(&self) {
        lock(&self.0).take();
    }
}

fn private_folder() -> io::Result<TempDir> {
    let mut builder = Builder::new();
    let prefix = format!("{PREFIX}{}-", std::process::id());
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    builder.prefix(&prefix).tempdir()
}

/// Removes the folders of servers that were ended by a signal.
pub(super) fn remove_abandoned() {
    for entry in std::fs::read_dir(std::env::temp_dir()).into_iter().flatten().flatten() {
        let owner =
            || entry.file_name().to_str()?.strip_prefix(PREFIX)?.split_once('-')?.0.parse().ok();
        if owner().is_some_and(|owner| !is_running(owner)) {
            _ = std::fs::remove_dir_all(entry.path());
        }
    }
}

pub(super) fn is_running(process: u32) -> bool {
    // A process that has ended keeps its id until its parent takes note.
    let is_zombie = std::fs::read_to_string(format!("/proc/{process}/status"))
        .is_ok_and(|it| it.contains("State:\tZ"));
    !is_zombie && process_alive::state(process.into()) != process_alive::State::Dead
}
