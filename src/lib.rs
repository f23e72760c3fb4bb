//! A computer algebra system for polynomial systems, with the scripting language of Risa/Asir.
//!
//! [`Ring`], [`Polynomial`] and [`Ideal`] work straight on the engine, and a [`Control`] cancels or
//! follows their computations:
//!
//! ```
//! use rasir::{Order, Ring, SolveOptions};
//!
//! let ideal = Ring::new(&["x", "y"])?.ideal(["x^2+y^2-5", "x*y-2"])?;
//! assert_eq!(ideal.groebner_basis_for(Order::Lex)?[0].to_string(), "y^4-5*y^2+4");
//! assert_eq!(ideal.solve(&SolveOptions::new().real(true))?.len(), 4);
//! # Ok::<(), rasir::Error>(())
//! ```
//!
//! A [`Session`] runs code as the `rasir` command does:
//!
//! ```
//! let mut session = rasir::Session::new();
//! assert_eq!(session.run("F = (x+y)^2$ diff(F,x);")?, "2*x+2*y\n");
//! # Ok::<(), rasir::Error>(())
//! ```

#![warn(missing_docs)]

mod api;
mod arith;
mod bridge;
mod builtins;
mod cli;
mod context;
mod detection;
mod dmodule;
mod error;
mod factor;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod groebner;
mod homology;
mod ideal;
mod interpreter;
mod lifting;
mod linear;
mod logic;
mod parametric;
mod picture;
mod poly;
mod real;
mod roots;
mod route;
mod solve;
mod syntax;
mod value;

pub use api::{
    Component, Control, Coordinate, Datum, Error, ErrorKind, HilbertSeries, Ideal, Order, Output,
    Polynomial, Ring, Segment, Session, Sign, SolveOptions,
};
#[doc(hidden)]
pub use cli::{run_command, run_command_line};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;

#[cfg(test)]
#[path = "../tests/suite/seeded.rs"]
mod seeded;
#[cfg(test)]
use seeded::seeded;
