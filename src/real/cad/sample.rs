//! Real points whose coordinates are roots of polynomials in the earlier ones.
//!
//! No field is built. Balls show that a value is not 0, and a gcd with the defining polynomial shows that it is. The gcd
//! is the first subresultant whose leading coefficient does not vanish at the earlier coordinates.

use std::cmp::Ordering;
use std::sync::{Arc, Mutex, PoisonError};

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::remainder::ChainDivision;
use crate::arith::{Integer, Integers, Rational};
use crate::error::Result;
use crate::lifting::Claim;
use crate::poly::{Generator, Poly};
use crate::real::workspace::Workspace;
use crate::roots::{AlgebraicNumber, Ball, enclose_real_roots, enclosed_quotient, precisions};

/// Up to this precision, balls are tried on `f` before algebra. Its terms cancel the more, the higher their degree.
fn numeric_bits(f: &Generator) -> u64 {
    (4 * f.total_degree() + 32).next_power_of_two()
}

/// One coordinate. The simpler kinds come first.
#[derive(Clone)]
pub enum Ordinate {
    Rational(Rational),
    Algebraic(AlgebraicNumber),
    Nested(Arc<NestedRoot>),
}

/// A simple root of a polynomial over a point, at which the leading coefficient does not vanish.
pub struct NestedRoot {
    base: Sample,
    variable: usize,
    polynomial: Generator,
    /// Its gcd with its derivative there, if it has multiple roots.
    surplus: Option<Generator>,
    /// Its real diameter holds no other root, and has none at an end.
    isolating: Ball,
    /// The best ball so far, and the precision that it was found with.
    best: Mutex<(u64, Ball)>,
}

/// Values for some variables, in the order in which they were chosen.
#[derive(Clone, Default)]
pub struct Sample(pub Vec<(usize, Ordinate)>);

impl From<AlgebraicNumber> for Ordinate {
    fn from(number: AlgebraicNumber) -> Self {
        number.as_rational().map_or(Self::Algebraic(number), Self::Rational)
    }
}

impl Ordinate {
    /// A ball about it. These shrink to a point as `bits` grows.
    pub fn ball(&self, bits: u64, work: &Workspace) -> Result<Ball> {
        let root = match self {
            Self::Rational(q) => return Ok(Ball::near(&[q.clone(), Rational::default()], bits)),
            Self::Algebraic(number) => return number.ball(bits, work),
            Self::Nested(root) => root,
        };
        let mut best = root.best.lock().unwrap_or_else(PoisonError::into_inner);
        if best.0 < bits {
            let roots = root
                .base
                .enclosed_roots(&root.polynomial, root.surplus.as_ref(), root.variable, bits, work)?
                .unwrap_or_default();
            let near =
                roots.into_iter().filter(|ball| !ball.minus(&best.1).excludes_zero()).exactly_one();
            *best = (bits, near.unwrap_or_else(|_| best.1.clone()));
        }
        Ok(best.1.clone())
    }

    /// A double near it, and a bound on the distance. They may be no numbers.
    fn to_doubles(&self, work: &Workspace) -> Result<[f64; 2]> {
        match self {
            Self::Rational(q) => {
                let [top, bottom] = [q.numer(), q.denom()]
                    .map(|n| n.to_f64().filter(|x| x.is_finite()).unwrap_or(f64::NAN));
                Ok([top / bottom, 4.0 * f64::EPSILON * (top / bottom).abs()])
            }
            _ => self.ball(40, work).map(|ball| ball.to_doubles()),
        }
    }

    /// A polynomial of which it is a simple root, as this variable of so many.
    pub fn polynomial(&self, variable: usize, width: usize) -> Generator {
        match self {
            Self::Rational(q) => {
                Poly::from_dense(width, variable, &[-q.numer(), q.denom().clone()], &Integers)
            }
            Self::Algebraic(number) => number.minimal_polynomial(1).remap(width, &[variable]),
            Self::Nested(root) => root.polynomial.clone(),
        }
    }

    /// An open interval in which an irrational one is the only root of its polynomial.
    fn isolating_interval(&self) -> Option<[Rational; 2]> {
        match self {
            Self::Rational(_) => None,
            Self::Algebraic(number) => number.isolating_interval(),
            Self::Nested(root) => Some(root.isolating.real_bounds()),
        }
    }

