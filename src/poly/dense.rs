//! Dense polynomials in one variable: vectors of coefficients, constant term first ([GG13], chapters 8 and 9).
//!
//! Invariant: the last coefficient is not zero, so zero is the empty vector.

use super::Poly;
use crate::arith::{DenseRing, Integer, Integers, RingOps};
use crate::context::Context;
use crate::error::{Error, Result};

/// The highest degree that is stored densely.
const MAX_DENSE_DEGREE: u64 = 1 << 25;

/// The length of a dense polynomial of this degree, unless that is absurd.
pub fn dense_length(degree: u64) -> Result<usize> {
    if degree > MAX_DENSE_DEGREE {
        let cause = format!("degree {degree} is too high for this operation; its limit is 2^25");
        return Err(Error::InvalidInput(cause));
    }
    Ok(degree as usize + 1)
}

impl<C: Clone> Poly<C> {
    /// The coefficients of a polynomial in which only `variable` occurs.
    pub fn to_dense(&self, variable: usize, ring: &impl RingOps<Elem = C>) -> Result<Vec<C>> {
        let length = if self.is_zero() { 0 } else { dense_length(self.degree(variable).into())? };
        let mut dense = vec![ring.zero(); length];
        self.terms().for_each(|(e, c)| dense[e[variable] as usize] = c.clone());
        Ok(dense)
    }

    pub fn from_dense(
        nvars: usize,
        variable: usize,
        dense: &[C],
        ring: &impl RingOps<Elem = C>,
    ) -> Self {
        let (mut poly, mut monomial) = (Self::zero(nvars), vec![0; nvars]);
        for (exponent, c) in dense.iter().enumerate().rev().filter(|(_, c)| !ring.is_zero(c)) {
            monomial[variable] = exponent as u32;
            poly.push(&monomial, c.clone());
        }
        poly
    }
}

/// The ring of dense polynomials over a ring.
pub struct Univariates<'r, R>(pub &'r R);

impl<R> Clone for Univariates<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Univariates<'_, R> {}

/// A dense polynomial over `R`.
pub type Dense<R> = Vec<<R as RingOps>::Elem>;

