//! What the engine reports when it cannot answer. It states facts; the interpreter adds the place.

use crate::arith::Integer;
use crate::poly::Poly;

/// The result of an engine call.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an engine call gave no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("interrupted")]
    Interrupted,
    #[error("division by zero")]
    DivisionByZero,
    #[error("the division is not exact")]
    InexactDivision,
    #[error("the system has infinitely many solutions: they form a set of dimension {dimension}")]
    InfinitelyManySolutions { dimension: usize },
    #[error("the system has infinitely many real solutions")]
    InfinitelyManyRealSolutions,
    #[error("the system has more than {limit} solutions")]
    TooManySolutions { limit: usize },
    /// `root` and the variables of `factor` count the roots of the field, newest first.
    #[error("a defining polynomial is reducible, so its roots do not generate a field")]
    ReducibleDefiningPolynomial { root: usize, factor: Poly<Integer> },
    #[error("the defining polynomial of an algebraic number is reducible")]
    NotAField,
    #[error("an exponent exceeds the limit of 2^31-1")]
    ExponentOverflow,
    /// A result that no memory would hold; the text tells its size.
    #[error("{0}")]
    TooLarge(String),
    #[error("the modulus must be a prime, but {modulus} is {}", composite_because(.factor))]
    CompositeModulus { modulus: Integer, factor: Option<Integer> },
    /// A prime, or a point modulo it, does not reflect the computation. Callers try another.
    #[error("the prime is unlucky for this input")]
    UnluckyPrime,
    /// A reduced projection does not hold here. Callers try a larger one.
    #[error("a polynomial vanishes on a whole cylinder")]
    Nullified,
    #[error("{0}")]
    InvalidOrder(String),
    /// Input that an algorithm does not accept; the text names the cause.
    #[error("{0}")]
    InvalidInput(String),
}

fn composite_because(factor: &Option<Integer>) -> String {
    factor.as_ref().map_or_else(|| "not one".into(), |factor| format!("divisible by {factor}"))
}
