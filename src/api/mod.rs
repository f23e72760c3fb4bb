//! The public interface: rings, polynomials and ideals straight on the engine, and sessions of the
//! language. It converts and checks arguments, and holds no algorithm.

mod closed_forms;
mod control;
mod datum;
mod division;
mod error;
mod ideal;
mod memory;
mod parameters;
mod parse;
mod polynomial;
mod ring;
mod session;
mod solutions;

pub use control::Control;
pub use datum::Datum;
pub use error::{Error, ErrorKind};
pub use ideal::{Component, HilbertSeries, Ideal};
use num_rational::BigRational;
pub use parameters::Segment;
pub use polynomial::Polynomial;
pub use ring::{Order, Ring};
pub use session::{Output, Session};
pub use solutions::{Coordinate, Sign, SolveOptions};

use crate::arith::Rational;

type Result<T> = std::result::Result<T, Error>;

fn public_fraction(q: &Rational) -> BigRational {
    BigRational::new_raw(q.numer().clone().into(), q.denom().clone().into())
}
