//! The command line: arguments, running scripts, and everything that touches the terminal.

mod editor;
mod long_runs;
mod monitor;
mod notebook;
mod pipe;
mod prompt;
mod system;
mod terminal;
mod transcript;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use std::rc::Rc;
use std::sync::Arc;

use clap::Parser;
use itertools::Itertools;
use monitor::{INTERRUPTED_STATUS, Monitor};
use prompt::Prompt;
use terminal::Terminal;

use crate::builtins::TOPICS;
use crate::builtins::parallel::long_calls::LongCalls;
use crate::context::Context;
use crate::interpreter::manual::Manual;
use crate::interpreter::{
    Console, EXAMPLES, Fault, FaultKind, Interpreter, Library, Result, read_source, report, stack,
};
use crate::syntax::SourceFile;
use crate::value::PAGE_WIDTH;

/// A computer algebra system for polynomial systems, with the scripting language of Risa/Asir.
///
/// Without a script it opens a prompt, or runs what is piped into it.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// Scripts to run, one after another; or system files (FILE.ms)
    files: Vec<PathBuf>,
    /// Run this code, after any scripts
    #[arg(short, long = "eval", value_name = "CODE", allow_hyphen_values = true)]
    eval: Vec<String>,
    /// Run this script (as in `asir -quiet -f FILE`)
    #[arg(short, value_name = "FILE")]
    file: Vec<PathBuf>,
    /// Show each comment and statement of the script, and wait for Enter before running it
    #[arg(long)]
    step: bool,
    /// Show a built-in example with its results, or list them
    #[arg(long, value_name = "NAME", num_args = 0..=1, default_missing_value = "")]
    demo: Option<String>,
    /// Write the script or example as a Jupyter notebook, instead of running it
    #[arg(long, value_name = "FILE", conflicts_with = "step")]
    notebook: Option<PathBuf>,
    /// Open the prompt without its greeting
    #[arg(long)]
    quiet: bool,
    /// Be as lenient as Risa/Asir, and give results its shapes where they differ, as ctrl("asir_compatible",1) does
    #[arg(long)]
    asir: bool,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
    /// Go on after an error in piped input, as the prompt does
    #[arg(long)]
    keep_going: bool,
    /// How many threads to compute with [default: all that the process may use]
    #[arg(long, value_name = "N")]
    threads: Option<NonZero<u16>>,
    /// Stop a computation that needs more memory, such as 500M or 4G [default: 80% of the machine]
    #[arg(long, value_name = "SIZE", value_parser = memory_size)]
    max_memory: Option<u64>,
    /// Fix the random numbers that otherwise come from the operating system, to repeat a run
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Print the function reference, as Markdown
    #[arg(long)]
    reference: bool,
    #[command(flatten)]
    checkpoints: long_runs::Checkpoints,
    #[command(flatten)]
    system: system::SystemRequest,
}

/// Reads a size such as `500M` or `1.5G`, in binary units. A bare number counts bytes.
fn memory_size(text: &str) -> std::result::Result<u64, &'static str> {
    let bytes = parse_size::Config::new().with_binary().parse_size(text);
    bytes.ok().filter(|&bytes| bytes >= 1 << 20).ok_or("expected at least 1M, as in 500M or 4G")
}

/// Runs the `rasir` command with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    run_command(std::env::args_os()).into()
}

/// Runs the `rasir` command with these words, of which the first is its name. Gives the exit status.
pub fn run_command(words: impl IntoIterator<Item = OsString>) -> u8 {
    // Asir spells these two with one dash. There is no start-up file for `-norc` to skip.
    let words = words.into_iter().filter(|word| word != "-norc");
    let arguments = Arguments::parse_from(
        words.map(|word| if word == "-quiet" { "--quiet".into() } else { word }),
    );
    // All text is made in colour, which the terminal takes out for a stream that shows none.
    colored::control::set_override(true);
    let terminal = &Arc::new(Terminal::new());
    let outcome = long_runs::with_ranks(&arguments, terminal, |calls| {
        stack::with_large_stack(|| run(&arguments, terminal, calls))
    });
    outcome.unwrap_or_else(|fault| status(Err(fault), terminal))
}

/// Does what the arguments ask, and gives the exit status.
fn run(arguments: &Arguments, terminal: &Arc<Terminal>, calls: Option<&LongCalls>) -> u8 {
    let mut session = CommandSession::new(arguments, terminal.clone());
    calls.iter().for_each(|&calls| calls.clone().install(&mut session.interpreter));
    let outcome =
        session.follow(arguments).and(session.interpreter.quit()).and(session.interpreter.flush());
    // The process is about to end, so freeing large values would only cost time.
    std::mem::forget(session);
    status(outcome, terminal)
}

fn status(outcome: Result<()>, terminal: &Terminal) -> u8 {
    match outcome {
        Err(fault) if matches!(fault.kind, FaultKind::Error | FaultKind::Interrupted) => {
            terminal.note(&report::render(&fault));
            if fault.kind == FaultKind::Error { 1 } else { INTERRUPTED_STATUS }
        }
        _ => 0,
    }
}

impl Arguments {
    fn context(&self) -> Context {
        let threads =
            self.threads.map(NonZero::into).or_else(|| std::thread::available_parallelism().ok());
        let context = Context::new(threads.map_or(1, NonZero::get));
        self.seed.map_or(context.clone(), |seed| context.with_seed(seed))
    }
}

struct CommandSession {
    interpreter: Interpreter,
    terminal: Arc<Terminal>,
    monitor: Arc<Monitor>,
}

