//! The command line: arguments, running scripts, and everything that touches the terminal.

mod report;
mod terminal;

use std::io::Read;
use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use clap::Parser;

use crate::builtins::TOPICS;
use crate::context::Context;
use crate::interpreter::{Console, Fault, FaultKind, Interpreter, Result, read_source, stack};
use crate::syntax::{SourceFile, decode};
use terminal::Terminal;

/// A computer algebra system for polynomial systems, with the scripting language of Risa/Asir.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// Scripts to run, one after another
    files: Vec<PathBuf>,
    /// Run this code, after any scripts
    #[arg(short, long = "eval", value_name = "CODE", allow_hyphen_values = true)]
    eval: Vec<String>,
    /// Run this script (as in `asir -quiet -f FILE`)
    #[arg(short, value_name = "FILE")]
    file: Vec<PathBuf>,
    /// Open the prompt without its greeting
    #[arg(long)]
    quiet: bool,
    /// How many threads to compute with [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZero<usize>>,
}

/// Runs the `rasir` command with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let words = std::env::args_os().filter(|word| word != "-norc");
    let arguments = Arguments::parse_from(
        words.map(|word| if word == "-quiet" { "--quiet".into() } else { word }),
    );
    stack::with_large_stack(|| {
        let threads = arguments.threads.or_else(|| std::thread::available_parallelism().ok());
        let terminal = Arc::new(Terminal::default());
        let context = Context::new(threads.map_or(1, NonZero::get));
        let mut interpreter = Interpreter::new(TOPICS, terminal.clone(), context);
        let outcome = run(&mut interpreter, &arguments);
        // The process is about to end, so freeing large values would only cost time.
        std::mem::forget(interpreter);
        drop(terminal.flush());
        match outcome {
            Err(fault) if fault.kind != FaultKind::ClosedOutput => {
                terminal.note(&report::render(&fault));
                ExitCode::FAILURE
            }
            _ => ExitCode::SUCCESS,
        }
    })
}

fn run(interpreter: &mut Interpreter, arguments: &Arguments) -> Result<()> {
    let files: Vec<_> = arguments.file.iter().chain(&arguments.files).collect();
    for path in &files {
        interpreter.run_file(read_source(path)?)?;
    }
    for code in &arguments.eval {
        let end = if code.trim_end().ends_with([';', '$', '}']) { "" } else { ";" };
        interpreter.run_file(SourceFile::unsaved("-e", format!("{code}{end}")))?;
    }
    if files.is_empty() && arguments.eval.is_empty() {
        let mut bytes = Vec::new();
        std::io::stdin()
            .read_to_end(&mut bytes)
            .map_err(|e| Fault::io("read", "standard input", &e))?;
        interpreter.run_file(SourceFile::unsaved("stdin", decode(bytes)))?;
    }
    Ok(())
}
