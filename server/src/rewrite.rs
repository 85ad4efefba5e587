//! Giving a file new contents without risk to it.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::Path;

/// Gives the file new contents. If that fails it keeps its old ones, whole.
pub(crate) fn rewrite(path: &Path, contents: &[u8]) -> io::Result<()> {
    // Through a symbolic link, it is the target that changes.
    let path = fs::canonicalize(path)?;
    let metadata = fs::metadata(&path)?;
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if metadata.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    let mut replacement = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    replacement.as_file_mut().write_all(contents)?;
    replacement.as_file().sync_all()?;
    if !can_stand_in(replacement.as_file(), &File::open(&path)?) {
        drop(replacement);
        return overwrite(&path, metadata.len(), contents);
    }
    replacement.as_file().set_permissions(metadata.permissions())?;
    replacement.persist(&path)?;
    Ok(())
}

/// Gives `replacement` the old file's owner. Renaming it would cut hard links, and lose or change an
/// ACL or other extended attributes, its own included: those come from the folder.
#[cfg(target_os = "linux")]
fn can_stand_in(replacement: &File, old: &File) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    // No list of names fits in one byte.
    let is_bare = |file: &File| {
        matches!(
            rustix::fs::flistxattr(file, &mut [0u8; 1]),
            Ok(0) | Err(rustix::io::Errno::NOTSUP)
        )
    };
    let takes_over = |old: fs::Metadata| {
        old.nlink() == 1 && fchown(replacement, Some(old.uid()), Some(old.gid())).is_ok()
    };
    is_bare(old) && is_bare(replacement) && old.metadata().is_ok_and(takes_over)
}

/// Elsewhere what a file carries cannot all be seen, so it is always written in place.
#[cfg(not(target_os = "linux"))]
fn can_stand_in(_: &File, _: &File) -> bool {
    false
}

/// Writes in place. The file grows first, so that a full disk is met before any old byte is lost.
fn overwrite(path: &Path, old_length: u64, contents: &[u8]) -> io::Result<()> {
    let mut file = File::options().write(true).open(path)?;
    let (head, tail) = contents.split_at(contents.len().min(old_length as usize));
    file.seek(SeekFrom::End(0))?;
    if let Err(error) = file.write_all(tail).and_then(|()| file.sync_all()) {
        file.set_len(old_length)?;
        return Err(error);
    }
    file.rewind()?;
    file.write_all(head)?;
    file.set_len(contents.len() as u64)
}
