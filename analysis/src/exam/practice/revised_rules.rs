//! Questions about a rule that is not quite the course's. The search finds their programs.

use super::solving::solved_by;
use super::{Maker, NewQuestion};
use crate::rules::search::{Difference, difference, first_counterexample};
use crate::rules::{RuleBook, blocks, drawings};
use crate::terms::Term;
use crate::trees::render::{Phrases, Setting};
use tfae_syntax::Dialect;
use tfae_syntax::Language::{self, Ptfae, Stfae, Tafae, Tfae, Trfae};
use tfae_syntax::worksheet::is_in_name;

/// How many programs are tried for a counterexample, and for telling two rules apart.
const TO_BREAK: u64 = 600;
const TO_TELL_APART: u64 = 150;
/// The most characters in a line of premises.
const WIDEST: usize = 72;

/// The rules that are changed in each language, at each level.
const RULES: [(Language, [&[&str]; 3]); 5] = [
    (
        Tfae,
        [&["τ-Add", "τ-Mul", "τ-Lt"], &["τ-Val", "τ-Fun", "τ-App", "τ-If"], &["τ-Val", "τ-Fun"]],
    ),
    (Trfae, [&["τ-Sub", "τ-Div", "τ-If"], &["τ-If", "τ-Rec"], &["τ-Rec"]]),
    (Tafae, [&["τ-Add", "τ-If"], &["τ-Match", "τ-App"], &["τ-TypeDef", "τ-Match"]]),
    (Stfae, [&["τ-Add", "τ-Mul"], &["τ-App", "τ-Valτ", "Arrow"], &["Arrow", "τ-Valτ", "τ-App"]]),
    (Ptfae, [&["τ-Add", "τ-Val"], &["τ-App", "τ-TypeApp"], &["τ-TypeAbs", "τ-TypeApp"]]),
];

#[derive(Clone)]
struct DrawnRule {
    language: Language,
    name: &'static str,
    /// The last is the conclusion. One that is empty is dropped.
    phrases: Vec<String>,
}

impl DrawnRule {
    /// As the slides of its language have it.
    fn any(maker: &mut Maker) -> Option<DrawnRule> {
        let allowed = Vec::from_iter(RULES.iter().filter(|it| maker.languages.contains(&it.0)));
        let &(language, names) = maker.pick(&allowed);
        let name = maker.pick(maker.by_level(names));
        let (_, text) = [language, Trfae]
            .into_iter()
            .flat_map(|it| drawings(it.into()))
            .find(|it| it.0 == name)?;
        let block = blocks(text).pop()?;
        Some(DrawnRule {
            language,
            name,
            phrases: block
                .premises
                .iter()
                .chain(&block.conclusion)
                .map(|&it| text[it].into())
                .collect(),
        })
    }

    fn with(&self, at: usize, phrase: &str) -> DrawnRule {
        let mut changed = self.clone();
        changed.phrases[at] = phrase.into();
        changed
    }

    /// What might stand in the place of the phrase `at`: another type, a flipped `<:`, no binding, or nothing.
    fn changes(&self, at: usize) -> Vec<String> {
        let phrase = &self.phrases[at];
        let is_premise = at + 1 < self.phrases.len();
        let words =
            Vec::from_iter(self.phrases.iter().flat_map(|it| it.split(|it| !is_in_name(it))));
        let mut changes = Vec::from_iter(is_premise.then(String::new));
        if let Some((subject, result)) = phrase.rsplit_once(" : ") {
            let any =
                if phrase.contains('ᵢ') { ["τᵢ′", "τᵢ″"] } else { ["τ′", "τ″"] }
                    .into_iter()
                    .find(|it| !words.contains(it));
            let own = words.iter().copied().filter(|it| matches!(*it, "τ" | "τ′" | "τ₁" | "τ₂"));
            let types = any.filter(|_| {
                is_premise
                    && (words.iter().filter(|it| **it == result).count() > 1
                        || !result.starts_with('τ'))
            });
            let base = ["num", "bool"].into_iter().filter(|_| !result.contains(' '));
            changes.extend(
                types.into_iter().chain(own).chain(base).map(|it| format!("{subject} : {it}")),
            );
        }
        changes.extend(
            phrase
                .split_once(" <: ")
                .filter(|_| is_premise)
                .map(|(sub, sup)| format!("{sup} <: {sub}")),
        );
        if let Some((context, rest)) = phrase.split_once(" ⊢ ") {
            changes.extend(context.rsplit_once('[').map(|it| format!("{} ⊢ {rest}", it.0)));
        }
        changes.retain(|it| it != phrase);
        changes.sort();
        changes.dedup();
        changes
    }

