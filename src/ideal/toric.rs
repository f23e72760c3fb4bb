//! Toric ideals: the relations among monomials, without an elimination ([HS95]).
//!
//! The relations among the exponents form a lattice, and the toric ideal is the saturation by all variables of
//! the binomials of any basis of it. They are homogeneous for the degrees of the monomials. So in a reverse
//! lexicographic basis, cancelling the last variable saturates by it. A few variables suffice, since the others
//! are units once those are.
//!
//! A basis of differences of monomials is the same over every field, and is computed modulo a prime.

use itertools::Itertools;

use super::{Ideal, Ideals};
use crate::arith::{Integer, Integers, Rational};
use crate::error::Result;
use crate::linear::{SmithForm, reduce_lattice};
use crate::poly::{BlockKind, Field, Generator, MonomialOrder, Poly, Ring};

/// The most bits of an entry for which a lattice is reduced in floating point.
const LATTICE_BITS: u64 = 24;
const PRIME: i64 = (1 << 31) - 1;

/// A difference of two coprime monomials: the exponents of the one, less those of the other.
type Move = Vec<i64>;

/// A generator that equates a variable with a term in the eliminated ones.
struct Parametrisation<'g> {
    variable: usize,
    coefficient: Rational,
    exponents: &'g [u32],
}

impl<'g> Parametrisation<'g> {
    fn of(f: &'g Generator, eliminated: usize) -> Option<Self> {
        // The terms are in lexicographic order, so the variable comes last.
        let ((term, a), (own, b)) = f.terms().collect_tuple()?;
        let variable = own.iter().positions(|&e| e > 0).exactly_one().ok()?;
        let (exponents, kept) = term.split_at(eliminated);
        (variable >= eliminated && own[variable] == 1 && kept.iter().all(|&e| e == 0)).then(|| {
            Self {
                variable: variable - eliminated,
                coefficient: Rational::new(-a, b.clone()),
                exponents,
            }
        })
    }
}

/// The two monomials of a move.
fn sides(step: &[i64]) -> [Vec<u32>; 2] {
    [1, -1].map(|sign| step.iter().map(|e| (sign * e).max(0) as u32).collect())
}

impl<'a> Ideals<'a> {
    /// As [`Self::eliminating`], if each generator equates a variable of its own with a term in the eliminated ones.
    pub(super) fn toric(
        &self,
        count: usize,
        generators: &[Generator],
    ) -> Result<Option<Ideal<'a>>> {
        let all: Option<Vec<_>> =
            generators.iter().map(|f| Parametrisation::of(f, count)).collect();
        let Some(mut all) = all.filter(|_| self.field.is_prime_field()) else { return Ok(None) };
        all.sort_by_key(|definition| definition.variable);
        let variables = all.iter().map(|definition| definition.variable).dedup().collect_vec();
        if variables.len() < all.len().max(1) {
            return Ok(None);
        }
        let matrix =
            all.iter().map(|d| d.exponents.iter().map(|&e| e.into()).collect()).collect_vec();
        let smith = SmithForm::new(&matrix, count, self.context)?;
        if smith.relations().iter().any(|row| Integer::height(row) > LATTICE_BITS) {
            return Ok(None);
        }
        let small = |row: &Vec<Integer>| row.iter().filter_map(Integer::as_small).collect();
        let mut moves: Vec<Move> = smith.relations().iter().map(small).collect();
        reduce_lattice(&mut moves, self.context)?;

