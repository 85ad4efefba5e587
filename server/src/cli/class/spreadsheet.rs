//! Reads a CSV file as people save it: in any usual encoding, with any usual separator, and with empty rows.

use super::handed_in::composed;
use crate::files;
use std::fs::File;
use std::path::Path;

pub(super) struct Record {
    /// The first is 1.
    pub(super) line: usize,
    pub(super) cells: Vec<String>,
}

impl Record {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |it| it.trim())
    }

    pub(super) fn filled(&self) -> usize {
        self.cells.iter().filter(|it| !it.trim().is_empty()).count()
    }
}

/// Its rows that are not empty.
pub(super) fn records(path: &Path) -> Result<Vec<Record>, String> {
    let file = File::open(path).map_err(|it| files::reason(&it))?;
    let (text, _) = files::text_of(file).map_err(|it| {
        if it.contains("binary") { "this is no CSV file; save it as CSV".into() } else { it }
    })?;
    let text = composed(&text).replace("\r\n", "\n").replace('\r', "\n");
    // The right separator parts the most rows, and into the most cells.
    let readings = [b'|', b',', b';', b'\t'].map(|it| parsed(&text, it));
    let best = readings
        .into_iter()
        .max_by_key(|it| (it.iter().filter(|row| row.cells.len() > 1).count(), agreement(it)));
    let mut records = best.unwrap_or_default();
    records.retain(|it| it.filled() > 0 && !it.cell(0).starts_with("sep="));
    Ok(records)
}

/// How many cells there are in the rows that have as many as the last.
fn agreement(records: &[Record]) -> usize {
    let usual = records.last().map_or(0, |it| it.cells.len());
    usual * records.iter().filter(|it| it.cells.len() == usual).count()
}

fn parsed(text: &str, separator: u8) -> Vec<Record> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes());
    let record = |record: csv::StringRecord| {
        // A record's position is before the empty lines above it.
        let (line, start) =
            record.position().map_or((1, 0), |it| (it.line() as usize, it.byte() as usize));
        let skipped = text.as_bytes()[start..].iter().take_while(|&&it| it == b'\n').count();
        Record { line: line + skipped, cells: record.iter().map(String::from).collect() }
    };
    reader.records().flatten().map(record).collect()
}
