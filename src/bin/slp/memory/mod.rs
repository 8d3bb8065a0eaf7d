//! The memory limit, which holds for every command.
//!
//! The engines plan for the *limit*. Plans leave things out, so the allocator ends the run only at
//! a *ceiling* somewhat above it, or when the system refuses.

#[cfg(target_os = "linux")]
mod address_space;
mod allocator;
#[cfg(target_os = "linux")]
mod pages;
mod refusal;
mod size;

use std::panic::PanicHookInfo;
use std::sync::OnceLock;

pub use size::parse_size;
use slp_run::{available_memory, describe_bytes};

/// Room for the input, the buffers and the like, however small the limit is.
const ALLOWANCE: u64 = 16_000_000;

/// From this limit on, some memory is spent on speed.
#[cfg(target_os = "linux")]
const ROOMY: u64 = 2_000_000_000;

static LIMIT: OnceLock<u64> = OnceLock::new();

/// Sets the limit. By default it is chosen so that the ceiling is what is free.
pub fn enforce(wish: Option<u64>) {
    let free = available_memory();
    let limit = *LIMIT.get_or_init(|| wish.unwrap_or(free / 5 * 4));
    // Stacks and page tables are not counted, and a control group kills without warning.
    let usable = free - free / 16;
    let ceiling = limit.saturating_add(limit / 4 + ALLOWANCE).min(usable.max(limit));

    let exceeds = |bytes: u64, source: &str| {
        format!("the run exceeds the memory limit of {}, {source}", describe_bytes(bytes as f64))
    };
    let by_system = exceeds(free, "which is what the system had free for it");
    let by_ceiling = match wish {
        Some(limit) => exceeds(limit, "which --memory-limit sets"),
        None => by_system.clone(),
    };
    refusal::prepare(by_ceiling, by_system);
    allocator::set_ceiling(ceiling);
    #[cfg(target_os = "linux")]
    address_space::economize();
    #[cfg(target_os = "linux")]
    if limit >= ROOMY && address_space::most_threads().is_none() {
        pages::hoard();
    }
}

/// What the engines may plan for.
pub fn limit() -> u64 {
    *LIMIT.get().expect("the limit is set before any command runs")
}

/// How many threads can be afforded, if the address space is limited.
pub fn most_threads() -> Option<usize> {
    #[cfg(target_os = "linux")]
    return address_space::most_threads();
    #[cfg(not(target_os = "linux"))]
    None
}

/// Ends the run if it was a want of memory that caused this panic.
pub fn check_panic(panic: &PanicHookInfo<'_>) {
    if panic.payload().downcast_ref() == Some(&"capacity overflow") {
        refusal::by_ceiling();
    }
    check_address_space();
}

/// For a failure that is about to end the run: blames the memory if the address space is full.
pub fn check_address_space() {
    #[cfg(target_os = "linux")]
    address_space::check();
}
