//! The roots of polynomials: counting and isolating them, and computing with them exactly.

mod ball;
mod complex;
mod embedding;
mod enclosed;
mod number;
mod point;
mod real;
#[cfg(test)]
mod tests;

pub use ball::{Ball, precisions};
pub use complex::{ComplexRoot, isolate_complex_roots};
pub use embedding::{Embedding, RootBranch};
pub use enclosed::{enclose_real_roots, enclosed_quotient};
pub use number::{AlgebraicNumber, IsolatedRoot};
pub use point::{Dyadic, log_term_sum};
pub use real::{RealRoot, isolate_real_roots};

use crate::arith::{Integer, Integers, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::factor::squarefree_part;
use crate::poly::{Poly, Univariates, integer_content};

/// The number of distinct real roots of a non-zero polynomial in one variable.
pub fn count_real_roots(f: &Poly<Integer>, context: &Context) -> Result<usize> {
    let Some(variable) = f.main_variable() else { return Ok(0) };
    let f = squarefree_part(f, &Integers, context)?.to_dense(variable, &Integers)?;
    isolate_real_roots(&f, context).map(|(enclosed, hits)| enclosed.len() + hits)
}

/// Sturm's chain: `f`, its derivative, and the negated remainders, each divided by its content.
pub fn sturm_chain(f: &[Integer], context: &Context) -> Result<Vec<Vec<Integer>>> {
    let ring = Univariates(&Integers);
    let (mut chain, mut next) = (vec![f.to_vec()], ring.derivative(f));
    while let Some(lead) = next.last() {
        let mut remainder = ring.neg(&chain[chain.len() - 1]);
        while let Some(top) = remainder.last().filter(|_| remainder.len() >= next.len()) {
            context.check()?;
            let factor = if lead.is_negative() { top.clone() } else { -top };
            let mut multiple = vec![Integer::ZERO; remainder.len() - next.len()];
            multiple.extend(ring.scale(&next, &factor));
            remainder = ring.add(&ring.scale(&remainder, &lead.abs()), &multiple);
        }
        let content = integer_content(&remainder);
        chain.push(std::mem::replace(&mut next, remainder.iter().map(|c| c / &content).collect()));
    }
    Ok(chain)
}
