//! How much memory a computation may take.

use std::fs::read_to_string;

/// Room that a computation is given even when earlier ones have left the process over its limit.
const ALLOWANCE: u64 = 32 << 20;

/// As in `1.5 GiB`.
pub fn format_size(bytes: u64) -> String {
    humansize::format_size(bytes, humansize::BINARY.decimal_places(1))
}

/// The memory of this process, in bytes.
pub struct MemoryUse {
    pub resident: u64,
    pub address_space: u64,
}

impl MemoryUse {
    /// `None` on systems without `/proc`.
    pub fn now() -> Option<Self> {
        let status = read_to_string("/proc/self/status").ok()?;
        Some(Self {
            resident: bytes_after(&status, "VmRSS:")?,
            address_space: bytes_after(&status, "VmSize:")?,
        })
    }
}

/// The size in KiB that follows `key` in the text of a file of the system.
fn bytes_after(text: &str, key: &str) -> Option<u64> {
    text.split_once(key)?
        .1
        .split_whitespace()
        .next()?
        .parse::<u64>()
        .ok()
        .map(|kibibytes| kibibytes << 10)
}

/// What `ulimit -v` allows.
pub fn address_limit() -> Option<u64> {
    #[cfg(unix)]
    return rlimit::Resource::AS.get_soft().ok().filter(|&limit| limit != rlimit::INFINITY);
    #[cfg(not(unix))]
    None
}

#[derive(Clone, Copy)]
pub struct MemoryLimits {
    resident: u64,
    address_space: u64,
}

impl MemoryLimits {
    /// By default, four fifths of what the machine, its control group and `ulimit -v` allow.
    pub fn new(requested: Option<u64>) -> Self {
        let available = [
            read_to_string("/proc/meminfo").ok().and_then(|text| bytes_after(&text, "MemTotal:")),
            super::control_group::memory_limit(),
        ];
        let most_of = |bytes: Option<u64>| bytes.map_or(u64::MAX, |bytes| bytes / 5 * 4);
        Self {
            resident: requested.unwrap_or_else(|| most_of(available.into_iter().flatten().min())),
            address_space: most_of(address_limit()),
        }
    }

    /// The limit that `now` is beyond, if any.
    ///
    /// Freed memory often stays with the process, and is used again before the process grows. So
    /// growth counts from `floor`, the size when the last computation had been stopped.
    pub fn exceeded(&self, now: &MemoryUse, floor: Option<&MemoryUse>) -> Option<u64> {
        let beyond = |limit: u64, size: fn(&MemoryUse) -> u64| {
            (size(now) > limit.max(floor.map_or(0, |floor| size(floor) + ALLOWANCE)))
                .then_some(limit)
        };
        beyond(self.resident, |memory| memory.resident)
            .or(beyond(self.address_space, |memory| memory.address_space))
    }
}
