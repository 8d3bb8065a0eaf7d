//! How much memory the process can count on.

use std::fs::read_to_string;

/// The least of the machine's free memory, the container's limit and the address-space limit, as
/// far as the system tells them. Only Linux does.
pub(crate) fn available() -> u64 {
    let number_after = |path: &str, label: &str| -> Option<u64> {
        read_to_string(path).ok()?.split_once(label)?.1.split_whitespace().next()?.parse().ok()
    };
    let limits = [
        number_after("/proc/meminfo", "MemAvailable:").map(|kilobytes| kilobytes * 1024),
        number_after("/proc/self/limits", "Max address space"),
        number_after("/sys/fs/cgroup/memory.max", ""),
    ];
    limits.into_iter().flatten().min().unwrap_or(u64::MAX)
}
