//! The machinery that both grammars run on: lookahead, tree building, errors and the nesting limit.
//!
//! A parser reads one top-level item, and sees nothing before it, so items can be reused.

use crate::lexer::{Lexeme, Lexer};
use crate::sharing::{Green, Sharing};
use crate::tree::kind_of;
use crate::{Dialect, Kind, MAX_NESTING, SyntaxError, SyntaxErrorKind, TextRange, TextSize};
use rowan::GreenNode;
use std::collections::VecDeque;

/// A token that the grammar sees, with its place in the layout.
#[derive(Clone, Copy)]
pub(crate) struct Ahead {
    pub(crate) lexeme: Lexeme,
    pub(crate) starts_line: bool,
    /// The indentation of its line, in bytes.
    pub(crate) indent: u32,
    /// Whether a lexical error just before it explains any surprise here.
    excused: bool,
}

/// Storage that outlives the parser of one item. It never affects a result.
#[derive(Default)]
pub(crate) struct Scratch {
    ahead: VecDeque<Ahead>,
    trivia: VecDeque<Lexeme>,
    elements: Vec<Green>,
    sharing: Sharing,
}

/// The place where a node will start.
#[derive(Clone, Copy)]
pub(crate) struct Marker {
    element: usize,
    pub(crate) offset: TextSize,
}

/// The definitions that enclose the parser's position.
#[derive(Clone, Copy, Default)]
pub(crate) struct Enclosing {
    /// The indentation of the innermost one.
    pub(crate) indent: Option<u32>,
    /// How many of them have been entered since the last opening bracket.
    pub(crate) open: u32,
    /// Whether any bracket is open.
    pub(crate) bracketed: bool,
}

pub(crate) struct Parser<'t, 's> {
    pub(crate) dialect: Dialect,
    text: &'t str,
    lexer: Lexer<'t>,
    scratch: &'s mut Scratch,
    last_lexed: Option<Ahead>,
    current: Kind,
    pub(crate) errors: Vec<SyntaxError>,
    /// The end of the last token taken.
    pub(crate) previous_end: TextSize,
    /// While `previous_end` is this, an error has been reported and others would only echo it.
    quiet_at: Option<TextSize>,
    depth: u32,
    /// The greatest depth within the chain being built, its links included.
    peak: u32,
    too_deep: bool,
    pub(crate) enclosing: Enclosing,
    /// Where the last `match { … }` ended.
    pub(crate) match_end: Option<TextSize>,
    /// Whether an unindented line ends a definition, whatever the grammar says.
    pub(crate) trusts_layout: bool,
    pub(crate) overruled_layout: bool,
    pub(crate) failed_at_end: bool,
}

/// A left-leaning chain such as `a + b + c` or `f(a)(b)`, which deepens without recursion.
pub(crate) struct Chain {
    pub(crate) start: Marker,
    outer_peak: u32,
    links: u32,
}

impl<'t, 's> Parser<'t, 's> {
    pub(crate) fn new(
        file: &'t str,
        start: usize,
        dialect: Dialect,
        trusts_layout: bool,
        scratch: &'s mut Scratch,
    ) -> Self {
        let text = &file[start..];
        let lexer = if start == 0 { Lexer::new } else { Lexer::resuming }(text, dialect);
        scratch.ahead.clear();
        scratch.trivia.clear();
        let mut parser = Parser {
            dialect,
            text,
            lexer,
            scratch,
            last_lexed: None,
            current: Kind::Eof,
            errors: Vec::new(),
            previous_end: 0.into(),
            quiet_at: None,
            depth: 0,
            peak: 0,
            too_deep: false,
            enclosing: Enclosing::default(),
            match_end: None,
            trusts_layout,
            overruled_layout: false,
            failed_at_end: false,
        };
        parser.current = parser.nth(0);
        parser
    }

    /// The item's tree, and how far past its start the text has influenced it.
    pub(crate) fn finish_item(&mut self) -> (GreenNode, usize) {
        if self.at(Kind::Eof) {
            self.take_trivia();
        }
        let children = self.scratch.elements.drain(..);
        (GreenNode::new(rowan::SyntaxKind(Kind::Item as u16), children), self.lexer.reach())
    }

    fn lex_ahead(&mut self) {
        let last = self.last_lexed;
        let mut excused = last.is_some_and(|last| last.lexeme.derails_parser(self.text));
        let mut line_start = if last.is_none() { Some(0) } else { None };
        let lexeme = loop {
            let lexeme = self.lexer.next().unwrap_or_else(|| Lexeme::end_of(self.text));
            if !lexeme.kind.is_trivia() {
                break lexeme;
            }
            excused |= lexeme.derails_parser(self.text);
            let text = &self.text[lexeme.range];
            if let Some(at) = text.bytes().rposition(|byte| matches!(byte, b'\n' | b'\r')) {
                line_start = Some(u32::from(lexeme.range.start()) + at as u32 + 1);
            } else if text == "\u{FEFF}" {
                line_start = line_start.map(|_| lexeme.range.end().into());
            }
            self.scratch.trivia.push_back(lexeme);
        };
        let indent = match line_start {
            Some(start) => u32::from(lexeme.range.start()) - start,
            None => last.map_or(0, |last| last.indent),
        };
        let ahead = Ahead { lexeme, starts_line: line_start.is_some(), indent, excused };
        self.last_lexed = Some(ahead);
        self.scratch.ahead.push_back(ahead);
    }

