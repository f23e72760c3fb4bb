//! Ideals and modules: operations, decomposition, resolutions and D-modules.

pub mod decomposition;
pub mod dmodules;
pub mod local;
pub mod operations;
pub mod resolutions;

const CHAPTER: &str = "Ideals and modules";
