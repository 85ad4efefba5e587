//! The fenced blocks of a Markdown file whose info string starts with a language, a sum or `derivation`.

use super::map::Quoting;
use super::{Embedded, Expectation, Findings, MappedText};
use crate::base::report::{Code, Diagnostic};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use tfae_syntax::{Dialect, Lines, TextRange, size};

const QUOTING: Quoting = Quoting { has_margin: true, ..Quoting::NONE };

pub(crate) fn findings(lines: &Lines) -> Findings {
    // The parser takes neither a byte-order mark nor a lone CR for what editors do. Offsets stay.
    let skipped = lines.text().len() - lines.text().trim_start_matches('\u{FEFF}').len();
    let is_lone = |at: usize| !lines.text()[at..].starts_with("\r\n");
    let mut text: String = lines
        .text()
        .char_indices()
        .map(|(at, it)| if it == '\r' && is_lone(at) { '\n' } else { it })
        .collect();
    // Nor does it take a tab after a closing fence.
    if text.contains('\t') {
        text = text.split_inclusive('\n').map(without_tabs_after_fence).collect();
    }
    let mut findings = Findings::default();
    let mut open = None::<Embedded>;
    for (event, range) in Parser::new(&text[skipped..]).into_offset_iter() {
        let range = TextRange::new(size(range.start + skipped), size(range.end + skipped));
        match (event, &mut open) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                match block(&info, range) {
                    Ok(block) => open = block,
                    Err(reason) => {
                        let fence = lines.line_range(lines.line_of(range.start()));
                        findings.remarks.push(Diagnostic::new(
                            Code::NoSuchSum,
                            fence,
                            format!("there is no such sum: {reason}"),
                        ));
                    }
                }
            }
            (Event::Text(piece), Some(block)) => {
                block.excerpt.push(&piece, range, block.place.start(), QUOTING)
            }
            (Event::End(TagEnd::CodeBlock), _) => {
                // An empty block is no program, and has no place for one.
                let Some(mut block) = open.take().filter(|it| !it.excerpt.text.is_empty()) else {
                    continue;
                };
                let own_sum = Dialect::of_text(&block.excerpt.text, None).filter(|it| it.is_sum());
                block.dialect = block.dialect.map(|named| own_sum.unwrap_or(named));
                if !findings.add(block) {
                    break;
                }
            }
            _ => {}
        }
    }
    findings
}

fn without_tabs_after_fence(line: &str) -> String {
    let (code, blanks) = line.split_at(line.trim_end().len());
    let is_fence = code.ends_with("```") || code.ends_with("~~~");
    code.to_owned() + &if is_fence { blanks.replace('\t', " ") } else { blanks.into() }
}

/// The block that `info` starts, if it is ours, or why its sum is refused.
fn block(info: &str, place: TextRange) -> Result<Option<Embedded>, &'static str> {
    let info = Vec::from_iter(info.split('+').map(str::trim)).join("+");
    let mut words = info
        .trim_start_matches(['{', '.', ' '])
        .split(|it: char| !it.is_alphanumeric() && !"+_-".contains(it));
    let name = words.next().unwrap_or_default();
    let flags = Vec::from_iter(words);
    let dialect = match Dialect::named(name) {
        _ if flags.contains(&"ignore") => return Ok(None),
        Some(named) => Some(named?),
        None if name.eq_ignore_ascii_case("derivation") => None,
        None if name.split_once('+').is_some_and(|it| Dialect::named(it.0).is_some()) => {
            return Err("one of its parts is not a language");
        }
        None => return Ok(None),
    };
    let expectation =
        if flags.contains(&"compile_fail") { Expectation::Rejection } else { Expectation::Nothing };
    Ok(Some(Embedded { excerpt: MappedText::default(), dialect, expectation, place }))
}
