//! Help while typing: completion, the signature of the open call, colour and bracket matching.

use std::borrow::Cow;

use colored::Colorize;
use itertools::Itertools;
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};

use crate::interpreter::Interpreter;
use crate::interpreter::completion::{KEYWORDS, Vocabulary};
use crate::syntax::tokens::{TokenKind, tokens};

/// `text` in colour, with the bracket at or before `cursor` and its partner marked.
pub fn coloured(text: &str, cursor: Option<usize>) -> String {
    let (mut open, mut marked) = (Vec::new(), Vec::new());
    for (at, _, token) in tokens(text) {
        match token {
            "(" | "[" | "{" => open.push(at),
            ")" | "]" | "}" => {
                let pair = open.pop().map(|start| [start, at]);
                let touches = |pair: &[usize; 2]| {
                    pair.iter().any(|&at| cursor == Some(at) || cursor == Some(at + 1))
                };
                marked = pair.filter(touches).map_or(marked, Vec::from);
            }
            _ => {}
        }
    }
    let paint = |(at, kind, token): (usize, TokenKind, &str)| match kind {
        TokenKind::Word if KEYWORDS.contains(&token) => token.magenta(),
        TokenKind::Word if text[at + token.len()..].starts_with('(') => token.blue(),
        TokenKind::Word if token.starts_with(char::is_uppercase) => token.yellow(),
        TokenKind::Number => token.cyan(),
        TokenKind::Text => token.green(),
        TokenKind::Comment => token.italic(),
        TokenKind::Mark if marked.contains(&at) => token.bold().underline(),
        _ => token.normal(),
    };
    tokens(text).map(paint).join("")
}

/// What the editor knows of the session, taken afresh before each line.
pub struct Assistant {
    vocabulary: Vocabulary,
    has_colour: bool,
}

impl Assistant {
    pub fn new(interpreter: &Interpreter) -> Self {
        Self {
            vocabulary: Vocabulary::of(interpreter),
            has_colour: interpreter.console().has_colour(),
        }
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let files = |at: usize| {
            let found = FilenameCompleter::new()
                .complete_path(&line[at..], cursor - at)
                .unwrap_or_default();
            found.1.into_iter().map(|file| file.replacement).collect()
        };
        Ok(self.vocabulary.completions(&line[..cursor], files))
    }
}

/// Shown after the cursor, but never inserted.
pub struct SignatureHint(String);

impl Hint for SignatureHint {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = SignatureHint;

    fn hint(&self, line: &str, cursor: usize, _: &rustyline::Context) -> Option<SignatureHint> {
        Some(SignatureHint(
            match self.vocabulary.open_call(line).filter(|_| cursor == line.len())? {
                (entry, true) => format!(
                    "   {}",
                    entry.options.iter().map(|option| format!("{}=", option.0)).join(" ")
                ),
                (entry, false) => format!("   {}", entry.signature),
            },
        ))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if self.has_colour { coloured(line, Some(cursor)).into() } else { line.into() }
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        if self.has_colour { prompt.green().bold().to_string().into() } else { prompt.into() }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        if self.has_colour { hint.dimmed().to_string().into() } else { hint.into() }
    }

    /// Redrawing a very long line at every key would make pasting it take quadratic time.
    fn highlight_char(&self, line: &str, _: usize, _: CmdKind) -> bool {
        line.len() < 500 && self.has_colour
    }
}

impl rustyline::validate::Validator for Assistant {}

impl rustyline::Helper for Assistant {}
