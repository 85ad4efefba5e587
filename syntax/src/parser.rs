//! The machinery that both grammars run on: lookahead, tree building, errors and the nesting limit.
//!
//! A parser reads one top-level item, and sees nothing before it, so items can be reused. It reads
//! its input through a list of splices, and on trial it builds nothing: see `repair`.

use crate::input::Splice;
use crate::input::{Input, Token};
use crate::lexer::Lexeme;
use crate::sharing::{Green, Sharing};
use crate::tree::kind_of;
use crate::{Dialect, Kind, MAX_NESTING, SyntaxError, SyntaxErrorKind, TextRange, TextSize};
use rowan::{GreenNode, SyntaxKind};
use std::collections::VecDeque;

/// A token that the grammar sees.
#[derive(Clone, Copy)]
struct Ahead {
    token: Token,
    /// Its place in the input; for an inserted token, that of its splice.
    index: usize,
    /// The place of a stray character just before it.
    stray: Option<usize>,
    /// How many splices have been made once it is taken.
    splices: usize,
}

/// Storage that outlives the parser of one item. It never affects a result.
#[derive(Default)]
pub(crate) struct Scratch {
    ahead: VecDeque<Ahead>,
    elements: Vec<Green>,
    sharing: Sharing,
}

impl Scratch {
    pub(crate) fn for_fragment(text: &str) -> Scratch {
        let sharing = Sharing::for_bytes(text.len());
        Scratch { ahead: VecDeque::new(), elements: Vec::new(), sharing }
    }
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

/// A parse that only finds out how far it gets. It stops at an error, and then sees no more tokens.
#[derive(Clone, Copy, Default)]
pub(crate) struct Trial {
    /// Errors at tokens before this one are left to the grammar's own recovery.
    pub(crate) tolerated: usize,
    /// The token at which to stop, whatever happens.
    pub(crate) end: usize,
    pub(crate) obstacle: Option<Obstacle>,
    /// Whether recovery has thrown tokens away.
    pub(crate) has_skipped: bool,
}

#[derive(Clone, Copy)]
pub(crate) struct Obstacle {
    /// The token at which the error is noticed.
    pub(crate) at: usize,
    pub(crate) kind: ObstacleKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ObstacleKind {
    /// The grammar knows the mistake, and reads on as it was meant.
    Understood,
    /// An expression, type or name has not been written yet.
    Absence,
    Surprise,
}

pub(crate) struct Parser<'t, 's> {
    pub(crate) dialect: Dialect,
    input: &'s mut Input<'t>,
    scratch: &'s mut Scratch,
    splices: &'s [Splice],
    /// The next token of the input and the next splice to look at, and the next lexeme to take.
    next_token: usize,
    next_splice: usize,
    next_lexeme: usize,
    pub(crate) splices_made: usize,
    pub(crate) trial: Option<Trial>,
    current: Kind,
    pub(crate) errors: Vec<SyntaxError>,
    /// How many tokens have been taken, where the last ends, and what it is.
    pub(crate) taken: usize,
    pub(crate) previous_end: TextSize,
    pub(crate) previous: Kind,
    /// While `taken` is this, an error has been reported and others would only echo it.
    quiet_at: Option<usize>,
    depth: u32,
    /// The greatest depth within the chain being built, its links included.
    peak: u32,
    too_deep: bool,
    pub(crate) enclosing: Enclosing,
    /// What `taken` was when the last `match { … }` ended.
    pub(crate) match_end: Option<usize>,
    /// Whether an unindented line ends a definition, whatever the grammar says.
    pub(crate) trusts_layout: bool,
    pub(crate) overruled_layout: bool,
    pub(crate) failed_at_end: bool,
    /// Whether it has been lost at a token, so that no further text could mend the item.
    pub(crate) failed_before_end: bool,
}

/// A left-leaning chain such as `a + b + c` or `f(a)(b)`, which deepens without recursion.
pub(crate) struct Chain {
    pub(crate) start: Marker,
    outer_peak: u32,
    links: u32,
}

impl<'t, 's> Parser<'t, 's> {
    pub(crate) fn new(
        input: &'s mut Input<'t>,
        scratch: &'s mut Scratch,
        splices: &'s [Splice],
        trial: Option<Trial>,
    ) -> Self {
        scratch.ahead.clear();
        let mut parser = Parser {
            dialect: input.dialect,
            input,
            scratch,
            splices,
            next_token: 0,
            next_splice: 0,
            next_lexeme: 0,
            splices_made: 0,
            trial,
            current: Kind::Eof,
            errors: Vec::new(),
            taken: 0,
            previous_end: 0.into(),
            previous: Kind::Eof,
            quiet_at: None,
            depth: 0,
            peak: 0,
            too_deep: false,
            enclosing: Enclosing::default(),
            match_end: None,
            trusts_layout: false,
            overruled_layout: false,
            failed_at_end: false,
            failed_before_end: false,
        };
        parser.advance();
        parser
    }

