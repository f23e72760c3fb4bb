//! The limit on nesting, checked in one pass before the recursive parser sees the text.

use super::source::{Location, SyntaxError};
use super::{Span, Unit};

/// How deep brackets and statements may nest.
pub const MAX_NESTING: usize = 10_000;

pub(super) fn too_deep(location: Location) -> Box<SyntaxError> {
    SyntaxError::new(format!("this is nested more than {MAX_NESTING} levels deep"), location)
        .help("keep inner parts in variables, or build the value with a loop")
}

/// The tokens of preprocessed text that matter to its structure, with their offsets: words,
/// quoted text, and single marks.
pub(super) fn skeleton(text: &str) -> impl Iterator<Item = (usize, &[u8])> {
    let bytes = text.as_bytes();
    let mut at = 0;
    std::iter::from_fn(move || {
        at += bytes.get(at..)?.iter().take_while(|b| b.is_ascii_whitespace()).count();
        let (start, first) = (at, *bytes.get(at)?);
        at += 1;
        if first.is_ascii_alphanumeric() || first == b'_' {
            at +=
                bytes[at..].iter().take_while(|&&b| b.is_ascii_alphanumeric() || b == b'_').count();
        } else if first == b'"' || first == b'\'' {
            while bytes.get(at).is_some_and(|&b| b != first) {
                at += if first == b'"' && bytes[at] == b'\\' { 2 } else { 1 };
            }
            at = bytes.len().min(at + 1);
        } else if b"<>".contains(&first) && bytes.get(at) == Some(&first) {
            at += 1;
        }
        Some((start, &bytes[start..at]))
    })
}

/// Cuts the text of `unit` where it gets too deep, leaving the error for the parser to find.
pub(super) fn enforce(unit: &mut Unit) {
    if let Some(start) = first_too_deep(&unit.text) {
        unit.failure = Some(too_deep(unit.locate(Span { start, end: start + 1 })));
        unit.text.truncate(start);
    }
}

/// A keyword or `?` opens a level that lasts to the end of its statement, `else` branches included.
fn first_too_deep(text: &str) -> Option<usize> {
    let mut depth_at_bracket = Vec::new();
    let (mut depth, mut statement_ended) = (0, false);
    for (offset, token) in skeleton(text) {
        if statement_ended && token != b"else" && token != b";" {
            depth = depth_at_bracket.last().map_or(0, |depth| depth + 1);
        }
        match token {
            b"(" | b"[" | b"{" | b"<<" => {
                depth_at_bracket.push(depth);
                depth += 1;
            }
            b")" | b"]" | b"}" | b">>" => depth = depth_at_bracket.pop().unwrap_or(0),
            b"if" | b"for" | b"while" | b"do" | b"?" => depth += 1,
            _ => {}
        }
        statement_ended = matches!(token, b";" | b"$" | b"}" | b",");
        if depth > MAX_NESTING {
            return Some(offset);
        }
    }
    None
}
