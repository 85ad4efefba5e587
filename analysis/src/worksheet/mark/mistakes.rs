//! Names the known mistake that gives just this wrong answer or step. If two give it, neither is named.

use crate::base::Budget;
use crate::base::report::Diagnostic;
use crate::rules::mistakes::{About, Misremembered};
use crate::rules::{Annotations, Engine, Mistake, RuleBook};
use crate::run::Ending;
use crate::terms::{Context, Judgement, Relation, Term, Thing, Type, TypeKind, ValueKind};
use crate::worksheet::Section;
use crate::worksheet::kernel::{Assertion, Doubt, Kernel, Order, Run, Statement};
use strum::VariantArray;
use tfae_syntax::{Convention, Form};

/// The steps for trying one mistake, which are enough for anything that is worked out by hand.
const STEPS: u64 = 30_000;
/// The most parts of a line that mistakes are tried on.
const LARGEST: usize = 1_000;
/// For how many wrong lines of a section a mistake is looked for.
pub(super) const NAMED: usize = 20;

fn only(mut mistakes: impl Iterator<Item = Mistake>) -> Option<Mistake> {
    mistakes.next().filter(|_| mistakes.next().is_none())
}

/// `error`, with the words for `mistake` after `headline`.
pub(super) fn naming(error: Diagnostic, headline: &str, mistake: Mistake) -> Diagnostic {
    let entry = mistake.entry();
    let headline =
        format!("{headline}. It would be right if {}. But {}.", entry.belief, entry.truth);
    Diagnostic { headline, mistake: Some(entry.belief), ..error }
}

fn is_small(things: impl IntoIterator<Item = Thing>) -> bool {
    let mut parts = 0..LARGEST;
    !things.into_iter().any(|it| it.contains(&mut |_| parts.next().is_none()))
}

impl Section {
    pub(super) fn mistake_in_answer(&self, assertion: &Assertion) -> Option<Mistake> {
        only(self.verdicts_by_mistakes(&assertion.statement).filter(|it| it.1).map(|it| it.0))
    }

    /// The mistakes by which the right `statement` would be wrong.
    pub(crate) fn traps_in(&self, statement: &Statement) -> Vec<Mistake> {
        self.verdicts_by_mistakes(statement).filter(|it| !it.1).map(|it| it.0).collect()
    }

    pub(super) fn mistake_in_step(&self, index: usize) -> Option<Mistake> {
        let step = &self.steps[index];
        let premises = Vec::from_iter(step.premises.iter().map(|&it| &*self.steps[it].judgement));
        let mut kernel = self.kernel(Budget { steps: STEPS, ..Budget::FULL });
        if step.inference.is_some()
            || !self.book.changed.is_empty()
            || !premises.iter().chain([&&*step.judgement]).all(|it| kernel.is_closed(it))
        {
            return None;
        }
        if let (Judgement::Subtyping(sub, sup), []) = (&*step.judgement, &premises[..]) {
            let statement = Statement::Order([sub.clone(), sup.clone()], Order::Subtype);
            let is_false = !kernel.engine.is_subtype(sub, sup);
            return self
                .mistake_in_answer(&Assertion { statement, is_by_old_rules: false })
                .filter(|_| is_false);
        }
        let gives_it = |mistake: &Mistake| {
            let book = mistake.book(&self.book);
            let changes_operation =
                matches!(mistake.entry().misremembered, [Misremembered::Operation]);
            (book.is_some() || changes_operation) && {
                let mut engine = self.engine_with(*mistake, book.as_deref().unwrap_or(&self.book));
                let verdict = engine.judge(&step.judgement, None, &premises);
                verdict.flaw.is_none() && !verdict.asks_more && !engine.is_exhausted()
            }
        };
        only(Mistake::VARIANTS.iter().copied().filter(gives_it))
    }

    fn engine_with<'a>(&'a self, mistake: Mistake, book: &'a RuleBook) -> Engine<'a> {
        let mut engine =
            Engine::new(book, &self.glossary.contexts, Budget { steps: STEPS, ..Budget::FULL });
        engine.mistake = Some(mistake);
        engine
    }

