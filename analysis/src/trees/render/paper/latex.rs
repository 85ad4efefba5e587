//! An exam paper as a LaTeX document.

use super::{Item, OPEN, Paper, PaperPiece, pieces, rule_figure, tree_figure};
use crate::trees::render::latex::{FITTED, Typesetter, trees};
use crate::trees::render::tex::{condition, mathematics, needs_unicode_engine, prose, text};
use tfae_syntax::Dialect;

const PACKAGES: &str = r"\documentclass[a4paper,11pt]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,ebproof,graphicx,xcolor}
";

/// It takes the first font that is installed.
const UNICODE: &str = r"% This text has Hangul or other letters beyond ASCII. Compile it with xelatex.
\usepackage{fontspec}
\tracinglostchars=2
\newcommand{\tryfont}[1]{\ifdefined\hangulfont\else\IfFontExistsTF{#1}{\newfontfamily\hangulfont{#1}}{}\fi}
\tryfont{Noto Serif CJK KR}\tryfont{Noto Sans CJK KR}\tryfont{NanumMyeongjo}\tryfont{NanumGothic}
\tryfont{UnBatang}\tryfont{Malgun Gothic}\tryfont{Apple SD Gothic Neo}
\newcommand{\hangul}[1]{\ifdefined\hangulfont{\hangulfont#1}\else
  \PackageError{sheet}{No Korean font was found}{Install NanumGothic or Noto Sans CJK KR.}\fi}
";

const MACROS: &str = r"% Each question says how much room its longest answer needs. All its boxes get that room.
\newlength{\answerwidth}\newlength{\answerheight}
\newcommand{\room}[2]{\setlength{\answerwidth}{#1}\setlength{\answerheight}{#2}}
\room{32mm}{24mm}
\newcommand{\emptybox}[2]{\fbox{\rule[-2mm]{0pt}{#2}\hspace{#1}}}
\newcommand{\blank}{\,\emptybox{\answerwidth}{6mm}\,}
\newcommand{\blankline}{\emptybox{115mm}{12mm}}
\newcommand{\blankpremise}{\emptybox{\dimexpr\answerheight*2/3+32mm}{\answerheight}}
\newcommand{\blanktree}{\emptybox{150mm}{\dimexpr\answerheight+18mm}}
\newcommand{\filled}[1]{\,\fcolorbox{blue!60!black}{blue!4}{\color{blue!60!black}$#1$}\,}
% It starts a new page if it does not fit on this one, unless it is longer than a page.
\newsavebox{\questionbox}
\newenvironment{question}{\par\setbox\questionbox=\vbox\bgroup}{\par\egroup\bigskip
  \ifdim\ht\questionbox>.9\textheight\unvbox\questionbox\else\box\questionbox\fi}
\setlength{\parindent}{0pt}
\setlength{\parskip}{8pt}
\setlength{\lineskip}{4pt}
\setlength{\lineskiplimit}{3pt}
\raggedbottom
\begin{document}
\raggedright
";

/// The room that handwriting takes for a character, and for a step of a tree.
const CHARACTER_MM: usize = 3;
const STEP_MM: usize = 8;

/// The columns that a page holds. A box is wider than its `???`, so trees may still be scaled.
const COLUMNS: usize = 110;

impl Paper {
    pub(crate) fn latex(&self) -> String {
        let mut body = format!(
            "\\begin{{center}}\n{{\\Large\\bfseries {}}}\\par {}\n\\end{{center}}\n",
            text(&self.heading()),
            prose(&self.subheading())
        );
        if !self.is_key {
            body += "Name: \\rule{65mm}{.4pt}\\hfill Student number: \\rule{45mm}{.4pt}\n";
        }
        body.extend(self.opening.iter().map(|it| Boxes(self.dialect).item(it)));
        for question in &self.questions {
            body += &format!(
                "\n\\begin{{question}}\\room{{{}mm}}{{{}mm}}\n\\textbf{{Question {}}} {} {}\n",
                (question.widest * CHARACTER_MM).clamp(32, 140),
                (question.tallest * STEP_MM).clamp(24, 170),
                text(&question.label),
                prose(&self.details(question)),
                text(&question.text)
            );
            body.extend(question.items.iter().map(|it| Boxes(question.dialect).item(it)));
            body += "\\end{question}\n";
        }
        let fonts = if needs_unicode_engine(&body) { UNICODE } else { "" };
        format!("{PACKAGES}{fonts}{FITTED}{MACROS}{body}\n\\end{{document}}\n")
    }
}

/// Sets judgements with their boxes.
struct Boxes(Dialect);

impl Boxes {
    fn item(&self, item: &Item) -> String {
        // TeX does not break a formula at these by itself.
        let line = |it: &str| {
            format!(
                "${}$",
                self.judgement(it)
                    .replace(";\\;", ";\\;\\allowbreak ")
                    .replace(", ", ",\\allowbreak ")
            )
        };
        let indented = |it: String| format!("\n{{\\leftskip=3em\\hspace*{{-1.5em}}{it}\\par}}\n");
        match item {
            Item::Prose(words) => format!("\n{}\n", text(words)),
            Item::Essay(words) => {
                let piece = |piece| match piece {
                    PaperPiece::Given(words) => text(words),
                    PaperPiece::Empty => "\\par\\blanktree\\par ".into(),
                    PaperPiece::Filled(words) => {
                        format!("{{\\color{{blue!60!black}}{}}}", text(words))
                    }
                };
                format!("\n{}\n", String::from_iter(pieces(words).into_iter().map(piece)))
            }
            Item::Rule { name, premises, conclusion } => {
                trees(&rule_figure(name, premises, conclusion), self, COLUMNS)
            }
            Item::Definition(lines) => {
                indented(Vec::from_iter(lines.iter().map(|it| line(it))).join("\\newline\n"))
            }
            Item::Answer(answer) => indented(line(answer)),
            Item::Counterexample(program) if program == OPEN => {
                indented("Counterexample: \\blankline".into())
            }
            Item::Counterexample(program) => indented(format!("Counterexample: {}", line(program))),
            Item::Tree(steps) => {
                let set = trees(&tree_figure(steps), self, COLUMNS);
                let is_all_to_do = matches!(&steps[..], [_, only] if only.text == OPEN);
                if is_all_to_do { set.replace("\\blankpremise", "\\blanktree") } else { set }
            }
        }
    }

    fn boxed(&self, text: &str, set: impl Fn(&str) -> String) -> String {
        let piece = |piece| match piece {
            PaperPiece::Given(text) => set(text),
            PaperPiece::Empty => "\\blank ".into(),
            PaperPiece::Filled(text) => format!("\\filled{{{}}}", set(text)),
        };
        pieces(text).into_iter().map(piece).collect()
    }
}

impl Typesetter for Boxes {
    fn judgement(&self, text: &str) -> String {
        self.boxed(text, |it| mathematics(it, self.0))
    }

    /// Tabs stand between the premises of a rule.
    fn condition(&self, text: &str) -> String {
        Vec::from_iter(text.split('\t').map(|it| self.boxed(it, |it| condition(it, self.0))))
            .join("\\qquad ")
    }

    fn label(&self, text: &str) -> String {
        format!("${}$", self.boxed(text, prose))
    }

    fn open_premise(&self) -> String {
        "\\blankpremise".into()
    }
}
