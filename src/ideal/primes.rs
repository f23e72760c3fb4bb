//! The minimal primes of an ideal.
//!
//! A case is split whenever a member of its ideal factors. One that does not split so is parted
//! into its contraction from a field of independent variables and the rest ([GTZ88]). The
//! contraction is prime if some linear form has an irreducible minimal polynomial of full degree,
//! and splits if one has a reducible one. Such a polynomial is first found at a random value of the
//! independent variables: that is cheap, and irreducibility there proves irreducibility.
//!
//! Invariant: each minimal prime contains the ideal of some case and none of its `nonzero` list.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::extension::Extension;
use super::{Ideal, Ideals};
use crate::arith::{Integer, Integers};
use crate::context::{Random, seeded_by};
use crate::error::{Error, Result};
use crate::poly::{Generator, Poly};

/// Longer members of a basis are not worth trying to factor.
const MAX_FACTORED_TERMS: usize = 400;
/// In positive characteristic no linear form may decide; this many are tried.
const MAX_FORMS: usize = 40;

/// An ideal plus more generators, whose basis is computed only when the case is taken up.
struct Case<'a> {
    ideal: Ideal<'a>,
    more: Vec<Generator>,
    nonzero: Vec<Generator>,
}

struct Search<'a> {
    ring: Ideals<'a>,
    cases: Vec<Case<'a>>,
    primes: Vec<Ideal<'a>>,
    irreducible: FxHashSet<Generator>,
    /// By Krull's theorem, no minimal prime has a lower dimension.
    least_dimension: usize,
    random: Random,
}

impl<'a> Ideal<'a> {
    /// The minimal primes, by descending dimension; none for the unit ideal.
    pub fn minimal_primes(&self) -> Result<Vec<Self>> {
        if self.ring.field.parameters() > 0 {
            let flat = &self.ring.flattened();
            let primes = self.ring.of(flat).ideal(&self.basis)?.minimal_primes()?;
            let extended = primes.iter().map(|prime| self.ring.ideal(&prime.basis));
            return extended.filter_ok(|prime| !prime.is_unit()).collect();
        }
        let mut search = Search {
            ring: self.ring,
            cases: vec![Case { ideal: self.clone(), more: Vec::new(), nonzero: Vec::new() }],
            primes: Vec::new(),
            irreducible: FxHashSet::default(),
            least_dimension: self.ring.nvars().saturating_sub(self.basis.len()),
            random: seeded_by(&self.basis),
        };
        while let Some(Case { ideal, more, nonzero }) = search.cases.pop() {
            search.examine(if more.is_empty() { ideal } else { ideal.plus(&more)? }, nonzero)?;
        }
        let sized = search.primes.into_iter().map(|prime| Ok((prime.dimension()?, prime)));
        let mut minimal: Vec<Self> = Vec::new();
        for (_, prime) in
            sized.collect::<Result<Vec<_>>>()?.into_iter().sorted_by(|a, b| b.0.cmp(&a.0))
        {
            if !prime.includes_any(&minimal)? {
                minimal.push(prime);
            }
        }
        Ok(minimal)
    }

    fn includes_any(&self, others: &[Self]) -> Result<bool> {
        others
            .iter()
            .map(|other| self.includes(other))
            .find(|found| *found != Ok(false))
            .unwrap_or(Ok(false))
    }
}

impl<'a> Search<'a> {
    fn examine(&mut self, ideal: Ideal<'a>, mut nonzero: Vec<Generator>) -> Result<()> {
        if ideal.dimension()?.is_none_or(|dimension| dimension < self.least_dimension)
            || !nonzero.is_empty() && ideal.remainders(&nonzero)?.iter().any(Poly::is_zero)
            || ideal.includes_any(&self.primes)?
        {
            return Ok(());
        }
        if self.split_by_factoring(&ideal, ideal.basis.clone(), &nonzero)? {
            return Ok(());
        }
        if ideal.basis.iter().filter(|g| g.total_degree() > 1).count() <= 1
            && ideal.basis.iter().all(|g| self.is_irreducible(g))
        {
            // A hypersurface in a linear subspace.
            self.primes.push(ideal);
            return Ok(());
        }
        let extension = Extension::simplest(&ideal)?;
        if self.split_by_factoring(&ideal, extension.basis().collect(), &nonzero)? {
            return Ok(());
        }
        let mut contracted = ideal;
        for denominator in extension.denominators()? {
            let saturated = contracted.saturation_by(&denominator)?;
            if !nonzero.contains(&denominator) && saturated != contracted {
                self.cases.push(Case {
                    ideal: contracted,
                    more: vec![denominator.clone()],
                    nonzero: nonzero.clone(),
                });
            }
            contracted = saturated;
            nonzero.push(denominator);
        }
        match self.splitting_factors(&contracted, &extension)? {
            Some(factors) => self.branch(&contracted, factors, &nonzero),
            None => self.primes.push(contracted),
        }
        Ok(())
    }

