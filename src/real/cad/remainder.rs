//! The remainder of a polynomial by the triangular set that defines a point.
//!
//! It can be far longer than the polynomial. That such a one is 0 is then certified modulo random primes, with one of
//! its coefficients as the witness against it.

use crate::arith::{Integers, RingOps};
use crate::context::{Context, Unpredictable};
use crate::error::Result;
use crate::factor::pseudo_remainder;
use crate::lifting::{Claim, TrialField};
use crate::poly::{Generator, Poly};

/// From so many bits in a coefficient on, a remainder is long.
const LONG_BITS: f64 = 8_000.0;

/// A polynomial to be divided, as a claim that its remainder is 0.
pub struct ChainDivision<'a> {
    pub dividend: &'a Generator,
    /// Each with its main variable, the last one first.
    pub chain: Vec<(usize, Generator)>,
}

fn remainder_in<R: RingOps>(
    f: Poly<R::Elem>,
    chain: &[(usize, Poly<R::Elem>)],
    ring: &R,
    context: &Context,
) -> Result<Poly<R::Elem>> {
    chain.iter().try_fold(f, |f, (v, divisor)| {
        if f.degree(*v) < divisor.degree(*v) {
            Ok(f)
        } else {
            pseudo_remainder(&f, divisor, *v, ring, context)
        }
    })
}

impl ChainDivision<'_> {
    /// Congruent to the dividend, times a number and powers of the chain's leading coefficients.
    pub fn remainder(&self, context: &Context) -> Result<Generator> {
        remainder_in(self.dividend.clone(), &self.chain, &Integers, context)
            .map(|f| f.primitive_part())
    }

    /// A bound on the bits of the remainder's coefficients. Each step multiplies the sum of their sizes by at most twice the divisor's.
    fn bits(&self) -> f64 {
        let size = |f: &Generator| f.height_bits() as f64 + (f.len() as f64 + 1.0).log2() + 1.0;
        let (mut bits, mut degrees) = (
            size(self.dividend),
            self.dividend.degrees().into_iter().map(f64::from).collect::<Vec<_>>(),
        );
        for (v, divisor) in &self.chain {
            let steps = (degrees[*v] + 1.0 - f64::from(divisor.degree(*v))).max(0.0);
            degrees
                .iter_mut()
                .zip(divisor.degrees())
                .for_each(|(degree, own)| *degree += steps * f64::from(own));
            bits += steps * size(divisor);
        }
        bits
    }

    pub fn is_long(&self) -> bool {
        self.bits() > LONG_BITS + self.dividend.height_bits() as f64
    }
}

impl Claim for ChainDivision<'_> {
    fn log_size(&self) -> f64 {
        (self.bits() + 1.0).log2()
    }

    fn holds_in<K: TrialField>(
        &self,
        field: &K,
        _: &mut Unpredictable,
        context: &Context,
    ) -> Result<bool> {
        let mut chain: Vec<_> =
            self.chain.iter().map(|(v, divisor)| (*v, divisor.embed(field))).collect();
        // Reducing by the polynomials in one variable first changes the remainder only by a number.
        let univariate: Vec<_> =
            chain.iter().filter(|pair| pair.1.variables().len() == 1).cloned().collect();
        for (_, divisor) in chain.iter_mut().filter(|pair| pair.1.variables().len() > 1) {
            *divisor = remainder_in(divisor.clone(), &univariate, field, context)?;
        }
        let keeps_degrees = chain
            .iter()
            .zip(&self.chain)
            .all(|((v, image), (_, divisor))| image.degree(*v) == divisor.degree(*v));
        Ok(keeps_degrees
            && remainder_in(
                self.dividend.embed(field),
                &[&univariate[..], &chain].concat(),
                field,
                context,
            )?
            .is_zero())
    }

    fn work(&self) -> u64 {
        let terms = self.dividend.len() + self.chain.iter().map(|pair| pair.1.len()).sum::<usize>();
        300_000 + 400 * terms as u64 * self.dividend.total_degree()
    }
}
