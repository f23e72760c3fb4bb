//! Integers as coefficients, standing for Q.

use super::domain::{Domain, Specialisation};
use crate::arith::{Integer, Integers, RingOps, divide_by_content, guess_content};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::convert::CoefficientList;

/// So many products of words take long enough to be shared among threads.
const SHARED_WORK: u64 = 1 << 16;

pub struct FractionFree<'a>(pub &'a Context);

impl Domain for FractionFree<'_> {
    type Coefficient = Integer;

    fn zero(&self) -> Integer {
        Integer::ZERO
    }

    fn import(&self, coefficients: CoefficientList) -> Vec<Integer> {
        coefficients.into_numbers()
    }

    fn export(&self, coefficients: &[Integer]) -> CoefficientList {
        CoefficientList::Numbers(coefficients.to_vec())
    }

    fn image(&self, coefficient: &Integer, map: &Specialisation) -> u64 {
        map.field.embed(coefficient)
    }

    fn add_multiple(
        &self,
        sums: &mut [Integer],
        positions: &[u32],
        coefficients: &[Integer],
        factor: &Integer,
    ) -> Result<()> {
        add_multiple(sums, positions, coefficients, factor);
        Ok(())
    }

    fn settle(&self, sum: &mut Integer) -> bool {
        !sum.is_zero()
    }

    fn cancel(&self, term: &Integer, head: &Integer) -> Result<(Option<Integer>, Integer)> {
        let (quotient, remainder) = term.div_rem(head);
        if remainder.is_zero() {
            return Ok((None, -quotient));
        }
        let gcd = head.gcd(&remainder);
        let scale = head / &gcd;
        let factor = -(quotient * &scale + remainder / &gcd);
        Ok((Some(scale), factor))
    }

    fn mul(&self, a: &Integer, b: &Integer) -> Result<Integer> {
        Ok(a * b)
    }

    fn work(&self, like: [&Integer; 2]) -> u64 {
        Integers.product_work(like)
    }

    #[inline]
    fn threads_for(&self, count: usize, [a, b]: [&Integer; 2]) -> Option<&Context> {
        let work = || (count as u64).saturating_mul((a.bits() / 64) * (b.bits() / 64));
        Some(self.0).filter(|context| context.threads() > 1 && work() >= SHARED_WORK)
    }

    fn normalise(&mut self, coefficients: &mut [Integer]) -> Result<bool> {
        let Some(content) = guess_content(coefficients) else { return Ok(false) };
        let like = [&content.divisor, &coefficients[0]];
        let divisions = match self.threads_for(coefficients.len(), like) {
            Some(context) => context.map(&*coefficients, |c| Ok(content.div_rem(c)))?,
            None => coefficients.iter().map(|c| content.div_rem(c)).collect(),
        };
        Ok(divide_by_content(coefficients, &content.divisor, divisions))
    }

    fn size(&self, coefficient: &Integer) -> u64 {
        coefficient.bits()
    }
}

/// `sums[positions[i]] += factor * coefficients[i]`
pub fn add_multiple(
    sums: &mut [Integer],
    positions: &[u32],
    coefficients: &[Integer],
    factor: &Integer,
) {
    // Long coefficients are out of cache. Reading them ahead lets the misses overlap.
    if factor.as_small().is_none() {
        std::hint::black_box(Integer::height(coefficients));
    }
    for (&position, coefficient) in positions.iter().zip(coefficients) {
        sums[position as usize].add_product(coefficient, factor);
    }
}
