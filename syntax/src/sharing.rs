//! Makes green tokens and nodes, sharing each with a recent equal one.
//!
//! Rowan's own builder remembers everything, and compares nodes at a cost that is quadratic in
//! their depth. This forgets what collides, and compares children by address.

use crate::Kind;
use rowan::{GreenNode, GreenNodeData, GreenToken, GreenTokenData, NodeOrToken, SyntaxKind};
use rustc_hash::{FxBuildHasher, FxHasher};
use std::hash::{BuildHasher, Hasher};
use std::vec::Drain;

pub(crate) type Green = NodeOrToken<GreenNode, GreenToken>;

/// Few enough to stay in the processor's cache.
const SLOTS: usize = 1024;

pub(crate) struct Sharing {
    tokens: Vec<Option<GreenToken>>,
    nodes: Vec<Option<GreenNode>>,
}

impl Default for Sharing {
    fn default() -> Sharing {
        Sharing { tokens: vec![None; SLOTS], nodes: vec![None; SLOTS] }
    }
}

fn address(element: NodeOrToken<&GreenNodeData, &GreenTokenData>) -> usize {
    match element {
        NodeOrToken::Node(node) => std::ptr::from_ref(node).addr(),
        NodeOrToken::Token(token) => std::ptr::from_ref(token).addr(),
    }
}

impl Sharing {
    pub(crate) fn token(&mut self, kind: Kind, text: &str) -> Green {
        let kind = SyntaxKind(kind as u16);
        match &mut self.tokens[FxBuildHasher.hash_one(text) as usize % SLOTS] {
            Some(known) if known.kind() == kind && known.text() == text => known.clone().into(),
            slot => slot.insert(GreenToken::new(kind, text)).clone().into(),
        }
    }

    pub(crate) fn node(&mut self, kind: Kind, children: Drain<Green>) -> Green {
        let kind = SyntaxKind(kind as u16);
        let addresses = children.as_slice().iter().map(|child| match child {
            NodeOrToken::Node(node) => address(NodeOrToken::Node(node)),
            NodeOrToken::Token(token) => address(NodeOrToken::Token(token)),
        });
        let mut hasher = FxHasher::default();
        addresses.clone().for_each(|address| hasher.write_usize(address));
        match &mut self.nodes[hasher.finish() as usize % SLOTS] {
            Some(known) if known.kind() == kind && known.children().map(address).eq(addresses) => {
                known.clone().into()
            }
            slot => slot.insert(GreenNode::new(kind, children)).clone().into(),
        }
    }
}
