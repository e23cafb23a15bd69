//! The memory that Linux can give this process: what the machine has free, within its control groups.

use std::fs;
use std::path::Path;

/// Where one version of control groups keeps its figures.
struct CgroupFiles {
    mount: &'static str,
    /// The files that hold limits. Past version 2's `memory.high` a process is slowed almost to a stop.
    limits: &'static [&'static str],
    usage: &'static str,
    /// The fields of `memory.stat` that count cached files, which give way on demand.
    caches: [&'static str; 2],
}

const V1: CgroupFiles = CgroupFiles {
    mount: "sys/fs/cgroup/memory",
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    caches: ["total_active_file", "total_inactive_file"],
};

const V2: CgroupFiles = CgroupFiles {
    mount: "sys/fs/cgroup",
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    caches: ["active_file", "inactive_file"],
};

/// Version 1 writes "no limit" as a number near 2^63.
const UNLIMITED: u64 = 1 << 62;

/// The bytes available, if the system says.
pub fn available_memory() -> Option<u64> {
    available_under(Path::new("/"))
}

/// Under `ulimit -v` or `ulimit -d`: that limit, and the bytes of addresses that are taken already.
pub fn address_space() -> Option<(u64, u64)> {
    let limit = address_space_limit()?;
    Some((limit, field(&read(Path::new("/proc/self/status")), "VmSize:").unwrap_or(0) << 10))
}

#[cfg(target_os = "linux")]
fn address_space_limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|resource| getrlimit(resource).current).min()
}

#[cfg(not(target_os = "linux"))]
fn address_space_limit() -> Option<u64> {
    None
}

fn available_under(root: &Path) -> Option<u64> {
    let machine = field(&read(&root.join("proc/meminfo")), "MemAvailable:").map(|kibibytes| kibibytes << 10);
    let memberships = read(&root.join("proc/self/cgroup"));
    let groups = memberships.lines().filter_map(memory_group).flat_map(|(files, group)| {
        // Every ancestor's limit holds too. In a container, only the last of them may be there to see.
        group.ancestors().filter_map(move |group| files.room(&root.join(files.mount).join(group)))
    });
    groups.chain(machine).min()
}

/// The group on a line of `/proc/self/cgroup`, if it can limit memory.
fn memory_group(line: &str) -> Option<(&'static CgroupFiles, &Path)> {
    let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
    match controllers {
        "" => Some((&V2, Path::new(group))),
        _ => controllers.split(',').any(|name| name == "memory").then_some((&V1, Path::new(group))),
    }
}

impl CgroupFiles {
    fn room(&self, group: &Path) -> Option<u64> {
        let number = |file: &str| read(&group.join(file)).trim().parse::<u64>().ok();
        let statistics = read(&group.join("memory.stat"));
        // Version 1 gives the least limit of all ancestors here, even of those that a container cannot see.
        let inherited = field(&statistics, "hierarchical_memory_limit");
        let limits = self.limits.iter().filter_map(|file| number(file)).chain(inherited);
        let limit = limits.min().filter(|&limit| limit < UNLIMITED)?;
        let cached = self.caches.iter().filter_map(|name| field(&statistics, name)).sum();
        Some(limit.saturating_sub(number(self.usage).unwrap_or(0).saturating_sub(cached)))
    }
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_default()
}

/// The number after `name`, in lines of names and numbers.
fn field(text: &str, name: &str) -> Option<u64> {
    text.split_ascii_whitespace().skip_while(|&word| word != name).nth(1)?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    const MACHINE: (&str, &str) =
        ("proc/meminfo", "MemTotal: 900 kB\nMemFree: 1 kB\nMemAvailable:   100 kB\n");

    fn available_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, text).unwrap();
        }
        available_under(root.path())
    }

    #[test]
    fn without_a_limit_the_machine_decides() {
        assert_eq!(available_with(&[]), None);
        let groups = ("proc/self/cgroup", "4:memory:/\n0::/\n");
        let v1 = ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
        assert_eq!(
            available_with(&[MACHINE, groups, v1, ("sys/fs/cgroup/memory.max", "max\n")]),
            Some(102_400)
        );
    }

    #[test]
    fn an_ancestor_limits_a_group_and_cached_files_give_way() {
        let files = [
            MACHINE,
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "9000\n"),
            ("sys/fs/cgroup/job/memory.max", "5000\n"),
            ("sys/fs/cgroup/job/memory.current", "3000\n"),
            ("sys/fs/cgroup/job/memory.stat", "anon 2300\ninactive_file 500\nactive_file 200\n"),
        ];
        assert_eq!(available_with(&files), Some(2700));
    }

    #[test]
    fn a_limit_that_slows_and_one_that_is_inherited_hold_too() {
        let high = [("sys/fs/cgroup/memory.max", "max\n"), ("sys/fs/cgroup/memory.high", "7000\n")];
        assert_eq!(available_with(&[MACHINE, ("proc/self/cgroup", "0::/\n"), high[0], high[1]]), Some(7000));
        let own = ("sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
        let inherited = ("sys/fs/cgroup/memory/memory.stat", "cache 0\nhierarchical_memory_limit 6000\n");
        assert_eq!(
            available_with(&[MACHINE, ("proc/self/cgroup", "4:memory:/\n"), own, inherited]),
            Some(6000)
        );
    }

    #[test]
    fn a_container_sees_its_group_at_the_root() {
        let files = [
            MACHINE,
            ("proc/self/cgroup", "5:cpu:/other\n4:blkio,memory:/docker/1f\n"),
            ("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "4096\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n"),
            ("sys/fs/cgroup/memory/memory.stat", "inactive_file 1\ntotal_inactive_file 4\n"),
        ];
        assert_eq!(available_with(&files), Some(3100));
    }
}
