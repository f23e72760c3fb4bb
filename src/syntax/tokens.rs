//! A rough split of text into tokens, for showing code: it never fails, and keeps comments and blanks.

#[derive(Clone, Copy, PartialEq)]
pub enum TokenKind {
    Word,
    Number,
    Text,
    Comment,
    Mark,
}

pub fn is_letter(c: char) -> bool {
    super::is_name_character(c) || ".@".contains(c)
}

/// Splits text that may be unfinished into tokens, each with its offset.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, TokenKind, &str)> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let rest = &text[offset..];
        let through = |end: &str| rest[2..].find(end).map_or(rest.len(), |at| at + 2 + end.len());
        let word = || rest.find(|c| !is_letter(c)).unwrap_or(rest.len());
        let (kind, length) = match rest.chars().next()? {
            '/' if rest.starts_with("/*") => (TokenKind::Comment, through("*/")),
            '/' if rest.starts_with("//") => (TokenKind::Comment, through("\n")),
            '"' => {
                let mut escaped = true;
                let close = rest.find(|c| {
                    let closes = c == '"' && !escaped;
                    escaped = c == '\\' && !escaped;
                    closes
                });
                (TokenKind::Text, close.map_or(rest.len(), |at| at + 1))
            }
            '0'..='9' => (TokenKind::Number, word()),
            first if is_letter(first) => (TokenKind::Word, word()),
            first => (TokenKind::Mark, first.len_utf8()),
        };
        offset += length;
        Some((offset - length, kind, &rest[..length]))
    })
}

/// The bytes of a string literal, given with its quotes.
pub(super) fn unescape(literal: &str) -> Vec<u8> {
    let mut source = literal[1..literal.len() - 1].bytes().peekable();
    let mut bytes = Vec::new();
    while let Some(byte) = source.next() {
        let escaped = if byte == b'\\' { source.next() } else { None };
        match escaped {
            None => bytes.push(byte),
            Some(b'n') => bytes.push(b'\n'),
            Some(b't') => bytes.push(b'\t'),
            Some(b'r') => bytes.push(b'\r'),
            Some(b'\n') => {}
            Some(first @ b'0'..=b'7') => {
                let more = std::iter::from_fn(|| source.next_if(|b| matches!(b, b'0'..=b'7')));
                bytes.push(more.take(2).fold(first - b'0', |n, d| n.wrapping_mul(8) + (d - b'0')));
            }
            Some(other) => bytes.push(other),
        }
    }
    bytes
}
