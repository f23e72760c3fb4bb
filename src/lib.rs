//! A computer algebra system for polynomial systems, with the scripting language of Risa/Asir.
//!
//! A [`Session`] runs code as the `rasir` command does:
//!
//! ```
//! use rasir::{Order, Session};
//!
//! let mut session = Session::new();
//! let basis = session.groebner_basis(&["x^2+y^2-1", "x-y"], &["x", "y"], 0, Order::Lex)?;
//! assert_eq!(basis, ["2*y^2-1", "x-y"]);
//! assert_eq!(session.run("F = (x+y)^2$ diff(F,x);")?, "2*x+2*y\n");
//! # Ok::<(), rasir::Error>(())
//! ```

mod api;
mod arith;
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
mod parametric;
mod picture;
mod poly;
mod route;
mod solve;
mod syntax;

pub use api::{Error, Order, Session};
#[doc(hidden)]
pub use cli::run_command_line;

/// Settings for a property test that tries the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1965);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..<_>::default() }
}
