//! The check of a candidate: Buchberger's criterion, and that the generators reduce to zero.
//!
//! For a candidate that lies in the ideal, the two together prove it to be the ideal's basis.

use super::basis::{Basis, Element};
use super::f4::Matrix;
use super::method::Checks;
use super::modular::{Recipe, reduces_to_zero};
use super::pairs::{Pair, Pairs};
use super::reduce::Tuning;
use super::stages::{FEW_TERMS, Problem, store};
use super::statistics::Counter;
use crate::arith::Integer;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

impl Problem<'_> {
    /// Whether a `candidate` for the basis of these polynomials passes the `checks`. Of members
    /// with comparable heads, all but a minimal set count as generators.
    pub fn accepts(&self, candidate: &[Poly<Integer>], checks: Checks) -> Result<bool> {
        if !checks.pairs && !checks.generators {
            return Ok(true);
        }
        let all = [candidate, if checks.generators { self.polynomials } else { &[] }].concat();
        let (problem, context) = (self.with(&all), self.context);
        let by_matrices = problem.is_rational() && problem.terms() > FEW_TERMS;
        let check = |mut basis: Basis, coefficients| {
            basis.minimalise(basis.elements().take(candidate.len()).collect());
            let others = basis.elements().filter(|&element| !basis.shape(element).active).collect();
            let batches = obligations(&mut basis, others, checks.pairs, context)?;
            let report = |batch: &[Pair]| {
                context.progress(|| {
                    format!("checking degree {}: {} pairs", batch[0].degree, batch.len())
                })
            };
            if by_matrices {
                let mut store = store(coefficients);
                for batch in batches {
                    report(&batch);
                    let recipe =
                        Recipe::of_whole(&mut Matrix::of_pairs(&basis, &batch, context)?, context)?;
                    if !reduces_to_zero(&recipe, &mut store, context)? {
                        return Ok(false);
                    }
                }
            } else {
                let mut reduction = problem.reduction(coefficients, Tuning::default(), None)?;
                for batch in batches {
                    report(&batch);
                    for pair in batch.iter().rev() {
                        let multiples = pair.multiples(&basis);
                        if !reduction.reduces_to_zero(&mut basis, &multiples)? {
                            return Ok(false);
                        }
                    }
                }
            }
            Ok(true)
        };
        Counter::CheckTime.timing(context, || problem.in_engine(check))
    }
}

/// What must reduce to zero by the active elements, by degree: the `generators`, and with `pairs`
/// the S-pairs that no criterion spares.
pub fn obligations(
    basis: &mut Basis,
    generators: Vec<Element>,
    pairs: bool,
    context: &Context,
) -> Result<Vec<Vec<Pair>>> {
    let mut queue = if pairs { Pairs::of_active(basis, context)? } else { Pairs::default() };
    queue.add_generators(basis, generators);
    Ok(std::iter::from_fn(|| queue.take_lowest_degree(basis)).collect())
}
