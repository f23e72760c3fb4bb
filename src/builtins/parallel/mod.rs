//! Work on other threads and ranks, and work that a checkpoint keeps.

pub mod long_calls;
pub mod other_ranks;
pub mod packed_call;
pub mod pmap;
pub mod servers;

const CHAPTER: &str = "Parallel work";
