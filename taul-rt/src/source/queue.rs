//! A list that grows at its end and is dropped from its start. Unlike a `VecDeque`, it is always one slice.

use alloc::vec::Vec;
use core::ops::{Deref, DerefMut};

#[derive(Clone)]
pub(super) struct Queue<T> {
    items: Vec<T>,
    /// How many of `items` have been dropped.
    head: usize,
}

impl<T: Copy> Queue<T> {
    pub(super) fn new(items: &[T]) -> Queue<T> {
        Queue { items: items.to_vec(), head: 0 }
    }

    pub(super) fn push(&mut self, item: T) {
        self.items.push(item);
    }

    /// Waits until it moves no more items than it frees, which keeps many small drops cheap.
    pub(super) fn drop_first(&mut self, count: usize) {
        self.head += count;
        let kept = self.len();
        if self.head >= kept {
            self.items.copy_within(self.head.., 0);
            self.items.truncate(kept);
            self.head = 0;
        }
    }
}

impl<T> Default for Queue<T> {
    fn default() -> Queue<T> {
        Queue { items: Vec::new(), head: 0 }
    }
}

impl<T> Deref for Queue<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.items[self.head..]
    }
}

impl<T> DerefMut for Queue<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.items[self.head..]
    }
}
