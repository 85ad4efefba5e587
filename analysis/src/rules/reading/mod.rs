//! Reads a rule. Its dots are taken out, and the worksheet's reader reads what is left.

pub(super) mod blocks;
mod likeness;
mod lists;
mod patterns;
mod plan;

use super::notation::{Places, Read, Reader, plain_name};
use super::{Claim, Premise, Schema};
use crate::base::report::{Code, Diagnostic};
use crate::terms::{Builtin, Condition, Judgement, Relation, Rule, Thing, TypeKind, ValueKind};
use blocks::Block;
use lists::RuleNames;
use patterns::Patterns;
use tfae_syntax::worksheet::{Kind, Lexeme};
use tfae_syntax::{Dialect, TextRange};

/// Far more than any rule needs. It bounds the depth of patterns, and the work of ordering premises.
const LONGEST: usize = 2_000;

pub(super) fn error<T>(range: TextRange, message: impl Into<String>) -> Read<T> {
    Err(Diagnostic::new(Code::UnreadableLine, range, message).into())
}

pub(super) fn read(text: &str, block: &Block, rule: Rule, dialect: Dialect) -> Read<Schema> {
    let Some(last_line) = block.conclusion else {
        return error(
            block.name,
            "this rule has no conclusion; write it on the line below the bar",
        );
    };
    if text[block.range].chars().count() > LONGEST {
        return error(block.name, format!("a rule may have at most {LONGEST} characters"));
    }
    let patterns = Patterns::new(RuleNames::new(text, &block.signs_in(block.range)));
    let mut reader = RuleReader { text, block, dialect, patterns };
    let (conclusion, operation) =
        reader.conclusion(last_line).or_else(|it| error(last_line, it))?;
    let mut premises = reader.premises()?;
    if let Some(operation) = operation {
        premises.push(reader.operation(operation).or_else(|it| error(last_line, it))?);
    }
    let (variables, selections) = reader.patterns.finish();
    premises.extend(selections);
    let (premises, undetermined) = plan::order(&conclusion, premises);
    let drawing = text[block.range].replace(['«', '»'], "").replace("@[", "").replace("]@", "");
    Ok(Schema { rule, text: drawing, conclusion, premises, variables, undetermined })
}

/// Reads the phrases of one rule. An error is its reason.
struct RuleReader<'a> {
    text: &'a str,
    block: &'a Block,
    dialect: Dialect,
    patterns: Patterns,
}

impl RuleReader<'_> {
    fn signs(&mut self, phrase: TextRange) -> Result<Vec<Lexeme>, String> {
        let mut signs = self.block.signs_in(phrase);
        self.patterns.selected = self.patterns.names.take_out_dots(self.text, &mut signs)?;
        Ok(signs)
    }

    /// A result that is worked out, as in `Γ ⊢ x : Γ(x)`, becomes a new variable and a side condition.
    fn conclusion(&mut self, phrase: TextRange) -> Result<(Claim, Option<Condition>), String> {
        let signs = self.signs(phrase)?;
        let mut reader = reader(self.text, &signs, self.dialect);
        let mut places = Places::all(phrase);
        let with_operation = |reader: &mut Reader, context, term, relation: Relation| {
            let Some(mut operation) = reader.operation()? else {
                return reader.expected("an operation");
            };
            let result = match relation {
                Relation::Typing => Thing::Type(TypeKind::Named("τ_".into(), Vec::new()).into()),
                Relation::Evaluation => Thing::Value(ValueKind::Builtin("v_".into()).into()),
            };
            operation.arguments.push(result.clone());
            Ok((relation.judgement(context, term, &result), Some(operation)))
        };
        let (judgement, operation) =
            match reader.attempt(|it| it.judgement(&mut places, with_operation).ok()) {
                Some(found) => found,
                None => (reader.line(|it| it.claim(&mut places)).map_err(|it| it.headline)?, None),
            };
        let claim = self.patterns.claim(&judgement)?;
        let whole = self.patterns.premise(claim, false)?;
        if matches!(whole.claim, Claim::Condition(..)) {
            Err("a rule concludes a judgement, and this is a side condition".into())
        } else if whole.is_for_each || !whole.plurals.is_empty() {
            Err("a rule has only one conclusion; write a list as `e₁, …, eₙ`".into())
        } else {
            Ok((whole.claim, operation))
        }
    }

    fn operation(&mut self, operation: Condition) -> Result<Premise, String> {
        let claim = self.patterns.claim(&Judgement::Condition(operation))?;
        self.patterns.premise(claim, false)
    }

    fn premises(&mut self) -> Read<Vec<Premise>> {
        let block = self.block;
        let is_dots = |phrase: TextRange| matches!(block.signs_in(phrase)[..], [only] if only.kind == Kind::Dots);
        let mut premises = Vec::new();
        let mut phrases = &block.premises[..];
        while let Some(&first) = phrases.first() {
            let is_series = matches!(phrases, [_, dots, _, ..] if is_dots(*dots));
            if is_series
                && !self.patterns.names.is_last_of(
                    self.text,
                    &block.signs_in(first),
                    &block.signs_in(phrases[2]),
                )
            {
                return error(
                    phrases[2],
                    "the premise after `…` must be the one before it, with `ₙ` for `₁`",
                );
            }
            premises.push(self.premise(first, is_series).or_else(|it| error(first, it))?);
            phrases = &phrases[if is_series { 3 } else { 1 }..];
        }
        Ok(premises)
    }

    fn premise(&mut self, phrase: TextRange, starts_series: bool) -> Result<Premise, String> {
        let signs = self.signs(phrase)?;
        let mut reader = reader(self.text, &signs, self.dialect);
        let name = reader.spelling(0);
        let claim = if name.starts_with(['Γ', 'σ']) && reader.kind(1) == Some(Kind::Equals) {
            reader.take(2);
            let context =
                Thing::Context(reader.line(Reader::whole_context).map_err(|it| it.headline)?);
            let is_recursive = reader
                .found
                .uses
                .iter()
                .any(|it| plain_name(&self.text[it.range]) == plain_name(name));
            let builtin = if is_recursive { Builtin::Recursion } else { Builtin::Definition };
            self.patterns.definition(builtin, name, &context)?
        } else {
            let judgement =
                reader.line(|it| it.claim(&mut Places::all(phrase))).map_err(|it| it.headline)?;
            self.patterns.claim(&judgement)?
        };
        self.patterns.premise(claim, starts_series)
    }
}

fn reader<'a>(text: &'a str, signs: &'a [Lexeme], dialect: Dialect) -> Reader<'a> {
    let mut reader = Reader::new(text, signs, 0.into(), dialect);
    reader.is_in_rule = true;
    reader
}
