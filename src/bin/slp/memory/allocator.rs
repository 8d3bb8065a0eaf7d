//! The system's allocator, with a count of the bytes in use. It ends the run rather than fail.
//!
//! A block counts in full from the start, even a zeroed or spare part that is not yet resident,
//! since nothing tells when that is touched. So the count errs upwards, except for the holes that
//! freed blocks leave. To find those, a run that nears the ceiling asks the kernel now and then.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::fs::File;
use std::io::Read;
use std::sync::atomic::AtomicI64;
use std::sync::atomic::Ordering::Relaxed;

use super::refusal;

/// What glibc adds to a block on average, for its header and for rounding.
const OVERHEAD: i64 = 16;
/// A thread keeps changes below this to itself, so that small blocks touch nothing shared.
const BATCH: i64 = 1 << 16;
/// The growth between two looks at the resident size. Filling it takes far longer than a look.
const STRIDE: i64 = 1 << 23;

static CEILING: AtomicI64 = AtomicI64::new(i64::MAX);
static IN_USE: AtomicI64 = AtomicI64::new(0);
static GROWTH_SINCE_LOOK: AtomicI64 = AtomicI64::new(0);

thread_local! {
    static UNREPORTED: Cell<i64> = const { Cell::new(0) };
}

pub fn set_ceiling(bytes: u64) {
    CEILING.store(bytes.try_into().unwrap_or(i64::MAX), Relaxed);
}

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to `System` as it came, and the counting neither allocates nor unwinds.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(footprint(layout.size()));
        // SAFETY: the caller's promises are those that `System` needs.
        in_large_pages(granted(unsafe { System.alloc(layout) }), layout.size())
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(footprint(layout.size()));
        // SAFETY: as in `alloc`.
        in_large_pages(granted(unsafe { System.alloc_zeroed(layout) }), layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // A large block is remapped, not copied, so the old and the new do not add up.
        count(size as i64 - layout.size() as i64);
        // SAFETY: as in `alloc`.
        granted(unsafe { System.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        count(-footprint(layout.size()));
        // SAFETY: as in `alloc`.
        unsafe { System.dealloc(block, layout) }
    }
}

fn footprint(size: usize) -> i64 {
    (size as i64).saturating_add(OVERHEAD)
}

fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        refusal::by_system();
    }
    block
}

#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
fn in_large_pages(block: *mut u8, size: usize) -> *mut u8 {
    #[cfg(target_os = "linux")]
    super::pages::enlarge(block, size);
    block
}

fn count(bytes: i64) {
    let change = UNREPORTED.get().saturating_add(bytes);
    if (-BATCH..BATCH).contains(&change) {
        UNREPORTED.set(change);
    } else {
        UNREPORTED.set(0);
        report(change);
    }
}

#[cold]
fn report(change: i64) {
    let in_use = IN_USE.fetch_add(change, Relaxed).saturating_add(change);
    let ceiling = CEILING.load(Relaxed);
    if change < 0 || in_use < ceiling / 8 {
        return;
    }
    if in_use > ceiling {
        refusal::by_ceiling();
    }
    if GROWTH_SINCE_LOOK.fetch_add(change, Relaxed) < STRIDE - change {
        return;
    }
    GROWTH_SINCE_LOOK.store(0, Relaxed);
    let is_too_large = || resident().is_some_and(|bytes| bytes > ceiling - change);
    if is_too_large() {
        release_holes();
        if is_too_large() {
            refusal::by_ceiling();
        }
    }
}

/// The resident bytes that no file backs. Only Linux tells them.
fn resident() -> Option<i64> {
    let mut buffer = [0; 4096];
    let length = File::open("/proc/self/status").ok()?.read(&mut buffer).ok()?;
    let (_, rest) = str::from_utf8(&buffer[..length]).ok()?.split_once("RssAnon:")?;
    let kilobytes: i64 = rest.split_whitespace().next()?.parse().ok()?;
    Some(kilobytes * 1024)
}

fn release_holes() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it only returns free pages to the kernel.
    unsafe {
        libc::malloc_trim(0);
    }
}
