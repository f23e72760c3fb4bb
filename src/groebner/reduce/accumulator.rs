//! The polynomial under reduction, as a dense array indexed by monomial or column.
//!
//! Adding a multiple costs one multiply-add a term: no merge, and no comparison of monomials.
//! The caller keeps the reducible positions in a heap, and learns of each new one from `fresh`.
//!
//! A fraction-free step scales the whole polynomial, of which the reducer meets only a part. So a
//! term is scaled only when it is next needed, by one product of all the scales that it has missed.

use std::mem::replace;

use super::domain::Domain;
use crate::context::Context;
use crate::error::Result;

/// Coefficients below this size are not worth a removal of content.
const NEGLIGIBLE_SIZE: u64 = 16;

/// The work of finding and preparing the reducer for a step.
const STEP_WORK: u64 = 150;
/// The positions within one thread's share of sums.
const SHARE: [u32; 4] = [0, 1, 2, 3];

/// The scales of the steps so far.
struct Scales<C> {
    /// For each step, the product of the scales from it on, and the step at which that ends.
    products: Vec<(C, usize)>,
}

impl<C> Scales<C> {
    /// The product of all scales from `step` on. The products on the way are extended too.
    fn since(&mut self, step: usize, mul: impl Fn(&C, &C) -> Result<C>) -> Result<&C> {
        let end = self.products.len();
        if self.products[step].1 < end {
            let next = |&step: &usize| Some(self.products[step].1).filter(|&next| next < end);
            let path: Vec<_> = std::iter::successors(Some(step), next).collect();
            for pair in path.windows(2).rev() {
                let product = mul(&self.products[pair[0]].0, &self.products[pair[1]].0)?;
                self.products[pair[0]] = (product, end);
            }
        }
        Ok(&self.products[step].0)
    }
}

pub struct Accumulator<D: Domain> {
    pub domain: D,
    sums: Vec<D::Coefficient>,
    in_use: Vec<bool>,
    scales: Scales<D::Coefficient>,
    /// How many of the scales each sum has had.
    scaled: Vec<u32>,
    /// The positions in use, and some that have been cancelled.
    positions: Vec<u32>,
    /// The positions that came into use since the caller last emptied this.
    pub fresh: Vec<u32>,
    /// Content is removed when the leading coefficient has grown by this factor; 0 for never.
    growth: f64,
    /// The size that growth is measured from.
    base_size: u64,
    pub content_removals: u64,
}

impl<D: Domain> Accumulator<D> {
    pub fn new(domain: D, growth: f64) -> Self {
        Self {
            domain,
            sums: Vec::new(),
            in_use: Vec::new(),
            scales: Scales { products: Vec::new() },
            scaled: Vec::new(),
            positions: Vec::new(),
            fresh: Vec::new(),
            growth,
            base_size: 0,
            content_removals: 0,
        }
    }

    /// Makes room for positions below `count`.
    #[inline]
    pub fn reserve(&mut self, count: usize) {
        if self.sums.len() < count {
            self.sums.resize(count + count / 4, self.domain.zero());
            self.in_use.resize(self.sums.len(), false);
            self.scaled.resize(self.sums.len(), 0);
        }
    }

    /// Starts from a polynomial. The accumulator is empty.
    pub fn load(&mut self, positions: &[u32], coefficients: &[D::Coefficient]) {
        self.touch(positions);
        for (&position, coefficient) in positions.iter().zip(coefficients) {
            self.sums[position as usize] = coefficient.clone();
        }
        self.base_size = self.domain.size(&coefficients[0]);
    }

    #[inline]
    fn touch(&mut self, positions: &[u32]) {
        let (in_use, (groups, rest)) = (&mut self.in_use[..], positions.as_chunks::<4>());
        let known = self.fresh.len();
        let mut enter = |positions: &[u32], in_use: &mut [bool]| {
            for &position in positions {
                if !replace(&mut in_use[position as usize], true) {
                    self.fresh.push(position);
                }
            }
        };
        // Nearly all are in use already, and one branch for four of them halves the time.
        for group in groups {
            if !group.iter().fold(true, |all, &position| all & in_use[position as usize]) {
                enter(group, in_use);
            }
        }
        enter(rest, in_use);
        self.fresh[known..].iter().for_each(|&position| self.positions.push(position));
    }

    /// Whether there is a term at `position`.
    #[inline]
    pub fn holds(&mut self, position: u32) -> bool {
        self.domain.settle(&mut self.sums[position as usize])
    }

