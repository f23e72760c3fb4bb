//! Real points whose coordinates are roots of polynomials in the earlier ones.
//!
//! No field is built. Balls show that a value is not 0, and a gcd with the defining polynomial shows that it is. The gcd
//! is the first subresultant whose leading coefficient does not vanish at the earlier coordinates.

use std::cmp::Ordering;

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::ordinate::Ordinate;
use super::remainder::ChainDivision;
use crate::arith::{Integer, Integers};
use crate::error::Result;
use crate::lifting::Claim;
use crate::poly::{Generator, Poly};
use crate::real::workspace::Workspace;
use crate::roots::{Ball, precisions};

/// Up to this precision, balls are tried on `f` before algebra. Its terms cancel the more, the higher their degree.
pub(super) fn numeric_bits(f: &Generator) -> u64 {
    (4 * f.total_degree() + 32).next_power_of_two()
}

/// Values for some variables, in the order in which they were chosen.
#[derive(Clone, Default)]
pub struct Sample(pub Vec<(usize, Ordinate)>);

impl Sample {
    pub fn with(&self, variable: usize, value: Ordinate) -> Self {
        Self(self.0.iter().cloned().chain([(variable, value)]).collect())
    }

    pub fn value_of(&self, variable: usize) -> Option<&Ordinate> {
        self.0.iter().find(|pair| pair.0 == variable).map(|pair| &pair.1)
    }

    fn prefix(&self, length: usize) -> Self {
        Self(self.0[..length].to_vec())
    }

    /// A positive multiple of `f` with the rational coordinates put in.
    pub fn specialised(&self, f: &Generator, work: &Workspace) -> Result<Generator> {
        let degrees = f.degrees();
        let powers = |(v, value): &(usize, Ordinate)| match value {
            Ordinate::Rational(q) if degrees[*v] > 0 => Some((
                *v,
                (0..=degrees[*v])
                    .map(|e| q.numer().pow(e) * q.denom().pow(degrees[*v] - e))
                    .collect_vec(),
            )),
            _ => None,
        };
        let tables = self.0.iter().filter_map(powers).collect_vec();
        work.spend(300 + (f.len() * (f.nvars() + 60 * tables.len())) as u64)?;
        if tables.is_empty() {
            return Ok(f.clone());
        }
        let (mut exponents, mut coefficients) = f.clone().into_parts();
        for (monomial, c) in exponents.chunks_mut(f.nvars()).zip(&mut coefficients) {
            tables.iter().for_each(|(v, table)| {
                *c = &*c * &table[std::mem::take(&mut monomial[*v]) as usize]
            });
        }
        Ok(Poly::from_unsorted(f.nvars(), exponents, coefficients, &Integers))
    }

