//! How much memory the process can count on. Only Linux tells.

use std::env;
use std::path::Path;

/// The files of one version of control groups.
struct Hierarchy {
    /// Its entry in the lists of controllers of `/proc/self/cgroup`.
    controller: &'static str,
    mount: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// The lines of `memory.stat` that count cached files, which the kernel drops on demand.
    cache: [&'static str; 2],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        controller: "",
        mount: "/sys/fs/cgroup",
        limit: "memory.max",
        usage: "memory.current",
        cache: ["\ninactive_file ", "\nactive_file "],
    },
    Hierarchy {
        controller: "memory",
        mount: "/sys/fs/cgroup/memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        cache: ["\ntotal_inactive_file ", "\ntotal_active_file "],
    },
];

/// How many ranks Open MPI's launcher, MPICH's or Slurm's has started on this machine.
const LOCAL_RANKS: [&str; 3] =
    ["OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "SLURM_STEP_TASKS_PER_NODE"];

/// The bytes that the process can still take: the least of what is free on the machine, in its
/// control group and each group above that, and under its limits on address space and on data.
///
/// The ranks on a machine share it and its groups evenly. The two limits are each rank's own.
pub fn available_memory() -> u64 {
    available(&|path| std::fs::read_to_string(path).ok(), launcher_count(LOCAL_RANKS))
}

/// The first of these variables that a launcher has set. Slurm's list `4(x2),3` gives 4, the most.
pub fn launcher_count(names: [&str; 3]) -> u64 {
    let read = |name| {
        let list = env::var(name).ok()?;
        list.split(',').filter_map(|entry| entry.split('(').next()?.parse().ok()).max()
    };
    names.into_iter().find_map(read).unwrap_or(1).max(1)
}

fn available(read: &dyn Fn(&Path) -> Option<String>, ranks: u64) -> u64 {
    let text = |path: &str| read(Path::new(path)).unwrap_or_default();
    let limits = text("/proc/self/limits");
    let status = text("/proc/self/status");
    let left_under = |limit: &str, used: &str| {
        let used = 1024 * number_after(&status, used).unwrap_or(0);
        Some(number_after(&limits, limit)?.saturating_sub(used))
    };
    let own = [left_under("Max address space", "VmSize:"), left_under("Max data size", "VmData:")];
    let kilobytes = number_after(&text("/proc/meminfo"), "MemAvailable:");
    let mut shared = vec![kilobytes.map(|kilobytes| 1024 * kilobytes)];
    let groups = text("/proc/self/cgroup");
    for hierarchy in &HIERARCHIES {
        // A container sees its own group at the mount point, whatever the path says.
        let innermost = hierarchy.own_group(&groups).unwrap_or_default();
        for group in Path::new(innermost).ancestors() {
            shared.push(hierarchy.free(&Path::new(hierarchy.mount).join(group), read));
        }
    }
    let shares = shared.into_iter().flatten().map(|bytes| bytes / ranks);
    shares.chain(own.into_iter().flatten()).min().unwrap_or(u64::MAX)
}

impl Hierarchy {
    /// From lines of the form `number:controllers:/path`.
    fn own_group<'a>(&self, groups: &'a str) -> Option<&'a str> {
        groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(":/")?;
            controllers.split(',').any(|name| name == self.controller).then_some(path)
        })
    }

    fn free(&self, group: &Path, read: &dyn Fn(&Path) -> Option<String>) -> Option<u64> {
        let number_in = |file: &str| number_after(&read(&group.join(file))?, "");
        let limit = number_in(self.limit)?;
        let statistics = read(&group.join("memory.stat")).unwrap_or_default();
        let cache = self.cache.iter().filter_map(|label| number_after(&statistics, label)).sum();
        let used = number_in(self.usage).unwrap_or(0).saturating_sub(cache);
        Some(limit.saturating_sub(used))
    }
}

fn number_after(text: &str, label: &str) -> Option<u64> {
    text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
}

/// An amount of memory, for a message.
pub fn describe_bytes(bytes: f64) -> String {
    match bytes {
        ..1e6 => format!("{:.0} kB", bytes / 1e3),
        ..1e9 => format!("{:.1} MB", bytes / 1e6),
        _ => format!("{:.1} GB", bytes / 1e9),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available_with(files: &[(&str, &str)], ranks: u64) -> u64 {
        let machine = [("/proc/meminfo", "MemTotal: 9000 kB\nMemAvailable: 8000 kB\n")];
        let read = |path: &Path| {
            let mut all = files.iter().chain(&machine);
            all.find(|file| Path::new(file.0) == path).map(|file| file.1.to_owned())
        };
        available(&read, ranks)
    }

    #[test]
    fn the_tightest_of_all_limits_counts_less_what_is_in_use() {
        assert_eq!(available(&|_| None, 2), u64::MAX);
        assert_eq!(available_with(&[], 1), 8000 * 1024);
        assert_eq!(available_with(&[], 4), 2000 * 1024);
        let nested = [
            ("/proc/self/cgroup", "0::/jobs/one\n"),
            ("/sys/fs/cgroup/jobs/one/memory.max", "max\n"),
            ("/sys/fs/cgroup/jobs/memory.max", "5000\n"),
            ("/sys/fs/cgroup/jobs/memory.current", "3000\n"),
            ("/sys/fs/cgroup/jobs/memory.stat", "anon 1\ninactive_file 700\nactive_file 50\n"),
        ];
        assert_eq!(available_with(&nested, 1), 2750);
        assert_eq!(available_with(&nested, 2), 1375);
        let version_1 = [
            ("/proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/docker/abc\n0::/\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "4000\n"),
            ("/sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n"),
        ];
        assert_eq!(available_with(&version_1, 1), 3000);
        let address_space = [
            ("/proc/self/limits", "Max data size unlimited\nMax address space 10240 unlimited\n"),
            ("/proc/self/status", "VmSize: 4 kB\nVmData: 1 kB\n"),
        ];
        assert_eq!(available_with(&address_space, 1), 6144);
        assert_eq!(available_with(&address_space, 4), 6144);
    }
}
