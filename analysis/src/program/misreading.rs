//! A program that is not in the language that it is said to be in. It is read as it was meant, and
//! that costs one error.

use super::Program;
use crate::program::hir::Role;
use crate::program::model::TypeErrorKind;
use tfae_syntax::{
    Convention, Dialect, Form, Kind, Language, Lexeme, Lexer, SyntaxErrorKind, TextRange,
};

/// Each guess costs a check of the whole program.
const LARGEST: usize = 100_000;
const KEYWORDS_TRIED: usize = 6;

#[derive(Clone)]
pub(crate) enum DialectError {
    /// The leading comment names a sum that is refused, for this reason.
    NoSuchSum(TextRange, &'static str),
    /// This is the first of its paper spellings.
    LacksPaper(TextRange),
    /// This comment names one of the course's untyped languages.
    Untyped(TextRange),
    /// Here each of these keywords is defined as a name.
    KeywordsAsNames(Vec<TextRange>),
}

/// `dialect` with `paper`, if it lacks that and can have it.
fn with_paper_added(dialect: Dialect) -> Option<Dialect> {
    dialect.on_paper().ok().filter(|_| !dialect.follows(Convention::Paper))
}

/// The smallest sum with `dialect` that has all of `forms`.
pub(crate) fn sum_with(dialect: Dialect, mut forms: Vec<Form>) -> Option<Dialect> {
    // A later language may have an earlier one's forms as well.
    forms.sort_by_key(|form| std::cmp::Reverse(form.home() as u8));
    let add =
        |sum: Dialect, form: &Form| if sum.has(*form) { Ok(sum) } else { sum.plus(form.home()) };
    forms.iter().try_fold(dialect, add).ok()
}

impl DialectError {
    /// What the text alone shows, and the dialect to read it in.
    pub(super) fn of_text(text: &str, declared: Dialect) -> (Option<DialectError>, Dialect) {
        if let Some((comment, Err(reason))) = Dialect::leading_comment(text) {
            return (Some(DialectError::NoSuchSum(comment, reason)), declared);
        }
        let has_sign = || !text.is_ascii() && text.contains(['λ', '∀', '⊤', '⊥', 'Λ', '𝜆']);
        let first_sign = |on_paper| {
            let is_sign = |kind| {
                matches!(kind, Kind::LambdaSign | Kind::ForallSign | Kind::TopKw | Kind::BotKw)
            };
            let sign = Lexer::new(text, on_paper)
                .find(|it| is_sign(it.kind) && !text[it.range].is_ascii())?;
            Some((Some(DialectError::LacksPaper(sign.range)), on_paper))
        };
        with_paper_added(declared)
            .filter(|_| has_sign())
            .and_then(first_sign)
            .unwrap_or((None, declared))
    }
}

impl Program {
    /// This program, or the reading of its text that its errors point to.
    pub(super) fn into_meant(self) -> Program {
        let meant = match self.dialect_error {
            None if self.error_count() == 0 => None,
            None => self
                .as_untyped()
                .or_else(|| self.as_on_paper())
                .or_else(|| self.with_keywords_as_names()),
            Some(_) => None,
        };
        let mut program = meant.unwrap_or(self);
        // A form that is foreign may hide others, so the sum is grown until it has them all.
        while let Some(DialectError::LacksPaper(_)) = program.dialect_error
            && let Some(sum) = sum_with(program.dialect(), program.foreign_forms())
            && sum != program.dialect()
        {
            program = program.read_in(sum, program.dialect_error.clone());
        }
        program
    }

    fn read_in(&self, dialect: Dialect, dialect_error: Option<DialectError>) -> Program {
        Program { dialect_error, ..Program::as_first_repaired(self.lines.clone(), dialect, None) }
    }

    fn syntax_errors(&self) -> impl Iterator<Item = &SyntaxErrorKind> {
        self.parse.items().iter().flat_map(|item| item.errors()).map(|error| &error.fault)
    }

    /// Each name that nothing defines, with its role and place.
    fn unknown_names(&self) -> impl Iterator<Item = (&str, Role, TextRange)> {
        self.model.errors.iter().filter_map(|error| {
            let TypeErrorKind::UnknownName(name) = error.kind else { return None };
            let item = self.item(error.item);
            Some((item.name(name), item.body.idents[name].role, item.ident_range(name)))
        })
    }

