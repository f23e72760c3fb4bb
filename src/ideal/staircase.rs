//! A monomial ideal: its minimal primes, and the standard monomials, which no generator divides.
//!
//! Both listing and counting slice the staircase along the first variable. The slice only changes
//! at an exponent that some generator has, which lets counting skip long stretches.

use itertools::Itertools;
use smallvec::SmallVec;

use crate::arith::Integer;
use crate::context::Context;
use crate::error::Result;

type StandardMonomial = SmallVec<[u32; 8]>;

/// The monomial ideal with these generators.
pub struct Staircase<'a> {
    pub generators: Vec<&'a [u32]>,
    pub nvars: usize,
}

impl Staircase<'_> {
    pub fn is_unit_ideal(&self) -> bool {
        self.generators.iter().any(|generator| generator.iter().all(|&e| e == 0))
    }

    /// A variable none of whose positive powers is a generator.
    pub fn unbounded_variable(&self) -> Option<usize> {
        let is_power = |generator: &[u32], v| generator.iter().positions(|&e| e > 0).eq([v]);
        (0..self.nvars).find(|&v| !self.generators.iter().any(|generator| is_power(generator, v)))
    }

    /// The least sets of variables that meet each generator.
    pub fn minimal_primes(&self, context: &Context) -> Result<Vec<Vec<usize>>> {
        let mut covers: Vec<Vec<usize>> = vec![Vec::new()];
        for generator in &self.generators {
            let missed = covers
                .extract_if(.., |cover| cover.iter().all(|&v| generator[v] == 0))
                .collect_vec();
            let (kept, support) = (covers.len(), generator.iter().positions(|&e| e > 0));
            for (cover, v) in missed.iter().cartesian_product(support) {
                context.check()?;
                let larger = cover.iter().copied().merge([v]).collect_vec();
                if !covers[..kept].iter().any(|other| other.iter().all(|v| larger.contains(v))) {
                    covers.push(larger);
                }
            }
        }
        Ok(covers)
    }

    /// The stretches of the first exponent, each with its slice. There are finitely many monomials.
    fn slices(&self) -> impl Iterator<Item = (std::ops::Range<u32>, Self)> {
        let steps =
            self.generators.iter().map(|generator| generator[0]).chain([0]).sorted().dedup();
        steps.tuple_windows().map(|(low, high)| {
            let generators =
                self.generators.iter().filter(|g| g[0] <= low).map(|g| &g[1..]).collect();
            (low..high, Self { generators, nvars: self.nvars - 1 })
        })
    }

    /// The number of standard monomials, which is finite.
    pub fn count(&self, context: &Context) -> Result<Integer> {
        context.check()?;
        if self.is_unit_ideal() || self.nvars == 0 {
            return Ok(Integer::small((!self.is_unit_ideal()).into()));
        }
        self.slices()
            .map(|(stretch, slice)| Ok(slice.count(context)? * Integer::from(stretch.len())))
            .sum()
    }

    /// The greatest degree of a standard monomial, if there is any. They are finitely many.
    pub fn top_degree(&self, context: &Context) -> Result<Option<u64>> {
        context.spend(50 * (1 + self.generators.len() as u64))?;
        if self.is_unit_ideal() || self.nvars == 0 {
            return Ok((!self.is_unit_ideal()).then_some(0));
        }
        self.slices().try_fold(None, |top, (stretch, slice)| {
            Ok(top
                .max(slice.top_degree(context)?.map(|degree| degree + u64::from(stretch.end - 1))))
        })
    }

    /// The standard monomials, which are finitely many.
    pub fn list(&self, context: &Context) -> Result<Vec<StandardMonomial>> {
        if self.is_unit_ideal() || self.nvars == 0 {
            return Ok(vec![StandardMonomial::new(); (!self.is_unit_ideal()).into()]);
        }
        let mut monomials = Vec::new();
        for (stretch, slice) in self.slices() {
            for (tail, first) in slice.list(context)?.iter().cartesian_product(stretch) {
                context.check()?;
                monomials.push([first].iter().chain(tail).copied().collect());
            }
        }
        Ok(monomials)
    }
}
