//! Tables that are either compiled in or built at run time.
#![allow(missing_docs, reason = "hidden glue")]

use core::ops::{Deref, Range};

#[cfg(feature = "owned-tables")]
use alloc::{string::String, vec::Vec};

/// A `Cow` of a slice that needs no allocator, and whose length a `const fn` can read.
#[derive(Clone)]
pub enum List<T: 'static> {
    Static(&'static [T]),
    #[cfg(feature = "owned-tables")]
    Owned(Vec<T>),
}

impl<T> List<T> {
    #[inline(always)]
    pub const fn as_slice(&self) -> &[T] {
        match self {
            Self::Static(items) => items,
            #[cfg(feature = "owned-tables")]
            Self::Owned(items) => items.as_slice(),
        }
    }

    #[inline(always)]
    pub const fn len(&self) -> usize {
        self.as_slice().len()
    }

    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        self.as_slice()
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = core::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

#[cfg(feature = "owned-tables")]
impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::Owned(items.into_iter().collect())
    }
}

#[derive(Clone)]
pub enum Text {
    Static(&'static str),
    #[cfg(feature = "owned-tables")]
    Owned(String),
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Self::Static(text) => text,
            #[cfg(feature = "owned-tables")]
            Self::Owned(text) => text,
        }
    }
}

/// A run of entries in a table.
#[derive(Clone, Copy, Debug)]
pub struct Span(pub u32, pub u32);

impl Span {
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.0 as usize..self.1 as usize
    }
}
