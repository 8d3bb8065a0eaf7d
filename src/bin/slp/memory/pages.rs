//! Fewer and larger pages. Faults on fresh memory would take a fifth of a short run.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

const LARGE_PAGE: usize = 1 << 21;
/// glibc gives each thread heaps of this size, at multiples of it.
const HEAP: usize = 1 << 26;
/// A heap is advised when a block of at least this size is first seen in it.
const NOTABLE: usize = 1 << 14;
/// Larger blocks are mapped on their own.
const LARGEST_IN_HEAP: usize = HEAP / 2;

static IS_HOARDING: AtomicBool = AtomicBool::new(false);
/// Heaps that have been advised, each in the place that its number gives.
static ADVISED: [AtomicUsize; 256] = [const { AtomicUsize::new(0) }; 256];

/// Lets heaps grow in long steps and keep what is freed, which takes some room for each thread.
pub fn hoard() {
    #[cfg(target_env = "gnu")]
    // SAFETY: no other thread has been started.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, LARGEST_IN_HEAP as i32);
        libc::mallopt(libc::M_TRIM_THRESHOLD, HEAP as i32);
        libc::mallopt(libc::M_TOP_PAD, HEAP as i32 / 4);
    }
    IS_HOARDING.store(cfg!(target_env = "gnu"), Relaxed);
}

/// Asks for large pages for a new block, or for its whole heap.
pub fn enlarge(block: *mut u8, size: usize) {
    if size < NOTABLE {
        return;
    }
    let (start, length) = if size < LARGEST_IN_HEAP && IS_HOARDING.load(Relaxed) {
        let heap = block.addr() / HEAP;
        let is_new = ADVISED[heap % ADVISED.len()].swap(heap, Relaxed) != heap;
        (heap * HEAP, if is_new { HEAP } else { 0 })
    } else {
        let start = block.addr().next_multiple_of(LARGE_PAGE);
        (start, (block.addr() + size).saturating_sub(start) / LARGE_PAGE * LARGE_PAGE)
    };
    if length > 0 {
        // SAFETY: the advice changes no contents, and passes over what is not mapped.
        unsafe { libc::madvise(block.with_addr(start).cast(), length, libc::MADV_HUGEPAGE) };
    }
}