impl CommandSession {
    fn new(arguments: &Arguments, terminal: Arc<Terminal>) -> Self {
        let context = arguments.context();
        let monitor = Monitor::start(
            terminal.clone(),
            context.interrupt_flag().clone(),
            arguments.max_memory,
        );
        let context = context.with_progress(monitor.progress_sink());
        let mut interpreter = Interpreter::new(TOPICS, terminal.clone(), context);
        interpreter.warnings.strict = arguments.strict;
        interpreter.algebra.settings.asir_compatible = arguments.asir;
        interpreter.algebra.settings.quiet = arguments.quiet;
        Self { interpreter, terminal, monitor }
    }

    fn watch(&mut self, work: impl FnOnce(&mut Interpreter) -> Result<()>) -> Result<()> {
        self.monitor.watch(|| work(&mut self.interpreter))
    }

    fn answer_systems(&mut self, arguments: &Arguments) -> Result<()> {
        let is_script =
            |path: &PathBuf| path.extension().is_some_and(|extension| extension == "rr");
        let has_code = arguments.eval.len() + arguments.file.len() > 0 || arguments.demo.is_some();
        if arguments.files.is_empty() || has_code || arguments.files.iter().any(is_script) {
            return Err(Fault::new("--solve, --order, --parameters, --json and their like go with system files, and these with no script")
                .help("try rasir FILE.ms --solve; a script reads such a file with read_system(\"FILE.ms\")"));
        }
        arguments.files.iter().try_for_each(|path| self.watch(|i| arguments.system.answer(path, i)))
    }

    fn follow(&mut self, arguments: &Arguments) -> Result<()> {
        if arguments.reference {
            return self.interpreter.write(Manual::of(&self.interpreter).reference().as_bytes());
        }
        if arguments.demo.as_deref() == Some("") && arguments.files.is_empty() {
            return self.interpreter.write(list_of_examples().as_bytes());
        }
        if arguments.system.is_given()
            || arguments.files.iter().any(|path| system::is_system_file(path))
        {
            return self.answer_systems(arguments);
        }
        let (scripts, has_terminal) =
            (scripts(arguments, &self.interpreter.library())?, std::io::stdin().is_terminal());
        if let Some(path) = &arguments.notebook {
            if scripts.is_empty() {
                return Err(Fault::new("--notebook needs a script")
                    .help("try rasir --demo NAME --notebook FILE"));
            }
            return notebook::write(scripts, path, &*self.terminal);
        }
        if arguments.step {
            if scripts.is_empty() {
                return Err(
                    Fault::new("--step needs a script").help("try rasir --step --demo NAME")
                );
            }
            let mut prompt = Prompt::new(self)?;
            scripts.into_iter().try_for_each(|script| prompt.step(script))?;
            return if has_terminal { prompt.converse() } else { Ok(()) };
        }
        if scripts.is_empty() && has_terminal {
            if !arguments.quiet {
                let version = env!("CARGO_PKG_VERSION");
                self.terminal.note(&format!(
                    "rasir {version}. End statements with ; and type ? for help, quit to leave."
                ));
            }
            return Prompt::new(self)?.converse();
        }
        if scripts.is_empty() {
            return pipe::Pipe::follow(self, arguments.keep_going);
        }
        scripts.into_iter().try_for_each(|script| match is_example(&script) {
            true => self.transcribe(script),
            false => self.watch(|interpreter| interpreter.run_file(script)),
        })
    }
}

/// Everything that the arguments ask to run, in order.
fn scripts(arguments: &Arguments, library: &Library) -> Result<Vec<Rc<SourceFile>>> {
    let demo = arguments.demo.iter().filter(|name| !name.is_empty()).map(|name| example(name));
    // In `--demo --step NAME` the name arrives as a file.
    let open = |path: &PathBuf| match arguments.demo.as_deref() {
        Some("") => example(&path.to_string_lossy()),
        _ => read_source(path),
    };
    let code = arguments.eval.iter().map(|code| Ok(crate::syntax::terminated("-e", code, library)));
    demo.chain(arguments.file.iter().chain(&arguments.files).map(open)).chain(code).collect()
}

/// The example whose name, without folder and `.rr` if the user likes, is `name`.
fn example(name: &str) -> Result<Rc<SourceFile>> {
    let wanted = format!("/{}.rr", name.trim_end_matches(".rr"));
    let mut examples = EXAMPLES.iter().map(|(name, text)| (format!("examples/{name}"), *text));
    let (name, text) =
        examples.find(|example| format!("/{}", example.0).ends_with(&wanted)).ok_or_else(|| {
            Fault::new(format!("there is no example {name}")).help("rasir --demo lists them")
        })?;
    Ok(SourceFile::unsaved(&name, text))
}

fn is_example(script: &SourceFile) -> bool {
    script.path.is_none() && script.name.starts_with("examples/")
}

fn list_of_examples() -> String {
    let width = EXAMPLES.iter().map(|example| example.0.len()).max().unwrap_or(0);
    let line = |(name, text): &(&str, &str)| {
        let mut lines = text.lines().map(|line| line.trim_matches(['/', '*', ' ']));
        let start = format!("  {:width$}", name.trim_end_matches(".rr"));
        let (indent, title) =
            (" ".repeat(start.len()), lines.find(|line| !line.is_empty()).unwrap_or(""));
        textwrap::fill(
            title,
            textwrap::Options::new(PAGE_WIDTH).initial_indent(&start).subsequent_indent(&indent),
        ) + "\n"
    };
    format!(
        "Run one with rasir --demo NAME, or step by step with rasir --step --demo NAME.\n\n{}",
        EXAMPLES.iter().map(line).join("")
    )
}
