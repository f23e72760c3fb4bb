//! Irreducible factors of a polynomial in several variables that is square-free, and primitive and
//! separable in variable 0.
//!
//! The factors' images at a random point come from a univariate factorisation over Z, or from a
//! bivariate one on a random plane over a finite field; by Hilbert's irreducibility theorem they
//! seldom split further than the factors do. Sparse interpolation from bivariate Hensel liftings
//! then recovers the factors, leading coefficients included. An answer multiplies back and has
//! irreducible images, so it is proved; anything else is tried again at another point.

mod bivariate;

use super::FiniteField;
use super::finite_field::extension_for;
use super::univariate::{finite, integers};
use super::zippel::{self, Bivariate, univariate_image};
use crate::arith::{Integer, Integers, PrimeField, RingOps};
use crate::context::{Context, Random, seeded_by};
use crate::error::Result;
use crate::lifting::{Image, Lifting, word_fields};
use crate::poly::{Dense, Interpolant, Poly, Univariates, dense_length};

/// Tries in one field before a larger one is taken.
const TRIES: usize = 3;

/// The monic factors of `f` whose images at `point` are multiples of `start`, if there are such.
fn lift<K: FiniteField>(
    field: &K,
    f: &Poly<K::Elem>,
    point: &[K::Elem],
    start: &[Dense<K>],
    random: &mut Random,
    context: &Context,
) -> Result<Option<Vec<Poly<K::Elem>>>> {
    let solve = |f: &[Bivariate<K>], value: &K::Elem, start: &[Dense<K>]| {
        bivariate::lift(field, &f[0], value, start, context)
    };
    let factors = zippel::interpolate(field, &[f], point, start, &solve, random, context)?;
    Ok(factors.map(|factors| factors.iter().map(|g| g.monic(field)).collect()))
}

fn multiply_to<R: RingOps>(
    ring: &R,
    factors: &[Poly<R::Elem>],
    f: &Poly<R::Elem>,
    context: &Context,
) -> Result<bool> {
    // Wrong factors can be dense, and their product huge.
    let degree = |v| factors.iter().map(|g| u64::from(g.degree(v))).sum::<u64>();
    if (0..f.nvars()).any(|v| degree(v) != u64::from(f.degree(v))) {
        return Ok(false);
    }
    Ok(factors.iter().try_fold(Poly::one(f.nvars(), ring), |p, g| p.mul(g, ring, context))? == *f)
}

/// The irreducible factors of a primitive polynomial with a positive leading coefficient.
pub(super) fn over_integers(f: &Poly<Integer>, context: &Context) -> Result<Vec<Poly<Integer>>> {
    let (mut random, mut fields) = (seeded_by(f), word_fields());
    let mut range = 8 * f.nvars() as i64;
    loop {
        range = range.saturating_add(range / 2);
        let point: Vec<Integer> =
            (0..f.nvars()).map(|_| random.i64(-range..range).into()).collect();
        let image = (1..f.nvars()).rfold(f.clone(), |g, v| g.evaluate(v, &point[v], &Integers));
        let image = image.primitive_part().to_dense(0, &Integers)?;
        let Some(field) = fields.next() else { continue };
        let (ring, residue) = (Univariates(&field), Univariates(&field).image(&image));
        if residue.len() != f.degree(0) as usize + 1 || !ring.is_squarefree(&residue, context)? {
            continue;
        }
        let start = integers::irreducible_factors(&image, context)?;
        if start.len() == 1 {
            return Ok(vec![f.clone()]);
        }
        let lead = &f.coefficients()[0];

        // By Gelfond's bound, a factor has about as many more bits than `f` as `f` has degrees.
        let bits = 2 * f.height_bits() + f.degrees().iter().map(|&d| u64::from(d) + 1).sum::<u64>();
        // The primes run out as soon as the factors modulo one of them prove false.
        let (mut last, mut random) = (None::<(PrimeField, Vec<Poly<u64>>)>, random.fork());
        let mut sample = |field: PrimeField| {
            if let Some((field, images)) = last.take()
                && !multiply_to(&field, &images, &f.embed(&field).monic(&field), context)?
            {
                return Ok(None);
            }
            let point: Vec<_> = point.iter().map(|c| field.embed(c)).collect();
            let start: Vec<_> = start.iter().map(|g| Univariates(&field).image(g)).collect();
            let residue = f.embed(&field).monic(&field);
            if residue.degree(0) != f.degree(0) || start.iter().any(|g| g.len() < 2) {
                return Ok(None);
            }
            Ok(lift(&field, &residue, &point, &start, &mut random, context)?.map(|images| {
                let scaled: Vec<_> =
                    images.iter().map(|g| g.scale(&field.embed(lead), &field)).collect();
                last = Some((field, images));
                (field, Some(Image::of_polynomials(&scaled)))
            }))
        };
        let primes = fields.by_ref().filter(|field| field.embed(lead) != 0);
        let samples =
            primes.take(bits as usize / 25 + 3).map_while(|field| sample(field).transpose());
        let found = Lifting::new(context).in_turn(samples.fuse(), |supports, residues| {
            let Some(lifted) = residues.plausible_polynomials(supports) else { return Ok(None) };
            let factors: Vec<_> = lifted.iter().map(Poly::primitive_part).collect();
            Ok(multiply_to(&Integers, &factors, f, context)?.then_some(factors))
        })?;
        if let Some(factors) = found {
            return Ok(factors);
        }
    }
}

