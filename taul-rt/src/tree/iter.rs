//! The iterators over a tree. All pass over hidden records.

use super::record::Tag;
use super::{Node, Tree};
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

/// The nodes directly below a node, from [`Node::children`].
#[derive(Clone)]
#[must_use]
pub struct Children<'t> {
    tree: &'t Tree<'t>,
    records: Range<usize>,
}

impl<'t> Children<'t> {
    #[inline]
    pub(super) fn new(tree: &'t Tree<'t>, records: Range<usize>) -> Children<'t> {
        Children { tree, records }
    }
}

impl<'t> Iterator for Children<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        while self.records.start < self.records.end {
            let index = self.records.start;
            self.records.start = self.tree.after(index);
            if !self.tree.records[index].tag.has(Tag::HIDDEN) {
                return Some(Node { tree: self.tree, index });
            }
        }
        None
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.records.len()))
    }
}

/// Nodes at any depth, each before its children, from [`Node::descendants`] and [`Tree::nodes`].
#[derive(Clone)]
#[must_use]
pub struct Descendants<'t>(Children<'t>);

impl<'t> Descendants<'t> {
    #[inline]
    pub(super) fn new(tree: &'t Tree<'t>, records: Range<usize>) -> Descendants<'t> {
        Descendants(Children::new(tree, records))
    }
}

impl<'t> Iterator for Descendants<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        let node = self.0.next()?;
        self.0.records.start = node.index + 1;
        Some(node)
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

/// The nodes above a node, nearest first, from [`Node::ancestors`].
#[derive(Clone)]
#[must_use]
pub struct Ancestors<'t> {
    below: Node<'t>,
}

impl<'t> Ancestors<'t> {
    pub(super) fn new(below: Node<'t>) -> Ancestors<'t> {
        Ancestors { below }
    }
}

impl<'t> Iterator for Ancestors<'t> {
    type Item = Node<'t>;

    fn next(&mut self) -> Option<Node<'t>> {
        self.below = self.below.parent()?;
        Some(self.below)
    }
}

/// One step of a [`Walk`]. Every node, token or not, is entered once and left once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum WalkEvent<'t> {
    /// Comes before the node's children.
    Enter(Node<'t>),
    /// Comes after the node's children.
    Leave(Node<'t>),
}

/// A depth-first walk, from [`Tree::walk`] and [`Node::walk`].
#[derive(Clone)]
#[must_use]
pub struct Walk<'t> {
    ahead: Children<'t>,
    /// The index of each node that has been entered and not left, and of the first record after it.
    open: Vec<(u32, u32)>,
}

impl<'t> Walk<'t> {
    pub(super) fn new(nodes: Descendants<'t>) -> Walk<'t> {
        Walk { ahead: nodes.0, open: Vec::new() }
    }

    /// How many nodes have been entered and not left.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// Passes over the remaining children of the innermost open node, so that the next event leaves it.
    pub fn skip_children(&mut self) {
        if let Some(&(_, end)) = self.open.last() {
            self.ahead.records.start = end as usize;
        }
    }
}

impl<'t> Iterator for Walk<'t> {
    type Item = WalkEvent<'t>;

    #[inline]
    fn next(&mut self) -> Option<WalkEvent<'t>> {
        let tree = self.ahead.tree;
        if let Some(node) = self.ahead.next() {
            let end = self.ahead.records.start;
            self.open.push((node.index as u32, end as u32));
            self.ahead.records = node.index + 1..end;
            return Some(WalkEvent::Enter(node));
        }
        let (index, end) = self.open.pop()?;
        self.ahead.records = end as usize..self.open.last().map_or(end, |&(_, parent_end)| parent_end) as usize;
        Some(WalkEvent::Leave(Node { tree, index: index as usize }))
    }
}

macro_rules! fused_and_listed {
    ($($iterator:ident),*) => {$(
        impl FusedIterator for $iterator<'_> {}

        impl fmt::Debug for $iterator<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    )*};
}
fused_and_listed!(Children, Descendants, Ancestors, Walk);
