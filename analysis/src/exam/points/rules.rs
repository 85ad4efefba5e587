//! The points for a rule that a student has written in the place of the key's.

use super::{Credit, Loss};
use crate::base::Budget;
use crate::base::text::{HOVER, shorten};
use crate::rules::search::{Difference, difference};
use crate::rules::{Block, Engine, RuleBook};
use crate::terms::Type;
use crate::trees::render::{Phrases, Setting};
use crate::worksheet::Section;
use crate::worksheet::kernel::{Doubt, Kernel};

/// How many programs are built from each of the two rules. The manual states it.
const PROGRAMS: u64 = 3_000;
const NO_PROOF: &str = "the rule is not the key's, but no program was found that tells them apart";

/// `block` is in `text`. The other rules stay the key's.
pub(super) fn credit(key: &Section, text: &str, block: &Block, budget: Budget) -> Credit {
    let lost = |loss, lesson: String| Credit { lesson: Some(lesson), ..Credit::lost(loss) };
    if block.is_open() {
        return Credit::lost(Loss::Open);
    }
    let book = match key.book.with_other_change(text, block) {
        Ok(book) => book,
        // A rule that is read but cannot run is refused at its name.
        Err(error) if error.range == block.name && block.conclusion.is_some() => {
            return lost(Loss::Error, error.headline);
        }
        Err(error) => return lost(Loss::Unreadable, error.headline),
    };
    if book.schemas.iter().zip(&key.book.schemas).all(|(own, other)| own.is_same_as(other)) {
        return Credit::FULL;
    }
    let mut is_cut_short = false;
    for answer in &key.answers {
        let Some(assertion) = &answer.assertion else { continue };
        let check = |book: &RuleBook| {
            Kernel::new(Engine::new(book, &key.glossary.contexts, budget)).check(assertion)
        };
        match check(&book) {
            // A counterexample that has its type only by a tree says nothing of a rule.
            Err(Doubt::Wrong(_)) if check(&key.book).is_err() => {}
            Err(Doubt::Wrong(_)) if answer.is_hidden => {
                return Credit::lost(Loss::FailsHiddenAnswer);
            }
            Err(Doubt::Wrong(_)) => {
                let line = key.text()[answer.places.whole].replace(['«', '»'], "");
                return lost(
                    Loss::Error,
                    format!("by this rule, `{}` does not hold", shorten(&line, HOVER)),
                );
            }
            Err(Doubt::Open | Doubt::NotKnown(_)) => is_cut_short = true,
            Ok(_) => {}
        }
    }
    match difference(&book, &key.book, PROGRAMS) {
        Difference::Found { program, types: [own, right] } => {
            let setting = Setting::on_paper(book.dialect);
            let mut phrases = Phrases::new(&setting);
            let program = phrases.term(&program);
            let mut described = |ty: Option<Type>| {
                ty.map_or("no type".into(), |it| format!("the type `{}`", phrases.ty(&it)))
            };
            lost(
                Loss::Error,
                format!(
                    "by this rule, `{program}` has {}, but it should have {}",
                    described(own),
                    described(right)
                ),
            )
        }
        Difference::NoneFound if !is_cut_short => Credit { review: Some(NO_PROOF), ..Credit::FULL },
        Difference::NoneFound | Difference::CutShort => Credit::lost(Loss::NotKnown),
    }
}
