//! The preprocessor's tokens. Comments and continuation lines become space here, and characters
//! pasted from a paper or typed in full width become the ASCII that they stand for.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use crate::syntax::is_name_character;
use crate::syntax::source::{Location, Result, SourceFile, SyntaxError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexemeKind {
    Word,
    Space,
    Newline,
    /// Numbers, quoted text and punctuation.
    Other,
}

pub struct Lexeme<'a> {
    pub kind: LexemeKind,
    pub text: Cow<'a, str>,
    pub range: Range<usize>,
}

#[derive(Clone)]
pub struct Lexer<'a> {
    pub file: &'a Rc<SourceFile>,
    at: usize,
}

const PAIRS: &[&str] = &[
    "++", "--", "==", "!=", "<=", ">=", "&&", "||", "->", "<<", ">>", "+=", "-=", "*=", "/=", "%=",
    "^=", "##", "::", ":=", "**",
];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl<'a> Lexer<'a> {
    pub fn new(file: &'a Rc<SourceFile>) -> Self {
        Self { file, at: 0 }
    }

    pub fn error(&self, message: impl Into<String>, range: Range<usize>) -> Box<SyntaxError> {
        SyntaxError::new(message, Location { file: self.file.clone(), range })
    }

    /// Takes the rest of the line, as far as it can be copied without a look at its tokens,
    /// provided that no macro is defined.
    pub fn plain_run(&mut self) -> Range<usize> {
        let (start, rest) = (self.at, &self.file.text.as_bytes()[self.at..]);
        let is_plain = |b: &&u8| matches!(b, b' '..=b'~') && !b"\"'/\\#".contains(b);
        self.at += rest.iter().take_while(is_plain).count();
        start..self.at
    }

    pub fn skip_line(&mut self) {
        let rest = &self.file.text[self.at..];
        self.at += rest.find('\n').unwrap_or(rest.len());
    }

    /// The next token. In `skipped` text a quote need not be closed.
    pub fn next(&mut self, skipped: bool) -> Result<Option<Lexeme<'a>>> {
        let (start, rest) = (self.at, &self.file.text[self.at..]);
        let bytes = rest.as_bytes();
        let Some(&first) = bytes.first() else { return Ok(None) };
        let line = || &rest[..rest.find('\n').unwrap_or(rest.len())];
        let copy = |kind, length: usize| (kind, length, Cow::Borrowed(&rest[..length]));
        let blank = |length| (LexemeKind::Space, length, Cow::Borrowed(" "));
        let (kind, length, text) = match first {
            b'\n' => copy(LexemeKind::Newline, 1),
            b' ' | b'\t' => {
                copy(LexemeKind::Space, bytes.iter().take_while(|b| b" \t".contains(b)).count())
            }
            b'0'..=b'9' => copy(LexemeKind::Other, number_length(bytes)),
            _ if rest.starts_with(is_name_character) => copy(
                LexemeKind::Word,
                rest.len() - rest.trim_start_matches(is_name_character).len(),
            ),
            b'\\' if line()[1..].trim().is_empty() => {
                (LexemeKind::Space, rest.len().min(line().len() + 1), Cow::Borrowed(" "))
            }
            b'/' if rest.starts_with("//") => blank(line().len()),
            b'/' if rest.starts_with("/*") => match rest[2..].find("*/") {
                Some(end) => blank(end + 4),
                None => return Err(self.unclosed("comment", 2)),
            },
            b'"' => match string_length(if skipped { line() } else { rest }) {
                Some(length) => copy(LexemeKind::Other, length),
                None if skipped => copy(LexemeKind::Other, 1),
                None => return Err(self.unclosed("string", 1)),
            },
            b'\'' => {
                let close = rest[1..].find(['\'', '\n']).filter(|&at| bytes[at + 1] == b'\'');
                copy(LexemeKind::Other, close.map_or(1, |at| at + 2))
            }
            b'.' if rest.starts_with("...") => copy(LexemeKind::Other, 3),
            b'!'..=b'~' => {
                copy(LexemeKind::Other, 1 + usize::from(PAIRS.iter().any(|p| rest.starts_with(p))))
            }
            _ => {
                let (length, text) = pasted(rest);
                (if text == " " { LexemeKind::Space } else { LexemeKind::Other }, length, text)
            }
        };
        self.at += length;
        Ok(Some(Lexeme { kind, text, range: start..self.at }))
    }

    fn unclosed(&self, what: &str, length: usize) -> Box<SyntaxError> {
        self.error(format!("this {what} is never closed"), self.at..self.at + length).incomplete()
    }
}

fn number_length(bytes: &[u8]) -> usize {
    let continues = |at: usize| {
        is_letter(bytes[at])
            || bytes[at] == b'.'
            || b"+-".contains(&bytes[at])
                && b"eE".contains(&bytes[at - 1])
                && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
    };
    (1..bytes.len()).find(|&at| !continues(at)).unwrap_or(bytes.len())
}

fn string_length(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The meaning of the unusual character that starts `text`, and how many bytes that covers.
fn pasted(text: &str) -> (usize, Cow<'_, str>) {
    let first = text.chars().next().unwrap_or(' ');
    let length = first.len_utf8();
    if SUPERSCRIPTS.contains(first) {
        let raised =
            &text[..text.len() - text.trim_start_matches(|c| SUPERSCRIPTS.contains(c)).len()];
        let lower =
            |c| SUPERSCRIPTS.chars().zip("0123456789-".chars()).find(|p| p.0 == c).map(|p| p.1);
        return (
            raised.len(),
            std::iter::once('^').chain(raised.chars().filter_map(lower)).collect(),
        );
    }
    let meaning = match first {
        '“' | '”' | '„' | '＂' => match text[length..].split_once(['“', '”', '＂', '"'])
        {
            Some((inside, after)) => {
                return (text.len() - after.len(), format!("\"{inside}\"").into());
            }
            None => &text[..length],
        },
        '‘' | '’' => "'",
        '−' | '–' | '—' | '‐' | '‑' => "-",
        '×' | '·' | '⋅' | '∗' => "*",
        '÷' | '∕' => "/",
        '≤' | '≦' => "<=",
        '≥' | '≧' => ">=",
        '≠' => "!=",
        '\u{200b}' | '\u{feff}' | '\u{ad}' => "",
        '！'..='～' => {
            return (length, char::from((first as u32 - 0xfee0) as u8).to_string().into());
        }
        '₀'..='₉' => return (length, (first as u32 - '₀' as u32).to_string().into()),
        _ if first.is_whitespace() => " ",
        _ => &text[..length],
    };
    (length, meaning.into())
}