    fn foreign_forms(&self) -> Vec<Form> {
        let parsed = self.syntax_errors().filter_map(|fault| match fault {
            SyntaxErrorKind::Foreign { form, .. } => Some(*form),
            _ => None,
        });
        parsed.chain(self.unknown_names().filter_map(|name| Form::of_keyword(name.0))).collect()
    }

    fn as_untyped(&self) -> Option<Program> {
        let mut leading =
            Lexer::new(self.text(), self.dialect()).take_while(|it| it.kind.is_trivia());
        let names_untyped = |it: &Lexeme| {
            let name = self.text()[it.range].trim_matches(['/', '*', ' ']);
            ["FAE", "RFAE"].iter().any(|it| it.eq_ignore_ascii_case(name))
        };
        let comment = leading.find(names_untyped)?.range;
        self.syntax_errors().find(|it| {
            matches!(it, SyntaxErrorKind::UntypedParameter { .. } | SyntaxErrorKind::Foreign { .. })
        })?;
        let inferred = Dialect::from(Language::Tifae).on_paper().ok()?;
        Some(self.read_in(inferred, Some(DialectError::Untyped(comment))))
            .filter(|it| !it.parse.has_errors())
    }

    /// `num` and `bool` are paper spellings only where nothing defines them.
    fn as_on_paper(&self) -> Option<Program> {
        let on_paper = with_paper_added(self.dialect())?;
        let types = [on_paper.spelling().number, on_paper.spelling().boolean];
        let (.., first) = self
            .unknown_names()
            .find(|(name, role, _)| *role == Role::Type && types.contains(name))?;
        Some(self.read_in(on_paper, Some(DialectError::LacksPaper(first))))
    }

    fn with_keywords_as_names(&self) -> Option<Program> {
        use Kind::{
            CaseKw, Colon, ColonColon, Comma, DefKw, EnumKw, Equals, FatArrow, ForallSign, FunKw,
            LBrace, LBracket, LParen, LambdaSign, LetKw, RBracket, RParen, ValKw,
        };
        if !self.parse.has_errors() || self.text().len() > LARGEST {
            return None;
        }
        // Where a keyword is defined there is an error, in that item or in the one before it.
        let items = self.parse.items();
        let first = items.iter().position(|it| !it.errors().is_empty())?;
        let last = items.iter().rposition(|it| !it.errors().is_empty())?;
        let suspect = items[first].range().cover(items[(last + 1).min(items.len() - 1)].range());
        let tokens: Vec<Lexeme> = Lexer::new(&self.text()[suspect], self.dialect())
            .filter(|it| !it.kind.is_trivia())
            .collect();
        let may_be_defined = |[before, word, after]: &&[Lexeme; 3]| {
            word.kind.is_keyword()
                && match before.kind {
                    ValKw | DefKw | EnumKw | CaseKw | LetKw | FunKw | LambdaSign | ForallSign => {
                        before.kind != word.kind
                    }
                    LBracket => after.kind == RBracket,

                    LParen | Comma | LBrace => {
                        matches!(after.kind, Colon | ColonColon | Equals | Comma | RParen)
                    }
                    _ => after.kind == FatArrow && !word.kind.is_type_keyword(),
                }
        };
        let mut best = None::<Program>;
        let mut defined = Vec::new();
        let mut tried = Vec::new();
        for [_, word, _] in tokens.array_windows().filter(may_be_defined) {
            if tried.contains(&word.kind) || tried.len() == KEYWORDS_TRIED {
                continue;
            }
            tried.push(word.kind);
            let so_far = best.as_ref().unwrap_or(self);
            let next = self.read_in(so_far.dialect().excusing(word.kind), None);
            let definition = next.first_definition_of(word.kind.spelling());
            if definition.is_some()
                && next.syntax_errors().count() < so_far.syntax_errors().count()
                && next.error_count() <= so_far.error_count()
            {
                defined.extend(definition);
                best = Some(next);
            }
        }
        Some(Program { dialect_error: Some(DialectError::KeywordsAsNames(defined)), ..best? })
    }

    fn first_definition_of(&self, name: &str) -> Option<TextRange> {
        self.items().find_map(|item| {
            let defines = |&ident: &_| {
                item.name(ident) == name && item.body.idents[ident].role == Role::Binder
            };
            item.idents().find(defines).map(|ident| item.ident_range(ident))
        })
    }
}
