//! The two-way map between a program's offsets and those of the file that holds it.

use crate::base::report::Edit;
use tfae_syntax::{Lines, TextRange, TextSize, line_ending};

/// How the host spells text at a place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quoting {
    /// Whether a backslash starts an escape.
    pub(crate) escapes: bool,
    /// Whether `$` starts an interpolation.
    pub(crate) interpolates: bool,
    pub(crate) is_one_line: bool,
    /// Whether each line starts with a margin that is not the program's: `|`, `>` or indentation.
    pub(crate) has_margin: bool,
}

impl Quoting {
    pub(crate) const NONE: Quoting =
        Quoting { escapes: false, interpolates: false, is_one_line: false, has_margin: false };
}

/// A piece of a program. If it is as long as its source, it is a copy; otherwise it is one escape.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment {
    pub(crate) own: TextRange,
    pub(crate) host: TextRange,
    /// Where its string or block starts in the host.
    pub(crate) literal: TextSize,
    pub(crate) quoting: Quoting,
}

/// The segments of a program, in its order. The host may have them in any other.
#[derive(Clone, Debug, Default)]
pub(crate) struct SourceMap {
    pub(crate) segments: Vec<Segment>,
}

/// A text that is put together from pieces of a host.
#[derive(Clone, Default)]
pub(crate) struct MappedText {
    pub(crate) text: String,
    pub(crate) map: SourceMap,
}

impl MappedText {
    pub(crate) fn push(
        &mut self,
        text: &str,
        host: TextRange,
        literal: TextSize,
        quoting: Quoting,
    ) {
        let own = TextRange::at(TextSize::of(&self.text), TextSize::of(text));
        self.map.segments.push(Segment { own, host, literal, quoting });
        self.text += text;
    }

    pub(crate) fn append(&mut self, other: &MappedText) {
        for segment in &other.map.segments {
            self.push(&other.text[segment.own], segment.host, segment.literal, segment.quoting);
        }
    }
}

impl Segment {
    fn convert(offset: TextSize, from: TextRange, to: TextRange) -> TextSize {
        if from.len() == to.len() {
            to.start() + (offset.clamp(from.start(), from.end()) - from.start())
        } else if offset >= from.end() {
            to.end()
        } else {
            to.start()
        }
    }

    pub(crate) fn to_host(self, offset: TextSize) -> TextSize {
        Segment::convert(offset, self.own, self.host)
    }
}

impl SourceMap {
    /// The map of a file that is all one program.
    pub(crate) fn identity(length: TextSize) -> SourceMap {
        let all = TextRange::up_to(length);
        SourceMap {
            segments: vec![Segment {
                own: all,
                host: all,
                literal: 0.into(),
                quoting: Quoting::NONE,
            }],
        }
    }

    /// The first and last segments of `range`. An empty range goes with the text before it on its line.
    fn ends(&self, range: TextRange, text: &str) -> (usize, usize) {
        let at = |index: usize| index.min(self.segments.len() - 1);
        let first = at(self.segments.partition_point(|it| it.own.end() <= range.start()));
        let last = at(self.segments.partition_point(|it| it.own.end() < range.end()));
        let starts_line = text.get(..range.start().into()).is_some_and(|it| it.ends_with('\n'));
        if !range.is_empty() {
            (first, last)
        } else if starts_line {
            (first, first)
        } else {
            (last, last)
        }
    }

    /// Where `range` of the program `text` is written. One that runs into another string is cut short.
    pub(crate) fn host_range(&self, range: TextRange, text: &str) -> TextRange {
        let (first, last) = self.ends(range, text);
        let start = self.segments[first];
        let is_alongside =
            |it: &&Segment| it.literal == start.literal && it.host.start() >= start.host.start();
        let end =
            self.segments[first..=last.max(first)].iter().rfind(is_alongside).unwrap_or(&start);
        TextRange::empty(start.to_host(range.start())).cover_offset(end.to_host(range.end()))
    }

    /// The program's offset for one of the host, if that is in the program.
    pub(crate) fn own_offset(&self, offset: TextSize) -> Option<TextSize> {
        let segment = self.segments.iter().find(|it| it.host.contains_inclusive(offset))?;
        Some(Segment::convert(offset, segment.host, segment.own))
    }

    /// The part of the program that lies within `range` of the host.
    pub(crate) fn own_range(&self, range: TextRange) -> Option<TextRange> {
        let own = |it: &Segment| {
            let shared = it.host.intersect(range)?;
            let [start, end] = [shared.start(), shared.end()]
                .map(|offset| Segment::convert(offset, it.host, it.own));
            Some(TextRange::new(start, end))
        };
        self.segments.iter().filter_map(own).reduce(TextRange::cover)
    }

    /// `edit` of the program `text`, as the host would spell it. The caller must check the outcome.
    pub(crate) fn host_edit(&self, edit: &Edit, text: &str, host: &Lines) -> Edit {
        let segment = self.segments[self.ends(edit.range, text).0];
        let range = self.host_range(edit.range, text);
        let Quoting { escapes, interpolates, is_one_line, has_margin } = segment.quoting;
        if segment.quoting == Quoting::NONE {
            return Edit::new(range, &edit.text);
        }
        if has_margin && edit.text.is_empty() && text[edit.range].ends_with('\n') {
            return Edit::new(self.with_one_margin(range, edit.range, host), "");
        }
        let line = &host.text()
            [host.line_range(host.line_of(range.start())).start().into()..range.start().into()];
        let margin = self.margin(line, range.start()).filter(|_| has_margin).unwrap_or_default();
        let line_break =
            if is_one_line { "\\n".into() } else { line_ending(host.text()).to_owned() + &margin };
        let spelled = |character: char| match character {
            '\n' => line_break.clone(),
            '\\' | '"' if escapes => format!("\\{character}"),
            '$' if interpolates => "$$".into(),
            _ => character.into(),
        };
        Edit::new(range, edit.text.replace("\r\n", "\n").chars().map(spelled).collect::<String>())
    }

    /// The host's `range` of the whole lines `own`, with the margin after them, or else the one before.
    fn with_one_margin(&self, range: TextRange, own: TextRange, host: &Lines) -> TextRange {
        let next =
            self.segments.iter().find(|it| it.own.start() == own.end() && !it.own.is_empty());
        match next.filter(|it| host.line_of(it.host.start()) == host.line_of(range.end())) {
            Some(next) => range.cover_offset(next.host.start()),
            None => range.cover_offset(host.line_range(host.line_of(range.start())).start()),
        }
    }

    /// What stands before the program's text on `line`, which ends at `end`.
    fn margin(&self, line: &str, end: TextSize) -> Option<String> {
        let start = end - TextSize::of(line);
        let first = self
            .segments
            .iter()
            .filter(|it| it.host.end() > start || it.host.start() >= start)
            .map(|it| it.host.start())
            .min()?;
        let margin = line.get(..first.checked_sub(start).unwrap_or_default().into())?;
        Some(if margin.contains('"') {
            " ".repeat(margin.chars().count() - 1) + "|"
        } else {
            margin.into()
        })
    }
}
