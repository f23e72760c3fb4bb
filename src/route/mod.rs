//! The one place that chooses how a Gröbner basis is computed, and what proves it.
//!
//! A [`Task`] says what is wanted. `choose` turns it into a [`Route`], which is plain data, and
//! `run` follows that to a [`Basis`], which remembers its ring, its route and its [`Proof`]. A route
//! that changes the ring or the order leaves another task, for which the choice is made afresh.
//!
//! A basis is sorted by ascending head. Its members are monic over GF(p), and otherwise primitive
//! with a positive head coefficient.

mod algebraic;
mod basis;
mod choose;
mod explain;
mod given;
mod modular;
mod proof;
mod run;
mod survey;
mod task;
#[cfg(test)]
mod tests;
mod traced;

pub use basis::{Basis, Step};
pub use choose::Route;
pub use given::{is_groebner_basis, reduced};
pub use proof::Proof;
pub use task::{Checks, Given, Method, Task, TracePrime, Treatment};

use crate::context::Context;
use crate::error::Result;
use crate::poly::{Generator, Ring};

/// The basis by a given method. Fails with an unlucky prime only if the method names that prime.
pub fn basis_by(
    method: &Method,
    generators: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Basis> {
    Task::new(ring, Given::Generators(&ring.non_zero(generators)), method).solve(context)
}

/// The members of the reduced basis, by the route that promises to be fastest. They are proved.
pub fn groebner(
    generators: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Vec<Generator>> {
    Ok(basis_by(&Method::AUTOMATIC, generators, ring, context)?.members.into_vec())
}
