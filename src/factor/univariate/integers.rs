//! Factorisation of a square-free polynomial in one variable over Z: factor modulo a prime, lift,
//! and recombine by lattice reduction.
//!
//! The precision starts low and doubles until the proposed factors divide. They are then
//! irreducible, since no true factor can split one of the lattice's classes.

use super::finite::DegreeClasses;
use super::hensel;
use super::knapsack::Knapsack;
use crate::arith::{
    BigPrimeField, Integer, Integers, PrimeField, Rational, RingOps, is_prime_word,
};
use crate::context::Context;
use crate::error::Result;
use crate::lifting::word_fields;
use crate::poly::{Univariates, integer_content};

/// How many primes compete for the fewest modular factors, when the best so far gives `fewest`.
fn primes_worth_trying(fewest: usize, degree: usize) -> usize {
    (if degree > 100 { 2 } else { 3 } + fewest / 40).min(8)
}

/// The irreducible factors of a primitive square-free polynomial with a positive leading
/// coefficient, which they all have too.
pub fn irreducible_factors(f: &[Integer], context: &Context) -> Result<Vec<Vec<Integer>>> {
    if f.len() <= 2 {
        return Ok(vec![f.to_vec()]);
    }
    if f[0].is_zero() {
        return Ok([
            vec![Univariates(&Integers).variable()],
            irreducible_factors(&f[1..], context)?,
        ]
        .concat());
    }
    // If f(x) is g(x^k), the factors of g split it in advance; k is undone prime by prime.
    let mut stride = (0..f.len()).filter(|&e| !f[e].is_zero()).fold(0, num_integer::gcd);
    let mut factors = by_lifting(&f.iter().step_by(stride).cloned().collect::<Vec<_>>(), context)?;
    while let Some(prime) = (2..=stride).find(|d| stride % d == 0) {
        stride /= prime;
        for g in std::mem::take(&mut factors) {
            let mut inflated = vec![Integer::ZERO; (g.len() - 1) * prime + 1];
            inflated.iter_mut().step_by(prime).zip(&g).for_each(|(slot, c)| *slot = c.clone());
            // g(x) divides g(x^p) when the roots of g are roots of unity of an order prime to p.
            let unimodular = g[0].abs().is_one() && g[g.len() - 1].is_one();
            if let Some(quotient) = unimodular.then(|| quotient(&inflated, &g)).flatten() {
                inflated = quotient;
                factors.push(g);
            }
            factors.extend(by_lifting(&inflated, context)?);
        }
    }
    Ok(factors)
}

/// The exact quotient. A division modulo a prime goes first, since a failing one over Z swells.
fn quotient(f: &Vec<Integer>, g: &Vec<Integer>) -> Option<Vec<Integer>> {
    let field = word_fields().find(|field| field.embed(&g[g.len() - 1]) != 0)?;
    let ring = Univariates(&field);
    ring.rem(ring.image(f), &ring.image(g))
        .is_empty()
        .then(|| Univariates(&Integers).div_exact(f, g))?
}

/// Capelli's theorem: `x^n - c` is irreducible unless `c` is a `p`-th power for a prime factor of `n`, or 4 divides
/// `n` and `-4*c` is a fourth power.
fn is_irreducible_binomial(f: &[Integer]) -> bool {
    let [constant, middle @ .., lead] = f else { return false };
    let is_power = |c: &Rational, e: u32| {
        let is_exact = |n: &Integer| Integer::from(n.to_bigint().nth_root(e)).pow(e) == *n;
        (e % 2 == 1 || !c.numer().is_negative()) && is_exact(c.numer()) && is_exact(c.denom())
    };
    middle.iter().all(Integer::is_zero) && {
        let (c, degree) = (Rational::new(-constant, lead.clone()), f.len() as u32 - 1);
        !((2..=degree).any(|e| degree % e == 0 && is_power(&c, e))
            || degree % 4 == 0 && is_power(&(c * Integer::from(-4)), 4))
    }
}

