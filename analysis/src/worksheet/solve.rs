//! Works out what a judgement of a worksheet should say.
//!
//! The solver does that, by the file's rules. TIFAE's rules cannot run, so there the checker does.

use super::divide::Reading;
use super::{Section, Worksheet};
use crate::base::Budget;
use crate::base::report::{Code, Diagnostic, Severity};
use crate::base::with_stack;
use crate::program::Program;
use crate::program::check::Assumptions;
use crate::program::diagnostics::all_diagnostics;
use crate::rules::{Engine, Proof};
use crate::run::Ending;
use crate::terms::{Context, Entry, Judgement, Relation, Term, Tree, Type, TypeKind};
use crate::trees::derive;
use crate::trees::render::{Derivation, Notation, Phrases, Setting};
use std::sync::Arc;
use tfae_syntax::{Convention, Dialect, Lines};

/// The steps of a run that is an answer. The small bound finds most endless runs at once.
const RUN_BOUNDS: [u64; 2] = [10_000, 2_000_000];
/// What checking a byte of a program costs, in the steps of a budget.
const STEPS_PER_BYTE: u64 = 10;

impl Section {
    /// The type of `term`, if it has one; or why that is not known.
    pub(super) fn type_of(
        &self,
        engine: &mut Engine,
        context: &Context,
        term: &Term,
    ) -> Result<Option<Type>, &'static str> {
        if !self.setting.dialect.follows(Convention::Inference) {
            return Ok(engine.result(Relation::Typing, context, term).map(|it| it.ty()));
        }
        let program = self.checked(context, term, None).ok_or("its context is open")?;
        let errors = Vec::from_iter(
            all_diagnostics(&program).iter().filter(|it| it.severity() == Severity::Error),
        );
        let root = derive::typing_under(&program, context, self.setting.spelling(), &[])
            .into_iter()
            .next();
        match root.as_ref().and_then(|it| it.judgement.parts()).map(|it| it.3.ty()) {
            _ if !engine.spend_many(STEPS_PER_BYTE * program.text().len() as u64)
                || errors
                    .iter()
                    .any(|it| matches!(it.code, Code::TooDeep | Code::TypeTooLarge)) =>
            {
                Err("its type is too large")
            }
            _ if !errors.is_empty() => Ok(None),
            Some(ty) if !ty.contains(|it| matches!(it, TypeKind::Unknown | TypeKind::Elided)) => {
                Ok(Some(ty))
            }
            Some(_) | None => Err("its type is too large"),
        }
    }

    /// How the unchecked run of `term` ends.
    pub(super) fn ending_of(&self, engine: &mut Engine, env: &Context, term: &Term) -> Ending {
        for steps in RUN_BOUNDS {
            let budget = Budget {
                steps: steps.min(engine.budget().steps),
                memory: Budget::LIVE.memory,
                ..engine.budget()
            };
            let (ending, taken) =
                Ending::of(self.setting.dialect, &self.definitions, env, term, budget);
            if !engine.spend_many(taken) || !matches!(ending, Ending::NotKnown) {
                return ending;
            }
        }
        Ending::NotKnown
    }

    /// A derivation for the context and the expression of `judgement`. Its own result counts only where several are right.
    pub(super) fn proof(&self, judgement: &Judgement, budget: Budget) -> Option<Proof> {
        match judgement {
            Judgement::Typing(..) if self.setting.dialect.follows(Convention::Inference) => {
                let (tree, _) = self.drawn(judgement, Notation::Paper, budget)?;
                (tree[0].holds && !tree.iter().any(|it| it.is_folded)).then(|| proof_at(&tree, 0))
            }
            _ if judgement.context().is_some_and(|it| self.entries(it).is_none()) => None,
            _ => self.engine(budget).proof(judgement),
        }
    }

    /// `term` as a program that is checked under `context`. `None` if that is open.
    fn checked(&self, context: &Context, term: &Term, result: Option<Type>) -> Option<Program> {
        let assumptions = Assumptions { entries: self.entries(context)?, result, subtyping: None };
        let text = if !self.named_terms.is_empty() {
            Phrases::new(&self.setting).term(term)
        } else {
            self.code[term.range].into()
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
                derive::evaluation_in(dialect, &self.definitions, env, term, budget).ok()?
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

    /// The entries of `context`, outermost first. `None` if it is left open.
    fn entries(&self, context: &Context) -> Option<Vec<Entry>> {
        let mut entries: Vec<Entry> =
            context.links_through(&self.definitions).flat_map(Context::own_entries).collect();
        entries.reverse();
        (!entries.iter().any(|entry| matches!(entry, Entry::Elided))).then_some(entries)
    }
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
    let mut code = text.to_owned();
    super::spellings::prose(text)
        .comments
        .into_iter()
        .for_each(|it| super::spellings::blank_out(&mut code, it));
    let code = code.replace("||", "");
    if dialect.on_paper().is_err()
        || !["⊢", "|-", "<:", ":>"].iter().any(|mark| code.contains(mark))
    {
        return None;
    }
    let relation = if evaluates { Relation::Evaluation } else { Relation::Typing };
    let reading = Reading { dialect: Some(dialect), query: Some(relation), ..Reading::default() };
    let worksheet = Worksheet::read(Arc::new(Lines::new(text)), reading);
    if !worksheet.diagnostics.is_empty() {
        return Some(Err(worksheet.diagnostics));
    }
    let section = &worksheet.sections[0];
    let notation =
        notation.filter(|_| section.named_terms.is_empty()).unwrap_or(section.setting.notation);
    let (tree, setting) = section.drawn(&section.steps.first()?.judgement, notation, budget)?;
    Some(Ok(Derivation::new(tree, Setting { is_as_written: false, ..setting })))
}
