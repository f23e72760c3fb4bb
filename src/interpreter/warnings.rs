//! What becomes of doubtful input: who is forgiven it, and warnings for what is harmless.
//!
//! A warning is a [`Fault`] that does not stop anything. It is given once for each place, and never
//! for a place in a library.

use std::cell::RefCell;
use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::{Call, Interpreter, hints};
use crate::syntax::{Location, Span, Unit};
use crate::value::{Fault, Result, Value};

/// What becomes of warnings.
#[derive(Default)]
pub struct Warnings {
    /// `--strict`: they are errors.
    pub strict: bool,
    /// The file, offset and subject of each that has been given.
    given: RefCell<FxHashSet<(String, usize, String)>>,
}

/// Whose code something is.
#[derive(Clone, Copy, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Author {
    User,
    /// It is embedded. Neither externs nor a user's `def` may disturb it.
    Rasir,
    /// It was found in a folder of the load path other than the working directory, or was loaded by such code.
    Package,
}

/// Where a call is written.
pub struct CallSite {
    pub unit: Rc<Unit>,
    pub span: Span,
    pub arguments: Vec<Span>,
    /// The names of the options.
    pub options: Vec<(Rc<str>, Span)>,
    pub author: Author,
}

impl Interpreter {
    /// The one rule of leniency: packages get Risa/Asir's, and under `--asir` all code does.
    #[inline]
    pub fn is_lenient_with(&self, author: Author) -> bool {
        author == Author::Package || self.algebra.settings.asir_compatible
    }

    /// Who wrote the call of the running builtin.
    pub(super) fn author(&self) -> Author {
        self.site.as_ref().map(|site| site.author).or(self.default_author).unwrap_or(Author::User)
    }

    pub fn is_embedded(&self) -> bool {
        self.author() == Author::Rasir
    }

    /// Whether the running builtin is to be as lenient as Risa/Asir, and to repeat its slips.
    pub fn follows_original(&self) -> bool {
        self.is_lenient_with(self.author())
    }

    /// Gives `warning` unless one on this `subject` has been given for `location`.
    pub(super) fn warn_at(
        &self,
        warning: Fault,
        location: Option<Location>,
        subject: &str,
    ) -> Result<()> {
        if !self.algebra.settings.warns || self.author() != Author::User {
            return Ok(());
        }
        let place = location.as_ref().map(|at| (at.file.name.clone(), at.range.start));
        let warning = warning.located(location);
        if self.warnings.strict {
            return Err(warning);
        }
        let (file, offset) = place.unwrap_or_default();
        if self.warnings.given.borrow_mut().insert((file, offset, subject.to_owned())) {
            self.console.warn(&warning);
        }
        Ok(())
    }

    /// `value` with each decimal as the fraction that was typed.
    pub fn exact(&self, value: &Value) -> Result<Value> {
        let mut guessed = None;
        let twin = self.algebra.exact_twin(value, &mut guessed)?;
        match guessed.filter(|_| !self.follows_original()) {
            None => Ok(twin),
            Some(decimal) => {
                let problem = format!(
                    "the floating-point number {} has no exact value",
                    Value::from(decimal).abbreviated()
                );
                Err(Fault::needs_but("exact coefficients", problem)
                    .help("write the exact number, such as 1/3 or 2^(1/2); rint(X*10^9)/10^9 rounds to a fraction"))
            }
        }
    }
}

impl Call<'_> {
    /// Warns at this call, or at the argument that `warning` names. It is worded like an error of
    /// the builtin, and under `--strict` it is one.
    #[track_caller]
    pub fn warn(&self, warning: Fault) -> Result<()> {
        // The message may differ from call to call; the line of code that gives it does not.
        let subject = std::panic::Location::caller().to_string();
        let position = warning.argument.filter(|_| self.is_direct);
        let location = self.site.as_ref().map(|site| {
            site.unit.locate(*position.and_then(|at| site.arguments.get(at)).unwrap_or(&site.span))
        });
        let warning = if position.is_some() { warning } else { warning.without_argument() };
        self.warn_at(warning.attributed_to(self.builtin.name()), location, &subject)
    }

    /// Refuses an option that the builtin does not have. A function may hand on, with `option_list`, those
    /// that it or one of its callers asks for.
    pub(super) fn check_options(&self) -> Result<()> {
        let written = |name: &str| {
            self.site
                .as_ref()?
                .options
                .iter()
                .find(|option| *option.0 == *name)
                .map(|option| option.1)
        };
        let is_taken = |name: &Rc<str>| {
            let mut running = self.frames.iter().filter_map(|frame| frame.function.as_ref());
            self.builtin.has_option(name)
                || written(name).is_none()
                    && running.any(|function| function.options.contains(name))
        };
        let Some((name, _)) = self.options.iter().find(|option| !is_taken(&option.0)) else {
            return Ok(());
        };
        let (function, known) = (
            self.builtin.name(),
            self.builtin.described_options().map(|option| option.0).collect_vec(),
        );
        let help = match hints::nearest_option(name, known.iter().copied()) {
            Some(nearest) => format!("did you mean {nearest}?"),
            None if known.is_empty() => format!("{function} has no options"),
            None => format!("its options are {}", known.join(", ")),
        };
        let fault = Fault::new(format!("{function} has no option {name}")).help(help).verbatim();
        Err(written(name).into_iter().fold(fault, Fault::at))
    }
}
