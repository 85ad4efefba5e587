//! What a wrong or open step is told.

use crate::base::report::{Code, Diagnostic};
use crate::base::text::{HOVER, OPEN, quoted, shorten};
use crate::rules::{Flaw, Need};
use crate::terms::Judgement;
use crate::terms::Part;
use crate::trees::render::Phrases;
use crate::worksheet::mark::mistakes::{NAMED, naming};
use crate::worksheet::{Section, rule_name};
use tfae_syntax::TextRange;

/// How many wrong steps are told what their rule asks for. That can be as long as a context.
const EXPLAINED: usize = 200;

pub(super) fn code(text: &str) -> String {
    format!("`{}`", shorten(text, HOVER / 4))
}

pub(super) fn of_open_part(section: &Section, hole: TextRange) -> Diagnostic {
    let part = match section
        .step_at(hole.start())
        .map(|it| (section.steps[it].places, &*section.steps[it].judgement))
    {
        Some((places, _)) if places.whole == hole => "premise",
        Some((places, _)) if places.context == hole => "context",
        Some((places, Judgement::Typing(..))) if places.result == hole => "type",
        Some((places, Judgement::Evaluation(..))) if places.result == hole => "value",
        None if section.answer_at(hole.start()).is_some() => "answer",
        _ => "part",
    };
    Diagnostic::new(Code::OpenStep, hole, format!("this {part} is still open"))
}

pub(super) fn of_step(section: &Section, index: usize) -> Option<Diagnostic> {
    let step = &section.steps[index];
    let Some(flaw) = &step.verdict.flaw else {
        let unknown = step.places.rule.filter(|&it| {
            step.named.is_none()
                && step.error.is_none()
                && !matches!(&section.text()[it], OPEN | "..." | ". . ." | "…" | "⋮")
        })?;
        return Some(Diagnostic::new(
            Code::WrongStep,
            unknown,
            format!("there is no rule {}", quoted(&section.text()[unknown])),
        ));
    };
    let range = flaw
        .premise
        .map_or(step, |premise| &section.steps[step.premises[premise]])
        .places
        .of(flaw.part);
    let conclusion = flaw.premise.map(|_| step.places.whole);
    if section.marking.is_quiet || section.diagnostics.len() >= EXPLAINED {
        return Some(
            Diagnostic::new(Code::WrongStep, range, quietly(flaw))
                .related(conclusion, "it is a premise of this step"),
        );
    }
    let rule =
        step.verdict.rule.map(|rule| rule_name(rule, &step.judgement, section.setting.dialect));
    let name = rule.as_deref().unwrap_or("the rule");
    let diagnostic =
        Diagnostic::new(Code::WrongStep, range, explained(section, flaw, rule.as_deref()))
            .related(conclusion, format!("this is what {name} concludes"));
    if matches!(flaw.need, Need::Rule) {
        return Some(diagnostic.fix(format!("Name the rule {name}"), range, name));
    }
    let mistake =
        (section.diagnostics.len() < NAMED).then(|| section.mistake_in_step(index)).flatten();
    Some(match mistake {
        Some(mistake) => naming(diagnostic.clone(), &diagnostic.headline, mistake),
        None => diagnostic,
    })
}

fn quietly(flaw: &Flaw) -> &'static str {
    match (flaw.part, flaw.premise) {
        (Part::Context, _) => "this context is wrong",
        (Part::Result, _) => "this result is wrong",
        (Part::Rule, _) => "this step is not by this rule",
        (Part::Subject | Part::Whole, Some(_)) => "the step below has no such premise",
        (Part::Subject | Part::Whole, None) => "this step does not follow from its premises",
    }
}

fn explained(section: &Section, flaw: &Flaw, rule: Option<&str>) -> String {
    let name = rule.unwrap_or("the rule");
    let mut phrases = Phrases::new(&section.setting);
    let verb = if flaw.premise.is_some() { "asks for" } else { "gives" };
    let headline = match &flaw.need {
        Need::Context(context) => {
            format!("{name} asks for the context {} here", code(&phrases.context(context)))
        }
        Need::Type(ty) => format!("{name} {verb} the type {} here", code(&phrases.ty(ty))),
        Need::Subtype(ty) => format!("{name} asks for a subtype of {} here", code(&phrases.ty(ty))),
        Need::Value(value) => {
            format!("{name} gives the value {} here", code(&phrases.value(value)))
        }
        Need::Shape(shape) => format!("{name} {verb} {shape} here"),
        Need::Premise(wanted) => {
            let wanted = code(&phrases.judgement(wanted).replace(OPEN, "…"));
            if flaw.premise.is_some() {
                format!("{name} asks for {wanted} instead")
            } else {
                format!("{name} needs the premise {wanted}")
            }
        }
        Need::NoSuchPremise if rule.is_none() => {
            "the side condition below has no such premise".into()
        }
        Need::NoSuchPremise => format!("{name} has no such premise"),
        Need::Rule => format!("this step is by {name}"),
        Need::Reason(reason) if rule.is_some() => format!("{name} does not apply: {reason}"),
        Need::Reason(reason) => reason.clone(),
    };
    with_definitions(headline, phrases)
}

/// `headline`, with the first few names that `phrases` has made up for it.
pub(super) fn with_definitions(mut headline: String, phrases: Phrases) -> String {
    headline.extend(phrases.definitions().iter().take(3).map(|it| format!(", where {}", code(it))));
    headline
}
