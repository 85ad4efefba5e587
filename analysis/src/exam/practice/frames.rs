//! The frames of programs: the idea of a question, with its details left to chance.
//!
//! `frames.txt` says how they are written.

use super::Maker;
use super::holes;
use tfae_syntax::Language;

const FRAMES: &str = include_str!("frames.txt");

/// A new program for the topics under `[chapter]`.
/// Its holes have so many `operations` at each level, as there are few programs with fewer.
pub(super) fn program(
    maker: &mut Maker,
    chapter: &str,
    operations: [usize; 3],
) -> Option<(Language, String)> {
    let heading = format!("[{chapter}]");
    let lines = FRAMES
        .lines()
        .skip_while(|it| *it != heading)
        .skip(1)
        .take_while(|it| !it.starts_with('['));
    let frame = |line: &'static str| {
        let (language, rest) = line.split_once(' ')?;
        let (levels, text) = rest.split_once(' ')?;
        let language = maker.languages.iter().copied().find(|it| it.name() == language)?;
        levels.contains(char::from(b'0' + maker.level)).then_some((language, text))
    };
    let frames = Vec::from_iter(lines.filter_map(frame));
    let (language, text) = (!frames.is_empty()).then(|| maker.pick(&frames))?;
    let mut text = text.to_owned();
    while let Some((range, options)) = innermost(&text, '⟦', '⟧') {
        let chosen = maker.pick(&Vec::from_iter(options.split('¦'))).to_owned();
        text.replace_range(range, &chosen);
    }
    let first = maker.pick(&["num", "num", "bool"]);
    text = text.replace("$T", first).replace("$S", if first == "num" { "bool" } else { "num" });
    for variable in ["$U", "$V"] {
        text = text.replace(variable, maker.pick(&["num", "num", "bool"]));
    }
    while let Some(at) = text.find('#') {
        text.replace_range(at..=at, &holes::numeral(maker));
    }
    let holes_in_frame = text.matches('‹').count();
    maker.operations = 0;
    while let Some((range, hole)) = innermost(&text, '‹', '›') {
        let filling = holes::filled(maker, language, hole)?;
        text.replace_range(range, &filling);
    }
    (!maker.is_choosy || maker.operations >= maker.by_level(operations).min(holes_in_frame + 3))
        .then_some((language, text))
}

/// The first pair of brackets that has no other in it, and what is inside.
fn innermost(text: &str, opener: char, closer: char) -> Option<(std::ops::Range<usize>, &str)> {
    let end = text.find(closer)?;
    let start = text[..end].rfind(opener)?;
    Some((start..end + closer.len_utf8(), &text[start + opener.len_utf8()..end]))
}
