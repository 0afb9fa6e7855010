//! A list that is known not to be empty.

use alloc::vec::{self, Vec};
use core::ops::{Deref, DerefMut};
use core::{fmt, slice};

/// The values of children of which the grammar requires at least one. It derefs to a slice.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NonEmpty<T>(Vec<T>);

impl<T> NonEmpty<T> {
    /// The list of `values`, unless there are none.
    pub fn new(values: Vec<T>) -> Option<NonEmpty<T>> {
        (!values.is_empty()).then_some(NonEmpty(values))
    }

    /// The first value.
    pub fn first(&self) -> &T {
        &self.0[0]
    }

    /// The last value.
    pub fn last(&self) -> &T {
        &self.0[self.0.len() - 1]
    }

    /// The first value, and the others.
    pub fn split_first(mut self) -> (T, Vec<T>) {
        (self.0.remove(0), self.0)
    }

    /// The last value, and the others.
    pub fn split_last(mut self) -> (T, Vec<T>) {
        (self.0.remove(self.0.len() - 1), self.0)
    }

    /// All the values.
    pub fn into_vec(self) -> Vec<T> {
        self.0
    }
}

impl<T> Deref for NonEmpty<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for NonEmpty<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> From<NonEmpty<T>> for Vec<T> {
    fn from(values: NonEmpty<T>) -> Vec<T> {
        values.0
    }
}

impl<T> IntoIterator for NonEmpty<T> {
    type Item = T;
    type IntoIter = vec::IntoIter<T>;

    fn into_iter(self) -> vec::IntoIter<T> {
        self.0.into_iter()
    }
}

impl<'l, T> IntoIterator for &'l NonEmpty<T> {
    type Item = &'l T;
    type IntoIter = slice::Iter<'l, T>;

    fn into_iter(self) -> slice::Iter<'l, T> {
        self.0.iter()
    }
}

impl<T: fmt::Debug> fmt::Debug for NonEmpty<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
