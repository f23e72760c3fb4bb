//! Terms that list only their own variables.
//!
//! A [`Poly`] holds an exponent for every variable in every term, which suits tens of variables but
//! not thousands. A [`TermCollector`] gathers terms in any order, and makes a polynomial of whichever
//! form is the smaller.

use std::cmp::{Ordering, Reverse};

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::context::Context;
use crate::poly::{Poly, checked_exponent};
use crate::syntax::tree::Arithmetic::{Add, Multiply};
use crate::value::{Number, Polynomial, Result, Terms, Var};

/// Up to this many variables, every term holds all exponents.
pub const FEW_VARIABLES: usize = 64;
/// How many terms a collector takes before it adds up the like ones.
const BATCH: usize = 1 << 15;

/// The position of a variable, and its exponent, which is not 0.
pub type Power = (u32, u32);

/// Terms whose powers ascend by position.
#[derive(Default)]
pub struct Scattered {
    /// Where the powers of each term end.
    ends: Vec<usize>,
    powers: Vec<Power>,
    pub coefficients: Vec<Number>,
}

/// The lexicographic order, in which position 0 is the most significant.
pub fn lexicographic<P: Ord>(
    a: impl Iterator<Item = (P, u32)>,
    b: impl Iterator<Item = (P, u32)>,
) -> Ordering {
    let key = |(position, exponent)| (Reverse(position), exponent);
    a.map(key).cmp(b.map(key))
}

impl Scattered {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn powers(&self, term: usize) -> &[Power] {
        &self.powers[term.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[term]]
    }

    fn end_term(&mut self, coefficient: Number) {
        self.ends.push(self.powers.len());
        self.coefficients.push(coefficient);
    }

    /// The same terms with all `nvars` exponents. They must descend strictly.
    pub fn spread(&self, nvars: usize) -> Poly<Number> {
        let mut exponents = vec![0; nvars * self.len()];
        for term in 0..self.len() {
            for &(position, exponent) in self.powers(term) {
                exponents[term * nvars + position as usize] = exponent;
            }
        }
        Poly::from_sorted(nvars, exponents, self.coefficients.clone())
    }

    /// The terms in descending order, with like ones added up in the order in which they came.
    fn sorted(&self, context: &Context) -> Result<Self> {
        let powers = |term: usize| self.powers(term).iter().copied();
        let terms = (0..self.len()).sorted_by(|&a, &b| lexicographic(powers(b), powers(a)));
        let mut sum = Self::default();
        for like in terms.as_slice().chunk_by(|&a, &b| self.powers(a) == self.powers(b)) {
            context.check()?;
            let add =
                |total, &i: &usize| Number::apply(Add, &total, &self.coefficients[i], context);
            let total = like[1..].iter().try_fold(self.coefficients[like[0]].clone(), add)?;
            if let Some(total) = total.surviving() {
                sum.powers.extend(powers(like[0]));
                sum.end_term(total);
            }
        }
        Ok(sum)
    }

    /// Gives each variable a new position. Those that come together in a term are multiplied.
    fn moved(&self, targets: &[u32]) -> Result<Self> {
        let (mut moved, mut powers) = (Self::default(), Vec::new());
        for term in 0..self.len() {
            powers.clear();
            powers.extend(self.powers(term).iter().map(|&(v, e)| (targets[v as usize], e)));
            powers.sort_unstable();
            for like in powers.chunk_by(|a, b| a.0 == b.0) {
                let exponent = checked_exponent(like.iter().map(|p| u64::from(p.1)).sum())?;
                moved.powers.push((like[0].0, exponent));
            }
            moved.end_term(self.coefficients[term].clone());
        }
        Ok(moved)
    }
}

/// Adds up terms that come in any order, in time n log n and with little more memory than the sum.
pub struct TermCollector<'a> {
    context: &'a Context,
    vars: Vec<Var>,
    positions: FxHashMap<Var, u32>,
    /// As they came: a term's powers are in any order, and may repeat a variable.
    batch: Scattered,
    /// The sums of earlier batches, each at least twice as long as the next.
    sums: Vec<Polynomial>,
    batch_size: usize,
}

