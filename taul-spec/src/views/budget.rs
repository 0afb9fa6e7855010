//! Bounds the size of the typed tree, and the work of finding it.
//!
//! Both can be the square of a grammar's size: each `=> Name` in a node, and each user of an `inline` rule, has
//! accessors of its own for the children that it shares with the others.

use std::cell::Cell;

/// What an accessor or a variant counts for. A step is one look at a shape.
const STEPS_PER_ACCESSOR: usize = 64;

/// The budget has run out.
pub(super) struct TooLarge;

/// The steps that are left, if any.
pub(super) struct Budget(Cell<Option<usize>>);

impl Budget {
    pub(super) fn new(accessors: usize) -> Budget {
        Budget(Cell::new(Some(accessors.saturating_mul(STEPS_PER_ACCESSOR))))
    }

    pub(super) fn spend_steps(&self, count: usize) {
        self.0.set(self.0.get().and_then(|left| left.checked_sub(count)));
    }

    pub(super) fn spend_accessors(&self, count: usize) -> Result<(), TooLarge> {
        self.spend_steps(count.saturating_mul(STEPS_PER_ACCESSOR));
        self.check()
    }

    pub(super) fn check(&self) -> Result<(), TooLarge> {
        self.0.get().map(drop).ok_or(TooLarge)
    }
}
