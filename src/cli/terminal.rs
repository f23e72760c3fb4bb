//! Standard output and standard error: buffering, the live progress line, and shortened results.
//!
//! Invariant: the progress line is erased before anything else is written, and neither it nor a
//! shortened result goes anywhere but to a terminal.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anstream::adapter::strip_str;
use anstream::{AutoStream, ColorChoice};
use colored::Colorize;

use crate::interpreter::{Console, Fault};
use crate::value::{PAGE_WIDTH, folded};

/// A result longer than this many bytes or lines is shortened.
const LONG_BYTES: usize = 6000;
const LONG_LINES: usize = 100;

pub struct Terminal {
    output_is_terminal: bool,
    output_has_colour: bool,
    notes_have_colour: bool,
    state: Mutex<TerminalState>,
}

struct TerminalState {
    output: BufWriter<Stdout>,
    /// Why a flush that nobody waited for has failed.
    failure: Option<io::Error>,
    progress_is_shown: bool,
    /// The cursor is behind text that the progress line must not overwrite.
    mid_line: bool,
    /// Whether results are folded to the width of a page, as in a demo.
    folds: bool,
    /// A copy of what is written, while one is wanted.
    recording: Option<Vec<u8>>,
}

/// `text`, without its colours unless they are `wanted`.
fn coloured_if(wanted: bool, text: &str) -> String {
    if wanted { text.to_owned() } else { strip_str(text).to_string() }
}

impl TerminalState {
    fn erase_progress(&mut self) {
        if std::mem::take(&mut self.progress_is_shown) {
            drop(write!(io::stderr(), "\r\x1b[K"));
        }
    }
}

impl Terminal {
    pub fn new() -> Self {
        let output = BufWriter::with_capacity(1 << 16, io::stdout());
        let state = TerminalState {
            output,
            failure: None,
            progress_is_shown: false,
            mid_line: false,
            folds: false,
            recording: None,
        };
        Self {
            output_is_terminal: io::stdout().is_terminal(),
            output_has_colour: AutoStream::choice(&io::stdout()) != ColorChoice::Never,
            notes_have_colour: AutoStream::choice(&io::stderr()) != ColorChoice::Never,
            state: state.into(),
        }
    }

    /// Coloured text as standard output is to show it.
    pub fn styled(&self, text: &str) -> String {
        coloured_if(self.output_has_colour, text)
    }

    /// Folds all later results to the width of a page.
    pub fn start_folding(&self) {
        self.state().folds = true;
    }

    /// The result of `work`, and what it has written.
    pub fn recorded<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<u8>) {
        self.state().recording = Some(Vec::new());
        (work(), self.state().recording.take().unwrap_or_default())
    }

    fn state(&self) -> MutexGuard<'_, TerminalState> {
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
            drop(write!(
                io::stderr(),
                "\r{}\x1b[K",
                coloured_if(self.notes_have_colour, &line.dimmed().to_string())
            ));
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
        state.recording.iter_mut().for_each(|copy| copy.extend_from_slice(text));
        if !self.output_is_terminal {
            return state.output.write_all(text);
        }
        state.erase_progress();
        state.mid_line = text.last().map_or(state.mid_line, |&last| last != b'\n');
        state.output.write_all(text).and_then(|()| state.output.flush())
    }

    fn echo(&self, text: &[u8]) -> io::Result<()> {
        let lines = |text: &str| {
            text.lines()
                .flat_map(|line| folded(line, PAGE_WIDTH))
                .map(|line| line + "\n")
                .collect::<String>()
        };
        let page = self.state().folds.then(|| lines(&String::from_utf8_lossy(text)));
        let text = page.as_ref().map_or(text, String::as_bytes);
        match self.output_is_terminal.then(|| shortened(text)).flatten() {
            Some(short) => self.write(self.styled(&short).as_bytes()),
            None => self.write(text),
        }
    }

    fn has_colour(&self) -> bool {
        self.output_has_colour
    }

    fn highlighted(&self, code: &str) -> String {
        super::editor::coloured(code, None)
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
        drop(writeln!(io::stderr(), "{}", coloured_if(self.notes_have_colour, line)));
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
