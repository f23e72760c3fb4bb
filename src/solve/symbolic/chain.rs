//! The triangular chain of a prime ideal, and the search for the one with the best closed form.
//!
//! For each unknown that is not free, the chain has a member of the lex basis of least degree in that main variable. The
//! initial of such a link, its leading coefficient in the main variable, lies outside the ideal. So the generic points
//! of the component are the zeros of the chain ([ALM99], theorem 3.3).

use itertools::Itertools;

use super::expression::{ClosedForm, Generic};
use crate::arith::Integers;
use crate::error::Result;
use crate::parametric::{Condition, Space};
use crate::poly::{Generator, MonomialOrder, Ring};

/// Each further order of the unknowns gets three times the work of the first, and this much more.
const ORDER_WORK: u64 = 5_000_000;
/// The work that the search for a quadratic subfield may take, and the greatest degree at which it is tried.
const DESCENT_WORK: u64 = 150_000_000;
const MOST_DESCENDED: u32 = 16;

/// Where the coefficients lie: in the functions on an irreducible variety of parameters.
#[derive(Clone, Copy)]
pub(super) struct Ground<'a> {
    pub ring: &'a Ring,
    pub space: &'a Space,
    /// The basis of the variety.
    pub zero: &'a [Condition],
    /// Irreducible conditions that are known not to vanish. Dividing by them makes no further case.
    pub walls: &'a [Condition],
    /// Whether ideals have the parameters as variables, and hold `zero`. Otherwise that has only the relations of the roots.
    pub is_flat: bool,
}

pub(super) struct Chain {
    /// The unknown at each position, the greatest first. Those beyond the ring's are auxiliary.
    pub sequence: Vec<usize>,
    /// The lex basis, in ascending order.
    pub basis: Vec<Generator>,
    /// By ascending main variable, each with the position of that.
    pub links: Vec<(usize, Generator)>,
    /// The number of conditions, beside the walls, under which an initial vanishes.
    risks: usize,
}

