//! The minimal primes of an ideal.
//!
//! A case is split whenever a member of its ideal factors. One that does not split so is parted
//! into its contraction from a field of independent variables and the rest ([GTZ88]). The
//! `primality` module decides on the contraction.
//!
//! Invariant: each minimal prime contains the ideal of some case and none of its `nonzero` list.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::extension::Extension;
use super::factors::Choice;
use super::primality::Verdict;
use super::{Ideal, Ideals};
use crate::context::{Random, seeded_by};
use crate::error::Result;
use crate::poly::Generator;

/// Longer members of a basis are not worth trying to factor.
const MAX_FACTORED_TERMS: usize = 400;

/// The bases of so many waiting cases are computed side by side.
const CASES_AT_ONCE: usize = 64;

/// When a part is not split further.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Prime,
    Radical,
}

/// An ideal plus more generators, whose basis is computed only when the case is nearly due.
struct PendingIdeal<'a> {
    ideal: Ideal<'a>,
    more: Vec<Generator>,
    nonzero: Vec<Generator>,
    /// How many polynomials are known to generate the sum.
    generators: usize,
    /// A polynomial by which the sum is still to be saturated.
    divisor: Option<Generator>,
}

impl<'a> PendingIdeal<'a> {
    fn new(ideal: Ideal<'a>, more: Vec<Generator>, nonzero: Vec<Generator>) -> Self {
        Self { generators: ideal.basis.len() + more.len(), ideal, more, nonzero, divisor: None }
    }
}

struct PrimeSearch<'a> {
    ring: Ideals<'a>,
    cases: Vec<PendingIdeal<'a>>,
    primes: Vec<Ideal<'a>>,
    irreducible: FxHashSet<Generator>,
    /// By Krull's theorem, no minimal prime has a lower dimension.
    least_dimension: usize,
    goal: Goal,
    random: Random,
}

impl<'a> Ideals<'a> {
    /// The minimal primes over some generators, by descending dimension; none for the unit ideal.
    pub fn minimal_primes(&self, generators: &[Generator]) -> Result<Vec<Ideal<'a>>> {
        if self.field.is_prime_field()
            && let Some(primes) = self.primes_by_shape(&self.non_zero(generators))?
        {
            return Ok(primes);
        }
        let lists = self.factor_lists(generators)?;
        if let [factors] = &lists[..]
            && (self.characteristic().is_zero() || self.field.tower().is_empty())
        {
            return factors.iter().map(|f| self.ideal(std::slice::from_ref(f))).collect();
        }
        if self.field.is_prime_field() {
            return self.parts_by_factors(lists, Goal::Prime);
        }
        let codimension = lists.len() + self.field.tower().len();
        let flat = &self.flattened();
        let case = |Choice { generators, nonzero }| {
            PendingIdeal::new(
                self.of(flat).with_basis(Vec::new()),
                self.with_defining_polynomials(&generators),
                nonzero,
            )
        };
        let cases = self.choices(lists)?.into_iter().rev().map(case).collect();
        let primes = self.of(flat).search(cases, codimension, Goal::Prime)?;
        primes
            .iter()
            .map(|prime| self.extended(prime))
            .filter_ok(|prime| !prime.is_unit())
            .collect()
    }

    /// The parts of an ideal over Q or GF(p), from the `lists` of its generators' factors.
    pub(super) fn parts_by_factors(
        &self,
        lists: Vec<Vec<Generator>>,
        goal: Goal,
    ) -> Result<Vec<Ideal<'a>>> {
        let codimension = lists.len();
        let case = |Choice { generators, nonzero }| {
            PendingIdeal::new(self.with_basis(Vec::new()), generators, nonzero)
        };
        self.search(self.choices(lists)?.into_iter().rev().map(case).collect(), codimension, goal)
    }

    /// The minimal primes of `f = a*x + b` and the `rest`, which is free of that `variable`. On each component of
    /// the rest, `f` gives a graph where `a` is not zero.
    pub(super) fn primes_with(
        &self,
        f: &Generator,
        variable: usize,
        rest: &[Generator],
    ) -> Result<Vec<Ideal<'a>>> {
        let ([b, a], mut found) = ([0, 1].map(|e| f.coefficient_of(variable, e)), Vec::new());
        let factors = self.factors(&a)?;
        for prime in self.minimal_primes(rest)? {
            let codimension = self.nvars() - prime.dimension()?.unwrap_or(0) + 1;
            let mut graph = prime.plus(std::slice::from_ref(f))?;
            if !prime.contains_all(std::slice::from_ref(&a))? {
                for (factor, _) in &factors {
                    graph = graph.saturation_by(factor)?;
                }
                found.push(graph);
            }
            let case = |(g, _): &(Generator, u32)| {
                PendingIdeal::new(prime.clone(), vec![g.clone(), b.clone()], Vec::new())
            };
            found.extend(self.search(
                factors.iter().map(case).collect(),
                codimension,
                Goal::Prime,
            )?);
        }
        minimal_among(found)
    }

    /// The minimal primes of the cases, of which none has a codimension above this one.
    fn search(
        &self,
        cases: Vec<PendingIdeal<'a>>,
        codimension: usize,
        goal: Goal,
    ) -> Result<Vec<Ideal<'a>>> {
        let mut search = PrimeSearch {
            ring: *self,
            goal,
            random: seeded_by(&cases.first().map(|case| (&case.ideal.basis, &case.more))),
            cases,
            primes: Vec::new(),
            irreducible: FxHashSet::default(),
            least_dimension: self.nvars().saturating_sub(codimension),
        };
        while let Some(case) = search.next_case()? {
            search.examine(case)?;
        }
        minimal_among(search.primes)
    }
}

