//! Derivations as one self-contained page. It has no script: subtrees fold with `<details>`.

use super::parts::Parts;
use super::{Derivation, DerivationKind, Step};

/// About what a browser window holds.
const LEVELS: usize = 14;

pub(super) fn render(derivation: &Derivation, width: usize) -> String {
    let title = match derivation.kind {
        DerivationKind::Typing => "Typing derivation",
        DerivationKind::Evaluation => "Evaluation derivation",
    };
    let mut out = format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<main>\n<h1>{title}</h1>\n",
        include_str!("page.css")
    );
    for step in &derivation.steps {
        if let Some(error) = &step.error {
            out += &format!("<p class=\"error\">✗ {}</p>\n", with_code(error));
        }
    }
    let parts = Parts::new(derivation, width, LEVELS);
    for (number, &root) in parts.roots.iter().enumerate() {
        out += &format!("<section id=\"d{number}\">");
        if number > 0 {
            out += &format!("<h2>{} =</h2>", Parts::name(number));
        }
        tree(derivation, &parts, root, &mut out);
        out += "</section>\n";
    }
    out += "<dl>\n";
    for (name, meaning) in &derivation.legend {
        out += &format!("<dt>{}</dt><dd>= {}</dd>\n", escape(name), escape(meaning));
    }
    for (rule, expansion) in derivation.expansions() {
        out +=
            &format!("<dt>{rule}*</dt><dd>is derived: it stands for {}</dd>\n", escape(expansion));
    }
    out + "</dl>\n</main>\n</body>\n</html>\n"
}

fn tree(derivation: &Derivation, parts: &Parts, index: usize, out: &mut String) {
    let step = &derivation.steps[index];
    let marks = [(step.error.is_some(), " failed"), (step.is_blamed, " blamed")];
    let classes: String = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
    *out +=
        &format!("\n<div class=\"step{classes}\"><details open><summary data-step=\"{index}\">");
    *out += &judgement(derivation, step);
    *out += "</summary><div class=\"premises\">";
    for &premise in &step.premises {
        match parts.number(premise) {
            Some(number) => {
                *out += &format!(
                    "<a href=\"#d{number}\" data-step=\"{premise}\">{}</a>",
                    Parts::name(number)
                )
            }
            None => tree(derivation, parts, premise, out),
        }
    }
    let conditions: String = step
        .side_conditions()
        .map(|condition| format!("<div>{}</div>", escape(condition)))
        .collect();
    if !conditions.is_empty() {
        *out += &format!("<div class=\"conditions\">{conditions}</div>");
    }
    *out += &format!("</div></details><span class=\"rule\">{}</span></div>", escape(&step.label()));
}

fn judgement(derivation: &Derivation, step: &Step) -> String {
    format!(
        "<span class=\"context\">{}</span> ⊢ <span class=\"expression\">{}</span> {} <span class=\"result\">{}</span>",
        escape(&step.context),
        escape(&step.expression),
        derivation.relation(),
        escape(&step.short_result()),
    )
}

/// A message, with its `quoted` parts as code.
fn with_code(message: &str) -> String {
    let piece = |(index, piece)| {
        if index % 2 == 1 { format!("<code>{}</code>", escape(piece)) } else { escape(piece) }
    };
    message.split('`').enumerate().map(piece).collect()
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
