//! A session of the language, for Rust programs and notebooks.

use std::io;
use std::rc::Rc;
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::sync::{Arc, Mutex};

use super::{Error, ErrorKind, Result, control};
use crate::builtins::TOPICS;
use crate::interpreter::completion::Vocabulary;
use crate::interpreter::{Console, Fault, FaultKind, Interpreter, Rich, report, stack};
use crate::syntax::{Preprocessor, terminated};

/// The interpreter waits when so many outputs are unread.
const MOST_UNREAD: usize = 1024;

/// A session with variables and functions of its own. Sessions do not disturb each other.
///
/// Code has the powers that it has at the prompt, `shell` and files included, so run only code that
/// you trust.
///
/// ```
/// let mut session = rasir::Session::new();
/// session.run("F = (x+y)^2$")?;
/// assert_eq!(session.run("diff(F,x)")?, "2*x+2*y\n");
/// # Ok::<(), rasir::Error>(())
/// ```
pub struct Session {
    jobs: Sender<SessionJob>,
    /// `None` ends the outputs of one job.
    outputs: Receiver<Option<Output>>,
    /// The process that has the session's thread.
    process: u32,
    warnings: Vec<String>,
}

/// What running code shows; [`Session::stream`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Output {
    /// Text that the code prints.
    Text(String),
    /// A warning, a timing or a report, which the command writes to standard error.
    Note(String),
    /// The value of a statement that ends in `;`.
    Value {
        /// The value as the prompt prints it.
        text: String,
        /// The value in LaTeX for math mode, unless the value is a string or very long.
        latex: Option<String>,
    },
    /// A picture that goes to no file.
    Picture {
        /// The picture as the prompt draws it.
        text: String,
        /// A whole document.
        svg: String,
    },
}

/// What lives on the session's thread.
struct SessionState {
    interpreter: Interpreter,
    /// It keeps the macros.
    preprocessor: Preprocessor,
    console: Arc<Relay>,
}

type SessionJob = Box<dyn FnOnce(&mut SessionState) + Send>;

struct Relay {
    outputs: SyncSender<Option<Output>>,
    is_rich: std::sync::atomic::AtomicBool,
    /// The start of a character whose other bytes have not been written yet.
    pending: Mutex<Vec<u8>>,
}

impl Relay {
    fn send(&self, output: Output) -> io::Result<()> {
        self.outputs.send(Some(output)).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }
}

impl Console for Relay {
    fn write(&self, text: &[u8]) -> io::Result<()> {
        let mut pending = self.pending.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
        pending.extend_from_slice(text);
        let unfinished =
            std::str::from_utf8(&pending).err().filter(|error| error.error_len().is_none());
        let end = unfinished.map_or(pending.len(), |error| error.valid_up_to());
        let text = String::from_utf8_lossy(pending.drain(..end).as_slice()).into_owned();
        self.send(Output::Text(text))
    }

    fn is_rich(&self) -> bool {
        self.is_rich.load(std::sync::atomic::Ordering::Relaxed)
    }

    fn is_standard(&self) -> bool {
        !self.is_rich()
    }

    fn present(&self, text: &[u8], rich: Rich) -> io::Result<()> {
        let text = String::from_utf8_lossy(text).trim_end_matches('\n').to_owned();
        self.send(match rich {
            Rich::Latex(latex) => Output::Value { text, latex },
            Rich::Svg(svg) => Output::Picture { text, svg },
        })
    }

    fn note(&self, line: &str) {
        drop(self.send(Output::Note(line.to_owned())));
    }

    fn warn(&self, warning: &Fault) {
        self.note(&report::render_plain_warning(warning));
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A new session that computes on all cores.
    ///
    /// ```
    /// assert_eq!(rasir::Session::new().run("F")?, "0\n");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn new() -> Self {
        let ((jobs, queue), (sender, outputs)) =
            (channel::<SessionJob>(), sync_channel(MOST_UNREAD));
        let queue = Mutex::new(queue);
        // The interpreter lives on a thread of its own, for the sake of its large stack.
        let serve = move || {
            let console = Arc::new(Relay {
                outputs: sender.clone(),
                is_rich: false.into(),
                pending: Mutex::default(),
            });
            let interpreter = Interpreter::new(TOPICS, console.clone(), control::context());
            let mut state =
                SessionState { interpreter, preprocessor: Preprocessor::default(), console };
            for job in queue.lock().iter().flat_map(|queue| queue.iter()) {
                job(&mut state);
                drop(sender.send(None));
            }
        };
        std::thread::spawn(move || stack::with_large_stack(serve));
        Self { jobs, outputs, process: std::process::id(), warnings: Vec::new() }
    }