/// The primes that hold no other one, each once and by descending dimension.
fn minimal_among(primes: Vec<Ideal>) -> Result<Vec<Ideal>> {
    let sized = primes.into_iter().map(|prime| Ok((prime.dimension()?, prime)));
    let mut minimal = Vec::new();
    for (_, prime) in sized.collect::<Result<Vec<_>>>()?.into_iter().sorted_by(|a, b| b.0.cmp(&a.0))
    {
        if !prime.includes_any(&minimal)? {
            minimal.push(prime);
        }
    }
    Ok(minimal)
}

impl Ideal<'_> {
    /// The minimal primes, by descending dimension; none for the unit ideal.
    pub fn minimal_primes(&self) -> Result<Vec<Self>> {
        if !self.ring.field.is_prime_field() {
            return self.ring.minimal_primes(&self.basis);
        }
        self.minimal_primes_without(&[])
    }

    /// Over Q or GF(p), primes over the ideal, among which are all minimal ones that hold none of the irreducible
    /// polynomials `nonzero`.
    pub fn minimal_primes_without(&self, nonzero: &[Generator]) -> Result<Vec<Self>> {
        let whole = PendingIdeal::new(self.clone(), Vec::new(), nonzero.to_vec());
        self.ring.search(vec![whole], self.basis.len(), Goal::Prime)
    }

    /// Radical ideals whose intersection is the radical of this one, which so many polynomials generate
    /// over Q or GF(p).
    pub(super) fn radical_parts(&self, generators: usize) -> Result<Vec<Self>> {
        let whole = PendingIdeal::new(self.clone(), Vec::new(), Vec::new());
        self.ring.search(vec![whole], generators.min(self.basis.len()), Goal::Radical)
    }

    fn includes_any(&self, others: &[Self]) -> Result<bool> {
        others
            .iter()
            .map(|other| self.includes(other))
            .find(|found| *found != Ok(false))
            .unwrap_or(Ok(false))
    }
}