impl<R: DenseRing> Univariates<'_, R> {
    /// Restores the invariant.
    pub fn trimmed(&self, mut f: Dense<R>) -> Dense<R> {
        while f.last().is_some_and(|c| self.0.is_zero(c)) {
            f.pop();
        }
        f
    }

    pub fn variable(&self) -> Dense<R> {
        vec![self.0.zero(), self.0.one()]
    }

    /// `x - root`
    pub fn linear(&self, root: &R::Elem) -> Dense<R> {
        vec![self.0.neg(root), self.0.one()]
    }

    /// The image of an integer polynomial.
    pub fn image(&self, f: &[Integer]) -> Dense<R> {
        self.trimmed(self.0.embed_all(f))
    }

    /// The remainder by `x^length`.
    pub fn truncated(&self, f: &[R::Elem], length: usize) -> Dense<R> {
        self.trimmed(f[..length.min(f.len())].to_vec())
    }

    /// `sum += factor*f`
    pub fn add_scaled(&self, sum: &mut Dense<R>, f: &[R::Elem], factor: &R::Elem) {
        sum.resize(sum.len().max(f.len()), self.0.zero());
        self.0.add_scaled(sum, f, factor);
        *sum = self.trimmed(std::mem::take(sum));
    }

    pub fn scale(&self, f: &[R::Elem], factor: &R::Elem) -> Dense<R> {
        self.trimmed(f.iter().map(|c| self.0.mul(c, factor)).collect())
    }

    pub fn mul(&self, a: &[R::Elem], b: &[R::Elem]) -> Dense<R> {
        if a.is_empty() || b.is_empty() { Vec::new() } else { self.trimmed(self.0.convolve(a, b)) }
    }

    /// The work of a product of polynomials like these, or of a division by one with the other as its quotient.
    pub fn work(&self, a: &[R::Elem], b: &[R::Elem]) -> u64 {
        let (short, long) = (a.len().min(b.len()), a.len().max(b.len()));
        let each = a.last().zip(b.last()).map_or(0, |(a, b)| self.0.product_work([a, b]));
        100 + ((long + 60) * short.min(16 * short.isqrt())) as u64 * each / 8
    }

    /// The product modulo `x^length`.
    pub fn mul_low(&self, a: &[R::Elem], b: &[R::Elem], length: usize) -> Dense<R> {
        let mut product = self.mul(&a[..length.min(a.len())], &b[..length.min(b.len())]);
        product.truncate(length);
        self.trimmed(product)
    }

    /// The product of many, as a balanced tree.
    pub fn product(&self, factors: &[Dense<R>]) -> Dense<R> {
        match factors {
            [] => self.one(),
            [only] => only.clone(),
            _ => {
                let (left, right) = factors.split_at(factors.len() / 2);
                self.mul(&self.product(left), &self.product(right))
            }
        }
    }

    pub fn evaluate(&self, f: &[R::Elem], point: &R::Elem) -> R::Elem {
        f.iter().rfold(self.0.zero(), |value, c| self.0.add(&self.0.mul(&value, point), c))
    }

    /// The first `count` powers of `point`, whose dot product with a polynomial is its value.
    pub fn powers(&self, point: &R::Elem, count: usize) -> Vec<R::Elem> {
        std::iter::successors(Some(self.0.one()), |x| Some(self.0.mul(x, point)))
            .take(count)
            .collect()
    }

    pub fn derivative(&self, f: &[R::Elem]) -> Dense<R> {
        let terms = f.iter().enumerate().skip(1);
        self.trimmed(terms.map(|(e, c)| self.0.mul(c, &self.0.embed(&e.into()))).collect())
    }

    /// `f(x + offset)`
    pub fn shifted(&self, f: &[R::Elem], offset: &R::Elem, context: &Context) -> Result<Dense<R>> {
        let mut f = f.to_vec();
        for start in 1..f.len() {
            context.spend((f.len() - start) as u64 * self.0.product_work([&f[start], offset]))?;
            for index in (start..f.len()).rev() {
                let (low, high) = f.split_at_mut(index);
                self.0.add_product(&mut low[index - 1], &high[0], offset);
            }
        }
        Ok(f)
    }

    fn unit_inverse(&self, unit: Option<&R::Elem>) -> R::Elem {
        let inverse = |unit| match unit {
            unit if self.0.is_one(unit) => Some(self.0.one()),
            unit => self.0.div_exact(&self.0.one(), unit),
        };
        unit.and_then(inverse).expect("the coefficient is a unit")
    }

    /// The multiple with leading coefficient 1, which is a unit; zero for zero.
    pub fn monic(&self, f: &[R::Elem]) -> Dense<R> {
        if f.is_empty() { Vec::new() } else { self.scale(f, &self.unit_inverse(f.last())) }
    }

    /// `1/f` modulo `x^length` by Newton's iteration. The constant term is a unit.
    pub fn series_inverse(&self, f: &[R::Elem], length: usize) -> Dense<R> {
        if length <= 1 {
            return vec![self.unit_inverse(f.first())];
        }
        let known = length.div_ceil(2);
        let mut inverse = self.series_inverse(f, known);
        let error = self.mul_low(f, &inverse, length);
        let correction = self.mul_low(&inverse, error.get(known..).unwrap_or(&[]), length - known);
        inverse.resize(known, self.0.zero());
        inverse.extend(correction.iter().map(|c| self.0.neg(c)));
        self.trimmed(inverse)
    }

    /// The quotient and remainder. The leading coefficient of `b` is a unit.
    pub fn div_rem(&self, a: Dense<R>, b: &[R::Elem]) -> (Dense<R>, Dense<R>) {
        let steps = (a.len() + 1).saturating_sub(b.len());
        if steps.min(b.len()) / 3 >= R::FAST_LENGTH {
            let inverse = self.series_inverse(&reversed(b), steps);
            return self.div_rem_by_series(&a, b, &inverse);
        }
        self.long_division(a, b)
    }

    fn long_division(&self, mut a: Dense<R>, b: &[R::Elem]) -> (Dense<R>, Dense<R>) {
        if a.len() < b.len() {
            return (Vec::new(), a);
        }
        let (inverse, degree) = (self.unit_inverse(b.last()), b.len() - 1);
        let monic = self.0.is_one(&inverse);
        for top in (degree..a.len()).rev() {
            if !self.0.is_zero(&a[top]) {
                if !monic {
                    a[top] = self.0.mul(&a[top], &inverse);
                }
                let factor = self.0.neg(&a[top]);
                self.0.add_scaled(&mut a[top - degree..top], &b[..degree], &factor);
            }
        }
        (a.split_off(degree), self.trimmed(a))
    }

    /// Divides with the help of enough terms of the inverse of the reversed divisor.
    fn div_rem_by_series(
        &self,
        a: &[R::Elem],
        b: &[R::Elem],
        inverse: &[R::Elem],
    ) -> (Dense<R>, Dense<R>) {
        let (degree, steps) = (b.len() - 1, a.len() + 1 - b.len());
        let mut quotient = self.mul_low(&reversed(&a[degree..]), inverse, steps);
        quotient.resize(steps, self.0.zero());
        quotient.reverse();
        let remainder = self.sub(&self.truncated(a, degree), &self.mul_low(&quotient, b, degree));
        (quotient, remainder)
    }

    pub fn rem(&self, a: Dense<R>, b: &[R::Elem]) -> Dense<R> {
        self.div_rem(a, b).1
    }

    pub fn quotient(&self, a: &[R::Elem], b: &[R::Elem]) -> Dense<R> {
        self.div_rem(a.to_vec(), b).0
    }
}