    pub(crate) fn finish_item(&mut self) -> GreenNode {
        if self.at(Kind::Eof) {
            self.take_trivia();
            self.splices_made = self.next_splice;
        }
        GreenNode::new(SyntaxKind(Kind::Item as u16), self.scratch.elements.drain(..))
    }

    /// Adds at least one token to the lookahead.
    #[inline(never)]
    fn pull(&mut self) {
        let mut stray = None;
        let mut skipped_line_start = false;
        loop {
            let index = self.next_token;
            let mut token = self.input.token(self.next_token);
            token.starts_line |= skipped_line_start;
            if let Some(splice) = self.splices.get(self.next_splice).filter(|it| it.at <= index) {
                self.next_splice += 1;
                self.next_token = index + splice.removed;
                token.starts_line &= splice.covers.end() >= token.lexeme.range.start();
                for &(kind, range) in &splice.inserted {
                    token.lexeme = Lexeme::new(kind, range);
                    self.scratch.ahead.push_back(Ahead {
                        token,
                        index,
                        stray,
                        splices: self.next_splice,
                    });
                    token.starts_line = false;
                }
                if !splice.inserted.is_empty() {
                    return;
                }
            } else if token.lexeme.kind == Kind::Stray {
                self.next_token = index + 1;
                stray = stray.or(Some(index));
            } else {
                self.next_token += 1;
                token.is_excused |= stray.is_some();
                return self.scratch.ahead.push_back(Ahead {
                    token,
                    index,
                    stray,
                    splices: self.next_splice,
                });
            }
            skipped_line_start = token.starts_line;
        }
    }

    #[inline]
    pub(crate) fn peek(&mut self, n: usize) -> Token {
        while self.scratch.ahead.len() <= n {
            self.pull();
        }
        let mut token = self.scratch.ahead[n].token;
        if self.has_stopped() {
            token.lexeme.kind = Kind::Eof;
        }
        token
    }

    pub(crate) fn nth(&mut self, n: usize) -> Kind {
        self.peek(n).lexeme.kind
    }

    /// The current token's place in the input.
    pub(crate) fn index(&self) -> usize {
        self.scratch.ahead[0].index
    }

    /// How many tokens it has looked at.
    pub(crate) fn work(&self) -> usize {
        self.next_token
    }

    fn advance(&mut self) {
        self.peek(0);
        if let Some(stray) = self.scratch.ahead[0].stray {
            self.stop_at(stray, ObstacleKind::Surprise);
        }
        self.current = self.nth(0);
    }

    fn has_stopped(&self) -> bool {
        self.trial.is_some_and(|trial| trial.obstacle.is_some() || self.index() >= trial.end)
    }

    fn stop_at(&mut self, at: usize, kind: ObstacleKind) {
        if !self.has_stopped()
            && let Some(trial) = self.trial.as_mut().filter(|trial| at >= trial.tolerated)
        {
            trial.obstacle = Some(Obstacle { at, kind });
            self.current = Kind::Eof;
        }
    }

    /// Whether the next tokens are `kinds`.
    pub(crate) fn sees(&mut self, kinds: &[Kind]) -> bool {
        kinds.iter().enumerate().all(|(n, &kind)| self.nth(n) == kind)
    }

    /// Whether the `n`th token is spelled like `keyword`, be that a keyword here or not.
    #[inline(always)]
    pub(crate) fn nth_spells(&mut self, n: usize, keyword: Kind) -> bool {
        let Lexeme { kind, range, .. } = self.peek(n).lexeme;
        let spelling = keyword.spelling();
        kind == keyword
            || kind == Kind::Name
                && usize::from(range.len()) == spelling.len()
                && &self.input.text[range] == spelling
    }

    pub(crate) fn current(&self) -> Kind {
        self.current
    }

    pub(crate) fn at(&self, kind: Kind) -> bool {
        self.current == kind
    }

    pub(crate) fn range(&self) -> TextRange {
        self.scratch.ahead[0].token.lexeme.range
    }