    pub fn as_algebraic(&self) -> Option<AlgebraicNumber> {
        match self {
            Self::Rational(q) => Some(q.into()),
            Self::Algebraic(number) => Some(number.clone()),
            Self::Nested(_) => None,
        }
    }

    /// Lower is cheaper to compute with.
    pub fn complexity(&self) -> (u8, u32) {
        match self {
            Self::Rational(_) => (0, 0),
            Self::Algebraic(_) => (1, 0),
            Self::Nested(root) => (2, root.polynomial.degree(root.variable)),
        }
    }
}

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
    fn reduced(&self, f: Generator, by_nested: bool, work: &Workspace) -> Result<Generator> {
        let division = self.division(&f, by_nested);
        if division.is_long() { Ok(f.primitive_part()) } else { division.remainder(work) }
    }

    /// Balls about some polynomials in the coordinates.
    fn balls(&self, polynomials: &[Generator], bits: u64, work: &Workspace) -> Result<Vec<Ball>> {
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

    /// Of two trimmed polynomials of positive degree.
    fn gcd(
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

    /// Balls about the real roots of `f`, once it is divided by its `surplus`.
    fn enclosed_roots(
        &self,
        f: &Generator,
        surplus: Option<&Generator>,
        variable: usize,
        bits: u64,
        work: &Workspace,
    ) -> Result<Option<Vec<Ball>>> {
        let balls = |f: &Generator| {
            self.balls(
                &(0..=f.degree(variable))
                    .map(|exponent| f.coefficient_of(variable, exponent))
                    .collect_vec(),
                bits,
                work,
            )
        };
        work.spend(6_000 * u64::from(f.degree(variable) + 1))?;
        let coefficients = match surplus {
            Some(surplus) => enclosed_quotient(balls(f)?, &balls(surplus)?, bits),
            None => balls(f)?,
        };
        enclose_real_roots(&coefficients, bits, work)
    }

    /// The distinct real roots of `f` in `variable` over this point, in any order. None if it vanishes for all values.
    pub fn roots(
        &self,
        f: &Generator,
        variable: usize,
        work: &Workspace,
    ) -> Result<Option<Vec<Ordinate>>> {
        let mut f =
            self.trimmed(self.reduced(self.specialised(f, work)?, false, work)?, variable, work)?;
        if f.is_zero() {
            return Ok(None);
        }
        let mut roots = Vec::new();
        while self.vanishes(&f.coefficient_of(variable, 0), work)? {
            let lower = (0..f.nvars()).map(|v| u32::from(v == variable)).collect_vec();
            (f, roots) = (
                f.filter(|monomial| monomial[variable] > 0).div_monomial(&lower),
                vec![Ordinate::Rational(Rational::default())],
            );
        }
        if f.degree(variable) > 0 {
            roots.extend(self.nonzero_roots(f, variable, work)?);
        }
        Ok(Some(roots))
    }

    fn nonzero_roots(
        &self,
        f: Generator,
        variable: usize,
        work: &Workspace,
    ) -> Result<Vec<Ordinate>> {
        if f.variables().len() == 1 {
            let dense = f.to_dense(variable, &Integers)?;
            work.spend(1_500 * dense.len() as u64)?;
            if let [constant, lead] = &dense[..] {
                return Ok(vec![Ordinate::Rational(Rational::new(-constant, lead.clone()))]);
            }
            return Ok(AlgebraicNumber::roots_of(
                &Poly::from_dense(1, 0, &dense, &Integers),
                true,
                work,
            )?
            .into_iter()
            .map_into()
            .collect());
        }
        let (mut surplus, doubt) = (None, numeric_bits(&f));
        for bits in precisions() {
            if let Some(balls) = self.enclosed_roots(&f, surplus.as_ref(), variable, bits, work)? {
                let root = |ball: Ball| NestedRoot {
                    base: self.clone(),
                    variable,
                    polynomial: f.clone(),
                    surplus: surplus.clone(),
                    best: (bits, ball.clone()).into(),
                    isolating: ball,
                };
                let mut roots =
                    balls.into_iter().map(|ball| Ordinate::Nested(root(ball).into())).collect_vec();
                // A multiple root is a simple one of some repeated gcd.
                for better in surplus
                    .map_or(Ok(Vec::new()), |surplus| self.nonzero_roots(surplus, variable, work))?
                {
                    let gap = |&place: &usize, bits| {
                        Ok(roots[place]
                            .ball(bits, work)?
                            .minus(&Ordinate::ball(&better, bits, work)?))
                    };
                    let place =
                        AlgebraicNumber::zeros_among((0..roots.len()).collect(), 1, gap)?[0];
                    roots[place] = better;
                }
                return Ok(roots);
            } else if bits == doubt && f.degree(variable) > 1 {
                surplus = Some(self.gcd(&f, &f.derivative(variable, &Integers), variable, work)?)
                    .filter(|common| common.degree(variable) > 0);
            }
        }
        unreachable!("the precisions never end")
    }

    /// Compares two values of `variable` over this point.
    pub fn compare(
        &self,
        pair: [&Ordinate; 2],
        variable: usize,
        work: &Workspace,
    ) -> Result<Ordering> {
        if let [Ordinate::Rational(a), Ordinate::Rational(b)] = pair {
            return Ok(a.cmp(b));
        }
        let ([a, r], [b, s]) = (pair[0].to_doubles(work)?, pair[1].to_doubles(work)?);
        if (a - b).abs() > 2.0 * (r + s) {
            return work.spend(500).map(|()| a.total_cmp(&b));
        }
        for bits in precisions() {
            work.spend(1_000 + bits)?;
            if let Some(sign) = pair[0].ball(bits, work)?.minus(&pair[1].ball(bits, work)?).sign() {
                return Ok(sign);
            } else if bits == 64 && self.coincide(pair, variable, work)? {
                break;
            }
        }
        Ok(Ordering::Equal)
    }

    fn coincide(
        &self,
        mut pair: [&Ordinate; 2],
        variable: usize,
        work: &Workspace,
    ) -> Result<bool> {
        pair.sort_by_key(|value| value.complexity());
        if let [Ordinate::Algebraic(a), Ordinate::Algebraic(b)] = pair {
            return a.equals(b, work);
        }
        let point = self.with(variable, pair[0].clone());
        if !point.vanishes(&pair[1].polynomial(variable, work.width()), work)? {
            return Ok(false);
        }
        let ends = pair[1].isolating_interval().into_iter().flatten();
        let sides = ends.map(|end| {
            point.sign(&Ordinate::Rational(end).polynomial(variable, work.width()), false, work)
        });
        sides.process_results(|mut sides| !sides.all_equal())
    }
}

/// A simple rational number strictly between two different values, of which an absent one is infinite.
pub fn between(ends: [Option<&Ordinate>; 2], work: &Workspace) -> Result<Rational> {
    for bits in [36].into_iter().chain(precisions()) {
        let inner = |side: usize| match ends[side] {
            None => Ok(None),
            Some(Ordinate::Rational(q)) => Ok(Some(q.clone())),
            Some(value) => {
                value.ball(bits, work).map(|ball| Some(ball.real_bounds()[1 - side].clone()))
            }
        };
        work.spend(4_000)?;
        match (inner(0)?, inner(1)?) {
            (Some(low), Some(high)) if low >= high => {}
            (low, high) => return Ok(simplest_between(low, high)),
        }
    }
    unreachable!("the precisions never end")
}

/// The fraction of least denominator and size in an open interval, by continued fractions.
fn simplest_between(low: Option<Rational>, high: Option<Rational>) -> Rational {
    let Some(mut low) = low.clone().filter(|low| !low.numer().is_negative()) else {
        let is_negative = high.as_ref().is_some_and(|high| *high <= Rational::default());
        return if is_negative {
            -simplest_between(high.map(|q| -q), low.map(|q| -q))
        } else {
            Rational::default()
        };
    };
    let (mut high, mut quotients) = (high, Vec::new());
    while let Some(top) = high.filter(|high| low.floor() + Integer::ONE >= *high) {
        let whole = low.floor();
        (low, high) = ((top - &whole).recip(), (low != whole).then(|| (low - &whole).recip()));
        quotients.push(whole);
    }
    quotients.into_iter().rev().fold(low.floor() + Integer::ONE, |tail, whole| whole + tail.recip())
}