pub fn reversed<C: Clone>(f: &[C]) -> Vec<C> {
    f.iter().rev().cloned().collect()
}

/// At each exponent, the upper convex hull of the coefficients' lengths in bits: Newton's polygon.
/// The constant term is not zero.
pub fn upper_hull(f: &[Integer]) -> Vec<f64> {
    let mut corners: Vec<(f64, f64)> = Vec::new();
    for (i, c) in f.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
        let (x, y) = (i as f64, c.bits() as f64);
        while let [.., (x0, y0), (x1, y1)] = corners[..]
            && (y1 - y0) * (x - x0) <= (y - y0) * (x1 - x0)
        {
            corners.pop();
        }
        corners.push((x, y));
    }
    let edge = |ends: &[(f64, f64)]| {
        let ((x0, y0), (x1, y1)) = (ends[0], ends[1]);
        (1..=(x1 - x0) as u64).map(move |i| y0 + (y1 - y0) * i as f64 / (x1 - x0))
    };
    std::iter::once(corners[0].1).chain(corners.windows(2).flat_map(edge)).collect()
}

impl Univariates<'_, Integers> {
    /// The quotient and the remainder over Q as numerators over one denominator, for a `b` that is not zero. The
    /// denominator grows only where the leading coefficient does not divide.
    pub fn scaled_div_rem(
        &self,
        mut a: Vec<Integer>,
        b: &[Integer],
        context: &Context,
    ) -> Result<([Vec<Integer>; 2], Integer)> {
        let (lead, tail) = b.split_last().ok_or(Error::DivisionByZero)?;
        let (mut steps, mut denominator) = (Vec::new(), Integer::ONE);
        // Invariant: the coefficients above `shift` are over the denominator, and the others are as given.
        for shift in (0..(a.len() + 1).saturating_sub(b.len())).rev() {
            a[shift] *= &denominator;
            let top = a.pop().unwrap_or_default();
            context.spend(b.len() as u64 * Integers.product_work([&top, lead]))?;
            let common = top.gcd(lead);
            let (digit, growth) = (top / &common, lead / common);
            if !growth.is_one() {
                a[shift..].iter_mut().chain([&mut denominator]).for_each(|c| *c *= &growth);
            }
            Integers.add_scaled(&mut a[shift..], tail, &-&digit);
            steps.push((digit, growth));
        }
        let (mut quotient, mut missed) = (Vec::new(), Integer::ONE);
        for (digit, growth) in steps.into_iter().rev() {
            context.check()?;
            quotient.push(digit * &missed);
            missed *= growth;
        }
        Ok(([quotient, self.trimmed(a)], denominator))
    }
}