    pub(crate) fn peek(&mut self, n: usize) -> Ahead {
        while self.scratch.ahead.len() <= n {
            self.lex_ahead();
        }
        self.scratch.ahead[n]
    }

    pub(crate) fn nth(&mut self, n: usize) -> Kind {
        self.peek(n).lexeme.kind
    }

    /// Whether the next tokens are `kinds`.
    pub(crate) fn sees(&mut self, kinds: &[Kind]) -> bool {
        kinds.iter().enumerate().all(|(n, &kind)| self.nth(n) == kind)
    }

    /// Whether the `n`th token is spelled like `keyword`, be that a keyword here or not.
    pub(crate) fn nth_spells(&mut self, n: usize, keyword: Kind) -> bool {
        self.nth(n) == keyword || self.spelled(n) == keyword.spelling()
    }

    pub(crate) fn spelled(&mut self, n: usize) -> &'t str {
        &self.text[self.peek(n).lexeme.range]
    }

    pub(crate) fn current(&self) -> Kind {
        self.current
    }

    pub(crate) fn at(&self, kind: Kind) -> bool {
        self.current == kind
    }

    pub(crate) fn range(&self) -> TextRange {
        self.scratch.ahead[0].lexeme.range
    }

    /// Whether a `-` touches digits, and so is part of a number where an operand is expected.
    pub(crate) fn at_negative_number(&mut self) -> bool {
        self.sees(&[Kind::Minus, Kind::Integer])
            && self.peek(1).lexeme.range.start() == self.range().end()
    }

    fn push_token(&mut self, lexeme: Lexeme, kind: Kind) {
        lexeme.report(self.text, self.dialect, &mut self.errors);
        let token = self.scratch.sharing.token(kind, &self.text[lexeme.range]);
        self.scratch.elements.push(token);
    }

    fn take_trivia(&mut self) {
        let end = self.range().start();
        while let Some(lexeme) = self.scratch.trivia.pop_front_if(|it| it.range.start() < end) {
            self.push_token(lexeme, lexeme.kind);
        }
    }

    pub(crate) fn bump(&mut self) {
        self.bump_as(self.current);
    }

    pub(crate) fn bump_as(&mut self, kind: Kind) {
        if self.at(Kind::Eof) {
            return;
        }
        self.take_trivia();
        if let Some(Ahead { lexeme, .. }) = self.scratch.ahead.pop_front() {
            self.push_token(lexeme, kind);
            self.previous_end = lexeme.range.end();
        }
        self.current = self.nth(0);
    }

    pub(crate) fn eat(&mut self, kind: Kind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub(crate) fn start(&self) -> Marker {
        Marker { element: self.scratch.elements.len(), offset: self.range().start() }
    }

    /// Wraps everything since `marker` in a node. The same marker may be used again.
    pub(crate) fn finish(&mut self, marker: Marker, kind: Kind) {
        let elements = &mut self.scratch.elements;
        let leading =
            elements[marker.element..].iter().take_while(|it| kind_of(it.kind()).is_trivia());
        let first = marker.element + leading.count();
        let node = self.scratch.sharing.node(kind, elements.drain(first..));
        elements.push(node);
    }

    /// The text from `marker` to the last token taken.
    pub(crate) fn since(&self, marker: Marker) -> TextRange {
        TextRange::new(marker.offset.min(self.previous_end), self.previous_end)
    }

    /// Reports something that the parser understands, and has no need to recover from.
    pub(crate) fn report(&mut self, range: TextRange, fault: SyntaxErrorKind) {
        if !self.too_deep {
            self.errors.push(SyntaxError { range, fault });
        }
    }

    /// Reports being lost, unless that has just been said.
    pub(crate) fn report_once(&mut self, range: TextRange, fault: SyntaxErrorKind) {
        self.failed_at_end |= self.at(Kind::Eof) && !self.too_deep;
        if self.quiet_at != Some(self.previous_end) && !self.scratch.ahead[0].excused {
            self.report(range, fault);
        }
        self.keep_quiet();
    }

    pub(crate) fn keep_quiet(&mut self) {
        self.quiet_at = Some(self.previous_end);
    }

    /// Runs `parse`, which yields one node, a level deeper.
    pub(crate) fn nested(&mut self, parse: impl FnOnce(&mut Self)) {
        if self.depth > MAX_NESTING {
            return self.give_up(self.start());
        }
        self.depth += 1;
        self.peak = self.peak.max(self.depth);
        parse(self);
        self.depth -= 1;
    }

    pub(crate) fn begin_chain(&mut self) -> Chain {
        let outer_peak = std::mem::replace(&mut self.peak, self.depth);
        Chain { start: self.start(), outer_peak, links: 0 }
    }

    /// Makes room for one more link, or gives the chain up and returns false.
    pub(crate) fn link(&mut self, chain: &mut Chain) -> bool {
        // The first link is free, so that `1 + (…)` and `f(…)` are one level each.
        self.peak += chain.links.min(1);
        chain.links += 1;
        let fits = self.peak <= MAX_NESTING + 1;
        if !fits {
            self.give_up(chain.start);
        }
        fits
    }

    pub(crate) fn end_chain(&mut self, chain: Chain) {
        self.peak = self.peak.max(chain.outer_peak);
    }

    fn give_up(&mut self, start: Marker) {
        self.report(self.range(), SyntaxErrorKind::TooDeep);
        self.too_deep = true;
        self.skip_expression();
        self.finish(start, Kind::Broken);
    }

    pub(crate) fn has_given_up(&self) -> bool {
        self.too_deep
    }
}
