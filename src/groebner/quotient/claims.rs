//! What a certificate claims of a change of order and of a univariate representation. Neither is reached by
//! F4, so each has a bound of its own on the integer that witnesses a false claim; see `lifting::trials`.

use itertools::Itertools;

use super::multiplication::NormalFormTable;
use super::vector::ResidueVectors;
use super::{FiniteAlgebra, Origin, UnivariateForm};
use crate::arith::{Integer, RingOps};
use crate::context::{Context, Unpredictable};
use crate::error::Result;
use crate::lifting::{Claim, TrialField, log_monomials};
use crate::poly::{Dense, Generator, Modulus, Poly, Univariates};

/// The claim that some polynomials have the normal form 0 in an algebra over Q.
///
/// The border is reduced by at most one multiple of a member for each of the N monomials within reach. By
/// Cramer's rule, the matrices of the variables are then integral over one denominator E, a product of head
/// coefficients, with entries of at most `H = (N+1) * log|g|` bits. For a polynomial of degree d, the normal form
/// times `E^d` is a vector of integers, each of at most `d * (H + log D)` bits more than the polynomial.
pub struct InIdeal<'a> {
    algebra: &'a FiniteAlgebra,
    polynomials: &'a [Generator],
    reach: u64,
}

impl FiniteAlgebra {
    /// The claim that the `polynomials` lie in the ideal, unless the order of the basis leaves it without a bound.
    pub fn claim_of<'a>(&'a self, polynomials: &'a [Generator]) -> Option<InIdeal<'a>> {
        Some(InIdeal { algebra: self, polynomials, reach: self.reach? })
    }
}

impl InIdeal<'_> {
    /// The members of the basis, as the normal forms of their heads.
    fn members(&self) -> impl Iterator<Item = &super::ExactVector> {
        self.algebra.border.iter().filter_map(|origin| {
            if let Origin::Known(member) = origin { Some(member) } else { None }
        })
    }
}

impl Claim for InIdeal<'_> {
    fn log_size(&self) -> f64 {
        let terms = (self.algebra.dimension() as f64 + 1.0).log2();
        let height =
            self.members().map(|g| Integer::height(&g.numerators).max(g.denominator.bits())).max();
        let [degree, own] = [Poly::total_degree, Poly::height_bits]
            .map(|size| self.polynomials.iter().map(size).max().unwrap_or(0) as f64);
        let matrices = log_monomials(self.algebra.nvars(), self.reach)
            + (3.0 * (height.unwrap_or(0) as f64 + terms)).log2();
        ((degree + 1.0).log2() + matrices).max((own + 64.0).log2()) + 1.0
    }

    fn holds_in<K: TrialField>(
        &self,
        field: &K,
        random: &mut Unpredictable,
        context: &Context,
    ) -> Result<bool> {
        if self.members().any(|g| field.is_zero(&field.embed(&g.denominator))) {
            return Ok(false);
        }
        let (mut multiplier, mut sum) =
            (NormalFormTable::new(self.algebra, ResidueVectors(field), context), Vec::new());
        for (monomial, coefficient) in combination(self.polynomials, field, random).terms() {
            Univariates(field).add_scaled(&mut sum, &multiplier.monomial(monomial)?, coefficient);
        }
        Ok(sum.is_empty())
    }

    fn work(&self) -> u64 {
        100_000 + (self.algebra.dimension() as u64).pow(3) / 4
    }
}

/// A random combination of some polynomials, modulo the prime.
fn combination<K: TrialField>(
    polynomials: &[Generator],
    field: &K,
    random: &mut Unpredictable,
) -> Poly<K::Elem> {
    let terms = polynomials.iter().flat_map(|f| {
        let weight = field.draw(random);
        f.monomials()
            .zip(field.embed_all(f.coefficients()))
            .map(move |(monomial, c)| (monomial, field.mul(&c, &weight)))
    });
    Poly::from_terms(polynomials.first().map_or(0, Poly::nvars), terms, field)
}

/// The claim that some equations vanish at all points of a representation.
///
/// With the numerators and the denominator put into it, a homogenised equation becomes a polynomial H over Z. Its
/// pseudo-remainder by the eliminant gains at most the eliminant's bits, and one more, for each degree of H.
pub struct Satisfied<'a> {
    pub form: &'a UnivariateForm,
    pub equations: &'a [Generator],
}

impl Claim for Satisfied<'_> {
    fn log_size(&self) -> f64 {
        let size = |f| {
            let size = self.form.size_of(f);
            size.bits as f64 + size.degree as f64 * (self.form.height() + 1) as f64
        };
        (self.equations.iter().map(size).fold(1.0, f64::max) + 1.0).log2()
    }

    fn holds_in<K: TrialField>(
        &self,
        field: &K,
        random: &mut Unpredictable,
        context: &Context,
    ) -> Result<bool> {
        let (ring, eliminant) =
            (Univariates(field), Univariates(field).image(&self.form.eliminant));
        if eliminant.len() < self.form.eliminant.len() {
            return Ok(false);
        }
        let Some(inverse) =
            ring.inverse_modulo(&ring.derivative(&eliminant), &eliminant, context)?
        else {
            return Ok(false);
        };
        let modulus = Modulus::new(field, &eliminant);
        let coordinates = self
            .form
            .numerators
            .iter()
            .map(|f| vec![modulus.mul(&ring.image(f), &inverse)])
            .collect();
        let sum = combination(self.equations, field, random);
        let mut points = PointCoordinates { ring, modulus, powers: coordinates, context };
        Ok(points.value(&sum.terms().collect_vec(), 0)?.is_empty())
    }

    fn work(&self) -> u64 {
        100_000 + (self.form.eliminant.len().pow(2) * (20 + 8 * self.form.numerators.len())) as u64
    }
}

/// The coordinates of some points, as polynomials modulo their eliminant.
struct PointCoordinates<'a, K: TrialField> {
    ring: Univariates<'a, K>,
    modulus: Modulus<'a, K>,
    /// For each variable, its powers with the exponents 1, 2, 4 and so on.
    powers: Vec<Vec<Dense<K>>>,
    context: &'a Context,
}

impl<K: TrialField> PointCoordinates<'_, K> {
    /// `value` times a power of a variable.
    fn times(&mut self, mut value: Dense<K>, variable: usize, exponent: u32) -> Result<Dense<K>> {
        let powers = &mut self.powers[variable];
        for bit in 0..(u32::BITS - exponent.leading_zeros()) as usize {
            self.context.check()?;
            if powers.len() == bit {
                powers.push(self.modulus.mul(&powers[bit - 1], &powers[bit - 1]));
            }
            if exponent >> bit & 1 == 1 {
                value = self.modulus.mul(&value, &powers[bit]);
            }
        }
        Ok(value)
    }

    /// By Horner's rule, the sum of descending terms that agree in the variables before this one, without those.
    fn value(&mut self, terms: &[(&[u32], &K::Elem)], variable: usize) -> Result<Dense<K>> {
        if variable == self.powers.len() {
            return Ok(terms.iter().map(|term| term.1.clone()).collect());
        }
        let (mut sum, mut owed) = (Vec::new(), terms.first().map_or(0, |term| term.0[variable]));
        for group in terms.chunk_by(|a, b| a.0[variable] == b.0[variable]) {
            let exponent = group[0].0[variable];
            sum = self.times(sum, variable, std::mem::replace(&mut owed, exponent) - exponent)?;
            let part = self.value(group, variable + 1)?;
            self.ring.add_assign(&mut sum, &part);
        }
        self.times(sum, variable, owed)
    }
}
