//! The type of an expression, and the end of its run.
//!
//! The solver finds a type, by the file's rules. TIFAE's rules cannot run, so there the checker does.

use super::Kernel;
use crate::base::Budget;
use crate::base::report::{Code, Severity};
use crate::program::Program;
use crate::program::check::Assumptions;
use crate::program::diagnostics::all_diagnostics;
use crate::rules::Engine;
use crate::run::Ending;
use crate::terms::{Context, Entry, Name, Relation, Term, TermKind, Thing, Type, TypeKind};
use crate::trees::derive;
use crate::trees::render::{Phrases, Setting};
use std::collections::BTreeSet;
use tfae_syntax::Convention;

/// The steps of a run that is an answer. The small bound finds most endless runs at once.
const RUN_BOUNDS: [u64; 2] = [10_000, 2_000_000];
/// What the checker costs for a byte of a program, or an entry of its context, in the steps of a budget.
const STEPS_TO_CHECK: u64 = 30;
const TOO_LARGE: &str = "its type is too large";

/// The entries of `context`, outermost first. `None` if it is left open.
pub(crate) fn assumed(engine: &mut Engine, context: &Context) -> Option<Vec<Entry>> {
    let links = context.links_through(engine.definitions);
    let mut entries = Vec::from_iter(
        links.take_while(|_| engine.spend_many(STEPS_TO_CHECK)).flat_map(Context::own_entries),
    );
    entries.reverse();
    let is_whole = !engine.is_exhausted() && !entries.iter().any(|it| matches!(it, Entry::Elided));
    is_whole.then_some(entries)
}

impl Kernel<'_> {
    /// The type of `term`, if it has one; or why that is not known.
    pub(crate) fn type_of(
        &mut self,
        context: &Context,
        term: &Term,
    ) -> Result<Option<Type>, &'static str> {
        if self.engine.dialect.follows(Convention::Inference) {
            return self.inferred_type(context, term);
        }
        Ok(self.engine.result(Relation::Typing, context, term).map(|it| it.ty()))
    }

    fn inferred_type(
        &mut self,
        context: &Context,
        term: &Term,
    ) -> Result<Option<Type>, &'static str> {
        let entries = self.entries_for(context, term).ok_or(TOO_LARGE)?;
        let setting = Setting::on_paper(self.engine.dialect);
        let text = Phrases::new(&setting).term(term);
        if !self.engine.spend_many(STEPS_TO_CHECK * text.len() as u64) {
            return Err(TOO_LARGE);
        }
        let context = Context::default().with_all(entries.iter().cloned());
        let program = Program::under(
            &text,
            setting.dialect,
            &Assumptions { entries, ..Assumptions::default() },
        );
        let errors = Vec::from_iter(
            all_diagnostics(&program).iter().filter(|it| it.severity() == Severity::Error),
        );
        let is_no_verdict =
            |code: Code| matches!(code, Code::TooDeep | Code::TypeTooLarge | Code::FileTooLarge);
        if errors.iter().any(|it| is_no_verdict(it.code)) || text.contains('…') {
            return Err(TOO_LARGE);
        } else if !errors.is_empty() {
            return Ok(None);
        }
        let tree = derive::typing_under(&program, &context, setting.spelling(), &[]);
        let ty = tree.first().and_then(|it| it.judgement.parts()).map(|it| it.3.ty());
        let is_whole =
            |ty: &Type| !ty.contains(|it| matches!(it, TypeKind::Unknown | TypeKind::Elided));
        ty.filter(is_whole).map(Some).ok_or(TOO_LARGE)
    }

    /// The entries that the type of `term` can depend on. Unless `context` fixes a type variable,
    /// those are the ones that it names.
    fn entries_for(&mut self, context: &Context, term: &Term) -> Option<Vec<Entry>> {
        if !self.engine.free_in(context).is_empty() {
            return assumed(&mut self.engine, context);
        }
        let mut names = BTreeSet::<Name>::new();
        let is_cut_short = Thing::from(term).contains(&mut |part| {
            if let Thing::Term(term) = part
                && let TermKind::Name(name) = &term.kind
            {
                names.insert(name.clone());
            }
            !self.engine.spend()
        });
        (!is_cut_short).then(|| {
            names.iter().filter_map(|it| self.engine.look_up(context, (it, false))).collect()
        })
    }

    /// How the unchecked run of `term` ends.
    pub(crate) fn ending_of(&mut self, env: &Context, term: &Term) -> Ending {
        for steps in RUN_BOUNDS {
            let left = self.engine.budget();
            let budget =
                Budget { steps: steps.min(left.steps), memory: Budget::LIVE.memory, ..left };
            let (ending, taken) = Ending::within(
                self.engine.dialect,
                self.engine.definitions,
                env,
                term,
                budget,
                left.steps,
            );
            if !self.engine.spend_many(taken) || !matches!(ending, Ending::NotKnown) {
                return ending;
            }
        }
        Ending::NotKnown
    }
}
