//! Statements from a pipe, each run as soon as it is complete.

use std::io::{BufRead, Read};
use std::rc::Rc;

use super::{CommandSession, report};
use crate::interpreter::{Console, Fault, FaultKind, Result};
use crate::syntax::tokens::tokens;
use crate::syntax::{Preprocessor, SourceFile, Statements, decode};

/// A writer that has more to say is cut off at a multiple of this many bytes.
const BLOCK: usize = 512;

#[derive(Clone, Copy, PartialEq)]
enum PipeState {
    Busy,
    /// It may be waiting for an answer.
    Paused,
    Finished,
}

#[derive(Default)]
pub struct Pipe {
    /// Whether to go on after an error.
    keeps_going: bool,
    /// The input from the last line that started between statements.
    pending: Vec<u8>,
    /// The macros, and the number of lines, before `pending`.
    preprocessor: Preprocessor,
    lines_before: usize,
    /// How much of `pending`, once it is preprocessed, has been run.
    done: usize,
    has_failed: bool,
}

/// The length of the first statement, which is malformed. An open round bracket ends with its line.
fn end_of_statement(text: &str) -> Option<usize> {
    let (mut braces, mut brackets) = (0, 0);
    let last = tokens(text).find(|&(at, _, token)| {
        braces += i32::from(token == "{") - i32::from(token == "}");
        brackets += i32::from(token == "(") - i32::from(token == ")");
        let ends_line = text[at + token.len()..].trim_start_matches([' ', '\t']).starts_with('\n');
        braces <= 0
            && (token == "}" && ends_line
                || matches!(token, ";" | "$") && (brackets <= 0 || ends_line))
    });
    last.map(|(at, _, token)| at + token.len())
}

impl Pipe {
    pub fn follow(session: &mut CommandSession, keeps_going: bool) -> Result<()> {
        let mut pipe = Self { keeps_going, ..Self::default() };
        let outcome = pipe.read_and_run(session);
        match outcome {
            Err(fault) if fault.kind != FaultKind::End => Err(fault),
            _ if pipe.has_failed => Err(Fault::new("some statements have failed")),
            _ => Ok(()),
        }
    }

    fn read_and_run(&mut self, session: &mut CommandSession) -> Result<()> {
        let unreadable = |error| Fault::io("read", "standard input", &error);
        let mut may_be_complete = false;
        loop {
            let (mut input, start) = (std::io::stdin().lock(), self.pending.len());
            self.pending.extend(input.fill_buf().map_err(unreadable)?);
            let length = self.pending.len() - start;
            input.consume(length);
            // UTF-16 comes from files, and cannot be cut at any newline byte.
            let is_wide = self.lines_before == 0 && self.pending.iter().take(4).any(|&b| b == 0);
            if is_wide {
                input.read_to_end(&mut self.pending).map_err(unreadable)?;
            }
            drop(input);
            if length == 0 || is_wide {
                return self.run(session, PipeState::Finished);
            }
            let new = &self.pending[start..];
            // A long polynomial is not parsed again for each piece of it.
            may_be_complete |=
                self.pending.len() < 1 << 16 || new.iter().any(|b| b";$}".contains(b));
            if may_be_complete {
                may_be_complete = !new.ends_with(b"\n") && new.iter().any(|b| b";$}".contains(b));
                self.run(
                    session,
                    if length.is_multiple_of(BLOCK) { PipeState::Busy } else { PipeState::Paused },
                )?;
                session.interpreter.flush()?;
            }
        }
    }

    /// Runs the statements in `pending` that more input could not change.
    fn run(&mut self, session: &mut CommandSession, writer: PipeState) -> Result<()> {
        let length = match (writer, self.pending.last()) {
            (PipeState::Finished, _) | (PipeState::Paused, Some(b';' | b'$')) => self.pending.len(),
            _ => self.pending.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1),
        };
        let text = decode(&self.pending[..length]);
        let lines = text.matches('\n').count();
        let (ends_line, ends_paragraph) = (text.ends_with('\n'), text.ends_with("\n\n"));
        let file =
            SourceFile { name: "stdin".into(), path: None, text, lines_before: self.lines_before };
        let mut preprocessor = self.preprocessor.clone();
        let unit = Rc::new(preprocessor.run(Rc::new(file), &session.interpreter.library()));
        let is_last = |end: usize| unit.text[end..].trim_ascii().is_empty();
        self.done = self.done.min(unit.text.len());
        let mut is_stuck = false;
        while let Some(statement) = Statements::from(&unit, self.done).next().filter(|_| !is_stuck)
        {
            let outcome = match statement {
                Err(error) if error.incomplete && writer != PipeState::Finished => return Ok(()),
                Err(error) => {
                    let end =
                        end_of_statement(&unit.text[self.done..]).map(|length| self.done + length);
                    if end.is_none() && self.keeps_going && writer != PipeState::Finished {
                        return Ok(());
                    }
                    is_stuck = end.is_none();
                    self.done = end.unwrap_or(unit.text.len());
                    Err(error.into())
                }
                Ok(statement) => {
                    let is_final = writer == PipeState::Finished
                        || writer == PipeState::Paused && ends_paragraph;
                    if statement.awaits_else() && is_last(statement.span.end) && !is_final {
                        return Ok(());
                    }
                    self.done = statement.span.end;
                    session.watch(|interpreter| interpreter.run_statement(&unit, statement))
                }
            };
            match outcome {
                Err(fault)
                    if self.keeps_going
                        && matches!(fault.kind, FaultKind::Error | FaultKind::Interrupted) =>
                {
                    self.has_failed = true;
                    session.terminal.note(&report::render(&fault));
                }
                outcome => outcome?,
            }
        }
        if ends_line && is_last(self.done) {
            self.pending.drain(..length);
            (self.preprocessor, self.done) = (preprocessor, 0);
            self.lines_before += lines;
        }
        Ok(())
    }
}
