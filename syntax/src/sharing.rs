//! Makes green tokens and nodes, sharing each with a recent equal one.
//!
//! Rowan's own builder remembers everything, and compares nodes at a cost that is quadratic in
//! their depth. This forgets what collides, and compares children by address.

use rowan::{GreenNode, GreenNodeData, GreenToken, GreenTokenData, NodeOrToken, SyntaxKind};
use rustc_hash::{FxBuildHasher, FxHasher};
use std::hash::{BuildHasher, Hasher};
use std::vec::Drain;

pub(crate) type Green = NodeOrToken<GreenNode, GreenToken>;

/// Few enough to stay in the processor's cache.
const MOST_SLOTS: usize = 1024;

pub(crate) struct Sharing {
    tokens: Vec<Option<GreenToken>>,
    nodes: Vec<Option<GreenNode>>,
}

impl Default for Sharing {
    fn default() -> Sharing {
        Sharing::for_bytes(MOST_SLOTS)
    }
}

fn address(element: NodeOrToken<&GreenNodeData, &GreenTokenData>) -> usize {
    match element {
        NodeOrToken::Node(node) => std::ptr::from_ref(node).addr(),
        NodeOrToken::Token(token) => std::ptr::from_ref(token).addr(),
    }
}

/// The number of slots is a power of two.
fn slot<T>(slots: &mut [T], hash: u64) -> &mut T {
    &mut slots[hash as usize & (slots.len() - 1)]
}

impl Sharing {
    /// A worksheet has hundreds of short texts, and to clear all the slots takes longer than to parse one.
    pub(crate) fn for_bytes(length: usize) -> Sharing {
        let slots = length.min(MOST_SLOTS).next_power_of_two();
        Sharing { tokens: vec![None; slots], nodes: vec![None; slots] }
    }

    pub(crate) fn token(&mut self, kind: SyntaxKind, text: &str) -> Green {
        // Most tokens are one byte long. They skip the general hash and comparison, which are slow.
        let hash = match text.as_bytes() {
            &[byte] => byte.into(),
            _ => FxBuildHasher.hash_one(text),
        };
        let is_spelled = |known: &GreenToken| match text.as_bytes() {
            &[byte] => known.text().as_bytes() == [byte],
            _ => known.text() == text,
        };
        match slot(&mut self.tokens, hash) {
            Some(known) if known.kind() == kind && is_spelled(known) => known.clone().into(),
            slot => slot.insert(GreenToken::new(kind, text)).clone().into(),
        }
    }

    pub(crate) fn node(&mut self, kind: SyntaxKind, children: Drain<Green>) -> Green {
        let addresses = children.as_slice().iter().map(|child| match child {
            NodeOrToken::Node(node) => address(NodeOrToken::Node(node)),
            NodeOrToken::Token(token) => address(NodeOrToken::Token(token)),
        });
        let mut hasher = FxHasher::default();
        addresses.clone().for_each(|address| hasher.write_usize(address));
        match slot(&mut self.nodes, hasher.finish()) {
            Some(known) if known.kind() == kind && known.children().map(address).eq(addresses) => {
                known.clone().into()
            }
            slot => slot.insert(GreenNode::new(kind, children)).clone().into(),
        }
    }
}
