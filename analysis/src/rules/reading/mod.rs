//! Reads a rule. Its dots are taken out, and the worksheet's reader reads what is left.

pub(super) mod blocks;
mod patterns;
mod plan;

use super::{Claim, Schema};
use crate::base::report::{Code, Diagnostic};
use crate::base::text::quoted;
use crate::rules::notation::{Places, Read, Reader, is_in_name};
use crate::terms::{Builtin, Relation, Rule, Thing};
use blocks::Block;
use patterns::Patterns;
use tfae_syntax::{Dialect, TextRange, TextSize};

/// Far more than any rule needs. It bounds the depth of patterns, and the work of ordering premises.
const LONGEST: usize = 2_000;
const DOTS: char = '…';
const SEPARATORS: [char; 4] = [',', ';', '+', '∨'];

pub(super) fn error<T>(range: TextRange, message: impl Into<String>) -> Read<T> {
    Err(Diagnostic::new(Code::UnreadableLine, range, message).into())
}

pub(super) fn read(text: &str, block: &Block, rule: Rule, dialect: Dialect) -> Read<Schema> {
    let Some(conclusion) = block.conclusion else {
        return error(
            block.name,
            "this rule has no conclusion; write it on the line below the bar",
        );
    };
    if text[block.range].chars().count() > LONGEST {
        return error(block.name, format!("a rule may have at most {LONGEST} characters"));
    }
    let mut phrases = PhraseReader { dialect, patterns: Patterns::new(&text[block.range]) };
    let at = |range: TextRange| {
        move |reason: String| Box::new(Diagnostic::new(Code::UnreadableLine, range, reason))
    };
    let (claim, operation) = phrases.conclusion(&text[conclusion]).map_err(at(conclusion))?;
    let mut premises = Vec::new();
    for (phrase, range) in block
        .premises
        .iter()
        .map(|&it| (&text[it], it))
        .chain(operation.as_deref().map(|it| (it, conclusion)))
    {
        let claim = phrases.claim(phrase).map_err(at(range))?;
        premises.push(phrases.patterns.premise(claim).map_err(at(range))?);
    }
    let (variables, selections) = phrases.patterns.finish();
    premises.extend(selections);
    let (premises, undetermined) = plan::order(&claim, premises);
    Ok(Schema {
        rule,
        text: text[block.range].trim_end().into(),
        conclusion: claim,
        premises,
        variables,
        undetermined,
    })
}

/// Reads the phrases of one rule. An error is its reason.
struct PhraseReader {
    dialect: Dialect,
    patterns: Patterns,
}

impl PhraseReader {
    fn reader<'a>(&self, phrase: &'a str) -> Reader<'a> {
        let mut reader = Reader::new(phrase, TextRange::up_to(TextSize::of(phrase)), self.dialect);
        reader.is_in_rule = true;
        reader
    }

    /// A result that is worked out, as in `Γ ⊢ x : Γ(x)`, becomes a new variable and a side condition.
    fn conclusion(&mut self, phrase: &str) -> Result<(Claim, Option<String>), String> {
        let mut reader = self.reader(phrase);
        let relation = reader.has_turnstile().then(|| reader.relation()).flatten();
        let (head, result) =
            phrase.split_at(relation.map_or(phrase.len(), |(at, sign)| at + sign.len()));
        let is_typing = relation.is_some_and(|it| it.1 == ":");
        reader = self.reader(result);
        let is_plain = reader
            .all(|it| it.result(if is_typing { Relation::Typing } else { Relation::Evaluation }))
            .is_ok();
        let is_operation = result.trim_start().starts_with(['Γ', 'σ'])
            || result.contains(['←', '∨'])
            || result.contains("<-")
            || !is_typing && !is_plain && !result.contains(DOTS) && relation.is_some();
        let (phrase, operation) = if is_operation {
            let name = if is_typing { "τ_" } else { "v_" };
            (format!("{head} {name}"), Some(format!("{} = {name}", result.trim())))
        } else {
            (phrase.into(), None)
        };
        let claim = self.claim(&phrase)?;
        match self.patterns.premise(claim)? {
            it if matches!(it.claim, Claim::Condition(..)) => {
                Err("a rule concludes a judgement, and this is a side condition".into())
            }
            it if it.is_for_each || !it.plurals.is_empty() => {
                Err("a rule has only one conclusion; write a list as `e₁, …, eₙ`".into())
            }
            it => Ok((it.claim, operation)),
        }
    }

    fn claim(&mut self, phrase: &str) -> Result<Claim, String> {
        let phrase = self.without_dots(phrase.replace("...", "…"))?;
        let mut reader = self.reader(&phrase);
        let defined = reader.attempt(|it| {
            it.name().filter(|name| phrase[*name].starts_with(['Γ', 'σ']) && it.eat(&["="]))
        });
        let Some(name) = defined.map(|range| &phrase[range]) else {
            let mut places = Places::all(reader.extent());
            return self
                .patterns
                .claim(&reader.all(|it| it.claim(&mut places)).map_err(|it| it.headline)?);
        };
        let context = Thing::Context(reader.all(Reader::context).map_err(|it| it.headline)?);
        let is_recursive = reader.names.iter().any(|&range| phrase[range] == *name);
        self.patterns.definition(
            if is_recursive { Builtin::Recursion } else { Builtin::Definition },
            name,
            &context,
        )
    }

    /// Leaves only the first element of `a₁, …, aₙ`, and only the middle of `…, a, …`.
    fn without_dots(&mut self, mut phrase: String) -> Result<String, String> {
        while let Some((before, after)) = phrase.split_once(DOTS) {
            let before = before.trim_end();
            let after = after.trim_start();
            let wrong = || format!("{} must stand in a list, as in `e₁, …, eₙ`", quoted("…"));
            let separator =
                after.chars().next().filter(|it| SEPARATORS.contains(it)).ok_or_else(wrong)?;
            let after = after[separator.len_utf8()..].trim_start();
            phrase = if let Some(before) = before.strip_suffix(separator) {
                // The last element is the first again, with ₙ for ₁.
                let is_last = |end: &usize| {
                    after[..*end].contains('ₙ')
                        && before.trim_end().ends_with(&after[..*end].replace('ₙ', "₁"))
                };
                let end = after
                    .char_indices()
                    .map(|(at, it)| at + it.len_utf8())
                    .rfind(is_last)
                    .ok_or_else(wrong)?;
                let kept = if separator == '∨' { "∨" } else { "" };
                [before, kept, &after[end..]].concat()
            } else {
                let (middle, after) = after.split_once(DOTS).ok_or_else(wrong)?;
                let middle = middle.trim_end().strip_suffix(separator).ok_or_else(wrong)?;
                let key = middle.trim_start_matches("case ").split(|it| !is_in_name(it)).next();
                self.patterns.selected = key.map(Into::into);
                [before, middle, after].concat()
            };
        }
        Ok(phrase)
    }
}
