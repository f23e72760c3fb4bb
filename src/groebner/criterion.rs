//! Tests that reduce to zero: Buchberger's criterion, and membership in the ideal of a basis.
//!
//! No test here depends on chance.

use itertools::Itertools;

use super::basis::{Element, PartialBasis};
use super::f4::{Aim, MacaulayMatrix};
use super::input::{Input, store};
use super::modular::{Recipe, reduces_to_zero};
use super::pairs::{Pair, Pairs};
use super::reduce::Tuning;
use super::statistics::Counter;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Field, Generator, Ring, are_coprime, divides};

/// Whether the `candidate` is a Gröbner basis of an ideal that also holds the `others`.
pub fn satisfies_criterion(candidate: Input, others: &[Generator]) -> Result<bool> {
    all_vanish(candidate, others, true)
}

/// Whether the `others` reduce to zero by the `reducers`.
pub fn reduce_to_zero(reducers: Input, others: &[Generator]) -> Result<bool> {
    Ok(others.is_empty() || all_vanish(reducers, others, false)?)
}

/// The pairs of positions that neither the product criterion nor the strict chain criterion spares.
pub fn necessary_pairs(
    polynomials: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Vec<[usize; 2]>> {
    let members = polynomials.iter().enumerate().filter(|(_, f)| !f.is_zero());
    let heads = members.map(|(position, f)| (position, ring.head(f))).collect_vec();
    let lcm = |a: &[u32], b: &[u32]| a.iter().zip(b).map(|(a, b)| *a.max(b)).collect_vec();
    let mut pairs = Vec::new();
    for (count, &(j, b)) in heads.iter().enumerate() {
        for &(i, a) in &heads[..count] {
            context.check()?;
            let both = lcm(a, b);
            let is_link = |c| divides(c, &both) && lcm(a, c) != both && lcm(b, c) != both;
            if !are_coprime(a, b) && !heads.iter().any(|c| is_link(c.1)) {
                pairs.push([i, j]);
            }
        }
    }
    Ok(pairs)
}

/// Of reducers with comparable heads, all but a minimal set count among the `others`.
fn all_vanish(reducers: Input, others: &[Generator], pairs: bool) -> Result<bool> {
    let all = [reducers.polynomials, others].concat();
    let (input, context) = (reducers.with(&all), reducers.context);

    let test = |mut basis: PartialBasis, coefficients| {
        basis.minimalise(basis.elements().take(reducers.polynomials.len()).collect());
        let others = basis.elements().filter(|&element| !basis.shape(element).active).collect();
        let batches = obligations(&mut basis, others, pairs, context)?;
        let mut each = |vanishes: &mut dyn FnMut(&mut PartialBasis, &[Pair]) -> Result<bool>| {
            for batch in &batches {
                context.progress(|| {
                    format!("checking degree {}: {} pairs", batch[0].degree, batch.len())
                });
                if !vanishes(&mut basis, batch)? {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        match input.lane_field() {
            Some(field) if input.repays_matrices() => {
                let mut word = input.word_elimination(field, coefficients)?;
                each(&mut |basis, batch| {
                    let matrix = MacaulayMatrix::of_pairs(basis, batch, context)?;
                    Ok(word.eliminate(&matrix, Aim::Certainty)?.0.is_empty())
                })
            }
            None if input.repays_matrices() && input.ring.field == Field::Rationals => {
                let mut store = store(coefficients, None);
                each(&mut |basis, batch| {
                    let recipe = Recipe::of_whole(
                        &mut MacaulayMatrix::of_pairs(basis, batch, context)?,
                        context,
                    )?;
                    store.follow(basis, context)?;
                    reduces_to_zero(&recipe, &mut store, context)
                })
            }
            _ => {
                let mut reduction = input.reduction(coefficients, Tuning::DEFAULT, None)?;
                each(&mut |basis, batch| {
                    let mut verdicts = batch.iter().rev().map(|pair| {
                        let multiples = pair.multiples(basis);
                        reduction.reduces_to_zero(basis, &multiples)
                    });
                    verdicts.find(|verdict| *verdict != Ok(true)).unwrap_or(Ok(true))
                })
            }
        }
    };
    Counter::CheckTime.timing(context, || input.in_engine(test))
}

/// What must reduce to zero by the active elements, by degree: the `generators`, and with `pairs`
/// the S-pairs that no criterion spares.
pub(super) fn obligations(
    basis: &mut PartialBasis,
    generators: Vec<Element>,
    pairs: bool,
    context: &Context,
) -> Result<Vec<Vec<Pair>>> {
    let mut queue = if pairs { Pairs::of_active(basis, context)? } else { Pairs::default() };
    queue.add_generators(basis, generators);
    Ok(std::iter::from_fn(|| queue.take_lowest_degree(basis)).collect())
}
