//! A vector with one number for each row, which a 16-bit row indexes without a check.
//!
//! Checks on bounds would be nearly half the instructions of the sparse loops.

use std::fmt;
use std::ops::{Deref, DerefMut};

/// The index of a row.
pub(crate) type Row = u16;
/// Every value of a [`Row`]. Memory that is never touched costs nothing.
const CAPACITY: usize = 1 << Row::BITS;

#[derive(Clone)]
pub(crate) struct ByRow {
    numbers: Box<[f64; CAPACITY]>,
    length: usize,
}

impl ByRow {
    /// `length` zeros, of at most 65,536.
    pub(crate) fn zeros(length: usize) -> Self {
        let numbers =
            vec![0.0; CAPACITY].into_boxed_slice().try_into().expect("it has that length");
        Self { numbers, length }
    }

    #[inline]
    pub(crate) fn all(&self) -> &[f64; CAPACITY] {
        &self.numbers
    }

    #[inline]
    pub(crate) fn all_mut(&mut self) -> &mut [f64; CAPACITY] {
        &mut self.numbers
    }
}

impl Deref for ByRow {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.numbers[..self.length]
    }
}

impl DerefMut for ByRow {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.numbers[..self.length]
    }
}

impl fmt::Debug for ByRow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.deref().fmt(f)
    }
}
