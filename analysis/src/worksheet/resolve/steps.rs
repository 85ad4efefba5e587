//! Reads the lines of the trees. One that cannot be read is still a step, which is left open.

use super::{Reading, Resolver};
use crate::base::report::Edit;
use crate::rules::Verdict;
use crate::rules::notation::{NameSort, NameUse, Places, plain_name};
use crate::terms::{Judgement, Rule, TermKind};
use crate::worksheet::mark::link;
use crate::worksheet::source::{extent, is_hole};
use crate::worksheet::{WrittenStep, rule_name};
use std::sync::Arc;
use tfae_syntax::worksheet::{Kind, Lexeme, Node, outside_brackets};
use tfae_syntax::{Form, TextRange};

/// A judgement, and the name of its rule.
#[derive(Clone, Copy)]
struct Division {
    claim: TextRange,
    rule: Option<TextRange>,
    /// With the brackets, if the name stands in them and has no `by`.
    brackets: Option<TextRange>,
}

impl Resolver<'_> {
    pub(super) fn add_step(&mut self, item: Node, body: TextRange) {
        let mut division = self.divided_at_by(body);
        let mut step = WrittenStep {
            judgement: Judgement::Open.into(),
            places: Places { rule: division.rule, ..Places::all(division.claim) },
            is_readable: true,
            indent: self.source.indent(item.range().start()),
            named: None,
            parent: None,
            premises: Vec::new(),
            end: 0,
            stands_for: None,
            verdict: Verdict::default(),
            inference: None,
            theorem: None,
            error: None,
        };
        if let Some(name) = self.name_of_tree(division.claim) {
            let meaning = self.section.glossary.meaning(&self.source.text()[name]).cloned();
            let own = meaning
                .filter(|it| it.place.is_some_and(|it| self.section.range.contains_range(it)));
            self.section.uses.push(NameUse { range: name, sort: NameSort::Tree, meaning: own });
            return self.section.steps.push(step);
        }
        let mut reading = self.read_claim(division, &mut step.places);
        if reading.outcome.is_err()
            && let Some(other) = self.divided_at_brackets(body)
        {
            division = other;
            reading = self.read_claim(division, &mut step.places);
        }
        if reading.outcome.is_err() && self.purpose.is_submission() && self.is_note(body) {
            return self.section.prose.push(item.range());
        }
        step.is_readable = reading.outcome.is_ok();
        step.error = reading.outcome.as_ref().err().map(|it| it.headline.clone());
        let mut blanks = self.blanks_in(division.claim);
        let is_all_blank = blanks.pop_if(|it| *it == division.claim).is_some();
        if let Some(judgement) = self.keep(body, &blanks, reading).filter(|_| !is_all_blank) {
            step.judgement = judgement.into();
        }
        step.named = self.named_rule(division, &step.judgement);
        self.section.steps.push(step);
    }

    fn read_claim(&self, division: Division, places: &mut Places) -> Reading<Judgement> {
        *places = Places { rule: division.rule, ..Places::all(division.claim) };
        self.read(division.claim, &self.blanks_in(division.claim), |reader| reader.claim(places))
    }

    /// `… by τ-Fun`
    fn divided_at_by(&self, body: TextRange) -> Division {
        let signs = self.source.signs_in(body);
        let is_by = |&(at, _): &(usize, Kind)| {
            self.source.text()[signs[at].range].eq_ignore_ascii_case("by")
        };
        let divided = outside_brackets(signs).filter(is_by).last().and_then(|(at, _)| {
            let name = &signs[at + 1..];
            let starts_name = name.first().is_some_and(|it| it.kind == Kind::Word || is_hole(it));
            let is_in_claim = |it: &Lexeme| {
                matches!(it.kind, Kind::Turnstile | Kind::Colon | Kind::Yields | Kind::FatArrow)
            };
            let is_name = starts_name
                && !name.iter().any(is_in_claim)
                && !matches!(&self.source.text()[name[0].range], "in" | "not" | "notin");
            Some(Division {
                claim: extent(&signs[..at]).filter(|_| is_name)?,
                rule: extent(name),
                brackets: None,
            })
        });
        divided.unwrap_or(Division { claim: body, rule: None, brackets: None })
    }

    /// `… (T-Fun)` or `… [T-Fun]`, if that is the name of a rule.
    fn divided_at_brackets(&self, body: TextRange) -> Option<Division> {
        let signs = self.source.signs_in(body);
        let (at, opener) = outside_brackets(signs).last()?;
        let is_bracketed = matches!(
            (opener, signs.last()?.kind),
            (Kind::LParen, Kind::RParen) | (Kind::LBracket, Kind::RBracket)
        );
        let mut name = signs.get(at + 1..signs.len() - 1).filter(|_| is_bracketed)?;
        if let [by, rest @ ..] = name
            && &self.source.text()[by.range] == "by"
        {
            name = rest;
        }
        let rule = extent(name).filter(|&it| Rule::named(&self.source.text()[it]).is_some())?;
        Some(Division {
            claim: extent(&signs[..at])?,
            rule: Some(rule),
            brackets: extent(&signs[at..]),
        })
    }

    fn named_rule(&mut self, division: Division, judgement: &Judgement) -> Option<Rule> {
        let range = division.rule?;
        // A blank may hold the name alone, or go on from the judgement.
        let after_claim = TextRange::new(division.claim.end(), range.end());
        let is_stray = |it: &TextRange| {
            *it != range
                && self
                    .source
                    .blank_around(it.cover_offset(division.claim.end() - tfae_syntax::size(1)))
                    .is_none()
        };
        self.section.stray_blanks.extend(self.blanks_in(after_claim).into_iter().filter(is_stray));

        let written = &self.source.text()[range];
        let dialect = self.section.setting.dialect;
        let mut rule = Rule::named(written)?;
        let is_subtraction =
            |kind: &TermKind| matches!(kind, TermKind::Operation(it, _) if it.rule == Rule::Sub);
        if rule == Rule::Sub
            && dialect.has(Form::Subtyping)
            && matches!(judgement, Judgement::Typing(_, term, _) if !is_subtraction(&term.kind))
        {
            rule = Rule::Subsumption;
        }
        let usual = || rule_name(rule, judgement, dialect);
        if let Some(brackets) = division.brackets {
            self.section.respellings.push(Edit::new(brackets, format!("by {}", usual())));
        } else if !written.ends_with(rule.name(dialect)) && !matches!(judgement, Judgement::Open) {
            self.section.respellings.push(Edit::new(range, usual()));
        }
        Some(rule)
    }

    /// The `D₁` or the `A` of a line that is only `D₁` or `(A)`.
    fn name_of_tree(&self, claim: TextRange) -> Option<TextRange> {
        let name = match self.source.signs_in(claim) {
            [name] if name.kind == Kind::Word => name,
            [open, name, close] if open.kind == Kind::LParen && close.kind == Kind::RParen => name,
            _ => return None,
        };
        let spelling = &self.source.text()[name.range];
        let is_defined =
            self.section.glossary.meaning(spelling).is_some_and(|it| it.sort == NameSort::Tree);
        let is_usual = plain_name(spelling)
            .strip_prefix('D')
            .is_some_and(|it| it.chars().all(char::is_numeric));
        (is_defined || is_usual).then_some(name.range)
    }

    /// Whether a line that cannot be read does not even look like a judgement.
    fn is_note(&self, body: TextRange) -> bool {
        let signs = self.source.signs_in(body);
        let has = |kinds: &[Kind]| signs.iter().any(|it| kinds.contains(&it.kind));
        let starts_with_context = signs.first().is_some_and(|it| {
            matches!(it.kind, Kind::LBracket | Kind::Empty)
                || self.source.text()[it.range].starts_with(['Γ', 'σ'])
        });
        let looks_like_judgement =
            has(&[Kind::Turnstile, Kind::Subtype, Kind::Supertype, Kind::Yields])
                || starts_with_context && has(&[Kind::Colon, Kind::FatArrow]);
        !looks_like_judgement
    }

    /// Gives each step its premises, and each name of a tree the judgement of that tree.
    pub(super) fn link_steps(&mut self) {
        let section = &mut self.section;
        link(&mut section.steps);
        let step_from = |steps: &[WrittenStep], name: TextRange| {
            steps.partition_point(|it| it.places.whole.end() < name.end())
        };
        for used in section.uses.iter().filter(|it| it.sort == NameSort::Tree) {
            let Some(place) = used
                .meaning
                .as_ref()
                .filter(|it| it.sort == NameSort::Tree)
                .and_then(|it| it.place)
            else {
                continue;
            };
            let own = step_from(&section.steps, used.range);
            let root = step_from(&section.steps, place);
            if let Some(judgement) = section.steps.get(root).map(|it| Arc::clone(&it.judgement))
                && root != own
            {
                section.steps[own].judgement = judgement;
                section.steps[own].stands_for = Some(root);
            }
        }
    }
}
