//! The memory that this process's control group allows it, as under Slurm, systemd or Docker.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The least limit of the process's group and of those above it, in version 1 or 2.
pub fn memory_limit() -> Option<u64> {
    let [groups, mounts] =
        ["cgroup", "mountinfo"].map(|name| read_to_string(format!("/proc/self/{name}")));
    let files = limit_files(&groups.ok()?, &mounts.ok()?);
    files.iter().filter_map(|file| read_to_string(file).ok()?.trim().parse().ok()).min()
}

/// The files that may hold a limit, given `/proc/self/cgroup` and `/proc/self/mountinfo`.
fn limit_files(groups: &str, mounts: &str) -> Vec<PathBuf> {
    let has_memory = |list: &str| list.split(',').any(|name| name == "memory");
    let mut files = Vec::new();
    for (place, kind) in mounts.lines().filter_map(|mount| mount.split_once(" - ")) {
        let (is_unified, file) = match kind.split(' ').collect::<Vec<_>>()[..] {
            ["cgroup2", ..] => (true, "memory.max"),
            ["cgroup", _, options] if has_memory(options) => (false, "memory.limit_in_bytes"),
            _ => continue,
        };
        let [_, _, _, root, point, ..] = place.split(' ').collect::<Vec<_>>()[..] else { continue };
        let own = groups.lines().find_map(|line| {
            let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
            if is_unified { controllers.is_empty() } else { has_memory(controllers) }
                .then_some(path)
        });
        // A container sees only its own part of the hierarchy.
        let below =
            own.and_then(|own| Path::new(own).strip_prefix(root).ok()).unwrap_or(Path::new(""));
        files.extend(below.ancestors().map(|group| Path::new(point).join(group).join(file)));
    }
    files
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_own_group_and_those_above_it_count() {
        let unified =
            "30 23 0:26 / /cg rw shared:4 - cgroup2 cgroup2 rw\n1 1 8:1 / / rw - ext4 /dev/a rw";
        let expected = ["/cg/slurm/job/memory.max", "/cg/slurm/memory.max", "/cg/memory.max"];
        assert_eq!(limit_files("0::/slurm/job\n", unified), expected.map(PathBuf::from));
        let split = "5 4 0:5 /box /cg/cpu rw - cgroup cgroup rw,cpu\n6 4 0:6 /box /cg/m rw - cgroup cgroup rw,memory";
        let expected = ["/cg/m/job/memory.limit_in_bytes", "/cg/m/memory.limit_in_bytes"];
        assert_eq!(
            limit_files("3:cpu:/box/other\n2:memory:/box/job\n", split),
            expected.map(PathBuf::from)
        );
    }
}
