//! Cursors over rowan's green trees. Unlike rowan's own they allocate nothing, and are `Send`.

use crate::{Kind, TextRange, TextSize};
use rowan::{GreenNodeData, GreenTokenData, NodeOrToken};
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub struct Node<'t> {
    green: &'t GreenNodeData,
    start: TextSize,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Token<'t> {
    green: &'t GreenTokenData,
    start: TextSize,
}

pub type Element<'t> = NodeOrToken<Node<'t>, Token<'t>>;

pub(crate) fn kind_of(raw: rowan::SyntaxKind) -> Kind {
    Kind::from_repr(raw.0).expect("trees are built from `Kind`s")
}

impl<'t> Token<'t> {
    pub fn kind(self) -> Kind {
        kind_of(self.green.kind())
    }

    pub fn text(self) -> &'t str {
        self.green.text()
    }

    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }
}

impl<'t> Node<'t> {
    pub(crate) fn new(green: &'t GreenNodeData, start: TextSize) -> Self {
        Node { green, start }
    }

    pub fn kind(self) -> Kind {
        kind_of(self.green.kind())
    }

    /// Apart from an item, no node starts or ends with blanks or comments.
    pub fn range(self) -> TextRange {
        TextRange::at(self.start, self.green.text_len())
    }

    pub fn children(self) -> impl Iterator<Item = Element<'t>> + use<'t> {
        let mut next = self.start;
        self.green.children().map(move |child| {
            let start = next;
            next += child.text_len();
            match child {
                NodeOrToken::Node(green) => Element::Node(Node { green, start }),
                NodeOrToken::Token(green) => Element::Token(Token { green, start }),
            }
        })
    }

    /// The child nodes, without skipped text.
    pub fn nodes(self) -> impl Iterator<Item = Node<'t>> + use<'t> {
        self.children().filter_map(Element::into_node).filter(|node| node.kind() != Kind::Junk)
    }

    /// The child tokens, without blanks and comments.
    pub fn tokens(self) -> impl Iterator<Item = Token<'t>> + use<'t> {
        self.children().filter_map(Element::into_token).filter(|token| !token.kind().is_trivia())
    }

    pub fn node(self, kind: Kind) -> Option<Node<'t>> {
        self.nodes().find(|node| node.kind() == kind)
    }

    pub fn token(self, kind: Kind) -> Option<Token<'t>> {
        self.tokens().find(|token| token.kind() == kind)
    }

    /// This node and everything below it, in the order of the text.
    pub fn descendants(self) -> impl Iterator<Item = Element<'t>> + use<'t> {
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
    pub fn path_to(self, range: TextRange) -> impl Iterator<Item = Node<'t>> + use<'t> {
        std::iter::successors(Some(self), move |node| {
            let touching = node.nodes().take_while(|child| child.range().start() <= range.start());
            touching.filter(|child| child.range().contains_range(range)).last()
        })
    }
}

/// The tree as `(Kind child …)`, without blanks and comments.
impl fmt::Debug for Node<'_> {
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
