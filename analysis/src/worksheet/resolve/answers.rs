//! Reads the short answers.

use super::{Reading, Resolver, body_of};
use crate::base::report::{Code, Diagnostic, Edit};
use crate::base::text::quoted;
use crate::rules::notation::{Places, Read, Reader};
use crate::rules::unify::Solution;
use crate::terms::{Context, Relation, Type, TypeKind};
use crate::worksheet::kernel::{Assertion, Order, Run, Statement, Unification};
use crate::worksheet::source::{extent, is_hole};
use crate::worksheet::{Answer, Section, lines_in};
use std::cell::Cell;
use tfae_syntax::TextRange;
use tfae_syntax::worksheet::{Kind, Lexeme, Node, outside_brackets};

const OLD_RULES: &str = "by the old rules";
const FORMS: &str = "an answer is `Γ ⊢ e : T`, `σ ⊢ e ⇒ v`, `S <: T`, `S ∨ T = U`, `S ∧ T = U` or `unify(S, T, ψ) = ψ′`";
/// An answer that cannot be read is tried without so many of its last lines.
const SPARE_LINES: usize = 4;

impl Resolver<'_> {
    pub(super) fn add_answer(&mut self, item: Node) {
        let mut answer =
            Answer::unread(item.range(), body_of(item), item.kind() == Kind::Counterexample);
        answer.is_hidden = item.node(Kind::Hidden).is_some();
        let mut blanks = if answer.is_hidden { Vec::new() } else { self.blanks_in(item.range()) };
        let mut reading = self.read(answer.places.whole, &blanks, |reader| answer.read(reader));
        if reading.outcome.is_err()
            && let Some(shorter) = self.read_without_last_lines(&mut answer)
        {
            reading = shorter;
            blanks.clear();
        }
        // A `???` may stand for a name or a list here, where the parser cannot read it.
        if reading.outcome.is_err() && self.source.has_hole(answer.places.whole) {
            self.keep_holes(answer.places.whole);
        } else {
            answer.assertion = self.keep(answer.places.whole, &blanks, reading);
        }
        let label =
            self.source.signs_in(TextRange::new(item.range().start(), answer.places.whole.start()));
        for word in
            label.iter().filter(|it| self.source.text()[it.range].contains(char::is_uppercase))
        {
            self.section
                .respellings
                .push(Edit::new(word.range, self.source.text()[word.range].to_lowercase()));
        }
        self.section.answers.push(answer);
    }

    /// A line that cannot be read must not spoil the answer that it is indented under.
    fn read_without_last_lines(&mut self, answer: &mut Answer) -> Option<Reading<Assertion>> {
        let whole = answer.places.whole;
        let lines = Vec::from_iter(
            lines_in(&self.source.lines, whole).filter_map(|it| extent(self.source.signs_in(it))),
        );
        for last in (1..lines.len()).rev().take(SPARE_LINES) {
            let body = whole.intersect(TextRange::up_to(lines[last - 1].end()))?;
            let mut shorter = Answer {
                range: TextRange::new(answer.range.start(), body.end()),
                places: Places::all(body),
                ..answer.clone()
            };
            let reading = self.read(body, &[], |reader| shorter.read(reader));
            // The first lines of a program are often a program too, but not the one that is meant.
            if reading.outcome.is_ok()
                && (!answer.is_counterexample || self.purpose.is_submission())
            {
                let rest = TextRange::new(lines[last].start(), whole.end());
                let headline =
                    "this is indented under an answer, but it cannot be read as a part of that";
                self.section.diagnostics.push(Diagnostic::new(
                    Code::UnreadableLine,
                    rest,
                    headline,
                ));
                *answer = shorter;
                return Some(reading);
            }
        }
        None
    }
}

impl Section {
    /// `signs` of `text` as an answer, with the names of this section.
    pub(crate) fn read_answer(
        &self,
        text: &str,
        signs: &[Lexeme],
        is_counterexample: bool,
    ) -> Option<Assertion> {
        let range = extent(signs)?;
        let mut reader = self.reader(text, signs, range.start());
        reader.explains = false;
        reader.all(|it| Answer::unread(range, range, is_counterexample).read(it)).ok()
    }
}

