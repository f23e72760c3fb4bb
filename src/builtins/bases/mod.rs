//! Gröbner bases: the algorithms by name, changes of order, detection, and systems to try them on.

pub mod basis_call;
pub mod basis_forms;
pub mod detection;
pub mod display;
pub mod division;
pub mod flags;
pub mod named;
pub mod orders;
pub mod system_files;
pub mod systems;
pub mod weyl_bases;

const CHAPTER: &str = "Gröbner bases";
