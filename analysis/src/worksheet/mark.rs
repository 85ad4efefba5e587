//! Marks each step by itself, and says what its rule asks for where it is wrong.
//!
//! A slip in one line shows in two steps: the one that it concludes, and the one that stands on
//! it. It is reported once.

use super::read::{OPEN, open_context};
use super::{Step, Worksheet, rules};
use crate::judgement::{Judgement, Outcome, TypeKind};
use crate::kernel::{Flaw, Kernel, Need, Part, Verdict};
use crate::render::{Phrases, Setting};
use crate::report::{Code, Diagnostic, Edit};
use crate::text::{HOVER, quoted, shorten};
use tfae_syntax::{TextRange, size};

/// The comparisons that marking may take: so many, and so many more for each byte.
const FUEL: usize = 20_000_000;
const FUEL_PER_BYTE: usize = 10;
/// How many wrong steps are told what their rule asks for. That can be as long as a context.
const EXPLAINED: usize = 200;

pub(super) fn mark(sheet: &mut Worksheet) {
    let Worksheet { setting, code, steps, definitions, diagnostics, .. } = sheet;
    let mut kernel = Kernel::new(setting.dialect, definitions, FUEL + FUEL_PER_BYTE * code.len());
    let mut verdicts = Vec::new();
    for step in steps.iter() {
        verdicts.push(judge(&mut kernel, steps, step, &step.judgement, |_| false));
        if kernel.is_exhausted() {
            verdicts.pop();
            let headline =
                "the worksheet is too large to be marked from here on; split it into several";
            diagnostics.push(Diagnostic::new(Code::UnreadableLine, step.places.whole, headline));
            break;
        }
    }
    verdicts.resize_with(steps.len(), Verdict::default);
    drop_follow_on_flaws(&mut kernel, steps, &mut verdicts);
    for (index, verdict) in verdicts.into_iter().enumerate() {
        steps[index].verdict = verdict;
        if let Some(diagnostic) = word(setting, steps, index, diagnostics.len() < EXPLAINED) {
            steps[index].error = Some(diagnostics.len());
            diagnostics.push(diagnostic);
        }
    }
    let unreadable: Vec<u32> = diagnostics
        .iter()
        .filter(|it| it.code == Code::UnreadableLine)
        .map(|it| setting.lines.line_of(it.range.start()))
        .collect();
    for hole in code.match_indices(OPEN).map(|(at, _)| TextRange::at(size(at), size(OPEN.len()))) {
        if unreadable.binary_search(&setting.lines.line_of(hole.start())).is_err() {
            diagnostics.push(Diagnostic::new(
                Code::OpenStep,
                hole,
                format!("{} is still open", open_part(steps, hole)),
            ));
        }
    }
    // The steps keep the indexes of their errors.
    let mut order: Vec<usize> = (0..diagnostics.len()).collect();
    order.sort_by_key(|&index| diagnostics[index].range.start());
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &index)| places[index] = place);
    steps.iter_mut().for_each(|step| step.error = step.error.map(|index| places[index]));
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
}

fn open_part(steps: &[Step], hole: TextRange) -> &'static str {
    let before = &steps[..steps.partition_point(|step| step.places.whole.start() <= hole.start())];
    match before.last().map(|step| (step.places, &step.judgement)) {
        Some((places, _)) if places.whole == hole => "this premise",
        Some((places, _)) if places.context == hole => "this context",
        Some((places, Judgement::Typing(..))) if places.result == hole => "this type",
        Some((places, Judgement::Evaluation(..))) if places.result == hole => "this value",
        _ => "this part",
    }
}

/// Judges `step` as concluding `conclusion`, with the results of some premises left open.
fn judge(
    kernel: &mut Kernel,
    steps: &[Step],
    step: &Step,
    conclusion: &Judgement,
    is_doubted: impl Fn(usize) -> bool,
) -> Verdict {
    let is_under_typing =
        step.parent.is_some_and(|parent| matches!(steps[parent].judgement, Judgement::Typing(..)));
    let is_side_condition = is_under_typing && step.premises.is_empty() && step.named.is_none();
    let premise = |&index: &usize| {
        if is_doubted(index) {
            without(&steps[index].judgement, Part::Result)
        } else {
            steps[index].judgement.clone()
        }
    };
    let premises: Vec<Judgement> = step.premises.iter().map(premise).collect();
    let verdict = kernel.judge(conclusion, step.named, &Vec::from_iter(&premises));
    match conclusion {
        // As a side condition it need only be true.
        Judgement::Subtyping(sub, sup)
            if is_side_condition && verdict.flaw.is_some() && kernel.is_subtype(sub, sup) =>
        {
            Verdict::default()
        }
        _ => verdict,
    }
}