impl Ground<'_> {
    /// The ring in which bases are computed, for this order of the unknowns.
    fn working(&self, order: MonomialOrder) -> Ring {
        let ring = self.ring.with_order(order);
        if self.is_flat { self.space.whole(&ring) } else { ring }
    }

    /// The ring of ideals in so many unknowns.
    pub fn graded(&self, unknowns: usize) -> Ring {
        let ring = self.working(MonomialOrder::grevlex(unknowns));
        ring.with_order(MonomialOrder::grevlex(ring.nvars()))
    }

    fn within<T>(&self, budget: u64, run: impl FnOnce(&Ground) -> Result<T>) -> Result<Option<T>> {
        self.space.within(budget, |space| run(&Ground { space, ..*self }))
    }

    /// The positions of the `generators` are those of the `sequence`.
    fn chain(&self, generators: &[Generator], sequence: Vec<usize>) -> Result<Chain> {
        let basis = self
            .space
            .ideals()
            .basis_in(&self.working(MonomialOrder::lex(sequence.len())), generators)?;
        let coefficients = (sequence.len()..sequence.len() + self.space.parameters()).collect_vec();
        let (mut links, mut risks) = (Vec::new(), Vec::new());
        for v in (0..sequence.len()).rev() {
            let own = basis
                .iter()
                .filter(|g| g.main_variable() == Some(v))
                .min_set_by_key(|g| g.degree(v));
            let rated = |g: &Generator| {
                let initial = g.leading_coefficient_in(v);
                let is_condition =
                    initial.main_variable().is_none_or(|main| main >= sequence.len());
                let mut factors = if is_condition && self.is_flat {
                    self.space.factors(&initial.select(&coefficients))?
                } else {
                    Vec::new()
                };
                factors.retain(|factor| !self.walls.contains(factor) && !risks.contains(factor));
                Ok((!is_condition, factors, g.clone()))
            };
            let rated: Vec<_> = own.into_iter().map(rated).collect::<Result<_>>()?;
            if let Some((_, factors, link)) =
                rated.into_iter().min_by_key(|rated| (rated.0, rated.1.len()))
            {
                risks.extend(factors);
                links.push((v, link));
            }
        }
        Ok(Chain { links, basis, sequence, risks: risks.len() })
    }

    /// The shortest closed form that some order of the unknowns gives to a prime ideal, and the chains that led to it.
    pub fn best_form(&self, prime: &[Generator]) -> Result<(ClosedForm, Vec<Chain>)> {
        let count = self.ring.nvars();
        let attempt = |ground: &Ground, sequence: Vec<usize>| {
            let sources = sequence.iter().copied().chain(count..self.ring.width()).collect_vec();
            ground.form_of(
                ground.chain(&prime.iter().map(|g| g.select(&sources)).collect_vec(), sequence)?,
            )
        };
        let (mut best, work) = self.space.context.tallied(|context| {
            attempt(
                &Ground { space: &self.space.in_context(context), ..*self },
                (0..count).collect(),
            )
        })?;
        let is_point = |chain: &Chain| {
            chain.links.len() == count && chain.links.iter().all(|(v, link)| link.degree(*v) == 1)
        };
        if is_point(&best.1[0]) {
            return Ok(best);
        }
        let with_least =
            |least: usize| (0..count).filter(|&v| v != least).chain([least]).collect_vec();
        let sequences = (0..count).rev().map(with_least).chain([(0..count).rev().collect()]);
        for sequence in sequences.unique().skip(1) {
            let other = self.within(3 * work + ORDER_WORK, |ground| attempt(ground, sequence))?;
            let cost = |(form, chains): &(ClosedForm, Vec<Chain>)| {
                (form.cost().0, chains[0].risks, form.cost().1)
            };
            best = other.filter(|other| cost(other) < cost(&best)).unwrap_or(best);
        }
        Ok(best)
    }

    /// The closed form of a chain, or of a longer one in which fewer coordinates need numbered roots.
    fn form_of(&self, chain: Chain) -> Result<(ClosedForm, Vec<Chain>)> {
        let (form, unsolved) = self.closed_form(&chain)?;
        let is_even = |(v, link): &&(usize, Generator)| {
            link.degree(*v) % 2 == 0 && link.degree(*v) <= MOST_DESCENDED
        };
        if let Some((position, link)) =
            chain.links.iter().find(|link| Some(link.0) == unsolved).filter(is_even)
            && let Some(Some(longer)) =
                self.within(DESCENT_WORK, |ground| ground.descended(&chain, *position, link))?
        {
            let (better, mut chains) = self.form_of(longer)?;
            let roots = |form: &ClosedForm| {
                form.atoms.iter().filter(|atom| matches!(atom, Generic::Root(_))).count()
            };
            if roots(&better) < roots(&form) {
                chains.insert(0, chain);
                return Ok((better, chains));
            }
        }
        Ok((form, vec![chain]))
    }

    /// The chain with an auxiliary unknown below that of `link`, over which that has degree 2, if there is any.
    ///
    /// A root x that square roots reach lies in a quadratic extension of a smaller field. Its conjugate y there is
    /// another root of the link, and some `x + y + c*x*y` generates the smaller field.
    fn descended(&self, chain: &Chain, position: usize, link: &Generator) -> Result<Option<Chain>> {
        let (count, width, degree) = (chain.sequence.len(), link.nvars(), link.degree(position));
        let old = (1..=width).collect_vec();
        let mut generators = chain.basis.iter().map(|g| g.remap(width + 1, &old)).collect_vec();
        generators.push(link.remap(
            width + 1,
            &old.iter().map(|&v| if v == position + 1 { 0 } else { v }).collect_vec(),
        ));
        let ring = &self.graded(count + 1);
        for prime in self.space.ideals().of(ring).minimal_primes(&generators)? {
            let lex = self.chain(prime.basis(), (0..=count).collect())?;
            if !lex.links.last().is_some_and(|(v, link)| *v == 0 && link.degree(0) == 1) {
                continue;
            }
            let places = (0..=width).map(|v| v + usize::from(v > position + 1)).collect_vec();
            let [y, x, auxiliary] = [0, position + 1, position + 2]
                .map(|v| Generator::variable(width + 2, v, &Integers));
            for factor in [0, 1, -2] {
                let product = x.mul_power(0, 1)?.scale(&factor.into(), &Integers);
                let definition =
                    x.add(&y, &Integers).add(&product, &Integers).sub(&auxiliary, &Integers);
                let generators = lex
                    .basis
                    .iter()
                    .map(|g| g.remap(width + 2, &places))
                    .chain([definition])
                    .collect_vec();
                let wider = self.chain(&generators, (0..count + 2).collect())?;
                let degree_at =
                    |at| wider.links.iter().find(|link| link.0 == at).map(|link| link.1.degree(at));
                if degree_at(position + 1) == Some(2) && degree_at(position + 2) == Some(degree / 2)
                {
                    let rest = wider
                        .basis
                        .iter()
                        .filter(|g| g.degree(0) == 0)
                        .map(|g| g.select(&(1..width + 2).collect_vec()));
                    let mut sequence = chain.sequence.clone();
                    sequence.insert(position + 1, count);
                    return self.chain(&rest.collect_vec(), sequence).map(Some);
                }
            }
        }
        Ok(None)
    }
}
