//! Reads the files in a zip, and in the students' own zips one level inside. Nothing is written to disk.

use super::handed_in::{
    Contents, HandedIn, LOOKED_INTO, composed, is_worksheet, is_zip, looked_into,
};
use std::io::{Cursor, Read, Seek, SeekFrom};
use tfae_analysis::Sheet;
use zip::ZipArchive;
use zip::result::ZipError;

// The manual states these limits. The first three are for a zip with all that is inside it.
const MOST_ENTRIES: u64 = 65_535;
const MOST_UNPACKED: u64 = 1 << 30;
const MOST_TEXT: u64 = 128 << 20;
const LARGEST_INNER_ZIP: u64 = 64 << 20;
const DAMAGED: &str = "this zip is damaged, or it is no zip";

struct Unpacker<'s> {
    sheet: &'s Sheet,
    entries: u64,
    unpacked: u64,
    text: u64,
    files: Vec<HandedIn>,
}

/// An error is about the whole zip. One about an entry stays with that entry.
pub(super) fn unpack(
    input: impl Read + Seek,
    zip: &HandedIn,
    sheet: &Sheet,
) -> Result<Vec<HandedIn>, String> {
    let mut unpacker = Unpacker { sheet, entries: 0, unpacked: 0, text: 0, files: Vec::new() };
    unpacker.archive(input, zip, false)?;
    unpacker.files.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(unpacker.files)
}

/// How many entries the end of a zip says that it has. The library would first take memory for them all.
fn declared_entries(input: &mut (impl Read + Seek)) -> Option<u64> {
    const LONGEST_END: u64 = 66_000;
    let length = input.seek(SeekFrom::End(0)).ok()?;
    input.seek(SeekFrom::Start(length.saturating_sub(LONGEST_END))).ok()?;
    let mut end = Vec::new();
    input.read_to_end(&mut end).ok()?;
    let after = |signature: &[u8], within: &[u8]| within.windows(4).rposition(|it| it == signature);
    let usual = after(b"PK\x05\x06", &end)?;
    let has_large_end =
        usual.checked_sub(20).is_some_and(|it| end[it..].starts_with(b"PK\x06\x07"));
    if has_large_end {
        return Some(u64::from_le_bytes(
            *end.get(after(b"PK\x06\x06", &end[..usual])? + 32..)?.first_chunk()?,
        ));
    }
    Some(u16::from_le_bytes(*end.get(usual + 10..)?.first_chunk()?).into())
}

/// Korean Windows writes the names in a zip in CP949, and does not say so.
fn decoded(name: &[u8]) -> String {
    let name = std::str::from_utf8(name)
        .map_or_else(|_| encoding_rs::EUC_KR.decode_without_bom_handling(name).0, Into::into);
    composed(&name).replace('\\', "/")
}

fn why_unreadable(error: &ZipError) -> String {
    match error {
        ZipError::UnsupportedArchive(ZipError::PASSWORD_REQUIRED) => {
            "it is encrypted; ask for a zip without a password".into()
        }
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            "it is packed in a way that tfae does not read; unpack the zip yourself".into()
        }
        _ => "it is damaged in its zip".into(),
    }
}

impl Unpacker<'_> {
    fn archive(
        &mut self,
        mut input: impl Read + Seek,
        zip: &HandedIn,
        is_inner: bool,
    ) -> Result<(), String> {
        let declared = declared_entries(&mut input).ok_or(DAMAGED)?;
        if declared > MOST_ENTRIES - self.entries {
            return Err(format!(
                "a zip may have at most {MOST_ENTRIES} entries, with those of the zips in it"
            ));
        }
        let mut archive = ZipArchive::new(input).or(Err(DAMAGED))?;
        self.entries += declared;
        let entry_of = |name: &str, contents| HandedIn {
            name: format!("{}/{name}", zip.name),
            own_path: format!("{}/{name}", zip.own_path),
            way: zip.way.iter().cloned().chain(name.split('/').map(String::from)).collect(),
            contents,
        };
        if (archive.len() as u64) < declared {
            self.files.push(entry_of(
                "?",
                Contents::Unreadable(
                    "the zip has several files with one name, and only the last of them is marked"
                        .into(),
                ),
            ));
        }
        for index in 0..archive.len() {
            let (name, size) = archive.by_index_raw(index).map_or_else(
                |_| (format!("entry {}.derivation", index + 1), 0),
                |it| (decoded(it.name_raw()), it.size()),
            );
            let mut file = entry_of(&name, Contents::Other);
            let is_of_the_system =
                name.split('/').any(|it| it == "__MACOSX" || it.starts_with("._"));
            if name.ends_with('/') {
                continue;
            } else if name.starts_with('/') || name.split('/').any(|it| it == "..") {
                file.contents = Contents::Unreadable("its name leads out of the zip".into());
            } else if !is_of_the_system
                && (is_zip(&name) || is_worksheet(&name) || size <= LOOKED_INTO)
            {
                let before = self.files.len();
                let entry = archive.by_index(index).map_err(|it| why_unreadable(&it));
                file.contents = entry
                    .and_then(|it| self.entry(it, &file, is_inner))
                    .unwrap_or_else(Contents::Unreadable);
                if self.files.len() > before {
                    continue;
                }
            }
            self.files.push(file);
        }
        Ok(())
    }

    /// The files in a zip are added, and that itself is no submission.
    fn entry(
        &mut self,
        entry: impl Read,
        file: &HandedIn,
        is_in_inner_zip: bool,
    ) -> Result<Contents, String> {
        let is_archive = is_zip(&file.name);
        if is_archive && is_in_inner_zip {
            return Err("a zip is opened inside one other zip, but not inside two".into());
        } else if self.unpacked > MOST_UNPACKED || self.text > MOST_TEXT {
            return Err(format!(
                "it was not reached, because the zip unpacks to more than {} MiB, or {} MiB of submissions",
                MOST_UNPACKED >> 20,
                MOST_TEXT >> 20
            ));
        }
        // The size that an entry declares may be false.
        let most = if is_archive { LARGEST_INNER_ZIP } else { LOOKED_INTO };
        let mut bytes = Vec::new();
        let read = entry.take(most + 1).read_to_end(&mut bytes);
        self.unpacked += bytes.len() as u64;
        if read.is_err() {
            return Err("it is damaged in its zip".into());
        } else if bytes.len() as u64 > most {
            return Err(format!("in a zip, such a file may have at most {} MiB", most >> 20));
        } else if is_archive {
            return self.archive(Cursor::new(bytes), file, true).map(|()| Contents::Other);
        }
        let contents = looked_into(&bytes[..], is_worksheet(&file.name), self.sheet);
        if let Contents::Text(text) = &contents {
            // Each line takes memory too.
            self.text += (text.text().len() + 4 * text.text().matches(['\n', '\r']).count()) as u64;
        }
        Ok(contents)
    }
}
