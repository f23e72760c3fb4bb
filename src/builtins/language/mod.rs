//! The language: lists, arrays, text, files, control and help.

pub mod arrays;
pub mod control;
pub mod files;
pub mod formulas;
pub mod help;
pub mod lists;
pub mod mapping;
pub mod quotes;
pub mod storage;
pub mod structs;
pub mod switches;
pub mod tables;
pub mod text;
pub mod whole_file;

const CHAPTER: &str = "The language";
