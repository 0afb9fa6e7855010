//! The steps of one move while it is worked out. A node that opens and closes within the move needs no frame.

use taul_rt::Kind;
use taul_rt::tables::{Action, Pc, Tag};

#[derive(Clone, Default)]
pub(super) struct Trace {
    /// `None` where a call has returned.
    actions: Vec<Option<Action>>,
    /// The calls that are open, as indices into `actions`.
    open: Vec<usize>,
    /// The token's tag, once it has been consumed. Nothing adds a record after that.
    pub(super) shift: Option<Tag>,
    pub(super) has_committed: bool,
}

impl Trace {
    pub(super) fn has_shifted(&self) -> bool {
        self.shift.is_some()
    }

    pub(super) fn steps(&self) -> usize {
        self.actions.len() + usize::from(self.has_shifted())
    }

    /// Where the open calls return to.
    pub(super) fn returns(&self) -> impl Iterator<Item = Pc> + '_ {
        self.open.iter().filter_map(|&index| match self.actions[index] {
            Some(Action::Enter { ret, .. } | Action::Call { ret }) => Some(ret),
            _ => None,
        })
    }

    pub(super) fn commit(&mut self) {
        self.actions.push(Some(Action::Commit));
        self.has_committed = true;
    }

    pub(super) fn call(&mut self, node: Option<Tag>, ret: Pc) {
        self.open.push(self.actions.len());
        self.actions.push(Some(node.map_or(Action::Call { ret }, |tag| Action::Enter { tag, ret })));
    }

    /// Ends the innermost call, if this move made it, and says where it returns to.
    pub(super) fn finish_call(&mut self) -> Option<Pc> {
        let ret = self.returns().last()?;
        let index = self.open.pop()?;
        let nodes = self.actions[index..].iter().flatten().filter(|action| action.adds_record()).count() as u32;
        let size = nodes + u32::from(self.has_shifted());
        self.actions[index] = match self.actions[index] {
            Some(Action::Enter { tag, .. }) if self.has_shifted() => Some(Action::Node { tag: decided(tag), size }),
            Some(Action::Enter { tag, .. }) => Some(Action::Empty { tag: decided(tag), size }),
            _ => None,
        };
        Some(ret)
    }

    /// The tag of the open node, if this move opened it.
    fn own_node(&mut self) -> Option<&mut Tag> {
        let index = *self.open.iter().rfind(|&&index| matches!(self.actions[index], Some(Action::Enter { .. })))?;
        if let Some(Action::Enter { tag, .. }) = &mut self.actions[index] { Some(tag) } else { None }
    }

    pub(super) fn rename(&mut self, kind: u16) {
        match self.own_node() {
            Some(tag) => *tag = tag.with_kind(Kind::from_index(kind)),
            None => self.actions.push(Some(Action::Rename { kind })),
        }
    }

    pub(super) fn decide(&mut self) {
        match self.own_node() {
            Some(tag) => *tag = decided(*tag),
            None => self.actions.push(Some(Action::Decide)),
        }
    }

    /// Wraps the open node, unless this move opened it.
    pub(super) fn wrap(&mut self, operand: Tag) -> bool {
        let is_older = self.own_node().is_none();
        self.actions.extend(is_older.then_some(Some(Action::Wrap { operand })));
        is_older
    }

    /// The move's steps, unless they could not be undone when the token turns out to be an error.
    pub(super) fn into_actions(self, goes_on: bool) -> Option<Vec<Action>> {
        let mut actions: Vec<Action> = self.actions.into_iter().flatten().collect();
        if self.shift.is_none() && !goes_on {
            actions.retain(|action| *action != Action::Decide);
            return actions.iter().all(|action| matches!(action, Action::Empty { .. })).then_some(actions);
        }
        // An empty node lies within its parent, so inside a node that starts at the token it stands there too.
        let mut has_started = false;
        for action in &mut actions {
            match *action {
                Action::Node { .. } | Action::Enter { .. } => has_started = true,
                Action::Empty { tag, size } if has_started => *action = Action::Node { tag, size },
                _ => {}
            }
        }
        Some(actions)
    }
}

/// A node that is to be dissolved keeps the flag, which tells a listener's player to arrange it first.
fn decided(tag: Tag) -> Tag {
    if tag.kind() == Kind::END { tag } else { tag.without(Tag::UNDECIDED) }
}
