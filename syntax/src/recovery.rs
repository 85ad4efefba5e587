//! What the parser does where no repair has been found: it reports what it wanted, leaves a
//! placeholder or skips to a token that it can go on from, and keeps quiet until then.

use crate::parser::{Enclosing, Marker, ObstacleKind, Parser};
use crate::{Kind, SyntaxErrorKind, TextRange};

/// How many tokens recovery looks ahead. The bound keeps a file full of errors linear.
pub(crate) const HORIZON: usize = 128;

/// An opening bracket that has been taken.
#[derive(Clone, Copy)]
pub(crate) struct Bracket {
    opener: Option<TextRange>,
    pub(crate) closer: Kind,
    indent: u32,
    outer: Enclosing,
}

impl Parser<'_, '_> {
    /// Says that `what` should be here.
    pub(crate) fn expected(&mut self, what: &'static str) {
        self.report_expected(ObstacleKind::Surprise, what);
    }

    /// Says that `what` has not been written yet.
    pub(crate) fn absent(&mut self, what: &'static str) {
        self.report_expected(ObstacleKind::Absence, what);
    }

    fn report_expected(&mut self, kind: ObstacleKind, what: &'static str) {
        let found = self.range();
        // Where the line ends too early, the fault is at its end, not on the next line.
        let line_ended = self.peek(0).starts_line || self.at(Kind::Eof);
        let range = if line_ended && self.taken > 0 { self.gap() } else { found };
        self.report_lost(kind, range, SyntaxErrorKind::Expected { what, found });
    }

    /// Says that `what` should be here, unless a repair has, and leaves a node in its place.
    pub(crate) fn missing(&mut self, what: &'static str) {
        if !self.eat(Kind::Missing) {
            self.absent(what);
        }
        self.finish(self.start(), Kind::Missing);
    }

    /// The empty range just after the last token taken.
    pub(crate) fn gap(&self) -> TextRange {
        TextRange::empty(self.previous_end)
    }

    pub(crate) fn missing_token(&mut self, token: Kind) {
        self.report_once(self.gap(), SyntaxErrorKind::MissingToken { token, opener: None });
    }

    /// Takes `token`, or junk that ends in it on this line.
    pub(crate) fn expect(&mut self, token: Kind) -> bool {
        if self.eat(token) {
            return true;
        }
        let Some(distance) = self.find_on_line(token) else {
            self.missing_token(token);
            return false;
        };
        self.expected_token(token);
        self.skip(distance);
        self.eat(token)
    }

    fn expected_token(&mut self, token: Kind) {
        self.report_once(self.range(), SyntaxErrorKind::Unexpected(token));
    }

    /// Takes a name of `kind`.
    pub(crate) fn name(&mut self, kind: Kind, what: &'static str) {
        use Kind::{Colon, Comma, Equals, Missing, RBracket, RParen};
        if self.eat(kind) || self.eat(Missing) {
            return;
        }
        if self.current().is_name() {
            self.report_expected(ObstacleKind::Understood, what);
            self.bump();
        } else if self.current().is_keyword()
            && matches!(self.nth(1), Equals | Colon | RParen | Comma | RBracket)
        {
            self.report_lost(ObstacleKind::Absence, self.range(), SyntaxErrorKind::KeywordAsName);
            self.bump_as(kind);
        } else {
            self.absent(what);
        }
    }

    /// Skips `count` tokens.
    pub(crate) fn skip(&mut self, count: usize) {
        let junk = self.start();
        (0..count).for_each(|_| self.bump());
        self.finish(junk, Kind::Junk);
        self.suppress_next_error();
    }

    /// How far ahead `token` stands on this line, outside brackets, within this definition.
    pub(crate) fn find_on_line(&mut self, token: Kind) -> Option<usize> {
        let mut depth = 0u32;
        for n in 0..HORIZON {
            let ahead = self.peek(n);
            match ahead.lexeme.kind {
                _ if ahead.starts_line => return None,
                kind if kind == token && depth == 0 => return Some(n),
                kind if kind.starts_definition() && depth == 0 => return None,
                kind if kind.is_opener() => depth += 1,
                kind if kind.is_closer() && depth > 0 => depth -= 1,
                kind if kind.is_closer() && self.enclosing.bracketed => return None,
                Kind::Semicolon if depth == 0 => return None,
                Kind::Eof => return None,
                _ => {}
            }
        }
        None
    }

    /// Skips at least one token, and on to the end of the line or through a `;`.
    pub(crate) fn skip_line(&mut self) {
        let junk = self.start();
        let mut depth = 0u32;
        loop {
            let kind = self.current();
            depth = (depth + u32::from(kind.is_opener())).saturating_sub(kind.is_closer().into());
            self.bump();
            let next = self.peek(0);
            let starts_definition = self.current().starts_definition();
            let leaves = self.at(Kind::RBrace) && self.enclosing.bracketed;
            let ends = kind == Kind::Semicolon || next.starts_line || starts_definition || leaves;
            if self.at(Kind::Eof) || ends && (depth == 0 || starts_definition && next.indent == 0) {
                break;
            }
        }
        self.finish(junk, Kind::Junk);
        self.suppress_next_error();
    }

