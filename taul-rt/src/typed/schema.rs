//! A grammar's views as data. Accessors, `Debug`, the visitor and values all read it, so they cannot disagree.

#![allow(missing_docs)]

use crate::tables::Tag;
use crate::{Grammar, Node};

/// A kind of token, or the index of a [`Def`] plus the number of those kinds.
pub type ViewId = usize;

/// The view of a token of any kind. It takes the place of `end`, which no tree holds.
pub const ANY_TOKEN: ViewId = 0;

/// Every view of one grammar.
#[derive(Debug)]
pub struct Schema {
    pub grammar: fn() -> Grammar,
    /// How many kinds of token there are.
    pub tokens: usize,
    pub defs: &'static [Def],
}

/// One view, or one step between an enum and what its variant holds.
#[derive(Debug)]
pub enum Def {
    /// A name, a kind of node, the keys of which its first child has one (no keys for no such test), and its slots.
    Struct(&'static str, u16, &'static [Key], &'static [Slot]),
    /// The name and the view of each variant.
    Enum(&'static [(&'static str, ViewId)]),
    /// A node of this kind with one child, which the variant holds in its place.
    Only(u16, Slot),
    /// The same node under another view, whose value is turned into the enum's.
    Alias(Slot),
}

/// Some of a node's children: the accessor's name, which children, their view, how many, and
/// whether they tell anything. Those that do not are punctuation, which `Debug` and values leave out.
#[derive(Debug)]
pub struct Slot(pub &'static str, pub &'static [Key], pub ViewId, pub Count, pub bool);

/// A test of one child.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    /// It has this field, which is not 0. The keys below are for children with no field.
    Field(u16),
    Token(u16),
    Node(u16),
    AnyToken,
    /// There is no child.
    Nothing,
}

/// How many children a slot has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// The one at this position among those with its keys. The slots for the other positions have the same keys.
    One(u8),
    Optional,
    Many,
    OneOrMore,
}

impl Key {
    #[inline]
    fn matches(self, tag: Tag) -> bool {
        match self {
            Key::Field(field) => tag.field() == field,
            Key::Token(kind) | Key::Node(kind) => tag.field() == 0 && tag.kind().0 == kind,
            Key::AnyToken => tag.field() == 0 && tag.has(Tag::TOKEN),
            Key::Nothing => false,
        }
    }
}

#[inline]
fn starts_with(keys: &[Key], first: Option<Tag>) -> bool {
    keys.is_empty() || keys.iter().any(|&key| first.map_or(key == Key::Nothing, |tag| key.matches(tag)))
}

impl Slot {
    #[inline]
    pub(crate) fn holds(&self, child: Tag) -> bool {
        self.1.iter().any(|key| key.matches(child))
    }

    #[inline]
    pub(crate) fn view(&self) -> ViewId {
        self.2
    }

    #[inline]
    pub(crate) fn count(&self) -> Count {
        self.3
    }

    #[inline]
    pub(crate) fn is_telling(&self) -> bool {
        self.4
    }
}

impl Schema {
    /// `None` for a token.
    #[inline]
    pub(crate) fn def(&self, view: ViewId) -> Option<&'static Def> {
        self.defs.get(view.checked_sub(self.tokens)?)
    }

    #[inline]
    pub(crate) fn slots(&self, view: ViewId) -> &'static [Slot] {
        match self.def(view) {
            Some(Def::Struct(.., slots)) => slots,
            Some(Def::Only(_, slot) | Def::Alias(slot)) => core::slice::from_ref(slot),
            _ => &[],
        }
    }

    /// Whether a node with this tag, and this first child, has the view.
    #[inline(always)]
    fn accepts(&self, view: ViewId, tag: Tag, first: Option<Tag>) -> bool {
        match self.def(view) {
            None => tag.has(Tag::TOKEN) && (view == ANY_TOKEN || view == tag.kind().index()),
            Some(Def::Struct(_, kind, keys, _) | Def::Only(kind, Slot(_, keys, ..))) => {
                tag.kind().0 == *kind && starts_with(keys, first)
            }
            Some(Def::Enum(variants)) => variants.iter().any(|&(_, view)| self.accepts_inner(view, tag, first)),
            Some(Def::Alias(slot)) => self.accepts_inner(slot.view(), tag, first),
        }
    }

    /// The recursion, which is as deep as enums nest, is kept apart so that the common cases can be inlined.
    #[inline(never)]
    fn accepts_inner(&self, view: ViewId, tag: Tag, first: Option<Tag>) -> bool {
        self.accepts(view, tag, first)
    }

    /// The index of the variant that a node with this tag, and this first child, is.
    #[inline]
    pub(crate) fn select(&self, variants: &[(&str, ViewId)], tag: Tag, first: Option<Tag>) -> usize {
        let index = variants.iter().position(|&(_, view)| self.accepts(view, tag, first));
        debug_assert!(index.is_some(), "a whole node is one of its enum's variants");
        index.unwrap_or(0)
    }

    pub(crate) fn is_for(&self, grammar: &Grammar) -> bool {
        (self.grammar)().is(grammar)
    }

    pub(super) fn can_cast(&self, view: ViewId, node: Node<'_>) -> bool {
        !node.has_errors() && self.accepts(view, node.tag(), first_tag(node)) && self.is_for(node.tree().grammar())
    }

    /// The name and the view of the variant that `node` is.
    #[inline]
    pub(super) fn choose(&self, variants: &[(&'static str, ViewId)], node: Node<'_>) -> (&'static str, ViewId) {
        variants[self.select(variants, node.tag(), first_tag(node))]
    }

    #[inline]
    pub(super) fn variant_of<'t>(&self, view: ViewId, node: Node<'t>) -> (usize, Node<'t>) {
        let Some(Def::Enum(variants)) = self.def(view) else { return (0, node) };
        let first = first_child(node);
        let index = self.select(variants, node.tag(), first.map(Node::tag));
        match self.def(variants[index].1) {
            Some(Def::Only(..)) => (index, first.unwrap_or(node)),
            _ => (index, node),
        }
    }

    #[inline]
    pub(super) fn node_of_variant<'t>(&self, view: ViewId, index: usize, held: Node<'t>) -> Node<'t> {
        match self.def(view) {
            Some(Def::Enum(variants)) if matches!(self.def(variants[index].1), Some(Def::Only(..))) => held.enclosing(),
            _ => held,
        }
    }
}

#[inline]
pub(super) fn first_child(node: Node<'_>) -> Option<Node<'_>> {
    node.children().next()
}

#[inline]
fn first_tag(node: Node<'_>) -> Option<Tag> {
    first_child(node).map(Node::tag)
}
