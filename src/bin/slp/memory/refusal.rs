//! Ending for want of memory. The words are made beforehand, since there is no room for them then.

use std::sync::OnceLock;

use crate::exit;
use crate::failure::LIMIT_STATUS;

static BY_CEILING: OnceLock<String> = OnceLock::new();
static BY_SYSTEM: OnceLock<String> = OnceLock::new();

pub fn prepare(by_ceiling: String, by_system: String) {
    BY_CEILING.get_or_init(|| by_ceiling);
    BY_SYSTEM.get_or_init(|| by_system);
}

pub fn by_ceiling() -> ! {
    refuse(&BY_CEILING)
}

pub fn by_system() -> ! {
    refuse(&BY_SYSTEM)
}

#[cold]
fn refuse(message: &OnceLock<String>) -> ! {
    let early = "the run exceeds the system's memory limit";
    exit::fail(LIMIT_STATUS, message.get().map_or(early, String::as_str))
}