/// `judgement` with `part` left open.
fn without(judgement: &Judgement, part: Part) -> Judgement {
    match (judgement.clone(), part) {
        (Judgement::Typing(_, term, ty), Part::Context) => {
            Judgement::Typing(open_context(), term, ty)
        }
        (Judgement::Evaluation(_, term, value), Part::Context) => {
            Judgement::Evaluation(open_context(), term, value)
        }
        (Judgement::Typing(context, term, _), Part::Result) => {
            Judgement::Typing(context, term, TypeKind::Unknown.into())
        }
        (Judgement::Evaluation(env, term, _), Part::Result) => {
            Judgement::Evaluation(env, term, Outcome::Unfinished)
        }
        _ => Judgement::Open,
    }
}

/// Drops each flaw that would go away if a neighbouring line, which is reported, were put right.
fn drop_follow_on_flaws(kernel: &mut Kernel, steps: &[Step], verdicts: &mut [Verdict]) {
    for (index, step) in steps.iter().enumerate() {
        let Some(Flaw { premise: Some(premise), part, .. }) = verdicts[index].flaw else {
            continue;
        };
        let blamed = step.premises[premise];
        if part != Part::Result && verdicts[blamed].flaw.is_some() {
            let mended = without(&steps[blamed].judgement, part);
            verdicts[blamed].flaw = judge(kernel, steps, &steps[blamed], &mended, |_| false).flaw;
        }
    }
    for (index, step) in steps.iter().enumerate().rev() {
        let is_wrong = |index: usize| {
            verdicts[index]
                .flaw
                .as_ref()
                .is_some_and(|flaw| flaw.premise.is_none() && flaw.part == Part::Result)
        };
        let has_wrong_premise = verdicts[index].flaw.is_some()
            && step.premises.iter().any(|&premise| is_wrong(premise));
        if has_wrong_premise && judge(kernel, steps, step, &step.judgement, is_wrong).flaw.is_none()
        {
            verdicts[index].flaw = None;
        }
    }
}

fn word(setting: &Setting, steps: &[Step], index: usize, explains: bool) -> Option<Diagnostic> {
    let step = &steps[index];
    let rule = step.verdict.rule.map(|rule| rules::name(rule, &step.judgement, setting.dialect));
    let Some(Flaw { premise, part, need }) = &step.verdict.flaw else {
        let unknown = step.places.rule.filter(|_| step.named.is_none() && step.error.is_none())?;
        return Some(Diagnostic::new(
            Code::WrongStep,
            unknown,
            format!("there is no rule {}", quoted(&setting.lines.text()[unknown])),
        ));
    };
    let range = premise.map_or(step, |premise| &steps[step.premises[premise]]).places.of(*part);
    let (name, mut phrases) = (rule.clone().unwrap_or("the rule".into()), Phrases::new(setting));
    let (verb, code) = (if premise.is_some() { "asks for" } else { "gives" }, |text: String| {
        format!("`{}`", shorten(&text, HOVER / 4))
    });
    let mut headline = match need {
        _ if !explains => format!("this step does not follow by {name}"),
        Need::Context(context) => {
            format!("{name} asks for the context {} here", code(phrases.context(context)))
        }
        Need::Type(ty) => format!("{name} {verb} the type {} here", code(phrases.ty(ty))),
        Need::Subtype(ty) => format!("{name} asks for a subtype of {} here", code(phrases.ty(ty))),
        Need::Value(value) => format!("{name} gives the value {} here", code(phrases.value(value))),
        Need::Shape(shape) => format!("{name} {verb} {shape} here"),
        Need::Premise(wanted) if premise.is_some() => format!(
            "{name} asks for {} instead",
            code(phrases.judgement(wanted).replace(OPEN, "…"))
        ),
        Need::Premise(wanted) => format!(
            "{name} needs the premise {}",
            code(phrases.judgement(wanted).replace(OPEN, "…"))
        ),
        Need::NoSuchPremise if rule.is_none() => "nothing stands above a side condition".into(),
        Need::NoSuchPremise => format!("{name} has no such premise"),
        Need::Rule => format!("this step is by {name}"),
        Need::Reason(reason) if rule.is_some() => format!("{name} does not apply: {reason}"),
        Need::Reason(reason) => reason.clone(),
    };
    headline.extend(
        phrases
            .definitions()
            .into_iter()
            .take(3)
            .map(|definition| format!(", where {}", code(definition))),
    );
    let conclusion = premise.map(|_| step.places.whole);
    let diagnostic = Diagnostic::new(Code::WrongStep, range, headline)
        .related(conclusion, format!("this is what {name} concludes"));
    Some(match need {
        Need::Rule => {
            diagnostic.fix_by(format!("Name the rule {name}"), vec![Edit::new(range, name)])
        }
        _ => diagnostic,
    })
}
