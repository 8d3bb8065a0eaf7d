//! Aligned working memory that is reused, since fresh pages cost more than a transform.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::ops::{Deref, DerefMut};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The words of a cache line.
const LINE: usize = 8;
/// Longer buffers are shared between the threads. Each thread keeps a few shorter ones, which
/// come to 4 MiB at most.
const SHORT: usize = 1 << 13;
const SHORT_COUNT: usize = 64;

/// Unused buffers, the oldest first.
type Spares = VecDeque<Vec<u64>>;

thread_local! {
    static SHORT_SPARES: RefCell<Spares> = RefCell::default();
}

fn long_spares() -> MutexGuard<'static, Spares> {
    static LONG_SPARES: Mutex<Spares> = Mutex::new(Spares::new());
    LONG_SPARES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Frees the working memory that is kept for reuse, which is never more than was once in use.
pub fn release_spare_memory() {
    long_spares().clear();
}

/// A spare of this length. Failing that, as much old memory is freed as is about to be taken.
fn take(spares: &mut Spares, length: usize) -> Option<Vec<u64>> {
    if let Some(index) = spares.iter().rposition(|words| words.len() == length) {
        return spares.remove(index);
    }
    let mut freed = 0;
    while length > SHORT && freed < length {
        freed += spares.pop_front()?.len();
    }
    None
}

/// Words that start on a cache line, with arbitrary initial contents.
#[derive(Debug)]
pub(crate) struct Buffer {
    words: Vec<u64>,
    start: usize,
}

impl Buffer {
    pub(crate) fn new(length: usize) -> Self {
        let padded = length + LINE;
        let spare = match padded {
            ..=SHORT => SHORT_SPARES.with_borrow_mut(|spares| take(spares, padded)),
            _ => take(&mut long_spares(), padded),
        };
        let words = spare.unwrap_or_else(|| vec![0; padded]);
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
        if words.len() > SHORT {
            return long_spares().push_back(words);
        }
        // While a thread ends its spares may be gone, and the words are simply freed.
        let _ = SHORT_SPARES.try_with(|spares| {
            let mut spares = spares.borrow_mut();
            spares.push_back(words);
            if spares.len() > SHORT_COUNT {
                spares.pop_front();
            }
        });
    }
}