    fn is_irreducible(&self, f: &Generator) -> bool {
        f.total_degree() == 1 || self.irreducible.contains(f)
    }

    /// One case for each factor of a member of the ideal, in which the earlier ones do not vanish.
    fn branch(&mut self, ideal: &Ideal<'a>, mut factors: Vec<Generator>, nonzero: &[Generator]) {
        factors.retain(|factor| !nonzero.contains(factor));
        for (index, factor) in factors.iter().enumerate().rev() {
            let nonzero = [nonzero, &factors[..index]].concat();
            self.cases.push(Case { ideal: ideal.clone(), more: vec![factor.clone()], nonzero });
        }
    }

    /// Branches if a member of a reduced basis factors. None of its factors lies in the ideal.
    fn split_by_factoring(
        &mut self,
        ideal: &Ideal<'a>,
        members: Vec<Generator>,
        nonzero: &[Generator],
    ) -> Result<bool> {
        let mut choices = Vec::new();
        for member in members.into_iter().filter(|g| g.len() <= MAX_FACTORED_TERMS) {
            if self.is_irreducible(&member) {
                continue;
            }
            let factors = self.ring.factors(&member)?;
            if let [(_, 1)] = factors[..] {
                self.irreducible.insert(member);
            } else {
                choices.push(
                    factors
                        .into_iter()
                        .map(|pair| pair.0)
                        .filter(|f| !nonzero.contains(f))
                        .collect_vec(),
                );
            }
        }
        let Some(fewest) = choices.iter().min_by_key(|factors| factors.len()) else {
            return Ok(false);
        };
        if fewest.len() == 1 {
            // No choice is involved, so all such factors join at once.
            let more = choices.into_iter().filter(|factors| factors.len() == 1).concat();
            self.cases.push(Case { ideal: ideal.clone(), more, nonzero: nonzero.to_vec() });
        } else {
            self.branch(ideal, fewest.clone(), nonzero);
        }
        Ok(true)
    }

    /// Polynomials outside a contracted ideal whose product lies in its radical; `None` if it is
    /// prime.
    fn splitting_factors(
        &mut self,
        contracted: &Ideal<'a>,
        extension: &Extension,
    ) -> Result<Option<Vec<Generator>>> {
        let (count, context) = (extension.dependent().len(), self.ring.context);
        for attempt in (0..).take_while(|_| !extension.degree.is_one()) {
            if attempt == count + MAX_FORMS && !self.ring.characteristic().is_zero() {
                return Err(Error::NoPrimitiveElement);
            }
            // First the variables, the last one first; they reveal any multiplicity.
            let range = 2 + attempt.saturating_sub(count).pow(2) as i64;
            let coefficient = |v| {
                if attempt < count {
                    i64::from(v + attempt + 1 == count)
                } else {
                    self.random.i64(-range..=range)
                }
            };
            let form = (0..count).map(coefficient).map(Integer::from).collect_vec();
            if let Some((algebra, variable)) =
                extension.specialised(&form, 50 * range, &mut self.random)?
            {
                let minimal = Poly::from_dense(
                    1,
                    0,
                    &algebra.minimal_polynomial(variable, context)?,
                    &Integers,
                );
                match &self.ring.factors(&minimal)?[..] {
                    [(factor, 1)] if extension.degree == factor.degree(0).into() => break,
                    [(_, 1)] => continue,
                    factors if extension.is_over_constants() => {
                        let dense: Vec<_> =
                            factors.iter().map(|(f, _)| f.to_dense(0, &Integers)).try_collect()?;
                        return algebra.normal_forms(&dense, variable, context).map(Some);
                    }
                    _ => {}
                }
            }
            match &extension.minimal_factors(contracted, &form)?[..] {
                [(_, degree, 1)] if extension.degree == (*degree).into() => break,
                [(_, _, 1)] => {}
                factors => {
                    return Ok(Some(factors.iter().map(|factor| factor.0.clone()).collect()));
                }
            }
        }
        Ok(None)
    }
}