fn by_lifting(f: &[Integer], context: &Context) -> Result<Vec<Vec<Integer>>> {
    if is_irreducible_binomial(f) {
        return Ok(vec![f.to_vec()]);
    }
    // Factors are recovered times the leading coefficient, so the shorter end should lead.
    if f[0].bits() < f[f.len() - 1].bits() {
        let turned = |f: &[Integer]| {
            f.iter()
                .rev()
                .map(|c| if f[0].is_negative() { -c } else { c.clone() })
                .collect::<Vec<_>>()
        };
        return Ok(by_lifting(&turned(f), context)?.iter().map(|g| turned(g)).collect());
    }
    let Some((field, modular)) = modular_factors(f, context)? else { return Ok(vec![f.to_vec()]) };
    let mut knapsack = Knapsack::new(modular.len());
    let height = Integer::height(f);
    let (mut bits, mut count) =
        (f[f.len() - 1].bits() + height / 8 + 50 + 2 * modular.len() as u64, 8 + modular.len() / 4);
    loop {
        let exponent = (bits as f64 / (field.modulus() as f64).log2()).ceil() as u32;
        let modulus = field.characteristic().pow(exponent);
        let lifted = hensel::lift(f, &field, &modular, exponent, context)?;
        let proposal = |knapsack: &Knapsack| recombined(f, &lifted, knapsack.classes()?, &modulus);
        if let Some(factors) = proposal(&knapsack) {
            return Ok(factors);
        }
        loop {
            for constraint in knapsack.constraints(f, &lifted, &modulus, count, context)? {
                if knapsack.feed(&constraint, context)?
                    && let Some(factors) = proposal(&knapsack)
                {
                    return Ok(factors);
                }
            }
            // When the precision is ample, what lacks is more of the coefficients.
            if 2 * count >= f.len() || 2 * height > bits {
                break;
            }
            count *= 4;
        }
        (bits, count) = (2 * bits, f.len().min(2 * count));
    }
}

/// A prime and the factors modulo it, or `None` if degrees modulo primes show `f` irreducible.
fn modular_factors(
    f: &[Integer],
    context: &Context,
) -> Result<Option<(PrimeField, Vec<Vec<u64>>)>> {
    let degree = f.len() - 1;
    let mut possible = vec![true; degree + 1];
    let mut candidates: Vec<(PrimeField, DegreeClasses<PrimeField>)> = Vec::new();
    // Primes above the degree rarely divide the discriminant.
    for field in (degree as u64 + 1..).filter(|&p| is_prime_word(p)).map(PrimeField::new) {
        let ring = Univariates(&field);
        let fewest = candidates.iter().map(|(_, classes)| classes.degrees().count()).min();
        if !possible[1..degree].contains(&true) {
            return Ok(None);
        } else if fewest
            .is_some_and(|fewest| candidates.len() >= primes_worth_trying(fewest, degree))
        {
            break;
        }
        let image = ring.monic(&ring.image(f));
        if image.len() == f.len() && image[0] != 0 && ring.is_squarefree(&image, context)? {
            let classes = DegreeClasses::new(&field, &image, context)?;
            let mut sums: Vec<_> = (0..=degree).map(|sum| sum == 0).collect();
            for d in classes.degrees() {
                (d..=degree).rev().for_each(|sum| sums[sum] |= sums[sum - d]);
            }
            possible.iter_mut().zip(sums).for_each(|(possible, sum)| *possible &= sum);
            candidates.push((field, classes));
        }
    }
    let best = candidates.into_iter().min_by_key(|(_, classes)| classes.degrees().count());
    best.map(|(field, classes)| Ok((field, classes.split(&field, context)?))).transpose()
}

/// The products of the classes as integer polynomials, if they are factors of `f`.
fn recombined(
    f: &[Integer],
    lifted: &[Vec<Integer>],
    mut classes: Vec<Vec<usize>>,
    modulus: &Integer,
) -> Option<Vec<Vec<Integer>>> {
    let residues = BigPrimeField::new(modulus.clone());
    let ring = Univariates(&residues);
    classes.sort_by_key(|class| class.iter().map(|&i| lifted[i].len() - 1).sum::<usize>());
    let (mut rest, mut factors) = (f.to_vec(), Vec::new());
    // The largest factor is what remains, so its coefficients may exceed the modulus.
    for class in &classes[..classes.len() - 1] {
        let monic = ring.product(&class.iter().map(|&i| lifted[i].clone()).collect::<Vec<_>>());
        let lead = &rest[rest.len() - 1];
        let scaled: Vec<_> = monic.iter().map(|c| (c * lead).symmetric_modulo(modulus)).collect();
        let content = integer_content(&scaled);
        if scaled.last() != Some(lead) {
            return None;
        }
        let factor: Vec<_> = scaled.iter().map(|c| c / &content).collect();
        rest = quotient(&rest, &factor)?;
        factors.push(factor);
    }
    factors.push(rest);
    Some(factors)
}
