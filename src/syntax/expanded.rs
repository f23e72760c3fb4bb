//! Reads the grammar's `expanded` token, a long sum of plain terms, without building a tree.

/// One step of an expanded sum. Every term starts with a [`Part::Term`].
#[derive(Debug, PartialEq, Eq)]
pub enum Part<'a> {
    Term { negative: bool },
    Times(&'a str),
    Over(&'a str),
    Power(&'a str, u32),
}

/// The parts of `text`, which the grammar has matched as `expanded`.
pub fn parts(text: &str) -> impl Iterator<Item = Part<'_>> {
    let first = (!text.starts_with('-')).then_some(Part::Term { negative: false });
    let mut rest = text;
    first.into_iter().chain(std::iter::from_fn(move || {
        loop {
            let mark = *rest.as_bytes().first()?;
            if mark.is_ascii_digit() {
                return Some(Part::Times(word(&mut rest)));
            }
            if mark.is_ascii_lowercase() {
                let name = word(&mut rest);
                let Some(after) = rest.strip_prefix('^') else { return Some(Part::Power(name, 1)) };
                rest = after;
                // The grammar allows nine digits at most.
                let exponent = word(&mut rest).bytes().fold(0, |n, d| 10 * n + u32::from(d - b'0'));
                return Some(Part::Power(name, exponent));
            }
            rest = rest[1..].trim_ascii_start();
            match mark {
                b'+' | b'-' => return Some(Part::Term { negative: mark == b'-' }),
                b'/' => return Some(Part::Over(word(&mut rest))),
                _ => {}
            }
        }
    }))
}

fn word<'a>(text: &mut &'a str) -> &'a str {
    let length = text.bytes().take_while(|&b| b.is_ascii_alphanumeric() || b == b'_').count();
    let (word, rest) = text.split_at(length);
    *text = rest;
    word
}