impl<'a> TermCollector<'a> {
    pub fn new(context: &'a Context) -> Self {
        let (vars, positions, batch, sums) = Default::default();
        Self { context, vars, positions, batch, sums, batch_size: BATCH }
    }

    /// Adds a term. Its powers may repeat a variable, or have the exponent 0.
    pub fn push<'v>(
        &mut self,
        powers: impl IntoIterator<Item = (&'v Var, u32)>,
        coefficient: Number,
    ) -> Result<()> {
        if self.batch.len() >= self.batch_size {
            let mut sum = self.take_batch()?;
            while let Some(last) = self.sums.pop_if(|last| last.len() < 2 * sum.len()) {
                sum = Polynomial::apply(Add, &last, &sum, self.context)?;
            }
            self.sums.push(sum);
        }
        for (var, exponent) in powers.into_iter().filter(|power| power.1 > 0) {
            let position = self.positions.get(var).copied().unwrap_or_else(|| {
                self.positions.insert(var.clone(), self.vars.len() as u32);
                self.vars.push(var.clone());
                self.vars.len() as u32 - 1
            });
            self.batch.powers.push((position, exponent));
        }
        self.batch.end_term(coefficient);
        Ok(())
    }

    /// Adds the product of `f` and a term.
    pub fn push_multiple(
        &mut self,
        f: &Polynomial,
        powers: &[(&Var, u32)],
        factor: &Number,
    ) -> Result<()> {
        self.context.check()?;
        (0..f.len()).try_for_each(|term| {
            let coefficient = Number::apply(Multiply, &f.coefficient(term), factor, self.context)?;
            self.push(f.powers(term).chain(powers.iter().copied()), coefficient)
        })
    }

    /// `a` plus `sign` times `b`, in one batch.
    pub fn combine(
        a: &Polynomial,
        sign: i64,
        b: &Polynomial,
        context: &'a Context,
    ) -> Result<Polynomial> {
        let mut collector = Self { batch_size: usize::MAX, ..Self::new(context) };
        collector.push_multiple(a, &[], &Number::ONE)?;
        collector.push_multiple(b, &[], &sign.into())?;
        collector.finish()
    }

    pub fn finish(mut self) -> Result<Polynomial> {
        let last = self.take_batch()?;
        let add = |sum, earlier| Polynomial::apply(Add, &earlier, &sum, self.context);
        self.sums.into_iter().rev().try_fold(last, add)
    }

    fn take_batch(&mut self) -> Result<Polynomial> {
        let (batch, vars) = (std::mem::take(&mut self.batch), std::mem::take(&mut self.vars));
        self.positions.clear();
        let mut ranks = vec![0; vars.len()];
        let by_rank = (0..vars.len()).sorted_by_key(|&v| &vars[v]).collect_vec();
        by_rank.iter().zip(0..).for_each(|(&v, rank)| ranks[v] = rank);
        let mut sum = batch.moved(&ranks)?.sorted(self.context)?;
        // Variables may have cancelled.
        let mut positions = vec![None; vars.len()];
        sum.powers.iter().for_each(|power| positions[power.0 as usize] = Some(0));
        let mut used = Vec::new();
        for (position, &v) in positions.iter_mut().zip(&by_rank).filter(|pair| pair.0.is_some()) {
            *position = Some(used.len() as u32);
            used.push(vars[v].clone());
        }
        sum.powers.iter_mut().for_each(|power| power.0 = positions[power.0 as usize].unwrap_or(0));
        let is_thin = used.len() > FEW_VARIABLES && 8 * sum.powers.len() < used.len() * sum.len();
        Ok(match is_thin {
            true => Polynomial::scattered(used, sum),
            false => Polynomial::new(&used, Terms::General(sum.spread(used.len()))),
        })
    }
}