    /// Does `work` on the session's thread, and passes on what that shows meanwhile.
    fn ask<T: Send + 'static>(
        &mut self,
        work: impl FnOnce(&mut SessionState) -> T + Send + 'static,
        show: impl FnMut(Output),
    ) -> Result<T> {
        if self.process != std::process::id() {
            return Err(Error::invalid(
                "a session does not outlast a fork; make a new one in this process",
            ));
        }
        let (reply, answer) = channel();
        drop(self.jobs.send(Box::new(move |state| drop(reply.send(work(state))))));
        self.outputs.iter().map_while(|output| output).for_each(show);
        answer.recv().map_err(|_| {
            Error::new(ErrorKind::Script, "the session has ended through an internal error")
        })
    }

    fn execute(&mut self, code: &str, is_rich: bool, show: impl FnMut(Output)) -> Result<()> {
        control::guarded(|context| self.execute_in(context.clone(), code.to_owned(), is_rich, show))
    }

    fn execute_in(
        &mut self,
        context: crate::context::Context,
        code: String,
        is_rich: bool,
        show: impl FnMut(Output),
    ) -> Result<()> {
        let work = move |SessionState { interpreter, preprocessor, console }: &mut SessionState| {
            console.is_rich.store(is_rich, std::sync::atomic::Ordering::Relaxed);
            interpreter.algebra.context = context;
            let library = &interpreter.library();
            let unit = Rc::new(preprocessor.run(terminated("code", &code, library), library));
            match interpreter.run_unit(&unit) {
                Err(fault) if fault.kind != FaultKind::End => Err(Error::of_script(&fault)),
                _ => Ok(()),
            }
        };
        self.ask(work, show)?
    }

    /// Runs statements, and returns what they print. The last `;` may be left out.
    ///
    /// After an error the session keeps its variables and can be used further.
    ///
    /// ```
    /// assert_eq!(rasir::Session::new().run("fctr(x^2-1)")?, "[[1,1],[x-1,1],[x+1,1]]\n");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn run(&mut self, code: &str) -> Result<String> {
        let (mut printed, mut warnings) = (String::new(), Vec::new());
        let outcome = self.execute(code, false, |output| match output {
            Output::Text(text) => printed += &text,
            Output::Note(note) => {
                warnings.extend(note.strip_prefix("warning: ").map(str::to_owned))
            }
            _ => {}
        });
        self.warnings = warnings;
        outcome.map(|()| printed)
    }

    /// The warnings of the last [`Session::run`].
    ///
    /// ```
    /// let mut session = rasir::Session::new();
    /// session.run("ctrl(\"real_digits\", 9)$")?;
    /// assert!(session.warnings()[0].contains("did you mean real_digit?"));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// As [`Session::run`], but hands each output to `show` at once, with LaTeX and SVG.
    ///
    /// ```
    /// use rasir::{Output, Session};
    ///
    /// let mut shown = Vec::new();
    /// Session::new().stream("x^2;", |output| shown.push(output))?;
    /// assert_eq!(shown, [Output::Value { text: "x^2".into(), latex: Some("x^{2}".into()) }]);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn stream(&mut self, code: &str, show: impl FnMut(Output)) -> Result<()> {
        self.execute(code, true, show)
    }

    /// The byte at which the last word of `code` starts, and the names that could complete it.
    ///
    /// ```
    /// assert_eq!(rasir::Session::new().completions("1+groebne")?, (2, vec!["groebner".into()]));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn completions(&mut self, code: &str) -> Result<(usize, Vec<String>)> {
        let code = code.to_owned();
        self.ask(
            move |state| Vocabulary::of(&state.interpreter).completions(&code, |_| Vec::new()),
            drop,
        )
    }

    /// The help on the function that `code` ends in, or else on that of the call which it leaves open.
    ///
    /// ```
    /// assert!(rasir::Session::new().help("nd_f4([x], ")?.is_some_and(|page| page.contains("F4")));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn help(&mut self, code: &str) -> Result<Option<String>> {
        let code = code.to_owned();
        self.ask(move |state| Vocabulary::of(&state.interpreter).help(&code), drop)
    }
}
