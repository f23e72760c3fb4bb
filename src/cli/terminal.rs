//! Standard output and standard error: buffering, the live progress line, and shortened results.
//!
//! Invariant: the progress line is erased before anything else is written, and neither it nor a
//! shortened result goes anywhere but to a terminal.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use colored::{Colorize, control};

use crate::interpreter::{Console, Fault};

/// A result longer than this many bytes or lines is shortened.
const LONG_BYTES: usize = 6000;
const LONG_LINES: usize = 100;

pub struct Terminal {
    output_is_terminal: bool,
    state: Mutex<State>,
}

struct State {
    output: BufWriter<Stdout>,
    /// Why a flush that nobody waited for has failed.
    failure: Option<io::Error>,
    progress_is_shown: bool,
    /// The cursor is behind text that the progress line must not overwrite.
    mid_line: bool,
}

impl State {
    fn erase_progress(&mut self) {
        if std::mem::take(&mut self.progress_is_shown) {
            drop(write!(io::stderr(), "\r\x1b[K"));
        }
    }
}

impl Terminal {
    pub fn new() -> Self {
        let output = BufWriter::with_capacity(1 << 16, io::stdout());
        let state = State { output, failure: None, progress_is_shown: false, mid_line: false };
        Self { output_is_terminal: io::stdout().is_terminal(), state: state.into() }
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Sends buffered output on its way. A failure is kept for the next write.
    pub fn flush_in_passing(&self) {
        if let Ok(mut state) = self.state.try_lock()
            && let Err(error) = state.output.flush()
        {
            state.failure = Some(error);
        }
    }

    /// Shows `line` in place of the last progress line. Standard error is a terminal.
    pub fn show_progress(&self, line: &str) {
        let width = terminal_size::terminal_size_of(io::stderr()).map_or(80, |size| size.0.0);
        let line: String = line
            .chars()
            .filter(|c| !c.is_control())
            .take(usize::from(width).saturating_sub(1))
            .collect();
        let mut state = self.state();
        if !state.mid_line {
            state.progress_is_shown = true;
            drop(write!(io::stderr(), "\r{}\x1b[K", line.dimmed()));
        }
    }

    pub fn erase_progress(&self) {
        self.state().erase_progress();
    }

    /// Ends a line that `print(...,0)` has left open, since the prompt would overwrite it.
    pub fn end_line(&self) {
        if self.state().mid_line {
            drop(self.write(b"\n"));
        }
    }
}

impl Console for Terminal {
    fn write(&self, text: &[u8]) -> io::Result<()> {
        let mut state = self.state();
        state.failure.take().map_or(Ok(()), Err)?;
        if !self.output_is_terminal {
            return state.output.write_all(text);
        }
        state.erase_progress();
        state.mid_line = text.last().map_or(state.mid_line, |&last| last != b'\n');
        state.output.write_all(text).and_then(|()| state.output.flush())
    }

    fn echo(&self, text: &[u8]) -> io::Result<()> {
        match self.output_is_terminal.then(|| shortened(text)).flatten() {
            Some(short) => self.write(short.as_bytes()),
            None => self.write(text),
        }
    }

    fn has_colour(&self) -> bool {
        control::ShouldColorize::from_env().should_colorize()
    }

    fn highlighted(&self, code: &str) -> String {
        // Outside the prompt, colour is switched off for everything else.
        let was_on = control::SHOULD_COLORIZE.should_colorize();
        control::set_override(true);
        let code = super::editor::coloured(code, None);
        control::set_override(was_on);
        code
    }

    fn flush(&self) -> io::Result<()> {
        let mut state = self.state();
        state.failure.take().map_or_else(|| state.output.flush(), Err)
    }

    fn warn(&self, warning: &Fault) {
        self.note(&super::report::render_warning(warning));
    }

    fn note(&self, line: &str) {
        self.end_line();
        self.flush_in_passing();
        let mut state = self.state();
        state.erase_progress();
        drop(writeln!(io::stderr(), "{line}"));
    }
}

/// The beginning and the end of a long result.
fn shortened(text: &[u8]) -> Option<String> {
    let line_ends =
        || text.iter().enumerate().filter(|(_, byte)| **byte == b'\n').map(|(at, _)| at);
    if text.len() <= LONG_BYTES && line_ends().count() <= LONG_LINES {
        return None;
    }
    let head = line_ends().nth(20).unwrap_or(usize::MAX).min(1200);
    let tail = line_ends().nth_back(5).map_or(0, |at| at + 1).max(text.len().saturating_sub(240));
    let gap = format!("... {} characters left out; print(@@)$ shows everything ...", tail - head);
    let [head, tail] = [&text[..head], &text[tail..]].map(String::from_utf8_lossy);
    Some(format!("{head}\n{}\n{tail}", gap.yellow()))
}
