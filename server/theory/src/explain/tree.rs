//! Parse trees, stored flat so that depth costs no stack, and their derivations.

use std::ops::Index;

use crate::names::id;
use crate::{Id, Limit, RuleId, Symbol};

id! {
    /// A node's place in its tree. A parent's is below its children's.
    NodeId
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tree {
    nodes: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub symbol: Symbol,
    /// The rule that gives the children. With an ε-rule there are none. `None` for a terminal, a
    /// folded variable, and a variable that a partial tree leaves as it is.
    pub rule: Option<RuleId>,
    /// Whether this variable derives ε by a tree that is left out.
    pub folded: bool,
    /// Whether this is a leaf of a partial tree that lies past the prefix that was read.
    pub open: bool,
    children: std::ops::Range<u32>,
}

impl Node {
    /// From left to right.
    pub fn children(&self) -> impl DoubleEndedIterator<Item = NodeId> + ExactSizeIterator + use<> {
        self.children.clone().map(NodeId)
    }
}

/// Which variable each step of a derivation replaces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    #[default]
    Leftmost,
    Rightmost,
}

impl Tree {
    pub const ROOT: NodeId = NodeId(0);
    pub const MOST_NODES: usize = 10_000_000;

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Each node, a parent before its children.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = (NodeId, &Node)> + ExactSizeIterator {
        self.nodes.iter().enumerate().map(|(index, node)| (NodeId::new(index), node))
    }

    /// Each node with its depth, in the order of an outline.
    pub fn preorder(&self) -> impl Iterator<Item = (NodeId, usize)> {
        let mut pending = vec![(Tree::ROOT, 0)];
        std::iter::from_fn(move || {
            let (id, depth) = pending.pop()?;
            pending.extend(self[id].children().rev().map(|child| (child, depth + 1)));
            Some((id, depth))
        })
    }

    pub fn derivation(&self, order: Order) -> Derivation<'_> {
        Derivation { tree: self, order, passed: Vec::new(), ahead: vec![Tree::ROOT] }
    }

    pub(super) fn leaf(symbol: Symbol) -> Tree {
        Tree { nodes: vec![leaf(symbol)] }
    }

    /// Gives a leaf its children, and returns them.
    pub(super) fn expand(
        &mut self,
        id: NodeId,
        rule: RuleId,
        body: &[Symbol],
    ) -> Result<impl DoubleEndedIterator<Item = NodeId> + use<>, Limit> {
        let (first, end) = (self.nodes.len(), self.nodes.len() + body.len());
        if end > Tree::MOST_NODES {
            return Err(Limit::Size { what: "nodes in a tree", most: Tree::MOST_NODES });
        }
        self.nodes.extend(body.iter().copied().map(leaf));
        let node = &mut self.nodes[id.index()];
        (node.rule, node.children) = (Some(rule), first as u32..end as u32);
        Ok(node.children())
    }

    pub(super) fn fold(&mut self, id: NodeId) {
        self.nodes[id.index()].folded = true;
    }

    pub(super) fn leave_open(&mut self, id: NodeId) {
        self.nodes[id.index()].open = true;
    }
}

fn leaf(symbol: Symbol) -> Node {
    Node { symbol, rule: None, folded: false, open: false, children: 0..0 }
}

impl Index<NodeId> for Tree {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }
}

/// A tree's derivation, at one of its sentential forms. It starts at the root.
///
/// As an iterator it takes a step, and gives the node that the step replaced. A folded variable
/// vanishes in one step.
#[derive(Clone, Debug)]
pub struct Derivation<'t> {
    tree: &'t Tree,
    order: Order,
    /// The leaves on the side where the derivation starts, from the outside in.
    passed: Vec<NodeId>,
    /// The rest of the form, from the other side in.
    ahead: Vec<NodeId>,
}

impl Derivation<'_> {
    /// The sentential form, from left to right.
    pub fn form(&self) -> impl DoubleEndedIterator<Item = Symbol> {
        let (left, right) = match self.order {
            Order::Leftmost => (&self.passed, &self.ahead),
            Order::Rightmost => (&self.ahead, &self.passed),
        };
        left.iter().chain(right.iter().rev()).map(|&id| self.tree[id].symbol)
    }
}

impl Iterator for Derivation<'_> {
    type Item = NodeId;

    fn next(&mut self) -> Option<NodeId> {
        loop {
            let id = self.ahead.pop()?;
            let node = &self.tree[id];
            if node.rule.is_none() && !node.folded {
                self.passed.push(id);
                continue;
            }
            match self.order {
                Order::Leftmost => self.ahead.extend(node.children().rev()),
                Order::Rightmost => self.ahead.extend(node.children()),
            }
            return Some(id);
        }
    }
}
