//! What is drawn into the text: inlay hints and code lenses.

use super::commands;
use crate::lsp::view::View;
use tfae_analysis::{Hint, Lens, Question, TextRange};
use tower_lsp::lsp_types::{CodeLens, Command, InlayHint, InlayHintKind, Range};

pub(in crate::lsp) fn inlay_hints(view: &View, range: Range) -> Vec<InlayHint> {
    let within = view.text_range(range);
    let convert = |hint: &Hint, kind: Option<InlayHintKind>| InlayHint {
        position: view.range(TextRange::empty(hint.offset)).start,
        label: hint.label.replace(char::is_control, " ").into(),
        kind,
        text_edits: None,
        tooltip: None,
        padding_left: Some(kind.is_none()),
        padding_right: None,
        data: None,
    };
    let mut hints = Vec::new();
    if view.settings.type_hints {
        hints.extend(
            view.document
                .type_hints(within)
                .iter()
                .map(|hint| convert(hint, Some(InlayHintKind::TYPE))),
        );
    }
    if view.settings.value_hints {
        hints.extend(view.document.live_values(within).iter().map(|hint| convert(hint, None)));
    }
    hints.sort_by_key(|hint| hint.position);
    hints
}

pub(in crate::lsp) fn lenses(view: &View) -> Vec<CodeLens> {
    let of_lens = |lens: Lens| {
        let range = view.range(TextRange::empty(lens.offset));
        commands::at_lens(view, lens).into_iter().map(move |command| CodeLens {
            range,
            command: Some(command),
            data: None,
        })
    };
    if !view.settings.lenses {
        return Vec::new();
    }
    let of_suite = view.document.completion_of_suite().map(|(class, title, _)| CodeLens {
        range: view.range(class),
        command: Some(commands::add_tests(view, title)),
        data: None,
    });
    // A lens without a command is a mere label.
    let of_question = |question: Question| CodeLens {
        range: view.range(question.range),
        command: Some(Command::new(
            format!("{} {}", if question.is_finished() { "✓" } else { "✗" }, question.summary()),
            String::new(),
            None,
        )),
        data: None,
    };
    let of_questions = view.document.questions().into_iter().map(of_question);
    view.document
        .lenses()
        .into_iter()
        .flat_map(of_lens)
        .chain(of_suite)
        .chain(of_questions)
        .collect()
}
