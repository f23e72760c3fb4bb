//! Euclid's algorithm for dense polynomials over a field ([GG13], chapters 6 and 11).

use super::{Dense, Univariates};
use crate::arith::{DenseRing, FieldOps, RingOps};
use crate::context::Context;
use crate::error::Result;

/// Two consecutive remainders, or one column of the matrix that leads to them.
type RemainderPair<K> = [Dense<K>; 2];

impl<K: FieldOps + DenseRing> Univariates<'_, K> {
    /// The monic greatest common divisor.
    pub fn gcd(&self, a: &[K::Elem], b: &[K::Elem], context: &Context) -> Result<Dense<K>> {
        let [mut a, mut b] = [a.to_vec(), b.to_vec()];
        while !b.is_empty() {
            context.spend(self.step_work(&a, &b))?;
            if b.len() == 1 {
                return Ok(self.one());
            }
            let remainder = self.rem(a, &b);
            [a, b] = [b, remainder];
            if b.len() / 32 > K::FAST_LENGTH {
                [a, b] = self.apply(&self.half_gcd(&a, &b, context)?, &[a, b]);
            }
        }
        Ok(self.monic(&a))
    }

    /// The work of dividing `a` by `b`.
    fn step_work(&self, a: &[K::Elem], b: &[K::Elem]) -> u64 {
        100 + self.work(&a[b.len().saturating_sub(1).min(a.len())..], b)
    }

    /// The product of a matrix, given by its columns, and a pair.
    fn apply(
        &self,
        columns: &[RemainderPair<K>; 2],
        [a, b]: &RemainderPair<K>,
    ) -> RemainderPair<K> {
        [0, 1].map(|row| self.add(&self.mul(&columns[0][row], a), &self.mul(&columns[1][row], b)))
    }

    fn step(&self, [a, b]: RemainderPair<K>, quotient: &[K::Elem]) -> RemainderPair<K> {
        let next = self.sub(&a, &self.mul(quotient, &b));
        [b, next]
    }

    /// The matrix of the Euclidean steps that halve the degree of `a`, which exceeds that of `b`.
    /// The upper halves of the polynomials decide the first half of those steps.
    pub(super) fn half_gcd(
        &self,
        a: &[K::Elem],
        b: &[K::Elem],
        context: &Context,
    ) -> Result<[RemainderPair<K>; 2]> {
        context.spend(8 * self.work(a, b))?;
        let half = a.len() / 2;
        let mut matrix = [[self.one(), self.zero()], [self.zero(), self.one()]];
        let [mut c, mut d] = [a.to_vec(), b.to_vec()];
        let recursive = half > K::FAST_LENGTH && b.len() > half;
        if recursive {
            matrix = self.half_gcd(&a[half..], &b[half..], context)?;
            [c, d] = self.apply(&matrix, &[c, d]);
        }
        while d.len() > half {
            let (quotient, remainder) = self.div_rem(c, &d);
            matrix = matrix.map(|column| self.step(column, &quotient));
            [c, d] = [d, remainder];
            if recursive && d.len() > half {
                let shift = 2 * half + 1 - c.len();
                let rest = self.half_gcd(&c[shift..], &d[shift..], context)?;
                return Ok(matrix.map(|column| self.apply(&rest, &column)));
            }
        }
        Ok(matrix)
    }

    /// The inverse of `a` modulo `modulus`, if they are coprime.
    pub fn inverse_modulo(
        &self,
        a: &[K::Elem],
        modulus: &[K::Elem],
        context: &Context,
    ) -> Result<Option<Dense<K>>> {
        let [mut c, mut d] = [modulus.to_vec(), self.rem(a.to_vec(), modulus)];
        let mut cofactors = [self.zero(), self.one()];
        while d.len() > 1 {
            context.spend(2 * self.step_work(&c, &d))?;
            let (quotient, remainder) = self.div_rem(c, &d);
            cofactors = self.step(cofactors, &quotient);
            [c, d] = [d, remainder];
        }
        Ok(d.first().and_then(|c| self.0.inv(c)).map(|unit| self.scale(&cofactors[1], &unit)))
    }

    /// The numerator and the denominator of the first fraction that is congruent to `value`, and has no more
    /// coefficients than `modulus` has roots. One of these is thus to spare, and confirms it.
    pub fn fraction(
        &self,
        value: &[K::Elem],
        modulus: &[K::Elem],
        context: &Context,
    ) -> Result<Option<RemainderPair<K>>> {
        let [mut c, mut d] = [modulus.to_vec(), value.to_vec()];
        let mut cofactors = [self.zero(), self.one()];
        while d.len().max(1) + cofactors[1].len() >= modulus.len() {
            context.spend(2 * self.step_work(&c, &d))?;
            if d.is_empty() {
                return Ok(None);
            }
            let (quotient, remainder) = self.div_rem(c, &d);
            cofactors = self.step(cofactors, &quotient);
            [c, d] = [d, remainder];
        }
        let [_, denominator] = cofactors;
        Ok(Some([d, denominator]))
    }

    /// The determinant of Sylvester's matrix for two non-zero polynomials.
    pub fn resultant(
        &self,
        mut a: Dense<K>,
        mut b: Dense<K>,
        context: &Context,
    ) -> Result<K::Elem> {
        let mut resultant = self.0.one();
        while let Some(lead) = b.last() {
            context.spend(self.step_work(&a, &b))?;
            let (m, n) = (a.len() - 1, b.len() - 1);
            let remainder = self.rem(a, &b);
            let drop = m - remainder.len().saturating_sub(1);
            resultant = self.0.mul(&resultant, &self.0.pow(lead, drop as u64));
            if n == 0 {
                return Ok(resultant);
            }
            if m * n % 2 == 1 {
                resultant = self.0.neg(&resultant);
            }
            [a, b] = [b, remainder];
        }
        Ok(self.0.zero())
    }

    pub fn is_squarefree(&self, f: &[K::Elem], context: &Context) -> Result<bool> {
        Ok(self.gcd(f, &self.derivative(f), context)?.len() == 1)
    }

    /// The monic gcd of many polynomials.
    pub fn content(&self, polys: &[Dense<K>], context: &Context) -> Result<Dense<K>> {
        let shortest = polys.iter().filter(|f| !f.is_empty()).min_by_key(|f| f.len());
        let mut content = shortest.map_or_else(Vec::new, |f| self.monic(f));
        for f in polys {
            if content.len() > 1 {
                content = self.gcd(f, &content, context)?;
            }
        }
        Ok(content)
    }

    /// The content of many polynomials, not all zero, and their quotients by it.
    pub fn without_content(
        &self,
        polys: &[Dense<K>],
        context: &Context,
    ) -> Result<(Dense<K>, Vec<Dense<K>>)> {
        let content = self.content(polys, context)?;
        let divided =
            |f: &Dense<K>| if content.len() > 1 { self.quotient(f, &content) } else { f.clone() };
        let quotients = polys.iter().map(divided).collect();
        Ok((content, quotients))
    }
}