impl<R: DenseRing> RingOps for Univariates<'_, R> {
    type Elem = Dense<R>;

    fn zero(&self) -> Dense<R> {
        Vec::new()
    }

    fn one(&self) -> Dense<R> {
        vec![self.0.one()]
    }

    fn embed(&self, n: &Integer) -> Dense<R> {
        self.trimmed(vec![self.0.embed(n)])
    }

    fn characteristic(&self) -> Integer {
        self.0.characteristic()
    }

    fn is_zero(&self, a: &Dense<R>) -> bool {
        a.is_empty()
    }

    fn add(&self, a: &Dense<R>, b: &Dense<R>) -> Dense<R> {
        let mut sum = a.clone();
        self.add_assign(&mut sum, b);
        sum
    }

    fn add_assign(&self, sum: &mut Dense<R>, a: &Dense<R>) {
        sum.resize(sum.len().max(a.len()), self.0.zero());
        sum.iter_mut().zip(a).for_each(|(s, a)| self.0.add_assign(s, a));
        *sum = self.trimmed(std::mem::take(sum));
    }

    fn sub(&self, a: &Dense<R>, b: &Dense<R>) -> Dense<R> {
        let mut difference = a.clone();
        difference.resize(a.len().max(b.len()), self.0.zero());
        difference.iter_mut().zip(b).for_each(|(d, b)| *d = self.0.sub(d, b));
        self.trimmed(difference)
    }

    fn mul(&self, a: &Dense<R>, b: &Dense<R>) -> Dense<R> {
        Univariates::mul(self, a, b)
    }

    fn product_work(&self, [a, b]: [&Dense<R>; 2]) -> u64 {
        self.work(a, b)
    }

    fn div_exact(&self, a: &Dense<R>, b: &Dense<R>) -> Option<Dense<R>> {
        let (lead, tail) = b.split_last()?;
        let mut a = a.clone();
        for top in (tail.len()..a.len()).rev() {
            if !self.0.is_zero(&a[top]) {
                a[top] = self.0.div_exact(&a[top], lead)?;
                let factor = self.0.neg(&a[top]);
                self.0.add_scaled(&mut a[top - tail.len()..top], tail, &factor);
            }
        }
        let quotient = a.split_off(tail.len().min(a.len()));
        self.trimmed(a).is_empty().then_some(quotient)
    }
}

/// A polynomial with a unit as its leading coefficient, prepared for many reductions.
pub struct Modulus<'r, R: RingOps> {
    ring: Univariates<'r, R>,
    poly: Dense<R>,
    /// The inverse of the reversed polynomial, when it is long enough to need one.
    inverse: Option<Dense<R>>,
}

impl<'r, R: DenseRing> Modulus<'r, R> {
    pub fn new(ring: &'r R, poly: &[R::Elem]) -> Self {
        let ring = Univariates(ring);
        let long = poly.len() >= R::FAST_LENGTH;
        let inverse = long.then(|| ring.series_inverse(&reversed(poly), poly.len()));
        Self { ring, poly: poly.to_vec(), inverse }
    }

    pub fn degree(&self) -> usize {
        self.poly.len() - 1
    }

    pub fn div_rem(&self, a: Dense<R>) -> (Dense<R>, Dense<R>) {
        let steps = a.len().saturating_sub(self.degree());
        match &self.inverse {
            Some(inverse) if (R::FAST_LENGTH / 2..=self.poly.len()).contains(&steps) => {
                self.ring.div_rem_by_series(&a, &self.poly, inverse)
            }
            _ => self.ring.div_rem(a, &self.poly),
        }
    }

    pub fn reduce(&self, a: Dense<R>) -> Dense<R> {
        self.div_rem(a).1
    }

    pub fn mul(&self, a: &[R::Elem], b: &[R::Elem]) -> Dense<R> {
        self.reduce(self.ring.mul(a, b))
    }

    pub fn pow(&self, base: &[R::Elem], exponent: &Integer, context: &Context) -> Result<Dense<R>> {
        let mut words = Vec::new();
        exponent.for_each_word(|word| words.push(word));
        (0..exponent.bits() as usize).try_rfold(self.ring.one(), |power, bit| {
            context.spend(4 * self.ring.work(&power, &power))?;
            let square = self.mul(&power, &power);
            let is_set = words[bit / 64] >> (bit % 64) & 1 == 1;
            Ok(if is_set { self.mul(&square, base) } else { square })
        })
    }
}
