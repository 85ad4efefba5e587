//! Trees of judgements as text, LaTeX, HTML and JSON.
//!
//! `names` words the parts of judgements, `figure` the whole tree, and `layout` fits it to a page.

mod builtins;
mod excerpt;
mod expression;
mod figure;
mod html;
mod json;
mod latex;
mod layout;
mod names;
mod paper;
mod steps;
#[cfg(test)]
mod tests;
mod tex;
mod text;
mod worksheet;

pub use excerpt::Excerpt;
pub(crate) use html::escape;
pub(crate) use paper::{Item, Paper, PaperQuestion, PaperStep};
pub use steps::Step;
pub(crate) use worksheet::Phrases;

use crate::terms::{Context, Name, Term, Tree, TreeWindow};
use figure::Figure;
use names::Style;
use std::sync::Arc;
use tfae_syntax::{Dialect, Lines, Spelling, TextSize};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivationFormat {
    /// Premises above bars. A tree of more than `width` columns is split into named parts.
    Text {
        width: usize,
    },
    Latex,
    /// A tree of more than `width` columns is split into named parts.
    Html {
        width: usize,
    },
    Json,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// As the slides and exams have it: `λx:num.x`.
    Paper,
    /// As programs are typed: `(x: Number) => x`.
    Source,
}

/// The text that a tree's terms are from, and how to write them.
#[derive(Clone)]
pub(crate) struct Setting {
    pub(crate) lines: Arc<Lines>,
    pub(crate) dialect: Dialect,
    pub(crate) notation: Notation,
    /// Whether the tree is someone's claim, to be shown as it stands even where it is wrong.
    pub(crate) is_as_written: bool,
    /// The contexts that a worksheet has named, in its order.
    pub(crate) given: Arc<Vec<(Name, Context)>>,
}

impl Setting {
    /// For terms that are in no text.
    pub(crate) fn on_paper(dialect: Dialect) -> Setting {
        let lines = Arc::new(Lines::new(""));
        Setting {
            lines,
            dialect,
            notation: Notation::Paper,
            is_as_written: true,
            given: Arc::default(),
        }
    }

    /// A submission may have a term from its handout, which is in another text.
    fn written(&self, term: &Term) -> Option<&str> {
        self.lines.text().get(std::ops::Range::<usize>::from(term.range))
    }

    pub(crate) fn spelling(&self) -> &'static Spelling {
        match self.notation {
            Notation::Paper => &Spelling::PAPER,
            Notation::Source => self.dialect.language().spelling(),
        }
    }
}

pub struct Derivation {
    /// The root is first, and a step comes before its premises.
    pub steps: Vec<Step>,
    /// The name of each long context in `steps`, and what it stands for.
    pub legend: Vec<(String, String)>,
    tree: Tree,
    setting: Setting,
    /// The text that the ranges of `steps` are in.
    pub(crate) file: Arc<Lines>,
}

impl Derivation {
    /// Whether some steps are left out, because the tree is so large.
    pub fn is_folded(&self) -> bool {
        self.tree.iter().any(|it| it.is_folded)
    }
}

impl std::fmt::Debug for Derivation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Derivation")
            .field("steps", &self.steps)
            .field("legend", &self.legend)
            .finish()
    }
}

impl Derivation {
    pub(crate) fn new(tree: Tree, setting: Setting) -> Derivation {
        let (steps, legend) = steps::steps(&tree, &setting);
        Derivation { steps, legend, tree, file: setting.lines.clone(), setting }
    }

    fn figure(&self) -> Figure {
        Figure::new(&self.tree, &self.setting, Style::Page)
    }

    pub fn render(&self, format: DerivationFormat) -> String {
        match format {
            DerivationFormat::Text { width } => text::with_bars(&self.figure(), width),
            DerivationFormat::Latex => latex::render(&self.figure(), &self.setting),
            DerivationFormat::Html { width } => html::render(&self.figure(), width),
            DerivationFormat::Json => json::render(self),
        }
    }

    /// As text, with each premise indented under its conclusion.
    pub fn outline(&self) -> String {
        text::outline(&self.figure())
    }

    /// As a worksheet, or why it cannot be one. With `blanks`, that many parts are `???`, chosen by `seed`.
    pub fn worksheet(&self, blanks: usize, seed: u64) -> Result<String, &'static str> {
        worksheet::render(&self.tree, &self.setting, blanks, seed, |_| {
            crate::base::text::OPEN.into()
        })
    }

    /// The same as a sheet: each blank is `«…»`, with its answer in it.
    pub fn sheet(&self, blanks: usize, seed: u64) -> Result<String, &'static str> {
        worksheet::render(&self.tree, &self.setting, blanks, seed, |answer| format!("«{answer}»"))
    }

    /// As an exercise that has only its first line.
    pub fn unsolved(&self) -> Result<String, &'static str> {
        worksheet::unsolved(&self.tree, &self.setting)
    }

    pub(crate) fn excerpt(&self, window: &TreeWindow, cursor: Option<TextSize>) -> Excerpt {
        Excerpt::of_tree(&self.tree, &self.setting, window, cursor)
    }

    pub fn has_failed(&self) -> bool {
        self.tree.iter().any(|node| node.error.is_some())
    }
}

/// The root of `tree` with the conclusions of its premises, in a context that is just called Γ.
pub(crate) fn single_step(tree: &Tree, setting: &Setting) -> String {
    text::single_step(&Figure::new(tree, setting, Style::Hover))
}

impl Notation {
    pub fn named(name: &str) -> Option<Notation> {
        match name {
            "paper" => Some(Notation::Paper),
            "source" => Some(Notation::Source),
            _ => None,
        }
    }
}
