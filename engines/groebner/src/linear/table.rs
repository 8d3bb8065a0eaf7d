//! Storage whose rows do not straddle cache lines, which would halve the kernel's speed.

use std::ops::{Deref, DerefMut, Range};

use super::Scalars;

pub(crate) struct Table<E> {
    cells: Vec<E>,
    used: Range<usize>,
}

impl<E: Clone> Table<E> {
    pub fn zeros<S: Scalars<Elem = E>>(field: &S, length: usize) -> Self {
        let cells = vec![field.zero(); length + 7];
        let start = cells.as_ptr().align_offset(64).min(7);
        Self { cells, used: start..start + length }
    }
}

impl<E> Deref for Table<E> {
    type Target = [E];

    fn deref(&self) -> &[E] {
        &self.cells[self.used.clone()]
    }
}

impl<E> DerefMut for Table<E> {
    fn deref_mut(&mut self) -> &mut [E] {
        &mut self.cells[self.used.clone()]
    }
}