    /// The division of a specialised `f` by the polynomials of the irrational coordinates, or only by those over Q.
    fn division<'f>(&self, f: &'f Generator, by_nested: bool) -> ChainDivision<'f> {
        let is_used = |value: &Ordinate| {
            matches!((value, by_nested), (Ordinate::Algebraic(_), _) | (Ordinate::Nested(_), true))
        };
        let chain = self
            .0
            .iter()
            .rev()
            .filter(|pair| is_used(&pair.1))
            .map(|(v, value)| (*v, value.polynomial(*v, f.nvars())));
        ChainDivision { dividend: f, chain: chain.collect() }
    }

    /// A multiple of a specialised `f`, by something that does not vanish here, whose degrees are lower unless that makes it long.
    pub(super) fn reduced(
        &self,
        f: Generator,
        by_nested: bool,
        work: &Workspace,
    ) -> Result<Generator> {
        let division = self.division(&f, by_nested);
        if division.is_long() { Ok(f.primitive_part()) } else { division.remainder(work) }
    }

    /// Balls about some polynomials in the coordinates.
    pub(super) fn balls(
        &self,
        polynomials: &[Generator],
        bits: u64,
        work: &Workspace,
    ) -> Result<Vec<Ball>> {
        let mut point = vec![Ball::from(&Integer::ZERO); polynomials[0].nvars()];
        for (v, value) in
            self.0.iter().filter(|(v, _)| polynomials.iter().any(|f| f.degree(*v) > 0))
        {
            point[*v] = value.ball(bits, work)?;
        }
        work.spend(
            polynomials.iter().map(|f| f.len() as u64 + 2).sum::<u64>() * (900 + bits * bits / 64),
        )?;
        polynomials.iter().map(|f| Ball::value_of(f, &point, bits, work)).collect()
    }

    /// The sign of `f`, if doubles show it not to be 0. Their error is bounded by the sum of the terms' sizes.
    fn rough_sign(&self, f: &Generator, work: &Workspace) -> Result<Option<Ordering>> {
        let (degrees, mut point, mut range) = (f.degrees(), Vec::new(), f.height_bits() as f64);
        for (v, value) in self.0.iter().filter(|pair| degrees[pair.0] > 0) {
            let [x, radius] = value.to_doubles(work)?;
            range += if x == 0.0 && radius == 0.0 {
                0.0
            } else {
                f64::from(degrees[*v]) * (x.abs().log2().abs() + 1.0)
            };
            point.push((*v, x, radius));
        }
        work.spend(400 + 40 * f.len() as u64)?;
        let (mut value, mut size, mut outer) = (0.0, 0.0, 0.0);
        for (monomial, c) in f.terms() {
            let c = c.to_f64().unwrap_or(f64::NAN);
            let product = |coordinate: fn(f64, f64) -> f64| {
                point
                    .iter()
                    .map(|&(v, x, radius)| coordinate(x, radius).powi(monomial[v] as i32))
                    .product::<f64>()
            };
            let term = c * product(|x, _| x);
            (value, size, outer) = (
                value + term,
                size + term.abs(),
                outer + c.abs() * product(|x, radius| x.abs() + radius),
            );
        }
        let rounding = 8.0
            * f64::EPSILON
            * (f.len() as f64 + f64::from(degrees.iter().sum::<u32>()) + 2.0)
            * outer;
        // Within this range of exponents, no product overflows or underflows.
        Ok((range < 900.0 && value.abs() > outer - size + rounding).then(|| value.total_cmp(&0.0)))
    }

    /// The sign of a polynomial in the coordinates. `may_vanish` is false where it is known not to.
    pub fn sign(&self, f: &Generator, may_vanish: bool, work: &Workspace) -> Result<Ordering> {
        if let Some(sign) = self.rough_sign(f, work)? {
            return Ok(sign);
        }
        let f = self.specialised(f, work)?;
        if f.is_constant() {
            return Ok(f.leading_coefficient().map_or(Ordering::Equal, |c| c.cmp(&Integer::ZERO)));
        }
        for bits in precisions() {
            if let Some(sign) = self.balls(std::slice::from_ref(&f), bits, work)?[0].sign() {
                return Ok(sign);
            } else if bits == numeric_bits(&f) && may_vanish && self.annuls(&f, work)? {
                break;
            }
        }
        Ok(Ordering::Equal)
    }

    pub fn vanishes(&self, f: &Generator, work: &Workspace) -> Result<bool> {
        if self.rough_sign(f, work)?.is_some() {
            return Ok(false);
        }
        let f = self.specialised(f, work)?;
        if f.is_constant() {
            return Ok(f.is_zero());
        }
        for bits in precisions().take_while(|&bits| bits <= numeric_bits(&f)) {
            if self.balls(std::slice::from_ref(&f), bits, work)?[0].excludes_zero() {
                return Ok(false);
            } else if f.variables().len() == 1 {
                break;
            }
        }
        self.annuls(&f, work)
    }

    /// Whether a specialised polynomial vanishes, by algebra.
    fn annuls(&self, f: &Generator, work: &Workspace) -> Result<bool> {
        let division = self.division(f, true);
        if division.is_long() {
            if !work.method.certain && division.is_certified(work)? {
                return Ok(true);
            } else if self.balls(std::slice::from_ref(f), 8 * numeric_bits(f), work)?[0]
                .excludes_zero()
            {
                return Ok(false);
            }
        }
        let f = division.remainder(work)?;
        let Some(last) = self.0.iter().rposition(|(v, _)| f.degree(*v) > 0) else {
            return Ok(f.is_zero());
        };
        let (base, (v, value)) = (self.prefix(last), &self.0[last]);
        if matches!(value, Ordinate::Algebraic(_)) && f.variables().len() == 1 {
            return Ok(false);
        }
        let f = base.trimmed(f, *v, work)?;
        if f.degree(*v) == 0 {
            return Ok(f.is_zero());
        }
        let (common, ends) =
            (base.gcd(&value.polynomial(*v, f.nvars()), &f, *v, work)?, value.isolating_interval());
        let signs = ends
            .into_iter()
            .flatten()
            .map(|end| base.with(*v, Ordinate::Rational(end)).sign(&common, false, work));
        signs.process_results(|mut signs| !signs.all_equal())
    }

    /// `f` without the highest terms in `variable` whose coefficients vanish here.
    pub fn trimmed(
        &self,
        mut f: Generator,
        variable: usize,
        work: &Workspace,
    ) -> Result<Generator> {
        while !f.is_zero() && self.vanishes(&f.leading_coefficient_in(variable), work)? {
            let degree = f.degree(variable);
            f = f.filter(|monomial| monomial[variable] < degree);
        }
        Ok(f)
    }

    /// The gcd over this point of two trimmed polynomials of positive degree.
    pub(super) fn gcd(
        &self,
        f: &Generator,
        g: &Generator,
        variable: usize,
        work: &Workspace,
    ) -> Result<Generator> {
        for candidate in work.subresultants(f, g, variable)?.iter() {
            if !self.vanishes(&candidate.leading_coefficient_in(variable), work)? {
                return self.reduced(candidate.clone(), true, work);
            }
        }
        Ok(std::cmp::min_by_key(f, g, |f| f.degree(variable)).clone())
    }
}
