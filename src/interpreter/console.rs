//! The interpreter's view of the outside: where text goes, and the clock.

use std::io;
use std::time::Instant;

use super::Fault;

/// Another form of something that is shown as text.
pub enum Rich {
    Latex(Option<String>),
    Svg(String),
}

/// Standard output and standard error, or what stands in for them.
pub trait Console: Send + Sync {
    /// Text that the script prints.
    fn write(&self, text: &[u8]) -> io::Result<()>;

    /// The value of a statement, which a terminal may shorten.
    fn echo(&self, text: &[u8]) -> io::Result<()> {
        self.write(text)
    }

    /// Whether it makes use of what [`Self::present`] gives.
    fn is_rich(&self) -> bool {
        false
    }

    /// A value or a picture.
    fn present(&self, text: &[u8], _: Rich) -> io::Result<()> {
        self.write(text)
    }

    /// Whether it writes to the standard streams of this process, which a child process then shares.
    fn is_standard(&self) -> bool {
        true
    }

    /// Whether it shows ANSI colours.
    fn has_colour(&self) -> bool {
        false
    }

    /// Code in the colours of the prompt.
    fn highlighted(&self, code: &str) -> String {
        code.to_owned()
    }

    fn flush(&self) -> io::Result<()> {
        Ok(())
    }

    /// A line for standard error: a timing, or a report that the user asked for.
    fn note(&self, line: &str);

    /// Something that looks like a mistake, but that does not stop the script.
    fn warn(&self, warning: &Fault) {
        self.note(&format!("warning: {}", warning.message));
    }
}

/// Measures the CPU time of the whole process, and elapsed time.
#[derive(Clone, Copy)]
pub struct Stopwatch {
    cpu: cpu_time::ProcessTime,
    wall: Instant,
}

impl Default for Stopwatch {
    /// Starts now.
    fn default() -> Self {
        Self { cpu: cpu_time::ProcessTime::now(), wall: Instant::now() }
    }
}

impl Stopwatch {
    pub fn cpu_seconds(&self) -> f64 {
        self.cpu.elapsed().as_secs_f64()
    }

    pub fn elapsed_seconds(&self) -> f64 {
        self.wall.elapsed().as_secs_f64()
    }

    /// The CPU time and the elapsed time, as in `0.25sec(0.31sec)`.
    pub fn report(&self) -> String {
        let short = |seconds: f64| (seconds * 1e4).round() / 1e4;
        format!("{}sec({}sec)", short(self.cpu_seconds()), short(self.elapsed_seconds()))
    }
}
