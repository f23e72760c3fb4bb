//! From the bytes of a file to syntax trees.
//!
//! [`decode`] finds the file's encoding, the [`Preprocessor`] turns the text into a [`Unit`], and
//! [`Statements`] parses that one top-level statement at a time, since each runs before the next is
//! read. Spans refer to the unit's text; [`Unit::locate`] takes them back to what the user wrote.

mod encoding;
mod expression;
mod mistakes;
mod nesting;
mod preprocess;
mod source;
mod statement;
pub mod tokens;
pub mod tree;

pub use encoding::decode;
pub use preprocess::{Includes, NoIncludes, Preprocessor, data_unit};
pub use source::{Location, SourceFile, Span, SyntaxError, Unit};
pub use statement::{Statements, awaits_else, terminated, unexpanded};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/asir.pest"]
struct Grammar;

type Parsed<'a> = pest::iterators::Pair<'a, Rule>;

/// Whether `c` may stand in a name: it is a Latin or Greek letter, a digit or `_`.
pub fn is_name_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | 'α'..='ω' | 'Α'..='Ω' | 'ϑ' | 'ϕ' | 'ϵ')
}
