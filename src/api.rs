//! The public interface: a session of the language, for Rust programs.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

use crate::builtins::TOPICS;
use crate::context::Context;
use crate::interpreter::{Captured, Interpreter, Library, stack};

/// A session with variables and functions of its own. Sessions do not disturb each other.
///
/// Code has the powers that it has at the prompt, `shell` and files included, so run only code that
/// you trust.
pub struct Session {
    code: Sender<String>,
    answers: Receiver<Result<String, Error>>,
}

/// Why code failed. It displays as at the prompt, with the source line and a marker.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{report}")]
pub struct Error {
    message: String,
    report: String,
}

impl Error {
    /// What went wrong, in one line and without the place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl Default for Session {
    fn default() -> Self {
        Self::new()
    }
}

impl Session {
    /// A new session that computes on all cores.
    pub fn new() -> Self {
        let ((code, requests), (replies, answers)) = (channel::<String>(), channel());
        let requests = std::sync::Mutex::new(requests);
        // The interpreter lives on a thread of its own, for the sake of its large stack.
        let serve = move || {
            let console = Arc::new(Captured::default());
            let threads = std::thread::available_parallelism().map_or(1, usize::from);
            let mut interpreter = Interpreter::new(TOPICS, console.clone(), Context::new(threads));
            for code in requests.lock().iter().flat_map(|requests| requests.iter()) {
                let outcome = interpreter.run_file(crate::syntax::terminated(
                    "code",
                    &code,
                    &Library::default(),
                ));
                let printed = console.take();
                drop(replies.send(outcome.map(|()| printed).map_err(|fault| Error {
                    message: fault.message.clone(),
                    report: crate::interpreter::report::render_plain(&fault),
                })));
            }
        };
        std::thread::spawn(move || stack::with_large_stack(serve));
        Self { code, answers }
    }

    /// Runs statements, and returns what they print. The last `;` may be left out.
    ///
    /// After an error the session keeps its variables and can be used further.
    pub fn run(&mut self, code: &str) -> Result<String, Error> {
        let answer = self.code.send(code.to_owned()).ok().and_then(|()| self.answers.recv().ok());
        answer.unwrap_or_else(|| {
            let message = "the session has ended through an internal error".to_owned();
            Err(Error { report: message.clone(), message })
        })
    }

    /// The reduced Gröbner basis of `polynomials`, by ascending head.
    ///
    /// Polynomials are read and written as the language does. `variables` are listed greatest first,
    /// other indeterminates are parameters, and `characteristic` is 0 or a prime.
    pub fn groebner_basis(
        &mut self,
        polynomials: &[&str],
        variables: &[&str],
        characteristic: u64,
        order: Order,
    ) -> Result<Vec<String>, Error> {
        let (polynomials, variables, order) =
            (polynomials.join(",\n"), variables.join(","), order as u8);
        let basis = format!(
            "groebner([{polynomials}], [{variables}] | mod={characteristic}, order={order})"
        );
        Ok(self.run(&format!("map(print, {basis})$"))?.lines().map(str::to_owned).collect())
    }
}

/// A monomial order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Graded reverse lexicographic, which is usually the fastest.
    Grevlex,
    /// Graded lexicographic.
    Grlex,
    /// Lexicographic, which eliminates variables.
    Lex,
}
