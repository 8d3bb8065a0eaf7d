//! Ending without an answer: from any thread, at once, and leaving no draft and no rank behind.
//!
//! The allocator and the signal handlers come here, so the way out neither allocates nor locks.

use std::ffi::{CString, c_char};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};
use std::time::Duration;
use std::{ptr, thread};

use crate::ranks;

/// The path of the one draft that may exist, or null. It is never freed.
static DRAFT: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());

/// While this lives, a failure or an interruption removes a file.
pub struct Cleanup(());

impl Cleanup {
    pub fn of(draft: &Path) -> Self {
        if let Ok(path) = CString::new(draft.as_os_str().as_encoded_bytes()) {
            DRAFT.store(path.into_raw(), Ordering::SeqCst);
        }
        Self(())
    }
}

impl Drop for Cleanup {
    fn drop(&mut self) {
        DRAFT.store(ptr::null_mut(), Ordering::SeqCst);
    }
}

fn remove_draft() {
    let path = DRAFT.load(Ordering::SeqCst);
    if !path.is_null() {
        // SAFETY: it is a C string that is never freed.
        unsafe { libc::unlink(path) };
    }
}

/// Prints the error and ends the process. Of threads that fail together, only the first speaks.
pub fn fail(status: i32, message: &str) -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    remove_draft();
    if IS_ENDING.swap(true, Ordering::SeqCst) {
        // Not for ever: the first may be this very thread, if MPI has crashed for want of memory.
        thread::sleep(Duration::from_secs(5));
    } else {
        for text in ["error: ", message, "\n"] {
            // SAFETY: the pointer and the length are those of a string.
            unsafe { libc::write(2, text.as_ptr().cast(), text.len() as _) };
        }
        ranks::abort(status);
    }
    // SAFETY: it has no conditions. Unlike `exit`, it frees nothing that other threads still use.
    unsafe { libc::_exit(status) }
}

/// Makes the signals that ask a process to stop remove the draft first.
#[cfg(unix)]
pub fn watch_signals() {
    extern "C" fn interrupted(signal: i32) {
        die_by(signal)
    }
    for signal in [libc::SIGHUP, libc::SIGINT, libc::SIGQUIT, libc::SIGTERM, libc::SIGXCPU] {
        handle(signal, interrupted);
    }
    // SAFETY: no handler is involved. A write beyond `ulimit -f` now fails as on a full disk.
    unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
}

/// Sets a handler for one delivery, unless the signal is ignored, as under `nohup`.
#[cfg(unix)]
pub fn handle(signal: i32, handler: extern "C" fn(i32)) {
    // SAFETY: zeros are a valid `sigaction`, and the handlers neither allocate nor lock.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action);
        if action.sa_sigaction != libc::SIG_IGN {
            action.sa_sigaction = handler as usize;
            action.sa_flags = libc::SA_RESETHAND | libc::SA_NODEFER | libc::SA_ONSTACK;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}

/// For a handler: ends by the signal itself, so that a shell's loop stops too.
#[cfg(unix)]
pub fn die_by(signal: i32) -> ! {
    remove_draft();
    // SAFETY: both may be called in a handler. A container's first process outlives `raise`.
    unsafe {
        libc::raise(signal);
        libc::_exit(128 + signal)
    }
}