    fn text(&self) -> String {
        let Some((conclusion, premises)) = self.phrases.split_last() else { return String::new() };
        let width = |line: &String| line.chars().filter(|it| !matches!(it, '«' | '»')).count();
        let mut lines = Vec::<String>::new();
        for premise in premises.iter().filter(|it| !it.is_empty()) {
            match lines.last_mut().filter(|it| width(it) + width(premise) < WIDEST) {
                Some(line) => *line += &format!("    {premise}"),
                None => lines.push(premise.clone()),
            }
        }
        let bar = "─".repeat(lines.iter().chain([conclusion]).map(width).max().unwrap_or(0));
        lines.extend([format!("{bar} {}", self.name), conclusion.clone()]);
        lines.join("\n")
    }

    /// `None` if it cannot run.
    fn book(&self) -> Option<RuleBook> {
        let mut book = RuleBook::new(Dialect::from(self.language).on_paper().ok()?, false);
        let text = self.text();
        book.change(&text, blocks(&text).first()?).ok()?;
        Some(book)
    }
}

fn written(book: &RuleBook, program: &Term) -> String {
    Phrases::new(&Setting::on_paper(book.dialect)).term(program).replace('×', "*")
}

pub(super) fn soundness(maker: &mut Maker) -> Option<NewQuestion> {
    let course = DrawnRule::any(maker)?;
    let at = maker.below(course.phrases.len());
    let changes = Some(course.changes(at)).filter(|it| !it.is_empty())?;
    let rule = course.with(at, &maker.pick(&changes));
    let book = rule.book()?;
    let program = written(&book, &first_counterexample(&book, TO_BREAK)?);
    let task = "This rule takes the place of the course's. Give a program that has a type by it, and is stuck.";
    Some(NewQuestion {
        language: rule.language,
        task,
        body: format!("{}\n\ncounterexample: «{program}»", rule.text()),
        traps: None,
    })
}

/// Its programs tell the missing premise from each of the others that `changes` could put there.
pub(super) fn missing_premise(maker: &mut Maker) -> Option<NewQuestion> {
    let course = DrawnRule::any(maker)?;
    let at = maker.below(course.phrases.len() - 1);
    let mut premises = course.changes(at);
    premises.push(course.phrases[at].clone());
    let books =
        Vec::from_iter(premises.iter().filter_map(|it| Some((it, course.with(at, it).book()?))));
    let chosen = if maker.chance(maker.by_level([60, 30, 50])) {
        books.len() - 1
    } else {
        maker.below(books.len())
    };
    let (premise, key) = Some(&books[chosen]).filter(|it| !it.0.is_empty() && books.len() > 1)?;
    let rule = course.with(at, premise).text();

    let mut programs = Vec::new();
    for (_, other) in books.iter().filter(|it| it.0 != *premise) {
        let Difference::Found { program, .. } = difference(key, other, TO_TELL_APART) else {
            return None;
        };
        programs.push(written(key, &program));
    }
    // A rule that no program passes differs from this one just where this one gives a type.
    let refusing = course.with(at, &format!("{premise}    num ≡ bool")).book()?;
    let Difference::Found { program, .. } = difference(key, &refusing, TO_TELL_APART) else {
        return None;
    };
    programs.insert(0, written(key, &program));

    let mut lines = Vec::new();
    for program in programs {
        let line = format!("∅ ⊢ {program} : @");
        let verdict = solved_by(course.language, &rule, &line, "no type")?;
        let line = format!("answer: {}", line.replace('@', &verdict.answer));
        lines.extend((!lines.contains(&line)).then_some(line));
    }
    let task = "Write the missing premise, so that all these answers are right by the rule.";
    let body =
        format!("{}\n\n{}", course.with(at, &format!("«{premise}»")).text(), lines.join("\n"));
    (lines.len() > 1).then_some(NewQuestion { language: course.language, task, body, traps: None })
}
