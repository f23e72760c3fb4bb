//! Standard output and standard error.

use std::io::{self, Write};

use crate::interpreter::Console;

#[derive(Default)]
pub struct Terminal;

impl Console for Terminal {
    fn write(&self, text: &[u8]) -> io::Result<()> {
        io::stdout().write_all(text)
    }

    fn flush(&self) -> io::Result<()> {
        io::stdout().flush()
    }

    fn note(&self, line: &str) {
        drop(writeln!(io::stderr(), "{line}"));
    }
}
