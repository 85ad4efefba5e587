//! Students who have the same answer, or the same first mistake, are one group.

use crate::exam::QuestionMark;

/// What the members of its group have in common.
pub(super) fn description(mark: &QuestionMark) -> String {
    match (mark.lessons.first(), &mark.review, mark.notes.first()) {
        (Some(lesson), ..) => lesson
            .written
            .as_ref()
            .map_or(lesson.text.clone(), |it| format!("at `{it}`: {}", lesson.text)),
        (None, Some(reason), _) => reason.clone(),
        (None, None, Some(note)) => without_line(note),
        (None, None, None) => "all points".into(),
    }
}

fn without_line(note: &str) -> String {
    let parts =
        note.split_once(" (line ").and_then(|(start, rest)| Some((start, rest.split_once(')')?.1)));
    parts.map_or(note.into(), |(start, end)| [start, end].concat())
}

/// Teachers keep these names in their files, so the hash must never change. It is FNV-1a.
pub(in crate::exam) fn name_of(mark: &QuestionMark) -> String {
    // What a person must read is the same only if all its words are.
    let work = if mark.review.is_some() { &mark.work } else { "" };
    let text = [&mark.label, "\0", &description(mark), "\0", work].concat();
    let bytes = text.split_whitespace().flat_map(str::bytes);
    let hash = bytes.fold(0xCBF2_9CE4_8422_2325_u64, |hash, it| {
        (hash ^ u64::from(it)).wrapping_mul(0x100_0000_01B3)
    });
    format!("group-{:010x}", hash >> 24)
}
