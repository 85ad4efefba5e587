//! Diagnostics in the three formats of `check`.

use super::arguments::ReportFormat;
use super::excerpts;
use super::inputs::Walk;

use annotate_snippets::Renderer;
use anstream::stream::{AsLockedWrite, RawStream};
use anstream::{AutoStream, ColorChoice};
use serde_json::{Value, json};
use std::io::{self, BufWriter, Write};
use tfae_analysis::{
    Code, ColumnUnit, Diagnostic, Document, DocumentKind, Question, Report, Severity, TextSize,
};

/// How many diagnostics of one file get source excerpts. The rest get a line each.
const WITH_EXCERPTS: usize = 200;

const NO_PROGRAMS: &str = "no programs were found";

pub(super) struct Reporter {
    out: BufWriter<Box<dyn Write>>,
    format: ReportFormat,
    renderer: Renderer,
    first_error: Option<Code>,
}

/// `text` without the control characters that would break a line or steer a terminal.
pub(super) fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}

/// A whole number has no decimals in JSON either.
pub(super) fn number(points: f64) -> Value {
    if points.fract() == 0.0 { json!(points as u64) } else { json!(points) }
}

fn severity(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.severity() {
        _ if diagnostic.is_hint() => "hint",
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}

/// The line and the column in characters, from 1.
pub(super) fn place(document: &Document, offset: TextSize) -> (u32, u32) {
    let position = document.lines().position(offset, ColumnUnit::Utf32);
    (position.line + 1, position.column + 1)
}

impl Reporter {
    pub(super) fn new(
        stream: impl RawStream + AsLockedWrite + 'static,
        format: ReportFormat,
    ) -> Reporter {
        let is_colourful =
            stream.is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty());
        let (out, renderer): (Box<dyn Write>, _) = if is_colourful {
            (Box::new(AutoStream::new(stream, ColorChoice::Always)), Renderer::styled())
        } else {
            (Box::new(stream), Renderer::plain())
        };
        Reporter { out: BufWriter::new(out), format, renderer, first_error: None }
    }

    /// The diagnostics of a file, and a line on it if it is correct. Returns whether it is.
    pub(super) fn file(&mut self, name: &str, document: &Document) -> (bool, io::Result<()>) {
        let reports = document.reports();
        let is_correct = reports
            .iter()
            .flat_map(|it| &it.diagnostics)
            .all(|it| it.severity() != Severity::Error);
        let written = match self.format {
            ReportFormat::Json => {
                reports.iter().try_for_each(|report| self.json(name, document, report))
            }
            _ => self.prose(name, document, &reports, is_correct),
        };
        (is_correct, written.and_then(|()| self.out.flush()))
    }

    fn prose(
        &mut self,
        name: &str,
        document: &Document,
        reports: &[Report],
        is_correct: bool,
    ) -> io::Result<()> {
        // What a `testExc` expects is no news on a terminal.
        let mut shown: Vec<&Diagnostic> =
            reports.iter().flat_map(|it| &it.diagnostics).filter(|it| !it.is_hint()).collect();
        shown.sort_by_key(|diagnostic| diagnostic.range.start());
        self.diagnostics(name, document, shown.into_iter())?;
        for question in document.questions() {
            writeln!(
                self.out,
                "{}: question {}: {}",
                printable(name),
                printable(&question.label),
                question.summary()
            )?;
        }
        let summary = match (document.kind(), reports) {
            _ if !is_correct => return Ok(()),
            (DocumentKind::Program(_), [only]) => only.result_type.clone().unwrap_or_default(),
            (DocumentKind::Worksheet(_), _) => "every step is right".into(),
            (_, []) => NO_PROGRAMS.into(),
            (_, [_]) => "1 program, and nothing is wrong".into(),
            _ => format!("{} programs, and nothing is wrong", reports.len()),
        };
        let undecided = reports
            .iter()
            .flat_map(|it| &it.diagnostics)
            .filter(|it| it.code == Code::UndecidedTest)
            .count();
        let summary = if undecided == 0 {
            summary
        } else {
            format!("no test is known to be wrong; not judged: {undecided}")
        };
        let changed =
            Vec::from_iter(reports.iter().flat_map(|it| it.changed_rules.clone())).join(", ");
        let by_rules =
            if changed.is_empty() { changed } else { format!(", with {changed} changed") };
        writeln!(self.out, "{}: {summary}{by_rules}", printable(name))
    }

    pub(super) fn diagnostics<'d>(
        &mut self,
        name: &str,
        document: &Document,
        all: impl Iterator<Item = &'d Diagnostic>,
    ) -> io::Result<()> {
        let name = printable(name);
        for (index, diagnostic) in all.enumerate() {
            if diagnostic.severity() == Severity::Error {
                self.first_error.get_or_insert(diagnostic.code);
            }
            if self.format == ReportFormat::Human && index < WITH_EXCERPTS {
                writeln!(
                    self.out,
                    "{}\n",
                    excerpts::render(&self.renderer, &name, document, diagnostic)
                )?;
            } else {
                let (line, column) = place(document, diagnostic.range.start());
                let message = printable(&diagnostic.message("; "));
                writeln!(
                    self.out,
                    "{name}:{line}:{column}: {}[{}]: {message}",
                    severity(diagnostic),
                    diagnostic.code
                )?;
            }
        }
        self.out.flush()
    }

    /// Written piece by piece, so that a flood of diagnostics is never held as JSON.
    fn json(&mut self, name: &str, document: &Document, report: &Report) -> io::Result<()> {
        let at = |offset| {
            let (line, column) = place(document, offset);
            json!({ "line": line, "column": column })
        };
        let file = json!(name);
        let language = json!(report.dialect.name());
        let ty = json!(report.result_type);
        let start = if document.is_host() {
            format!(r#""start":{},"#, at(report.start))
        } else {
            String::new()
        };
        let is_worksheet = matches!(document.kind(), DocumentKind::Worksheet(_))
            || !report.changed_rules.is_empty();
        let changed = if is_worksheet {
            format!(r#""changed_rules":{},"#, json!(report.changed_rules))
        } else {
            String::new()
        };
        let question = |it: Question| json!({ "label": it.label, "points": number(it.points), "errors": it.errors, "open": it.open });
        let questions = match Vec::from_iter(document.questions().into_iter().map(question)) {
            none if none.is_empty() => String::new(),
            all => format!(r#""questions":{},"#, json!(all)),
        };
        write!(
            self.out,
            r#"{{"file":{file},"language":{language},"type":{ty},{start}{changed}{questions}"diagnostics":["#
        )?;
        for (index, diagnostic) in report.diagnostics.iter().enumerate() {
            let related = diagnostic.related.iter().map(|(range, message)| {
                let start = at(range.start());
                let end = at(range.end());
                json!({ "message": message, "start": start, "end": end })
            });
            let object = json!({
                "severity": severity(diagnostic),
                "code": diagnostic.code.id(),
                "message": diagnostic.message("; "),
                "start": at(diagnostic.range.start()),
                "end": at(diagnostic.range.end()),
                "rule": diagnostic.rule,
                "related": related.collect::<Value>(),
            });
            write!(self.out, "{}{object}", if index > 0 { "," } else { "" })?;
        }
        writeln!(self.out, "]}}")
    }

    /// Says what the walks did not check. That is for people, so it stays out of JSON's way.
    pub(super) fn walk(&mut self, walk: &Walk) -> io::Result<()> {
        let mut lines: Vec<String> = walk
            .folders_without_programs
            .iter()
            .map(|folder| format!("{}: {NO_PROGRAMS}", printable(folder)))
            .collect();
        let kinds = [
            (walk.worksheets_passed_over, "worksheet"),
            (walk.hosts_passed_over, "Scala or Markdown file"),
        ];
        let counted = |&(count, noun): &(usize, &str)| {
            format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
        };
        let passed_over: Vec<String> = kinds.iter().filter(|it| it.0 > 0).map(counted).collect();
        if !passed_over.is_empty() {
            lines.push(format!("passed over {}; --all takes them", passed_over.join(" and ")));
        }
        match self.format {
            ReportFormat::Json => {
                lines.iter().try_for_each(|line| writeln!(io::stderr(), "tfae: {line}"))
            }
            ReportFormat::Human | ReportFormat::Short => {
                lines.iter().try_for_each(|line| writeln!(self.out, "{line}"))
            }
        }
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        if let (ReportFormat::Human, Some(code)) = (self.format, self.first_error) {
            writeln!(
                self.out,
                "For the meaning of a code, with an example, try `tfae explain {code}`."
            )?;
        }
        self.out.flush()
    }
}