/// For a monic polynomial; `None` after bad luck, which is likely in a small field.
pub(super) fn over_finite_field<K: FiniteField>(
    field: &K,
    f: &Poly<K::Elem>,
    random: &mut Random,
    context: &Context,
) -> Result<Option<Vec<Poly<K::Elem>>>> {
    let ring = Univariates(field);
    for _ in 0..TRIES {
        let point = field.random_point(f.nvars(), random);
        let image = ring.monic(&univariate_image(field, f, &point)?);
        if image.len() != f.degree(0) as usize + 1 || !ring.is_squarefree(&image, context)? {
            continue;
        }
        let mut start = finite::irreducible_factors(field, &image, context)?;
        if start.len() > 1 {
            let Some(plane) = on_random_plane(field, f, &point, random, context)? else { continue };
            let Some(images) = bivariate::true_images(field, &plane, &start, context)? else {
                continue;
            };
            start = images;
        }
        if start.len() == 1 {
            return Ok(Some(vec![f.clone()]));
        }
        if let Some(factors) = lift(field, f, &point, &start, random, context)?
            && multiply_to(field, &factors, f, context)?
        {
            return Ok(Some(factors));
        }
    }
    Ok(None)
}

/// `f` with all variables but the first moving from `point` along a random line, by interpolation.
fn on_random_plane<K: FiniteField>(
    field: &K,
    f: &Poly<K::Elem>,
    point: &[K::Elem],
    random: &mut Random,
    context: &Context,
) -> Result<Option<Bivariate<K>>> {
    let direction = field.random_point(f.nvars(), random);
    let degree =
        f.monomials().map(|e| e[1..].iter().map(|&e| u64::from(e)).sum()).max().unwrap_or(0);
    let (needed, mut interpolant) = (dense_length(degree)?, Interpolant::new(field, 1));
    for _ in 0..4 * needed + 8 {
        context.spend((f.len() * (20 + 5 * f.nvars())) as u64)?;
        let time = field.random(random);
        let moved: Vec<_> =
            point.iter().zip(&direction).map(|(p, d)| field.add(p, &field.mul(d, &time))).collect();
        interpolant
            .add(&time, &Poly::from_dense(1, 0, &univariate_image(field, f, &moved)?, field));
        if interpolant.points() == needed {
            return Ok(Some(interpolant.poly.to_dense(0, &Univariates(field))?));
        }
    }
    Ok(None)
}

/// For a monic polynomial over a word-sized prime field, by way of extensions if it is small.
pub(super) fn over_prime_field(
    field: &PrimeField,
    f: &Poly<u64>,
    context: &Context,
) -> Result<Vec<Poly<u64>>> {
    let (mut random, mut attempt) = (seeded_by(f), 0);
    loop {
        let factors = match extension_for(field, f.total_degree(), attempt, &mut random, context)? {
            None => over_finite_field(field, f, &mut random, context)?,
            Some(extension) => {
                over_finite_field(&extension, &f.map_nonzero(|&c| vec![c]), &mut random, context)?
                    .map(|factors| norms(&extension, factors, field.modulus(), context))
                    .transpose()?
                    .map(|norms| norms.iter().map(|g| g.map_nonzero(|c| c[0])).collect())
            }
        };
        if let Some(factors) = factors {
            return Ok(factors);
        }
        attempt += 1;
    }
}

/// The products of the orbits of monic factors under Frobenius's map, which lie in the subfield of
/// this `order`.
pub(super) fn norms<K: FiniteField>(
    extension: &K,
    mut factors: Vec<Poly<K::Elem>>,
    order: u64,
    context: &Context,
) -> Result<Vec<Poly<K::Elem>>> {
    let conjugate = |g: &Poly<K::Elem>| g.map_nonzero(|c| extension.pow(c, order));
    let mut norms = Vec::new();
    while let Some(mut norm) = factors.pop() {
        let mut next = conjugate(&norm);
        while let Some(index) = factors.iter().position(|g| *g == next) {
            norm = norm.mul(&factors.swap_remove(index), extension, context)?;
            next = conjugate(&next);
        }
        norms.push(norm);
    }
    Ok(norms)
}
