//! `tfae sheet`.

use super::arguments::{Handout, HandoutFormat};
use super::commands::{complain, errors};
use super::report::printable;
use super::{Outcome, Status, output};
use crate::files;
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;
use tfae_analysis::{Lines, Sheet};

/// The playground opens no link with more text than this.
pub(super) const LINK_BYTES: usize = 1 << 20;

/// The sheet at `path`, and its text. `None` once it has been said why it cannot be used.
pub(super) fn open(path: &Path, outcome: &mut Outcome) -> Option<(Sheet, Arc<Lines>)> {
    let name = path.display().to_string();
    let lines = files::worksheet_at(path).map_err(|reason| outcome.refuse(&name, &reason)).ok()?;
    match Sheet::new(lines.clone()) {
        Ok(sheet) => {
            sheet.warnings().iter().for_each(|it| remark(&name, it));
            Some((sheet, lines))
        }
        Err(document) => {
            outcome.note(Status::Rejected);
            complain(&name, &document, &errors(&document));
            None
        }
    }
}

pub(super) fn remark(name: &str, remark: &str) {
    _ = writeln!(io::stderr(), "tfae: {}: {}", printable(name), printable(remark));
}

pub(super) fn sheet(handout: &Handout, outcome: &mut Outcome) -> io::Result<()> {
    let Some((sheet, lines)) = open(&handout.file, outcome) else { return Ok(()) };
    let left_out = sheet.names_left_out();
    if !handout.key && !left_out.is_empty() {
        let names = left_out.join(", ");
        let advice = "to keep a name, write `given` before its definition";
        remark(
            &handout.file.display().to_string(),
            &format!("the handout leaves out {names}, which only the answers use; {advice}"),
        );
    }
    let text = match (&handout.link, handout.format) {
        (Some(base), _) => link(base, &sheet.handout()),
        (None, HandoutFormat::Worksheet) if handout.key => Ok(lines.text().into()),
        (None, HandoutFormat::Worksheet) => Ok(sheet.handout()),
        (None, HandoutFormat::Latex) => Ok(sheet.latex(handout.key)),
        (None, HandoutFormat::Html) => Ok(sheet.html(handout.key)),
    };
    match text {
        Ok(text) => output::write(&text, handout.output.as_deref(), Some(&handout.file), outcome)?,
        Err(reason) => outcome.refuse(&handout.file.display().to_string(), reason),
    }
    Ok(())
}

/// In the format of `editors/web/src/link.ts`.
fn link(base: &str, handout: &str) -> Result<String, &'static str> {
    if handout.len() > LINK_BYTES {
        return Err("the handout is too large for a link, which holds at most 1 MiB");
    }
    let page = base.split('#').next().unwrap_or(base);
    let code =
        URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(handout.as_bytes(), 9));
    Ok(format!("{page}#v=1&lang=worksheet&code={code}\n"))
}
