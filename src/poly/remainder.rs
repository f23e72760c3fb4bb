//! The multivariate division algorithm, with the divisors tried in the order given.
//!
//! It takes any coefficients and needs no Gröbner basis. The working polynomial is a table of
//! coefficients with a heap of its monomials, so a step costs only the length of the divisor, unless
//! the divisor's head coefficient forces everything to be scaled.
//!
//! Invariant: the dividend times all scales so far is `finished + working`, modulo the divisors.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{MAX_EXPONENT, MonomialOrder, checked_exponent, divides};
use crate::error::Error;

pub type Exponents = SmallVec<[u32; 8]>;

/// How terms compare and divide.
pub trait TermOrder {
    fn compare(&self, a: &[u32], b: &[u32]) -> Ordering;

    fn divides(&self, divisor: &[u32], term: &[u32]) -> bool {
        divides(divisor, term)
    }
}

impl TermOrder for MonomialOrder {
    fn compare(&self, a: &[u32], b: &[u32]) -> Ordering {
        self.compare(a, b)
    }
}

type DivisionTerms<D> = Vec<(Exponents, <D as Divisors>::Coefficient)>;

/// The divisors of a division, and the arithmetic of their coefficients.
pub trait Divisors {
    type Coefficient: Default;
    type Error: From<Error>;

    /// The head of each divisor.
    fn heads(&self) -> impl Iterator<Item = &[u32]>;

    /// The terms of a divisor, the head first.
    fn terms(&self, divisor: usize) -> Result<&[(Exponents, Self::Coefficient)], Self::Error>;

    /// The terms of the multiple `shift` of a divisor, if they are not just its own, shifted.
    fn multiple(
        &self,
        _divisor: usize,
        _shift: &[u32],
    ) -> Result<Option<DivisionTerms<Self>>, Self::Error> {
        Ok(None)
    }

    /// The normal form of a coefficient, unless that is zero.
    fn settle(&self, sum: Self::Coefficient) -> Result<Option<Self::Coefficient>, Self::Error>;

    /// The step that cancels `coefficient` by the multiple `shift` of a divisor. It is called once
    /// for each step, and so can keep a record.
    fn cancel(
        &mut self,
        coefficient: &Self::Coefficient,
        divisor: usize,
        shift: &[u32],
    ) -> Result<Cancellation<Self::Coefficient>, Self::Error>;

    fn scale(
        &self,
        value: &mut Self::Coefficient,
        by: &Self::Coefficient,
    ) -> Result<(), Self::Error>;

    /// `sum += a*b`
    fn add_product(
        &self,
        sum: &mut Self::Coefficient,
        a: &Self::Coefficient,
        b: &Self::Coefficient,
    ) -> Result<(), Self::Error>;
}

/// The step from `f` to `scale*f + factor*shift*divisor`. No scale means 1.
pub struct Cancellation<C> {
    pub scale: Option<C>,
    pub factor: C,
}

/// One bit for each variable that occurs.
fn mask(monomial: &[u32]) -> u64 {
    monomial.iter().enumerate().fold(0, |mask, (v, &e)| mask | u64::from(e > 0) << (v % 64))
}

struct Ranked<'a, O>(Exponents, &'a O);

impl<O> PartialEq for Ranked<'_, O> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<O> Eq for Ranked<'_, O> {}

impl<O: TermOrder> Ord for Ranked<'_, O> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.1.compare(&self.0, &other.0)
    }
}

impl<O: TermOrder> PartialOrd for Ranked<'_, O> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// How far a division goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// Only the head is cancelled, by the divisor of this index, whose head must divide it.
    OneStep(usize),
    /// Until no divisor's head divides the head.
    Head,
    /// Until no divisor's head divides any term.
    Full,
}

/// The terms of the S-polynomial of the first two divisors: one step in the division of a multiple of the
/// first by the second.
pub fn s_polynomial<D: Divisors<Coefficient: Clone>>(
    divisors: &mut D,
    order: &impl TermOrder,
) -> Result<DivisionTerms<D>, D::Error> {
    let (f, g) = (divisors.terms(0)?, divisors.terms(1)?);
    let shift: Exponents = f[0].0.iter().zip(&g[0].0).map(|(a, b)| b.saturating_sub(*a)).collect();
    let shifted = |(monomial, c): &(Exponents, D::Coefficient)| {
        let sums = monomial
            .iter()
            .zip(&shift)
            .map(|(&e, &s)| checked_exponent(u64::from(e) + u64::from(s)));
        Ok((sums.collect::<Result<_, Error>>()?, c.clone()))
    };
    let multiple = match divisors.multiple(0, &shift)? {
        Some(multiple) => multiple,
        None => f.iter().map(shifted).collect::<Result<_, Error>>()?,
    };
    remainder(multiple, divisors, order, Reach::OneStep(1))
}

/// The terms of the remainder of a multiple of `dividend`, greatest first.
pub fn remainder<D: Divisors>(
    dividend: impl IntoIterator<Item = (Exponents, D::Coefficient)>,
    divisors: &mut D,
    order: &impl TermOrder,
    reach: Reach,
) -> Result<Vec<(Exponents, D::Coefficient)>, D::Error> {
    let mut working: FxHashMap<_, _> = dividend.into_iter().collect();
    let mut heap: BinaryHeap<_> = working.keys().map(|m| Ranked(m.clone(), order)).collect();
    let (masks, mut finished): (Vec<_>, _) = (divisors.heads().map(mask).collect(), Vec::new());
    let mut is_over = false;
    while let Some(Ranked(monomial, _)) = heap.pop() {
        let Some(coefficient) = divisors.settle(working.remove(&monomial).unwrap_or_default())?
        else {
            continue;
        };
        let absent = !mask(&monomial);
        let applies =
            |(mask, head): (&u64, _)| mask & absent == 0 && order.divides(head, &monomial);
        let divisor = match reach {
            _ if is_over => None,
            Reach::OneStep(divisor) => Some(divisor),
            _ => masks.iter().zip(divisors.heads()).position(applies),
        };
        is_over |= matches!((reach, divisor), (Reach::OneStep(_), _) | (Reach::Head, None));
        let Some(divisor) = divisor else {
            finished.push((monomial, coefficient));
            continue;
        };
        let head = &divisors.terms(divisor)?[0].0;
        let mut shift: Exponents = monomial.iter().zip(head).map(|(m, h)| m - h).collect();
        let Cancellation { scale, factor } = divisors.cancel(&coefficient, divisor, &shift)?;
        if let Some(scale) = scale {
            let all = working.values_mut().chain(finished.iter_mut().map(|term| &mut term.1));
            all.into_iter().try_for_each(|value| divisors.scale(value, &scale))?;
        }
        let multiple = divisors.multiple(divisor, &shift)?.inspect(|_| shift.fill(0));
        let mut product = shift.clone();
        for (term, c) in &multiple.as_deref().map_or_else(|| divisors.terms(divisor), Ok)?[1..] {
            product.iter_mut().zip(shift.iter().zip(term)).for_each(|(p, (s, t))| *p = s + t);
            let sum = match working.get_mut(&product) {
                Some(sum) => sum,
                None if product.iter().any(|&e| e > MAX_EXPONENT) => {
                    return Err(Error::ExponentOverflow.into());
                }
                None => {
                    heap.push(Ranked(product.clone(), order));
                    working.entry(product.clone()).or_default()
                }
            };
            divisors.add_product(sum, &factor, c)?;
        }
    }
    Ok(finished)
}
