//! The monomials of a polynomial, those among them that can lead, and its Newton polytope.

use itertools::Itertools;

use super::MainExponents;
use super::cone::Cone;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Generator, checked_exponent, divides};

/// The monomials of a polynomial in descending lexicographic order, so each precedes its divisors.
#[derive(Clone, PartialEq)]
pub struct Support(pub(super) Vec<MainExponents>);

/// The variables that occur in a monomial.
pub(super) fn variables(monomial: &[u32]) -> impl Iterator<Item = usize> {
    monomial.iter().positions(|&exponent| exponent > 0)
}

impl Support {
    /// That of `f` in its first `nvars` variables.
    pub fn of(f: &Generator, nvars: usize) -> Self {
        Self(f.monomials().map(|exponents| &exponents[..nvars]).dedup().map(Vec::from).collect())
    }

    /// Those of the non-zero polynomials, each without the monomials that divide another. These
    /// never lead (lemma 2.2.3), and whatever outweighs the multiple outweighs them too.
    pub fn pruned(polynomials: &[Generator], nvars: usize, context: &Context) -> Result<Vec<Self>> {
        let supports = polynomials.iter().filter(|f| !f.is_zero()).map(|f| Self::of(f, nvars));
        supports.map(|support| support.without_divisors(context)).collect()
    }

    fn without_divisors(self, context: &Context) -> Result<Self> {
        let mut kept: Vec<MainExponents> = Vec::new();
        for monomial in self.0 {
            context.check()?;
            if !kept.iter().any(|multiple| divides(&monomial, multiple)) {
                kept.push(monomial);
            }
        }
        Ok(Self(kept))
    }

    /// The monomials that lead under some order: the vertices of the affine Newton polyhedron.
    pub fn head_candidates(self, context: &Context) -> Result<Vec<MainExponents>> {
        self.without_divisors(context)?.leaders(context)
    }

    /// The monomials that outweigh all others under some positive weights.
    pub(super) fn leaders(&self, context: &Context) -> Result<Vec<MainExponents>> {
        let positive = Cone::positive(self.0.first().map_or(0, Vec::len));
        let mut leaders = Vec::new();
        for monomial in &self.0 {
            if positive.leading(monomial, &self.0, context)?.is_some() {
                leaders.push(monomial.clone());
            }
        }
        Ok(leaders)
    }

    /// The vertices of the Newton polytope. Once the polynomial is homogenised, positive weights
    /// find them all (corollary 3.2.5).
    pub fn vertices(&self, context: &Context) -> Result<Vec<MainExponents>> {
        let degree = |monomial: &MainExponents| monomial.iter().map(|&e| u64::from(e)).sum::<u64>();
        let top = self.0.iter().map(degree).max().unwrap_or(0);
        let homogenised =
            |m: &MainExponents| Ok([&m[..], &[checked_exponent(top - degree(m))?]].concat());
        let homogeneous = Self(self.0.iter().map(homogenised).collect::<Result<_>>()?);
        let mut vertices = homogeneous.leaders(context)?;
        vertices.iter_mut().for_each(|vertex| vertex.truncate(vertex.len() - 1));
        Ok(vertices)
    }
}