impl Answer {
    /// One that a submission has written in some other form.
    pub(crate) fn meant(range: TextRange, assertion: Assertion) -> Answer {
        let is_counterexample = matches!(assertion.statement, Statement::Counterexample(_));
        Answer { assertion: Some(assertion), ..Answer::unread(range, range, is_counterexample) }
    }

    fn unread(range: TextRange, body: TextRange, is_counterexample: bool) -> Answer {
        Answer {
            range,
            places: Places::all(body),
            assertion: None,
            is_counterexample,
            is_hidden: false,
            asks_for_result: false,
            evidence: None,
            is_wrong: false,
        }
    }

    /// It notes where its parts are.
    fn read(&mut self, reader: &mut Reader) -> Read<Assertion> {
        reader.has_blanks_for_names = true;
        let words = OLD_RULES.split(' ').count();
        let is_by_old_rules =
            reader.rest().len().checked_sub(words).is_some_and(|at| reader.sees(at, OLD_RULES));
        if is_by_old_rules {
            reader.drop_last(words);
        }
        let statement = if self.is_counterexample {
            reader.relation = Some(Relation::Typing);
            Statement::Counterexample(reader.last_term(&Context::default())?)
        } else if reader.has_turnstile() {
            self.judgement(reader)?
        } else if reader.eat_phrase("unify (") {
            Statement::Unification(self.unification(reader)?)
        } else if let Some((at, sign)) = reader.first_of(&[Kind::Join, Kind::Meet]) {
            self.bound(reader, at, sign == Kind::Join)?
        } else {
            self.order(reader)?
        };
        Ok(Assertion { statement, is_by_old_rules })
    }

    fn judgement(&mut self, reader: &mut Reader) -> Read<Statement> {
        let asks_for_result = Cell::new(false);
        let statement = reader.judgement(&mut self.places, |reader, context, term, relation| {
            let (statement, is_blank) = result(reader, |reader| match relation {
                Relation::Typing => Ok(Statement::Typing(context, term, claimed_type(reader)?)),
                Relation::Evaluation => Ok(Statement::Run(context, term, claimed_run(reader)?)),
            })?;
            asks_for_result.set(is_blank);
            Ok(statement)
        })?;
        self.asks_for_result = asks_for_result.get();
        Ok(statement)
    }

    /// What `read` makes of all that is left.
    fn last<T>(
        &mut self,
        reader: &mut Reader,
        read: impl FnOnce(&mut Reader) -> Read<T>,
    ) -> Read<T> {
        self.places.result = reader.extent();
        let found;
        (found, self.asks_for_result) = result(reader, read)?;
        Ok(found)
    }

    /// `S <: T`, `S :> T` or `S X T`
    fn order(&mut self, reader: &mut Reader) -> Read<Statement> {
        let signs = reader.rest();
        let ends_type = |at: usize| {
            signs[at].kind.is_closer()
                || matches!(signs[at].kind, Kind::Word | Kind::Open | Kind::Other)
        };
        let is_between_types = |at: usize| at > 0 && at + 1 < signs.len() && ends_type(at - 1);
        let order_at = |(at, kind): (usize, Kind)| match kind {
            Kind::Subtype => Some((at, Order::Subtype)),
            Kind::Supertype => Some((at, Order::Supertype)),
            Kind::Word if reader.spelling(at) == "X" && is_between_types(at) => {
                Some((at, Order::Unrelated))
            }
            _ if is_hole(&signs[at]) && is_between_types(at) => Some((at, Order::Open)),
            _ => None,
        };
        let is_sure = |order: Order| matches!(order, Order::Subtype | Order::Supertype);
        let found = outside_brackets(signs).filter_map(order_at).min_by_key(|it| !is_sure(it.1));
        let Some((at, order)) = found else { return reader.error(reader.extent(), FORMS) };
        reader.require_subtyping()?;
        self.places.result = signs[at].range;
        self.asks_for_result = reader.wildcard_at(signs[at].range).is_some();
        Ok(Statement::Order(reader.types_around(at, 1)?, order))
    }

    /// `S ∨ T = U` or `S ∧ T = U`, whose sign is `at` some place.
    fn bound(&mut self, reader: &mut Reader, at: usize, is_join: bool) -> Read<Statement> {
        reader.require_subtyping()?;
        let whole = reader.extent();
        let left = reader.type_of(at)?;
        let sign = reader.take(1)[0].range;
        reader.respell(sign, if is_join { "∨" } else { "∧" });
        let Some((equals, _)) = reader.first_of(&[Kind::Equals]) else {
            return reader.error(whole, "this has no result: end it in `= TYPE`");
        };
        let right = reader.type_of(equals)?;
        reader.take(1);
        Ok(Statement::Bound {
            is_join,
            of: [left, right],
            result: self.last(reader, claimed_bound)?,
        })
    }

