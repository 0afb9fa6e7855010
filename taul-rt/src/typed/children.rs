//! What the accessors of a view do, and the iterators that they return.

use super::schema::{Count, Slot};
use super::{View, Wrap};
use crate::{Children, Node};
use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

/// The children that are in one slot.
#[derive(Clone)]
pub(super) struct InSlot<'t> {
    children: Children<'t>,
    slot: &'static Slot,
}

impl<'t> InSlot<'t> {
    #[inline]
    pub(super) fn new(parent: Node<'t>, slot: &'static Slot) -> InSlot<'t> {
        let mut nodes = InSlot { children: parent.children(), slot };
        if let Count::One(position @ 1..) = slot.count() {
            nodes.nth(usize::from(position) - 1);
        }
        nodes
    }

    #[inline]
    fn of<V: View<'t>>(parent: V, slot: usize) -> InSlot<'t> {
        InSlot::new(parent.node(), &V::SCHEMA.slots(V::ID)[slot])
    }
}

impl<'t> Iterator for InSlot<'t> {
    type Item = Node<'t>;

    #[inline]
    fn next(&mut self) -> Option<Node<'t>> {
        self.children.find(|child| self.slot.holds(child.tag()))
    }
}

/// A child that the grammar requires.
#[inline]
pub fn one<'t, T: Wrap<'t>>(parent: impl View<'t>, slot: usize) -> T {
    let child = InSlot::of(parent, slot).next();
    debug_assert!(child.is_some(), "a whole node has every child that its rule requires");
    T::wrap(child.unwrap_or_else(|| parent.node()))
}

/// A child that may be absent.
#[inline]
pub fn optional<'t, T: Wrap<'t>>(parent: impl View<'t>, slot: usize) -> Option<T> {
    many(parent, slot).next()
}

/// Children of which there may be any number.
#[inline]
pub fn many<'t, T: Wrap<'t>>(parent: impl View<'t>, slot: usize) -> Many<'t, T> {
    Many { nodes: InSlot::of(parent, slot), view: PhantomData }
}

/// Children of which the grammar requires at least one.
#[inline]
pub fn one_or_more<'t, T: Wrap<'t>>(parent: impl View<'t>, slot: usize) -> OneOrMore<'t, T> {
    let mut rest = many(parent, slot);
    let first = rest.next().unwrap_or_else(|| one(parent, slot));
    OneOrMore { first, rest, latest: None }
}

/// An iterator over the children of a view that the grammar repeats.
#[derive(Clone)]
#[must_use]
pub struct Many<'t, T> {
    nodes: InSlot<'t>,
    view: PhantomData<T>,
}

impl<'t, T: Wrap<'t>> Iterator for Many<'t, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.nodes.next().map(T::wrap)
    }
}

/// Like [`Many`], where the grammar requires at least one.
#[derive(Clone)]
#[must_use]
pub struct OneOrMore<'t, T> {
    first: T,
    rest: Many<'t, T>,
    /// The child that was yielded last.
    latest: Option<T>,
}

impl<'t, T: Wrap<'t>> OneOrMore<'t, T> {
    /// The first child, however far the iterator has got.
    #[inline]
    pub fn first(&self) -> T {
        self.first
    }

    /// The first child, and an iterator over the others that have not been yielded.
    #[inline]
    pub fn split_first(self) -> (T, Many<'t, T>) {
        (self.first, self.rest)
    }

    /// The last child, and an iterator over those before it that have not been yielded.
    pub fn split_last(self) -> (T, impl Iterator<Item = T> + Clone + use<'t, T>) {
        let seen = (0usize, self.latest.unwrap_or(self.first));
        let (count, last) = self.clone().fold(seen, |(count, _), child| (count + 1, child));
        (last, self.take(count.saturating_sub(1)))
    }
}

impl<'t, T: Wrap<'t>> Iterator for OneOrMore<'t, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.latest = Some(if self.latest.is_some() { self.rest.next()? } else { self.first });
        self.latest
    }
}

macro_rules! fused_and_listed {
    ($($iterator:ident),*) => {$(
        impl<'t, T: Wrap<'t>> FusedIterator for $iterator<'t, T> {}

        impl<'t, T: Wrap<'t> + fmt::Debug> fmt::Debug for $iterator<'t, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_list().entries(self.clone()).finish()
            }
        }
    )*};
}
fused_and_listed!(Many, OneOrMore);