    /// Skips the rest of an expression that nests too deeply, without recursion.
    pub(crate) fn skip_expression(&mut self) {
        use Kind::{Eof, Integer, Junk, Semicolon};
        let junk = self.start();
        // `unfinished` counts skipped definitions that still lack the end of their value.
        let mut depth = 0u32;
        let mut unfinished = 0u32;
        let mut after_operand = false;
        loop {
            let kind = self.current();
            match kind {
                Eof => break,
                _ if kind.is_opener() => depth += 1,
                _ if kind.is_closer() && depth == 0 => break,
                _ if kind.is_closer() => depth -= 1,
                _ if kind.starts_definition() && after_operand && depth == 0 && unfinished == 0 => {
                    break;
                }
                _ if depth > 0 => {}
                // After an operand, one definition has ended as this one starts.
                _ if kind.starts_definition() => unfinished += u32::from(!after_operand),
                Semicolon if unfinished == 0 => break,
                Semicolon => unfinished -= 1,
                _ => {}
            }
            after_operand = kind.is_name() || kind.is_closer() || kind == Integer;
            self.bump();
        }
        self.finish(junk, Junk);
    }

    pub(crate) fn open(&mut self, opener: Kind) -> Bracket {
        let closer = match opener {
            Kind::LParen => Kind::RParen,
            Kind::LBrace => Kind::RBrace,
            _ => Kind::RBracket,
        };
        let bracket = Bracket {
            opener: self.at(opener).then(|| self.range()),
            closer,
            indent: self.peek(0).indent,
            outer: self.enclosing,
        };
        if !self.eat(opener) {
            self.missing_token(opener);
        }
        self.enclosing = Enclosing { open: 0, bracketed: true, ..self.enclosing };
        bracket
    }

    /// How far ahead the closer of `bracket` stands, if it seems to have one.
    pub(crate) fn find_closer(&mut self, bracket: Bracket) -> Option<usize> {
        let mut depth = 0u32;
        let braces = bracket.closer == Kind::RBrace;
        for n in 0..HORIZON {
            let ahead = self.peek(n);
            let outside = ahead.starts_line && ahead.indent <= bracket.indent;
            match ahead.lexeme.kind {
                Kind::Eof => return None,
                kind if kind.starts_definition() && outside => return None,
                kind if kind.is_opener() => depth += 1,
                kind if kind.is_closer() && depth > 0 => depth -= 1,
                kind if kind == bracket.closer => return Some(n),
                kind if kind.is_closer() && !braces => return None,
                Kind::Semicolon if depth == 0 && !braces => return None,
                _ => {}
            }
        }
        braces.then_some(HORIZON)
    }

    /// Takes the closer. Junk before it makes the expression at `last` unreliable.
    pub(crate) fn close(&mut self, bracket: Bracket, last: Option<Marker>) {
        let Bracket { closer, opener, .. } = bracket;
        if self.dialect.follows(crate::Convention::Paper)
            && self.sees(&[Kind::Semicolon, Kind::RBrace])
        {
            self.bump();
        }
        if !self.at(closer) && opener.is_some() {
            if let Some(distance) = self.find_closer(bracket).filter(|&n| n < HORIZON) {
                self.expected_token(closer);
                self.skip(distance);
                if let Some(last) = last {
                    self.finish(last, Kind::Broken);
                }
            } else {
                self.report_once(
                    self.gap(),
                    SyntaxErrorKind::MissingToken { token: closer, opener },
                );
            }
        }
        self.eat(closer);
        self.enclosing = bracket.outer;
    }

    /// A bracketed list of `element`s with commas between. Returns how many there were.
    pub(crate) fn list(
        &mut self,
        opener: Kind,
        may_be_empty: bool,
        mut element: impl FnMut(&mut Self) -> Option<Marker>,
    ) -> usize {
        let bracket = self.open(opener);
        let mut count = 0;
        let mut last = None;
        while count > 0 || !(may_be_empty && self.at(bracket.closer)) {
            let before = self.taken;
            last = element(self);
            // A hole after a comma has been reported, and is not an element too many as well.
            count += usize::from(count == 0 || self.taken > before);
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.close(bracket, last);
        count
    }

    /// Whether this token starts a line that is no deeper than the enclosing definition.
    pub(crate) fn is_unindented(&mut self) -> bool {
        let next = self.peek(0);
        next.starts_line && self.enclosing.indent.is_some_and(|indent| next.indent <= indent)
    }

    /// Whether to end the enclosing definition here, though the grammar would go on.
    pub(crate) fn layout_ends_definition(&mut self) -> bool {
        let unindented = self.is_unindented();
        self.overruled_layout |= unindented;
        unindented && self.trusts_layout && !self.is_in_unindented_block()
    }

    /// Whether this token is at the margin, and yet a `}` further on closes the block that it is in.
    fn is_in_unindented_block(&mut self) -> bool {
        if self.peek(0).indent > 0 || !self.enclosing.bracketed {
            return false;
        }
        let mut depth = 0u32;
        for n in 0..HORIZON {
            match self.nth(n) {
                Kind::Eof => return false,
                Kind::LBrace => depth += 1,
                Kind::RBrace if depth == 0 => return true,
                Kind::RBrace => depth -= 1,
                _ => {}
            }
        }
        false
    }

    /// Whether this token, which could also start an expression, continues the one before.
    pub(crate) fn continues_definition(&mut self) -> bool {
        if self.enclosing.open == 0 || !self.is_unindented() {
            return true;
        }
        if self.layout_ends_definition() {
            // The grammar would go on, so ending here is recovery, even where `;` is optional.
            self.missing_token(Kind::Semicolon);
            return false;
        }
        if matches!(self.current(), Kind::LParen | Kind::Minus) {
            self.report(
                self.range(),
                SyntaxErrorKind::ContinuesDefinition { after: self.previous_end },
            );
        }
        true
    }
}
