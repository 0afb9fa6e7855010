//! Where values of one type wait for their parent.

use super::machine::{Place, Step};
use super::{NonEmpty, Result};
use alloc::vec::Vec;

/// Values stop at the first syntax error, so every node that gets one is whole.
const WHOLE: &str = "a whole node has every child that its rule requires";

/// The values of the innermost open node are on top.
#[derive(Debug)]
pub struct Stack<T>(Vec<(Place, T)>);

impl<T> Default for Stack<T> {
    fn default() -> Stack<T> {
        Stack::new()
    }
}

#[allow(missing_docs)]
impl<T> Stack<T> {
    #[inline]
    pub const fn new() -> Stack<T> {
        Stack(Vec::new())
    }

    #[inline]
    pub fn put(&mut self, step: &Step<'_>, value: Result<T>) -> Result<()> {
        self.0.push((step.destination, value?));
        Ok(())
    }

    pub(super) fn pop(&mut self) -> Option<T> {
        self.0.pop().map(|(_, value)| value)
    }

    /// Where the values of the node's children start.
    #[inline]
    fn start(&self, step: &Step<'_>) -> usize {
        self.0.iter().rposition(|(place, _)| place.depth != step.depth).map_or(0, |below| below + 1)
    }

    #[inline]
    pub fn optional(&mut self, step: &Step<'_>, slot: u32) -> Option<T> {
        let index = (self.start(step)..self.0.len()).find(|&index| self.0[index].0.slot == slot)?;
        if index + 1 == self.0.len() { self.pop() } else { Some(self.0.remove(index).1) }
    }

    #[inline]
    pub fn one(&mut self, step: &Step<'_>, slot: u32) -> T {
        self.optional(step, slot).expect(WHOLE)
    }

    pub fn many(&mut self, step: &Step<'_>, slot: u32) -> Vec<T> {
        let start = self.start(step);
        let count = self.0[start..].iter().filter(|(place, _)| place.slot == slot).count();
        if start + count == self.0.len() {
            return self.0.drain(start..).map(|(_, value)| value).collect();
        }
        let mut values = Vec::with_capacity(count);
        values.extend(self.0.extract_if(start.., |(place, _)| place.slot == slot).map(|(_, value)| value));
        values
    }

    pub fn one_or_more(&mut self, step: &Step<'_>, slot: u32) -> NonEmpty<T> {
        NonEmpty::new(self.many(step, slot)).expect(WHOLE)
    }
}
