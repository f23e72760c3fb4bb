//! Help while typing: completion, the signature of the open call, colour and bracket matching.

use std::borrow::Cow;

use colored::Colorize;
use itertools::Itertools;
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hint, Hinter};

use crate::interpreter::manual::{Entry, Manual};
use crate::interpreter::{Interpreter, LIBRARY};
use crate::syntax::tokens::{Kind, is_letter, tokens};

const KEYWORDS: &[&str] = &[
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
    let paint = |(at, kind, token): (usize, Kind, &str)| match kind {
        Kind::Word if KEYWORDS.contains(&token) => token.magenta(),
        Kind::Word if text[at + token.len()..].starts_with('(') => token.blue(),
        Kind::Word if token.starts_with(char::is_uppercase) => token.yellow(),
        Kind::Number => token.cyan(),
        Kind::Text => token.green(),
        Kind::Comment => token.italic(),
        Kind::Mark if marked.contains(&at) => token.bold().underline(),
        _ => token.normal(),
    };
    tokens(text).map(paint).join("")
}

/// What the editor knows of the session, taken afresh before each line.
pub struct Assistant {
    manual: Manual,
    names: Vec<String>,
}

impl Assistant {
    pub fn new(interpreter: &Interpreter) -> Self {
        let variables = interpreter.variable_names().map(ToString::to_string);
        let words = variables.chain(KEYWORDS.iter().map(ToString::to_string));
        let names = interpreter.function_names().into_iter().chain(words).sorted().collect();
        Self { manual: Manual::of(interpreter), names }
    }

    /// The innermost call that `text` leaves open, and whether its options have begun.
    fn open_call(&self, text: &str) -> Option<(&Entry, bool)> {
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
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        let call = self.open_call(before);
        let is_in =
            |names: &[&str]| call.is_some_and(|call| names.contains(&call.0.names[0].as_str()));
        let (start, candidates) = match tokens(before).last() {
            Some((at, Kind::Text, _)) if is_in(&["help"]) => (at + 1, self.names.clone()),
            Some((at, Kind::Text, _)) => {
                let files = FilenameCompleter::new().complete_path(&line[at..], cursor - at)?.1;
                let library =
                    LIBRARY.iter().filter(|_| is_in(&["load", "import"])).map(|file| file.0.into());
                (at + 1, files.into_iter().map(|file| file.replacement).chain(library).collect())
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
        Ok((
            start,
            candidates
                .into_iter()
                .filter(|name| name.starts_with(&before[start..]))
                .sorted()
                .dedup()
                .collect(),
        ))
    }
}

/// Shown after the cursor, but never inserted.
pub struct Signature(String);

impl Hint for Signature {
    fn display(&self) -> &str {
        &self.0
    }

    fn completion(&self) -> Option<&str> {
        None
    }
}

impl Hinter for Assistant {
    type Hint = Signature;

    fn hint(&self, line: &str, cursor: usize, _: &rustyline::Context) -> Option<Signature> {
        Some(Signature(match self.open_call(line).filter(|_| cursor == line.len())? {
            (entry, true) => format!(
                "   {}",
                entry.options.iter().map(|option| format!("{}=", option.0)).join(" ")
            ),
            (entry, false) => format!("   {}", entry.signature),
        }))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        coloured(line, Some(cursor)).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        prompt.green().bold().to_string().into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        hint.dimmed().to_string().into()
    }

    /// Redrawing a very long line at every key would make pasting it take quadratic time.
    fn highlight_char(&self, line: &str, _: usize, _: CmdKind) -> bool {
        line.len() < 500 && colored::control::SHOULD_COLORIZE.should_colorize()
    }
}

impl rustyline::validate::Validator for Assistant {}

impl rustyline::Helper for Assistant {}
