//! Polynomials in parameters as coefficients, standing for Q(t1,...,tm) or GF(p)(t1,...,tm).
//!
//! Nearly all the content of a remainder comes from the head coefficients of its reducers. So we
//! keep their factors, as far as dividing by the earlier ones reveals them, and try those before
//! any gcd. During a reduction, no gcd is taken at all.

use super::domain::{Domain, Specialisation};
use crate::arith::{BigPrimeField, FieldOps, Integer, Integers, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::factor::{Gcd, gcd_with_cofactors, representatives, with_prime_field};
use crate::groebner::convert::CoefficientList;
use crate::poly::{Poly, integer_content};

type Coefficient = Poly<Integer>;

/// So many products of terms take long enough to be shared among threads.
const SHARED_WORK: usize = 1 << 13;

pub struct Parameters<'a> {
    /// None in characteristic 0.
    field: Option<BigPrimeField>,
    count: usize,
    /// Non-constant factors of the head coefficients so far.
    factors: Vec<Coefficient>,
    context: &'a Context,
}

/// Evaluates the expression with `$ring` as Z or as GF(p).
macro_rules! in_ring {
    ($self:ident, $ring:ident => $body:expr) => {
        match (&$self.field, &Integers) {
            (Some($ring), _) => $body,
            (None, $ring) => $body,
        }
    };
}

impl<'a> Parameters<'a> {
    pub fn new(characteristic: &Integer, count: usize, context: &'a Context) -> Self {
        let field = (!characteristic.is_zero()).then(|| BigPrimeField::new(characteristic.clone()));
        Self { field, count, factors: Vec::new(), context }
    }

    fn div_exact(&self, a: &Coefficient, b: &Coefficient) -> Result<Option<Coefficient>> {
        in_ring!(self, ring => a.div_exact(b, ring, self.context))
    }

    /// The gcd, and the quotients of `a` and `b` by it.
    fn gcd(&self, a: &Coefficient, b: &Coefficient) -> Result<[Coefficient; 3]> {
        let Some(field) = &self.field else {
            let Gcd { gcd, cofactors: [a, b] } = gcd_with_cofactors(a, b, &Integers, self.context)?;
            return Ok([gcd, a, b]);
        };
        // Only a word-sized field is extended when it has too few points to interpolate at.
        with_prime_field!(&field.characteristic(), |field| {
            let Gcd { gcd, cofactors: [a, b] } =
                gcd_with_cofactors(&a.embed(field), &b.embed(field), field, self.context)?;
            Ok([gcd, a, b].map(|f| representatives(field, &f)))
        })
    }

    /// Divides all by `divisor` if that goes exactly, shortest first since it fails soonest.
    fn try_divide(
        &self,
        coefficients: &mut [Coefficient],
        by_length: &[usize],
        divisor: &Coefficient,
    ) -> Result<bool> {
        let mut quotients = Vec::with_capacity(coefficients.len());
        for &index in by_length {
            let Some(quotient) = self.div_exact(&coefficients[index], divisor)? else {
                return Ok(false);
            };
            quotients.push(quotient);
        }
        by_length
            .iter()
            .zip(quotients)
            .for_each(|(&index, quotient)| coefficients[index] = quotient);
        Ok(true)
    }

    /// Removes the numeric content, and makes the first front number positive, or 1 in GF(p).
    fn remove_number(&self, coefficients: &mut [Coefficient]) -> bool {
        let front = coefficients[0].coefficients()[0].clone();
        if let Some(field) = &self.field {
            let inverse = field.inv(&front).unwrap_or(Integer::ONE);
            coefficients.iter_mut().for_each(|c| *c = c.scale(&inverse, field));
            return false;
        }
        let content = integer_content(coefficients.iter().flat_map(Poly::coefficients));
        let content = if front.is_negative() { -content } else { content };
        if !content.is_one() {
            coefficients.iter_mut().for_each(|c| *c = c.div_integer(&content));
        }
        content.bits() > 1
    }

    /// Removes what is left of the content, by gcds that stop at the first constant.
    fn remove_gcd(&mut self, coefficients: &mut [Coefficient]) -> Result<bool> {
        let by_length = by_length(coefficients);
        let mut content = coefficients[by_length[0]].clone();
        for &index in &by_length[1..] {
            if !content.is_constant() && self.div_exact(&coefficients[index], &content)?.is_none() {
                [content, _, _] = self.gcd(&content, &coefficients[index])?;
            }
        }
        if content.is_constant() {
            return Ok(false);
        }
        self.try_divide(coefficients, &by_length, &content)?;
        self.remember(content)?;
        Ok(true)
    }