    /// Each mistake that bears on `statement`, and whether that would be right by it.
    fn verdicts_by_mistakes<'s>(
        &'s self,
        statement: &'s Statement,
    ) -> impl Iterator<Item = (Mistake, bool)> {
        let infers = self.setting.dialect.follows(Convention::Inference);
        let (about, things) = match statement {
            Statement::Typing(_, term, _) => {
                (Some(if infers { About::InferredType } else { About::Typing }), vec![term.into()])
            }
            Statement::Run(_, term, _) => (Some(About::Run), vec![term.into()]),
            Statement::Order(types, _) => {
                (Some(About::Order), types.iter().map(Thing::from).collect())
            }
            Statement::Bound { of, .. } => {
                (Some(About::Bound), of.iter().map(Thing::from).collect())
            }
            Statement::Unification(_) => (Some(About::Unification), Vec::new()),
            Statement::Counterexample(_) => (None, Vec::new()),
        };
        let about = about.filter(|_| self.book.changed.is_empty() && is_small(things));
        let has_subtyping = self.setting.dialect.has(Form::Subtyping);
        let bears = move |it: &Mistake| {
            let own = it.entry().about;
            about.is_some_and(|it| own.contains(&it))
                && (has_subtyping || !own.contains(&About::Bound))
        };
        Mistake::VARIANTS
            .iter()
            .copied()
            .filter(bears)
            .filter_map(|it| Some((it, self.holds_by(it, statement)?)))
    }

    /// `None` if the mistake gives no answer here.
    fn holds_by(&self, mistake: Mistake, statement: &Statement) -> Option<bool> {
        let book = mistake.book(&self.book);
        let mut kernel =
            Kernel::new(self.engine_with(mistake, book.as_deref().unwrap_or(&self.book)));
        let empty = Context::default();
        let holds = match (mistake, statement) {
            (Mistake::UntypedProgramCannotRun, Statement::Run(env, term, claimed)) => {
                let is_untyped = env.is_empty()
                    && kernel.can_be_typed(term)
                    && kernel.type_of(&empty, term).ok()?.is_none();
                is_untyped.then_some(matches!(claimed, Run::Error))
            }
            (Mistake::TypedProgramMustGiveValue, Statement::Typing(context, term, claimed)) => {
                let is_typed = context.is_empty() && kernel.type_of(&empty, term).ok()?.is_some();
                (is_typed
                    && matches!(kernel.ending_of(&empty, term), Ending::Error(_) | Ending::Endless))
                .then_some(claimed.is_none())
            }
            (Mistake::UnlikeTypesHaveNoJoin, Statement::Bound { is_join, of, result }) => {
                let is_extreme = |ty: &Type| matches!(**ty, TypeKind::Top | TypeKind::Bot);
                (is_extreme(&kernel.engine.bound(*is_join, &of[0], &of[1]))
                    && !of.iter().any(is_extreme))
                .then_some(result.is_none())
            }
            // The interpreter cannot be given other rules, but the solver can.
            (_, Statement::Run(env, term, claimed)) => {
                Some(runs_as(&mut kernel.engine, env, term, claimed))
            }
            _ => {
                let statement = as_read(mistake, &mut kernel.engine, statement)?;
                match kernel.check(&Assertion { statement, is_by_old_rules: false }) {
                    Ok(_) => Some(true),
                    Err(Doubt::Wrong(_)) => Some(false),
                    Err(Doubt::Open | Doubt::NotKnown(_)) => None,
                }
            }
        };
        holds.filter(|_| !kernel.engine.is_exhausted())
    }
}

fn runs_as(engine: &mut Engine, env: &Context, term: &Term, claimed: &Run) -> bool {
    match (engine.result(Relation::Evaluation, env, term).map(|it| it.value()), claimed) {
        (Some(value), Run::Value(claimed)) => engine.same_value(&value, claimed),
        (Some(value), Run::Closure) => matches!(*value, ValueKind::Closure(..)),
        (found, Run::Error) => found.is_none(),
        _ => false,
    }
}

/// `None` if it has no part that the mistake reads in another way.
fn as_read(mistake: Mistake, engine: &mut Engine, statement: &Statement) -> Option<Statement> {
    let mut read = statement.clone();
    for change in mistake.entry().misremembered {
        match (change, &mut read) {
            (Misremembered::Types(change), Statement::Order(types, _)) => {
                *types = types.each_ref().map(change)
            }
            (Misremembered::Types(change), Statement::Bound { of, result, .. }) => {
                *of = of.each_ref().map(change);
                *result = result.as_ref().map(change);
            }
            (Misremembered::Program(change), Statement::Typing(_, term, _)) => {
                let changed = change(engine, term);
                if engine.same_term(term, &changed, Annotations::Count) {
                    return None;
                }
                *term = changed;
            }
            _ => {}
        }
    }
    Some(read)
}
