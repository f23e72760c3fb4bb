//! The interactive prompt, and stepping through a script.

use std::io::IsTerminal;
use std::path::PathBuf;
use std::rc::Rc;

use colored::Colorize;
use itertools::Itertools;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Editor};

use super::editor::{Assistant, coloured};
use super::transcript::{Passage, for_each_passage};
use super::{CommandSession, report};
use crate::interpreter::{Console, Fault, FaultKind, Result};
use crate::syntax::{Preprocessor, SourceFile, Statements, Unit, awaits_else};
use crate::value::PAGE_WIDTH;

const HISTORY_LENGTH: usize = 5000;

pub struct Prompt<'a> {
    session: &'a mut CommandSession,
    editor: Editor<Assistant, FileHistory>,
    history_file: Option<PathBuf>,
    /// Macros last from one input to the next.
    preprocessor: Preprocessor,
    is_interactive: bool,
}

/// What the user has typed.
enum TypedInput {
    Statements(Unit),
    Nothing,
    /// The wish to see the previous step of a script.
    Back,
    Cancelled,
    /// Ctrl-D.
    End,
}

fn editor_fault(error: ReadlineError) -> Fault {
    Fault::new(format!("cannot use the terminal: {error}"))
}

impl<'a> Prompt<'a> {
    pub fn new(session: &'a mut CommandSession) -> Result<Self> {
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .max_history_size(HISTORY_LENGTH);
        let mut editor =
            config.and_then(|config| Editor::with_config(config.build())).map_err(editor_fault)?;
        let is_interactive = std::io::stdin().is_terminal();
        let in_home = || Some(std::env::home_dir()?.join(".rasir_history"));
        let history_file = std::env::var_os("RASIR_HISTORY").map(PathBuf::from).or_else(in_home);
        let history_file = history_file.filter(|_| is_interactive);
        // There is no history at first, and the prompt works without one.
        history_file.iter().for_each(|path| drop(editor.load_history(path)));
        session.interpreter.has_reader = is_interactive;
        Ok(Self {
            session,
            editor,
            history_file,
            preprocessor: Preprocessor::default(),
            is_interactive,
        })
    }

    /// Reads and runs statements until the user leaves.
    pub fn converse(&mut self) -> Result<()> {
        loop {
            match self
                .read(&format!("[{}] ", self.session.interpreter.statement_number()), false)?
            {
                TypedInput::Statements(unit) => self.run(&Rc::new(unit))?,
                TypedInput::Nothing | TypedInput::Back | TypedInput::Cancelled => {}
                TypedInput::End => return Ok(()),
            }
        }
    }

    /// Shows each statement of `file` with the comments before it, and runs it on Enter. Anything
    /// else that is typed meanwhile is run first.
    pub fn step(&mut self, file: Rc<SourceFile>) -> Result<()> {
        self.session.interpreter.has_reader = true;
        self.session.terminal.start_folding();
        let (mut has_left, mut pages, terminal) =
            (false, Vec::new(), self.session.terminal.clone());
        for_each_passage(file, |unit, Passage { comments, code, statement }| {
            let source = self.page(&format!("{comments}{code}"));
            self.session.interpreter.write(source.as_bytes())?;
            let Some(statement) = statement else { return Ok(()) };
            if !code.is_empty() {
                self.wait_for_enter(&pages, &source).inspect_err(|_| has_left = true)?;
            }
            let (outcome, output) = terminal.recorded(|| {
                self.session.watch(|interpreter| interpreter.run_statement(unit, statement))
            });
            pages.extend((!code.is_empty()).then(|| [source.into_bytes(), output].concat()));
            if self.is_interactive { self.recover(outcome) } else { outcome }
        })?;
        if has_left { Err(Fault::of_kind(FaultKind::End, "end")) } else { Ok(()) }
    }

    /// A passage of a script as a step shows it: in colour, and broken between words to fit the terminal.
    fn page(&self, source: &str) -> String {
        if source.trim().is_empty() {
            return String::new();
        }
        let width = terminal_size::terminal_size_of(std::io::stdout())
            .map_or(PAGE_WIDTH, |size| size.0.0.into());
        let options = textwrap::Options::new(width.max(20))
            .break_words(false)
            .word_splitter(textwrap::WordSplitter::NoHyphenation)
            .subsequent_indent("   ");
        let lines = source.trim().lines().map(|line| textwrap::fill(line, &options)).join("\n");
        self.session.terminal.styled(&format!("\n{}\n", coloured(&lines, None)))
    }