impl<'a> PrimeSearch<'a> {
    /// The newest case, with all its generators in its ideal.
    fn next_case(&mut self) -> Result<Option<PendingIdeal<'a>>> {
        let waiting = self.cases.iter_mut().rev().take(CASES_AT_ONCE);
        let waiting = waiting.take_while(|case| !case.more.is_empty()).collect_vec();
        let sums = waiting.iter().map(|case| (&case.ideal, &case.more)).collect_vec();
        let sums = self.ring.branches(&"sum", &sums, |(ideal, more)| ideal.plus(more))?;
        for (case, sum) in waiting.into_iter().zip(sums) {
            (case.ideal, case.more) = (sum, Vec::new());
        }
        Ok(self.cases.pop())
    }

    fn examine(
        &mut self,
        PendingIdeal { mut ideal, mut nonzero, mut generators, divisor, .. }: PendingIdeal<'a>,
    ) -> Result<()> {
        if let Some(divisor) = divisor {
            if ideal.contains_any(&nonzero)? {
                return Ok(());
            }
            ideal = ideal.saturation_by(&divisor)?;
            generators = ideal.basis.len();
        }
        if ideal.dimension()?.is_none_or(|dimension| dimension < self.least_dimension)
            || ideal.contains_any(&nonzero)?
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
        if self.goal == Goal::Prime
            && ideal.dimension()? > Some(0)
            && ideal.is_complete_intersection(generators)?
            && ideal.has_irreducible_slices()?
        {
            self.primes.push(ideal);
            return Ok(());
        }
        let variables = ideal.dependent_variables()?;
        let meets = |monomial: &[u32]| variables.iter().any(|&v| monomial[v] > 0);
        if ideal.basis.iter().all(|g| g.monomials().all(meets)) {
            // A coordinate subspace of the full dimension is a component.
            self.take_off(&ideal, self.ring.of_variables(variables.iter().copied()), &nonzero);
            return Ok(());
        }
        let extension = Extension::simplest(&ideal)?;
        if self.split_by_factoring(&ideal, extension.basis().collect(), &nonzero)? {
            return Ok(());
        }
        let (whole, before) = (ideal.clone(), (self.cases.len(), nonzero.len()));
        let mut contracted = ideal;
        for denominator in extension.denominators()? {
            let saturated = contracted.saturation_by(&denominator)?;
            if !nonzero.contains(&denominator) && saturated != contracted {
                self.cases.push(PendingIdeal::new(
                    contracted,
                    vec![denominator.clone()],
                    nonzero.clone(),
                ));
            }
            contracted = saturated;
            nonzero.push(denominator);
        }
        if contracted != whole && contracted.basis.iter().all(|g| g.total_degree() == 1) {
            // The cases of the denominators would each cut a needless hypersurface out of this linear space.
            self.cases.truncate(before.0);
            self.take_off(&whole, contracted, &nonzero[..before.1]);
            return Ok(());
        }
        if self.goal == Goal::Radical && extension.is_reduced(&mut self.random)? {
            self.primes.push(contracted);
            return Ok(());
        }
        match extension.verdict(&contracted, &mut self.random)? {
            Verdict::Splits(factors) => self.branch(&contracted, factors, &nonzero),
            Verdict::Prime => self.primes.push(contracted),
        }
        Ok(())
    }

    /// Records a `prime` that holds the ideal, and saturates it away: there is a case for each of its generators,
    /// which is the first that does not vanish.
    fn take_off(&mut self, ideal: &Ideal<'a>, prime: Ideal<'a>, nonzero: &[Generator]) {
        for (index, g) in prime.basis.iter().enumerate().rev() {
            let nonzero = [nonzero, std::slice::from_ref(g)].concat();
            let case = PendingIdeal::new(ideal.clone(), prime.basis[..index].to_vec(), nonzero);
            self.cases.push(PendingIdeal { divisor: Some(g.clone()), ..case });
        }
        self.primes.push(prime);
    }

    fn is_irreducible(&self, f: &Generator) -> bool {
        f.total_degree() == 1 || self.irreducible.contains(f)
    }

    /// One case for each factor of a member of the ideal, in which the earlier ones do not vanish.
    fn branch(&mut self, ideal: &Ideal<'a>, mut factors: Vec<Generator>, nonzero: &[Generator]) {
        factors.retain(|factor| !nonzero.contains(factor));
        for (index, factor) in factors.iter().enumerate().rev() {
            let nonzero = [nonzero, &factors[..index]].concat();
            self.cases.push(PendingIdeal::new(ideal.clone(), vec![factor.clone()], nonzero));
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
            self.cases.push(PendingIdeal::new(ideal.clone(), more, nonzero.to_vec()));
        } else {
            self.branch(ideal, fewest.clone(), nonzero);
        }
        Ok(true)
    }
}
