//! Reading programs, and rewriting them without risk.

use crate::encoding::{self, Encoding};
use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use tfae_analysis::{Dialect, Language, MAX_FILE_SIZE};

pub(crate) struct Program {
    pub(crate) text: String,
    pub(crate) language: Dialect,
    pub(crate) encoding: Encoding,
}

/// The language of a file with this name: by its extension and leading comment, `fallback`, or TFAE.
pub(crate) fn language_of(name: &str, text: &str, fallback: Option<Language>) -> Dialect {
    Dialect::of_text(text, Language::of_path(name))
        .unwrap_or(fallback.unwrap_or(Language::Tfae).into())
}

pub(crate) fn is_program(path: &Path) -> bool {
    Language::of_path(&path.to_string_lossy()).is_some()
}

/// An error's own words, without "(os error 2)".
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).into()
}

impl Program {
    pub(crate) fn open(path: &Path, language: Option<Dialect>) -> Result<Program, String> {
        Program::read(
            File::open(path).map_err(|error| reason(&error))?,
            &path.to_string_lossy(),
            language,
        )
    }

    pub(crate) fn read(
        input: impl Read,
        name: &str,
        language: Option<Dialect>,
    ) -> Result<Program, String> {
        let mut bytes = Vec::new();
        input
            .take(MAX_FILE_SIZE as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| reason(&error))?;
        let too_large = || {
            format!("the file is larger than {} MiB, the most that tfae reads", MAX_FILE_SIZE >> 20)
        };
        if bytes.len() > MAX_FILE_SIZE {
            return Err(too_large());
        }
        let (text, encoding) = encoding::decode(&bytes)?;
        if text.len() > MAX_FILE_SIZE {
            return Err(too_large());
        }
        let language = language.unwrap_or_else(|| language_of(name, &text, None));
        encoding.require_certain(&text, language)?;
        Ok(Program { text, language, encoding })
    }
}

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
    if !can_stand_in(replacement.as_file(), &metadata) {
        drop(replacement);
        return overwrite(&path, metadata.len(), contents);
    }
    replacement.as_file().set_permissions(metadata.permissions())?;
    replacement.persist(&path)?;
    Ok(())
}

/// Gives `replacement` the old file's owner. Renaming it over a file with hard links would cut them.
#[cfg(unix)]
fn can_stand_in(replacement: &File, old: &fs::Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    old.nlink() == 1 && fchown(replacement, Some(old.uid()), Some(old.gid())).is_ok()
}

#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &fs::Metadata) -> bool {
    true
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

/// Whether two paths lead to one file, as far as links tell.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    same_file::is_same_file(a, b).unwrap_or(false)
}
