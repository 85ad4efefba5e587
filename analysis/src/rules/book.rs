//! Which rules a language has.
//!
//! A file of rules is made of chapters. Each starts with a line such as `/* STFAE + TRFAE | TAFAE */`,
//! which says where it applies. A rule replaces those of the same name in earlier chapters.

use super::{Block, Schema, blocks, reading};
use crate::terms::{Relation, Rule, Shape};
use std::sync::{Arc, LazyLock, OnceLock};
use tfae_syntax::{Convention, Dialect, Form, Language};

const FILES: [&str; 10] = [
    include_str!("text/tfae.rules"),
    include_str!("text/trfae.rules"),
    include_str!("text/ptfae.rules"),
    include_str!("text/arity.rules"),
    include_str!("text/tafae.rules"),
    include_str!("text/stfae.rules"),
    include_str!("text/stfae_sums.rules"),
    include_str!("text/strict.rules"),
    include_str!("text/tifae.rules"),
    include_str!("text/flang.rules"),
];

struct Chapter {
    heading: &'static str,
    text: &'static str,
    /// Its rules are found, and each is read, when that is first needed.
    rules: OnceLock<Vec<(Block, OnceLock<Arc<Schema>>)>>,
}

static CHAPTERS: LazyLock<Vec<Chapter>> = LazyLock::new(|| {
    let parts =
        FILES.iter().flat_map(|file| file.split("/* ").filter_map(|it| it.split_once(" */")));
    let chapter = |(heading, text)| Chapter { heading, text, rules: OnceLock::new() };
    parts.map(chapter).collect()
});

impl Chapter {
    fn rules(&self) -> &[(Block, OnceLock<Arc<Schema>>)] {
        self.rules
            .get_or_init(|| blocks(self.text).into_iter().map(|it| (it, OnceLock::new())).collect())
    }

    fn applies(&self, dialect: Dialect, is_strict: bool) -> bool {
        if dialect.language() == Language::Flang {
            return self.heading == "Flang";
        }
        let holds = |word| match word {
            "TFAE" => true,
            "TRFAE" => dialect.has(Form::Conditionals),
            "TAFAE" => dialect.has(Form::Enums),
            "STFAE" => dialect.has(Form::Subtyping),
            "PTFAE" => dialect.has(Form::Polymorphism),
            "TIFAE" => dialect.follows(Convention::Inference),
            "arity" => dialect.has(Form::Arity),
            "strict" => is_strict,
            _ => false,
        };
        self.heading.split(" | ").any(|sum| sum.split(" + ").all(holds))
    }

    fn name(&self, index: usize) -> &'static str {
        &self.text[self.rules()[index].0.name]
    }

    fn schema(&self, index: usize) -> Arc<Schema> {
        let read = || {
            let dialect = if self.heading == "TIFAE" {
                dialect_named("tifae+paper")
            } else {
                widest_dialect()
            };
            let rule = Rule::named(self.name(index)).expect("each rule of the text has a `Rule`");
            let schema = reading::read(self.text, &self.rules()[index].0, rule, dialect);
            Arc::new(
                schema.unwrap_or_else(|error| panic!("{}: {}", self.name(index), error.headline)),
            )
        };
        self.rules()[index].1.get_or_init(read).clone()
    }
}

fn dialect_named(name: &str) -> Dialect {
    Dialect::named(name).and_then(Result::ok).expect("it is one of the sums")
}

/// The language in which every form of a rule can be read.
pub(super) fn widest_dialect() -> Dialect {
    dialect_named("tafae+stfae+ptfae+paper")
}

/// Each rule that applies, as a chapter and a place in it.
fn in_force(dialect: Dialect, is_strict: bool) -> Vec<(&'static Chapter, usize)> {
    let mut all: Vec<(&Chapter, usize)> = Vec::new();
    for chapter in CHAPTERS.iter().filter(|it| it.applies(dialect, is_strict)) {
        let earlier = all.len();
        for index in 0..chapter.rules().len() {
            match all[..earlier].iter().position(|it| it.0.name(it.1) == chapter.name(index)) {
                Some(replaced) => all[replaced] = (chapter, index),
                None => all.push((chapter, index)),
            }
        }
    }
    all
}

/// The name and the text of each rule of `dialect`: typing first, then subtyping and evaluation.
pub(crate) fn drawings(dialect: Dialect) -> Vec<(&'static str, &'static str)> {
    let drawing = |(chapter, index): (&Chapter, usize)| {
        (chapter.name(index), &chapter.text[chapter.rules()[index].0.range])
    };
    let mut all: Vec<(&str, &str)> = in_force(dialect, false).into_iter().map(drawing).collect();
    all.sort_by_key(|(name, text)| (!name.starts_with("τ-"), text.contains('⇒')));
    all
}

#[derive(Clone)]
pub(crate) struct RuleBook {
    pub(crate) dialect: Dialect,
    pub(crate) is_strict: bool,
    pub(crate) schemas: Vec<Arc<Schema>>,
    /// The rules that a worksheet has put in place of the course's.
    pub(crate) changed: Vec<Arc<Schema>>,
    /// The book as it was before them, if there are any.
    pub(super) old: Option<Arc<RuleBook>>,
}

impl RuleBook {
    /// For a course language, or a sum of them.
    pub(crate) fn new(dialect: Dialect, is_strict: bool) -> RuleBook {
        let mut schemas: Vec<_> = in_force(dialect, is_strict)
            .into_iter()
            .map(|(chapter, index)| chapter.schema(index))
            .collect();
        schemas.sort_by_key(|it| it.rule.is_structural());
        RuleBook { dialect, is_strict, schemas, changed: Vec::new(), old: None }
    }

    /// The course's own rules.
    pub(crate) fn unchanged(&self) -> &RuleBook {
        self.old.as_deref().unwrap_or(self)
    }

    /// The rules for an expression of this shape.
    pub(crate) fn for_form(
        &self,
        relation: Relation,
        shape: Shape,
    ) -> impl Iterator<Item = &Schema> + Clone {
        let all = self.schemas.iter().map(Arc::as_ref);
        all.filter(move |it| {
            it.relation() == Some(relation) && it.shape().is_none_or(|own| own == shape)
        })
    }

    /// `relation` is `None` for subtyping.
    pub(crate) fn named(
        &self,
        relation: Option<Relation>,
        rule: Rule,
    ) -> impl Iterator<Item = &Schema> {
        self.schemas
            .iter()
            .map(Arc::as_ref)
            .filter(move |it| it.rule == rule && it.relation() == relation)
    }

    pub(crate) fn is_changed(&self, schema: &Schema) -> bool {
        self.changed.iter().any(|it| std::ptr::eq(&**it, schema))
    }
}
