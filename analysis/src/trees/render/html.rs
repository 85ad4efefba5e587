//! Derivations as one self-contained page. It has no script: subtrees fold with `<details>`.

use super::figure::{Figure, Line};
use super::layout::{Above, Layout};

/// Browsers stop nesting elements at a depth of 512, and a step takes three.
const LEVELS: usize = 150;

/// `style` is added to that of the trees.
pub(super) fn page(title: &str, style: &str, body: &str) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n\
         <title>{title}</title>\n<style>\n{}{style}</style>\n</head>\n<body>\n<main>\n<h1>{title}</h1>\n{body}</main>\n</body>\n</html>\n",
        include_str!("page.css"),
        title = escape(title)
    )
}

/// A section for each part of `figure`. With `boxed`, that sets all texts, and as there may be
/// several figures on the page, the parts are not linked.
pub(super) fn trees(figure: &Figure, width: usize, boxed: Option<fn(&str) -> String>) -> String {
    let page = Page {
        figure,
        layout: Layout::new(figure, width, LEVELS),
        steps: figure.step_numbers(),
        boxed,
    };
    let mut out = String::new();
    for (number, &root) in page.layout.roots.iter().enumerate() {
        out += &if boxed.is_some() {
            "<section>".into()
        } else {
            format!("<section id=\"d{number}\">")
        };
        if number > 0 {
            out += &format!("<h2>{} =</h2>", page.layout.name(root));
        }
        page.tree(root, &mut out);
        out += "</section>\n";
    }
    out
}

pub(super) fn render(figure: &Figure, width: usize) -> String {
    let mut out: String = figure
        .errors()
        .map(|error| format!("<p class=\"error\">✗ {}</p>\n", with_code(error)))
        .collect();
    out += &trees(figure, width, None);
    out += "<dl>\n";
    for (name, meaning) in &figure.legend {
        out += &format!("<dt>{}</dt><dd>= {}</dd>\n", escape(name), escape(meaning));
    }
    for (rule, expansion) in figure.expansions() {
        out +=
            &format!("<dt>{rule}*</dt><dd>is derived: it stands for {}</dd>\n", escape(expansion));
    }
    page(figure.title, "", &(out + "</dl>\n"))
}

struct Page<'a> {
    figure: &'a Figure,
    layout: Layout,
    steps: Vec<Option<usize>>,
    boxed: Option<fn(&str) -> String>,
}

impl Page<'_> {
    /// The attribute by which a panel finds the source of a line.
    fn step(&self, line: usize) -> String {
        self.steps[line].map(|step| format!(" data-step=\"{step}\"")).unwrap_or_default()
    }

    fn link(&self, root: usize) -> String {
        if self.boxed.is_some() {
            return self.layout.name(root) + " ";
        }
        format!(
            "<a href=\"#d{}\"{}>{}</a>",
            self.layout.number(root),
            self.step(root),
            self.layout.name(root)
        )
    }

    fn tree(&self, index: usize, out: &mut String) {
        let line = &self.figure.lines[index];
        let set = self.boxed.unwrap_or(escape);
        if self.boxed.is_some() && line.is_open_premise() {
            return *out +=
                &format!("<div class=\"conditions\"><div>{}</div></div>", set(&line.subject));
        }
        let marks = [(line.fails, " failed"), (!line.holds, " unproved")];
        let classes: String = marks.iter().filter(|mark| mark.0).map(|mark| mark.1).collect();
        *out +=
            &format!("\n<div class=\"step{classes}\"><details open><summary{}>", self.step(index));
        *out += &self.boxed.map_or_else(|| judgement(line), |set| set(&line.judgement()));
        *out += "</summary><div class=\"premises\">";
        for (_, above) in &self.layout.blocks[index].above {
            let stack: Vec<String> = match above {
                Above::Tree(premise) => {
                    self.tree(*premise, out);
                    continue;
                }
                Above::Part(root) => vec![self.link(*root)],
                Above::Notes(notes) => notes.iter().map(|note| set(note)).collect(),
                Above::Parts(rows) => {
                    rows.iter().map(|row| row.iter().map(|&it| self.link(it)).collect()).collect()
                }
            };
            *out += &format!(
                "<div class=\"conditions\"><div>{}</div></div>",
                stack.join("</div><div>")
            );
        }
        *out +=
            &format!("</div></details><span class=\"rule\">{}</span></div>", set(&line.label()));
    }
}

fn judgement(line: &Line) -> String {
    let span = |class, text: &str| format!("<span class=\"{class}\">{}</span>", escape(text));
    let context = if line.context.is_empty() {
        String::new()
    } else {
        span("context", &line.context) + " ⊢ "
    };
    format!(
        "{context}{} {} {}",
        span("expression", &line.subject),
        escape(line.relation),
        span("result", &line.result)
    )
}

/// A message, with its `quoted` parts as code.
pub(super) fn with_code(message: &str) -> String {
    let piece = |(index, piece)| {
        if index % 2 == 1 { format!("<code>{}</code>", escape(piece)) } else { escape(piece) }
    };
    message.split('`').enumerate().map(piece).collect()
}

pub(crate) fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
