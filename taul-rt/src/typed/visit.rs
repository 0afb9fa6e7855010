//! The loop behind a generated `Visitor`.

use super::schema::{Def, Schema, Slot, ViewId};
use super::{Token, View};
use crate::{Children, Node};
use alloc::vec::Vec;

/// What a visitor wants after it has seen a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Visit {
    /// To go on into the node.
    #[default]
    Children,
    /// To go on after the node.
    Skip,
    /// To end the walk.
    Stop,
}

/// Where a walk is.
#[derive(Debug)]
#[allow(missing_docs)]
pub enum Stop<'t> {
    Enter(ViewId, Node<'t>),
    Token(Token<'t>),
    Leave(Node<'t>),
}

/// Shows `visit` every view and token of `root`, in the order of the text.
pub fn walk<'t, V: View<'t>>(root: V, visit: &mut dyn FnMut(Stop<'t>) -> Visit) {
    if V::SCHEMA.can_cast(V::ID, root.node()) {
        Walker { schema: V::SCHEMA, visit, open: Vec::new() }.run(V::ID, root.node());
    }
}

struct Walker<'t, 'v> {
    schema: &'static Schema,
    visit: &'v mut dyn FnMut(Stop<'t>) -> Visit,
    open: Vec<(Node<'t>, Children<'t>, &'static [Slot])>,
}

impl<'t> Walker<'t, '_> {
    fn run(mut self, view: ViewId, root: Node<'t>) {
        let mut wish = self.enter(view, root);
        while let Some((node, children, slots)) = self.open.last_mut().filter(|_| wish != Visit::Stop) {
            let (node, slots) = (*node, *slots);
            if let Some(child) = children.next() {
                let slot = slots.iter().find(|slot| slot.holds(child.tag()));
                debug_assert!(slot.is_some(), "every child of a whole node has a slot");
                wish = slot.map_or(Visit::Skip, |slot| self.enter(slot.view(), child));
            } else {
                self.open.pop();
                (self.visit)(Stop::Leave(node));
            }
        }
    }

    /// Shows the node under each view that it has, from the widest enum on, and then opens it.
    fn enter(&mut self, mut view: ViewId, node: Node<'t>) -> Visit {
        loop {
            let Some(def) = self.schema.def(view) else { return (self.visit)(Stop::Token(Token(node))) };
            let wish = (self.visit)(Stop::Enter(view, node));
            view = match def {
                _ if wish != Visit::Children => return wish,
                Def::Enum(variants) => self.schema.choose(variants, node).1,
                Def::Alias(slot) => slot.view(),
                Def::Struct(..) | Def::Only(..) => {
                    self.open.push((node, node.children(), self.schema.slots(view)));
                    return wish;
                }
            };
        }
    }
}