    /// Cancels the term at the reducer's head, which [`Self::holds`] has just found. Gives the
    /// work that this took.
    pub fn eliminate(&mut self, positions: &[u32], coefficients: &[D::Coefficient]) -> Result<u64> {
        debug_assert_eq!(positions.len(), coefficients.len());
        let head = positions[0] as usize;
        self.catch_up(&positions[..1])?;
        let size = self.domain.size(&self.sums[head]);
        if self.growth > 0.0
            && size as f64 > self.growth * self.base_size.max(NEGLIGIBLE_SIZE) as f64
        {
            self.remove_content()?;
            self.base_size = self.domain.size(&self.sums[head]);
        }
        let term = replace(&mut self.sums[head], self.domain.zero());
        self.in_use[head] = false;
        let (scale, factor) = self.domain.cancel(&term, &coefficients[0])?;
        let products = positions.len() as u64 * if scale.is_some() { 2 } else { 1 };
        let work = STEP_WORK
            + (products + 4) * self.domain.work([&factor, &coefficients[coefficients.len() / 2]]);
        if let Some(scale) = scale {
            self.scales.products.push((scale, self.scales.products.len() + 1));
        }

        let (head, positions, coefficients) =
            (&coefficients[0], &positions[1..], &coefficients[1..]);
        self.touch(positions);
        self.catch_up(positions)?;
        let domain = &self.domain;
        let Some(context) = domain.threads_for(positions.len(), [head, &factor]) else {
            return domain
                .add_multiple(&mut self.sums, positions, coefficients, &factor)
                .map(|()| work);
        };
        in_shares(domain, &mut self.sums, positions, context, |start, sums| {
            let coefficients = &coefficients[start..][..sums.len()];
            domain.add_multiple(sums, &SHARE[..sums.len()], coefficients, &factor)
        })?;
        Ok(work)
    }

    /// Gives these sums the scales that they have missed.
    #[inline]
    fn catch_up(&mut self, positions: &[u32]) -> Result<()> {
        let (domain, now) = (&self.domain, self.scales.products.len() as u32);
        if now == 0 {
            return Ok(());
        }
        let (mut shared, mut missed, mut threads) = (Vec::new(), Vec::new(), None);
        for &position in positions {
            let had = replace(&mut self.scaled[position as usize], now);
            let sum = &mut self.sums[position as usize];
            if had < now && domain.settle(sum) {
                let scale = self.scales.since(had as usize, |a, b| domain.mul(a, b))?;
                if let Some(context) = domain.threads_for(positions.len(), [sum, scale]) {
                    threads = Some(context);
                    shared.push(position);
                    missed.push(had as usize);
                } else {
                    *sum = domain.mul(sum, scale)?;
                }
            }
        }
        let Some(context) = threads else { return Ok(()) };
        in_shares(domain, &mut self.sums, &shared, context, |start, sums| {
            for (sum, &had) in sums.iter_mut().zip(&missed[start..]) {
                *sum = domain.mul(sum, &self.scales.products[had].0)?;
            }
            Ok(())
        })
    }

    /// Brings all sums up to date, and forgets the scales.
    fn apply_scales(&mut self) -> Result<()> {
        if !self.scales.products.is_empty() {
            let positions = std::mem::take(&mut self.positions);
            self.catch_up(&positions)?;
            positions.iter().for_each(|&position| self.scaled[position as usize] = 0);
            self.positions = positions;
            self.scales.products.clear();
        }
        Ok(())
    }

    fn remove_content(&mut self) -> Result<()> {
        self.apply_scales()?;
        self.positions.retain(|&position| self.in_use[position as usize]);
        let mut terms = self.positions.clone();
        terms.retain(|&position| self.holds(position));
        let mut coefficients = take(&self.domain, &mut self.sums, &terms);
        self.content_removals += u64::from(self.domain.shrink(&mut coefficients)?);
        for (position, coefficient) in terms.into_iter().zip(coefficients) {
            self.sums[position as usize] = coefficient;
        }
        Ok(())
    }

    /// Empties the accumulator into a normalised polynomial, whose terms `sort` puts in order.
    pub fn finish(&mut self, sort: impl FnOnce(&mut [u32])) -> Result<Option<PlacedTerms<D>>> {
        self.fresh.clear();
        self.apply_scales()?;
        let mut terms = Vec::new();
        while let Some(position) = self.positions.pop() {
            if replace(&mut self.in_use[position as usize], false) && self.holds(position) {
                terms.push(position);
            }
        }
        if terms.is_empty() {
            return Ok(None);
        }
        sort(&mut terms);
        let mut coefficients = take(&self.domain, &mut self.sums, &terms);
        self.content_removals += u64::from(self.domain.normalise(&mut coefficients)?);
        Ok(Some((terms, coefficients)))
    }
}

/// The sums at `positions`, which become zero.
fn take<D: Domain>(
    domain: &D,
    sums: &mut [D::Coefficient],
    positions: &[u32],
) -> Vec<D::Coefficient> {
    positions.iter().map(|&position| replace(&mut sums[position as usize], domain.zero())).collect()
}

/// Lets the threads work on the sums at `positions`. A share comes with its place among those.
fn in_shares<D: Domain>(
    domain: &D,
    sums: &mut [D::Coefficient],
    positions: &[u32],
    context: &Context,
    work: impl Fn(usize, &mut [D::Coefficient]) -> Result<()> + Sync,
) -> Result<()> {
    let mut taken = take(domain, sums, positions);
    let shares = taken.chunks_mut(SHARE.len()).enumerate();
    context.map(shares, |(index, share)| work(index * SHARE.len(), share))?;
    positions.iter().zip(taken).for_each(|(&position, sum)| sums[position as usize] = sum);
    Ok(())
}

/// The positions and coefficients of a non-zero polynomial.
pub type PlacedTerms<D> = (Vec<u32>, Vec<<D as Domain>::Coefficient>);
