//! Reading files, and telling what kind each is.

use crate::encoding::{self, Encoding};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;
use tfae_analysis::{Dialect, Document, DocumentKind, Language, Lines, MAX_FILE_SIZE};

/// The homework's implementation is in this folder of its project, in a file named after its language.
pub(crate) const IMPLEMENTATION: &str = "src/main/scala/kuplrg";

pub(crate) struct Source {
    pub(crate) lines: Arc<Lines>,
    pub(crate) kind: DocumentKind,
    pub(crate) encoding: Encoding,
}

fn extension(name: &str) -> String {
    name.rsplit_once('.').map_or(String::new(), |it| it.1.to_lowercase())
}

pub(crate) fn is_program(path: &Path) -> bool {
    Language::of_path(&path.to_string_lossy()).is_some()
}

/// Whether its extension says what it is.
pub(crate) fn is_known(name: &str) -> bool {
    Language::of_path(name).is_some() || special_kind(name, None, None, None).is_some()
}

/// The kind of a file that is not simply a program, by its extension or else the editor's `language_id`.
pub(crate) fn special_kind(
    name: &str,
    path: Option<&Path>,
    language_id: Option<&str>,
    dialect: Option<Dialect>,
) -> Option<DocumentKind> {
    let of_word = |word: &str| match word {
        "derivation" | "tfae-derivation" => Some(DocumentKind::Worksheet(dialect)),
        "scala" => Some(DocumentKind::Scala(
            path.and_then(project_language).map(Dialect::from).or(dialect),
        )),
        "md" | "markdown" => Some(DocumentKind::Markdown),
        _ => None,
    };
    of_word(&extension(name))
        .or_else(|| of_word(language_id.filter(|_| Language::of_path(name).is_none())?))
}

/// A program's language is by its extension and leading comment, the editor's `language_id`, or TFAE.
pub(crate) fn program_kind(name: &str, text: &str, language_id: Option<&str>) -> DocumentKind {
    let declared = language_id.and_then(Dialect::named).and_then(Result::ok);
    DocumentKind::Program(
        Dialect::of_text(text, Language::of_path(name))
            .or(declared)
            .unwrap_or(Language::Tfae.into()),
    )
}

/// The language of the homework that `path` is in.
fn project_language(path: &Path) -> Option<Language> {
    let implementation = path
        .canonicalize()
        .or(std::path::absolute(path))
        .ok()?
        .ancestors()
        .find_map(|it| it.join(IMPLEMENTATION).read_dir().ok())?;
    let languages = implementation
        .flatten()
        .filter_map(|entry| Language::named(entry.file_name().to_str()?.strip_suffix(".scala")?));
    languages.max_by_key(|&language| language as u8)
}

/// An error's own words, without "(os error 2)".
pub(crate) fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).into()
}

/// Whether two paths lead to one file, as far as links tell.
pub(crate) fn is_same_file(a: &Path, b: &Path) -> bool {
    same_file::is_same_file(a, b).unwrap_or(false)
}

pub(crate) fn text_of(input: impl Read) -> Result<(String, Encoding), String> {
    let mut bytes = Vec::new();
    input.take(MAX_FILE_SIZE as u64 + 1).read_to_end(&mut bytes).map_err(|error| reason(&error))?;
    let too_large =
        || format!("the file is larger than {} MiB, the most that tfae reads", MAX_FILE_SIZE >> 20);
    if bytes.len() > MAX_FILE_SIZE {
        return Err(too_large());
    }
    let (text, encoding) = encoding::decode(&bytes)?;
    if text.len() > MAX_FILE_SIZE { Err(too_large()) } else { Ok((text, encoding)) }
}

/// The text of a sheet or a submission, whatever the file is called. A guessed code page is taken:
/// the words of a question may be in it, and a wrong guess makes no answer right.
pub(crate) fn worksheet_at(path: &Path) -> Result<Arc<Lines>, String> {
    let (text, _) = if path == "-" {
        text_of(io::stdin().lock())
    } else {
        text_of(File::open(path).map_err(|error| reason(&error))?)
    }?;
    Ok(Arc::new(Lines::new(text)))
}

impl Source {
    pub(crate) fn open(path: &Path, dialect: Option<Dialect>) -> Result<Source, String> {
        Source::read(File::open(path).map_err(|error| reason(&error))?, Some(path), dialect)
    }

    pub(crate) fn read(
        input: impl Read,
        path: Option<&Path>,
        dialect: Option<Dialect>,
    ) -> Result<Source, String> {
        let (text, encoding) = text_of(input)?;
        let name = path.map(Path::to_string_lossy).unwrap_or_default();
        let kind = special_kind(&name, path, None, dialect).or(dialect.map(DocumentKind::Program));
        let kind = kind.unwrap_or_else(|| program_kind(&name, &text, None));
        match kind {
            DocumentKind::Program(dialect) => encoding.require_certain(&text, dialect)?,
            DocumentKind::Worksheet(_) => {
                let without_questions = text
                    .split_inclusive('\n')
                    .map(|it| if it.starts_with("question ") { "\n" } else { it });
                encoding
                    .require_certain(&String::from_iter(without_questions), Language::Tfae.into())?
            }
            // A host's prose and other strings are not ours to judge.
            _ => {}
        }
        Ok(Source { lines: Arc::new(Lines::new(text)), kind, encoding })
    }

    pub(crate) fn analyse(&self) -> Document {
        Document::open(self.lines.clone(), self.kind, Default::default())
    }
}
