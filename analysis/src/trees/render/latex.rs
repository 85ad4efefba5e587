//! Derivations as a LaTeX document. Each `prooftree` needs only `amsmath`, `amssymb` and `ebproof`.

use super::figure::Figure;
use super::layout::{Above, Layout};
use super::tex::{code, condition, mathematics, message, prose};
use super::{Notation, Setting};

/// About what an A4 page holds.
const COLUMNS: usize = 104;
const LEVELS: usize = 16;

const PREAMBLE: &str = r"\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{graphicx}
% To paste a prooftree into your own document, load these three:
\usepackage{amsmath,amssymb,ebproof}
\pagestyle{empty}
\setlength{\parindent}{0pt}
";

/// An environment that scales a tree down to the page.
pub(super) const FITTED: &str = r"\newsavebox{\tree}
\newenvironment{fitted}{\begin{lrbox}{\tree}}{\end{lrbox}\begin{center}%
  \ifdim\wd\tree>\linewidth\resizebox{\linewidth}{!}{\usebox{\tree}}\else\usebox{\tree}\fi
  \end{center}}
";

/// Sets the texts of a tree.
pub(super) trait Typesetter {
    fn judgement(&self, text: &str) -> String;
    fn condition(&self, text: &str) -> String;

    fn label(&self, text: &str) -> String {
        prose(text)
    }

    fn open_premise(&self) -> String {
        self.judgement(crate::base::text::OPEN)
    }
}

impl Typesetter for Setting {
    fn judgement(&self, text: &str) -> String {
        match self.notation {
            Notation::Paper => mathematics(text, self.dialect),
            Notation::Source => code(text),
        }
    }

    fn condition(&self, text: &str) -> String {
        match self.notation {
            Notation::Paper => condition(text, self.dialect),
            Notation::Source => code(text),
        }
    }
}

/// A `prooftree` for each part of `figure`.
pub(super) fn trees(figure: &Figure, typesetter: &dyn Typesetter, columns: usize) -> String {
    let document = TreeWriter { figure, layout: Layout::new(figure, columns, LEVELS), typesetter };
    let mut out = String::new();
    for &root in &document.layout.roots {
        out += "\n\\begin{fitted}\n";
        if root > 0 {
            out += &format!("${} =$\n", document.reference(root));
        }
        out += "\\begin{prooftree}\n";
        document.tree(root, &mut out);
        out += "\\end{prooftree}\n\\end{fitted}\n";
    }
    out
}

pub(super) fn render(figure: &Figure, setting: &Setting) -> String {
    let mut out = format!(
        "{PREAMBLE}{FITTED}\\begin{{document}}\n\\small\\raggedright\n{}",
        trees(figure, setting, COLUMNS)
    );
    let errors = figure.errors().map(|error| message(&format!("✗ {error}")));
    let legend = figure.legend.iter().map(|(name, meaning)| match setting.notation {
        // TeX does not break a formula at a comma by itself.
        Notation::Paper => format!(
            "${}$",
            setting.judgement(&format!("{name} = {meaning}")).replace(", ", ",\\allowbreak ")
        ),
        Notation::Source => code(&format!("{name} = {meaning}")),
    });
    let derived = |(rule, expansion)| {
        format!("* {} is derived: it stands for {}", prose(rule), code(expansion))
    };
    for line in errors.chain(legend).chain(figure.expansions().into_iter().map(derived)) {
        out += &format!("\n{line}\n");
    }
    out + "\n\\end{document}\n"
}

struct TreeWriter<'a> {
    figure: &'a Figure,
    layout: Layout,
    typesetter: &'a dyn Typesetter,
}

impl TreeWriter<'_> {
    fn reference(&self, root: usize) -> String {
        format!("\\mathcal{{D}}_{{{}}}", self.layout.number(root))
    }

    fn tree(&self, index: usize, out: &mut String) {
        let line = &self.figure.lines[index];
        let above = &self.layout.blocks[index].above;
        if line.is_open_premise() {
            return *out += &format!("  \\hypo{{{}}}\n", self.typesetter.open_premise());
        }
        let references = |row: &Vec<usize>| {
            Vec::from_iter(row.iter().map(|&it| self.reference(it))).join("\\quad ")
        };
        for (_, above) in above {
            let rows: Vec<String> = match above {
                Above::Tree(premise) => {
                    self.tree(*premise, out);
                    continue;
                }
                Above::Part(root) => vec![self.reference(*root)],
                Above::Notes(notes) => {
                    notes.iter().map(|note| self.typesetter.condition(note)).collect()
                }
                Above::Parts(rows) => rows.iter().map(references).collect(),
            };
            *out += &format!("  \\hypo{{{}}}\n", stacked(&rows));
        }
        *out += &format!(
            "  \\infer{{{}}}[{}]{{{}}}\n",
            above.len(),
            self.typesetter.label(&line.label()),
            self.typesetter.judgement(&line.judgement())
        );
    }
}

fn stacked(rows: &[String]) -> String {
    match rows {
        [only] => only.clone(),
        // Without the braces, a row that starts with `[` would be read as an argument of `\\`.
        _ => format!(
            "\\begin{{array}}[b]{{@{{}}c@{{}}}}\n    {}\n  \\end{{array}}",
            rows.join(" \\\\{}\n    ")
        ),
    }
}