    /// Whether a `-` touches digits, and so is part of a number where an operand is expected.
    pub(crate) fn at_negative_number(&mut self) -> bool {
        self.sees(&[Kind::Minus, Kind::Integer])
            && self.peek(1).lexeme.range.start() == self.range().end()
    }

    fn push_token(&mut self, lexeme: Lexeme, kind: Kind) {
        if lexeme.is_suspect(self.input.text) && !lexeme.range.is_empty() && kind != Kind::Skipped {
            lexeme.report(self.input.text, self.dialect, &mut self.errors);
        }
        let token =
            self.scratch.sharing.token(SyntaxKind(kind as u16), &self.input.text[lexeme.range]);
        self.scratch.elements.push(token);
    }

    /// Takes what stands before the current token: blanks, comments, and what a splice has removed.
    #[inline(always)]
    fn take_trivia(&mut self) {
        let end = self.range().start();
        while let Some(&lexeme) =
            self.input.lexemes.get(self.next_lexeme).filter(|it| it.range.start() < end)
        {
            let is_removed = || {
                let next =
                    self.splices.partition_point(|it| it.covers.end() <= lexeme.range.start());
                self.splices.get(next).is_some_and(|it| it.covers.contains_range(lexeme.range))
            };
            let is_kept = lexeme.kind.is_trivia() && !(lexeme.kind == Kind::Stray && is_removed());
            self.next_lexeme += 1;
            self.push_token(lexeme, if is_kept { lexeme.kind } else { Kind::Skipped });
        }
    }

    pub(crate) fn bump(&mut self) {
        self.bump_as(self.current);
    }

    pub(crate) fn bump_as(&mut self, kind: Kind) {
        if self.at(Kind::Eof) {
            return;
        }
        let Ahead { token: Token { lexeme, .. }, splices, .. } = self.scratch.ahead[0];
        if self.trial.is_none() {
            self.take_trivia();
            let next = self.input.lexemes.get(self.next_lexeme);
            self.next_lexeme += usize::from(
                !lexeme.range.is_empty()
                    && next.is_some_and(|it| it.range.start() == lexeme.range.start()),
            );
            if kind != Kind::Missing {
                self.push_token(lexeme, kind);
            }
        }
        self.scratch.ahead.pop_front();
        self.taken += 1;
        self.previous_end = lexeme.range.end();
        self.splices_made = splices;
        self.previous = kind;
        self.advance();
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
        if let Some(trial) = &mut self.trial {
            trial.has_skipped |=
                kind == Kind::Junk && self.scratch.ahead[0].index >= trial.tolerated;
            return;
        }
        let elements = &mut self.scratch.elements;
        let leading =
            elements[marker.element..].iter().take_while(|it| kind_of(it.kind()).is_trivia());
        let first = marker.element + leading.count();
        let node = self.scratch.sharing.node(SyntaxKind(kind as u16), elements.drain(first..));
        elements.push(node);
    }

    /// The text from `marker` to the last token taken.
    pub(crate) fn since(&self, marker: Marker) -> TextRange {
        TextRange::new(marker.offset.min(self.previous_end), self.previous_end)
    }

    /// Reports something that the parser understands, and has no need to recover from.
    pub(crate) fn report(&mut self, range: TextRange, fault: SyntaxErrorKind) {
        self.report_as(ObstacleKind::Understood, range, fault);
    }

    /// Reports being lost, unless that has just been said.
    pub(crate) fn report_once(&mut self, range: TextRange, fault: SyntaxErrorKind) {
        self.report_lost(ObstacleKind::Surprise, range, fault);
    }

    pub(crate) fn report_lost(
        &mut self,
        kind: ObstacleKind,
        range: TextRange,
        fault: SyntaxErrorKind,
    ) {
        self.failed_at_end |= self.at(Kind::Eof) && !self.too_deep;
        self.failed_before_end |= !self.at(Kind::Eof);
        if self.quiet_at != Some(self.taken) && !self.scratch.ahead[0].token.is_excused {
            self.report_as(kind, range, fault);
        }
        self.suppress_next_error();
    }

    fn report_as(&mut self, kind: ObstacleKind, range: TextRange, fault: SyntaxErrorKind) {
        match self.trial {
            _ if self.too_deep => {}
            None => self.errors.push(SyntaxError { range, fault }),
            Some(_) if fault.is_error() => self.stop_at(self.index(), kind),
            Some(_) => {}
        }
    }

    pub(crate) fn suppress_next_error(&mut self) {
        self.quiet_at = Some(self.taken);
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
