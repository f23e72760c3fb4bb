//! Generators of new ideals from those of old ones: products, powers, and the part outside some hypersurfaces.

use itertools::Itertools;

use super::{Ideal, Ideals};
use crate::error::Result;
use crate::poly::{Generator, Scaled};

impl<'a> Ideals<'a> {
    /// The distinct non-zero products of one of `first` with one of `second`.
    pub fn pairwise_products(&self, first: &[Scaled], second: &[Scaled]) -> Result<Vec<Scaled>> {
        let product = |(f, g): (&Scaled, &Scaled)| {
            let numerator = self.mul(&f.numerator, &g.numerator)?;
            self.reduced(Scaled::new(numerator, &f.denominator * &g.denominator), self.context)
        };
        let products = first.iter().cartesian_product(second).map(product);
        products.process_results(|all| all.filter(|f| !f.numerator.is_zero()).unique().collect())
    }

    /// The distinct non-zero products of so many `generators`.
    pub fn power(&self, generators: &[Scaled], exponent: u32) -> Result<Vec<Scaled>> {
        (0..exponent).try_fold(vec![self.one().into()], |power, _| {
            self.context.check()?;
            self.pairwise_products(&power, generators)
        })
    }

    /// The saturation by the product of the `divisors`. Each gets an inverse, which is then eliminated, so no basis of
    /// the `generators` alone is needed.
    pub fn saturated_by_product(
        &self,
        generators: &[Generator],
        divisors: &[Generator],
    ) -> Result<Ideal<'a>> {
        let (count, generators) = self.with_inverses(generators, divisors)?;
        self.eliminating(count, &generators)
    }
}

impl crate::poly::Ring {
    /// The number of new variables `t`, which come first, and the generators with `t*g-1` for each distinct divisor `g`.
    pub fn with_inverses(
        &self,
        generators: &[Generator],
        divisors: &[Generator],
    ) -> Result<(usize, Vec<Generator>)> {
        let divisors = divisors.iter().map(|g| self.normalised(g)).unique().collect_vec();
        let wider =
            self.with_order(crate::poly::MonomialOrder::grevlex(self.nvars() + divisors.len()));
        let places = (divisors.len()..wider.width()).collect_vec();
        let widened = |f: &Generator| f.remap(wider.width(), &places);
        let inverses = divisors
            .iter()
            .enumerate()
            .map(|(t, g)| Ok(wider.sub(&widened(g).mul_power(t, 1)?, &wider.one())));
        Ok((
            divisors.len(),
            generators.iter().map(|f| Ok(widened(f))).chain(inverses).collect::<Result<_>>()?,
        ))
    }
}
