//! Tests that drive the `rasir` binary, one module a topic.

mod algebra;
mod bases;
mod command_line;
mod constants;
mod course;
mod demos;
mod detection;
mod errors;
mod formulas;
mod growth;
mod homework;
mod ideals;
mod language;
mod library;
#[cfg(target_os = "linux")]
mod long_runs;
mod modules;
mod original;
mod parallel;
mod parametric;
mod pictures;
#[cfg(target_os = "linux")]
mod prompt;
mod real;
mod reference;
mod seeded;
mod slips;
mod solving;
mod storage;
mod support;
mod symbolic;
mod system_files;
