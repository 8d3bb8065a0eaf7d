//! Aligned working memory that is reused, since fresh pages cost more than a transform.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

const LINE: usize = 8;
const SPARE_COUNT: usize = 256;
const SPARE_WORDS: usize = 8 << 20;

#[derive(Default)]
struct Spares {
    buffers: Vec<Vec<u64>>,
    words: usize,
}

thread_local! {
    static SPARES: RefCell<Spares> = RefCell::default();
}

/// Words that start on a cache line, with arbitrary initial contents.
#[derive(Debug)]
pub(crate) struct Buffer {
    words: Vec<u64>,
    start: usize,
}

impl Buffer {
    pub(crate) fn new(length: usize) -> Self {
        let spare = SPARES.with_borrow_mut(|spares| {
            let index = spares.buffers.iter().rposition(|words| words.len() == length + LINE)?;
            spares.words -= length + LINE;
            Some(spares.buffers.remove(index))
        });
        let words = spare.unwrap_or_else(|| vec![0; length + LINE]);
        Self { start: (words.as_ptr().addr() / 8).wrapping_neg() % LINE, words }
    }
}

impl Deref for Buffer {
    type Target = [u64];

    fn deref(&self) -> &[u64] {
        &self.words[self.start..self.start + self.words.len() - LINE]
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u64] {
        let end = self.start + self.words.len() - LINE;
        &mut self.words[self.start..end]
    }
}

impl Drop for Buffer {
    fn drop(&mut self) {
        let words = std::mem::take(&mut self.words);
        // While a thread ends its spares may be gone, and the words are simply freed.
        let _ = SPARES.try_with(|spares| {
            let spares = &mut *spares.borrow_mut();
            spares.words += words.len();
            spares.buffers.push(words);
            while spares.words > SPARE_WORDS || spares.buffers.len() > SPARE_COUNT {
                spares.words -= spares.buffers.remove(0).len();
            }
        });
    }
}