    /// What follows `unify(`.
    fn unification(&mut self, reader: &mut Reader) -> Read<Unification> {
        reader.has_type_variables = true;
        let first = reader.listed_type()?;
        reader.expect(Kind::Comma, ",")?;
        let types = [first, reader.listed_type()?];
        reader.expect(Kind::Comma, ",")?;
        let before = solution(reader)?;
        reader.expect(Kind::RParen, ")")?;
        reader.expect(Kind::Equals, "=")?;
        let after =
            self.last(
                reader,
                |it| if it.eat_phrase("X") { Ok(None) } else { solution(it).map(Some) },
            )?;
        Ok(Unification { types, before, after })
    }
}

/// The rest of the line, and whether all of it is a blank. Such a one is read as it stands, as it may be words.
fn result<T>(reader: &mut Reader, read: impl FnOnce(&mut Reader) -> Read<T>) -> Read<(T, bool)> {
    let blanks = reader.blanks;
    let is_blank = reader.wildcard_at(reader.extent()).is_some();
    if is_blank {
        reader.blanks = &[];
    }
    let found = read(reader);
    reader.blanks = blanks;
    Ok((found?, is_blank))
}

/// Takes the rest of the line if it is one of `phrases`. The first is the course's.
fn says(reader: &mut Reader, phrases: &[&str]) -> bool {
    let range = reader.extent();
    let count = reader.rest().len();
    let is_said = phrases.iter().any(|it| it.split(' ').count() == count && reader.sees(0, it));
    if is_said {
        reader.take(count);
        reader.respell(range, phrases[0]);
    }
    is_said
}

fn claimed_type(reader: &mut Reader) -> Read<Option<Type>> {
    if says(reader, &["no type"]) {
        return Ok(None);
    } else if reader.rest().len() == 1 && reader.spelling(0) == "X" && reader.infers_types() {
        return reader.error(
            reader.extent(),
            "`X` could mean a type variable or no type; write `α` or `no type`",
        );
    }
    reader.last_type().map(Some)
}

fn claimed_bound(reader: &mut Reader) -> Read<Option<Type>> {
    if says(reader, &["X", "none", "no type", "no join", "no meet"]) {
        Ok(None)
    } else {
        reader.last_type().map(Some)
    }
}

fn claimed_run(reader: &mut Reader) -> Read<Run> {
    Ok(if says(reader, &["closure", "<function>"]) {
        Run::Closure
    } else if says(reader, &["error"]) {
        Run::Error
    } else if says(reader, &["endless", "not terminate", "does not terminate"]) {
        Run::Endless
    } else {
        Run::Value(reader.value()?)
    })
}

/// `{α ↦ num, β ↦ •}`
fn solution(reader: &mut Reader) -> Read<Solution> {
    let mut solution = Solution::default();
    let closer = if reader.eat(Kind::Empty) {
        return Ok(solution);
    } else if reader.eat(Kind::LBracket) {
        Kind::RBracket
    } else {
        reader.expect(Kind::LBrace, "{").map(|()| Kind::RBrace)?
    };
    reader.list(closer, |reader| {
        let (variable, range) = reader.spanned(|it| it.word("a type variable"))?;
        let arrow = reader.rest().first().map_or(range, |it| it.range);
        if reader.eat(Kind::Arrow) {
            reader.respell(arrow, "↦");
        } else {
            reader.expect(Kind::MapsTo, "↦")?;
        }
        let ty = if reader.kind(0) == Some(Kind::Bullet) {
            let bullet = reader.take(1)[0].range;
            reader.wildcard_at(bullet).map(|name| TypeKind::Named(name, Vec::new()).into())
        } else {
            Some(reader.listed_type()?)
        };
        match solution.insert(variable.clone(), ty) {
            Some(_) => {
                reader.error(range, &format!("this solution has {} twice", quoted(&variable)))
            }
            None => Ok(()),
        }
    })?;
    Ok(solution)
}
