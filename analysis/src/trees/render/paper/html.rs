//! An exam paper as one page, without a script.

use super::{Item, Paper, PaperPiece, pieces, rule_figure, tree_figure};
use crate::trees::render::html::{escape, page, trees, with_code};

const COLUMNS: usize = 100;

impl Paper {
    pub(crate) fn html(&self) -> String {
        let mut body = format!("<p class=\"details\">{}</p>\n", escape(&self.subheading()));
        body.extend(self.opening.iter().map(item));
        for question in &self.questions {
            let label = escape(&question.label);
            let details = escape(&self.details(question));
            body += &format!(
                "<article>\n<h2>Question {label} <span class=\"details\">{details}</span></h2>\n"
            );
            body += &item(&Item::Prose(question.text.clone()));
            body.extend(question.items.iter().map(item));
            body += "</article>\n";
        }
        page(&self.heading(), include_str!("paper.css"), &body)
    }
}

fn item(item: &Item) -> String {
    let line = |text: String| format!("<p class=\"line\">{text}</p>\n");
    match item {
        Item::Prose(words) => format!("<p>{}</p>\n", with_code(words)),
        Item::Essay(words) => format!("<p class=\"line long\">{}</p>\n", boxed(words)),
        Item::Rule { name, premises, conclusion } => {
            trees(&rule_figure(name, premises, conclusion), COLUMNS, Some(boxed))
        }
        Item::Definition(lines) => {
            line(Vec::from_iter(lines.iter().map(|it| boxed(it))).join("<br>"))
        }
        Item::Answer(answer) => line(boxed(answer)),
        Item::Counterexample(program) => {
            format!("<p class=\"line long\">Counterexample: {}</p>\n", boxed(program))
        }
        Item::Tree(steps) => trees(&tree_figure(steps), COLUMNS, Some(boxed)),
    }
}

fn boxed(text: &str) -> String {
    let piece = |piece| match piece {
        PaperPiece::Given(text) => escape(text),
        PaperPiece::Empty => {
            "<span class=\"blank\" role=\"img\" aria-label=\"blank\"></span>".into()
        }
        PaperPiece::Filled(text) => format!("<mark>{}</mark>", escape(text)),
    };
    pieces(text).into_iter().map(piece).collect()
}
