//! Living under `ulimit -v` or `ulimit -d`, where even room that is never touched counts.

use std::ptr;

use super::refusal;
use crate::exit;

/// What Rust reserves for a thread's stack.
const STACK: u64 = 2 << 20;
/// What glibc reserves for the heap of each thread, unless it is told to share them.
#[cfg(target_env = "gnu")]
const ARENA: u64 = 64 << 20;

fn limit() -> Option<u64> {
    let current = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: it writes to the structure and nowhere else.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur
    };
    let least = current(libc::RLIMIT_AS).min(current(libc::RLIMIT_DATA));
    (least != libc::RLIM_INFINITY).then_some(least as _)
}

/// Stacks may take a quarter.
pub fn most_threads() -> Option<usize> {
    limit().map(|bytes| (bytes / 4 / STACK).max(1) as usize)
}

pub fn economize() {
    let Some(bytes) = limit() else { return };
    // Arenas may take an eighth.
    #[cfg(target_env = "gnu")]
    // SAFETY: no other thread has been started.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, (bytes / 8 / ARENA).clamp(1, 1024) as i32);
    }
    // A stack that cannot grow, or C code that cannot allocate, crashes without asking us.
    extern "C" fn crashed(signal: i32) {
        check();
        exit::die_by(signal)
    }
    exit::handle(libc::SIGSEGV, crashed);
    exit::handle(libc::SIGABRT, crashed);
}

/// Ends the run if not even one more stack would fit.
pub fn check() {
    let access = libc::PROT_READ | libc::PROT_WRITE;
    let kind = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: a new mapping disturbs nothing. It is not returned, since the process is ending.
    let probe = unsafe { libc::mmap(ptr::null_mut(), 2 * STACK as usize, access, kind, -1, 0) };
    if probe == libc::MAP_FAILED {
        refusal::by_system();
    }
}
