//! Why a call failed.

use crate::error::Error as Fact;
use crate::interpreter::{Fault, FaultKind, report};

/// Why a call failed. An error of a script displays as at the prompt, with its line and a marker.
///
/// ```
/// use rasir::{ErrorKind, Ring};
///
/// let error = Ring::new(&["x", "y"])?.parse("x+w").unwrap_err();
/// assert_eq!(error.kind(), &ErrorKind::UnknownVariable { name: "w".into() });
/// assert_eq!(error.message(), "the ring has no variable w; its variables are x, y");
/// # Ok::<(), rasir::Error>(())
/// ```
#[derive(Clone, Debug, thiserror::Error)]
#[error("{report}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    report: String,
}

/// The cause of an [`Error`], whose example shows its use.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A [`Control`](crate::Control) has cancelled the computation.
    Cancelled,
    /// Text is not a polynomial.
    Syntax {
        /// The byte at which that shows.
        offset: usize,
    },
    /// A name is not among the variables of the ring.
    UnknownVariable {
        /// The unknown name.
        name: String,
    },
    /// The operands lie in different rings.
    DifferentRings,
    /// A characteristic is neither 0 nor a prime.
    NotPrime,
    /// A divisor or a denominator is zero in the field.
    DivisionByZero,
    /// The solutions cannot be listed.
    InfinitelyManySolutions {
        /// The dimension of the set of solutions.
        dimension: usize,
    },
    /// An exponent or a result is too large to hold.
    TooLarge,
    /// The process has outgrown the limit of [`Control::with_memory_limit`](crate::Control::with_memory_limit), or the machine.
    OutOfMemory,
    /// Any other argument that does not fit; the message names the cause.
    InvalidInput,
    /// Code that a [`Session`](crate::Session) runs has failed.
    Script,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { kind, report: message.clone(), message }
    }

    pub(super) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, message)
    }

    pub(super) fn of_engine(fact: Fact) -> Self {
        let kind = match fact {
            Fact::Interrupted => ErrorKind::Cancelled,
            Fact::DivisionByZero => ErrorKind::DivisionByZero,
            Fact::InfinitelyManySolutions { dimension } => {
                ErrorKind::InfinitelyManySolutions { dimension }
            }
            Fact::ExponentOverflow | Fact::TooLarge(_) => ErrorKind::TooLarge,
            Fact::CompositeModulus { .. } => ErrorKind::NotPrime,
            _ => ErrorKind::InvalidInput,
        };
        Self::new(kind, fact.to_string())
    }

    /// The fault of a builtin that was called with values, so that it has no place in any code.
    pub(super) fn of_builtin(fault: &Fault) -> Self {
        let fact = if fault.kind == FaultKind::Interrupted {
            Some(Fact::Interrupted)
        } else {
            fault.cause.clone()
        };
        let report = [Some(&fault.message), fault.help.as_ref()]
            .into_iter()
            .flatten()
            .cloned()
            .collect::<Vec<_>>()
            .join("; ");
        Self {
            kind: fact.map_or(ErrorKind::InvalidInput, |fact| Self::of_engine(fact).kind),
            message: fault.message.clone(),
            report,
        }
    }

    pub(super) fn of_script(fault: &Fault) -> Self {
        let kind = if fault.kind == FaultKind::Interrupted {
            ErrorKind::Cancelled
        } else {
            ErrorKind::Script
        };
        Self { kind, message: fault.message.clone(), report: report::render_plain(fault) }
    }

    /// The cause, for a program to act on.
    ///
    /// ```
    /// let error = rasir::Ring::new(&["x"])?.modulo(6).unwrap_err();
    /// assert_eq!(error.kind(), &rasir::ErrorKind::NotPrime);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// What went wrong, in one line and without the place.
    ///
    /// ```
    /// assert_eq!(rasir::Session::new().run("1/0").unwrap_err().message(), "division by zero");
    /// ```
    pub fn message(&self) -> &str {
        &self.message
    }
}
