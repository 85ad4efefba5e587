//! Cursors over rowan's green trees. Unlike rowan's own they allocate nothing, and are `Send`.

use crate::{Kind, TextRange, TextSize};
use rowan::{GreenNodeData, GreenTokenData, NodeOrToken};
use std::fmt;
use std::marker::PhantomData;

#[derive(Clone, Copy, PartialEq)]
pub struct Node<'t, K = Kind> {
    green: &'t GreenNodeData,
    start: TextSize,
    kinds: PhantomData<K>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Token<'t, K = Kind> {
    green: &'t GreenTokenData,
    start: TextSize,
    kinds: PhantomData<K>,
}

pub type Element<'t, K = Kind> = NodeOrToken<Node<'t, K>, Token<'t, K>>;

/// The kinds of one language's trees: those of programs, or those of worksheets.
pub trait TreeKind: Copy + PartialEq + fmt::Debug {
    fn of(raw: rowan::SyntaxKind) -> Self;
    fn is_trivia(self) -> bool;
    /// Whether it holds text that the parser skipped.
    fn is_junk(self) -> bool;
}

impl TreeKind for Kind {
    fn of(raw: rowan::SyntaxKind) -> Kind {
        kind_of(raw)
    }

    fn is_trivia(self) -> bool {
        self.is_trivia()
    }

    fn is_junk(self) -> bool {
        self == Kind::Junk
    }
}

pub(crate) fn kind_of(raw: rowan::SyntaxKind) -> Kind {
    Kind::from_repr(raw.0).expect("trees are built from `Kind`s")
}

impl<'t, K: TreeKind> Token<'t, K> {
    pub fn kind(self) -> K {
        K::of(self.green.kind())
    }

    pub fn text(self) -> &'t str {
        self.green.text()
    }

    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }
}

impl<'t, K: TreeKind> Node<'t, K> {
    pub(crate) fn new(green: &'t GreenNodeData, start: TextSize) -> Self {
        Node { green, start, kinds: PhantomData }
    }

    pub fn kind(self) -> K {
        K::of(self.green.kind())
    }

    /// Apart from an item, no node starts or ends with blanks or comments.
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    pub fn children(self) -> impl Iterator<Item = Element<'t, K>> + use<'t, K> {
        let mut next = self.start;
        self.green.children().map(move |child| {
            let start = next;
            next += child.text_len();
            match child {
                NodeOrToken::Node(green) => {
                    Element::Node(Node { green, start, kinds: PhantomData })
                }
                NodeOrToken::Token(green) => {
                    Element::Token(Token { green, start, kinds: PhantomData })
                }
            }
        })
    }

    /// The child nodes, without skipped text.
    pub fn nodes(self) -> impl Iterator<Item = Node<'t, K>> + use<'t, K> {
        self.children().filter_map(Element::into_node).filter(|node| !node.kind().is_junk())
    }

    /// The child tokens, without blanks and comments.
    pub fn tokens(self) -> impl Iterator<Item = Token<'t, K>> + use<'t, K> {
        self.children().filter_map(Element::into_token).filter(|token| !token.kind().is_trivia())
    }

    pub fn node(self, kind: K) -> Option<Node<'t, K>> {
        self.nodes().find(|node| node.kind() == kind)
    }

    pub fn token(self, kind: K) -> Option<Token<'t, K>> {
        self.tokens().find(|token| token.kind() == kind)
    }

    /// This node and everything below it, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Element<'t, K>> + use<'t, K> {
        let mut open = vec![self.children()];
        std::iter::once(Element::Node(self)).chain(std::iter::from_fn(move || {
            loop {
                let Some(child) = open.last_mut()?.next() else {
                    open.pop();
                    continue;
                };
                open.extend(child.as_node().map(|node| node.children()));
                return Some(child);
            }
        }))
    }

    /// This node and the nodes below it that contain `range`, outermost first.
    pub fn path_to(self, range: TextRange) -> impl Iterator<Item = Node<'t, K>> + use<'t, K> {
        std::iter::successors(Some(self), move |node| {
            let touching = node.nodes().take_while(|child| child.range().start() <= range.start());
            touching.filter(|child| child.range().contains_range(range)).last()
        })
    }
}

/// The tree as `(Kind child …)`, without blanks and comments.
impl<K: TreeKind> fmt::Debug for Node<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({:?}", self.kind())?;
        for child in self.children() {
            match child {
                Element::Node(node) => write!(f, " {node:?}")?,
                Element::Token(token) if token.kind().is_trivia() => {}
                Element::Token(token) => write!(f, " {}", token.text())?,
            }
        }
        write!(f, ")")
    }
}
