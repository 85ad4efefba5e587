//! A rule as it is written: a bar with a name, the line below it, and the premises above it.

use tfae_syntax::worksheet::{Kind, Lexeme, Node, Tree};
use tfae_syntax::{TextRange, size};

pub(crate) struct Block {
    /// From the start of its first line to the end of its last.
    pub(crate) range: TextRange,
    pub(crate) name: TextRange,
    pub(crate) premises: Vec<TextRange>,
    pub(crate) conclusion: Option<TextRange>,
    signs: Vec<Lexeme>,
}

impl Block {
    /// `None` if `node` is no rule with a name.
    pub(crate) fn of(node: Node, tree: &Tree, text: &str) -> Option<Block> {
        let name = node.node(Kind::RuleName)?.range();
        let before = &text[..node.range().start().into()];
        let line_start = size(before.trim_end_matches([' ', '\t']).len());
        Some(Block {
            range: node.range().cover_offset(line_start),
            name,
            premises: node
                .nodes()
                .filter(|it| it.kind() == Kind::Premise)
                .map(Node::range)
                .collect(),
            conclusion: node.node(Kind::Conclusion).map(Node::range),
            signs: tree.signs_in(node.range()).into(),
        })
    }

    pub(crate) fn signs_in(&self, range: TextRange) -> Vec<Lexeme> {
        self.signs.iter().copied().filter(|it| range.contains_range(it.range)).collect()
    }

    /// Whether it has a `???`.
    pub(crate) fn is_open(&self) -> bool {
        self.signs.iter().any(|it| it.kind == Kind::Open)
    }
}

pub(crate) fn blocks(text: &str) -> Vec<Block> {
    let tree = Tree::new(text);
    tree.root().nodes().flat_map(Node::nodes).filter_map(|it| Block::of(it, &tree, text)).collect()
}
