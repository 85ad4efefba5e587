//! The fenced blocks of a Markdown file whose info string is a language or a sum.

use super::map::Quoting;
use super::{Embedded, Excerpt, Expectation};
use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag, TagEnd};
use tfae_syntax::{Dialect, Lines, TextRange, size};

const QUOTING: Quoting = Quoting { has_margin: true, ..Quoting::NONE };

pub(crate) fn programs(lines: &Lines) -> Vec<Embedded> {
    // The parser takes neither a byte-order mark nor a lone CR for what editors do. Offsets stay.
    let skipped = lines.text().len() - lines.text().trim_start_matches('\u{FEFF}').len();
    let is_lone = |at: usize| !lines.text()[at..].starts_with("\r\n");
    let text: String = lines
        .text()
        .char_indices()
        .map(|(at, it)| if it == '\r' && is_lone(at) { '\n' } else { it })
        .collect();
    let (mut all, mut open) = (Vec::new(), None::<Embedded>);
    for (event, range) in Parser::new(&text[skipped..]).into_offset_iter() {
        let range = TextRange::new(size(range.start + skipped), size(range.end + skipped));
        match (event, &mut open) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                let named = Dialect::named(&info)
                    .or_else(|| Dialect::named(info.split([' ', ',']).next()?));
                let block = |dialect| Embedded {
                    excerpt: Excerpt::default(),
                    dialect,
                    expectation: Expectation::Nothing,
                    place: range,
                };
                open = named.and_then(Result::ok).map(block);
            }
            (Event::Text(piece), Some(block)) => {
                block.excerpt.push(&piece, range, block.place.start(), QUOTING)
            }
            (Event::End(TagEnd::CodeBlock), _) => all.extend(open.take()),
            _ => {}
        }
    }
    // An empty block is no program, and has no place for one.
    all.retain(|block| !block.excerpt.text.is_empty());
    for block in &mut all {
        block.dialect = Dialect::of_text(&block.excerpt.text, None)
            .filter(|it| it.is_sum())
            .unwrap_or(block.dialect);
    }
    all
}
