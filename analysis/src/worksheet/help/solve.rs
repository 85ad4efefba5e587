//! Works out what a judgement of a worksheet should say.
//!
//! The solver does that, by the file's rules. TIFAE's rules cannot run, so there the checker does.

use crate::base::report::Diagnostic;
use crate::base::{Budget, with_stack};
use crate::program::Program;
use crate::program::check::Assumptions;
use crate::program::diagnostics::all_diagnostics;
use crate::rules::Proof;
use crate::rules::notation::spelled_for_parser;
use crate::terms::{Context, Entry, Judgement, Node, Relation, Term, Tree, TreeBuilder, Type};
use crate::trees::derive;
use crate::trees::render::{Derivation, Notation, Phrases, Setting};
use crate::worksheet::kernel::assumed;
use crate::worksheet::{Purpose, Section, Worksheet};
use std::sync::Arc;
use tfae_syntax::worksheet::{self, Kind};
use tfae_syntax::{Convention, Dialect, Lines};

impl Section {
    /// A derivation for the context and the expression of `judgement`. Its own result counts only where several are right.
    pub(crate) fn proof(&self, judgement: &Judgement, budget: Budget) -> Option<Proof> {
        match judgement {
            Judgement::Typing(..) if self.setting.dialect.follows(Convention::Inference) => {
                let (tree, _) = self.drawn(judgement, Notation::Paper, budget)?;
                (tree[0].holds && !tree.iter().any(|it| it.is_folded)).then(|| proof_at(&tree, 0))
            }
            _ if judgement.context().is_some_and(|it| self.entries(it).is_none()) => None,
            _ => self.engine(budget).proof(judgement),
        }
    }

    /// The entries of `context`, outermost first. `None` if it is left open.
    fn entries(&self, context: &Context) -> Option<Vec<Entry>> {
        assumed(&mut self.engine(Budget::LIVE), context)
    }

    /// `term` as a program that is checked under `context`. `None` if that is open.
    fn checked(&self, context: &Context, term: &Term, result: Option<Type>) -> Option<Program> {
        let assumptions = Assumptions { entries: self.entries(context)?, result, subtyping: None };
        let text = if self.has_named_terms {
            Phrases::new(&self.setting).term(term)
        } else {
            let written = &self.text()[term.range];
            let tree = worksheet::Tree::new(written);
            spelled_for_parser(written, tree.signs_in(tree.root().range())).into()
        };
        Some(Program::under(&text, self.setting.dialect, &assumptions))
    }

    /// The tree that the checker or the interpreter draws. Unlike a proof, it may show a step that fails.
    fn drawn(
        &self,
        judgement: &Judgement,
        notation: Notation,
        budget: Budget,
    ) -> Option<(Tree, Setting)> {
        let mut setting = Setting { notation, ..self.setting.clone() };
        let dialect = self.setting.dialect;
        let tree = match judgement {
            Judgement::Typing(context, term, ty) => {
                let program =
                    self.checked(context, term, Some(ty.clone()).filter(|it| !it.is_open()))?;
                setting.lines = program.lines.clone();
                derive::typing_under(
                    &program,
                    context,
                    setting.spelling(),
                    all_diagnostics(&program),
                )
            }
            Judgement::Evaluation(env, term, _) => {
                self.entries(env)?;
                derive::evaluation_in(dialect, &self.glossary.contexts, env, term, budget).ok()?
            }
            Judgement::Subtyping(sub, sup) => {
                let assumptions = Assumptions {
                    subtyping: Some((sub.clone(), sup.clone())),
                    ..Assumptions::default()
                };
                derive::subtyping(
                    &Program::under("0", dialect, &assumptions).model,
                    setting.spelling(),
                )
            }
            Judgement::Condition(_) | Judgement::Open => return None,
        };
        (!tree.is_empty()).then_some((tree, setting))
    }
}

pub(super) fn tree_of(proof: &Proof) -> Tree {
    let mut tree = TreeBuilder::of_height(usize::MAX);
    let mut pending = vec![(proof, 0)];
    while let Some((proof, depth)) = pending.pop() {
        if tree.add_at(depth, || Node::new(proof.judgement.clone(), proof.rule, true)) {
            pending.extend(proof.premises.iter().rev().map(|it| (it, depth + 1)));
        }
    }
    tree.finish()
}

fn proof_at(tree: &Tree, index: usize) -> Proof {
    let premises =
        tree[index].premises.iter().map(|&it| with_stack(|| proof_at(tree, it))).collect();
    Proof { judgement: tree[index].judgement.clone(), rule: tree[index].rule, premises }
}

/// The tree for a text such as `[x: num] ⊢ x + 1` or `{a: ⊥} <: {}`, or what is wrong with that.
/// `None` if the text is no such query.
pub(crate) fn answer_query(
    text: &str,
    dialect: Dialect,
    evaluates: bool,
    notation: Option<Notation>,
    budget: Budget,
) -> Option<Result<Derivation, Vec<Diagnostic>>> {
    let tree = worksheet::Tree::new(text);
    let mut kinds = tree.signs_in(tree.root().range()).iter().map(|it| it.kind);
    if dialect.on_paper().is_err()
        || !kinds.any(|it| matches!(it, Kind::Turnstile | Kind::Subtype | Kind::Supertype))
    {
        return None;
    }
    let relation = if evaluates { Relation::Evaluation } else { Relation::Typing };
    let worksheet =
        Worksheet::unmarked(Arc::new(Lines::new(text)), Some(dialect), Purpose::Query(relation));
    if !worksheet.diagnostics.is_empty() {
        return Some(Err(worksheet.diagnostics));
    }
    let section = &worksheet.sections[0];
    let notation =
        notation.filter(|_| !section.has_named_terms).unwrap_or(section.setting.notation);
    let (tree, setting) = section.drawn(&section.steps.first()?.judgement, notation, budget)?;
    Some(Ok(Derivation::new(tree, Setting { is_as_written: false, ..setting })))
}