        let degree = |d: &Parametrisation| d.exponents.iter().map(|&e| u64::from(e)).sum::<u64>();
        let moves = self.saturated(moves, &all.iter().map(degree).collect_vec())?;
        let moves = self.basis_of_moves(&moves, MonomialOrder::grevlex(all.len()))?;
        let binomial = |step: &Move| {
            // Each monomial gets the value that the other takes where the eliminated variables are 1.
            let mut coefficients = [Integer::ONE, Integer::from(-1)];
            for (&e, Parametrisation { coefficient, .. }) in step.iter().zip(&all) {
                let (side, power) = (usize::from(e > 0), e.unsigned_abs() as u32);
                coefficients[side] *= coefficient.numer().long_pow(power, self.context)?;
                coefficients[1 - side] *= coefficient.denom().long_pow(power, self.context)?;
            }
            let f =
                Poly::from_terms(all.len(), sides(step).into_iter().zip(coefficients), &Integers);
            Ok(self.normalised(&self.residue(f.remap(self.nvars(), &variables))))
        };
        Ok(Some(self.with_basis(moves.iter().map(binomial).collect::<Result<_>>()?)))
    }

    /// Generators of the ideal of the lattice that the `moves` span. They are homogeneous for these `weights`.
    fn saturated(&self, mut moves: Vec<Move>, weights: &[u64]) -> Result<Vec<Move>> {
        let nvars = weights.len();
        let mut plan = inverting_all(&moves, nvars);
        while let Some(last) = plan.pop() {
            let mut sources = (0..nvars).collect_vec();
            sources.swap(last, nvars - 1);
            let swapped = sources.iter().map(|&v| weights[v]).collect_vec();
            let order = MonomialOrder::weighted_blocks(&[(BlockKind::Grevlex, nvars)], &swapped);
            moves = self.basis_of_moves(&moves, order.renamed(&sources))?;
            self.context.spend((moves.len() * nvars * nvars) as u64)?;
            plan = std::cmp::min_by_key(plan, inverting_all(&moves, nvars), Vec::len);
        }
        Ok(moves)
    }

    /// The reduced basis, with the common factor of each member cancelled.
    fn basis_of_moves(&self, moves: &[Move], order: MonomialOrder) -> Result<Vec<Move>> {
        let ring = &Ring::new(Field::Prime(PRIME.into()), order);
        let binomial = |step: &Move| {
            let terms = sides(step).into_iter().zip([1, PRIME - 1].map(Integer::small));
            Poly::from_terms(ring.nvars(), terms, &Integers)
        };
        let difference = |g: &Generator| {
            let pairs = g.exponents(0).iter().zip(g.exponents(1));
            pairs.map(|(&a, &b)| i64::from(a) - i64::from(b)).collect_vec()
        };
        let basis = self.basis_in(ring, &moves.iter().map(binomial).collect_vec())?;
        Ok(basis.iter().map(difference).unique().collect())
    }
}

/// A few variables whose inverses make units of all that occur in the `moves`, chosen greedily. If one monomial of
/// a binomial is a unit, so is the other.
fn inverting_all(moves: &[Move], nvars: usize) -> Vec<usize> {
    let support = |side: Vec<u32>| side.iter().positions(|&e| e > 0).collect_vec();
    let supports = moves.iter().map(|step| sides(step).map(support)).collect_vec();
    let closure = |mut units: Vec<bool>| {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (from, to) in supports.iter().flat_map(|[a, b]| [(a, b), (b, a)]) {
                if from.iter().all(|&v| units[v]) {
                    to.iter().for_each(|&v| has_grown |= !std::mem::replace(&mut units[v], true));
                }
            }
        }
        units
    };
    let mut units = (0..nvars).map(|v| moves.iter().all(|step| step[v] == 0)).collect_vec();
    let mut chosen = Vec::new();
    loop {
        let with = |v: usize| (v, closure((0..nvars).map(|w| units[w] || w == v).collect()));
        let promise = |(_, units): &(usize, Vec<bool>)| {
            let lacking = |side: &Vec<usize>| side.iter().filter(|&&v| !units[v]).count();
            let nearest = supports.iter().flatten().map(lacking).filter(|&count| count > 0).min();
            (units.iter().filter(|&&is_unit| is_unit).count(), std::cmp::Reverse(nearest))
        };
        let Some((best, more)) = (0..nvars).filter(|&v| !units[v]).map(with).max_by_key(promise)
        else {
            return chosen;
        };
        chosen.push(best);
        units = more;
    }
}
