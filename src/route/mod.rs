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
mod heights;
mod modular;
mod points;
mod proof;
mod run;
mod scalings;
mod structure;
mod survey;
mod task;
#[cfg(test)]
mod tests;
mod traced;

pub use basis::{Basis, Step};
pub use choose::{Route, rigour_of_fglm};
pub use given::{is_groebner_basis, reduced};
pub use points::{Points, are_solutions, points};
pub use proof::{Proof, ProofArgument};
pub use task::{Checks, Given, Method, Task, TracePrime, Treatment};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::{Input, RunOptions};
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

/// What the method's algorithm has found once it is through with the pairs up to `degree`. For
/// homogeneous generators these are the members of the basis up to that degree.
pub fn up_to_degree(
    degree: u64,
    method: &Method,
    generators: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Basis> {
    if !ring.field.tower().is_empty() {
        return Err(Error::InvalidInput(
            "a bound on the degree needs coefficients without algebraic numbers".into(),
        ));
    }
    let (strategy, polynomials) =
        (method.strategy.unwrap_or(crate::groebner::Strategy::F4), &ring.non_zero(generators));
    let options = RunOptions { max_degree: Some(degree), ..RunOptions::default() };
    let members = crate::groebner::run(
        Input { ring, polynomials, context },
        &strategy,
        options,
        method.ending(),
    )?;
    Ok(Basis::new(
        ring,
        members,
        Route::Direct { strategy, homogenise: false, trace: None },
        Proof::None,
    ))
}

/// The members of the reduced basis, by the route that promises to be fastest. They are proved.
pub fn groebner(
    generators: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Vec<Generator>> {
    Ok(basis_by(&Method::AUTOMATIC, generators, ring, context)?.members.into_vec())
}
