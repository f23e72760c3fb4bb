//! Minimal primes that the shape of the generators shows, with no basis over Q of their whole ideal.

use itertools::Itertools;

use super::{Ideal, Ideals, Staircase};
use crate::error::Result;
use crate::poly::{Field, Generator, Poly};

impl<'a> Ideals<'a> {
    /// The ideal of some variables, which are given in ascending order.
    pub(super) fn of_variables(
        &self,
        variables: impl DoubleEndedIterator<Item = usize>,
    ) -> Ideal<'a> {
        self.with_basis(variables.rev().map(|v| self.variable(v)).collect())
    }

    /// The minimal primes of non-zero generators over Q or GF(p), if their shape tells.
    pub(super) fn primes_by_shape(
        &self,
        generators: &[Generator],
    ) -> Result<Option<Vec<Ideal<'a>>>> {
        debug_assert!(self.field.is_prime_field());
        if generators.iter().all(|f| f.len() == 1) {
            let monomials = generators.iter().map(|f| f.exponents(0)).collect();
            let covers = Staircase { generators: monomials, nvars: self.nvars() }
                .minimal_primes(self.context)?;
            let covers = covers.into_iter().sorted_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            return Ok(Some(covers.map(|cover| self.of_variables(cover.into_iter())).collect()));
        }
        let (mut rest, mut definitions) = (generators.to_vec(), Vec::new());
        while let Some(place) = defining_generator(&rest, self.nvars()) {
            definitions.push(rest.remove(place));
        }
        if definitions.is_empty() {
            if generators.len() > 1
                && let Some((place, variable)) = linear_in_own_variable(generators, self.nvars())
            {
                return self.primes_with(&rest.remove(place), variable, &rest).map(Some);
            }
            return Ok(self.origin_alone(generators)?.map(|origin| vec![origin]));
        }
        // The variety is the graph of a map on that of the rest, and has the same components.
        let primes = self.minimal_primes(&rest)?;
        self.context.map(primes, |prime| prime.plus(&definitions)).map(Some)
    }

    /// The ideal of all variables, if one prime shows that forms over Q vanish only at the origin. Their multiples
    /// of some degree then have full rank modulo that prime, and so over Q.
    pub(super) fn origin_alone(&self, generators: &[Generator]) -> Result<Option<Ideal<'a>>> {
        let may_be = self.field == Field::Rationals
            && generators.len() >= self.nvars().max(1)
            && generators.iter().all(|f| !f.is_constant() && self.is_homogeneous(f));
        let image = &self.probe(generators);
        let is_finite = may_be && self.of(image).ideal(generators)?.dimension()? == Some(0);
        Ok(is_finite.then(|| self.of_variables(0..self.nvars())))
    }
}

/// The place of a generator with a term of degree 1, whose variable is in no other term of any generator.
fn defining_generator(generators: &[Generator], nvars: usize) -> Option<usize> {
    let mut terms_with = vec![0; nvars];
    for monomial in generators.iter().flat_map(Poly::monomials) {
        monomial.iter().positions(|&e| e > 0).for_each(|v| terms_with[v] += 1);
    }
    let is_own = |monomial: &[u32]| {
        let variable = monomial.iter().positions(|&e| e > 0).exactly_one();
        variable.is_ok_and(|v| monomial[v] == 1 && terms_with[v] == 1)
    };
    generators.iter().position(|f| f.monomials().any(is_own))
}

/// The place of a generator, and a variable in which it has the degree 1 and which no other holds.
fn linear_in_own_variable(generators: &[Generator], nvars: usize) -> Option<(usize, usize)> {
    let degrees = generators.iter().map(Poly::degrees).collect_vec();
    let holder = |v: usize| {
        let place = degrees.iter().positions(|own| own[v] > 0).exactly_one().ok()?;
        (degrees[place][v] == 1).then_some((place, v))
    };
    (0..nvars)
        .filter_map(holder)
        .min_by_key(|&(place, v)| generators[place].coefficient_of(v, 1).len())
}