    /// Keeps what is new in a head coefficient or a content.
    fn remember(&mut self, mut product: Coefficient) -> Result<()> {
        for factor in &self.factors {
            while let Some(quotient) = self.div_exact(&product, factor)? {
                product = quotient;
            }
        }
        let powers = product.min_degrees();
        let mut rest = [product.div_monomial(&powers)];
        self.remove_number(&mut rest);
        self.factors.extend(rest.into_iter().filter(|rest| !rest.is_constant()));
        Ok(())
    }
}

fn by_length(coefficients: &[Coefficient]) -> Vec<usize> {
    let mut indices: Vec<_> = (0..coefficients.len()).collect();
    indices.sort_by_key(|&index| coefficients[index].len());
    indices
}

impl Domain for Parameters<'_> {
    type Coefficient = Coefficient;

    fn zero(&self) -> Coefficient {
        Poly::zero(self.count)
    }

    fn import(&self, coefficients: CoefficientList) -> Vec<Coefficient> {
        match coefficients {
            CoefficientList::Polynomials(polynomials) => polynomials,
            CoefficientList::Numbers(numbers) => numbers
                .iter()
                .map(|n| in_ring!(self, ring => Poly::constant(self.count, ring.embed(n), ring)))
                .collect(),
        }
    }

    fn export(&self, coefficients: &[Coefficient]) -> CoefficientList {
        CoefficientList::Polynomials(coefficients.to_vec())
    }

    fn image(
        &self,
        coefficient: &Coefficient,
        Specialisation { field, point }: &Specialisation,
    ) -> u64 {
        let term = |(exponents, number): (&[u32], &Integer)| {
            let powers = point.iter().zip(exponents).map(|(value, &e)| field.pow(value, e.into()));
            powers.fold(field.embed(number), |product, power| RingOps::mul(field, &product, &power))
        };
        coefficient.terms().map(term).fold(0, |sum, term| field.add(&sum, &term))
    }

    fn add_multiple(
        &self,
        sums: &mut [Coefficient],
        positions: &[u32],
        coefficients: &[Coefficient],
        factor: &Coefficient,
    ) -> Result<()> {
        for (&position, coefficient) in positions.iter().zip(coefficients) {
            let (sum, product) = (&mut sums[position as usize], self.mul(coefficient, factor)?);
            *sum = if sum.is_zero() {
                product
            } else {
                in_ring!(self, ring => sum.add(&product, ring))
            };
        }
        Ok(())
    }

    fn settle(&self, sum: &mut Coefficient) -> bool {
        !sum.is_zero()
    }

    fn cancel(
        &self,
        term: &Coefficient,
        head: &Coefficient,
    ) -> Result<(Option<Coefficient>, Coefficient)> {
        let (scale, factor) = match self.div_exact(term, head)? {
            Some(quotient) => (None, quotient),
            None => self.gcd(term, head).map(|[_, term, head]| (Some(head), term))?,
        };
        Ok((scale, in_ring!(self, ring => factor.neg(ring))))
    }

    fn mul(&self, a: &Coefficient, b: &Coefficient) -> Result<Coefficient> {
        in_ring!(self, ring => a.mul(b, ring, self.context))
    }

    fn work(&self, like: [&Coefficient; 2]) -> u64 {
        // The product counts its own work, and adding it takes about as much.
        500 + like[0].product_work(like[1], &Integers)
    }

    fn threads_for(&self, count: usize, [a, b]: [&Coefficient; 2]) -> Option<&Context> {
        let work = count.saturating_mul(a.len() * b.len());
        Some(self.context).filter(|context| context.threads() > 1 && work >= SHARED_WORK)
    }

    fn normalise(&mut self, coefficients: &mut [Coefficient]) -> Result<bool> {
        let removed = self.shrink(coefficients)? | self.remove_gcd(coefficients)?;
        self.remove_number(coefficients);
        self.remember(coefficients[0].clone())?;
        Ok(removed)
    }

    fn shrink(&mut self, coefficients: &mut [Coefficient]) -> Result<bool> {
        let lowest =
            |a: Vec<u32>, b: Vec<u32>| a.into_iter().zip(b).map(|(a, b)| a.min(b)).collect();
        let monomial =
            coefficients.iter().map(Poly::min_degrees).reduce(lowest).unwrap_or_default();
        let mut removed = monomial.iter().any(|&exponent| exponent > 0);
        if removed {
            coefficients.iter_mut().for_each(|c| *c = c.div_monomial(&monomial));
        }
        let by_length = by_length(coefficients);
        for factor in &self.factors {
            while self.try_divide(coefficients, &by_length, factor)? {
                removed = true;
            }
        }
        Ok(self.remove_number(coefficients) | removed)
    }

    fn size(&self, coefficient: &Coefficient) -> u64 {
        coefficient.len() as u64
    }

    fn bits(&self, coefficient: &Coefficient) -> u64 {
        if self.field.is_none() { coefficient.height_bits() } else { 0 }
    }
}
