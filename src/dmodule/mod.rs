//! Invariants of modules over the Weyl algebra: annihilators, b-functions and the holonomic rank.
//!
//! Operators have the coordinates first, then their derivations, and then any central variables.
//! A b-function is a primitive polynomial, given by its coefficients from the constant term up.

mod annihilator;
mod initial;
mod minimal;
mod rank;
#[cfg(test)]
mod tests;

pub use annihilator::Annihilator;
pub use initial::weighted_bfunction;
pub use minimal::minimal_polynomial;
pub use rank::holonomic_rank;

use crate::arith::Integer;
use crate::context::{Context, Entrant};
use crate::error::Result;
use crate::poly::{Generator, checked_exponent};

/// The Bernstein-Sato polynomial of a non-constant polynomial over Q. The initial ideal is usually
/// the faster route, so it gets most turns.
pub fn bfunction(f: &Generator, context: &Context) -> Result<Vec<Integer>> {
    context.portfolio(vec![
        Entrant { share: 5, run: Box::new(|context| initial::bfunction_of_graph(f, context)) },
        Entrant {
            share: 1,
            run: Box::new(|context| Annihilator::of(f, context)?.bfunction(context)),
        },
    ])
}

/// Degrees for the coordinates and their derivations, and that of `f`. If `f` is homogeneous, then so
/// is each `d_i + (df/dx_i)*u` for a `u` of degree 1. The time depends much on that ([Nor02]).
fn degrees_for(f: &Generator) -> Result<(Vec<u64>, u64)> {
    let degree = u64::from(checked_exponent(f.total_degree())?);
    Ok(([1, degree].iter().flat_map(|&weight| vec![weight; f.nvars()]).collect(), degree))
}
