//! What a session knows about unfinished code: the call that it is in, and how its last word may go on.

use itertools::Itertools;

use super::manual::{Entry, Manual};
use super::{Interpreter, LIBRARY};
use crate::syntax::tokens::{TokenKind, is_letter, tokens};

pub const KEYWORDS: &[&str] = &[
    "if",
    "else",
    "for",
    "while",
    "do",
    "break",
    "continue",
    "return",
    "def",
    "function",
    "module",
    "endmodule",
    "extern",
    "global",
    "static",
    "local",
    "localf",
    "struct",
];

/// The names and the manual of a session at one moment.
pub struct Vocabulary {
    manual: Manual,
    names: Vec<String>,
}

impl Vocabulary {
    pub fn of(interpreter: &Interpreter) -> Self {
        let variables = interpreter.variable_names().map(ToString::to_string);
        let words = variables.chain(KEYWORDS.iter().map(ToString::to_string));
        let names = interpreter.function_names().into_iter().chain(words).sorted().collect();
        Self { manual: Manual::of(interpreter), names }
    }

    /// The innermost call that `text` leaves open, and whether its options have begun.
    pub fn open_call(&self, text: &str) -> Option<(&Entry, bool)> {
        let (mut open, mut previous) = (Vec::new(), "");
        for (at, _, token) in tokens(text).filter(|token| token.2 != " ") {
            match token {
                "(" => open.push((previous, false)),
                "[" => open.push(("", false)),
                ")" | "]" => drop(open.pop()),
                "|" if previous != "|" && !text[at..].starts_with("||") => {
                    open.last_mut()?.1 = true
                }
                _ => {}
            }
            previous = token;
        }
        open.iter()
            .rev()
            .find_map(|&(name, in_options)| Some((self.manual.entry(name)?, in_options)))
    }

    /// The page of the function that `before` ends in, or else that of the open call.
    pub fn help(&self, before: &str) -> Option<String> {
        let word = &before[before.trim_end_matches(is_letter).len()..];
        let entry = self.manual.entry(word).or_else(|| Some(self.open_call(before)?.0))?;
        self.manual.page(&entry.names[0])
    }

    /// Where the last word of `before` starts, and what it may become. `files` completes the file
    /// name of the string that opens at a given place.
    pub fn completions(
        &self,
        before: &str,
        files: impl FnOnce(usize) -> Vec<String>,
    ) -> (usize, Vec<String>) {
        let call = self.open_call(before);
        let is_in =
            |names: &[&str]| call.is_some_and(|call| names.contains(&call.0.names[0].as_str()));
        let (start, candidates) = match tokens(before).last() {
            Some((at, TokenKind::Text, _)) if is_in(&["help"]) => (at + 1, self.names.clone()),
            Some((at, TokenKind::Text, _)) => {
                let library =
                    LIBRARY.iter().filter(|_| is_in(&["load", "import"])).map(|file| file.0.into());
                (at + 1, files(at).into_iter().chain(library).collect())
            }
            _ => {
                let start = before.trim_end_matches(is_letter).len();
                match call.filter(|call| call.1 && before[..start].trim_end().ends_with(['|', ',']))
                {
                    Some((entry, _)) => (
                        start,
                        entry.options.iter().map(|option| format!("{}=", option.0)).collect(),
                    ),
                    None => (start, self.names.clone()),
                }
            }
        };
        (
            start,
            candidates
                .into_iter()
                .filter(|name| name.starts_with(&before[start..]))
                .sorted()
                .dedup()
                .collect(),
        )
    }
}