    /// Waits before the step whose text is `source`. Going back shows the earlier `pages` as they were, and runs nothing again.
    fn wait_for_enter(&mut self, pages: &[Vec<u8>], source: &str) -> Result<()> {
        let mut shown = pages.len();
        loop {
            let prompt = if pages.is_empty() { "[Enter] " } else { "[Enter; b: back] " };
            shown = match self.read(if self.is_interactive { prompt } else { "" }, true)? {
                TypedInput::Statements(unit) => {
                    self.run(&Rc::new(unit))?;
                    continue;
                }
                TypedInput::End if self.is_interactive => {
                    return Err(Fault::of_kind(FaultKind::End, "end"));
                }
                TypedInput::Back => shown.saturating_sub(1),
                TypedInput::Nothing if shown < pages.len() => shown + 1,
                TypedInput::Nothing | TypedInput::End => return Ok(()),
                TypedInput::Cancelled => continue,
            };
            self.session
                .interpreter
                .write(pages.get(shown).map_or(source.as_bytes(), Vec::as_slice))?;
        }
    }

    fn run(&mut self, unit: &Rc<Unit>) -> Result<()> {
        let outcome = self.session.watch(|interpreter| interpreter.run_unit(unit));
        self.recover(outcome)
    }

    /// Reports an error and carries on. Only the end of the session is passed up.
    fn recover(&self, outcome: Result<()>) -> Result<()> {
        match outcome {
            Err(fault) if matches!(fault.kind, FaultKind::Error | FaultKind::Interrupted) => {
                self.session.terminal.note(&report::render(&fault));
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// Reads lines until they make complete statements.
    fn read(&mut self, prompt: &str, is_stepping: bool) -> Result<TypedInput> {
        self.session.terminal.end_line();
        self.session.terminal.flush_in_passing();
        self.editor.set_helper(Some(Assistant::new(&self.session.interpreter)));
        let (mut text, mut has_hinted) = (String::new(), false);
        let continuation = format!("{:>1$}", "... ", prompt.len());
        loop {
            let line =
                match self.editor.readline(if text.is_empty() { prompt } else { &continuation }) {
                    Ok(line) if text.is_empty() && line.trim().is_empty() => {
                        return Ok(TypedInput::Nothing);
                    }
                    Ok(line)
                        if text.is_empty()
                            && is_stepping
                            && ["b", "back"].contains(&line.trim()) =>
                    {
                        return Ok(TypedInput::Back);
                    }
                    Ok(line) => line,
                    Err(ReadlineError::Eof) if text.is_empty() => return Ok(TypedInput::End),
                    Err(ReadlineError::Io(error))
                        if error.kind() == std::io::ErrorKind::InvalidData =>
                    {
                        self.session.terminal.note("That line was not UTF-8, and is ignored.");
                        return Ok(TypedInput::Cancelled);
                    }
                    Err(ReadlineError::Eof | ReadlineError::Interrupted) => {
                        return Ok(TypedInput::Cancelled);
                    }
                    Err(error) => return Err(editor_fault(error)),
                };
            text += &(line.replace("\r\n", "\n").replace('\r', "\n") + "\n");
            let (unit, preprocessor) =
                self.preprocess(shorthand(&text).unwrap_or_else(|| text.clone()));
            let hint = if is_unfinished(&unit) {
                let is_nearly_done = !is_unfinished(&self.preprocess(text.clone() + ";").0);
                is_nearly_done.then_some("end with ; to see the value, or with $ to keep it quiet")
            } else if awaits_else(&unit) && !line.trim().is_empty() {
                Some("type else ..., or press Enter to run the if as it is")
            } else {
                self.preprocessor = preprocessor;
                self.remember(text.trim_end());
                return Ok(TypedInput::Statements(unit));
            };
            if let Some(hint) = hint.filter(|_| !has_hinted && self.is_interactive) {
                has_hinted = true;
                self.session.terminal.note(&format!("({hint})").dimmed().to_string());
            }
        }
    }

    fn preprocess(&self, text: String) -> (Unit, Preprocessor) {
        let mut preprocessor = self.preprocessor.clone();
        let name = format!("[{}]", self.session.interpreter.statement_number());
        (
            preprocessor.run(SourceFile::unsaved(&name, text), &self.session.interpreter.library()),
            preprocessor,
        )
    }

    fn remember(&mut self, text: &str) {
        // A history that cannot be saved is no reason to stop.
        drop(self.editor.add_history_entry(text));
        self.history_file.iter().for_each(|path| drop(self.editor.append_history(path)));
    }
}

fn is_unfinished(unit: &Unit) -> bool {
    Statements::new(unit).any(|statement| statement.is_err_and(|error| error.incomplete))
}

/// What `?name`, `??name` and a few bare words stand for.
fn shorthand(text: &str) -> Option<String> {
    match text.trim().trim_end_matches([';', '$']) {
        "?" | "help" => Some("help()$".into()),
        "quit" | "exit" | "end" | "quit()" | "exit()" => Some("quit$".into()),
        text if text.starts_with("??") => Some(format!("source({:?})$", text[2..].trim())),
        text => Some(format!("help({:?})$", text.strip_prefix('?')?.trim())),
    }
}
